//! Content that a schema leaves open: wildcards and `xs:anyType`.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use crate::xml::Binding;
use crate::{Location, xs};

/// An element kept whole, with the namespace bindings that its names and text rely on.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct AnyElement {
    /// Its name.
    pub name: xs::QName,
    /// Its attributes, children and text.
    pub content: AnyContent,
}

/// A child that the open content of an XSD 1.1 type let in, and its place.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct OpenElement {
    /// How many children of the other fields come before it. It is written last if there are not
    /// so many, or if the type allows open content only at its end.
    pub after: usize,
    /// The child.
    pub element: AnyElement,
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
    /// A processing instruction, `<?target data?>`.
    Instruction {
        /// Its name.
        target: String,
        /// All after the space that follows the name.
        data: String,
    },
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

/// Kept with a value, but no part of its equality.
#[derive(Clone, Default)]
pub(crate) struct Incidental<T>(pub T);

impl AnyElement {
    /// An element with no content.
    pub fn new(name: xs::QName) -> Self {
        Self { name, content: AnyContent::default() }
    }

    /// Where its start tag stood, if it was read.
    pub fn location(&self) -> Option<Location> {
        self.content.position.0.map(Location::at)
    }
}

impl AnyContent {
    /// The child elements.
    pub fn elements(&self) -> impl Iterator<Item = &AnyElement> {
        self.nodes.iter().filter_map(|node| match node {
            AnyNode::Element(element) => Some(element),
            _ => None,
        })
    }

    /// Its own text, joined, without that of its children.
    pub fn text(&self) -> String {
        let runs = self.nodes.iter().filter_map(|node| match node {
            AnyNode::Text(text) => Some(text.as_str()),
            _ => None,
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
