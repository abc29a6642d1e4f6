//! The five geometries, alone and within a location.

use edxl::ErrorKind::{Missing, Unexpected, Value};
use gsf::EdxlGeoLocationType as Geometry;

use super::support::*;

fn position(text: &str) -> gml::DirectPositionType {
    gml::DirectPositionType::new(of(text))
}

fn ring(list: &str) -> gml::PolygonType {
    let ring = gml::LinearRingType::new(list.split(", ").map(position).collect());
    let exterior = Some(gml::AbstractRingPropertyType::new(gml::AbstractRing::LinearRing(ring)));
    gml::PolygonType { exterior, ..gml::PolygonType::new(of("a")) }
}

#[track_caller]
fn assert_geometry(geometry: Geometry, xml: &str) {
    assert_round_trip(&geometry, &element("gsf:EDXLGeoLocation", xml));
    let location = ct::EdxlLocationType::EdxlGeoLocation(geometry);
    assert_round_trip(&location, &element("it", &element("ct:EDXLGeoLocation", xml)));
}

#[test]
fn point() {
    let point = gml::PointType {
        srs_name: Some(of("EPSG:4979")),
        srs_dimension: Some(of("3")),
        ..gml::PointType::new(of("a"), position("60.123456789012344 -5.32 12"))
    };
    assert_geometry(
        Geometry::Point(point.into()),
        "<gml:Point gml:id='a' srsName='EPSG:4979' srsDimension='3'>
           <gml:pos>60.123456789012344 -5.32 12</gml:pos>
         </gml:Point>",
    );
    let read = |attributes: &str, list: &str| {
        read::<gml::Point>(&format!("<gml:Point {attributes}>{}</gml:Point>", positions(list)))
    };
    read("gml:id='_1' srsDimension='1'", "60").unwrap();
    assert_refused(read("gml:id='1'", "60 5"), Value, &["`1`"]);
    assert_refused(read("gml:id='a' srsDimension='0'", "60 5"), Value, &["`0`"]);
    assert_refused(read("gml:id='a'", "60,5"), Value, &["60,5"]);
    assert_refused(read("gml:id='a'", "60 5, 61 5"), Unexpected, &["`pos`"]);
}

#[test]
fn line_string() {
    use gml::LineStringChoice::{Pos, PosList};
    let line = |choice| Geometry::LineString(gml::LineStringType::new(of("a"), choice).into());
    let xml = |content: &str| format!("<gml:LineString gml:id='a'>{content}</gml:LineString>");
    let two = vec![position("60 5"), position("61 6")];
    assert_geometry(line(Pos(two)), &xml(&positions("60 5, 61 6")));
    assert_refused(line(Pos(vec![position("60 5")])).validate(), Missing, &["`pos`"]);
    assert_refused(read::<gml::LineString>(&xml(&positions("60 5"))), Missing, &["`pos`"]);

    let list = gml::DirectPositionListType::new(of("60 5 61 6"));
    let list = gml::DirectPositionListType { count: Some(of("2")), ..list };
    let counted = |count| xml(&format!("<gml:posList count='{count}'>60 5 61 6</gml:posList>"));
    assert_geometry(line(PosList(list)), &counted(2));
    assert_refused(read::<gml::LineString>(&counted(0)), Value, &["`0`"]);
}

#[test]
fn polygon_with_a_ring() {
    assert_geometry(
        Geometry::Polygon(ring(TRIANGLE)),
        &polygon("gml:id='a'", &positions(TRIANGLE)),
    );
    assert_geometry(Geometry::Polygon(gml::PolygonType::new(of("a"))), "<gml:Polygon gml:id='a'/>");
    let three = "60 5, 61 6, 60 5";
    assert_refused(ring(three).validate(), Missing, &["`pos`"]);
    let xml = polygon("gml:id='a'", &positions(three));
    assert_refused(read::<gml::Polygon>(&xml), Missing, &["`pos`"]);
}

#[test]
fn circle() {
    let circle =
        |unit| gml::CircleByCenterPointType::new(position("60 5"), gml::LengthType::new(unit, 2.5));
    let xml = |attributes: &str, unit: &str| {
        let content = format!("<gml:pos>60 5</gml:pos><gml:radius uom='{unit}'>2.5</gml:radius>");
        format!("<gml:CircleByCenterPoint {attributes}>{content}</gml:CircleByCenterPoint>")
    };
    let urn = "urn:ogc:def:uom:EPSG::9036";
    for (unit, text) in [
        (gml::UomIdentifier::UomSymbol(of("km")), "km"),
        (gml::UomIdentifier::UomUri(of(urn)), urn),
    ] {
        assert_geometry(
            Geometry::CircleByCenterPoint(circle(unit).into()),
            &xml("numArc='1'", text),
        );
    }
    let two_arcs = gml::CircleByCenterPointType { num_arc: of("2"), ..circle(of("m")) };
    assert_refused(two_arcs.validate(), Value, &["`2`"]);

    let read = |attributes, unit| read::<gml::CircleByCenterPoint>(&xml(attributes, unit));
    read("numArc='01' interpolation='circularArcCenterPointWithRadius'", "m").unwrap();
    assert_refused(read("numArc='2'", "m"), Value, &["`2`"]);
    assert_refused(read("numArc='1' interpolation='linear'", "m"), Value, &["`linear`"]);
    assert_refused(read("numArc='1'", "nautical mile"), Value, &["nautical mile"]);
    assert_refused(read("numArc='1'", ""), Value, &[]);
}

#[test]
fn envelope() {
    let envelope = gml::EnvelopeType::new(position("60 5"), position("61 6"));
    let lower = "<gml:lowerCorner>60 5</gml:lowerCorner>";
    let xml =
        format!("<gml:Envelope>{lower}<gml:upperCorner>61 6</gml:upperCorner></gml:Envelope>");
    assert_geometry(Geometry::Envelope(envelope.into()), &xml);
    let half = read::<gml::Envelope>(&element("gml:Envelope", lower));
    assert_refused(half, Missing, &["`upperCorner`"]);
}

#[test]
fn a_location_holds_one_geometry() {
    let read =
        |content: &str| read::<gsf::EdxlGeoLocation>(&element("gsf:EDXLGeoLocation", content));
    assert_refused(read(""), Missing, &[&spelt("`Point`")]);
    let two = read("<gml:Polygon gml:id='a'/><gml:Polygon gml:id='b'/>");
    assert_refused(two, Unexpected, &[&spelt("`Polygon`")]);
}
