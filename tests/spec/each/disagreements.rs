//! Where the specifications' prose and their schemas disagree, the schema decides, and the error
//! tells whoever copied the prose what to write. Then the traps that await a writer.

use edxl::ErrorKind::{Missing, Type, Unexpected, Value};

use super::support::*;

#[test]
fn dewpoint_has_a_small_p() {
    read::<ct::MetarType>(&metar("<ct:DewpointC>4</ct:DewpointC>")).unwrap();
    let copied = read::<ct::MetarType>(&metar("<ct:DewPointC>4</ct:DewPointC>"));
    assert_refused(
        copied,
        Unexpected,
        &[&spelt("`DewPointC`"), &spelt("did you mean `DewpointC`")],
    );
}

#[test]
fn a_currency_has_two_decimals_and_a_space() {
    assert_refused(read::<ct::CurrencyType>("<cost>80NOK</cost>"), Value, &["`80.00 NOK`"]);
    let long = "012345678901234567890.10 QQQ";
    assert_round_trip(&of::<ct::CurrencyType>(long), &element("cost", long));
}

/// No element of CT has these two types, and in Rust they are `bool` and `String`.
#[test]
fn an_estimate_is_a_boolean_and_a_remark_any_text() {
    let path = format!("{}/schemas/{EDITION}/ct.xsd", env!("CARGO_MANIFEST_DIR"));
    let schema = xsdbind::Config::new().schemas(&[path]).load().unwrap();
    let check = |name: &str, text: &str| {
        let xml = declared(&format!("<it xsi:type='ct:{name}'>{text}</it>"));
        schema.validate(xml)
    };
    for text in [ct::EstimateType::default().to_string().as_str(), "true", "0", "1"] {
        check("EstimateType", text).unwrap();
    }
    assert_refused(check("EstimateType", "Y"), Value, &["help: ", "`true`"]);
    assert_refused(check("EstimateType", "N"), Value, &["help: ", "`false`"]);
    let remark = ct::RemarksType::from("“Upper road washout” was first logged as “Culvert 9.”");
    check("RemarksType", &remark).unwrap();
}

#[test]
fn the_type_of_a_value_is_value_type() {
    let typed = |name| read::<ct::Value>(&format!("<ct:Value xsi:type='{name}'>a</ct:Value>"));
    typed("ct:ValueType").unwrap();
    assert_refused(typed("ct:Value"), Type, &["ValueType`"]);
}

#[test]
fn sea_level_pressure_is_whole() {
    let read = |text| read::<ct::MetarType>(&metar(&element("ct:SeaLevelPressuremb", text)));
    assert_eq!(read("1013").unwrap().sea_level_pressuremb.as_deref(), Some(&1013));
    assert_refused(read("1013.2"), Value, &["`1013.2`", "whole number"]);
}

#[test]
fn a_ring_holds_no_pos_list() {
    let list = element("gml:posList", &TRIANGLE.replace(',', ""));
    let copied = read::<gml::Polygon>(&polygon("gml:id='a'", &list));
    assert_refused(copied, Unexpected, &["`posList`", "expected `pos`"]);
}

fn circle(attributes: &str, centre: &str) -> String {
    let radius = "<gml:radius uom='m'>350</gml:radius>";
    format!("<gml:CircleByCenterPoint {attributes}>{centre}{radius}</gml:CircleByCenterPoint>")
}

#[test]
fn a_circle_holds_one_pos() {
    let read = |centre: &str| read::<gml::CircleByCenterPoint>(&circle("numArc='1'", centre));
    read(&positions("60 5")).unwrap();
    assert_refused(read(&element("gml:posList", "60 5")), Unexpected, &["expected `pos`"]);
    assert_refused(read(&positions("60 5, 61 5")), Unexpected, &["expected `radius`"]);
}

