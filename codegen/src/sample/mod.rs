//! Makes valid documents from a schema: grows a tree, mends its keys, writes it and validates it.

mod aim;
mod alternatives;
mod costs;
mod edges;
mod grow;
mod identity;
mod obstacle;
mod pattern;
mod plausible;
mod random;
mod route;
mod tree;
mod values;
mod wildcards;
mod write;

use std::collections::BTreeMap;

use xsdbind_runtime::engine::{nearest, quoted};

pub(crate) use self::aim::{Aim, Aimer};
use self::costs::Costs;
pub(crate) use self::edges::{TELLING, unmatched};
use self::grow::{Appetite, grow};
use self::obstacle::Obstacle;
pub(crate) use self::pattern::Difference;
pub(crate) use self::route::Step;
pub(crate) use self::values::Values;
use crate::layout::Layout;
use crate::model::ElementId;
use crate::resolve::stand_ins::{element_forms, global_elements};
use crate::{Diagnostic, Error, ErrorKind, Result, Schema, Severity, config_error};

const MOST_ELEMENTS: u64 = 100_000;
/// In characters, bytes or list items.
const LONGEST_VALUE: u64 = 1_000_000;
/// The most elements that one optional part may need.
const LARGEST_OPTION: u64 = 1000;
const ATTEMPTS: u64 = 48;
/// The namespace of the names that a sample makes up.
const FOREIGN: &str = "urn:example:other";

/// How much of what is optional a sample holds.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum SampleSize {
    /// Only what is required, or what a reference or key needs.
    Minimal,
    /// Some of it, as the seed decides, with substitutes, `xsi:type`, `xsi:nil`, mixed text and
    /// wildcard content.
    #[default]
    Varied,
    /// All of it, and each alternative of a choice that may repeat. A type within itself is
    /// minimal. Past 5,000 elements and attributes, each type is filled only once.
    Full,
}

impl Schema {
    /// Makes a valid document whose root is the global `element`, or says which constraint it could
    /// not meet.
    ///
    /// The name is `local`, `prefix:local` or `{namespace}local`, and an abstract element gives its
    /// simplest substitute. In one version of this crate, a seed gives the same document on every
    /// machine. It is an error if an include led nowhere.
    ///
    /// An optional part that cannot be made is left out. A document that needs more than 100,000
    /// elements or 256 levels, or a value longer than 1,000,000, is refused. Values are found by
    /// search, so a pattern and a bound that leave very few can defeat it.
    ///
    /// ```no_run
    /// let schema = xsdbind::Schema::load(&["order.xsd"])?;
    /// print!("{}", schema.sample("order", 7, xsdbind::SampleSize::Full)?);
    /// # Ok::<(), xsdbind::Error>(())
    /// ```
    pub fn sample(&self, element: &str, seed: u64, size: SampleSize) -> Result<String> {
        self.sample_with_warning(element, seed, size).map(|(document, _)| document)
    }

    /// The warning says why the document has less than `size` asks for.
    pub(crate) fn sample_with_warning(
        &self,
        element: &str,
        seed: u64,
        size: SampleSize,
    ) -> Result<(String, Option<Diagnostic>)> {
        let needed = self.missing_files.iter().filter(|gap| gap.severity == Severity::Error);
        Error::from_diagnostics(needed.cloned().collect()).map_or(Ok(()), Err)?;
        let model = &self.model;
        let layout = Layout::new(model, &BTreeMap::new(), &[])?;
        let (mut costs, mut values) = (Costs::new(model), Values::new(model, seed));
        let root = find_root(&layout, &costs, element)?;
        let (mut attempt, mut work, mut first_complaint) = (0, 0, None);
        loop {
            if costs.element(root) > MOST_ELEMENTS {
                return Err(obstacle::trace(model, &costs, root));
            }
            let appetite = appetite(size, attempt);
            let grown = grow(model, root, &costs, &mut values, appetite, attempt > 1);
            let written = grown.and_then(|mut tree| {
                work += tree.nodes.len() as u64;
                identity::mend(model, &mut tree, &mut values);
                self.checked(write::write(&layout, &tree))
            });
            if let Err(Obstacle::Invalid(complaint)) = &written {
                first_complaint.get_or_insert_with(|| complaint.message.clone());
            }
            match written {
                Ok(document) => {
                    let why = first_complaint.filter(|_| has_given_way(size, attempt));
                    return Ok((document, why.as_deref().map(smaller_than_asked)));
                }
                Err(Obstacle::NoValue(id)) if costs.avoid(id) => {}
                Err(Obstacle::TooLarge) if attempt < ATTEMPTS => attempt = 2 * attempt + 1,
                Err(_) if attempt < ATTEMPTS && work < 4 * MOST_ELEMENTS => attempt += 1,
                Err(obstacle) => return Err(obstacle.explain(model, root)),
            }
        }
    }

