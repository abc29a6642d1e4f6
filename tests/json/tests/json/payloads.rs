//! Envelopes whose payloads the bindings do not know.

use xsdbind_json_tests::{lax, skip, strict, yard};
use xsdbind_runtime::{AnyElement, AnyNode, ReadOptions};

use crate::without_xmlns;

const PAYLOAD: &str = r#"<y:Yard><?route north?><y:craft i:type="k:Barge" id="b"><y:label>a<?mark?>b<?page 1 ? 2?></y:label></y:craft><?end?></y:Yard>"#;

fn wrapped(header: &str, body: &str) -> String {
    let prefixes =
        "xmlns:y='urn:yard' xmlns:k='urn:yard' xmlns:i='http://www.w3.org/2001/XMLSchema-instance'";
    format!("<Wrap xmlns='urn:wrap' {prefixes}>{header}<Body><?outside?>{body}</Body></Wrap>")
}

#[test]
fn it_comes_back_whole_through_xml_and_json_and_reads_with_its_own_bindings() {
    let xml = wrapped("<header i:type='k:Route'><?via sea?></header>", PAYLOAD);
    let wrap = lax::wrap::Wrap::from_xml(&xml).unwrap();
    let json = serde_json::to_string(&wrap).unwrap();
    assert!(json.contains(r#"["a",{"?mark":""},"b",{"?page":"1 ? 2"}]"#), "{json}");
    for copy in [
        serde_json::from_str(&json).unwrap(),
        lax::wrap::Wrap::from_reader(xml.as_bytes()).unwrap(),
    ] {
        assert_eq!(copy, wrap);
        let written = without_xmlns(&copy.to_xml().unwrap());
        assert!(
            written.contains(PAYLOAD) && written.contains(r#" i:type="k:Route"><?via sea?></"#),
            "{written}"
        );
    }
    let own: yard::yard::Yard = wrap.body.any[0].read_as().unwrap();
    assert!(matches!(&own.craft[..], [yard::yard::AnyCraft::Barge(barge)] if barge.label == "ab"));
    assert!(
        without_xmlns(&skip::Document::from_xml(&xml).unwrap().to_xml().unwrap()).contains(PAYLOAD)
    );
}

#[test]
fn lax_checks_what_the_set_declares_and_skip_checks_nothing() {
    let bad = [
        "<hops>x</hops>",
        "<y:a><hops>x</hops></y:a>",
        "<y:a i:type='Absent'/>",
        "<y:a i:type='z:T'/>",
    ];
    for payload in bad {
        for xml in [wrapped("", payload), wrapped(&format!("<header>{payload}</header>"), "")] {
            lax::Document::from_xml(&xml).unwrap_err();
            skip::Document::from_xml(&xml).unwrap();
        }
    }
    skip::Document::from_xml("<Yard xmlns='urn:yard'/>").unwrap_err();
}

#[test]
fn without_the_setting_it_is_refused_with_help_and_a_lenient_read_keeps_it() {
    let xml = wrapped("", &format!("<typo/>{PAYLOAD}"));
    let error = strict::Document::from_xml(&xml).unwrap_err().to_string();
    assert!(error.contains("--wildcards lax"), "{error}");

    let (wrap, warnings) =
        strict::wrap::Wrap::from_xml_with(&xml, &ReadOptions::lenient()).unwrap();
    let starts: Vec<_> =
        warnings.iter().map(|it| it.message.split('`').take(2).collect::<String>()).collect();
    assert_eq!(starts[1..], ["kept Yard", "kept craft"]);
    assert_eq!(wrap.body.any, lax::wrap::Wrap::from_xml(wrapped("", PAYLOAD)).unwrap().body.any);
    wrap.to_xml().unwrap_err();
    strict::Document::from_xml_with("<Yard xmlns='urn:yard'/>", &ReadOptions::lenient())
        .unwrap_err();
}

#[test]
fn an_instruction_that_would_not_read_back_is_refused() {
    for (target, data) in
        [("xml", ""), ("a b", ""), ("a", "?><b/><?c"), ("a", " x"), ("a", "\r"), ("a", "\0")]
    {
        let mut element = AnyElement::from_xml("<a/>").unwrap();
        element
            .content
            .nodes
            .push(AnyNode::Instruction { target: target.into(), data: data.into() });
        element.to_xml().unwrap_err();
        let json = serde_json::json!({"a": {"$content": [{format!("?{target}"): data}]}});
        serde_json::from_value::<AnyElement>(json).unwrap_err();
    }
    let element = AnyElement::from_xml("<a><?b c\r\nd?></a>").unwrap();
    assert_eq!(
        element.content.nodes,
        [AnyNode::Instruction { target: "b".into(), data: "c\nd".into() }]
    );
}
