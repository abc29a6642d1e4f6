//! The constraints on content models, which need every element to have its type.

mod ambiguity;
mod reduced;
mod restriction;
#[cfg(test)]
mod tests;

use std::collections::HashMap;

use xsdbind_runtime::engine::quoted;

use super::build::Built;
use super::derivation::{complex, describe};
use super::faults::Faults;
use crate::load::SchemaLimits;
use crate::model::{Content, Derivation, ElementId, Model, Name, Particle, Span, Term, TypeId};

/// Comparing two particles takes a small part of the time that making one does.
const STEPS_PER_PARTICLE: usize = 20;

pub(super) fn content_models(built: &Built, limits: &SchemaLimits, faults: &mut Faults) {
    let model = &built.model;
    let mut checker =
        Checker { built, faults, work: Work(limits.particles.saturating_mul(STEPS_PER_PARTICLE)) };
    let types = (0..model.types.len()).map(TypeId);
    let finished = types
        .filter_map(|id| Some((id, particle_of(model, id)?, model[id].span.as_ref()?)))
        .try_for_each(|(id, particle, span)| {
            checker.complex_type(id, particle, span).map_err(|_| span)
        })
        .and_then(|()| {
            built.redefined_groups.iter().try_for_each(|(own, original)| {
                let Some(span) = &own.span else { return Ok(()) };
                checker
                    .restriction(own, original, "the group that it redefines", span)
                    .map_err(|_| span)
            })
        });
    if let Err(span) = finished {
        let limit = limits.particles;
        let message =
            format!("these content models take more work to check than {limit} particles allow");
        faults.past_limit::<()>(span, "particles", message);
    }
}

/// The steps that the checks may still take.
struct Work(usize);

struct Exhausted;

impl Work {
    fn take(&mut self, steps: usize) -> Result<(), Exhausted> {
        self.0 = self.0.checked_sub(steps).ok_or(Exhausted)?;
        Ok(())
    }
}

struct Checker<'a, 's> {
    built: &'a Built,
    faults: &'a mut Faults<'s>,
    work: Work,
}

impl<'a> Checker<'a, '_> {
    fn complex_type(
        &mut self,
        id: TypeId,
        particle: &'a Particle,
        span: &'a Span,
    ) -> Result<(), Exhausted> {
        let model = &self.built.model;
        if self.is_consistent(particle, span, &mut HashMap::new())?
            && let Some(clash) = ambiguity::find(model, particle, &mut self.work)?
        {
            let [first, second] = clash.particles.map(|particle| particle.span.as_ref());
            let element = clash.name.map_or("an element".to_owned(), |name| quoted(&name.local));
            let rival = first.map_or("the wildcard of `xs:anyType`".to_owned(), |first| {
                format!("the one at {}", self.faults.place(first))
            });
            let message = format!(
                "the content model is ambiguous: {element} could match this particle or {rival}"
            );
            self.faults.add(second.unwrap_or(span), message).help =
                Some("each element must match one particle without looking ahead (unique particle attribution)".to_owned());
        }
        let base = model[id].base;
        let is_restriction =
            complex(model, id).is_some_and(|own| own.derivation == Derivation::Restriction);
        match particle_of(model, base) {
            Some(inherited) if is_restriction && base != TypeId::ANY_TYPE => {
                self.restriction(particle, inherited, &describe(model, base), span)
            }
            _ => Ok(()),
        }
    }

    fn restriction(
        &mut self,
        own: &Particle,
        base: &Particle,
        base_name: &str,
        span: &Span,
    ) -> Result<(), Exhausted> {
        if let Some((at, reason)) = restriction::find(self.built, own, base, &mut self.work)? {
            self.faults.add(
                at.unwrap_or(span),
                format!("this is not a restriction of {base_name}: {reason}"),
            );
        }
        Ok(())
    }

    /// Checks that the elements of one name have one type.
    fn is_consistent(
        &mut self,
        particle: &'a Particle,
        owner: &'a Span,
        seen: &mut HashMap<&'a Name, (TypeId, &'a Span)>,
    ) -> Result<bool, Exhausted> {
        let model = &self.built.model;
        let mut is_consistent = true;
        match &particle.term {
            Term::Wildcard(_) => {}
            Term::Group(group) => {
                for inner in &group.particles {
                    is_consistent &= self.is_consistent(inner, owner, seen)?;
                }
            }
            Term::Element(id) => {
                self.work.take(1 + model[*id].substitutes.len())?;
                let span = particle.span.as_ref().unwrap_or(owner);
                for id in with_substitutes(model, *id)
                    .filter(|id| !self.built.broken_elements.contains(id))
                {
                    let element = &model[id];
                    let (first_type, first) =
                        *seen.entry(&element.name).or_insert((element.type_id, span));
                    if first_type != element.type_id {
                        let (name, place) = (quoted(&element.name.local), self.faults.place(first));
                        self.faults.add(span, format!("the element {name} has another type at {place}, in the same content model"));
                        is_consistent = false;
                    }
                }
            }
        }
        Ok(is_consistent)
    }
}

fn particle_of(model: &Model, id: TypeId) -> Option<&Particle> {
    match &complex(model, id)?.content {
        Content::Elements { particle, .. } => Some(particle),
        _ => None,
    }
}

fn with_substitutes(model: &Model, id: ElementId) -> impl Iterator<Item = ElementId> {
    std::iter::once(id).chain(model[id].substitutes.iter().copied())
}
