//! The shapes of a message as GeoJSON features, with what a map should say of each.

use std::collections::HashMap;

use geojson::{Feature, GeometryValue, JsonObject};
use xsdbind_runtime::inspect::Element;

use crate::Result;
use crate::names::{field, is_field, is_in_excerpt};
use crate::rules::{shapes, text_shapes};

/// The elements around a shape that become its properties, under the same names.
const PROPERTIES: [&str; 23] = [
    "areaDesc",
    "altitude",
    "ceiling",
    "event",
    "headline",
    "severity",
    "urgency",
    "certainty",
    "language",
    "effective",
    "onset",
    "expires",
    "identifier",
    "sender",
    "sent",
    "status",
    "msgType",
    "areaKind",
    "areaGrouping",
    "distributionID",
    "senderID",
    "distributionStatus",
    "incidentDescription",
];

/// An envelope's times take the names of an alert's.
const RENAMED: [(&str, &str); 2] = [("dateTimeSent", "sent"), ("dateTimeExpires", "expires")];

pub(super) fn of(root: Element<'_>) -> Vec<Result<Feature>> {
    let gml = shapes::outermost(root).into_iter().map(|it| (it, shapes::read(it)));
    let text = root.subtree().filter_map(|it| Some((it, text_shapes::read(it)?)));
    let mut shapes: Vec<_> = gml.chain(text.filter(|(it, _)| !is_in_excerpt(*it))).collect();
    shapes.sort_by_key(|(element, _)| element.index());
    // An `info` may have thousands of areas, and is searched once.
    let mut known = HashMap::new();
    let features = shapes.into_iter().map(|(element, geometry)| {
        let mut feature = geometry?.to_geojson();
        let mut facts = JsonObject::new();
        for owner in owners(element) {
            for (name, value) in &*known.entry(owner.index()).or_insert_with(|| facts_of(owner)) {
                facts.entry(*name).or_insert_with(|| (*value).into());
            }
        }
        if owners(element).next().is_some() {
            add_style(&mut facts, &feature);
        }
        feature.properties.get_or_insert_default().extend(facts);
        feature.set_property("path", element.path());
        Ok(feature)
    });
    features.collect()
}

/// The elements that describe an area of an alert or an envelope, nearest first.
fn owners(shape: Element<'_>) -> impl Iterator<Item = Element<'_>> {
    let around = |element: &Element<'_>| !is_field(*element, "alert");
    let ancestors =
        std::iter::successors(shape.parent(), move |it| it.parent().filter(|_| around(it)));
    let is_area = text_shapes::is_text_shape(shape)
        || ancestors.clone().any(|it| is_field(it, "targetAreas"));
    ancestors.filter(move |_| is_area)
}

fn facts_of(owner: Element<'_>) -> Vec<(&'static str, &str)> {
    let names = PROPERTIES.iter().map(|name| (*name, *name)).chain(RENAMED);
    names.filter_map(|(name, key)| Some((key, field(owner, name)?.1))).collect()
}

/// By simplestyle-spec 1.1, which geojson.io and GitHub draw.
fn add_style(facts: &mut JsonObject, feature: &Feature) {
    let fact = |name| facts.get(name).and_then(|value| value.as_str());
    let colour = match fact("severity") {
        Some("Extreme") => "#b2182b",
        Some("Severe") => "#f46d43",
        Some("Moderate") => "#fec44f",
        Some("Minor") => "#4393c3",
        _ => "#777777",
    };
    let title = fact("event").or(fact("distributionID")).map(str::to_owned);
    let description = fact("areaDesc").map(str::to_owned);
    for (key, text) in [("title", title), ("description", description)] {
        // Viewers take these two as HTML.
        let escaped =
            |text: String| text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
        facts.extend(text.map(|text| (key.to_owned(), escaped(text).into())));
    }
    let is_point =
        matches!(feature.geometry.as_ref().map(|it| &it.value), Some(GeometryValue::Point { .. }));
    let keys = ["stroke", "fill"].into_iter().chain(is_point.then_some("marker-color"));
    facts.extend(keys.map(|key| (key.to_owned(), colour.into())));
    facts.insert("fill-opacity".into(), 0.35.into());
}
