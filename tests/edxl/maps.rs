//! To and from `geo-types` and GeoJSON.

use edxl::csd02::gsf::EdxlGeoLocationType as Location;
use edxl::geo_types::{self as geo, line_string, point};
use edxl::geojson::GeoJson;
use edxl::prelude::*;
use edxl::{Geometry, Radius};

use crate::assert_says;

fn from_json(text: &str) -> edxl::Result<Location> {
    Location::from_geojson("g", text.parse::<GeoJson>().unwrap())
}

#[test]
fn every_geometry_comes_back_from_both() {
    for location in [
        Location::point("g", 33.0, -112.0),
        Location::circle(33.0, -112.0, Radius::new(2.5, "km")),
        Location::line_string("g", [(0.0, 1.0), (2.0, 3.0)]),
        Location::polygon("g", [(0.0, 0.0), (0.0, 1.0), (1.0, 1.0)]),
        Location::from_geometry("g", &Geometry::Polygon(Vec::new())),
        Location::envelope((0.0, 1.0), (2.0, 3.0)),
        Location::envelope((0.0, 170.0), (2.0, -170.0)),
    ] {
        let location = location.unwrap();
        assert_eq!(from_json(&location.to_geojson().unwrap().to_string()).unwrap(), location);
        assert_eq!(Location::from_geo("g", location.to_geo().unwrap()).unwrap(), location);
    }
}

#[test]
fn longitude_comes_first() {
    let circle = Location::circle(33.0, -112.0, 500.0).unwrap();
    let (shape, feature) = (circle.to_geo().unwrap(), circle.to_geojson().unwrap());
    assert_eq!(
        (shape.geometry, shape.radius),
        (point!(x: -112.0, y: 33.0).into(), Some(500.0.into()))
    );
    assert_says(&feature, "[-112.0,33.0]");
    assert_says(&feature, r#""radius":500.0,"uom":"m""#);
    let high = from_json(r#"{"type":"Point","coordinates":[-112,33,5]}"#).unwrap();
    assert_eq!(high.to_geometry().unwrap(), Geometry::Point((33.0, -112.0, 5.0).into()));
    assert_says(high.to_geojson().unwrap(), "[-112.0,33.0,5.0]");
}

#[test]
fn geojson_rings_run_anticlockwise() {
    let clockwise = Location::polygon("g", [(0.0, 0.0), (1.0, 0.0), (1.0, 2.0)]).unwrap();
    assert_says(clockwise.to_geojson().unwrap(), "[[[0.0,0.0],[2.0,1.0],[0.0,1.0],[0.0,0.0]]]");
}

#[test]
fn what_gsf_lacks_is_refused() {
    let ring = "[[0,0],[1,0],[1,1],[0,0]]";
    for (text, reason) in [
        (&*format!(r#"{{"type":"Polygon","coordinates":[{ring},{ring}]}}"#), "holes"),
        (r#"{"type":"MultiPoint","coordinates":[[0,0]]}"#, "collection"),
        (r#"{"type":"FeatureCollection","features":[]}"#, "collection"),
        (r#"{"type":"Feature","geometry":null,"properties":null}"#, "no geometry"),
        (r#"{"type":"Point","coordinates":[1,2,3,4]}"#, "not 4"),
        (
            r#"{"type":"Point","coordinates":[1,2],"crs":{"properties":{"name":"EPSG:3857"}}}"#,
            "EPSG:3857",
        ),
    ] {
        assert_says(from_json(text).unwrap_err(), reason);
    }
    let ring = line_string![(x: 0.0, y: 0.0), (x: 1.0, y: 0.0), (x: 1.0, y: 1.0)];
    let holed = geo::Polygon::new(ring.clone(), vec![ring]);
    assert_says(Location::from_geo("g", holed.clone()).unwrap_err(), "holes");
    assert_says(
        Location::from_geo("g", geo::MultiPolygon(vec![holed; 2])).unwrap_err(),
        "collection",
    );
}
