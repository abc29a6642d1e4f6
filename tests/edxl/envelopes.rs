//! DE envelopes.

use std::time::Duration;

use edxl::csd02::{ct, gsf};
use edxl::de::{Envelope, Payload, v1_0, v2_0, v2_0_cs01};
use edxl::prelude::*;
use edxl::{AnyElement, Coverage, ErrorKind, ItemKind, Message, Result, Rule, cap, csd04};

use crate::{ALERT, ENVELOPE, assert_says, places};

const TIME: &str = "2031-02-11T06:55:00-08:00";

fn one_of_each() -> Result<[Envelope; 3]> {
    use v2_0_cs01::ct as lists;
    let first = v1_0::EdxlDistributionType::new(
        "e1",
        "a@b",
        TIME.parse()?,
        v1_0::StatusValues::Test,
        v1_0::TypeValues::Report,
        "none",
    );
    let key =
        |value| ct::ValueKeyType::of("urn:a", value).map(lists::AnyValueKeyType::ValueKeyType);
    let (status, kind) = (
        v2_0_cs01::DistributionStatusType::StatusKindValueList(key("Test")?),
        v2_0_cs01::DistributionType::DistributionKindValueList(key("Report")?),
    );
    let earlier = v2_0_cs01::DeDistributionType::new(
        "e1".parse()?,
        "a@b".parse()?,
        TIME.parse()?,
        TIME.parse()?,
        status,
        kind,
    );
    let (status, kind) = (v2_0::DistributionStatusType::Test, v2_0::DistributionKindType::Report);
    let last = v2_0::DeDistributionType::new(
        "e1".parse()?,
        "a@b".parse()?,
        TIME.parse()?,
        TIME.parse()?,
        status,
        kind,
    );
    Ok([
        v1_0::EdxlDistribution::new(first).into(),
        v2_0_cs01::EdxlDistribution::new(earlier).into(),
        v2_0::EdxlDistribution::new(last).into(),
    ])
}

#[test]
fn every_version_carries_alerts_files_and_the_unknown() -> Result<()> {
    let alert = cap::v1_2::Alert::from_xml(ALERT)?;
    let unknown = AnyElement::from_xml(
        "<x xmlns='urn:x' xmlns:i='http://www.w3.org/2001/XMLSchema-instance' i:type='y'>a<b/>c</x>",
    )?;
    let newer = csd04::gsf::EdxlGeoLocation::polygon("p", [(0.0, 0.0), (0.0, 1.0), (1.0, 1.0)])?;
    let payloads = [
        Payload::try_from(&cap::Alert::from(alert.clone()))?,
        Payload::of(&unknown)?,
        Payload::of(&newer)?,
        Payload::File { mime_type: "image/png", uri: Some("https://example.org/a"), data: None },
        Payload::File { mime_type: "text/plain", uri: None, data: Some(b"\0\xff") },
    ];
    for mut envelope in one_of_each()? {
        payloads.iter().try_for_each(|payload| envelope.push(payload.clone()))?;
        let xml = envelope.to_xml()?;
        let read = Envelope::from_xml(&xml)?;
        assert_eq!(
            (&read, read.id(), read.sender(), read.sent()),
            (&envelope, "e1", "a@b", &TIME.parse()?)
        );
        assert_eq!(read.payloads(), payloads);
        assert_eq!(read.payloads()[2].read_as::<csd04::gsf::EdxlGeoLocation>()?, newer);
        assert_eq!(read.alerts().collect::<Result<Vec<_>>>()?, [alert.clone().into()]);
        assert_eq!(read.covers((-33.5, 151.5)), Coverage::Inside);

        let message = Message::from_xml(format!(
            "<s:Body xmlns:s='urn:soap'>{}</s:Body>",
            xml.split_once("?>").unwrap().1
        ))?;
        assert_eq!((message.check().to_string(), read.check().to_string()), Default::default());
        assert_eq!(message.envelopes().collect::<Result<Vec<_>>>()?, [read]);
        let unchecked: Vec<_> = message.unchecked().iter().map(|it| &*it.what).collect();
        assert_eq!(
            unchecked,
            [
                "`Body` of `urn:soap`",
                "the payload `x` of `urn:x`",
                "the content of type `image/png`",
                "the content of type `text/plain`"
            ]
        );
    }
    Ok(())
}

#[test]
fn one_call_wraps_a_payload() -> Result<()> {
    let wrap = |payload| {
        Envelope::wrap(
            payload,
            "e1",
            "a@b",
            v2_0::DistributionStatusType::Actual,
            Duration::from_secs(90),
        )
    };
    let file =
        Payload::File { mime_type: "application/cap+xml", uri: None, data: Some(ALERT.as_bytes()) };
    let envelope = Envelope::from_xml(wrap(file)?.to_xml()?)?;
    assert_eq!(envelope.alerts().next().unwrap()?, cap::Alert::from_xml(ALERT)?);
    let Envelope::V2_0(envelope) = envelope else { panic!("{envelope:?}") };
    assert_eq!(envelope.date_time_expires.timestamp() - envelope.date_time_sent.timestamp(), 90);
    assert_says(wrap(Payload::of(&AnyElement::from_xml("<bare/>")?)?).unwrap_err(), "namespace");
    Ok(())
}

