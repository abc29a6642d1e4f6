//! Telling a document's encoding from its first bytes, and decoding it piece by piece.

use compact_str::CompactString;
use encoding_rs::{DecoderResult, EUC_JP, Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::chars::is_space;
use super::charset::{Charset, Dialect};
use super::declaration::Usual;
use crate::error::{Diagnostic, ErrorKind, quoted};

/// How far into the bytes the XML declaration is looked for.
const HEAD_BYTES: usize = 4096;

/// Turns the bytes after the byte-order mark into text.
pub(super) struct Decoder {
    method: Method,
    /// The encoding's name, as the document spells it.
    name: CompactString,
    declared: bool,
}

enum Method {
    Utf8,
    /// The characters of the bytes from 0x80 up.
    Table(Vec<Option<char>>),
    /// With the characters to change in what it gives.
    Library(Box<encoding_rs::Decoder>, &'static [(char, char)]),
}

/// Why no decoder fits a document.
pub(super) struct Refusal {
    pub diagnostic: Diagnostic,
    /// The XML declaration, if that is where the fault shows.
    pub declaration: String,
}

/// Whether `head` holds all that [`detect`] looks at.
pub(super) fn is_whole_head(head: &[u8]) -> bool {
    // The byte after `>` may be its other half in UTF-16.
    head.len() >= HEAD_BYTES || head.len() > 4 && head[..head.len() - 1].contains(&b'>')
}

/// The decoder for a document that starts with `head`, and the length of its byte-order mark.
pub(super) fn detect(head: &[u8]) -> Result<(Decoder, usize), Box<Refusal>> {
    let head = &head[..head.len().min(HEAD_BYTES)];
    if let Some(Usual { encoding, .. }) = Usual::starting(head) {
        let name = CompactString::const_new(encoding);
        return Ok((Decoder { method: Method::Utf8, name, declared: true }, 0));
    }
    let refuse = |message: String, declaration: &str| {
        let diagnostic = Diagnostic::new(ErrorKind::Encoding, message)
            .help("save the file as UTF-8 and declare `encoding=\"UTF-8\"`".to_owned());
        Err(Box::new(Refusal { diagnostic, declaration: declaration.to_owned() }))
    };
    let (actual, mark) = match head {
        [0, 0, 0xFE, 0xFF, ..]
        | [0, 0, 0, b'<', ..]
        | [0xFF, 0xFE, 0, 0, ..]
        | [b'<', 0, 0, 0, ..] => {
            return refuse("the text is in UTF-32, which is not supported".into(), "");
        }
        [0x4C, 0x6F, 0xA7, 0x94, ..] => {
            return refuse("the text is in EBCDIC, which is not supported".into(), "");
        }
        [0xEF, 0xBB, 0xBF, ..] => (UTF_8, 3),
        [0xFF, 0xFE, ..] => (UTF_16LE, 2),
        [0xFE, 0xFF, ..] => (UTF_16BE, 2),
        [first, 0, ..] if *first == b'<' || is_space(*first) => (UTF_16LE, 0),
        [0, first, ..] if *first == b'<' || is_space(*first) => (UTF_16BE, 0),
        _ => (UTF_8, 0),
    };
    let declaration = declaration(&head[mark..], actual);
    if head.len() == HEAD_BYTES && !declaration.is_empty() && !declaration.ends_with('>') {
        let message = format!("the XML declaration does not end within {HEAD_BYTES} bytes");
        return refuse(message, &declaration);
    }
    let Some(label) = declared_label(&declaration) else {
        let name = actual.name().into();
        return Ok((
            Decoder { method: Method::of(Charset::plain(actual)), name, declared: false },
            mark,
        ));
    };
    let Some(mut charset) = Charset::labelled(label) else {
        let message = format!("the declared encoding {} is not supported", quoted(label));
        return refuse(message, &declaration);
    };
    if matches!(charset.dialect, Dialect::AnyOrder) && actual == UTF_16BE {
        charset.encoding = UTF_16BE;
    }
    let named = charset.encoding;
    let evidence = match (mark, actual == UTF_8) {
        _ if named == actual => None,
        (1.., _) => Some(format!("the byte-order mark says {}", actual.name())),
        (0, false) => Some(format!("the text is in {}", actual.name())),
        (0, true) => (named == UTF_16LE || named == UTF_16BE)
            .then(|| "the text is in an 8-bit encoding".to_owned()),
    };
    if let Some(evidence) = evidence {
        let message = format!("the declared encoding is {}, but {evidence}", quoted(label));
        return refuse(message, &declaration);
    }
    Ok((Decoder { method: Method::of(charset), name: label.into(), declared: true }, mark))
}

/// The XML declaration at the start of `head`, or nothing. The parser checks its grammar.
fn declaration(head: &[u8], encoding: &'static Encoding) -> String {
    let width = if encoding == UTF_8 { 1 } else { 2 };
    let low = usize::from(encoding == UTF_16BE);
    let bytes = head.chunks_exact(width).map(|unit| unit[low]);
    if !bytes.clone().take(5).eq(*b"<?xml") || !bytes.clone().nth(5).is_some_and(is_space) {
        return String::new();
    }
    let length = bytes.clone().position(|byte| byte == b'>').map_or(head.len(), |at| at + 1);
    let mut declaration = String::with_capacity(length);
    declaration.extend(bytes.take(length).map(char::from));
    declaration
}

fn declared_label(declaration: &str) -> Option<&str> {
    let start = declaration.as_bytes().windows(8).position(|word| word == b"encoding")?;
    let rest = declaration[start + 8..].trim_ascii_start().strip_prefix('=')?.trim_ascii_start();
    let quote = rest.chars().next().filter(|c| matches!(c, '"' | '\''))?;
    Some(rest[1..].split_once(quote)?.0)
}

impl Method {
    fn of(Charset { encoding, dialect }: Charset) -> Self {
        let iso_character = |byte: u8| match byte {
            ..0xA0 => Some(char::from(byte)),
            _ => encoding
                .decode_without_bom_handling_and_without_replacement(&[byte])?
                .chars()
                .next(),
        };
        let library =
            |changes| Self::Library(Box::new(encoding.new_decoder_without_bom_handling()), changes);
        match dialect {
            _ if encoding == UTF_8 => Self::Utf8,
            Dialect::Ascii => Self::Table(vec![None; 128]),
            Dialect::Iso => Self::Table((0x80..=0xFF).map(iso_character).collect()),
            Dialect::Changes(changes) => library(changes),
            Dialect::AnyOrder => library(&[]),
        }
    }
}

impl Decoder {
    pub fn is_utf8(&self) -> bool {
        matches!(self.method, Method::Utf8)
    }

    /// Appends the text of `bytes` to `out` and says how many it used: the rest are part of a
    /// character. On an error, `out` ends where the bad bytes begin.
    pub fn decode(
        &mut self,
        bytes: &[u8],
        last: bool,
        out: &mut String,
    ) -> Result<usize, Box<Diagnostic>> {
        match &mut self.method {
            Method::Utf8 => {
                let (text, fault) = self.utf8_prefix(bytes, last);
                out.push_str(text);
                return fault.map_or(Ok(text.len()), Err);
            }
            Method::Table(table) => {
                for &byte in bytes {
                    let high = byte.checked_sub(0x80);
                    match high.map_or(Some(char::from(byte)), |high| table[usize::from(high)]) {
                        Some(c) => out.push(c),
                        None => return Err(self.contradiction(&format!("byte 0x{byte:02X} is"))),
                    }
                }
            }
            Method::Library(decoder, changes) => {
                // EUC-JP has a true U+FF5E too. It ends in this byte, as no changed character does.
                let spared = (decoder.encoding() == EUC_JP).then_some(0xB7);
                let is_spared = |byte: &u8| Some(*byte) == spared;
                let mut runs = bytes.chunk_by(|a, b| is_spared(a) == is_spared(b));
                let is_valid = match spared {
                    None => feed(decoder, changes, bytes, last, out),
                    Some(_) => {
                        runs.all(|run| {
                            let changes = if is_spared(&run[0]) { &[] } else { *changes };
                            feed(decoder, changes, run, false, out)
                        }) && feed(decoder, changes, &[], last, out)
                    }
                };
                if !is_valid {
                    return Err(self.contradiction("the bytes here are"));
                }
            }
        }
        Ok(bytes.len())
    }

    /// The longest start of `bytes` that is UTF-8, and what is wrong with the rest.
    pub fn utf8_prefix<'b>(
        &self,
        bytes: &'b [u8],
        last: bool,
    ) -> (&'b str, Option<Box<Diagnostic>>) {
        let error = match simdutf8::compat::from_utf8(bytes) {
            Ok(text) => return (text, None),
            Err(error) => error,
        };
        let (valid, rest) = bytes.split_at(error.valid_up_to());
        let fault = match error.error_len() {
            Some(_) => Some(self.contradiction(&format!("byte 0x{:02X} is", rest[0]))),
            None => last.then(|| {
                let message = "the text is cut off in the middle of a UTF-8 character";
                Box::new(Diagnostic::new(ErrorKind::Encoding, message))
            }),
        };
        (simdutf8::basic::from_utf8(valid).unwrap_or_default(), fault)
    }

    #[cold]
    fn contradiction(&self, subject: &str) -> Box<Diagnostic> {
        let source = match (self.declared, self.is_utf8()) {
            (true, _) => "the declared encoding",
            (false, true) => "the encoding of a document that declares none",
            (false, false) => "the encoding that the text starts in",
        };
        let message = format!("{subject} not valid in {}, {source}", self.name);
        let help = "save the file as UTF-8, or declare the encoding that it is in, \
                    such as `<?xml version=\"1.0\" encoding=\"windows-1252\"?>`";
        Box::new(Diagnostic::new(ErrorKind::Encoding, message).help(help.to_owned()))
    }
}

/// Appends the text of `bytes`, up to any that are not valid, and says whether all were.
fn feed(
    decoder: &mut encoding_rs::Decoder,
    changes: &[(char, char)],
    mut bytes: &[u8],
    last: bool,
    out: &mut String,
) -> bool {
    let changed = |c| changes.iter().find(|(from, _)| *from == c).map_or(c, |(_, to)| *to);
    loop {
        // A buffer of its own, because the decoder touches all spare capacity of a string.
        let mut piece = String::with_capacity(bytes.len() * 2 + 16);
        let (result, read) = decoder.decode_to_string_without_replacement(bytes, &mut piece, last);
        if changes.is_empty() {
            out.push_str(&piece);
        } else {
            out.extend(piece.chars().map(changed));
        }
        match result {
            DecoderResult::InputEmpty => return true,
            DecoderResult::OutputFull => bytes = &bytes[read..],
            DecoderResult::Malformed(..) => return false,
        }
    }
}
