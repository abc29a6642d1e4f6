//! A cursor over the document, or over the entity that is being expanded.

use std::collections::HashSet;
use std::sync::Arc;

use super::chars::{find_name_end, is_name_start, is_space};
use super::place::boundary;
use super::search::ByteSet;
use super::window::Window;
use super::{Input, Span};
use crate::error::{Diagnostic, Error, ErrorKind, quoted};
use crate::limits::Limits;

/// How far past a token's end the grammar looks.
const PEEK_BYTES: usize = 16;

pub(super) type Step<T = ()> = Result<T, Fault>;

/// A diagnostic whose line and column are not worked out yet.
pub(super) struct Fault(Box<(Diagnostic, Span)>);

/// Reads more input on demand, and only ever appends to the window within an event.
pub(super) struct Scanner<'i> {
    pub window: Window<'i>,
    /// The place in the window. It rests after the reference while an entity is read.
    pub index: usize,
    pub limits: Limits,
    expansions: Vec<Expansion>,
    expanding: HashSet<Arc<str>>,
    /// The outermost reference being expanded.
    reference: Span,
    added_bytes: usize,
    token: &'static str,
    token_start: u64,
    barrier: Option<Barrier>,
}

struct Expansion {
    /// The reference, such as `&name;`.
    reference: Arc<str>,
    text: Arc<str>,
    index: usize,
    /// How many elements were open at the reference.
    depth: usize,
}

/// What the scanner ran into. It is the true cause of whatever the grammar then finds amiss.
#[derive(Clone, Copy)]
enum Barrier {
    TokenSize,
    EndOfText,
}

impl Fault {
    #[cold]
    pub fn malformed(span: Span, message: impl Into<String>) -> Self {
        Self(Box::new((Diagnostic::new(ErrorKind::Malformed, message), span)))
    }

    #[cold]
    pub fn limit(span: Span, message: String, field: &str) -> Self {
        let fault = Self(Box::new((Diagnostic::new(ErrorKind::Limit, message), span)));
        fault.help(format!("if the document is trusted, raise `Limits::{field}`"))
    }

    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.0.0.help = Some(help.into());
        self
    }

    pub fn expected(mut self, expected: impl Into<String>) -> Self {
        self.0.0.expected = Some(expected.into());
        self
    }

    pub fn found(mut self, text: &str) -> Self {
        self.0.0 = self.0.0.found(text);
        self
    }
}

impl<'i> Scanner<'i> {
    pub fn new(input: Input<'i>, limits: Limits) -> Self {
        Self {
            window: Window::new(input),
            index: 0,
            limits,
            expansions: Vec::new(),
            expanding: HashSet::new(),
            reference: Span::default(),
            added_bytes: 0,
            token: "text",
            token_start: 0,
            barrier: None,
        }
    }

    /// Starts something that `Limits::value_bytes` bounds.
    pub fn begin(&mut self, token: &'static str) {
        self.token = token;
        self.token_start = self.offset();
    }

    /// Checks the size of what [`Self::begin`] started.
    pub fn finish(&self) -> Step {
        self.check_size((self.offset() - self.token_start) as usize)
    }

    pub fn check_size(&self, bytes: usize) -> Step {
        if bytes > self.limits.value_bytes { Err(self.oversized()) } else { Ok(()) }
    }

    pub fn peek(&mut self) -> Option<u8> {
        self.peek_at(0)
    }

    pub fn peek_at(&mut self, distance: usize) -> Option<u8> {
        loop {
            let byte = self.rest().as_bytes().get(distance).copied();
            if byte.is_some() || !self.more() {
                return byte;
            }
        }
    }

    pub fn peek_char(&mut self) -> Option<char> {
        self.peek()?;
        self.rest().chars().next()
    }

    /// The text ahead, as far as it has been read.
    pub fn at_hand(&mut self) -> &str {
        self.peek();
        self.rest()
    }

    pub fn advance(&mut self, bytes: usize) {
        *self.expansions.last_mut().map_or(&mut self.index, |entity| &mut entity.index) += bytes;
    }

    #[inline]
    pub fn looks_at(&mut self, literal: &str) -> bool {
        match self.rest().as_bytes().get(..literal.len()) {
            Some(ahead) => ahead == literal.as_bytes(),
            None => self.reads_on_to(literal),
        }
    }

    /// Asks for more input only while it matches.
    fn reads_on_to(&mut self, literal: &str) -> bool {
        self.at_hand().starts_with(literal)
            || literal
                .bytes()
                .enumerate()
                .all(|(distance, byte)| self.peek_at(distance) == Some(byte))
    }

