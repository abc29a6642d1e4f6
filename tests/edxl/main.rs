//! What `edxl` adds to the bindings.
#![cfg(all(feature = "csd02", feature = "csd04"))]

#[cfg(feature = "cap")]
mod alerts;
#[cfg(all(feature = "geo-types", feature = "geojson"))]
mod antimeridian;
#[cfg(feature = "cli")]
mod command;
mod contacts;
mod contains;
mod editions;
mod embedded;
#[cfg(all(feature = "cap", feature = "de"))]
mod envelopes;
mod helpers;
mod items;
mod lenient;
#[cfg(all(feature = "geo-types", feature = "geojson"))]
mod maps;
mod message;
mod rules;
mod samples;
mod systems;

use edxl::{Findings, Rule};

const NAMESPACES: &str = "xmlns:gml='http://www.opengis.net/gml/3.2' \
    xmlns:ct='urn:oasis:names:tc:emergency:edxl:ct:1.0' \
    xmlns:xal='urn:oasis:names:tc:emergency:edxl:ciq:1.0:xal' \
    xmlns:xnl='urn:oasis:names:tc:emergency:edxl:ciq:1.0:xnl' \
    xmlns:xpil='urn:oasis:names:tc:emergency:edxl:ciq:1.0:xpil' \
    xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance'";

#[cfg(feature = "cap")]
const ALERT: &str = include_str!("alert.xml");
#[cfg(all(feature = "cap", feature = "de"))]
const ENVELOPE: &str = include_str!("envelope.xml");

/// Declares the usual prefixes on the root.
fn xml(text: &str) -> String {
    let (start, rest) = text.split_at(text.find([' ', '>', '/']).unwrap());
    format!("{start} {NAMESPACES} {rest}")
}

fn places(findings: &Findings) -> Vec<(Rule, &str)> {
    findings.iter().map(|finding| (finding.rule, finding.path.as_str())).collect()
}

#[track_caller]
fn assert_says(text: impl ToString, part: &str) {
    let text = text.to_string();
    assert!(text.contains(part), "{part:?} is not in {text:?}");
}
