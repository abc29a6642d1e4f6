//! The common case: ASCII names, no declarations, and text that needs no rewriting.
//!
//! `None` means only that the full grammar must decide.

use super::{OpenElement, Parser, RawAttribute, RawName, State, TextMode};
use crate::xml::scope::NO_NAMESPACE;
use crate::xml::search::{
    ByteSet, find_text_end, find_value_end, leading_letters, same_start, skip_space,
};
use crate::xml::{Event, Span};

static NAME_NON_LETTERS: ByteSet = ByteSet::of(b"_-.0123456789");

/// Up to this many attributes are compared in pairs.
const FEW_ATTRIBUTES: usize = 16;

impl Parser<'_> {
    #[inline(always)]
    pub(super) fn fast_event(&mut self, mode: TextMode) -> Option<Event> {
        let start = self.scanner.index;
        let bytes = self.scanner.window.text.as_bytes().get(..self.fast_end)?;
        let mut at =
            if mode == TextMode::ReportUnlessSpace { skip_space(bytes, start)? } else { start };
        let has_text = *bytes.get(at)? != b'<';
        if has_text {
            at = start + find_text_end(&bytes[start..])?;
            if bytes[at] != b'<' {
                return None;
            }
        }
        let second = *bytes.get(at + 1)?;
        if mode == TextMode::Keep {
            let span = if has_text { self.span_of(start, at) } else { self.span };
            let event = self.fast_tag(second, at)?;
            (self.text, self.text_span) = (Some(start..at), span);
            Some(event)
        } else if !has_text {
            self.fast_tag(second, at)
        } else if matches!(second, b'!' | b'?') {
            None
        } else {
            self.span = self.span_of(start, at);
            (self.text, self.text_span) = (Some(start..at), self.span);
            self.scanner.index = at;
            Some(Event::Text)
        }
    }

    #[inline(always)]
    fn fast_tag(&mut self, second: u8, at: usize) -> Option<Event> {
        if second == b'/' { self.fast_end_tag(at + 2) } else { self.fast_start_tag(at + 1) }
    }

    #[inline(always)]
    pub(super) fn fast_end_tag(&mut self, start: usize) -> Option<Event> {
        let (source, name) = self.open_name_in_source()?;
        let tag = self.scanner.window.text.as_bytes().get(start..self.fast_end)?;
        let length = name.end - name.start;
        if *tag.get(length)? != b'>' || !same_start(tag, source.get(name.start..)?, length) {
            return None;
        }
        self.span = self.span_of(start, start + length);
        self.scanner.index = start + length + 1;
        Some(self.close())
    }

    /// Opens the element whose name is the current one, in the window.
    #[inline(always)]
    pub(super) fn open_in_place(&mut self) {
        let name = self.name.start..self.name.end;
        self.span = self.span_of(name.start, name.end);
        self.outer_bindings = self.scope.count();
        self.open.push(OpenElement { name, outer_bindings: self.outer_bindings });
    }

    fn fast_start_tag(&mut self, start: usize) -> Option<Event> {
        if self.open.len() >= self.scanner.limits.depth {
            return None;
        }
        let bytes = self.scanner.window.text.as_bytes().get(..self.fast_end)?;
        let mut name = qualified_name(bytes, start)?;
        name.binding = self.scope.find(&bytes[name.prefix()])?;
        self.attributes.clear();
        self.scanner.index = match bytes.get(name.end)? {
            b'>' => name.end + 1,
            _ => self.fast_attributes(name.end)?,
        };
        (self.name, self.tag_is_buffered) = (name, false);
        self.open_in_place();
        Some(Event::Start)
    }

    /// Reads the rest of a start tag, and gives the index after it.
    fn fast_attributes(&mut self, mut at: usize) -> Option<usize> {
        let bytes = self.scanner.window.text.as_bytes().get(..self.fast_end)?;
        let most = FEW_ATTRIBUTES.min(self.scanner.limits.attributes);
        loop {
            let start = skip_space(bytes, at)?;
            match bytes.get(start..)? {
                [b'>', ..] => return Some(start + 1),
                [b'/', b'>', ..] => {
                    self.state = State::Empty;
                    return Some(start + 2);
                }
                [b'x', b'm', b'l', b'n', b's', ..] => return None,
                _ if start == at || self.attributes.len() == most => return None,
                _ => {}
            }
            let mut name = qualified_name(bytes, start)?;
            if name.local > start {
                name.binding = self.scope.find(&bytes[name.prefix()])?;
            }
            let local = |name: &RawName| &bytes[name.local..name.end];
            if self.attributes.iter().any(|earlier| local(&earlier.name) == local(&name)) {
                return None;
            }
            let [b'=', quote @ (b'"' | b'\''), value @ ..] = bytes.get(name.end..)? else {
                return None;
            };
            let length = find_value_end(value, *quote)?;
            if value[length] != *quote {
                return None;
            }
            let value = name.end + 2..name.end + 2 + length;
            at = value.end + 1;
            self.attributes.push(RawAttribute { name, value, span: self.span_of(start, at) });
        }
    }

    #[inline]
    pub(super) fn span_of(&self, start: usize, end: usize) -> Span {
        let base = self.scanner.window.base;
        Span { start: base + start as u64, end: base + end as u64 }
    }
}

#[inline(always)]
fn qualified_name(bytes: &[u8], start: usize) -> Option<RawName> {
    let mut name = RawName { start, local: start, end: start, binding: NO_NAMESPACE };
    loop {
        // Most of a name is letters, and those are passed a word at a time.
        let letters = leading_letters(*bytes.get(name.end..)?.first_chunk()?);
        name.end += letters;
        if letters == 8 {
            continue;
        }
        let has_begun = name.end > name.local;
        let byte = bytes[name.end];
        if byte == b':' && has_begun && name.local == start {
            name.local = name.end + 1;
        } else if !NAME_NON_LETTERS.contains(byte) || !has_begun {
            return has_begun.then_some(name);
        }
        name.end += 1;
    }
}
