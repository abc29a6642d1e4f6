//! Lengths of time.

use std::cmp::Ordering;

use compact_str::CompactString;

use super::calendar::nanoseconds;
use crate::datatype::Value;
use crate::datatype::duration::Span;
use crate::simple::{Checked, Simple, TextOut};

/// An `xs:duration`, such as `P1Y2M3DT4H5M6.7S`.
///
/// It keeps its spelling and compares by value, so `P1D` equals `PT24H`. Months differ in length,
/// so `P1M` and `P30D` have no order.
#[derive(Clone)]
pub struct Duration(CompactString);

impl Duration {
    /// The duration as it was spelt.
    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// Whether it runs backwards.
    pub fn is_negative(&self) -> bool {
        self.span().negative
    }

    /// The years and months, as months, without the sign.
    pub fn months(&self) -> u128 {
        self.span().months.unsigned_abs()
    }

    /// The days, hours, minutes and whole seconds, as seconds, without the sign.
    pub fn seconds(&self) -> u128 {
        self.span().seconds.unsigned_abs()
    }

    /// The same length to the nanosecond, unless it is negative, too long or has months.
    ///
    /// Any later digits are dropped, where `TryFrom` refuses them.
    pub fn to_std(&self) -> Option<std::time::Duration> {
        let span = Some(self.span()).filter(|span| !span.negative && span.months == 0)?;
        Some(std::time::Duration::new(span.seconds.try_into().ok()?, nanoseconds(span.fraction)))
    }

    pub(super) fn span(&self) -> Span<'_> {
        Span::parse(&self.0).unwrap_or_default()
    }
}

parsed_as_builtin!(Duration);
equal_by!(Duration: span());

impl From<std::time::Duration> for Duration {
    fn from(duration: std::time::Duration) -> Self {
        let seconds = format!("{}.{:09}", duration.as_secs(), duration.subsec_nanos());
        Self(format!("PT{}S", seconds.trim_end_matches('0').trim_end_matches('.')).into())
    }
}

impl Simple for Duration {
    fn from_checked(value: Checked<'_>) -> Option<Self> {
        match value.into_value() {
            Value::Duration(text) => Some(Self(text.into())),
            _ => None,
        }
    }

    fn write_text(&self, out: &mut TextOut<'_>) {
        out.push_str(&self.0);
    }
}

impl PartialOrd for Duration {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        self.span().compare(&other.span())
    }
}
