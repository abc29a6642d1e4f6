//! Dates, times and their parts.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;

use super::{Builtin, Version};

pub(crate) const DAY: i128 = 86_400;
/// No offset from UTC is larger, in minutes.
const WIDEST_OFFSET: i16 = 14 * 60;

/// A value of one of the eight date and time types.
#[derive(Debug, Clone)]
pub struct Moment<'t> {
    pub(crate) fields: Fields,
    /// The digits after the point of the seconds.
    pub(crate) fraction: Cow<'t, str>,
}

/// The parts that a type lacks are those of 1972-01-01T00:00:00, in a leap year and a long month.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Fields {
    pub shape: Shape,
    pub year: i64,
    pub month: u8,
    pub day: u8,
    pub hour: u8,
    pub minute: u8,
    pub second: u8,
    pub zone: Zone,
}

/// The type and the version that a moment was read as, in the one byte that [`Fields`] can spare.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Shape(u8);

/// Minutes east of UTC, or one of three marks. An enum would make every date a word larger.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Zone(i16);

/// What makes two moments equal.
#[derive(PartialEq, Eq, Hash)]
pub(crate) struct Key<'a> {
    parts: u8,
    zoned: bool,
    seconds: i128,
    fraction: &'a str,
}

impl Zone {
    pub const ABSENT: Self = Self(i16::MIN);
    pub const Z: Self = Self(i16::MAX);
    const MINUS_ZERO: Self = Self(i16::MAX - 1);

    /// The canonical spelling of an offset.
    #[cfg(feature = "xsd11")]
    pub fn of(minutes: Option<i16>) -> Self {
        minutes.map_or(Self::ABSENT, |minutes| if minutes == 0 { Self::Z } else { Self(minutes) })
    }

    pub fn minutes(self) -> Option<i16> {
        match self {
            Self::ABSENT => None,
            Self::Z | Self::MINUS_ZERO => Some(0),
            Self(minutes) => Some(minutes),
        }
    }

    fn parse(bytes: &[u8]) -> Option<Self> {
        let (sign, mut rest) = match bytes {
            [] => return Some(Self::ABSENT),
            [b'Z'] => return Some(Self::Z),
            [sign @ (b'+' | b'-'), rest @ ..] => (*sign, rest),
            _ => return None,
        };
        let (hours, minutes) = (pair(&mut rest, b"")?, pair(&mut rest, b":")?);
        let total = i16::from(hours) * 60 + i16::from(minutes);
        (rest.is_empty() && minutes < 60 && total <= WIDEST_OFFSET).then_some(match (sign, total) {
            (b'-', 0) => Self::MINUS_ZERO,
            (b'-', _) => Self(-total),
            _ => Self(total),
        })
    }
}

impl Fields {
    /// Seconds since 1970 began, in UTC if there is an offset.
    pub fn seconds(&self) -> i128 {
        // XSD 1.0 has no year 0, which the arithmetic counts as a leap year.
        let missing_year =
            if self.year < 0 && self.shape.version() == Version::V1_0 { 366 } else { 0 };
        let days =
            days_before(self.year.into(), self.month) + i128::from(self.day) - 1 + missing_year;
        let hour = if self.shape.is(Builtin::Time) { self.hour % 24 } else { self.hour };
        let offset = i32::from(self.zone.minutes().unwrap_or(0));
        let minutes = i32::from(hour) * 60 + i32::from(self.minute) - offset;
        days * DAY + i128::from(minutes * 60 + i32::from(self.second))
    }

    /// The same on one line for both versions, after moving by `shift` seconds.
    ///
    /// The year that 1.0 lacks is let in two days before the year 1, out of reach of any offset. So
    /// each version keeps its own order, and one spelling is one instant in both, but in those days.
    fn instant(&self, shift: i128) -> i128 {
        const GAP: i128 = (days_before(1, 1) - 2) * DAY;
        match self.seconds() + shift {
            seconds @ ..GAP if self.shape.version() == Version::V1_0 => seconds - 366 * DAY,
            seconds => seconds,
        }
    }
}

impl Shape {
    const YEAR: u8 = 1;
    const MONTH: u8 = 2;
    const DAY: u8 = 4;
    const TIME: u8 = 8;
    const PARTS: u8 = 15;
    const IS_1_1: u8 = 16;
    /// The year is spelt `-0000`.
    const MINUS_ZERO: u8 = 32;

