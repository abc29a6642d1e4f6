//! Dates and times.

use std::borrow::Cow;
use std::cmp::Ordering;

use crate::datatype::moment::{DAY, Fields, Moment, Shape, Zone, civil};
use crate::datatype::{Builtin, Value};
use crate::simple::{self, Checked, Simple, TextOut};
use crate::{Diagnostic, ErrorKind, Result};

macro_rules! moments {
    ($($(#[$doc:meta])* $name:ident: $($part:ident)*;)*) => {$(
        $(#[$doc])*
        ///
        /// It keeps its spelling and compares by instant. A value without an offset equals none
        /// that has one, and is ordered against it only when they are over 14 hours apart.
        #[derive(Clone)]
        pub struct $name {
            fields: Fields,
            fraction: Box<str>,
        }

        impl $name {
            $(getter!($part);)*

            /// The offset in minutes east of UTC, if there is one. `Z` is 0.
            #[inline]
            pub fn offset_minutes(&self) -> Option<i16> {
                self.fields.zone.minutes()
            }

            /// The same clock reading and day, with no offset.
            #[must_use]
            #[inline]
            pub fn without_offset(&self) -> Self {
                Self { fields: Fields { zone: Zone::ABSENT, ..self.fields }, ..self.clone() }
            }

            pub(super) fn moment(&self) -> Moment<'_> {
                Moment { fields: self.fields, fraction: Cow::Borrowed(&self.fraction) }
            }
        }

        parsed_as_builtin!($name);
        equal_by!($name: moment().key());

        impl Simple for $name {
            #[inline]
            fn from_checked(value: Checked<'_>) -> Option<Self> {
                match value.into_value() {
                    Value::Moment(Moment { fields, fraction }) if fields.shape.is(Builtin::$name) => {
                        Some(Self { fields, fraction: fraction.into() })
                    }
                    _ => None,
                }
            }

            fn write_text(&self, out: &mut TextOut<'_>) {
                // Writing to a string cannot fail.
                _ = self.moment().write(out.buffer());
            }
        }

        impl PartialOrd for $name {
            #[inline]
            fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
                self.moment().compare(&other.moment())
            }
        }
    )*};
}

macro_rules! getter {
    (year) => { getter!(year: i64, "The year as it is spelt. Before 1 comes -1 in XSD 1.0, and 0 in XSD 1.1."); };
    (month) => { getter!(month: u8, "The month, from 1 to 12."); };
    (day) => { getter!(day: u8, "The day of the month, from 1."); };
    (time) => {
        getter!(hour: u8, "The hour, from 0 to 23, or 24 in `24:00:00`, the end of the day.");
        getter!(minute: u8, "The minute, from 0 to 59.");
        getter!(second: u8, "The whole second, from 0 to 59.");

        /// Every digit after the point of the seconds.
        #[inline]
        pub fn fraction(&self) -> &str {
            &self.fraction
        }

        /// The first nine digits of the fraction, as nanoseconds.
        #[inline]
        pub fn nanosecond(&self) -> u32 {
            nanoseconds(&self.fraction)
        }
    };
    ($field:ident: $type:ty, $doc:literal) => {
        #[doc = $doc]
        pub fn $field(&self) -> $type {
            self.fields.$field
        }
    };
}

moments! {
    /// An `xs:dateTime`, such as `2024-12-31T23:59:00.5-05:00`.
    DateTime: year month day time;
    /// An `xs:date`, such as `2024-12-31`.
    Date: year month day;
    /// An `xs:time`, such as `23:59:00`.
    Time: time;
    /// An `xs:gYearMonth`, such as `2024-12`.
    GYearMonth: year month;
    /// An `xs:gYear`, such as `2024`.
    GYear: year;
    /// An `xs:gMonthDay`, such as `--12-31`.
    GMonthDay: month day;
    /// An `xs:gDay`, such as `---31`.
    GDay: day;
    /// An `xs:gMonth`, such as `--12`.
    GMonth: month;
}

wider_in_1_1!("which has a year 0": DateTime Date GYearMonth GYear);

impl DateTime {
    /// The time of the system's clock, in UTC.
    pub fn now() -> Result<Self> {
        std::time::SystemTime::now().try_into()
    }