    #[inline]
    pub fn eat(&mut self, literal: &str) -> bool {
        let found = self.looks_at(literal);
        if found {
            self.advance(literal.len());
        }
        found
    }

    pub fn expect(&mut self, literal: &str) -> Step {
        if self.eat(literal) { Ok(()) } else { Err(self.unexpected(&format!("`{literal}`"))) }
    }

    /// Consumes text up to the index that `find` gives, or all of it.
    pub fn take_until(&mut self, find: impl Fn(&str) -> Option<usize>) -> &str {
        let mut length = 0;
        loop {
            let unseen = &self.rest()[length..];
            let found = find(unseen);
            length += found.unwrap_or(unseen.len());
            if found.is_some() || !self.more() {
                break;
            }
        }
        self.advance(length);
        let (text, end) = self.source();
        &text[end - length..end]
    }

    pub fn take_until_any(&mut self, stops: &ByteSet) -> &str {
        self.take_until(|text| stops.find(text.as_bytes()))
    }

    /// Whether there was any.
    pub fn skip_space(&mut self) -> bool {
        self.peek().is_some_and(is_space)
            && !self.take_until(|text| text.bytes().position(|byte| !is_space(byte))).is_empty()
    }

    pub fn expect_space(&mut self) -> Step {
        if self.skip_space() { Ok(()) } else { Err(self.unexpected("a space")) }
    }

    /// Consumes `=` and any space around it.
    pub fn equals(&mut self) -> Step {
        self.skip_space();
        self.expect("=")?;
        self.skip_space();
        Ok(())
    }

    /// Consumes a CR and gives what it stands for. In an entity it came from `&#13;`, and stays.
    pub fn carriage_return(&mut self) -> char {
        self.advance(1);
        if self.in_entity() {
            return '\r';
        }
        self.eat("\n");
        '\n'
    }

    /// Consumes an opening quote.
    pub fn quote(&mut self) -> Step<u8> {
        let quote = self.peek().filter(|byte| matches!(byte, b'"' | b'\''));
        let quote = quote.ok_or_else(|| self.unexpected("a value in quotes"))?;
        self.advance(1);
        Ok(quote)
    }

    /// A quoted string in which references mean nothing.
    pub fn literal(&mut self) -> Step<(String, Span)> {
        let quote = self.quote()?;
        let start = self.here();
        let text = self.take_until(|text| memchr::memchr(quote, text.as_bytes())).to_owned();
        let span = self.since(start);
        self.expect(if quote == b'"' { "\"" } else { "'" })?;
        Ok((text, span))
    }

    pub fn name_characters(&mut self) -> &str {
        self.take_until(find_name_end)
    }

    /// A name with at most one colon, which is inside it.
    pub fn qualified_name(&mut self, what: &str) -> Step<&str> {
        self.name(what, |name| {
            name.bytes().position(|byte| byte == b':').is_none_or(|colon| {
                let local = &name[colon + 1..];
                colon > 0 && local.starts_with(is_name_start) && local.bytes().all(|b| b != b':')
            })
        })
    }

    pub fn plain_name(&mut self, what: &str) -> Step<&str> {
        self.name(what, |name| !name.contains(':'))
    }

    /// The document offset at which the next character starts.
    pub fn here(&self) -> u64 {
        if self.in_entity() { self.reference.start } else { self.offset() }
    }

    pub fn since(&self, start: u64) -> Span {
        Span { start, end: self.offset() }
    }

    /// The span of the next `bytes`.
    pub fn ahead(&self, bytes: usize) -> Span {
        let start = self.offset();
        if self.in_entity() { self.reference } else { Span { start, end: start + bytes as u64 } }
    }

    pub fn in_entity(&self) -> bool {
        !self.expansions.is_empty()
    }

    /// How many entities are being expanded.
    pub fn nesting(&self) -> usize {
        self.expansions.len()
    }

    /// How many elements were open when the innermost entity began.
    pub fn entity_depth(&self) -> Option<usize> {
        self.expansions.last().map(|entity| entity.depth)
    }

    /// Goes on in the replacement `text` of a `reference` that was just read from `start`.
    pub fn enter(&mut self, reference: Arc<str>, text: Arc<str>, start: u64, depth: usize) -> Step {
        self.reference = self.since(start);
        if !self.expanding.insert(reference.clone()) {
            let message = format!("the entity {} refers to itself", quoted(&reference));
            return Err(Fault::malformed(self.reference, message));
        }
        // A nested reference is part of its parent's text, so even an empty entity costs.
        self.charge(text.len(), self.reference)?;
        self.expansions.push(Expansion { reference, text, index: 0, depth });
        Ok(())
    }

