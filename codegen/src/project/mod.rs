//! `xsdbind.toml`: the sets of bindings that a repository keeps checked in.

mod compare;
mod parse;
mod table;

use std::fs;
use std::path::{Path, PathBuf};

use xsdbind_runtime::engine::{nearest, quoted};

pub use self::compare::{Earlier, compare_projects};
use crate::emit::Mount;
use crate::output::fingerprint::fingerprint;
use crate::output::io_error;
use crate::output::package::Package;
use crate::{Config, Output, Result, config_error};

/// The sets of an `xsdbind.toml`, whose keys `xsdbind generate --help` lists.
///
/// This is `xsdbind generate --check` as a test:
///
/// ```no_run
/// let drift = xsdbind::Project::load("xsdbind.toml")?.generate()?.check()?;
/// assert!(drift.is_empty(), "run `xsdbind generate`");
/// # Ok::<(), xsdbind::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Project {
    path: PathBuf,
    /// By name.
    sets: Vec<Set>,
    /// Holds each set that has no directory of its own.
    package: Option<Package>,
    fingerprint: Option<PathBuf>,
    accepted: Vec<compare::Accepted>,
}

#[derive(Debug, Clone)]
struct Set {
    name: String,
    out: Option<PathBuf>,
    config: Config,
}

impl Project {
    /// Reads the file. The paths in it count from its directory.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let bytes = fs::read(path).map_err(io_error("read", path))?;
        parse::project(path, &bytes).map_err(|error| error.in_file(&path.display().to_string()))
    }

    /// Generates every set, and writes nothing yet.
    pub fn generate(&self) -> Result<Output> {
        let in_package: Vec<_> = self
            .sets
            .iter()
            .filter(|set| set.out.is_none())
            .map(|set| (set.name.as_str(), &set.config))
            .collect();
        let mut output = self
            .package
            .as_ref()
            .map_or_else(|| Ok(Output::default()), |package| package.with_sets(&in_package))?;
        for (set, out) in self.sets.iter().filter_map(|set| Some((set, set.out.as_ref()?))) {
            let files = set.config.files(Mount::Anywhere, &mut output)?;
            output.add_set(out, files)?;
        }
        if let Some(path) = &self.fingerprint {
            output.inputs.push(self.path.clone());
            let text = fingerprint(self.directory(), &output.inputs)?;
            output.add(path.clone(), text)?;
        }
        Ok(output)
    }

    /// The name and directory of the package that Rust code calls `crate_name`: the generated one,
    /// or else the one beside this file.
    pub(crate) fn package_of(&self, crate_name: &str) -> (String, PathBuf) {
        let is_named = |name: &str| name.replace('-', "_") == crate_name;
        if let Some(package) = self.package.as_ref().filter(|package| is_named(&package.name)) {
            return (package.name.clone(), package.directory.clone());
        }
        let directory = self.directory();
        let manifest = fs::read_to_string(directory.join("Cargo.toml")).unwrap_or_default();
        let name = parse::package_name(&manifest).filter(|name| is_named(name));
        (name.unwrap_or_else(|| crate_name.to_owned()), directory.to_owned())
    }

    /// Where its paths count from.
    pub(crate) fn directory(&self) -> &Path {
        parse::directory_of(&self.path)
    }

    /// By name.
    pub(crate) fn sets(&self) -> impl Iterator<Item = (&str, &Config)> {
        self.sets.iter().map(|set| (set.name.as_str(), &set.config))
    }

    pub(crate) fn set(&self, name: &str) -> Result<&Config> {
        self.sets().find(|(own, _)| *own == name).map(|(_, config)| config).ok_or_else(|| {
            let near = nearest(name, self.sets().map(|(name, _)| name));
            config_error(format!("{} has no set {}", self.path.display(), quoted(name)), near)
        })
    }
}
