//! What XSD 1.1 adds to a description.

use super::{Attribute, ComplexType, Element, OpenMode, SimpleType, Wildcard};

/// The XPath expression of an assertion or a type alternative. It needs the feature `xsd11`.
#[derive(Debug, Clone, Copy)]
pub struct Test<'a> {
    pub(crate) source: &'a str,
    pub(crate) file: &'a str,
    pub(crate) line: u64,
    pub(crate) prefixes: &'a [(&'a str, &'a str)],
    pub(crate) default_namespace: &'a str,
    pub(crate) message: &'a str,
}

/// `xs:alternative`.
#[derive(Debug, Clone, Copy)]
pub struct Alternative<'a> {
    pub(crate) test: Option<Test<'a>>,
    pub(crate) type_name: &'a str,
}

impl<'a> Test<'a> {
    /// An expression, and its place in the schema.
    pub const fn new(source: &'a str, file: &'a str, line: u64) -> Self {
        Self { source, file, line, prefixes: &[], default_namespace: "", message: "" }
    }

    /// Each prefix that it uses, with its namespace. The set's own prefixes do not count.
    pub const fn prefixes(self, prefixes: &'a [(&'a str, &'a str)]) -> Self {
        Self { prefixes, ..self }
    }

    /// `xpathDefaultNamespace`.
    pub const fn default_namespace(self, default_namespace: &'a str) -> Self {
        Self { default_namespace, ..self }
    }

    /// What the schema says of a failure.
    pub const fn message(self, message: &'a str) -> Self {
        Self { message, ..self }
    }
}

impl<'a> Alternative<'a> {
    /// Gives the named type if the test holds.
    pub const fn when(test: Test<'a>, type_name: &'a str) -> Self {
        Self { test: Some(test), type_name }
    }

    /// Gives the named type if no other alternative does.
    pub const fn otherwise(type_name: &'a str) -> Self {
        Self { test: None, type_name }
    }
}

impl<'a> SimpleType<'a> {
    /// Sets the `xs:assertion` facets of this step.
    pub const fn assertions(self, assertions: &'a [Test<'a>]) -> Self {
        Self { assertions, ..self }
    }
}

impl<'a> ComplexType<'a> {
    /// Sets every `xs:assert`, inherited ones too.
    pub const fn assertions(self, assertions: &'a [Test<'a>]) -> Self {
        Self { assertions, ..self }
    }

    /// `xs:openContent`, anywhere among the children.
    pub const fn open_interleaved(self, wildcard: &'a Wildcard<'a>) -> Self {
        Self { open_content: Some((OpenMode::Interleave, wildcard)), ..self }
    }

    /// `xs:openContent`, after the other children.
    pub const fn open_suffix(self, wildcard: &'a Wildcard<'a>) -> Self {
        Self { open_content: Some((OpenMode::Suffix, wildcard)), ..self }
    }
}

impl<'a> Element<'a> {
    /// Sets the type alternatives, of which the first that holds counts.
    pub const fn alternatives(self, alternatives: &'a [Alternative<'a>]) -> Self {
        Self { alternatives, ..self }
    }
}

impl Attribute<'_> {
    /// `inheritable="true"`.
    pub const fn inheritable(self) -> Self {
        Self { is_inheritable: true, ..self }
    }
}

impl<'a> Wildcard<'a> {
    /// Keeps out these names, each a namespace and a local name.
    pub const fn not_named(self, excluded: &'a [(&'a str, &'a str)]) -> Self {
        Self { excluded, ..self }
    }

    /// Keeps out every name that has a global declaration.
    pub const fn not_declared(self) -> Self {
        Self { excludes_declared: true, ..self }
    }
}
