//! Reads the positions of one geometry, and checks each against its reference system.

use xsdbind_runtime::inspect::Element;

use super::shapes::Kind;
use super::{Finding, Rule};
use crate::Position;
use crate::names::{GML, attribute, is_named, quoted};

/// A coordinate reference system.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Crs<'t> {
    /// With the dimension that its name implies, if it was named.
    Wgs84(Option<usize>),
    Other(&'t str),
}

/// A finite position. In another CRS than WGS 84, its fields are just the ordinates in order.
#[derive(Clone, Copy)]
pub(super) struct Vertex<'t> {
    pub position: Position,
    pub crs: Crs<'t>,
    pub element: Element<'t>,
}

/// Gathers the positions of one geometry.
pub(super) struct Reader<'t, 'f> {
    vertices: Vec<Vertex<'t>>,
    is_complete: bool,
    findings: &'f mut Vec<Finding>,
    faults: usize,
}

/// A wrong axis order or dimension spoils every position, and ten show that as well as all.
const MOST_FAULTS: usize = 10;

impl<'t> Crs<'t> {
    pub fn named(name: &'t str) -> Self {
        let lower = name.to_ascii_lowercase();
        let after_version =
            |prefix, separator| Some(lower.strip_prefix(prefix)?.split_once(separator)?.1);
        let code = (lower.strip_prefix("epsg:"))
            .or_else(|| after_version("urn:ogc:def:crs:epsg:", ':'))
            .or_else(|| after_version("http://www.opengis.net/def/crs/epsg/", '/'))
            .or_else(|| after_version("https://www.opengis.net/def/crs/epsg/", '/'));
        match code {
            Some("4326") => Self::Wgs84(Some(2)),
            Some("4979") => Self::Wgs84(Some(3)),
            _ => Self::Other(name),
        }
    }

    pub fn is_wgs84(self) -> bool {
        matches!(self, Self::Wgs84(_))
    }
}

impl<'t, 'f> Reader<'t, 'f> {
    pub fn new(findings: &'f mut Vec<Finding>) -> Self {
        Self { vertices: Vec::new(), is_complete: true, findings, faults: 0 }
    }

    /// Reads a `pos`, a corner or a `posList`.
    pub fn read(&mut self, element: Element<'t>) {
        let crs = inherited(element, "srsName").map_or(Crs::Wgs84(None), Crs::named);
        let Some((ordinates, dimension)) = self.ordinates(element).and_then(|ordinates| {
            let dimension = self.dimension(element, crs, ordinates.len())?;
            Some((ordinates, dimension))
        }) else {
            self.is_complete = false;
            return;
        };
        let is_list = is_list(element);
        for (index, tuple) in ordinates.chunks_exact(dimension).enumerate() {
            let position = Position {
                latitude: tuple[0],
                longitude: tuple[1],
                altitude: tuple.get(2).copied(),
            };
            if crs.is_wgs84() {
                self.check_range(element, position, is_list.then_some(index + 1));
            }
            self.vertices.push(Vertex { position, crs, element });
        }
    }

