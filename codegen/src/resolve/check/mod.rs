//! The constraints on content models, which need every element to have its type.

mod ambiguity;
mod members;
mod reduced;
mod restriction;
#[cfg(test)]
mod tests;

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use xsdbind_runtime::engine::quoted;

use self::ambiguity::{Clash, Clashes};
use self::reduced::Reduced;
use super::build::Built;
use super::derivation::{complex, describe, particle_of};
use super::faults::Faults;
use super::language::{Precedence, precedence};
use super::lapses::Lapse;
use crate::load::SchemaLimits;
use crate::model::{Derivation, ElementId, Model, Name, Particle, Span, Term, TypeId};

/// Comparing two particles takes a small part of the time that making one does.
const STEPS_PER_PARTICLE: usize = 20;

/// The most steps in which to show that one ambiguous model means just one thing.
const STEPS_FOR_PRECEDENCE: usize = 4_000_000;

/// Gives the types whose content is ambiguous.
pub(super) fn content_models(
    built: &Built,
    limits: &SchemaLimits,
    faults: &mut Faults,
) -> Vec<TypeId> {
    let model = &built.model;
    let work = Work(limits.particles.saturating_mul(STEPS_PER_PARTICLE));
    let mut checker = Checker { built, faults, work, bases: HashMap::new(), ambiguous: Vec::new() };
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
        checker.faults.past_limit::<()>(span, "particles", message);
    }
    checker.ambiguous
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
    /// By address: a wide base may have many restrictions.
    bases: HashMap<*const Particle, Option<Reduced<'a>>>,
    ambiguous: Vec<TypeId>,
}

impl<'a> Checker<'a, '_> {
    fn complex_type(
        &mut self,
        id: TypeId,
        particle: &'a Particle,
        span: &'a Span,
    ) -> Result<(), Exhausted> {
        let model = &self.built.model;
        if self.is_consistent(particle, span, &mut HashMap::new())? {
            let clashes = ambiguity::find(model, particle, &mut self.work)?;
            self.ambiguous.extend(clashes.any().map(|_| id));
            self.judge(&clashes, particle, span)?;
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

    /// Ambiguity is a mere lapse where it is plain which particle should win.
    fn judge(
        &mut self,
        clashes: &Clashes<'_>,
        particle: &Particle,
        owner: &Span,
    ) -> Result<(), Exhausted> {
        let unresolvable = match (&clashes.wildcards, &clashes.elements) {
            (Some(clash), _) => Some((clash, "neither of two wildcards wins".to_owned())),
            (None, Some(clash)) => self.why_first_cannot_win(particle)?.map(|why| (clash, why)),
            (None, None) => None,
        };
        let place = |clash: &Clash<'_>| clash.particles[1].span.as_ref().unwrap_or(owner).clone();
        if let Some((clash, why)) = unresolvable {
            let message = clash.explain(self.faults);
            let rule = "each element must match one particle without looking ahead (unique particle attribution)";
            self.faults.add(&place(clash), message).help = Some(format!("{rule}, and {why}"));
        } else if let Some(clash) = clashes.any() {
            self.faults.lapse(Lapse::Ambiguity, &place(clash), |faults| clash.explain(faults));
        }
        Ok(())
    }

    fn why_first_cannot_win(&mut self, particle: &Particle) -> Result<Option<String>, Exhausted> {
        let granted = STEPS_FOR_PRECEDENCE.min(self.work.0);
        let mut left = granted as u64;
        let outcome = precedence(&self.built.model, particle, &mut left);
        self.work.take(granted - left as usize)?;
        Ok(match outcome {
            Precedence::LosesNothing => None,
            Precedence::Loses(children) => Some(format!(
                "letting the first win would refuse content that starts {}",
                quoted(&children.join(", "))
            )),
            Precedence::Unknown if granted < STEPS_FOR_PRECEDENCE => return Err(Exhausted),
            Precedence::Unknown => {
                Some("this model is too large to show that the first can always win".to_owned())
            }
        })
    }

    fn restriction(
        &mut self,
        own: &'a Particle,
        base: &'a Particle,
        base_name: &str,
        span: &Span,
    ) -> Result<(), Exhausted> {
        let base = match self.bases.entry(base) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => {
                new.insert(Reduced::base(&self.built.model, base, &mut self.work)?)
            }
        };
        if let Some((at, reason)) =
            restriction::find(self.built, own, base.as_ref(), &mut self.work)?
        {
            let message = format!("this is not a restriction of {base_name}: {reason}");
            self.faults.lapse(Lapse::Restriction, at.unwrap_or(span), |_| message);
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

fn with_substitutes(model: &Model, id: ElementId) -> impl Iterator<Item = ElementId> {
    std::iter::once(id).chain(model[id].substitutes.iter().copied())
}
