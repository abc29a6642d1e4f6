//! Geometries as plain numbers, and the ways into and out of the generated types.

pub(crate) mod antimeridian;
mod contains;
#[cfg_attr(
    not(any(feature = "geo-types", feature = "geojson")),
    allow(dead_code, reason = "`contains` needs only the cutting of rings and boxes")
)]
mod cut;
#[cfg(feature = "geo-types")]
mod geo;
mod gml;
#[cfg(feature = "geojson")]
mod json;
mod traits;

use std::fmt;

use crate::names::Registered;

#[cfg(feature = "geo-types")]
pub use geo::GeoShape;
pub use traits::{CircleExt, EnvelopeExt, GeometryExt, LineStringExt, PointExt, PolygonExt};

/// One of the five geometries of GSF, in WGS 84 and in no edition.
///
/// An edge that spans more than 180° of longitude takes the short way, across the antimeridian. One
/// from -180 to 180 goes the long way.
///
/// # Maps
///
/// The features `geojson` and `geo-types` convert it. Both forms put longitude first. Another CRS
/// than WGS 84 is an error, and so are holes and collections, which GSF lacks.
///
/// | GSF | GeoJSON feature | `geo-types`, without altitudes |
/// |---|---|---|
/// | Point | `Point` | `Point` |
/// | Circle | `Point`, with the properties `radius` and `uom` | `Point`, with `GeoShape::radius` |
/// | Line string | `LineString` | `LineString` |
/// | Polygon | `Polygon`, turned anticlockwise as RFC 7946 demands | `Polygon` |
/// | Envelope | `Polygon`, with a `bbox` | `Rect` |
/// | Line across the antimeridian | `MultiLineString` | `MultiLineString` |
/// | Polygon or envelope across it | `MultiPolygon` | `MultiPolygon` |
///
/// Shapes are cut at the antimeridian as RFC 7946 advises, and `from_geojson` and `from_geo` join
/// such parts again. A ring that goes round the earth holds the nearer pole. Positions are
/// otherwise taken as they come, so an edge of more than 180° in GeoJSON becomes one that takes the
/// short way, and `check` warns of it.
#[derive(Debug, Clone, PartialEq)]
pub enum Geometry {
    /// A single position.
    Point(Position),
    /// The area within a distance of a position.
    Circle {
        /// It has no altitude.
        center: Position,
        /// The distance.
        radius: Radius,
    },
    /// A path.
    LineString(Vec<Position>),
    /// The area inside a ring, whose last position repeats its first. Empty for no `exterior`.
    Polygon(Vec<Position>),
    /// A box. It crosses the antimeridian if the lower longitude is the greater.
    Envelope {
        /// The south-west corner.
        lower: Position,
        /// The north-east corner.
        upper: Position,
    },
}

/// A place in WGS 84. A tuple or array converts to one, latitude first.
///
/// In GML, the `srsName` says how ordinates are read, whatever its letter case. EPSG 4326 and
/// `CRS84` are 2D. In their place, 4979 and `CRS84h` are 3D.
///
/// | `srsName` | Read as |
/// |---|---|
/// | `urn:ogc:def:crs:EPSG::4326`, also with a version, with one colon or as `urn:x-ogc:…`; `urn:EPSG:geographicCRS:4326`; `http(s)://www.opengis.net/def/crs/EPSG/0/4326` | WGS 84, latitude first |
/// | `EPSG:4326` | The same, with a warning: GeoServer, QGIS and PostGIS read this spelling longitude first |
/// | `urn:ogc:def:crs:OGC:1.3:CRS84`, `http(s)://www.opengis.net/def/crs/OGC/1.3/CRS84`, `OGC:CRS84`, `CRS:84`, `http://www.opengis.net/gml/srs/epsg.xml#4326` | WGS 84, longitude first. `Position` and the maps get the right axes |
/// | Another EPSG code | Another CRS. It gets every rule but `Range` and `Antimeridian`, and is not converted |
/// | Anything else, such as `WGS84` | The same, with a warning that the coordinates were not checked |
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Position {
    /// Degrees north.
    pub latitude: f64,
    /// Degrees east.
    pub longitude: f64,
    /// Metres above the ellipsoid.
    pub altitude: Option<f64>,
}