#[test]
fn a_circle_stands_alone_and_counts_its_arc() {
    let segments = element("gml:segments", &circle("numArc='1'", &positions("60 5")));
    let curve = format!("<gml:Curve gml:id='a' srsName='EPSG:4326'>{segments}</gml:Curve>");
    let copied = read::<gsf::EdxlGeoLocation>(&element("gsf:EDXLGeoLocation", &curve));
    assert_refused(copied, Unexpected, &[&spelt("`Curve`"), &spelt("`CircleByCenterPoint`")]);
    let uncounted = read::<gml::CircleByCenterPoint>(&circle("", &positions("60 5")));
    assert_refused(uncounted, Missing, &[&spelt("`numArc`"), "with the value `1`"]);
}

#[test]
fn three_geometries_need_an_id() {
    let content = [("Point", "60 5"), ("LineString", "60 5, 61 5")];
    let content = content.map(|(name, list)| element(&format!("gml:{name}"), &positions(list)));
    for xml in content.into_iter().chain([polygon("", &positions(TRIANGLE))]) {
        assert_refused(
            read::<Document>(&xml),
            Missing,
            &[&spelt("`id`"), gml::NAMESPACE, &spelt("add `gml:id=")],
        );
    }
}

#[test]
fn the_gml_namespace_has_a_version() {
    let copied = read::<gml::Point>(
        "<gml:Point gml:id='a' xmlns:gml='http://www.opengis.net/gml'><gml:pos>6 5</gml:pos></gml:Point>",
    );
    assert_refused(copied, Unexpected, &["help: ", "`http://www.opengis.net/gml/3.2`"]);
}

#[test]
fn a_polygon_has_no_holes() {
    let hole = element("gml:interior", &element("gml:LinearRing", &positions(TRIANGLE)));
    let xml = polygon("gml:id='a'", &positions(TRIANGLE));
    let xml = xml.replace("</gml:Polygon>", &format!("{hole}</gml:Polygon>"));
    assert_refused(read::<gml::Polygon>(&xml), Unexpected, &["`interior`", "the end of"]);
}

#[test]
fn utc_is_written_as_an_offset_in_whole_seconds() {
    let utc = "2031-07-04T07:12:45+00:00";
    assert_round_trip(&of::<ct::EdxlDateTimeType>(utc), &element("it", utc));
    for wrong in ["2031-07-04T07:12:45Z", "2031-07-04T07:12:45.250+00:00", "2031-07-04T07:12:45.2Z"]
    {
        assert_refused(ct::EdxlDateTimeType::new(wrong), Value, &["help: ", utc]);
    }
}

#[test]
fn precipitation_keeps_its_zeros() {
    let inches: ct::MetarPrecip1HrIn = of("01.50");
    assert_eq!(*inches, 1.5);
    assert_round_trip(&inches, "<it>01.50</it>");
    assert_refused(ct::MetarPrecip1HrIn::new("1.5"), Value, &["help: ", "`01.50`"]);
}

#[test]
fn attributes_are_qualified_in_ciq_and_not_in_gml_except_for_id() {
    let name = "<it><xnl:NameElement xnl:ElementType='Title'>Captain</xnl:NameElement></it>";
    assert_round_trip(&read::<xnl::PersonNameType>(name).unwrap(), name);
    let bare = read_verbatim::<xnl::PersonNameType>(&spelt(name).replace(" xnl:", " "));
    assert_refused(bare, Unexpected, &["help: ", xnl::NAMESPACE]);

    let area = spelt("<gml:Polygon gml:id='a' srsName='EPSG:4326'/>");
    read_verbatim::<gml::Polygon>(&area).unwrap();
    let bare_id = read_verbatim::<gml::Polygon>(&area.replace(" gml:", " "));
    assert_refused(bare_id, Unexpected, &["help: ", gml::NAMESPACE]);
    let prefixed = read_verbatim::<gml::Polygon>(&area.replace("' ", "' gml:"));
    assert_refused(prefixed, Unexpected, &["help: ", "no namespace"]);
}

#[test]
fn blood_groups_keep_their_sign() {
    assert_round_trip(&xpil::BloodGroupList::APlus, "<it>A+</it>");
    assert_round_trip(&xpil::BloodGroupList::AMinus, "<it>A-</it>");
}
