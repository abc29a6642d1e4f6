//! Real alerts and envelopes, and bindings on top of `edxl`. `cargo xtask envelopes` runs this.

use std::path::PathBuf;
use std::{env, fs};

use edxl::csd02::{ct, gml};
use edxl::{AnyElement, Message, Result, cap, de};
use envelope_bindings::additions;

/// Valid against their own schemas, but the alert in each breaks a rule of CAP.
const BREAK_A_RULE: [&str; 2] = ["Appendix_B1_9.xml", "Extra2_Example_DE_2_ver05_9.xml"];
/// Invalid only as a root: the pieces of the envelope lie in SOAP.
const SOAP: &str = "SOAP_ver05_9.xml";

fn in_corpus(path: &str) -> PathBuf {
    PathBuf::from(env::var_os("CORPUS").unwrap()).join(path)
}

fn corpus(path: &str) -> Vec<u8> {
    fs::read(in_corpus(path)).unwrap()
}

/// Each CAP and DE message, and whether it is valid: all are, but those that the table says are not.
fn messages() -> Vec<(String, bool)> {
    let table = String::from_utf8(corpus("documents.tsv")).unwrap();
    let mut messages = Vec::new();
    for standard in ["cap-1.1", "cap-1.2", "de-1.0", "de-2.0-cs01"] {
        let folder = format!("edxl/{standard}/samples");
        let files = fs::read_dir(in_corpus(&folder)).unwrap().map(|file| file.unwrap().file_name());
        let paths = files
            .map(|name| format!("{folder}/{}", name.display()))
            .filter(|path| path.ends_with(".xml"));
        messages
            .extend(paths.map(|path| (path.clone(), !table.contains(&format!("{path}\tinvalid")))));
    }
    assert!(messages.len() >= 40, "{messages:?}");
    messages
}

/// Each element's name, attributes and text, in order. Numbers may be respelt and space dropped.
fn outline(xml: &[u8]) -> Vec<String> {
    let root = AnyElement::from_xml(xml).unwrap();
    let (mut lines, mut pending) = (Vec::new(), vec![&root]);
    while let Some(AnyElement { name, content }) = pending.pop() {
        let attributes = content.attributes.iter().map(|a| (a.name.local(), words(&a.value)));
        let attributes: std::collections::BTreeSet<_> = attributes.collect();
        let (uri, local, text) = (name.namespace(), name.local(), words(&content.text()));
        // Base64 loses its line breaks.
        let text =
            if local.eq_ignore_ascii_case("contentData") { text.replace(' ', "") } else { text };
        lines.push(format!("{uri} {local} {attributes:?} {text}"));
        pending.extend(content.elements().collect::<Vec<_>>().into_iter().rev());
    }
    lines
}

fn words(text: &str) -> String {
    let plain = |word: &str| word.parse::<f64>().map_or(word.to_owned(), |n| n.to_string());
    text.split_whitespace().map(plain).collect::<Vec<_>>().join(" ")
}

#[test]
fn each_gets_its_schemas_verdict_and_survives_a_round_trip() -> Result<()> {
    for (path, is_valid) in messages() {
        let again = |xml: &[u8]| match path.starts_with("edxl/cap-") {
            true => cap::Alert::from_xml(xml)?.to_xml(),
            false => de::Envelope::from_xml(xml)?.to_xml(),
        };
        let xml = corpus(&path);
        let outcome = again(&xml);
        assert_eq!(outcome.is_ok(), is_valid, "{path}: {:?}", outcome.err());
        if let Ok(written) = outcome {
            assert_eq!(outline(written.as_bytes()), outline(&xml), "{path}");
            assert_eq!(outline(again(written.as_bytes())?.as_bytes()), outline(&xml), "{path}");
        }
    }
    Ok(())
}

#[test]
fn each_gets_its_verdict_under_the_rules_with_its_areas() -> Result<()> {
    for (path, is_valid) in messages() {
        let xml = corpus(&path);
        let message = Message::from_xml(&xml)?;
        let breaks_a_rule = BREAK_A_RULE.iter().any(|name| path.ends_with(name));
        let is_good = (is_valid || path.ends_with(SOAP)) && !breaks_a_rule;
        assert_eq!(!message.check().has_errors(), is_good, "{path}: {}", message.check());
        if !is_good {
            continue;
        }
        let is_shape = |line: &&String| {
            let words: Vec<_> = line.split_whitespace().collect();
            let is_text = matches!(words[..], [_, "polygon" | "circle", _, _, ..]);
            is_text
                || words[0] == gml::NAMESPACE
                    && ["Polygon", "CircleByCenterPoint", "Point"].contains(&words[1])
        };
        let drawn = message.to_geojson().into_iter().flatten().count();
        assert_eq!(drawn, outline(&xml).iter().filter(is_shape).count(), "{path}");
        for alert in message.alerts() {
            let alert = alert?;
            assert_eq!(
                alert.to_v1_2().map(|new| cap::Alert::from(new).reference().identifier)?,
                alert.reference().identifier
            );
        }
    }
    Ok(())
}

#[test]
fn other_bindings_hold_the_alerts_of_edxl() -> Result<()> {
    let alert = cap::v1_2::Alert::from_xml(corpus("edxl/cap-1.2/samples/google--australia.xml"))?;
    let holder =
        additions::own::Holder::new(additions::own::HolderType::Alert(alert.into_inner().into()));
    assert_eq!(additions::own::Holder::from_xml(holder.to_xml()?)?, holder);
    Ok(())
}

#[test]
fn other_bindings_read_the_aliases_of_edxl() -> Result<()> {
    use envelope_bindings::newer::xnl::{NAMESPACE, PersonName};
    let name = format!(
        "<n:personName xmlns:n='{NAMESPACE}'><n:nameElement n:ElementKind='Title'>Dr</n:nameElement></n:personName>"
    );
    assert!(PersonName::from_xml(name)?.to_xml()?.contains("ElementType=\"Title\""));
    Ok(())
}

#[test]
fn additions_fit_local_fields_and_are_refused_within_the_types_of_edxl() -> Result<()> {
    let holder = |content: &str| {
        let (ct, gml, xsi) =
            (ct::NAMESPACE, gml::NAMESPACE, "http://www.w3.org/2001/XMLSchema-instance");
        let prefixes = format!("xmlns:ct='{ct}' xmlns:gml='{gml}' xmlns:xsi='{xsi}'");
        let xml = format!(
            "<own:holder xmlns:own='urn:example:additions' {prefixes}>{content}</own:holder>"
        );
        additions::own::Holder::from_xml(xml)
    };
    let list = |name: &str| {
        let content = "<ct:ValueListURI>urn:a</ct:ValueListURI><ct:Value>b</ct:Value>";
        format!("<{name} xsi:type='own:DatedList' year='2031'>{content}</{name}>")
    };
    let hoop = format!("<own:Hoop>{}</own:Hoop>", "<gml:pos>1 2</gml:pos>".repeat(4));
    for (content, kept) in [(&list("list"), "year=\"2031\""), (&hoop, "<own:Hoop")] {
        assert!(holder(content)?.to_xml()?.contains(kept), "{content}");
    }
    for content in [
        format!("<place>{}</place>", list("ct:GeoCode")),
        format!("<gml:exterior>{hoop}</gml:exterior>"),
    ] {
        let error = holder(&content).unwrap_err();
        assert!(error.first().message.starts_with("this Rust type cannot hold"), "{error}");
    }
    Ok(())
}
