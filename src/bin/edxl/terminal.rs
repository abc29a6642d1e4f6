//! Colour only on a terminal, and a quiet end on a closed pipe.

use std::io::{self, Write};

use edxl::{Diagnostic, Result};

/// The exit status. Of several, the greatest counts.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Fine = 0,
    /// An invalid or malformed message, or one with no EDXL.
    Refused = 1,
    /// An unreadable file, or bad usage.
    Unusable = 2,
}

/// A line on standard output. If its reader has gone, the exit status still tells the outcome.
pub fn print(line: &str) -> Result<()> {
    let mut out = io::stdout().lock();
    match writeln!(out, "{line}").and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(()),
    }
}

/// To standard error, where a failure has nowhere to be reported.
pub fn report(diagnostic: &Diagnostic) {
    let _ = writeln!(anstream::stderr().lock(), "{}\n", diagnostic.render(true));
}
