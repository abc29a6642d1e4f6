//! The generator's whole line, from schema files to Rust source.

use std::path::PathBuf;

use crate::emit::{File, Mount, emit};
use crate::externs::Externs;
use crate::layout::Layout;
use crate::load::load;
use crate::lower::lower;
use crate::resolve::resolve;
use crate::{Config, Result};

pub(crate) struct Generated {
    /// `mod.rs` first.
    pub files: Vec<File>,
    /// Every schema and catalog that was read.
    pub inputs: Vec<PathBuf>,
}

/// `externs` pairs the Rust path of each set that this one builds on with that set's configuration.
pub(crate) fn generate(config: &Config, externs: &[(String, Config)], mount: Mount) -> Result<Generated> {
    let mut inputs = Vec::new();
    let mut existing = Externs::default();
    for (path, config) in externs {
        let sources = load(&config.schemas, &config.catalogs, &config.limits)?;
        let model = resolve(&sources)?;
        let layout = Layout::new(&model, &existing.module_names(&model, &config.modules)?, &config.roots)?;
        existing.add(path, &layout, &lower(&layout, config, &existing)?);
        inputs.extend_from_slice(sources.files_read());
    }

    let sources = load(&config.schemas, &config.catalogs, &config.limits)?;
    let model = resolve(&sources)?;
    let layout = Layout::new(&model, &existing.module_names(&model, &config.modules)?, &config.roots)?;
    existing.check(&layout)?;
    let bindings = lower(&layout, config, &existing)?;
    let files = emit(&layout, &bindings, config, &existing, mount)?;
    inputs.extend_from_slice(sources.files_read());
    Ok(Generated { files, inputs })
}
