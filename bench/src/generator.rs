//! How much code is generated, how quickly, and how long it takes to compile.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::Result;

use crate::measure::{medians, process};
use crate::{Places, shared};

const CT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../schemas/csd02/ct.xsd");
const UBL_INVOICE: &str = "corpus/real/ubl/schemas/maindoc/UBL-Invoice-2.1.xsd";

pub fn report(places: &Places) -> Result<()> {
    println!(
        "\n| | lines, comments aside | generating, ms | compiling in release, s |\n|---|---|---|---|"
    );
    for (name, package, schema, compiles) in [
        ("CT, csd02", "ct", Some(CT.into()), true),
        ("UBL Invoice", "invoice", shared(UBL_INVOICE), cfg!(feature = "ubl")),
    ] {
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
        let compiling =
            if compiles { format!("{:.1}", compile(places, &directory)?) } else { String::new() };
        println!("| {name} | {lines} | {:.0} | {compiling} |", seconds * 1e3);
    }
    Ok(())
}

/// Blank lines count.
fn code_lines(directory: &Path) -> Result<usize> {
    let count =
        |text: String| text.lines().filter(|line| !line.trim_start().starts_with("//")).count();
    fs::read_dir(directory)?.map(|entry| Ok(count(fs::read_to_string(entry?.path())?))).sum()
}

/// The seconds for the crate alone, once its dependencies are built.
fn compile(places: &Places, directory: &Path) -> Result<f64> {
    let manifest = directory.join("Cargo.toml");
    fs::write(&manifest, fs::read_to_string(&manifest)? + "\n[workspace]\n")?;
    let build = |arguments: &[&str]| {
        let mut cargo = Command::new(env!("CARGO"));
        cargo
            .args(["build", "--release"])
            .args(arguments)
            .current_dir(directory)
            .env("CARGO_TARGET_DIR", places.scratch.join("crates"));
        process(cargo)()
    };
    build(&["--package", "xsdbind-runtime"])?;
    build(&[])
}
