//! Content that a schema leaves open: wildcards and `xs:anyType`.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use compact_str::CompactString;

use crate::bind::{self, Bound, Content, Reader, Target, Writer};
use crate::write::Purpose;
use crate::xml::Input;
use crate::{Diagnostic, ErrorKind, Location, ReadOptions, Result, WriteOptions, read, write, xs};

/// An element kept whole, with the namespace bindings that its names and text rely on.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct AnyElement {
    /// Its name.
    pub name: xs::QName,
    /// Its attributes, children and text.
    pub content: AnyContent,
}

/// The attributes, children and text of an element of `xs:anyType`, or of an [`AnyElement`].
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct AnyContent {
    /// In document order.
    pub attributes: Vec<AnyAttribute>,
    /// In document order.
    pub nodes: Vec<AnyNode>,
    /// Shared, since most elements have the same ones as their parent.
    pub(crate) bindings: Incidental<Option<Arc<Vec<Binding>>>>,
    /// The line and column that it was read at.
    pub(crate) position: Incidental<Option<(u64, u64)>>,
}

/// A child of an [`AnyContent`].
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum AnyNode {
    /// An element.
    Element(AnyElement),
    /// Text, with references resolved.
    Text(String),
}

/// An attribute that a wildcard let in.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct AnyAttribute {
    /// Its name.
    pub name: xs::QName,
    /// Its value, with references resolved.
    pub value: String,
    pub(crate) bindings: Incidental<Vec<Binding>>,
}

/// A prefix, empty for the default, and its namespace.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Binding {
    pub prefix: CompactString,
    pub uri: CompactString,
}

/// Kept with a value, but no part of its equality.
#[derive(Clone, Default)]
pub(crate) struct Incidental<T>(pub T);

impl AnyElement {
    /// An element with no content.
    pub fn new(name: xs::QName) -> Self {
        Self { name, content: AnyContent::default() }
    }

    /// Reads any well-formed document.
    pub fn from_xml(xml: impl AsRef<[u8]>) -> Result<Self> {
        Ok(bind::from_xml(xml.as_ref(), &ReadOptions::default())?.0)
    }

    /// Writes the element as a document of its own.
    pub fn to_xml(&self) -> Result<String> {
        bind::to_xml(self, &WriteOptions::default())
    }

    /// The XML of a global element or `Document` of any bindings, to put in a wildcard.
    ///
    /// A type has no element name, and is refused. Pass its `to_xml_as` to [`Self::from_xml`].
    pub fn from_typed<T: Bound>(value: &T) -> Result<Self> {
        if T::TARGET.type_id()?.is_some() {
            let fault = Diagnostic::new(ErrorKind::Config, "a type has no element name of its own");
            return Err(fault
                .help("use `AnyElement::from_xml(value.to_xml_as(name)?)`".to_owned())
                .into());
        }
        Self::from_xml(bind::to_xml(value, &WriteOptions::default())?)
    }

    /// Validates and reads the element as a global element, `Document` or type of any bindings.
    ///
    /// Faults are located at their element in the document that this one was read from.
    pub fn read_as<T: Bound>(&self) -> Result<T> {
        Ok(self.read_as_with(&ReadOptions::default())?.0)
    }

    /// The same with other limits, or leniently. Gives the warnings too.
    pub fn read_as_with<T: Bound>(&self, options: &ReadOptions) -> Result<(T, Vec<Diagnostic>)> {
        self.through_text(options.limits, |text| read::document(Input::Text(text), None, options))
    }

    /// Where its start tag stood, if it was read.
    pub fn location(&self) -> Option<Location> {
        self.content.position.0.map(|(line, column)| Location {
            file: None,
            line,
            column,
            excerpt: None,
        })
    }

