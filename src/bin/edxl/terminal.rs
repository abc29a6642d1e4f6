//! Colour only on a terminal, and a quiet end on a closed pipe.

use std::io::{self, Write};

use edxl::{Diagnostic, Result};

/// The exit status. Of several, the greatest counts.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Fine = 0,
    /// An invalid or malformed message, or one with no EDXL. For `covers`: outside.
    Refused = 1,
    /// An unreadable file, output that cannot be written, or bad usage. For `covers`, also: unknown.
    Unusable = 2,
}

/// A line on standard output. If its reader has gone, the exit status still tells the outcome.
pub fn print(line: &str) -> Result<()> {
    Ok(unless_reader_left(
        stdout().and_then(|mut out| writeln!(out, "{line}").and_then(|()| out.flush())),
    )?)
}

/// To standard error. If that fails, only the exit status can say so.
pub fn report(diagnostic: &Diagnostic) -> Status {
    let written = writeln!(anstream::stderr().lock(), "{}\n", diagnostic.render(true));
    if unless_reader_left(written).is_ok() { Status::Fine } else { Status::Unusable }
}

/// A reader such as `head` closes its pipe once it has all that it wants.
pub fn unless_reader_left(written: io::Result<()>) -> io::Result<()> {
    written.or_else(
        |error| if error.kind() == io::ErrorKind::BrokenPipe { Ok(()) } else { Err(error) },
    )
}

/// `Stdout` takes a descriptor that is not open for writing for a success.
#[cfg(unix)]
fn stdout() -> io::Result<impl Write> {
    use std::os::fd::AsFd;
    Ok(io::BufWriter::new(std::fs::File::from(io::stdout().as_fd().try_clone_to_owned()?)))
}

#[cfg(not(unix))]
fn stdout() -> io::Result<impl Write> {
    Ok(io::stdout().lock())
}
