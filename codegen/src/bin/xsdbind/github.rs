//! Annotations for GitHub Actions.
//!
//! The runner looks for commands in every line of both streams. So in this format, text from an
//! input is only ever printed inside an annotation, escaped.

use std::env;
use std::path::Path;

use xsdbind::{Diagnostic, Result, Severity};

use crate::terminal::{self, Status};

#[derive(Clone, Copy)]
pub enum Level {
    Notice,
    Warning,
    Error,
}

#[derive(Clone, Copy, Default)]
pub struct Place<'a> {
    pub file: Option<&'a str>,
    pub line: Option<u64>,
    pub column: Option<u64>,
}

pub fn annotate(level: Level, place: Place<'_>, message: &str) -> Result<()> {
    let command = match level {
        Level::Notice => "notice",
        Level::Warning => "warning",
        Level::Error => "error",
    };
    let mut properties = Vec::new();
    if let Some(file) = place.file {
        let file = escaped(&in_workspace(file)).replace(':', "%3A").replace(',', "%2C");
        properties.push(format!("file={file}"));
        properties.extend(place.line.map(|line| format!("line={line}")));
        properties.extend(place.column.map(|column| format!("col={column}")));
    }
    let gap = if properties.is_empty() { "" } else { " " };
    terminal::print(format!("::{command}{gap}{}::{}\n", properties.join(","), escaped(message)))
}

/// `file` is for those that have no place of their own.
pub fn diagnostics(diagnostics: &[Diagnostic], file: Option<&str>) -> Result<()> {
    diagnostics.iter().try_for_each(|diagnostic| {
        let level =
            if diagnostic.severity == Severity::Error { Level::Error } else { Level::Warning };
        let at = diagnostic.location.as_ref();
        let place = Place {
            file: at.and_then(|it| it.file.as_deref()).or(file),
            line: at.map(|it| it.line),
            column: at.map(|it| it.column),
        };
        annotate(level, place, &diagnostic.to_string())
    })
}

/// Reports the error that ended a command.
pub fn conclude(outcome: Result<Status>) -> Result<Status> {
    outcome.or_else(|error| diagnostics(error.diagnostics(), None).map(|()| Status::Unusable))
}

fn escaped(text: &str) -> String {
    let text = text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A");
    text.replace(char::is_control, " ")
}

/// GitHub counts paths from the root of the checkout, wherever the command runs.
fn in_workspace(file: &str) -> String {
    let relative = || {
        let root = Path::new(&env::var_os("GITHUB_WORKSPACE")?).canonicalize().ok()?;
        let real = Path::new(file).canonicalize().ok()?;
        Some(real.strip_prefix(root).ok()?.to_str()?.replace(std::path::MAIN_SEPARATOR, "/"))
    };
    relative().unwrap_or_else(|| file.to_owned())
}
