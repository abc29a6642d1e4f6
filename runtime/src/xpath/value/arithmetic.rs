//! The arithmetic operators, on numbers, durations, dates and times.

use super::decimal::{Decimal, Rounding};
use super::duration::Duration;
use super::{Atomic, Scalar, calendar};
use crate::datatype::Builtin::{self, Date, DateTime, DayTimeDuration, Time, YearMonthDuration};
use crate::datatype::moment::Moment;
use crate::datatype::number::Digits;
use crate::xpath::fault::{Result, dynamic, mistyped};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    IntegerDivide,
    Modulo,
}

impl Operator {
    pub fn apply(self, a: Atomic, b: Atomic) -> Result<Atomic> {
        let (a, b) = (a.or_as(Builtin::Double)?, b.or_as(Builtin::Double)?);
        if let Some((builtin, a, b)) = a.promoted_with(&b) {
            return self.on_floats(builtin, a, b);
        }
        if let (Scalar::Decimal(x), Scalar::Decimal(y)) = (&a.value, &b.value) {
            let is_whole = self == Self::IntegerDivide
                || self != Self::Divide && a.is(Builtin::Integer) && b.is(Builtin::Integer);
            return self.on_decimals(x, y).map(if is_whole {
                Atomic::integer
            } else {
                Atomic::decimal
            });
        }
        let result = match self.on_times(&a, &b)? {
            None if matches!(self, Self::Add | Self::Multiply) => self.on_times(&b, &a)?,
            result => result,
        };
        result.ok_or_else(|| {
            mistyped(format!(
                "`{}` does not apply to {} and {}",
                self.symbol(),
                a.type_name(),
                b.type_name()
            ))
        })
    }

    pub fn symbol(self) -> &'static str {
        match self {
            Self::Add => "+",
            Self::Subtract => "-",
            Self::Multiply => "*",
            Self::Divide => "div",
            Self::IntegerDivide => "idiv",
            Self::Modulo => "mod",
        }
    }

    fn on_decimals(self, a: &Decimal, b: &Decimal) -> Result<Decimal> {
        match self {
            Self::Add => a.plus(b),
            Self::Subtract => a.plus(&-b),
            Self::Multiply => a.times(b),
            Self::Divide => a.divided_by(b),
            Self::IntegerDivide => Ok(a.split(b, Rounding::TowardZero)?.0),
            Self::Modulo => Ok(a.split(b, Rounding::TowardZero)?.1),
        }
    }

    /// A double has over twice the digits of a float, so rounding twice gives the float's result.
    fn on_floats(self, builtin: Builtin, a: f64, b: f64) -> Result<Atomic> {
        let value = match self {
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a * b,
            Self::Divide => a / b,
            Self::Modulo => a % b,
            Self::IntegerDivide if b == 0.0 => return Err(dynamic("FOAR0001", "division by zero")),
            Self::IntegerDivide if !(a / b).is_finite() => {
                return Err(dynamic("FOAR0002", "the quotient is not a finite number"));
            }
            Self::IntegerDivide => {
                return Atomic::floating(builtin, a / b).cast_as(Builtin::Integer);
            }
        };
        Ok(Atomic::floating(builtin, value))
    }

    /// Gives `None` if the operator has no meaning for these types in this order.
    fn on_times(self, a: &Atomic, b: &Atomic) -> Result<Option<Atomic>> {
        let kind = a.builtin.primitive();
        let duration = |amount: Decimal| -> Result<Atomic> {
            Ok(Atomic::duration(
                a.builtin,
                match a.builtin {
                    YearMonthDuration => Duration::of_months(amount.rounded(0, Rounding::HalfUp)?),
                    _ => Duration::of_seconds(amount),
                },
            ))
        };
        Ok(Some(match (self, &a.value, &b.value, amount(a), amount(b)) {
            (Self::Add | Self::Subtract, _, _, Some(x), Some(y)) if a.builtin == b.builtin => {
                duration(self.on_decimals(x, y)?)?
            }
            (Self::Divide, _, _, Some(x), Some(y)) if a.builtin == b.builtin => {
                Atomic::decimal(x.divided_by(y)?)
            }
            (Self::Multiply | Self::Divide, _, _, Some(x), _) if b.is_number() => {
                duration(self.scaled(x, b)?)?
            }
            (Self::Subtract, Scalar::Moment(x), Scalar::Moment(y), ..)
                if matches!(kind, DateTime | Date | Time) && kind == b.builtin.primitive() =>
            {
                let seconds = calendar::instant(x)?.plus(&-&calendar::instant(y)?)?;
                Atomic::duration(DayTimeDuration, Duration::of_seconds(seconds))
            }
            (Self::Add, Scalar::Moment(x), _, _, Some(y)) => return moved(kind, x, b.builtin, y),
            (Self::Subtract, Scalar::Moment(x), _, _, Some(y)) => {
                return moved(kind, x, b.builtin, &-y);
            }
            _ => return Ok(None),
        }))
    }

    fn scaled(self, amount: &Decimal, factor: &Atomic) -> Result<Decimal> {
        let overflow = || dynamic("FODT0002", "the duration is infinite");
        let factor = match &factor.value {
            Scalar::Decimal(value) => value.clone(),
            _ if factor.is_nan() => {
                return Err(dynamic("FOCA0005", "a duration cannot be scaled by NaN"));
            }
            // By its shortest spelling, so that 2.1e0 scales as 2.1 does.
            _ => match Digits::parse(
                &factor.to_floating(Builtin::Double).unwrap_or_default().to_string(),
            ) {
                Some(digits) => Decimal::of(digits)?,
                None if self == Self::Divide => return Ok(Decimal::default()),
                None => return Err(overflow()),
            },
        };
        if self == Self::Divide && factor.is_zero() {
            Err(overflow())
        } else {
            self.on_decimals(amount, &factor)
        }
    }
}

impl Atomic {
    /// Maps a number to one of its own kind: integer, decimal, float or double.
    pub fn map_number(
        self,
        exact: impl FnOnce(&Decimal) -> Result<Decimal>,
        floating: impl FnOnce(f64) -> Result<f64>,
    ) -> Result<Self> {
        let number = self.or_as(Builtin::Double)?;
        match &number.value {
            Scalar::Decimal(value) if number.is(Builtin::Integer) => {
                exact(value).map(Self::integer)
            }
            Scalar::Decimal(value) => exact(value).map(Self::decimal),
            Scalar::Floating(value) => Ok(Self::floating(number.builtin, floating(*value)?)),
            _ => Err(mistyped(format!("{} is not a number", number.type_name()))),
        }
    }
}

/// The months or the seconds of a duration whose type has only the one.
fn amount(value: &Atomic) -> Option<&Decimal> {
    match (&value.value, value.builtin) {
        (Scalar::Duration(duration), YearMonthDuration) => Some(&duration.months),
        (Scalar::Duration(duration), DayTimeDuration) => Some(&duration.seconds),
        _ => None,
    }
}

fn moved(
    kind: Builtin,
    moment: &Moment<'static>,
    by: Builtin,
    amount: &Decimal,
) -> Result<Option<Atomic>> {
    let moment = match (kind, by) {
        (DateTime | Date, YearMonthDuration) => calendar::plus_months(moment, amount)?,
        (DateTime | Date | Time, DayTimeDuration) => calendar::plus_seconds(kind, moment, amount)?,
        _ => return Ok(None),
    };
    Ok(Some(Atomic::new(kind, Scalar::Moment(moment))))
}
