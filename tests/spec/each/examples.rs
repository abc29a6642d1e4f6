//! One document in the shape of each example in the CT and GSF specifications, with its slips, and
//! again without them. The slips of csd04 alone are in `only_csd04.rs`.

use edxl::Bound;
use edxl::prelude::*;

use super::support::*;

const VALID: &str = "";

/// The kind of each fault that refuses the document, or else the findings of the prose rules.
fn outcome<T: Bound>(xml: &str) -> String {
    let lines: Vec<_> = match read::<T>(xml) {
        Err(error) => error.diagnostics().iter().map(|fault| format!("{:?}", fault.kind)).collect(),
        Ok(value) => {
            value.check().iter().map(|f| format!("{:?} {}", f.severity, f.rule.as_str())).collect()
        }
    };
    lines.join(", ")
}

macro_rules! assert_outcomes {
    ($($type:ty: $xml:expr => $outcome:expr;)*) => {$(
        assert_eq!(outcome::<$type>(&$xml), $outcome, "{}", $xml);
    )*};
}

#[test]
fn simple_types() {
    let hint = "xsi:schemaLocation='urn:example:costs costs.xsd'";
    let cost = |gap: &str| {
        format!("<ct:Cost {hint}{gap}xmlns:ct='urn:other'>012345678901234567.00 QQQ</ct:Cost>")
    };
    assert_outcomes! {
        ct::EdxlDateTimeType: "<issued>2031-07-04T09:12:45-07:00</issued>" => VALID;
        ct::EdxlStringType: "<contact>duty.desk@example.org</contact>" => VALID;
        ct::PercentageType: "<contained>100<contained>" => "Unexpected, Malformed";
        ct::PercentageType: "<contained>100</contained>" => VALID;
        ct::CurrencyType: "<ct:Cost>80NOK</ct:Cost>" => "Value";
        ct::CurrencyType: "<ct:Cost>80.00 NOK</ct:Cost>" => VALID;
        ct::CurrencyType: cost("") => "Malformed";
        ct::CurrencyType: cost(" ") => "Warning currency";
        ct::DegreesCType: "<air>21.4</air>" => VALID;
        ct::DegreesCircleType: "<bearing>118.6</bearing>" => VALID;
        ct::WeatherQualifierType: "<it>Heavy</it>" => VALID;
        ct::WeatherDescriptorType: "<it>Freezing</it>" => VALID;
        ct::WeatherPrecipitationType: "<it>Hail</it>" => VALID;
        ct::WeatherObscurationType: "<it>Smoke</it>" => VALID;
        ct::WeatherAddlPhenomType: "<it>Funnel Cloud</it>" => VALID;
        ct::SkyConditionType: "<it>Scattered</it>" => VALID;
    }
}

#[test]
fn values_from_lists() {
    let uri = "<ct:ValueListURI>\n  urn:example:hazards\n</ct:ValueListURI>";
    let padded = format!("\n{uri}\n<ct:Value>Flood</ct:Value>\n");
    let pair = |key, value| element("ct:ValueKeyURI", key) + &element("ct:PairValue", value);
    assert_outcomes! {
        ct::ValueListType: format!("<tags>{KEY}<ct:Value>High tide</ct:Value></tags>") => VALID;
        ct::ValueKeyType: element("kind", &padded) => VALID;
        ct::ValueKeyStringPairType: element("note", &pair(KEY, "North face only")) => VALID;
        ct::ValueKeyIntPairType: element("tally", &pair(&padded, "12")) => VALID;
        ct::ValueListUri: "<ct:ValueListURI>https://example.org/hazards</ct:ValueListURI>" => VALID;
        ct::Value: "<ct:Value>Flood</ct:Value>" => VALID;
    }
    assert_eq!(read::<ct::ValueListUri>(uri).unwrap().as_str(), "urn:example:hazards");
}

