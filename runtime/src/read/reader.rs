//! Hands checked events to a generated type, field by field.
//!
//! A cursor walks the type's particles in step with its fields. The validator has already said
//! which particle the next child matches, so a field only asks whether that is its own.
//!
//! The generic methods are never inlined: a copy in each field would slow users' builds.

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
    /// The element is closed.
    End,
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
        self.place.next_attribute += 1;
        if self.scanner.attributes.as_ref().is_none_or(Vec::is_empty) {
            return Ok(None);
        }
        match self.take_attribute().map(T::from_checked) {
            Some(None) => Err(self.mismatch()),
            value => Ok(value.flatten()),
        }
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
        value.ok_or_else(|| self.value_failure())
    }

    /// The next particle, which occurs once.
    #[inline(never)]
    pub fn one<T: Content>(&mut self) -> Result<T> {
        let index = self.take_particle()?;
        self.item(index)
    }

    /// The next particle, which is optional.
    #[inline(never)]
    pub fn optional<T: Content>(&mut self) -> Result<Option<T>> {
        let index = self.take_particle()?;
        if self.is_next(index)? { self.item(index).map(Some) } else { Ok(None) }
    }

    /// The next particle, which is optional and boxed.
    #[inline(never)]
    pub fn optional_boxed<T: Content>(&mut self) -> Result<Option<Box<T>>> {
        let index = self.take_particle()?;
        if self.is_next(index)? {
            self.item(index).map(|item| Some(Box::new(item)))
        } else {
            Ok(None)
        }
    }

    /// The next particle, which occurs once and is boxed.
    pub fn one_boxed<T: Content>(&mut self) -> Result<Box<T>> {
        self.one().map(Box::new)
    }

    /// The next particle, which repeats.
    #[inline(never)]
    pub fn many<T: Content>(&mut self) -> Result<Vec<T>> {
        let index = self.take_particle()?;
        let mut items = Vec::new();
        while self.is_next(index)? {
            let children = self.place.children;
            let item = self.item(index)?;
            if children == self.place.children {
                return Err(self.mismatch());
            }
            // Most repeats hold one item, where a `Vec` would make room for four.
            if items.is_empty() {
                items = Vec::with_capacity(1);
            }
            items.push(item);
        }
        items.shrink_to_fit();
        Ok(items)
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
        let place = Place::new(schema, None, TypeId::ANY_TYPE);
        Self {
            scanner,
            schema,
            place,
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

    /// Reads the element that the scanner has just opened, for a particle that names `head`.
    pub(super) fn opened_element<T: Content>(&mut self, head: Option<&Element>) -> Result<T> {
        let parent = self.begin_element(head)?;
        let value = T::read(self);
        if value.is_ok() {
            self.end_element()?;
        }
        (self.place, self.next) = (parent, Next::Unread);
        value
    }

    /// Reads the element just opened, which matched this particle.
    pub(crate) fn child<T: Content>(&mut self, particle: u32) -> Result<T> {
        self.opened_element(self.head(particle))
    }

    /// The same for a simple value. Most have no attributes or default, and need no place of their own.
    pub(crate) fn simple_child<T: Simple>(&mut self, particle: u32) -> Result<T> {
        if !self.scanner.is_bare(self.head(particle)) {
            return self.child(particle);
        }
        self.next = Next::Unread;
        let value = self.scanner.checked().and_then(T::from_checked);
        value.ok_or_else(|| self.value_failure())
    }

    #[inline]
    fn head(&self, particle: u32) -> Option<&'a Element> {
        match self.place.nodes[particle as usize].kind {
            NodeKind::Element(id) => Some(self.schema.element(id)),
            _ => None,
        }
    }

    #[inline(never)]
    fn item<T: Content>(&mut self, index: u32) -> Result<T> {
        if self.claim_child(index)? { T::read_child(self, index) } else { self.group(index) }
    }

    /// Says whether the particle is an element or wildcard, which the next child must then match.
    fn claim_child(&mut self, index: u32) -> Result<bool> {
        if !matches!(
            self.place.nodes[index as usize].kind,
            NodeKind::Element(_) | NodeKind::Wildcard(_)
        ) {
            return Ok(false);
        }
        if self.peek()? != Some(index) {
            return Err(self.mismatch());
        }
        self.place.children += 1;
        Ok(true)
    }

    /// Reads and closes the element, and gives its value as the type that the Rust value stands for.
    fn checked_value(&mut self) -> Option<Checked<'_>> {
        let held = self.place.body.datatype().filter(|_| self.place.actual != self.place.held);
        self.next = Next::End;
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
            let mut bindings = Vec::new();
            foreign::add_mentioned(parser, text, &mut bindings);
            self.place.extras.get_or_insert_default().hint.original = Some(Box::new(Original {
                text: text.to_owned(),
                bindings,
                held: value.clone().into_owned(),
                actual: actual.clone().into_owned(),
            }));
        }
        Some(Checked::new(value, text, held))
    }

    #[cold]
    fn value_failure(&mut self) -> Error {
        self.scanner.failure().unwrap_or_else(|| self.mismatch())
    }

    fn group<T: Content>(&mut self, index: u32) -> Result<T> {
        let outer = (self.place.group, self.place.cursor);
        (self.place.group, self.place.cursor) = (index, index + 1);
        let value = T::read(self);
        (self.place.group, self.place.cursor) = outer;
        value
    }

    fn take_particle(&mut self) -> Result<u32> {
        let index = self.place.cursor;
        match self.place.nodes.get(index as usize) {
            Some(node) => self.place.cursor = node.end,
            None => return Err(self.mismatch()),
        }
        Ok(index)
    }

    /// Whether the next child lies within this particle.
    fn is_next(&mut self, index: u32) -> Result<bool> {
        Ok(self
            .peek()?
            .is_some_and(|leaf| index <= leaf && leaf < self.place.nodes[index as usize].end))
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
    #[inline]
    fn peek(&mut self) -> Result<Option<u32>> {
        if self.next == Next::Unread {
            self.read_next()?;
        }
        Ok(if let Next::Child(leaf) = self.next { Some(leaf) } else { None })
    }

    fn read_next(&mut self) -> Result<()> {
        self.next = loop {
            match self.scanner.advance()? {
                Step::Start(leaf) => break Next::Child(leaf),
                Step::End | Step::Eof => break Next::End,
                Step::Value => return Err(self.mismatch()),
                Step::Text => {
                    let (children, text) =
                        (self.place.children, self.scanner.parser.text().to_owned());
                    self.extras().text.set(children, text);
                }
            }
        };
        Ok(())
    }

    /// Gives the parent's place.
    fn begin_element(&mut self, head: Option<&Element>) -> Result<Place<'a>> {
        if self.stack.is_spent() {
            return Err(self.scanner.refuse(self.stack.fault()));
        }
        let Some(frame) = self.scanner.frame() else { return Err(self.mismatch()) };
        let place = Place {
            actual: frame.type_id,
            ordinal: frame.ordinal,
            is_substitute: head
                .zip(frame.element)
                .is_some_and(|(head, element)| !std::ptr::eq(head, element)),
            is_retyped: frame.is_retyped,
            is_nil: frame.is_nil,
            ..Place::new(self.schema, frame.element, frame.declared)
        };
        let parent = std::mem::replace(&mut self.place, place);
        self.next = Next::Unread;
        if self.scanner.attributes.iter().flatten().any(|kind| matches!(kind, Attributed::Instance))
        {
            self.note_instance_attributes();
        }
        Ok(parent)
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
    fn new(schema: &'a Schema, element: Option<&'a Element>, held: TypeId) -> Self {
        let body = schema.body(held);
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
