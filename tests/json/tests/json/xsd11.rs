//! XSD 1.1 in generated types: reading, writing, JSON and repairs.

use serde_json::json;
use xsdbind_json_tests::depot::d::{Crate, Depot, Even, LoadAlternative, Range, Tank};
use xsdbind_runtime::{AnyElement, ErrorKind, OpenElement, ReadOptions, xs};

fn depot(attributes: &str, content: &str) -> String {
    format!(r#"<depot xmlns="urn:depot"{attributes}>{content}</depot>"#)
}

/// The names of the start tags, without prefixes.
fn tags(xml: &str) -> String {
    let starts = xml.split('<').filter(|it| it.starts_with(char::is_alphabetic));
    let names = starts.filter_map(|it| it.split([' ', '>', '/']).next()?.rsplit(':').next());
    Vec::from_iter(names).join(" ")
}

/// It must come back from XML and from JSON with its children in their order.
#[track_caller]
fn round_trip(xml: &str) -> Depot {
    let read = Depot::from_xml(xml).unwrap();
    let from_json: Depot = serde_json::from_str(&serde_json::to_string(&read).unwrap()).unwrap();
    for value in [&read, &from_json] {
        let written = value.to_xml().unwrap();
        assert_eq!(tags(&written), tags(xml));
        assert_eq!(Depot::from_xml(written).unwrap(), read);
    }
    read
}

const BACKWARDS: &str = "<range><low>10</low><high>9</high></range>";

#[test]
fn a_failed_assertion_shows_its_test_place_element_and_message() {
    round_trip(&depot("", "<range><low>9</low><high>10</high></range>"));
    let error = Depot::from_xml(depot("", BACKWARDS)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Assertion);
    assert_eq!(
        error.to_string(),
        "1:27: /depot/range: `range` fails the assertion `low le high` (depot.xsd:9): The range runs backwards"
    );
}

#[test]
fn assertions_hold_on_every_way_in_and_out() {
    let mut value = Depot::from_xml(depot("", "")).unwrap();
    value.range.push(Range::new(10, 9));
    assert_eq!(value.range[0].validate().unwrap_err().kind(), ErrorKind::Assertion);
    assert_eq!(value.to_xml().unwrap_err().kind(), ErrorKind::Assertion);
    assert!(serde_json::to_string(&value).unwrap_err().to_string().contains("low le high"));
    let error = serde_json::from_value::<Range>(json!({"low": 10, "high": 9})).unwrap_err();
    assert!(error.to_string().contains("low le high"), "{error}");
    assert_eq!(Even::new(4).unwrap().into_inner(), 4);
    assert!(Even::new(3).unwrap_err().to_string().contains("`$value mod 2 = 0` (depot.xsd:4)"));
}

#[test]
fn assertions_have_limits() {
    let xml = depot("", "<range><low>1</low><high>2</high></range>");
    let (mut little_room, mut little_work) = (ReadOptions::default(), ReadOptions::default());
    (little_room.limits.assertion_bytes, little_work.limits.assertion_steps) = (300, 2);
    for options in [little_room, little_work] {
        let error = Depot::from_xml_with(&xml, &options).unwrap_err();
        assert_eq!((error.kind(), error.diagnostics().len()), (ErrorKind::Limit, 1), "{error}");
    }
}

#[test]
fn attributes_select_the_variant_and_must_agree_with_it() {
    let loads = r#"<load kind="crate"><count>2</count></load><load kind="tank">1.5</load><load>true</load>"#;
    let mut value = round_trip(&depot(r#" unit="flag""#, loads));
    assert!(matches!(
        &value.load[..],
        [
            LoadAlternative::Crate(_),
            LoadAlternative::Tank(Tank { value: 1.5, .. }),
            LoadAlternative::Boolean(true)
        ]
    ));
    assert_eq!(
        serde_json::to_value(&value).unwrap()["load"],
        json!([{"@kind": "crate", "count": 2}, {"@kind": "tank", "$value": 1.5}, true])
    );
    assert_eq!(
        Depot::from_xml(depot("", "<load>true</load>")).unwrap_err().kind(),
        ErrorKind::Type
    );

    let wrong = Crate { kind: Some("tank".into()), count: Even::new(2).unwrap() };
    value.load = vec![LoadAlternative::Crate(wrong)];
    let error = value.to_xml().unwrap_err().to_string();
    assert!(
        error.contains("holds the type `d:Crate`, but its attributes select `d:Tank`"),
        "{error}"
    );
}

#[test]
fn open_content_keeps_its_place() {
    let note = "<note>a<x/>b<who>Ann</who>c<y/><z/>d<who>Bob</who><w/>e</note>";
    let mut value = round_trip(&depot("", note));
    assert!(value.to_xml().unwrap().contains(note));
    let places = value.note.iter().flat_map(|note| &note.open_content).map(|it| it.after);
    assert_eq!(Vec::from_iter(places), [0, 1, 1, 2]);
    for refused in ["<secret/><who/>", "<who/><who/><who/>"] {
        assert!(Depot::from_xml(depot("", &format!("<note>{refused}</note>"))).is_err());
    }
    let element = AnyElement::new(xs::QName::new("urn:depot", "who").unwrap());
    value.note.as_mut().unwrap().open_content.push(OpenElement { after: 0, element });
    assert!(value.to_xml().is_err());
}

#[test]
fn the_members_of_an_all_repeat_and_keep_their_order() {
    let shelf = |content: &str| depot("", &format!("<shelf xmlns:o='urn:o'>{content}</shelf>"));
    let mut value = round_trip(&shelf("<jar>1</jar><tin>2</tin><jar>3</jar><tin>4</tin><o:x/>"));
    let held = value.shelf.as_mut().unwrap();
    assert_eq!((&held.tin[..], &held.jar[..]), (&[2, 4][..], &[1, 3][..]));
    held.jar.push(5);
    assert_eq!(tags(&value.to_xml().unwrap()), "depot shelf jar tin jar jar tin x");
    let tin = "<tin>1</tin>";
    for refused in [tin.to_owned(), tin.repeat(4), format!("{tin}{tin}<o:x/>{tin}")] {
        assert!(Depot::from_xml(shelf(&refused)).is_err(), "{refused}");
    }
}

#[test]
fn a_lenient_read_drops_what_fails_an_assertion_and_follows_alternatives() {
    let content = format!(
        r#"{BACKWARDS}<load kind="tank" junk="">2</load><load kind="crate"><count>3</count></load>
        <load>1</load><note><x/><who/><secret/><y/></note><seen>2020-01-01T00:00:00</seen>"#
    );
    let xml = depot(r#" unit="flag""#, &content);
    let (value, warnings) = Depot::from_xml_with(xml, &ReadOptions::lenient()).unwrap();
    assert_eq!(tags(&value.to_xml().unwrap()), "depot load load note x who y");
    assert_eq!(warnings.len(), 5, "{warnings:#?}");
    assert!(warnings[0].to_string().contains("low le high"), "{}", warnings[0]);

    let too_many = depot("", &"<range><low>1</low><high>2</high></range>".repeat(4));
    let error = Depot::from_xml_with(too_many, &ReadOptions::lenient()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Assertion);
}
