//! Turns schema documents into components, and finds every fault that XML Schema defines for them.
//!
//! A definition with a fault is left unbuilt, and so is whatever is made of it, without a second
//! report. Nothing recurses deeper than [`SchemaLimits::depth`](crate::SchemaLimits::depth).

mod build;
pub(crate) mod builtins;
mod check;
mod choices;
mod copies;
mod definitions;
pub(crate) mod derivation;
mod faults;
mod item;
pub(crate) mod language;
mod lapses;
mod overrides;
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

pub(crate) use self::choices::apply_choices;
use self::faults::Faults;
use self::lapses::Lapses;
use self::plan::Plan;
use self::symbols::Symbols;
use crate::load::{Sources, locate_in};
use crate::model::{Model, Span, TypeKind};
use crate::{Checks, Result};

/// The components, and the faults that `checks` let pass.
pub(crate) fn resolve(sources: &Sources, checks: Checks) -> Result<(Model, Lapses)> {
    let mut faults = Faults::new(sources, checks);
    let malformed = syntax::check(sources, &mut faults);
    let mut symbols = Symbols::collect(sources, &mut faults);
    let definitions = definitions::list(&mut symbols, &malformed, &mut faults);
    let plan = Plan::new(definitions, &symbols, &mut faults);
    let built = build::build(sources, &symbols, plan, &mut faults);
    let ambiguous = check::content_models(&built, &sources.limits, &mut faults);
    let mut model = built.model;
    for id in ambiguous {
        if let TypeKind::Complex(complex) = &mut model.types[id.0].kind {
            complex.is_ambiguous = true;
        }
    }
    Ok((model, faults.finish()?))
}

impl Model {
    /// The file, line, column and excerpt of `span`.
    pub fn locate(&self, span: &Span) -> Location {
        let file = &self.files[span.file];
        locate_in(&file.path, &file.text, span.bytes.clone())
    }
}
