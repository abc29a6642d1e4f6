//! CAP alerts.

use edxl::cap::{Alert, Reference, v1_2};
use edxl::prelude::*;
use edxl::{
    Coverage, Geometry, Message, Position, Radius, ReadOptions, Result, Rule, Severity, xs,
};

use crate::{ALERT, assert_says};

const RING: &str = "-34,151 -34,152 -33,152 -33,151 -34,151";
const EARLIER: &str = "desk@example.org,flood-1,2031-02-10T22:00:00+11:00";

fn changed(old: &str, new: &str) -> String {
    assert!(ALERT.contains(old), "{old}");
    ALERT.replacen(old, new, 1)
}

#[test]
fn each_rule_holds_in_both_versions_and_in_any_message() -> Result<()> {
    use Severity::{Error, Warning};
    assert_eq!(Alert::from_xml(ALERT)?.check().to_string(), "");
    for (old, new, rule, severity) in [
        (RING, "1,1 2,2 1,1", Rule::TooFewPositions, Error),
        (RING, "1,1 1,2 2,2 2,1", Rule::OpenRing, Error),
        (RING, "1,1 91,2 2,3 1,1", Rule::Range, Error),
        (RING, "1,1 1,- 2 2,2 1,1", Rule::NotANumber, Error),
        (RING, "1,1 1,NaN 2,2 1,1", Rule::NotANumber, Error),
        (RING, "1 1 1 2 2 2 1 1", Rule::Dimension, Error),
        (RING, "0,0 1,1 0,1 1,0 0,0", Rule::SelfCrossing, Warning),
        (RING, "0,179 0,-179 1,-179 0,179", Rule::Antimeridian, Warning),
        (RING, " ", Rule::EmptyShape, Warning),
        ("-35,150 5", "", Rule::EmptyShape, Warning),
        ("-35,150 5", "-35,150", Rule::Circle, Error),
        ("-35,150 5", "-35,150 -1", Rule::Circle, Error),
        ("-35,150 5", "-35,150 5km", Rule::NotANumber, Error),
        ("-35,150 5", "-35,190 5", Rule::Range, Error),
        ("flood-2", "flood 2", Rule::Identifier, Error),
        ("flood-2", " flood-2", Rule::Identifier, Warning),
        ("<sender>desk", "<sender>a&amp;b", Rule::Identifier, Error),
        (EARLIER, "flood-1", Rule::References, Error),
        (EARLIER, "a,b,yesterday", Rule::References, Error),
        (EARLIER, "desk@example.org,flood-2,2031-02-10T19:00:00-00:00", Rule::References, Error),
        (EARLIER, "", Rule::References, Warning),
        ("Public", "Restricted", Rule::Scope, Error),
        ("Public</scope>", "Private</scope><addresses/>", Rule::Scope, Error),
        ("<altitude>10</altitude>", "", Rule::Ceiling, Error),
        (">200<", ">9.5<", Rule::Ceiling, Error),
        ("bWFw", "https://example.org/map", Rule::Base64, Error),
        ("<derefUri>bWFw</derefUri>", "", Rule::Link, Warning),
        ("https://example.org/flood", "example.org/flood", Rule::Link, Warning),
        ("T20:00", "T12:00", Rule::Period, Warning),
    ] {
        let xml = changed(old, new);
        let older = xml.replace("cap:1.2", "cap:1.1");
        let wrapped = Message::from_xml(format!("<feed>{xml}</feed>"))?;
        let content = v1_2::Alert::from_xml(&xml)?.into_inner();
        for findings in [
            Alert::from_xml(xml)?.check(),
            Alert::from_xml(older)?.check(),
            wrapped.check(),
            content.check(),
        ] {
            let found: Vec<_> = findings.iter().map(|it| (it.rule, it.severity)).collect();
            assert_eq!(found, [(rule, severity)], "{new}: {findings}");
        }
    }
    Ok(())
}

