//! A value that remembers its text.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Deref;

use compact_str::CompactString;

use super::{Checked, Numeral, Simple, TextOut};
use crate::datatype::Value;
use crate::datatype::lexical::trim;

/// A value with the text that it was read from.
///
/// A pattern may demand `01.50`, which an `f64` would write as `1.5`. This is written as it was
/// read, and compares by value.
#[derive(Clone)]
pub struct Spelled<T> {
    value: T,
    text: CompactString,
    /// The text of a QName means nothing away from its document, so such a value spells itself.
    has_qnames: bool,
    numeral: Option<Numeral>,
}

impl<T> Spelled<T> {
    /// The text, with its whitespace normalised.
    pub fn as_str(&self) -> &str {
        &self.text
    }
}

impl<T: Simple> Simple for Spelled<T> {
    fn from_checked(value: Checked<'_>) -> Option<Self> {
        let (text, has_qnames, numeral) =
            (spelling(&value), value.has_qnames(), Numeral::of(&value));
        Some(Self { value: value.get()?, text, has_qnames, numeral })
    }

    fn write_text(&self, out: &mut TextOut<'_>) {
        out.numeral = self.numeral;
        if self.has_qnames { self.value.write_text(out) } else { out.push_str(&self.text) }
    }
}

#[inline(never)]
fn spelling(value: &Checked<'_>) -> CompactString {
    match value.value {
        // These hold no whitespace.
        Value::Moment(_) | Value::Decimal(_) | Value::Float(_) | Value::Double(_) => {
            trim(value.text).into()
        }
        _ => value.normalized().into(),
    }
}

impl<T> Deref for Spelled<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

impl<T> fmt::Debug for Spelled<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self.as_str(), f)
    }
}

impl<T: PartialEq> PartialEq for Spelled<T> {
    fn eq(&self, other: &Self) -> bool {
        self.value == other.value
    }
}

impl<T: Eq> Eq for Spelled<T> {}

impl<T: PartialOrd> PartialOrd for Spelled<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        self.value.partial_cmp(&other.value)
    }
}

impl<T: Ord> Ord for Spelled<T> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.value.cmp(&other.value)
    }
}

impl<T: Hash> Hash for Spelled<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.value.hash(state);
    }
}
