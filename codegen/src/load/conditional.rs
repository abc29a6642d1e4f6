//! Conditional inclusion: the `vc:` attributes.

use xsdbind_runtime::engine::{Builtin, Prefixes, Scope, Version};

use super::XSD;
use super::markup::{Attribute, Element};
use super::vocabulary::{FACETS, is_1_1_element};

const VERSIONING: &str = "http://www.w3.org/2007/XMLSchema-versioning";

/// Whether an element is meant for this version.
pub(super) fn is_included(element: &Element, version: Version) -> bool {
    unmet_condition(element, version).is_none()
}

/// A condition that cannot be read excludes nothing.
pub(super) fn unmet_condition(element: &Element, version: Version) -> Option<&Attribute> {
    let own = if version == Version::V1_0 { 1.0 } else { 1.1 };
    let is_type = |name: &str| name == "anyType" || version.builtin_named(name).is_some();
    let is_facet =
        |name: &str| FACETS.contains(&name) && (version == Version::V1_1 || !is_1_1_element(name));
    let is_met = |condition: &Attribute| {
        let stated = || condition.value.trim_ascii().parse::<f64>().ok();
        let all_known = |is_known: &dyn Fn(&str) -> bool| {
            condition.value.split_ascii_whitespace().all(|name| {
                let (prefix, local) = name.split_once(':').unwrap_or(("", name));
                element.bindings.namespace(prefix) == Some(XSD) && is_known(local)
            })
        };
        match &*condition.local {
            _ if is_malformed(element, condition, version) => true,
            "minVersion" => stated().is_none_or(|least| least <= own),
            "maxVersion" => stated().is_none_or(|past| own < past),
            "typeAvailable" => all_known(&is_type),
            "typeUnavailable" => !all_known(&is_type),
            "facetAvailable" => all_known(&is_facet),
            "facetUnavailable" => !all_known(&is_facet),
            _ => true,
        }
    };
    element.attributes.iter().find(|it| it.namespace == VERSIONING && !is_met(it))
}

/// Whether an attribute is a condition with a value of the wrong type, which only 1.1 minds.
pub(super) fn is_malformed(element: &Element, attribute: &Attribute, version: Version) -> bool {
    let is_a = |builtin, text: &str| {
        version.datatype(builtin).parse(text, Scope::Document(&*element.bindings)).is_ok()
    };
    match &*attribute.local {
        _ if version == Version::V1_0 || attribute.namespace != VERSIONING => false,
        "minVersion" | "maxVersion" => !is_a(Builtin::Decimal, &attribute.value),
        "typeAvailable" | "typeUnavailable" | "facetAvailable" | "facetUnavailable" => {
            !attribute.value.split_ascii_whitespace().all(|name| is_a(Builtin::QName, name))
        }
        _ => false,
    }
}
