//! Numbers of any size, kept as they are spelt.

use std::cmp::Ordering;

use compact_str::{CompactString, ToCompactString};

use crate::datatype::number::Digits;
use crate::datatype::{Builtin, Value};
use crate::error::quoted;
use crate::simple::{Checked, Numeral, Simple, TextOut};
use crate::{Diagnostic, Error, ErrorKind, Result};

macro_rules! numbers {
    ($($(#[$doc:meta])* $name:ident as $numeral:ident;)*) => {$(
        $(#[$doc])*
        ///
        /// It has any number of digits, keeps its spelling, and compares by value. `Display` pads it
        /// as it does Rust's numbers. A precision rounds a [`Decimal`], a tie to the even digit.
        #[derive(Clone)]
        pub struct $name(CompactString);

        impl $name {
            /// The number as it was spelt.
            #[inline]
            pub fn as_str(&self) -> &str {
                &self.0
            }

            /// The nearest `f64`.
            #[inline]
            pub fn to_f64(&self) -> f64 {
                self.0.parse().unwrap_or(f64::NAN)
            }

            fn digits(&self) -> Option<Digits<'_>> {
                Digits::parse(&self.0)
            }
        }

        parsed_as_builtin!($name);
        equal_by!($name: digits());
        into_integers!($name: i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

        impl Simple for $name {
            fn from_checked(value: Checked<'_>) -> Option<Self> {
                match value.into_builtin(Builtin::$name)? {
                    Value::Decimal(number) => Some(Self(number.as_str().into())),
                    _ => None,
                }
            }

            fn write_text(&self, out: &mut TextOut<'_>) {
                out.push_str(&self.0);
                out.numeral = Some(Numeral::$numeral);
            }
        }

        impl PartialOrd for $name {
            #[inline]
            fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
                Some(self.cmp(other))
            }
        }

        impl Ord for $name {
            #[inline]
            fn cmp(&self, other: &Self) -> Ordering {
                self.digits().cmp(&other.digits())
            }
        }
    )*};
}

macro_rules! into_integers {
    ($name:ident: $($integer:ident)*) => {$(
        impl TryFrom<&$name> for $integer {
            type Error = Error;

            #[inline]
            fn try_from(number: &$name) -> Result<Self> {
                let integer = number.digits().and_then(Digits::to_integer);
                integer.ok_or_else(|| does_not_fit(&number.0, stringify!($integer)))
            }
        }

        impl TryFrom<$name> for $integer {
            type Error = Error;

            #[inline]
            fn try_from(number: $name) -> Result<Self> {
                Self::try_from(&number)
            }
        }
    )*};
}

macro_rules! from {
    ($name:ident: $($source:ty)*) => {$(
        impl From<$source> for $name {
            #[inline]
            fn from(number: $source) -> Self {
                Self(number.to_compact_string())
            }
        }
    )*};
}

macro_rules! try_from {
    ($name:ident: $($source:ident)*) => {$(
        impl TryFrom<$source> for $name {
            type Error = Error;

            #[inline]
            fn try_from(number: $source) -> Result<Self> {
                number.to_string().parse()
            }
        }
    )*};
}

numbers! {
    /// An `xs:decimal`, such as `12.50`.
    Decimal as Decimal;
    /// An `xs:integer`.
    Integer as Integer;
    /// An `xs:nonNegativeInteger`: 0 or more.
    NonNegativeInteger as Integer;
    /// An `xs:positiveInteger`: 1 or more.
    PositiveInteger as Integer;
    /// An `xs:nonPositiveInteger`: 0 or less.
    NonPositiveInteger as Integer;
    /// An `xs:negativeInteger`: -1 or less.
    NegativeInteger as Integer;
}

from!(Decimal: i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize Integer);
from!(Integer: i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
from!(Integer: NonNegativeInteger PositiveInteger NonPositiveInteger NegativeInteger);
from!(NonNegativeInteger: u8 u16 u32 u64 u128 usize);
#[cfg(feature = "rust_decimal")]
from!(Decimal: rust_decimal::Decimal);
try_from!(Decimal: f32 f64);
try_from!(NonNegativeInteger: i8 i16 i32 i64 i128 isize);
try_from!(PositiveInteger: i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
try_from!(NonPositiveInteger: i8 i16 i32 i64 i128 isize);
try_from!(NegativeInteger: i8 i16 i32 i64 i128 isize);

#[cold]
fn does_not_fit(number: &str, integer: &str) -> Error {
    let message = format!("{} does not fit `{integer}`", quoted(number));
    Diagnostic::new(ErrorKind::Value, message).found(number).into()
}
