//! Prefixes, and the options of writing.

use std::io::Write;
use std::process::{Command, Stdio};

use constructs::feed::feed::*;
use constructs::feed::geo::PointType;
use xsdbind_runtime::{ErrorKind, ReadOptions, WriteOptions, xs};

use crate::{fault, verbatim, written};

pub fn feed(reports: impl IntoIterator<Item = Report>) -> Feed {
    Feed::new(FeedType::new(Header::new("s"), reports.into_iter().collect()))
}

pub fn of_kind(kind: &str) -> Report {
    Report { kind: Some(kind.parse().unwrap()), ..Report::new("t") }
}

/// The bytes read back as `value`, and xmllint finds them valid too if it is installed.
#[track_caller]
pub fn assert_is(bytes: &[u8], value: &Feed) {
    assert_eq!(Feed::from_xml(bytes).unwrap(), *value);
    let mut command = Command::new("xmllint");
    command.args(["--noout", "--nonet", "--schema", "schemas/feed.xsd", "-"]);
    if let Ok(mut xmllint) = command.stdin(Stdio::piped()).stderr(Stdio::piped()).spawn() {
        xmllint.stdin.take().unwrap().write_all(bytes).unwrap();
        let output = xmllint.wait_with_output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    }
}

#[track_caller]
fn with(options: WriteOptions, value: &Feed) -> String {
    let xml = value.to_xml_with(&options.without_declaration()).unwrap();
    assert_is(xml.as_bytes(), value);
    xml.trim_end().to_owned()
}

fn prefix(prefix: &str, namespace: &str) -> WriteOptions {
    WriteOptions::default().prefix(prefix, namespace)
}

#[test]
fn a_document_keeps_its_prefixes() {
    for xml in [
        r#"<feed xmlns="urn:feed"><header source="s"/><report kind="a1"><text>t</text></report></feed>"#,
        // Each has the prefix that the schema gives the other.
        r#"<geo:feed xmlns:geo="urn:feed" xmlns:feed="urn:geo"><geo:header source="s"/><geo:report><geo:text>t</geo:text><feed:point><feed:lat>1</feed:lat></feed:point></geo:report></geo:feed>"#,
        r#"<feed xmlns="urn:feed"><header source="s"/><report><text>t</text><point xmlns="urn:geo"><lat>1</lat><datum>wgs</datum></point><depth>1</depth></report></feed>"#,
        r#"<n:feed xmlns:n="urn:feed"><n:header source="s"/><n:report><n:text>t</n:text><n:point xmlns:n="urn:geo"><n:lat>1</n:lat></n:point><n:depth>1</n:depth></n:report></n:feed>"#,
        r#"<f:feed xmlns="urn:feed" xmlns:f="urn:feed"><header source="s"/><f:report><text>t</text></f:report><report><f:text>t</f:text></report></f:feed>"#,
        r#"<feed xmlns="urn:feed" xmlns:f="urn:feed"><header source="s"/><report><f:text>t</f:text></report></feed>"#,
        r#"<f:feed xmlns="urn:kinds" xmlns:f="urn:feed"><f:header source="s"/><f:report kind="a1"><f:text>t</f:text></f:report></f:feed>"#,
        r#"<feed xmlns="urn:feed" xmlns:i="http://www.w3.org/2001/XMLSchema-instance"><header source="s"/><report><text>t</text><depth i:nil="true"/></report></feed>"#,
    ] {
        assert_is(xml.as_bytes(), &verbatim(xml));
        let sloppy = xml.replacen("source=", "stray='' source=", 1);
        assert_eq!(written(&Feed::from_xml_with(sloppy, &ReadOptions::lenient()).unwrap().0), xml);
    }
}

#[test]
fn only_a_name_in_no_namespace_costs_the_default() {
    let plain = r#"<feed xmlns="urn:feed"><header source="s"/><report kind="a"><text>t</text></report></feed>"#;
    assert_eq!(with(WriteOptions::default(), &feed([of_kind("{urn:feed}a")])), plain);
    assert!(with(WriteOptions::default(), &feed([of_kind("a")])).starts_with("<feed:feed "));

    let mut read = Feed::from_xml(plain).unwrap();
    read.report[0].point = Some(PointType { lat: 1.0, datum: Some("wgs".parse().unwrap()) });
    assert!(with(WriteOptions::default(), &read).contains("<geo:datum>wgs<"));
}

