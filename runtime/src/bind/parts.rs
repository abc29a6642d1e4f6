//! What [`implement!`](crate::implement) calls. It changes with that, and is for nothing else.
//!
//! A type lists its fields, or gives its variant, in one function that serves both writing and
//! `Debug`. A field that may be empty is read without a `Result`: its fault waits in the reader.

use std::fmt::{self, Debug, DebugStruct, Formatter};
use std::str::SplitAsciiWhitespace;

use super::{Content, Reader, Simple, Writer};
use crate::{AnyAttribute, MixedText, OpenElement, Result};

/// Reads or writes a field. They are a trait's methods so that rustc compiles them in the unit of `Self`'s own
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

    #[inline(never)]
    fn write_many(items: &[Self], writer: &mut Writer<'_>) -> Result<()> {
        let particle = writer.take_repeat(items.as_ptr().addr())?;
        for item in items {
            writer.item(particle, item)?;
        }
        Ok(())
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

/// A struct's fields, or an enum's variant.
pub trait Parts {
    fn parts<S: Sink>(&self, sink: &mut S);

    #[inline]
    fn write_parts(&self, writer: &mut Writer<'_>) -> Result<()> {
        let mut sink = Written(writer, Ok(()));
        self.parts(&mut sink);
        sink.1
    }

    /// `names` has the type's, and then each field's.
    fn show_fields(&self, f: &mut Formatter<'_>, names: &'static str) -> fmt::Result {
        let mut sink = ShownFields::new(f, names);
        self.parts(&mut sink);
        sink.0.finish()
    }

    fn show_variant(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut sink = ShownVariant(f, "", Ok(()));
        self.parts(&mut sink);
        sink.2
    }
}

/// Writes parts until one fails.
struct Written<'w, 'a>(&'w mut Writer<'a>, Result<()>);

/// Prints a struct as a derived `Debug` would.
struct ShownFields<'f, 'a>(DebugStruct<'f, 'a>, SplitAsciiWhitespace<'static>);

/// The same for an enum, with the name of its variant.
struct ShownVariant<'f, 'a>(&'f mut Formatter<'a>, &'static str, fmt::Result);

/// What is left to a [`Sink`] that treats all parts alike.
trait Shown {
    fn name_variant(&mut self, _: &'static str) {}
    fn show(&mut self, part: &dyn Debug);
}

macro_rules! sinks {
    ($($read:ident $(<$bound:ident>)?($writer:ident, $part:ident: $type:ty) => $write:expr;)*) => {
        /// Takes each field, or a variant's value, by the name of the method that reads it.
        #[allow(clippy::ptr_arg, clippy::borrowed_box, reason = "a coercion for each field costs rustc time")]
        pub trait Sink {
            fn variant(&mut self, by: Selector, name: &'static str, label: &str);
            $(fn $read $(<T: $bound + Debug>)?(&mut self, $part: &$type);)*
        }

        /// Gives a sink a variant and its value in one call, which rustc checks sooner than two.
        #[allow(clippy::ptr_arg, clippy::borrowed_box)]
        pub mod give_variant {
            use super::*;
            $(#[inline]
            pub fn $read<S: Sink $(, T: $bound + Debug)?>(sink: &mut S, by: Selector, name: &'static str, label: &str, $part: &$type) {
                sink.variant(by, name, label);
                sink.$read($part);
            })*
        }

        impl Sink for Written<'_, '_> {
            #[inline]
            fn variant(&mut self, by: Selector, _: &'static str, label: &str) {
                let writer = &mut *self.0;
                self.1 = match by {
                    Selector::Alternative => writer.alternative(label).map(drop),
                    Selector::ElementName => writer.choose_element(label),
                    Selector::TypeName => writer.choose_type(label),
                    Selector::SelectedType => writer.claim_type(label),
                };
            }
            $(#[inline]
            fn $read $(<T: $bound + Debug>)?(&mut self, $part: &$type) {
                if let Self($writer, result @ Ok(())) = self {
                    *result = $write;
                }
            })*
        }

        impl<S: Shown> Sink for S {
            fn variant(&mut self, _: Selector, name: &'static str, _: &str) {
                self.name_variant(name);
            }
            $(fn $read $(<T: $bound + Debug>)?(&mut self, $part: &$type) { self.show($part) })*
        }
    };
}

sinks! {
    attribute<Simple>(writer, part: T) => writer.attribute(part);
    optional_attribute<Simple>(writer, part: Option<T>) => writer.optional_attribute(part.as_ref());
    any_attributes(writer, part: Vec<AnyAttribute>) => writer.any_attributes(part);
    value<Simple>(writer, part: T) => writer.value(part);
    text(writer, part: MixedText) => writer.text(part);
    open_content(writer, part: Vec<OpenElement>) => writer.open_content(part);
    one<Content>(writer, part: T) => writer.one(part);
    one_boxed<Content>(writer, part: Box<T>) => writer.one(&**part);
    optional<Content>(writer, part: Option<T>) => writer.optional(part.as_ref());
    optional_boxed<Content>(writer, part: Option<Box<T>>) => writer.optional(part.as_deref());
    many<Content>(writer, part: Vec<T>) => T::write_many(part, writer);
    content<Content>(writer, part: T) => part.write(writer);
    content_boxed<Content>(writer, part: Box<T>) => part.write(writer);
}

impl<'f, 'a> ShownFields<'f, 'a> {
    fn new(f: &'f mut Formatter<'a>, names: &'static str) -> Self {
        let mut names = names.split_ascii_whitespace();
        Self(f.debug_struct(names.next().unwrap_or_default()), names)
    }
}

impl Shown for ShownFields<'_, '_> {
    fn show(&mut self, part: &dyn Debug) {
        self.0.field(self.1.next().unwrap_or_default(), part);
    }
}

impl Shown for ShownVariant<'_, '_> {
    fn name_variant(&mut self, name: &'static str) {
        self.1 = name;
    }

    fn show(&mut self, part: &dyn Debug) {
        self.2 = self.0.debug_tuple(self.1).field(part).finish();
    }
}
