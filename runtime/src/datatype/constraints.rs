//! The rules that facets themselves must obey.

use std::cmp::Ordering;
use std::sync::Arc;

use super::facet::{Bound, Facets};
use super::{Builtin, Datatype, ExplicitTimezone, Facet, Kind, Scope, Version, pattern};
use crate::error::quoted;

/// What is wrong with one facet of a restriction.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct FacetFault {
    /// The index of the facet.
    pub facet: usize,
    /// The index of the value, in an enumeration.
    pub enumerant: Option<usize>,
    /// One line that says what is wrong.
    pub message: String,
}

type Verdict = Result<(), String>;

impl Datatype {
    /// Restricts `base`, after checking every constraint on the facets.
    ///
    /// `fixed` says of each facet whether further restrictions must keep its value.
    pub fn checked_restriction(
        base: &Arc<Self>,
        facets: &[Facet<'_>],
        fixed: &[bool],
    ) -> Result<Arc<Self>, Vec<FacetFault>> {
        let fault = |facet, enumerant, message| FacetFault { facet, enumerant, message };
        let mut faults = Vec::new();
        for (index, facet) in facets.iter().enumerate() {
            let verdict = (base.check_applies(facet))
                .and_then(|()| check_stated_once(facet, &facets[..index]))
                .and_then(|()| base.check_narrowed_by(facet));
            if let Err(message) = verdict {
                faults.push(fault(index, None, message));
            } else if let Facet::Enumeration(literals) = facet {
                for (enumerant, literal) in literals.iter().enumerate() {
                    if let Err(error) = base.parse(literal, Scope::Expanded) {
                        let message =
                            format!("the enumeration value is outside the base type: {error}");
                        faults.push(fault(index, Some(enumerant), message));
                    }
                }
            }
        }
        if !faults.is_empty() {
            return Err(faults);
        }
        let mut restricted = Self::restricted(base, facets)
            .map_err(|error| vec![fault(0, None, error.to_string())])?;
        for (index, facet) in facets.iter().enumerate() {
            // Both facets of a clashing pair would report it.
            if let Err(message) = restricted.facets.check_agrees(facet, &base.facets)
                && faults.iter().all(|fault| fault.message != message)
            {
                faults.push(fault(index, None, message));
            }
            if fixed.get(index) == Some(&true) {
                restricted.facets.fixed.push(facet.name());
            }
        }
        if faults.is_empty() { Ok(Arc::new(restricted)) } else { Err(faults) }
    }

    fn check_applies(&self, facet: &Facet<'_>) -> Verdict {
        use Builtin as B;
        let (name, primitive) = match self.kind {
            Kind::Atomic(builtin) => (builtin.name(), Some(builtin.primitive())),
            Kind::List(_) => ("a list", Some(B::NmTokens)),
            Kind::Union(_) => ("a union", None),
        };
        let has_length = matches!(
            primitive,
            Some(
                B::String
                    | B::NmTokens
                    | B::HexBinary
                    | B::Base64Binary
                    | B::AnyUri
                    | B::QName
                    | B::Notation
            )
        );
        let applies = match facet {
            _ if matches!(primitive, Some(B::AnySimpleType | B::AnyAtomicType | B::Error)) => false,
            Facet::ExplicitTimezone(_) if self.version == Version::V1_0 => {
                return Err("`explicitTimezone` needs XSD 1.1".to_owned());
            }
            Facet::ExplicitTimezone(_) => {
                primitive.is_some_and(|it| (B::DateTime..=B::GMonth).contains(&it))
            }
            Facet::Pattern(_) => true,
            Facet::Enumeration(_) => primitive != Some(B::Boolean),
            Facet::WhiteSpace(_) => primitive.is_some(),
            Facet::Length(_) | Facet::MinLength(_) | Facet::MaxLength(_) => has_length,
            Facet::TotalDigits(_) | Facet::FractionDigits(_) => primitive == Some(B::Decimal),
            _ => !has_length && !matches!(primitive, None | Some(B::Boolean)),
        };
        require(applies, || format!("`{}` does not apply to {name}", facet.name()))
    }

    fn check_narrowed_by(&self, facet: &Facet<'_>) -> Verdict {
        let (name, facets) = (facet.name(), &self.facets);
        let count = |new: u64, old: Option<u64>, allowed: Ordering| match old {
            Some(old) if old != new && facets.fixed.contains(&name) => Err(fixed_at(name, old)),
            Some(old) if old != new && new.cmp(&old) != allowed => {
                Err(format!("`{name}` {new} allows what the base type's `{name}` {old} does not"))
            }
            _ => Ok(()),
        };
        let is_integer =
            matches!(self.kind, Kind::Atomic(builtin) if builtin.derives_from(Builtin::Integer));
        match *facet {
            Facet::Length(new) => count(new, facets.length, Ordering::Equal),
            Facet::MinLength(new) => count(new, facets.min_length, Ordering::Greater),
            Facet::MaxLength(new) => count(new, facets.max_length, Ordering::Less),
            Facet::TotalDigits(0) => Err("`totalDigits` must be at least 1".to_owned()),
            Facet::TotalDigits(new) => count(new, facets.total_digits, Ordering::Less),
            Facet::FractionDigits(1..) if is_integer => Err(fixed_at(name, 0)),
            Facet::FractionDigits(new) => count(new, facets.fraction_digits, Ordering::Less),
            Facet::WhiteSpace(new) => {
                let old = || format!("{:?}", self.white_space).to_lowercase();
                require(new == self.white_space || !facets.fixed.contains(&name), || {
                    fixed_at(name, old())
                })?;
                require(new >= self.white_space, || {
                    format!("`whiteSpace` cannot undo the base type's `{}`", old())
                })
            }
            Facet::Pattern(source) => pattern::parse(source, self.version)
                .map(drop)
                .map_err(|fault| format!("the pattern {} is invalid: {fault}", quoted(source))),
            Facet::MinInclusive(text) => {
                self.check_bound(name, text, facets.lower.as_deref(), true)
            }
            Facet::MinExclusive(text) => {
                self.check_bound(name, text, facets.lower.as_deref(), false)
            }
            Facet::MaxInclusive(text) => {
                self.check_bound(name, text, facets.upper.as_deref(), true)
            }
            Facet::MaxExclusive(text) => {
                self.check_bound(name, text, facets.upper.as_deref(), false)
            }
            Facet::ExplicitTimezone(new) => match facets.timezone.filter(|old| *old != new) {
                Some(old) if old != ExplicitTimezone::Optional || facets.fixed.contains(&name) => {
                    Err(fixed_at(name, format!("{old:?}").to_lowercase()))
                }
                _ => Ok(()),
            },
            Facet::Enumeration(_) => Ok(()),
        }
    }

    /// A bound is a value of the base type, or else repeats the base type's bound.
    fn check_bound(
        &self,
        name: &'static str,
        text: &str,
        old: Option<&Bound>,
        inclusive: bool,
    ) -> Verdict {
        let outside = |error| format!("`{name}` is outside the base type: {error}");
        let value = self.bound_value(text).map_err(outside)?;
        match old.filter(|old| old.inclusive == inclusive) {
            Some(old) if old.value == value => Ok(()),
            Some(old) if self.facets.fixed.contains(&name) => Err(fixed_at(name, &old.value)),
            _ => self
                .check_value(&value)
                .map_err(|fault| outside(self.explain(text, Scope::Expanded, fault, usize::MAX))),
        }
    }
}

impl Facets {
    /// Checks one new facet against the others that are now in force.
    fn check_agrees(&self, facet: &Facet<'_>, base: &Self) -> Verdict {
        let ordered = |low: (&str, Option<u64>), high: (&str, Option<u64>)| match (low, high) {
            ((low, Some(a)), (high, Some(b))) if a > b => {
                Err(format!("`{low}` {a} is greater than `{high}` {b}"))
            }
            _ => Ok(()),
        };
        let length = ("length", self.length);
        let (least, most) = (("minLength", self.min_length), ("maxLength", self.max_length));
        match *facet {
            // Beside `length`, these may only repeat what an ancestor without it said.
            Facet::MinLength(new) if self.length.is_some() && base.min_length != Some(new) => {
                Err("`minLength` cannot be set on a type that has a `length`".to_owned())
            }
            Facet::MaxLength(new) if self.length.is_some() && base.max_length != Some(new) => {
                Err("`maxLength` cannot be set on a type that has a `length`".to_owned())
            }
            Facet::Length(_) => ordered(least, length).and(ordered(length, most)),
            Facet::MinLength(_) | Facet::MaxLength(_) => ordered(least, most),
            Facet::TotalDigits(_) | Facet::FractionDigits(_) => ordered(
                ("fractionDigits", self.fraction_digits),
                ("totalDigits", self.total_digits),
            ),
            Facet::MinInclusive(_)
            | Facet::MinExclusive(_)
            | Facet::MaxInclusive(_)
            | Facet::MaxExclusive(_) => self.check_range(),
            Facet::Pattern(_)
            | Facet::Enumeration(_)
            | Facet::WhiteSpace(_)
            | Facet::ExplicitTimezone(_) => Ok(()),
        }
    }

