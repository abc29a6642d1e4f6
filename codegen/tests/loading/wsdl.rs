//! A WSDL in the place of a schema.

use crate::{Files, assert_says, schema};

const PREFIXES: &str = "xmlns:xs='http://www.w3.org/2001/XMLSchema' xmlns:berth='urn:b'";
const BERTH: &str = "<xs:simpleType name='Berth'><xs:restriction base='xs:int'/></xs:simpleType>";
const DOCK: &str = "<xs:element name='Dock' type='berth:Berth'/>";

fn in_both_versions(body: &str) -> [String; 2] {
    [
        ("definitions", "http://schemas.xmlsoap.org/wsdl/"),
        ("description", "http://www.w3.org/ns/wsdl"),
    ]
    .map(|(root, wsdl)| format!("<w:{root} xmlns:w='{wsdl}' {PREFIXES}>\n{body}</w:{root}>"))
}

fn inline(namespace: &str, body: &str) -> String {
    format!("<xs:schema targetNamespace='{namespace}'>{body}</xs:schema>")
}

#[track_caller]
fn has_docks(files: &Files) {
    let schema = files.config("a.wsdl").load().unwrap();
    assert_eq!(schema.warnings().len(), 0);
    schema.validate("<Dock xmlns='urn:f'>4</Dock>").unwrap();
    schema.validate("<Dock xmlns='urn:f'>x</Dock>").unwrap_err();
}

#[test]
fn its_schemas_import_each_other_with_the_prefixes_around_them() {
    for location in ["", "schemaLocation='#b'", "schemaLocation='a.wsdl'"] {
        let ferry = inline("urn:f", &format!("<xs:import namespace='urn:b' {location}/>{DOCK}"));
        let more = inline("urn:f", "<xs:element name='Sail'/>");
        let types =
            format!("<w:types><w:documentation/>{ferry}{}{more}</w:types>", inline("urn:b", BERTH));
        for wsdl in in_both_versions(&types) {
            let files = Files::new(&[("a.wsdl", &wsdl)]);
            has_docks(&files);
            files.generate("a.wsdl").unwrap().write().unwrap();
            assert!(files.path("out/berth.rs").is_file());
            assert_says(std::fs::read_to_string(files.path("out/f.rs")).unwrap(), "pub type Sail");
        }
    }
}

#[test]
fn it_leads_to_other_wsdls_and_to_schemas() {
    let ferry = inline("urn:f", &format!("<xs:import namespace='urn:b'/>{DOCK}"));
    let back = "<w:import namespace='urn:a' location='../a.wsdl'/>";
    let others = in_both_versions(&format!("{back}<w:types>{}</w:types>", inline("urn:b", BERTH)));
    for (outside, inside) in [
        ("<w:import namespace='urn:other' location='sub/b.wsdl'/>", ""),
        ("<w:include location='b.wsdl' xml:base='sub/'/>", ""),
        ("<w:import namespace='urn:b' location='b.xsd'/>", ""),
        ("", "<xs:import namespace='urn:b' schemaLocation='b.xsd'/>"),
        ("", "<xs:schema><xs:import namespace='urn:b' schemaLocation='b.xsd'/></xs:schema>"),
    ] {
        let wsdls = in_both_versions(&format!("{outside}<w:types>{inside}{ferry}</w:types>"));
        for (wsdl, other) in wsdls.iter().zip(&others) {
            let berth = schema("targetNamespace='urn:b'", BERTH);
            has_docks(&Files::new(&[("a.wsdl", wsdl), ("sub/b.wsdl", other), ("b.xsd", &berth)]));
        }
    }
}

#[test]
fn what_cannot_be_read_is_an_error_at_its_place() {
    for (body, message) in [
        ("<w:import namespace='urn:b' location='gone.wsdl'/>", "a.wsdl:2:29: there is no file"),
        ("<w:import namespace='urn:b' location='https://example.org/?wsdl'/>", "xsdbind fetch"),
        (
            "<w:types><schema xmlns='http://www.w3.org/1999/XMLSchema'/></w:types>",
            "a.wsdl:2:11: the types in",
        ),
        (
            "<w:types><xs:schema><xs:element name='a' type='b'/></xs:schema></w:types>",
            "a.wsdl:2:42: the type `b`",
        ),
        ("<w:types/>", "holds no schema"),
    ] {
        for wsdl in in_both_versions(body) {
            assert_says(Files::new(&[("a.wsdl", &wsdl)]).generate("a.wsdl").unwrap_err(), message);
        }
    }
}
