//! Takes a generated type's fields, in the order in which the reader gave them.

use std::collections::HashSet;
use std::sync::Arc;

use compact_str::CompactString;

use super::namespaces::Namespaces;
use super::pieces::Gap;
use super::sink::{Sink, Tag};
use super::xsd11::{Unwritten, turns};
use crate::schema::{Body, ElementId, Expect, NodeKind, Schema, Target, TypeId};
use crate::simple::{Simple, TextOut};
use crate::stack::StackBudget;
use crate::validate::Validator;
use crate::values::{Hint, Hints};
use crate::{AnyAttribute, Diagnostic, Error, ErrorKind, MixedText, Result, WriteOptions};

/// The sink for a generated type's fields: first its attributes, then its particles, each in the
/// order of its description.
pub struct Writer<'a> {
    pub(super) schema: &'a Schema,
    pub(super) validator: Validator<'a>,
    pub(super) names: Namespaces<'a>,
    pub(super) sink: Sink<'a>,
    /// The text of the value at hand, before it is checked and escaped.
    pub(super) scratch: String,
    pub(super) place: Place<'a>,
    /// The body of a place that is not yet open.
    pub(super) blank: &'a Body,
    pub(super) hints: Hints,
    pub(super) indent: bool,
    pub(super) stack: StackBudget,
    /// Those that the options put on the root.
    pub(super) root_attributes: Vec<AnyAttribute>,
    pub(super) gap: Gap<'a>,
    /// The items that are due of the member of an `xs:all` that is written next.
    pub(super) turn: std::ops::Range<usize>,
}

/// The element being written.
#[derive(Clone)]
pub(super) struct Place<'a> {
    pub state: State,
    /// Its particle in the parent.
    pub leaf: u32,
    pub element: Option<ElementId>,
    /// The type that the Rust value stands for, if not the declared one.
    pub held: Option<TypeId>,
    pub body: &'a Body,
    /// Where its bindings start.
    pub mark: usize,
    pub tag: Tag<'a>,
    pub children: usize,
    pub extras: Option<Box<Extras>>,
    group: u32,
    cursor: u32,
    next_attribute: u32,
}

/// What few elements have. A place is moved twice for each element, so it is kept small.
#[derive(Clone, Default)]
pub(super) struct Extras {
    pub hint: Option<Arc<Hint>>,
    pub text: Option<MixedText>,
    pub open_content: Option<Unwritten>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum State {
    /// The value may yet choose a substitute or a derived type.
    Unopened,
    InStartTag,
    InContent,
    Closed,
}

impl<'a> Writer<'a> {
    /// The next attribute, which is required.
    pub fn attribute(&mut self, value: &dyn Simple) -> Result<()> {
        self.place.next_attribute += 1;
        self.open()?;
        self.spell(value);
        self.write_attribute(self.place.next_attribute as usize - 1)
    }

    /// The next attribute, which is optional.
    #[inline]
    pub fn optional_attribute<T: Simple>(&mut self, value: Option<&T>) -> Result<()> {
        if let Some(value) = value {
            return self.attribute(value);
        }
        self.place.next_attribute += 1;
        Ok(())
    }

    /// The attributes for the wildcard.
    pub fn any_attributes(&mut self, attributes: &[AnyAttribute]) -> Result<()> {
        self.open()?;
        self.write_any_attributes(attributes, true);
        Ok(())
    }

    /// The element's simple value.
    pub fn value(&mut self, value: &dyn Simple) -> Result<()> {
        let Place { state, leaf, element, held, mark, .. } = self.place;
        let spell = |text: &mut TextOut<'_>| {
            value.write_text(text);
            true
        };
        if (state, held) == (State::Unopened, None)
            && element.is_some_and(|id| self.write_plain_value(leaf, id, mark, spell))
        {
            self.place.state = State::Closed;
            return Ok(());
        }
        // A QName is spelt under what its own element declares.
        if state == State::Unopened && !self.is_plainly_named() {
            self.bind_name()?;
        }
        self.spell(value);
        self.write_value()
    }

    /// The text of mixed content, before any particle.
    pub fn text(&mut self, text: &MixedText) -> Result<()> {
        if !text.is_empty() {
            self.place.extras().text = Some(text.clone());
        }
        Ok(())
    }

    /// Makes the alternative with this label the next particle of this choice.
    pub fn alternative(&mut self, label: &str) -> Result<&mut Self> {
        self.open()?;
        let (schema, group) = (self.schema, self.place.group);
        let member =
            self.place.body.model().and_then(|model| model.member_labelled(schema, group, label));
        self.place.cursor = member.ok_or_else(|| self.mismatch())?;
        Ok(self)
    }

    /// Calls `member` with the name of each element of this `xs:all`, as the next particle.
    pub fn all(&mut self, member: &dyn Fn(&mut Self, &str) -> Result<()>) -> Result<()> {
        self.open()?;
        let Some(model) = self.place.body.model() else { return Err(self.mismatch()) };
        let order = self.place.hint().map_or(&[][..], |hint| &hint.order);
        turns(model, self.place.group, order).into_iter().try_for_each(|(index, turn)| {
            (self.place.cursor, self.turn) = (index, turn);
            member(self, model.node(index).label(self.schema))
        })
    }

