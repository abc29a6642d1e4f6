//! One set of schemas with its documents, and what must hold for it.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, bail, ensure};
use xsdbind::{Checks, Config};

use crate::scratch::{Scratch, Verdict, tree};
use crate::workspace::{files_in, stderr};

pub struct Set {
    /// A Rust identifier.
    pub name: String,
    pub schemas: Vec<PathBuf>,
    pub catalog: Option<PathBuf>,
    pub checks: Checks,
    /// It knows only XSD 1.0.
    pub suits_xmllint: bool,
    pub numbers: tree::Numbers,
    pub documents: Vec<Document>,
}

pub struct Document {
    pub path: PathBuf,
    /// The one of the set's schemas that xmllint needs.
    pub schema: PathBuf,
    pub is_valid: bool,
}

impl Set {
    /// Drops the schemas whose path lacks `text`, and says whether any is left.
    pub fn keep_only(&mut self, text: &str) -> bool {
        self.schemas.retain(|schema| schema.to_string_lossy().contains(text));
        self.documents.retain(|document| self.schemas.contains(&document.schema));
        !self.schemas.is_empty()
    }

    /// Gives the number of lines, comments aside.
    pub fn generate(&self, scratch: &Scratch) -> Result<usize> {
        scratch.generate(&self.name, &self.config())?;
        let (mut lines, mut types) = (0, 0);
        for file in files_in(&scratch.directory_of(&self.name))? {
            for line in fs::read_to_string(file)?.lines().map(str::trim_start) {
                lines += usize::from(!line.is_empty() && !line.starts_with("//"));
                let is_type =
                    ["pub struct ", "pub enum ", "pub type "].map(|it| line.starts_with(it));
                types += usize::from(is_type.contains(&true));
            }
        }
        ensure!(types > 1, "it gives no type but `Document`");
        Ok(lines)
    }

    /// By the validator alone.
    pub fn wrong_verdicts(&self) -> Vec<String> {
        if self.documents.is_empty() {
            return Vec::new();
        }
        let schema = match self.config().load() {
            Ok(schema) => schema,
            Err(error) => return vec![format!("cannot load {}: {error}", self.name)],
        };
        let check = |document: &Document| match (
            schema.validate(fs::read(&document.path)?),
            document.is_valid,
        ) {
            (Ok(()), false) => bail!("accepted"),
            (Err(error), true) => Err(error.into()),
            _ => Ok(()),
        };
        let failure = |it| Some((it, check(it).err()?));
        let failures = self.documents.iter().filter_map(failure);
        failures
            .map(|(document, failure)| format!("{}: {failure:#}", document.path.display()))
            .collect()
    }

    pub fn round_trip(&self, document: &Document, scratch: &Scratch) -> Result<()> {
        let written = match (scratch.round_trip(&self.name, &document.path), document.is_valid) {
            (Verdict::Valid(written), true) => written,
            (Verdict::Valid(_), false) => bail!("accepted"),
            (Verdict::Invalid(_), false) => return Ok(()),
            (Verdict::Invalid(message) | Verdict::Broken(message), _) => bail!(message),
        };
        tree::compare_files(&document.path, &written, self.numbers)?;
        tree::compare_prefixes_in_files(&document.path, &written)?;
        if !self.suits_xmllint {
            return Ok(());
        }
        let xmllint = Command::new("xmllint")
            .args(["--noout", "--nonet", "--schema"])
            .args([&document.schema, &written])
            .env("XML_CATALOG_FILES", self.catalog.as_deref().unwrap_or(Path::new("")))
            .output()
            .context("cannot run xmllint")?;
        ensure!(
            xmllint.status.success(),
            "xmllint refuses what was written:\n{}",
            stderr(&xmllint)
        );
        Ok(())
    }

    fn config(&self) -> Config {
        let config = Config::new().schemas(&self.schemas).checks(self.checks);
        self.catalog.iter().fold(config, Config::catalog)
    }
}

/// The first `N` columns of each line of a file with a header.
pub fn read_table<const N: usize>(path: &Path) -> Result<Vec<[String; N]>> {
    let text =
        fs::read_to_string(path).with_context(|| format!("cannot read {}", path.display()))?;
    let row = |line: &str| {
        let columns: Vec<_> = line.split('\t').take(N).map(str::to_owned).collect();
        columns.try_into().ok().with_context(|| format!("`{line}` in {} is short", path.display()))
    };
    text.lines().skip(1).map(row).collect()
}

pub fn is_valid(verdict: &str) -> Result<bool> {
    ensure!(matches!(verdict, "valid" | "invalid"), "`{verdict}` is no verdict");
    Ok(verdict == "valid")
}
