//! Elements that were meant as EDXL, and that a search by name would pass over.

use xsdbind_runtime::inspect::Element;

use super::vocabulary::Vocabulary;
use crate::names::{CT, GML, is_named, quoted, same_name};
use crate::{ErrorKind, Finding, Rule, Severity};

const GEOMETRIES: [&str; 5] = ["Point", "CircleByCenterPoint", "Polygon", "Envelope", "LineString"];
const ONE_OF_FIVE: &str =
    "GSF has five geometries: point, circle, polygon, envelope and line string";
const UNEXPECTED: Rule = Rule::Schema(ErrorKind::Unexpected);

pub(super) fn fault(vocabulary: &Vocabulary, element: Element<'_>) -> Option<Finding> {
    wrong_namespace(vocabulary, element)
        .or_else(|| undeclared(vocabulary, element))
        .or_else(|| not_one_geometry(element))
}

/// Other standards have a `Point` or a `polygon` too, so a name alone is no evidence.
fn wrong_namespace(vocabulary: &Vocabulary, element: Element<'_>) -> Option<Finding> {
    let namespace = element.namespace();
    if namespace == GML || !has_geometry_name(element) {
        return None;
    }
    let is_gml_content = |child: Element<'_>| {
        child.namespace() == namespace
            && ["pos", "posList", "exterior", "lowerCorner"].contains(&child.local())
    };
    let is_edxl = is_in_geo_location(element) || !vocabulary.of_namespace(namespace).is_empty();
    let is_gml = namespace.contains("opengis.net/gml") || element.children().any(is_gml_content);
    if !is_edxl && !is_gml {
        return None;
    }
    let found = match namespace {
        "" => "no namespace".into(),
        _ => format!("the namespace {}", quoted(namespace)),
    };
    let message = format!("the geometry {} is in {found}", quoted(element.local()));
    let help = format!("GSF's geometries are in `{GML}`");
    Some(if is_edxl {
        Finding::error(UNEXPECTED, element, message).help(help)
    } else {
        // HAVE 1.0 and GeoRSS, which an envelope may carry, rightly use an older GML.
        Finding::warning(UNEXPECTED, element, message + ", and is not checked").help(help)
    })
}

fn undeclared(vocabulary: &Vocabulary, element: Element<'_>) -> Option<Finding> {
    let declared = vocabulary.of_namespace(element.namespace());
    if declared.is_empty() || vocabulary.named(element).next().is_some() {
        return None;
    }
    let (local, is_gml) = (element.local(), element.namespace() == GML);
    let near =
        declared.iter().map(|(_, declared)| *declared).filter(|declared| declared.resembles(local));
    let near = near.min_by_key(|declared| declared.local().get(..1) != local.get(..1));
    let message = format!(
        "neither edition has an element {} in {}",
        quoted(local),
        quoted(element.namespace())
    );
    let fault = Finding::error(UNEXPECTED, element, message);
    Some(match near {
        Some(near) => fault.help(format!("did you mean `{}`?", near.local())),
        None if is_gml => fault.help(ONE_OF_FIVE.to_owned()),
        // Standards such as DE 2.0 add declarations of their own to these namespaces.
        None => {
            Finding { severity: Severity::Warning, ..fault }.help("it is not checked".to_owned())
        }
    })
}

/// CT's `EDXLGeoLocation` is local, so no validator sees it: only the global element within.
fn not_one_geometry(element: Element<'_>) -> Option<Finding> {
    let is_location = |element| is_named(element, CT, "EDXLGeoLocation");
    if is_location(element) && element.children().next().is_none() {
        let fault = Finding::error(
            Rule::Schema(ErrorKind::Missing),
            element,
            "`EDXLGeoLocation` holds no geometry",
        );
        return Some(fault.help(ONE_OF_FIVE.to_owned()));
    }
    let location = element.parent().filter(|parent| is_location(*parent))?;
    let is_sole_geometry =
        has_geometry_name(element) && location.children().next() == Some(element);
    (!is_sole_geometry).then(|| {
        let message = format!(
            "unexpected element {}: `EDXLGeoLocation` holds one geometry",
            quoted(element.local())
        );
        Finding::error(UNEXPECTED, element, message).help(ONE_OF_FIVE.to_owned())
    })
}

fn has_geometry_name(element: Element<'_>) -> bool {
    GEOMETRIES.iter().any(|name| same_name(element.local(), name))
}

/// In any namespace, as other standards declare an element of this name too.
fn is_in_geo_location(element: Element<'_>) -> bool {
    element.parent().is_some_and(|parent| parent.local() == "EDXLGeoLocation")
}
