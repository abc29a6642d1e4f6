//! Builds and runs the benchmark in bench/.

use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use anyhow::{Context, Result, ensure};

#[derive(clap::Args)]
pub struct Options {
    /// The directory that holds bench/ and corpus/
    #[arg(default_value = "../shared")]
    shared: PathBuf,
    /// Measure only these parts
    #[arg(long, value_delimiter = ',', value_parser = ["speed", "memory", "generator"], default_value = "speed,memory,generator")]
    only: Vec<String>,
    /// Also compile the UBL bindings, which takes minutes
    #[arg(long)]
    ubl: bool,
}

pub fn run(options: &Options) -> Result<ExitCode> {
    let shared = options
        .shared
        .canonicalize()
        .with_context(|| format!("cannot find {}", options.shared.display()))?;
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..").canonicalize()?;
    let target = root.join("target");
    let cargo = |task: &str| {
        let mut command = Command::new(env!("CARGO"));
        command.args([task, "--release", "--target-dir"]).arg(&target).current_dir(&root);
        command
    };
    ensure!(
        cargo("build").args(["--package", "xsdbind"]).status()?.success(),
        "cannot build xsdbind"
    );

    let mut bench = cargo("run");
    bench.args(["--manifest-path", "bench/Cargo.toml"]).env("BENCH_SHARED", shared);
    if options.ubl {
        bench.args(["--features", "ubl"]);
    }
    bench
        .arg("--")
        .arg(target.join("release/xsdbind"))
        .arg(target.join("bench"))
        .args(&options.only);
    ensure!(bench.status()?.success(), "the benchmark failed");
    Ok(ExitCode::SUCCESS)
}
