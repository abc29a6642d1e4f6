//! The part of a document that is in memory, decoded and free of illegal characters.

use std::borrow::Cow;
use std::cell::Cell;
use std::io::{self, Read};

use super::chars::find_illegal;
use super::encoding::{self, Decoder, Refusal};
use super::place::{self, CONTEXT_BYTES, Cursor};
use super::{Input, Span};
use crate::error::{Diagnostic, Error, ErrorKind, Location, Result};

/// The buffer doubles whenever a read fills it, so that a small message need not clear a large one.
const FIRST_READ_BYTES: usize = 8 << 10;
const MOST_READ_BYTES: usize = 64 << 10;

/// The text of a document in any supported encoding, without its byte-order mark.
pub fn decode(bytes: &[u8]) -> Result<String> {
    decoded(bytes).map(Cow::into_owned)
}

/// The same, with no copy of UTF-8.
pub(crate) fn decoded(bytes: &[u8]) -> Result<Cow<'_, str>> {
    let mut window = Window::new(Input::Slice(bytes));
    while window.grow() {}
    window.fault().map_or_else(|| Ok(window.text), Err)
}

/// A fault in the bytes ends the text early, so that the parser meets faults in document order
/// however the input is cut into reads.
pub(super) struct Window<'i> {
    pub text: Cow<'i, str>,
    /// The offset of `text` in the document.
    pub base: u64,
    /// Nothing is dropped until the document is this long.
    pub kept_whole: usize,
    supply: Supply<'i>,
    origin: Cursor,
    cursor: Cell<Cursor>,
}

enum Supply<'i> {
    Unopened(Input<'i>),
    Stream(Stream<'i>, Decoder),
    Ended,
    Failed(Box<Diagnostic>),
}

struct Stream<'i> {
    reader: Box<dyn Read + Send + 'i>,
    buffer: Vec<u8>,
    /// How many bytes of `buffer` wait to be decoded.
    filled: usize,
    ended: bool,
}

impl<'i> Window<'i> {
    pub fn new(input: Input<'i>) -> Self {
        Self {
            text: Cow::Borrowed(""),
            base: 0,
            kept_whole: 0,
            supply: Supply::Unopened(input),
            origin: Cursor::START,
            cursor: Cell::new(Cursor::START),
        }
    }

    /// Appends text, unless there is no more.
    pub fn grow(&mut self) -> bool {
        let length = self.text.len();
        while self.text.len() == length && !self.is_complete() {
            let supply = match std::mem::replace(&mut self.supply, Supply::Ended) {
                Supply::Unopened(input) => self.open(input),
                Supply::Stream(mut stream, decoder) => {
                    stream.read().and_then(|()| self.decode(stream, decoder))
                }
                finished => Ok(finished),
            };
            self.supply = supply.unwrap_or_else(Supply::Failed);
            self.stop_at_illegal_character(length);
        }
        self.text.len() > length
    }

    /// Reads far enough to cut an excerpt for any span that starts by `index`.
    pub fn look_past(&mut self, index: usize) {
        while self.text.len() < index + CONTEXT_BYTES && self.grow() {}
    }

    /// How far spans may reach and have their whole excerpt in the window.
    pub fn settled(&self) -> usize {
        self.text.len().saturating_sub(if self.is_complete() { 0 } else { CONTEXT_BYTES })
    }

    /// How many bytes to drop now, if nothing before `offset` will be located again.
    pub fn surplus(&self, offset: u64) -> usize {
        let unneeded = self.index(offset).saturating_sub(CONTEXT_BYTES);
        if self.is_complete() || unneeded < CONTEXT_BYTES || unneeded < self.text.len() / 8 * 7 {
            return 0;
        }
        if self.base == 0 && self.text.len() <= self.kept_whole {
            return 0;
        }
        let cut = place::boundary(&self.text, unneeded);
        // Splitting CRLF would count two lines.
        cut - usize::from(self.text[..cut].ends_with('\r'))
    }

    pub fn discard(&mut self, bytes: usize) {
        self.origin = Cursor { index: 0, ..self.seek(bytes) };
        self.cursor.set(self.origin);
        self.text.to_mut().drain(..bytes);
        self.base += bytes as u64;
    }

    /// What ended the text early.
    pub fn fault(&self) -> Option<Error> {
        let Supply::Failed(diagnostic) = &self.supply else { return None };
        let mut diagnostic = Diagnostic::clone(diagnostic);
        let end = self.base + self.text.len() as u64;
        diagnostic.location.get_or_insert_with(|| self.locate(Span { start: end, end }));
        Some(diagnostic.into())
    }

