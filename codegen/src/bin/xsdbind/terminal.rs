//! Output with manners: colour only on a terminal, and a quiet end on a closed pipe.

use std::io::{self, Write};

use clap::ValueEnum;
use xsdbind::{Diagnostic, Error, Result};

/// The exit status. Of several, the greatest counts.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Fine = 0,
    /// An invalid document, drift, or a breaking change.
    Refused = 1,
    /// A bad schema, an unreadable file, or bad usage.
    Unusable = 2,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum Format {
    /// For people
    #[default]
    Text,
    /// One JSON value, on standard output
    Json,
    /// Annotations for GitHub Actions
    Github,
}

/// Writes to standard output as it stands. Once the reader has gone, the rest is dropped, and the
/// exit status still tells the outcome.
pub fn print(text: &str) -> Result<()> {
    write_to(io::stdout().lock(), text)
}

/// The same for text with colour, which only a terminal gets.
pub fn print_styled(text: &str) -> Result<()> {
    write_to(anstream::stdout().lock(), text)
}

/// Writes a line to standard error. There is nowhere to report a failure to.
pub fn note(text: &str) {
    let _ = writeln!(anstream::stderr().lock(), "{}", text.trim_end_matches('\n'));
}

pub fn report(error: &Error) {
    note(&error.render(true));
}

pub fn warn(warnings: &[Diagnostic]) {
    warnings.iter().for_each(|warning| note(&warning.render(true)));
}

fn write_to(mut stream: impl Write, text: &str) -> Result<()> {
    match stream.write_all(text.as_bytes()).and_then(|()| stream.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(()),
    }
}