    /// The error for a value that the description has no place for.
    #[cold]
    pub fn mismatch(&mut self) -> Error {
        self.fail(Diagnostic::new(
            ErrorKind::Schema,
            "the Rust value does not match its schema description",
        ))
    }

    pub(super) fn new(
        schema: &'a Schema,
        expect: Expect<'a>,
        sink: Sink<'a>,
        avoided: HashSet<CompactString>,
        options: &WriteOptions,
        root_attributes: Vec<AnyAttribute>,
    ) -> Self {
        let mut validator = Validator::new(schema, expect, options.limits.errors);
        validator.allow_references_outside_a_type();
        (validator.takes_aliases, validator.limits) = (false, options.limits);
        let blank = schema.body(TypeId::ANY_TYPE);
        let is_text = matches!(sink, Sink::Text(_));
        Self {
            schema,
            validator,
            names: Namespaces::new(schema, avoided, options.prefixes.clone(), is_text),
            sink,
            scratch: String::new(),
            place: Place::unopened(blank, 0, None, 0),
            blank,
            hints: Hints::default(),
            indent: options.indent,
            turn: 0..usize::MAX,
            stack: StackBudget::starting_here(options.limits.stack_bytes),
            root_attributes,
            gap: Gap::default(),
        }
    }

    /// What is in the sink is fit to leave only if this gives no faults.
    pub(super) fn finish(&mut self) -> Result<Option<Error>> {
        self.close()?;
        self.sink.finish(&mut self.names);
        self.report_spelling_fault();
        Ok(self.validator.take_faults())
    }

    pub(crate) fn choose_root(&mut self, target: Target, hints: &Hints) -> Result<()> {
        let name = target.element_name().ok_or_else(|| self.mismatch())?;
        // Hints name things by number, which holds only within the set that read them.
        if std::ptr::eq(target.schema()?, self.schema) {
            self.hints = hints.clone();
        }
        self.names.original = hints.declarations();
        self.choose_element(name)
    }

    pub(crate) fn choose_element(&mut self, name: &str) -> Result<()> {
        self.place.element = Some(self.schema.element_named(name).ok_or_else(|| self.mismatch())?);
        Ok(())
    }

    pub(crate) fn choose_type(&mut self, name: &str) -> Result<()> {
        self.place.held = Some(self.schema.type_named(name).ok_or_else(|| self.mismatch())?);
        Ok(())
    }

    #[cold]
    pub(super) fn fail(&mut self, fault: Diagnostic) -> Error {
        self.validator.end_with(fault.into())
    }

    fn spell(&mut self, value: &dyn Simple) {
        self.scratch.clear();
        let mut text = TextOut::new(&mut self.scratch, &mut self.names);
        value.write_text(&mut text);
        if let Some(problem) = text.fault() {
            self.names.fault.get_or_insert(Diagnostic::new(ErrorKind::Value, problem));
        }
    }

    #[inline(always)]
    pub(crate) fn take_particle(&mut self) -> Result<u32> {
        self.open()?;
        let index = self.place.cursor;
        match self.place.body.nodes().get(index as usize) {
            Some(node) => self.place.cursor = node.end,
            None => return Err(self.mismatch()),
        }
        Ok(index)
    }

    /// Writes one item of a particle: by `spell` if that says it is a simple value, or by `write`.
    #[inline(always)]
    pub(crate) fn fill(
        &mut self,
        index: u32,
        spell: impl FnOnce(&mut TextOut<'_>) -> bool,
        write: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let element = match self.place.body.nodes()[index as usize].kind {
            NodeKind::Element(id) => Some(id),
            NodeKind::Wildcard(_) => None,
            NodeKind::Sequence | NodeKind::Choice | NodeKind::All => {
                let outer = (self.place.group, self.place.cursor);
                (self.place.group, self.place.cursor) = (index, index + 1);
                write(self)?;
                (self.place.group, self.place.cursor) = outer;
                return Ok(());
            }
        };
        self.before_child()?;
        let mark = self.names.local.mark();
        if element.is_some_and(|id| self.write_plain_value(index, id, mark, spell)) {
            return Ok(());
        }
        let child = Place::unopened(self.blank, index, element, mark);
        let parent = std::mem::replace(&mut self.place, child);
        write(self)?;
        self.close()?;
        self.place = parent;
        Ok(())
    }
}

impl<'a> Place<'a> {
    #[inline]
    pub fn hint(&self) -> Option<&Arc<Hint>> {
        self.extras.as_ref()?.hint.as_ref()
    }

    pub fn extras(&mut self) -> &mut Extras {
        self.extras.get_or_insert_default()
    }

    pub fn take_text(&mut self) -> Option<MixedText> {
        self.extras.as_mut()?.text.take()
    }

    #[inline]
    fn unopened(body: &'a Body, leaf: u32, element: Option<ElementId>, mark: usize) -> Self {
        Self {
            state: State::Unopened,
            leaf,
            element,
            held: None,
            body,
            mark,
            tag: Tag::default(),
            children: 0,
            extras: None,
            group: 0,
            cursor: 1,
            next_attribute: 0,
        }
    }
}
