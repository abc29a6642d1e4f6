//! The example in `docs/json.md`.

use serde_json::Value;
use xsdbind_json_tests::report::report::Report;

fn first_block(language: &str) -> &'static str {
    let manual = include_str!("../../../../docs/json.md");
    let (_, rest) = manual.split_once(&format!("```{language}")).unwrap();
    rest.split_once("```").unwrap().0.trim()
}

#[test]
fn the_xml_and_the_json_are_one_value() {
    let report = Report::from_xml(first_block("xml")).unwrap();
    let json: Value = serde_json::from_str(first_block("json")).unwrap();
    assert_eq!(serde_json::to_value(&report).unwrap(), json);
    assert_eq!(serde_json::from_value::<Report>(json).unwrap(), report);
}

#[test]
fn the_error_is_as_shown() {
    let json = first_block("json").replace(r#""@lang": "fr""#, r#""lang": "fr""#);
    let error = serde_json::from_str::<Report>(&json).unwrap_err();
    assert_eq!(error.to_string(), first_block("text"));
}
