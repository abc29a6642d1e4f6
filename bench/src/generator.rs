//! How much code is generated, and how quickly.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::Result;

use crate::measure::{medians, process};
use crate::{Places, shared};

pub const CT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../schemas/csd02/ct.xsd");
pub const UBL_INVOICE: &str = "corpus/real/ubl/schemas/maindoc/UBL-Invoice-2.1.xsd";

pub fn report(places: &Places) -> Result<()> {
    println!("\n| | lines, comments aside | generating, ms |\n|---|---|---|");
    for (name, package, schema) in
        [("CT, csd02", "ct", Some(CT.into())), ("UBL Invoice", "invoice", shared(UBL_INVOICE))]
    {
        let Some(schema) = schema else { continue };
        let directory = places.scratch.join(package);
        let mut command = Command::new(&places.xsdbind);
        command.arg("generate").arg(schema).args(["--crate", package, "--out"]).arg(&directory);
        let mut generate = process(command);
        let [seconds] = medians(
            9,
            [Box::new(|| {
                // So that every file is written every time.
                let _ = fs::remove_dir_all(&directory);
                generate()
            })],
        )?;
        let lines = code_lines(&directory.join("src"))?;
        println!("| {name} | {lines} | {:.0} |", seconds * 1e3);
    }
    Ok(())
}

/// Of a file, or of all that a directory holds. Blank lines count.
pub fn code_lines(path: &Path) -> Result<usize> {
    if path.is_dir() {
        return fs::read_dir(path)?.map(|entry| code_lines(&entry?.path())).sum();
    }
    let text = fs::read_to_string(path)?;
    Ok(text.lines().filter(|line| !line.trim_start().starts_with("//")).count())
}
