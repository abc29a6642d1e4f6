//! Runs a content model, with its counts unrolled as far as the children take it.

use super::expression::{Expression, Kind, UNBOUNDED};
use crate::model::Compositor;

/// What remains to be matched, innermost last.
pub(super) type Stack = Vec<Frame>;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Frame {
    /// A node, and how often it has been entered.
    Repeat(usize, u64),
    /// A sequence, and its next member.
    Rest(usize, usize),
    /// An `xs:all`, and a bit for each member that it has had.
    All(usize, u128),
    /// A member of an `xs:all` that has repeats, and how often it has come. Such a group is a whole
    /// model, and its stack has one of these for each member.
    Tally(usize, u64),
}

pub(super) struct Machine<'a> {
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

impl<'a> Machine<'a> {
    /// `None` for an `xs:all` with more members than a frame has bits.
    pub fn new(root: &'a Expression) -> Option<Self> {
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

    /// Before the first child.
    pub fn start() -> Stack {
        vec![Frame::Repeat(0, 0)]
    }

    /// The moves from any of these stacks, and whether the content may end at one.
    pub fn moves<'s>(
        &self,
        stacks: impl IntoIterator<Item = &'s Stack>,
        work: &mut u64,
    ) -> Option<(Vec<(usize, Stack)>, bool)> {
        let (mut moves, mut may_end) = (Moves { found: Vec::new(), work }, false);
        'stacks: for stack in stacks {
            if let Some(Frame::Tally(..)) = stack.first() {
                may_end |= self.interleave(stack, &mut moves)?;
                continue;
            }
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
                    Kind::Group(Compositor::All, members)
                        if members.iter().any(|it| it.max > 1) =>
                    {
                        let tallies = node.members.iter().map(|member| Frame::Tally(*member, 0));
                        self.interleave(&Stack::from_iter(tallies), moves)?;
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
            Frame::Tally(..) => None,
        }
    }

    /// The same for a whole stack of tallies.
    fn interleave(&self, tallies: &[Frame], moves: &mut Moves<'_>) -> Option<bool> {
        let mut may_leave = true;
        for (position, frame) in tallies.iter().enumerate() {
            *moves.work = moves.work.checked_sub(1 + tallies.len() as u64 / 16)?;
            let &Frame::Tally(member, done) = frame else { return None };
            let &Expression { min, max, kind: Kind::Leaf(leaf) } = self.nodes[member].expression
            else {
                return None;
            };
            may_leave &= done >= min;
            if done < max {
                let mut rest = tallies.to_vec();
                let count = if max == UNBOUNDED { (done + 1).min(min) } else { done + 1 };
                rest[position] = Frame::Tally(member, count);
                moves.found.push((leaf, rest));
            }
        }
        Some(may_leave)
    }
}
