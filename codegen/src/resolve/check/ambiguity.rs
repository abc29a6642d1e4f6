//! Unique particle attribution, decided on the tree of particles without unrolling any bound.
//!
//! Each particle is summed up by the leaves that can come first in it, and those that can follow
//! inside it at a point where it could also have ended. Two different leaves that match one name
//! must never be possible at the same point.

use std::collections::BTreeMap;

use xsdbind_runtime::engine::quoted;

use super::{Exhausted, Work, rivals_of};
use crate::model::{Compositor, Group, Model, Name, Namespaces, Particle, Term};
use crate::resolve::derivation::is_emptiable;
use crate::resolve::faults::Faults;
use crate::resolve::wildcards;

/// The first clash of each kind.
#[derive(Default)]
pub(super) struct Clashes<'m> {
    pub elements: Option<Clash<'m>>,
    pub element_and_wildcard: Option<Clash<'m>>,
    pub wildcards: Option<Clash<'m>>,
}

/// Two particles that compete for one element.
pub(super) struct Clash<'m> {
    /// In the order of the content model.
    pub particles: [&'m Particle; 2],
    /// `None` for two wildcards.
    name: Option<&'m Name>,
}

pub(super) fn find<'m>(
    model: &'m Model,
    particle: &'m Particle,
    work: &mut Work,
) -> Result<Clashes<'m>, Exhausted> {
    let mut search = Search { model, work, leaves_seen: 0, clashes: Clashes::default() };
    search.particle(particle, 1.0)?;
    Ok(search.clashes)
}

impl<'m> Clashes<'m> {
    pub fn any(&self) -> Option<&Clash<'m>> {
        self.wildcards.as_ref().or(self.elements.as_ref()).or(self.element_and_wildcard.as_ref())
    }
}

impl Clash<'_> {
    /// For a fault at the second particle.
    pub fn explain(&self, faults: &mut Faults) -> String {
        let element = self.name.map_or("an element".to_owned(), |name| quoted(&name.local));
        let rival = match &self.particles[0].span {
            Some(first) => format!("the one at {}", faults.place(first)),
            None => "the wildcard of `xs:anyType`".to_owned(),
        };
        format!("the content model is ambiguous: {element} could match this particle or {rival}")
    }
}

#[derive(Clone, Copy)]
struct Leaf<'m> {
    position: usize,
    particle: &'m Particle,
}

#[derive(Clone, Default)]
struct Leaves<'m> {
    /// By local name first, which tells names apart sooner. Two leaves for a name are enough to
    /// find one that differs from any given leaf.
    elements: BTreeMap<(&'m str, &'m str), (&'m Name, [Leaf<'m>; 2])>,
    wildcards: BTreeMap<usize, (&'m Namespaces, Leaf<'m>)>,
}

struct Summary<'m> {
    first: Leaves<'m>,
    trailing: Leaves<'m>,
    is_emptiable: bool,
    /// The greatest ratio between two numbers of rounds of this particle that one input can be
    /// read as: `a{2,3}` has 1.5, since six `a` are two rounds or three.
    slack: f64,
}

struct Search<'m, 'w> {
    model: &'m Model,
    work: &'w mut Work,
    leaves_seen: usize,
    clashes: Clashes<'m>,
}

