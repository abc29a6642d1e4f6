//! Conversions between the editions, and the error for mistaking one for the other.

use std::collections::BTreeSet;

use edxl::prelude::*;
use edxl::{csd02, csd04};

use crate::{assert_says, xml};

const PARTY: &str = "<xpil:Party xsi:schemaLocation='urn:a a.xsd'>
  <xpil:PartyName xnl:PartyNameIDType='badge'><xnl:PersonName>
    <xnl:NameElement xnl:ElementType='FirstName'> Ada &amp; </xnl:NameElement></xnl:PersonName></xpil:PartyName>
  <xpil:Addresses><xpil:Address><xal:Thoroughfare xal:Type='Road'>
    <xal:Number xal:Type='Number'>1</xal:Number><xal:NameElement>Mill</xal:NameElement></xal:Thoroughfare></xpil:Address></xpil:Addresses>
  <xpil:OrganisationInfo xpil:IndustryCodeType='x' xmlns:o='urn:o' xmlns:v='urn:v' o:rankType='v:first' gml:id='kept'/>
</xpil:Party>";

#[test]
fn there_and_back_gives_the_same_text() {
    let weather = "<ct:WeatherInfo><ct:METARReadings><ct:StationID>KPHX</ct:StationID>
        <ct:ObservationTime>2026-03-01T24:00:00-00:00</ct:ObservationTime><ct:Precip1HrIn>01.50</ct:Precip1HrIn>
        </ct:METARReadings></ct:WeatherInfo>";
    let retyped = "<gml:ArcByCenterPoint xsi:type='gml:CircleByCenterPointType' numArc='1'>
        <gml:pos srsName='EPSG:4326'>NaN 0.1</gml:pos><gml:radius uom='m'>5</gml:radius></gml:ArcByCenterPoint>";
    for text in [PARTY, weather, retyped] {
        let old = csd02::Document::from_xml(xml(text)).unwrap();
        let back = old.to_csd04().unwrap().to_csd02().unwrap();
        assert_eq!(back.to_xml().unwrap(), old.to_xml().unwrap());
    }
}

#[test]
fn samples_of_the_largest_elements_convert_both_ways() {
    let load = |edition| {
        xsdbind::Schema::load(&[format!(
            "{}/schemas/{edition}/ext.xsd",
            env!("CARGO_MANIFEST_DIR")
        )])
        .unwrap()
    };
    let (old_schema, new_schema) = (load("csd02"), load("csd04"));
    for (old, new) in [
        ("ct:WeatherInfo", "ct:weatherInfo"),
        ("ext:extension", "ext:extension"),
        ("gsf:EDXLGeoLocation", "gsf:EDXLGeoLocation"),
        ("xpil:Party", "xpil:party"),
        ("xpil:PersonDetails", "xpil:personDetails"),
        ("xpil:OrganisationDetails", "xpil:organisationDetails"),
    ] {
        for seed in 0..8 {
            let sample = |schema: &xsdbind::Schema, name| {
                schema.sample(name, seed, xsdbind::SampleSize::Full).unwrap()
            };
            let old = csd02::Document::from_xml(sample(&old_schema, old)).unwrap();
            assert_eq!(old.to_csd04().unwrap().to_csd02().unwrap().to_xml(), old.to_xml());
            let new = csd04::Document::from_xml(sample(&new_schema, new)).unwrap();
            assert_eq!(new.to_csd02().unwrap().to_csd04().unwrap().to_xml(), new.to_xml());
        }
    }
}

#[test]
fn declared_names_change_and_wildcard_names_do_not() {
    let old = csd02::xpil::Party::from_xml(xml(PARTY)).unwrap();
    let new = old.to_csd04().unwrap().to_xml().unwrap();
    for part in [
        "nameElement",
        "PartyNameIDKind=",
        "xal:Kind=",
        "o:rankType=\"v:first\"",
        "\"urn:v\"",
        "gml:id=",
        "a.xsd",
    ] {
        assert_says(&new, part);
    }
}

#[test]
fn types_convert_without_an_element() {
    let old = csd02::ct::EdxlLocationType::point("p", 1.0, 2.0).unwrap();
    assert_eq!(old.to_csd04().unwrap(), csd04::ct::EdxlLocationType::point("p", 1.0, 2.0).unwrap());
    let money = csd04::ct::CurrencyType::new("099999999999999999.00 AAA").unwrap();
    assert_eq!(money.to_csd02().unwrap().to_string(), money.to_string());
    assert_eq!(
        csd02::ct::SkyConditionType::Few.to_csd04().unwrap(),
        csd04::ct::SkyConditionType::Few
    );
    assert_eq!(
        csd02::ct::MetarPrecip1HrIn::new("01.50").unwrap().to_csd04().unwrap().as_str(),
        "01.50"
    );
}

