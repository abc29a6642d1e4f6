//! The JSON format is stored by users, so these tests state it exactly.

mod aliases;
mod alone;
mod faults;
mod lenient;
mod manual;
mod open_content;
mod payloads;
mod prefixes;
mod structure;
mod untyped;
mod values;
mod xsd11;

use serde_json::Value;
use xsdbind_json_tests::constructs::Document;
use xsdbind_json_tests::untyped_constructs::Document as Untyped;

/// Reads a document whose root need not declare the usual prefixes.
#[track_caller]
fn read(xml: &str) -> Document {
    let (name, rest) = xml.split_at(xml.find([' ', '>', '/']).unwrap());
    let prefixes = r#"xmlns="urn:t" xmlns:o="urn:o" xmlns:x="urn:x"
        xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance""#;
    Document::from_xml(format!("{name} {prefixes}{rest}")).unwrap()
}

/// The document has this JSON, and comes back from it however it is carried.
#[track_caller]
fn check(xml: &str, json: &str) {
    let document = read(xml);
    let text = serde_json::to_string(&document).unwrap();
    assert_eq!(text, json.lines().map(str::trim).collect::<String>());
    let sorted = serde_json::to_value(&document).unwrap();
    let copies: [Document; 3] = [
        serde_json::from_str(&text).unwrap(),
        serde_json::from_value(through_javascript(sorted.clone())).unwrap(),
        serde_json::from_value(sorted).unwrap(),
    ];
    for copy in copies {
        assert_eq!(serde_json::to_string(&copy).unwrap(), text);
        assert_eq!(without_prefixes(&copy), without_prefixes(&document));
        let again = Document::from_xml(copy.to_xml().unwrap()).unwrap();
        assert!(again == document || json.contains("NaN"), "{again:?} is not {document:?}");
        // NaN is not equal to itself.
        assert!(copy == document || json.contains("NaN"), "{copy:?} is not {document:?}");
    }
    let untyped: [Untyped; 2] = [
        Untyped::from_xml(document.to_xml().unwrap()).unwrap(),
        serde_json::from_str(&text).unwrap(),
    ];
    // An `AnyElement` keeps the default namespace that a QName stood under.
    let unprefixed = |json: &str| json.replace("}t:", "}");
    for copy in untyped {
        assert_eq!(unprefixed(&serde_json::to_string(&copy).unwrap()), unprefixed(&text));
        let typed = Document::from_xml(copy.to_xml().unwrap()).unwrap();
        assert!(typed == document || json.contains("NaN"), "{typed:?} is not {document:?}");
    }
}

/// The XML, less its `xmlns` attributes and the schemas' prefixes, which JSON does not keep.
fn without_prefixes(document: &Document) -> String {
    without_xmlns(&document.to_xml().unwrap().replace("t:", "").replace("o:", ""))
}

fn without_xmlns(xml: &str) -> String {
    let mut pieces = xml.split(" xmlns");
    let first = pieces.next();
    first.into_iter().chain(pieces.map(|piece| piece.splitn(3, '"').last().unwrap())).collect()
}

/// Every number becomes a double, and a whole one is printed with no point and no sign on zero.
fn through_javascript(value: Value) -> Value {
    match value {
        Value::Number(number) => match number.as_f64().unwrap() {
            whole if whole.fract() == 0.0 && whole.abs() < 1e21 => {
                serde_json::from_str(&(whole + 0.0).to_string()).unwrap()
            }
            other => other.into(),
        },
        Value::Array(items) => items.into_iter().map(through_javascript).collect(),
        Value::Object(entries) => {
            entries.into_iter().map(|(key, value)| (key, through_javascript(value))).collect()
        }
        other => other,
    }
}
