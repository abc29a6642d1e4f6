//! The options of every command that loads schemas.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use xsdbind::Config;

use crate::limits;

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
