//! Reads the positions of one geometry, and checks each against its reference system.

use xsdbind_runtime::inspect::Element;

use super::crs::{Crs, FirstAxis};
use super::shapes::Kind;
use super::text_shapes::is_text_shape;
use super::{Finding, Rule};
use crate::Position;
use crate::names::{GML, attribute, is_named, quoted};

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
    /// Warnings about the names of its systems, one for each rule.
    doubts: Vec<Finding>,
    /// The parent of the last position that had no attributes, and what that one inherited.
    inherited: Option<(Option<Element<'t>>, Crs<'t>, Stated)>,
    /// Those of the position at hand.
    ordinates: Vec<f64>,
}

/// A wrong axis order or dimension spoils every position, and ten show that as well as all.
const MOST_FAULTS: usize = 10;

impl Vertex<'_> {
    /// With its ordinates in the order of the text.
    pub fn as_written(self) -> Position {
        in_order_of(self.crs, self.position)
    }
}

impl<'t, 'f> Reader<'t, 'f> {
    pub fn new(findings: &'f mut Vec<Finding>) -> Self {
        let (vertices, doubts, inherited, ordinates) = Default::default();
        Self { vertices, is_complete: true, findings, faults: 0, doubts, inherited, ordinates }
    }

    /// Reads a `pos`, a corner or a `posList`.
    pub fn read(&mut self, element: Element<'t>) {
        let (crs, stated) = self.system(element);
        let (mut ordinates, is_list) = (std::mem::take(&mut self.ordinates), is_list(element));
        let count = self.read_ordinates(element, &mut ordinates);
        let Some(dimension) = count.and_then(|count| self.dimension(element, crs, stated, count))
        else {
            self.is_complete = false;
            return;
        };
        for (index, tuple) in ordinates.chunks_exact(dimension).enumerate() {
            let position = Position {
                latitude: tuple[0],
                longitude: tuple[1],
                altitude: tuple.get(2).copied(),
            };
            let vertex = Vertex { position: in_order_of(crs, position), crs, element };
            if crs.is_wgs84() {
                self.check_range(vertex, is_list.then_some(index + 1));
            }
            self.vertices.push(vertex);
        }
        self.ordinates = ordinates;
    }

    /// Reads the `latitude,longitude` pairs of CAP and DE 1.0, up to the first that is none.
    pub fn read_pairs<'w>(&mut self, element: Element<'t>, pairs: impl Iterator<Item = &'w str>) {
        for (index, pair) in pairs.enumerate() {
            let numbers = pair.split_once(',').and_then(|(a, b)| finite(a).zip(finite(b)));
            let Some(position) = numbers.map(Position::from) else {
                self.is_complete = false;
                let rule =
                    if pair.split(',').count() == 2 { Rule::NotANumber } else { Rule::Dimension };
                return self.report(rule, element, || {
                    let help =
                        "write `latitude,longitude` with no space in it, as in `33.47,-112.12`";
                    let message = format!(
                        "position {}, {}, is not a pair of numbers",
                        index + 1,
                        quoted(pair)
                    );
                    (message, Some(help.into()))
                });
            };
            let vertex = Vertex { position, crs: Crs::DEFAULT, element };
            self.check_range(vertex, Some(index + 1));
            self.vertices.push(vertex);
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
        self.findings.append(&mut self.doubts);
        self.is_complete.then_some(self.vertices)
    }

    /// A position's reference system and dimension, which it mostly shares with its siblings.
    fn system(&mut self, position: Element<'t>) -> (Crs<'t>, Stated) {
        let inherits = position.attributes().next().is_none();
        match &self.inherited {
            Some((parent, crs, stated)) if inherits && *parent == position.parent() => {
                (*crs, stated.clone())
            }
            _ => {
                let crs = self.crs(position);
                let stated = stated_dimension(position, crs);
                self.inherited = inherits.then(|| (position.parent(), crs, stated.clone()));
                (crs, stated)
            }
        }
    }

