//! Finds the names that cut most off the graph of items.
//!
//! One name cuts links in many places, so no dominator tree gives its figure. Each figure is that
//! of a walk without its links. A spanning tree bounds them all, and so says which are worth a walk.

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::Saving;
use crate::lower::{Graph, ItemId};

const LISTED_ALONE: usize = 15;
const LISTED_TOGETHER: usize = 5;
const MOST_TOGETHER: usize = 3;
/// How many names are tried as the next of a combination.
const BREADTH: usize = 8;

pub(super) struct Candidate {
    pub name: String,
    /// Those that it cuts, sorted.
    pub links: Vec<usize>,
}

pub(super) struct Search<'a> {
    graph: &'a Graph,
    /// The lines of each item.
    weights: &'a [usize],
    candidates: Vec<&'a Candidate>,
    total: usize,
    /// By the sorted candidates that have been walked without.
    losses: HashMap<Vec<usize>, Rc<Loss>>,
}

#[derive(PartialEq, Eq, Hash)]
struct Loss {
    lines: usize,
    items: Vec<usize>,
}

/// As [`Graph::reach`] gives it.
type Tree = Vec<(ItemId, usize)>;

impl<'a> Search<'a> {
    pub fn new(graph: &'a Graph, weights: &'a [usize], candidates: &'a [Candidate]) -> Self {
        let mut seen = HashSet::new();
        let candidates = candidates.iter().filter(|it| seen.insert(&it.links)).collect();
        Self { graph, weights, candidates, total: weights.iter().sum(), losses: HashMap::new() }
    }

    pub fn alone(&mut self) -> Vec<Saving> {
        let mut bounds = Vec::from_iter(self.bounds(&self.walk(&[]), self.weights));
        bounds.sort_by_key(|(_, bound)| Reverse(*bound));
        let mut best = Vec::<(Rc<Loss>, usize)>::new();
        for (candidate, bound) in bounds {
            let last = best.get(LISTED_ALONE - 1).map_or(0, |(loss, _)| loss.lines);
            let least = last.max(self.total / 1000).max(1);
            if bound < least {
                break;
            }
            let loss = self.loss(&[candidate]);
            match best.iter_mut().find(|(known, _)| *known == loss) {
                Some((_, known)) => *known = candidate.min(*known),
                None => best.extend((loss.lines >= least).then_some((loss, candidate))),
            }
            best.sort_by_key(|(loss, candidate)| (Reverse(loss.lines), *candidate));
            best.truncate(LISTED_ALONE);
        }
        best.into_iter().map(|(loss, candidate)| self.saving(&[candidate], &loss)).collect()
    }

    /// The best that a bounded search finds. No name is listed twice, nor what one name does.
    pub fn together(&mut self) -> Vec<Saving> {
        let mut tried = HashSet::new();
        self.widen(&[], &self.walk(&[]), self.weights, &mut tried);
        let mut tried = Vec::from_iter(tried.into_iter().map(|names| (self.loss(&names), names)));
        tried.sort_by_key(|(loss, names)| (Reverse(loss.lines), names.len(), names.clone()));
        let alone = self.losses.iter().filter(|(names, _)| names.len() == 1);
        let mut losses: HashSet<_> = alone.map(|(_, loss)| Rc::clone(loss)).collect();
        let (mut listed, mut used) = (Vec::new(), HashSet::new());
        for (loss, names) in tried {
            if listed.len() < LISTED_TOGETHER
                && names.iter().all(|name| !used.contains(name))
                && self.needs_all(&names)
                && losses.insert(Rc::clone(&loss))
            {
                listed.push(self.saving(&names, &loss));
                used.extend(names);
            }
        }
        listed
    }

