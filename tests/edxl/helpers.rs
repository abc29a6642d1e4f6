//! Constructors and accessors. Both editions share their code, so each is tried in one.

use edxl::csd02::{ct, gml, xal, xpil};
use edxl::prelude::*;
use edxl::{Geometry, Position, Radius, csd04, xs};

use crate::assert_says;

type Time = ct::EdxlDateTimeType;

#[test]
fn each_geometry_is_one_expression() {
    type Location = csd04::ct::EdxlLocationType;
    let [a, b, c] = [(1.0, 2.0), (1.0, 3.0), (2.0, 3.0)].map(Position::from);
    let high = Position::from((1.0, 2.0, 30.0));
    for (built, expected) in [
        (Location::point("p", 1.0, 2.0), Geometry::Point(a)),
        (
            Location::circle(1.0, 2.0, 5.0),
            Geometry::Circle { center: a, radius: Radius::new(5.0, "m") },
        ),
        (Location::line_string("l", [a, b]), Geometry::LineString(vec![a, b])),
        (Location::polygon("a", [a, b, c]), Geometry::Polygon(vec![a, b, c, a])),
        (Location::polygon("a", [a, b, c, a]), Geometry::Polygon(vec![a, b, c, a])),
        (Location::envelope(a, c), Geometry::Envelope { lower: a, upper: c }),
        (Location::from_geometry("p", &Geometry::Point(high)), Geometry::Point(high)),
    ] {
        let read = Location::from_xml_as("at", built.unwrap().to_xml_as("at").unwrap()).unwrap();
        assert_eq!(read.to_geometry().unwrap(), expected);
    }
    assert_eq!(Radius::new(2.0, "urn:ogc:def:uom:EPSG::9036").metres(), Some(2000.0));
    assert_eq!(Radius::new(2.0, "deg").metres(), None);
}

#[test]
fn a_geometry_that_breaks_a_rule_is_not_made() {
    assert_says(gml::Point::point("p", -112.0, 33.0).unwrap_err(), "swapped");
    assert_says(gml::Point::point("not an id", 0.0, 0.0).unwrap_err(), "not an id");
    assert_says(
        gml::Polygon::polygon("a", [(0.0, 0.0), (1.0, 1.0), (1.0, 0.0), (0.0, 1.0)]).unwrap_err(),
        "crosses",
    );
    assert_says(gml::Polygon::polygon("a", [[0.0; 2]; 0]).unwrap_err(), "three or more");
    assert_says(gml::CircleByCenterPoint::circle(0.0, 0.0, -1.0).unwrap_err(), "negative");
    assert_says(
        gml::Point::from_geometry("p", &Geometry::Polygon(Vec::new())).unwrap_err(),
        "not a point",
    );
}

#[test]
fn coordinates_are_never_guessed() {
    let mut point = gml::Point::point("p", 1.0, 2.0).unwrap();
    point.srs_name = Some("urn:ogc:def:crs:OGC:1.3:CRS27".parse().unwrap());
    assert_says(point.to_geometry().unwrap_err(), "CRS27` is not WGS 84");
    let address = ct::EdxlLocationType::address_lines(["1 Mill Road"]).unwrap();
    assert_says(address.to_geometry().unwrap_err(), "no coordinates");
}

#[test]
fn names_addresses_and_lists() {
    let person = xpil::PersonDetails::first_last("Ada", "Lovelace").unwrap().to_xml().unwrap();
    assert_says(person, "ElementType=\"LastName\">Lovelace<");
    assert_says(
        csd04::xnl::PersonName::named("Sukarno").unwrap().to_xml().unwrap(),
        "nameElement>Sukarno<",
    );
    let address = xal::Address::postal("1 Mill Road", "Phoenix", "", "85004", "US").unwrap();
    assert_eq!(address.administrative_area, None);
    assert_eq!(address.locality.as_ref().unwrap().name_element[0].to_string(), "Phoenix");
    assert_says(address.to_xml().unwrap(), "Identifier>85004<");
    assert!(xal::AddressType::address_lines([""; 0]).is_err());
    assert_eq!(ct::ValueListType::of("urn:a", ["x", "y"]).unwrap().value, ["x", "y"]);
    assert!(ct::ValueListType::of("urn:a", [""; 0]).is_err());
    assert_eq!(ct::ValueKeyType::of("urn:a", "x").unwrap().value, "x");
}

#[test]
fn times_compare_by_instant() {
    let period =
        ct::TimePeriodType::between("2026-03-01T08:00:00-07:00", "2026-03-01T16:00:00+00:00")
            .unwrap();
    assert_eq!(period.seconds(), 3600);
    assert_eq!(period.from_date_time, Time::new("2026-03-01T15:00:00+00:00").unwrap());
    assert!(period.contains(&period.to_date_time));
    assert!(!period.contains(&Time::new("2026-03-01T15:30:00+01:00").unwrap()));
    assert!(Time::now().unwrap() > Time::new("2025-01-01T00:00:00+00:00").unwrap());
}

