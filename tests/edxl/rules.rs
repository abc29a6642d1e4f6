//! Each prose rule, on both sides of its boundary and in both editions.

use std::time::{Duration, Instant};

use edxl::csd02::{Document, ct, gml};
use edxl::prelude::*;
use edxl::{ErrorKind, Findings, Rule, Severity, csd04};

use crate::{assert_says, places, xml};

const WGS84: &str = "srsName='urn:ogc:def:crs:EPSG::4326'";
const WGS84_3D: &str = "srsName='urn:ogc:def:crs:EPSG::4979'";
const UTM: &str = "srsName='EPSG:32612'";

/// The findings of a csd02 document, which its csd04 twin must share.
#[track_caller]
pub fn found(text: &str, rules: &[Rule]) -> Findings {
    let document = Document::from_xml(xml(text)).unwrap();
    let (old, new) = (document.check(), document.to_csd04().unwrap().check());
    assert_eq!(old.iter().map(|finding| finding.rule).collect::<Vec<_>>(), rules, "{text}\n{old}");
    assert_eq!(old.to_string().to_lowercase(), new.to_string().to_lowercase());
    old
}

#[track_caller]
pub fn expect(text: &str, rules: &[Rule]) {
    drop(found(text, rules));
}

pub fn point(attributes: &str, pos: &str) -> String {
    format!("<gml:Point gml:id='p' {attributes}><gml:pos>{pos}</gml:pos></gml:Point>")
}

pub fn line(attributes: &str, list: &str) -> String {
    format!(
        "<gml:LineString gml:id='l'><gml:posList {attributes}>{list}</gml:posList></gml:LineString>"
    )
}

pub fn polygon(attributes: &str, ring: &str) -> String {
    let ring: String = ring.split(',').map(|pos| format!("<gml:pos>{pos}</gml:pos>")).collect();
    format!(
        "<gml:Polygon gml:id='a' {attributes}><gml:exterior><gml:LinearRing>{ring}</gml:LinearRing></gml:exterior></gml:Polygon>"
    )
}

#[test]
fn a_position_has_the_ordinates_that_its_crs_and_dimension_say() {
    for (attributes, pos) in [
        ("", "1 2"),
        ("", "1 2 3"),
        (WGS84_3D, "1 2 3"),
        (UTM, "1 2 3"),
        ("srsDimension='+02'", "1 2"),
    ] {
        expect(&point(attributes, pos), &[]);
    }
    for (attributes, pos) in [
        ("", ""),
        ("", "1"),
        (UTM, "1 2 3 4"),
        (WGS84_3D, "1 2"),
        (WGS84, "1 2 3"),
        ("srsName='urn:ogc:def:crs:EPSG::4326' srsDimension='3'", "1 2 3"),
        ("srsDimension='3'", "1 2"),
        ("srsDimension='4'", "1 2 3 4"),
        ("srsDimension='99999999999999999999999'", "1 2"),
    ] {
        expect(&point(attributes, pos), &[Rule::Dimension]);
    }
    let mixed = found(&polygon("", "0 0,0 1 5,1 1,0 0"), &[Rule::Dimension]);
    assert_eq!(mixed[0].path, "/Polygon/exterior/LinearRing/pos[2]");
}

#[test]
fn a_list_is_whole_positions_and_agrees_with_its_count() {
    expect(&line("count='2'", "0 0 1 1"), &[]);
    expect(&line("count='2'", "0 0 500 1 1 500"), &[]);
    expect(&line("srsDimension='3'", "0 0 500 1 1 500"), &[]);
    expect(&line(UTM, "0 0 0 1 1 1 2 0 0"), &[]);
    expect(&line("count='3'", "0 0 1 1"), &[Rule::Count]);
    expect(&line("", "0 0 1 1 2"), &[Rule::Dimension]);
    expect(&line(WGS84_3D, "0 0 1 1"), &[Rule::Dimension]);
}

#[test]
fn wgs84_is_in_range() {
    expect(&point(WGS84, "-90 180"), &[]);
    expect(&point(WGS84, "90.000001 -180.000001"), &[Rule::Range, Rule::Range]);
    expect(&point("", "NaN 1"), &[Rule::NotANumber]);
    expect(&point(WGS84_3D, "1 1 INF"), &[Rule::NotANumber]);
}

