//! What [`implement!`](crate::implement) calls. It changes with that, and is for nothing else.
//!
//! A type lists its fields, or gives its variant, in one function that serves both writing and
//! `Debug`. A field that may be empty is read without a `Result`: its fault waits in the reader.

use std::fmt::{self, Debug, Formatter};

use super::{Content, Reader, Simple, Writer};
use crate::{AnyAttribute, MixedText, OpenElement, Result};

/// Reads a field. They are a trait's methods so that rustc compiles them in the unit of `Self`'s own
/// module: every other unit that can drop a value gets a copy of the code that drops all within it.
pub trait Field: Content + Sized {
    #[inline(never)]
    fn one(reader: &mut Reader<'_>) -> Result<Self> {
        let entered = reader.enter(Self::is_simple())?;
        let value = Self::read(reader);
        reader.leave(entered);
        value
    }

    #[inline(never)]
    fn one_boxed(reader: &mut Reader<'_>) -> Result<Box<Self>> {
        Self::one(reader).map(Box::new)
    }

    #[inline(never)]
    fn content_boxed(reader: &mut Reader<'_>) -> Result<Box<Self>> {
        Self::read(reader).map(Box::new)
    }

    #[inline(never)]
    fn optional(reader: &mut Reader<'_>) -> Option<Self> {
        if !reader.skip_if_absent() {
            match Self::one(reader) {
                Ok(value) => return Some(value),
                Err(error) => reader.defer(error),
            }
        }
        None
    }

    #[inline(never)]
    fn optional_boxed(reader: &mut Reader<'_>) -> Option<Box<Self>> {
        if !reader.skip_if_absent() {
            match Self::one_boxed(reader) {
                Ok(value) => return Some(value),
                Err(error) => reader.defer(error),
            }
        }
        None
    }

    #[inline(never)]
    fn optional_attribute(reader: &mut Reader<'_>) -> Option<Self>
    where
        Self: Simple,
    {
        let Some(value) = Self::from_checked(reader.next_attribute()?) else {
            reader.defer_mismatch();
            return None;
        };
        Some(value)
    }

    #[inline(never)]
    fn many(reader: &mut Reader<'_>) -> Vec<Self>
    where
        Self: 'static,
    {
        let Some(mut repeat) = reader.begin_repeat() else { return Vec::new() };
        let salvaged = if reader.salvage.is_some() { reader.take_salvage(&repeat) } else { None };
        let mut items: Vec<Self> = match salvaged.map(|items| items.downcast()) {
            Some(Ok(items)) => *items,
            Some(Err(_)) => {
                reader.defer_mismatch();
                return Vec::new();
            }
            // Most repeats hold one item, where a `Vec` would make room for four.
            None => Vec::with_capacity(1),
        };
        // As many as come before the mark that `repeats` leaves, where salvage ends.
        let mut before_last_whole = 0;
        loop {
            match Self::one(reader) {
                Ok(item) => items.push(item),
                Err(error) => reader.defer(error),
            }
            if reader.scanner.has_failed() {
                break;
            }
            before_last_whole = items.len() - 1;
            if !reader.repeats(&mut repeat) {
                break;
            }
        }
        if reader.scanner.has_failed() {
            items.truncate(before_last_whole);
            reader.keep_salvage(&repeat, Box::new(items));
            return Vec::new();
        }
        items.shrink_to_fit();
        items
    }
}

impl<T: Content> Field for T {}

/// Stands in until the last child is read.
pub fn text() -> MixedText {
    MixedText::default()
}

/// The same.
pub fn open_content() -> Vec<OpenElement> {
    Vec::new()
}

/// What picks the variant of an enum.
#[derive(Clone, Copy)]
pub enum Selector {
    Alternative,
    ElementName,
    TypeName,
    SelectedType,
}

impl Selector {
    /// After a fault it is empty, which no label is.
    #[inline]
    pub fn read<'a>(self, reader: &mut Reader<'a>) -> &'a str {
        match self {
            Self::Alternative => reader.alternative().unwrap_or_default(),
            Self::ElementName => reader.element_name(),
            Self::TypeName => reader.type_name(),
            Self::SelectedType => reader.selected_type(),
        }
    }
}

/// Takes a value's parts.
pub trait Sink<P> {
    type Output;
    /// `names` has the type's, and then each field's.
    fn fields(self, names: &str, parts: &[P]) -> Self::Output;
    /// With the variant's name and label.
    fn variant(self, selector: Selector, variant: (&str, &str, P)) -> Self::Output;
}

