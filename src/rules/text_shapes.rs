//! The polygons and circles that CAP and DE 1.0 give as text.

use xsdbind_runtime::inspect::Element;

use super::paths::check_ring;
use super::positions::{Reader, finite};
use super::{Finding, Rule};
use crate::names::{DE_1_0, DE_2_0, is_field, is_in_excerpt, quoted};
use crate::{Geometry, Radius, Severity};

pub(crate) fn is_text_shape(element: Element<'_>) -> bool {
    (is_field(element, "polygon") || is_field(element, "circle")) && element.namespace() != DE_2_0
}

/// Nothing, for an empty one or another element. One that crosses itself can be drawn, so it is read.
#[cfg(any(feature = "cap", feature = "de", all(feature = "csd02", feature = "csd04")))]
pub(crate) fn read(element: Element<'_>) -> Option<crate::Result<Geometry>> {
    let mut findings = Vec::new();
    let geometry = is_text_shape(element).then(|| checked(element, &mut findings))?;
    super::Findings::new(findings).into_result().map(|_| geometry).transpose()
}

pub(super) fn check(element: Element<'_>, findings: &mut Vec<Finding>) {
    // Elements in it are for the schema to refuse, or for a lenient read to drop.
    if is_text_shape(element) && element.children().next().is_none() && !is_in_excerpt(element) {
        checked(element, findings);
    }
}

fn checked(element: Element<'_>, findings: &mut Vec<Finding>) -> Option<Geometry> {
    let mut text = element.text().trim_ascii().to_owned();
    if element.children().next().is_some() {
        let message = format!("{} holds elements, and not only text", quoted(element.local()));
        findings.push(Finding::error(Rule::NotANumber, element, message));
        return None;
    }
    if text.is_empty() {
        let message = format!("{} is empty, and covers nothing", quoted(element.local()));
        findings.push(
            Finding::warning(Rule::EmptyShape, element, message).help("leave it out".to_owned()),
        );
        return None;
    }
    // DE 1.0's own example of a circle has a space after the comma.
    if element.namespace() == DE_1_0 {
        text = text.split(',').map(str::trim_ascii).collect::<Vec<_>>().join(",");
    }
    let words: Vec<_> = text.split_ascii_whitespace().collect();
    let shape = if is_field(element, "circle") { circle } else { polygon };
    shape(element, &words, findings)
}

fn polygon(element: Element<'_>, pairs: &[&str], findings: &mut Vec<Finding>) -> Option<Geometry> {
    let mut reader = Reader::new(findings);
    reader.read_pairs(element, pairs.iter().copied());
    let vertices = reader.finish(element)?;
    if vertices.len() < 4 {
        let message =
            format!("a polygon needs four pairs or more, but this has {}", vertices.len());
        let help = "give three corners or more, and repeat the first at the end".to_owned();
        findings.push(Finding::error(Rule::TooFewPositions, element, message).help(help));
        return None;
    }
    let start = findings.len();
    check_ring(element, &vertices, findings);
    // Unlike GML, these standards do not ask for a simple ring.
    for finding in findings[start..].iter_mut().filter(|finding| finding.rule != Rule::OpenRing) {
        finding.severity = Severity::Warning;
    }
    Some(Geometry::Polygon(vertices.iter().map(|vertex| vertex.position).collect()))
}

fn circle(element: Element<'_>, words: &[&str], findings: &mut Vec<Finding>) -> Option<Geometry> {
    let fault = |rule, message| {
        let help = "write `latitude,longitude radius`, in kilometres, as in `33.47,-112.12 5`";
        Finding::error(rule, element, message).help(help.to_owned())
    };
    let &[center, radius] = words else {
        let message =
            format!("{} is not a centre and a radius", quoted(element.text().trim_ascii()));
        findings.push(fault(Rule::Circle, message));
        return None;
    };
    let mut reader = Reader::new(findings);
    reader.read_pairs(element, [center].into_iter());
    let center = reader.finish(element)?.first()?.position;
    findings.push(match finite(radius) {
        Some(value) if value >= 0.0 => {
            return Some(Geometry::Circle { center, radius: Radius::new(value, "km") });
        }
        Some(value) => {
            Finding::error(Rule::Circle, element, format!("the radius {value:?} is negative"))
        }
        None => {
            fault(Rule::NotANumber, format!("the radius {} is not a finite number", quoted(radius)))
        }
    });
    None
}
