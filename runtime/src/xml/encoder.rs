//! Turns XML that we wrote into the bytes of an encoding.

use std::fmt::Write;

use encoding_rs::{EUC_JP, EUC_KR, GBK, SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE};
use rustc_hash::FxHashMap;

use super::charset::{Charset, Dialect};
use super::declaration::is_encoding_name;
use crate::{Diagnostic, ErrorKind, Result};

pub(crate) struct Encoder {
    charset: Charset,
    /// Each character met so far, with its bytes if it has any.
    known: FxHashMap<char, Option<Box<[u8]>>>,
}

/// Where in the text a character stands.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Within {
    Content,
    Tag,
    Value,
    /// An instruction or the DOCTYPE, which ends in this.
    Markup(&'static str),
}

impl Encoder {
    pub fn utf8() -> Self {
        Self { charset: Charset::plain(UTF_8), known: FxHashMap::default() }
    }

    /// `None` unless we can read the encoding, and an XML declaration can hold the label.
    pub fn labelled(label: &str) -> Option<Self> {
        let charset = Charset::labelled(label).filter(|_| is_encoding_name(label))?;
        Some(Self { charset, ..Self::utf8() })
    }

    pub fn is_utf8(&self) -> bool {
        self.charset.encoding == UTF_8
    }

    pub fn needs_declaration(&self) -> bool {
        !self.is_utf8() && !matches!(self.charset.dialect, Dialect::Ascii | Dialect::AnyOrder)
    }

    /// What a document starts with.
    pub fn byte_order_mark(&self) -> &'static [u8] {
        if matches!(self.charset.dialect, Dialect::AnyOrder) { b"\xFF\xFE" } else { b"" }
    }

    /// Appends `xml`, which starts outside any markup.
    pub fn encode(&mut self, xml: &str, out: &mut Vec<u8>) -> Result<()> {
        match self.charset.encoding {
            it if it == UTF_8 => out.extend_from_slice(xml.as_bytes()),
            it if it == UTF_16LE => out.extend(xml.encode_utf16().flat_map(u16::to_le_bytes)),
            it if it == UTF_16BE => out.extend(xml.encode_utf16().flat_map(u16::to_be_bytes)),
            _ => return self.encode_with_references(xml, out),
        }
        Ok(())
    }

    fn encode_with_references(&mut self, xml: &str, out: &mut Vec<u8>) -> Result<()> {
        let (charset, mut within, mut reference) = (self.charset, Within::Content, String::new());
        for (at, c) in xml.char_indices() {
            within = match (within, c) {
                (Within::Content, '<') if xml[at..].starts_with("<?") => Within::Markup("?>"),
                (Within::Content, '<') if xml[at..].starts_with("<!") => Within::Markup(">]>"),
                (Within::Content, '<') | (Within::Value, '"') => Within::Tag,
                (Within::Tag, '"') => Within::Value,
                (Within::Tag, '>') => Within::Content,
                (Within::Markup(end), '>') if xml[..=at].ends_with(end) => Within::Content,
                _ => within,
            };
            let may_refer = matches!(within, Within::Content | Within::Value);
            // Some readers take these two bytes for a yen sign and an overline.
            let is_doubtful = may_refer && matches!(c, '\\' | '~') && charset.encoding == SHIFT_JIS;
            if c.is_ascii() && !is_doubtful {
                out.push(c as u8);
                continue;
            }
            match self.known.entry(c).or_insert_with(|| bytes_of(c, charset)) {
                Some(bytes) => out.extend_from_slice(bytes),
                None if may_refer => {
                    reference.clear();
                    push_reference(c, &mut reference);
                    out.extend_from_slice(reference.as_bytes());
                }
                None => {
                    let message = format!(
                        "the encoding lacks U+{:04X}, and a name or an instruction cannot hold a reference",
                        u32::from(c)
                    );
                    let fault = Diagnostic::new(ErrorKind::Encoding, message);
                    return Err(fault.found(c.encode_utf8(&mut [0; 4])).into());
                }
            }
        }
        Ok(())
    }
}

pub(crate) fn push_reference(c: char, out: &mut String) {
    // Writing to a string cannot fail.
    _ = write!(out, "&#x{:X};", u32::from(c));
}

/// Only bytes that mean `c` by the standard's table and by the browsers' wider one alike.
fn bytes_of(c: char, Charset { encoding, dialect }: Charset) -> Option<Box<[u8]>> {
    let text = c.to_string();
    let (bytes, _, is_lacking) = encoding.encode(&text);
    let is_standard = match (dialect, &*bytes) {
        (Dialect::Ascii, _) | (Dialect::Iso, [0..0xA0]) => false,
        (Dialect::Changes(changes), _) if changes.iter().any(|(from, _)| *from == c) => false,
        (_, [0x87 | 0xED..=0xFF, _]) if encoding == SHIFT_JIS => false,
        (_, [0xAD | 0xF5..=0xFF, _]) if encoding == EUC_JP => false,
        (_, [0..0xA1, _] | [_, 0..0xA1]) if encoding == EUC_KR => false,
        (Dialect::Changes([_, ..]), _) if encoding == GBK => {
            matches!(*bytes, [0xA1 | 0xA3 | 0xB0..=0xF7, 0xA1..=0xFF])
        }
        _ => true,
    };
    let reads_back = || encoding.decode_without_bom_handling(&bytes).0 == text;
    (is_standard && !is_lacking && !c.is_control() && !bytes.is_ascii() && reads_back())
        .then(|| bytes.as_ref().into())
}