#[test]
fn a_block_area_or_resource_is_checked_by_itself() -> Result<()> {
    let xml = changed(">200<", ">9.5<").replace("bWFw", "?").replace("https://example.org/f", "f");
    let alert = v1_2::Alert::from_xml(xml)?;
    let rules = |findings: edxl::Findings| Vec::from_iter(findings.iter().map(|it| it.rule));
    let info = &alert.info[0];
    assert_eq!(rules(info.check()), [Rule::Link, Rule::Base64, Rule::Ceiling]);
    assert_eq!(rules(info.resource[0].check()), [Rule::Base64]);
    assert_eq!(rules(info.area[0].check()), [Rule::Ceiling]);
    Ok(())
}

#[test]
fn values_are_found_by_name_and_language() -> Result<()> {
    let alert = v1_2::Alert::from_xml(ALERT)?;
    let event = |language| &*alert.info_in(language).unwrap().event;
    assert_eq!(
        ["en", "EN-gb", "fr", "fr-FR", "de"].map(event),
        ["Flood", "Flood", "Inondation", "Inondation", "Flood"]
    );
    assert!(alert.infos_in("de").is_empty());
    let info = &alert.info[0];
    assert_eq!(
        (info.parameters("gauge"), info.event_codes("SAME")),
        (vec!["7.2", "6.9"], vec!["FLW"])
    );
    assert_eq!((info.area[0].geocodes("LGA"), info.area[0].geocodes("SAME")), (vec!["17"], vec![]));
    Ok(())
}

#[test]
fn references_are_values() -> Result<()> {
    let mut alert = v1_2::Alert::from_xml(ALERT)?;
    let earlier: Reference = "desk@example.org,flood-1,2031-02-10T11:00:00-00:00".parse()?;
    let mut other = Reference { identifier: "flood-0".into(), ..alert.reference() };
    alert.refer_to(&other)?;
    assert_eq!(alert.referenced()?, [earlier, other.clone()]);
    other.sender = "two words".into();
    assert_says(alert.refer_to(&other).unwrap_err(), "has a space");
    Ok(())
}

#[test]
fn an_alert_is_in_force_from_its_start_until_it_expires() -> Result<()> {
    let at = |clock: &str| format!("2031-02-11T{clock}+11:00").parse::<xs::DateTime>().unwrap();
    let alert = v1_2::Alert::from_xml(ALERT)?;
    let clocks = ["05:59:59", "06:00:00", "12:00:00", "18:00:00", "20:00:00"];
    assert_eq!(clocks.map(|clock| alert.infos_at(&at(clock)).len()), [0, 1, 2, 1, 0]);
    assert_eq!(clocks.map(|clock| alert.is_in_force(&at(clock))), [false, true, true, true, false]);
    for (old, new) in [("Update", "Cancel"), ("Actual", "Test")] {
        assert!(!Alert::from_xml(changed(old, new))?.is_in_force(&at("12:00:00")));
    }
    Ok(())
}

#[test]
fn shapes_convert_both_ways() -> Result<()> {
    let area = &v1_2::Alert::from_xml(ALERT)?.info[0].area[0];
    let shapes = area.geometries()?;
    assert_eq!(
        shapes[1],
        Geometry::Circle { center: Position::new(-35.0, 150.0), radius: Radius::new(5.0, "km") }
    );
    let copy = shapes.iter().try_fold(v1_2::Area::new(""), AreaExt::with_geometry)?;
    assert_eq!((&copy.polygon, &copy.circle), (&area.polygon, &area.circle));

    let with = |geometry| v1_2::Area::new("").with_geometry(&geometry);
    assert_eq!(
        with(Geometry::Circle { center: (1e-7, 2.0).into(), radius: 250.0.into() })?.circle,
        ["0.0000001,2 0.25"]
    );
    let wide =
        with(Geometry::Envelope { lower: (0.0, -100.0).into(), upper: (9.0, 100.0).into() })?;
    assert_eq!(
        [wide.covers((5.0, 0.0)), wide.covers((5.0, 180.0))],
        [Coverage::Inside, Coverage::Outside]
    );
    for bad in [
        Geometry::Point((91.0, 0.0).into()),
        Geometry::Point((1.0, 2.0, 3.0).into()),
        Geometry::LineString(Vec::new()),
    ] {
        with(bad).unwrap_err();
    }
    Ok(())
}

