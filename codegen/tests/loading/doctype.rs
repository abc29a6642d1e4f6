//! A schema reads as a document does.

use crate::{Files, schema};

#[track_caller]
fn check(text: &str, valid: &str, invalid: &str) {
    let schema = Files::new(&[("a.xsd", text)]).config("a.xsd").load().unwrap();
    schema.validate(valid).unwrap();
    schema.validate(invalid).unwrap_err();
}

#[test]
fn attribute_defaults_apply() {
    let doctype = "<!DOCTYPE xs:schema [<!ATTLIST xs:element type CDATA 'xs:int'>]>";
    check(&format!("{doctype}{}", schema("", "<xs:element name='a'/>")), "<a>1</a>", "<a>A</a>");
    let bound = "<!DOCTYPE s:schema [<!ATTLIST s:schema xmlns:s CDATA #FIXED 'http://www.w3.org/2001/XMLSchema'>]>
        <s:schema><s:element name='a' type='s:int'/></s:schema>";
    check(bound, "<a>1</a>", "<a>A</a>");
}

#[test]
fn entities_expand_as_xml_says() {
    let fixed = |entity: &str| {
        let body = schema("", "<xs:element name='a' type='xs:string' fixed='&e;'/>");
        format!("<!DOCTYPE xs:schema [<!ENTITY e '{entity}'>]>{body}")
    };
    check(&fixed("&#38;#65;"), "<a>A</a>", "<a>&amp;#65;</a>");
    check(&fixed("&lt;&gt;"), "<a>&lt;></a>", "<a>x</a>");
    let markup = "<!DOCTYPE xs:schema [<!ENTITY e '<xs:element name=\"a\" type=\"xs:int\"/>'>]>";
    check(&format!("{markup}{}", schema("", "&e;")), "<a>1</a>", "<a>A</a>");
}

#[test]
fn the_declaration_may_span_lines() {
    let body = schema("", "<xs:element name='a' type='xs:int'/>");
    check(&format!("<?xml\nversion\n=\n'1.0'\n?>{body}"), "<a>1</a>", "<a>A</a>");
}