    fn crs(&mut self, position: Element<'t>) -> Crs<'t> {
        let Some((element, name)) = inherited(position, "srsName") else { return Crs::DEFAULT };
        let crs = Crs::named(name);
        let (rule, doubt, advice) = match crs {
            Crs::Wgs84 { first_axis: FirstAxis::Disputed, .. } => (
                Rule::AxisOrder,
                "is read latitude first, but GeoServer, QGIS and PostGIS put longitude first",
                "if latitude is first, write",
            ),
            Crs::Unknown(_) => (
                Rule::UnknownCrs,
                "is not known, so the coordinates were not checked",
                "if it is WGS 84 and latitude is first, write",
            ),
            _ => return crs,
        };
        if self.doubts.iter().all(|doubt| doubt.rule != rule) {
            let (latitude, longitude) = match crs {
                Crs::Wgs84 { dimension: Some(3), .. } => ("EPSG::4979", "OGC::CRS84h"),
                _ => ("EPSG::4326", "OGC:1.3:CRS84"),
            };
            let help = format!(
                "{advice} `urn:ogc:def:crs:{latitude}`; if longitude is, `urn:ogc:def:crs:{longitude}`"
            );
            let message = format!("the CRS {} {doubt}", quoted(name));
            self.doubts.push(Finding::warning(rule, element, message).help(help));
        }
        crs
    }

    /// Gives their count.
    fn read_ordinates(&mut self, element: Element<'_>, ordinates: &mut Vec<f64>) -> Option<usize> {
        ordinates.clear();
        for word in element.text().split_ascii_whitespace() {
            let Some(ordinate) = finite(word) else {
                self.report(Rule::NotANumber, element, || {
                    let help = word.contains(',').then(|| "separate ordinates with spaces".into());
                    (format!("the ordinate {} is not a finite number", quoted(word)), help)
                });
                return None;
            };
            ordinates.push(ordinate);
        }
        Some(ordinates.len())
    }

    /// How many of the element's `length` ordinates make a position.
    fn dimension(
        &mut self,
        element: Element<'_>,
        crs: Crs<'_>,
        stated: Stated,
        length: usize,
    ) -> Option<usize> {
        let count =
            attribute(element, "", "count").filter(|_| is_list(element)).map(str::trim_ascii);
        let counts =
            |dimension: usize| count.is_some_and(|text| text.parse() == Ok(length / dimension));
        let dimension = match stated {
            Ok(stated) if is_list(element) => {
                let is_3d = length.is_multiple_of(3)
                    && (counts(3) || !crs.is_wgs84() && !length.is_multiple_of(2));
                list_dimension(stated.map_or(2 + usize::from(is_3d), |(stated, _)| stated), length)
            }
            Ok(stated) => position_dimension(stated, crs, length),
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

    fn check_range(&mut self, vertex: Vertex<'_>, number: Option<usize>) {
        let Vertex { position, crs, element } = vertex;
        let Position { latitude, longitude, .. } = position;
        let of = || number.map(|number| format!(" of position {number}")).unwrap_or_default();
        if latitude.abs() > 90.0 {
            self.report(Rule::Range, element, || {
                let help = if latitude.abs() <= 180.0 && longitude.abs() <= 90.0 {
                    let axis = if crs.is_longitude_first() { "longitude" } else { "latitude" };
                    let mended = in_order_of(crs, Position::new(longitude, latitude));
                    let separator = if is_text_shape(element) { "," } else { " " };
                    let mended = mended.to_string().replace(' ', separator);
                    format!("the axes may be swapped: {axis} comes first, as in `{mended}`")
                } else if is_text_shape(element) {
                    "positions are in WGS 84 degrees".into()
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

/// The dimension and what states it, if anything does.
type Stated = Result<Option<(usize, &'static str)>, Words>;

/// Help for three ordinates under a name that has two.
fn for_altitude(crs: Crs<'_>) -> String {
    let name = if crs.is_longitude_first() { "OGC::CRS84h" } else { "EPSG::4979" };
    format!("WGS 84 with altitude is `urn:ogc:def:crs:{name}`")
}

fn stated_dimension(element: Element<'_>, crs: Crs<'_>) -> Stated {
    let implied = if let Crs::Wgs84 { dimension, .. } = crs { dimension } else { None };
    let Some((_, text)) = inherited(element, "srsDimension") else {
        return Ok(implied.map(|implied| (implied, "its CRS")));
    };
    match (text.parse(), implied) {
        (Ok(given @ (2 | 3)), Some(implied)) if given != implied => Err((
            format!("`srsDimension` is {given}, but the CRS has {implied} axes"),
            (given == 3).then(|| for_altitude(crs)),
        )),
        (Ok(given @ (2 | 3)), _) => Ok(Some((given, "`srsDimension`"))),
        _ => Err((format!("`srsDimension` is {}, but must be 2 or 3", quoted(text)), None)),
    }
}

fn position_dimension(
    stated: Option<(usize, &str)>,
    crs: Crs<'_>,
    length: usize,
) -> Result<usize, Words> {
    let has =
        || format!("the position has {length} ordinate{}", if length == 1 { "" } else { "s" });
    match stated {
        Some((dimension, source)) if dimension != length => Err((
            format!("{}, but {source} says {dimension}", has()),
            (length == 3 && source == "its CRS").then(|| for_altitude(crs)),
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

/// Swaps the axes if the system has longitude first, which turns either order into the other.
fn in_order_of(crs: Crs<'_>, position: Position) -> Position {
    let Position { latitude, longitude, altitude } = position;
    let swapped = Position { latitude: longitude, longitude: latitude, altitude };
    if crs.is_longitude_first() { swapped } else { position }
}

pub(super) fn finite(text: &str) -> Option<f64> {
    text.parse().ok().filter(|number: &f64| number.is_finite())
}

pub(super) fn is_list(element: Element<'_>) -> bool {
    !is_named(element, GML, "pos")
        && (is_named(element, GML, "posList") || element.has_type(GML, "DirectPositionListType"))
}

/// The attribute of the element, or else of the nearest geometry around it that has one, with its owner.
fn inherited<'t>(element: Element<'t>, name: &str) -> Option<(Element<'t>, &'t str)> {
    let is_geometry = |element: &Element<'_>| {
        element.namespace() == GML
            || attribute(*element, GML, "id").is_some()
            || element.has_type(GML, "AbstractRingPropertyType")
            || Kind::of(*element).is_some()
    };
    std::iter::successors(Some(element), |element| element.parent().filter(is_geometry))
        .find_map(|element| Some((element, attribute(element, "", name)?.trim_ascii())))
}
