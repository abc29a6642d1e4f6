//! CT's types under other standards' elements.

use edxl::csd02::{ct, xal};
use edxl::prelude::*;
use edxl::{Edition, ErrorKind, ItemKind, Message, Result, Rule};

use crate::{assert_says, xml};

const LIST: &str = "<ct:ValueListURI>urn:a</ct:ValueListURI><ct:Value>b</ct:Value>";
const NAME: &str = "<xnl:PersonName><xnl:NameElement>Ann</xnl:NameElement></xnl:PersonName>";
const PHONE: &str = "<xpil:ContactNumbers><xpil:ContactNumber/></xpil:ContactNumbers>";
const TIME: &str = "<ct:TimeValue>2011-04-23T01:41:00+00:00</ct:TimeValue>";

fn message(content: &str) -> Message {
    Message::from_xml(xml(&format!("<r><it>{content}</it></r>"))).unwrap()
}

#[test]
fn they_can_be_had_whole() -> Result<()> {
    let address = "<ct:EDXLGeoPoliticalLocation><ct:Address><xal:Country><xal:NameElement>US</xal:NameElement></xal:Country></ct:Address></ct:EDXLGeoPoliticalLocation>";
    let weather =
        "<ct:METARString>KEYF</ct:METARString><ct:WeatherRemarks>Calm</ct:WeatherRemarks>";
    for (content, kind, parts) in [
        (address, ItemKind::Address, 0),
        (weather, ItemKind::Weather, 0),
        (LIST, ItemKind::ValueList, 2),
        (&format!("{NAME}{PHONE}"), ItemKind::Person, 2),
        (&format!("<ct:PersonDetails>{NAME}</ct:PersonDetails>{TIME}"), ItemKind::PersonAndTime, 1),
    ] {
        let message = message(content);
        let items: Vec<_> = message.items().map(|item| (item.kind(), item.edition())).collect();
        assert_eq!((items, message.parts().len()), (vec![(kind, Some(Edition::Csd02))], parts));
        assert_eq!((message.check().to_string(), message.unchecked()), Default::default());
    }
    assert_eq!(
        message(address).items().next().unwrap().read_as::<xal::AddressType>()?.to_line(),
        "US"
    );
    let weather: ct::WeatherInfoType = message(weather).items().next().unwrap().read_as()?;
    assert_eq!(weather.weather_remarks.as_deref(), Some("Calm"));
    let newer = message(&LIST.replace(":Value", ":value"));
    assert_eq!(newer.items().next().unwrap().edition(), Some(Edition::Csd04));
    Ok(())
}

#[test]
fn what_they_lack_is_a_fault() {
    for (content, lacking) in [
        ("<ct:Value>a</ct:Value>", "ValueListURI"),
        (&format!("<ct:PersonDetails>{PHONE}</ct:PersonDetails>{TIME}"), "PersonName"),
        (&format!("<ct:PersonDetails>{NAME}</ct:PersonDetails>"), "TimeValue"),
        ("<ct:GeoCode><ct:ValueListURI>urn:a</ct:ValueListURI></ct:GeoCode>", "Value"),
    ] {
        let findings = message(content).check();
        assert!(
            matches!(&findings[..], [only] if matches!(only.rule, Rule::Schema(ErrorKind::Missing | ErrorKind::Unexpected))),
            "{findings}"
        );
        assert_says(findings, &format!("`{lacking}`"));
    }
}

#[test]
fn another_standard_may_extend_them_or_use_their_elements() -> Result<()> {
    let extended = message(&format!("{LIST}<year>2031</year>"));
    assert_eq!(extended.items().next().unwrap().read_as::<ct::ValueListType>()?.value, ["b"]);
    assert_eq!((extended.check().len(), &*extended.unchecked()[0].path), (0, "/r/it/year"));
    for own in [
        format!("{NAME}<xal:Address/>"),
        format!("{LIST}{LIST}"),
        "<ct:Value>a</ct:Value><own/>".into(),
    ] {
        assert_eq!((message(&own).check().len(), message(&own).items().count()), (0, 0), "{own}");
        let lenient = Message::from_xml_with_options(
            xml(&format!("<it>{own}</it>")),
            &edxl::ReadOptions::lenient(),
        )?;
        assert_eq!(lenient.check().to_string(), "");
    }
    Ok(())
}

#[test]
fn a_part_keeps_only_the_prefixes_that_it_mentions() -> Result<()> {
    let prefixes: String =
        (0..100).map(|number| format!(" xmlns:p{number}='urn:p{number}'")).collect();
    let message =
        Message::from_xml(xml(&format!("<r{prefixes}><a/><ct:Value>p99:x</ct:Value></r>")))?;
    let Some(edxl::Content::Csd02(part)) = &message.parts()[0].content else {
        panic!("{message:?}")
    };
    assert_says(part.to_xml()?, "urn:p99");
    Ok(())
}
