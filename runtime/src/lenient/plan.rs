//! What to keep, rename, move and drop.
//!
//! On the way down, each element is checked alone and its children get their declarations. On the
//! way up, when it is known which children are invalid, each element's children are settled.

use std::collections::HashMap;

use super::particles::Catalogue;
use super::tree::{Extent, InScope, Scope, Tree};
use super::warning::{Change, Repair};
use crate::description::Process;
use crate::schema::{ContentModel, Element, ElementId, Schema};
use crate::validate::{Child, Expect, Holds};
use crate::xml::{self, Parser};
use crate::{Diagnostic, ErrorKind, Limits, Result};

pub(super) struct Plan<'a> {
    pub tree: &'a Tree<'a>,
    pub schema: &'a Schema,
    pub expect: Expect<'a>,
    /// One for each element of the tree.
    pub fates: Vec<Fate<'a>>,
    /// The local name of each attribute of the tree, unless it is dropped.
    pub attribute_names: Vec<Option<&'a str>>,
    /// The kept children of the elements where some have moved.
    pub orders: HashMap<u32, Vec<u32>>,
    pub repairs: Vec<Repair<'a>>,
    pub causes: Vec<Cause>,
    pub catalogue: Catalogue<'a>,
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
    pub element: u32,
    pub attribute: Option<usize>,
    pub at: Extent,
    pub fault: Diagnostic,
}

impl<'a> Plan<'a> {
    pub fn new(
        tree: &'a Tree<'a>,
        parser: &Parser<'_>,
        schema: &'a Schema,
        expect: Expect<'a>,
        limits: Limits,
    ) -> Result<Self> {
        let attributes = (0..tree.attributes.len()).map(|index| tree.attribute(index));
        let mut plan = Self {
            tree,
            schema,
            expect,
            fates: vec![Fate::UNCHECKED; tree.elements.len()],
            attribute_names: attributes.map(|attribute| Some(attribute.name.local)).collect(),
            orders: HashMap::new(),
            repairs: Vec::new(),
            causes: Vec::new(),
            catalogue: Catalogue::default(),
        };
        plan.declare_root();
        let (mut scope, ids) = (Scope::new(), 0..tree.elements.len() as u32);
        for id in ids.clone() {
            scope.enter(tree, id);
            plan.check(id, &InScope(tree, &scope));
            plan.match_children(id);
            plan.keep_within(limits, parser)?;
        }
        for id in ids.rev() {
            plan.settle(id);
            plan.keep_within(limits, parser)?;
        }
        for (id, element) in tree.elements.iter().enumerate() {
            plan.fates[id].is_dropped |= plan.fate(element.parent).is_dropped;
        }
        Ok(plan)
    }

    pub fn fate(&self, id: u32) -> Fate<'a> {
        self.fates[id as usize]
    }

    pub fn fate_mut(&mut self, id: u32) -> &mut Fate<'a> {
        &mut self.fates[id as usize]
    }

    /// An element's name, with its letter case corrected.
    pub fn name(&self, id: u32) -> xml::Name<'a> {
        let name = self.tree.name(id);
        let declared = self.fate(id).declaration.map(|element| element.name.local());
        xml::Name { local: declared.unwrap_or(name.local), ..name }
    }

    pub fn is_renamed(&self, id: u32) -> bool {
        self.name(id).local != self.tree.name(id).local
    }

    pub fn kept_children(&self, id: u32) -> Vec<u32> {
        self.tree.children(id).filter(|child| !self.fate(*child).is_dropped).collect()
    }

    /// Gives an element its declaration, whose name may differ in letter case.
    pub fn declare(&mut self, id: u32, declaration: Option<ElementId>, process: Process) {
        let declaration = declaration.map(|id| self.schema.element(id));
        let fate = self.fate_mut(id);
        (fate.declaration, fate.process) = (declaration, process);
        if self.is_renamed(id) {
            self.repairs.push(Repair { element: id, change: Change::Renamed });
        }
    }

    pub fn drop_element(&mut self, id: u32, change: Change<'a>) {
        self.fate_mut(id).is_dropped = true;
        self.repairs.push(Repair { element: id, change });
    }

    pub fn add_cause(&mut self, cause: Cause) -> u32 {
        self.causes.push(cause);
        self.causes.len() as u32 - 1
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
            let globals = self.schema.namespace(name.known)?.elements.iter();
            only(globals.filter(|(local, _)| same_letters(local, name.local))).map(|(_, id)| *id)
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

    fn keep_within(&self, limits: Limits, parser: &Parser<'_>) -> Result<()> {
        let repaired = self.repairs.get(limits.repairs).map(|repair| repair.element);
        let Some(id) = repaired.or_else(|| Some(self.causes.get(limits.repairs)?.element)) else {
            return Ok(());
        };
        let message = format!("the document needs more than {} repairs", limits.repairs);
        let mut fault = Diagnostic::new(ErrorKind::Limit, message)
            .help("a strict read lists its first faults; or raise `Limits::repairs`".to_owned());
        fault.location = Some(parser.locate(self.tree.element(id).at.into()));
        fault.path = Some(self.tree.path(id));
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
    };

    pub fn as_child(self) -> Child<'a> {
        Child { leaf: self.leaf, element: self.declaration, process: self.process }
    }

    pub fn cause(self) -> Option<u32> {
        if let Health::Invalid(cause) = self.health { Some(cause) } else { None }
    }
}

pub(super) fn same_letters(a: &str, b: &str) -> bool {
    a.chars().flat_map(char::to_lowercase).eq(b.chars().flat_map(char::to_lowercase))
}

/// The item, if there is exactly one.
pub(super) fn only<T>(mut items: impl Iterator<Item = T>) -> Option<T> {
    items.next().filter(|_| items.next().is_none())
}
