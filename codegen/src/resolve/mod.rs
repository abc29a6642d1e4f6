//! Turns schema documents into components, and finds every fault that XSD 1.0 defines for them.
//!
//! A definition with a fault is left unbuilt, and so is whatever is made of it, without a second
//! report. Nothing recurses deeper than [`SchemaLimits::depth`](crate::SchemaLimits::depth).

mod build;
pub(crate) mod builtins;
mod check;
mod copies;
mod definitions;
pub(crate) mod derivation;
mod faults;
mod item;
mod plan;
mod redefine;
pub(crate) mod stand_ins;
mod symbols;
mod syntax;
#[cfg(test)]
mod tests;
pub(crate) mod value_space;
pub(crate) mod wildcards;

use xsdbind_runtime::Location;

use self::faults::Faults;
use self::plan::Plan;
use self::symbols::Symbols;
use crate::Result;
use crate::load::{Sources, locate_in};
use crate::model::{Model, Span};

pub(crate) fn resolve(sources: &Sources) -> Result<Model> {
    let mut faults = Faults::new(sources);
    let malformed = syntax::check(sources, &mut faults);
    let mut symbols = Symbols::collect(sources, &mut faults);
    let definitions = definitions::list(&mut symbols, &malformed, &mut faults);
    let plan = Plan::new(definitions, &symbols, &mut faults);
    let built = build::build(sources, &symbols, plan, &mut faults);
    check::content_models(&built, &sources.limits, &mut faults);
    faults.into_error().map_or(Ok(built.model), Err)
}

impl Model {
    /// The file, line, column and excerpt of `span`.
    pub fn locate(&self, span: &Span) -> Location {
        let file = &self.files[span.file];
        locate_in(&file.path, &file.text, span.bytes.clone())
    }
}
