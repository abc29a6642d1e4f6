//! `untyped` changes no key of the JSON, and no test of XSD 1.1. `check` holds each construct to that too.

use xsdbind_json_tests::depot::d::Depot as Typed;
use xsdbind_json_tests::untyped_constructs::Document;
use xsdbind_json_tests::untyped_depot::d::{Depot, LoadAlternative};
use xsdbind_runtime::{AnyElement, ErrorKind};

const CONTENT: &str = r#"<range><low>1</low><high>2</high></range>
    <load kind="crate"><count>2</count></load><load kind="tank">1.5</load><load>true</load>
    <note>a<x xmlns="urn:x"/><who>w</who></note><shelf><jar>1</jar><tin>2</tin><tin>3</tin></shelf>"#;

fn depot(content: &str) -> String {
    format!(r#"<depot xmlns="urn:depot" unit="flag">{content}</depot>"#)
}

fn element(xml: &str) -> AnyElement {
    AnyElement::from_xml(depot(xml)).unwrap().content.elements().next().unwrap().clone()
}

#[test]
fn the_json_is_that_of_typed_bindings() {
    let (typed, untyped) =
        (Typed::from_xml(depot(CONTENT)).unwrap(), Depot::from_xml(depot(CONTENT)).unwrap());
    let json = serde_json::to_string(&untyped).unwrap();
    assert_eq!(json, serde_json::to_string(&typed).unwrap());
    let copy: Depot = serde_json::from_str(&json).unwrap();
    assert_eq!(copy, untyped);
    assert_eq!(Typed::from_xml(copy.to_xml().unwrap()).unwrap(), typed);
    let error = serde_json::from_str::<Depot>(&json.replace(r#""count":2"#, r#""count":3"#));
    assert!(error.unwrap_err().to_string().contains("mod 2"));
}

#[test]
fn its_json_keeps_a_spelling_and_typed_bindings_read_that() {
    let xml = depot("<range><low>01</low><high>2</high></range><note><?page 2?><who/></note>");
    let json = serde_json::to_string(&Depot::from_xml(&xml).unwrap()).unwrap();
    assert!(json.contains(r#"{"low":"01","high":2}"#) && json.contains("?page"), "{json}");
    assert_eq!(serde_json::from_str::<Typed>(&json).unwrap(), Typed::from_xml(&xml).unwrap());
}

#[test]
fn from_json_it_needs_no_prefix() {
    let json = r#"{"range":[{"low":1,"high":2}]}"#;
    let [typed, untyped] = [
        serde_json::from_str::<Typed>(json).unwrap().to_xml(),
        serde_json::from_str::<Depot>(json).unwrap().to_xml(),
    ];
    assert_eq!(untyped.unwrap(), typed.unwrap());
}

#[test]
fn assertions_hold_within_it_and_around_it() {
    let mut value = Depot::from_xml(depot(CONTENT)).unwrap();
    let backwards = element("<range><low>2</low><high>1</high></range>");
    for (ranges, test) in [(vec![value.range[0].clone(); 4], "le 3"), (vec![backwards], "le high")]
    {
        value.range = ranges;
        assert!(value.to_xml().unwrap_err().to_string().contains(test));
        assert!(serde_json::to_string(&value).unwrap_err().to_string().contains(test));
    }
}

#[test]
fn an_alternative_must_be_the_one_that_its_attributes_select() {
    let mut value = Depot::from_xml(depot(CONTENT)).unwrap();
    let load = element(r#"<load kind="crate"><count>2</count></load>"#);
    assert_eq!(value.load[0], LoadAlternative::Crate(load));
    value.load[0] = LoadAlternative::Crate(element(r#"<load kind="tank"><count>2</count></load>"#));
    assert_eq!(value.to_xml().unwrap_err().kind(), ErrorKind::Type);
}

#[test]
fn an_instruction_in_mixed_content_comes_back() {
    let read = Document::from_xml("<prose xmlns='urn:t'>a<?page 2?>b</prose>").unwrap();
    let json = serde_json::to_string(&read).unwrap();
    assert_eq!(serde_json::from_str::<Document>(&json).unwrap(), read);
}