    /// Adds to `chosen` each name that is one of several ways into what they led to and that is
    /// still there. Those items have their lines in `sought`.
    fn widen(
        &mut self,
        chosen: &[usize],
        tree: &Tree,
        sought: &[usize],
        tried: &mut HashSet<Vec<usize>>,
    ) {
        let mut promises = Vec::new();
        for (candidate, bound) in self.bounds(tree, sought) {
            if bound > self.total / 100 {
                let alone = self.loss(&[candidate]);
                let promise = bound - alone.items.iter().map(|it| sought[*it]).sum::<usize>();
                promises
                    .extend((promise > 0).then_some((Reverse((promise, alone.lines)), candidate)));
            }
        }
        promises.sort_unstable();
        for (_, candidate) in promises.into_iter().take(BREADTH) {
            let mut names = [chosen, &[candidate]].concat();
            names.sort_unstable();
            if !tried.insert(names.clone()) || names.len() == MOST_TOGETHER {
                continue;
            }
            let (mut is_behind, mut left) = (vec![false; sought.len()], vec![0; sought.len()]);
            for &(ItemId(item), link) in tree {
                is_behind[item] = self.cuts(candidate, link)
                    || self.graph.links[link].holder.is_some_and(|holder| is_behind[holder.0]);
            }
            let narrower = self.walk(&names);
            for (ItemId(item), _) in narrower.iter().filter(|(item, _)| is_behind[item.0]) {
                left[*item] = sought[*item];
            }
            self.widen(&names, &narrower, &left, tried);
        }
    }

    /// Whether a quarter of what they save is saved only because each is with the others.
    fn needs_all(&mut self, names: &[usize]) -> bool {
        let lines = self.loss(names).lines;
        lines > self.total / 100
            && names.iter().all(|name| {
                let others = Vec::from_iter(names.iter().copied().filter(|other| other != name));
                self.loss(&others).lines + self.loss(&[*name]).lines <= lines - lines / 4
            })
    }

    /// For each candidate, the weight of what the tree reaches through its links.
    fn bounds(&self, tree: &Tree, weights: &[usize]) -> Vec<(usize, usize)> {
        let (links, mut beneath) = (&self.graph.links, weights.to_vec());
        let mut way_in = vec![None; weights.len()];
        for &(ItemId(item), link) in tree.iter().rev() {
            way_in[item] = Some(link);
            if let Some(ItemId(holder)) = links[link].holder {
                beneath[holder] += beneath[item];
            }
        }
        let above = |link: &usize| way_in[links[*link].holder?.0];
        let bound = |candidate: usize| {
            let outermost = self.candidates[candidate].links.iter().filter_map(|link| {
                let ItemId(item) = links[*link].held.filter(|it| way_in[it.0] == Some(*link))?;
                let mut way = std::iter::successors(above(link), above);
                (!way.any(|link| self.cuts(candidate, link))).then_some(beneath[item])
            });
            (candidate, outermost.sum())
        };
        (0..self.candidates.len()).map(bound).collect()
    }

    fn loss(&mut self, names: &[usize]) -> Rc<Loss> {
        if let Some(known) = self.losses.get(names) {
            return Rc::clone(known);
        }
        let mut is_lost = vec![true; self.weights.len()];
        self.walk(names).into_iter().for_each(|(ItemId(item), _)| is_lost[item] = false);
        let items = Vec::from_iter((0..is_lost.len()).filter(|item| is_lost[*item]));
        let loss = Rc::new(Loss { lines: items.iter().map(|it| self.weights[*it]).sum(), items });
        self.losses.insert(names.to_vec(), Rc::clone(&loss));
        loss
    }

    fn walk(&self, names: &[usize]) -> Tree {
        let mut is_cut = vec![false; self.graph.links.len()];
        let links = names.iter().flat_map(|name| &self.candidates[*name].links);
        links.for_each(|link| is_cut[*link] = true);
        self.graph.reach(&is_cut)
    }

    fn cuts(&self, candidate: usize, link: usize) -> bool {
        self.candidates[candidate].links.binary_search(&link).is_ok()
    }

    fn saving(&self, names: &[usize], loss: &Loss) -> Saving {
        let names = names.iter().map(|name| self.candidates[*name].name.clone()).collect();
        Saving { names, lines: loss.lines, types: loss.items.len() }
    }
}
