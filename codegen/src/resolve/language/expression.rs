//! A content model as a regular expression with counters.

use std::collections::BTreeMap;

use crate::model::{Compositor, ElementId, Name, Namespaces, Particle, Term};
use crate::resolve::wildcards::{allows, is_subset, overlap};

pub(crate) const UNBOUNDED: u64 = u64::MAX;

#[derive(Clone)]
pub(crate) struct Expression {
    pub min: u64,
    pub max: u64,
    pub kind: Kind,
}

#[derive(Clone)]
pub(crate) enum Kind {
    /// An index among the leaves of its side.
    Leaf(usize),
    Group(Compositor, Vec<Expression>),
}

#[derive(Clone, Copy)]
pub(crate) struct Standing {
    /// The fewest and the most children that the leaf matches in one element.
    pub total: (u64, u64),
    /// It is a member of a choice.
    pub is_alternative: bool,
}

/// The names that a leaf matches. On the old side, they are what those names have become.
pub(crate) enum Symbols {
    Names(BTreeMap<Name, ElementId>),
    Any(Namespaces),
}

impl Expression {
    /// Adds each element and wildcard to `leaves`.
    pub fn new<'m>(particle: Option<&'m Particle>, leaves: &mut Vec<&'m Particle>) -> Self {
        let Some(particle) = particle.filter(|it| it.max != Some(0)) else { return Self::empty() };
        let (min, max) = (particle.min, particle.max.unwrap_or(UNBOUNDED));
        let Term::Group(group) = &particle.term else {
            leaves.push(particle);
            return Self { min, max, kind: Kind::Leaf(leaves.len() - 1) };
        };
        let present = group.particles.iter().filter(|it| it.max != Some(0));
        Self::group(
            min,
            max,
            group.compositor,
            present.map(|it| Self::new(Some(it), leaves)).collect(),
        )
    }

    pub fn empty() -> Self {
        Self { min: 1, max: 1, kind: Kind::Group(Compositor::Sequence, Vec::new()) }
    }

    /// Leaves out the nesting that means nothing.
    pub fn group(min: u64, max: u64, compositor: Compositor, members: Vec<Self>) -> Self {
        let mut flat = Vec::new();
        for member in members {
            match member.kind {
                Kind::Group(inner, more)
                    if inner == compositor && (member.min, member.max) == (1, 1) =>
                {
                    flat.extend(more)
                }
                kind => flat.push(Self { kind, ..member }),
            }
        }
        match <[Self; 1]>::try_from(flat) {
            Ok([only]) if (min, max) == (1, 1) => only,
            Ok([only]) if (only.min, only.max) == (1, 1) => Self { min, max, ..only },
            Ok(only) => Self { min, max, kind: Kind::Group(Compositor::Sequence, only.into()) },
            Err(members) => Self { min, max, kind: Kind::Group(compositor, members) },
        }
    }

    pub fn is_nullable(&self) -> bool {
        self.min == 0 || self.has_nullable_term()
    }

    pub fn has_nullable_term(&self) -> bool {
        match &self.kind {
            Kind::Leaf(_) => false,
            Kind::Group(Compositor::Choice, members) => members.iter().any(Self::is_nullable),
            Kind::Group(_, members) => members.iter().all(Self::is_nullable),
        }
    }

    /// The same with only some of its leaves.
    pub fn keeping(&self, keeps: &dyn Fn(usize) -> bool) -> Option<Self> {
        match &self.kind {
            Kind::Leaf(leaf) => keeps(*leaf).then(|| self.clone()),
            Kind::Group(_, members) if members.is_empty() => Some(self.clone()),
            Kind::Group(compositor, members) => {
                let kept: Vec<_> = members.iter().filter_map(|it| it.keeping(keeps)).collect();
                (!kept.is_empty()).then(|| Self::group(self.min, self.max, *compositor, kept))
            }
        }
    }

    /// Visits the expression of each leaf, in order.
    pub fn each_leaf(&self, visit: &mut dyn FnMut(usize, &Self)) {
        match &self.kind {
            Kind::Leaf(leaf) => visit(*leaf, self),
            Kind::Group(_, members) => members.iter().for_each(|it| it.each_leaf(visit)),
        }
    }

    /// For each leaf, in order: how it stands in the whole.
    pub fn standings(&self) -> Vec<Standing> {
        let mut standings = Vec::new();
        self.add_standings(Standing { total: (1, 1), is_alternative: false }, &mut standings);
        standings
    }

    fn add_standings(&self, outer: Standing, standings: &mut Vec<Standing>) {
        let (least, most) =
            (outer.total.0.saturating_mul(self.min), outer.total.1.saturating_mul(self.max));
        let Kind::Group(compositor, members) = &self.kind else {
            return standings.push(Standing { total: (least, most), ..outer });
        };
        let is_alternative = *compositor == Compositor::Choice && members.len() > 1;
        let inner =
            Standing { total: (if is_alternative { 0 } else { least }, most), is_alternative };
        members.iter().for_each(|member| member.add_standings(inner, standings));
    }

    /// Its first leaf, however deep.
    pub fn first_leaf(&self) -> Option<usize> {
        match &self.kind {
            Kind::Leaf(leaf) => Some(*leaf),
            Kind::Group(_, members) => members.iter().find_map(Self::first_leaf),
        }
    }

    /// Whether the two are built alike, from leaves that `are_paired`.
    pub fn mirrors(&self, other: &Self, are_paired: &dyn Fn(usize, usize) -> bool) -> bool {
        (self.min, self.max) == (other.min, other.max)
            && match (&self.kind, &other.kind) {
                (Kind::Leaf(a), Kind::Leaf(b)) => are_paired(*a, *b),
                (Kind::Group(a, these), Kind::Group(b, those)) => {
                    a == b
                        && these.len() == those.len()
                        && these.iter().zip(those).all(|(a, b)| a.mirrors(b, are_paired))
                }
                _ => false,
            }
    }

    /// In the notation of a DTD, with `&` for `xs:all` and `{2,5}` for other counts.
    pub fn spell(&self, name: &dyn Fn(usize) -> String) -> String {
        let term = match &self.kind {
            Kind::Leaf(leaf) => name(*leaf),
            Kind::Group(compositor, members) => {
                let members: Vec<_> = members.iter().map(|member| member.spell(name)).collect();
                let separator = match compositor {
                    Compositor::Sequence => ", ",
                    Compositor::Choice => " | ",
                    Compositor::All => " & ",
                };
                format!("({})", members.join(separator))
            }
        };
        match (self.min, self.max) {
            (1, 1) => term,
            (0, 1) => term + "?",
            (0, UNBOUNDED) => term + "*",
            (1, UNBOUNDED) => term + "+",
            (min, UNBOUNDED) => format!("{term}{{{min},}}"),
            (min, max) => format!("{term}{{{min},{max}}}"),
        }
    }
}

impl Symbols {
    pub fn contains(&self, name: &Name) -> bool {
        match self {
            Self::Names(names) => names.contains_key(name),
            Self::Any(namespaces) => allows(namespaces, &name.namespace),
        }
    }

    pub fn is_within(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Names(names), _) => names.keys().all(|name| other.contains(name)),
            (Self::Any(part), Self::Any(whole)) => is_subset(part, whole),
            (Self::Any(_), Self::Names(_)) => false,
        }
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Names(names), other) | (other, Self::Names(names)) => {
                names.keys().any(|name| other.contains(name))
            }
            (Self::Any(a), Self::Any(b)) => overlap(a, b),
        }
    }
}
