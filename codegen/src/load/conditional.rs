//! Conditional inclusion: the `vc:` attributes, as a processor of XSD 1.0 reads them.

use xsdbind_runtime::engine::{Builtin, Prefixes};

use super::XSD;
use super::markup::{Attribute, Element};

const VERSIONING: &str = "http://www.w3.org/2007/XMLSchema-versioning";
const VERSION: f64 = 1.0;

/// The constraining facets of XSD 1.0.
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
];

/// Whether an element is meant for us.
pub(super) fn is_included(element: &Element) -> bool {
    unmet_condition(element).is_none()
}

/// A condition that cannot be read excludes nothing.
pub(super) fn unmet_condition(element: &Element) -> Option<&Attribute> {
    let is_met = |condition: &Attribute| {
        let version = || condition.value.trim_ascii().parse::<f64>().ok();
        let all_known = |is_known: fn(&str) -> bool| {
            condition.value.split_ascii_whitespace().all(|name| {
                let (prefix, local) = name.split_once(':').unwrap_or(("", name));
                element.bindings.namespace(prefix) == Some(XSD) && is_known(local)
            })
        };
        match &*condition.local {
            "minVersion" => version().is_none_or(|least| least <= VERSION),
            "maxVersion" => version().is_none_or(|past| VERSION < past),
            "typeAvailable" => all_known(is_type),
            "typeUnavailable" => !all_known(is_type),
            "facetAvailable" => all_known(is_facet),
            "facetUnavailable" => !all_known(is_facet),
            _ => true,
        }
    };
    element.attributes.iter().find(|it| it.namespace == VERSIONING && !is_met(it))
}

fn is_type(name: &str) -> bool {
    name == "anyType" || Builtin::from_name(name).is_some()
}

fn is_facet(name: &str) -> bool {
    FACETS.contains(&name)
}
