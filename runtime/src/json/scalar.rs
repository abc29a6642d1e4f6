//! Simple values. A string is always the value's text; anything else stands for just one text.

use std::fmt::Write;

use super::encode::{Output, string};
use super::tokens::{Json, Token};
use crate::datatype::lexical::words;
use crate::datatype::number::{leading_short_double, spell_float};
use crate::datatype::{Builtin, Datatype, Scope, Value, Variety};
use crate::error::quoted;
use crate::xml::chars::is_space;
use crate::{Diagnostic, ErrorKind, Result};

/// JavaScript's `Number.MAX_SAFE_INTEGER`.
const MOST_EXACT: u64 = (1 << 53) - 1;

/// A value that is not a string, and holds no other.
#[derive(Clone, Copy)]
pub(crate) enum Literal {
    Null,
    Boolean(bool),
    Integer(i64),
    Unsigned(u64),
    Float(f64),
}

/// Whether the JSON of each value is its text.
#[inline]
pub(super) fn is_string(datatype: &Datatype) -> bool {
    let is_literal =
        |builtin| builtin == Builtin::Boolean || is_float(builtin) || is_integer(builtin);
    matches!(datatype.variety(), Variety::Atomic(builtin) if !is_literal(builtin))
        && !datatype.has_qnames()
}

/// The JSON of a valid text.
#[inline]
pub(crate) fn encode<'t>(
    text: &'t str,
    datatype: &Datatype,
    scope: Scope<'_>,
) -> Result<Output<'t>> {
    let whole = |(value, rest): (f64, &[u8])| {
        rest.is_empty().then_some(Output::Literal(Literal::Float(value)))
    };
    let plain = match datatype.variety() {
        Variety::Atomic(Builtin::Double) => shortest(text.as_bytes(), 15).and_then(whole),
        Variety::Atomic(Builtin::Float) => shortest(text.as_bytes(), 7).and_then(whole),
        Variety::Atomic(builtin) if is_integer(builtin) => plain_integer(text).map(Output::Literal),
        Variety::List(item) if matches!(item.variety(), Variety::Atomic(Builtin::Double)) => {
            shortest_doubles(text.as_bytes()).map(Output::Doubles)
        }
        _ => is_string(datatype).then(|| string(text)),
    };
    plain.map_or_else(|| parse_and_encode(text, datatype, scope), Ok)
}

fn parse_and_encode<'t>(
    text: &'t str,
    datatype: &Datatype,
    scope: Scope<'_>,
) -> Result<Output<'t>> {
    let value = datatype.parse(text, scope)?;
    // In a union, a string may look like an expanded name.
    if datatype.has_qnames()
        && !datatype.parse(&value.expanded(text), Scope::Expanded).is_ok_and(|read| read == value)
    {
        let message = format!("{} would be read from JSON as another value", quoted(text));
        return Err(Diagnostic::new(ErrorKind::Value, message).found(text).into());
    }
    Ok(encode_as(&value, text, datatype, datatype))
}

/// Appends the text that `json` stands for, with any QName expanded. It is not yet validated.
pub(crate) fn decode(json: Json<'_>, datatype: &Datatype, out: &mut String) -> Result<()> {
    match json.token() {
        Token::String(_) => return json.string().map(|text| out.push_str(text)),
        Token::Literal(literal) if spell(literal, datatype, out) => return Ok(()),
        _ => {}
    }
    if let (Token::Array(_), Some(item_type)) = (json.token(), item_type(datatype)) {
        return json.items().enumerate().try_for_each(|(index, item)| {
            if item.as_str().is_some_and(|text| text.is_empty() || text.bytes().any(is_space)) {
                return Err(item.refuse("a list item cannot be empty or hold whitespace"));
            }
            out.push_str(if index == 0 { "" } else { " " });
            decode(item, item_type, out)
        });
    }
    let is_number = matches!(json.token(), Token::Literal(Literal::Float(_)));
    let expected = match datatype.variety() {
        Variety::List(_) => "an array",
        _ if is_number && holds(datatype, is_integer) => {
            "a whole number below 2^53, or its digits in a string"
        }
        _ if is_number && holds(datatype, is_decimal) => {
            "a string such as \"12.50\", because a number may already have lost digits"
        }
        Variety::Atomic(Builtin::Boolean) => "a boolean",
        Variety::Atomic(builtin) if is_float(builtin) || is_integer(builtin) => "a number",
        _ => "a string",
    };
    Err(json.misfit(expected))
}

