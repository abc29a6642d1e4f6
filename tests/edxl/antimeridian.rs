//! Lines, rings and envelopes that cross the antimeridian.

use edxl::csd02::gml;
use edxl::prelude::*;
use edxl::{Geometry, Position, Rule, Severity, geo_types as geo};

use crate::assert_says;
use crate::rules::{expect, found, line, polygon};

const FIJI: &str = "-16 177,-16 -178,-19 -178,-19 177,-16 177";

/// Reads `latitude longitude, …`.
fn path(text: &str) -> Vec<Position> {
    let position =
        |text: &str| match text.split(' ').map(|x| x.parse().unwrap()).collect::<Vec<f64>>()[..] {
            [latitude, longitude] => (latitude, longitude).into(),
            [latitude, longitude, altitude] => (latitude, longitude, altitude).into(),
            _ => panic!("{text}"),
        };
    text.split(',').map(position).collect()
}

fn coordinates(geometry: &Geometry) -> String {
    let json = geometry.to_geojson().geometry.unwrap().to_string().replace(".0", "");
    json[json.find('[').unwrap()..=json.rfind(']').unwrap()].to_owned()
}

/// Twice the signed area of each part on the map.
fn areas(geometry: &Geometry) -> Vec<f64> {
    let parts = match geometry.to_geo().geometry {
        geo::Geometry::Polygon(whole) => vec![whole],
        other => geo::MultiPolygon::try_from(other).unwrap().0,
    };
    parts.iter().map(|part| part.exterior().lines().map(|edge| edge.determinant()).sum()).collect()
}

#[test]
fn an_edge_of_more_than_half_the_earth_is_one_warning() {
    let findings = found(&polygon("", FIJI), &[Rule::Antimeridian]);
    assert_eq!(findings[0].severity, Severity::Warning);
    assert_says(findings, "from position 1 to 2 spans more than 180° of longitude, like 1 more");
    expect(&line("srsName='CRS:84'", "170 0 -170 0"), &[Rule::Antimeridian]);
    expect(&line("", "0 -180 0 0.5"), &[Rule::Antimeridian]);
    expect(&line("", "0 -90 0 90"), &[]);
    expect(&line("srsName='EPSG:32612'", "0 170 0 -170"), &[]);
    expect(&polygon("", "60 -180,60 180,70 180,70 -180,60 -180"), &[]);
}

#[test]
fn crossings_are_found_the_short_way() {
    let crosses = [Rule::Antimeridian, Rule::SelfCrossing];
    expect(&line("", "0 170 0 -170 5 -170 5 0 -5 0"), &[Rule::Antimeridian]);
    let bow = found(&line("", "0 170 0 -170 5 -175 -5 -175"), &crosses);
    assert_says(bow, "the edge from position 1 to 2 meets the edge from 3 to 4");
    assert_says(found(&line("", "0 170 3 -171 0 170"), &crosses), "retraces");
    expect(&polygon("", "0 170,2 -170,0 -170,2 170,0 170"), &crosses);
    // All the way round, and then over its own start.
    expect(&line("", "0 0 0 120 0 -120 5 -10 5 10 -5 10"), &crosses);
    expect(&line("", "0 170 0 -170 5 -60 5 60 5 170 -5 -170"), &crosses);
    expect(&line("", "0 170 0 -170 5 -60 5 60 5 170 5 -170"), &[Rule::Antimeridian]);
    expect(&polygon("", "80 0,80 120,80 -120,80 0"), &[Rule::Antimeridian]);
}

#[test]
fn geojson_is_cut() {
    assert_eq!(
        coordinates(&Geometry::Polygon(path(FIJI))),
        "[[[[177,-16],[177,-19],[180,-19],[180,-16],[177,-16]]],\
         [[[-180,-16],[-180,-19],[-178,-19],[-178,-16],[-180,-16]]]]"
    );
    for (text, cut) in [
        ("0 170 0,8 -150 4", "[[[170,0,0],[180,2,1]],[[-180,2,1],[-150,8,4]]]"),
        ("0 180,8 -170", "[[-180,0],[-170,8]]"),
        ("0 170,1 180,2 -170", "[[[170,0],[180,1]],[[-180,1],[-170,2]]]"),
        ("0 -180,8 180", "[[-180,0],[180,8]]"),
    ] {
        assert_eq!(coordinates(&Geometry::LineString(path(text))), cut);
    }
    let band = Geometry::Polygon(path("60 -180,60 180,70 180,70 -180,60 -180"));
    assert_eq!(areas(&band), [2.0 * 3600.0]);
}