#[test]
fn swapped_axes_are_suggested_only_where_that_would_mend_it() {
    assert_says(found(&point("", "-110 33"), &[Rule::Range]), "may be swapped");
    assert!(!found(&point("", "-110 133"), &[Rule::Range]).to_string().contains("swapped"));
    let many: String = (0..25).map(|i| format!("-110 {i} ")).collect();
    assert_says(found(&line("", &many), &[Rule::Range; 11]), "15 more faults");
}

#[test]
fn positions_inherit_from_the_nearest_geometry() {
    expect(&polygon(UTM, "0 0,0 900,900 900,0 0"), &[]);
    expect(&polygon("srsDimension='3'", "0 0,0 9,9 9,0 0"), &[Rule::Dimension; 4]);
    let own = point(UTM, "900 0").replace("<gml:pos>", &format!("<gml:pos {WGS84}>"));
    expect(&own, &[Rule::Range]);
}

#[test]
fn a_line_is_simple() {
    for simple in ["0 0 1 1", "0 0 1 1 1 1 2 2", "0 0 0 1 1 1 0 0"] {
        expect(&line("", simple), &[]);
    }
    for short in ["", "1 1", "1 1 1 1"] {
        expect(&line("", short), &[Rule::TooFewPositions]);
    }
    let crossing = found(&line("", "0 0 0 0 2 2 2 0 0 2"), &[Rule::SelfCrossing]);
    assert_says(crossing, "the edge from position 2 to 3 meets the edge from 4 to 5");
    assert_says(found(&line("", "0 0 2 2 1 1"), &[Rule::SelfCrossing]), "retraces");
    assert_says(found(&line("", "0 0 2 2 0 0"), &[Rule::SelfCrossing]), "retraces");
    assert_says(found(&line("", "0 0 2 2 2 0 1 1"), &[Rule::SelfCrossing]), "touches");
}

#[test]
fn a_line_may_pass_over_itself() {
    expect(&line(WGS84_3D, "1 1 0 1 1 50"), &[]);
    assert!(found(&line(WGS84_3D, "0 0 5 2 2 5 2 0 5 0 2 5"), &[Rule::SelfCrossing]).has_errors());
    assert!(!found(&line(WGS84_3D, "0 0 0 2 2 1 2 0 9 0 2 9"), &[Rule::SelfCrossing]).has_errors());
}

#[test]
fn a_ring_is_closed_and_does_not_cross_itself() {
    expect(&polygon("", "0 0,0 1,1 1,-0 0.0"), &[]);
    expect("<gml:Polygon gml:id='empty'/>", &[]);
    expect(&polygon("", "0 0,0 1,1 1,1 0"), &[Rule::OpenRing]);
    expect(&polygon("", "0 0 0,0 1 0,1 1 0,0 0 1"), &[Rule::OpenRing]);
    expect(&polygon("", "0 0,0 1,0 1,0 0"), &[Rule::TooFewPositions]);
    expect(&polygon("", "0 0,0 1,0 2,0 0"), &[Rule::SelfCrossing]);
    let bow = found(&polygon(UTM, "0 0,1 1,1 0,0 1,0 0"), &[Rule::SelfCrossing]);
    assert_eq!(bow[0].path, "/Polygon/exterior/LinearRing");
}

#[test]
fn a_circle_is_flat_and_its_radius_is_not_negative() {
    let circle = |pos: &str, radius: &str| {
        format!(
            "<gml:CircleByCenterPoint numArc='1'><gml:pos>{pos}</gml:pos><gml:radius uom='m'>{radius}</gml:radius></gml:CircleByCenterPoint>"
        )
    };
    expect(&circle("1 2", "0"), &[]);
    expect(&circle("1 2 3", "1"), &[Rule::Circle]);
    expect(&circle("100 2", "-0.1"), &[Rule::Range, Rule::Circle]);
    expect(&circle("1 2", "NaN"), &[Rule::NotANumber]);
}

