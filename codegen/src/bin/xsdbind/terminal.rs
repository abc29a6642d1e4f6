//! Output with manners: colour only on a terminal, and a quiet end on a closed pipe.

use std::io::Write;

use clap::ValueEnum;
use xsdbind::{Diagnostic, Error, Result};
use xsdbind_runtime::command::unless_reader_left;
pub use xsdbind_runtime::command::{Status, print};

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

/// [`print`] for text with colour, which only a terminal gets.
pub fn print_styled(text: &str) -> Result<()> {
    let mut out = anstream::stdout().lock();
    unless_reader_left(out.write_all(text.as_bytes()).and_then(|()| out.flush()))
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
