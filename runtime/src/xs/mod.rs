//! The built-in types of XML Schema that Rust has no exact type for.
//!
//! `string` is [`String`], `boolean` is [`bool`], `float` and `double` are [`f32`] and [`f64`], and
//! the sized integers are Rust's own. Every type here is valid by construction, compares by value,
//! and is written back without losing a digit or an offset.
//!
//! ```
//! use xsdbind_runtime::xs;
//!
//! let price: xs::Decimal = "12.50".parse()?;
//! assert_eq!(price, "12.5".parse()?);
//! assert_eq!(price.to_string(), "12.50");
//! assert!("2023-02-29".parse::<xs::Date>().is_err());
//! # Ok::<(), xsdbind_runtime::Error>(())
//! ```
//!
//! # Other crates' types
//!
//! `TryFrom` converts to and from `std::time`, and with the features of these names to and from
//! `jiff`, `chrono` and `rust_decimal`. What does not fit is an error, and is never rounded.
//!
//! ```
//! use std::time::{Duration, SystemTime};
//! use xsdbind_runtime::xs;
//!
//! let sent: xs::DateTime = "1970-01-01T01:00:01.5+01:00".parse()?;
//! assert_eq!(SystemTime::try_from(&sent)?, SystemTime::UNIX_EPOCH + Duration::from_millis(1500));
//! assert!(SystemTime::try_from(sent.without_offset()).is_err());
//! assert!(Duration::try_from("P1M".parse::<xs::Duration>()?).is_err());
//! assert!(xs::DateTime::now()? > sent);
//! # Ok::<(), xsdbind_runtime::Error>(())
//! ```
//!
//! # XSD 1.0 and 1.1
//!
//! A value in a document, or in a generated type, is held to the version of its schema, on reading
//! and on writing. By itself, through `parse`, `new` or serde, a type that both versions have follows
//! 1.0. The few that 1.1 widens have `from_xsd11` too. Writing what only 1.1 allows under a 1.0
//! schema is an error.
//!
//! A year keeps its spelling in both, though `-0044` is 44 BC in 1.0 and 45 BC in 1.1.
//!
//! ```
//! use xsdbind_runtime::xs;
//!
//! assert!("0000-02-29".parse::<xs::Date>().is_err());
//! assert_eq!(xs::Date::from_xsd11("0000-02-29")?.year(), 0);
//! assert_eq!(xs::Date::from_xsd11("-0044-03-15")?, "-0044-03-15".parse()?);
//! # Ok::<(), xsdbind_runtime::Error>(())
//! ```

/// Gives a type `FromStr` and `TryFrom<&str>` through the built-in of the same name.
// What these macros repeat for each type is `#[inline]`, so that a build compiles only what it calls.
macro_rules! parsed_as_builtin {
    ($name:ident) => {
        impl std::str::FromStr for $name {
            type Err = crate::Error;

            #[inline]
            fn from_str(text: &str) -> crate::Result<Self> {
                use crate::datatype::{Builtin, Datatype};
                crate::simple::parse(Datatype::shared(Builtin::$name), text)
            }
        }

        impl TryFrom<&str> for $name {
            type Error = crate::Error;

            #[inline]
            fn try_from(text: &str) -> crate::Result<Self> {
                text.parse()
            }
        }

        impl std::fmt::Display for $name {
            #[inline]
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                crate::simple::display(self, f)
            }
        }

        impl std::fmt::Debug for $name {
            #[inline]
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                write!(f, "{}({:?})", stringify!($name), self.to_string())
            }
        }
    };
}

/// Has a type dereference to one of its fields.
macro_rules! derefs {
    ($name:ident.$field:tt as $target:ty) => {
        impl std::ops::Deref for $name {
            type Target = $target;

            #[inline]
            fn deref(&self) -> &$target {
                &self.$field
            }
        }
    };
}

/// Gives a type `Eq` and `Hash` by one key, so that they agree.
macro_rules! equal_by {
    ($name:ident: $($key:tt)+) => {
        impl PartialEq for $name {
            #[inline]
            fn eq(&self, other: &Self) -> bool {
                self.$($key)+ == other.$($key)+
            }
        }

        impl Eq for $name {}

        impl std::hash::Hash for $name {
            fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
                std::hash::Hash::hash(&self.$($key)+, state);
            }
        }
    };
}

/// Gives `from_xsd11` to types that have more values in XSD 1.1.
macro_rules! wider_in_1_1 {
    ($how:literal: $($name:ident)*) => {$(
        impl $name {
            #[doc = concat!("Parses by the rules of XSD 1.1, ", $how, ".")]
            #[inline]
            pub fn from_xsd11(text: &str) -> crate::Result<Self> {
                use crate::datatype::{Builtin, Version};
                crate::simple::parse(Version::V1_1.datatype(Builtin::$name), text)
            }
        }
    )*};
}

mod binary;
mod calendar;
mod convert;
mod duration;
mod float;
mod narrowed;
mod number;
mod qname;
#[cfg(test)]
mod tests;
mod text;

pub use crate::datatype::qname::QName;
pub use binary::{Base64Binary, HexBinary};
pub use calendar::{Date, DateTime, GDay, GMonth, GMonthDay, GYear, GYearMonth, Time};
pub use duration::Duration;
pub use float::{Double, Float};
pub use narrowed::{DateTimeStamp, DayTimeDuration, NoValue, YearMonthDuration};
pub use number::{
    Decimal, Integer, NegativeInteger, NonNegativeInteger, NonPositiveInteger, PositiveInteger,
};
pub use qname::Notation;
pub use text::{
    AnyUri, Entities, Entity, Id, IdRef, IdRefs, Language, Name, NcName, NmToken, NmTokens,
    NormalizedString, Token,
};
