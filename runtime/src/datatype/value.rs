//! Parsed values, with the equality and order that XML Schema gives them.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};

use super::duration::Span;
use super::moment::Moment;
use super::number::{Number, spell_float};
use super::qname::QName;
use super::{binary, lexical};

/// A value of a simple type, borrowing from its text where it can.
///
/// Values of different primitive types are never equal. `NaN` equals itself, and `0` equals `-0`.
/// That is equality in 1.0, and the "equal or identical" by which 1.1 matches enumerations, fixed
/// values and keys.
#[derive(Debug, Clone)]
// With a narrow tag, each move is copied in pieces that straddle its fields, which stalls the processor.
#[repr(u64)]
pub enum Value<'t> {
    /// A `string`, a type derived from it, or an `anySimpleType`.
    String(Cow<'t, str>),
    /// An `anyURI`.
    AnyUri(Cow<'t, str>),
    /// A `boolean`.
    Boolean(bool),
    /// A `decimal` or any integer.
    Decimal(Number<'t>),
    /// A `float`.
    Float(f32),
    /// A `double`.
    Double(f64),
    /// The text of a `duration`.
    Duration(Cow<'t, str>),
    /// A date, a time or a part of one.
    Moment(Moment<'t>),
    /// The text of a `hexBinary`.
    HexBinary(Cow<'t, str>),
    /// The text of a `base64Binary`, with any whitespace.
    Base64Binary(Cow<'t, str>),
    /// A `QName`.
    QName(QName),
    /// A `NOTATION`.
    Notation(QName),
    /// A list.
    List(Vec<Value<'t>>),
    /// A list whose item type is a `double`.
    Doubles(Vec<f64>),
    /// A union's value, with the index of the member that accepted it.
    Union(usize, Box<Value<'t>>),
}

impl<'t> Value<'t> {
    /// Copies what the value borrows.
    pub fn into_owned(self) -> Value<'static> {
        let own = |text: Cow<'_, str>| Cow::Owned(text.into_owned());
        match self {
            Self::String(text) => Value::String(own(text)),
            Self::AnyUri(text) => Value::AnyUri(own(text)),
            Self::Boolean(value) => Value::Boolean(value),
            Self::Decimal(number) => Value::Decimal(number.into_owned()),
            Self::Float(value) => Value::Float(value),
            Self::Double(value) => Value::Double(value),
            Self::Duration(text) => Value::Duration(own(text)),
            Self::Moment(moment) => Value::Moment(moment.into_owned()),
            Self::HexBinary(text) => Value::HexBinary(own(text)),
            Self::Base64Binary(text) => Value::Base64Binary(own(text)),
            Self::QName(name) => Value::QName(name),
            Self::Notation(name) => Value::Notation(name),
            Self::List(items) => Value::List(items.into_iter().map(Self::into_owned).collect()),
            Self::Doubles(items) => Value::Doubles(items),
            Self::Union(index, value) => Value::Union(index, Box::new(value.into_owned())),
        }
    }

    /// The order of two values, where they have one. Equal values always do.
    #[inline]
    pub fn compare(&self, other: &Value<'_>) -> Option<Ordering> {
        let order = match (self.plain(), other.plain()) {
            (Self::Decimal(a), Value::Decimal(b)) => return Some(a.digits().cmp(&b.digits())),
            (Self::Moment(a), Value::Moment(b)) => return a.compare(b),
            (Self::Duration(a), Value::Duration(b)) => {
                return Span::parse(a)?.compare(&Span::parse(b)?);
            }
            (Self::Float(a), Value::Float(b)) => a.partial_cmp(b),
            (Self::Double(a), Value::Double(b)) => a.partial_cmp(b),
            _ => None,
        };
        order.or_else(|| (self == other).then_some(Ordering::Equal))
    }

    /// The value inside any union wrappers.
    #[inline]
    pub fn plain(&self) -> &Self {
        let mut value = self;
        while let Self::Union(_, inner) = value {
            value = inner;
        }
        value
    }

    /// The item of a list of one, which 1.1 does not tell from the list in enumerations and keys.
    pub fn sole_item(&self) -> Option<Self> {
        match self.plain() {
            Self::List(items) if items.len() == 1 => Some(items[0].clone()),
            Self::Doubles(items) if items.len() == 1 => Some(Self::Double(items[0])),
            _ => None,
        }
    }

    pub(super) fn is_nan(&self) -> bool {
        match self {
            Self::Float(value) => value.is_nan(),
            Self::Double(value) => value.is_nan(),
            _ => false,
        }
    }

    #[inline]
    pub(crate) fn into_plain(mut self) -> Self {
        while let Self::Union(_, inner) = self {
            self = *inner;
        }
        self
    }

    /// What the length facets measure. They do not measure names.
    pub(super) fn length(&self) -> Option<usize> {
        match self {
            Self::String(text) | Self::AnyUri(text) => Some(lexical::char_count(text)),
            Self::HexBinary(text) => Some(text.len() / 2),
            Self::Base64Binary(text) => Some(binary::base64_length(text)),
            Self::List(items) => Some(items.len()),
            Self::Doubles(items) => Some(items.len()),
            _ => None,
        }
    }
}

/// The same bits for all floats that are equal as XSD values.
fn identity(value: f64) -> u64 {
    if value.is_nan() { u64::MAX } else { (value + 0.0).to_bits() }
}

impl PartialEq<Value<'_>> for Value<'_> {
    fn eq(&self, other: &Value<'_>) -> bool {
        use Value as V;
        match (self.plain(), other.plain()) {
            (V::String(a), V::String(b)) | (V::AnyUri(a), V::AnyUri(b)) => a == b,
            (V::Boolean(a), V::Boolean(b)) => a == b,
            (V::Decimal(a), V::Decimal(b)) => a.digits() == b.digits(),
            (V::Float(a), V::Float(b)) => identity((*a).into()) == identity((*b).into()),
            (V::Double(a), V::Double(b)) => identity(*a) == identity(*b),
            (V::Duration(a), V::Duration(b)) => Span::parse(a) == Span::parse(b),
            (V::Moment(a), V::Moment(b)) => a.key() == b.key(),
            (V::HexBinary(a), V::HexBinary(b)) => a.eq_ignore_ascii_case(b),
            (V::Base64Binary(a), V::Base64Binary(b)) => binary::symbols(a).eq(binary::symbols(b)),
            (V::QName(a), V::QName(b)) | (V::Notation(a), V::Notation(b)) => a == b,
            (V::List(a), V::List(b)) => a == b,
            (V::Doubles(a), V::Doubles(b)) => {
                a.iter().copied().map(identity).eq(b.iter().copied().map(identity))
            }
            (V::List(a), V::Doubles(b)) => is_list_of(a, b),
            (V::Doubles(a), V::List(b)) => is_list_of(b, a),
            _ => false,
        }
    }
}

fn is_list_of(items: &[Value<'_>], doubles: &[f64]) -> bool {
    items.len() == doubles.len() && items.iter().zip(doubles).all(|(a, b)| *a == Value::Double(*b))
}

impl Eq for Value<'_> {}

impl Hash for Value<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self {
            Self::String(text) | Self::AnyUri(text) => text.hash(state),
            Self::Boolean(value) => value.hash(state),
            Self::Decimal(number) => number.digits().hash(state),
            Self::Float(value) => identity((*value).into()).hash(state),
            Self::Double(value) => identity(*value).hash(state),
            Self::Duration(text) => Span::parse(text).hash(state),
            Self::Moment(moment) => moment.key().hash(state),
            Self::HexBinary(text) => text.bytes().for_each(|b| b.to_ascii_uppercase().hash(state)),
            Self::Base64Binary(text) => binary::symbols(text).for_each(|b| b.hash(state)),
            Self::QName(name) | Self::Notation(name) => name.hash(state),
            Self::List(items) => items.iter().for_each(|item| item.hash(state)),
            Self::Doubles(items) => items.iter().for_each(|item| identity(*item).hash(state)),
            Self::Union(_, value) => value.hash(state),
        }
    }
}

impl fmt::Display for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::String(text)
            | Self::AnyUri(text)
            | Self::Duration(text)
            | Self::HexBinary(text)
            | Self::Base64Binary(text) => f.write_str(text),
            Self::Boolean(value) => value.fmt(f),
            Self::Decimal(number) => f.write_str(number.as_str()),
            Self::Float(value) => f.write_str(spell_float(*value, &mut zmij::Buffer::new())),
            Self::Double(value) => f.write_str(spell_float(*value, &mut zmij::Buffer::new())),
            Self::Moment(moment) => moment.fmt(f),
            Self::QName(name) | Self::Notation(name) => name.fmt(f),
            Self::List(items) => join(items.iter(), f),
            Self::Doubles(items) => join(items.iter().copied().map(Value::Double), f),
            Self::Union(_, value) => value.fmt(f),
        }
    }
}

fn join(items: impl Iterator<Item: fmt::Display>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    for (index, item) in items.enumerate() {
        write!(f, "{}{item}", if index == 0 { "" } else { " " })?;
    }
    Ok(())
}