/// A part as the writer takes it.
#[derive(Clone, Copy)]
pub enum Written<'a> {
    Attribute(&'a dyn Simple),
    NoAttribute,
    AnyAttributes(&'a [AnyAttribute]),
    Value(&'a dyn Simple),
    Text(&'a MixedText),
    OpenContent(&'a [OpenElement]),
    Item(&'a dyn Content),
    Items(&'a dyn Items),
    NoItem,
    Content(&'a dyn Content),
}

macro_rules! parts {
    ($($read:ident $(<$bound:ident>)?($value:ident: $type:ty) => $written:expr;)*) => {
        /// A field or a variant's value, made by the name of the method that reads it.
        #[expect(clippy::ptr_arg, reason = "a slice cannot be a trait object")]
        pub trait Part<'a>: Copy {
            $(fn $read $(<T: $bound + Debug>)?($value: &'a $type) -> Self;)*
        }
        impl<'a> Part<'a> for Written<'a> {
            $(#[inline] fn $read $(<T: $bound + Debug>)?($value: &'a $type) -> Self { $written })*
        }
        impl<'a> Part<'a> for &'a dyn Debug {
            $(#[inline] fn $read $(<T: $bound + Debug>)?($value: &'a $type) -> Self { $value })*
        }
    };
}

parts! {
    attribute<Simple>(value: T) => Self::Attribute(value);
    optional_attribute<Simple>(value: Option<T>) => match value { Some(value) => Self::Attribute(value), None => Self::NoAttribute };
    any_attributes(value: Vec<AnyAttribute>) => Self::AnyAttributes(value);
    value<Simple>(value: T) => Self::Value(value);
    text(value: MixedText) => Self::Text(value);
    open_content(value: Vec<OpenElement>) => Self::OpenContent(value);
    one<Content>(value: T) => Self::Item(value);
    one_boxed<Content>(value: Box<T>) => Self::Item(&**value);
    optional<Content>(value: Option<T>) => match value { Some(value) => Self::Item(value), None => Self::NoItem };
    optional_boxed<Content>(value: Option<Box<T>>) => match value { Some(value) => Self::Item(&**value), None => Self::NoItem };
    // The open field of a streaming writer is empty, but has an allocation.
    many<Content>(value: Vec<T>) => if value.capacity() == 0 { Self::NoItem } else { Self::Items(value) };
    content<Content>(value: T) => Self::Content(value);
    content_boxed<Content>(value: Box<T>) => Self::Content(&**value);
}

/// A `Vec` of any content.
pub trait Items {
    /// By which a streaming writer knows its open field.
    fn address(&self) -> usize;
    fn item(&self, index: usize) -> Option<&dyn Content>;
}

impl<T: Content> Items for Vec<T> {
    #[inline]
    fn address(&self) -> usize {
        self.as_ptr().addr()
    }

    #[inline]
    fn item(&self, index: usize) -> Option<&dyn Content> {
        Some(self.get(index)?)
    }
}

impl<'a> Sink<Written<'a>> for &mut Writer<'_> {
    type Output = Result<()>;

    #[inline(never)]
    fn fields(self, _: &str, parts: &[Written<'a>]) -> Result<()> {
        parts.iter().try_for_each(|part| match *part {
            Written::Attribute(value) => self.attribute(value),
            Written::NoAttribute => self.optional_attribute(None::<&String>),
            Written::AnyAttributes(attributes) => self.any_attributes(attributes),
            Written::Value(value) => self.value(value),
            Written::Text(text) => self.text(text),
            Written::OpenContent(elements) => self.open_content(elements),
            Written::Item(value) => self.one(value),
            Written::Items(values) => {
                let particle = self.take_repeat(values.address())?;
                (0..).map_while(|at| values.item(at)).try_for_each(|it| self.item(particle, it))
            }
            Written::NoItem => self.take_particle().map(drop),
            Written::Content(content) => content.write(self),
        })
    }

    fn variant(self, by: Selector, (_, label, part): (&str, &str, Written<'a>)) -> Result<()> {
        match by {
            Selector::Alternative => self.alternative(label).map(drop),
            Selector::ElementName => self.choose_element(label),
            Selector::TypeName => self.choose_type(label),
            Selector::SelectedType => self.claim_type(label),
        }?;
        match part {
            Written::Item(value) => self.one(value),
            Written::Content(content) => content.write(self),
            _ => self.fields("", &[part]),
        }
    }
}

/// Prints what a derived `Debug` would.
impl<'a> Sink<&'a dyn Debug> for &mut Formatter<'_> {
    type Output = fmt::Result;

    fn fields(self, names: &str, parts: &[&'a dyn Debug]) -> fmt::Result {
        let mut names = names.split_ascii_whitespace();
        let mut shown = self.debug_struct(names.next().unwrap_or_default());
        names.zip(parts).fold(&mut shown, |shown, (name, part)| shown.field(name, part)).finish()
    }

    fn variant(self, _: Selector, (name, _, part): (&str, &str, &'a dyn Debug)) -> fmt::Result {
        self.debug_tuple(name).field(part).finish()
    }
}
