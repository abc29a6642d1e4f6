//! The rules reach into another standard's types, which hold copies of ours under their own names.

use edxl::prelude::*;
use edxl::{AnyContent, AnyElement, Bound, Result, Rule};
use xsdbind_runtime::bind::{Content, Reader, SchemaSet, Target, Writer};
use xsdbind_runtime::description::*;

use crate::{places, xml};

/// A description as the generator would emit it.
static SCHEMA: SchemaSet = SchemaSet::new(&[
    Namespace::new("ct", edxl::csd02::ct::NAMESPACE).simple_types(&[SimpleType::restriction(
        "ct:CurrencyType",
        "xs:string",
        &[],
    )]),
    Namespace::new("gml", edxl::csd02::gml::NAMESPACE).complex_types(&[ComplexType::new(
        "gml:PointType",
    )
    .attributes(&[Attribute::optional("srsName", "xs:anyURI")])
    .sequence(&[Particle::element("gml:pos", "xs:string")])]),
    Namespace::new("", "")
        .simple_types(&[SimpleType::restriction("Price", "ct:CurrencyType", &[])])
        .complex_types(&[ComplexType::new("Report")
            .attributes(&[Attribute::optional("budget", "Price")])
            .sequence(&[
                Particle::element("cost", "Price"),
                Particle::element("note", "xs:string"),
                Particle::element("site", "gml:PointType").occurs(0, UNBOUNDED),
                Particle::any(Wildcard::except(&[""], Process::Skip)),
            ])]),
]);

struct Report(AnyContent);

impl Content for Report {
    fn read(reader: &mut Reader<'_>) -> Result<Self> {
        AnyContent::read(reader).map(Self)
    }

    fn write(&self, writer: &mut Writer<'_>) -> Result<()> {
        self.0.write(writer)
    }
}

impl Bound for Report {
    const TARGET: Target = SCHEMA.type_named("Report");
}

#[test]
fn rules_follow_types_attributes_and_wildcards() {
    let text = xml("<Report budget='1.00 AAA'><cost>1.00 BBB</cost><note>1.00 CCC</note>
        <site srsName='EPSG:32612'><gml:pos>900 0</gml:pos></site><site><gml:pos>900 0</gml:pos></site>
        <x:more xmlns:x='urn:x'>
          <gml:lineString><gml:posList>0 0 1,1</gml:posList></gml:lineString>
          <x:when><ct:FromDateTime>2026-01-02T00:00:00+00:00</ct:FromDateTime><ct:ToDateTime>2026-01-01T00:00:00+00:00</ct:ToDateTime></x:when>
        </x:more></Report>");
    let findings = Report(AnyElement::from_xml(text).unwrap().content).check();
    let expected = [
        (Rule::Currency, "/Report/@budget"),
        (Rule::Currency, "/Report/cost"),
        (Rule::Range, "/Report/site[2]/pos"),
        (Rule::NotANumber, "/Report/more/lineString/posList"),
        (Rule::Period, "/Report/more/when"),
    ];
    assert_eq!(places(&findings), expected, "{findings}");
}
