//! Atomic values, and the operators on them.

pub(super) mod arithmetic;
pub(super) mod calendar;
pub(super) mod cast;
pub(super) mod compare;
pub(super) mod decimal;
pub(super) mod duration;
mod spell;

use compact_str::CompactString;

use super::fault::{Result, mistyped};
use crate::datatype::duration::Span;
use crate::datatype::moment::Moment;
use crate::datatype::qname::QName;
use crate::datatype::{Builtin, Datatype, Value, Variety, binary};
use decimal::Decimal;
use duration::Duration;

#[derive(Debug, Clone)]
pub(super) struct Atomic {
    pub value: Scalar,
    /// The nearest built-in type. That of an `xs:untypedAtomic` is `xs:anyAtomicType`.
    pub builtin: Builtin,
}

#[derive(Debug, Clone)]
pub(super) enum Scalar {
    Untyped(CompactString),
    String(CompactString),
    Uri(CompactString),
    Boolean(bool),
    Decimal(Decimal),
    /// An `xs:double`, or an `xs:float` that is widened.
    Floating(f64),
    Duration(Box<Duration>),
    /// It is canonical: no `24:00:00`, no trailing zeros, and `Z` for no offset.
    Moment(Moment<'static>),
    Binary(Vec<u8>),
    Name(QName),
}

impl Atomic {
    pub fn new(builtin: Builtin, value: Scalar) -> Self {
        Self { value, builtin }
    }

    pub fn untyped(text: impl Into<CompactString>) -> Self {
        Self::new(Builtin::AnyAtomicType, Scalar::Untyped(text.into()))
    }

    pub fn string(text: impl Into<CompactString>) -> Self {
        Self::new(Builtin::String, Scalar::String(text.into()))
    }

    pub fn uri(text: impl Into<CompactString>) -> Self {
        Self::new(Builtin::AnyUri, Scalar::Uri(text.into()))
    }

    pub fn boolean(value: bool) -> Self {
        Self::new(Builtin::Boolean, Scalar::Boolean(value))
    }

    pub fn integer(value: impl Into<Decimal>) -> Self {
        Self::new(Builtin::Integer, Scalar::Decimal(value.into()))
    }

    pub fn decimal(value: Decimal) -> Self {
        Self::new(Builtin::Decimal, Scalar::Decimal(value))
    }

    /// An `xs:double`, or the nearest `xs:float`.
    pub fn floating(builtin: Builtin, value: f64) -> Self {
        let value = if builtin == Builtin::Float { f64::from(value as f32) } else { value };
        Self::new(builtin, Scalar::Floating(value))
    }

    pub fn duration(builtin: Builtin, value: Duration) -> Self {
        Self::new(builtin, Scalar::Duration(Box::new(value)))
    }

    pub fn name(name: QName) -> Self {
        Self::new(Builtin::QName, Scalar::Name(name))
    }

    /// Gives `visit` each atom of a value that `datatype` parsed.
    pub fn each_in(
        value: &Value<'_>,
        datatype: &Datatype,
        visit: &mut dyn FnMut(Self) -> Result<()>,
    ) -> Result<()> {
        match (value, datatype.variety()) {
            (Value::Union(index, value), Variety::Union(members)) if *index < members.len() => {
                Self::each_in(value, &members[*index], visit)
            }
            (Value::List(values), Variety::List(item)) => {
                values.iter().try_for_each(|value| Self::each_in(value, item, visit))
            }
            (Value::Doubles(values), Variety::List(item)) => {
                values.iter().try_for_each(|value| visit(Self::of(&Value::Double(*value), item)?))
            }
            _ => visit(Self::of(value, datatype)?),
        }
    }

