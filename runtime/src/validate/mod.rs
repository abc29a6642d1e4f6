//! The one validator. Reading and writing both send their events through it.
//!
//! It never stops: a fault is recorded, the state is mended, and the caller decides when to give up.

mod alternatives;
mod assertions;
mod attributes;
mod checkpoint;
mod children;
mod evaluate;
mod identity;
mod ids;
mod near_miss;
mod recovery;
mod unexpected;
mod values;
mod xsd11;
mod xsi;

use std::fmt::Write;

use rustc_hash::FxHashMap;

use crate::datatype::{Prefixes, Scope, Version};
use crate::description::Process;
use crate::error::{printable, quoted};
use crate::schema::{Body, Content, Element, Expect, Position, Schema, TypeId};
use crate::tree::InScope;
use crate::xml::{self, Span};
use crate::{Diagnostic, Error, ErrorKind, Limits, Location};

pub(crate) use alternatives::select_in_tree;
pub(crate) use attributes::Attributed;
pub(crate) use children::edge_allows;
pub(crate) use near_miss::near_miss;
pub(crate) use unexpected::{list_of, times};
pub(crate) use xsi::Xsi;
pub use {alternatives::test_holds, evaluate::check_test};

/// An element's name, and its number among siblings of that name.
pub(crate) type PathStep = (u32, u32);

/// Where events come from. A value built in code has no places.
pub(crate) trait Source: Prefixes {
    /// For a span of the current event.
    fn locate(&self, _: Span) -> Option<Location> {
        None
    }
    /// Only its line and column, which are cheap enough to remember for later.
    fn position(&self, _: Span) -> Option<(u64, u64)> {
        None
    }
    /// For a span of an earlier event, if its text is still at hand.
    fn recall(&self, _: Span) -> Option<Location> {
        None
    }
    fn is_unparsed_entity(&self, name: &str) -> bool;
    /// Visits each prefix that may be in scope.
    fn each_prefix(&self, visit: &mut dyn FnMut(&str));
}

/// The place of an event that may prove to be at fault later.
#[derive(Clone, Copy)]
struct Remembered {
    span: Span,
    position: Option<(u64, u64)>,
}

/// The place of one event.
#[derive(Clone, Copy)]
pub(crate) struct Site<'a> {
    pub source: &'a dyn Source,
    pub span: Span,
}

/// What a child was matched to.
#[derive(Clone, Copy)]
pub(crate) struct Child<'s> {
    /// The particle, in the parent's content model.
    pub leaf: u32,
    pub element: Option<&'s Element>,
    /// For a child with no declaration.
    pub process: Process,
}

pub(crate) struct Validator<'s> {
    pub schema: &'s Schema,
    pub expect: Expect<'s>,
    frames: Vec<Frame<'s>>,
    /// The counter rows of all open content models.
    rows: Vec<u64>,
    /// For each open element, how many children of each name it has had.
    tallies: Vec<Tally>,
    /// Where the tally of a depth and a name was last put, for those past the first few of an element.
    far_tallies: FxHashMap<(usize, u32), usize>,
    /// The local names of open elements that have no declaration.
    undeclared_names: String,
    /// Which of the current element's attributes were given.
    given: Vec<bool>,
    ids: ids::Ids,
    identities: identity::Identities<'s>,
    recovery: recovery::Recovery,
    is_1_1: bool,
    xsd11: xsd11::State,
    recording: Option<Box<assertions::Recording<'s>>>,
    /// Those on assertions apply.
    pub limits: Limits,
    faults: Vec<Diagnostic>,
    most_faults: usize,
    /// With more faults than this, nobody need go on.
    pub patience: usize,
    /// The most names or values to compare with a wrong one, in search of a near miss.
    pub most_compared: usize,
    /// Whether an element or an `xsi:type` from a namespace that the set knows nothing of may stand
    /// wherever open content does.
    pub takes_strangers: bool,
    /// Not when writing, which gives only the schema's own names.
    pub takes_aliases: bool,
}

