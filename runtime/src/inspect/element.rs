//! Handles on the elements and attributes of a tree.

use std::fmt::{self, Write};

use super::{AttributeNode, Node, Tree};
use crate::error::printable;
use crate::schema::{Schema, TypeId, XSI_URI};
use crate::{Location, xml};

/// An element of a [`Tree`]. Two are equal if they are the same element of the same tree.
#[derive(Clone, Copy)]
pub struct Element<'t> {
    pub(super) tree: &'t Tree,
    pub(super) index: usize,
}

/// An attribute of an [`Element`]. Namespace declarations are not among them.
#[derive(Clone, Copy)]
pub struct Attribute<'t> {
    schema: &'t Schema,
    node: &'t AttributeNode,
}

impl<'t> Element<'t> {
    /// Its namespace, which is empty for none.
    pub fn namespace(self) -> &'t str {
        self.node().name.namespace()
    }

    /// Its name, without a prefix.
    pub fn local(self) -> &'t str {
        self.node().name.local()
    }

    /// Its own text, joined, without that of its children.
    pub fn text(self) -> &'t str {
        &self.node().text
    }

    /// The attributes that are written, so without defaults.
    pub fn attributes(self) -> impl Iterator<Item = Attribute<'t>> {
        self.node().attributes.iter().map(move |node| Attribute { schema: self.tree.schema, node })
    }

    /// The value of one attribute.
    pub fn attribute(self, namespace: &str, local: &str) -> Option<&'t str> {
        let mut attributes = self.attributes();
        attributes.find(|a| a.local() == local && a.namespace() == namespace).map(Attribute::value)
    }

    /// Whether its type is the one of this name, or derives from it.
    ///
    /// An element that no schema describes has the type that its `xsi:type` names, or none.
    pub fn has_type(self, namespace: &str, local: &str) -> bool {
        match self.node().type_id {
            Some(type_id) => derives(self.tree.schema, type_id, namespace, local),
            None => self.xsi_type() == Some((namespace, local)),
        }
    }

    /// The element that holds it.
    pub fn parent(self) -> Option<Self> {
        self.node().parent.map(|index| Self::at(self.tree, index))
    }

    /// The elements that it holds.
    pub fn children(self) -> impl Iterator<Item = Self> {
        let within = move |index| (index < self.node().end).then(|| Self::at(self.tree, index));
        std::iter::successors(within(self.index + 1), move |child| within(child.node().end))
    }

    /// The element and all within it, each before its children.
    pub fn subtree(self) -> impl Iterator<Item = Self> {
        (self.index..self.node().end).map(move |index| Self::at(self.tree, index))
    }

    /// Its path as errors give it, such as `/alert/info[2]`.
    pub fn path(self) -> String {
        let mut path = String::new();
        for element in self.ancestry().collect::<Vec<_>>().into_iter().rev() {
            path.push('/');
            path.push_str(&printable(element.local()));
            if element.node().ordinal > 1 {
                let _ = write!(path, "[{}]", element.node().ordinal);
            }
        }
        path
    }

    /// Where its name stands in its start tag, if the tree was read from text.
    pub fn location(self) -> Option<Location> {
        // More than an excerpt can show. Only this much is searched, as the line is known.
        const CONTEXT_BYTES: usize = 1024;
        let source = self.tree.source.as_deref()?;
        let Node { position: (line, column), name_span, .. } = self.node();
        let before = name_span.start.saturating_sub(CONTEXT_BYTES).min(source.len());
        let from = (0..=before).rfind(|at| source.is_char_boundary(*at))?;
        let near = xml::locate(&source[from..], name_span.start - from..name_span.end - from);
        Some(Location { line: *line, column: *column, ..near })
    }

    pub(super) fn at(tree: &'t Tree, index: usize) -> Self {
        Self { tree, index }
    }

    pub(super) fn node(self) -> &'t Node {
        &self.tree.nodes[self.index]
    }

    /// The element, its parent, and so on.
    pub(super) fn ancestry(self) -> impl Iterator<Item = Self> {
        std::iter::successors(Some(self), |element| element.parent())
    }

    pub(super) fn xsi_type(self) -> Option<(&'t str, &'t str)> {
        let name = self.attribute(XSI_URI, "type")?.trim_ascii();
        let (prefix, local) = name.split_once(':').unwrap_or(("", name));
        let mut bindings = self.ancestry().flat_map(|element| &element.node().bindings);
        let binding = bindings.find(|binding| binding.prefix == prefix);
        Some((binding.map_or("", |binding| &binding.uri), local))
    }
}

impl<'t> Attribute<'t> {
    /// Its namespace, which is empty for none.
    pub fn namespace(self) -> &'t str {
        self.node.name.namespace()
    }

    /// Its name, without a prefix.
    pub fn local(self) -> &'t str {
        self.node.name.local()
    }

    /// Its value, with references resolved.
    pub fn value(self) -> &'t str {
        &self.node.value
    }

    /// Whether its type is the one of this name, or derives from it.
    pub fn has_type(self, namespace: &str, local: &str) -> bool {
        self.node.type_id.is_some_and(|type_id| derives(self.schema, type_id, namespace, local))
    }
}

fn derives(schema: &Schema, type_id: TypeId, namespace: &str, local: &str) -> bool {
    let mut names = schema.ancestry(type_id).map(|id| &schema.type_of(id).name);
    names.any(|name| name.local() == local && schema.uri(name) == namespace)
}

impl PartialEq for Element<'_> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.tree, other.tree) && self.index == other.index
    }
}

impl Eq for Element<'_> {}

impl fmt::Debug for Element<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.path())
    }
}

impl fmt::Debug for Attribute<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}={:?}", self.node.name, self.value())
    }
}
