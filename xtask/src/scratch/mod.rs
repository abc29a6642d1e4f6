//! Compiles sets of bindings in a throwaway workspace, and takes documents through them.

pub mod tree;

use std::collections::BTreeMap;
use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::atomic::{AtomicUsize, Ordering};

use anyhow::{Context, Result, ensure};

use crate::workspace::{self, stderr};

/// The part of each batch's `main.rs` that is the same in all.
const ROUND_TRIP: &str = include_str!("round_trip.rs");

/// A Cargo workspace under `target/scratch/`. Each batch of sets is one program.
pub struct Scratch {
    name: &'static str,
    directory: PathBuf,
    batches: Vec<Vec<String>>,
    /// Numbers the written documents.
    runs: AtomicUsize,
}

/// What generated code made of a document.
pub enum Verdict {
    /// It was read, written to this file, and read again to an equal value.
    Valid(PathBuf),
    Invalid(String),
    /// It was accepted, but did not come back; or the program died.
    Broken(String),
}

/// The first complaint about each set that has any.
pub type Complaints = BTreeMap<String, String>;

impl Scratch {
    pub fn new(name: &'static str) -> Result<Self> {
        let directory = workspace::target()?.join("scratch").join(name);
        workspace::make_empty(&directory.join("written"))?;
        Ok(Self { name, directory, batches: Vec::new(), runs: AtomicUsize::new(0) })
    }

    /// A place for a file of the task's own.
    pub fn path(&self, name: &str) -> PathBuf {
        self.directory.join(name)
    }

    /// `set` is a Rust identifier.
    pub fn generate(&self, set: &str, config: &xsdbind::Config) -> xsdbind::Result<()> {
        config.generate(self.directory_of(set))?.write().map(drop)
    }

    pub fn directory_of(&self, set: &str) -> PathBuf {
        self.directory.join("sets").join(set)
    }

    /// Compiles generated sets with warnings denied. Those that fail are left out and returned.
    pub fn build(&mut self, batches: Vec<Vec<String>>) -> Result<Complaints> {
        self.batches = batches;
        let mut culprits = Complaints::new();
        loop {
            self.batches.retain(|batch| !batch.is_empty());
            self.write_workspace()?;
            let complaints = self.cargo(&["build", "--bins"])?;
            if complaints.is_empty() {
                return Ok(culprits);
            }
            for batch in &mut self.batches {
                batch.retain(|set| !complaints.contains_key(set));
            }
            culprits.extend(complaints);
        }
    }

    /// Runs Clippy and rustdoc on what was built, both private to a program and public in a library.
    pub fn lint(&self) -> Result<Complaints> {
        let mut complaints = self.cargo(&["doc", "--no-deps", "--examples"])?;
        complaints.extend(self.cargo(&["clippy", "--no-deps", "--bins", "--examples"])?);
        Ok(complaints)
    }

    pub fn round_trip(&self, set: &str, document: &Path) -> Verdict {
        let Some(batch) = self.batches.iter().position(|sets| sets.iter().any(|own| own == set))
        else {
            return Verdict::Broken("its bindings were not built".to_owned());
        };
        let label = self.runs.fetch_add(1, Ordering::Relaxed);
        let written = self.directory.join(format!("written/{set}-{label}.xml"));
        let run =
            |program| Ok(Command::new(program).arg(set).arg(document).arg(&written).output()?);
        let run = match workspace::program(&self.package(batch)).and_then(run) {
            Ok(run) => run,
            Err(error) => return Verdict::Broken(format!("cannot run the bindings: {error}")),
        };
        let said = stderr(&run).split_whitespace().collect::<Vec<_>>().join(" ");
        match run.status.code() {
            Some(0) => Verdict::Valid(written),
            Some(1) => Verdict::Invalid(said),
            Some(2) => Verdict::Broken(said),
            _ => Verdict::Broken(format!("{}: {said}", run.status)),
        }
    }

    fn package(&self, batch: usize) -> String {
        format!("scratch-{}-{batch}", self.name)
    }

