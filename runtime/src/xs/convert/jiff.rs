//! To and from jiff.

use std::fmt::Write;

use jiff::tz::{Offset, TimeZone};
use jiff::{SignedDuration, Span, Timestamp, ZonedDateTime, civil};

use super::civil::{reading, signed, zoned};
use super::{SECOND, date, exact_nanoseconds, instant, length, out_of_range};
use crate::Result;
use crate::datatype::moment::{self, DAY, Moment};
use crate::xs::{Date, DateTime, Duration, Time};

conversions! {
    |value: DateTime| -> Timestamp {
        let (seconds, nanosecond, _) = instant(value)?;
        Self::new(seconds, nanosecond as i32).map_err(|_| out_of_range(value))
    }

    |value: DateTime| -> ZonedDateTime {
        let offset = Offset::from_seconds(instant(value)?.2).map_err(|_| out_of_range(value))?;
        Ok(Timestamp::try_from(value)?.to_zoned_datetime(TimeZone::fixed(offset)))
    }

    |value: DateTime| -> civil::DateTime { on_the_clock(&value.moment()) }

    |value: Date| -> civil::Date { Ok(on_the_clock(&value.moment())?.date()) }

    |value: Time| -> civil::Time { Ok(on_the_clock(&value.moment())?.time()) }

    |value: Duration| -> SignedDuration {
        Self::try_from_nanos_i128(length(value)?).ok_or_else(|| out_of_range(value))
    }

    // Unit by unit, since in a time zone a day need not be 24 hours.
    |value: Duration| -> Span {
        let nanosecond = exact_nanoseconds(value.span().fraction, value)?;
        let text = match value.as_str().split_once('.') {
            Some((whole, _)) => format!("{whole}.{nanosecond:09}S"),
            None => value.to_string(),
        };
        text.parse().map_err(|_| out_of_range(value))
    }

    |value: Timestamp| -> DateTime { at_offset(*value, 0) }

    |value: ZonedDateTime| -> DateTime { at_offset(value.timestamp(), value.offset().seconds()) }

    |value: civil::DateTime| -> DateTime {
        Ok(Self::new(&value.date().try_into()?, &value.time().try_into()?))
    }

    |value: civil::Date| -> Date { date(value.year().into(), value.month() as u8, value.day() as u8) }

    |value: civil::Time| -> Time {
        let [hour, minute, second] = [value.hour(), value.minute(), value.second()].map(|it| it as u8);
        Self::new(hour, minute, second, value.subsec_nanosecond() as u32)
    }

    |value: SignedDuration| -> Duration { signed(value.is_negative(), value.unsigned_abs()) }

    |value: Span| -> Duration { spell(value).parse() }
}

fn on_the_clock(value: &Moment<'_>) -> Result<civil::DateTime> {
    // Not through a timestamp, whose range ends before the year 9999 does.
    let (seconds, nanosecond) = reading(value)?;
    let (year, month, day) = moment::civil(i128::from(seconds).div_euclid(DAY));
    let time = i128::from(seconds).rem_euclid(DAY);
    let [hour, minute, second] = [time / 3600, time / 60 % 60, time % 60].map(|it| it as i8);
    let year = year.try_into().map_err(|_| out_of_range(value))?;
    civil::DateTime::new(year, month as i8, day as i8, hour, minute, second, nanosecond as i32)
        .map_err(|_| out_of_range(value))
}

fn at_offset(instant: Timestamp, offset_seconds: i32) -> Result<DateTime> {
    let nanosecond = i128::from(instant.subsec_nanosecond());
    let seconds = instant.as_second() - i64::from(nanosecond < 0);
    zoned(seconds, nanosecond.rem_euclid(SECOND) as u32, offset_seconds)
}

/// XSD has no weeks, and no units below the second.
fn spell(span: &Span) -> String {
    let days = i64::from(span.get_weeks()) * 7 + i64::from(span.get_days());
    let small = [
        span.get_seconds(),
        span.get_milliseconds(),
        span.get_microseconds(),
        span.get_nanoseconds(),
    ];
    let nanoseconds = small.into_iter().fold(0, |sum, count| sum * 1000 + i128::from(count).abs());
    let units = |counts: &[(i64, char)]| {
        let mut text = String::new();
        for (count, unit) in counts.iter().filter(|(count, _)| *count != 0) {
            _ = write!(text, "{}{unit}", count.unsigned_abs());
        }
        text
    };
    let date =
        units(&[(span.get_years().into(), 'Y'), (span.get_months().into(), 'M'), (days, 'D')]);
    let mut time = units(&[(span.get_hours().into(), 'H'), (span.get_minutes(), 'M')]);
    if nanoseconds != 0 || date.is_empty() && time.is_empty() {
        let seconds = format!("{}.{:09}", nanoseconds / SECOND, nanoseconds % SECOND);
        time.extend([seconds.trim_end_matches('0').trim_end_matches('.'), "S"]);
    }
    let sign = if span.is_negative() { "-" } else { "" };
    format!("{sign}P{date}{}{time}", if time.is_empty() { "" } else { "T" })
}
