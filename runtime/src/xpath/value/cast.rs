//! Atomic types, and casts between them.

use super::decimal::{Decimal, Rounding};
use super::duration::Duration;
use super::{Atomic, Scalar, calendar};
use crate::datatype::{Builtin, Datatype, Scope, Version};
use crate::error::quoted;
use crate::xpath::fault::{Result, dynamic, mistyped};

#[derive(Debug, Clone, Copy)]
pub(crate) enum AtomicType {
    Untyped,
    Builtin(Builtin),
}

impl Atomic {
    pub fn is_instance_of(&self, expected: AtomicType) -> bool {
        match expected {
            AtomicType::Untyped => self.is_untyped(),
            AtomicType::Builtin(builtin) => self.is(builtin),
        }
    }

    /// Gives an untyped value a type, and leaves any other.
    pub fn or_as(self, builtin: Builtin) -> Result<Self> {
        if self.is_untyped() { self.cast_as(builtin) } else { Ok(self) }
    }

    pub fn cast(&self, target: AtomicType) -> Result<Self> {
        match target {
            AtomicType::Untyped => Ok(Self::untyped(self.to_string())),
            AtomicType::Builtin(builtin) => self.cast_as(builtin),
        }
    }

    pub fn cast_as(&self, builtin: Builtin) -> Result<Self> {
        let datatype = Version::V1_1.datatype(builtin);
        let refusal =
            || mistyped(format!("{} cannot be cast to `xs:{}`", self.type_name(), builtin.name()));
        let text = match &self.value {
            Scalar::Untyped(_) | Scalar::String(_) if datatype.has_qnames() => {
                return Err(refusal());
            }
            Scalar::Untyped(text) | Scalar::String(text) => return parse(text, builtin, datatype),
            _ if builtin.derives_from(Builtin::String) => self.to_string(),
            Scalar::Name(_) if self.builtin == builtin => return Ok(self.clone()),
            // The facets of the target see the canonical spelling.
            _ => self.converted(builtin)?.ok_or_else(refusal)?.to_string(),
        };
        parse(&text, builtin, datatype)
    }

    /// The value in the primitive type of `target`, without the parts that `target` lacks.
    fn converted(&self, target: Builtin) -> Result<Option<Self>> {
        use Builtin as B;
        let (from, to) = (self.builtin.primitive(), target.primitive());
        let decimal = |value: &Decimal| match target {
            B::Decimal => Ok(Self::decimal(value.clone())),
            _ => value.rounded(0, Rounding::TowardZero).map(Self::integer),
        };
        Ok(Some(match (&self.value, to) {
            (Scalar::Boolean(value), B::Decimal | B::Float | B::Double) => {
                Self::integer(u8::from(*value))
            }
            (Scalar::Decimal(value), B::Decimal) => decimal(value)?,
            (Scalar::Floating(value), B::Decimal) => decimal(&Decimal::of_double(*value)?)?,
            (Scalar::Decimal(_) | Scalar::Floating(_), B::Float | B::Double) => {
                return Ok(self.to_floating(to).map(|value| Self::floating(to, value)));
            }
            (Scalar::Decimal(_) | Scalar::Floating(_), B::Boolean) => {
                return Ok(self.truth().map(Self::boolean));
            }
            (Scalar::Duration(value), B::Duration) => {
                let kept = match target {
                    B::YearMonthDuration => Duration::of_months(value.months.clone()),
                    B::DayTimeDuration => Duration::of_seconds(value.seconds.clone()),
                    _ => Duration::clone(value),
                };
                Self::duration(target, kept)
            }
            (Scalar::Moment(moment), _)
                if (B::DateTime..=B::GMonth).contains(&to)
                    && (from == B::DateTime || from == B::Date && to != B::Time) =>
            {
                Self::new(to, Scalar::Moment(calendar::canonical(to, moment)?))
            }
            (Scalar::Binary(_), B::HexBinary | B::Base64Binary) => {
                Self::new(to, self.value.clone())
            }
            _ if from == to => self.clone(),
            _ => return Ok(None),
        }))
    }
}

fn parse(text: &str, builtin: Builtin, datatype: &Datatype) -> Result<Atomic> {
    let value = datatype.check(text, Scope::Expanded).map_err(|_| {
        dynamic(
            "FORG0001",
            format!("{} cannot be cast to this `xs:{}`", quoted(text), builtin.name()),
        )
    })?;
    Atomic::of(&value, datatype)
}