impl<'m> Search<'m, '_> {
    /// `rounds` is how often the enclosing particles can repeat this one with nothing in between.
    fn particle(&mut self, particle: &'m Particle, rounds: f64) -> Result<Summary<'m>, Exhausted> {
        let max = particle.max.map_or(f64::INFINITY, |max| max as f64);
        let rounds = rounds * max;
        let mut summary = match &particle.term {
            Term::Group(group) => self.group(group, rounds)?,
            _ => self.leaf(particle)?,
        };
        if max > 1.0 {
            self.check(&summary.trailing, &summary.first)?;
            // With an exact count, the counter decides between another round and moving on, unless
            // the rounds so far can be counted in two ways.
            let is_miscountable = summary.slack > 1.0 && summary.slack * (rounds - 1.0) >= rounds;
            if particle.max != Some(particle.min) || summary.is_emptiable || is_miscountable {
                self.work.take(summary.first.len())?;
                summary.trailing.merge(summary.first.clone());
            }
        }
        summary.is_emptiable |= particle.min == 0;
        summary.slack = if summary.is_emptiable {
            f64::INFINITY
        } else {
            summary.slack * max / particle.min as f64
        };
        Ok(summary)
    }

    fn leaf(&mut self, particle: &'m Particle) -> Result<Summary<'m>, Exhausted> {
        self.leaves_seen += 1;
        let leaf = Leaf { position: self.leaves_seen, particle };
        let mut first = Leaves::default();
        match &particle.term {
            Term::Element(id) => {
                let names = rivals_of(self.model, *id).map(|id| &self.model[id].name);
                first.elements.extend(
                    names.map(|name| ((&*name.local, &*name.namespace), (name, [leaf; 2]))),
                );
            }
            Term::Wildcard(wildcard) => {
                _ = first.wildcards.insert(leaf.position, (&wildcard.namespaces, leaf))
            }
            Term::Group(_) => {}
        }
        self.work.take(first.len())?;
        Ok(Summary { first, trailing: Leaves::default(), is_emptiable: false, slack: 1.0 })
    }

    fn group(&mut self, group: &'m Group, rounds: f64) -> Result<Summary<'m>, Exhausted> {
        let is_choice = group.compositor == Compositor::Choice;
        let required =
            if is_choice { 0 } else { group.particles.iter().filter(|p| !is_emptiable(p)).count() };
        let mut whole = Summary {
            first: Leaves::default(),
            trailing: Leaves::default(),
            is_emptiable: !is_choice,
            slack: 1.0,
        };
        for particle in &group.particles {
            let can_be_alone = required == 0 || (required == 1 && !is_emptiable(particle));
            let part = self.particle(particle, if can_be_alone { rounds } else { 1.0 })?;
            if can_be_alone {
                whole.slack = whole.slack.max(part.slack);
            }
            match group.compositor {
                Compositor::Sequence => self.append(&mut whole, part)?,
                _ => self.add_alternative(&mut whole, part)?,
            }
        }
        Ok(whole)
    }

    fn append(&mut self, whole: &mut Summary<'m>, part: Summary<'m>) -> Result<(), Exhausted> {
        self.check(&whole.trailing, &part.first)?;
        self.work.take(part.first.len() + part.trailing.len())?;
        if part.is_emptiable {
            whole.trailing.merge(part.first.clone());
            whole.trailing.merge(part.trailing);
        } else {
            whole.trailing = part.trailing;
        }
        if whole.is_emptiable {
            self.check(&whole.first, &part.first)?;
            whole.first.merge(part.first);
        }
        whole.is_emptiable &= part.is_emptiable;
        Ok(())
    }

    /// Serves `xs:all` too, which is never nested or repeated, so that only `first` matters.
    fn add_alternative(
        &mut self,
        whole: &mut Summary<'m>,
        part: Summary<'m>,
    ) -> Result<(), Exhausted> {
        self.check(&whole.first, &part.first)?;
        self.work.take(part.first.len() + part.trailing.len())?;
        whole.first.merge(part.first);
        whole.trailing.merge(part.trailing);
        whole.is_emptiable |= part.is_emptiable;
        Ok(())
    }

    fn check(&mut self, known: &Leaves<'m>, new: &Leaves<'m>) -> Result<(), Exhausted> {
        self.work
            .take(new.len() * (1 + known.wildcards.len()) + new.wildcards.len() * known.len())?;
        for (key, (name, leaves)) in &new.elements {
            for rival in known.elements.get(key).into_iter().flat_map(|(_, rivals)| rivals) {
                for leaf in leaves {
                    compete(&mut self.clashes.elements, *rival, *leaf, Some(name));
                }
            }
        }
        for (wild, named) in [(known, new), (new, known)] {
            for (namespaces, wildcard) in wild.wildcards.values() {
                let mut elements = named.elements.values();
                if let Some((name, [leaf, _])) =
                    elements.find(|(name, _)| wildcards::allows(namespaces, &name.namespace))
                {
                    compete(&mut self.clashes.element_and_wildcard, *wildcard, *leaf, Some(name));
                }
            }
        }
        for (namespaces, leaf) in new.wildcards.values() {
            let rivals =
                known.wildcards.values().filter(|(other, _)| wildcards::overlap(namespaces, other));
            rivals.for_each(|(_, rival)| compete(&mut self.clashes.wildcards, *rival, *leaf, None));
        }
        Ok(())
    }
}

impl Leaves<'_> {
    fn len(&self) -> usize {
        self.elements.len() + self.wildcards.len()
    }

    fn merge(&mut self, mut other: Self) {
        if other.len() > self.len() {
            std::mem::swap(self, &mut other);
        }
        for (key, (name, leaves)) in other.elements {
            let (_, [kept, spare]) = self.elements.entry(key).or_insert((name, leaves));
            if let Some(different) = leaves.into_iter().find(|leaf| leaf.position != kept.position)
            {
                *spare = different;
            }
        }
        self.wildcards.extend(other.wildcards);
    }
}

fn compete<'m>(first: &mut Option<Clash<'m>>, a: Leaf<'m>, b: Leaf<'m>, name: Option<&'m Name>) {
    let particles = match a.position.cmp(&b.position) {
        std::cmp::Ordering::Equal => return,
        std::cmp::Ordering::Less => [a.particle, b.particle],
        std::cmp::Ordering::Greater => [b.particle, a.particle],
    };
    first.get_or_insert(Clash { particles, name });
}
