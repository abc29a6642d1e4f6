//! `xsdbind diff`.

use std::fmt::Write;
use std::path::PathBuf;

use anstyle::{AnsiColor, Style};
use clap::Args;
use serde_json::{Value, json};
use xsdbind::{Change, Diagnostic, Location, Result, Verdict};

use crate::limits;
use crate::loading::Loading;
use crate::terminal::{self, Format, Status};

const EXAMPLES: &str = "\
Examples:
  xsdbind diff order-1.0.xsd order-1.1.xsd
  xsdbind diff old/order.xsd order.xsd --old-catalog old/catalog.xml --catalog catalog.xml
  xsdbind diff --format json ../base/schemas/order.xsd schemas/order.xsd

Exit status:
  0  every document that was valid stays valid
  1  some may fail
  2  a bad schema, or a missing file";

/// Say what a change to a schema does to documents and to Rust code
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Options {
    /// The schema as it was
    old: PathBuf,
    /// The schema as it is
    new: PathBuf,
    #[command(flatten)]
    loading: Loading,
    /// A catalog for the old side, in place of those of --catalog
    #[arg(long, value_name = "FILE")]
    old_catalog: Vec<PathBuf>,
    /// How the bindings name anonymous types
    #[arg(long, value_enum, default_value_t)]
    names: crate::loading::Names,
    /// Change a limit on the schemas, as in `schema_depth=1000`
    #[arg(long, value_name = "NAME=N", value_parser = limits::parse_for_schemas)]
    limit: Vec<limits::Setting>,
    /// How to report
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

pub fn run(options: &Options) -> Result<Status> {
    let changes = match options.changes() {
        Err(error) if options.format == Format::Json => {
            return print_json(None, error.diagnostics()).map(|()| Status::Unusable);
        }
        changes => changes?,
    };
    match options.format {
        Format::Text => terminal::print_styled(&text(&changes))?,
        Format::Json => print_json(Some(&changes), &[])?,
    }
    let is_safe = worst(&changes, |change| change.documents) == Verdict::Compatible;
    Ok(if is_safe { Status::Fine } else { Status::Refused })
}

impl Options {
    fn changes(&self) -> Result<Vec<Change>> {
        let has_old_catalog = !self.old_catalog.is_empty();
        let mut old_loading = self.loading.clone();
        if has_old_catalog {
            old_loading.catalog.clone_from(&self.old_catalog);
        }
        let old = old_loading.config(&[&self.old], &self.limit).names(self.names.into()).load()?;
        let new = self.loading.config(&[&self.new], &self.limit).names(self.names.into()).load()?;
        let mut changes = old.diff(&new)?;
        terminal::warn(old.warnings());
        terminal::warn(new.warnings());
        // To name one catalog for each side is to say that its files are meant for both.
        changes.retain(|change| !has_old_catalog || change.aspect != "shared file");
        Ok(changes)
    }
}

fn text(changes: &[Change]) -> String {
    if changes.is_empty() {
        return "no changes\n".to_owned();
    }
    let mut text = String::new();
    for change in changes {
        let style = match change.documents {
            Verdict::Compatible => Style::new(),
            Verdict::PossiblyBreaking => AnsiColor::Yellow.on_default(),
            Verdict::Breaking => AnsiColor::Red.on_default(),
        };
        let _ = writeln!(text, "{style}{change}{style:#}");
    }
    let documents = match worst(changes, |change| change.documents) {
        Verdict::Compatible => "old documents stay valid",
        Verdict::PossiblyBreaking => "old documents may fail",
        Verdict::Breaking => "some old documents fail",
    };
    let rust = match worst(changes, |change| change.rust) {
        Verdict::Compatible => "Rust code still compiles",
        _ => "Rust code may need changes",
    };
    let plural = if changes.len() == 1 { "" } else { "s" };
    format!("{text}{} change{plural}: {documents}; {rust}\n", changes.len())
}

/// Without `changes`, the schemas could not be compared.
fn print_json(changes: Option<&[Change]>, diagnostics: &[Diagnostic]) -> Result<()> {
    let name = |verdict: Verdict| verdict.to_string().replace(' ', "-");
    let place = |location: &Option<Location>| {
        location.as_ref().map(|it| json!({ "file": it.file, "line": it.line, "column": it.column }))
    };
    let lines = changes.unwrap_or_default().iter().map(|change| {
        json!({
            "path": change.path,
            "aspect": change.aspect,
            "old": change.old,
            "new": change.new,
            "old_location": place(&change.old_location),
            "new_location": place(&change.new_location),
            "documents": name(change.documents),
            "documents_note": change.documents_note,
            "rust": name(change.rust),
            "rust_note": change.rust_note,
        })
    });
    let report = json!({
        "documents": changes.map(|changes| name(worst(changes, |change| change.documents))),
        "rust": changes.map(|changes| name(worst(changes, |change| change.rust))),
        "changes": lines.collect::<Value>(),
        "diagnostics": diagnostics,
    });
    terminal::print(&format!("{report:#}\n"))
}

fn worst(changes: &[Change], verdict: impl Fn(&Change) -> Verdict) -> Verdict {
    changes.iter().map(verdict).max().unwrap_or(Verdict::Compatible)
}
