use edxl::{ErrorKind, Geometry, Position, Rule, Severity};

use super::*;

#[test]
fn the_report_is_clean_and_survives_a_round_trip() -> Result<()> {
    let report = flood_report()?;
    assert_eq!(report.check().to_string(), "");
    let received = Report::from_xml(report.to_xml()?)?;
    assert_eq!(received, report);
    let bridge = received.observation[0].observation_location.to_geometry()?;
    assert_eq!(bridge, Geometry::Point(Position::new(44.057, -123.083)));
    Ok(())
}

#[test]
fn the_contacts_are_found_without_the_schema() -> Result<()> {
    let message = edxl::Message::from_xml(flood_report()?.to_xml()?)?;
    assert_eq!(message.check().to_string(), "");
    let agency = message.items().find(|item| item.kind() == edxl::ItemKind::Organisation).unwrap();
    let card = agency.read_as::<OrganizationInformationType>()?.to_vcard();
    assert!(card.contains("ORG:River Rescue\r\nADR:;;2 Quay Street;Eugene;OR;97401;US"), "{card}");
    Ok(())
}

#[test]
fn prose_rules_reach_into_the_report() -> Result<()> {
    let xml = flood_report()?.to_xml()?;
    let xml = xml.replace("44.04 -123.11", "-123.11 44.04").replace("USD", "QQQ");
    let findings = Report::from_xml(xml.replace("02-10T18", "02-11T18"))?.check();
    let findings: Vec<_> = findings.iter().map(|f| (f.severity, f.rule, f.path.as_str())).collect();
    let centre = "/Report/Incident/StagingArea/Location/EDXLGeoLocation/CircleByCenterPoint/pos";
    assert_eq!(
        findings,
        [
            (Severity::Warning, Rule::Period, "/Report/Period"),
            (Severity::Error, Rule::Range, centre),
            (Severity::Warning, Rule::Currency, "/Report/Incident/Cost"),
        ]
    );
    Ok(())
}

#[test]
fn two_geometries_cannot_share_an_id() -> Result<()> {
    let mut report = flood_report()?;
    report.reporting_location = Some(Location::point("bridge", 44.0, -123.0)?);
    assert_eq!(report.to_xml().unwrap_err().kind(), ErrorKind::Identity);
    Ok(())
}

#[test]
fn an_estimate_is_not_y_or_n() -> Result<()> {
    let xml = flood_report()?.to_xml()?.replace("estimate=\"true\"", "estimate=\"Y\"");
    let error = Report::from_xml(xml).unwrap_err();
    assert_eq!(error.first().help.as_deref(), Some("did you mean `true`?"));
    Ok(())
}
