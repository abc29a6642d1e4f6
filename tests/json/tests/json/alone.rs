//! Values that are not documents.

use std::fmt::Debug;

use serde::Serialize;
use serde::de::DeserializeOwned;
use xsdbind_json_tests::constructs::t;
use xsdbind_runtime::{AnyElement, Nillable, xs};

#[track_caller]
fn read<T: Serialize + DeserializeOwned>(json: &str) -> T {
    let value = serde_json::from_str(json).unwrap();
    assert_eq!(serde_json::to_string(&value).unwrap(), json);
    value
}

#[track_caller]
fn refusal<T: DeserializeOwned + Debug>(json: &str) -> String {
    serde_json::from_str::<T>(json).unwrap_err().to_string()
}

#[test]
fn simple_types_are_scalars() {
    assert_eq!(read::<t::Colour>(r#""red""#), t::Colour::Red);
    assert_eq!(*read::<t::Percent>("42"), 42);
    assert_eq!(read::<t::Doubles>("[1.5,2.0]").to_string(), "1.5 2");
    assert!(refusal::<t::Percent>("101").starts_with("$: `101`"));
}

#[test]
fn built_in_types() {
    assert_eq!(read::<xs::Decimal>(r#""12.50""#).to_string(), "12.50");
    assert_eq!(read::<xs::PositiveInteger>("3").to_string(), "3");
    assert_eq!(read::<xs::Date>(r#""2024-02-29""#).to_string(), "2024-02-29");
    assert_eq!(read::<xs::NmTokens>(r#"["a","b"]"#).to_string(), "a b");
    assert_eq!(read::<xs::QName>(r#""{urn:x}a""#), xs::QName::new("urn:x", "a").unwrap());
    assert!(refusal::<xs::Date>(r#""2023-02-29""#).contains("2023-02-29"));
    assert!(refusal::<xs::Token>(r#""\u0000""#).contains("U+0000"));
}

#[test]
fn a_global_element_is_its_content() {
    assert_eq!(*read::<t::Name>(r#""a""#), "a");
}

#[test]
fn references_may_point_outside_a_type() {
    assert_eq!(read::<t::Shape>(r#"{"@near":"away"}"#).near.unwrap().as_str(), "away");
    assert!(refusal::<t::ShapeElement>(r#"{"@near":"away"}"#).starts_with("$.@near: "));
}

#[test]
fn nillable() {
    assert_eq!(read::<Nillable<t::Percent>>("null"), Nillable::nil());
    assert_eq!(read::<Nillable<t::Percent>>("1").value().map(|value| **value), Some(1));
    let nil = read::<Nillable<t::Length>>(r#"{"@xsi:nil":true,"@unit":"m"}"#);
    assert!(matches!(nil, Nillable::Nil(nil) if nil.attributes()[0].value == "m"));
    assert!(refusal::<t::Percent>("null").starts_with("$: "));
}

#[test]
fn any_element() {
    let element = AnyElement::from_xml(r#"<a b="1">c<d/></a>"#).unwrap();
    assert_eq!(read::<AnyElement>(r#"{"a":{"@b":"1","$content":["c",{"d":""}]}}"#), element);
}

#[test]
fn an_invalid_value_is_not_serialized() {
    let mut length = read::<t::Length>(r#"{"$value":1}"#);
    length.unit = Some("\0".to_owned());
    assert!(serde_json::to_string(&length).unwrap_err().to_string().contains("U+0000"));
}

#[test]
fn numbers_as_serde_json_gives_them_with_arbitrary_precision() {
    let json = r#"[{"$serde_json::private::Number":"1.5"},{"$serde_json::private::Number":"2"}]"#;
    assert_eq!(serde_json::from_str::<t::Doubles>(json).unwrap().to_string(), "1.5 2");
}

#[test]
fn one_type_can_be_flattened_into_a_struct_but_not_two() {
    #[derive(Debug, Serialize, serde::Deserialize)]
    struct One {
        source: String,
        #[serde(flatten)]
        length: t::Length,
    }
    #[derive(Debug, serde::Deserialize)]
    struct Two {
        #[serde(flatten)]
        _length: t::Length,
        #[serde(flatten)]
        _shape: t::Shape,
    }
    assert_eq!(read::<One>(r#"{"source":"a","@unit":"m","$value":1}"#).length.value, 1);
    assert!(refusal::<One>(r#"{"source":"a","@unti":"m","$value":1}"#).contains("unknown key"));
    assert!(refusal::<Two>(r#"{"@id":"a","$value":1}"#).starts_with("$: unknown key `@id`"));
}
