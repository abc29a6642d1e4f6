//! Grows a small document around one element, the focus, and gives that element a chosen form.

use super::costs::Costs;
use super::grow::{Appetite, Grower, Grown};
use super::route::{Routes, Step};
use super::tree::{Literal, Tree};
use super::values::Values;
use super::{Obstacle, identity, write};
use crate::layout::Layout;
use crate::model::{Compositor, Name, Particle, Term};

#[derive(Clone, Default)]
pub(crate) struct Aim<'m> {
    /// From the root to the focus.
    pub route: Vec<Step<'m>>,
    /// How many more times the last step is taken, as far as the model allows.
    pub repeats: u64,
    /// Of each optional part of the focus, in percent.
    pub chance: u64,
    /// One that the focus must have.
    pub attribute: Option<&'m Name>,
    /// Of that attribute, or else of the focus.
    pub text: Option<String>,
    /// Another local name for that attribute, or else for the focus.
    pub spelling: Option<&'m str>,
    pub is_nil: bool,
    /// It has an `xsi:type`, needed or not.
    pub names_type: bool,
    /// An exact copy follows it.
    pub is_doubled: bool,
}

pub(crate) struct Aimer<'a, 'm> {
    layout: &'a Layout<'m>,
    costs: Costs<'m>,
    pub routes: Routes<'m>,
    pub values: Values<'m>,
}

/// How far a growing tree has followed an aim.
pub(super) struct Guide<'a, 'm> {
    pub aim: &'a Aim<'m>,
    /// By step taken.
    nodes: Vec<usize>,
    /// By step: how often it is still to be taken.
    owed: Vec<u64>,
}

impl<'a, 'm> Aimer<'a, 'm> {
    pub fn new(layout: &'a Layout<'m>) -> Self {
        let costs = Costs::new(layout.model);
        let routes = Routes::new(layout.model, &costs, &layout.roots);
        Self { layout, costs, routes, values: Values::new(layout.model, 0) }
    }

    /// It is not validated. With `wants_ids`, optional IDs go in for references to point at.
    pub fn document(&mut self, aim: &Aim<'m>, wants_ids: bool) -> Option<String> {
        let model = self.layout.model;
        let (mut tree, nodes) = loop {
            let mut owed = vec![1; aim.route.len()];
            *owed.last_mut()? += aim.repeats;
            let mut grower =
                Grower::new(model, &self.costs, &mut self.values, Appetite::Some(0), wants_ids);
            grower.guide = Some(Guide { aim, nodes: Vec::new(), owed });
            let grown = grower.take(*aim.route.first()?);
            let (tree, nodes) = (grower.tree, grower.guide?.nodes);
            match grown {
                Ok(()) => break (tree, nodes),
                Err(Obstacle::NoValue(id)) if self.costs.avoid(id) => {}
                Err(_) => return None,
            }
        };
        identity::mend(model, &mut tree, &mut self.values);
        aim.finish(&mut tree, &nodes)?;
        write::write(self.layout, &tree).ok()
    }
}

impl Aim<'_> {
    fn finish(&self, tree: &mut Tree, nodes: &[usize]) -> Option<()> {
        let focus = *nodes.get(self.route.len() - 1).filter(|it| **it < tree.nodes.len())?;
        let is_chosen = |it: &usize| {
            tree.nodes[*it].is_attribute && Some(&tree.nodes[*it].name) == self.attribute
        };
        let holder =
            if self.attribute.is_some() { tree.children(focus).find(is_chosen)? } else { focus };
        let node = &mut tree.nodes[holder];
        if let Some(text) = self.text.clone() {
            let type_id = node.value.as_ref().and_then(|it| it.type_id);
            node.value = Some(Literal { text, type_id, is_fixed: true });
        }
        if let Some(spelling) = self.spelling {
            spelling.clone_into(&mut node.name.local);
        }
        if self.names_type {
            tree.nodes[focus].xsi_type = Some(self.route.last()?.type_id);
        }
        if self.is_doubled {
            let siblings = &mut tree.nodes[*nodes.iter().rev().nth(1)?].children;
            siblings.insert(siblings.iter().position(|it| *it == focus)?, focus);
        }
        Some(())
    }
}

impl<'m> Guide<'_, 'm> {
    /// The step that this node, at this depth, stands for.
    pub fn step_at(&self, depth: usize, node: usize) -> Option<Step<'m>> {
        (self.nodes.get(depth) == Some(&node)).then(|| self.aim.route[depth])
    }

    pub fn is_focus(&self, node: usize) -> bool {
        self.nodes.get(self.aim.route.len() - 1) == Some(&node)
    }
}

impl<'m> Grower<'_, 'm> {
    /// The step that is still to be taken within this particle of the open element.
    pub(super) fn step_within(&self, particle: &Particle) -> Option<Step<'m>> {
        let (guide, depth) = (self.guide.as_ref()?, self.open.len());
        guide.step_at(depth.checked_sub(1)?, self.open.last()?.node)?;
        let step = *guide.aim.route.get(depth).filter(|_| guide.owed[depth] > 0)?;
        let leaf = step.leaf?;
        particle.leaves().into_iter().any(|it| std::ptr::eq(it, leaf)).then_some(step)
    }

    /// Grows a particle that holds the next step.
    pub(super) fn follow(&mut self, particle: &'m Particle, least: u64) -> Grown {
        for index in 0..particle.max.unwrap_or(u64::MAX) {
            let size = self.tree.nodes.len();
            match (self.step_within(particle), &particle.term) {
                (None, _) if index >= least => break,
                (None, term) => self.term(term, None)?,
                (Some(_), Term::Group(group)) => {
                    for member in &group.particles {
                        if group.compositor != Compositor::Choice
                            || self.step_within(member).is_some()
                        {
                            self.particle(member)?;
                        }
                    }
                }
                (Some(step), _) => self.take(step)?,
            }
            if self.tree.nodes.len() == size {
                break;
            }
        }
        Ok(())
    }

    fn take(&mut self, step: Step<'m>) -> Grown {
        let depth = self.open.len();
        if let Some(guide) = &mut self.guide {
            guide.owed[depth] -= 1;
            guide.nodes.extend((guide.nodes.len() == depth).then_some(self.tree.nodes.len()));
        }
        match (step.element, step.leaf) {
            (Some(id), _) => self.element(id),
            (None, leaf) => leaf.map_or(Ok(()), |leaf| self.term(&leaf.term, None)),
        }
    }
}