    pub fn leave(&mut self) {
        if let Some(entity) = self.expansions.pop() {
            self.expanding.remove(&entity.reference);
        }
    }

    /// Counts text that the DOCTYPE adds to the document.
    pub fn charge(&mut self, bytes: usize, span: Span) -> Step {
        self.added_bytes = self.added_bytes.saturating_add(bytes);
        let most = self.limits.entity_bytes;
        if self.added_bytes > most {
            let message = format!("entities and attribute defaults add more than {most} bytes");
            return Err(Fault::limit(span, message, "entity_bytes"));
        }
        Ok(())
    }

    /// The fault of finding anything but `expected` next.
    #[cold]
    pub fn unexpected(&mut self, expected: &str) -> Fault {
        let fault = match self.peek_char() {
            Some(c) => {
                let text = c.to_string();
                let shown = match c {
                    ' ' | '\t' => "space".to_owned(),
                    '\n' | '\r' => "end of line".to_owned(),
                    _ if c.is_whitespace() => format!("character U+{:04X}", u32::from(c)),
                    _ => quoted(&text),
                };
                let message = format!("unexpected {shown} in {}", self.token);
                Fault::malformed(self.ahead(text.len()), message).found(&text)
            }
            None if self.in_entity() => {
                Fault::malformed(self.reference, "markup is left unfinished")
            }
            None => Fault::malformed(self.ahead(0), "the document is cut off"),
        };
        fault.expected(expected)
    }

    /// Whether the input truly ended, after [`Self::peek`] gave nothing.
    pub fn ended_cleanly(&self) -> bool {
        matches!(self.barrier, Some(Barrier::EndOfText)) && self.window.fault().is_none()
    }

    #[cold]
    pub fn report(&mut self, fault: Fault) -> Error {
        let fault = match (self.barrier, self.window.fault()) {
            (Some(Barrier::EndOfText), Some(error)) => return error,
            (Some(Barrier::TokenSize), _) => self.oversized(),
            _ => fault,
        };
        let (mut diagnostic, span) = *fault.0;
        if let (Some(entity), ErrorKind::Malformed) = (self.expansions.last(), diagnostic.kind) {
            diagnostic.message += &format!(", in the text of {}", quoted(&entity.reference));
        }
        self.window.look_past(self.index + PEEK_BYTES);
        diagnostic.location = Some(self.window.locate(span));
        diagnostic.into()
    }

    fn offset(&self) -> u64 {
        self.window.base + self.index as u64
    }

    fn source(&self) -> (&str, usize) {
        match self.expansions.last() {
            Some(entity) => (&entity.text, entity.index),
            None => (&self.window.text, self.index),
        }
    }

    /// The index that the current token may not be read past.
    fn reach(&self) -> usize {
        let start = self.token_start.saturating_sub(self.window.base) as usize;
        start.saturating_add(self.limits.value_bytes).saturating_add(PEEK_BYTES)
    }

    #[inline]
    fn rest(&self) -> &str {
        let (text, index) = self.source();
        if self.in_entity() || self.reach() >= text.len() {
            return &text[index..];
        }
        &text[index..boundary(text, self.reach()).max(index)]
    }

    fn more(&mut self) -> bool {
        if self.in_entity() {
            return false;
        }
        if self.window.text.len() > self.reach() {
            self.barrier = Some(Barrier::TokenSize);
        } else if self.window.grow() {
            return true;
        } else {
            self.barrier = Some(Barrier::EndOfText);
        }
        false
    }

    fn name(&mut self, what: &str, has_legal_colons: fn(&str) -> bool) -> Step<&str> {
        if !self.peek_char().is_some_and(is_name_start) {
            return Err(self.unexpected(what));
        }
        let start = self.here();
        let length = self.name_characters().len();
        let (text, end) = self.source();
        let name = &text[end - length..end];
        if !has_legal_colons(name) {
            let message = format!("{} is not valid as {what}: a colon is misplaced", quoted(name));
            return Err(Fault::malformed(self.since(start), message).found(name));
        }
        Ok(name)
    }

    #[cold]
    fn oversized(&self) -> Fault {
        let message = format!("{} is longer than {} bytes", self.token, self.limits.value_bytes);
        Fault::limit(
            Span { start: self.token_start, end: self.token_start },
            message,
            "value_bytes",
        )
    }
}