#[test]
fn periods_people_and_organizations() {
    let period = |end| element("ct:FromDateTime", TIME) + &element("ct:ToDateTime", end);
    let details = element("ct:PersonDetails", NAME);
    let signed = element("signed", &format!("{details}{}", element("ct:TimeValue", TIME)));
    let misclosed = |xml: &str| xml.replace("</xnl:NameElement>", "</n:NameElement>");
    let agency = element("xnl:OrganisationName", &element("xnl:NameElement", "Harbour watch"));
    assert_outcomes! {
        ct::TimePeriodType: element("shift", &period("2031-07-04T08:12:45+02:00")) => "Warning period";
        ct::TimePeriodType: element("shift", &period("2031-07-04T08:12:45+01:00")) => VALID;
        ct::PersonTimePairType: misclosed(&signed) => "Malformed";
        ct::PersonTimePairType: signed => VALID;
        ct::OrganizationInformationType: element("agency", &agency) => VALID;
        // The example wraps the details in one element too many.
        ct::PersonDetailsType: element("who", &details) => "Unexpected";
        ct::PersonDetailsType: misclosed(&details) => "Malformed";
        ct::PersonDetailsType: details => VALID;
    }
}

#[test]
fn weather() {
    let weather = format!(
        "<ct:WeatherInfo xsi:schemaLocation='{} absent.xsd'>
           <ct:METARString>ENBR 040712Z 25031G44KT\n0400 +BLSG M04/M06 Q0987</ct:METARString>{}
           <ct:WeatherRemarks>Worse since dawn</ct:WeatherRemarks>
           <ct:WeatherConcerns>\n  The pass may close.\n</ct:WeatherConcerns>
         </ct:WeatherInfo>",
        ct::NAMESPACE,
        metar(READINGS).replace("readings>", "ct:METARReadings>")
    );
    let elided = metar(&element("ct:WeatherPhenomenaReport", "\n...\n"));
    assert_outcomes! {
        ct::WeatherInfo: weather => VALID;
        ct::MetarType: elided => "Unexpected";
        ct::MetarType: metar(READINGS) => VALID;
    }
    // Each reading also has an example of its own.
    let readings = READINGS.split("\n    <ct:").skip(1);
    let outcomes: Vec<_> =
        readings.map(|rest| outcome::<ct::MetarType>(&metar(&format!("<ct:{rest}")))).collect();
    assert_eq!(outcomes, [VALID; 14]);
}

#[test]
fn points() {
    let point = |attributes: &str, code: u32, position: &str| {
        let system = format!("srsName='urn:ogc:def:crs:EPSG::{code}'");
        format!("<gml:Point {system} {attributes}>{}</gml:Point>", positions(position))
    };
    let (old, id) = ("xmlns:gml='http://www.opengis.net/gml'", "gml:id='a'");
    assert_outcomes! {
        gml::Point: point(old, 4326, "49.28 -123.12") => "Unexpected";
        gml::Point: point("", 4326, "49.28 -123.12") => "Missing";
        gml::Point: point(id, 4326, "49.28 -123.12") => VALID;
        gml::Point: point(old, 4979, "-41.29 174.78 31.5") => "Unexpected";
        gml::Point: point(id, 4979, "-41.29 174.78 31.5") => VALID;
        gml::Point: point(id, 4326, "-41.29 174.78 31.5") => "Error dimension";
        gml::Point: point(id, 4326, "-123.12 49.28") => "Error range";
    }
}

#[test]
fn other_geometries() {
    let corners = "49.2 -123.1, 50.1 -122.9, 49.0 -122.3, 49.2 -123.1";
    let list = |list: &str| element("gml:posList", &format!("\n{}\n", list.replace(',', "")));
    let line = |id| format!("<gml:LineString {id}>{}</gml:LineString>", list(&corners[..37]));
    let circle = "<gml:CircleByCenterPoint numArc='1'>
        <gml:pos>47.37 8.54</gml:pos><gml:radius uom='m'>75</gml:radius>
      </gml:CircleByCenterPoint>";
    let system = "srsName='http://www.opengis.net/def/crs/EPSG/0/4326'";
    let curve =
        format!("<gml:Curve gml:id='a' {system}>{}</gml:Curve>", element("gml:segments", circle));
    let envelope = "<gml:Envelope>
        <gml:lowerCorner>49.0 -123.1</gml:lowerCorner><gml:upperCorner>50.1 -122.3</gml:upperCorner>
      </gml:Envelope>";
    assert_outcomes! {
        Document: line("") => "Missing";
        Document: line("gml:id='a'") => VALID;
        Document: curve => "Unexpected";
        Document: circle => VALID;
        Document: polygon("", &list(corners)) => "Missing, Unexpected";
        Document: polygon("gml:id='a'", &positions(corners)) => VALID;
        Document: envelope => VALID;
    }
}
