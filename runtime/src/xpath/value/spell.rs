//! The text that a value gives when it is cast to a string.

use std::fmt;

use super::{Atomic, Scalar};
use crate::datatype::{Builtin, binary};

impl fmt::Display for Atomic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.value {
            Scalar::Untyped(text) | Scalar::String(text) | Scalar::Uri(text) => f.write_str(text),
            Scalar::Boolean(value) => value.fmt(f),
            Scalar::Decimal(value) => value.fmt(f),
            Scalar::Floating(value) => floating(*value, self.builtin == Builtin::Float, f),
            Scalar::Duration(value) if value.is_zero() => {
                f.write_str(if self.builtin == Builtin::YearMonthDuration { "P0M" } else { "PT0S" })
            }
            Scalar::Duration(value) => value.fmt(f),
            Scalar::Moment(moment) => moment.fmt(f),
            Scalar::Binary(bytes) => {
                let mut text = String::new();
                match self.builtin {
                    Builtin::HexBinary => binary::encode_hex(bytes, &mut text),
                    _ => binary::encode_base64(bytes, &mut text),
                }
                f.write_str(&text)
            }
            Scalar::Name(name) if name.prefix().is_empty() => f.write_str(name.local()),
            Scalar::Name(name) => write!(f, "{}:{}", name.prefix(), name.local()),
        }
    }
}

fn floating(value: f64, is_float: bool, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    if value.is_infinite() {
        return f.write_str(if value < 0.0 { "-INF" } else { "INF" });
    }
    let scientific = if is_float { format!("{:E}", value as f32) } else { format!("{value:E}") };
    match scientific.split_once('E') {
        Some((digits, power)) if !matches!(power.parse(), Ok(-6..6)) => {
            write!(f, "{digits}{}E{power}", if digits.contains('.') { "" } else { ".0" })
        }
        _ if is_float => write!(f, "{}", value as f32),
        _ => write!(f, "{value}"),
    }
}
