//! What each subcommand prints. Faults go to standard error, and what is sound is still printed.

use std::collections::{BTreeSet, HashSet};

use clap::ValueEnum;
use edxl::{Content, Diagnostic, Error, ErrorKind, Message, Part, Result, Severity};
use serde_json::{Value, json, to_value};

use crate::input::{Checked, Inputs};
use crate::terminal::{self, Status};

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
            documents.push(verdict(&checked));
        } else {
            status = status.max(checked.report());
            terminal::print(&format!("{}: {}", checked.name, summary(&checked)))?;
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
    let (mut status, mut parts) = (Status::Fine, Vec::new());
    for checked in inputs.checked() {
        for part in checked.parts() {
            let (key, value) = match &part.content {
                Some(Content::Csd02(document)) => ("element", to_value(document)),
                Some(Content::Csd04(document)) => ("element", to_value(document)),
                Some(Content::Csd02Period(period)) => ("period", to_value(period)),
                Some(Content::Csd04Period(period)) => ("period", to_value(period)),
                _ => continue,
            };
            let mut entry = place(&checked, part);
            entry[key] = value.map_err(json_fault)?;
            parts.push(entry);
        }
        status = status.max(checked.report());
    }
    terminal::print(&format!("{:#}", Value::from(parts))).map(|()| status)
}

pub fn geojson(inputs: &Inputs) -> Result<Status> {
    let (mut status, mut features) = (Status::Fine, Vec::new());
    for mut checked in inputs.checked() {
        let said = |fault: &Diagnostic| (fault.path.clone(), fault.severity);
        let reported: HashSet<_> = checked.findings.iter().map(|(_, fault)| said(fault)).collect();
        for (path, geometry) in checked.message.take().iter().flat_map(Message::geometries) {
            match geometry {
                Ok(geometry) => {
                    let mut feature = geometry.to_geojson();
                    feature.set_property("file", checked.name.as_str());
                    feature.set_property("path", path);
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

fn summary(checked: &Checked) -> String {
    let counted =
        |count: usize, noun| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
    let warnings = checked.count(Severity::Warning);
    let (errors, warned) =
        (counted(checked.count(Severity::Error), "error"), counted(warnings, "warning"));
    let verdict = match (checked.status(), warnings) {
        (Status::Unusable, _) => return "unreadable".into(),
        (Status::Refused, 0) => format!("invalid, {errors}"),
        (Status::Refused, _) => format!("invalid, {errors} and {warned}"),
        (Status::Fine, 0) => "valid".into(),
        (Status::Fine, _) => format!("valid, {warned}"),
    };
    let editions: BTreeSet<_> = checked.parts().iter().map(|part| part.edition).collect();
    let editions: Vec<_> = editions.iter().map(ToString::to_string).collect();
    match checked.parts().len() {
        _ if checked.message.is_none() => verdict,
        0 => "0 EDXL elements found, so nothing was validated".into(),
        found => format!(
            "{} found ({}): {verdict}",
            counted(found, "EDXL element"),
            editions.join(" and ")
        ),
    }
}

fn verdict(checked: &Checked) -> Value {
    let diagnostics = checked.findings.iter().map(|(rule, diagnostic)| {
        let mut entry = json!(diagnostic);
        entry["rule"] = rule.as_str().into();
        entry
    });
    json!({
        "file": checked.name,
        "valid": checked.status() == Status::Fine,
        "found": checked.parts().iter().map(|part| place(checked, part)).collect::<Value>(),
        "diagnostics": diagnostics.collect::<Value>(),
    })
}

fn place(checked: &Checked, part: &Part) -> Value {
    json!({
        "file": checked.name,
        "line": part.location.as_ref().map(|location| location.line),
        "path": part.path,
        "edition": part.edition.to_string(),
    })
}

fn json_fault(error: serde_json::Error) -> Error {
    Diagnostic::new(ErrorKind::Io, format!("cannot write JSON: {error}")).into()
}
