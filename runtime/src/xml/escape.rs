//! Writing text so that a parser reads the same text back.

use super::chars::is_char;
use super::search::ByteSet;

/// 0xEF starts U+FFFE and U+FFFF.
static IN_TEXT: ByteSet = ByteSet::of(b"<>&\xEF").with_range(0, 8).with_range(0x0B, 0x1F);
static IN_ATTRIBUTE: ByteSet = ByteSet::of(b"<>&\"\xEF").with_range(0, 0x1F);

/// Appends `text` as element content. The error is a character that XML cannot hold.
pub fn escape_text(text: &str, out: &mut String) -> Result<(), char> {
    escape(text, &IN_TEXT, out)
}

/// Appends `text` as the inside of a double-quoted attribute value. Fails like [`escape_text`].
pub fn escape_attribute(text: &str, out: &mut String) -> Result<(), char> {
    escape(text, &IN_ATTRIBUTE, out)
}

#[inline]
fn escape(mut text: &str, special: &ByteSet, out: &mut String) -> Result<(), char> {
    loop {
        let (clean, rest) = text.split_at(special.find(text.as_bytes()).unwrap_or(text.len()));
        out.push_str(clean);
        let mut rest = rest.chars();
        match rest.next() {
            None => return Ok(()),
            Some('<') => out.push_str("&lt;"),
            Some('>') => out.push_str("&gt;"),
            Some('&') => out.push_str("&amp;"),
            Some('"') => out.push_str("&quot;"),
            Some('\t') => out.push_str("&#9;"),
            Some('\n') => out.push_str("&#10;"),
            Some('\r') => out.push_str("&#13;"),
            Some(c) if is_char(c) => out.push(c),
            Some(c) => return Err(c),
        }
        text = rest.as_str();
    }
}