#[test]
fn an_invalid_value_is_refused() {
    let empty = csd02::ct::ValueListType::new("urn:a".parse().unwrap(), Vec::new());
    assert_says(empty.to_csd04().unwrap_err(), "`Value`");
}

#[test]
fn every_shared_type_is_paired() {
    let read = |path: String| {
        std::fs::read_to_string(format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))).unwrap()
    };
    let bound = |edition: &str, module: &str| -> BTreeSet<String> {
        let source = read(format!("generated/src/{edition}/{module}.rs"));
        let names = source.lines().filter_map(|line| {
            let (head, _) = line.split_once("::implement!(")?.1.split_once(" = SCHEMA[")?;
            head.split([' ', '(', ':']).nth(1)
        });
        names.map(str::to_owned).collect()
    };
    let (pairs, mut unpaired) = (read("src/editions/pairs.rs".into()), Vec::new());
    let modules = read("generated/src/csd02/mod.rs".into());
    for module in
        modules.lines().filter_map(|line| line.strip_prefix("pub mod ")?.strip_suffix(';'))
    {
        let listed =
            pairs.split(&format!(" {module} {{")).nth(1).unwrap().split('}').next().unwrap();
        let listed: BTreeSet<_> = listed.split_whitespace().map(str::to_owned).collect();
        assert_eq!(listed, bound("csd02", module));
        unpaired.extend(&bound("csd04", module) - &listed);
    }
    assert_eq!(unpaired, ["AlternateTextType", "FreeTextType", "LimitedString"]);
}

#[test]
fn the_other_edition_is_named_in_the_error() {
    let name = |root: &str, child: &str, attribute: &str| {
        format!("<xnl:{root}><xnl:{child} xnl:{attribute}='Title'>Dr</xnl:{child}></xnl:{root}>")
    };
    let point = |root: &str, id: &str| {
        format!("<gml:{root} gml:{id}='p'><gml:pos>1 2</gml:pos></gml:{root}>")
    };
    let address = |root: &str, child: &str, attribute: &str| {
        format!("<xal:{root}><xal:{child} xal:{attribute}='Road'/></xal:{root}>")
    };
    let helps = |text: &str| {
        let (old, new) =
            (csd02::Document::from_xml(xml(text)), csd04::Document::from_xml(xml(text)));
        [old.err(), new.err()].map(|error| error.map(|it| it.to_string()).unwrap_or_default())
    };
    for text in [
        name("personName", "nameElement", "ElementType"),
        address("address", "thoroughfare", "Kind"),
        "<gml:pos SrsName='EPSG:4326'>1 2</gml:pos>".to_owned(),
    ] {
        assert_says(&helps(&text)[0], "`edxl::csd04`");
    }
    for text in [name("PersonName", "NameElement", "ElementType"), point("Point", "id")] {
        assert_says(&helps(&text)[1], "`edxl::csd02`");
    }
    // The edition that a mixed document starts in does not send it on.
    for (text, first) in [
        (name("PersonName", "nameElement", "ElementType"), 0),
        (name("PersonName", "NameElement", "ElementKind"), 0),
        (address("Address", "Thoroughfare", "Kind"), 0),
        (point("Point", "Id"), 0),
        (name("personName", "NameElement", "ElementType"), 1),
        (address("address", "thoroughfare", "Type"), 1),
        (point("point", "id"), 1),
    ] {
        let help = &helps(&text)[first];
        assert!(help.contains("mixes two spellings") && !help.contains("edxl::"), "{help}");
    }
    let list = xml("<it><ct:valueListURI>urn:a</ct:valueListURI><ct:Value>b</ct:Value></it>");
    assert_says(
        csd04::ct::ValueListType::from_xml_as("it", list).unwrap_err(),
        "mixes two spellings",
    );
    assert_says(
        csd02::gml::Point::from_xml(xml(&point("point", "Id"))).unwrap_err(),
        "`edxl::csd04`",
    );
    assert_says(
        csd04::gml::Point::from_xml(xml(&point("Point", "id"))).unwrap_err(),
        "`edxl::csd02`",
    );
    let slip = csd02::Document::from_xml(xml(&point("POINT", "id"))).unwrap_err();
    assert!(!slip.to_string().contains("edition"), "{slip}");
}
