//! Decimals of any size, and the spelling of floats.

use std::borrow::Cow;
use std::cmp::Ordering;

use fast_float2::FastFloat;

use super::Version;

/// A decimal as it was spelt, with the place of its significant digits.
#[derive(Debug, Clone)]
pub struct Number<'t> {
    text: Cow<'t, str>,
    negative: bool,
    /// Past the sign and leading zeros.
    start: u32,
    /// At the point, or the end if there is none.
    point: u32,
    /// Before the trailing zeros of the fraction.
    end: u32,
}

/// The significant digits of a decimal. Zero has none, and no sign.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Digits<'t> {
    pub negative: bool,
    pub whole: &'t [u8],
    pub fraction: &'t [u8],
}

impl<'t> Number<'t> {
    #[inline]
    pub(crate) fn parse(text: Cow<'t, str>) -> Option<Self> {
        let bytes = text.as_bytes();
        let length = u32::try_from(bytes.len()).ok()?;
        let first = usize::from(matches!(bytes.first()?, b'+' | b'-'));
        let start = first + bytes[first..].iter().take_while(|b| **b == b'0').count();
        let point = start + bytes[start..].iter().take_while(|b| b.is_ascii_digit()).count();
        let fraction = match &bytes[point..] {
            [] => &[],
            [b'.', fraction @ ..] if fraction.iter().all(u8::is_ascii_digit) => fraction,
            _ => return None,
        };
        if point == first && fraction.is_empty() {
            return None;
        }
        let zeros = fraction.iter().rev().take_while(|b| **b == b'0').count();
        let negative = bytes[0] == b'-' && (start < point || zeros < fraction.len());
        let (start, point, end) = (start as u32, point as u32, length - zeros as u32);
        Some(Self { text, negative, start, point, end })
    }

    pub(crate) fn as_str(&self) -> &str {
        &self.text
    }

    pub(crate) fn has_point(&self) -> bool {
        (self.point as usize) < self.text.len()
    }

    #[inline]
    pub(crate) fn digits(&self) -> Digits<'_> {
        self.digits_in(&self.text)
    }

    #[inline]
    fn digits_in<'a>(&self, text: &'a str) -> Digits<'a> {
        let (bytes, point) = (text.as_bytes(), self.point as usize);
        Digits {
            negative: self.negative,
            whole: &bytes[self.start as usize..point],
            fraction: bytes.get(point + 1..self.end as usize).unwrap_or_default(),
        }
    }

    pub(super) fn into_owned(self) -> Number<'static> {
        let Self { text, negative, start, point, end } = self;
        Number { text: Cow::Owned(text.into_owned()), negative, start, point, end }
    }
}

impl<'t> Digits<'t> {
    pub fn parse(text: &'t str) -> Option<Self> {
        Some(Number::parse(Cow::Borrowed(text))?.digits_in(text))
    }

    /// The value as a Rust integer, if it is whole and fits.
    pub fn to_integer<T: TryFrom<i128> + TryFrom<u128>>(self) -> Option<T> {
        if !self.fraction.is_empty() {
            return None;
        }
        let push = |sum: u128, digit: &u8| sum.checked_mul(10)?.checked_add((digit - b'0').into());
        let magnitude = self.whole.iter().try_fold(0, push)?;
        if self.negative {
            T::try_from(0i128.checked_sub_unsigned(magnitude)?).ok()
        } else {
            T::try_from(magnitude).ok()
        }
    }
}

impl Ord for Digits<'_> {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        if self.negative != other.negative {
            return other.negative.cmp(&self.negative);
        }
        let magnitude = (self.whole.len().cmp(&other.whole.len()))
            .then_with(|| self.whole.iter().cmp(other.whole))
            .then_with(|| self.fraction.iter().cmp(other.fraction));
        if self.negative { magnitude.reverse() } else { magnitude }
    }
}

impl PartialOrd for Digits<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// Rust's grammar for floats is XML Schema's, but for the words that it takes.
#[inline]
pub(super) fn parse_float<F: FastFloat>(text: &str, version: Version) -> Option<F> {
    leading_float(text.as_bytes(), version)
        .filter(|(_, length)| *length == text.len())
        .map(|(value, _)| value)
}

/// The float that `bytes` start with, and its length.
#[inline]
pub(super) fn leading_float<F: FastFloat>(bytes: &[u8], version: Version) -> Option<(F, usize)> {
    let (value, length) = fast_float2::parse_partial(bytes).ok()?;
    let is_allowed = match bytes.get(..length)? {
        [.., b'0'..=b'9' | b'.'] | b"INF" | b"-INF" | b"NaN" => true,
        word => word == b"+INF" && version == Version::V1_1,
    };
    is_allowed.then_some((value, length))
}

/// The same as [`leading_float`], in a third of the time, for a coordinate such as `-112.1174`.
///
/// Up to 15 digits and their power of ten are exact doubles, so one division rounds correctly.
#[inline(always)]
pub(crate) fn leading_short_double(bytes: &[u8]) -> Option<(f64, usize)> {
    const POWERS: [f64; 16] =
        [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];
    let mut mantissa = 0u64;
    let mut pass_digits = |mut at: usize| {
        while let Some(digit @ 0..=9) = bytes.get(at).map(|byte| byte.wrapping_sub(b'0')) {
            mantissa = mantissa.wrapping_mul(10).wrapping_add(digit.into());
            at += 1;
        }
        at
    };
    let start = usize::from(*bytes.first()? == b'-');
    let point = pass_digits(start);
    let (end, places) = match bytes.get(point) {
        Some(b'.') => {
            let end = pass_digits(point + 1);
            (end, end - point - 1)
        }
        _ => (point, 0),
    };
    if !matches!(point - start + places, 1..=15) || matches!(bytes.get(end), Some(b'e' | b'E')) {
        return None;
    }
    let magnitude = mantissa as i64 as f64 / POWERS[places];
    Some((if start == 1 { -magnitude } else { magnitude }, end))
}

/// The shortest text that reads back as `value`.
pub(crate) fn spell_float(value: impl zmij::Float, buffer: &mut zmij::Buffer) -> &str {
    match buffer.format(value) {
        "inf" => "INF",
        "-inf" => "-INF",
        text => text.strip_suffix(".0").unwrap_or(text),
    }
}
