//! Runs two content models side by side, breadth first, to find children that only one accepts.

use std::collections::{BTreeSet, HashSet};

use xsdbind_runtime::engine::sort::inserted;

use super::expression::Symbols;
use super::inclusion::{Inclusion, Language, LeafPairs};
use super::machine::{Machine, Stack};
use crate::model::{Name, Namespaces};

struct State<'a> {
    old: Stack,
    new: BTreeSet<Stack>,
    /// The state before, and the child that led here.
    came_by: Option<(usize, &'a Name)>,
}

pub(super) fn search(old: Language<'_>, new: Language<'_>, work: &mut u64) -> Inclusion {
    explore(old, new, work).unwrap_or(Inclusion::Unknown)
}

/// `None` when the work runs out.
fn explore(old: Language<'_>, new: Language<'_>, work: &mut u64) -> Option<Inclusion> {
    let machines = [Machine::new(old.expression)?, Machine::new(new.expression)?];
    let alphabet = alphabet(old.leaves, new.leaves);
    let start = Machine::start();
    let mut states = vec![State { old: start.clone(), new: inserted([start]), came_by: None }];
    let (mut seen, mut pairs, mut next) = (HashSet::new(), LeafPairs::new(), 0);
    while let Some(state) = states.get(next) {
        let (old_moves, may_end) = machines[0].moves([&state.old], work)?;
        let (new_moves, new_may_end) = machines[1].moves(&state.new, work)?;
        if may_end && !new_may_end {
            return Some(refuted(&states, next, None));
        }
        for &(leaf, ref rest) in &old_moves {
            let names: Vec<_> = match &old.leaves[leaf] {
                Symbols::Names(names) => names.keys().collect(),
                any => {
                    let is_left =
                        |name: &&Name| any.contains(name) && !old.is_claimed(&old_moves, name);
                    alphabet.iter().filter(is_left).collect()
                }
            };
            for name in names {
                *work = work.checked_sub(1 + new_moves.len() as u64 / 16)?;
                let is_claimed = new.is_claimed(&new_moves, name);
                let matching = new_moves.iter().filter(|(other, _)| match &new.leaves[*other] {
                    Symbols::Any(_) if is_claimed => false,
                    symbols => symbols.contains(name),
                });
                pairs.extend(matching.clone().map(|(other, _)| (leaf, *other)));
                let after: BTreeSet<_> = inserted(matching.map(|(_, rest)| rest.clone()));
                if after.is_empty() {
                    return Some(refuted(&states, next, Some(name)));
                }
                if seen.insert((rest.clone(), after.clone())) {
                    *work = work.checked_sub(10 + after.len() as u64)?;
                    states.push(State {
                        old: rest.clone(),
                        new: after,
                        came_by: Some((next, name)),
                    });
                }
            }
        }
        next += 1;
    }
    Some(Inclusion::Proved(pairs))
}

impl Language<'_> {
    /// Whether an element among these moves takes the name from the wildcards.
    fn is_claimed(&self, moves: &[(usize, Stack)], name: &Name) -> bool {
        let claims = |leaf: &Symbols| matches!(leaf, Symbols::Names(_)) && leaf.contains(name);
        self.is_ambiguous && moves.iter().any(|(leaf, _)| claims(&self.leaves[*leaf]))
    }
}

fn refuted(states: &[State<'_>], last: usize, refused: Option<&Name>) -> Inclusion {
    let steps = std::iter::successors(states[last].came_by, |(before, _)| states[*before].came_by);
    let names = refused.into_iter().chain(steps.map(|(_, name)| name));
    let mut children: Vec<_> = names.map(|name| name.local.clone()).collect();
    children.reverse();
    Inclusion::Refuted { children, is_whole: refused.is_none() }
}

/// One name of each kind that the leaves tell apart. `*` is no XML name, so it stands for the rest.
pub(super) fn alphabet(old: &[Symbols], new: &[Symbols]) -> BTreeSet<Name> {
    let other = |namespace: &str| Name { namespace: namespace.to_owned(), local: "*".to_owned() };
    let mut names: BTreeSet<_> = inserted([other("\0")]);
    for symbols in old.iter().chain(new) {
        match symbols {
            Symbols::Names(own) => names.extend(own.keys().cloned()),
            Symbols::Any(Namespaces::Only(uris) | Namespaces::Except(uris)) => {
                names.extend(uris.iter().map(|uri| other(uri)));
            }
        }
    }
    names
}
