//! The constraints on content models, which need every element to have its type.

mod ambiguity;
mod members;
mod reduced;
mod restriction;
mod subsumption;
#[cfg(test)]
mod tests;

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use xsdbind_runtime::engine::{Version, quoted};

use self::ambiguity::{Clash, Clashes};
use self::reduced::Reduced;
use super::build::Built;
use super::derivation::{complex, describe, particle_of};
use super::faults::Faults;
use super::language::{Contents, Precedence, precedence};
use super::lapses::Lapse;
use crate::load::SchemaLimits;
use crate::model::{
    Derivation, Element, ElementId, Exclusions, Model, Name, Particle, Process, Span, Term, TypeId,
};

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
    let globals = subsumption::globals(model);
    let mut checker =
        Checker { built, faults, work, globals, bases: HashMap::new(), ambiguous: Vec::new() };
    let types = (0..model.types.len()).map(TypeId);
    let finished = types
        .filter_map(|id| Some((id, particle_of(model, id)?, model[id].span.as_ref()?)))
        .try_for_each(|(id, particle, span)| {
            checker.complex_type(id, particle, span).map_err(|_| span)
        })
        .and_then(|()| {
            built.redefined_groups.iter().try_for_each(|(own, original)| {
                let Some(span) = &own.span else { return Ok(()) };
                let [own, original] = [own, original].map(|particle| Contents {
                    particle,
                    open: None,
                    is_ambiguous: false,
                });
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

/// The first declaration of each name in a content model, and its particle's place.
type Declarations<'a> = HashMap<&'a Name, (&'a Element, &'a Span)>;

struct Checker<'a, 's> {
    built: &'a Built,
    faults: &'a mut Faults<'s>,
    work: Work,
    globals: HashMap<&'a Name, ElementId>,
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
        let mut seen = HashMap::new();
        if self.is_consistent(particle, span, &mut seen)? {
            if model.version == Version::V1_1 {
                self.check_globals_behind_wildcards(contents(model, id, particle), &seen)?;
            }
            let clashes = ambiguity::find(model, particle, &mut self.work)?;
            self.ambiguous.extend(clashes.any().map(|_| id));
            self.judge(&clashes, particle, span)?;
        }
        let base = model[id].base;
        let is_restriction =
            complex(model, id).is_some_and(|own| own.derivation == Derivation::Restriction);
        match particle_of(model, base) {
            Some(inherited) if is_restriction && base != TypeId::ANY_TYPE => {
                let (own, inherited) =
                    (contents(model, id, particle), contents(model, base, inherited));
                self.restriction(own, inherited, &describe(model, base), span)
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
        } else if let Some(clash) = match self.built.model.version {
            Version::V1_0 => clashes.any(),
            Version::V1_1 => clashes.elements.as_ref(),
        } {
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
        own: Contents<'a>,
        mut base: Contents<'a>,
        base_name: &str,
        span: &Span,
    ) -> Result<(), Exhausted> {
        let model = &self.built.model;
        let reduced = match self.bases.entry(base.particle) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => new.insert(Reduced::base(model, base.particle, &mut self.work)?),
        };
        let mut fault =
            restriction::find(self.built, own.particle, reduced.as_ref(), &mut self.work)?;
        if model.version == Version::V1_1 {
            // The rules of 1.0 are quick, and what they accept 1.1 does, unless wildcards behave anew.
            let wildcards = base.wildcards();
            base.is_ambiguous = !wildcards.is_empty()
                && ambiguity::find(model, base.particle, &mut self.work)?.any().is_some();
            let is_plain = own.open.is_none()
                && !base.is_ambiguous
                && wildcards.iter().all(|it| it.exclusions == Exclusions::default());
            if fault.is_some() || !is_plain {
                fault = self.excess(own, base)?.map(|reason| (own.particle.span.as_ref(), reason));
            }
        }
        if let Some((at, reason)) = fault {
            let message = format!("this is not a restriction of {base_name}: {reason}");
            self.faults.lapse(Lapse::Restriction, at.unwrap_or(span), |_| message);
        }
        Ok(())
    }

    /// Checks that a global element which a wildcard lets in has the alternatives of its local namesake.
    fn check_globals_behind_wildcards(
        &mut self,
        contents: Contents<'a>,
        seen: &Declarations<'a>,
    ) -> Result<(), Exhausted> {
        let wildcards = contents.wildcards();
        self.work.take(wildcards.len() * seen.len())?;
        for (name, (local, span)) in seen {
            if let Some(global) = self.globals.get(name).map(|id| &self.built.model[*id])
                && global.alternatives != local.alternatives
                && wildcards
                    .iter()
                    .any(|it| it.process != Process::Skip && it.admits(name, || true))
            {
                let message = format!(
                    "a wildcard in the same content model allows the global element {}, which has other type alternatives",
                    quoted(&name.local)
                );
                self.faults.add(span, message);
            }
        }
        Ok(())
    }

    /// Checks that the elements of one name have one type.
    fn is_consistent(
        &mut self,
        particle: &'a Particle,
        owner: &'a Span,
        seen: &mut Declarations<'a>,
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
                for id in
                    rivals_of(model, *id).filter(|id| !self.built.broken_elements.contains(id))
                {
                    let element = &model[id];
                    let (other, first) = *seen.entry(&element.name).or_insert((element, span));
                    if (other.type_id, &other.alternatives)
                        != (element.type_id, &element.alternatives)
                    {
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

fn contents<'m>(model: &'m Model, id: TypeId, particle: &'m Particle) -> Contents<'m> {
    let open = complex(model, id).and_then(|complex| complex.open_content.as_ref());
    Contents { particle, open, is_ambiguous: false }
}

/// The elements whose names a particle lays claim to.
fn rivals_of(model: &Model, id: ElementId) -> impl Iterator<Item = ElementId> {
    with_substitutes(model, id).chain(model[id].abstract_substitutes.iter().copied())
}

fn with_substitutes(model: &Model, id: ElementId) -> impl Iterator<Item = ElementId> {
    std::iter::once(id).chain(model[id].substitutes.iter().copied())
}
