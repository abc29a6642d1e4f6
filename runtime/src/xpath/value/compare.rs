//! Value comparisons and general comparisons.

use std::borrow::Cow;
use std::cmp::Ordering;

use super::{Atomic, Scalar};
use crate::datatype::Builtin;
use crate::xpath::fault::{Result, mistyped};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Comparison {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

enum Relation {
    /// Nothing is ordered against NaN.
    Ordered(Option<Ordering>),
    /// The type has equality and no order.
    Same(bool),
    Unrelated,
}

impl Comparison {
    /// As `eq` and its like do, where an untyped value is a string.
    pub fn of_values(self, a: &Atomic, b: &Atomic) -> Result<bool> {
        match (relate(a, b), self) {
            (Relation::Ordered(order), _) => {
                Ok(order.map_or(self == Self::NotEqual, |order| self.admits(order)))
            }
            (Relation::Same(is_same), Self::Equal) => Ok(is_same),
            (Relation::Same(is_same), Self::NotEqual) => Ok(!is_same),
            _ => Err(mistyped(format!(
                "{} cannot be compared in this way with {}",
                a.type_name(),
                b.type_name()
            ))),
        }
    }

    /// As `=` and its like do with each pair, where an untyped value takes the type of the other.
    pub fn of_pair(self, a: &Atomic, b: &Atomic) -> Result<bool> {
        self.of_values(&*typed_like(a, b)?, &*typed_like(b, a)?)
    }

    pub fn admits(self, order: Ordering) -> bool {
        match self {
            Self::Equal => order.is_eq(),
            Self::NotEqual => order.is_ne(),
            Self::Less => order.is_lt(),
            Self::LessOrEqual => order.is_le(),
            Self::Greater => order.is_gt(),
            Self::GreaterOrEqual => order.is_ge(),
        }
    }
}

impl Atomic {
    /// `eq`, but false where that is an error.
    pub fn equals(&self, other: &Self) -> bool {
        matches!(
            relate(self, other),
            Relation::Ordered(Some(Ordering::Equal)) | Relation::Same(true)
        )
    }

    /// The same, and NaN is NaN.
    pub fn is_same_as(&self, other: &Self) -> bool {
        self.equals(other) || self.is_nan() && other.is_nan()
    }

    /// Two numbers as the wider of their types, unless that is a decimal.
    pub fn promoted_with(&self, other: &Self) -> Option<(Builtin, f64, f64)> {
        let mut wider = [Builtin::Double, Builtin::Float].into_iter();
        let builtin = wider.find(|it| self.builtin == *it || other.builtin == *it)?;
        Some((builtin, self.to_floating(builtin)?, other.to_floating(builtin)?))
    }
}

fn typed_like<'a>(value: &'a Atomic, other: &Atomic) -> Result<Cow<'a, Atomic>> {
    let builtin = match other.builtin {
        _ if !value.is_untyped() || other.is_untyped() || other.is(Builtin::String) => {
            return Ok(Cow::Borrowed(value));
        }
        _ if other.is_number() => Builtin::Double,
        Builtin::DateTimeStamp => Builtin::DateTime,
        builtin => builtin,
    };
    value.cast_as(builtin).map(Cow::Owned)
}

fn relate(a: &Atomic, b: &Atomic) -> Relation {
    use Builtin as B;
    if let (Some(a), Some(b)) = (a.as_str(), b.as_str()) {
        return Relation::Ordered(Some(a.cmp(b)));
    }
    if let Some((_, a, b)) = a.promoted_with(b) {
        return Relation::Ordered(a.partial_cmp(&b));
    }
    let both_are = |builtin| a.builtin == builtin && b.builtin == builtin;
    let order = match (&a.value, &b.value) {
        _ if a.builtin.primitive() != b.builtin.primitive() => return Relation::Unrelated,
        (Scalar::Decimal(a), Scalar::Decimal(b)) => a.cmp(b),
        (Scalar::Boolean(a), Scalar::Boolean(b)) => a.cmp(b),
        (Scalar::Duration(a), Scalar::Duration(b))
            if both_are(B::YearMonthDuration) || both_are(B::DayTimeDuration) =>
        {
            (&a.months, &a.seconds).cmp(&(&b.months, &b.seconds))
        }
        (Scalar::Moment(x), Scalar::Moment(y)) => {
            let order = (x.fields.seconds(), &x.fraction).cmp(&(y.fields.seconds(), &y.fraction));
            if !matches!(a.builtin.primitive(), B::DateTime | B::Date | B::Time) {
                return Relation::Same(order.is_eq());
            }
            order
        }
        (Scalar::Duration(a), Scalar::Duration(b)) => return Relation::Same(a == b),
        (Scalar::Binary(a), Scalar::Binary(b)) => return Relation::Same(a == b),
        (Scalar::Name(a), Scalar::Name(b)) => return Relation::Same(a == b),
        _ => return Relation::Unrelated,
    };
    Relation::Ordered(Some(order))
}
