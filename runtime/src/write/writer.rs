//! Takes a generated type's fields, in the order in which the reader gave them.

use std::sync::Arc;

use compact_str::CompactString;

use super::namespaces::{Mark, Namespaces};
use super::{Draft, Origins};
use crate::bind::{Content, Hint, Hints, Simple, Target, TextOut};
use crate::schema::{Body, ElementId, NodeKind, Schema, TypeId};
use crate::stack::StackBudget;
use crate::validate::{Expect, Validator};
use crate::{AnyAttribute, Diagnostic, Error, ErrorKind, MixedText, Result, WriteOptions};

/// The sink for a generated type's fields: first its attributes, then its particles, each in the
/// order of its description.
pub struct Writer<'a> {
    pub(super) schema: &'a Schema,
    pub(super) validator: Validator<'a>,
    pub(super) expect: Expect<'a>,
    pub(super) names: Namespaces<'a>,
    pub(super) out: String,
    /// The text of the value at hand, before it is checked and escaped.
    pub(super) scratch: String,
    pub(super) place: Place<'a>,
    pub(super) hints: Hints,
    pub(super) origins: Origins,
    /// Where the root's namespace declarations go.
    pub(super) after_root_name: usize,
    pub(super) indent: bool,
    pub(super) stack: StackBudget,
}

