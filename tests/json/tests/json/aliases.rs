//! Other namespaces and spellings are read as the schema's own.

use xsdbind_json_tests::untyped_yard;
use xsdbind_json_tests::yard::Document;
use xsdbind_runtime::{AnyElement, ReadOptions};

const XSI: &str = "xmlns:i='http://www.w3.org/2001/XMLSchema-instance'";

fn in_namespace(uri: &str) -> String {
    format!(
        "<y:Yard xmlns:y='{uri}' {XSI}><name>N</name>
        <y:craft i:type='y:Barge' id='b' y:tons='4'><y:label>B</y:label></y:craft></y:Yard>"
    )
}

fn respelt(extra: &str) -> String {
    format!(
        "<Harbour {XSI}><name>N</name>{extra}<craft i:type='Lighter' key='b' tonnes='4'><name>B</name></craft></Harbour>"
    )
}

fn own() -> Document {
    Document::from_xml(in_namespace("urn:yard")).unwrap()
}

#[test]
fn in_xml_however_it_is_read() {
    let bare = in_namespace("urn:yard").replace("y:", "");
    for xml in [in_namespace("urn:yard:1"), bare, respelt("")] {
        let as_payload = AnyElement::from_xml(&xml).unwrap().read_as().unwrap();
        for read in [
            Document::from_xml(&xml).unwrap(),
            Document::from_reader(xml.as_bytes()).unwrap(),
            as_payload,
        ] {
            assert_eq!(read, own(), "{xml}");
            let written = read.to_xml().unwrap();
            let has = |part| written.contains(part);
            assert!(
                has(":label>B<") && has(":tons=") && has("\"urn:yard\"") && !has("urn:yard:1"),
                "{written}"
            );
        }
    }
    Document::from_xml(in_namespace("urn:yard:0")).unwrap_err();
}

#[test]
fn an_untyped_part_is_written_in_the_schemas_own_names() {
    let other_type = in_namespace("urn:yard:1").replace("Barge", "Lighter");
    for xml in [other_type, in_namespace("urn:yard").replace("y:", ""), respelt("")] {
        let read = untyped_yard::Document::from_xml(&xml).unwrap();
        let written = read.to_xml().unwrap();
        assert!(written.contains(":Barge\"") && !written.contains("urn:yard:1"), "{written}");
        assert_eq!(Document::from_xml(written).unwrap(), own());
    }
}

#[test]
fn a_lenient_read_repairs_only_what_is_wrong() {
    let old = in_namespace("urn:yard:1").replace("</name>", "</name><stray/>");
    for xml in [respelt("<stray><name/></stray>"), old] {
        let (read, warnings) = Document::from_xml_with(xml, &ReadOptions::lenient()).unwrap();
        assert_eq!((read, warnings.len()), (own(), 1));
    }
}

#[test]
fn another_namespace_is_replaced_in_values_and_payloads() {
    let with = |uri| {
        let more = "<y:kind>y:dry</y:kind><y:extra><y:note/></y:extra></y:Yard>";
        Document::from_xml(in_namespace(uri).replace("</y:Yard>", more)).unwrap()
    };
    assert_eq!(with("urn:yard:1"), with("urn:yard"));
    let json = serde_json::to_string(&with("urn:yard")).unwrap().replace("urn:yard", "urn:yard:1");
    assert_eq!(serde_json::from_str::<Document>(&json).unwrap(), with("urn:yard"));
}

#[test]
fn what_a_wildcard_takes_keeps_its_name() {
    let xml = respelt("").replace("</Harbour>", "<extra><Harbour key='k'/></extra></Harbour>");
    let written = Document::from_xml(xml).unwrap().to_xml().unwrap();
    assert!(written.contains(r#"<Harbour key="k"/>"#), "{written}");
}

#[test]
fn in_json() {
    let json = r#"{"Harbour": {"name": "N", "craft": [{"@xsi:type": "Lighter", "@key": "b", "@tonnes": 4, "name": "B"}]}}"#;
    assert_eq!(serde_json::from_str::<Document>(json).unwrap(), own());
    for twice in [r#""@id": "c", "@key""#, r#""label": "C", "@key""#] {
        let error =
            serde_json::from_str::<Document>(&json.replace(r#""@key""#, twice)).unwrap_err();
        assert!(error.to_string().contains("twice"), "{error}");
    }
}

#[test]
fn an_attribute_cannot_be_given_by_both_names() {
    let error = Document::from_xml(respelt("").replace("key=", "id='c' key=")).unwrap_err();
    assert!(error.to_string().contains("unexpected attribute `key`"), "{error}");
}
