//! Simple values with an `xsi:type`, which has no Rust type of its own.

use constructs::retyped::t::Cells;

use crate::{XS, XSI, round_trip, written};

fn cells(content: &str) -> Cells {
    round_trip(&format!(r#"<cells xmlns="urn:t" {XSI} {XS}>{content}</cells>"#))
}

#[test]
fn a_value_keeps_its_meaning_under_its_type() {
    for cell in [
        r#"<loose xsi:type="xs:string">01</loose>"#,
        r#"<loose xsi:type="xs:string"> 5 </loose>"#,
        r#"<loose xsi:type="xs:hexBinary">0010</loose>"#,
        r#"<loose xsi:type="xs:decimal">0.12345678901234567890</loose>"#,
        r#"<count xsi:type="Padded">007</count>"#,
        r#"<any xsi:type="xs:QName" xmlns:k="urn:1">k:a</any><any xsi:type="xs:QName" xmlns:k="urn:2">k:a</any>"#,
        r#"<any xsi:type="xs:QName" xmlns:t="urn:other">t:a</any>"#,
    ] {
        let xml = written(&cells(cell));
        // The first binding of a prefix may move to the root.
        let last = &cell[cell.rfind(" xsi:type").unwrap()..];
        assert!(xml.contains(last), "{xml}");
    }
}

#[test]
fn a_changed_value_is_written_as_it_now_is() {
    let mut cells = cells(r#"<count xsi:type="Padded">007</count>"#);
    cells.count = Some(123);
    assert!(written(&cells).contains(r#"<count xsi:type="Padded">123</count>"#));
    cells.count = Some(8);
    assert!(written(&cells).contains("<count>8</count>"));
}

#[test]
fn a_name_with_no_prefix_keeps_its_namespace() {
    let rewritten = |default: &str| {
        let any = format!(r#"<t:any xsi:type="xs:QName" xmlns="{default}">a</t:any>"#);
        let xml = format!(r#"<t:cells xmlns:t="urn:t" {XSI} {XS}>{any}</t:cells>"#);
        written(&Cells::from_xml(xml).unwrap())
    };
    let xml = rewritten("");
    assert!(xml.contains(">a</t:any>") && !xml.contains("xmlns="), "{xml}");
    let xml = rewritten("urn:other");
    assert!(xml.contains(">ns1:a</t:any>") && xml.contains(r#"xmlns:ns1="urn:other""#), "{xml}");
}

#[test]
fn an_unknown_instance_attribute_belongs_to_the_wildcard_alone() {
    let xml = format!(r#"<cells xmlns="urn:t" {XSI} xsi:other="1" xsi:schemaLocation="a b"/>"#);
    let cells: Cells = round_trip(&xml);
    assert_eq!(cells.any_attributes.len(), 1);
}
