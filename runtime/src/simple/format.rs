//! `Display` for simple values. None of this touches what is written into XML.

use std::fmt::{self, Alignment, Display, Formatter, Write};

use super::{Checked, Simple, TextOut};
use crate::datatype::number::Digits;
use crate::datatype::{Builtin, Value, Variety};

/// Formats a value as its text, with any QName as `{uri}prefix:local`.
///
/// A number takes a width, a precision and a sign as Rust's own do. Other text is padded, but never cut.
#[inline(never)]
pub fn display(value: &dyn Simple, f: &mut Formatter<'_>) -> fmt::Result {
    let mut text = String::new();
    let mut out = TextOut::expanded(&mut text);
    value.write_text(&mut out);
    match (out.numeral, f.precision()) {
        (None, _) => pad_whole(&text, f),
        (Some(Numeral::Decimal), Some(places)) => {
            let digits = Digits::parse(&text).ok_or(fmt::Error)?;
            f.pad_integral(!text.starts_with('-'), "", &rounded(digits, places))
        }
        (Some(Numeral::Float), Some(_)) => text.parse::<f32>().map_err(|_| fmt::Error)?.fmt(f),
        (Some(Numeral::Double), Some(_)) => text.parse::<f64>().map_err(|_| fmt::Error)?.fmt(f),
        (Some(_), _) => match text.strip_prefix('-') {
            Some(digits) => f.pad_integral(false, "", digits),
            None if f.sign_plus() || f.sign_aware_zero_pad() => {
                f.pad_integral(true, "", text.trim_start_matches('+'))
            }
            None => f.pad_integral(true, "", &text),
        },
    }
}

/// The same for a number, which takes a width, a precision and a sign as the number itself does.
pub fn display_number<T: Simple + Display>(value: &T, f: &mut Formatter<'_>) -> fmt::Result {
    let is_plain = f.width().is_none() && f.precision().is_none() && !f.sign_plus();
    if is_plain { display(value, f) } else { value.fmt(f) }
}

/// The kind of number that a text spells.
#[derive(Clone, Copy)]
pub(crate) enum Numeral {
    Integer,
    Decimal,
    Float,
    Double,
}

impl Numeral {
    pub(super) fn of(checked: &Checked<'_>) -> Option<Self> {
        let (mut value, mut datatype) = (&checked.value, checked.datatype);
        while let (Value::Union(index, inner), Variety::Union(members)) =
            (value, datatype.variety())
        {
            (value, datatype) = (inner, members.get(*index)?);
        }
        match (value, datatype.variety()) {
            (Value::Decimal(_), Variety::Atomic(Builtin::Decimal)) => Some(Self::Decimal),
            (Value::Decimal(_), _) => Some(Self::Integer),
            (Value::Float(_), _) => Some(Self::Float),
            (Value::Double(_), _) => Some(Self::Double),
            _ => None,
        }
    }
}

/// `Formatter::pad` takes a precision for a length, and would cut a date or a list short.
fn pad_whole(text: &str, f: &mut Formatter<'_>) -> fmt::Result {
    let spare = f.width().map_or(0, |width| width.saturating_sub(text.chars().count()));
    let before = match f.align() {
        Some(Alignment::Right) => spare,
        Some(Alignment::Center) => spare / 2,
        Some(Alignment::Left) | None => 0,
    };
    let fill = f.fill();
    (0..before).try_for_each(|_| f.write_char(fill))?;
    f.write_str(text)?;
    (before..spare).try_for_each(|_| f.write_char(fill))
}

/// The magnitude with this many places. A tie goes to the even digit, as it does for an `f64`.
fn rounded(Digits { whole, fraction, .. }: Digits<'_>, places: usize) -> String {
    let (kept, cut) = fraction.split_at(places.min(fraction.len()));
    // The first zero takes a carry out of the highest digit.
    let mut digits = [b"0", whole, kept].concat();
    digits.resize(1 + whole.len() + places, b'0');
    let rounds_up = match cut {
        [b'5'] => digits.last().is_some_and(|digit| digit % 2 == 1),
        _ => cut.first() >= Some(&b'5'),
    };
    if rounds_up && let Some(raised) = digits.iter().rposition(|digit| *digit != b'9') {
        digits[raised] += 1;
        digits[raised + 1..].fill(b'0');
    }
    if places > 0 {
        digits.insert(1 + whole.len(), b'.');
    }
    let is_spare = digits[0] == b'0' && !whole.is_empty();
    digits.into_iter().skip(is_spare.into()).map(char::from).collect()
}