/// An open element.
#[derive(Clone, Copy)]
pub(crate) struct Frame<'s> {
    pub element: Option<&'s Element>,
    pub declared: TypeId,
    /// After `xsi:type`.
    pub type_id: TypeId,
    pub body: &'s Body,
    pub holds: Holds,
    /// It carries an `xsi:type`.
    pub is_retyped: bool,
    pub is_nil: bool,
    /// Its number among siblings of the same name, from 1.
    pub ordinal: u32,
    position: Position,
    order: children::Order,
    tallies_start: u32,
    /// A bit for each child's name, modulo 64, so that a new name needs no search.
    tallied: u64,
    name_start: u32,
}

/// What may come next in an open element.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Holds {
    Elements,
    Mixed,
    Value,
    Nothing,
    /// Anything, unchecked: a skipping wildcard, or what follows a fault.
    Unchecked,
}

/// How many tallies of one element are searched one by one.
const NEAR_TALLIES: usize = 64;

#[derive(Clone, Copy)]
struct Tally {
    name_id: u32,
    count: u32,
}

/// For checking one element of a tree alone. Entities concern the whole document.
impl Source for InScope<'_> {
    fn is_unparsed_entity(&self, _: &str) -> bool {
        true
    }

    fn each_prefix(&self, visit: &mut dyn FnMut(&str)) {
        self.0
            .ancestry(self.1)
            .flat_map(|id| self.0.declared(id))
            .for_each(|(prefix, _)| visit(prefix));
    }
}

impl Site<'_> {
    pub fn scope(&self) -> Scope<'_> {
        Scope::Document(self.source)
    }

    fn remember(&self) -> Remembered {
        Remembered { span: self.span, position: self.source.position(self.span) }
    }

    fn recall(&self, place: Remembered) -> Option<Location> {
        self.source.recall(place.span).or(place.position.map(Location::at))
    }
}

impl<'s> Validator<'s> {
    pub fn new(schema: &'s Schema, expect: Expect<'s>, most_faults: usize) -> Self {
        Self {
            schema,
            expect,
            frames: Vec::with_capacity(16),
            rows: Vec::new(),
            tallies: Vec::with_capacity(32),
            far_tallies: FxHashMap::default(),
            undeclared_names: String::new(),
            given: Vec::new(),
            ids: ids::Ids::default(),
            identities: identity::Identities::default(),
            recovery: recovery::Recovery::default(),
            is_1_1: schema.version == Version::V1_1,
            xsd11: xsd11::State::default(),
            recording: None,
            limits: Limits::default(),
            faults: Vec::new(),
            most_faults: most_faults.max(1),
            patience: most_faults.max(1),
            most_compared: usize::MAX,
            takes_strangers: schema.takes_strangers,
            takes_aliases: true,
        }
    }

    /// A type with no element name is part of some document, which its references may point into.
    pub fn allow_references_outside_a_type(&mut self) {
        self.ids.allow_dangling = matches!(self.expect, Expect::Type { name: None, .. });
    }

    #[inline]
    pub fn frames(&self) -> &[Frame<'s>] {
        &self.frames
    }

    #[inline]
    pub fn has_faults(&self) -> bool {
        !self.faults.is_empty()
    }

    #[inline]
    pub fn is_over_cap(&self) -> bool {
        self.faults.len() > self.patience
    }