#[test]
fn options_set_any_prefix() {
    let xml = r#"<a:feed xmlns:a="urn:feed" xmlns:b="urn:geo" xmlns:o="urn:other"><a:header source="s"/><a:report kind="b:x"><a:text>t</a:text><b:point><b:lat>1</b:lat><b:datum>a:y</b:datum></b:point><o:z/></a:report></a:feed>"#;
    let read = Feed::from_xml(xml).unwrap();
    let swapped =
        with(prefix("b", "urn:feed").prefix("a", "urn:geo").prefix("SOAP-ENV", "urn:other"), &read);
    for part in ["<b:feed ", "kind=\"a:x\"", "<a:datum>b:y<", "<SOAP-ENV:z/>"] {
        assert!(swapped.contains(part), "{swapped}");
    }
    assert!(with(prefix("", "urn:geo"), &read).contains("<point><lat>"));
    assert!(with(prefix("", "urn:feed"), &read).starts_with("<feed xmlns=\"urn:feed\""));
    assert!(with(prefix("", ""), &feed([Report::new("t")])).starts_with("<feed:feed "));
    let alone = prefix("", "urn:x").without_declaration().write_as("{urn:x}h", &Header::new("s"));
    assert_eq!(alone.unwrap(), "<h xmlns=\"urn:x\" source=\"s\"/>\n");
}

#[test]
fn a_choice_that_would_give_bad_xml_is_an_error() {
    let plain = WriteOptions::default;
    let xml = "<feed xmlns='urn:feed' xmlns:p='urn:p'><header source='/p:x'/><report><text/></report></feed>";
    let read = Feed::from_xml(xml).unwrap();
    for options in [
        prefix("a b", "urn:feed"),
        prefix("a:b", "urn:feed"),
        prefix("xmlns", "urn:feed"),
        prefix("xml", "urn:feed"),
        prefix("q", ""),
        prefix("q", "urn:feed").prefix("q", "urn:geo"),
        prefix("p", "urn:feed"),
        plain().schema_location("urn:feed", "my feed.xsd"),
        plain().encoding("klingon"),
        plain().encoding("latin 1"),
        plain().encoding("ISO-8859-1").without_declaration(),
    ] {
        let mut bytes = Vec::new();
        assert_eq!(fault(options.write_to(&read, &mut bytes)), ErrorKind::Config, "{options:?}");
        assert!(bytes.is_empty());
    }
    assert_eq!(fault(read.to_xml_with(&plain().encoding("ISO-8859-1"))), ErrorKind::Config);
    assert_eq!(fault(feed([of_kind("a")]).to_xml_with(&prefix("", "urn:feed"))), ErrorKind::Config);
}

#[test]
fn a_schema_location_replaces_the_one_that_was_read() {
    let xml = format!(
        "<feed xmlns='urn:feed' {} xsi:schemaLocation='urn:feed old.xsd'><header source=''/><report><text/></report></feed>",
        crate::XSI
    );
    let options = WriteOptions::default().schema_location("urn:feed", "a&b.xsd");
    let xml = with(options.stylesheet("\"?>é", "text/xsl"), &Feed::from_xml(xml).unwrap());
    assert!(
        xml.starts_with("<?xml-stylesheet type=\"text/xsl\" href=\"&quot;?&gt;&#xE9;\"?>\n<feed ")
    );
    assert!(xml.contains(" xsi:schemaLocation=\"urn:feed a&amp;b.xsd\">"), "{xml}");
}

#[test]
fn every_encoding_gives_the_same_text() {
    let text = "é € \u{85} ¥ \\ ~ ① 〜～ 日本 한 똠 Ж ÿ 💥 <&>";
    let mut value = feed([Report::new(text)]);
    value.header.source = text.to_owned();
    let labels = "UTF-8 UTF-16 UTF-16BE US-ASCII ISO-8859-1 ISO-8859-15 windows-1252 KOI8-R \
                  Shift_JIS EUC-JP ISO-2022-JP EUC-KR GB2312 GB18030";
    for label in labels.split_whitespace() {
        let mut bytes = Vec::new();
        WriteOptions::default().encoding(label).write_to(&value, &mut bytes).unwrap();
        assert_is(&bytes, &value);
        if label == "ISO-8859-1" {
            assert!(bytes.windows(10).any(|part| part == b"\xE9 &#x20AC;"));
        }
    }
    let name = xs::QName::new("urn:other", "Ж").unwrap();
    value.report[0].any = Some(xsdbind_runtime::AnyElement::new(name));
    let latin = WriteOptions::default().encoding("ISO-8859-1");
    assert_eq!(fault(latin.write_to(&value, Vec::new())), ErrorKind::Encoding);
}
