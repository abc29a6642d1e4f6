//! What the `xsdbind` and `edxl` commands share. It may change in any release.

use std::fmt::Display;
use std::io::{self, Write};

use crate::{Limits, Result};

/// The exit status. Of several, the greatest counts.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Fine = 0,
    /// The answer is no: an invalid document, drift, a breaking change, or a position outside.
    Refused = 1,
    /// There is no answer: a bad schema, a file that cannot be read or written, or bad usage.
    Unusable = 2,
}

/// One of the limits in a `T`.
pub type Field<T> = fn(&mut T) -> &mut usize;

/// Those that `--limit` can name.
pub const LIMITS: [(&str, Field<Limits>); 10] = [
    ("depth", |it| &mut it.depth),
    ("entity_bytes", |it| &mut it.entity_bytes),
    ("value_bytes", |it| &mut it.value_bytes),
    ("attributes", |it| &mut it.attributes),
    ("namespace_bytes", |it| &mut it.namespace_bytes),
    ("errors", |it| &mut it.errors),
    ("lenient_bytes", |it| &mut it.lenient_bytes),
    ("repairs", |it| &mut it.repairs),
    ("assertion_bytes", |it| &mut it.assertion_bytes),
    ("assertion_steps", |it| &mut it.assertion_steps),
];

/// Reads `NAME=N`.
pub fn parse_limit<F: Copy>(text: &str, fields: &[(&str, F)]) -> Result<(F, usize), String> {
    let names = Vec::from_iter(fields.iter().map(|(name, _)| *name)).join(", ");
    let usage = format!("expected NAME=N, and the limits are {names}");
    let (name, number) = text.split_once('=').ok_or(&usage)?;
    let (_, field) = fields.iter().find(|it| it.0 == name.replace('-', "_")).ok_or(usage)?;
    Ok((*field, number.parse().map_err(|error| format!("{error}"))?))
}

/// Writes to standard output. If its reader has gone, the exit status still tells the outcome.
pub fn print(text: impl Display) -> Result<()> {
    // `Stdout` takes a descriptor that is not open for writing for a success.
    #[cfg(unix)]
    let out = std::fs::File::from(std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned()?);
    #[cfg(not(unix))]
    let out = io::stdout().lock();
    let mut out = io::BufWriter::new(out);
    unless_reader_left(write!(out, "{text}").and_then(|()| out.flush()))
}

/// A reader such as `head` closes its pipe once it has all that it wants.
pub fn unless_reader_left(written: io::Result<()>) -> Result<()> {
    written
        .or_else(|it| if it.kind() == io::ErrorKind::BrokenPipe { Ok(()) } else { Err(it.into()) })
}
