//! What the calendar crates share.

use super::{misfit, seconds};
use crate::Result;
use crate::datatype::moment::Moment;
use crate::xs::{DateTime, Duration};

/// Seconds and nanoseconds since 1970 began, on a clock with no offset.
pub(super) fn reading(moment: &Moment<'_>) -> Result<(i64, u32)> {
    if moment.fields.zone.minutes().is_some() {
        return Err(misfit(moment, "has an offset, which `without_offset` would drop"));
    }
    seconds(moment)
}

pub(super) fn zoned(seconds: i64, nanosecond: u32, offset_seconds: i32) -> Result<DateTime> {
    match i16::try_from(offset_seconds / 60) {
        Ok(minutes) if offset_seconds % 60 == 0 => {
            DateTime::from_unix(seconds, nanosecond, minutes)
        }
        _ => Err(misfit(&offset_seconds, "is an offset in seconds that is not whole minutes")),
    }
}

pub(super) fn signed(is_negative: bool, length: std::time::Duration) -> Result<Duration> {
    format!("{}{}", if is_negative { "-" } else { "" }, Duration::from(length)).parse()
}