#[test]
fn fields_have_the_types_of_csd02() -> Result<()> {
    let descriptor = v2_0::EdxlDistribution::from_xml(ENVELOPE)?.into_inner().descriptor.unwrap();
    assert_eq!(descriptor.keyword, [ct::ValueListType::of("urn:example:hazards", ["Flood"])?]);
    let bridge = gsf::EdxlGeoLocationType::point("bridge", 44.057, -123.083)?;
    assert_eq!(
        descriptor.target_areas[0].target_area,
        [v2_0::TargetAreaType::EdxlGeoLocation(bridge)]
    );
    // A field named `from` hides nothing.
    assert_eq!(descriptor.link[0].from.as_ref().unwrap().as_str(), "routing");
    Ok(())
}

#[test]
fn each_fault_is_said_once_wherever_it_lies() -> Result<()> {
    let value = Rule::Schema(ErrorKind::Value);
    for (good, bad, rule, end) in [
        (TIME, "yesterday", value, "/dateTimeSent"),
        ("44.057 -123.083", "44.057 x", value, "/pos"),
        ("44.057 -123.083", "-123.083 44.057", Rule::Range, "/pos"),
        ("Public", "Everyone", value, "/alert/scope"),
        ("Public", "Private", Rule::Scope, "/alert/scope"),
    ] {
        let xml = ENVELOPE.replace(good, bad);
        let typed = Envelope::from_xml(&xml).ok().map(|envelope| envelope.check());
        for findings in [Message::from_xml(&xml)?.check()].into_iter().chain(typed) {
            assert!(
                matches!(places(&findings)[..], [(found, path)] if found == rule && path.ends_with(end)),
                "{findings}"
            );
        }
    }
    Ok(())
}

#[test]
fn an_excerpt_need_not_be_whole_and_pieces_stand_alone() -> Result<()> {
    let excerpt = "<keyXMLContent><alert xmlns='urn:oasis:names:tc:emergency:cap:1.2'><sender>a b</sender></alert></keyXMLContent>";
    let message =
        Message::from_xml(ENVELOPE.replace("<contentXML>", &format!("<contentXML>{excerpt}")))?;
    assert_eq!((message.check().to_string(), message.alerts().count()), (String::new(), 1));
    let soap = Message::from_xml(ENVELOPE.replace("edxlDistribution", "s:Envelope").replacen(
        "xmlns=",
        "xmlns:s='urn:soap' xmlns=",
        1,
    ))?;
    let kinds: Vec<_> = soap.items().map(|item| item.kind()).collect();
    assert_eq!(kinds, [ItemKind::De2_0, ItemKind::De2_0, ItemKind::Cap1_2]);
    assert_eq!(soap.covers((44.057, -123.083)), Coverage::Inside);
    Ok(())
}

#[test]
fn target_areas_combine_as_the_envelope_says() -> Result<()> {
    use v2_0::{AreaGroupingType as Grouping, AreaKindType as Kind, TargetAreaType as Area};
    let band = |west, east| {
        gsf::EdxlGeoLocationType::envelope((0.0, west), (1.0, east)).map(Area::EdxlGeoLocation)
    };
    let code = Area::GeoPoliticalLocation(GeoCodeExt::geocode("urn:a", ["b"])?);
    let (two, coded) = (vec![band(0.0, 2.0)?, band(1.0, 3.0)?], vec![band(0.0, 2.0)?, code]);
    let answers = |kind, grouping, areas: &Vec<Area>| {
        let mut envelope = v2_0::EdxlDistribution::from_xml(ENVELOPE).unwrap();
        envelope.descriptor.as_mut().unwrap().target_areas =
            vec![v2_0::TargetAreasType::new(kind, grouping, areas.clone())];
        let envelope = Envelope::from(envelope);
        String::from_iter([0.5, 1.5, 2.5, 3.5].map(|longitude| {
            match envelope.covers((0.5, longitude)) {
                Coverage::Inside => 'y',
                Coverage::Outside => 'n',
                Coverage::Unknown(_) => '?',
            }
        }))
    };
    for (grouping, expected) in [
        (Grouping::Union, ["yyyn", "yy??"]),
        (Grouping::Intersection, ["nynn", "??nn"]),
        (Grouping::ExclusiveOr, ["ynyn", "????"]),
        (Grouping::Complement, ["nnny", "nn??"]),
        (Grouping::OtherGroupingType, ["????", "????"]),
    ] {
        assert_eq!(
            [&two, &coded].map(|areas| answers(Kind::DistributionTargetArea, grouping, areas)),
            expected,
            "{grouping}"
        );
    }
    assert_eq!(answers(Kind::SourceTargetArea, Grouping::Union, &two), "????");
    Ok(())
}

#[test]
fn the_first_version_has_areas_as_text() {
    let mut area =
        v1_0::TargetAreaType { subdivision: vec!["AU-NSW".into()], ..v1_0::TargetAreaType::new() };
    assert!(matches!(area.covers((1.0, 2.0)), Coverage::Unknown(_)));
    assert_eq!(area.geocodes("subdivision"), ["AU-NSW"]);
    area.circle.push("1, 2 15".into());
    assert_eq!(
        [area.covers((1.1, 2.0)), area.covers((1.2, 2.0))],
        [Coverage::Inside, Coverage::Outside]
    );
}
