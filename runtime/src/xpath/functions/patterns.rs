//! The functions that take a regex.

use std::borrow::Cow;
use std::ops::Range;

use super::strings::text;
use super::{Body, Call, Function, Special, function};
use crate::xpath::budget::Meter;
use crate::xpath::eval::{Item, Sequence, one};
use crate::xpath::fault::{Result, dynamic};
use crate::xpath::regex::{Regex, Search};
use crate::xpath::value::Atomic;

pub(super) const ALL: &[Function] = &[
    with_regex("matches", 2, |call| {
        let (whole, regex) = (call.string(0)?, regex(call, 2)?);
        one(Search::new(&regex, &whole).next(&mut call.evaluator.meter)?.is_some())
    }),
    with_regex("replace", 3, replace),
    with_regex("tokenize", 2, tokenize),
];

enum Piece<'a> {
    Text(&'a str),
    Group(usize),
}

/// A function that may be given flags after its `count` arguments.
const fn with_regex(name: &'static str, count: usize, body: Body) -> Function {
    Function { special: Special::Regex, ..function(name, count, count + 1, body) }
}

fn regex<'c>(call: &mut Call<'c, '_>, flags: usize) -> Result<Cow<'c, Regex>> {
    if let Some(constant) = call.regex {
        return Ok(Cow::Borrowed(constant));
    }
    let source = call.required_string(1)?;
    let flags = if call.has(flags) { call.required_string(flags)? } else { "".into() };
    // A few characters may name a class that takes long to build, most of all a wide range in any case.
    if flags.contains('i') && !source.is_ascii() {
        call.evaluator.meter.step(source.matches('-').count().saturating_mul(500_000))?;
    }
    call.evaluator.meter.step(source.len().saturating_mul(200))?;
    let regex = Regex::new(&source, &flags)?;
    call.evaluator.meter.step(regex.size())?;
    Ok(Cow::Owned(regex))
}

fn check_takes_something(regex: &Regex, meter: &mut Meter) -> Result<()> {
    match Search::new(regex, "").next(meter)? {
        Some(_) => Err(dynamic("FORX0003", "the regex matches the empty string")),
        None => Ok(()),
    }
}

fn tokenize(call: &mut Call<'_, '_>) -> Result<Sequence> {
    let (whole, regex) = (call.string(0)?, regex(call, 2)?);
    let meter = &mut call.evaluator.meter;
    check_takes_something(&regex, meter)?;
    let (mut search, mut tokens, mut done) = (Search::new(&regex, &whole), Vec::new(), 0);
    while let Some(Range { start, end }) = search.next(meter)? {
        meter.hold(size_of::<Item>())?;
        tokens.push(Atomic::string(&whole[done..start]).into());
        done = end;
    }
    tokens.extend((!whole.is_empty()).then(|| Atomic::string(&whole[done..]).into()));
    Ok(tokens)
}

fn replace(call: &mut Call<'_, '_>) -> Result<Sequence> {
    let (whole, regex, replacement) = (call.string(0)?, regex(call, 3)?, call.required_string(2)?);
    let meter = &mut call.evaluator.meter;
    check_takes_something(&regex, meter)?;
    meter.hold(replacement.len().saturating_mul(size_of::<Piece<'_>>()))?;
    let pieces = pieces(&replacement, regex.groups())?;
    let (mut search, mut replaced, mut done) = (Search::new(&regex, &whole), String::new(), 0);
    while let Some(Range { start, end }) = search.next(meter)? {
        replaced.push_str(&whole[done..start]);
        for piece in &pieces {
            let part = match piece {
                Piece::Text(part) => part,
                Piece::Group(number) => search.group(*number),
            };
            meter.hold(part.len())?;
            replaced.push_str(part);
        }
        done = end;
    }
    text(replaced + &whole[done..])
}

fn pieces(mut rest: &str, groups: usize) -> Result<Vec<Piece<'_>>> {
    let mut pieces = Vec::new();
    while !rest.is_empty() {
        let (piece, length) = match rest.as_bytes() {
            [b'\\', b'\\' | b'$', ..] => (Piece::Text(&rest[1..2]), 2),
            [b'$', b'0'..=b'9', ..] => {
                let (number, digits) = Regex::group_number(&rest[1..], groups.max(9));
                (Piece::Group(number), 1 + digits)
            }
            [b'\\' | b'$', ..] => {
                return Err(dynamic(
                    "FORX0004",
                    "in a replacement, `$` needs a digit after it, and `\\` a `$` or `\\`",
                ));
            }
            _ => {
                let length = rest.find(['\\', '$']).unwrap_or(rest.len());
                (Piece::Text(&rest[..length]), length)
            }
        };
        pieces.push(piece);
        rest = &rest[length..];
    }
    Ok(pieces)
}
