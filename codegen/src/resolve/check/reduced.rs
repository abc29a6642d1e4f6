//! Particles as the rules of restriction see them: without pointless groups, and with the head of
//! a substitution group turned into a choice.

use std::fmt;

use super::members::Members;
use super::{Exhausted, Work, with_substitutes};
use crate::model::{Compositor, ElementId, Model, Particle, Span, Term, Wildcard};

pub(super) struct Reduced<'m> {
    pub occurs: Occurs,
    /// How many elements the particle matches in all.
    pub total: Occurs,
    pub shape: Shape<'m>,
    /// It follows another member of the same substitution group, and those have no order.
    pub is_substitute: bool,
    pub span: Option<&'m Span>,
}

pub(super) enum Shape<'m> {
    Element(ElementId),
    Wildcard(&'m Wildcard),
    Group(Compositor, Members<'m>),
}

/// Wide enough that sums and products of bounds saturate far past any single bound.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Occurs {
    pub min: u128,
    pub max: u128,
}

impl Occurs {
    const UNBOUNDED: u128 = u128::MAX;
    pub const ONCE: Self = Self::exactly(1);
    pub const ANY: Self = Self { min: 0, max: Self::UNBOUNDED };

    pub const fn exactly(count: u128) -> Self {
        Self { min: count, max: count }
    }

    pub fn is_within(self, other: Self) -> bool {
        other.min <= self.min && self.max <= other.max
    }

    pub fn times(self, other: Self) -> Self {
        Self { min: self.min.saturating_mul(other.min), max: self.max.saturating_mul(other.max) }
    }
}

impl fmt::Display for Occurs {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::ONCE => write!(f, "once"),
            Self { min, max: Self::UNBOUNDED } => write!(f, "{min} or more times"),
            Self { min, max } if min == max => write!(f, "{min} times"),
            Self { min, max } => write!(f, "{min} to {max} times"),
        }
    }
}

impl<'m> Reduced<'m> {
    /// `None` for a particle that is pointless as a whole.
    pub fn base(
        model: &'m Model,
        particle: &'m Particle,
        work: &mut Work,
    ) -> Result<Option<Self>, Exhausted> {
        Self::of(model, particle, true, work)
    }

    /// The same without the abstract heads of substitution groups, which match nothing and so
    /// need no counterpart.
    pub fn restriction(
        model: &'m Model,
        particle: &'m Particle,
        work: &mut Work,
    ) -> Result<Option<Self>, Exhausted> {
        Self::of(model, particle, false, work)
    }

    fn of(
        model: &'m Model,
        particle: &'m Particle,
        keeps_abstract: bool,
        work: &mut Work,
    ) -> Result<Option<Self>, Exhausted> {
        let occurs = Occurs {
            min: particle.min.into(),
            max: particle.max.map_or(Occurs::UNBOUNDED, u128::from),
        };
        let span = particle.span.as_ref();
        let shape = match &particle.term {
            Term::Wildcard(wildcard) => Shape::Wildcard(wildcard),
            Term::Element(id) if model[*id].substitutes.is_empty() => Shape::Element(*id),
            Term::Element(head) => {
                work.take(model[*head].substitutes.len())?;
                let forms = with_substitutes(model, *head)
                    .filter(|id| keeps_abstract || !model[*id].is_abstract);
                let mut members = Vec::from_iter(forms.enumerate().map(|(index, id)| Self {
                    is_substitute: index > 0,
                    ..Self::new(Occurs::ONCE, Shape::Element(id), span)
                }));
                if members.len() == 1 && occurs == Occurs::ONCE {
                    return Ok(members.pop());
                }
                Shape::Group(Compositor::Choice, members.into())
            }
            Term::Group(group) => {
                let mut parts = Vec::new();
                for inner in &group.particles {
                    match Self::of(model, inner, keeps_abstract, work)? {
                        Some(Self {
                            occurs: Occurs::ONCE,
                            shape: Shape::Group(compositor, nested),
                            ..
                        }) if compositor == group.compositor => parts.extend(nested.parts),
                        part => parts.extend(part),
                    }
                }
                work.take(parts.len())?;
                match parts.len() {
                    0 if group.compositor != Compositor::Choice || occurs.min == 0 => {
                        return Ok(None);
                    }
                    1 if occurs == Occurs::ONCE => return Ok(parts.pop()),
                    _ => Shape::Group(group.compositor, parts.into()),
                }
            }
        };
        Ok(Some(Self::new(occurs, shape, span)))
    }

    pub fn new(occurs: Occurs, shape: Shape<'m>, span: Option<&'m Span>) -> Self {
        let one_round = match &shape {
            Shape::Group(compositor, Members { parts, .. }) => {
                let combine = |a: Occurs, b: Occurs| match compositor {
                    Compositor::Choice => Occurs { min: a.min.min(b.min), max: a.max.max(b.max) },
                    _ => Occurs {
                        min: a.min.saturating_add(b.min),
                        max: a.max.saturating_add(b.max),
                    },
                };
                parts.iter().map(|part| part.total).reduce(combine).unwrap_or(Occurs::exactly(0))
            }
            _ => Occurs::ONCE,
        };
        Self { occurs, total: occurs.times(one_round), shape, is_substitute: false, span }
    }

    /// Its first element, however deep.
    pub fn first_element(&self) -> Option<&Self> {
        match &self.shape {
            Shape::Element(_) => Some(self),
            Shape::Wildcard(_) => None,
            Shape::Group(_, members) => members.parts.iter().find_map(Self::first_element),
        }
    }

    pub fn is_emptiable(&self) -> bool {
        self.total.min == 0
    }
}
