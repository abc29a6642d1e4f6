//! Hands checked events to a generated type, field by field.
//!
//! A cursor walks the type's particles in step with its fields. The validator has already said
//! which particle the next child matches, so a field only asks whether that is its own.
//!
//! Users compile each generic method once for each type, so those only call methods that are not.

use super::{Scanner, Step, foreign};
use crate::bind::{Checked, Content, Hint, Hints, Original, PathStep, Simple};
use crate::datatype::Scope;
use crate::error::quoted;
use crate::schema::{Body, Element, Node, NodeKind, Schema, TypeId};
use crate::stack::StackBudget;
use crate::validate::Attributed;
use crate::{AnyAttribute, AnyElement, Diagnostic, Error, ErrorKind, Limits, MixedText, Result};

/// The source of a generated type's fields: first its attributes, then its particles, each in the
/// order of its description.
pub struct Reader<'a> {
    pub(super) scanner: Scanner<'a>,
    schema: &'a Schema,
    place: Place<'a>,
    /// The places of the elements around it.
    parents: Vec<Place<'a>>,
    next: Next,
    /// Only a [`Root`](crate::Root) has room for them.
    hints: Option<Hints>,
    pub(super) stack: StackBudget,
}

/// The element being read.
struct Place<'a> {
    element: Option<&'a Element>,
    /// The type that the Rust value stands for, and its body.
    held: TypeId,
    body: &'a Body,
    nodes: &'a [Node],
    /// The type that the validator checks.
    actual: TypeId,
    ordinal: u32,
    group: u32,
    cursor: u32,
    next_attribute: u32,
    children: usize,
    /// These three stay set until the Rust value takes account of them.
    is_substitute: bool,
    is_retyped: bool,
    is_nil: bool,
    extras: Option<Box<Extras>>,
}

#[derive(Default)]
struct Extras {
    hint: Hint,
    text: MixedText,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Next {
    Unread,
    /// A child is open, at this particle.
    Child(u32),
    /// A child is open that has only its value to read, and so needs no place of its own.
    BareValue,
    /// The element is closed.
    End,
    /// The scanner holds the error.
    Failed,
}

/// What was entered to read an item, with all that it takes to come out again.
#[derive(Clone, Copy)]
enum Entered {
    Group { outer_group: u32, outer_cursor: u32 },
    Element,
    BareValue,
}

impl<'a> Reader<'a> {
    /// The next attribute, which is required.
    #[inline(never)]
    pub fn attribute<T: Simple>(&mut self) -> Result<T> {
        self.optional_attribute()?.ok_or_else(|| self.mismatch())
    }

    /// The next attribute, which is optional.
    #[inline(never)]
    pub fn optional_attribute<T: Simple>(&mut self) -> Result<Option<T>> {
        let Some(value) = self.next_attribute() else { return Ok(None) };
        T::from_checked(value).map(Some).ok_or_else(|| self.mismatch())
    }

    /// The attributes that the wildcard let in.
    pub fn any_attributes(&mut self) -> Result<Vec<AnyAttribute>> {
        let kinds = self.scanner.attributes.iter().flatten().enumerate();
        let wild = kinds.filter(|(_, kind)| matches!(kind, Attributed::Wildcard));
        Ok(wild
            .map(|(index, _)| foreign::attribute(self.schema, &self.scanner.parser, index))
            .collect())
    }

    /// The element's simple value.
    #[inline(never)]
    pub fn value<T: Simple>(&mut self) -> Result<T> {
        let value = self.checked_value().and_then(T::from_checked);
        value.ok_or_else(|| self.mismatch())
    }

    /// The next particle, which occurs once.
    #[inline(never)]
    pub fn one<T: Content>(&mut self) -> Result<T> {
        let entered = self.enter(T::is_simple())?;
        let value = T::read(self);
        self.leave(entered);
        value
    }

    /// The next particle, which is optional.
    #[inline(never)]
    pub fn optional<T: Content>(&mut self) -> Result<Option<T>> {
        if self.skip_if_absent()? { Ok(None) } else { self.one().map(Some) }
    }

