//! DE 2.0 on top of `edxl::csd02`. `cargo xtask envelopes` compiles and runs this.

use std::any::type_name;
use std::path::PathBuf;
use std::{env, fs};

use edxl::csd02::{ct, ext, gml, gsf};
use edxl::prelude::*;
use edxl::{AnyElement, ErrorKind, Geometry, Position, Result, Rule};
use envelope_bindings::{additions, cap11, cap12, cs01, cs02};

const OURS: &str = include_str!("cs02.xml");

fn corpus(path: &str) -> String {
    fs::read_to_string(PathBuf::from(env::var_os("CORPUS").unwrap()).join(path)).unwrap()
}

fn phoenix() -> String {
    corpus("edxl/de-2.0-cs01/samples/DE_2.0_Example_Appendix_B1_9.xml")
}

/// Each element's name, attributes and text, in order. Numbers may be respelt and space dropped.
fn outline(xml: &str) -> Vec<String> {
    let root = AnyElement::from_xml(xml).unwrap();
    let (mut lines, mut pending) = (Vec::new(), vec![&root]);
    while let Some(AnyElement { name, content }) = pending.pop() {
        let attributes = content.attributes.iter().map(|a| (a.name.local(), words(&a.value)));
        let attributes: std::collections::BTreeSet<_> = attributes.collect();
        let (uri, local, text) = (name.namespace(), name.local(), words(&content.text()));
        // Base64 loses its line breaks.
        let text = if local == "ContentData" { text.replace(' ', "") } else { text };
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
fn cs01_samples_get_their_verdict_and_survive_a_round_trip() -> Result<()> {
    let table = corpus("documents.tsv");
    let rows: Vec<_> = table.lines().filter(|row| row.starts_with("edxl/de-2.0-cs01/")).collect();
    assert!(!rows.is_empty());
    for row in rows {
        let columns: Vec<_> = row.split('\t').collect();
        let xml = corpus(columns[1]);
        let outcome = cs01::Document::from_xml(&xml);
        assert_eq!(outcome.is_ok(), columns[2] == "valid", "{row}: {:?}", outcome.err());
        if let Ok(document) = outcome {
            let written = document.to_xml()?;
            assert_eq!(outline(&written), outline(&xml), "{row}");
            assert_eq!(cs01::Document::from_xml(written)?, document, "{row}");
        }
    }
    Ok(())
}

#[test]
fn cs02_reads_and_writes() -> Result<()> {
    let envelope = cs02::de::EdxlDistribution::from_xml(OURS)?;
    assert_eq!(outline(&envelope.to_xml()?), outline(OURS));
    // A field named `from` hides nothing.
    let link = &envelope.descriptor.as_ref().unwrap().link[0];
    assert_eq!(link.from.as_ref().unwrap().as_str(), "routing");
    for (good, bad) in [("06:55:00-08:00", "14:55:00Z"), ("Public", "Everyone")] {
        let error = cs02::de::EdxlDistribution::from_xml(OURS.replace(good, bad)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Value, "{error}");
    }
    Ok(())
}

/// The annotations compile only if the types are the very same.
#[test]
fn fields_have_the_types_and_helpers_of_edxl() -> Result<()> {
    let old = cs01::de::EdxlDistribution::from_xml(phoenix())?.into_inner();
    let new = cs02::de::EdxlDistribution::from_xml(OURS)?.into_inner();
    let sent: [ct::EdxlDateTimeType; 2] = [old.date_time_sent, new.date_time_sent];
    assert_eq!(sent.map(|time| time.offset_seconds() / 3600), [-5, -8]);
    let extensions: Vec<ext::ExtensionType> = new.extension;
    assert_eq!(extensions.len(), 1);

    let (old, new) = (old.descriptor.unwrap(), new.descriptor.unwrap());
    assert_eq!(new.keyword, [ct::ValueListType::of("urn:example:hazards", ["Flood"])?]);
    let (
        cs01::de::TargetAreaType::EdxlGeoLocation(city),
        cs02::de::TargetAreaType::EdxlGeoLocation(bridge),
    ) = (&old.target_areas[0].target_area[0], &new.target_areas[0].target_area[0])
    else {
        panic!("both areas are geometries");
    };
    assert_eq!(*bridge, gsf::EdxlGeoLocationType::point("bridge", 44.057, -123.083)?);
    let Geometry::Polygon(ring) = gsf::EdxlGeoLocationType::to_geometry(city)? else {
        panic!("{city:?}");
    };
    assert_eq!((ring.len(), ring[0]), (5, Position::new(33.4745, -112.1174)));
    Ok(())
}

#[test]
fn what_cs01_adds_to_the_namespace_of_ct_is_generated_locally() -> Result<()> {
    assert!(type_name::<cs01::ct::StatusKindDefaultType>().starts_with("envelope_bindings::"));
    assert_eq!(type_name::<cs01::ct::ValueKeyType>(), type_name::<ct::ValueKeyType>());
    let envelope = cs01::de::EdxlDistribution::from_xml(phoenix())?;
    let cs01::de::DistributionStatusType::StatusKindDefault(status) = &envelope.distribution_status
    else {
        panic!("{:?}", envelope.distribution_status);
    };
    assert_eq!(status.value, cs01::ct::StatusKindDefaultValues::Exercise);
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

#[test]
fn the_prose_rules_run_on_an_envelope() -> Result<()> {
    let old = |xml: &str| cs01::de::EdxlDistribution::from_xml(xml).map(|found| found.check());
    let new = |xml: &str| cs02::de::EdxlDistribution::from_xml(xml).map(|found| found.check());
    assert_eq!((old(&phoenix())?.len(), new(OURS)?.len()), (0, 0));
    let open = old(&phoenix().replacen("33.4745", "33.48", 1))?;
    let swapped = new(&OURS.replace("44.057 -123.083", "-123.083 44.057"))?;
    let found: Vec<_> = open.iter().chain(&swapped).map(|finding| finding.rule).collect();
    assert_eq!(found, [Rule::OpenRing, Rule::Range]);
    let path = "/edxlDistribution/descriptor/targetAreas/targetArea/EDXLGeoLocation/Point/pos";
    assert_eq!(swapped[0].path, path);
    Ok(())
}

#[test]
fn the_alert_in_a_cs01_envelope_is_a_typed_value() -> Result<()> {
    let envelope = cs01::de::EdxlDistribution::from_xml(phoenix())?;
    let object = &envelope.content.as_ref().unwrap().content_object[0];
    let cs01::de::DeContentObjectChoice::ContentXml(content) = &object.choice else {
        panic!("{object:?}");
    };
    let payload = &content.embedded_xml_content.any;
    let alert: cap11::cap::Alert = payload.read_as()?;
    assert_eq!((alert.status, alert.info.len()), (cap11::cap::AlertStatus::Exercise, 1));
    assert_eq!(payload.read_as::<cap12::cap::Alert>().unwrap_err().kind(), ErrorKind::Unexpected);
    Ok(())
}

#[test]
fn the_alert_in_a_cs02_envelope_can_be_read_changed_and_put_back() -> Result<()> {
    let mut envelope = cs02::de::EdxlDistribution::from_xml(OURS)?;
    let object = &mut envelope.content.as_mut().unwrap().content_object[0];
    let cs02::de::DeContentObjectChoice::ContentXml(content) = &mut object.choice else {
        panic!("{object:?}");
    };
    let payload = &mut content.embedded_xml_content.any;
    let mut alert: cap12::cap::Alert = payload.read_as()?;
    alert.msg_type = cs02::cap::AlertMsgType::Cancel;
    *payload = AnyElement::from_typed(&alert)?;
    assert_eq!(outline(&envelope.to_xml()?), outline(&OURS.replace(">Alert<", ">Cancel<")));
    Ok(())
}
