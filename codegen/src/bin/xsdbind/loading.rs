//! The options of every command that loads schemas.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use xsdbind::{Config, Diagnostic, ErrorKind, Project, Result};

use crate::limits;

const PROJECT_FILE: &str = "xsdbind.toml";

#[derive(Args, Clone)]
pub struct Loading {
    /// An OASIS XML catalog, which maps remote locations to local files
    #[arg(long, value_name = "FILE")]
    pub catalog: Vec<PathBuf>,
    /// What becomes of a schema that breaks a rule, though its meaning is plain [default: tolerant for `generate`, else strict]
    #[arg(long, value_enum)]
    checks: Option<Checks>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Checks {
    /// Refuse it
    Strict,
    /// Use it
    Tolerant,
}

impl Loading {
    pub fn config(&self, schemas: &[impl AsRef<Path>], limits: &[limits::Setting]) -> Config {
        let (_, schema_limits) = limits::apply(limits);
        let config = Config::new().schemas(schemas).limits(schema_limits);
        let config = self.catalog.iter().fold(config, Config::catalog);
        match self.checks {
            Some(Checks::Strict) => config.checks(xsdbind::Checks::Strict),
            Some(Checks::Tolerant) => config.checks(xsdbind::Checks::Tolerant),
            None => config,
        }
    }
}

/// From this file, or else from the nearest one.
pub fn project(file: Option<&Path>) -> Result<Project> {
    Project::load(file.map_or_else(find_project, |file| Ok(file.to_owned()))?)
}

/// In this directory or one above it, by a relative path.
fn find_project() -> Result<PathBuf> {
    let levels = std::env::current_dir()?.ancestors().count();
    let mut candidates =
        (0..levels).map(|level| PathBuf::from("../".repeat(level)).join(PROJECT_FILE));
    candidates.find(|path| path.is_file()).ok_or_else(|| {
        let mut fault = Diagnostic::new(
            ErrorKind::Config,
            format!("no schema was given, and there is no {PROJECT_FILE} here or above"),
        );
        fault.help = Some("try `xsdbind generate SCHEMA.xsd --out DIR`".to_owned());
        fault.into()
    })
}
