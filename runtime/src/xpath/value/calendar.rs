//! Arithmetic on dates and times. The implicit timezone is UTC, so no verdict depends on the machine.

use std::borrow::Cow;

use super::decimal::{Decimal, Rounding};
use super::duration::with_fraction;
use crate::datatype::moment::{DAY, Fields, Moment, Shape, Zone, civil, days_in_month};
use crate::datatype::{Builtin, Version};
use crate::xpath::fault::{Fault, Result, dynamic};

/// Seconds since 1970 began in UTC.
pub(crate) fn instant(moment: &Moment<'_>) -> Result<Decimal> {
    with_fraction(moment.fields.seconds(), &moment.fraction)
}

/// Seconds since 1970 began on the moment's own clock.
pub(crate) fn reading(moment: &Moment<'_>) -> Result<Decimal> {
    with_fraction(Fields { zone: Zone::ABSENT, ..moment.fields }.seconds(), &moment.fraction)
}

/// The parts of `moment` that `kind` has.
pub(crate) fn canonical(kind: Builtin, moment: &Moment<'_>) -> Result<Moment<'static>> {
    at_reading(kind, &reading(moment)?, moment.fields.zone.minutes())
}

/// The value of `kind` in which a clock reading falls.
pub(crate) fn at_reading(
    kind: Builtin,
    reading: &Decimal,
    offset: Option<i16>,
) -> Result<Moment<'static>> {
    let (whole, fraction) = reading.split(&1.into(), Rounding::Floor)?;
    let seconds =
        whole.to_i128().filter(|seconds| seconds.unsigned_abs() < 1 << 100).ok_or_else(overflow)?;
    let shape = Shape::new(kind, Version::V1_1);
    let [has_year, has_month, has_day, has_time] = shape.parts();
    let (year, month, day) = civil(seconds.div_euclid(DAY));
    let time = if has_time { seconds.rem_euclid(DAY) as u32 } else { 0 };
    let fields = Fields {
        shape,
        year: if has_year { year.try_into().map_err(|_| overflow())? } else { 1972 },
        month: if has_month { month } else { 1 },
        day: if has_day { day } else { 1 },
        hour: (time / 3600) as u8,
        minute: (time / 60 % 60) as u8,
        second: (time % 60) as u8,
        zone: Zone::of(offset),
    };
    let fraction = match has_time && !fraction.is_zero() {
        true => Cow::Owned(fraction.to_string().split_off("0.".len())),
        false => Cow::Borrowed(""),
    };
    Ok(Moment { fields, fraction })
}

pub(crate) fn plus_seconds(
    kind: Builtin,
    moment: &Moment<'_>,
    seconds: &Decimal,
) -> Result<Moment<'static>> {
    at_reading(kind, &reading(moment)?.plus(seconds)?, moment.fields.zone.minutes())
}

/// A day that the new month lacks becomes its last.
pub(crate) fn plus_months(moment: &Moment<'static>, months: &Decimal) -> Result<Moment<'static>> {
    let Fields { year, month, day, .. } = moment.fields;
    let total = months.plus(&(i128::from(year) * 12 + i128::from(month) - 1).into())?;
    let total = total.to_i128().ok_or_else(overflow)?;
    let year = total.div_euclid(12).try_into().map_err(|_| overflow())?;
    let month = total.rem_euclid(12) as u8 + 1;
    let fields = Fields { year, month, day: day.min(days_in_month(year, month)), ..moment.fields };
    Ok(Moment { fields, fraction: moment.fraction.clone() })
}

fn overflow() -> Fault {
    dynamic("FODT0001", "the year is out of range")
}
