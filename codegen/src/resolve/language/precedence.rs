//! Decides whether anything is lost when, of two elements that fit a child, the first always wins.
//!
//! One run follows that rule, and another takes any element that fits. In both, an element wins
//! over a wildcard. Wherever the second can go, the first must be able to follow.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use xsdbind_runtime::engine::sort::inserted;

use super::expression::{Expression, Kind, UNBOUNDED};
use super::machine::{Machine, Stack};
use crate::model::{Element, Model, Name, Particle, Term, Wildcard};
use crate::resolve::wildcards::{allows, is_subset};

/// Stands for a child that only a wildcard matches.
const ANY_NAME: &str = "*";

pub(in crate::resolve) enum Precedence<'m> {
    LosesNothing,
    /// The model describes content that starts with these children, and that would be refused.
    Loses(Vec<&'m str>),
    /// The work ran out.
    Unknown,
}

/// Every way in which one leaf can have matched the last child.
type Position = BTreeSet<Stack>;

struct State<'m> {
    /// Of the run that follows the rule, and of the other.
    positions: [Position; 2],
    /// The state before, and the child that led here.
    came_by: Option<(usize, &'m str)>,
}

/// Where a position leads.
struct Exits<'m> {
    /// Each name's declarations, in the order of the model, with an index into `positions`.
    elements: BTreeMap<&'m Name, Vec<(&'m Element, usize)>>,
    wildcards: Vec<(&'m Wildcard, usize)>,
    positions: Vec<Position>,
    may_end: bool,
}

struct Runs<'a, 'm> {
    model: &'m Model,
    leaves: &'a [&'m Particle],
    machine: Machine<'a>,
}

pub(in crate::resolve) fn precedence<'m>(
    model: &'m Model,
    particle: &'m Particle,
    work: &mut u64,
) -> Precedence<'m> {
    let mut leaves = Vec::new();
    let mut expression = Expression::new(Some(particle), &mut leaves);
    let mut uses = HashMap::<_, usize>::new();
    for element in leaves.iter().flat_map(|leaf| declarations(model, leaf)) {
        *uses.entry(&element.name).or_default() += 1;
    }
    let has_no_rival = |leaf: usize| {
        matches!(leaves[leaf].term, Term::Element(_))
            && declarations(model, leaves[leaf]).all(|it| uses[&it.name] == 1)
    };
    forget_idle_counts(&mut expression, &has_no_rival);
    let runs = Machine::new(&expression).map(|machine| Runs { model, leaves: &leaves, machine });
    runs.and_then(|runs| runs.explore(work)).unwrap_or(Precedence::Unknown)
}

impl<'m> Runs<'_, 'm> {
    /// `None` when the work runs out.
    fn explore(&self, work: &mut u64) -> Option<Precedence<'m>> {
        let start: Position = inserted([Machine::start()]);
        let mut states = vec![State { positions: [start.clone(), start], came_by: None }];
        let (mut seen, mut next) = (HashSet::new(), 0);
        while let Some(State { positions: [ruled, free], .. }) = states.get(next) {
            let (ruled, free) = (self.exits(ruled, work)?, self.exits(free, work)?);
            let steps = match ruled.follow(&free) {
                Ok(steps) => steps,
                Err(refused) => {
                    let came_by = |(before, _): &(usize, _)| states[*before].came_by;
                    let path = std::iter::successors(states[next].came_by, came_by);
                    let mut children = Vec::from_iter(refused);
                    children.extend(path.map(|(_, child)| child));
                    children.reverse();
                    return Some(Precedence::Loses(children));
                }
            };
            for (child, a, b) in steps {
                let positions = [ruled.positions[a].clone(), free.positions[b].clone()];
                *work = work.checked_sub(positions.iter().map(|it| it.len() as u64).sum())?;
                if !seen.contains(&positions) {
                    *work = work.checked_sub(20)?;
                    seen.insert(positions.clone());
                    states.push(State { positions, came_by: Some((next, child)) });
                }
            }
            next += 1;
        }
        Some(Precedence::LosesNothing)
    }

    fn exits(&self, position: &Position, work: &mut u64) -> Option<Exits<'m>> {
        let (moves, may_end) = self.machine.moves(position, work)?;
        let mut by_leaf = BTreeMap::<_, Position>::new();
        for (leaf, rest) in moves {
            by_leaf.entry(leaf).or_default().insert(rest);
        }
        let (mut elements, mut wildcards) = (BTreeMap::<_, Vec<_>>::new(), Vec::new());
        for (index, leaf) in by_leaf.keys().map(|leaf| self.leaves[*leaf]).enumerate() {
            if let Term::Wildcard(wildcard) = &leaf.term {
                wildcards.push((wildcard, index));
            }
            for element in declarations(self.model, leaf) {
                *work = work.checked_sub(1)?;
                elements.entry(&element.name).or_default().push((element, index));
            }
        }
        Some(Exits { elements, wildcards, positions: by_leaf.into_values().collect(), may_end })
    }
}

