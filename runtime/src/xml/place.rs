//! From offsets to lines, columns and excerpts.

use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use super::chars::is_space;
use super::search::{below, find_by_words, non_ascii};
use crate::error::{Excerpt, Location};

const EXCERPT_CHARS: usize = 160;
/// How much of an excerpt the text before the span may claim when the line goes on after it.
const LEAD_CHARS: usize = 60;
/// How far from a span's start an excerpt can depend on the text.
pub(super) const CONTEXT_BYTES: usize = (EXCERPT_CHARS + 1) * 4;

/// The place of `bytes` in `text`.
pub fn locate(text: &str, bytes: Range<usize>) -> Location {
    Locator::default().locate(text, bytes)
}

/// Finds places in one whole text, each by a walk from the last.
#[derive(Default)]
pub(crate) struct Locator(Mutex<Option<Cursor>>);

impl Locator {
    pub fn locate(&self, text: &str, bytes: Range<usize>) -> Location {
        let bytes = visible(text, bytes);
        self.seek(text, bytes.start).location(text, bytes.end)
    }

    pub fn position(&self, text: &str, index: usize) -> (u64, u64) {
        let cursor = self.seek(text, index.min(text.len()));
        (cursor.line, cursor.column)
    }

    fn seek(&self, text: &str, index: usize) -> Cursor {
        let mut last = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let cursor = last.unwrap_or(Cursor::START).moved(Cursor::START, text.as_bytes(), index);
        *last.insert(cursor)
    }
}

/// An index into a text, with its line and column.
#[derive(Clone, Copy)]
pub(super) struct Cursor {
    pub index: usize,
    pub line: u64,
    pub column: u64,
}

impl Cursor {
    pub const START: Self = Self { index: 0, line: 1, column: 1 };

    /// Walks to `index` in either direction. `origin` is the cursor at the start of `text`.
    pub fn moved(self, origin: Self, text: &[u8], index: usize) -> Self {
        let between = self.index.min(index)..self.index.max(index);
        let passed = &text[between.clone()];
        let forward = index >= self.index;
        let step = |from: u64, by: u64| if forward { from + by } else { from - by };
        if forward && let Some(cursor) = self.past_plain_lines(text, index) {
            return cursor;
        }
        if memchr::memchr2(b'\n', b'\r', passed).is_none() {
            return Self { index, line: self.line, column: step(self.column, characters(passed)) };
        }
        let column = match memchr::memrchr2(b'\n', b'\r', &text[..index]) {
            Some(end) => 1 + characters(&text[end + 1..index]),
            None => origin.column + characters(&text[..index]),
        };
        Self { index, line: step(self.line, line_ends(text, between)), column }
    }

    /// A short step forward over ASCII without CR, as from one foreign element to the next.
    fn past_plain_lines(self, text: &[u8], index: usize) -> Option<Self> {
        let passed = &text[self.index..index];
        if passed.len() > 256 || text[..self.index].ends_with(b"\r") {
            return None;
        }
        let Self { mut line, mut column, .. } = self;
        let mut rest = passed;
        while let Some(at) = find_by_words(rest, |word| below(word, b' ') | non_ascii(word)) {
            match rest[at] {
                b'\n' => (line, column) = (line + 1, 1),
                b'\t' => column += at as u64 + 1,
                _ => return None,
            }
            rest = &rest[at + 1..];
        }
        Some(Self { index, line, column: column + rest.len() as u64 })
    }

    /// The place of the text from here to `end`.
    pub fn location(self, text: &str, end: usize) -> Location {
        let excerpt = Some(excerpt(text, self.index..end));
        Location { file: None, line: self.line, column: self.column, excerpt }
    }
}

/// Brings `bytes` within `text` and past leading blank space, so that an excerpt shows the fault.
pub(super) fn visible(text: &str, bytes: Range<usize>) -> Range<usize> {
    let start = boundary(text, bytes.start);
    let end = boundary(text, bytes.end).max(start);
    start + text[start..end].bytes().position(|byte| !is_space(byte)).unwrap_or(0)..end
}

/// The last character boundary that is not after `index`.
pub(super) fn boundary(text: &str, index: usize) -> usize {
    (0..=index.min(text.len())).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0)
}

fn characters(bytes: &[u8]) -> u64 {
    bytes.iter().filter(|&&byte| byte & 0xC0 != 0x80).count() as u64
}

/// Counts CRLF once, at its CR.
fn line_ends(text: &[u8], range: Range<usize>) -> u64 {
    let feeds = memchr::memchr_iter(b'\n', &text[range.clone()]).count();
    let paired = &text[range.start.saturating_sub(1)..range.end];
    if memchr::memchr(b'\r', paired).is_none() {
        return feeds as u64;
    }
    let returns = memchr::memchr_iter(b'\r', &text[range]).count();
    let pairs = memchr::memchr_iter(b'\r', paired).filter(|at| paired.get(at + 1) == Some(&b'\n'));
    (feeds + returns - pairs.count()) as u64
}

fn excerpt(text: &str, span: Range<usize>) -> Excerpt {
    let in_line = |c: &char| !matches!(c, '\n' | '\r');
    let before = text[..span.start].chars().rev().take_while(in_line);
    let after = text[span.start..].chars().take_while(in_line);
    let room_before = before.clone().take(EXCERPT_CHARS + 1).count();
    let room_after = after.clone().take(EXCERPT_CHARS + 1).count();
    let chars_after = room_after.min(EXCERPT_CHARS - room_before.min(LEAD_CHARS));
    let chars_before = room_before.min(EXCERPT_CHARS - chars_after);
    let from = span.start - before.take(chars_before).map(char::len_utf8).sum::<usize>();
    let to = span.start + after.take(chars_after).map(char::len_utf8).sum::<usize>();
    let lead = if chars_before < room_before { "…" } else { "" };
    let tail = if chars_after < room_after { "…" } else { "" };
    Excerpt {
        text: format!("{lead}{}{tail}", &text[from..to]),
        span: lead.len() + span.start - from..lead.len() + span.end.min(to) - from,
    }
}
