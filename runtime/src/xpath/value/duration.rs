//! Durations as numbers.

use std::fmt;

use super::decimal::{Decimal, Rounding};
use crate::datatype::duration::Span;
use crate::datatype::number::Digits;
use crate::xpath::fault::Result;

/// The two parts never have opposite signs, and the months are whole.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub(crate) struct Duration {
    pub months: Decimal,
    pub seconds: Decimal,
}

impl Duration {
    pub fn of(span: Span<'_>) -> Result<Self> {
        let seconds = with_fraction(span.seconds, span.fraction)?;
        let duration = Self { months: span.months.into(), seconds };
        Ok(if span.negative { duration.negated() } else { duration })
    }

    pub fn of_months(months: Decimal) -> Self {
        Self { months, ..Self::default() }
    }

    pub fn of_seconds(seconds: Decimal) -> Self {
        Self { seconds, ..Self::default() }
    }

    pub fn is_zero(&self) -> bool {
        self.months.is_zero() && self.seconds.is_zero()
    }

    pub fn negated(&self) -> Self {
        Self { months: -&self.months, seconds: -&self.seconds }
    }

    /// Years, months, days, hours, minutes and seconds, each with the sign.
    pub fn parts(&self) -> Result<[Decimal; 6]> {
        let split = |amount: &Decimal, unit: u32| amount.split(&unit.into(), Rounding::TowardZero);
        let (years, months) = split(&self.months, 12)?;
        let (days, rest) = split(&self.seconds, 86_400)?;
        let (hours, rest) = split(&rest, 3600)?;
        let (minutes, seconds) = split(&rest, 60)?;
        Ok([years, months, days, hours, minutes, seconds])
    }
}

/// `whole` plus the digits after a point.
pub(crate) fn with_fraction(whole: i128, fraction: &str) -> Result<Decimal> {
    let fraction = fraction.trim_end_matches('0').as_bytes();
    Decimal::of(Digits { negative: false, whole: &[], fraction })?.plus(&whole.into())
}

/// The canonical spelling of any duration but zero, which depends on its type.
impl fmt::Display for Duration {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // No part is longer than the whole, so none is past a limit.
        let parts = self.parts().unwrap_or_default();
        f.write_str(if parts.iter().any(Decimal::is_negative) { "-P" } else { "P" })?;
        for (index, (part, unit)) in parts.iter().zip("YMDHMS".chars()).enumerate() {
            if index == 3 && !parts[3..].iter().all(Decimal::is_zero) {
                f.write_str("T")?;
            }
            if !part.is_zero() {
                write!(f, "{}{unit}", part.abs())?;
            }
        }
        Ok(())
    }
}
