//! An XML file as a tree, read by the very parser that reads documents.

use std::ops::Range;
use std::sync::Arc;

use xsdbind_runtime::Limits;
use xsdbind_runtime::engine::{Prefixes, Visitor, visit};

use super::XML;
use crate::Result;

#[derive(Debug, Default)]
pub(super) struct Element {
    /// Unique in its file.
    pub id: u32,
    pub namespace: String,
    pub local: String,
    /// The name in the start tag.
    pub bytes: Range<usize>,
    pub attributes: Vec<Attribute>,
    pub bindings: Arc<Bindings>,
    pub content: Vec<Content>,
}

#[derive(Debug)]
pub(super) struct Attribute {
    pub namespace: String,
    pub local: String,
    pub value: String,
    /// The name, the value and its quotes.
    pub bytes: Range<usize>,
}

#[derive(Debug)]
pub(super) enum Content {
    Element(Element),
    Text(String, Range<usize>),
}

/// The namespaces in scope, as what an element adds to those of its parent.
#[derive(Debug, Default)]
pub(crate) struct Bindings {
    /// `(prefix, namespace)`, with an empty prefix for the default namespace.
    declared: Vec<(String, String)>,
    outer: Option<Arc<Bindings>>,
}

impl Element {
    pub fn parse(text: &str, limits: Limits) -> Result<Self> {
        let mut builder = Builder::default();
        visit(text, limits, &mut builder)?;
        Ok(builder.root)
    }

    pub fn is(&self, namespace: &str, local: &str) -> bool {
        self.local == local && self.namespace == namespace
    }

    pub fn attribute(&self, namespace: &str, local: &str) -> Option<&Attribute> {
        self.attributes.iter().find(|it| it.local == local && it.namespace == namespace)
    }

    /// The value of an attribute in no namespace, without the white space around it.
    pub fn token(&self, local: &str) -> Option<&str> {
        self.attribute("", local).map(|attribute| attribute.value.trim_ascii())
    }

    /// An attribute's place, or the element's if it has no such attribute.
    pub fn bytes_of(&self, local: &str) -> Range<usize> {
        self.attribute("", local).map_or(&self.bytes, |attribute| &attribute.bytes).clone()
    }

    pub fn children(&self) -> impl Iterator<Item = &Self> {
        self.content.iter().filter_map(|content| match content {
            Content::Element(child) => Some(child),
            Content::Text(..) => None,
        })
    }

    /// The `xml:base` values that bear on this element, given those that bear on its parent.
    pub fn bases(&self, outer: &[String]) -> Vec<String> {
        let own = self.attribute(XML, "base").map(|base| &base.value);
        outer.iter().chain(own).cloned().collect()
    }
}

impl Bindings {
    /// Each `(prefix, namespace)`: an element's own in their order, then those of its parent.
    pub fn in_scope(&self) -> impl Iterator<Item = &(String, String)> {
        let mut seen = std::collections::HashSet::new();
        self.innermost_first().filter(move |(prefix, _)| seen.insert(prefix))
    }

    fn innermost_first(&self) -> impl Iterator<Item = &(String, String)> {
        std::iter::successors(Some(self), |bindings| bindings.outer.as_deref())
            .flat_map(|bindings| &bindings.declared)
    }
}

impl Prefixes for Bindings {
    fn namespace(&self, prefix: &str) -> Option<&str> {
        if prefix == "xml" {
            return Some(XML);
        }
        let binding = self.innermost_first().find(|(declared, _)| declared == prefix);
        binding.map(|(_, namespace)| namespace.as_str())
    }
}

#[derive(Default)]
struct Builder {
    open: Vec<Element>,
    count: u32,
    root: Element,
}

impl Visitor for Builder {
    fn start(&mut self, name: (&str, &str), bytes: Range<usize>, declared: &[(&str, &str)]) {
        let outer = self.open.last().map(|parent| Arc::clone(&parent.bindings));
        let declared = declared.iter().map(|&(prefix, uri)| (prefix.to_owned(), uri.to_owned()));
        let bindings = match outer {
            Some(outer) if declared.len() == 0 => outer,
            outer => Arc::new(Bindings { declared: declared.collect(), outer }),
        };
        self.count += 1;
        self.open.push(Element {
            id: self.count,
            namespace: name.0.to_owned(),
            local: name.1.to_owned(),
            bytes,
            attributes: Vec::new(),
            bindings,
            content: Vec::new(),
        });
    }

    fn attribute(&mut self, name: (&str, &str), value: &str, bytes: Range<usize>) {
        if let Some(element) = self.open.last_mut() {
            let [namespace, local, value] = [name.0, name.1, value].map(str::to_owned);
            element.attributes.push(Attribute { namespace, local, value, bytes });
        }
    }

    fn text(&mut self, text: &str, bytes: Range<usize>) {
        if let Some(element) = self.open.last_mut() {
            element.content.push(Content::Text(text.to_owned(), bytes));
        }
    }

    fn end(&mut self) {
        let Some(element) = self.open.pop() else { return };
        match self.open.last_mut() {
            Some(parent) => parent.content.push(Content::Element(element)),
            None => self.root = element,
        }
    }
}
