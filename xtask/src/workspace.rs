//! What the tasks share: where the project is, how Cargo is run, and how a task reports.

use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, Output};
use std::time::Instant;
use std::{env, fs};

use anyhow::{Context, Result, ensure};

pub fn root() -> &'static Path {
    let xtask = Path::new(env!("CARGO_MANIFEST_DIR"));
    xtask.parent().unwrap_or(xtask)
}

/// Scratch crates build here too, so that dependencies are not built twice.
pub fn target() -> Result<PathBuf> {
    let program = env::current_exe()?;
    Ok(program.ancestors().nth(2).context("cannot find the target directory")?.to_owned())
}

/// Where a debug build puts this program.
pub fn program(name: &str) -> Result<PathBuf> {
    Ok(target()?.join("debug").join(format!("{name}{}", env::consts::EXE_SUFFIX)))
}

pub fn cargo(directory: &Path) -> Result<Command> {
    let mut command = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    command.current_dir(directory).env("CARGO_TARGET_DIR", target()?);
    Ok(command)
}

/// In the order of their names.
pub fn files_in(directory: &Path) -> Result<Vec<PathBuf>> {
    let entries = fs::read_dir(directory);
    let entries = entries.with_context(|| format!("cannot read {}", directory.display()))?;
    let mut paths = entries.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    paths.sort();
    Ok(paths)
}

pub fn make_empty(directory: &Path) -> Result<()> {
    if directory.exists() {
        fs::remove_dir_all(directory)?;
    }
    Ok(fs::create_dir_all(directory)?)
}

pub fn unpack(archive: &Path, directory: &Path) -> Result<()> {
    let tar = Command::new("tar").arg("xf").arg(archive).arg("-C").arg(directory).output();
    let tar = tar.context("cannot run tar")?;
    ensure!(tar.status.success(), "cannot unpack {}:\n{}", archive.display(), stderr(&tar));
    Ok(())
}

/// Puts `part` of a git revision into `directory`.
pub fn export(revision: &str, part: &str, directory: &Path) -> Result<()> {
    let archive = directory.with_extension("tar");
    let mut git = Command::new("git");
    git.current_dir(root()).args(["archive", "--output"]).arg(&archive);
    let git = git.args(["--end-of-options", revision, part]).output().context("cannot run git")?;
    let advice = "a shallow clone needs `git fetch --unshallow`";
    ensure!(git.status.success(), "git has no revision {revision}; {advice}\n{}", stderr(&git));
    unpack(&archive, directory)
}

/// For use within a basic string.
pub fn in_toml(path: &Path) -> String {
    path.display().to_string().replace('\\', "\\\\").replace('"', "\\\"")
}

pub fn stderr(run: &Output) -> String {
    String::from_utf8_lossy(&run.stderr).into_owned()
}

pub fn timed<T>(done: &str, work: impl FnOnce() -> T) -> T {
    let start = Instant::now();
    let result = work();
    println!("{done:<32} {:>6.1} s", start.elapsed().as_secs_f64());
    result
}

pub fn verdict(failures: &[String]) -> ExitCode {
    for failure in failures {
        println!("failure: {failure}");
    }
    println!("{} failures", failures.len());
    ExitCode::from(u8::from(!failures.is_empty()))
}
