//! Says why there is no sample, at the place in the schema that is the cause.

use std::collections::HashSet;

use xsdbind_runtime::engine::quoted;

use super::MOST_ELEMENTS;
use super::costs::{Costs, IMPOSSIBLE};
use super::values::constraints_in_words;
use crate::model::{Content, ElementId, Model, Particle, Span, Term, TypeId};
use crate::resolve::derivation::{complex, describe, text_type};
use crate::resolve::stand_ins::element_forms;
use crate::resolve::value_space::Space;
use crate::{Diagnostic, Error, ErrorKind};

pub(super) enum Obstacle {
    NoValue(TypeId),
    TooLarge,
    /// The validator's first complaint.
    Invalid(Box<Diagnostic>),
}

impl Obstacle {
    pub fn explain(self, model: &Model, root: ElementId) -> Error {
        let root_span = &model[root].span;
        match self {
            Self::NoValue(id) => {
                let (name, facets) =
                    (describe(model, id), constraints_in_words(&Space::of(model, id)));
                let reason = format!("found no value for {name} that meets all of: {facets}");
                fault(model, root, model[id].span.as_ref(), &reason)
            }
            Self::TooLarge => {
                fault(model, root, root_span.as_ref(), "it would be too large, or nest too deep")
            }
            Self::Invalid(complaint) => {
                let names_constraint = |id: &ElementId| {
                    let mut identities = model[*id].identities.iter();
                    identities.any(|it| complaint.message.contains(&quoted(&it.name.local)))
                };
                let holder = (0..model.elements.len()).map(ElementId).find(names_constraint);
                let place = complaint.path.map(|path| format!(" at {path}")).unwrap_or_default();
                let reason =
                    format!("every attempt broke a constraint{place}: {}", complaint.message);
                fault(model, root, model[holder.unwrap_or(root)].span.as_ref(), &reason)
            }
        }
    }
}

/// Follows what is required from a root that costs too much, down to the cause.
pub(super) fn trace(model: &Model, costs: &Costs<'_>, root: ElementId) -> Error {
    let (mut id, mut seen) = (root, HashSet::new());
    loop {
        let (element, name) = (&model[id], quoted(&model[id].name.local));
        let here = |reason: String| fault(model, root, element.span.as_ref(), &reason);
        let Some(&form) = costs.types(id).iter().min_by_key(|form| costs.typed(id, **form)) else {
            return here(format!("the type of {name} is abstract, and no type may stand for it"));
        };
        if !seen.insert(id) {
            return here(format!("{name} must contain itself, without end"));
        }
        let definition = complex(model, form);
        let attributes = definition.into_iter().flat_map(|it| &it.attributes);
        let required = attributes.filter(|it| it.required).map(|it| it.type_id);
        if let Some(barren) = required.chain(text_type(model, form)).find(|it| costs.is_barren(*it))
        {
            return Obstacle::NoValue(barren).explain(model, root);
        }
        let Some(Content::Elements { particle, .. }) = definition.map(|it| &it.content) else {
            return Obstacle::TooLarge.explain(model, root);
        };
        let culprit = dearest(costs, particle);
        let there = |reason: String| {
            fault(model, root, culprit.span.as_ref().or(element.span.as_ref()), &reason)
        };
        id = match (&culprit.term, costs.term(&culprit.term)) {
            (Term::Element(head), cost) if cost > MOST_ELEMENTS => {
                match element_forms(model, *head).min_by_key(|form| costs.element(*form)) {
                    Some(form) => form,
                    None => {
                        let head = quoted(&model[*head].name.local);
                        return there(format!(
                            "{head} is abstract, and no element may stand for it"
                        ));
                    }
                }
            }
            (_, IMPOSSIBLE) => return there(format!("nothing can match this part of {name}")),
            _ => return there(format!("{name} needs more than {MOST_ELEMENTS} elements")),
        };
    }
}

/// The innermost particle that costs too much by itself.
fn dearest<'p>(costs: &Costs<'_>, particle: &'p Particle) -> &'p Particle {
    let Term::Group(group) = &particle.term else { return particle };
    let member = group.particles.iter().max_by_key(|member| costs.particle(member));
    match member
        .filter(|member| costs.particle(member).min(costs.term(&particle.term)) > MOST_ELEMENTS)
    {
        Some(member) => dearest(costs, member),
        None => particle,
    }
}

fn fault(model: &Model, root: ElementId, span: Option<&Span>, reason: &str) -> Error {
    let message = format!("cannot make a sample of {}: {reason}", quoted(&model[root].name.local));
    let mut fault = Diagnostic::new(ErrorKind::Schema, message);
    fault.location = span.or(model[root].span.as_ref()).map(|span| model.locate(span));
    fault.into()
}
