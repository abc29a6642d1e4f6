//! A schema document as an owned tree, without comments and the content of annotations.

use std::collections::HashSet;
use std::ops::Range;
use std::sync::Arc;

use xsdbind_runtime::engine::Prefixes;

use super::{XML, XSD, conditional, documentation};

#[derive(Debug)]
pub(crate) struct Node {
    /// Unique in its file.
    pub id: u32,
    /// The local name of an element of XML Schema, and `{namespace}local` for any other.
    pub tag: String,
    /// The name in the start tag.
    pub bytes: Range<usize>,
    /// Those in no namespace, and those in XML Schema's own as `xs:local`.
    pub attributes: Vec<Attribute>,
    pub children: Vec<Node>,
    /// The first text that is not white space.
    pub stray_text: Option<Range<usize>>,
    pub doc: Option<String>,
    pub bindings: Arc<Bindings>,
}

#[derive(Debug)]
pub(crate) struct Attribute {
    pub name: String,
    pub value: String,
    /// The name, the value and its quotes.
    pub bytes: Range<usize>,
}

/// The namespaces in scope, as what an element adds to those of its parent.
#[derive(Debug, Default)]
pub(crate) struct Bindings {
    /// `(prefix, namespace)`, with an empty prefix for the default namespace.
    pub declared: Vec<(String, String)>,
    outer: Option<Arc<Bindings>>,
}

impl Node {
    /// The depth of `root` must have been bounded.
    pub(super) fn from_root(root: roxmltree::Node) -> Self {
        let mut node = Self::convert(root, &Arc::default());
        if !conditional::is_included(root) {
            node.children.clear();
            node.attributes.retain(|attribute| attribute.name == "targetNamespace");
        }
        node
    }

    pub fn attribute(&self, name: &str) -> Option<&Attribute> {
        self.attributes.iter().find(|attribute| attribute.name == name)
    }

    /// An attribute's value without the white space around it.
    pub fn token(&self, name: &str) -> Option<&str> {
        self.attribute(name).map(|attribute| attribute.value.trim_ascii())
    }

    /// An attribute's place, or the element's if it has no such attribute.
    pub fn bytes_of(&self, name: &str) -> Range<usize> {
        self.attribute(name).map_or(&self.bytes, |attribute| &attribute.bytes).clone()
    }

    fn convert(element: roxmltree::Node, outer: &Arc<Bindings>) -> Self {
        let mut node = Self::without_children(element, outer);
        if node.tag.starts_with('{') || matches!(&*node.tag, "documentation" | "appinfo") {
            return node;
        }
        for child in element.children() {
            if child.is_element() && conditional::is_included(child) {
                node.children.push(Self::convert(child, &node.bindings));
            } else if child.is_text() && node.stray_text.is_none() {
                node.stray_text = visible_text(child);
            }
        }
        node
    }

    fn without_children(element: roxmltree::Node, outer: &Arc<Bindings>) -> Self {
        let name = element.tag_name();
        let tag = match name.namespace() {
            Some(XSD) => name.name().to_owned(),
            other => format!("{{{}}}{}", other.unwrap_or_default(), name.name()),
        };
        let attributes = element.attributes().filter_map(|attribute| {
            let name = match attribute.namespace() {
                None => attribute.name().to_owned(),
                Some(XSD) => format!("xs:{}", attribute.name()),
                Some(XML) if name.name() == "documentation" && attribute.name() == "lang" => {
                    "xml:lang".to_owned()
                }
                Some(_) => return None,
            };
            Some(Attribute { name, value: attribute.value().to_owned(), bytes: attribute.range() })
        });
        Self {
            id: element.id().get(),
            tag,
            bytes: name_bytes(element),
            attributes: attributes.collect(),
            children: Vec::new(),
            stray_text: None,
            doc: documentation::of(element),
            bindings: Bindings::of(element, outer),
        }
    }
}

impl Bindings {
    fn of(element: roxmltree::Node, outer: &Arc<Self>) -> Arc<Self> {
        if element.parent_element().is_some_and(|p| p.namespaces().eq(element.namespaces())) {
            return Arc::clone(outer);
        }
        let inherited: HashSet<_> =
            element.parent_element().into_iter().flat_map(in_scope).collect();
        let declared = in_scope(element)
            .filter(|binding| !inherited.contains(binding))
            .map(|(prefix, namespace)| (prefix.to_owned(), namespace.to_owned()))
            .collect();
        Arc::new(Self { declared, outer: Some(Arc::clone(outer)) })
    }
}

impl Prefixes for Bindings {
    fn namespace(&self, prefix: &str) -> Option<&str> {
        if prefix == "xml" {
            return Some(XML);
        }
        std::iter::successors(Some(self), |bindings| bindings.outer.as_deref())
            .flat_map(|bindings| &bindings.declared)
            .find(|(declared, _)| declared == prefix)
            .map(|(_, namespace)| namespace.as_str())
    }
}

/// The place of the name in an element's start tag.
pub(super) fn name_bytes(element: roxmltree::Node) -> Range<usize> {
    let start = element.range().start + 1;
    let rest = element.document().input_text().get(start..).unwrap_or_default();
    let length = rest.find(|c: char| c.is_ascii_whitespace() || c == '/' || c == '>');
    start..start + length.unwrap_or(0)
}

fn in_scope<'a>(element: roxmltree::Node<'a, '_>) -> impl Iterator<Item = (&'a str, &'a str)> {
    element.namespaces().map(|namespace| (namespace.name().unwrap_or_default(), namespace.uri()))
}

fn visible_text(text: roxmltree::Node) -> Option<Range<usize>> {
    if text.text()?.trim_ascii().is_empty() {
        return None;
    }
    let range = text.range();
    let source = text.document().input_text().get(range.clone()).unwrap_or_default();
    let start = range.start + source.len() - source.trim_ascii_start().len();
    Some(start..start + source.trim_ascii().len())
}
