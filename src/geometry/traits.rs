//! Constructors and conversions for every type that is, or holds, one geometry.

use xsdbind_runtime::bind::Tag;
use xsdbind_runtime::inspect::Tree;

use super::{Geometry, Position, Radius};
use crate::rules::shapes;
use crate::sealed::Sealed;
use crate::{Bound, Result, Root, refusal};

/// Conversions for the five GML geometries, `EdxlGeoLocationType`, `EdxlLocationType`, and the
/// global elements of those types.
///
/// Each `id` becomes the `gml:id`: an XML name that no other geometry of the message has. Circles
/// and envelopes take none, and ignore it. Whatever makes a value fails on an error of
/// [`check`](crate::prelude::Check::check).
pub trait GeometryExt: Sealed + Bound {
    /// Fails if the type cannot hold this kind of geometry.
    fn from_geometry(id: &str, geometry: &Geometry) -> Result<Self>;

    /// The coordinates. Fails for another CRS than WGS 84, for a location given by address or code,
    /// and on any error of [`check`](crate::prelude::Check::check) but a self-crossing.
    fn to_geometry(&self) -> Result<Geometry> {
        let tree = Tree::of(self)?;
        if let Some(faults) = tree.faults() {
            return Err(faults.clone());
        }
        match shapes::outermost(tree.root()).first() {
            Some(element) => shapes::read(*element),
            None => Err(refusal("the location is an address or a code, and has no coordinates")),
        }
    }

    /// From a `geo-types` geometry, where x is longitude, or from a [`GeoShape`](crate::GeoShape).
    #[cfg(feature = "geo-types")]
    fn from_geo(id: &str, shape: impl Into<crate::GeoShape>) -> Result<Self> {
        Self::from_geometry(id, &Geometry::from_geo(shape)?)
    }

    /// See [`Geometry::to_geo`].
    #[cfg(feature = "geo-types")]
    fn to_geo(&self) -> Result<crate::GeoShape> {
        Ok(self.to_geometry()?.to_geo())
    }

    /// From a GeoJSON feature or geometry. See [`Geometry::from_geojson`].
    #[cfg(feature = "geojson")]
    fn from_geojson(id: &str, json: impl Into<geojson::GeoJson>) -> Result<Self> {
        Self::from_geometry(id, &Geometry::from_geojson(json)?)
    }

    /// See [`Geometry::to_geojson`].
    ///
    /// ```
    /// # #[cfg(feature = "csd02")] {
    /// use edxl::csd02::ct::EdxlLocationType;
    /// use edxl::prelude::*;
    ///
    /// let cordon = EdxlLocationType::circle(33.45, -112.07, 500.0)?;
    /// let feature = cordon.to_geojson()?;
    /// assert!(feature.to_string().contains("[-112.07,33.45]"));
    /// assert_eq!(EdxlLocationType::from_geojson("cordon", feature)?, cordon);
    /// # }
    /// # Ok::<(), edxl::Error>(())
    /// ```
    #[cfg(feature = "geojson")]
    fn to_geojson(&self) -> Result<geojson::Feature> {
        Ok(self.to_geometry()?.to_geojson())
    }
}

/// Makes a point, or a location that is one.
pub trait PointExt: GeometryExt {
    /// From degrees in WGS 84. For an altitude, use [`from_geometry`](GeometryExt::from_geometry).
    fn point(id: &str, latitude: f64, longitude: f64) -> Result<Self> {
        Self::from_geometry(id, &Geometry::Point(Position::new(latitude, longitude)))
    }
}

/// Makes a circle, or a location that is one.
pub trait CircleExt: GeometryExt {
    /// From degrees in WGS 84, and metres or a [`Radius`].
    fn circle(latitude: f64, longitude: f64, radius: impl Into<Radius>) -> Result<Self> {
        let center = Position::new(latitude, longitude);
        Self::from_geometry("", &Geometry::Circle { center, radius: radius.into() })
    }
}

/// Makes a line, or a location that is one.
pub trait LineStringExt: GeometryExt {
    /// From `(latitude, longitude)` pairs, or other [`Position`]s.
    fn line_string(id: &str, positions: impl IntoIterator<Item: Into<Position>>) -> Result<Self> {
        Self::from_geometry(
            id,
            &Geometry::LineString(positions.into_iter().map(Into::into).collect()),
        )
    }
}

/// Makes a polygon, or a location that is one.
pub trait PolygonExt: GeometryExt {
    /// From `(latitude, longitude)` pairs, or other [`Position`]s. It closes the ring if need be.
    fn polygon(id: &str, corners: impl IntoIterator<Item: Into<Position>>) -> Result<Self> {
        let mut ring: Vec<Position> = corners.into_iter().map(Into::into).collect();
        let first =
            *ring.first().ok_or_else(|| refusal("a polygon needs three or more corners"))?;
        if ring.last() != Some(&first) {
            ring.push(first);
        }
        Self::from_geometry(id, &Geometry::Polygon(ring))
    }
}

/// Makes an envelope, or a location that is one.
pub trait EnvelopeExt: GeometryExt {
    /// From the south-west and north-east corners, as `(latitude, longitude)`.
    fn envelope(lower: impl Into<Position>, upper: impl Into<Position>) -> Result<Self> {
        Self::from_geometry("", &Geometry::Envelope { lower: lower.into(), upper: upper.into() })
    }
}

impl<T: Tag<Content: GeometryExt>> GeometryExt for Root<T> {
    fn from_geometry(id: &str, geometry: &Geometry) -> Result<Self> {
        T::Content::from_geometry(id, geometry).map(Self::new)
    }
}

impl<T: Tag<Content: PointExt>> PointExt for Root<T> {}
impl<T: Tag<Content: CircleExt>> CircleExt for Root<T> {}
impl<T: Tag<Content: LineStringExt>> LineStringExt for Root<T> {}
impl<T: Tag<Content: PolygonExt>> PolygonExt for Root<T> {}
impl<T: Tag<Content: EnvelopeExt>> EnvelopeExt for Root<T> {}
