//! To and from GeoJSON (RFC 7946).

use geojson::{Feature, GeoJson, GeometryValue, JsonObject, JsonValue};

use super::{Geometry, Position, Radius, cut, not_in_gsf};
use crate::names::quoted;
use crate::rules::Crs;
use crate::{Result, refusal};

impl Geometry {
    /// A feature, longitude first.
    ///
    /// A circle is a point with the properties `radius` and `uom`. A clockwise ring is reversed, as
    /// RFC 7946 demands. An envelope is a polygon with a `bbox`. Whatever crosses the antimeridian is
    /// cut there, into a `MultiLineString` or `MultiPolygon`.
    pub fn to_geojson(&self) -> Feature {
        let all = |positions: &[Position]| positions.iter().map(to_json).collect::<Vec<_>>();
        let (mut properties, mut bbox) = (JsonObject::new(), None);
        let value = match self {
            Self::Point(position) => GeometryValue::Point { coordinates: to_json(position) },
            Self::Circle { center, radius } => {
                properties.insert("radius".into(), radius.value.into());
                properties.insert("uom".into(), radius.unit.as_str().into());
                GeometryValue::Point { coordinates: to_json(center) }
            }
            Self::LineString(path) => match &cut::line(path)[..] {
                [whole] => GeometryValue::LineString { coordinates: all(whole) },
                parts => GeometryValue::MultiLineString {
                    coordinates: parts.iter().map(|part| all(part)).collect(),
                },
            },
            Self::Polygon(ring) if ring.is_empty() => {
                GeometryValue::Polygon { coordinates: Vec::new() }
            }
            Self::Polygon(ring) => {
                polygons(cut::ring(ring).into_iter().map(|part| all(&cut::turned(part, false))))
            }
            Self::Envelope { lower, upper } => {
                bbox = Some([to_json(lower).as_slice(), to_json(upper).as_slice()].concat());
                polygons(cut::boxes(*lower, *upper).into_iter().map(outline))
            }
        };
        Feature {
            bbox,
            geometry: Some(geojson::Geometry::new(value)),
            properties: Some(properties),
            ..Feature::default()
        }
    }

    /// From a geometry, a feature, or a collection of one feature.
    ///
    /// A point with a `radius` property is a circle, in metres unless `uom` says otherwise. A feature
    /// that [`to_geojson`](Self::to_geojson) made of an envelope is one again, and parts that it cut
    /// are joined. Fails for holes, for other collections, and for a `crs` member that names anything but WGS 84.
    pub fn from_geojson(json: impl Into<GeoJson>) -> Result<Self> {
        let feature = match json.into() {
            GeoJson::Geometry(geometry) => {
                Feature { geometry: Some(geometry), ..Feature::default() }
            }
            GeoJson::Feature(feature) => feature,
            GeoJson::FeatureCollection(collection) => {
                require_wgs84(collection.foreign_members.as_ref())?;
                let [feature] =
                    collection.features.try_into().map_err(|_| not_in_gsf("a collection"))?;
                feature
            }
        };
        let geometry =
            feature.geometry.as_ref().ok_or_else(|| refusal("the feature has no geometry"))?;
        require_wgs84(feature.foreign_members.as_ref())?;
        require_wgs84(geometry.foreign_members.as_ref())?;
        if let Some(envelope) = envelope(&feature) {
            return Ok(envelope);
        }
        let all = |positions: &[geojson::Position]| {
            positions.iter().map(|p| from_json(p.as_slice())).collect::<Result<_>>()
        };
        Ok(match &geometry.value {
            GeometryValue::Point { coordinates } => {
                let center = from_json(coordinates.as_slice())?;
                radius(&feature)?
                    .map_or(Self::Point(center), |radius| Self::Circle { center, radius })
            }
            GeometryValue::LineString { coordinates } => Self::LineString(all(coordinates)?),
            GeometryValue::Polygon { coordinates } => match &coordinates[..] {
                [] => Self::Polygon(Vec::new()),
                [exterior] => Self::Polygon(all(exterior)?),
                _ => return Err(not_in_gsf("a polygon with holes")),
            },
            GeometryValue::MultiLineString { coordinates } => {
                let parts = coordinates.iter().map(|part| all(part)).collect::<Result<Vec<_>>>()?;
                Self::LineString(
                    cut::joined_line(&parts).ok_or_else(|| not_in_gsf("a collection"))?,
                )
            }
            GeometryValue::MultiPolygon { coordinates }
                if coordinates.iter().all(|rings| rings.len() == 1) =>
            {
                let parts = coordinates.iter().map(|rings| all(&rings[0]));
                let ring = cut::joined_ring(&parts.collect::<Result<Vec<_>>>()?);
                Self::Polygon(ring.ok_or_else(|| not_in_gsf("a collection"))?)
            }
            _ => return Err(not_in_gsf("a collection")),
        })
    }
}