    /// Opens a matched child. Its attributes and [`Self::end_attributes`] must follow.
    #[inline]
    pub fn open(&mut self, child: Child<'s>, name: xml::Name<'_>, xsi: &Xsi<'_>, site: Site<'_>) {
        let type_id = match (child.element, self.expect) {
            (Some(element), _) => self.next_type(element),
            (None, Expect::Type { type_id, .. }) if self.frames.is_empty() => type_id,
            (None, _) => TypeId::ANY_TYPE,
        };
        let mut frame = self.new_frame(child.element, type_id, self.schema.body(type_id));
        if child.element.is_none() {
            self.undeclared_names.push_str(name.local);
        }
        let is_plain = xsi.is_absent()
            && child.element.is_some_and(|element| !element.is_abstract)
            && !self.schema.type_of(type_id).is_abstract;
        if is_plain {
            frame.begin(&mut self.rows);
            self.frames.push(frame);
        } else {
            self.frames.push(frame);
            self.open_unusual(child, name, xsi, site);
        }
        if self.identities.is_active()
            || child.element.is_some_and(|element| !element.identities.is_empty())
        {
            self.open_identities(name, site);
        }
        if self.is_1_1 {
            self.after_open(child, name, xsi, site);
        }
    }

    /// Not yet pushed, and unchecked until it begins.
    #[inline(always)]
    fn new_frame(
        &mut self,
        element: Option<&'s Element>,
        type_id: TypeId,
        body: &'s Body,
    ) -> Frame<'s> {
        self.given.clear();
        let ordinal = if let Some(element) = element { self.tally(element.name_id) } else { 1 };
        Frame {
            element,
            declared: type_id,
            type_id,
            body,
            holds: Holds::Unchecked,
            is_retyped: false,
            is_nil: false,
            ordinal,
            position: Position { node: 0, rows_start: self.rows.len() as u32 },
            order: children::Order::Kept,
            tallies_start: self.tallies.len() as u32,
            tallied: 0,
            name_start: self.undeclared_names.len() as u32,
        }
    }

    pub fn close(&mut self, site: Site<'_>) {
        let Some(frame) = self.frames.last() else { return };
        if matches!(frame.holds, Holds::Elements | Holds::Mixed) {
            self.check_complete(site);
        }
        if self.identities.is_active() {
            self.close_identities(site);
        }
        if self.is_1_1 {
            self.before_close(site);
        }
        self.pop_frame();
        if self.frames.is_empty() {
            self.check_references(site);
        }
    }

    #[inline(always)]
    fn pop_frame(&mut self) {
        if let Some(frame) = self.frames.pop() {
            self.rows.truncate(frame.position.rows_start as usize);
            self.tallies.truncate(frame.tallies_start as usize);
            if frame.element.is_none() {
                self.undeclared_names.truncate(frame.name_start as usize);
            }
        }
    }

    /// The faults so far, as an error.
    pub fn take_faults(&mut self) -> Option<Error> {
        let is_truncated = self.faults.len() > self.most_faults;
        self.faults.truncate(self.most_faults);
        Error::from_diagnostics(std::mem::take(&mut self.faults))
            .map(|error| error.truncated(is_truncated))
    }

    /// The faults so far, followed by one that ends all reading.
    #[cold]
    pub fn end_with(&mut self, fatal: Error) -> Error {
        for mut fault in fatal.diagnostics().iter().cloned() {
            fault.path = fault.path.or_else(|| (!self.frames.is_empty()).then(|| self.path(None)));
            self.faults.push(fault);
        }
        self.take_faults().unwrap_or(fatal)
    }

    /// Records a fault of the current element, or of what `last_step` names within it.
    #[cold]
    pub fn report(&mut self, mut fault: Diagnostic, last_step: Option<&str>, site: Site<'_>) {
        if !self.is_over_cap() {
            fault.location = site.source.locate(site.span);
            fault.path = Some(self.path(last_step));
            self.reword_for_mixed_spellings(&mut fault);
            self.faults.push(fault);
        }
        // The rest of a tag is still checked, though none of its faults will be shown.
        if self.is_over_cap() {
            self.most_compared = 0;
        }
    }

    pub fn path(&self, last_step: Option<&str>) -> String {
        let mut path = String::new();
        for (depth, frame) in self.frames.iter().enumerate() {
            path.push('/');
            path.push_str(&printable(self.local_name(depth)));
            if frame.ordinal > 1 {
                let _ = write!(path, "[{}]", frame.ordinal);
            }
        }
        if let Some(step) = last_step {
            path.push('/');
            path.push_str(&printable(step));
        }
        path
    }

    /// The open elements, as hints name them.
    pub fn path_steps(&self) -> impl Iterator<Item = PathStep> {
        self.frames
            .iter()
            .map(|frame| (frame.element.map_or(0, |element| element.name_id), frame.ordinal))
    }

    /// How many children of this name the current element has had.
    pub fn children_named(&self, name_id: u32) -> u32 {
        self.find_tally(name_id).map_or(0, |index| self.tallies[index].count)
    }

    #[inline(always)]
    fn find_tally(&self, name_id: u32) -> Option<usize> {
        let start = self.frames.last().map_or(0, |frame| frame.tallies_start as usize);
        let own = &self.tallies[start..];
        let index = match own.len() {
            0..=NEAR_TALLIES => own.iter().rposition(|tally| tally.name_id == name_id),
            _ => self.find_far_tally(own, name_id),
        };
        Some(start + index?)
    }

    #[cold]
    fn find_far_tally(&self, own: &[Tally], name_id: u32) -> Option<usize> {
        // The entry may be left from an earlier element.
        let far = self.far_tallies.get(&(self.frames.len(), name_id)).copied();
        (0..NEAR_TALLIES)
            .chain(far)
            .find(|index| own.get(*index).is_some_and(|tally| tally.name_id == name_id))
    }

    fn local_name(&self, depth: usize) -> &str {
        let frame = &self.frames[depth];
        let end = self
            .frames
            .get(depth + 1)
            .map_or(self.undeclared_names.len(), |next| next.name_start as usize);
        frame.element.map_or_else(
            || &self.undeclared_names[frame.name_start as usize..end],
            |element| element.name.local(),
        )
    }

    /// The current element's name, for a message.
    fn current(&self) -> String {
        self.frames
            .len()
            .checked_sub(1)
            .map_or_else(String::new, |depth| quoted(self.local_name(depth)))
    }

    /// Counts a child of the current element, and gives its number among those of its name.
    #[inline(always)]
    pub fn tally(&mut self, name_id: u32) -> u32 {
        let Some(parent) = self.frames.last_mut() else { return 1 };
        let (bit, index) =
            (1 << (name_id % 64), self.tallies.len() - parent.tallies_start as usize);
        let is_new = parent.tallied & bit == 0;
        parent.tallied |= bit;
        if !is_new || index >= NEAR_TALLIES {
            return self.tally_by_search(name_id, index);
        }
        self.tallies.push(Tally { name_id, count: 1 });
        1
    }

    /// A new tally would be the current element's `index`th.
    #[inline(never)]
    fn tally_by_search(&mut self, name_id: u32, index: usize) -> u32 {
        if let Some(found) = self.find_tally(name_id) {
            let tally = &mut self.tallies[found];
            tally.count = tally.count.saturating_add(1);
            return tally.count;
        }
        if index >= NEAR_TALLIES {
            self.far_tallies.insert((self.frames.len(), name_id), index);
        }
        self.tallies.push(Tally { name_id, count: 1 });
        1
    }

    /// Stops checking the current element's content, so that one fault is not reported as many.
    fn give_up_on_content(&mut self) {
        if let Some(frame) = self.frames.last_mut() {
            frame.holds = Holds::Unchecked;
        }
    }
}

impl Frame<'_> {
    #[inline(always)]
    fn begin(&mut self, rows: &mut Vec<u64>) {
        self.holds = match &self.body.content {
            Content::Empty => Holds::Nothing,
            Content::Simple(_) => Holds::Value,
            Content::Elements { model, mixed } => {
                self.position = model.start(rows);
                if *mixed { Holds::Mixed } else { Holds::Elements }
            }
        };
    }
}

fn fault(kind: ErrorKind, message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(kind, message)
}
