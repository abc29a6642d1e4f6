//! What generated code implements and calls. Programs that use bindings need none of it.
//!
//! Whatever a released generator wrote keeps working. Other implementations of these traits, and
//! other calls, are not supported: they can make invalid values, though never an invalid document.

mod fields;
mod implement;
#[doc(hidden)]
pub mod parts;

use std::io;

use crate::read::{Scanner, Strict};
use crate::tree::Tree;
use crate::xml::Input;
use crate::{Diagnostic, Limits, ReadOptions, Result, WriteOptions, lenient, simple, write};

pub use crate::read::Reader;
pub use crate::schema::{SchemaSet, Target};
pub use crate::simple::{Checked, Simple, Spelled, TextOut, display, display_number};
pub use crate::write::Writer;
#[cfg(feature = "serde")]
pub use serde;

/// What an element holds, or what a group within it matches.
pub trait Content {
    /// Files events that are already checked into a value.
    fn read(reader: &mut Reader<'_>) -> Result<Self>
    where
        Self: Sized;

    /// Hands the value's parts over, to be checked and written.
    fn write(&self, writer: &mut Writer<'_>) -> Result<()>;

    /// Whether this is a simple value, which is read by a shorter way.
    #[doc(hidden)]
    fn is_simple() -> bool
    where
        Self: Sized,
    {
        false
    }

    /// Writes the text of a simple value, and says whether this is one.
    #[doc(hidden)]
    fn write_if_simple(&self, _: &mut TextOut<'_>) -> bool {
        false
    }
}

/// Content that stands for a named part of a schema, so that it can be read and checked alone.
pub trait Bound: Content + Sized {
    /// That part.
    const TARGET: Target;
}

/// Names a global element, for [`Root`](crate::Root).
pub trait Tag {
    /// What the element holds.
    type Content: Content;
    /// Its declaration.
    const TARGET: Target;
}

impl<T: Simple> Content for T {
    fn read(reader: &mut Reader<'_>) -> Result<Self> {
        reader.value()
    }

    fn write(&self, writer: &mut Writer<'_>) -> Result<()> {
        writer.value(self)
    }

    fn is_simple() -> bool {
        true
    }

    fn write_if_simple(&self, out: &mut TextOut<'_>) -> bool {
        self.write_text(out);
        true
    }
}

/// Reads a document held in memory. The warnings are those of a lenient read.
pub fn from_xml<T: Bound>(xml: &[u8], options: &ReadOptions) -> Result<(T, Vec<Diagnostic>)> {
    read(Input::Slice(xml), None, options)
}

/// Reads a document from a stream. The warnings are those of a lenient read.
pub fn from_reader<T: Bound>(
    reader: impl io::Read,
    options: &ReadOptions,
) -> Result<(T, Vec<Diagnostic>)> {
    read(Input::local(reader), None, options)
}

/// Reads a document whose root has this name, as `{namespace}local` or `local`.
pub fn from_xml_as<T: Bound>(name: &str, xml: &[u8]) -> Result<T> {
    Ok(ReadOptions::default().read_as(name, xml)?.0)
}

/// Writes a document.
pub fn to_xml<T: Bound>(value: &T, options: &WriteOptions) -> Result<String> {
    text(value, &T::TARGET, None, options)
}

/// Writes a document to a stream, which gets nothing unless all of it is valid.
pub fn to_writer<T: Bound>(value: &T, writer: impl io::Write) -> Result<()> {
    WriteOptions::default().write_to(value, writer)
}

/// Writes a document whose root has this name, as `{namespace}local` or `local`.
pub fn to_xml_as<T: Bound>(value: &T, name: &str) -> Result<String> {
    WriteOptions::default().write_as(name, value)
}

/// Checks a value as writing would. References may point outside a value that is not a document.
pub fn validate<T: Bound>(value: &T) -> Result<()> {
    check(value, &T::TARGET)
}

/// Reads a simple value from its text.
#[inline(never)]
pub fn parse<T: Bound + Simple>(text: &str) -> Result<T> {
    simple::parse(T::TARGET.datatype()?, text)
}

/// Checks a value of a wider type against the facets of `T`.
pub fn restrict<T: Bound + Simple>(value: &dyn Simple) -> Result<T> {
    parse(&simple::to_text(value)?)
}

/// Validates a value and serializes it.
#[cfg(feature = "serde")]
pub fn serialize<T: Bound, S: serde::Serializer>(
    value: &T,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    let tree =
        valid_tree(value, T::TARGET, Limits::default()).map_err(serde::ser::Error::custom)?;
    crate::json::serialize(&tree, T::TARGET, serializer)
}

/// Deserializes a value from a self-describing format, and validates it.
#[cfg(feature = "serde")]
pub fn deserialize<'de, T: Bound, D: serde::Deserializer<'de>>(
    deserializer: D,
) -> Result<T, D::Error> {
    let tokens = serde::Deserialize::deserialize(deserializer)?;
    let read = read_with(|strict| crate::json::read(&tokens, T::TARGET, strict));
    read.map(|(value, ())| value).map_err(serde::de::Error::custom)
}

impl ReadOptions {
    /// A generated type's `from_xml_as`, with these options. Gives the warnings too.
    pub fn read_as<T: Bound>(
        &self,
        name: &str,
        xml: impl AsRef<[u8]>,
    ) -> Result<(T, Vec<Diagnostic>)> {
        read(Input::Slice(xml.as_ref()), Some(name), self)
    }
}

impl WriteOptions {
    /// A generated type's `to_xml_as`, with these options.
    pub fn write_as<T: Bound>(&self, name: &str, value: &T) -> Result<String> {
        text(value, &T::TARGET, Some(name), self)
    }

    /// A global element's or `Document`'s `to_writer`, with these options and in their encoding.
    pub fn write_to<T: Bound>(&self, value: &T, mut writer: impl io::Write) -> Result<()> {
        writer.write_all(&write::bytes(&|writer| value.write(writer), T::TARGET, self)?)?;
        Ok(writer.flush()?)
    }
}

impl TextOut<'_> {
    /// Appends a value of the member `index` of the union `U`, spelt so that no earlier member takes
    /// it: after `xs:int`, the double 1 is `1.0`.
    pub fn push_member<U: Bound>(&mut self, index: usize, value: &dyn Simple) {
        self.push_member_of(U::TARGET.datatype().ok(), index, value);
    }
}

/// Gives `source`, which is not generic, the means to read a `T` from a scanner.
pub(crate) fn read_with<T: Content, R>(
    source: impl FnOnce(Strict<'_>) -> Result<R>,
) -> Result<(T, R)> {
    let (mut value, mut salvage) = (None, None);
    let rest = source(&mut |scanner: Scanner<'_>| {
        let mut reader = Reader::new(scanner);
        reader.scanner.advance()?;
        reader.salvage = salvage.take();
        let outcome = reader.opened_element(T::read);
        salvage = reader.salvage.take();
        value = Some(outcome?);
        reader.scanner.finish()
    })?;
    Ok((value.ok_or_else(|| crate::schema::broken("a root element"))?, rest))
}

/// The tree of a value that is valid, and within the limits of a document.
pub(crate) fn valid_tree(
    value: &dyn Content,
    target: Target,
    limits: Limits,
) -> Result<Tree<'static>> {
    let options = WriteOptions { limits, ..WriteOptions::default() };
    let (tree, faults) = write::tree(&|writer| value.write(writer), target, &options)?;
    faults.map_or(Ok(()), Err)?;
    tree.check(limits).map_err(|error| tree.place_faults(error, |_, _| ()))?;
    Ok(tree)
}

/// A type's root element must have `name`, if one is given.
fn read<T: Bound>(
    input: Input<'_>,
    name: Option<&str>,
    options: &ReadOptions,
) -> Result<(T, Vec<Diagnostic>)> {
    let (schema, expect) = (T::TARGET.schema()?, T::TARGET.expect(name)?);
    read_with(|strict| lenient::read(schema, expect, input, options, strict))
}

#[inline(never)]
fn text(
    value: &dyn Content,
    target: &Target,
    name: Option<&str>,
    options: &WriteOptions,
) -> Result<String> {
    write::text(&|writer| value.write(writer), *target, name, options)
}

#[inline(never)]
fn check(value: &dyn Content, target: &Target) -> Result<()> {
    write::check(&|writer| value.write(writer), *target)
}
