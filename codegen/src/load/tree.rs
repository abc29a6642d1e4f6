//! A schema document as a tree, without what is not meant for us and the content of annotations.

use std::ops::Range;
use std::sync::Arc;

use xsdbind_runtime::engine::Version;

use super::markup::{Bindings, Content, Element};
use super::{XML, XSD, conditional, documentation};

#[derive(Debug)]
pub(crate) struct Node {
    /// Unique in its file.
    pub id: u32,
    /// The local name of an element of XML Schema, and `{namespace}local` for any other.
    pub tag: String,
    /// The name in the start tag.
    pub bytes: Range<usize>,
    /// Those in no namespace, those in XML Schema's own as `xs:local`, and malformed conditions as
    /// `vc:local`.
    pub attributes: Vec<Attribute>,
    pub children: Vec<Node>,
    /// The first text that is not white space.
    pub stray_text: Option<Range<usize>>,
    /// For an assertion, a `message` in any namespace comes first, as Xerces and Saxon have it.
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

impl Node {
    /// `text` is the file that holds `root`.
    pub(super) fn from_root(root: &Element, text: &str, version: Version) -> Self {
        if conditional::is_included(root, version) {
            return Self::convert(root, text, version);
        }
        let mut node = Self::without_children(root, version);
        node.attributes.retain(|attribute| attribute.name == "targetNamespace");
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

    fn convert(element: &Element, file: &str, version: Version) -> Self {
        let mut node = Self::without_children(element, version);
        if node.tag.starts_with('{') || matches!(&*node.tag, "documentation" | "appinfo") {
            return node;
        }
        for content in &element.content {
            match content {
                Content::Element(child) if conditional::is_included(child, version) => {
                    node.children.push(Self::convert(child, file, version));
                }
                Content::Text(text, bytes) if !text.trim_ascii().is_empty() => {
                    node.stray_text.get_or_insert_with(|| trimmed(file, bytes));
                }
                _ => {}
            }
        }
        node
    }

    fn without_children(element: &Element, version: Version) -> Self {
        let tag = match &*element.namespace {
            XSD => element.local.clone(),
            other => format!("{{{other}}}{}", element.local),
        };
        let attributes = element.attributes.iter().filter_map(|attribute| {
            let name = match (&*attribute.namespace, &*attribute.local) {
                ("", local) => local.to_owned(),
                (XSD, local) => format!("xs:{local}"),
                (XML, "lang") if tag == "documentation" => "xml:lang".to_owned(),
                (_, local) if conditional::is_malformed(element, attribute, version) => {
                    format!("vc:{local}")
                }
                _ => return None,
            };
            Some(Attribute { name, value: attribute.value.clone(), bytes: attribute.bytes.clone() })
        });
        let is_assertion = matches!(&*tag, "assert" | "assertion");
        let message = element.attributes.iter().find(|it| is_assertion && it.local == "message");
        Self {
            id: element.id,
            bytes: element.bytes.clone(),
            attributes: attributes.collect(),
            tag,
            children: Vec::new(),
            stray_text: None,
            doc: message.map(|it| it.value.clone()).or_else(|| documentation::of(element)),
            bindings: Arc::clone(&element.bindings),
        }
    }
}

fn trimmed(file: &str, bytes: &Range<usize>) -> Range<usize> {
    let source = file.get(bytes.clone()).unwrap_or_default();
    let start = bytes.start + source.len() - source.trim_ascii_start().len();
    start..start + source.trim_ascii().len()
}
