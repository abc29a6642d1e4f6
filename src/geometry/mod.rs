//! Geometries as plain numbers, and the ways into and out of the generated types.

#[cfg(feature = "geo-types")]
mod geo;
mod gml;
#[cfg(feature = "geojson")]
mod json;
mod traits;

use std::fmt;

#[cfg(feature = "geo-types")]
pub use geo::GeoShape;
pub use traits::{CircleExt, EnvelopeExt, GeometryExt, LineStringExt, PointExt, PolygonExt};

/// One of the five geometries of GSF, in WGS 84 and in no edition.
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

    /// In GML's order.
    pub(crate) fn ordinates(self) -> impl Iterator<Item = f64> {
        [self.latitude, self.longitude].into_iter().chain(self.altitude)
    }
}

impl Radius {
    /// A radius in any unit.
    pub fn new(value: f64, unit: impl Into<String>) -> Self {
        Self { value, unit: unit.into() }
    }

    /// The length in metres, if the unit is a metre, kilometre, foot, mile or nautical mile, given
    /// by its symbol, UCUM code or EPSG URI.
    pub fn metres(&self) -> Option<f64> {
        let epsg = ["urn:ogc:def:uom:EPSG::", "http://www.opengis.net/def/uom/EPSG/0/"];
        let code = epsg.iter().find_map(|prefix| self.unit.strip_prefix(prefix));
        let factor = match (self.unit.as_str(), code) {
            ("m", _) | (_, Some("9001")) => 1.0,
            ("km", _) | (_, Some("9036")) => 1000.0,
            ("ft" | "[ft_i]", _) | (_, Some("9002")) => 0.3048,
            ("mi" | "[mi_i]", _) | (_, Some("9093")) => 1609.344,
            ("nmi" | "[nmi_i]", _) | (_, Some("9030")) => 1852.0,
            _ => return None,
        };
        Some(self.value * factor)
    }
}

/// The boxes that an envelope covers: two if it crosses the antimeridian.
#[cfg(any(feature = "geo-types", feature = "geojson"))]
fn boxes(lower: Position, upper: Position) -> Vec<[Position; 2]> {
    if lower.longitude <= upper.longitude {
        return vec![[lower, upper]];
    }
    vec![
        [lower, Position { longitude: 180.0, ..upper }],
        [Position { longitude: -180.0, ..lower }, upper],
    ]
}

#[cfg(any(feature = "geo-types", feature = "geojson"))]
fn not_in_gsf(what: &str) -> crate::Error {
    crate::refusal(format!("GSF has no geometry for {what}"))
}

/// As GML writes it.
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
