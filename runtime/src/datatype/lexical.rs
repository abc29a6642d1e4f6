//! Whitespace, and the lexical spaces of names and URIs.

use std::borrow::Cow;

use super::WhiteSpace;
use crate::xml::chars::{self, alphanumerics_and, is_space};
use crate::xml::search::find_space_or_control;

#[inline]
pub(crate) fn normalize(text: &str, white_space: WhiteSpace) -> Cow<'_, str> {
    match white_space {
        WhiteSpace::Replace if has_byte_below(text, b' ') => {
            Cow::Owned(text.replace(['\t', '\n', '\r'], " "))
        }
        WhiteSpace::Collapse => match trim(text) {
            trimmed if is_collapsed(trimmed) => Cow::Borrowed(trimmed),
            trimmed => Cow::Owned(collapse(trimmed)),
        },
        _ => Cow::Borrowed(text),
    }
}

/// Has no early exit, so that the loop is vectorised.
#[inline]
pub(crate) fn has_byte_below(text: &str, limit: u8) -> bool {
    text.bytes().fold(false, |found, byte| found | (byte < limit))
}

#[inline]
fn is_collapsed(trimmed: &str) -> bool {
    let mut rest = trimmed.as_bytes();
    while let Some(at) = find_space_or_control(rest) {
        match &rest[at..] {
            [b' ', b'!'..=u8::MAX, after @ ..] => rest = after,
            _ => return false,
        }
    }
    true
}

fn collapse(trimmed: &str) -> String {
    let mut collapsed = String::with_capacity(trimmed.len());
    for word in words(trimmed) {
        collapsed.push_str(word);
        collapsed.push(' ');
    }
    collapsed.pop();
    collapsed
}

#[inline]
pub(crate) fn trim(text: &str) -> &str {
    match text.as_bytes() {
        [b'!'..=u8::MAX, .., b'!'..=u8::MAX] => text,
        _ => trim_in_full(text),
    }
}

#[inline(never)]
fn trim_in_full(text: &str) -> &str {
    let text = &text[text.bytes().take_while(|b| is_space(*b)).count()..];
    &text[..text.len() - text.bytes().rev().take_while(|b| is_space(*b)).count()]
}

/// The items of a list.
#[inline]
pub(crate) fn words(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        text = &text[text.bytes().position(|b| !is_space(b))?..];
        let length = text.bytes().position(|b| b <= b' ' && is_space(b)).unwrap_or(text.len());
        let (word, rest) = text.split_at(length);
        text = rest;
        Some(word)
    })
}

pub(super) fn char_count(text: &str) -> usize {
    if text.is_ascii() { text.len() } else { text.chars().count() }
}

pub(super) fn is_nmtoken(text: &str) -> bool {
    !text.is_empty() && (is_plain_word(text) || text.chars().all(chars::is_name_char))
}

pub(crate) fn is_ncname(text: &str) -> bool {
    text.as_bytes().first().is_some_and(u8::is_ascii_alphabetic) && is_plain_word(text)
        || chars::is_ncname(text)
}

/// Whether `text` holds only the ASCII characters of names, and no colon.
fn is_plain_word(text: &str) -> bool {
    static IS_PLAIN: [bool; 256] = alphanumerics_and(b"-._");
    text.bytes().all(|byte| IS_PLAIN[usize::from(byte)])
}

pub(super) fn is_name(text: &str) -> bool {
    text.starts_with(chars::is_name_start) && is_nmtoken(text)
}

pub(super) fn is_language(text: &str) -> bool {
    text.as_bytes().split(|b| *b == b'-').enumerate().all(|(index, tag)| {
        (1..=8).contains(&tag.len())
            && tag.iter().all(|b| b.is_ascii_alphabetic() || index > 0 && b.is_ascii_digit())
    })
}

/// Whether `text` is a URI reference of RFC 2396 once spaces, non-ASCII letters and the like are
/// escaped. That leaves the scheme, the escapes and the number of fragments to check.
pub(super) fn is_uri(text: &str) -> bool {
    let bytes = text.as_bytes();
    let delimiter = bytes.iter().position(|b| matches!(b, b':' | b'/' | b'?' | b'#'));
    if let Some(colon) = delimiter.filter(|at| bytes[*at] == b':') {
        let is_scheme = bytes[0].is_ascii_alphabetic()
            && bytes[..colon]
                .iter()
                .all(|b| b.is_ascii_alphanumeric() || matches!(b, b'+' | b'-' | b'.'));
        if !is_scheme || matches!(bytes.get(colon + 1), None | Some(b'#')) {
            return false;
        }
    }
    let mut in_fragment = false;
    memchr::memchr2_iter(b'%', b'#', bytes).all(|at| match bytes[at] {
        b'#' => !std::mem::replace(&mut in_fragment, true),
        _ => bytes.get(at + 1..at + 3).is_some_and(|pair| pair.iter().all(u8::is_ascii_hexdigit)),
    })
}
