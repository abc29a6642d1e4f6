use constructs::keys::t::Memo;
use constructs::open::t::*;
use xsdbind_runtime::{AnyAttribute, AnyElement, AnyNode, ErrorKind, xs};

use crate::{XSI, fault, round_trip, unwritable, verbatim, written};

fn name(namespace: &str, local: &str) -> xs::QName {
    xs::QName::new(namespace, local).unwrap()
}

fn envelope(attributes: &str, body: &str) -> String {
    format!(r#"<envelope xmlns="urn:t"{attributes}><head>h</head>{body}</envelope>"#)
}

#[test]
fn foreign_content_is_kept_whole() {
    let foreign = r#"<o:a k="v" xmlns:o="urn:o"> x <b xmlns="">y</b></o:a>"#;
    let read: Envelope = verbatim(&envelope("", &format!("{foreign}<seal>1</seal>")));
    let [element] = &read.any[..] else { panic!("{read:?}") };
    assert_eq!((&element.name, element.content.text().as_str()), (&name("urn:o", "a"), " x "));
    assert_eq!(element.content.elements().next().unwrap().name, name("", "b"));
    assert_eq!(*read.any_2.as_ref().unwrap().read_as::<Seal>().unwrap(), 1);
    assert_eq!(fault(element.read_as::<Seal>()), ErrorKind::Unexpected);
}

#[test]
fn foreign_prefixes_may_clash_with_ours() {
    let read: Envelope = round_trip(&envelope(
        r#" xmlns:t="urn:o" xmlns:own="urn:t" own:id="1" t:ref="t:x""#,
        r#"<t:a xmlns:xsi="urn:p" xsi:k="own:y">t:z</t:a>"#,
    ));
    let again = Envelope::from_xml(written(&read)).unwrap();
    assert_eq!(again.id, Some(1));
    assert_eq!(again.any_attributes[0].name, name("urn:o", "ref"));
    assert!(written(&again).contains(r#"xmlns:t="urn:o""#));
    let namespaces = ["t", "own", "xsi"].map(|prefix| again.any[0].content.namespace(prefix));
    assert_eq!(namespaces, [Some("urn:o"), Some("urn:t"), Some("urn:p")]);
}

#[test]
fn wildcards_check_what_they_let_in() {
    for body in ["<seal>x</seal>", "<undeclared/>", r#"<a xmlns=""/>"#] {
        assert!(Envelope::from_xml(envelope("", body)).is_err(), "{body}");
    }
    let mut built = Envelope::new(EnvelopeType::new("h"));
    built.any_2 = AnyElement::from_typed(&Seal::new(2)).ok();
    assert_eq!(written(&built), envelope("", "<seal>2</seal>"));
    built.any_2 = AnyElement::from_typed(&Memo::new("not declared here".into())).ok();
    assert_eq!(unwritable(&built).1, "/envelope/memo");
    (built.any, built.any_2) = (vec![AnyElement::new(name("", "a"))], None);
    assert_eq!(unwritable(&built), (ErrorKind::Unexpected, "/envelope/a".into()));
}

#[test]
fn wildcard_attributes_cannot_break_the_document() {
    let attribute = |namespace, local, value| AnyAttribute::new(name(namespace, local), value);
    let faulty = [
        vec![attribute("urn:o", "a", "1"), attribute("urn:o", "a", "2")],
        vec![attribute("urn:t", "id", "1")],
        vec![attribute("urn:t", "rank", "first")],
        vec![attribute("", "xmlns", "urn:o")],
        vec![attribute("http://www.w3.org/2000/xmlns/", "p", "urn:o")],
        vec![attribute("http://www.w3.org/2001/XMLSchema-instance", "nil", "true")],
        vec![attribute("", "a", "\u{1}")],
    ];
    for any_attributes in faulty {
        let built = Envelope::new(EnvelopeType { any_attributes, ..EnvelopeType::new("h") });
        assert!(unwritable(&built).1.starts_with("/envelope"), "{built:?}");
    }
}

#[test]
fn a_schema_location_is_written_back() {
    let _: Envelope =
        verbatim(&envelope(&format!(r#" {XSI} xsi:schemaLocation="urn:t t.xsd""#), ""));
}

#[test]
fn prefixes_that_strings_use_stay_declared() {
    let rewritten = |declarations: &str| {
        let xml = envelope(declarations, "").replace(">h<", ">/t:a/@p:b<");
        written(&Envelope::from_xml(xml).unwrap())
    };
    let xml = rewritten(r#" xmlns:t="urn:t" xmlns:p="urn:p" xmlns:idle="urn:i""#);
    assert!(
        xml.starts_with(r#"<envelope xmlns="urn:t" xmlns:t="urn:t" xmlns:p="urn:p">"#),
        "{xml}"
    );
    let xml = rewritten(r#" xmlns:t="urn:o" xmlns:own="urn:t" own:id="1""#);
    assert!(xml.contains(r#"xmlns:t="urn:o""#), "{xml}");
    assert_eq!(Envelope::from_xml(xml).unwrap().id, Some(1));
}

#[test]
fn a_type_gets_no_invented_element_name() {
    assert_eq!(fault(AnyElement::from_typed(&EnvelopeType::new("h"))), ErrorKind::Config);
}

#[test]
fn binding_a_prefix_changes_one_element_alone() {
    let mut root = AnyElement::from_xml(r#"<a xmlns="urn:o"><b/><c xmlns=""/><d/></a>"#).unwrap();
    root.content.set_namespace("p", "urn:p");
    root.content.nodes.push(AnyNode::Text("p:x".to_owned()));
    let bound: Vec<_> = root
        .content
        .elements()
        .map(|child| ["", "p"].map(|prefix| child.content.namespace(prefix)))
        .collect();
    assert_eq!(bound, [[Some("urn:o"), None], [Some(""), None], [Some("urn:o"), None]]);
    let again = AnyElement::from_xml(root.to_xml().unwrap()).unwrap();
    assert_eq!(again.content.namespace("p"), Some("urn:p"));
}