/// `member` is `whole`, or the member of that union which took the value.
fn encode_as<'t>(
    value: &Value<'_>,
    text: &'t str,
    member: &Datatype,
    whole: &Datatype,
) -> Output<'t> {
    let is_in_union = !std::ptr::eq(member, whole);
    let candidate = match (value, member.variety()) {
        (Value::Union(index, value), Variety::Union(members)) => {
            return encode_as(value, text, &members[*index], whole);
        }
        (Value::List(_) | Value::Doubles(_), Variety::List(item))
            if item_type(whole).is_some_and(|first| std::ptr::eq(first, &**item)) =>
        {
            let encode = |(value, word): (&Value<'_>, _)| encode_as(value, word, item, item);
            let encode_double = |(value, word): (&f64, _)| encode((&Value::Double(*value), word));
            return Output::Array(match value {
                Value::Doubles(values) => {
                    values.iter().zip(words(text)).map(encode_double).collect()
                }
                Value::List(values) => values.iter().zip(words(text)).map(encode).collect(),
                _ => Vec::new(),
            });
        }
        (Value::QName(_) | Value::Notation(_) | Value::List(_), _) => {
            return Output::String(value.expanded(text).into());
        }
        (Value::Boolean(value), _) => Some(Literal::Boolean(*value)),
        (Value::Decimal(_), Variety::Atomic(builtin)) if is_integer(builtin) => {
            text.parse().ok().filter(|n: &i64| n.unsigned_abs() <= MOST_EXACT).map(Literal::Integer)
        }
        // An `f32` is widened by way of its text, so that it gains no digits.
        (Value::Float(_), _) => text.parse().ok().and_then(|wide| float(wide, is_in_union)),
        (Value::Double(value), _)
            if !is_in_union && matches!(shortest(text.as_bytes(), 15), Some((_, []))) =>
        {
            return Output::Literal(Literal::Float(*value));
        }
        (Value::Double(value), _) => float(*value, is_in_union),
        _ => None,
    };
    let reads_back = |literal: &Literal| {
        let mut spelt = compact_str::CompactString::default();
        spell(*literal, whole, &mut spelt) && spelt == text
    };
    candidate.filter(reads_back).map_or_else(|| string(text), Output::Literal)
}

/// A leading number that is sure to be spelt the same again, and what follows it. No two decimals
/// share a double up to 15 characters, or a float up to 7.
#[inline]
fn shortest(text: &[u8], longest: usize) -> Option<(f64, &[u8])> {
    let (value, length) = leading_short_double(text)?;
    let digits = &text[usize::from(text[0] == b'-')..length];
    let is_trim = match digits {
        [b'1'..=b'9', .., b'0'] => !digits.contains(&b'.'),
        // Any smaller number might get an exponent.
        [b'0', b'.', .., b'1'..=b'9'] => value.abs() >= 0.001,
        _ => matches!(digits, [b'1'..=b'9'] | [b'1'..=b'9', .., b'1'..=b'9']),
    };
    (is_trim && digits.len() <= longest).then_some((value, &text[length..]))
}

/// A list of those.
fn shortest_doubles(mut text: &[u8]) -> Option<Vec<f64>> {
    let mut values = Vec::with_capacity(2);
    loop {
        let (value, rest) = shortest(text, 15)?;
        values.push(value);
        text = match rest {
            [] => return Some(values),
            _ => rest.strip_prefix(b" ")?,
        };
    }
}

