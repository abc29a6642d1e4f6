//! Hands checked events to a generated type, field by field.

mod cursor;
mod hints;
mod repeat;
mod values;

use rustc_hash::FxHashMap;

use self::cursor::Entered;
use super::{Scanner, foreign};
use crate::error::quoted;
use crate::schema::{Body, Element, Node, Schema, TypeId};
use crate::simple::Simple;
use crate::stack::StackBudget;
use crate::validate::Attributed;
use crate::values::{Hint, Hints};
use crate::{
    AnyAttribute, AnyElement, Diagnostic, Error, ErrorKind, MixedText, OpenElement, Result,
};

/// The source of a generated type's fields: first its attributes, then its particles, each in the
/// order of its description.
pub struct Reader<'a> {
    pub(crate) scanner: Scanner<'a>,
    schema: &'a Schema,
    place: Place<'a>,
    /// The places of the elements around it.
    parents: Vec<Place<'a>>,
    next: Next,
    /// Where each declared attribute stands in a start tag that has many.
    attribute_places: FxHashMap<Option<usize>, usize>,
    /// Only a [`Root`](crate::Root) has room for them.
    hints: Option<Hints>,
    usual_prefixes: hints::UsualPrefixes,
    pub(crate) stack: StackBudget,
    items_begun: usize,
    pub(crate) salvage: Option<repeat::Salvage>,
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
    open_content: Vec<OpenElement>,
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

impl<'a> Reader<'a> {
    /// The next attribute, which is required.
    #[inline(never)]
    pub fn attribute<T: Simple>(&mut self) -> Result<T> {
        self.next_attribute().and_then(T::from_checked).ok_or_else(|| self.mismatch())
    }

    /// The attributes that the wildcard let in.
    pub fn any_attributes(&mut self) -> Result<Vec<AnyAttribute>> {
        self.scanner.open_deferred();
        let kinds = self.scanner.attributes.iter().flatten().enumerate();
        let wild = kinds.filter(|(_, kind)| matches!(kind, Attributed::Wildcard));
        let events = &self.scanner.events;
        Ok(wild
            .map(|(index, _)| foreign::attribute(self.schema, events.attribute(index), events))
            .collect())
    }

    /// The element's simple value.
    #[inline(never)]
    pub fn value<T: Simple>(&mut self) -> Result<T> {
        let value = self.checked_value().and_then(T::from_checked);
        value.ok_or_else(|| self.mismatch())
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

    /// The children that open content let in, after all particles.
    pub fn open_content(&mut self) -> Result<Vec<OpenElement>> {
        self.peek()?;
        let extras = self.place.extras.as_mut();
        Ok(extras.map(|extras| std::mem::take(&mut extras.open_content)).unwrap_or_default())
    }

    /// The name of the type that the element's attributes select among its alternatives.
    pub fn selected_type(&self) -> &'a str {
        &self.schema.type_of(self.place.held).name.qualified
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

    pub(crate) fn new(mut scanner: Scanner<'a>) -> Self {
        let stack = StackBudget::starting_here(scanner.stack_bytes);
        let schema = scanner.validator.schema;
        scanner.attributes = Some(Vec::new());
        let place = Place::new(None, TypeId::ANY_TYPE, schema.body(TypeId::ANY_TYPE));
        Self {
            scanner,
            schema,
            place,
            parents: Vec::with_capacity(12),
            next: Next::Unread,
            attribute_places: FxHashMap::default(),
            hints: None,
            usual_prefixes: hints::UsualPrefixes::default(),
            stack,
            items_begun: 0,
            salvage: None,
        }
    }

    /// Keeps a fault for the next call that can give one. Nothing more is read.
    #[cold]
    pub(crate) fn defer(&mut self, error: Error) {
        self.scanner.fail(error);
        self.next = Next::Failed;
    }

    #[cold]
    pub(crate) fn defer_mismatch(&mut self) {
        let error = self.mismatch();
        self.defer(error);
    }

    pub(crate) fn is_nil(&self) -> bool {
        self.place.is_nil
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
    pub(crate) fn opened_element<T>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        self.begin_element(None)?;
        let value = read(self)?;
        self.leave(Entered::Element);
        self.scanner.failure().map_or(Ok(value), Err)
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