#[test]
fn a_timestamp_comes_back_from_every_part_of_the_calendar() {
    let (first, last) = (-62_135_596_800, 253_402_300_799);
    let around_2000 = (946_684_800..1_080_000_000).step_by(86_400);
    for seconds in (first..=last).step_by(20_000_003).chain(around_2000).chain([last]) {
        assert_eq!(Time::from_timestamp(seconds, 0).unwrap().timestamp(), seconds);
    }
    for seconds in [i64::MIN, first - 1, last + 1, i64::MAX] {
        assert_says(Time::from_timestamp(seconds, 0).unwrap_err(), "outside 1 to 9999");
    }
    let at = |offset| Time::from_timestamp(0, offset).unwrap().to_string();
    assert_eq!(at(-1800), "1969-12-31T23:30:00-00:30");
    for odd in [61, 15 * 3600, i32::MIN] {
        assert_eq!(at(odd), "1970-01-01T00:00:00+00:00");
    }
}

#[cfg(feature = "jiff")]
#[test]
fn jiff_keeps_the_instant_and_offset() {
    let time = Time::new("2026-03-01T08:00:00-07:00").unwrap();
    let zoned = time.to_jiff().unwrap();
    assert_eq!((zoned.hour(), zoned.timestamp().to_string().as_str()), (8, "2026-03-01T15:00:00Z"));
    assert_eq!(Time::from_jiff(&zoned).unwrap().as_str(), time.as_str());
    let early = "1969-12-31T23:59:59.5Z".parse::<jiff::Timestamp>().unwrap();
    let early = Time::from_jiff(&early.to_zoned_datetime(jiff::tz::TimeZone::UTC)).unwrap();
    assert_eq!(early.as_str(), "1969-12-31T23:59:59+00:00");
}

#[cfg(feature = "chrono")]
#[test]
fn chrono_keeps_the_instant_and_offset() {
    let theirs = chrono::DateTime::parse_from_rfc3339("2026-03-01T08:00:00.9+05:45").unwrap();
    let time = Time::from_chrono(&theirs).unwrap();
    assert_eq!(time.as_str(), "2026-03-01T08:00:00+05:45");
    assert_eq!(time.to_chrono().unwrap().to_string(), "2026-03-01 08:00:00 +05:45");
    assert_eq!(Time::from_chrono(&theirs.to_utc()).unwrap().as_str(), "2026-03-01T02:15:00+00:00");
}

#[test]
fn money_is_exact() {
    let large = ct::CurrencyType::new("099999999999999999.01 AAA").unwrap();
    assert_eq!((large.amount(), large.code()), ("99999999999999999.01".parse().unwrap(), "AAA"));
    let of = |amount: &str| ct::CurrencyType::of(amount.parse::<xs::Decimal>().unwrap(), "USD");
    for (amount, text) in [("450", "450.00 USD"), ("+.5", "0.50 USD"), ("1.2500", "1.25 USD")] {
        assert_eq!(of(amount).unwrap().to_string(), text);
    }
    assert!(of("1.255").is_err() && of("-1").is_err() && ct::CurrencyType::of(1, "usd").is_err());
}

#[test]
fn precipitation_is_spelt_as_its_pattern_demands() {
    for (inches, text) in [(1.5, "01.50"), (-0.0, "00.00"), (0.126, "00.13"), (99.994, "99.99")] {
        assert_eq!(ct::MetarPrecip24HrIn::from_inches(inches).unwrap().as_str(), text);
    }
    for inches in [-0.01, 99.996, f64::NAN] {
        assert_says(ct::MetarPrecip3HrIn::from_inches(inches).unwrap_err(), "outside 0 to 99.99");
    }
}

#[test]
fn free_text_falls_back_by_language() -> edxl::Result<()> {
    let text =
        csd04::ct::FreeTextType::of("Stop")?.with_text("fr", "?")?.with_text("FR", "Arrêtez")?;
    let text = text.with_text("fr-CA", "Arrêt")?.with_text("es-MX", "Alto")?;
    let found = ["fr-ca", "fr-BE", "es", "es-ES", "e", ""].map(|language| text.text_in(language));
    assert_eq!(found, ["Arrêt", "Arrêtez", "Alto", "Stop", "Stop", "Stop"]);
    assert_says(text.with_text("en_GB", "Halt").unwrap_err(), "hyphen");
    Ok(())
}

#[test]
fn numbers_take_a_width_a_precision_and_a_sign() {
    let share = ct::PercentageType::new(33.25).unwrap();
    assert_eq!(
        format!("{share} {share:.1} [{share:8.3}] {share:+}"),
        "33.25 33.2 [  33.250] +33.25"
    );
    let knots: ct::MetarWindSpeedkt = "5".parse().unwrap();
    assert_eq!(format!("{knots:03} [{knots:<3}]"), "005 [5  ]");
    let [debt, credit] = ["-1.50", "+2"].map(|text| text.parse::<xs::Decimal>().unwrap());
    assert_eq!(
        format!("{debt} {debt:07} [{debt:7.1}] {credit} {credit:+}"),
        "-1.50 -001.50 [   -1.5] +2 +2"
    );
}

#[test]
fn a_value_that_keeps_its_spelling_shows_just_that() {
    let time: Time = "2026-03-01T08:00:00-07:00".parse().unwrap();
    assert_eq!(format!("{time:?}"), r#"EdxlDateTimeType("2026-03-01T08:00:00-07:00")"#);
}