    /// A value that an atomic type parsed.
    pub fn of(value: &Value<'_>, datatype: &Datatype) -> Result<Self> {
        let misfit = || mistyped("a value does not fit its type");
        let Variety::Atomic(builtin) = datatype.variety() else { return Err(misfit()) };
        let value = match value {
            Value::String(text)
                if matches!(builtin, Builtin::AnySimpleType | Builtin::AnyAtomicType) =>
            {
                return Ok(Self::untyped(&**text));
            }
            Value::String(text) => Scalar::String(CompactString::new(text)),
            Value::AnyUri(text) => Scalar::Uri(CompactString::new(text)),
            Value::Boolean(value) => Scalar::Boolean(*value),
            Value::Decimal(number) => Scalar::Decimal(Decimal::of(number.digits())?),
            Value::Float(value) => Scalar::Floating((*value).into()),
            Value::Double(value) => Scalar::Floating(*value),
            Value::Duration(text) => {
                Scalar::Duration(Box::new(Duration::of(Span::parse(text).ok_or_else(misfit)?)?))
            }
            Value::Moment(moment) => Scalar::Moment(calendar::canonical(builtin, moment)?),
            Value::HexBinary(text) => Scalar::Binary(binary::decode_hex(text).ok_or_else(misfit)?),
            Value::Base64Binary(text) => {
                Scalar::Binary(binary::decode_base64(text).ok_or_else(misfit)?)
            }
            Value::QName(name) | Value::Notation(name) => Scalar::Name(name.clone()),
            Value::List(_) | Value::Doubles(_) | Value::Union(..) => return Err(misfit()),
        };
        Ok(Self { value, builtin })
    }

    pub fn is(&self, builtin: Builtin) -> bool {
        self.builtin.derives_from(builtin)
    }

    pub fn is_untyped(&self) -> bool {
        matches!(self.value, Scalar::Untyped(_))
    }

    pub fn is_number(&self) -> bool {
        matches!(self.value, Scalar::Decimal(_) | Scalar::Floating(_))
    }

    pub fn is_nan(&self) -> bool {
        matches!(self.value, Scalar::Floating(value) if value.is_nan())
    }

    /// The text of a string, a URI or an untyped value.
    pub fn as_str(&self) -> Option<&str> {
        match &self.value {
            Scalar::Untyped(text) | Scalar::String(text) | Scalar::Uri(text) => Some(text),
            _ => None,
        }
    }

    /// A number, promoted to `xs:float` or `xs:double`.
    pub fn to_floating(&self, builtin: Builtin) -> Option<f64> {
        match &self.value {
            Scalar::Floating(value) => Some(*value),
            Scalar::Decimal(value) if builtin == Builtin::Float => {
                value.to_string().parse::<f32>().ok().map(f64::from)
            }
            Scalar::Decimal(value) => value.to_string().parse().ok(),
            _ => None,
        }
    }

    /// The effective boolean value, if the type has one.
    pub fn truth(&self) -> Option<bool> {
        match &self.value {
            Scalar::Boolean(value) => Some(*value),
            Scalar::Decimal(value) => Some(!value.is_zero()),
            Scalar::Floating(value) => Some(*value != 0.0 && !value.is_nan()),
            _ => self.as_str().map(|text| !text.is_empty()),
        }
    }

    /// What the value counts for in a budget, in bytes.
    pub fn weight(&self) -> usize {
        let beyond = match &self.value {
            Scalar::Untyped(text) | Scalar::String(text) | Scalar::Uri(text) => text.len(),
            Scalar::Boolean(_) | Scalar::Floating(_) => 0,
            Scalar::Decimal(value) => value.weight(),
            Scalar::Duration(value) => size_of::<Duration>() + value.seconds.weight(),
            Scalar::Moment(moment) => moment.fraction.len().pow(2) / 4,
            Scalar::Binary(bytes) => bytes.len(),
            Scalar::Name(name) => name.namespace().len() + name.prefix().len() + name.local().len(),
        };
        size_of::<Self>() + beyond
    }

    /// The built-in type, for a message.
    pub fn type_name(&self) -> String {
        format!("`xs:{}`", if self.is_untyped() { "untypedAtomic" } else { self.builtin.name() })
    }
}
