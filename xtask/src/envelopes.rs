//! Runs the tests of `xtask/envelopes/` in a scratch crate: the real alerts and envelopes of the
//! corpus, and bindings that build on those of `edxl`.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, Result, ensure};
use xsdbind::{Config, ErrorKind, Project};

use crate::workspace::{self, in_toml};

const CS01: &str = "de-2.0-cs01/schema/edxl-de-v2.0-wd09.xsd";

#[derive(clap::Args)]
pub struct Options {
    /// The folder that holds corpus/edxl/ and corpus/documents.tsv
    #[arg(value_name = "SHARED_DIR")]
    shared: PathBuf,
}

pub fn run(options: &Options) -> Result<ExitCode> {
    let root = workspace::root();
    let corpus = std::path::absolute(options.shared.join("corpus"))?;
    ensure!(corpus.join("edxl").is_dir(), "{} has no corpus/edxl", options.shared.display());
    let scratch = workspace::target()?.join("scratch/envelopes");

    refuse_the_other_edition(root, &corpus, &scratch)?;
    write_crates(root, &scratch)?;
    let cargo = |arguments: &[&str]| {
        let mut command = workspace::cargo(&scratch)?;
        command.args(arguments).env("CORPUS", &corpus);
        anyhow::Ok(command)
    };
    // Denying warnings by a flag would rebuild every dependency.
    let build = cargo(&["test", "--no-run", "--color=never"])?.output()?;
    let log = String::from_utf8_lossy(&build.stderr);
    let has_warnings = log.lines().any(|line| line.starts_with("warning: `envelope"));
    if !build.status.success() || has_warnings {
        eprintln!("{log}\nerror: the bindings or their tests do not compile cleanly");
        return Ok(ExitCode::FAILURE);
    }
    let passed = cargo(&["test", "--quiet"])?.status()?.success();
    Ok(ExitCode::from(u8::from(!passed)))
}

/// The same namespaces with other names in them must not pass for ours.
fn refuse_the_other_edition(root: &Path, corpus: &Path, scratch: &Path) -> Result<()> {
    let config = Config::new()
        .schemas(&[corpus.join("edxl").join(CS01)])
        .catalog(corpus.join("edxl/catalog.xml"))
        .extern_path_from("edxl::csd04", root.join("xsdbind.toml"));
    let error = config.generate(scratch).err().context("DE 2.0 was generated on top of csd04")?;
    let is_named = error.to_string().contains("the type `ct:ValueListType` differs");
    ensure!(error.kind() == ErrorKind::Schema && is_named, "refused for the wrong reason: {error}");
    Ok(())
}

/// A crate of bindings, and around it one that holds the tests.
fn write_crates(root: &Path, scratch: &Path) -> Result<()> {
    fs::create_dir_all(scratch)?;
    for (template, name) in [("manifest.toml", "Cargo.toml"), ("sets.toml", "xsdbind.toml")] {
        let text = fs::read_to_string(root.join("xtask/envelopes").join(template))?;
        let text = text.replace("$ROOT", &in_toml(root));
        fs::write(scratch.join(name), text)?;
    }
    // With the workspace's versions, its compiled dependencies serve here too.
    fs::copy(root.join("Cargo.lock"), scratch.join("Cargo.lock"))?;
    Project::load(scratch.join("xsdbind.toml"))?.generate()?.write()?;
    Ok(())
}