    /// The next particle, which is optional and boxed.
    #[inline(never)]
    pub fn optional_boxed<T: Content>(&mut self) -> Result<Option<Box<T>>> {
        if self.skip_if_absent()? { Ok(None) } else { self.one_boxed().map(Some) }
    }

    /// The next particle, which occurs once and is boxed.
    pub fn one_boxed<T: Content>(&mut self) -> Result<Box<T>> {
        self.one().map(Box::new)
    }

    /// The next particle, which repeats.
    #[inline(never)]
    pub fn many<T: Content>(&mut self) -> Result<Vec<T>> {
        let particle = self.place.cursor;
        if self.skip_if_absent()? {
            return Ok(Vec::new());
        }
        // Most repeats hold one item, where a `Vec` would make room for four.
        let mut items = Vec::with_capacity(1);
        loop {
            let children = self.place.children;
            items.push(self.one()?);
            if !self.repeats(particle, children)? {
                items.shrink_to_fit();
                return Ok(items);
            }
        }
    }

    /// The label of the alternative that comes next in this choice. It is then the next particle.
    pub fn alternative(&mut self) -> Result<&'a str> {
        self.next_member()?.ok_or_else(|| self.mismatch())
    }

    /// The name of the element that comes next in this `xs:all`. It is then the next particle.
    pub fn next_in_all(&mut self) -> Result<Option<&'a str>> {
        let label = self.next_member()?;
        let cursor = self.place.cursor;
        let order = &mut self.extras().hint.order;
        if label.is_some() {
            order.push(cursor);
        } else if order.is_sorted() {
            order.clear();
        }
        Ok(label)
    }

    /// A member of an `xs:all` that the validator made sure of.
    pub fn required<T>(&mut self, found: Option<T>) -> Result<T> {
        found.ok_or_else(|| self.mismatch())
    }

    /// The text of mixed content, after all particles.
    pub fn text(&mut self) -> Result<MixedText> {
        self.peek()?;
        Ok(self
            .place
            .extras
            .as_mut()
            .map(|extras| std::mem::take(&mut extras.text))
            .unwrap_or_default())
    }

    /// The name of the element, which may be a substitute.
    pub fn element_name(&mut self) -> &'a str {
        self.place.is_substitute = false;
        self.place.element.map_or("", |element| &element.name.qualified)
    }

    /// The name of the element's type, which may come from `xsi:type`.
    pub fn type_name(&mut self) -> &'a str {
        let place = &mut self.place;
        if let Some(extras) = place.extras.as_mut().filter(|_| place.actual != place.held) {
            extras.hint.type_id = None;
            extras
                .hint
                .attributes
                .retain(|attribute| attribute.name.namespace() == crate::schema::XSI_URI);
        }
        (place.held, place.body, place.is_retyped) =
            (place.actual, self.schema.body(place.actual), false);
        place.nodes = place.body.nodes();
        &self.schema.type_of(place.actual).name.qualified
    }

    /// The content of the element, once its name or type has chosen a variant.
    pub fn content<T: Content>(&mut self) -> Result<T> {
        T::read(self)
    }

    /// The same, boxed.
    pub fn content_boxed<T: Content>(&mut self) -> Result<Box<T>> {
        T::read(self).map(Box::new)
    }

    /// The error for valid content that the generated type has no place for.
    #[cold]
    pub fn mismatch(&mut self) -> Error {
        // A fault of the document comes first, and may be the cause.
        if let Some(failure) = self.scanner.failure() {
            return failure;
        }
        let Place { element, held, actual, .. } = self.place;
        let name = element.map_or_else(
            || "an undeclared element".to_owned(),
            |element| quoted(element.name.local()),
        );
        let what = if actual == held {
            name
        } else {
            format!("{name} with the xsi:type {}", quoted(self.schema.type_of(actual).name.local()))
        };
        self.scanner
            .refuse(Diagnostic::new(ErrorKind::Type, format!("this Rust type cannot hold {what}")))
    }

    pub(super) fn new(mut scanner: Scanner<'a>, limits: Limits) -> Self {
        let schema = scanner.validator.schema;
        scanner.attributes = Some(Vec::new());
        let place = Place::new(None, TypeId::ANY_TYPE, schema.body(TypeId::ANY_TYPE));
        Self {
            scanner,
            schema,
            place,
            parents: Vec::with_capacity(12),
            next: Next::Unread,
            hints: None,
            stack: StackBudget::starting_here(limits.stack_bytes),
        }
    }

    pub(crate) fn is_nil(&self) -> bool {
        self.place.is_nil
    }

    pub(crate) fn keep_hints(&mut self) {
        self.hints.get_or_insert_default();
    }

    /// Ends the element, and gives the hints of all that is in it.
    pub(crate) fn take_hints(&mut self) -> Result<Hints> {
        self.end_element()?;
        let mut hints = self.hints.take().unwrap_or_default();
        if let Some(declarations) = self.scanner.parser.declarations() {
            hints.keep_declarations(declarations);
        }
        Ok(hints)
    }

    /// The whole of the element just opened.
    pub(crate) fn foreign_element(&mut self) -> Result<AnyElement> {
        let element = foreign::element(&mut self.scanner, self.stack)?;
        let place = &mut self.place;
        (place.is_retyped, place.is_nil, place.extras) = (false, false, None);
        self.next = Next::End;
        Ok(element)
    }

    /// Reads the element that the scanner has just opened, and that no field stands for.
    pub(super) fn opened_element<T: Content>(&mut self) -> Result<T> {
        self.begin_element(None)?;
        let value = T::read(self)?;
        self.leave(Entered::Element);
        self.scanner.failure().map_or(Ok(value), Err)
    }

    /// Passes the next particle, and enters the group or the child that it matches.
    #[inline(never)]
    fn enter(&mut self, is_simple: bool) -> Result<Entered> {
        let index = self.place.cursor;
        let Some(node) = self.place.nodes.get(index as usize) else { return Err(self.mismatch()) };
        let head = match node.kind {
            NodeKind::Element(id) => Some(self.schema.element(id)),
            NodeKind::Wildcard(_) => None,
            NodeKind::Sequence | NodeKind::Choice | NodeKind::All => {
                let outer_group = std::mem::replace(&mut self.place.group, index);
                self.place.cursor = index + 1;
                return Ok(Entered::Group { outer_group, outer_cursor: node.end });
            }
        };
        if self.peek()? != Some(index) {
            return Err(self.mismatch());
        }
        self.place.cursor = node.end;
        self.place.children += 1;
        if is_simple && self.scanner.is_bare(head) {
            self.next = Next::BareValue;
            return Ok(Entered::BareValue);
        }
        self.begin_element(head).map(|()| Entered::Element)
    }

    /// A fault waits for the next call, so that the value just read need not be moved or dropped.
    #[inline]
    fn leave(&mut self, entered: Entered) {
        match entered {
            Entered::Group { outer_group, outer_cursor } => {
                (self.place.group, self.place.cursor) = (outer_group, outer_cursor);
            }
            Entered::Element => self.leave_element(),
            Entered::BareValue => {}
        }
    }

    #[inline(never)]
    fn leave_element(&mut self) {
        let is_sound = !self.scanner.has_failed() && self.end_element().is_ok();
        self.next = if is_sound { Next::Unread } else { Next::Failed };
        if let Some(parent) = self.parents.pop() {
            self.place = parent;
        }
    }

    /// Passes the next particle, unless the next child lies within it.
    #[inline(never)]
    fn skip_if_absent(&mut self) -> Result<bool> {
        let index = self.place.cursor;
        let Some(node) = self.place.nodes.get(index as usize) else { return Err(self.mismatch()) };
        let is_absent = self.peek()?.is_none_or(|leaf| leaf < index || node.end <= leaf);
        if is_absent {
            self.place.cursor = node.end;
        }
        Ok(is_absent)
    }

    /// Goes back to the particle just read, if the next child lies within it too.
    #[inline(never)]
    fn repeats(&mut self, particle: u32, children_before: usize) -> Result<bool> {
        if children_before == self.place.children {
            return Err(self.mismatch());
        }
        let repeats = self.peek()?.is_some_and(|leaf| particle <= leaf && leaf < self.place.cursor);
        if repeats {
            self.place.cursor = particle;
        }
        Ok(repeats)
    }

    /// Reads and closes the element, and gives its value as the type that the Rust value stands for.
    #[inline(never)]
    fn checked_value(&mut self) -> Option<Checked<'_>> {
        if self.next == Next::BareValue {
            self.next = Next::Unread;
            return self.scanner.checked();
        }
        self.next = Next::End;
        if self.place.actual == self.place.held
            && self.place.element.is_none_or(|element| element.value.is_none())
        {
            return self.scanner.checked();
        }
        self.retyped_or_defaulted_value()
    }

    fn retyped_or_defaulted_value(&mut self) -> Option<Checked<'_>> {
        let held = self.place.body.datatype().filter(|_| self.place.actual != self.place.held);
        let (checked, parser) = self.scanner.checked_in_parser()?;
        let (actual, text, _) = checked.parts();
        let was_empty = !text.is_empty() && parser.text().is_empty();
        if was_empty {
            self.place.extras.get_or_insert_default().hint.was_empty = true;
        }
        let Some(held) = held else { return Some(checked) };
        let scope = if was_empty { Scope::Expanded } else { Scope::Document(parser) };
        let value = held.parse(text, scope).ok()?;
        if self.hints.is_some() && !was_empty {
            self.place.extras.get_or_insert_default().hint.original = Some(Box::new(Original {
                text: text.to_owned(),
                bindings: foreign::mentioned(parser, text),
                held: value.clone().into_owned(),
                actual: actual.clone().into_owned(),
            }));
        }
        Some(Checked::new(value, text, held))
    }

    /// Moves the cursor to the member of the current group that the next child lies within.
    fn next_member(&mut self) -> Result<Option<&'a str>> {
        let (nodes, group) = (self.place.nodes, self.place.group);
        let Some(mut index) = self.peek()? else { return Ok(None) };
        while let Some(node) = nodes.get(index as usize).filter(|_| index > group) {
            if node.parent == group {
                self.place.cursor = index;
                return Ok(Some(node.label(self.schema)));
            }
            index = node.parent;
        }
        Ok(None)
    }

    /// The particle of the next child, or `None` at the end of the element.
    #[inline(always)]
    fn peek(&mut self) -> Result<Option<u32>> {
        if !matches!(self.next, Next::Child(_) | Next::End) {
            self.read_next()?;
        }
        Ok(if let Next::Child(leaf) = self.next { Some(leaf) } else { None })
    }

    #[inline(never)]
    fn read_next(&mut self) -> Result<()> {
        if self.next != Next::Unread {
            return Err(self.mismatch());
        }
        self.next = loop {
            match self.scanner.advance()? {
                Step::Start(leaf) => break Next::Child(leaf),
                Step::End | Step::Eof => break Next::End,
                Step::Value => return Err(self.mismatch()),
                Step::Text => self.keep_text(),
            }
        };
        Ok(())
    }

    #[inline(never)]
    fn keep_text(&mut self) {
        let (children, text) = (self.place.children, self.scanner.parser.text().to_owned());
        self.extras().text.set(children, text);
    }

    /// `head` is the element that the particle names.
    #[inline(always)]
    fn begin_element(&mut self, head: Option<&Element>) -> Result<()> {
        if self.stack.is_spent() {
            return Err(self.scanner.refuse(self.stack.fault()));
        }
        let Some(frame) = self.scanner.frame() else { return Err(self.mismatch()) };
        let body = if frame.is_retyped { self.schema.body(frame.declared) } else { frame.body };
        let place = Place {
            actual: frame.type_id,
            ordinal: frame.ordinal,
            is_substitute: head
                .zip(frame.element)
                .is_some_and(|(head, element)| !std::ptr::eq(head, element)),
            is_retyped: frame.is_retyped,
            is_nil: frame.is_nil,
            ..Place::new(frame.element, frame.declared, body)
        };
        self.parents.push(std::mem::replace(&mut self.place, place));
        self.next = Next::Unread;
        if self.scanner.attributes.iter().flatten().any(|kind| matches!(kind, Attributed::Instance))
        {
            self.note_instance_attributes();
        }
        Ok(())
    }

    #[cold]
    fn note_instance_attributes(&mut self) {
        let Place { held, actual, is_retyped, .. } = self.place;
        let adds_attributes = self.schema.type_of(held).is_simple;
        let parser = &self.scanner.parser;
        let kinds = self.scanner.attributes.as_deref().unwrap_or_default();
        let is_kept = |index: &usize| match kinds.get(*index) {
            Some(Attributed::Instance) => parser.attribute(*index).name.local != "type",
            _ => adds_attributes,
        };
        let kept = (0..parser.attribute_count()).filter(is_kept);
        let attributes = kept.map(|index| foreign::attribute(self.schema, parser, index)).collect();
        self.extras().hint =
            Hint { type_id: is_retyped.then_some(actual), attributes, ..Hint::default() };
    }

    /// May be called twice.
    #[inline(always)]
    fn end_element(&mut self) -> Result<()> {
        if self.peek()?.is_some() || self.place.is_substitute || self.place.is_nil {
            return Err(self.mismatch());
        }
        if self.place.extras.is_some() { self.file_hint() } else { Ok(()) }
    }

    #[cold]
    fn file_hint(&mut self) -> Result<()> {
        let Place { element, held, actual, ordinal, is_retyped, .. } = self.place;
        let Some(extras) = self.place.extras.take() else { return Ok(()) };
        let changes_fields = is_retyped
            && !self.schema.same_body(held, actual)
            && !self.schema.type_of(held).is_simple;
        if changes_fields
            || !extras.text.is_empty()
            || self.hints.is_none() && extras.hint.holds_data()
        {
            return Err(self.mismatch());
        }
        if let Some(hints) = self.hints.as_mut().filter(|_| !extras.hint.is_empty()) {
            let own: PathStep = (element.map_or(0, |element| element.name_id), ordinal);
            hints.insert(
                self.scanner.validator.path_steps().chain([own]).skip(1).collect(),
                extras.hint,
            );
        }
        Ok(())
    }

    #[inline]
    fn next_attribute(&mut self) -> Option<Checked<'_>> {
        self.place.next_attribute += 1;
        if self.scanner.parser.attribute_count() == 0 { None } else { self.take_attribute() }
    }

    #[inline(never)]
    fn take_attribute(&mut self) -> Option<Checked<'_>> {
        let wanted = self.place.next_attribute as usize - 1;
        let datatype = &self.place.body.attributes.get(wanted)?.datatype;
        let kinds = self.scanner.attributes.as_mut().filter(|_| self.next == Next::Unread)?;
        let index = kinds
            .iter()
            .position(|kind| matches!(kind, Attributed::Declared(index, _) if *index == wanted))?;
        let Attributed::Declared(_, value) =
            std::mem::replace(&mut kinds[index], Attributed::Unchecked)
        else {
            return None;
        };
        Some(Checked::new(value, self.scanner.parser.attribute(index).value, datatype))
    }

    fn extras(&mut self) -> &mut Extras {
        self.place.extras.get_or_insert_default()
    }
}

impl<'a> Place<'a> {
    #[inline]
    fn new(element: Option<&'a Element>, held: TypeId, body: &'a Body) -> Self {
        Self {
            element,
            held,
            body,
            nodes: body.nodes(),
            actual: held,
            ordinal: 1,
            group: 0,
            cursor: 1,
            next_attribute: 0,
            children: 0,
            is_substitute: false,
            is_retyped: false,
            is_nil: false,
            extras: None,
        }
    }
}
