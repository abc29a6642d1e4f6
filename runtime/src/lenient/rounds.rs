//! Divides children into the rounds of the groups that they match.
//!
//! An invalid child goes with the smallest round that can be spared. Dropping it alone could hand
//! the rest of its round to another: the value of one key to the key before it.

use crate::schema::{ContentModel, NodeKind};

pub(super) struct Rounds<'a> {
    model: &'a ContentModel,
    runs: Vec<Run>,
    rounds: Vec<Round>,
    /// The rounds of the last child, from the outermost group to its own.
    open: Vec<usize>,
}

/// The rounds of one particle, within one round of its parent.
struct Run {
    node: u32,
    parent: Option<usize>,
    count: u64,
}

struct Round {
    run: usize,
    /// The child that it was dropped for.
    culprit: Option<u32>,
}

impl<'a> Rounds<'a> {
    pub fn new(model: &'a ContentModel) -> Self {
        Self { model, runs: Vec::new(), rounds: Vec::new(), open: Vec::new() }
    }

    /// Adds the next child and gives its round, unless the model has no room left for it.
    pub fn push(&mut self, leaf: u32) -> Option<usize> {
        if self.model.open_leaf() == Some(leaf) {
            // Open content stands outside every round of the others.
            self.runs.push(Run { node: leaf, parent: None, count: 1 });
            self.rounds.push(Round { run: self.runs.len() - 1, culprit: None });
            return Some(self.rounds.len() - 1);
        }
        let mut path: Vec<_> = self.model.up_from(leaf).collect();
        path.reverse();
        let shared = self
            .open
            .iter()
            .zip(&path)
            .take_while(|(r, node)| self.run(**r).node == **node)
            .count();
        let group = self.model.node(shared.checked_sub(1).map_or(0, |level| path[level]));
        let goes_on = self.open.last().is_none_or(|last| match group.kind {
            NodeKind::All => true,
            NodeKind::Sequence => self.run(*last).node < leaf,
            _ => false,
        });
        if goes_on {
            self.open.truncate(shared);
        } else {
            let level = self.open[..shared].iter().rposition(|round| {
                let run = self.run(*round);
                run.count < self.model.node(run.node).max
            })?;
            let run = self.rounds[self.open[level]].run;
            self.open.truncate(level);
            self.begin(run);
        }
        for node in path.split_off(self.open.len()) {
            self.runs.push(Run { node, parent: self.open.last().copied(), count: 0 });
            self.begin(self.runs.len() - 1);
        }
        self.open.last().copied()
    }

    /// Drops the round of an invalid child, or the nearest one around it that is optional.
    pub fn spare(&mut self, round: usize, child: u32) {
        if self.culprit(round).is_some() {
            return;
        }
        let is_optional = |round: &usize| {
            let run = self.run(*round);
            let node = self.model.node(run.node);
            node.nullable || run.count > node.min
        };
        let Some(round) = self.outwards(round).find(is_optional) else { return };
        self.rounds[round].culprit = Some(child);
        self.runs[self.rounds[round].run].count -= 1;
    }

    /// The child that this round, or one around it, was dropped for.
    pub fn culprit(&self, round: usize) -> Option<u32> {
        self.outwards(round).find_map(|round| self.rounds[round].culprit)
    }

    fn outwards(&self, round: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(round), |round| self.run(*round).parent)
    }

    fn run(&self, round: usize) -> &Run {
        &self.runs[self.rounds[round].run]
    }

    fn begin(&mut self, run: usize) {
        self.runs[run].count += 1;
        self.open.push(self.rounds.len());
        self.rounds.push(Round { run, culprit: None });
    }
}
