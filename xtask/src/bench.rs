//! Builds and runs the benchmark in bench/.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use anyhow::{Context, Result, ensure};

#[derive(clap::Args)]
pub struct Options {
    /// The directory that holds corpus/. The rows that need it are left out if ../shared is absent
    shared: Option<PathBuf>,
    /// Measure only these parts
    #[arg(long, value_delimiter = ',', value_parser = ["speed", "routes", "memory", "generator"], default_value = "speed,routes,memory,generator")]
    only: Vec<String>,
    /// Also compile the UBL bindings, which takes minutes
    #[arg(long)]
    ubl: bool,
    /// Measure the crates of this git revision, with today's benchmark
    #[arg(long, value_name = "REV")]
    at: Option<String>,
}

pub fn run(options: &Options) -> Result<ExitCode> {
    let mut root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..").canonicalize()?;
    let shared = match &options.shared {
        Some(given) => {
            Some(given.canonicalize().with_context(|| format!("cannot find {}", given.display()))?)
        }
        None => root.join("../shared").canonicalize().ok(),
    };
    ensure!(shared.is_some() || !options.ubl, "--ubl needs the outside files");
    let target = root.join("target");
    if let Some(revision) = &options.at {
        root = export(&root, revision)?;
    }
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
    bench.arg("--").arg(root.join("target/release/xsdbind")).arg(target.join("bench"));
    succeed(bench.args(&options.only))?;
    Ok(ExitCode::SUCCESS)
}

/// The files of a revision, with today's bench/ in place of its own.
fn export(root: &Path, revision: &str) -> Result<PathBuf> {
    let (copy, archive) = (root.join("target/bench-at"), root.join("target/bench-at.tar"));
    let _ = fs::remove_dir_all(&copy);
    fs::create_dir_all(&copy)?;
    for (revision, part) in [(revision, "."), ("HEAD", "bench")] {
        let mut git = Command::new("git");
        git.current_dir(root).args(["archive", "--output"]).arg(&archive);
        succeed(git.args(["--end-of-options", revision, part]))?;
        succeed(Command::new("tar").arg("-xf").arg(&archive).current_dir(&copy))?;
    }
    Ok(copy)
}

fn succeed(command: &mut Command) -> Result<()> {
    let status = command.status().with_context(|| format!("cannot run {command:?}"))?;
    ensure!(status.success(), "{command:?} failed");
    Ok(())
}
