//! What generated code implements and calls. Programs that use bindings need none of it.
//!
//! Whatever a released generator wrote keeps working. Other implementations of these traits, and
//! other calls, are not supported: they can make invalid values, though never an invalid document.

mod hints;
mod target;

use std::io;

use crate::simple;
use crate::write::Purpose;
use crate::xml::Input;
use crate::{Diagnostic, ReadOptions, Result, WriteOptions, read, write};

#[cfg(feature = "serde")]
pub use crate::json::{deserialize, serialize};
pub use crate::read::Reader;
pub use crate::simple::{Checked, Simple, Spelled, TextOut, display, display_number};
pub use crate::write::Writer;
pub(crate) use hints::{Hint, Hints, Original, PathStep};
#[cfg(feature = "serde")]
pub use serde;
pub(crate) use target::split_expanded;
pub use target::{SchemaSet, Target};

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
    read::document(Input::Slice(xml), None, options)
}

/// Reads a document from a stream. The warnings are those of a lenient read.
pub fn from_reader<T: Bound>(
    reader: impl io::Read,
    options: &ReadOptions,
) -> Result<(T, Vec<Diagnostic>)> {
    read::document(Input::Reader(Box::new(reader)), None, options)
}

/// Reads a document whose root has this name, as `{namespace}local` or `local`.
pub fn from_xml_as<T: Bound>(name: &str, xml: &[u8]) -> Result<T> {
    Ok(ReadOptions::default().read_as(name, xml)?.0)
}

/// Writes a document.
pub fn to_xml<T: Bound>(value: &T, options: &WriteOptions) -> Result<String> {
    write::document(value, T::TARGET, Purpose::Document, options)
}

/// Writes a document to a stream, which gets nothing unless all of it is valid.
pub fn to_writer<T: Bound>(value: &T, mut writer: impl io::Write) -> Result<()> {
    writer.write_all(to_xml(value, &WriteOptions::default())?.as_bytes())?;
    Ok(writer.flush()?)
}

/// Writes a document whose root has this name, as `{namespace}local` or `local`.
pub fn to_xml_as<T: Bound>(value: &T, name: &str) -> Result<String> {
    write::named(value, &T::TARGET, name)
}

/// Checks a value as writing would. References may point outside a value that is not a document.
pub fn validate<T: Bound>(value: &T) -> Result<()> {
    write::check(value, &T::TARGET)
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