#[test]
fn an_envelope_from_the_antimeridian_has_no_empty_half() {
    for (west, east, cut) in [
        (180.0, -170.0, "[[[-180,0],[-170,0],[-170,1],[-180,1],[-180,0]]]"),
        (170.0, -180.0, "[[[170,0],[180,0],[180,1],[170,1],[170,0]]]"),
        (-180.0, 180.0, "[[[-180,0],[180,0],[180,1],[-180,1],[-180,0]]]"),
    ] {
        let envelope = Geometry::Envelope { lower: (0.0, west).into(), upper: (1.0, east).into() };
        assert_eq!(coordinates(&envelope), cut);
        assert_eq!(Geometry::from_geojson(envelope.to_geojson()).unwrap(), envelope);
        assert!(matches!(envelope.to_geo().geometry, geo::Geometry::Rect(_)));
    }
}

#[test]
fn a_ring_round_the_earth_holds_the_nearer_pole() {
    for (ring, pole, area) in [
        ("80 0,80 120,80 -120,80 0", "[180,90]", 7200.0),
        ("80 0,80 -120,80 120,80 0", "[180,90]", -7200.0),
        ("-70 0,-70 120,-70 -120,-70 0", "[180,-90]", -14400.0),
    ] {
        let cap = Geometry::Polygon(path(ring));
        assert_eq!(areas(&cap), [area]);
        assert_says(coordinates(&cap), pole);
    }
}

#[test]
fn only_the_parts_of_a_cut_are_joined() {
    for whole in [
        Geometry::Polygon(path("-16 177,-19 177,-19 -178,-17 -178,-16 177")),
        Geometry::Polygon(path("80 0,60 170,62 -170,70 170,80 -170,80 0")),
        Geometry::LineString(path("0 170,7 -171,9 175,9 180,20 -170")),
    ] {
        assert_eq!(Geometry::from_geojson(whole.to_geojson()).unwrap(), whole);
        assert_eq!(Geometry::from_geo(whole.to_geo()).unwrap(), whole);
    }
    for (kind, parts) in [
        ("MultiLineString", "[[170,0],[180,0]],[[-180,1],[-170,1]]"),
        ("MultiLineString", "[[0,0],[1,0]],[[1,0],[2,0]]"),
        ("MultiLineString", "[],[]"),
        (
            "MultiPolygon",
            "[[[170,0],[180,0],[180,1],[170,0]]],[[[-180,5],[-170,5],[-180,6],[-180,5]]]",
        ),
        ("MultiPolygon", "[[[0,0],[1,0],[1,1],[0,0]]],[[[5,0],[6,0],[6,1],[5,0]]]"),
        ("MultiPolygon", "[[[180,0],[180,1],[180,0]]],[[]]"),
    ] {
        let json = format!(r#"{{"type":"{kind}","coordinates":[{parts}]}}"#);
        let json: edxl::geojson::GeoJson = json.parse().unwrap();
        assert_says(Geometry::from_geojson(json).unwrap_err(), "collection");
    }
}

/// A small grid is full of corners and edges that lie on the antimeridian.
#[test]
fn a_ring_moved_onto_the_antimeridian_keeps_its_verdict_and_area() {
    let (mut random, mut simple) = (fastrand::Rng::with_seed(3), 0);
    for _ in 0..2000 {
        let mut corner = || (f64::from(random.i8(0..5)), f64::from(random.i8(-1..2)) * 4.0);
        let mut corners: Vec<_> = std::iter::repeat_with(&mut corner).take(7).collect();
        corners.truncate(random.usize(3..8));
        corners.push(corners[0]);
        let seam = if random.bool() { 180.0 } else { -180.0 };
        let moved = |x: f64| if x == 0.0 { seam } else { x - 180f64.copysign(x) };
        let here = Geometry::Polygon(corners.iter().map(|&at| at.into()).collect());
        let there = Geometry::Polygon(corners.iter().map(|&(y, x)| (y, moved(x)).into()).collect());

        let is_simple = |ring| gml::PolygonType::from_geometry("a", ring).is_ok();
        assert_eq!(is_simple(&here), is_simple(&there), "{there:?}");
        let (whole, parts) = (areas(&here)[0], areas(&there));
        assert!(parts.iter().all(|area| area.abs() <= 64.0), "{there:?}");
        if is_simple(&here) {
            simple += 1;
            assert_eq!(parts.iter().sum::<f64>(), whole, "{there:?}");
            assert!(parts.iter().all(|area| area * whole > 0.0), "{there:?}");
            let back = Geometry::from_geojson(there.to_geojson());
            let back = back.unwrap_or_else(|error| panic!("{error}: {there:?}"));
            assert_eq!(areas(&back).iter().sum::<f64>(), whole.abs(), "{there:?}");
        }
    }
    assert!(simple > 250);
}

#[test]
fn a_comb_is_cut_into_its_teeth() {
    let corner = |i: u32| (f64::from(i) / 128.0, if i.is_multiple_of(2) { 179.0 } else { -179.0 });
    let corners = (0..=5000).map(corner).chain([(40.0, 170.0), (0.0, 170.0)]);
    let comb = gml::PolygonType::polygon("comb", corners).unwrap().to_geometry().unwrap();
    assert_eq!(areas(&comb).len(), 2501);
    assert_eq!(Geometry::from_geo(comb.to_geo()).unwrap(), comb);
}