#[test]
fn what_cannot_be_told_is_never_outside() -> Result<()> {
    let far = |xml: &str| Message::from_xml(xml).map(|it| it.covers((0.0, 0.0)));
    assert_eq!(far(ALERT)?, Coverage::Outside);
    assert_eq!(far(&changed(RING, ""))?, Coverage::Outside);
    for xml in [
        changed(RING, "").replace("-35,150 5", ""),
        changed(RING, "1,1 1,2 2,2 2,1"),
        ALERT.replace("polygon>", "poligon>"),
        format!("<feed>{ALERT}{}</feed>", changed("cap:1.2", "cap:1.0")),
        format!("{}</alert>", &ALERT[..ALERT.find("<info>").unwrap()]),
    ] {
        assert!(matches!(far(&xml)?, Coverage::Unknown(_)), "{xml}");
    }
    let alert = v1_2::Alert::from_xml(ALERT)?;
    let by_info = alert.info.iter().map(|info| info.covers((-36.0, 149.01)));
    assert_eq!(by_info.collect::<Vec<_>>(), [Coverage::Outside, Coverage::Inside]);
    assert_eq!(alert.covers((-36.0, 149.01)), Coverage::Inside);
    for xml in [ALERT.to_owned(), changed("cap:1.2", "cap:1.1")] {
        assert_eq!(Alert::from_xml(xml)?.covers((0.0, 0.0)), Coverage::Outside);
    }
    Ok(())
}

#[test]
fn version_1_1_becomes_1_2() -> Result<()> {
    let older = ALERT.replace("cap:1.2", "cap:1.1");
    assert_eq!(Alert::from_xml(&older)?.to_v1_2()?, v1_2::Alert::from_xml(ALERT)?);
    let loose = older
        .replace("T06:00:00+11:00", "T06:00:00.25Z")
        .replace("<mimeType>image/png</mimeType>", "")
        .replace(">200<", "><");
    let xml = Alert::from_xml(loose)?.to_v1_2()?.to_xml()?;
    assert!(
        xml.contains("T06:00:00-00:00<")
            && xml.contains("octet-stream")
            && !xml.contains("ceiling"),
        "{xml}"
    );
    let local = Alert::from_xml(older.replace("T06:00:00+11:00", "T06:00:00"))?;
    assert!(local.check().iter().any(|finding| finding.rule == Rule::TimeOffset));
    assert_says(local.to_v1_2().unwrap_err(), "/alert/sent");
    Ok(())
}

#[test]
fn signatures_encodings_and_slips_are_read() -> Result<()> {
    let signed = changed(
        "</alert>",
        "<Signature xmlns='http://www.w3.org/2000/09/xmldsig#'><Object>x</Object></Signature></alert>",
    );
    assert_says(Alert::from_xml(&signed)?.to_xml()?, "Object>x<");
    assert_eq!(Message::from_xml(&signed)?.unchecked()[0].what, "the signature");
    let utf16: Vec<_> =
        format!("\u{FEFF}{ALERT}").encode_utf16().flat_map(u16::to_be_bytes).collect();
    assert_eq!(Alert::from_xml(utf16)?, Alert::from_xml(ALERT)?);

    let feed = format!("<feed>{}{ALERT}</feed>", ALERT.replace("polygon>", "Polygon>"));
    assert_says(Alert::from_xml(&feed).unwrap_err(), "`Message::alerts`");
    assert_eq!(
        Message::from_xml(&feed)?.alerts().map(|it| it.is_ok()).collect::<Vec<_>>(),
        [false, true]
    );
    let alerts: Vec<_> = Message::from_xml_with_options(&feed, &ReadOptions::lenient())?
        .alerts()
        .collect::<Result<_>>()?;
    assert_eq!(alerts[0], alerts[1]);
    Ok(())
}

#[test]
fn an_alert_is_not_taken_for_a_period() -> Result<()> {
    let time = "2031-02-11T06:00:00+11:00";
    let ends = format!(
        "<ct:FromDateTime>{time}</ct:FromDateTime><ct:ToDateTime>{time}</ct:ToDateTime></alert>"
    );
    let message = Message::from_xml(crate::xml(&changed("</alert>", &ends)))?;
    assert_eq!((message.alerts().count(), message.check().has_errors()), (1, true));
    Ok(())
}
