//! What each subcommand prints. Faults go to standard error, and what is sound is still printed.

use std::collections::HashSet;

use clap::ValueEnum;
use edxl::{Content, Coverage, Diagnostic, Error, ErrorKind, Geometry, Message, Position, Result};
use geographiclib_rs::{DirectGeodesic, Geodesic};
use geojson::Feature;
use serde_json::{Value, json, to_value};

use crate::input::Inputs;
use crate::terminal::{self, Status};
use crate::verdict;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum Format {
    /// For people
    #[default]
    Text,
    /// One JSON value, on standard output
    Json,
}

pub fn check(inputs: &Inputs, format: Format) -> Result<Status> {
    let (mut status, mut documents) = (Status::Fine, Vec::new());
    for checked in inputs.checked() {
        status = status.max(checked.status());
        if format == Format::Json {
            documents.push(verdict::in_json(&checked));
        } else {
            status = status.max(checked.report());
            terminal::print(&format!("{}: {}", checked.name, verdict::in_words(&checked)))?;
        }
    }
    if format == Format::Json {
        terminal::print(&format!(
            "{:#}",
            json!({ "valid": status == Status::Fine, "documents": documents })
        ))?;
    }
    Ok(status)
}

pub fn json(inputs: &Inputs) -> Result<Status> {
    let (mut status, mut parts, mut items) = (Status::Fine, Vec::new(), Vec::new());
    for checked in inputs.checked() {
        for part in checked.parts() {
            let (key, value) = match &part.content {
                Some(Content::Csd02(document)) => ("element", to_value(document)),
                Some(Content::Csd04(document)) => ("element", to_value(document)),
                Some(Content::Csd02Period(period)) => ("period", to_value(period)),
                Some(Content::Csd04Period(period)) => ("period", to_value(period)),
                _ => continue,
            };
            let mut entry = verdict::place_of_part(&checked, part);
            entry[key] = value.map_err(json_fault)?;
            parts.push(entry);
        }
        for item in checked.items() {
            let Some(value) = item.to_json() else { continue };
            let mut entry = verdict::place_of_item(&checked, &item);
            entry["value"] = value.map_err(json_fault)?;
            items.push(entry);
        }
        status = status.max(checked.report());
    }
    // Last, so that each part has the index that programs know it by.
    parts.append(&mut items);
    terminal::print(&format!("{:#}", Value::from(parts))).map(|()| status)
}

pub fn geojson(inputs: &Inputs, outlines: bool) -> Result<Status> {
    let (mut status, mut features) = (Status::Fine, Vec::new());
    for mut checked in inputs.checked() {
        let said = |fault: &Diagnostic| (fault.path.clone(), fault.severity);
        let reported: HashSet<_> = checked.findings.iter().map(|(_, fault)| said(fault)).collect();
        for feature in checked.message.take().iter().flat_map(Message::to_geojson) {
            match feature {
                Ok(mut feature) => {
                    if outlines {
                        outline(&mut feature);
                    }
                    feature.set_property("file", checked.name.as_str());
                    features.push(feature);
                }
                // Another CRS or an older GML breaks no rule, so that it is left out is news here.
                Err(error) if !reported.contains(&said(error.first())) => checked.add_faults(error),
                Err(_) => {}
            }
        }
        status = status.max(checked.report());
    }
    let collection = geojson::FeatureCollection { bbox: None, features, foreign_members: None };
    terminal::print(&serde_json::to_string_pretty(&collection).map_err(json_fault)?)
        .map(|()| status)
}

pub fn show(inputs: &Inputs) -> Result<Status> {
    let (mut status, mut gap) = (Status::Fine, "");
    for checked in inputs.checked() {
        let summary = checked.message.as_ref().map(Message::summary).unwrap_or_default();
        let verdict = verdict::in_words(&checked);
        terminal::print(format!("{gap}{}: {verdict}\n{summary}", checked.name).trim_end())?;
        (status, gap) = (status.max(checked.report()), "\n");
    }
    Ok(status)
}

/// The status is the answer, so a fault in a message changes it only if it hides an area.
pub fn covers(position: Position, inputs: &Inputs) -> Result<Status> {
    let (mut is_inside, mut if_not, mut failure) = (false, Status::Refused, Status::Fine);
    for checked in inputs.checked() {
        failure = failure.max(checked.report());
        let unread = || Coverage::Unknown("the message cannot be read".into());
        let answer = match checked.message.as_ref().map_or_else(unread, |it| it.covers(position)) {
            Coverage::Inside => {
                is_inside = true;
                "inside".to_owned()
            }
            Coverage::Outside => "outside".to_owned(),
            Coverage::Unknown(reason) => {
                if_not = Status::Unusable;
                format!("unknown: {reason}")
            }
        };
        terminal::print(&format!("{}: {answer}", checked.name))?;
    }
    Ok(match failure {
        Status::Unusable => failure,
        _ if is_inside => Status::Fine,
        _ => if_not,
    })
}

/// A circle as a polygon that any viewer draws. One around a pole stays a point, as does one of no size.
fn outline(feature: &mut Feature) {
    const CORNERS: u16 = 72;
    let Ok(circle) = Geometry::from_geojson(feature.clone()) else { return };
    let Geometry::Circle { center, radius } = &circle else { return };
    let holds_pole = [90.0, -90.0].iter().any(|pole| circle.contains((*pole, 0.0)).unwrap_or(true));
    let Some(metres) = radius.metres().filter(|metres| *metres > 0.0 && !holds_pole) else {
        return;
    };
    let corner = |step: u16| {
        let bearing = f64::from(step % CORNERS) * 360.0 / f64::from(CORNERS);
        let corner: (f64, f64) =
            Geodesic::wgs84().direct(center.latitude, center.longitude, bearing, metres);
        Position::from(corner)
    };
    feature.geometry = Geometry::Polygon((0..=CORNERS).map(corner).collect()).to_geojson().geometry;
}

fn json_fault(error: serde_json::Error) -> Error {
    Diagnostic::new(ErrorKind::Io, format!("cannot write JSON: {error}")).into()
}
