//! Changes, with what the command says of them besides.

use super::{Change, Witness};
use crate::{Diagnostic, Result, Schema};

/// All that one run of `xsdbind diff` found.
#[derive(Default)]
pub struct Comparison {
    /// By set, then by path.
    pub lines: Vec<Reported>,
    /// Of the inputs.
    pub warnings: Vec<Diagnostic>,
}

/// One line of the report.
pub struct Reported {
    /// What changed.
    pub change: Change,
    /// Its set in `xsdbind.toml`.
    pub set: Option<String>,
    /// `xsdbind.toml` says that the break is meant.
    pub is_accepted: bool,
    /// `None` if none was looked for.
    pub witness: Option<Witness>,
}

/// [`Schema::diff`], for the command.
pub fn compare_schemas(old: &Schema, new: &Schema, wants_witnesses: bool) -> Result<Comparison> {
    let lines = old.compare(new, None, wants_witnesses)?;
    Ok(Comparison { lines, warnings: [old.warnings(), new.warnings()].concat() })
}

impl From<Change> for Reported {
    fn from(change: Change) -> Self {
        Self { change, set: None, is_accepted: false, witness: None }
    }
}
