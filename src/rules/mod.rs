//! The rules that only the specifications' prose states.
//!
//! They run on a tree of elements and not on Rust types, so they are written once for both
//! editions, for other standards' types, and for wildcard content.

mod alerts;
mod crossing;
mod crs;
mod finding;
mod paths;
mod positions;
pub(crate) mod shapes;
pub(crate) mod text_shapes;
mod topics;
mod values;

use xsdbind_runtime::inspect::Tree;

use crate::{Bound, Error, Result};
use topics::Topics;

#[cfg(feature = "cap")]
pub(crate) use alerts::{name_fault, split_reference};
#[cfg(feature = "geojson")]
pub(crate) use crs::Crs;
pub use finding::{Finding, Findings, Rule};
#[cfg(feature = "csd04")]
pub(crate) use values::language_fault;

/// Checks any generated value: one of ours, or one of your own bindings that holds ours or copies.
pub trait Check: Bound {
    /// Every fault against the schema and against each [`Rule`], however deep it lies.
    fn check(&self) -> Findings;
}

impl<T: Bound> Check for T {
    fn check(&self) -> Findings {
        check_tree(Tree::of(self), |_| Vec::new())
    }
}

/// `more` gives faults against other schemas than the value's own.
pub(crate) fn check_tree(tree: Result<Tree>, more: fn(&Tree) -> Vec<Error>) -> Findings {
    match tree {
        Ok(tree) => {
            let more = more(&tree);
            apply(
                &tree,
                tree.faults().into_iter().chain(&more).flat_map(Finding::of_schema).collect(),
            )
        }
        Err(error) => Findings::new(Finding::of_schema(&error).collect()),
    }
}

/// Adds to what is `known`, except about an element that is already known to be at fault.
pub(crate) fn apply(tree: &Tree, mut known: Vec<Finding>) -> Findings {
    let (mut found, mut topics) = (Vec::new(), Topics::default());
    for element in tree.elements() {
        let own = topics.of(element);
        let (mut holds_gml, mut is_period) = (false, false);
        for child in element.children().map(|child| topics.of(child)) {
            holds_gml |= child.is_gml;
            is_period |= child.starts_period;
        }
        if own.is_gml || holds_gml {
            shapes::check(element, &mut found);
        }
        if own.is_cap_or_de {
            text_shapes::check(element, &mut found);
            alerts::check(element, &mut found);
        }
        if is_period {
            found.extend(values::period_fault(element));
        }
        if own.is_currency || element.attributes().next().is_some() {
            values::check(element, &mut found);
        }
    }
    let at_fault: std::collections::HashSet<_> = known.iter().map(|known| &known.path).collect();
    // The schema also counts and parses positions. No other rule can repeat what it says.
    found.retain(|finding| {
        !matches!(finding.rule, Rule::NotANumber | Rule::TooFewPositions)
            || !at_fault.contains(&finding.path)
    });
    known.append(&mut found);
    Findings::new(known)
}
