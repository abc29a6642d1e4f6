//! Runs a restriction beside its base, each as a validator of XSD 1.1 would: an element takes a
//! child before a wildcard, and a wildcard before open content.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use xsdbind_runtime::engine::sort::inserted;

use super::expression::{Expression, Symbols};
use super::inclusion::{Inclusion, Language, inclusion};
use super::machine::{Machine, Stack};
use super::search::alphabet;
use crate::model::{ElementId, Model, Name, OpenContent, Particle, Process, Term, Wildcard};

#[derive(Clone, Copy)]
pub(in crate::resolve) struct Contents<'m> {
    pub particle: &'m Particle,
    pub open: Option<&'m OpenContent>,
    /// An element may take a child from a wildcard. Only a base need say.
    pub is_ambiguous: bool,
}

/// What a child is checked by.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::resolve) enum Taker {
    Element(ElementId),
    Wildcard(Process),
}

pub(in crate::resolve) enum Subsumption {
    /// With what takes a child in the restriction and in the base, for every child.
    Holds(BTreeSet<(Taker, Taker)>),
    /// Children that only the restriction accepts; or, if not `is_whole`, the start of such.
    Fails {
        children: Vec<String>,
        is_whole: bool,
    },
    Unknown,
}

type Globals<'m> = HashMap<&'m Name, ElementId>;

/// Every way in which the children so far can have matched. There is none once a suffix has begun.
type Position = BTreeSet<Stack>;

struct Side<'m> {
    contents: Contents<'m>,
    expression: Expression,
    leaves: Vec<&'m Particle>,
    symbols: Vec<Symbols>,
}

/// Where a position leads.
struct Exits<'a> {
    from: &'a Position,
    by_leaf: BTreeMap<usize, Position>,
    may_end: bool,
}

pub(in crate::resolve) fn subsumption<'m>(
    model: &'m Model,
    globals: &Globals<'m>,
    own: Contents<'m>,
    base: Contents<'m>,
    work: &mut u64,
) -> Subsumption {
    let sides = [own, base].map(|contents| Side::new(model, contents));
    // Half is kept for the way that does not unroll large counts.
    let mut first_half = *work / 2;
    *work -= first_half;
    let exact = explore(model, globals, &sides, &mut first_half);
    *work += first_half;
    exact.or_else(|| fit(globals, &sides, work)).unwrap_or(Subsumption::Unknown)
}

impl<'m> Contents<'m> {
    pub fn wildcards(self) -> Vec<&'m Wildcard> {
        let own = self.particle.leaves().into_iter().filter_map(wildcard_of);
        own.chain(self.open.map(|open| &open.wildcard)).collect()
    }
}

/// `None` when the work runs out.
fn explore(
    model: &Model,
    globals: &Globals<'_>,
    sides: &[Side<'_>; 2],
    work: &mut u64,
) -> Option<Subsumption> {
    let [own, base] = sides;
    let machines = [Machine::new(&own.expression)?, Machine::new(&base.expression)?];
    let names = names_told_apart(globals, sides);
    let start: Position = inserted([Machine::start()]);
    let mut states = vec![([start.clone(), start], None::<(usize, &Name)>)];
    let (mut seen, mut pairs, mut next) = (HashSet::new(), BTreeSet::new(), 0);
    while let Some((positions, came_by)) = states.get(next).cloned() {
        let failure = |states: &[(_, Option<(usize, &Name)>)], refused: Option<&Name>| {
            let path = std::iter::successors(came_by, |(before, _)| states[*before].1);
            let names = refused.into_iter().chain(path.map(|(_, name)| name));
            let mut children = Vec::from_iter(names.map(|name| name.local.clone()));
            children.reverse();
            Some(Subsumption::Fails { children, is_whole: refused.is_none() })
        };
        let (here, there) =
            (exits(&machines[0], &positions[0], work)?, exits(&machines[1], &positions[1], work)?);
        if here.may_end && !there.may_end {
            return failure(&states, None);
        }
        for name in &names {
            *work = work.checked_sub(1 + (here.by_leaf.len() + there.by_leaf.len()) as u64 / 16)?;
            let Some((taker, after)) = own.take(globals, &here, name) else { continue };
            if matches!(taker, Taker::Element(id) if model[id].is_abstract) {
                continue;
            }
            let Some((base_taker, base_after)) = base.take(globals, &there, name) else {
                return failure(&states, Some(name));
            };
            pairs.insert((taker, base_taker));
            let positions = [after, base_after];
            if seen.insert(positions.clone()) {
                *work =
                    work.checked_sub(10 + positions.iter().map(|it| it.len() as u64).sum::<u64>())?;
                states.push((positions, Some((next, name))));
            }
        }
        next += 1;
    }
    Some(Subsumption::Holds(pairs))
}

/// Compares the particles and the open contents apart, which can only prove.
fn fit(globals: &Globals<'_>, [own, base]: &[Side<'_>; 2], work: &mut u64) -> Option<Subsumption> {
    let mut pairs = BTreeSet::new();
    if let Some(open) = own.contents.open {
        let wider = base.contents.open.filter(|wider| {
            wider.is_interleaved >= open.is_interleaved && open.wildcard.is_within(&wider.wildcard)
        })?;
        pairs.insert((
            Taker::Wildcard(open.wildcard.process),
            Taker::Wildcard(wider.wildcard.process),
        ));
    }
    let Inclusion::Proved(leaves) = inclusion(own.language(), base.language(), work) else {
        return None;
    };
    for (a, b) in leaves {
        match &own.symbols[a] {
            Symbols::Names(names) => {
                for (name, id) in names.iter().filter(|(name, _)| base.symbols[b].contains(name)) {
                    pairs.insert((Taker::Element(*id), base.taker(globals, b, name)?));
                }
            }
            Symbols::Any(_) => {
                let (part, whole) = (wildcard_of(own.leaves[a])?, wildcard_of(base.leaves[b])?);
                part.is_within(whole).then_some(())?;
                pairs.insert((Taker::Wildcard(part.process), Taker::Wildcard(whole.process)));
            }
        }
    }
    Some(Subsumption::Holds(pairs))
}

