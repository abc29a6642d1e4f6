//! An element of a schema document, with the document that gives it meaning.

use xsdbind_runtime::engine::{Prefixes, Scope, is_ncname, quoted};

use crate::load::{Document, Node, Sources};
use crate::model::{Name, Span};

#[derive(Clone, Copy)]
pub(super) struct Item<'s> {
    /// The index of `document`.
    pub file: usize,
    pub document: &'s Document,
    pub node: &'s Node,
    /// The document whose defaults it has, with its index. That is another only by `xs:override`.
    pub host: (usize, &'s Document),
}

/// Tells one item from every other.
pub(super) type ItemKey = (usize, u32);

impl<'s> Item<'s> {
    /// Each `xs:schema`.
    pub fn roots(sources: &'s Sources) -> impl Iterator<Item = Self> {
        let documents = sources.documents.iter().enumerate();
        documents.map(|(file, document)| Self {
            file,
            document,
            node: &document.file.root,
            host: (file, document),
        })
    }

    pub fn key(self) -> ItemKey {
        (self.file, self.node.id)
    }

    pub fn tag(self) -> &'s str {
        &self.node.tag
    }

    /// The `xs:schema` whose defaults it has.
    pub fn root(self) -> Self {
        let (file, document) = self.host;
        Self { file, document, node: &document.file.root, ..self }
    }

    /// As if it stood in the document of `other`.
    pub fn placed_beside(self, other: Self) -> Self {
        Self { host: other.host, ..self }
    }

    pub fn all_children(self) -> impl Iterator<Item = Self> {
        self.node.children.iter().map(move |node| Self { node, ..self })
    }

    /// The children other than annotations.
    pub fn children(self) -> impl Iterator<Item = Self> {
        self.all_children().filter(|child| child.tag() != "annotation")
    }

    pub fn child(self, tags: &[&str]) -> Option<Self> {
        self.children().find(|child| tags.contains(&child.tag()))
    }

    pub fn has(self, attribute: &str) -> bool {
        self.node.attribute(attribute).is_some()
    }

    pub fn token(self, attribute: &str) -> Option<&'s str> {
        self.node.token(attribute)
    }

    /// An attribute's value with its white space.
    pub fn text(self, attribute: &str) -> Option<&'s str> {
        self.node.attribute(attribute).map(|attribute| attribute.value.as_str())
    }

    pub fn flag(self, attribute: &str) -> Option<bool> {
        self.token(attribute).map(|value| matches!(value, "true" | "1"))
    }

    /// Whether `block` or `final`, or else the schema's default for it, names `method`.
    pub fn forbids(self, attribute: &str, method: &str) -> bool {
        let default = if attribute == "block" { "blockDefault" } else { "finalDefault" };
        let methods = self.token(attribute).or_else(|| self.root().token(default));
        methods.is_some_and(|list| {
            list == "#all" || list.split_ascii_whitespace().any(|m| m == method)
        })
    }

    pub fn doc(self) -> Option<String> {
        self.node.doc.clone()
    }

    pub fn span(self) -> Span {
        Span { file: self.file, bytes: self.node.bytes.clone() }
    }

    /// An attribute's place, or the element's if it has no such attribute.
    pub fn span_of(self, attribute: &str) -> Span {
        Span { file: self.file, bytes: self.node.bytes_of(attribute) }
    }

    pub fn local_name(self) -> &'s str {
        self.token("name").unwrap_or_default()
    }

    /// The name in the target namespace.
    pub fn name(self) -> Name {
        Name { namespace: self.document.namespace.clone(), local: self.local_name().to_owned() }
    }

    /// The name of a local declaration, whose `form` defaults to the schema's attribute `default`.
    pub fn name_by_form(self, default: &str) -> Name {
        if let Some(namespace) = self.token("targetNamespace") {
            return Name { namespace: namespace.to_owned(), local: self.local_name().to_owned() };
        }
        match self.token("form").or_else(|| self.root().token(default)) {
            Some("qualified") => self.name(),
            _ => Name { namespace: String::new(), local: self.local_name().to_owned() },
        }
    }

    /// The namespace of element names without a prefix, in a path or test on this item.
    pub fn xpath_namespace(self) -> &'s str {
        let attribute = "xpathDefaultNamespace";
        match self.token(attribute).or_else(|| self.root().token(attribute)) {
            None | Some("##local") => "",
            Some("##defaultNamespace") => self.node.bindings.namespace("").unwrap_or_default(),
            Some("##targetNamespace") => &self.document.namespace,
            Some(uri) => uri,
        }
    }

    pub fn scope(self) -> Scope<'s> {
        Scope::Document(&*self.node.bindings)
    }

    pub fn namespace_of(self, prefix: &str) -> Result<&'s str, String> {
        match self.node.bindings.namespace(prefix) {
            None if prefix.is_empty() => Ok(""),
            None => Err(format!("the prefix {} is not declared", quoted(prefix))),
            Some(namespace) => Ok(namespace),
        }
    }

    /// The namespace and local name that a reference to a component stands for.
    pub fn expand(self, qname: &'s str) -> Result<(&'s str, &'s str), String> {
        let (prefix, local) = qname.split_once(':').unwrap_or(("", qname));
        if !is_ncname(local) || (qname.contains(':') && !is_ncname(prefix)) {
            return Err(format!("{} is not a qualified name", quoted(qname)));
        }
        Ok(match self.namespace_of(prefix)? {
            "" if self.document.file.namespace().is_empty() => (&self.document.namespace, local),
            namespace => (namespace, local),
        })
    }
}

/// A `nonNegativeInteger` without its sign and leading zeros, so empty for zero.
pub(super) fn digits(text: &str) -> Option<&str> {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let significant = unsigned.trim_start_matches('0');
    let is_number = !unsigned.is_empty() && unsigned.bytes().all(|byte| byte.is_ascii_digit());
    (is_number && (significant.is_empty() || !text.starts_with('-'))).then_some(significant)
}

/// A `nonNegativeInteger`, held as `u64::MAX` if past it.
pub(super) fn count(text: &str) -> Option<u64> {
    digits(text)
        .map(|digits| if digits.is_empty() { 0 } else { digits.parse().unwrap_or(u64::MAX) })
}