    #[inline]
    pub fn new(kind: Builtin, version: Version) -> Self {
        let parts = match kind {
            Builtin::Time => Self::TIME,
            Builtin::Date => Self::YEAR | Self::MONTH | Self::DAY,
            Builtin::GYearMonth => Self::YEAR | Self::MONTH,
            Builtin::GYear => Self::YEAR,
            Builtin::GMonthDay => Self::MONTH | Self::DAY,
            Builtin::GDay => Self::DAY,
            Builtin::GMonth => Self::MONTH,
            _ => Self::PARTS,
        };
        Self(parts | if version == Version::V1_1 { Self::IS_1_1 } else { 0 })
    }

    #[inline]
    pub fn is(self, kind: Builtin) -> bool {
        self.0 & Self::PARTS == Self::new(kind, Version::V1_0).0
    }

    pub fn version(self) -> Version {
        if self.0 & Self::IS_1_1 == 0 { Version::V1_0 } else { Version::V1_1 }
    }

    /// Whether the type has a year, a month, a day and a time.
    #[inline(always)]
    pub fn parts(self) -> [bool; 4] {
        [Self::YEAR, Self::MONTH, Self::DAY, Self::TIME].map(|part| self.0 & part != 0)
    }
}

impl<'t> Moment<'t> {
    pub(crate) fn parse(kind: Builtin, text: &'t str, version: Version) -> Option<Self> {
        // A copy in which the parts are known takes a third of the time.
        match kind {
            Builtin::DateTime => Self::parse_parts(Builtin::DateTime, text, version),
            _ => Self::parse_parts(kind, text, version),
        }
    }

    #[inline(always)]
    fn parse_parts(kind: Builtin, text: &'t str, version: Version) -> Option<Self> {
        let mut shape = Shape::new(kind, version);
        let [has_year, has_month, has_day, has_time] = shape.parts();
        let rest = &mut text.as_bytes();
        let year = if has_year { year(rest)? } else { 1972 };
        match (year, version) {
            (0, Version::V1_0) => return None,
            (0, _) if text.starts_with('-') => shape.0 |= Shape::MINUS_ZERO,
            _ => {}
        }
        let month = if has_month { pair(rest, if has_year { b"-" } else { b"--" })? } else { 1 };
        let day = if has_day { pair(rest, if has_month { b"-" } else { b"---" })? } else { 1 };
        let (mut hour, mut minute, mut second, mut fraction) = (0, 0, 0, "");
        if has_time {
            hour = pair(rest, if has_day { b"T" } else { b"" })?;
            minute = pair(rest, b":")?;
            second = pair(rest, b":")?;
            if let [b'.', digits @ ..] = *rest {
                let count = digits.iter().take_while(|b| b.is_ascii_digit()).count();
                fraction = text[text.len() - digits.len()..].get(..count).filter(|_| count > 0)?;
                *rest = &digits[count..];
            }
        }
        let zone = Zone::parse(rest)?;
        let is_midnight =
            || (hour, minute, second) == (24, 0, 0) && fraction.bytes().all(|b| b == b'0');
        let is_valid = (1..=12).contains(&month)
            && (1..=days_in_month(year, month)).contains(&day)
            && (hour < 24 && minute < 60 && second < 60 || is_midnight());
        let fields = Fields { shape, year, month, day, hour, minute, second, zone };
        is_valid.then_some(Self { fields, fraction: Cow::Borrowed(fraction) })
    }