fn exits<'a>(machine: &Machine<'_>, from: &'a Position, work: &mut u64) -> Option<Exits<'a>> {
    let (moves, may_end) = machine.moves(from, work)?;
    let mut by_leaf = BTreeMap::<_, Position>::new();
    for (leaf, rest) in moves {
        by_leaf.entry(leaf).or_default().insert(rest);
    }
    Some(Exits { from, by_leaf, may_end: may_end || from.is_empty() })
}

fn names_told_apart(globals: &Globals<'_>, [own, base]: &[Side<'_>; 2]) -> BTreeSet<Name> {
    let wildcards = [own.contents.wildcards(), base.contents.wildcards()].concat();
    let any = Vec::from_iter(wildcards.iter().map(|it| Symbols::Any(it.namespaces.clone())));
    let mut names = alphabet(&own.symbols, &base.symbols);
    names.extend(alphabet(&any, &[]));
    names.extend(wildcards.iter().flat_map(|it| it.exclusions.names.iter().cloned()));
    if wildcards.iter().any(|it| it.exclusions.declared) {
        names.extend(globals.keys().map(|name| (*name).clone()));
    }
    names
}

fn wildcard_of(leaf: &Particle) -> Option<&Wildcard> {
    if let Term::Wildcard(wildcard) = &leaf.term { Some(wildcard) } else { None }
}

impl<'m> Side<'m> {
    fn new(model: &'m Model, contents: Contents<'m>) -> Self {
        let mut leaves = Vec::new();
        let expression = Expression::new(Some(contents.particle), &mut leaves);
        let symbols = leaves.iter().map(|leaf| match &leaf.term {
            Term::Wildcard(wildcard) => Symbols::Any(wildcard.namespaces.clone()),
            Term::Element(head) => {
                let forms = std::iter::once(head).chain(&model[*head].substitutes);
                Symbols::Names(inserted(forms.map(|id| (model[*id].name.clone(), *id))))
            }
            Term::Group(_) => Symbols::Names(BTreeMap::new()),
        });
        Self { contents, expression, symbols: symbols.collect(), leaves }
    }

    fn language(&self) -> Language<'_> {
        Language {
            expression: &self.expression,
            leaves: &self.symbols,
            is_ambiguous: self.contents.is_ambiguous,
        }
    }

    /// What takes a child, and where that leads.
    fn take(
        &self,
        globals: &Globals<'_>,
        exits: &Exits<'_>,
        name: &Name,
    ) -> Option<(Taker, Position)> {
        let takers = exits.by_leaf.iter();
        let takers =
            takers.filter_map(|(leaf, after)| Some((self.taker(globals, *leaf, name)?, after)));
        if let Some((taker, after)) =
            takers.min_by_key(|(taker, _)| matches!(taker, Taker::Wildcard(_)))
        {
            return Some((taker, after.clone()));
        }
        let open = self.contents.open.filter(|open| {
            (open.is_interleaved || exits.may_end)
                && open.wildcard.admits(name, || globals.contains_key(name))
        })?;
        let after = if open.is_interleaved { exits.from.clone() } else { Position::new() };
        Some((Taker::Wildcard(open.wildcard.process), after))
    }

    fn taker(&self, globals: &Globals<'_>, leaf: usize, name: &Name) -> Option<Taker> {
        if let Symbols::Names(names) = &self.symbols[leaf] {
            return names.get(name).copied().map(Taker::Element);
        }
        let wildcard = wildcard_of(self.leaves[leaf])?;
        // The wildcard of `xs:anyType`, which has no place, may be weakened.
        let process =
            if self.leaves[leaf].span.is_some() { wildcard.process } else { Process::Skip };
        wildcard.admits(name, || globals.contains_key(name)).then_some(Taker::Wildcard(process))
    }
}