fn to_json(position: &Position) -> geojson::Position {
    let flat = [position.longitude, position.latitude];
    position.altitude.map_or(flat.into(), |altitude| [flat[0], flat[1], altitude].into())
}

fn from_json(ordinates: &[f64]) -> Result<Position> {
    match *ordinates {
        [longitude, latitude] => Ok((latitude, longitude).into()),
        [longitude, latitude, altitude] => Ok((latitude, longitude, altitude).into()),
        _ => Err(refusal(format!("a position has 2 or 3 ordinates, not {}", ordinates.len()))),
    }
}

fn polygons(exteriors: impl Iterator<Item = Vec<geojson::Position>>) -> GeometryValue {
    match <[_; 1]>::try_from(exteriors.map(|exterior| vec![exterior]).collect::<Vec<_>>()) {
        Ok([coordinates]) => GeometryValue::Polygon { coordinates },
        Err(coordinates) => GeometryValue::MultiPolygon { coordinates },
    }
}

fn outline([lower, upper]: [Position; 2]) -> Vec<geojson::Position> {
    let (west, south, east, north) =
        (lower.longitude, lower.latitude, upper.longitude, upper.latitude);
    let corners = [[west, south], [east, south], [east, north], [west, north], [west, south]];
    corners.map(Into::into).into()
}

/// The feature's `bbox`, if its geometry is just that box.
fn envelope(feature: &Feature) -> Option<Geometry> {
    let bbox = feature.bbox.as_ref()?;
    let (lower, upper) = bbox.split_at(bbox.len() / 2);
    let envelope =
        Geometry::Envelope { lower: from_json(lower).ok()?, upper: from_json(upper).ok()? };
    (envelope.to_geojson().geometry == feature.geometry).then_some(envelope)
}

fn radius(feature: &Feature) -> Result<Option<Radius>> {
    let property = |name| feature.property(name).filter(|value| !value.is_null());
    let Some(value) = property("radius") else { return Ok(None) };
    let value = value.as_f64().ok_or_else(|| refusal("the property `radius` is not a number"))?;
    let unit = property("uom").map_or(Some("m"), JsonValue::as_str);
    Ok(Some(Radius::new(value, unit.ok_or_else(|| refusal("the property `uom` is not a string"))?)))
}

/// RFC 7946 dropped the `crs` member, but software still writes it.
fn require_wgs84(members: Option<&JsonObject>) -> Result<()> {
    let Some(crs) = members.and_then(|members| members.get("crs")).filter(|crs| !crs.is_null())
    else {
        return Ok(());
    };
    match crs.pointer("/properties/name").and_then(JsonValue::as_str) {
        Some(name) if Crs::named(name).is_wgs84() || name.ends_with("CRS84") => Ok(()),
        Some(name) => {
            Err(refusal(format!("the CRS {} is not WGS 84, and is not converted", quoted(name))))
        }
        None => Err(refusal("the `crs` member does not name WGS 84")),
    }
}
