//! The pull parser.
//!
//! `bare` and `fast` read plain tags and text in place, and give up on anything else without moving.
//! `content` and `tag` then read the same event by the full grammar, into buffers. They alone
//! report faults.

mod bare;
mod content;
mod fast;
mod tag;

use std::ops::Range;

use super::dtd::Dtd;
use super::scanner::{Scanner, Step};
use super::scope::Scope;
use super::{Attribute, Event, Input, Instruction, KnownNamespaces, Name, NamespaceAliases, Span};
use crate::error::{Error, Location, Result};
use crate::limits::Limits;

/// Checks that `text` is a well-formed document within `limits`.
#[cfg(test)]
pub fn check_well_formed(text: &str, limits: Limits) -> Result<()> {
    let known = KnownNamespaces::default();
    let mut parser = Parser::new(Input::Text(text), limits, &known);
    while parser.next_skipping_space()? != Event::Eof {}
    Ok(())
}

/// Reads a document event by event, and checks that it is well-formed.
pub(crate) struct Parser<'i> {
    scanner: Scanner<'i>,
    scope: Scope<'i>,
    dtd: Dtd,
    state: State,
    /// How much of the window `bare` and `fast` may read. No text within it is too long.
    fast_end: usize,
    failure: Option<Error>,

    open: Vec<OpenElement>,
    /// The names of the first `saved_count` open elements. The others are still in the window.
    saved_names: String,
    saved_count: usize,

    span: Span,
    name: RawName,
    attributes: Vec<RawAttribute>,
    /// How many bindings are in scope outside the current element.
    outer_bindings: usize,
    /// Whether `name` and `attributes` index `tag_buffer` rather than the window.
    tag_is_buffered: bool,
    tag_buffer: String,

    /// The text's place in the window, unless it is in `text_buffer`.
    text: Option<Range<usize>>,
    text_buffer: String,
    text_span: Span,
    /// Those not yet taken, while they are being kept.
    instructions: Option<Vec<Instruction>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Prolog,
    Content,
    /// After the `Start` of `<a/>`.
    Empty,
    /// After an `End` that leaves bindings to drop, or that closed the root.
    Closed,
    Finished,
}

struct OpenElement {
    name: Range<usize>,
    outer_bindings: usize,
}

#[derive(Clone, Copy, Default)]
struct RawName {
    start: usize,
    /// After the colon, or else `start`.
    local: usize,
    end: usize,
    binding: usize,
}

struct RawAttribute {
    name: RawName,
    value: Range<usize>,
    span: Span,
}

/// What becomes of the text before the next tag.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum TextMode {
    Report,
    ReportUnlessSpace,
    Keep,
}

impl RawName {
    #[inline]
    fn prefix(&self) -> Range<usize> {
        self.start..self.local.saturating_sub(1).max(self.start)
    }
}

impl<'i> Parser<'i> {
    pub fn new(input: Input<'i>, limits: Limits, known: &'i KnownNamespaces) -> Self {
        // Each buffer starts with room for a typical message, in a block that is quick to allocate.
        Self {
            scanner: Scanner::new(input, limits),
            scope: Scope::new(known),
            dtd: Dtd::default(),
            state: State::Prolog,
            fast_end: 0,
            failure: None,
            open: Vec::with_capacity(16),
            saved_names: String::with_capacity(256),
            saved_count: 0,
            span: Span::default(),
            name: RawName::default(),
            attributes: Vec::with_capacity(12),
            outer_bindings: 0,
            tag_is_buffered: true,
            tag_buffer: String::with_capacity(1000),
            text: None,
            text_buffer: String::new(),
            text_span: Span::default(),
            instructions: None,
        }
    }

    /// The next event. `<a/>` gives `Start` then `End`. All adjacent text, CDATA and references
    /// give one `Text`, never empty. `Eof` and errors repeat.
    pub fn next(&mut self) -> Result<Event> {
        self.advance(TextMode::Report)
    }

