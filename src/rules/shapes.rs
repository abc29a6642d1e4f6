//! Recognises geometries, checks the rules of each shape, and reads it as a [`Geometry`].

use xsdbind_runtime::inspect::Element;

use super::crs::Crs;
use super::paths::{check_line, check_ring};
use super::positions::{Reader, Vertex, finite, is_list};
use super::{Finding, Findings, Rule};
use crate::names::{GML, attribute, child, is_named, quoted, same_name};
use crate::{Error, ErrorKind, Geometry, Radius, Result};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Point,
    LineString,
    Polygon,
    Ring,
    Circle,
    Envelope,
}

/// With the name of its element, and of its type.
const KINDS: [(Kind, &str, &str); 7] = [
    (Kind::Point, "Point", "PointType"),
    (Kind::LineString, "LineString", "LineStringType"),
    (Kind::Polygon, "Polygon", "PolygonType"),
    (Kind::Ring, "LinearRing", "LinearRingType"),
    (Kind::Circle, "CircleByCenterPoint", "CircleByCenterPointType"),
    (Kind::Circle, "ArcByCenterPoint", "ArcByCenterPointType"),
    (Kind::Envelope, "Envelope", "EnvelopeType"),
];

impl Kind {
    /// By name, by type, or for another standard's element with no schema at hand, by its children.
    pub fn of(element: Element<'_>) -> Option<Self> {
        if is_named(element, GML, "pos") {
            return None;
        }
        let named = KINDS.iter().find(|(_, name, _)| is_named(element, GML, name));
        let known = named.or_else(|| KINDS.iter().find(|(.., name)| element.has_type(GML, name)));
        if known.is_some() || element.namespace() == GML {
            return known.map(|(kind, ..)| *kind);
        }
        let is = |child: Option<Element<'_>>, name| {
            child.is_some_and(|child| is_named(child, GML, name))
        };
        let mut children = element.children();
        let first = children.next();
        let (second, has_id) = (children.next(), || attribute(element, GML, "id").is_some());
        match first {
            _ if is(first, "lowerCorner") => Some(Self::Envelope),
            _ if is(first, "exterior") => Some(Self::Polygon),
            _ if is(first, "pos") && is(second, "radius") => Some(Self::Circle),
            _ if (is(first, "posList") || is(first, "pos") && is(second, "pos")) && has_id() => {
                Some(Self::LineString)
            }
            _ if is(first, "pos") && has_id() => Some(Self::Point),
            _ => None,
        }
    }
}

/// Checks one element, if it is a geometry or a position outside any.
pub(super) fn check(element: Element<'_>, findings: &mut Vec<Finding>) {
    match Kind::of(element) {
        // Its ring has a turn of its own.
        Some(Kind::Polygon) => {}
        Some(kind) => drop(checked(kind, element, findings)),
        None if is_position(element) && !is_part_of_geometry(element) => {
            let mut reader = Reader::new(findings);
            reader.read(element);
            reader.finish(element);
        }
        None => {}
    }
}

/// Whether its type is that of a geometry or of positions.
pub(super) fn has_geometric_type(element: Element<'_>) -> bool {
    KINDS.iter().any(|(.., name)| element.has_type(GML, name)) || is_position(element)
}

/// The geometries, and positions outside any, in or under `root`, without their parts.
///
/// Those of another GML are among them, so that whoever draws a message learns what is missing.
pub(crate) fn outermost(root: Element<'_>) -> Vec<Element<'_>> {
    let (mut found, mut pending) = (Vec::new(), vec![root]);
    while let Some(element) = pending.pop() {
        let is_found = Kind::of(element).is_some() || is_position(element) || is_other_gml(element);
        found.extend(is_found.then_some(element));
        // What a derived type adds to a geometry may hold others.
        let own = if is_other_gml(element) { element.namespace() } else { GML };
        let start = pending.len();
        let is_part = |child: Element<'_>| {
            child.namespace() == own
                && Kind::of(child).is_none()
                && (!is_position(child) || is_part_of_geometry(child))
        };
        pending.extend(element.children().filter(|child| !is_found || !is_part(*child)));
        pending[start..].reverse();
    }
    found
}