    fn check_range(&self) -> Verdict {
        let (Some(lower), Some(upper)) = (&self.lower, &self.upper) else { return Ok(()) };
        let is_crossed = match lower.value.compare(&upper.value) {
            Some(Ordering::Greater) => true,
            Some(Ordering::Equal) => lower.inclusive != upper.inclusive,
            _ => false,
        };
        let kind = |bound: &Bound| if bound.inclusive { "Inclusive" } else { "Exclusive" };
        require(!is_crossed, || {
            format!(
                "`min{}` {} is not below `max{}` {}",
                kind(lower),
                lower.value,
                kind(upper),
                upper.value
            )
        })
    }
}

impl Facet<'_> {
    /// The name of the facet's element in a schema.
    fn name(&self) -> &'static str {
        match self {
            Self::Length(_) => "length",
            Self::MinLength(_) => "minLength",
            Self::MaxLength(_) => "maxLength",
            Self::Pattern(_) => "pattern",
            Self::Enumeration(_) => "enumeration",
            Self::WhiteSpace(_) => "whiteSpace",
            Self::MinInclusive(_) => "minInclusive",
            Self::MinExclusive(_) => "minExclusive",
            Self::MaxInclusive(_) => "maxInclusive",
            Self::MaxExclusive(_) => "maxExclusive",
            Self::TotalDigits(_) => "totalDigits",
            Self::FractionDigits(_) => "fractionDigits",
            Self::ExplicitTimezone(_) => "explicitTimezone",
        }
    }
}

fn check_stated_once(facet: &Facet<'_>, earlier: &[Facet<'_>]) -> Verdict {
    let name = facet.name();
    let rival = match facet {
        Facet::Pattern(_) | Facet::Enumeration(_) => return Ok(()),
        Facet::MinInclusive(_) => "minExclusive",
        Facet::MinExclusive(_) => "minInclusive",
        Facet::MaxInclusive(_) => "maxExclusive",
        Facet::MaxExclusive(_) => "maxInclusive",
        _ => name,
    };
    let has = |name| earlier.iter().any(|other| other.name() == name);
    require(!has(name), || format!("`{name}` is given twice"))?;
    require(!has(rival), || format!("`{rival}` and `{name}` cannot both be given"))
}

fn fixed_at(name: &str, value: impl std::fmt::Display) -> String {
    format!("the base type fixes `{name}` at {value}")
}

fn require(holds: bool, message: impl FnOnce() -> String) -> Verdict {
    if holds { Ok(()) } else { Err(message()) }
}