impl<'m> Exits<'m> {
    /// For each exit of `free`: the child, and the positions that it leads to here and there.
    /// Or else the child that cannot be followed, which is `None` for the end.
    fn follow(&self, free: &Self) -> Result<Vec<(&'m str, usize, usize)>, Option<&'m str>> {
        if free.may_end && !self.may_end {
            return Err(None);
        }
        let mut steps = Vec::new();
        for (name, declarations) in &free.elements {
            let child = name.local.as_str();
            for (declared, there) in declarations.iter().filter(|(it, _)| !it.is_abstract) {
                let first = self.elements.get(name).and_then(|all| all.first());
                let first = first.filter(|(first, _)| allows_as_much(first, declared));
                steps.push((child, first.ok_or(Some(child))?.1, *there));
            }
        }
        for (wildcard, there) in &free.wildcards {
            let is_taken = |name: &&&Name| {
                allows(&wildcard.namespaces, &name.namespace) && !free.elements.contains_key(**name)
            };
            if let Some(name) = self.elements.keys().find(is_taken) {
                return Err(Some(&name.local));
            }
            let wider = self.wildcards.iter().find(|(own, _)| {
                is_subset(&wildcard.namespaces, &own.namespaces) && own.process <= wildcard.process
            });
            steps.push((ANY_NAME, wider.ok_or(Some(ANY_NAME))?.1, *there));
        }
        Ok(steps)
    }
}

/// Of two declarations of one name, which are known to have one type.
fn allows_as_much(first: &Element, other: &Element) -> bool {
    !first.is_abstract
        && first.nillable >= other.nillable
        && (&first.value, first.block, &first.identities)
            == (&other.value, other.block, &other.identities)
}

/// With an abstract head, which takes a child only to refuse it.
fn declarations<'m>(model: &'m Model, leaf: &Particle) -> impl Iterator<Item = &'m Element> {
    let head = if let Term::Element(id) = leaf.term { Some(&model[id]) } else { None };
    head.into_iter()
        .flat_map(|head| std::iter::once(head).chain(head.substitutes.iter().map(|id| &model[*id])))
}

/// Both runs count an element that has no rival alike, so `maxOccurs="9999"` need not be unrolled.
fn forget_idle_counts(expression: &mut Expression, has_no_rival: &dyn Fn(usize) -> bool) {
    let Expression { min, max, kind } = expression;
    match kind {
        Kind::Leaf(leaf) if *min <= 1 && *max > 1 && has_no_rival(*leaf) => *max = UNBOUNDED,
        Kind::Group(_, members) if *min <= 1 && matches!(*max, 1 | UNBOUNDED) => {
            members.iter_mut().for_each(|member| forget_idle_counts(member, has_no_rival));
        }
        _ => {}
    }
}
