//! Reads and checks the messages that the command line names.

use std::io::{self, Read};
use std::path::{Path, PathBuf};

use clap::Args;
use edxl::{
    Diagnostic, Error, ErrorKind, Item, Limits, Message, Part, ReadOptions, Rule, Severity,
    Unchecked,
};
use xsdbind_runtime::command::{Field, LIMITS, parse_limit};

use crate::terminal::{self, Status};

#[derive(Args)]
pub struct Inputs {
    /// Repair what can be repaired, with a warning for each repair
    #[arg(long)]
    lenient: bool,
    /// Change a limit, as in `depth=1000` or `value_bytes=1048576`
    #[arg(long, value_name = "NAME=N", value_parser = |text: &str| parse_limit(text, &LIMITS))]
    limit: Vec<(Field<Limits>, usize)>,
    /// The messages; `-` is standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
}

/// What became of one file.
pub struct Checked {
    pub name: String,
    /// Absent if the file is unreadable or malformed.
    pub message: Option<Message>,
    pub findings: Vec<(Rule, Diagnostic)>,
}

impl Inputs {
    /// Reads each file when its turn comes.
    pub fn checked(&self) -> impl Iterator<Item = Checked> {
        let mut options = ReadOptions::default();
        options.lenient = self.lenient;
        self.limit.iter().for_each(|(field, number)| *field(&mut options.limits) = *number);
        self.files.iter().map(move |path| Checked::new(path, &options))
    }
}

impl Checked {
    pub fn parts(&self) -> &[Part] {
        self.message.as_ref().map_or(&[], Message::parts)
    }

    pub fn items(&self) -> impl Iterator<Item = Item<'_>> {
        self.message.iter().flat_map(Message::items)
    }

    pub fn unchecked(&self) -> &[Unchecked] {
        self.message.as_ref().map_or(&[], Message::unchecked)
    }

    pub fn count(&self, severity: Severity) -> usize {
        self.findings.iter().filter(|(_, finding)| finding.severity == severity).count()
    }

    pub fn status(&self) -> Status {
        match self.findings.first() {
            Some((_, fault)) if fault.kind == ErrorKind::Io => Status::Unusable,
            _ if self.count(Severity::Error) > 0 => Status::Refused,
            _ => Status::Fine,
        }
    }

    /// Shows the findings, and gives the status.
    pub fn report(&self) -> Status {
        let shown = self.findings.iter().map(|(_, finding)| terminal::report(finding));
        shown.fold(self.status(), Status::max)
    }

    pub fn add_faults(&mut self, error: Error) {
        error
            .into_diagnostics()
            .into_iter()
            .for_each(|fault| self.add(Rule::Schema(fault.kind), fault));
    }

    fn add(&mut self, rule: Rule, mut finding: Diagnostic) {
        match &mut finding.location {
            Some(location) => location.file = Some(self.name.clone()),
            None => finding.message = format!("{}: {}", self.name, finding.message),
        }
        self.findings.push((rule, finding));
    }

    fn new(path: &Path, options: &ReadOptions) -> Self {
        let (name, bytes) = if path == Path::new("-") {
            let mut bytes = Vec::new();
            ("<stdin>".to_owned(), io::stdin().read_to_end(&mut bytes).map(|_| bytes))
        } else {
            (path.display().to_string().replace(char::is_control, "?"), std::fs::read(path))
        };
        let mut checked = Self { name, message: None, findings: Vec::new() };
        match bytes
            .map_err(Error::from)
            .and_then(|bytes| Message::from_xml_with_options(bytes, options))
        {
            Err(error) => checked.add_faults(error),
            Ok(message) => {
                message
                    .check()
                    .iter()
                    .for_each(|finding| checked.add(finding.rule, finding.to_diagnostic()));
                let is_empty = message.parts().is_empty() && message.items().next().is_none();
                if is_empty && checked.status() == Status::Fine {
                    let words = "found no CAP 1.1 or 1.2 alert, no DE envelope, and nothing of CT, GSF, GML 3.2 or CIQ";
                    checked.add_faults(Diagnostic::new(ErrorKind::Missing, words).into());
                }
                checked.message = Some(message);
            }
        }
        checked
    }
}