    fn write_workspace(&self) -> Result<()> {
        let project = workspace::root();
        let members: Vec<_> = (0..self.batches.len()).map(|batch| self.package(batch)).collect();
        let runtime = project.join("runtime");
        // Dependencies keep the project's profile, so that Cargo can reuse them.
        let profile =
            |package| format!("package.{package} = {{ debug = false, incremental = false }}\n");
        let profiles: String = members.iter().map(profile).collect();
        self.write(
            "Cargo.toml",
            &format!(
                "[workspace]\nresolver = \"3\"\nmembers = {members:?}\n\
                 dependencies.xsdbind-runtime.path = {runtime:?}\n\
                 lints.rust = {{ warnings = \"deny\", missing_docs = \"deny\" }}\n\
                 [profile.dev]\ndebug = \"line-tables-only\"\n{profiles}"
            ),
        )?;
        fs::copy(project.join("Cargo.lock"), self.path("Cargo.lock"))?;
        for (package, sets) in members.iter().zip(&self.batches) {
            self.write(
                &format!("{package}/Cargo.toml"),
                &format!(
                    "[package]\nname = \"{package}\"\nedition = \"2024\"\n\
                     [[example]]\nname = \"{package}-library\"\npath = \"library.rs\"\n\
                     crate-type = [\"lib\"]\n\
                     [dependencies]\nxsdbind-runtime = {{ workspace = true, features = [\"xsd11\"] }}\n\
                     [lints]\nworkspace = true\n"
                ),
            )?;
            // The limit is that of a crate which xsdbind writes.
            let mut library = "//! Bindings.\n#![recursion_limit = \"1024\"]\n".to_owned();
            let mut program = format!("{ROUND_TRIP}\n");
            let mut table = String::new();
            for set in sets {
                let path = self.directory_of(set).join("mod.rs");
                writeln!(library, "/// A set.\n#[path = {path:?}]\npub mod {set};")?;
                writeln!(program, "#[path = {path:?}]\nmod {set};")?;
                let document = format!("{set}::Document");
                writeln!(
                    table,
                    "(\"{set}\", |xml| round_trip(xml, |xml| {document}::from_xml(xml), {document}::to_xml)),"
                )?;
            }
            writeln!(program, "const SETS: &[(&str, RoundTrip)] = &[\n{table}];")?;
            self.write(&format!("{package}/library.rs"), &library)?;
            self.write(&format!("{package}/src/main.rs"), &program)?;
        }
        Ok(())
    }

    /// Leaves an unchanged file alone, so that Cargo does too.
    fn write(&self, name: &str, text: &str) -> Result<()> {
        let path = self.path(name);
        if fs::read_to_string(&path).is_ok_and(|found| found == text) {
            return Ok(());
        }
        fs::create_dir_all(path.parent().unwrap_or(&self.directory))?;
        fs::write(&path, text).with_context(|| format!("cannot write {}", path.display()))
    }

    /// Fails if Cargo does and no set is to blame.
    fn cargo(&self, arguments: &[&str]) -> Result<Complaints> {
        if self.batches.is_empty() {
            return Ok(Complaints::new());
        }
        let run = workspace::cargo(&self.directory)?
            .args(arguments)
            .args(["--workspace", "--keep-going", "--quiet", "--message-format=short"])
            .arg("--color=never")
            .output()
            .context("cannot run cargo")?;
        let said = stderr(&run);
        let mut complaints = Complaints::new();
        let sets = self.path("sets");
        for line in said.lines() {
            let within = line.strip_prefix(&*sets.to_string_lossy()).unwrap_or_default();
            if let [_, set, complaint] = within.splitn(3, ['/', '\\']).collect::<Vec<_>>()[..] {
                complaints.entry(set.to_owned()).or_insert_with(|| complaint.to_owned());
            }
        }
        ensure!(run.status.success() || !complaints.is_empty(), "cargo failed:\n{said}");
        Ok(complaints)
    }
}
