//! Builds each edition's GML types from a [`Geometry`](super::Geometry).

for_each_edition! {
    use edition::{ct, gml, gsf};

    use super::*;
    use crate::prelude::Check;
    use crate::{Error, Result, refusal, xs};

    /// The `srsName` and `srsDimension`. The default CRS is named too, as GIS software knows of none.
    fn reference(position: Option<&Position>) -> Result<(Option<xs::AnyUri>, Option<xs::PositiveInteger>)> {
        Ok(match position.and_then(|position| position.altitude) {
            None => (Some("urn:ogc:def:crs:EPSG::4326".parse()?), None),
            Some(_) => (Some("urn:ogc:def:crs:EPSG::4979".parse()?), Some(3.try_into()?)),
        })
    }

    fn pos(position: &Position) -> gml::DirectPositionType {
        gml::DirectPositionType::new(gml::DoubleList(position.ordinates().collect()))
    }

    fn other_kind(wanted: &str) -> Error {
        refusal(format!("the geometry is not {wanted}: an `EdxlGeoLocationType` holds any kind"))
    }

    fn checked<T: Check>(value: T) -> Result<T> {
        value.check().into_result().map(|_| value)
    }

    impl GeometryExt for gml::PointType {
        fn from_geometry(id: &str, geometry: &Geometry) -> Result<Self> {
            let Geometry::Point(position) = geometry else { return Err(other_kind("a point")) };
            let (srs_name, srs_dimension) = reference(Some(position))?;
            checked(Self { srs_name, srs_dimension, ..Self::new(id.parse()?, pos(position)) })
        }
    }

    impl GeometryExt for gml::CircleByCenterPointType {
        fn from_geometry(_: &str, geometry: &Geometry) -> Result<Self> {
            let Geometry::Circle { center, radius } = geometry else {
                return Err(other_kind("a circle"));
            };
            let (srs_name, srs_dimension) = reference(Some(center))?;
            let center = gml::DirectPositionType { srs_name, srs_dimension, ..pos(center) };
            checked(Self::new(center, gml::LengthType::new(radius.unit.parse()?, radius.value)))
        }
    }

    impl GeometryExt for gml::LineStringType {
        fn from_geometry(id: &str, geometry: &Geometry) -> Result<Self> {
            let Geometry::LineString(path) = geometry else { return Err(other_kind("a line")) };
            let (srs_name, srs_dimension) = reference(path.first())?;
            let positions = gml::LineStringChoice::Pos(path.iter().map(pos).collect());
            checked(Self { srs_name, srs_dimension, ..Self::new(id.parse()?, positions) })
        }
    }

    impl GeometryExt for gml::PolygonType {
        fn from_geometry(id: &str, geometry: &Geometry) -> Result<Self> {
            let Geometry::Polygon(ring) = geometry else { return Err(other_kind("a polygon")) };
            let (srs_name, srs_dimension) = reference(ring.first())?;
            let exterior = (!ring.is_empty()).then(|| {
                let ring = gml::LinearRingType::new(ring.iter().map(pos).collect());
                gml::AbstractRingPropertyType::new(gml::AbstractRing::LinearRing(ring))
            });
            checked(Self { srs_name, srs_dimension, exterior, ..Self::new(id.parse()?) })
        }
    }

    impl GeometryExt for gml::EnvelopeType {
        fn from_geometry(_: &str, geometry: &Geometry) -> Result<Self> {
            let Geometry::Envelope { lower, upper } = geometry else {
                return Err(other_kind("an envelope"));
            };
            let (srs_name, srs_dimension) = reference(Some(lower))?;
            checked(Self { srs_name, srs_dimension, ..Self::new(pos(lower), pos(upper)) })
        }
    }

    impl GeometryExt for gsf::EdxlGeoLocationType {
        fn from_geometry(id: &str, geometry: &Geometry) -> Result<Self> {
            fn boxed<T: GeometryExt>(id: &str, geometry: &Geometry) -> Result<Box<T>> {
                T::from_geometry(id, geometry).map(Box::new)
            }
            Ok(match geometry {
                Geometry::Point(_) => Self::Point(boxed(id, geometry)?),
                Geometry::Circle { .. } => Self::CircleByCenterPoint(boxed(id, geometry)?),
                Geometry::LineString(_) => Self::LineString(boxed(id, geometry)?),
                Geometry::Polygon(_) => Self::Polygon(GeometryExt::from_geometry(id, geometry)?),
                Geometry::Envelope { .. } => Self::Envelope(boxed(id, geometry)?),
            })
        }
    }

    impl GeometryExt for ct::EdxlLocationType {
        fn from_geometry(id: &str, geometry: &Geometry) -> Result<Self> {
            GeometryExt::from_geometry(id, geometry).map(Self::EdxlGeoLocation)
        }
    }

    macro_rules! constructors {
        ($constructor:ident for $own:ty) => {
            impl $constructor for $own {}
            impl $constructor for gsf::EdxlGeoLocationType {}
            impl $constructor for ct::EdxlLocationType {}
        };
    }

    constructors!(PointExt for gml::PointType);
    constructors!(CircleExt for gml::CircleByCenterPointType);
    constructors!(LineStringExt for gml::LineStringType);
    constructors!(PolygonExt for gml::PolygonType);
    constructors!(EnvelopeExt for gml::EnvelopeType);
}
