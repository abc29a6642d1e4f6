//! What `untyped` names is an `AnyElement`, and is held to the schema all the same.

use constructs::untyped::Document;
use constructs::untyped::t::{AnyPerson, AnyVehicle, Kit, Memo, MemoChoice, Shop, Spare};
use xsdbind_runtime::{AnyElement, ErrorKind, ReadOptions, WriteOptions, xs};

use crate::{XSI, fault, round_trip, unwritable, verbatim, written};

const PART: &str = r#"<part code="1"><size>3</size></part>"#;

fn shop(content: &str) -> String {
    format!(r#"<shop xmlns="urn:t" {XSI}>{content}</shop>"#)
}

/// An element in the schema's namespace, which nothing has checked.
fn element(xml: &str) -> AnyElement {
    AnyElement::from_xml(shop(xml)).unwrap().content.elements().next().unwrap().clone()
}

#[test]
fn a_type_takes_its_derived_types_nil_and_defaults_as_they_stand() {
    let parts = r#"<part code="1"><size/></part><part xsi:type="Gear" code="2" teeth="9"><size>02</size></part><part code="3" xsi:nil="true"/>"#;
    let read: Shop = round_trip(&shop(&format!("{parts}<version/>")));
    assert_eq!(
        read.part[1],
        element(r#"<part xsi:type="Gear" code="2" teeth="9"><size>02</size></part>"#)
    );
    assert_eq!(read.version, Some(element("<version/>")));
    let text = written(&read).replace(&format!(" {XSI}"), "");
    assert_eq!(text, format!(r#"<shop xmlns="urn:t">{parts}<version/></shop>"#));
}

#[test]
fn what_is_invalid_is_neither_read_nor_written() {
    for (xml, kind, path) in [
        (r#"<part code="1"><size>big</size></part>"#, ErrorKind::Value, "/shop/part/size"),
        (r#"<part code="1"/>"#, ErrorKind::Missing, "/shop/part"),
        (r#"<part code="1"><size/><extra/></part>"#, ErrorKind::Unexpected, "/shop/part/extra"),
        (r#"<part code="1" xsi:type="Gear"><size/></part>"#, ErrorKind::Missing, "/shop/part"),
        (r#"<part code="1" xsi:type="Lorry"/>"#, ErrorKind::Type, "/shop/part"),
        (r#"<part code="1"><size/><kind>no:x</kind></part>"#, ErrorKind::Value, "/shop/part/kind"),
    ] {
        let error = Shop::from_xml(shop(xml)).unwrap_err();
        assert_eq!((error.kind(), error.first().path.as_deref()), (kind, Some(path)), "{error}");
        let mut value = Shop::default();
        value.part.push(element(xml));
        assert_eq!(unwritable(&value), (kind, path.to_owned()));
    }
    let mut value = Shop::default();
    value.version = Some(element("<version>3</version>"));
    assert_eq!(unwritable(&value).1, "/shop/version");
}

#[test]
fn another_name_is_one_fault() {
    let mut value: Shop = round_trip(&shop(PART));
    for (namespace, local) in [("urn:t", "spare"), ("urn:t", "version"), ("", "part")] {
        value.part[0].name = xs::QName::new(namespace, local).unwrap();
        assert_eq!(unwritable(&value), (ErrorKind::Unexpected, format!("/shop/{local}")));
        let error = value.validate().unwrap_err();
        assert_eq!(error.diagnostics().len(), 1, "{error}");
        assert_eq!(error.first().expected.as_deref(), Some("`{urn:t}part`"));
    }
}

#[test]
fn keys_and_ids_reach_in_and_out() {
    let xml = shop(r#"<part code="7" id="p"><size/></part><needs>7</needs>"#);
    let mut value: Shop = round_trip(&xml.replacen("<shop", "<shop best='p'", 1));
    let part = value.part.remove(0);
    for (parts, path) in [
        (vec![element(r#"<part code="8" id="p"><size/></part>"#)], "/shop/needs"),
        (vec![element(r#"<part code="7"><size/></part>"#)], "/shop/@best"),
        (vec![part.clone(), element(r#"<part code="07"><size/></part>"#)], "/shop/part[2]"),
        (vec![part, element(r#"<part code="8" id="p"><size/></part>"#)], "/shop/part[2]/@id"),
    ] {
        value.part = parts;
        assert_eq!(unwritable(&value), (ErrorKind::Identity, path.to_owned()));
    }
}

#[test]
fn a_qualified_name_keeps_its_namespace_in_another_document() {
    // `t` is the bindings' prefix for another namespace.
    for (kind, prefix, namespace) in [("t:bolt", "t", "urn:kinds"), ("bolt", "", "urn:t")] {
        let xml = shop(&format!("<part code='1'><size/><kind>{kind}</kind></part>"));
        let read = Shop::from_xml(xml.replacen("<shop", "<shop xmlns:t='urn:kinds'", 1)).unwrap();
        let mut moved = Shop::default();
        moved.part = read.into_inner().part;
        let again = Shop::from_xml(written(&moved)).unwrap();
        let kind = again.part[0].content.elements().last().unwrap();
        assert_eq!(kind.content.namespace(prefix), Some(namespace));
    }
}

#[test]
fn a_head_takes_its_substitutes() {
    let mut value: Shop = round_trip(&shop("<saw>s</saw><drill>d</drill>"));
    assert_eq!(value.tool, [element("<saw>s</saw>"), element("<drill>d</drill>")]);
    value.tool.push(element("<saw/>"));
    assert_eq!(unwritable(&value).0, ErrorKind::Unexpected);
    for (xml, kind) in [("<tool/>", ErrorKind::Type), ("<guest/>", ErrorKind::Unexpected)] {
        value.tool = vec![element(xml)];
        assert_eq!(unwritable(&value).0, kind);
    }
}

#[test]
fn a_substitute_and_its_own_are_variants() {
    let mut value: Shop = round_trip(&shop("<person>p</person><guest>g</guest><inspector/>"));
    let people = [
        AnyPerson::Person("p".to_owned()),
        AnyPerson::Guest(element("<guest>g</guest>")),
        AnyPerson::Inspector(element("<inspector/>")),
    ];
    assert_eq!(value.person, people);
    value.person = vec![AnyPerson::Guest(element("<person/>"))];
    assert_eq!(unwritable(&value), (ErrorKind::Unexpected, "/shop/person".to_owned()));
}

#[test]
fn a_derived_type_and_its_own_are_variants() {
    let tanker = r#"<vehicle xsi:type="Tanker" litres="9"/>"#;
    let mut value: Shop = round_trip(&shop(&format!("<vehicle plate='x'/>{tanker}")));
    assert!(matches!(value.vehicle[0], AnyVehicle::Vehicle(_)));
    assert_eq!(value.vehicle[1], AnyVehicle::Tanker(element(tanker)));
    value.vehicle[1].validate().unwrap();
    for xml in [tanker, "<vehicle/>"] {
        value.vehicle = vec![AnyVehicle::Lorry(element(xml))];
        assert_eq!(unwritable(&value), (ErrorKind::Type, "/shop/vehicle".to_owned()));
    }
}

#[test]
fn it_keeps_its_place_in_mixed_content_and_in_any_order() {
    let memo: Memo =
        verbatim(&format!(r#"<memo xmlns="urn:t">a{PART} b <em>c</em>{PART}d</memo>"#));
    assert_eq!(memo.choice[0], MemoChoice::Part(element(PART)));
    let xml = format!(r#"<kit xmlns="urn:t"><grade>a</grade>{PART}<label>l</label></kit>"#);
    let mut kit: Kit = verbatim(&xml);
    assert_eq!(kit.part, element(PART));
    kit.grade = Some(element("<grade>c</grade>"));
    assert_eq!(unwritable(&kit), (ErrorKind::Value, "/kit/grade".to_owned()));
}

#[test]
fn a_root_holds_one() {
    let xml = r#"<spare xmlns="urn:t"><size>3</size></spare>"#;
    let mut spare: Spare = verbatim(xml);
    assert_eq!(Document::from_xml(xml).unwrap(), Document::Spare(spare.clone()));
    assert_eq!(fault(Spare::from_xml(xml.replace('3', "x"))), ErrorKind::Value);
    *spare = element("<saw/>");
    assert_eq!(unwritable(&spare).0, ErrorKind::Unexpected);
    assert_eq!(fault(Document::Spare(spare).to_xml()), ErrorKind::Unexpected);
}

#[test]
fn a_lenient_read_repairs_within_it() {
    let xml = shop(r#"<part code="1"><kind>k</kind><extra/><Size>3</Size></part>"#);
    let (read, warnings) = Shop::from_xml_with(xml, &ReadOptions::lenient()).unwrap();
    assert_eq!(read.part, [element(r#"<part code="1"><size>3</size><kind>k</kind></part>"#)]);
    assert_eq!(warnings.len(), 3, "{warnings:?}");
    read.validate().unwrap();
}

#[test]
fn it_is_streamed_both_ways() {
    let options = WriteOptions::default();
    let mut writer = Shop::default().stream_to(Vec::new(), |it| &mut it.part, &options).unwrap();
    let second = element(r#"<part code="2"><size/></part>"#);
    writer.write(&element(PART)).unwrap();
    assert_eq!(fault(writer.write(&element(PART))), ErrorKind::Identity);
    assert_eq!(fault(writer.write(&element("<saw/>"))), ErrorKind::Unexpected);
    writer.write(&second).unwrap();
    let xml = writer.finish().unwrap();
    let parts = Shop::stream::<AnyElement>(&xml[..], "part").map(Result::unwrap);
    assert_eq!(Vec::from_iter(parts), [element(PART), second]);
}
