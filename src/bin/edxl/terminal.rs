//! Colour only on a terminal, and a quiet end on a closed pipe.

use std::io::Write;

use edxl::{Diagnostic, Result};
use xsdbind_runtime::command;
pub use xsdbind_runtime::command::{Status, unless_reader_left};

/// A line on standard output.
pub fn print(line: &str) -> Result<()> {
    command::print(format_args!("{line}\n"))
}

/// To standard error. If that fails, only the exit status can say so.
pub fn report(diagnostic: &Diagnostic) -> Status {
    let written = writeln!(anstream::stderr().lock(), "{}\n", diagnostic.render(true));
    if unless_reader_left(written).is_ok() { Status::Fine } else { Status::Unusable }
}