    pub(crate) fn key(&self) -> Key<'_> {
        Key {
            parts: self.fields.shape.0 & Shape::PARTS,
            zoned: self.fields.zone != Zone::ABSENT,
            seconds: self.fields.instant(0),
            fraction: self.fraction.trim_end_matches('0'),
        }
    }

    /// A moment without an offset is ordered against one with only if every offset agrees.
    pub(crate) fn compare(&self, other: &Moment<'_>) -> Option<Ordering> {
        let (a, b) = (self.key(), other.key());
        let order = |shift: i128| {
            let (first, second) = match (a.zoned, b.zoned) {
                (false, true) => (self.fields.instant(shift), b.seconds),
                (true, false) => (a.seconds, other.fields.instant(shift)),
                _ => (a.seconds, b.seconds),
            };
            (first, a.fraction).cmp(&(second, b.fraction))
        };
        let doubt = i128::from(WIDEST_OFFSET) * 60;
        Some(order(doubt)).filter(|latest| a.parts == b.parts && *latest == order(-doubt))
    }

    pub(super) fn into_owned(self) -> Moment<'static> {
        Moment { fields: self.fields, fraction: Cow::Owned(self.fraction.into_owned()) }
    }

    /// Writes the text that was parsed.
    pub(crate) fn write(&self, out: &mut impl fmt::Write) -> fmt::Result {
        let Fields { shape, year, month, day, hour, minute, second, zone } = self.fields;
        let [has_year, has_month, has_day, has_time] = shape.parts();
        if has_year {
            let (century, rest) = (year.unsigned_abs() / 100, year.unsigned_abs() % 100);
            let sign = if year < 0 || shape.0 & Shape::MINUS_ZERO != 0 { "-" } else { "" };
            match century {
                0..100 => write_pair(out, sign, century as u8)?,
                _ => write!(out, "{sign}{century}")?,
            }
            write_pair(out, "", rest as u8)?;
        }
        if has_month {
            write_pair(out, if has_year { "-" } else { "--" }, month)?;
        }
        if has_day {
            write_pair(out, if has_month { "-" } else { "---" }, day)?;
        }
        if has_time {
            write_pair(out, if has_day { "T" } else { "" }, hour)?;
            write_pair(out, ":", minute)?;
            write_pair(out, ":", second)?;
        }
        if !self.fraction.is_empty() {
            out.write_char('.')?;
            out.write_str(&self.fraction)?;
        }
        match zone {
            Zone::ABSENT => Ok(()),
            Zone::Z => out.write_char('Z'),
            Zone::MINUS_ZERO => out.write_str("-00:00"),
            Zone(minutes) => {
                write_pair(out, if minutes < 0 { "-" } else { "+" }, (minutes.abs() / 60) as u8)?;
                write_pair(out, ":", (minutes.abs() % 60) as u8)
            }
        }
    }
}

impl fmt::Display for Moment<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(f)
    }
}

/// Days from 1970-01-01 to the first of a month.
pub(crate) const fn days_before(year: i128, month: u8) -> i128 {
    // Years that start in March end with their leap day.
    let (year, month) = if month > 2 { (year, month - 3) } else { (year - 1, month + 9) };
    let leap_days = year.div_euclid(4) - year.div_euclid(100) + year.div_euclid(400);
    year * 365 + leap_days + (153 * month as i128 + 2) / 5 - 719_468
}

/// The year, month and day that lie so many days after 1970-01-01.
pub(crate) fn civil(days: i128) -> (i128, u8, u8) {
    // 400 years have 146,097 days, so the guess is at most one year off.
    let guess = 1970 + (days * 400).div_euclid(146_097);
    let year = (guess..=guess + 1).rfind(|year| days_before(*year, 1) <= days).unwrap_or(guess - 1);
    let month = (2..=12).rfind(|month| days_before(year, *month) <= days).unwrap_or(1);
    (year, month, (days - days_before(year, month)) as u8 + 1)
}

pub(crate) fn days_in_month(year: i64, month: u8) -> u8 {
    match month {
        2 => 28 + u8::from(year % 4 == 0 && (year % 100 != 0 || year % 400 == 0)),
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    }
}

#[inline(always)]
fn year(rest: &mut &[u8]) -> Option<i64> {
    if let [b'0'..=b'9', b'0'..=b'9', b'0'..=b'9', b'0'..=b'9', b'-', ..] = *rest {
        return Some(i64::from(pair(rest, b"")?) * 100 + i64::from(pair(rest, b"")?));
    }
    let (sign, unsigned) = rest.strip_prefix(b"-").map_or((1, *rest), |unsigned| (-1, unsigned));
    let (digits, after) =
        unsigned.split_at(unsigned.iter().take_while(|b| b.is_ascii_digit()).count());
    *rest = after;
    let push = |sum: i64, digit: &u8| sum.checked_mul(10)?.checked_add((digit - b'0').into());
    let year = digits.iter().try_fold(0, push)?;
    (digits.len() == 4 || digits.len() > 4 && digits[0] != b'0').then_some(sign * year)
}

/// Takes `lead` and two digits.
#[inline(always)]
fn pair(rest: &mut &[u8], lead: &[u8]) -> Option<u8> {
    let [tens @ b'0'..=b'9', ones @ b'0'..=b'9', after @ ..] = rest.strip_prefix(lead)? else {
        return None;
    };
    *rest = after;
    Some((tens - b'0') * 10 + (ones - b'0'))
}

#[inline]
fn write_pair(out: &mut impl fmt::Write, lead: &str, value: u8) -> fmt::Result {
    out.write_str(lead)?;
    out.write_char(char::from(b'0' + value / 10))?;
    out.write_char(char::from(b'0' + value % 10))
}