/// An integer that JavaScript holds exactly, and spells the same.
fn plain_integer(text: &str) -> Option<Literal> {
    let is_trim = matches!(text.as_bytes(), [b'1'..=b'9', ..]) && text.len() <= 15;
    text.parse().ok().filter(|_| is_trim).map(Literal::Integer)
}

/// JavaScript drops the sign of zero, and prints a large float as an integer, which a union might
/// take for another member.
fn float(value: f64, is_in_union: bool) -> Option<Literal> {
    let is_safe = value.is_finite()
        && !(value == 0.0 && value.is_sign_negative())
        && !(is_in_union && value.abs() > MOST_EXACT as f64);
    is_safe.then_some(Literal::Float(value))
}

/// Writes its text, unless `datatype` has no values of that kind.
fn spell(literal: Literal, datatype: &Datatype, out: &mut impl Write) -> bool {
    let written = match literal {
        Literal::Boolean(value) if holds(datatype, |builtin| builtin == Builtin::Boolean) => {
            write!(out, "{value}")
        }
        Literal::Integer(value) if holds(datatype, is_decimal) => write!(out, "{value}"),
        Literal::Unsigned(value) if holds(datatype, is_decimal) => write!(out, "{value}"),
        Literal::Integer(value) => return spell(Literal::Float(value as f64), datatype, out),
        Literal::Unsigned(value) => return spell(Literal::Float(value as f64), datatype, out),
        Literal::Float(value) if holds(datatype, |builtin| builtin == Builtin::Double) => {
            out.write_str(spell_float(value, &mut zmij::Buffer::new()))
        }
        Literal::Float(value) if holds(datatype, is_float) => {
            // A cast would round twice.
            let narrow = zmij::Buffer::new().format(value).parse().unwrap_or(f32::NAN);
            out.write_str(spell_float(narrow, &mut zmij::Buffer::new()))
        }
        Literal::Float(value)
            if holds(datatype, is_decimal)
                && value.fract() == 0.0
                && value.abs() <= MOST_EXACT as f64 =>
        {
            write!(out, "{}", value as i64)
        }
        _ => return false,
    };
    written.is_ok()
}

/// Whether the type, or a member of it, is atomic and passes `test`.
fn holds(datatype: &Datatype, test: fn(Builtin) -> bool) -> bool {
    match datatype.variety() {
        Variety::Atomic(builtin) => test(builtin),
        Variety::List(_) => false,
        Variety::Union(members) => members.iter().any(|member| holds(member, test)),
    }
}

/// Of a list, or of the first list in a union.
fn item_type(datatype: &Datatype) -> Option<&Datatype> {
    match datatype.variety() {
        Variety::Atomic(_) => None,
        Variety::List(item) => Some(item),
        Variety::Union(members) => members.iter().find_map(|member| item_type(member)),
    }
}

fn is_decimal(builtin: Builtin) -> bool {
    builtin.derives_from(Builtin::Decimal)
}

fn is_integer(builtin: Builtin) -> bool {
    builtin.derives_from(Builtin::Integer)
}

fn is_float(builtin: Builtin) -> bool {
    matches!(builtin, Builtin::Float | Builtin::Double)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_short_number_is_spelt_as_it_came() {
        let (mut random, mut taken) = (1u64, 0);
        for (builtin, longest) in [(Builtin::Float, 7), (Builtin::Double, 15)].repeat(2000) {
            random = random.wrapping_mul(6364136223846793005).wrapping_add(1);
            let digits = format!("{:020}", random >> 8);
            for start in 0..digits.len() {
                let (whole, fraction) =
                    digits[start..].split_at((random >> 40) as usize % (20 - start));
                for text in [format!("{whole:0>1}.{fraction}"), format!("-{fraction}")] {
                    let Some((value, [])) = shortest(text.as_bytes(), longest) else { continue };
                    let mut spelt = String::new();
                    assert!(spell(Literal::Float(value), Datatype::shared(builtin), &mut spelt));
                    assert_eq!(spelt, text);
                    taken += 1;
                }
            }
        }
        assert!(taken > 50_000, "{taken}");
    }
}
