//! Times and periods.

use std::str::FromStr;
use std::time::{SystemTime, UNIX_EPOCH};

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
        let local = seconds.saturating_add(offset.into());
        let (year, month, day) = civil_date(local.div_euclid(DAY));
        if !(1..=9999).contains(&year) {
            return Err(refusal(format!("the year {year} is outside 1 to 9999")));
        }
        let (time, zone) = (local.rem_euclid(DAY), offset.abs() / 60);
        let (hour, minute, second) = (time / 3600, time / 60 % 60, time % 60);
        let zone =
            format!("{}{:02}:{:02}", if offset < 0 { '-' } else { '+' }, zone / 60, zone % 60);
        format!("{year:04}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}{zone}").parse()
    }

    /// The time of the system's clock, in UTC.
    fn now() -> Result<Self> {
        let elapsed = SystemTime::now().duration_since(UNIX_EPOCH);
        let seconds = elapsed.map_err(|_| refusal("the system's clock is before 1970"))?.as_secs();
        Self::from_timestamp(seconds.try_into().unwrap_or(i64::MAX), 0)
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
        let refused = |error: jiff::Error| refusal(error.to_string());
        let offset = jiff::tz::Offset::from_seconds(self.offset_seconds()).map_err(refused)?;
        let instant = jiff::Timestamp::from_second(self.timestamp()).map_err(refused)?;
        Ok(instant.to_zoned_datetime(jiff::tz::TimeZone::fixed(offset)))
    }

    /// The same instant and offset.
    #[cfg(feature = "chrono")]
    fn from_chrono(time: &chrono::DateTime<impl chrono::TimeZone>) -> Result<Self> {
        Self::from_timestamp(time.timestamp(), time.fixed_offset().offset().local_minus_utc())
    }

    /// The same instant and offset.
    #[cfg(feature = "chrono")]
    fn to_chrono(&self) -> Result<chrono::DateTime<chrono::FixedOffset>> {
        let offset = chrono::FixedOffset::east_opt(self.offset_seconds());
        let time = chrono::DateTime::from_timestamp(self.timestamp(), 0).zip(offset);
        time.map(|(time, offset)| time.with_timezone(&offset))
            .ok_or_else(|| refusal("the time is outside chrono's range"))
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

const DAY: i64 = 86_400;

/// The Gregorian date of a day counted from 1970-01-01. By hand, so that `now` needs no feature.
fn civil_date(days: i64) -> (i64, i64, i64) {
    // Counted from 0000-03-01, every cycle of years ends with its leap day.
    let days = days + 719_468;
    let (mut year, mut day) = (days.div_euclid(146_097) * 400, days.rem_euclid(146_097));
    for (years, length, most) in [(100, 36_524, 3), (4, 1_461, 24), (1, 365, 3)] {
        let cycles = (day / length).min(most);
        year += cycles * years;
        day -= cycles * length;
    }
    let mut month = 3;
    for length in [31, 30, 31, 30, 31, 31, 30, 31, 30, 31, 31] {
        if day < length {
            break;
        }
        day -= length;
        month += 1;
    }
    if month > 12 { (year + 1, month - 12, day + 1) } else { (year, month, day + 1) }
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
