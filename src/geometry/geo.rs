//! To and from `geo-types`.

use geo_types as geo;

use super::{Geometry, Position, Radius, cut, not_in_gsf};
use crate::Result;

/// A `geo-types` geometry, with the radius that makes a point a circle. x is longitude.
#[derive(Debug, Clone, PartialEq)]
pub struct GeoShape {
    /// For a circle, its centre.
    pub geometry: geo::Geometry,
    /// Only a circle has one.
    pub radius: Option<Radius>,
}

impl<G: Into<geo::Geometry>> From<G> for GeoShape {
    fn from(geometry: G) -> Self {
        Self { geometry: geometry.into(), radius: None }
    }
}

impl Geometry {
    /// Without altitudes, which `geo-types` cannot hold. An envelope is a `Rect`. Whatever crosses
    /// the antimeridian is cut there, into a `MultiLineString` or `MultiPolygon`.
    pub fn to_geo(&self) -> GeoShape {
        let coord =
            |position: &Position| geo::Coord { x: position.longitude, y: position.latitude };
        let line =
            |positions: &[Position]| positions.iter().map(coord).collect::<geo::LineString>();
        match self {
            Self::Point(position) => geo::Point(coord(position)).into(),
            Self::Circle { center, radius } => GeoShape {
                geometry: geo::Point(coord(center)).into(),
                radius: Some(radius.clone()),
            },
            Self::LineString(path) => match &cut::line(path)[..] {
                [whole] => line(whole).into(),
                parts => {
                    parts.iter().map(|part| line(part)).collect::<geo::MultiLineString>().into()
                }
            },
            Self::Polygon(ring) => {
                let polygon = |ring: &cut::Path| geo::Polygon::new(line(ring), Vec::new());
                match &cut::ring(ring)[..] {
                    [whole] => polygon(whole).into(),
                    parts => parts.iter().map(polygon).collect::<geo::MultiPolygon>().into(),
                }
            }
            Self::Envelope { lower, upper } => {
                let rect =
                    |[lower, upper]: &[Position; 2]| geo::Rect::new(coord(lower), coord(upper));
                match &cut::boxes(*lower, *upper)[..] {
                    [whole] => rect(whole).into(),
                    halves => halves.iter().map(rect).collect::<geo::MultiPolygon>().into(),
                }
            }
        }
    }

    /// Takes the coordinates for WGS 84, and joins parts that [`to_geo`](Self::to_geo) cut. Fails for
    /// holes and other collections, which GSF lacks.
    pub fn from_geo(shape: impl Into<GeoShape>) -> Result<Self> {
        let position = |coord: geo::Coord| Position::new(coord.y, coord.x);
        let all = |line: &geo::LineString| line.coords().copied().map(position).collect();
        let GeoShape { geometry, radius } = shape.into();
        Ok(match (geometry, radius) {
            (geo::Geometry::Point(point), None) => Self::Point(position(point.0)),
            (geo::Geometry::Point(point), Some(radius)) => {
                Self::Circle { center: position(point.0), radius }
            }
            (_, Some(_)) => return Err(not_in_gsf("a radius around anything but a point")),
            (geo::Geometry::Line(line), _) => Self::LineString(all(&line.into())),
            (geo::Geometry::LineString(line), _) => Self::LineString(all(&line)),
            (geo::Geometry::Polygon(polygon), _) if polygon.interiors().is_empty() => {
                Self::Polygon(all(polygon.exterior()))
            }
            (geo::Geometry::Polygon(_), _) => return Err(not_in_gsf("a polygon with holes")),
            (geo::Geometry::Triangle(triangle), _) => {
                Self::Polygon(all(triangle.to_polygon().exterior()))
            }
            (geo::Geometry::Rect(rect), _) => {
                Self::Envelope { lower: position(rect.min()), upper: position(rect.max()) }
            }
            (geo::Geometry::MultiLineString(parts), _) => {
                let line = cut::joined_line(&parts.iter().map(all).collect::<Vec<_>>());
                Self::LineString(line.ok_or_else(|| not_in_gsf("a collection"))?)
            }
            (geo::Geometry::MultiPolygon(parts), _)
                if parts.iter().all(|part| part.interiors().is_empty()) =>
            {
                let rings: Vec<_> = parts.iter().map(|part| all(part.exterior())).collect();
                // Of an envelope, `to_geo` gives two halves whose rings each span their box.
                let corner = |half: usize, pick: fn(f64, f64) -> f64| {
                    let coords = parts.0.get(half)?.exterior().coords().copied();
                    coords
                        .reduce(|a, b| geo::Coord { x: pick(a.x, b.x), y: pick(a.y, b.y) })
                        .map(position)
                };
                let envelope = corner(0, f64::min)
                    .zip(corner(1, f64::max))
                    .map(|(lower, upper)| Self::Envelope { lower, upper });
                envelope
                    .filter(|envelope| envelope.to_geo() == parts.into())
                    .or_else(|| cut::joined_ring(&rings).map(Self::Polygon))
                    .ok_or_else(|| not_in_gsf("a collection"))?
            }
            _ => return Err(not_in_gsf("a collection")),
        })
    }
}
