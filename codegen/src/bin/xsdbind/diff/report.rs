//! What `diff` prints, in each format.

use std::fmt::Write;

use anstyle::{AnsiColor, Style};
use serde_json::{Value, json};
use xsdbind::cli::{Comparison, Reported};
use xsdbind::{Change, Diagnostic, Location, Result, Verdict};

use super::revision::Revision;
use super::{FailOn, witnesses};
use crate::github::{self, Level, Place};
use crate::terminal;

pub fn print_text(comparison: &Comparison) -> Result<()> {
    terminal::warn(&comparison.warnings);
    let mut text = String::new();
    for set in comparison.lines.chunk_by(|a, b| a.set == b.set) {
        text.extend(set[0].set.iter().map(|name| format!("set {}:\n", name.escape_debug())));
        for line in set {
            let style = match line.change.documents {
                _ if line.is_accepted => Style::new(),
                Verdict::Compatible => Style::new(),
                Verdict::PossiblyBreaking => AnsiColor::Yellow.on_default(),
                Verdict::Breaking => AnsiColor::Red.on_default(),
            };
            let _ = writeln!(text, "{style}{}{style:#}", in_words(line));
        }
    }
    terminal::print_styled(&(text + &summary(&comparison.lines)))
}

pub fn print_github(
    comparison: &Comparison,
    fail_on: FailOn,
    revision: Option<&Revision>,
) -> Result<()> {
    github::diagnostics(&comparison.warnings, None)?;
    for line in &comparison.lines {
        let change = &line.change;
        let level = match change.documents.max(change.rust) {
            _ if fail_on.refuses(line) => Level::Error,
            Verdict::Compatible => Level::Notice,
            _ if line.is_accepted => Level::Notice,
            _ => Level::Warning,
        };
        let at = change.new_location.as_ref().or(change.old_location.as_ref());
        let file = at.and_then(|it| it.file.as_deref());
        let current = revision.zip(file).and_then(|(revision, file)| revision.current_file(file));
        let place =
            Place { file: current.as_deref().or(file), line: at.map(|it| it.line), column: None };
        let set = line.set.as_ref().map(|name| format!("set {name}: ")).unwrap_or_default();
        github::annotate(level, place, &(set + &in_words(line)))?;
    }
    terminal::print(summary(&comparison.lines))
}

/// Without `lines`, the schemas could not be compared.
pub fn print_json(lines: Option<&[Reported]>, diagnostics: &[Diagnostic]) -> Result<()> {
    let name = |verdict: Verdict| verdict.to_string().replace(' ', "-");
    let place = |location: &Option<Location>| {
        location.as_ref().map(|it| json!({ "file": it.file, "line": it.line, "column": it.column }))
    };
    let changes = lines.unwrap_or_default().iter().map(|line| {
        let change = &line.change;
        let mut object = json!({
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
        });
        if let Some(set) = &line.set {
            object["set"] = json!(set);
            object["accepted"] = json!(line.is_accepted);
        }
        if let Some(witness) = &line.witness {
            object["witness"] = witnesses::to_json(witness);
        }
        object
    });
    let report = json!({
        "documents": lines.map(|lines| name(worst(lines, |change| change.documents))),
        "rust": lines.map(|lines| name(worst(lines, |change| change.rust))),
        "changes": changes.collect::<Value>(),
        "diagnostics": diagnostics,
    });
    terminal::print(format!("{report:#}\n"))
}

fn in_words(line: &Reported) -> String {
    let witness = line.witness.as_ref().map(witnesses::in_words).unwrap_or_default();
    format!("{}{}{witness}", line.change, if line.is_accepted { " | accepted" } else { "" })
}

fn summary(lines: &[Reported]) -> String {
    if lines.is_empty() {
        return "no changes\n".to_owned();
    }
    let documents = match worst(lines, |change| change.documents) {
        Verdict::Compatible => "old documents stay valid",
        Verdict::PossiblyBreaking => "old documents may fail",
        Verdict::Breaking => "some old documents fail",
    };
    let rust = match worst(lines, |change| change.rust) {
        Verdict::Compatible => "Rust code still compiles",
        _ => "Rust code may need changes",
    };
    let plural = if lines.len() == 1 { "" } else { "s" };
    let accepted = match lines.iter().filter(|line| line.is_accepted).count() {
        0 => String::new(),
        count => format!(", {count} accepted"),
    };
    format!("{} change{plural}{accepted}: {documents}; {rust}\n", lines.len())
}

fn worst(lines: &[Reported], verdict: impl Fn(&Change) -> Verdict) -> Verdict {
    lines.iter().map(|line| verdict(&line.change)).max().unwrap_or(Verdict::Compatible)
}