#[test]
fn an_envelope_may_cross_only_the_antimeridian() {
    let envelope = |crs: &str, lower: &str, upper: &str| {
        format!(
            "<gml:Envelope {crs}><gml:lowerCorner>{lower}</gml:lowerCorner><gml:upperCorner>{upper}</gml:upperCorner></gml:Envelope>"
        )
    };
    expect(&envelope("", "1 2", "1 2"), &[]);
    let severity = |text: String| found(&text, &[Rule::EnvelopeCorners])[0].severity;
    assert_eq!(severity(envelope("", "2 0", "1 1")), Severity::Error);
    assert_eq!(severity(envelope("", "0 170", "1 -170")), Severity::Warning);
    assert_eq!(severity(envelope(UTM, "0 170", "1 -170")), Severity::Error);
    assert_eq!(severity(envelope("", "0 0 9", "1 1 8")), Severity::Error);
}

#[test]
fn a_language_is_an_rfc_3066_tag() {
    let check = |tag: &str| csd04::ct::AlternateTextType::new(tag, "Hola".parse().unwrap()).check();
    for tag in ["es", "FR-ca", "haw", "de-CH-1996", "i-navajo", "x-local"] {
        assert_eq!(places(&check(tag)), [], "{tag}");
    }
    for tag in ["", "x", "en_US", "en-", " en", "Spanish", "e1", "en-abcdefghi", "é"] {
        assert_eq!(
            places(&check(tag)),
            [(Rule::Language, "/AlternateTextType/@language")],
            "{tag}"
        );
    }
}

#[test]
fn an_unknown_currency_and_a_backward_period_are_warnings() {
    assert!(ct::CurrencyType::of(1, "EUR").unwrap().check().is_empty());
    let warnings = csd04::ct::CurrencyType::of(1, "AAA").unwrap().check().into_result().unwrap();
    assert_eq!(warnings[0].rule, Rule::Currency);

    let check = |to| ct::TimePeriodType::between("2026-03-01T12:00:00+00:00", to).unwrap().check();
    assert!(check("2026-03-01T05:00:00-07:00").is_empty());
    assert_eq!(check("2026-03-01T12:59:59+01:00").into_result().unwrap()[0].rule, Rule::Period);
}

#[test]
fn schema_faults_do_not_hide_the_rest() {
    let pos = |latitude| gml::DirectPositionType::new(gml::DoubleList(vec![latitude, 0.0]));
    let findings = gml::LinearRingType::new(vec![pos(0.0), pos(100.0)]).check();
    let rules: Vec<_> = findings.iter().map(|finding| finding.rule).collect();
    assert_eq!(rules, [Rule::Schema(ErrorKind::Missing), Rule::Range, Rule::OpenRing]);
    assert!(ct::ValueKeyType::new("urn:a".parse().unwrap(), "\0").check().has_errors());
}

/// Every long edge of the comb overlaps every other on one axis, and those of the spiral on both.
#[test]
fn large_awkward_rings_are_quick() {
    const COUNT: u32 = if cfg!(debug_assertions) { 40_000 } else { 100_000 };
    let comb = (0..COUNT - 2).map(|i| (f64::from(i / 2) * 1e-4, f64::from(i.div_ceil(2) % 2 + 1)));
    let comb = comb.chain([(6.0, 0.0), (0.0, 0.0)]);
    let turn = |i: u32, out: f64| {
        let (radius, angle) =
            (1.0 + f64::from(i) * 1e-3 + out, f64::from(i % 4) * std::f64::consts::FRAC_PI_2);
        (radius * angle.sin(), radius * angle.cos())
    };
    let spiral =
        (0..COUNT / 2).map(|i| turn(i, 0.0)).chain((0..COUNT / 2).rev().map(|i| turn(i, 2e-3)));
    for corners in [comb.collect::<Vec<_>>(), spiral.collect()] {
        let positions = corners.iter().chain(&corners[..1]);
        let ring = gml::LinearRingType::new(
            positions
                .map(|(a, b)| gml::DirectPositionType::new(gml::DoubleList(vec![*a, *b])))
                .collect(),
        );
        let started = Instant::now();
        assert_eq!(ring.check().to_string(), "");
        let elapsed = started.elapsed();
        println!("{COUNT} points: {elapsed:?}");
        assert!(elapsed < Duration::from_secs(if cfg!(debug_assertions) { 30 } else { 1 }));
    }
}