/// One of [`outermost`] in WGS 84. One that crosses itself can still be drawn, so it is read.
pub(crate) fn read(element: Element<'_>) -> Result<Geometry> {
    if Kind::of(element).is_none() && !is_position(element) {
        let message = format!(
            "{} is not in the namespace `{GML}`, and is not converted",
            quoted(element.local())
        );
        return Err(refusal(element, message));
    }
    let lone = if is_list(element) { Kind::LineString } else { Kind::Point };
    let (kind, element) = match Kind::of(element).unwrap_or(lone) {
        Kind::Polygon if child(element, GML, "interior").is_some() => {
            return Err(refusal(element, "GSF has no geometry for a polygon with holes".into()));
        }
        Kind::Polygon
            if element.children().filter(|it| is_named(*it, GML, "exterior")).count() > 1 =>
        {
            return Err(refusal(element, "a polygon has one `exterior`, but this has more".into()));
        }
        Kind::Polygon => match child(element, GML, "exterior") {
            Some(exterior) => (Kind::Ring, exterior.children().next().unwrap_or(exterior)),
            None => return Ok(Geometry::Polygon(Vec::new())),
        },
        kind => (kind, element),
    };
    let mut findings = Vec::new();
    let vertices = checked(kind, element, &mut findings).unwrap_or_default();
    findings.retain(|finding| finding.rule != Rule::SelfCrossing);
    Findings::new(findings).into_result()?;

    for vertex in &vertices {
        let (name, verdict) = match vertex.crs {
            Crs::Wgs84 { .. } => continue,
            Crs::Other(name) => (name, "is not WGS 84 (EPSG 4326 or 4979)"),
            Crs::Unknown(name) => (name, "is not WGS 84 by any known name"),
        };
        let message = format!("the CRS {} {verdict}, and is not converted", quoted(name));
        return Err(refusal(vertex.element, message));
    }
    let positions: Vec<_> = vertices.iter().map(|vertex| vertex.position).collect();
    Ok(match (kind, &positions[..], radius(element)) {
        (Kind::Point, &[position], _) => Geometry::Point(position),
        (Kind::Circle, &[center], Some((_, Some(radius)))) => Geometry::Circle { center, radius },
        (Kind::Envelope, &[lower, upper], _) => Geometry::Envelope { lower, upper },
        (Kind::LineString, [_, _, ..], _) => Geometry::LineString(positions),
        (Kind::Ring, [_, _, ..], _) => Geometry::Polygon(positions),
        _ => return Err(refusal(element, "the geometry is incomplete".into())),
    })
}

fn refusal(element: Element<'_>, message: String) -> Error {
    Finding::error(Rule::Schema(ErrorKind::Value), element, message).to_diagnostic().into()
}

fn is_position(element: Element<'_>) -> bool {
    ["pos", "lowerCorner", "upperCorner"].iter().any(|name| is_named(element, GML, name))
        || element.has_type(GML, "DirectPositionType")
        || is_list(element)
}

/// Whether it holds coordinates as GML does, but in an older namespace or a mistaken one.
fn is_other_gml(element: Element<'_>) -> bool {
    const CONTENT: [&str; 4] = ["pos", "posList", "exterior", "lowerCorner"];
    const OLDER_CONTENT: [&str; 3] = ["coordinates", "coord", "outerBoundaryIs"];
    let namespace = element.namespace();
    let holds = |names: &[&str]| {
        element.children().any(|it| it.namespace() == namespace && names.contains(&it.local()))
    };
    if namespace == GML {
        false
    } else if namespace.contains("opengis.net/gml") {
        CONTENT.contains(&element.local()) || holds(&CONTENT) || holds(&OLDER_CONTENT)
    } else {
        KINDS.iter().any(|(_, name, _)| same_name(element.local(), name)) && holds(&CONTENT)
    }
}

/// A position that a derived type adds under a name of its own is no vertex of the geometry.
fn is_part_of_geometry(position: Element<'_>) -> bool {
    position.namespace() == GML
        && position.parent().and_then(Kind::of).is_some_and(|kind| kind != Kind::Polygon)
}

