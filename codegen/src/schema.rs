//! A schema loaded at run time.

use std::collections::BTreeMap;
use std::io;
use std::path::Path;

use xsdbind_runtime::engine::Linked;

use crate::layout::Layout;
use crate::link::link;
use crate::load::Provenance;
use crate::model::Model;
use crate::resolve::{apply_choices, resolve};
use crate::{Checks, Config, Diagnostic, Names, ReadOptions, Result};

/// A schema loaded at run time, which runs the very validator that generated types run.
///
/// ```no_run
/// let schema = xsdbind::Schema::load(&["order.xsd"])?;
/// schema.validate(std::fs::read("order.xml")?)?;
/// # Ok::<(), xsdbind::Error>(())
/// ```
#[derive(Debug)]
pub struct Schema {
    pub(crate) model: Model,
    pub(crate) provenance: Provenance,
    /// An error for each that generating needs, and a warning for the others.
    pub(crate) missing_files: Vec<Diagnostic>,
    /// Those of the bindings that a diff speaks of.
    pub(crate) names: Names,
    linked: Linked,
    warnings: Vec<Diagnostic>,
}

impl Schema {
    /// Loads these files and all that they include or import. For catalogs, see [`Config::load`].
    pub fn load(schemas: &[impl AsRef<Path>]) -> Result<Self> {
        Config::new().schemas(schemas).load()
    }

    /// Validates a document, and gives all its faults.
    pub fn validate(&self, xml: impl AsRef<[u8]>) -> Result<()> {
        self.validate_with(xml, &ReadOptions::default()).map(drop)
    }

    /// The same with other limits, or leniently. Gives the warnings.
    pub fn validate_with(
        &self,
        xml: impl AsRef<[u8]>,
        options: &ReadOptions,
    ) -> Result<Vec<Diagnostic>> {
        self.linked.validate(xml.as_ref(), options)
    }

    /// The same for a document of any size, from a stream that need not be buffered.
    pub fn validate_reader_with(
        &self,
        reader: impl io::Read,
        options: &ReadOptions,
    ) -> Result<Vec<Diagnostic>> {
        self.linked.validate_reader(reader, options)
    }

    /// The includes and imports that led nowhere, and that nothing refers to.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    pub(crate) fn new(config: &Config) -> Result<Self> {
        Self::adjusted(config, |model| model)
    }

    pub(crate) fn adjusted(config: &Config, adjust: impl FnOnce(Model) -> Model) -> Result<Self> {
        let sources = config.sources()?;
        let (mut model, _) = resolve(&sources, config.checks.unwrap_or(Checks::Strict))?;
        apply_choices(&mut model, config)?;
        let model = adjust(model);
        let linked = link(&Layout::new(&model, &BTreeMap::new(), &[])?)?;
        Ok(Self {
            model,
            provenance: Provenance::new(&sources, &config.schemas, &config.catalogs),
            missing_files: sources.missing_files(true).collect(),
            names: config.names,
            linked,
            warnings: sources.gaps(false).collect(),
        })
    }
}
