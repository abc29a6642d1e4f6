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
    /// The version of XML Schema [default: 1.1 if the set cannot be 1.0, else 1.0]
    #[arg(long, value_enum, value_name = "VERSION")]
    xsd: Option<Xsd>,
    /// What becomes of a schema that breaks a rule, though its meaning is plain [default: tolerant for `generate`, else strict]
    #[arg(long, value_enum)]
    checks: Option<Checks>,
    /// The most that any element wildcard may demand [default: what the schema says]
    #[arg(long, value_enum)]
    wildcards: Option<Wildcards>,
    /// Read a name as the schema's own, as in `Colour=Color`, `{urn:v1}={urn:v2}` or `{}={urn:v2}`
    #[arg(long, value_name = "OTHER=OWN", value_parser = parse_alias)]
    alias: Vec<(String, String)>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Xsd {
    #[value(name = "1.0")]
    V1_0,
    #[value(name = "1.1")]
    V1_1,
}

#[derive(Clone, Copy, ValueEnum)]
enum Wildcards {
    /// Check what the set declares, and let the rest through
    Lax,
    /// Check nothing
    Skip,
}

#[derive(Clone, Copy, ValueEnum)]
enum Checks {
    /// Refuse it
    Strict,
    /// Use it
    Tolerant,
}

/// For the commands that speak of Rust types.
#[derive(Clone, Copy, Default, ValueEnum)]
pub enum Names {
    /// By their whole path
    #[default]
    Full,
    /// By the shortest end of their path that is unique
    Short,
}

impl From<Names> for xsdbind::Names {
    fn from(names: Names) -> Self {
        match names {
            Names::Full => Self::Full,
            Names::Short => Self::Short,
        }
    }
}

impl Loading {
    pub fn config(&self, schemas: &[impl AsRef<Path>], limits: &[limits::Setting]) -> Config {
        let (_, schema_limits) = limits::apply(limits);
        let config = Config::new().schemas(schemas).limits(schema_limits);
        let config = self.catalog.iter().fold(config, Config::catalog);
        let config =
            self.alias.iter().fold(config, |config, (other, own)| config.alias(other, own));
        let config = match self.xsd {
            Some(Xsd::V1_0) => config.xsd(xsdbind::XsdVersion::V1_0),
            Some(Xsd::V1_1) => config.xsd(xsdbind::XsdVersion::V1_1),
            None => config,
        };
        let config = match self.wildcards {
            Some(Wildcards::Lax) => config.wildcards(xsdbind::Wildcards::Lax),
            Some(Wildcards::Skip) => config.wildcards(xsdbind::Wildcards::Skip),
            None => config,
        };
        match self.checks {
            Some(Checks::Strict) => config.checks(xsdbind::Checks::Strict),
            Some(Checks::Tolerant) => config.checks(xsdbind::Checks::Tolerant),
            None => config,
        }
    }
}

pub fn project(file: Option<&Path>) -> Result<Project> {
    Project::load(project_file(file)?)
}

/// This file, or else the nearest one.
pub fn project_file(file: Option<&Path>) -> Result<PathBuf> {
    file.map_or_else(find_project, |file| Ok(file.to_owned()))
}

/// A namespace may hold `=`.
fn parse_alias(text: &str) -> Result<(String, String), String> {
    let place = text.find("}={").map(|brace| brace + 1).or_else(|| text.find('='));
    let place = place.ok_or("expected OTHER=OWN")?;
    Ok((text[..place].to_owned(), text[place + 1..].to_owned()))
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
        fault.help = Some(
            "try `xsdbind generate SCHEMA.xsd --out DIR`, or `xsdbind diff OLD NEW`".to_owned(),
        );
        fault.into()
    })
}
