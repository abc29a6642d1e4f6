//! Builds a situation report from `edxl`'s types, checks it, writes it and reads it back.

mod bindings {
    xsdbind_runtime::include_bindings!();
}

#[cfg(test)]
mod tests;

use bindings::sitrep::{
    CommandPositionType, CostType, IncidentType, ObservationType, PlaceType, Report, ReportType,
    ResourceType,
};
use edxl::csd02::ct::{
    EdxlLocationType as Location, OrganizationInformationType, PersonDetailsType,
    PersonTimePairType, TimePeriodType, ValueKeyType,
};
use edxl::csd02::{xal, xnl, xpil};
use edxl::prelude::*;
use edxl::{Result, WriteOptions};

fn main() -> Result<()> {
    let report = flood_report()?;
    for warning in report.check().into_result()? {
        eprintln!("{warning}");
    }
    let xml = report.to_xml_with(&WriteOptions::pretty())?;
    println!("{xml}");

    let received = Report::from_xml(&xml)?;
    for area in &received.incident.staging_area {
        eprintln!("staging at {}: {:?}", area.name, area.location.to_geometry()?);
    }
    for resource in &received.resource {
        eprint!("{}", resource.agency_organization.to_vcard());
    }
    Ok(())
}

fn flood_report() -> Result<Report> {
    let flooded = [(44.05, -123.09), (44.06, -123.05), (44.03, -123.04), (44.02, -123.08)];
    let incident = IncidentType {
        kind: ValueKeyType::of("urn:example:hazards", "Flood")?,
        incident_location: Location::polygon("flooded", flooded)?,
        jurisdiction: vec![place(
            "River district",
            Location::envelope((43.9, -123.3), (44.2, -122.9))?,
        )?],
        affected_jurisdiction: vec![place(
            "Lane County",
            Location::geocode("urn:example:fips", ["41039"])?,
        )?],
        staging_area: vec![place("Fairground", Location::circle(44.04, -123.11, 250.0)?)?],
        cost: Some(CostType::new(true, "180000.00 USD".parse()?)),
    };
    let bridge = Location::point("bridge", 44.057, -123.083)?;
    let levee = Location::line_string("levee", [(44.052, -123.09), (44.055, -123.07)])?;
    Ok(Report::new(ReportType {
        prepared_by: signed("Planning chief", "2031-02-11T06:40:00-08:00")?,
        authorized_by: signed("Incident commander", "2031-02-11T06:55:00-08:00")?,
        period: TimePeriodType::between("2031-02-10T18:00:00-08:00", "2031-02-11T06:00:00-08:00")?,
        reporting_location: Some(Location::address_lines(["Operations centre", "1 Levee Road"])?),
        observation: vec![
            ObservationType::new(bridge, "Water is over the deck."),
            ObservationType::new(levee, "It is seeping."),
        ],
        incident,
        resource: vec![boats()?],
        command_position: vec![operations()?],
    }))
}

fn boats() -> Result<ResourceType> {
    let name =
        xnl::PartyNameType { name_line: vec!["Division B".parse()?], ..xnl::PartyNameType::new() };
    let division = xpil::PartyType { party_name: Some(name), ..xpil::PartyType::new() };
    let base = xal::AddressType::postal("2 Quay Street", "Eugene", "OR", "97401", "US")?;
    Ok(ResourceType {
        branch_division_group: division.with_phone("+1 541 555 0101")?,
        agency_organization: OrganizationInformationType::organisation("River Rescue")?
            .with_address(base)
            .with_email("boats@example.org")?,
        name: "Two boats".parse()?,
        report_to_location: Some(Location::point("slipway", 44.05, -123.1)?),
    })
}

fn operations() -> Result<CommandPositionType> {
    let chief = PersonDetailsType::named("Operations chief")?;
    Ok(CommandPositionType {
        title: "Operations".parse()?,
        person_name: Some(chief.with_phone("+1 541 555 0102")?.with_email("ops@example.org")?),
        reports_to_person_name: Some(PersonDetailsType::named("Incident commander")?),
    })
}

fn signed(name: &str, time: &str) -> Result<PersonTimePairType> {
    Ok(PersonTimePairType::new(PersonDetailsType::named(name)?, time.parse()?))
}

fn place(name: &str, location: Location) -> Result<PlaceType> {
    Ok(PlaceType::new(name.parse()?, location))
}
