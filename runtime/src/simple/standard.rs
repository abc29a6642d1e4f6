//! The types of Rust's standard library as simple types.

use std::any::Any;

use super::{Checked, Numeral, Proof, Simple, TextOut};
use crate::datatype::lexical::{has_byte_below, words};
use crate::datatype::number::spell_float;
use crate::datatype::{Builtin, Value, Variety, Whole};
use crate::xml::chars::is_space;

/// Takes a value of any type, as its text.
impl Simple for String {
    fn from_checked(value: Checked<'_>) -> Option<Self> {
        match value.value {
            Value::String(text) => Some(text.into_owned()),
            _ => Some(value.normalized().into_owned()),
        }
    }

    #[inline]
    fn write_text(&self, out: &mut TextOut<'_>) {
        out.push_str(self);
    }
}

macro_rules! copied {
    ($($type:ty: $builtin:ident, $numeral:expr, $pattern:pat => $read:expr, |$value:ident| $text:expr;)*) => {$(
        impl Simple for $type {
            fn from_checked(value: Checked<'_>) -> Option<Self> {
                match value.value.plain() {
                    $pattern => $read,
                    _ => None,
                }
            }

            fn write_text(&self, out: &mut TextOut<'_>) {
                let $value = *self;
                let proof = Proof::Whole(Whole::Builtin(Builtin::$builtin));
                out.push_proved(proof, |buffer| buffer.push_str($text));
                out.numeral = $numeral;
            }
        }
    )*};
}

macro_rules! integers {
    ($($type:ty: $builtin:ident),*) => {
        copied! {
            $($type: $builtin, Some(Numeral::Integer), Value::Decimal(number) => number.digits().to_integer(), |value| itoa::Buffer::new().format(value);)*
        }
    };
}

copied! {
    bool: Boolean, None, Value::Boolean(value) => Some(*value), |value| if value { "true" } else { "false" };
    f32: Float, Some(Numeral::Float), Value::Float(value) => Some(*value), |value| spell_float(value, &mut zmij::Buffer::new());
    f64: Double, Some(Numeral::Double), Value::Double(value) => Some(*value), |value| spell_float(value, &mut zmij::Buffer::new());
}

integers!(i8: Byte, i16: Short, i32: Int, i64: Long);
integers!(u8: UnsignedByte, u16: UnsignedShort, u32: UnsignedInt, u64: UnsignedLong);

/// A list, written with one space between its items.
impl<T: Simple + 'static> Simple for Vec<T> {
    fn from_checked(value: Checked<'_>) -> Option<Self> {
        let Variety::List(item) = value.datatype.variety() else {
            return value.member()?.1.get();
        };
        let text = value.text;
        let convert = |values: &mut dyn ExactSizeIterator<Item = Value<'_>>| {
            let mut items = Self::with_capacity(values.len());
            for (value, word) in values.zip(words(text)) {
                items.push(Checked::new(value, word, item).get()?);
            }
            Some(items)
        };
        match value.value {
            Value::List(values) => convert(&mut values.into_iter()),
            Value::Doubles(mut doubles) => {
                // Where `T` is `f64`, the parsed vector is the answer.
                if let Some(same) = (&mut doubles as &mut dyn Any).downcast_mut::<Self>() {
                    same.shrink_to_fit();
                    return Some(std::mem::take(same));
                }
                convert(&mut doubles.into_iter().map(Value::Double))
            }
            _ => None,
        }
    }

    fn write_text(&self, out: &mut TextOut<'_>) {
        out.numeral = None;
        if let Some(doubles) = (self as &dyn Any).downcast_ref::<Vec<f64>>() {
            let proof = Proof::Whole(Whole::List(Builtin::Double));
            return out.push_proved(proof, |out| push_doubles(doubles, out));
        }
        for (index, item) in self.iter().enumerate() {
            if index > 0 {
                out.buffer.push(' ');
            }
            let start = out.buffer.len();
            item.write_text(out);
            let word = &out.buffer[start..];
            if word.is_empty() {
                out.fault = Some("a list item is empty");
            } else if has_byte_below(word, b'!') && word.bytes().any(is_space) {
                out.fault = Some("a list item holds whitespace");
            }
        }
        out.numeral = None;
    }
}

fn push_doubles(doubles: &[f64], out: &mut String) {
    let mut buffer = zmij::Buffer::new();
    for (index, double) in doubles.iter().enumerate() {
        if index > 0 {
            out.push(' ');
        }
        out.push_str(spell_float(*double, &mut buffer));
    }
}
