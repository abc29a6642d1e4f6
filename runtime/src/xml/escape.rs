//! Writing text so that a parser reads the same text back.

use super::chars::is_char;
use super::search::find_by_blocks;
use crate::{Diagnostic, ErrorKind};

/// Appends `text` as element content. The error is a character that XML cannot hold.
pub fn escape_text(text: &str, out: &mut String) -> Result<(), char> {
    escape(text, false, out)
}

/// Appends `text` as the inside of a double-quoted attribute value. Fails like [`escape_text`].
pub fn escape_attribute(text: &str, out: &mut String) -> Result<(), char> {
    escape(text, true, out)
}

/// The fault of a character that XML cannot hold.
pub(crate) fn unwritable(c: char) -> Diagnostic {
    let message = format!("XML cannot hold the character U+{:04X}", u32::from(c));
    let fault = Diagnostic::new(ErrorKind::Value, message).found(c.encode_utf8(&mut [0; 4]));
    fault.expected("text without control characters")
}

/// Whether [`escape_text`] is sure to change nothing.
pub(crate) fn is_plain_text(text: &str) -> bool {
    static IS_SPECIAL: [bool; 256] = {
        let (mut table, mut byte) = ([false; 256], 0);
        while byte < table.len() {
            table[byte] = is_special(byte as u8, false);
            byte += 1;
        }
        table
    };
    if text.len() < 64 {
        // With no early exit, the loop is unrolled.
        !text.bytes().fold(false, |found, byte| found | IS_SPECIAL[usize::from(byte)])
    } else {
        find_special(text, false).is_none()
    }
}

#[inline(never)]
fn find_special(text: &str, in_attribute: bool) -> Option<usize> {
    find_by_blocks(text.as_bytes(), |byte| is_special(byte, in_attribute))
}

#[inline(always)]
const fn is_special(byte: u8, in_attribute: bool) -> bool {
    // 0xEF starts U+FFFE and U+FFFF.
    let is_markup = (byte == b'<') | (byte == b'>') | (byte == b'&');
    is_markup | (byte == 0xEF) | (byte < b' ') | (in_attribute & (byte == b'"'))
}

#[inline(always)]
fn escape(mut text: &str, in_attribute: bool, out: &mut String) -> Result<(), char> {
    loop {
        let (clean, rest) = text.split_at(find_special(text, in_attribute).unwrap_or(text.len()));
        out.push_str(clean);
        let mut rest = rest.chars();
        match rest.next() {
            None => return Ok(()),
            Some('<') => out.push_str("&lt;"),
            Some('>') => out.push_str("&gt;"),
            Some('&') => out.push_str("&amp;"),
            Some('"') => out.push_str("&quot;"),
            Some('\t') if in_attribute => out.push_str("&#9;"),
            Some('\n') if in_attribute => out.push_str("&#10;"),
            Some('\r') => out.push_str("&#13;"),
            Some(c) if is_char(c) => out.push(c),
            Some(c) => return Err(c),
        }
        text = rest.as_str();
    }
}
