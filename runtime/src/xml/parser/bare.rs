//! The commonest case: a tag that holds only a name, between elements.
//!
//! The name of such a start tag is never scanned. The caller finds a declared name at its place,
//! which proves it well-formed, and only then is the tag taken.

use super::{Parser, RawName, State};
use crate::Result;
use crate::xml::search::{find_text_end, same_start, skip_space};
use crate::xml::{Bare, Event};

impl Parser<'_> {
    /// Passes whitespace and an end tag, or else does not move. Until a start tag is taken,
    /// [`Self::name`] has its prefix and namespace, and no local name.
    #[inline(always)]
    pub fn bare_tag(&mut self) -> Bare<'_> {
        match self.next_tag() {
            Some((start, [b'/', ..])) => {
                self.fast_end_tag(start + 1).map_or(Bare::Other, |_| Bare::End)
            }
            Some((start, head)) if self.open.len() < self.scanner.limits.depth => {
                self.leading(start, head)
            }
            _ => Bare::Other,
        }
    }

    /// The `Start` of the tag that it showed, whose local name has this length.
    #[inline(always)]
    pub fn take_bare_tag(&mut self, length: usize) {
        let end = self.name.local + length;
        self.name.end = end;
        self.scanner.index = end + 1;
        if self.scanner.window.text.as_bytes().get(end) == Some(&b'/') {
            (self.scanner.index, self.state) = (end + 2, State::Empty);
        }
        self.open_in_place();
    }

    /// The same, and then [`Self::simple_content`].
    #[inline(always)]
    pub fn take_bare_element(&mut self, length: usize) -> Result<Event> {
        self.pass_plain_element(length).map_or_else(|| self.take_in_two_steps(length), Ok)
    }

    #[cold]
    fn take_in_two_steps(&mut self, length: usize) -> Result<Event> {
        self.take_bare_tag(length);
        self.simple_content()
    }

    /// The index after the `<` that follows any whitespace, and the bytes there.
    #[inline(always)]
    fn next_tag(&self) -> Option<(usize, [u8; 8])> {
        if self.state != State::Content {
            return None;
        }
        let bytes = self.scanner.window.text.as_bytes().get(..self.fast_end)?;
        let at = skip_space(bytes, self.scanner.index)?;
        let &[b'<', ref head @ ..] = bytes.get(at..)?.first_chunk::<9>()? else { return None };
        Some((at + 1, *head))
    }

    #[inline(always)]
    fn leading(&mut self, start: usize, head: [u8; 8]) -> Bare<'_> {
        let bytes = self.scanner.window.text.as_bytes();
        let Some(tag) = bytes.get(start..self.fast_end) else { return Bare::Other };
        let (binding, skipped) = self.scope.find_leading_prefix(&head, tag);
        let (known, local) = (self.scope.known(binding), start + skipped);
        (self.name, self.tag_is_buffered) = (RawName { start, local, end: local, binding }, false);
        self.attributes.clear();
        Bare::Leading(known, &tag[skipped..])
    }

    /// An element that ends where its plain text does never has to be open.
    #[inline(always)]
    fn pass_plain_element(&mut self, local_length: usize) -> Option<Event> {
        let (start, end) = (self.name.start, self.name.local + local_length);
        let tag = self.scanner.window.text.as_bytes().get(start..self.fast_end)?;
        let [b'>', rest @ ..] = tag.get(end - start..)? else { return None };
        let length = find_text_end(rest)?;
        let [b'<', b'/', end_tag @ ..] = rest.get(length..)? else { return None };
        if length == 0 || !same_start(tag, end_tag, end + 1 - start) {
            return None;
        }
        let text = end + 1..end + 1 + length;
        let after = text.end + 2 + (end - start);
        self.text_span = self.span_of(text.start, text.end);
        self.span = self.span_of(text.end + 2, after);
        (self.text, self.scanner.index) = (Some(text), after + 1);
        Some(Event::End)
    }
}
