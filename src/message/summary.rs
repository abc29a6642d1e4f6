//! A message in words: who, what, when, where, and what it carries.

use std::collections::HashMap;

use xsdbind_runtime::inspect::Element;

use super::vocabulary::Vocabulary;
use super::{ItemKind, Message};
use crate::names::{CT, DE_1_0, fields, in_full, is_cap, is_de, is_field, is_named, value_of};
use crate::rules::shapes::{self, Kind};
use crate::rules::text_shapes;
use crate::{Geometry, Position, Result};

/// The elements of CAP and DE that have their content beneath them, each with the child that names it.
const SECTIONS: [(&str, &str, &str); 5] = [
    ("info", "Event", "event"),
    ("area", "Area", "areaDesc"),
    ("resource", "Resource", "resourceDesc"),
    ("targetAreas", "Target areas", "areaGrouping"),
    ("contentObject", "Payload", "contentDescription"),
];

/// Those that are one line each, with their labels.
const ROWS: [(&str, &str); 41] = [
    ("identifier", "ID"),
    ("distributionID", "ID"),
    ("sender", "From"),
    ("senderID", "From"),
    ("senderName", "Issued by"),
    ("contact", "Contact"),
    ("sent", "Sent"),
    ("dateTimeSent", "Sent"),
    ("effective", "Effective"),
    ("onset", "Onset"),
    ("expires", "Expires"),
    ("dateTimeExpires", "Expires"),
    ("status", "Status"),
    ("distributionStatus", "Status"),
    ("msgType", "Kind"),
    ("distributionType", "Kind"),
    ("distributionKind", "Kind"),
    ("scope", "Scope"),
    ("restriction", "Only for"),
    ("addresses", "To"),
    ("explicitAddressValue", "To"),
    ("note", "Note"),
    ("references", "Refers to"),
    ("language", "Language"),
    ("responseType", "Response"),
    ("urgency", "Urgency"),
    ("severity", "Severity"),
    ("certainty", "Certainty"),
    ("headline", "Headline"),
    ("description", "Description"),
    ("instruction", "Instruction"),
    ("web", "More"),
    ("altitude", "Altitude (ft)"),
    ("ceiling", "Ceiling (ft)"),
    ("areaKind", "Kind"),
    ("incidentDescription", "Incident"),
    ("contentDescription", "Description"),
    ("mimeType", "Type"),
    ("uri", "Link"),
    ("country", "Country"),
    ("subdivision", "Subdivision"),
];

/// Those whose children's texts make one line.
const LISTS: [(&str, &str); 7] = [
    ("geocode", "Code"),
    ("locCodeUN", "UN/LOCODE"),
    ("geoPoliticalLocation", "Place"),
    ("keyword", "Keyword"),
    ("senderRole", "Sender's role"),
    ("recipientRole", "For"),
    ("contentKeyword", "Keyword"),
];

const WIDTH: usize = 100;
const LABEL_WIDTH: usize = 14;

pub(super) fn of(message: &Message) -> String {
    let kinds: HashMap<_, _> = message.items.iter().map(|item| (item.index, item.kind)).collect();
    let (mut out, mut pending) = (String::new(), vec![(message.tree.root(), 0)]);
    while let Some((element, depth)) = pending.pop() {
        let below = match entry(element, kinds.get(&element.index()).copied()) {
            Entry::Skipped => continue,
            Entry::Passed => depth,
            Entry::Row(label, text) => {
                row(&mut out, depth, &label, &text);
                continue;
            }
            Entry::Section(label, text) => {
                row(&mut out, depth, &label, &text);
                depth + 1
            }
        };
        let start = pending.len();
        pending.extend(element.children().map(|child| (child, below)));
        pending[start..].reverse();
    }
    out
}

enum Entry {
    Skipped,
    /// Only what is in it shows.
    Passed,
    Row(String, String),
    Section(String, String),
}

fn entry(element: Element<'_>, kind: Option<ItemKind>) -> Entry {
    let is_edxl = |it: Element<'_>| Vocabulary::shared().is_ok_and(|all| all.has(it.namespace()));
    let is_carried = element.parent().is_some_and(|it| is_field(it, "embeddedXMLContent"));
    match kind {
        Some(kind) if kind.is_document() => Entry::Section(kind.to_string(), String::new()),
        Some(kind) => Entry::Row(element.local().into(), format!("{} ({kind})", all_text(element))),
        None if is_cap(element) || is_de(element) => field_entry(element),
        None if Kind::of(element).is_some() => {
            Entry::Row("Shape".into(), shape(shapes::read(element)))
        }
        None if is_carried => Entry::Section("XML".into(), in_full(element)),
        None if element.children().any(|it| is_named(it, CT, "FromDateTime")) => {
            let ends: Vec<_> =
                element.children().filter(|it| it.namespace() == CT).map(value_of).collect();
            Entry::Row(element.local().into(), ends.join(" to "))
        }
        None if is_edxl(element)
            && element.local() != "EDXLGeoLocation"
            && element.local() != "EDXLGeoPoliticalLocation" =>
        {
            Entry::Row(element.local().into(), all_text(element))
        }
        None if element.local() == "Signature" => {
            Entry::Row("Signature".into(), "not verified".into())
        }
        None => Entry::Passed,
    }
}

