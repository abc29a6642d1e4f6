//! XML 1.0 with namespaces: decoding, parsing and escaping.
//!
//! The parser is our own because quick-xml leaves well-formedness, entities, UTF-16 and size limits
//! to its caller, and roxmltree does not stream.

mod bindings;
pub(crate) mod chars;
mod charset;
mod declaration;
mod dtd;
mod encoder;
mod encoding;
mod entity;
pub(crate) mod escape;
mod misc;
mod parser;
mod place;
mod prefixes;
mod scanner;
mod scope;
pub(crate) mod search;
#[cfg(test)]
mod tests;
mod unparsed;
mod visit;
mod window;

use std::io;

pub(crate) use bindings::{
    Binding, Bindings, XML_URI, check_binding, mentioned_prefixes, predefined,
};
pub(crate) use encoder::{Encoder, push_reference};
pub(crate) use misc::{Instruction, check_instruction};
pub(crate) use parser::{Parser, TextMode};
pub(crate) use place::Locator;
#[cfg(test)]
pub(crate) use place::locate;
pub(crate) use prefixes::{DeclaredPrefixes, is_prefix_in_values};
pub(crate) use unparsed::UnparsedEntities;
pub(crate) use window::decoded;

pub(crate) mod engine {
    pub use super::chars::is_ncname;
    pub use super::escape::{escape_attribute, escape_text};
    pub use super::place::locate;
    pub use super::visit::{Visitor, visit};
    pub use super::window::decode;
}

/// Where a document comes from.
pub(crate) enum Input<'i> {
    Slice(&'i [u8]),
    /// Already decoded, so the declared encoding is ignored.
    Text(&'i str),
    Reader(Box<dyn io::Read + Send + 'i>),
}

/// A reader that need not be `Send`, in a parser that stays on its thread.
struct Local<R>(send_wrapper::SendWrapper<R>);

impl<'i> Input<'i> {
    /// Whatever holds this input must not be `Send`, or must end within the call that makes it.
    pub fn local(reader: impl io::Read + 'i) -> Self {
        Self::Reader(Box::new(Local(send_wrapper::SendWrapper::new(reader))))
    }
}

impl<R: io::Read> io::Read for Local<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer)
    }
}

/// The caller's numbers for namespace URIs. The key `""` stands for no namespace.
pub(crate) type KnownNamespaces = rustc_hash::FxHashMap<Box<str>, u32>;

/// Each namespace with the one that it is read as.
pub(crate) type NamespaceAliases = [(Box<str>, Box<str>)];

pub(crate) fn unaliased<'a>(uri: &'a str, aliases: &'a NamespaceAliases) -> &'a str {
    aliases.iter().find(|(other, _)| **other == *uri).map_or(uri, |(_, own)| own)
}

/// The number of a namespace that is not among the [`KnownNamespaces`].
pub(crate) const UNKNOWN_NAMESPACE: u32 = u32::MAX;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Event {
    Start,
    End,
    Text,
    Eof,
}

/// What follows any whitespace, if it may be a tag that holds only a name.
pub(crate) enum Bare<'a> {
    /// A start tag, with the number of its namespace and its local name. It has not been taken.
    Start(u32, &'a [u8]),
    /// The same with text that starts with the local name. It is bare if `>` or `/>` follows that.
    Leading(u32, &'a [u8]),
    /// It has been taken.
    End,
    Other,
}

/// The name of an element or attribute.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Name<'a> {
    /// Empty for no namespace.
    pub namespace: &'a str,
    /// The namespace's number among the [`KnownNamespaces`].
    pub known: u32,
    pub prefix: &'a str,
    pub local: &'a str,
}

impl Name<'_> {
    /// Appends it as a document spells it.
    #[inline]
    pub fn push_to(self, out: &mut String) {
        if !self.prefix.is_empty() {
            out.push_str(self.prefix);
            out.push(':');
        }
        out.push_str(self.local);
    }
}

/// Byte offsets in the decoded text.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Span {
    pub start: u64,
    pub end: u64,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Attribute<'a> {
    pub name: Name<'a>,
    /// Normalised, with references resolved.
    pub value: &'a str,
    /// All of `name="value"`.
    pub span: Span,
}

/// What a document declares that its values may depend on.
#[derive(Debug, Clone)]
pub(crate) struct Declarations {
    pub entities: UnparsedEntities,
    pub prefixes: DeclaredPrefixes,
    /// The root's default namespace, which may be empty. `None` if no text spelt the names.
    pub default: Option<compact_str::CompactString>,
}
