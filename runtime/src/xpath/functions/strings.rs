//! Functions on strings.

use std::collections::HashMap;

use compact_str::{CompactString, ToCompactString};
use unicode_normalization::UnicodeNormalization;

use super::{CODEPOINT_COLLATION, Call, Function, collated, function, many};
use crate::datatype::lexical::{normalize, trim};
use crate::datatype::{Builtin, WhiteSpace};
use crate::error::quoted;
use crate::xml::chars::is_char;
use crate::xpath::eval::{Item, Sequence, one};
use crate::xpath::fault::{Result, dynamic};
use crate::xpath::value::Atomic;

pub(super) const ALL: &[Function] = &[
    function("string", 0, 1, |call| text(call.string_value()?)),
    function("string-length", 0, 1, |call| {
        one(Atomic::integer(call.string_or_context()?.chars().count()))
    }),
    function("normalize-space", 0, 1, |call| {
        text(normalize(&call.string_or_context()?, WhiteSpace::Collapse))
    }),
    function("normalize-unicode", 1, 2, normalize_unicode),
    function("upper-case", 1, 1, |call| text(call.string(0)?.to_uppercase())),
    function("lower-case", 1, 1, |call| text(call.string(0)?.to_lowercase())),
    function("translate", 3, 3, translate),
    function("concat", 2, usize::MAX, concat),
    function("string-join", 2, 2, string_join),
    function("substring", 2, 3, |call| {
        let (whole, is_inside) = (call.string(0)?, call.window(1)?);
        text(String::from_iter(
            (1..).zip(whole.chars()).filter(|(at, _)| is_inside(*at)).map(|(_, c)| c),
        ))
    }),
    function("codepoints-to-string", 1, 1, codepoints_to_string),
    function("string-to-codepoints", 1, 1, |call| {
        let whole = call.string(0)?;
        call.evaluator.meter.hold(whole.chars().count().saturating_mul(size_of::<Item>()))?;
        many(whole.chars().map(|c| Atomic::integer(u32::from(c))))
    }),
    function("codepoint-equal", 2, 2, |call| many(pair(call)?.map(|(a, b)| a == b))),
    function("default-collation", 0, 0, |_| text(CODEPOINT_COLLATION)),
    collated("compare", 2, |call| many(pair(call)?.map(|(a, b)| Atomic::integer(a.cmp(&b) as i8)))),
    collated("contains", 2, |call| one(call.string(0)?.contains(&*call.string(1)?))),
    collated("starts-with", 2, |call| one(call.string(0)?.starts_with(&*call.string(1)?))),
    collated("ends-with", 2, |call| one(call.string(0)?.ends_with(&*call.string(1)?))),
    collated("substring-before", 2, |call| {
        text(call.string(0)?.split_once(&*call.string(1)?).unwrap_or_default().0)
    }),
    collated("substring-after", 2, |call| {
        text(call.string(0)?.split_once(&*call.string(1)?).unwrap_or_default().1)
    }),
];

pub(super) fn text(text: impl Into<CompactString>) -> Result<Sequence> {
    one(Atomic::string(text))
}

fn pair(call: &mut Call<'_, '_>) -> Result<Option<(CompactString, CompactString)>> {
    Ok(call.optional_string(0)?.zip(call.optional_string(1)?))
}

fn concat(call: &mut Call<'_, '_>) -> Result<Sequence> {
    let mut whole = CompactString::default();
    for index in 0..call.arguments.len() {
        whole.extend(call.atom(index)?.map(|atom| atom.to_compact_string()));
    }
    text(whole)
}

fn string_join(call: &mut Call<'_, '_>) -> Result<Sequence> {
    let (parts, separator) = (call.all_of(0, Builtin::String)?, call.required_string(1)?);
    call.evaluator.meter.hold(parts.len().saturating_mul(separator.len()))?;
    text(Vec::from_iter(parts.iter().filter_map(Atomic::as_str)).join(&separator))
}

fn translate(call: &mut Call<'_, '_>) -> Result<Sequence> {
    let (whole, from, to) = (call.string(0)?, call.required_string(1)?, call.required_string(2)?);
    let (mut map, mut to) = (HashMap::new(), to.chars());
    for c in from.chars() {
        map.entry(c).or_insert(to.next());
    }
    text(String::from_iter(whole.chars().filter_map(|c| *map.get(&c).unwrap_or(&Some(c)))))
}

fn codepoints_to_string(call: &mut Call<'_, '_>) -> Result<Sequence> {
    let character = |code: &Atomic| {
        let c = code.to_string().parse().ok().and_then(char::from_u32).filter(|c| is_char(*c));
        c.ok_or_else(|| {
            dynamic("FOCH0001", format!("XML has no character {}", quoted(&code.to_string())))
        })
    };
    text(call.all_of(0, Builtin::Integer)?.iter().map(character).collect::<Result<String>>()?)
}

fn normalize_unicode(call: &mut Call<'_, '_>) -> Result<Sequence> {
    let whole = call.string(0)?;
    let form = if call.has(1) { call.required_string(1)?.to_uppercase() } else { "NFC".into() };
    // No form makes UTF-8 more than 11 times as long.
    call.evaluator.meter.hold(if whole.is_ascii() { 0 } else { whole.len().saturating_mul(11) })?;
    match trim(&form) {
        "" => text(whole),
        "NFC" => text(String::from_iter(whole.nfc())),
        "NFD" => text(String::from_iter(whole.nfd())),
        "NFKC" => text(String::from_iter(whole.nfkc())),
        "NFKD" => text(String::from_iter(whole.nfkd())),
        form => Err(dynamic("FOCH0003", format!("{} is not NFC, NFD, NFKC or NFKD", quoted(form)))),
    }
}
