//! Builds and runs the benchmark in bench/.

use std::fs;
use std::path::PathBuf;
use std::process::{Command, ExitCode};

use anyhow::{Context, Result, ensure};

use crate::workspace::{self, root};

const PARTS: [&str; 8] =
    ["speed", "routes", "memory", "generator", "builds", "ubl", "netex", "niem"];

#[derive(clap::Args)]
pub struct Options {
    /// The directory that holds corpus/. The rows that need it are left out if ../shared is absent
    shared: Option<PathBuf>,
    /// Measure only these parts. `ubl`, `netex` and `niem` compile those sets, which takes minutes
    #[arg(long, value_delimiter = ',', value_parser = PARTS, default_values = &PARTS[..5])]
    only: Vec<String>,
    /// Also time the first read of a UBL invoice, whose bindings take a minute to compile
    #[arg(long)]
    ubl: bool,
    /// Measure the crates of this git revision, with today's benchmark
    #[arg(long, value_name = "REV")]
    at: Option<String>,
}

pub fn run(options: &Options) -> Result<ExitCode> {
    let shared = match &options.shared {
        Some(given) => {
            Some(given.canonicalize().with_context(|| format!("cannot find {}", given.display()))?)
        }
        None => root().join("../shared").canonicalize().ok(),
    };
    ensure!(shared.is_some() || !options.ubl, "--ubl needs the outside files");
    let scratch = root().join("target/bench");
    if options.only.iter().any(|part| part == "netex" || part == "niem") {
        let shared = shared.as_ref().context("the industry sets need the outside files")?;
        fs::create_dir_all(&scratch)?;
        workspace::unpack(&shared.join("corpus/industry.tar.xz"), &scratch)?;
    }
    let root = options.at.as_deref().map_or_else(|| Ok(root().to_owned()), export)?;
    let cargo = |task: &str| {
        let mut command = Command::new(env!("CARGO"));
        command.args([task, "--release", "--target-dir"]).arg(root.join("target"));
        command.current_dir(&root);
        command
    };
    if options.only != ["routes"] {
        succeed(cargo("build").args(["--package", "xsdbind"]))?;
    }

    let mut bench = cargo("run");
    bench.args(["--manifest-path", "bench/Cargo.toml"]).env_remove("BENCH_SHARED");
    match shared {
        Some(shared) => {
            let feature = if options.ubl { "ubl" } else { "outside" };
            bench.args(["--features", feature]).env("BENCH_SHARED", shared);
        }
        None => eprintln!("../shared is absent, so the rows for CAP, DE and UBL are left out"),
    }
    bench.arg("--").arg(root.join("target/release/xsdbind")).arg(scratch);
    succeed(bench.args(&options.only))?;
    Ok(ExitCode::SUCCESS)
}

/// The files of a revision, with today's bench/ in place of its own.
fn export(revision: &str) -> Result<PathBuf> {
    let copy = root().join("target/bench-at");
    workspace::make_empty(&copy)?;
    workspace::export(revision, ".", &copy)?;
    workspace::export("HEAD", "bench", &copy)?;
    Ok(copy)
}

fn succeed(command: &mut Command) -> Result<()> {
    let status = command.status().with_context(|| format!("cannot run {command:?}"))?;
    ensure!(status.success(), "{command:?} failed");
    Ok(())
}
