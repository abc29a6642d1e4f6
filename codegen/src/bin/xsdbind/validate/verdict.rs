//! What `validate` says of each document.

use serde_json::json;
use xsdbind::{Diagnostic, Error, ErrorKind, Result};

use crate::github;
use crate::terminal::{self, Status};

/// What became of one document.
pub struct Verdict {
    name: String,
    pub status: Status,
    /// Errors or warnings.
    findings: Option<Error>,
}

/// Verdicts share one write, but never lag behind the diagnostics of a later document.
pub fn print_text(verdicts: &[Verdict]) -> Result<()> {
    verdicts.chunk_by(|_, next| next.findings.is_none()).try_for_each(|run| {
        run[0].findings.iter().for_each(terminal::report);
        terminal::print(run.iter().map(Verdict::line).collect::<String>())
    })
}

impl Verdict {
    pub fn new(name: String, outcome: Result<Vec<Diagnostic>>) -> Self {
        let (status, findings) = match outcome {
            Ok(warnings) => (Status::Fine, Error::from_diagnostics(warnings)),
            Err(error) => {
                match error.diagnostics().iter().find(|fault| fault.kind == ErrorKind::Io) {
                    Some(fault) => (
                        Status::Unusable,
                        Some(
                            Diagnostic::new(
                                ErrorKind::Io,
                                format!("cannot read {name}: {}", fault.message),
                            )
                            .into(),
                        ),
                    ),
                    None => (Status::Refused, Some(error)),
                }
            }
        };
        Self { findings: findings.map(|findings| findings.in_file(&name)), name, status }
    }

    fn line(&self) -> String {
        let counted = |noun: &str| {
            let count = self.findings.as_ref().map_or(0, |findings| findings.diagnostics().len());
            let more = if self.findings.as_ref().is_some_and(Error::is_truncated) {
                "more than "
            } else {
                ""
            };
            format!("{more}{count} {noun}{}", if count == 1 { "" } else { "s" })
        };
        let summary = match (self.status, &self.findings) {
            (Status::Fine, None) => "valid".to_owned(),
            (Status::Fine, Some(_)) => format!("accepted with {}", counted("warning")),
            (Status::Refused, _) => format!("invalid, {}", counted("error")),
            (Status::Unusable, _) => "unreadable".to_owned(),
        };
        format!("{}: {summary}\n", self.name)
    }

    pub fn annotate(&self) -> Result<()> {
        let findings = self.findings.as_ref().map_or(&[][..], Error::diagnostics);
        github::diagnostics(findings, Some(&self.name))
    }

    pub fn to_json(&self) -> serde_json::Value {
        json!({
            "file": self.name,
            "valid": self.status == Status::Fine,
            "truncated": self.findings.as_ref().is_some_and(Error::is_truncated),
            "diagnostics": self.findings.as_ref().map_or(&[][..], Error::diagnostics),
        })
    }
}