    pub fn position(&self, offset: u64) -> (u64, u64) {
        let cursor = self.seek(self.index(offset));
        (cursor.line, cursor.column)
    }

    pub fn locate(&self, span: Span) -> Location {
        let bytes = place::visible(&self.text, self.index(span.start)..self.index(span.end));
        self.seek(bytes.start).location(&self.text, bytes.end)
    }

    fn is_complete(&self) -> bool {
        matches!(self.supply, Supply::Ended | Supply::Failed(_))
    }

    fn index(&self, offset: u64) -> usize {
        offset.saturating_sub(self.base).min(self.text.len() as u64) as usize
    }

    fn seek(&self, index: usize) -> Cursor {
        self.cursor.set(self.cursor.get().moved(self.origin, self.text.as_bytes(), index));
        self.cursor.get()
    }

    fn open(&mut self, input: Input<'i>) -> Result<Supply<'i>, Box<Diagnostic>> {
        match input {
            Input::Text(text) => {
                self.text = Cow::Borrowed(text.strip_prefix('\u{FEFF}').unwrap_or(text));
                Ok(Supply::Ended)
            }
            Input::Slice(bytes) => {
                let (decoder, mark) = encoding::detect(bytes).map_err(located)?;
                if !decoder.is_utf8() {
                    return Ok(Supply::Stream(Stream::new(Box::new(&bytes[mark..])), decoder));
                }
                let (text, fault) = decoder.utf8_prefix(&bytes[mark..], true);
                self.text = Cow::Borrowed(text);
                fault.map_or(Ok(Supply::Ended), Err)
            }
            Input::Reader(reader) => {
                let mut stream = Stream::new(reader);
                while !stream.ended && !encoding::is_whole_head(stream.waiting()) {
                    stream.read()?;
                }
                let (decoder, mark) = encoding::detect(stream.waiting()).map_err(located)?;
                stream.consume(mark);
                self.decode(stream, decoder)
            }
        }
    }

    fn decode(
        &mut self,
        mut stream: Stream<'i>,
        mut decoder: Decoder,
    ) -> Result<Supply<'i>, Box<Diagnostic>> {
        let used = decoder.decode(stream.waiting(), stream.ended, self.text.to_mut())?;
        stream.consume(used);
        Ok(if stream.ended { Supply::Ended } else { Supply::Stream(stream, decoder) })
    }

    fn stop_at_illegal_character(&mut self, from: usize) {
        let Some((at, c)) = find_illegal(&self.text[from..]) else { return };
        match &mut self.text {
            Cow::Borrowed(text) => *text = &text[..from + at],
            Cow::Owned(text) => text.truncate(from + at),
        }
        let message = format!("XML does not allow the character U+{:04X}", u32::from(c));
        self.supply = Supply::Failed(Box::new(Diagnostic::new(ErrorKind::Malformed, message)));
    }
}

fn located(mut refusal: Box<Refusal>) -> Box<Diagnostic> {
    let start = refusal.declaration.find("encoding").unwrap_or(0);
    let quotes = refusal.declaration[start..].match_indices(['"', '\'']);
    let end = quotes.take(2).last().map_or(start, |(at, _)| start + at + 1);
    refusal.diagnostic.location = Some(place::locate(&refusal.declaration, start..end));
    Box::new(refusal.diagnostic)
}

impl<'i> Stream<'i> {
    fn new(reader: Box<dyn Read + Send + 'i>) -> Self {
        Self { reader, buffer: vec![0; FIRST_READ_BYTES], filled: 0, ended: false }
    }

    fn waiting(&self) -> &[u8] {
        &self.buffer[..self.filled]
    }

    fn consume(&mut self, bytes: usize) {
        self.buffer.copy_within(bytes..self.filled, 0);
        self.filled -= bytes;
    }

    fn read(&mut self) -> Result<(), Box<Diagnostic>> {
        loop {
            match self.reader.read(&mut self.buffer[self.filled..]) {
                Ok(count) => {
                    self.filled += count;
                    self.ended = count == 0;
                    if self.filled == self.buffer.len() {
                        self.buffer.resize(MOST_READ_BYTES.min(self.filled * 2), 0);
                    }
                    return Ok(());
                }
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => {
                    let message = format!("cannot read the input: {error}");
                    let fault = Diagnostic::new(ErrorKind::Io, message);
                    return Err(Box::new(Diagnostic { io_kind: Some(error.kind()), ..fault }));
                }
            }
        }
    }
}
