//! Runs two content models side by side, breadth first, to find children that only one accepts.

use std::collections::{BTreeSet, HashSet};

use super::expression::{Expression, Kind, Symbols, UNBOUNDED};
use super::inclusion::{Inclusion, Language, LeafPairs};
use crate::model::{Compositor, Name, Namespaces};

/// What remains to be matched, innermost last.
type Stack = Vec<Frame>;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Frame {
    /// A node, and how often it has been entered.
    Repeat(usize, u64),
    /// A sequence, and its next member.
    Rest(usize, usize),
    /// An `xs:all`, and a bit for each member that it has had.
    All(usize, u128),
}

struct Machine<'a> {
    /// The root first.
    nodes: Vec<Node<'a>>,
}

struct Node<'a> {
    expression: &'a Expression,
    members: Vec<usize>,
    has_nullable_term: bool,
}

/// The leaves that may match the next child, each with what then remains.
struct Moves<'w> {
    found: Vec<(usize, Stack)>,
    work: &'w mut u64,
}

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
    let start = vec![Frame::Repeat(0, 0)];
    let mut states = vec![State { old: start.clone(), new: [start].into(), came_by: None }];
    let (mut seen, mut pairs, mut next) = (HashSet::new(), LeafPairs::new(), 0);
    while let Some(state) = states.get(next) {
        let (old_moves, may_end) = machines[0].moves([&state.old], work)?;
        let (new_moves, new_may_end) = machines[1].moves(&state.new, work)?;
        if may_end && !new_may_end {
            return Some(refuted(&states, next, None));
        }
        for (leaf, rest) in old_moves {
            let names: Vec<_> = match &old.leaves[leaf] {
                Symbols::Names(names) => names.keys().collect(),
                any => alphabet.iter().filter(|name| any.contains(name)).collect(),
            };
            for name in names {
                *work = work.checked_sub(1 + new_moves.len() as u64 / 16)?;
                let matching =
                    new_moves.iter().filter(|(other, _)| new.leaves[*other].contains(name));
                pairs.extend(matching.clone().map(|(other, _)| (leaf, *other)));
                let after: BTreeSet<_> = matching.map(|(_, rest)| rest.clone()).collect();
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

fn refuted(states: &[State<'_>], last: usize, refused: Option<&Name>) -> Inclusion {
    let steps = std::iter::successors(states[last].came_by, |(before, _)| states[*before].came_by);
    let names = refused.into_iter().chain(steps.map(|(_, name)| name));
    let mut children: Vec<_> = names.map(|name| name.local.clone()).collect();
    children.reverse();
    Inclusion::Refuted { children, is_whole: refused.is_none() }
}

/// One name of each kind that the leaves tell apart. `*` is no XML name, so it stands for the rest.
fn alphabet(old: &[Symbols], new: &[Symbols]) -> BTreeSet<Name> {
    let other = |namespace: &str| Name { namespace: namespace.to_owned(), local: "*".to_owned() };
    let mut names = BTreeSet::from([other("\0")]);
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

impl<'a> Machine<'a> {
    /// `None` for an `xs:all` with more members than a frame has bits.
    fn new(root: &'a Expression) -> Option<Self> {
        let node = |expression: &'a Expression| Node {
            expression,
            members: Vec::new(),
            has_nullable_term: expression.has_nullable_term(),
        };
        let (mut nodes, mut next) = (vec![node(root)], 0);
        while let Some(&Node { expression, .. }) = nodes.get(next) {
            if let Kind::Group(compositor, members) = &expression.kind {
                if *compositor == Compositor::All && members.len() > u128::BITS as usize {
                    return None;
                }
                nodes[next].members = (nodes.len()..nodes.len() + members.len()).collect();
                nodes.extend(members.iter().map(node));
            }
            next += 1;
        }
        Some(Self { nodes })
    }

    /// The moves from any of these stacks, and whether the content may end at one.
    fn moves<'s>(
        &self,
        stacks: impl IntoIterator<Item = &'s Stack>,
        work: &mut u64,
    ) -> Option<(Vec<(usize, Stack)>, bool)> {
        let (mut moves, mut may_end) = (Moves { found: Vec::new(), work }, false);
        'stacks: for stack in stacks {
            for (depth, frame) in stack.iter().enumerate().rev() {
                if !self.advance(*frame, &stack[..depth], &mut moves)? {
                    continue 'stacks;
                }
            }
            may_end = true;
        }
        Some((moves.found, may_end))
    }

    /// Adds the moves within one frame, and says whether it may be left without any.
    fn advance(&self, frame: Frame, outer: &[Frame], moves: &mut Moves<'_>) -> Option<bool> {
        *moves.work = moves.work.checked_sub(1)?;
        let within = |frame: Option<Frame>| outer.iter().copied().chain(frame).collect::<Stack>();
        match frame {
            Frame::Repeat(index, done) => {
                let node = &self.nodes[index];
                let &Expression { min, max, ref kind } = node.expression;
                // Past its minimum, an unbounded count makes no difference.
                let count =
                    if max == UNBOUNDED { done.saturating_add(1).min(min) } else { done + 1 };
                let rest = within((count < max).then_some(Frame::Repeat(index, count)));
                match kind {
                    Kind::Leaf(leaf) => moves.found.push((*leaf, rest)),
                    Kind::Group(Compositor::Sequence, _) => {
                        _ = self.advance(Frame::Rest(index, 0), &rest, moves)?
                    }
                    Kind::Group(Compositor::All, _) => {
                        _ = self.advance(Frame::All(index, 0), &rest, moves)?
                    }
                    Kind::Group(Compositor::Choice, _) => {
                        for member in &node.members {
                            self.advance(Frame::Repeat(*member, 0), &rest, moves)?;
                        }
                    }
                }
                Some(done >= min || node.has_nullable_term)
            }
            Frame::Rest(index, first) => {
                let members = &self.nodes[index].members;
                for (position, member) in members.iter().enumerate().skip(first) {
                    let rest = within(
                        (position + 1 < members.len()).then_some(Frame::Rest(index, position + 1)),
                    );
                    if !self.advance(Frame::Repeat(*member, 0), &rest, moves)? {
                        return Some(false);
                    }
                }
                Some(true)
            }
            Frame::All(index, had) => {
                let mut may_leave = true;
                for (position, member) in self.nodes[index].members.iter().enumerate() {
                    if had >> position & 1 == 0 {
                        let rest = within(Some(Frame::All(index, had | 1 << position)));
                        may_leave &= self.advance(Frame::Repeat(*member, 0), &rest, moves)?;
                    }
                }
                Some(may_leave)
            }
        }
    }
}
