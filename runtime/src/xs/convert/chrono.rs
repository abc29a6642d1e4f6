//! To and from chrono.

use chrono::{
    Datelike, FixedOffset, NaiveDate, NaiveDateTime, NaiveTime, Offset, TimeDelta, TimeZone,
    Timelike, Utc,
};

use super::civil::{reading, signed, zoned};
use super::{SECOND, date, instant, length, out_of_range};
use crate::Result;
use crate::datatype::moment::Moment;
use crate::xs::{Date, DateTime, Duration, Time};

conversions! {
    |value: DateTime| -> chrono::DateTime<Utc> {
        let (seconds, nanosecond, _) = instant(value)?;
        Self::from_timestamp(seconds, nanosecond).ok_or_else(|| out_of_range(value))
    }

    |value: DateTime| -> chrono::DateTime<FixedOffset> {
        let offset = FixedOffset::east_opt(instant(value)?.2).ok_or_else(|| out_of_range(value))?;
        Ok(chrono::DateTime::<Utc>::try_from(value)?.with_timezone(&offset))
    }

    |value: DateTime| -> NaiveDateTime { on_the_clock(&value.moment()) }

    |value: Date| -> NaiveDate { Ok(on_the_clock(&value.moment())?.date()) }

    |value: Time| -> NaiveTime { Ok(on_the_clock(&value.moment())?.time()) }

    |value: Duration| -> TimeDelta {
        let length = length(value)?;
        let seconds = i64::try_from(length.div_euclid(SECOND)).ok();
        let delta = seconds.and_then(|seconds| Self::new(seconds, length.rem_euclid(SECOND) as u32));
        delta.ok_or_else(|| out_of_range(value))
    }

    // A leap second has more nanoseconds than a second, and is refused.
    <Zone: TimeZone> |value: chrono::DateTime<Zone>| -> DateTime {
        let offset = value.offset().fix().local_minus_utc();
        zoned(value.timestamp(), value.timestamp_subsec_nanos(), offset)
    }

    |value: NaiveDateTime| -> DateTime {
        Ok(Self::new(&value.date().try_into()?, &value.time().try_into()?))
    }

    |value: NaiveDate| -> Date { date(value.year().into(), value.month() as u8, value.day() as u8) }

    |value: NaiveTime| -> Time {
        Self::new(value.hour() as u8, value.minute() as u8, value.second() as u8, value.nanosecond())
    }

    |value: TimeDelta| -> Duration {
        let length = value.abs().to_std().map_err(|_| out_of_range(value))?;
        signed(*value < TimeDelta::zero(), length)
    }
}

fn on_the_clock(value: &Moment<'_>) -> Result<NaiveDateTime> {
    let (seconds, nanosecond) = reading(value)?;
    let time = chrono::DateTime::from_timestamp(seconds, nanosecond);
    time.map(|time| time.naive_utc()).ok_or_else(|| out_of_range(value))
}