fn checked<'t>(
    kind: Kind,
    element: Element<'t>,
    findings: &mut Vec<Finding>,
) -> Option<Vec<Vertex<'t>>> {
    let mut reader = Reader::new(findings);
    let own = element.children().filter(|child| child.namespace() == GML && is_position(*child));
    own.chain(is_position(element).then_some(element)).for_each(|position| reader.read(position));
    let vertices = reader.finish(element);
    if kind == Kind::Circle {
        check_circle(element, vertices.as_deref().unwrap_or_default(), findings);
    }
    let vertices = vertices?;
    // Positions in different systems cannot be compared, nor can those that full GML gives otherwise.
    let is_comparable = vertices
        .windows(2)
        .all(|pair| pair[0].crs == pair[1].crs || pair[0].crs.is_wgs84() && pair[1].crs.is_wgs84())
        && ["coordinates", "pointProperty", "pointRep"]
            .iter()
            .all(|name| child(element, GML, name).is_none());
    match (kind, &vertices[..]) {
        _ if !is_comparable => {}
        (Kind::LineString, _) => check_line(element, &vertices, findings),
        (Kind::Ring, _) => check_ring(element, &vertices, findings),
        (Kind::Envelope, [lower, upper]) => check_envelope(element, *lower, *upper, findings),
        _ => {}
    }
    Some(vertices)
}

/// The element, and its value if that is a finite number.
fn radius(circle: Element<'_>) -> Option<(Element<'_>, Option<Radius>)> {
    let element = child(circle, GML, "radius")?;
    let unit = attribute(element, "", "uom").unwrap_or_default().trim_ascii();
    Some((element, finite(element.text().trim_ascii()).map(|value| Radius::new(value, unit))))
}

fn check_circle(circle: Element<'_>, vertices: &[Vertex<'_>], findings: &mut Vec<Finding>) {
    if let Some(center) = vertices.iter().find(|vertex| vertex.position.altitude.is_some()) {
        findings.push(Finding::error(
            Rule::Circle,
            center.element,
            "a circle is 2D, but its centre has 3 ordinates",
        ));
    }
    if let Some(element) = child(circle, GML, "radius")
        && let Some(unit) = attribute(element, "", "uom").map(str::trim_ascii)
        && Radius::new(1.0, unit).metres().is_none()
    {
        let message =
            format!("the radius is in {}, which is no known unit of length", quoted(unit));
        let help = "use `m`, `km`, `[ft_i]`, `[mi_i]` or `[nmi_i]`";
        findings.push(Finding::warning(Rule::Unit, element, message).help(help.to_owned()));
    }
    match radius(circle) {
        Some((element, None)) => {
            let message = format!(
                "the radius {} is not a finite number",
                quoted(element.text().trim_ascii())
            );
            findings.push(Finding::error(Rule::NotANumber, element, message));
        }
        Some((element, Some(Radius { value, .. }))) if value < 0.0 => {
            findings.push(Finding::error(
                Rule::Circle,
                element,
                format!("the radius {value:?} is negative"),
            ));
        }
        _ => {}
    }
}

fn check_envelope(
    envelope: Element<'_>,
    lower: Vertex<'_>,
    upper: Vertex<'_>,
    findings: &mut Vec<Finding>,
) {
    let is_wgs84 = lower.crs.is_wgs84();
    let axes = if is_wgs84 {
        ["latitude", "longitude", "altitude"]
    } else {
        ["first ordinate", "second ordinate", "third ordinate"]
    };
    let pairs = lower.position.ordinates().zip(upper.position.ordinates());
    for (axis, (low, high)) in axes.into_iter().zip(pairs).filter(|(_, (low, high))| low > high) {
        let message =
            format!("the lower corner's {axis}, {low:?}, is above the upper corner's, {high:?}");
        findings.push(if axis == "longitude" {
            Finding::warning(Rule::EnvelopeCorners, envelope, message)
                .help("that is right only for a box that crosses the antimeridian".to_owned())
        } else {
            Finding::error(Rule::EnvelopeCorners, envelope, message)
                .help("the lower corner holds the least value on each axis".to_owned())
        });
    }
}