    fn checked(&self, written: Result<String, char>) -> Result<String, Obstacle> {
        let complaint = match written.map(|document| (self.validate(&document), document)) {
            Ok((Ok(()), document)) => return Ok(document),
            Ok((Err(error), _)) => error.first().clone(),
            Err(c) => Diagnostic::new(ErrorKind::Value, format!("XML cannot hold {c:?}")),
        };
        Err(Obstacle::Invalid(Box::new(complaint)))
    }
}

/// The size that was asked for at first. Then others, since a reference may need an optional
/// target, and a key may have too few values for all that is optional.
fn appetite(size: SampleSize, attempt: u64) -> Appetite {
    match (size, attempt) {
        (SampleSize::Minimal, 0..4) => Appetite::Some(0),
        (SampleSize::Minimal, 4..24) => Appetite::Some(attempt * 4),
        (SampleSize::Varied, 0..12) => Appetite::Some(65),
        (SampleSize::Full, 0 | 2 | 4) => Appetite::All,
        (SampleSize::Full, 1..8) => Appetite::AllOncePerType,
        _ if attempt.is_multiple_of(5) => Appetite::AllOncePerType,
        _ => Appetite::Some(attempt % 4 * 33),
    }
}

/// Whether [`appetite`] is past the size that was asked for.
fn has_given_way(size: SampleSize, attempt: u64) -> bool {
    matches!((size, attempt), (SampleSize::Varied, 12..) | (SampleSize::Full, 8..))
}

fn smaller_than_asked(why: &str) -> Diagnostic {
    let message =
        format!("the sample may have less than was asked for, as larger ones failed: {why}");
    let mut warning = Diagnostic::new(ErrorKind::Value, message);
    warning.severity = Severity::Warning;
    warning
}

/// For an abstract element, its simplest substitute.
fn find_root(layout: &Layout<'_>, costs: &Costs<'_>, wanted: &str) -> Result<ElementId> {
    let model = layout.model;
    let expanded =
        |id: ElementId| format!("{{{}}}{}", model[id].name.namespace, model[id].name.local);
    let mut found: Vec<_> = global_elements(model)
        .filter(|id| layout.element_name(*id) == wanted || expanded(*id) == wanted)
        .collect();
    if found.is_empty() {
        found.extend(global_elements(model).filter(|id| model[*id].name.local == wanted));
    }
    match found[..] {
        [id] if !model[id].is_abstract => Ok(id),
        [id] => element_forms(model, id).min_by_key(|form| costs.element(*form)).ok_or_else(|| {
            let message =
                format!("{} is abstract, and no element may stand for it", quoted(wanted));
            let mut fault = Diagnostic::new(ErrorKind::Schema, message);
            fault.location = model[id].span.as_ref().map(|span| model.locate(span));
            fault.into()
        }),
        [] => {
            let names = global_elements(model).map(|id| model[id].name.local.as_str());
            let near = nearest(wanted.rsplit([':', '}']).next().unwrap_or(wanted), names);
            Err(config_error(format!("no global element is named {}", quoted(wanted)), near))
        }
        _ => {
            let names: Vec<_> = found.iter().map(|id| quoted(&layout.element_name(*id))).collect();
            Err(config_error(format!("{} may be {}", quoted(wanted), names.join(" or ")), None))
        }
    }
}
