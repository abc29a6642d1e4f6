//! Puts an element's children in order, and drops those that are surplus or invalid.

use std::collections::{HashMap, HashSet};

use super::particles::{Branches, Particles};
use super::plan::{Health, Plan};
use super::rounds::Rounds;
use super::warning::Change;
use crate::schema::{ContentModel, NodeKind};
use crate::sort::sort_by_key;
use crate::validate::near_miss;

impl<'a> Plan<'a> {
    /// The element's children must be settled already.
    pub(super) fn settle(&mut self, id: u32) {
        let fate = self.fate(id);
        let Some(model) = fate.model else { return };
        let is_sound = |child| self.fate(child).health == Health::Sound;
        if fate.is_in_order && self.tree.children(id).all(is_sound) {
            return;
        }
        let particles = self.catalogue.get(self.schema, model);
        let mut order = self.kept_children(id);
        if self.run(model, &order).is_none() {
            self.drop_rivals(model, &order);
            order = self.kept_children(id);
            sort_by_key(&mut order, |child| particles.rank(self.fate(*child).leaf));
        }
        if self.run(model, &order).is_none() {
            self.drop_surplus_rounds(&particles, &order);
            order.retain(|child| !self.fate(*child).is_dropped);
        }
        let edges = self.run(model, &order);
        for (child, edge) in order.iter().zip(edges.iter().flatten()) {
            self.fate_mut(*child).leaf = edge.leaf;
        }
        self.drop_invalid(model, &order);
        order.retain(|child| !self.fate(*child).is_dropped);
        for child in &order {
            self.worsen(id, self.fate(*child).health);
        }
        if edges.is_none() {
            self.worsen(id, Health::Incomplete);
            self.restore_misspelt(id, &particles, &mut order);
        }
        if !order.is_sorted() {
            self.note_moves(&order);
            self.orders.insert(id, order);
            self.fate_mut(id).is_edited = true;
        }
    }

    /// Where children compete for a choice or a particle, a valid one wins, then one that is spelt
    /// right, then the first.
    fn drop_rivals(&mut self, model: &'a ContentModel, children: &[u32]) {
        let mut by_merit = children.to_vec();
        sort_by_key(&mut by_merit, |child| {
            (self.fate(*child).cause().is_some(), self.is_renamed(*child))
        });
        let (mut branches, mut counts) = (Branches::new(model), HashMap::<u32, u64>::new());
        for child in by_merit {
            let leaf = self.fate(child).leaf;
            let (node, count) = (model.node(leaf), counts.entry(leaf).or_default());
            *count += 1;
            let has_one_round = model.up_from(node.parent).all(|up| model.node(up).max == 1);
            let change = if !branches.enter(leaf) {
                Change::Excluded
            } else if has_one_round && *count > node.max {
                Change::Surplus(Some(node.max))
            } else {
                continue;
            };
            self.drop_element(child, self.fate(child).cause().map_or(change, Change::Invalid));
        }
    }

    /// Once a repeated group is full, all that follows in it goes.
    fn drop_surplus_rounds(&mut self, particles: &Particles<'_>, order: &[u32]) {
        let (mut rounds, mut full) = (Rounds::new(particles.model), None);
        for &child in order {
            let leaf = self.fate(child).leaf;
            if full == Some(particles.rank(leaf)) || rounds.push(leaf).is_none() {
                full = Some(particles.rank(leaf));
                self.drop_element(child, Change::Surplus(None));
            }
        }
    }

    fn drop_invalid(&mut self, model: &ContentModel, order: &[u32]) {
        let mut rounds = Rounds::new(model);
        let place = |child: &u32| Some((*child, rounds.push(self.fate(*child).leaf)?));
        let placed: Vec<_> = order.iter().filter_map(place).collect();
        for &(child, round) in &placed {
            if self.fate(child).cause().is_some() {
                rounds.spare(round, child);
            }
        }
        for (child, round) in placed {
            let (fate, Some(culprit)) = (self.fate(child), rounds.culprit(round)) else { continue };
            if fate.health != Health::Incomplete {
                let change = fate.cause().map_or(Change::Accompanies(culprit), Change::Invalid);
                self.drop_element(child, change);
            }
        }
    }

    /// Kept, an unknown child that resembles a missing one makes the better error.
    fn restore_misspelt(&mut self, id: u32, particles: &Particles<'_>, order: &mut Vec<u32>) {
        const MOST_COMPARED: usize = 100;
        let (schema, tree) = (self.schema, self.tree);
        let filled: HashSet<_> = order.iter().map(|child| self.fate(*child).leaf).collect();
        let missing =
            (0..).zip(particles.model.nodes()).filter_map(|(leaf, node)| match node.kind {
                NodeKind::Element(element) if node.min > 0 && !filled.contains(&leaf) => {
                    Some((leaf, &schema.element(element).name))
                }
                _ => None,
            });
        let (mut leaves, mut names): (Vec<u32>, Vec<_>) = missing.unzip();
        let is_unknown = |child: &u32| self.fate(*child).is_dropped && self.fate(*child).leaf == 0;
        for child in tree.children(id).filter(is_unknown).take(MOST_COMPARED).collect::<Vec<_>>() {
            let near = near_miss(schema, tree.name(child), &names);
            let Some(index) =
                near.and_then(|near| names.iter().position(|name| std::ptr::eq(*name, near.name)))
            else {
                continue;
            };
            names.remove(index);
            let fate = self.fate_mut(child);
            (fate.is_dropped, fate.leaf) = (false, leaves.remove(index));
            order.push(child);
        }
        sort_by_key(order, |child| (particles.rank(self.fate(*child).leaf), *child));
    }

    /// Blames as few children as explain the new order.
    fn note_moves(&mut self, order: &[u32]) {
        let stays = longest_ascent(order);
        for (index, &element) in order.iter().enumerate().filter(|(index, _)| !stays[*index]) {
            let later = stays[index..].iter().take(2).position(|stays| *stays);
            let change = match (later, index.checked_sub(1)) {
                (None, Some(previous)) => Change::MovedAfter(order[previous]),
                _ => Change::MovedBefore(order[index + 1]),
            };
            self.repair(element, change);
        }
    }
}

/// Marks a longest increasing subsequence, by patience sorting.
fn longest_ascent(values: &[u32]) -> Vec<bool> {
    let (mut tails, mut previous) = (Vec::<usize>::new(), Vec::with_capacity(values.len()));
    for (index, value) in values.iter().enumerate() {
        let length = tails.partition_point(|tail| values[*tail] < *value);
        previous.push(length.checked_sub(1).map(|shorter| tails[shorter]));
        match tails.get_mut(length) {
            Some(tail) => *tail = index,
            None => tails.push(index),
        }
    }
    let mut marks = vec![false; values.len()];
    for index in std::iter::successors(tails.last().copied(), |index| previous[*index]) {
        marks[index] = true;
    }
    marks
}
