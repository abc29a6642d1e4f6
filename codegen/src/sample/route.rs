//! The ways from a root to each element and type.

use std::collections::{HashSet, VecDeque};
use std::rc::Rc;

use super::MOST_ELEMENTS;
use super::costs::Costs;
use crate::model::{ElementId, Model, Particle, Process, Term, TypeId};
use crate::resolve::derivation::particle_of;
use crate::resolve::stand_ins::{Declared, StandIns, element_forms, is_abstract};

/// One element on the way.
#[derive(Clone, Copy)]
pub(crate) struct Step<'m> {
    /// What it matches in its parent. A root has none.
    pub leaf: Option<&'m Particle>,
    /// `None` for whatever a wildcard takes.
    pub element: Option<ElementId>,
    pub type_id: TypeId,
}

/// Each place where an element can stand, the plainest first.
pub(crate) struct Routes<'m> {
    /// With the index of the step before.
    steps: Vec<(Option<usize>, Step<'m>)>,
}

impl<'m> Routes<'m> {
    pub(super) fn new(model: &'m Model, costs: &Costs<'m>, roots: &[ElementId]) -> Self {
        let step =
            |leaf, id: ElementId| Step { leaf, element: Some(id), type_id: model[id].type_id };
        let mut roots = roots.to_vec();
        roots.sort_by_cached_key(|id| costs.element(*id));
        let mut plain = VecDeque::from_iter(roots.into_iter().map(|id| (None, step(None, id))));
        // By `xsi:type`, or through a wildcard.
        let mut unusual = VecDeque::new();
        let (mut steps, mut entered) = (Vec::new(), HashSet::new());
        let (mut offered, mut wildcards) = (HashSet::new(), HashSet::new());
        let (stand_ins, mut declarations) = (StandIns::new(model), HashSet::new());
        while let Some((parent, here)) = plain.pop_front().or_else(|| unusual.pop_front()) {
            let Some(id) = here.element else { continue };
            let is_free = model[id].value.is_none() && model[id].alternatives.is_empty();
            let is_new = is_free && declarations.insert(Declared::of(&model[id]));
            let named = if is_new { stand_ins.types(id) } else { Rc::default() };
            let others = costs.types(id).iter().chain(named.iter());
            let others = others.filter(|it| **it != here.type_id && offered.insert(**it));
            unusual.extend(others.map(|&type_id| (parent, Step { type_id, ..here })));
            if is_abstract(model, here.type_id) {
                // The element needs another type, even one that was offered elsewhere.
                let other = costs.types(id).iter().min_by_key(|it| costs.typed(id, **it));
                unusual.extend(other.map(|&type_id| (parent, Step { type_id, ..here })));
                continue;
            }
            if costs.typed(id, here.type_id) > MOST_ELEMENTS {
                continue;
            }
            let index = Some(steps.len());
            steps.push((parent, here));
            let content = particle_of(model, here.type_id).filter(|_| entered.insert(here.type_id));
            for leaf in
                content.into_iter().flat_map(Particle::leaves).filter(|it| it.max != Some(0))
            {
                let child = |id| (index, step(Some(leaf), id));
                match &leaf.term {
                    Term::Element(head) => plain.extend(element_forms(model, *head).map(child)),
                    Term::Wildcard(it) if it.process != Process::Skip && wildcards.insert(it) => {
                        unusual.extend(costs.declared_for(it).map(|(id, _)| child(id)));
                    }
                    _ => {}
                }
            }
        }
        Self { steps }
    }

    /// The routes whose last step is wanted.
    pub fn to(&self, is_wanted: impl Fn(&Step<'m>) -> bool) -> impl Iterator<Item = Vec<Step<'m>>> {
        self.steps.iter().filter(move |(_, step)| is_wanted(step)).map(|last| {
            let back =
                std::iter::successors(Some(last), |(parent, _)| Some(&self.steps[(*parent)?]));
            let mut route = Vec::from_iter(back.map(|(_, step)| *step));
            route.reverse();
            route
        })
    }
}
