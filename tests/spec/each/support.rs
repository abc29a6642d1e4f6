//! Tests spell XML as csd02 does, and leave out namespace declarations. This supplies the rest.

use std::fmt::{Debug, Display};
use std::str::FromStr;

use edxl::{Error, ErrorKind, Result};
use xsdbind_runtime::bind::{self, Bound};
use xsdbind_runtime::{AnyElement, ReadOptions};

pub(in super::super) use super::super::EDITION;
pub use super::super::edition::{Document, ct, gml, gsf, xal, xnl, xpil};

pub const TIME: &str = "2031-07-04T09:12:45+02:00";

const NAMESPACES: [(&str, &str); 7] = [
    ("ct", ct::NAMESPACE),
    ("gml", gml::NAMESPACE),
    ("gsf", gsf::NAMESPACE),
    ("xal", xal::NAMESPACE),
    ("xnl", xnl::NAMESPACE),
    ("xpil", xpil::NAMESPACE),
    ("xsi", "http://www.w3.org/2001/XMLSchema-instance"),
];

/// Text whose names are respelt for this edition: those in tags, in backticks, and of attributes.
pub fn spelt(text: &str) -> String {
    let mut text = text.to_owned();
    if EDITION == "csd02" {
        return text;
    }
    let tags = NAMESPACES.iter().flat_map(|(name, _)| [format!("<{name}:"), format!("/{name}:")]);
    for marker in tags.chain(["`".to_owned()]) {
        let starts: Vec<_> = text.match_indices(&marker).map(|(at, _)| at + marker.len()).collect();
        for at in starts {
            // A name that opens with an acronym keeps it.
            if text.as_bytes().get(at + 1).is_some_and(u8::is_ascii_lowercase) {
                text[at..=at].make_ascii_lowercase();
            }
        }
    }
    let attributes = ["srsName", "srsDimension", "uom", "numArc", "count", "interpolation"];
    for name in attributes {
        let capitalised = name[..1].to_uppercase() + &name[1..];
        text = text.replace(&format!(" {name}="), &format!(" {capitalised}="));
        text = text.replace(&format!("`{name}`"), &format!("`{capitalised}`"));
    }
    text.replace("gml:id", "gml:Id").replace("`id`", "`Id`")
}

/// Declares on the root each usual prefix that the text does not.
pub fn declared(xml: &str) -> String {
    let missing =
        NAMESPACES.iter().filter(|(prefix, _)| !xml.contains(&format!("xmlns:{prefix}=")));
    let declarations: String =
        missing.map(|(name, uri)| format!(" xmlns:{name}='{uri}'")).collect();
    let (start, rest) = xml.split_at(xml.find([' ', '/', '>']).unwrap());
    format!("{start}{declarations}{rest}")
}

/// A type is read under whatever name the root has.
pub fn read_verbatim<T: Bound>(xml: &str) -> Result<T> {
    Ok(bind::from_xml(declared(xml).as_bytes(), &ReadOptions::default())?.0)
}

pub fn read<T: Bound>(xml: &str) -> Result<T> {
    read_verbatim(&spelt(xml))
}

/// `value` is written as `xml`, indentation aside, and both read back as `value`.
#[track_caller]
pub fn assert_round_trip<T: Bound + Debug + PartialEq>(value: &T, xml: &str) {
    let flat: String = xml.lines().map(str::trim_start).collect();
    let wanted = AnyElement::from_xml(declared(&spelt(&flat))).unwrap();
    let name = format!("{{{}}}{}", wanted.name.namespace(), wanted.name.local());
    let written = bind::to_xml_as(value, &name).unwrap();
    assert!(AnyElement::from_xml(&written).unwrap() == wanted, "{written}\nis not\n{flat}");
    assert_eq!(&bind::from_xml_as::<T>(&name, written.as_bytes()).unwrap(), value);
    assert_eq!(&read::<T>(xml).unwrap(), value);
}

