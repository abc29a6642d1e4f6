use constructs::builtins::t::All;
use xsdbind_runtime::ErrorKind;

use crate::{fault, round_trip, verbatim, written};

/// Each type, a value that is written as it is read, and a text that is no value.
const TYPES: [(&str, &str, &str); 42] = [
    ("string", " a  b ", "<b/>"),
    ("normalizedString", " a  b ", "<b/>"),
    ("token", "a b", "<b/>"),
    ("language", "de-CH", "de_CH"),
    ("Name", "a:b", "1a"),
    ("NCName", "größe", "a:b"),
    ("NMTOKEN", "1a", "a b"),
    ("NMTOKENS", "1a b", ""),
    ("ID", "me", "1"),
    ("IDREF", "me", "nobody"),
    ("IDREFS", "me me", ""),
    ("QName", "local", "unbound:a"),
    ("NOTATION", "png", "gif"),
    ("anyURI", "urn:a#b", "<b/>"),
    ("boolean", "true", "True"),
    ("float", "-INF", "inf"),
    ("double", "0.1", "1,5"),
    ("decimal", "123456789012345678901234567890.123456789012345678900", "1e3"),
    ("integer", "-123456789012345678901234567890123456789012", "1.0"),
    ("nonPositiveInteger", "0", "1"),
    ("negativeInteger", "-1", "0"),
    ("nonNegativeInteger", "0", "-1"),
    ("positiveInteger", "1", "0"),
    ("long", "-9223372036854775808", "9223372036854775808"),
    ("int", "-2147483648", "2147483648"),
    ("short", "-32768", "32768"),
    ("byte", "-128", "128"),
    ("unsignedLong", "18446744073709551615", "18446744073709551616"),
    ("unsignedInt", "4294967295", "4294967296"),
    ("unsignedShort", "65535", "65536"),
    ("unsignedByte", "255", "256"),
    ("duration", "-P1Y14M3DT90M0.000000000001S", "PT"),
    ("dateTime", "2024-02-29T23:59:59.1234567890123-05:30", "2023-02-29T00:00:00"),
    ("time", "24:00:00+00:00", "24:00:01"),
    ("date", "-0044-03-15Z", "0000-01-01"),
    ("gYearMonth", "12026-12", "2026-13"),
    ("gYear", "2026+14:00", "26"),
    ("gMonthDay", "--02-29", "--02-30"),
    ("gDay", "---31", "---32"),
    ("gMonth", "--12", "--13"),
    ("hexBinary", "00FF", "F"),
    ("base64Binary", "AP8=", "AP9="),
];

fn element(name: &str, text: &str) -> String {
    format!(r#"<all xmlns="urn:t"><{name}>{text}</{name}></all>"#)
}

#[test]
fn no_digit_or_offset_is_lost() {
    let children = TYPES.map(|(name, text, _)| format!("<{name}>{text}</{name}>")).concat();
    let all: All = round_trip(&format!(r#"<all xmlns="urn:t">{children}</all>"#));
    let xml = written(&all).replace("<t:", "<").replace("</t:", "</");
    for (name, text, _) in TYPES.iter().filter(|(name, ..)| !matches!(*name, "QName" | "NOTATION"))
    {
        assert!(xml.contains(&format!("<{name}>{text}</{name}>")), "{name} in {xml}");
    }
    assert_eq!((all.boolean, all.float, all.double), (Some(true), Some(-f32::INFINITY), Some(0.1)));
    assert_eq!((all.long, all.int), (Some(i64::MIN), Some(i32::MIN)));
    assert_eq!((all.short, all.byte), (Some(i16::MIN), Some(i8::MIN)));
    assert_eq!((all.unsigned_long, all.unsigned_int), (Some(u64::MAX), Some(u32::MAX)));
    assert_eq!((all.unsigned_short, all.unsigned_byte), (Some(u16::MAX), Some(u8::MAX)));
    assert_eq!(all.hex_binary.as_ref().unwrap().as_bytes(), [0, 255]);
    assert_eq!(all.base64_binary.as_ref().unwrap().as_bytes(), [0, 255]);
    assert_eq!(all.nmtokens.as_ref().unwrap().as_slice().len(), 2);
    assert_eq!(all.q_name.as_ref().unwrap().namespace(), "urn:t");
    assert_eq!(all.notation.as_ref().unwrap().local(), "png");
}

#[test]
fn each_type_refuses_what_is_not_its_value() {
    for (name, _, text) in TYPES {
        assert!(All::from_xml(element(name, text)).is_err(), "{name} takes {text:?}");
    }
}

#[test]
fn whitespace_follows_the_type() {
    let read = |name| All::from_xml(element(name, " a\n\tb ")).unwrap().into_inner();
    assert_eq!(read("string").string.unwrap(), " a\n\tb ");
    assert_eq!(read("normalizedString").normalized_string.unwrap().as_str(), " a  b ");
    assert_eq!(read("token").token.unwrap().as_str(), "a b");
}

#[test]
fn floats_keep_their_special_values() {
    let double = |text: &str| {
        let all: All =
            verbatim(&format!(r#"<t:all xmlns:t="urn:t"><t:double>{text}</t:double></t:all>"#));
        all.double.unwrap()
    };
    assert!(double("NaN").is_nan());
    assert!(double("-0").is_sign_negative());
    assert_eq!(double("INF"), f64::INFINITY);
}

#[test]
fn an_entity_must_be_declared_and_is_declared_again() {
    let doctype = r#"<!DOCTYPE all [<!NOTATION png SYSTEM "png"><!ENTITY logo SYSTEM "logo.png" NDATA png>]>"#;
    let body = r#"<all xmlns="urn:t"><ENTITY>logo</ENTITY><ENTITIES>logo logo</ENTITIES></all>"#;
    assert_eq!(fault(All::from_xml(body)), ErrorKind::Identity);
    let all: All = round_trip(&format!("{doctype}{body}"));
    assert_eq!(all.entity.as_ref().unwrap().as_str(), "logo");
    assert_eq!(all.entities.as_ref().unwrap().as_slice().len(), 2);
}