    /// An instant after 1970-01-01T00:00:00Z, shown at an offset in minutes east of UTC.
    /// It is an error if the year is before 1, which the two versions of XSD number differently.
    #[doc(hidden)]
    pub fn from_unix(seconds: i64, nanosecond: u32, offset_minutes: i16) -> Result<Self> {
        let local = i128::from(seconds) + i128::from(offset_minutes) * 60;
        let ((year, month, day), time) = (civil(local.div_euclid(DAY)), local.rem_euclid(DAY));
        let [hour, minute, second] = [time / 3600, time / 60 % 60, time % 60].map(|it| it as u8);
        let date = super::convert::date(year as i64, month, day)?;
        let mut value = Self::new(&date, &Time::new(hour, minute, second, nanosecond)?);
        if offset_minutes != 0 {
            return value.replace_offset(offset_minutes);
        }
        value.fields.zone = Zone::Z;
        Ok(value)
    }

    /// Joins a date and a time. The offset is the time's, or else the date's.
    pub fn new(date: &Date, time: &Time) -> Self {
        let Fields { year, month, day, zone, .. } = date.fields;
        let zone = if time.offset_minutes().is_some() { time.fields.zone } else { zone };
        let shape = Shape::new(Builtin::DateTime, date.fields.shape.version());
        let fields = Fields { shape, year, month, day, zone, ..time.fields };
        Self { fields, fraction: time.fraction.clone() }
    }

    /// The same clock reading at an offset in minutes east of UTC, of at most 14 hours.
    ///
    /// That is another instant: `12:00:00Z` becomes `12:00:00-07:00`.
    pub fn replace_offset(&self, minutes: i16) -> Result<Self> {
        replace_offset(self.moment(), Builtin::DateTime, minutes)
    }

    /// Whole seconds since 1970-01-01T00:00:00Z.
    ///
    /// There are none without an offset, before the year 1, or beyond the range of `i64`.
    pub fn unix_seconds(&self) -> Option<i64> {
        self.offset_minutes().filter(|_| self.year() > 0)?;
        self.fields.seconds().try_into().ok()
    }
}

impl Date {
    /// A day of the Gregorian calendar, without an offset.
    pub fn new(year: i64, month: u8, day: u8) -> Result<Self> {
        let sign = if year < 0 { "-" } else { "" };
        format!("{sign}{:04}-{month:02}-{day:02}", year.unsigned_abs()).parse()
    }

    /// The same day at an offset in minutes east of UTC, of at most 14 hours.
    pub fn replace_offset(&self, minutes: i16) -> Result<Self> {
        replace_offset(self.moment(), Builtin::Date, minutes)
    }
}

impl Time {
    /// A time of day, without an offset.
    pub fn new(hour: u8, minute: u8, second: u8, nanosecond: u32) -> Result<Self> {
        if nanosecond >= 1_000_000_000 {
            let message = format!("{nanosecond} nanoseconds are not less than a second");
            return Err(Diagnostic::new(ErrorKind::Value, message).into());
        }
        let fraction = format!(".{nanosecond:09}");
        let fraction = fraction.trim_end_matches('0').trim_end_matches('.');
        format!("{hour:02}:{minute:02}:{second:02}{fraction}").parse()
    }

    /// The same clock reading at an offset in minutes east of UTC, of at most 14 hours.
    pub fn replace_offset(&self, minutes: i16) -> Result<Self> {
        replace_offset(self.moment(), Builtin::Time, minutes)
    }
}

fn replace_offset<T: Simple>(mut moment: Moment<'_>, kind: Builtin, minutes: i16) -> Result<T> {
    moment.fields.zone = Zone::ABSENT;
    let (sign, minutes) = (if minutes < 0 { '-' } else { '+' }, minutes.unsigned_abs());
    let text = format!("{moment}{sign}{:02}:{:02}", minutes / 60, minutes % 60);
    simple::parse(moment.fields.shape.version().datatype(kind), &text)
}

pub(super) fn nanoseconds(fraction: &str) -> u32 {
    let digits = fraction.bytes().chain(std::iter::repeat(b'0')).take(9);
    digits.fold(0, |sum, digit| sum * 10 + u32::from(digit - b'0'))
}
