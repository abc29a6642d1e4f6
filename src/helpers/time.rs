//! Times and periods.

use std::str::FromStr;

use crate::sealed::Sealed;
use crate::{Error, Result, refusal, xs};

/// Conversions for `EdxlDateTimeType` and the times of CAP 1.2, whose `==` and `<` compare instants.
///
/// The type holds whole seconds, so a fraction is dropped. It holds offsets of whole minutes up to
/// 14 hours, so a time with any other is given in UTC. Years run from 1 to 9999.
pub trait DateTimeExt: Sealed + FromStr<Err = Error> {
    /// Seconds since 1970-01-01T00:00:00Z. It serves as a sort key.
    fn timestamp(&self) -> i64;

    /// The offset in seconds east of UTC.
    fn offset_seconds(&self) -> i32;

    /// The instant of a Unix timestamp, shown at this offset from UTC.
    fn from_timestamp(seconds: i64, offset_seconds: i32) -> Result<Self> {
        let fits = offset_seconds % 60 == 0 && offset_seconds.unsigned_abs() <= 14 * 3600;
        let offset = if fits { offset_seconds } else { 0 };
        if !YEARS_1_TO_9999.contains(&seconds.saturating_add(offset.into())) {
            return Err(refusal(format!(
                "the year of the timestamp {seconds} is outside 1 to 9999"
            )));
        }
        let minutes = (offset / 60) as i16;
        // The type's pattern has no `Z`.
        xs::DateTime::from_unix(seconds, 0, minutes)?.replace_offset(minutes)?.to_string().parse()
    }

    /// The time of the system's clock, in UTC.
    fn now() -> Result<Self> {
        Self::from_timestamp(xs::DateTime::now()?.unix_seconds().unwrap_or(i64::MAX), 0)
    }

    /// The same instant and offset.
    #[cfg(feature = "jiff")]
    fn from_jiff(time: &jiff::ZonedDateTime) -> Result<Self> {
        let instant = time.timestamp();
        let seconds = instant.as_second() - i64::from(instant.subsec_nanosecond() < 0);
        Self::from_timestamp(seconds, time.offset().seconds())
    }

    /// The same instant, in a zone of fixed offset. Fails in the last days of 9999, past jiff's range.
    #[cfg(feature = "jiff")]
    fn to_jiff(&self) -> Result<jiff::ZonedDateTime> {
        instant(self)?.try_into()
    }

    /// The same instant and offset.
    #[cfg(feature = "chrono")]
    fn from_chrono(time: &chrono::DateTime<impl chrono::TimeZone>) -> Result<Self> {
        Self::from_timestamp(time.timestamp(), time.fixed_offset().offset().local_minus_utc())
    }

    /// The same instant and offset.
    #[cfg(feature = "chrono")]
    fn to_chrono(&self) -> Result<chrono::DateTime<chrono::FixedOffset>> {
        instant(self)?.try_into()
    }
}

/// Makes and queries a `TimePeriodType`.
pub trait PeriodExt: Sealed {
    /// From two times such as `2026-03-01T08:00:00-07:00`. For typed times, there is `new`.
    fn between(from: &str, to: &str) -> Result<Self>;

    /// The length in seconds, which is negative if it ends before it starts.
    fn seconds(&self) -> i64;

    /// Whether the time is within the period or at either end of it.
    fn contains(&self, time: &xs::DateTime) -> bool;
}

/// As timestamps.
const YEARS_1_TO_9999: std::ops::Range<i64> = -62_135_596_800..253_402_300_800;

#[cfg(any(feature = "chrono", feature = "jiff"))]
fn instant(time: &impl DateTimeExt) -> Result<xs::DateTime> {
    xs::DateTime::from_unix(time.timestamp(), 0, (time.offset_seconds() / 60) as i16)
}

/// For a type whose pattern demands an offset, and a year from 1 to 9999.
#[cfg(any(feature = "cap", feature = "csd02", feature = "csd04"))]
macro_rules! instants {
    ($($type:ty),*) => {$(
        impl Sealed for $type {}

        impl DateTimeExt for $type {
            fn timestamp(&self) -> i64 {
                self.unix_seconds().expect("the pattern demands an offset, and a year from 1 to 9999")
            }

            fn offset_seconds(&self) -> i32 {
                self.offset_minutes().map_or(0, |minutes| i32::from(minutes) * 60)
            }
        }
    )*};
}

#[cfg(feature = "cap")]
const _: () = {
    use crate::cap::v1_2::{Effective, Expires, Onset, Sent};
    instants!(Sent, Effective, Onset, Expires);
};

for_each_edition! {
    use edition::ct;

    instants!(ct::EdxlDateTimeType);

    impl PeriodExt for ct::TimePeriodType {
        fn between(from: &str, to: &str) -> Result<Self> {
            Ok(Self::new(from.parse()?, to.parse()?))
        }

        fn seconds(&self) -> i64 {
            self.to_date_time.timestamp() - self.from_date_time.timestamp()
        }

        fn contains(&self, time: &xs::DateTime) -> bool {
            *self.from_date_time <= *time && *time <= *self.to_date_time
        }
    }
}
