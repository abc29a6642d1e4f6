//! Finding EDXL in any XML.

use edxl::{Content, Edition, ErrorKind, Message, Rule};

use crate::{assert_says, places, xml};

const POINT: &str = "<gml:Point gml:id='a'><gml:pos>1 2</gml:pos></gml:Point>";
const UNEXPECTED: Rule = Rule::Schema(ErrorKind::Unexpected);

fn message(content: &str) -> Message {
    Message::from_xml(xml(&format!("<m>{content}</m>"))).unwrap()
}

fn period(from: &str, to: &str) -> String {
    format!(
        "<when><ct:fromDateTime>{from}</ct:fromDateTime><ct:toDateTime>{to}</ct:toDateTime><note/></when>"
    )
}

#[test]
fn finds_the_outermost_global_elements_and_their_editions() {
    let when = period("2026-01-01T00:00:00+00:00", "2026-01-02T00:00:00+00:00");
    let message = message(&format!(
        "<at><ct:EDXLGeoLocation>{POINT}</ct:EDXLGeoLocation></at><gml:pos>1 2</gml:pos>
         <at><gml:pos SrsName='CRS:84'>1 2</gml:pos><ct:value>x</ct:value></at>{when}"
    ));
    assert_eq!(message.check().to_string(), "");
    let found: Vec<_> = message.parts().iter().map(|part| (&*part.path, part.edition)).collect();
    let expected = [
        ("/m/at/EDXLGeoLocation/Point", Edition::Csd02),
        ("/m/pos", Edition::Csd02),
        ("/m/at[2]/pos", Edition::Csd04),
        ("/m/at[2]/value", Edition::Csd04),
        ("/m/when", Edition::Csd04),
    ];
    assert_eq!(found, expected);
    assert!(matches!(message.parts()[4].content, Some(Content::Csd04Period(_))));
}

#[test]
fn faults_stand_at_their_own_lines_and_are_said_once() {
    let findings = message("\n<a/><a><gml:Point gml:id='a'>\n  <gml:pos>1 x</gml:pos></gml:Point></a>\n<gml:pos>-110 33</gml:pos>").check();
    assert_eq!(
        places(&findings),
        [(Rule::Schema(ErrorKind::Value), "/m/a[2]/Point/pos"), (Rule::Range, "/m/pos")]
    );
    let location = findings[0].location.clone().unwrap();
    assert_eq!((location.line, location.column), (3, 4));
    assert_says(location.excerpt.unwrap().text, "1 x");
}

#[test]
fn periods_are_validated_under_any_name() {
    let check = |text: &str| message(text).check();
    let (early, late) = ("2026-01-01T00:00:00+00:00", "2026-01-02T00:00:00+00:00");
    assert_eq!(places(&check(&period(late, early))), [(Rule::Period, "/m/when")]);
    assert_eq!(
        places(&check(&period(early, "2026-01-02T00:00:00Z"))),
        [(Rule::Schema(ErrorKind::Value), "/m/when/toDateTime")]
    );
    assert_says(
        check(&format!("<w><ct:ToDateTime>{late}</ct:ToDateTime></w>")),
        "holds `FromDateTime` and then",
    );
}

#[test]
fn strays_are_not_passed_over() {
    let old = "<g:Point xmlns:g='http://www.opengis.net/gml'><g:pos>1 2</g:pos></g:Point>";
    for (text, path, hint) in [
        (old, "/m/Point", "gml/3.2"),
        ("<Point><pos>1 2</pos></Point>", "/m/Point", "no namespace"),
        ("<ct:Polygon/>", "/m/Polygon", "gml/3.2"),
        ("<gml:Poligon><gml:inner/></gml:Poligon>", "/m/Poligon", "did you mean `Polygon`"),
        ("<gml:MultiSurface/>", "/m/MultiSurface", "five geometries"),
        (
            "<ct:EDXLGeoLocation><spot/></ct:EDXLGeoLocation>",
            "/m/EDXLGeoLocation/spot",
            "one geometry",
        ),
        ("<ct:Address><xal:Town/></ct:Address>", "/m/Address/Town", "unexpected element"),
    ] {
        let findings = message(text).check();
        assert_eq!(places(&findings), [(UNEXPECTED, path)], "{findings}");
        assert_says(findings, hint);
    }
    assert!(
        message("<polygon>1,2 3,4</polygon><Point><coordinates>1,2</coordinates></Point>")
            .check()
            .is_empty()
    );
    assert_eq!(message("<ct:AddedElsewhere/>").check().into_result().unwrap().len(), 1);
}

#[test]
fn an_older_gml_is_an_error_only_where_gsf_is_expected() {
    let old = "<g:Point xmlns:g='http://www.opengis.net/gml'><g:pos>1 2</g:pos></g:Point>";
    assert!(!message(old).check().has_errors());
    assert!(message(&format!("<EDXLGeoLocation>{old}</EDXLGeoLocation>")).check().has_errors());
}

#[test]
fn a_hole_is_not_dropped() {
    let message = message("<gml:Polygon><gml:interior/></gml:Polygon>");
    assert_says(message.geometries().next().unwrap().1.unwrap_err(), "holes");
}

#[test]
fn an_id_is_unique_in_the_whole_message() {
    assert_eq!(
        places(&message(&POINT.repeat(2)).check()),
        [(Rule::Schema(ErrorKind::Identity), "/m/Point[2]")]
    );
}

#[test]
fn another_standards_element_may_be_a_geometry_or_a_currency() {
    let message = message(
        "<site gml:Id='s' SrsName='EPSG:32612'><gml:pos>900 0</gml:pos></site><cost xsi:type='ct:CurrencyType'>1.00 AAA</cost>",
    );
    assert_eq!(places(&message.check()), [(Rule::Currency, "/m/cost")]);
    let (path, geometry) = message.geometries().next().unwrap();
    assert_eq!(path, "/m/site");
    assert_says(geometry.unwrap_err(), "EPSG:32612");
}

#[test]
fn other_encodings_keep_their_places() {
    let text = format!("\u{FEFF}{}", xml("<m>\né<gml:pos>91 0</gml:pos></m>"));
    let utf16: Vec<_> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [text.as_bytes(), &utf16] {
        let location = Message::from_xml(bytes).unwrap().check()[0].location.clone().unwrap();
        let excerpt = location.excerpt.unwrap();
        assert_eq!(
            (location.line, location.column, &excerpt.text[excerpt.span]),
            (2, 3, "gml:pos")
        );
    }
}
