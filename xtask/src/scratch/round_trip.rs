//! `PROGRAM SET DOCUMENT OUTPUT` reads a document through one set of bindings and writes it back.
//! It exits 1 if the document is refused, and 2 if it does not come back.
//!
//! This is no module of xtask: it starts each generated program, which adds `SETS`.

use std::process::ExitCode;

use xsdbind_runtime::{ErrorKind, Result};

type RoundTrip = fn(&[u8]) -> Result<String, (u8, String)>;

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [set, document, output] = &arguments[..] else { panic!("three arguments are needed") };
    let (_, round_trip) = SETS.iter().find(|(name, _)| name == set).expect("no such set");
    match round_trip(&std::fs::read(document).expect("cannot read the document")) {
        Ok(written) => {
            std::fs::write(output, written).expect("cannot write the output");
            ExitCode::SUCCESS
        }
        Err((status, message)) => {
            eprintln!("{message}");
            ExitCode::from(status)
        }
    }
}

fn round_trip<D: PartialEq>(
    xml: &[u8],
    read: fn(&[u8]) -> Result<D>,
    write: fn(&D) -> Result<String>,
) -> Result<String, (u8, String)> {
    let value = read(xml).map_err(|error| {
        // A description that does not link would refuse everything.
        (if error.kind() == ErrorKind::Schema { 2 } else { 1 }, error.first().to_string())
    })?;
    let broken = |step: &str, error| (2, format!("cannot {step}: {error}"));
    let written = write(&value).map_err(|error| broken("write it", error))?;
    let again = read(written.as_bytes()).map_err(|error| broken("read it again", error))?;
    // NaN equals nothing, so a value that holds one is compared as text.
    let has_nan = || written.contains("NaN") && write(&again).is_ok_and(|text| text == written);
    if !(value == again || has_nan()) {
        return Err((2, "it reads back as another value".to_owned()));
    }
    Ok(written)
}
