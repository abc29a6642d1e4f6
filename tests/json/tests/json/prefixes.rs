//! Prefixes that values rely on.

use xsdbind_json_tests::texts::Document;

/// The document has this JSON, and gives the same XML by way of it.
#[track_caller]
fn carried(xml: &str, json: &str) {
    let document = Document::from_xml(xml).unwrap();
    assert_eq!(serde_json::to_string(&document).unwrap(), json);
    assert_eq!(serde_json::from_str::<Document>(json).unwrap().to_xml(), document.to_xml());
}

#[test]
fn the_root_keeps_those_that_strings_use() {
    let bound = r#""$namespaces":{"o":"urn:orders"}"#;
    for (xml, rest) in [
        ("<r @><s>/o:order/o:total</s></r>", r#""s":["/o:order/o:total"]"#),
        ("<r><s @>o:total</s></r>", r#""s":["o:total"]"#),
        ("<r @ select='o:total'/>", r#""@select":"o:total""#),
        ("<r @><p>see o:total</p></r>", r#""p":[{"$content":["see o:total"]}]"#),
        ("<r @><words>a o:total</words></r>", r#""words":[["a","o:total"]]"#),
    ] {
        let xml = xml.replace('@', "xmlns:o='urn:orders' xmlns:unused='urn:u'");
        carried(&xml, &format!(r#"{{"r":{{{bound},{rest}}}}}"#));
        assert!(
            Document::from_xml(xml).unwrap().to_xml().unwrap().contains("xmlns:o=\"urn:orders\"")
        );
    }
    let json = format!(r#"{{"path":{{{bound},"$value":"/o:total"}}}}"#);
    carried("<path xmlns:o='urn:orders'>/o:total</path>", &json);
}

#[test]
fn a_qname_or_another_word_adds_none() {
    let xml = "<r xmlns:o='urn:orders'><s>to: all</s><qn>o:total</qn></r>";
    carried(xml, r#"{"r":{"s":["to: all"],"qn":["{urn:orders}o:total"]}}"#);
}

#[test]
fn a_string_keeps_a_prefix_that_the_schema_has_too() {
    let xml = "<name xmlns='urn:t' xmlns:o='urn:orders'>o:total</name>";
    let document = xsdbind_json_tests::constructs::Document::from_xml(xml).unwrap();
    let json = serde_json::to_value(&document).unwrap();
    let copy: xsdbind_json_tests::constructs::Document = serde_json::from_value(json).unwrap();
    assert!(copy.to_xml().unwrap().contains("xmlns:o=\"urn:orders\""));
}

#[test]
fn any_number_of_namespaces_is_written_so_that_it_reads_back() {
    for name in ["<qn xmlns:p='urn:#'>p:a</qn>", "<qn xmlns:p#='urn:#'>p#:a</qn>"] {
        let names: String = (0..4200).map(|n| name.replace('#', &n.to_string())).collect();
        let document = Document::from_xml(format!("<r>{names}</r>")).unwrap();
        let xml = document.to_xml().unwrap();
        assert_eq!(xml.matches("xmlns:").count(), 4200);
        assert_eq!(Document::from_xml(xml).unwrap(), document);
        let json = serde_json::to_string(&document).unwrap();
        assert_eq!(serde_json::from_str::<Document>(&json).unwrap(), document);
    }
}
