//! The names of coordinate systems and units.

use edxl::{Geometry, Message, Position, Radius, Rule, Severity};

use crate::rules::{expect, found, point, polygon};
use crate::{assert_says, xml};

const LATITUDE_FIRST: &str = "urn:ogc:def:crs:EPSG::# urn:ogc:def:crs:EPSG:# urn:ogc:def:crs:EPSG:6.6:# \
    URN:OGC:DEF:CRS:epsg::# urn:x-ogc:def:crs:EPSG:# urn:x-ogc:def:crs:EPSG:6.11.2:# \
    urn:EPSG:geographicCRS:# http://www.opengis.net/def/crs/EPSG/0/# \
    HTTPS://www.opengis.net/def/crs/epsg/9.9.1/#";
const LONGITUDE_FIRST: &str = "urn:ogc:def:crs:OGC:1.3:CRS84 urn:ogc:def:crs:OGC::CRS84 CRS:84 crs:84 \
    OGC:CRS84 http://www.opengis.net/def/crs/OGC/1.3/CRS84 \
    http://www.opengis.net/gml/srs/epsg.xml#4326";

fn named(name: &str) -> String {
    format!("srsName='{name}'")
}

fn geometry(text: &str) -> edxl::Result<Geometry> {
    Message::from_xml(xml(text)).unwrap().geometries().next().unwrap().1
}

#[test]
fn wgs84_is_read_and_checked_under_each_of_its_names() {
    let place = Geometry::Point(Position::new(33.0, -112.0));
    let high = Geometry::Point((33.0, -112.0, 5.0).into());
    let in_3d = "urn:ogc:def:crs:OGC::CRS84h http://www.opengis.net/gml/srs/epsg.xml#4979";
    for (names, pos, outside, wanted) in [
        (&*LATITUDE_FIRST.replace('#', "4326"), "33 -112", "333 -999", &place),
        (&*LATITUDE_FIRST.replace('#', "4979"), "33 -112 5", "333 -999 5", &high),
        (LONGITUDE_FIRST, "-112 33", "-999 333", &place),
        (in_3d, "-112 33 5", "-999 333 5", &high),
    ] {
        for name in names.split(' ') {
            expect(&point(&named(name), pos), &[]);
            expect(&point(&named(name), outside), &[Rule::Range, Rule::Range]);
            assert_eq!(&geometry(&point(&named(name), pos)).unwrap(), wanted, "{name}");
        }
    }
}

#[test]
fn faults_in_crs84_speak_in_its_order() {
    let crs = named("CRS:84");
    let swapped = found(&point(&crs, "33 -112"), &[Rule::Range]);
    assert_says(swapped, "longitude comes first, as in `-112.0 33.0`");
    assert_says(found(&polygon(&crs, "100 0,100 1,101 1,101 0"), &[Rule::OpenRing]), "`100.0 0.0`");
    assert_says(found(&point(&crs, "1 2 3"), &[Rule::Dimension]), "CRS84h");
    let corners =
        "<gml:lowerCorner>170 0</gml:lowerCorner><gml:upperCorner>-170 1</gml:upperCorner>";
    let across =
        found(&format!("<gml:Envelope {crs}>{corners}</gml:Envelope>"), &[Rule::EnvelopeCorners]);
    assert!(!across.has_errors());
}

#[test]
fn the_short_name_is_latitude_first_with_one_warning() {
    let short = point(&named("epsg:4326"), "10.7 59.9");
    assert_eq!(found(&short, &[Rule::AxisOrder])[0].severity, Severity::Warning);
    assert_eq!(geometry(&short).unwrap(), Geometry::Point(Position::new(10.7, 59.9)));
    expect(&point(&named("EPSG:4979"), "100 2 3"), &[Rule::Range, Rule::AxisOrder]);
    let on_each =
        polygon("", "0 0,0 1,1 1,0 0").replace("<gml:pos>", "<gml:pos srsName='EPSG:4326'>");
    expect(&on_each, &[Rule::AxisOrder]);
}

#[test]
fn another_epsg_code_passes_and_any_other_name_is_a_warning() {
    let others = LATITUDE_FIRST.replace('#', "3857")
        + " EPSG:43260 http://www.opengis.net/gml/srs/epsg.xml#27700";
    let unknown = "WGS84 4326 EPSG:WGS84 CRS:83 urn:ogc:def:crs:EPSG:: urn:ogc:def:uom:EPSG::4326 \
        urn:ogc:def:crs:EPSG:::4326 http://example.org/def/crs/EPSG/0/4326 ";
    for (names, rules) in [(&*others, &[][..]), (unknown, &[Rule::UnknownCrs])] {
        for name in names.split(' ') {
            let text = point(&named(name), "333 -999");
            assert!(!found(&text, rules).has_errors());
            assert_says(geometry(&text).unwrap_err(), "is not WGS 84");
        }
    }
}

#[test]
fn a_radius_is_in_a_known_unit_of_length() {
    let circle = |unit: &str| {
        format!(
            "<gml:CircleByCenterPoint numArc='1'><gml:pos>1 2</gml:pos>\
             <gml:radius uom='{unit}'>2</gml:radius></gml:CircleByCenterPoint>"
        )
    };
    for (symbols, ucum, epsg, metres) in [
        ("m", "m", 9001, 2.0),
        ("km", "km", 9036, 2000.0),
        ("ft [ft_i]", "%5Bft_i%5D", 9002, 0.6096),
        ("mi [mi_i]", "[mi_i]", 9093, 3218.688),
        ("nmi NM [nmi_i]", "[nmi_i]", 9030, 3704.0),
    ] {
        let names = format!(
            "{symbols} urn:ogc:def:uom:UCUM:{ucum} urn:ogc:def:uom:UCUM::{ucum} \
             http://www.opengis.net/def/uom/UCUM/0/{ucum} urn:ogc:def:uom:EPSG::{epsg} \
             urn:ogc:def:uom:EPSG:{epsg} urn:x-ogc:def:uom:epsg:6.3:{epsg} EPSG:{epsg} \
             https://www.opengis.net/def/uom/EPSG/0/{epsg}"
        );
        for unit in names.split(' ') {
            assert_eq!(Radius::new(2.0, unit).metres(), Some(metres), "{unit}");
        }
    }
    expect(&circle("urn:ogc:def:uom:UCUM:km"), &[]);
    for unit in ["kg", "nm", "deg", "9001", "urn:ogc:def:uom:UCUM:Mm", "urn:ogc:def:uom:EPSG::9102"]
    {
        assert!(!found(&circle(unit), &[Rule::Unit]).has_errors());
    }
}
