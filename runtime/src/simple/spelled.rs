//! A value that remembers its text.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::num::NonZeroUsize;
use std::ops::Deref;
use std::ptr::NonNull;

use compact_str::CompactString;

use super::{Checked, Numeral, Proof, Simple, TextOut};
use crate::datatype::Value;
use crate::datatype::lexical::trim;

/// A value with the text that it was read from.
///
/// A pattern may demand `01.50`, which an `f64` would write as `1.5`. This is written as it was
/// read, and compares by value.
#[derive(Clone)]
pub struct Spelled<T> {
    value: T,
    spelling: Spelling,
}

#[derive(Clone)]
struct Spelling {
    text: CompactString,
    /// The text of a QName means nothing away from its document, so such a value spells itself.
    has_qnames: bool,
    numeral: Option<Numeral>,
    /// For [`Proof::CheckedBy`].
    checked_by: Option<NonZeroUsize>,
}

impl<T> Spelled<T> {
    /// The text, with its whitespace normalised.
    pub fn as_str(&self) -> &str {
        &self.spelling.text
    }
}

impl<T: Simple> Simple for Spelled<T> {
    fn from_checked(value: Checked<'_>) -> Option<Self> {
        Some(Self { spelling: Spelling::of(&value), value: value.get()? })
    }

    fn write_text(&self, out: &mut TextOut<'_>) {
        if !self.spelling.write(out) {
            self.value.write_text(out);
        }
    }
}

impl Spelling {
    #[inline(never)]
    fn of(checked: &Checked<'_>) -> Self {
        let Checked { value, text, datatype } = checked;
        // These hold neither whitespace nor markup.
        let is_plain = matches!(
            value,
            Value::Moment(_) | Value::Decimal(_) | Value::Float(_) | Value::Double(_)
        );
        // An assertion may ask for the time, and so fail later.
        let stays_valid = is_plain && !datatype.has_assertions();
        Self {
            text: if is_plain { trim(text).into() } else { checked.normalized().into() },
            has_qnames: !is_plain && checked.has_qnames(),
            numeral: Numeral::of(checked),
            checked_by: stays_valid.then(|| NonNull::from_ref(*datatype).addr()),
        }
    }

    /// Says whether the text could stand for the value.
    #[inline(never)]
    fn write(&self, out: &mut TextOut<'_>) -> bool {
        out.numeral = self.numeral;
        match self.checked_by {
            Some(by) => out.push_proved(Proof::CheckedBy(by.get()), |out| out.push_str(&self.text)),
            None if self.has_qnames => return false,
            None => out.push_str(&self.text),
        }
        true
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