/// The element being written.
pub(super) struct Place<'a> {
    pub state: State,
    /// Its particle in the parent.
    pub leaf: u32,
    pub element: Option<ElementId>,
    /// The type that the Rust value stands for, if not the declared one.
    pub held: Option<TypeId>,
    pub body: &'a Body,
    pub mark: Mark,
    /// Where its name stands in the output.
    pub name: (usize, usize),
    pub children: usize,
    pub hint: Option<Arc<Hint>>,
    pub text: Option<Box<MixedText>>,
    group: u32,
    cursor: u32,
    next_attribute: usize,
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
        self.write_attribute(self.place.next_attribute - 1)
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
        self.spell(value);
        self.write_value()
    }

    /// The text of mixed content, before any particle.
    pub fn text(&mut self, text: &MixedText) -> Result<()> {
        self.place.text = (!text.is_empty()).then(|| Box::new(text.clone()));
        Ok(())
    }

    /// The next particle, which occurs once.
    pub fn one(&mut self, value: &dyn Content) -> Result<()> {
        let index = self.take_particle()?;
        self.item(index, value)
    }

    /// The next particle, which is optional.
    #[inline]
    pub fn optional<T: Content>(&mut self, value: Option<&T>) -> Result<()> {
        self.optional_item(value.map(|value| value as &dyn Content))
    }

    /// The next particle, which repeats.
    #[inline(never)]
    pub fn many<T: Content>(&mut self, values: &[T]) -> Result<()> {
        let index = self.take_particle()?;
        values.iter().try_for_each(|value| self.item(index, value))
    }

    /// Makes the alternative with this label the next particle of this choice.
    pub fn alternative(&mut self, label: &str) -> Result<&mut Self> {
        self.open()?;
        let (schema, group) = (self.schema, self.place.group);
        let member = self.place.body.model().and_then(|model| {
            model.members(group).find(|index| model.node(*index).label(schema) == label)
        });
        self.place.cursor = member.ok_or_else(|| self.mismatch())?;
        Ok(self)
    }

    /// Calls `member` with the name of each element of this `xs:all`, as the next particle.
    pub fn all(&mut self, member: &dyn Fn(&mut Self, &str) -> Result<()>) -> Result<()> {
        self.open()?;
        let Some(model) = self.place.body.model() else { return Err(self.mismatch()) };
        let mut members: Vec<_> = model.members(self.place.group).collect();
        if let Some(hint) = &self.place.hint {
            members.sort_by_key(|index| {
                hint.order.iter().position(|read| read == index).unwrap_or(usize::MAX)
            });
        }
        members.into_iter().try_for_each(|index| {
            self.place.cursor = index;
            member(self, model.node(index).label(self.schema))
        })
    }

    /// Writes the global element of this name, in place of its particle's own.
    pub fn substitute(&mut self, name: &str, content: &dyn Content) -> Result<()> {
        self.place.element = Some(self.schema.element_named(name).ok_or_else(|| self.mismatch())?);
        content.write(self)
    }

    /// Writes the element with the type of this name, which is its own or derives from it.
    pub fn typed(&mut self, name: &str, content: &dyn Content) -> Result<()> {
        self.place.held = Some(self.schema.type_named(name).ok_or_else(|| self.mismatch())?);
        content.write(self)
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
        validator: Validator<'a>,
        expect: Expect<'a>,
        avoided: Vec<CompactString>,
        options: &WriteOptions,
    ) -> Self {
        let schema = validator.schema;
        Self {
            schema,
            validator,
            expect,
            names: Namespaces::new(schema, avoided),
            out: String::with_capacity(1024),
            scratch: String::new(),
            place: Place::unopened(schema, 0, None),
            hints: Hints::default(),
            origins: Origins::default(),
            after_root_name: 0,
            indent: options.indent,
            stack: StackBudget::starting_here(options.limits.stack_bytes),
        }
    }

    /// The text is fit to leave only if there are no faults with it.
    pub(super) fn document(&mut self, value: &dyn Content) -> Result<Draft> {
        self.out.push_str("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
        let root_start = self.out.len();
        value.write(self)?;
        self.close()?;
        self.report_spelling_fault();
        let faults = self.validator.take_faults();
        self.names.restore_prefixes(&self.out[root_start..]);
        let declarations = self.names.root_declarations();
        self.out.insert_str(self.after_root_name, &declarations);
        self.origins.shift(self.after_root_name, declarations.len());
        let entities = self.names.original.as_ref().map(|original| &original.entities);
        if let Some(entities) = entities.filter(|entities| !entities.is_empty()) {
            let doctype = entities.doctype(&self.out[root_start + 1..self.after_root_name]);
            self.out.insert_str(root_start, &doctype);
            self.origins.shift(root_start, doctype.len());
        }
        self.out.push('\n');
        Ok(Draft {
            text: std::mem::take(&mut self.out),
            origins: std::mem::take(&mut self.origins),
            faults,
        })
    }

    pub(crate) fn root(
        &mut self,
        target: Target,
        hints: &Hints,
        content: &dyn Content,
    ) -> Result<()> {
        let name = target.element_name().ok_or_else(|| self.mismatch())?;
        // Hints name things by number, which holds only within the set that read them.
        if std::ptr::eq(target.schema()?, self.schema) {
            self.hints = hints.clone();
        }
        self.names.original = hints.declarations();
        self.substitute(name, content)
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

    fn take_particle(&mut self) -> Result<u32> {
        self.open()?;
        let index = self.place.cursor;
        match self.place.body.nodes().get(index as usize) {
            Some(node) => self.place.cursor = node.end,
            None => return Err(self.mismatch()),
        }
        Ok(index)
    }

    #[inline(never)]
    fn optional_item(&mut self, value: Option<&dyn Content>) -> Result<()> {
        let index = self.take_particle()?;
        value.map_or(Ok(()), |value| self.item(index, value))
    }

    fn item(&mut self, index: u32, value: &dyn Content) -> Result<()> {
        let element = match self.place.body.nodes()[index as usize].kind {
            NodeKind::Element(id) => Some(id),
            NodeKind::Wildcard(_) => None,
            NodeKind::Sequence | NodeKind::Choice | NodeKind::All => {
                let outer = (self.place.group, self.place.cursor);
                (self.place.group, self.place.cursor) = (index, index + 1);
                value.write(self)?;
                (self.place.group, self.place.cursor) = outer;
                return Ok(());
            }
        };
        self.before_child()?;
        if element.is_some_and(|id| self.write_plain_value(index, id, value)) {
            return Ok(());
        }
        let parent =
            std::mem::replace(&mut self.place, Place::unopened(self.schema, index, element));
        value.write(self)?;
        self.close()?;
        self.place = parent;
        Ok(())
    }
}

impl<'a> Place<'a> {
    #[inline]
    fn unopened(schema: &'a Schema, leaf: u32, element: Option<ElementId>) -> Self {
        Self {
            state: State::Unopened,
            leaf,
            element,
            held: None,
            body: schema.body(TypeId::ANY_TYPE),
            mark: Mark::default(),
            name: (0, 0),
            children: 0,
            hint: None,
            text: None,
            group: 0,
            cursor: 1,
            next_attribute: 0,
        }
    }
}