    /// Runs `read` on the element's XML, and moves what it reports back to the elements' own places.
    pub(crate) fn through_text<T>(
        &self,
        limits: crate::Limits,
        read: impl FnOnce(&str) -> Result<(T, Vec<Diagnostic>)>,
    ) -> Result<(T, Vec<Diagnostic>)> {
        let options = WriteOptions { limits, ..WriteOptions::default() };
        let (text, origins) =
            write::with_origins(self, Target::ANYTHING, Purpose::Document, &options)?;
        let mut result = read(&text);
        match &mut result {
            Ok((_, warnings)) => origins.relocate(&text, warnings),
            Err(error) => origins.relocate(&text, error.diagnostics_mut()),
        }
        result
    }
}

impl AnyContent {
    /// The child elements.
    pub fn elements(&self) -> impl Iterator<Item = &AnyElement> {
        self.nodes.iter().filter_map(|node| match node {
            AnyNode::Element(element) => Some(element),
            AnyNode::Text(_) => None,
        })
    }

    /// Its own text, joined, without that of its children.
    pub fn text(&self) -> String {
        let runs = self.nodes.iter().filter_map(|node| match node {
            AnyNode::Element(_) => None,
            AnyNode::Text(text) => Some(text.as_str()),
        });
        runs.collect()
    }

    /// The namespace of a prefix that its text or attribute values use; `""` asks for the default.
    pub fn namespace(&self, prefix: &str) -> Option<&str> {
        let mut bindings =
            self.bindings().iter().chain(self.attributes.iter().flat_map(|a| &a.bindings.0));
        bindings.find(|binding| binding.prefix == prefix).map(|binding| binding.uri.as_str())
    }

    /// Binds a prefix for use in its text or attribute values; `""` sets the default.
    pub fn set_namespace(&mut self, prefix: &str, uri: &str) {
        self.bindings_mut().retain(|binding| binding.prefix != prefix);
        self.bindings_mut().push(Binding::new(prefix, uri));
    }

    pub(crate) fn bindings(&self) -> &[Binding] {
        self.bindings.0.as_deref().map_or(&[], Vec::as_slice)
    }

    pub(crate) fn bindings_mut(&mut self) -> &mut Vec<Binding> {
        Arc::make_mut(self.bindings.0.get_or_insert_default())
    }
}

impl Binding {
    pub fn new(prefix: &str, uri: &str) -> Self {
        Self { prefix: prefix.into(), uri: uri.into() }
    }
}

/// Content that is only this text.
impl From<&str> for AnyContent {
    fn from(text: &str) -> Self {
        Self { nodes: vec![AnyNode::Text(text.to_owned())], ..Self::default() }
    }
}

impl AnyAttribute {
    /// An attribute, which is checked when it is written.
    pub fn new(name: xs::QName, value: impl Into<String>) -> Self {
        Self { name, value: value.into(), bindings: Incidental::default() }
    }
}

impl Content for AnyElement {
    fn read(reader: &mut Reader<'_>) -> Result<Self> {
        reader.foreign_element()
    }

    fn write(&self, writer: &mut Writer<'_>) -> Result<()> {
        writer.foreign(Some(&self.name), &self.content)
    }
}

impl Bound for AnyElement {
    const TARGET: Target = Target::ANYTHING;
}

impl Content for AnyContent {
    fn read(reader: &mut Reader<'_>) -> Result<Self> {
        reader.foreign_element().map(|element| element.content)
    }

    fn write(&self, writer: &mut Writer<'_>) -> Result<()> {
        writer.foreign(None, self)
    }
}

/// Shows what `==` compares.
impl fmt::Debug for AnyContent {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("AnyContent")
            .field("attributes", &self.attributes)
            .field("nodes", &self.nodes)
            .finish_non_exhaustive()
    }
}

/// Shows what `==` compares.
impl fmt::Debug for AnyAttribute {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("AnyAttribute")
            .field("name", &self.name)
            .field("value", &self.value)
            .finish_non_exhaustive()
    }
}

impl<T> PartialEq for Incidental<T> {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl<T> Eq for Incidental<T> {}

impl<T> Hash for Incidental<T> {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}
