//! The two spellings of bytes.

use base64::Engine;
use base64::prelude::BASE64_STANDARD;

use crate::xml::chars::alphanumerics_and;
use crate::xml::chars::is_space;

pub(super) fn is_hex(text: &str) -> bool {
    text.len().is_multiple_of(2) && text.bytes().all(|b| b.is_ascii_hexdigit())
}

pub(crate) fn decode_hex(text: &str) -> Option<Vec<u8>> {
    let digit = |byte: u8| char::from(byte).to_digit(16);
    let pairs = text.as_bytes().chunks_exact(2);
    pairs.map(|pair| u8::try_from(digit(pair[0])? * 16 + digit(pair[1])?).ok()).collect()
}

pub(crate) fn encode_hex(bytes: &[u8], out: &mut String) {
    let nibbles = bytes.iter().flat_map(|byte| [byte >> 4, byte & 15]);
    out.extend(nibbles.map(|nibble| char::from(b"0123456789ABCDEF"[usize::from(nibble)])));
}

/// Checks without decoding, which a validator has no use for.
pub(super) fn is_base64(text: &str) -> bool {
    static IS_SYMBOL: [bool; 256] = alphanumerics_and(b"+/");
    let body = text.trim_end_matches(['=', ' ', '\t', '\n', '\r']);
    let padding = symbols(&text[body.len()..]).count();
    let count = body.bytes().filter(|byte| IS_SYMBOL[usize::from(*byte)]).count();
    let valid = count == body.len() || count == symbols(body).count();
    // The bits that padding leaves unused must be zero.
    let ends_cleanly = match padding {
        0 => true,
        1 => body.ends_with(|last| "AEIMQUYcgkosw048".contains(last)),
        2 => body.ends_with(['A', 'Q', 'g', 'w']),
        _ => false,
    };
    valid && ends_cleanly && (count + padding).is_multiple_of(4)
}

pub(super) fn symbols(text: &str) -> impl Iterator<Item = u8> {
    text.bytes().filter(|byte| !is_space(*byte))
}

pub(super) fn base64_length(text: &str) -> usize {
    symbols(text).filter(|byte| *byte != b'=').count() * 3 / 4
}

pub(crate) fn decode_base64(text: &str) -> Option<Vec<u8>> {
    let unbroken = BASE64_STANDARD.decode(text);
    unbroken.or_else(|_| BASE64_STANDARD.decode(symbols(text).collect::<Vec<_>>())).ok()
}

pub(crate) fn encode_base64(bytes: &[u8], out: &mut String) {
    BASE64_STANDARD.encode_string(bytes, out);
}
