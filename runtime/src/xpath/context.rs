//! What the names in an expression mean.

use crate::datatype::Prefixes;

pub(super) const XSD_URI: &str = "http://www.w3.org/2001/XMLSchema";

/// What the names in an expression mean.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    /// The prefixes in force on the schema's element. `xml` is always known, and `""` is never asked for.
    pub prefixes: &'a dyn Prefixes,
    /// The namespace of elements and types without a prefix, from `xpathDefaultNamespace`, or `""`.
    pub default_namespace: &'a str,
    /// Whether `$value` is in scope, as it is in an assertion and not in a type alternative.
    pub has_value: bool,
    /// What `static-base-uri()` gives.
    pub base_uri: Option<&'a str>,
}
