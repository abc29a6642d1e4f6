//! Regenerates the checked-in bindings, or checks them for drift.

use std::fs;
use std::io::Write;
use std::process::ExitCode;

use anyhow::Result;
use xsdbind::Project;

#[derive(clap::Args)]
pub struct Options {
    /// Write nothing; show how the files on disk differ, and exit 1 if they do
    #[arg(long)]
    check: bool,
}

pub fn run(options: &Options) -> Result<ExitCode> {
    // So that paths in the diff count from the repository.
    std::env::set_current_dir(crate::workspace::root())?;
    let output = Project::load("xsdbind.toml")?.generate()?;
    let drift = if options.check { output.check()? } else { output.write()? };
    let licences = copy_licences(options.check)?;
    let is_stale = options.check && !(drift.is_empty() && licences.is_empty());
    if is_stale {
        // A closed pipe must not hide the verdict.
        let _ = drift.iter().try_for_each(|file| write!(std::io::stdout(), "{file}"));
    }
    for file in &drift {
        eprintln!(
            "{}: {}",
            if options.check { file.state().to_string() } else { "updated".to_owned() },
            file.path().display()
        );
    }
    for file in &licences {
        eprintln!("{}: {file}", if options.check { "differs" } else { "updated" });
    }
    eprintln!(
        "{}",
        if is_stale {
            "the bindings are out of date; run: cargo xtask codegen"
        } else {
            "the bindings are up to date"
        }
    );
    Ok(ExitCode::from(u8::from(is_stale)))
}

/// A package can only hold files of its own directory. Gives the copies that differed.
fn copy_licences(only_check: bool) -> Result<Vec<String>> {
    let mut stale = Vec::new();
    for name in ["LICENSE-APACHE", "LICENSE-MIT"] {
        let (text, copy) = (fs::read(name)?, format!("generated/{name}"));
        if !fs::read(&copy).is_ok_and(|found| found == text) {
            if !only_check {
                fs::write(&copy, text)?;
            }
            stale.push(copy);
        }
    }
    Ok(stale)
}