    /// Like [`Self::next`], but passes over text that is all whitespace.
    pub fn next_skipping_space(&mut self) -> Result<Event> {
        self.advance(TextMode::ReportUnlessSpace)
    }

    /// After `Start`, reads the text up to the next tag and that tag too: `End` or `Start`.
    /// Empty text has the span of the first start tag.
    pub fn simple_content(&mut self) -> Result<Event> {
        self.advance(TextMode::Keep)
    }

    /// Has each declaration of one namespace count as that of another.
    pub fn alias_namespaces(&mut self, aliases: &'i NamespaceAliases) {
        self.scope.aliases = aliases;
    }

    /// From here on, or no longer, keeps processing instructions for [`Self::take_instructions`].
    pub fn keep_instructions(&mut self, keeps: bool) {
        self.instructions = keeps.then(Vec::new);
    }

    /// Those in the current text, or just before the current tag.
    #[inline]
    pub fn take_instructions(&mut self) -> Vec<Instruction> {
        self.instructions.as_mut().map(std::mem::take).unwrap_or_default()
    }

    /// The element's name, after `Start`.
    #[inline(always)]
    pub fn name(&self) -> Name<'_> {
        self.resolve(self.name)
    }

    /// How many attributes the element has, after `Start`. Namespace declarations do not count.
    #[inline]
    pub fn attribute_count(&self) -> usize {
        self.attributes.len()
    }

    #[inline]
    pub fn attribute(&self, index: usize) -> Attribute<'_> {
        let RawAttribute { name, value, span } = &self.attributes[index];
        Attribute {
            name: self.resolve(*name),
            value: &self.tag_source()[value.clone()],
            span: *span,
        }
    }

    /// The text, after `Text` or [`Self::simple_content`].
    #[inline(always)]
    pub fn text(&self) -> &str {
        match &self.text {
            // Without a panic, the compiler drops this where the text goes unread.
            Some(range) => self.scanner.window.text.get(range.clone()).unwrap_or_default(),
            None => &self.text_buffer,
        }
    }

    #[inline]
    pub fn text_span(&self) -> Span {
        self.text_span
    }

    /// The place of the current event: for a tag, its name.
    #[inline]
    pub fn span(&self) -> Span {
        self.span
    }

    /// The namespace of `prefix`. The empty prefix gives the default namespace, or `Some("")`.
    /// An element's declarations stay in scope until the call after its `End`.
    pub fn namespace(&self, prefix: &str) -> Option<&str> {
        self.scope.find(prefix.as_bytes()).map(|binding| self.scope.namespace(binding).0)
    }

    /// The prefixes and URIs declared on the current element.
    pub fn declared(&self) -> impl Iterator<Item = (&str, &str)> {
        self.scope.since(self.outer_bindings)
    }

    /// Every binding that is in force or shadowed.
    pub fn bindings(&self) -> impl Iterator<Item = (&str, &str)> {
        self.scope.since(0)
    }

    pub fn is_unparsed_entity(&self, name: &str) -> bool {
        self.dtd.unparsed.contains(name)
    }

    /// What has been declared so far, unless there is nothing to keep.
    pub fn declarations(&self) -> Option<super::Declarations> {
        let (entities, prefixes) = (&self.dtd.unparsed, &self.scope.ever_declared);
        (!entities.is_empty() || !prefixes.is_empty()).then(|| super::Declarations {
            entities: entities.clone(),
            prefixes: prefixes.clone(),
            default: self.namespace("").map(Into::into),
        })
    }

    /// Those that have been declared so far.
    #[inline]
    pub fn prefixes(&self) -> Option<&super::DeclaredPrefixes> {
        Some(&self.scope.ever_declared)
    }

    /// The line and column of an offset in the current event. It walks from the last one asked for.
    pub fn position(&self, offset: u64) -> (u64, u64) {
        self.scanner.window.position(offset)
    }

    /// The place of a span of the current event, past any blank space at its start.
    pub fn locate(&self, span: Span) -> Location {
        self.scanner.window.locate(span)
    }

    /// Keeps all of a stream that is no longer than this, for [`Self::recall`].
    pub fn keep_whole(&mut self, bytes: usize) {
        self.scanner.window.kept_whole = bytes;
    }

    /// The place of a span of an earlier event, if no text has been let go of.
    pub fn recall(&self, span: Span) -> Option<Location> {
        (self.scanner.window.base == 0).then(|| self.locate(span))
    }

    #[inline(always)]
    fn advance(&mut self, mode: TextMode) -> Result<Event> {
        if self.state == State::Content
            && let Some(event) = self.fast_event(mode)
        {
            return Ok(event);
        }
        self.advance_in_full(mode)
    }

    #[inline(never)]
    fn advance_in_full(&mut self, mode: TextMode) -> Result<Event> {
        match self.state {
            State::Finished => return self.failure.clone().map_or(Ok(Event::Eof), Err),
            State::Empty => {
                self.text = Some(0..0);
                self.text_span = self.span;
                return Ok(self.close());
            }
            State::Closed => {
                self.scope.truncate(self.outer_bindings);
                self.state = State::Content;
                if !self.open.is_empty() {
                    return self.advance(mode);
                }
            }
            State::Prolog | State::Content => {}
        }
        let event = self.event(mode).map_err(|fault| {
            self.state = State::Finished;
            self.failure.insert(self.scanner.report(fault)).clone()
        })?;
        self.scanner.window.look_past(self.scanner.index);
        let is_plain = !self.scanner.in_entity() && self.dtd.attribute_lists.is_empty();
        let most = self.scanner.index.saturating_add(self.scanner.limits.value_bytes);
        self.fast_end = if is_plain { self.scanner.window.settled().min(most) } else { 0 };
        Ok(event)
    }

    fn event(&mut self, mode: TextMode) -> Step<Event> {
        self.slide();
        if self.open.is_empty() { self.outside_root() } else { self.inside_root(mode) }
    }

    /// Ends the innermost element.
    #[inline(always)]
    fn close(&mut self) -> Event {
        if let Some(element) = self.open.pop() {
            self.outer_bindings = element.outer_bindings;
            if self.saved_count > self.open.len() {
                self.saved_count = self.open.len();
                self.saved_names.truncate(element.name.start);
            }
        }
        let is_plain = self.outer_bindings == self.scope.count() && !self.open.is_empty();
        self.state = if is_plain { State::Content } else { State::Closed };
        Event::End
    }

    /// The name of the innermost open element, as spelt.
    fn open_name(&self) -> &[u8] {
        self.open_name_in_source().map_or(&[], |(source, name)| &source[name])
    }

    #[inline(always)]
    fn open_name_in_source(&self) -> Option<(&[u8], Range<usize>)> {
        let is_saved = self.saved_count == self.open.len();
        let source: &str = if is_saved { &self.saved_names } else { &self.scanner.window.text };
        Some((source.as_bytes(), self.open.last()?.name.clone()))
    }

    fn save_open_names(&mut self) {
        for element in &mut self.open[self.saved_count..] {
            let name = &self.scanner.window.text[element.name.clone()];
            element.name = super::scope::append(&mut self.saved_names, name);
        }
        self.saved_count = self.open.len();
    }

    /// Lets go of the text before the last event.
    fn slide(&mut self) {
        let surplus = self.scanner.window.surplus(self.span.start);
        if surplus == 0 {
            return;
        }
        self.save_open_names();
        self.scanner.window.discard(surplus);
        self.scanner.index -= surplus;
        self.text = None;
        if !self.tag_is_buffered {
            self.name = RawName::default();
            self.attributes.clear();
        }
    }

    #[inline(always)]
    fn tag_source(&self) -> &str {
        if self.tag_is_buffered { &self.tag_buffer } else { &self.scanner.window.text }
    }

    #[inline(always)]
    fn resolve(&self, name: RawName) -> Name<'_> {
        let source = self.tag_source();
        let (namespace, known) = self.scope.namespace(name.binding);
        Name {
            namespace,
            known,
            prefix: &source[name.prefix()],
            local: &source[name.local..name.end],
        }
    }
}
