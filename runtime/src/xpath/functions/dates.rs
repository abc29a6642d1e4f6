//! Functions on dates, times and durations.

use std::time::{SystemTime, UNIX_EPOCH};

use super::{Call, Function, function, many};
use crate::datatype::Builtin::{self, Date, DateTime, DayTimeDuration, Time};
use crate::datatype::moment::{Fields, Moment};
use crate::xpath::eval::{Sequence, one};
use crate::xpath::fault::{Fault, Result, dynamic};
use crate::xpath::value::decimal::Decimal;
use crate::xpath::value::duration::{Duration, with_fraction};
use crate::xpath::value::{Atomic, Scalar, calendar};

pub(super) const ALL: &[Function] = &[
    function("years-from-duration", 1, 1, |call| duration_part(call, 0)),
    function("months-from-duration", 1, 1, |call| duration_part(call, 1)),
    function("days-from-duration", 1, 1, |call| duration_part(call, 2)),
    function("hours-from-duration", 1, 1, |call| duration_part(call, 3)),
    function("minutes-from-duration", 1, 1, |call| duration_part(call, 4)),
    function("seconds-from-duration", 1, 1, |call| duration_part(call, 5)),
    function("year-from-dateTime", 1, 1, |call| field(call, DateTime, |it| it.year)),
    function("month-from-dateTime", 1, 1, |call| field(call, DateTime, |it| it.month.into())),
    function("day-from-dateTime", 1, 1, |call| field(call, DateTime, |it| it.day.into())),
    function("hours-from-dateTime", 1, 1, |call| field(call, DateTime, |it| it.hour.into())),
    function("minutes-from-dateTime", 1, 1, |call| field(call, DateTime, |it| it.minute.into())),
    function("seconds-from-dateTime", 1, 1, |call| seconds(call, DateTime)),
    function("timezone-from-dateTime", 1, 1, |call| timezone(call, DateTime)),
    function("year-from-date", 1, 1, |call| field(call, Date, |it| it.year)),
    function("month-from-date", 1, 1, |call| field(call, Date, |it| it.month.into())),
    function("day-from-date", 1, 1, |call| field(call, Date, |it| it.day.into())),
    function("timezone-from-date", 1, 1, |call| timezone(call, Date)),
    function("hours-from-time", 1, 1, |call| field(call, Time, |it| it.hour.into())),
    function("minutes-from-time", 1, 1, |call| field(call, Time, |it| it.minute.into())),
    function("seconds-from-time", 1, 1, |call| seconds(call, Time)),
    function("timezone-from-time", 1, 1, |call| timezone(call, Time)),
    function("adjust-dateTime-to-timezone", 1, 2, |call| adjust(call, DateTime)),
    function("adjust-date-to-timezone", 1, 2, |call| adjust(call, Date)),
    function("adjust-time-to-timezone", 1, 2, |call| adjust(call, Time)),
    function("current-dateTime", 0, 0, |call| current(call, Builtin::DateTimeStamp)),
    function("current-date", 0, 0, |call| current(call, Date)),
    function("current-time", 0, 0, |call| current(call, Time)),
    function("implicit-timezone", 0, 0, |_| one(offset(0))),
    function("dateTime", 2, 2, date_time),
];

fn moment(call: &mut Call<'_, '_>, index: usize, kind: Builtin) -> Result<Option<Moment<'static>>> {
    let Some(Scalar::Moment(moment)) = call.optional(index, kind)? else { return Ok(None) };
    Ok(Some(moment))
}

fn at_reading(kind: Builtin, reading: &Decimal, offset: Option<i16>) -> Result<Sequence> {
    one(Atomic::new(kind, Scalar::Moment(calendar::at_reading(kind, reading, offset)?)))
}

fn offset(minutes: i16) -> Atomic {
    Atomic::duration(DayTimeDuration, Duration::of_seconds((i32::from(minutes) * 60).into()))
}

fn duration_part(call: &mut Call<'_, '_>, index: usize) -> Result<Sequence> {
    let Some(Scalar::Duration(duration)) = call.optional(0, Builtin::Duration)? else {
        return Ok(Vec::new());
    };
    let part = duration.parts()?[index].clone();
    one(if index == 5 { Atomic::decimal(part) } else { Atomic::integer(part) })
}

fn field(call: &mut Call<'_, '_>, kind: Builtin, get: fn(Fields) -> i64) -> Result<Sequence> {
    many(moment(call, 0, kind)?.map(|it| Atomic::integer(get(it.fields))))
}

fn seconds(call: &mut Call<'_, '_>, kind: Builtin) -> Result<Sequence> {
    let seconds =
        moment(call, 0, kind)?.map(|it| with_fraction(it.fields.second.into(), &it.fraction));
    many(seconds.transpose()?.map(Atomic::decimal))
}

fn timezone(call: &mut Call<'_, '_>, kind: Builtin) -> Result<Sequence> {
    many(moment(call, 0, kind)?.and_then(|it| it.fields.zone.minutes()).map(offset))
}

fn adjust(call: &mut Call<'_, '_>, kind: Builtin) -> Result<Sequence> {
    let target = match call.optional(1, DayTimeDuration)? {
        Some(Scalar::Duration(duration)) => {
            let seconds = duration
                .seconds
                .to_i128()
                .filter(|it| it % 60 == 0 && it.unsigned_abs() <= 14 * 3600);
            let refusal =
                || dynamic("FODT0003", "an offset is in whole minutes, and at most 14 hours");
            Some((seconds.ok_or_else(refusal)? / 60) as i16)
        }
        _ => (!call.has(1)).then_some(0),
    };
    let Some(moment) = moment(call, 0, kind)? else { return Ok(Vec::new()) };
    let shift =
        moment.fields.zone.minutes().zip(target).map_or(0, |(from, to)| i32::from(to - from) * 60);
    at_reading(kind, &calendar::reading(&moment)?.plus(&shift.into())?, target)
}

fn date_time(call: &mut Call<'_, '_>) -> Result<Sequence> {
    let (Some(date), Some(time)) = (moment(call, 0, Date)?, moment(call, 1, Time)?) else {
        return Ok(Vec::new());
    };
    let offset = match (date.fields.zone.minutes(), time.fields.zone.minutes()) {
        (Some(a), Some(b)) if a != b => {
            return Err(dynamic("FORG0008", "the date and the time have different offsets"));
        }
        (a, b) => a.or(b),
    };
    let Fields { hour, minute, second, .. } = time.fields;
    let since_midnight = (i128::from(hour) * 60 + i128::from(minute)) * 60 + i128::from(second);
    at_reading(
        DateTime,
        &calendar::reading(&date)?.plus(&with_fraction(since_midnight, &time.fraction)?)?,
        offset,
    )
}

fn current(call: &mut Call<'_, '_>, kind: Builtin) -> Result<Sequence> {
    // Asking for the time panics there.
    if cfg!(all(target_family = "wasm", target_os = "unknown")) {
        return Err(Fault::Limit("the test needs a clock, and this target has none".to_owned()));
    }
    let now = match call.evaluator.now.take() {
        Some(now) => now,
        None => {
            let since = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default();
            with_fraction(since.as_secs().into(), &format!("{:03}", since.subsec_millis()))?
        }
    };
    at_reading(kind, call.evaluator.now.insert(now), Some(0))
}