    /// The positions, if all of them could be read.
    pub fn finish(mut self, geometry: Element<'t>) -> Option<Vec<Vertex<'t>>> {
        let is_3d = |vertex: &Vertex<'_>| vertex.position.altitude.is_some();
        if let Some(odd) =
            self.vertices.iter().find(|v| is_3d(v) != is_3d(&self.vertices[0])).copied()
        {
            let (own, first) = if is_3d(&odd) { (3, 2) } else { (2, 3) };
            self.is_complete = false;
            self.report(Rule::Dimension, odd.element, || {
                (
                    format!(
                        "this position has {own} ordinates, but the geometry's first has {first}"
                    ),
                    None,
                )
            });
        }
        if let Some(last) = self.findings.last().filter(|_| self.faults > MOST_FAULTS) {
            let message = format!(
                "{} more faults in the positions of this geometry",
                self.faults - MOST_FAULTS
            );
            self.findings.push(Finding::error(last.rule, geometry, message));
        }
        self.is_complete.then_some(self.vertices)
    }

    fn ordinates(&mut self, element: Element<'_>) -> Option<Vec<f64>> {
        let words = element.text().split_ascii_whitespace();
        match words.map(|word| finite(word).ok_or(word)).collect() {
            Ok(ordinates) => Some(ordinates),
            Err(word) => {
                self.report(Rule::NotANumber, element, || {
                    let help = word.contains(',').then(|| "separate ordinates with spaces".into());
                    (format!("the ordinate {} is not a finite number", quoted(word)), help)
                });
                None
            }
        }
    }

    /// How many of the element's `length` ordinates make a position.
    fn dimension(&mut self, element: Element<'_>, crs: Crs<'_>, length: usize) -> Option<usize> {
        let count =
            attribute(element, "", "count").filter(|_| is_list(element)).map(str::trim_ascii);
        let counts =
            |dimension: usize| count.is_some_and(|text| text.parse() == Ok(length / dimension));
        let dimension = match stated_dimension(element, crs) {
            Ok(stated) if is_list(element) => {
                let is_3d = length.is_multiple_of(3)
                    && (counts(3) || !crs.is_wgs84() && !length.is_multiple_of(2));
                list_dimension(stated.map_or(2 + usize::from(is_3d), |(stated, _)| stated), length)
            }
            Ok(stated) => position_dimension(stated, length),
            Err(fault) => Err(fault),
        };
        match (dimension, count) {
            (Err(fault), _) => {
                self.report(Rule::Dimension, element, || fault);
                None
            }
            (Ok(dimension), Some(count)) if !counts(dimension) => {
                self.report(Rule::Count, element, || {
                    let held = length / dimension;
                    (format!("the count is {}, but the list holds {held} positions of {dimension} ordinates", quoted(count)), None)
                });
                Some(dimension)
            }
            (Ok(dimension), _) => Some(dimension),
        }
    }

    fn check_range(&mut self, element: Element<'_>, position: Position, number: Option<usize>) {
        let Position { latitude, longitude, .. } = position;
        let of = || number.map(|number| format!(" of position {number}")).unwrap_or_default();
        if latitude.abs() > 90.0 {
            self.report(Rule::Range, element, || {
                let help = if latitude.abs() <= 180.0 && longitude.abs() <= 90.0 {
                    format!("the axes may be swapped: latitude comes first, as in `{longitude:?} {latitude:?}`")
                } else {
                    "positions are in WGS 84 degrees, unless `srsName` names another CRS".into()
                };
                (format!("the latitude {latitude:?}{} is outside -90 to 90", of()), Some(help))
            });
        }
        if longitude.abs() > 180.0 {
            self.report(Rule::Range, element, || {
                let help = (180.0..=360.0)
                    .contains(&longitude)
                    .then(|| "west of Greenwich is negative: subtract 360".into());
                (format!("the longitude {longitude:?}{} is outside -180 to 180", of()), help)
            });
        }
    }

    fn report(&mut self, rule: Rule, element: Element<'_>, words: impl FnOnce() -> Words) {
        self.faults += 1;
        if self.faults <= MOST_FAULTS {
            let (message, help) = words();
            self.findings.push(Finding::error(rule, element, message).help(help));
        }
    }
}

/// A message, and perhaps help.
type Words = (String, Option<String>);

const FOR_ALTITUDE: &str = "WGS 84 with altitude is `urn:ogc:def:crs:EPSG::4979`";

/// The dimension, and what states it.
fn stated_dimension(
    element: Element<'_>,
    crs: Crs<'_>,
) -> Result<Option<(usize, &'static str)>, Words> {
    let implied = if let Crs::Wgs84(implied) = crs { implied } else { None };
    let Some(text) = inherited(element, "srsDimension") else {
        return Ok(implied.map(|implied| (implied, "its CRS")));
    };
    match (text.parse(), implied) {
        (Ok(given @ (2 | 3)), Some(implied)) if given != implied => Err((
            format!("`srsDimension` is {given}, but the CRS has {implied} axes"),
            (given == 3).then(|| FOR_ALTITUDE.into()),
        )),
        (Ok(given @ (2 | 3)), _) => Ok(Some((given, "`srsDimension`"))),
        _ => Err((format!("`srsDimension` is {}, but must be 2 or 3", quoted(text)), None)),
    }
}

fn position_dimension(stated: Option<(usize, &str)>, length: usize) -> Result<usize, Words> {
    let has =
        || format!("the position has {length} ordinate{}", if length == 1 { "" } else { "s" });
    match stated {
        Some((dimension, source)) if dimension != length => Err((
            format!("{}, but {source} says {dimension}", has()),
            (length == 3 && source == "its CRS").then(|| FOR_ALTITUDE.into()),
        )),
        _ if matches!(length, 2 | 3) => Ok(length),
        _ => Err((format!("{}, but needs 2 or 3", has()), None)),
    }
}

fn list_dimension(dimension: usize, length: usize) -> Result<usize, Words> {
    if length.is_multiple_of(dimension) {
        return Ok(dimension);
    }
    let help = length
        .is_multiple_of(3)
        .then(|| "for positions with altitude, set `srsDimension` to 3".into());
    Err((format!("{length} ordinates are not a whole number of positions of {dimension}"), help))
}

pub(super) fn finite(text: &str) -> Option<f64> {
    text.parse().ok().filter(|number: &f64| number.is_finite())
}

pub(super) fn is_list(element: Element<'_>) -> bool {
    !is_named(element, GML, "pos")
        && (is_named(element, GML, "posList") || element.has_type(GML, "DirectPositionListType"))
}

/// The attribute of the element, or else of the nearest geometry around it that has one.
fn inherited<'t>(element: Element<'t>, name: &str) -> Option<&'t str> {
    let is_geometry = |element: &Element<'_>| {
        element.namespace() == GML
            || attribute(*element, GML, "id").is_some()
            || element.has_type(GML, "AbstractRingPropertyType")
            || Kind::of(*element).is_some()
    };
    std::iter::successors(Some(element), |element| element.parent().filter(is_geometry))
        .find_map(|element| attribute(element, "", name))
        .map(str::trim_ascii)
}
