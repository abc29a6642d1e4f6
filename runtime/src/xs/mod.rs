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

/// Gives a type `FromStr` and `TryFrom<&str>` through the built-in of the same name.
macro_rules! parsed_as_builtin {
    ($name:ident) => {
        impl std::str::FromStr for $name {
            type Err = crate::Error;

            fn from_str(text: &str) -> crate::Result<Self> {
                use crate::datatype::{Builtin, Datatype};
                crate::simple::parse(Datatype::shared(Builtin::$name), text)
            }
        }

        impl TryFrom<&str> for $name {
            type Error = crate::Error;

            fn try_from(text: &str) -> crate::Result<Self> {
                text.parse()
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                crate::simple::display(self, f)
            }
        }

        impl std::fmt::Debug for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                write!(f, "{}({:?})", stringify!($name), self.to_string())
            }
        }
    };
}

mod binary;
mod calendar;
mod duration;
mod number;
mod qname;
#[cfg(test)]
mod tests;
mod text;

pub use crate::datatype::qname::QName;
pub use binary::{Base64Binary, HexBinary};
pub use calendar::{Date, DateTime, GDay, GMonth, GMonthDay, GYear, GYearMonth, Time};
pub use duration::Duration;
pub use number::{
    Decimal, Integer, NegativeInteger, NonNegativeInteger, NonPositiveInteger, PositiveInteger,
};
pub use qname::Notation;
pub use text::{
    AnyUri, Entities, Entity, Id, IdRef, IdRefs, Language, Name, NcName, NmToken, NmTokens,
    NormalizedString, Token,
};
