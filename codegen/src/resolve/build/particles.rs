//! Particles and model groups.

use super::{Builder, all};
use crate::model::{Compositor, Group, Name, Particle, Span, Term};
use crate::resolve::faults::PARTICLE_BYTES;
use crate::resolve::item::{Item, count};
use crate::resolve::symbols::Space;
use crate::resolve::wildcards;

impl<'s> Builder<'_, 's> {
    pub(super) fn define_group(&mut self, item: Item<'s>, name: &Name) -> Option<()> {
        let mut particle = self.particle(item.children().next()?)?;
        if let Term::Group(group) = &mut particle.term {
            group.name = Some(name.clone());
        }
        particle.doc = item.doc().or(particle.doc);
        self.check_depth(&particle, &item.span())?;
        self.groups.insert(item.key(), particle);
        Some(())
    }

    pub(super) fn particle(&mut self, item: Item<'s>) -> Option<Particle> {
        let (term, doc) = match item.tag() {
            "element" => {
                let declaration =
                    self.symbols.referent(Space::Element, item, "ref").unwrap_or(item);
                (Term::Element(*self.element_ids.get(&declaration.key())?), None)
            }
            "any" => (Term::Wildcard(wildcards::read(item, self.faults)?), None),
            "group" => self.referenced_group(item)?,
            _ => (self.model_group(item)?, None),
        };
        let min = item.token("minOccurs").map_or(Some(1), count)?;
        let max = item.token("maxOccurs").map_or(Some(1), count);
        Some(Particle { min, max, term, doc: item.doc().or(doc), span: Some(item.span()) })
    }

    pub(super) fn check_depth(&mut self, particle: &Particle, at: &Span) -> Option<()> {
        if depth(particle) > self.depth_limit {
            let message =
                format!("these model groups nest past the limit of {} levels", self.depth_limit);
            return self.faults.past_limit(at, "depth", message);
        }
        Some(())
    }

    fn referenced_group(&mut self, item: Item<'s>) -> Option<(Term, Option<String>)> {
        let group = self.groups.get(&self.symbols.referent(Space::Group, item, "ref")?.key())?;
        if is_all(group) && !matches!(item.token("maxOccurs").map_or(Some(1), count), Some(0 | 1)) {
            return self
                .faults
                .refuse(&item.span_of("maxOccurs"), "a group made of `xs:all` cannot repeat");
        }
        self.faults.spend(&item.span(), weight(group))?;
        Some((group.term.clone(), group.doc.clone()))
    }

    /// An `xs:all` within another stands for its members.
    fn members_of_all(&mut self, member: Particle) -> Option<Vec<Particle>> {
        match member.term {
            Term::Group(group) if group.compositor == Compositor::All => Some(group.particles),
            Term::Group(_) => self
                .faults
                .refuse(member.span.as_ref()?, "a group in `xs:all` must be made of `xs:all` too"),
            _ => Some(vec![member]),
        }
    }

    fn model_group(&mut self, item: Item<'s>) -> Option<Term> {
        let mut particles = all(item.children().map(|child| self.particle(child)))?;
        particles.retain(|particle| particle.max != Some(0));
        if item.tag() == "all" {
            particles =
                all(particles.into_iter().map(|member| self.members_of_all(member)))?.concat();
        }
        if let Some(nested) = particles.iter().find(|particle| is_all(particle)) {
            let message = "a group made of `xs:all` must be the whole content of a type";
            return self.faults.refuse(nested.span.as_ref()?, message);
        }
        let compositor = match item.tag() {
            "sequence" => Compositor::Sequence,
            "choice" => Compositor::Choice,
            _ => Compositor::All,
        };
        Some(Term::Group(Group { compositor, particles, name: None }))
    }
}

pub(super) fn is_all(particle: &Particle) -> bool {
    matches!(&particle.term, Term::Group(group) if group.compositor == Compositor::All)
}

/// What a copy costs, in particles.
pub(super) fn weight(particle: &Particle) -> usize {
    let (inner, bytes) = match &particle.term {
        Term::Element(_) => (0, 0),
        Term::Wildcard(wildcard) => (0, wildcards::bytes(wildcard)),
        Term::Group(group) => (
            group.particles.iter().map(weight).sum(),
            group.name.as_ref().map_or(0, |name| name.namespace.len() + name.local.len()),
        ),
    };
    1 + inner + (bytes + particle.doc.as_ref().map_or(0, String::len)) / PARTICLE_BYTES
}

fn depth(particle: &Particle) -> usize {
    match &particle.term {
        Term::Group(group) => 1 + group.particles.iter().map(depth).max().unwrap_or(0),
        _ => 0,
    }
}
