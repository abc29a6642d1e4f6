//! The types that XSD 1.1 adds, each a part of an older one.

use std::cmp::Ordering;
use std::fmt;

use super::{DateTime, Duration};
use crate::datatype::{Builtin, Datatype};
use crate::simple::{self, Checked, Simple, TextOut};
use crate::{Error, Result};

macro_rules! narrowed {
    ($($(#[$doc:meta])* $name:ident of $base:ident;)*) => {$(
        $(#[$doc])*
        ///
        #[doc = concat!("It has the methods of [`", stringify!($base), "`], and any two have an order.")]
        #[derive(Clone, PartialEq, Eq, Hash)]
        pub struct $name($base);

        parsed_as_builtin!($name);
        derefs!($name.0 as $base);

        impl Simple for $name {
            fn from_checked(value: Checked<'_>) -> Option<Self> {
                let (text, datatype) = (value.parts().1, Datatype::shared(Builtin::$name));
                Checked::new(value.into_builtin(Builtin::$name)?, text, datatype).get().map(Self)
            }

            fn write_text(&self, out: &mut TextOut<'_>) {
                self.0.write_text(out);
            }
        }

        impl From<$name> for $base {
            #[inline]
            fn from(value: $name) -> Self {
                value.0
            }
        }

        impl TryFrom<$base> for $name {
            type Error = Error;

            #[inline]
            fn try_from(value: $base) -> Result<Self> {
                simple::to_text(&value)?.parse()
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
                self.0.partial_cmp(&other.0).unwrap_or(Ordering::Equal)
            }
        }
    )*};
}

narrowed! {
    /// An `xs:dateTimeStamp`: a date and time with an offset, such as `2024-12-31T23:59:00Z`.
    DateTimeStamp of DateTime;
    /// An `xs:dayTimeDuration`, such as `P3DT4H5M6.7S`.
    DayTimeDuration of Duration;
    /// An `xs:yearMonthDuration`, such as `P1Y2M`.
    YearMonthDuration of Duration;
}

/// An `xs:error`, which has no values: whatever has this type cannot occur in a valid document.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum NoValue {}

impl Simple for NoValue {
    fn from_checked(_: Checked<'_>) -> Option<Self> {
        None
    }

    fn write_text(&self, _: &mut TextOut<'_>) {
        match *self {}
    }
}

impl fmt::Display for NoValue {
    fn fmt(&self, _: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {}
    }
}