/// The first fault is of this kind, and its line holds each of `parts`.
#[track_caller]
pub fn assert_refused<T: Debug>(outcome: Result<T>, kind: ErrorKind, parts: &[&str]) {
    let error = outcome.unwrap_err();
    assert_eq!(error.kind(), kind, "{error}");
    for part in parts {
        assert!(error.first().to_string().contains(part), "no {part} in: {error}");
    }
}

/// Each of `inside` can be built, written and read, and each of `outside` neither built nor read.
#[track_caller]
pub fn assert_boundary<T>(inside: &[&str], outside: &[&str])
where
    T: Bound + Debug + Display + PartialEq + FromStr<Err = Error>,
{
    for text in inside {
        let value: T = text.parse().unwrap();
        assert_eq!(value.to_string(), *text);
        assert_round_trip(&value, &format!("<it>{text}</it>"));
    }
    for text in outside {
        assert_refused(text.parse::<T>(), ErrorKind::Value, &[]);
        assert_refused(read::<T>(&format!("<it>{text}</it>")), ErrorKind::Value, &["1:", "/it"]);
    }
}

/// The value that this text spells.
#[track_caller]
pub fn of<T: FromStr<Err: Debug>>(text: &str) -> T {
    text.parse().unwrap()
}

pub fn element(name: &str, content: &str) -> String {
    format!("<{name}>{content}</{name}>")
}

/// A METAR with its two required children, and these after them.
pub fn metar(rest: &str) -> String {
    format!(
        "<readings><ct:StationID>ENBR</ct:StationID>{}{rest}</readings>",
        element("ct:ObservationTime", TIME)
    )
}

/// Every reading that a METAR may add to those.
pub const READINGS: &str = "
    <ct:TempC>-3.5</ct:TempC>
    <ct:DewpointC>-6</ct:DewpointC>
    <ct:WindDirDegrees>247.5</ct:WindDirDegrees>
    <ct:WindSpeedkt>31</ct:WindSpeedkt>
    <ct:WindGustkt>44</ct:WindGustkt>
    <ct:VisibilityStatuteMI>0.25</ct:VisibilityStatuteMI>
    <ct:AltimeterHP>987</ct:AltimeterHP>
    <ct:SeaLevelPressuremb>989</ct:SeaLevelPressuremb>
    <ct:WeatherPhenomenaReport>
      <ct:Qualifier>Heavy</ct:Qualifier>
      <ct:Descriptor>Blowing</ct:Descriptor>
      <ct:Precipitation>Snow Grains</ct:Precipitation>
      <ct:Obscuration>Spray</ct:Obscuration>
      <ct:Additional>Funnel Cloud</ct:Additional>
    </ct:WeatherPhenomenaReport>
    <ct:SkyCondition>Broken</ct:SkyCondition>
    <ct:Precip1HrIn>00.07</ct:Precip1HrIn>
    <ct:Precip3HrIn>00.20</ct:Precip3HrIn>
    <ct:Precip6HrIn>01.50</ct:Precip6HrIn>
    <ct:Precip24HrIn>03.00</ct:Precip24HrIn>";

pub const KEY: &str =
    "<ct:ValueListURI>urn:example:hazards</ct:ValueListURI><ct:Value>Avalanche</ct:Value>";

pub const NAME: &str =
    "<xnl:PersonName><xnl:NameElement>Duty officer</xnl:NameElement></xnl:PersonName>";

/// `gml:pos` elements for positions that are set apart by commas.
pub fn positions(list: &str) -> String {
    list.split(", ").map(|position| element("gml:pos", position)).collect()
}

pub fn polygon(attributes: &str, ring: &str) -> String {
    let exterior = element("gml:exterior", &element("gml:LinearRing", ring));
    format!("<gml:Polygon {attributes}>{exterior}</gml:Polygon>")
}

pub const TRIANGLE: &str = "60.39 5.32, 60.41 5.35, 60.37 5.36, 60.39 5.32";
