//! Durations and their partial order.

use std::cmp::Ordering;

use super::moment::{DAY, days_before};

/// A duration as months and seconds. Zero has no sign.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct Span<'t> {
    pub negative: bool,
    pub months: i128,
    pub seconds: i128,
    /// The digits after the point of the seconds, without trailing zeros.
    pub fraction: &'t str,
}

impl<'t> Span<'t> {
    pub fn parse(text: &'t str) -> Option<Self> {
        let unsigned = text.strip_prefix('-').unwrap_or(text);
        let body =
            unsigned.strip_prefix('P').filter(|body| !body.is_empty() && !body.ends_with('T'))?;
        let (mut date, mut time) = body.split_once('T').unwrap_or((body, ""));
        let months = take(&mut date, 'Y')? * 12 + take(&mut date, 'M')?;
        let mut seconds =
            take(&mut date, 'D')? * DAY + take(&mut time, 'H')? * 3600 + take(&mut time, 'M')? * 60;
        let mut fraction = "";
        if !time.is_empty() {
            let number = time.strip_suffix('S')?;
            let (whole, digits) = number.split_once('.').unwrap_or((number, "0"));
            seconds += count(whole)?;
            fraction = is_digits(digits).then_some(digits)?.trim_end_matches('0');
        }
        let span = Self { negative: false, months, seconds, fraction };
        let negative = text.starts_with('-') && span != Self::default();
        date.is_empty().then_some(Self { negative, ..span })
    }

    /// Two durations are ordered if they are from each of the four dates that XSD 1.0 names.
    pub fn compare(&self, other: &Span<'_>) -> Option<Ordering> {
        if self.negative != other.negative {
            return Some(other.negative.cmp(&self.negative));
        }
        let [first, rest @ ..] = [(1696, 9), (1697, 2), (1903, 3), (1903, 7)].map(|start| {
            let fractions = self.fraction.cmp(other.fraction);
            let fractions = if self.negative { fractions.reverse() } else { fractions };
            self.end(start).cmp(&other.end(start)).then(fractions)
        });
        let is_decided = rest == [first; 3] && (first.is_ne() || self.months == other.months);
        is_decided.then_some(first)
    }

    fn end(&self, (year, month): (i128, i128)) -> i128 {
        let sign = if self.negative { -1 } else { 1 };
        let months = year * 12 + month - 1 + sign * self.months;
        days_before(months.div_euclid(12), months.rem_euclid(12) as u8 + 1) * DAY
            + sign * self.seconds
    }
}

/// Whether a duration is spelt without years and months.
pub(super) fn is_day_time(text: &str) -> bool {
    Span::parse(text).is_some() && !text.split('T').take(1).any(|date| date.contains(['Y', 'M']))
}

/// Whether a duration is spelt with nothing but years and months.
pub(super) fn is_year_month(text: &str) -> bool {
    Span::parse(text).is_some() && !text.contains(['D', 'T'])
}

/// Takes a number and its unit if they come next, or else gives zero.
fn take(rest: &mut &str, unit: char) -> Option<i128> {
    let (digits, after) = rest.split_at(rest.bytes().take_while(u8::is_ascii_digit).count());
    let Some(after) = after.strip_prefix(unit) else { return Some(0) };
    *rest = after;
    count(digits)
}

/// XSD lets a processor bound the parts of a duration. This bound keeps the sums within 128 bits.
fn count(digits: &str) -> Option<i128> {
    digits.parse().ok().filter(|count| is_digits(digits) && *count < 10i128.pow(30))
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|b| b.is_ascii_digit())
}
