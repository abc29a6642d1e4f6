//! What to keep, rename, move and drop.
//!
//! On the way down, each element is checked alone and its children get their declarations. On the
//! way up, when it is known which children are invalid, each element's children are settled.

use std::cell::OnceCell;
use std::collections::HashMap;

use super::assertions::Refuted;
use super::particles::Catalogue;
use super::warning::{self, Change, Repair};
use crate::description::Process;
use crate::read::Edits;
use crate::schema::{Body, ContentModel, Element, ElementId, Expect, Name, Schema};
use crate::tree::{Part, Spot, Tree};
use crate::validate::Holds;
use crate::{Diagnostic, ErrorKind, Limits, Result, xml};

pub(super) struct Plan<'a> {
    pub tree: &'a Tree<'a>,
    pub schema: &'a Schema,
    pub expect: Expect<'a>,
    pub edits: Edits<'a>,
    /// For each element, its place among the fates. Most never need one of their own.
    slots: Vec<u32>,
    fates: Vec<Fate<'a>>,
    /// The kept children of the elements where some have moved.
    pub orders: HashMap<u32, Vec<u32>>,
    pub repairs: Vec<Repair<'a>>,
    pub causes: Vec<Cause>,
    pub catalogue: Catalogue<'a>,
    /// Of the elements whose attributes a type alternative may inherit.
    pub bodies: HashMap<u32, &'a Body>,
    globals: OnceCell<ByLetters<ElementId>>,
}

#[derive(Clone, Copy)]
pub(super) struct Fate<'a> {
    pub declaration: Option<&'a Element>,
    pub process: Process,
    /// Its particle in the parent's content model.
    pub leaf: u32,
    pub holds: Holds,
    /// What its children must match, if it may have any.
    pub model: Option<&'a ContentModel>,
    /// Its children match as they stand.
    pub is_in_order: bool,
    pub health: Health,
    pub is_dropped: bool,
    /// It has the declaration that a strict read gave it, if that came so far.
    pub is_as_read: bool,
    /// Some of its children or text go, or move.
    pub is_edited: bool,
    /// It, or an element around it, is mixed and has words.
    pub is_in_text: bool,
    pub keeps_inner_text: bool,
}

/// Of several, the greatest counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Health {
    Sound,
    /// It must go, for the cause of this index.
    Invalid(u32),
    /// Something required is missing, which no repair may hide.
    Incomplete,
}

/// A fault that the validator found in an element or attribute.
pub(super) struct Cause {
    pub spot: Spot,
    pub fault: Diagnostic,
}

impl<'a> Plan<'a> {
    /// Elements that end before the element `first_fault` have passed the strict read.
    pub fn new(
        tree: &'a Tree<'a>,
        schema: &'a Schema,
        expect: Expect<'a>,
        limits: Limits,
        mut first_fault: u32,
        refuted: &Refuted,
    ) -> Result<Self> {
        let (edits, orders, repairs, causes, catalogue, bodies, globals) = Default::default();
        let (slots, fates) = (vec![0; tree.end(0) as usize], vec![Fate::UNCHECKED]);
        let mut plan = Self {
            tree,
            schema,
            expect,
            edits,
            slots,
            fates,
            orders,
            repairs,
            causes,
            catalogue,
            bodies,
            globals,
        };
        plan.declare_root();
        plan.fate_mut(0).is_as_read = true;
        let (mut id, mut parents) = (0, Vec::new());
        while id < tree.end(0) {
            let fate = plan.fate(id);
            if fate.declaration.is_none() && fate.process == Process::Skip
                || fate.is_as_read && tree.end(id) < first_fault
            {
                id = tree.end(id);
                continue;
            }
            plan.check(id);
            refuted.get(&id).inspect(|fault| plan.condemn(id, Part::Start, (*fault).clone()));
            match (id > first_fault).then(|| plan.read_strictly(id, limits)).flatten() {
                Some(Ok(())) => {
                    parents.push(id);
                    id = tree.end(id);
                    continue;
                }
                Some(Err(fault)) => (first_fault, plan.fate_mut(id).is_as_read) = (fault, true),
                None => {}
            }
            plan.match_children(id);
            plan.keep_within(limits)?;
            parents.extend((plan.fate(id).holds != Holds::Unchecked).then_some(id));
            id += 1;
        }
        for &id in parents.iter().rev() {
            plan.settle(id);
            plan.guard_words(id);
            plan.keep_within(limits)?;
        }
        for id in parents {
            if tree.parent(id).is_some_and(|parent| plan.fate(parent).is_dropped) {
                plan.fate_mut(id).is_dropped = true;
            } else if plan.fate(id).is_edited && !plan.fate(id).is_dropped {
                plan.edits.content.insert(id, plan.content(id));
            }
        }
        Ok(plan)
    }

