//! Makes up a document for `feed.xsd`, of about 2.5 kB a report. It is the same on every run.

use std::f64::consts::TAU;
use std::fmt::Display;
use std::io::{self, Write};

use fastrand::Rng;

const ROOT: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<Feed xmlns="urn:example:feed" xmlns:ct="urn:oasis:names:tc:emergency:edxl:ct:1.0" xmlns:gml="http://www.opengis.net/gml/3.2" xmlns:a="urn:oasis:names:tc:emergency:edxl:ciq:1.0:xal" xmlns:n="urn:oasis:names:tc:emergency:edxl:ciq:1.0:xnl">"#;
const WORDS: &str =
    "river bridge shelter north county levee road closed crew evacuation école Straße ridge smoke";

pub fn write(reports: usize, mut out: impl Write) -> io::Result<()> {
    let mut maker = Maker(Rng::with_seed(1));
    writeln!(out, "{ROOT}")?;
    (0..reports).try_for_each(|number| out.write_all(maker.report(number).as_bytes()))?;
    writeln!(out, "</Feed>")?;
    out.flush()
}

struct Maker(Rng);

impl Maker {
    fn report(&mut self, number: usize) -> String {
        let person = nested("ct:PersonDetails/n:PersonName/n:NameElement", self.words(2));
        let (month, day) = (self.0.u8(1..=12), self.0.u8(1..=26));
        let period = element("ct:FromDateTime", self.time(month, day))
            + &element("ct:ToDateTime", self.time(month, 28));
        let values: String =
            (0..self.0.u8(1..=4)).map(|_| element("ct:Value", self.words(1))).collect();
        let parts = [
            element("MessageID", format!("report-{number}")),
            element("PreparedBy", person + &element("ct:TimeValue", self.time(month, 2))),
            nested("Agency/n:OrganisationName/n:NameElement", self.words(3)),
            element("Period", period),
            element("Keyword", element("ct:ValueListURI", "urn:example:keywords") + &values),
            nested("Location/ct:EDXLGeoLocation", self.geometry(&format!("g{number}-0"))),
            nested("Location/ct:EDXLGeoLocation", self.geometry(&format!("g{number}-1"))),
            nested("Location/ct:EDXLGeoPoliticalLocation/ct:Address", self.address()),
            element("Contained", format!("{:.1}", self.between(0.0, 100.0))),
            element("Cost", format!("{:.2} USD", self.between(0.0, 1e6))),
            element("ct:WeatherInfo", self.weather(month)),
        ];
        element("Report", parts.concat())
    }

    fn geometry(&mut self, id: &str) -> String {
        let (north, east) = (self.between(-60.0, 60.0), self.between(-170.0, 170.0));
        let pair = |up: f64, right: f64| format!("{:.5} {:.5}", north + up, east + right);
        let named = |name| format!(r#"{name} gml:id="{id}" srsName="urn:ogc:def:crs:EPSG::4326""#);
        let (here, corners) = (element("gml:pos", pair(0.0, 0.0)), self.0.u8(4..=20));
        match self.0.u8(..5) {
            0 => element(&named("gml:Point"), here),
            1 => {
                let radius = element(r#"gml:radius uom="m""#, self.0.u16(1..=900));
                element(r#"gml:CircleByCenterPoint numArc="1""#, here + &radius)
            }
            2 => {
                let lower = element("gml:lowerCorner", pair(0.0, 0.0));
                element("gml:Envelope", lower + &element("gml:upperCorner", pair(1.0, 1.0)))
            }
            3 => {
                let line = (0..corners).map(|step| pair(self.0.f64(), f64::from(step) / 9.0));
                let list = element("gml:posList", line.collect::<Vec<_>>().join(" "));
                element(&named("gml:LineString"), list)
            }
            _ => {
                let turns =
                    (0..corners).chain([0]).map(|n| TAU * f64::from(n) / f64::from(corners));
                let ring: String =
                    turns.map(|turn| element("gml:pos", pair(turn.sin(), turn.cos()))).collect();
                element(&named("gml:Polygon"), nested("gml:exterior/gml:LinearRing", ring))
            }
        }
    }

    fn address(&mut self) -> String {
        let street =
            element("a:Number", self.0.u16(1..1000)) + &element("a:NameElement", self.words(2));
        nested("a:Country/a:NameElement", self.words(1))
            + &nested("a:Locality/a:NameElement", self.words(2))
            + &element("a:Thoroughfare", street)
            + &nested("a:PostCode/a:Identifier", self.0.u32(10_000..100_000))
    }

    fn weather(&mut self, month: u8) -> String {
        let phenomena = element("ct:Qualifier", self.one_of("Light,Moderate,Heavy"))
            + &element("ct:Precipitation", self.one_of("Rain,Ice Pellets,Snow Grains"));
        let readings = [
            element("ct:StationID", (0..4).map(|_| self.0.uppercase()).collect::<String>()),
            element("ct:ObservationTime", self.time(month, 3)),
            element("ct:TempC", format!("{:.1}", self.between(-30.0, 45.0))),
            element("ct:DewpointC", format!("{:.1}", self.between(-30.0, 25.0))),
            element("ct:WindDirDegrees", self.0.u16(..=360)),
            element("ct:WindSpeedkt", self.0.u8(..=80)),
            element("ct:AltimeterHP", self.0.u16(950..=1050)),
            element("ct:WeatherPhenomenaReport", phenomena),
            element("ct:SkyCondition", self.one_of("Sky Clear,Few,Overcast")),
            element("ct:Precip1HrIn", format!("{:05.2}", self.between(0.0, 3.0))),
        ];
        let remarks = format!("{} &amp; {}", self.words(12), self.words(3));
        element("ct:METARReadings", readings.concat()) + &element("ct:WeatherRemarks", remarks)
    }

    fn time(&mut self, month: u8, day: u8) -> String {
        let (hour, minute) = (self.0.u8(..24), self.0.u8(..60));
        let offset = self.one_of("-05:00,+00:00,+09:30");
        format!("2026-{month:02}-{day:02}T{hour:02}:{minute:02}:00{offset}")
    }

    fn words(&mut self, count: usize) -> String {
        let words: Vec<_> = WORDS.split(' ').collect();
        (0..count).map(|_| words[self.0.usize(..words.len())]).collect::<Vec<_>>().join(" ")
    }

    fn one_of(&mut self, choices: &'static str) -> &'static str {
        let choices: Vec<_> = choices.split(',').collect();
        choices[self.0.usize(..choices.len())]
    }

    fn between(&mut self, least: f64, most: f64) -> f64 {
        least + self.0.f64() * (most - least)
    }
}

/// `tag` is a name, and then any attributes.
fn element(tag: &str, content: impl Display) -> String {
    format!("<{tag}>{content}</{}>\n", tag.split(' ').next().unwrap_or(tag))
}

fn nested(path: &str, content: impl Display) -> String {
    path.rsplit('/').fold(content.to_string(), |inner, name| element(name, inner))
}
