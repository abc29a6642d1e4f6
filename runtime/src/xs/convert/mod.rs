//! Exact conversions to and from other crates' types, and what they share.

/// Implements `TryFrom` for a reference to each source, and for the source itself.
macro_rules! conversions {
    ($($(<$parameter:ident: $bound:path>)? |$value:ident: $source:ty| -> $target:ty $body:block)*) => {$(
        impl$(<$parameter: $bound>)? TryFrom<&$source> for $target {
            type Error = crate::Error;

            #[inline]
            fn try_from($value: &$source) -> crate::Result<Self> $body
        }

        impl$(<$parameter: $bound>)? TryFrom<$source> for $target {
            type Error = crate::Error;

            #[inline]
            fn try_from(value: $source) -> crate::Result<Self> {
                Self::try_from(&value)
            }
        }
    )*};
}

#[cfg(feature = "chrono")]
mod chrono;
#[cfg(any(feature = "chrono", feature = "jiff"))]
mod civil;
#[cfg(feature = "jiff")]
mod jiff;
#[cfg(feature = "rust_decimal")]
mod rust_decimal;
#[cfg(test)]
mod tests;

use std::fmt::Display;
use std::time::{self, SystemTime, UNIX_EPOCH};

use super::calendar::nanoseconds;
use super::{Date, DateTime, Duration};
use crate::datatype::moment::Moment;
use crate::error::quoted;
use crate::{Diagnostic, Error, ErrorKind, Result};

const SECOND: i128 = 1_000_000_000;

conversions! {
    |value: DateTime| -> SystemTime {
        let (seconds, nanosecond, _) = instant(value)?;
        let whole = time::Duration::from_secs(seconds.unsigned_abs());
        let time =
            if seconds < 0 { UNIX_EPOCH.checked_sub(whole) } else { UNIX_EPOCH.checked_add(whole) };
        // Some systems count in steps of 100 ns.
        let fraction = time::Duration::from_nanos(nanosecond.into());
        let add = |time: SystemTime| {
            time.checked_add(fraction).filter(|sum| sum.duration_since(time).ok() == Some(fraction))
        };
        time.and_then(add).ok_or_else(|| out_of_range(value))
    }

    |value: SystemTime| -> DateTime {
        let nanoseconds = match value.duration_since(UNIX_EPOCH) {
            Ok(after) => after.as_nanos() as i128,
            Err(before) => -(before.duration().as_nanos() as i128),
        };
        let seconds = nanoseconds.div_euclid(SECOND);
        let seconds = seconds.try_into().map_err(|_| out_of_range(&seconds))?;
        Self::from_unix(seconds, nanoseconds.rem_euclid(SECOND) as u32, 0)
    }

    |value: Duration| -> time::Duration {
        let nanoseconds = length(value)?;
        let seconds = nanoseconds.div_euclid(SECOND).try_into().map_err(|_| out_of_range(value))?;
        Ok(Self::new(seconds, nanoseconds.rem_euclid(SECOND) as u32))
    }
}

/// A day of the year 1 or later. Each version of XSD has its own numbers for earlier years.
pub(super) fn date(year: i64, month: u8, day: u8) -> Result<Date> {
    if year < 1 {
        return Err(misfit(&year, "is a year before 1"));
    }
    Date::new(year, month, day)
}

/// Unix seconds, nanoseconds, and the offset in seconds.
fn instant(value: &DateTime) -> Result<(i64, u32, i32)> {
    let offset = value.offset_minutes().ok_or_else(|| misfit(value, "has no offset"))?;
    let (seconds, nanosecond) = seconds(&value.moment())?;
    Ok((seconds, nanosecond, i32::from(offset) * 60))
}

/// Seconds and nanoseconds since 1970 began, in UTC if there is an offset.
fn seconds(moment: &Moment<'_>) -> Result<(i64, u32)> {
    if moment.fields.year < 1 {
        return Err(misfit(moment, "is in a year before 1"));
    }
    let seconds = moment.fields.seconds().try_into().map_err(|_| out_of_range(moment))?;
    Ok((seconds, exact_nanoseconds(&moment.fraction, moment)?))
}

/// In nanoseconds, with its sign.
fn length(value: &Duration) -> Result<i128> {
    let span = value.span();
    if span.months != 0 {
        return Err(misfit(value, "has months, whose length varies"));
    }
    let fraction = i128::from(exact_nanoseconds(span.fraction, value)?);
    let length = span.seconds.checked_mul(SECOND).and_then(|whole| whole.checked_add(fraction));
    length.map(|it| if span.negative { -it } else { it }).ok_or_else(|| out_of_range(value))
}

fn exact_nanoseconds(fraction: &str, value: &dyn Display) -> Result<u32> {
    if fraction.trim_end_matches('0').len() > 9 {
        return Err(misfit(value, "is finer than a nanosecond"));
    }
    Ok(nanoseconds(fraction))
}

fn out_of_range(value: &dyn Display) -> Error {
    misfit(value, "is out of range")
}

#[cold]
fn misfit(value: &dyn Display, problem: &str) -> Error {
    let text = value.to_string();
    let message = format!("{} cannot be converted: it {problem}", quoted(&text));
    Diagnostic::new(ErrorKind::Value, message).found(&text).into()
}