    #[inline]
    pub fn fate(&self, id: u32) -> Fate<'a> {
        self.fates[self.slots[id as usize] as usize]
    }

    #[inline]
    pub fn fate_mut(&mut self, id: u32) -> &mut Fate<'a> {
        let slot = &mut self.slots[id as usize];
        if *slot == 0 {
            *slot = self.fates.len() as u32;
            self.fates.push(Fate::UNCHECKED);
        }
        &mut self.fates[*slot as usize]
    }

    /// An element's name, with its letter case corrected.
    pub fn name(&self, id: u32) -> xml::Name<'a> {
        let name = self.tree.name(id);
        xml::Name { local: self.edits.names.get(&id).unwrap_or(&name.local), ..name }
    }

    pub fn is_renamed(&self, id: u32) -> bool {
        self.edits.names.contains_key(&id)
    }

    pub fn kept_children(&self, id: u32) -> Vec<u32> {
        self.tree.children(id).filter(|child| !self.fate(*child).is_dropped).collect()
    }

    /// Gives an element its declaration, whose name may differ in letter case.
    pub fn declare(&mut self, id: u32, declaration: Option<ElementId>, process: Process) {
        let declaration = declaration.map(|id| self.schema.element(id));
        let fate = self.fate_mut(id);
        (fate.declaration, fate.process) = (declaration, process);
        if let Some(element) = declaration.filter(|element| !element.name.is(self.tree.name(id))) {
            self.edits.names.insert(id, element.name.local());
            self.repair(id, Change::Renamed);
        }
    }

    pub fn drop_element(&mut self, id: u32, change: Change<'a>) {
        self.fate_mut(id).is_dropped = true;
        self.fate_mut(self.tree.parent(id).unwrap_or(0)).is_edited = true;
        self.repair(id, change);
    }

    pub fn repair(&mut self, element: u32, change: Change<'a>) {
        self.repairs.push(Repair { element, change });
    }

    pub fn add_cause(&mut self, element: u32, part: Part, fault: Diagnostic) -> u32 {
        self.causes.push(Cause { spot: Spot { element, part }, fault });
        self.causes.len() as u32 - 1
    }

    pub fn condemn(&mut self, element: u32, part: Part, fault: Diagnostic) {
        let cause = self.add_cause(element, part, fault);
        self.worsen(element, Health::Invalid(cause));
    }

    /// Of two causes, the one found first stays.
    pub fn worsen(&mut self, id: u32, health: Health) {
        let known = &mut self.fate_mut(id).health;
        if *known == Health::Sound || health == Health::Incomplete {
            *known = health;
        }
    }

    /// The global element of this name, or else the only one that differs from it in letter case.
    pub fn global_like(&self, name: xml::Name<'_>) -> Option<ElementId> {
        self.schema.global_element(name.known, name.local).or_else(|| {
            let globals = || self.schema.global_elements().into_iter();
            let all = self.globals.get_or_init(|| {
                by_letters(globals().map(|id| (&self.schema.element(id).name, id)))
            });
            *all.get(&(name.known, name.local.to_lowercase()))?
        })
    }

    fn declare_root(&mut self) {
        let name = self.tree.name(0);
        match self.expect {
            Expect::AnyGlobal => self.declare(0, self.global_like(name), Process::Strict),
            Expect::Element(wanted) if self.global_like(name) == Some(wanted) => {
                self.declare(0, Some(wanted), Process::Strict);
            }
            Expect::Type { .. } => self.declare(0, None, Process::Lax),
            Expect::Element(_) | Expect::Anything => {}
        }
    }

    fn keep_within(&self, limits: Limits) -> Result<()> {
        let repaired = self.repairs.get(limits.repairs).map(|repair| repair.element);
        let Some(id) = repaired.or_else(|| Some(self.causes.get(limits.repairs)?.spot.element))
        else {
            return Ok(());
        };
        let message = format!("the document needs more than {} repairs", limits.repairs);
        let mut fault = Diagnostic::new(ErrorKind::Limit, message)
            .help("a strict read lists its first faults; or raise `Limits::repairs`".to_owned());
        fault.location = self.tree.locate(Spot { element: id, part: Part::Start });
        fault.path = Some(warning::path(self.tree, id));
        Err(fault.into())
    }
}

impl<'a> Fate<'a> {
    const UNCHECKED: Self = Self {
        declaration: None,
        process: Process::Skip,
        leaf: 0,
        holds: Holds::Unchecked,
        model: None,
        is_in_order: true,
        health: Health::Sound,
        is_dropped: false,
        is_as_read: false,
        is_edited: false,
        is_in_text: false,
        keeps_inner_text: false,
    };

    pub fn cause(self) -> Option<u32> {
        if let Health::Invalid(cause) = self.health { Some(cause) } else { None }
    }
}

/// By namespace and local name in lower case. Names that differ only in letter case have `None`.
pub(super) type ByLetters<T> = HashMap<(u32, String), Option<T>>;

pub(super) fn by_letters<'n, T>(named: impl Iterator<Item = (&'n Name, T)>) -> ByLetters<T> {
    let mut all = ByLetters::new();
    for (name, item) in named {
        let key = (name.namespace, name.local().to_lowercase());
        all.entry(key).and_modify(|only| *only = None).or_insert(Some(item));
    }
    all
}