fn field_entry(element: Element<'_>) -> Entry {
    let label_in = |table: &[(&str, &str)]| {
        table.iter().find(|(name, _)| is_field(element, name)).map(|(_, label)| (*label).to_owned())
    };
    let names_parent = |parent| {
        SECTIONS
            .iter()
            .any(|(section, _, name)| is_field(element, name) && is_field(parent, section))
    };
    if element.parent().is_some_and(names_parent) {
        Entry::Skipped
    } else if let Some((_, label, name)) =
        SECTIONS.iter().find(|(name, ..)| is_field(element, name))
    {
        Entry::Section((*label).into(), fields(element, name).map(value_of).collect())
    } else if is_field(element, "targetArea") && element.namespace() == DE_1_0 {
        Entry::Section("Target area".into(), String::new())
    } else if let Some(geometry) = text_shapes::read(element) {
        Entry::Row("Shape".into(), shape(geometry))
    } else if let Some(label) =
        label_in(&ROWS).or_else(|| is_field(element, "event").then(|| "Event".into()))
    {
        Some(value_of(element))
            .filter(|it| !it.is_empty())
            .map_or(Entry::Skipped, |it| Entry::Row(label, it.into()))
    } else if let Some(label) = label_in(&LISTS) {
        Entry::Row(label, all_text(element))
    } else if is_field(element, "contentData") || is_field(element, "derefUri") {
        let digits = element.text().bytes().filter(|it| !it.is_ascii_whitespace() && *it != b'=');
        Entry::Row("Enclosed".into(), format!("{} bytes", digits.count() * 3 / 4))
    } else if element.children().any(|it| is_cap(it) || is_de(it))
        && !is_field(element, "keyXMLContent")
        || is_field(element, "embeddedXMLContent")
        || is_field(element, "targetArea")
    {
        Entry::Passed
    } else {
        Entry::Skipped
    }
}

fn all_text(element: Element<'_>) -> String {
    let texts = element.subtree().map(|it| it.text().trim_ascii()).filter(|it| !it.is_empty());
    texts.collect::<Vec<_>>().join(", ")
}

fn shape(geometry: Result<Geometry>) -> String {
    let at = |it: &Position| format!("{},{}", it.latitude, it.longitude);
    match geometry {
        Err(error) => format!("unusable: {}", error.first().message),
        Ok(Geometry::Point(point)) => format!("point at {}", at(&point)),
        Ok(Geometry::Circle { center, radius }) => {
            format!("circle of {} {} around {}", radius.value, radius.unit, at(&center))
        }
        Ok(Geometry::Envelope { lower, upper }) => {
            format!("box from {} to {}", at(&lower), at(&upper))
        }
        Ok(Geometry::LineString(path)) => {
            format!(
                "line of {} positions from {}",
                path.len(),
                path.first().map(at).unwrap_or_default()
            )
        }
        Ok(Geometry::Polygon(ring)) => match &ring[..] {
            [] => "polygon with no boundary".into(),
            [first, corners @ ..] => {
                format!("polygon of {} corners from {}", corners.len(), at(first))
            }
        },
    }
}

/// The text is wrapped beside its label. Nothing in it can move a terminal's cursor or start a row.
fn row(out: &mut String, depth: usize, label: &str, text: &str) {
    let indent = "  ".repeat(depth.min(10));
    let label = if text.is_empty() { label.to_owned() } else { format!("{label}:") };
    let (mut line, mut has_words) = (format!("{indent}{label:LABEL_WIDTH$}"), false);
    for word in text.split_whitespace() {
        if has_words && line.chars().count() + 1 + word.chars().count() > WIDTH {
            out.extend([&line, "\n"]);
            line = format!("{indent}{:LABEL_WIDTH$}", "");
        }
        line.extend([" ", &word.replace(char::is_control, "\u{FFFD}")]);
        has_words = true;
    }
    out.extend([line.trim_end(), "\n"]);
}
