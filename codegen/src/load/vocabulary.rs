//! The names that tell XSD 1.1 from 1.0.

use xsdbind_runtime::engine::{Prefixes, Version};

use super::{File, Node, XSD, XSI};

/// The constraining facets of both versions.
pub(crate) const FACETS: &[&str] = &[
    "length",
    "minLength",
    "maxLength",
    "pattern",
    "enumeration",
    "whiteSpace",
    "minInclusive",
    "minExclusive",
    "maxInclusive",
    "maxExclusive",
    "totalDigits",
    "fractionDigits",
    "assertion",
    "explicitTimezone",
];

pub(crate) fn is_1_1_element(tag: &str) -> bool {
    matches!(
        tag,
        "assert"
            | "assertion"
            | "alternative"
            | "override"
            | "openContent"
            | "defaultOpenContent"
            | "explicitTimezone"
    )
}

pub(crate) fn is_1_1_attribute(tag: &str, attribute: &str) -> bool {
    matches!(
        (tag, attribute),
        ("schema", "defaultAttributes" | "xpathDefaultNamespace")
            | ("complexType", "defaultAttributesApply")
            | ("any" | "anyAttribute", "notNamespace" | "notQName")
            | ("element" | "attribute", "targetNamespace")
            | ("attribute", "inheritable")
            | ("selector" | "field", "xpathDefaultNamespace")
            | ("unique" | "key" | "keyref", "ref")
    )
}

pub(crate) fn is_1_1_type(local: &str) -> bool {
    Version::V1_0.builtin_named(local).is_none() && Version::V1_1.builtin_named(local).is_some()
}

/// Whether a set that was read as 1.0 cannot be that. Each schema comes with its namespace.
pub(crate) fn needs_1_1<'s>(
    mut schemas: impl Iterator<Item = (&'s str, &'s File)> + Clone,
) -> bool {
    // XQuery's schema, for one, defines the two durations in XML Schema's namespace by itself.
    let own = schemas.clone().filter(|(namespace, _)| *namespace == XSD);
    let own = own.flat_map(|(_, file)| &file.root.children);
    let own = Vec::from_iter(own.filter_map(|definition| definition.token("name")));
    schemas.any(|(_, file)| file.is_only_for_1_1 || uses_1_1(&file.root, &own))
}

/// Whether an attribute use in it names one of the `xsi:` attributes.
pub(super) fn refers_to_xsi(node: &Node) -> bool {
    let prefix = node.token("ref").map(|qname| qname.split_once(':').unwrap_or_default().0);
    prefix.is_some_and(|prefix| node.bindings.namespace(prefix) == Some(XSI))
        || node.children.iter().any(refers_to_xsi)
}

fn uses_1_1(node: &Node, own_types: &[&str]) -> bool {
    let is_new_type = |qname: &str| {
        let (prefix, local) = qname.split_once(':').unwrap_or(("", qname));
        node.bindings.namespace(prefix) == Some(XSD)
            && is_1_1_type(local)
            && !own_types.contains(&local)
    };
    is_1_1_element(&node.tag)
        || node.attributes.iter().any(|attribute| match &*attribute.name {
            "type" | "base" | "itemType" | "memberTypes" => {
                attribute.value.split_ascii_whitespace().any(is_new_type)
            }
            name => is_1_1_attribute(&node.tag, name),
        })
        || node.children.iter().any(|child| uses_1_1(child, own_types))
}