/// The radius of a circle. A number converts to one in metres.
#[derive(Debug, Clone, PartialEq)]
pub struct Radius {
    /// How many units.
    pub value: f64,
    /// GML's `uom`: a symbol such as `m`, or a URI.
    pub unit: String,
}

impl Position {
    /// A position with no altitude.
    pub const fn new(latitude: f64, longitude: f64) -> Self {
        Self { latitude, longitude, altitude: None }
    }

    /// Latitude first.
    pub(crate) fn ordinates(self) -> impl Iterator<Item = f64> {
        [self.latitude, self.longitude].into_iter().chain(self.altitude)
    }
}

impl Radius {
    /// A radius in any unit.
    pub fn new(value: f64, unit: impl Into<String>) -> Self {
        Self { value, unit: unit.into() }
    }

    /// The length in metres, if the unit is one of these. A code may also be a URN or URL, such as
    /// `urn:ogc:def:uom:UCUM:km` or `urn:ogc:def:uom:EPSG::9001`.
    ///
    /// | Unit | Symbol | UCUM | EPSG |
    /// |---|---|---|---|
    /// | metre | `m` | `m` | 9001 |
    /// | kilometre | `km` | `km` | 9036 |
    /// | foot | `ft` | `[ft_i]` | 9002 |
    /// | mile | `mi` | `[mi_i]` | 9093 |
    /// | nautical mile | `nmi`, `NM` | `[nmi_i]` | 9030 |
    pub fn metres(&self) -> Option<f64> {
        let unit = self.unit.replace("%5B", "[").replace("%5D", "]");
        let (symbol, epsg) = match Registered::parse(&unit, "uom") {
            None => (&*unit, ""),
            Some(name) if name.authority.eq_ignore_ascii_case("UCUM") => (name.code, ""),
            Some(name) if name.authority.eq_ignore_ascii_case("EPSG") => ("", name.code),
            Some(_) => return None,
        };
        let factor = match (symbol, epsg) {
            ("m", _) | (_, "9001") => 1.0,
            ("km", _) | (_, "9036") => 1000.0,
            ("ft" | "[ft_i]", _) | (_, "9002") => 0.3048,
            ("mi" | "[mi_i]", _) | (_, "9093") => 1609.344,
            ("nmi" | "NM" | "[nmi_i]", _) | (_, "9030") => 1852.0,
            _ => return None,
        };
        Some(self.value * factor)
    }
}

#[cfg(any(feature = "geo-types", feature = "geojson"))]
fn not_in_gsf(what: &str) -> crate::Error {
    crate::refusal(format!("GSF has no geometry for {what}"))
}

/// As GML writes it, latitude first.
impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} {:?}", self.latitude, self.longitude)?;
        self.altitude.map_or(Ok(()), |altitude| write!(f, " {altitude:?}"))
    }
}

impl From<(f64, f64)> for Position {
    fn from((latitude, longitude): (f64, f64)) -> Self {
        Self::new(latitude, longitude)
    }
}

impl From<(f64, f64, f64)> for Position {
    fn from((latitude, longitude, altitude): (f64, f64, f64)) -> Self {
        Self { latitude, longitude, altitude: Some(altitude) }
    }
}

impl From<[f64; 2]> for Position {
    fn from(ordinates: [f64; 2]) -> Self {
        <(f64, f64)>::from(ordinates).into()
    }
}

impl From<[f64; 3]> for Position {
    fn from(ordinates: [f64; 3]) -> Self {
        <(f64, f64, f64)>::from(ordinates).into()
    }
}

impl From<f64> for Radius {
    fn from(metres: f64) -> Self {
        Self::new(metres, "m")
    }
}
