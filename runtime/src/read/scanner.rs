//! Feeds events to the validator.

use super::aliases::Respelt;
use super::{Events, Walk};
use crate::datatype::{Datatype, Scope};
use crate::schema::{Element, Expect, Schema, Sought};
use crate::simple::Checked;
use crate::validate::{Attributed, Frame, Holds, Site, Source, Validator, Xsi};
use crate::xml::{self, Bare, Event, Input, Parser, Span};
use crate::{Diagnostic, Error, Limits, Result};

/// Reads or validates all that a scanner gives, and keeps any value that it makes.
pub(crate) type Strict<'r> = &'r mut dyn FnMut(Scanner<'_>) -> Result<()>;

/// An event that the validator has seen.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Step {
    /// A child was opened, at this particle of its parent.
    Start(u32),
    Text,
    /// An element that holds a value was closed. Its text is still at hand.
    Value,
    End,
    Eof,
}

pub(crate) struct Scanner<'a> {
    pub events: Events<'a>,
    pub validator: Validator<'a>,
    pub stack_bytes: usize,
    /// After a fault, the document will be read again.
    pub will_repair: bool,
    /// What each attribute of the last start tag is, unless nobody will ask.
    pub attributes: Option<Vec<Attributed<'static>>>,
    pub(super) respelt: Respelt<'a>,
    /// Nobody will ask for text any more.
    is_only_validating: bool,
    /// A plain value that was matched and is not open. Mostly it is read and never has to be.
    deferred: Option<(&'a Element, &'a Datatype)>,
    /// The error that ended reading.
    failure: Option<Error>,
}

impl<'a> Scanner<'a> {
    pub fn new(schema: &'a Schema, expect: Expect<'a>, input: Input<'a>, limits: Limits) -> Self {
        /// Up to this size, a stream shows the source line of a fault that only its end reveals.
        const KEPT_WHOLE: usize = 256 << 10;
        let mut parser = Parser::new(input, limits, &schema.known);
        parser.keep_whole(KEPT_WHOLE);
        parser.alias_namespaces(&schema.aliases.namespaces);
        Self::over(Events::Text(parser), Validator::new(schema, expect, limits.errors), limits)
    }

    /// Its faults are at [spots](crate::tree::Spot).
    pub fn of_tree(schema: &'a Schema, expect: Expect<'a>, walk: Walk<'a>, limits: Limits) -> Self {
        Self::over(Events::Tree(walk), Validator::new(schema, expect, limits.errors), limits)
    }

    #[inline(always)]
    fn over(events: Events<'a>, mut validator: Validator<'a>, limits: Limits) -> Self {
        validator.limits = limits;
        let stack_bytes = limits.stack_bytes;
        Self {
            events,
            validator,
            stack_bytes,
            will_repair: false,
            attributes: None,
            respelt: Respelt::default(),
            is_only_validating: false,
            deferred: None,
            failure: None,
        }
    }

    /// Validates the rest of the document, and gives every fault found in the whole of it.
    pub fn finish(&mut self) -> Result<()> {
        self.open_deferred();
        (self.attributes, self.is_only_validating) = (None, true);
        while self.failure.is_none() && !self.validator.is_over_cap() {
            if matches!(self.step_lazily(), Ok(Step::Eof) | Err(_)) {
                break;
            }
        }
        if self.failure.is_none() {
            self.failure = self.validator.take_faults();
        }
        self.failure.clone().map_or(Ok(()), Err)
    }

    /// Validates the rest of the element just started, which nobody will ask about.
    pub fn pass_element(&mut self) -> Result<()> {
        self.open_deferred();
        let (depth, attributes) = (self.validator.frames().len(), self.attributes.take());
        self.is_only_validating = true;
        while self.validator.frames().len() >= depth {
            self.advance()?;
        }
        (self.attributes, self.is_only_validating) = (attributes, false);
        Ok(())
    }

    /// The next event of a document that is valid so far.
    #[inline]
    pub fn advance(&mut self) -> Result<Step> {
        let step = self.step()?;
        if self.validator.has_faults() { self.finish().map(|()| step) } else { Ok(step) }
    }

    /// The same, but a child that it starts is not open until [`Self::open_deferred`].
    #[inline(always)]
    pub fn advance_lazily(&mut self) -> Result<Step> {
        let step = self.step_lazily()?;
        if self.validator.has_faults() { self.finish().map(|()| step) } else { Ok(step) }
    }

    /// Whoever asks for the frame or the name of an element that may be deferred, or for the next
    /// event, calls this first. Only [`Self::checked`] does without.
    #[inline]
    pub fn open_deferred(&mut self) {
        if let Some((element, _)) = self.deferred.take() {
            self.open_plain(element);
        }
    }

    /// Whether the element just started is this very one, with no attributes and no default.
    #[inline(always)]
    pub fn is_bare(&self, element: &Element) -> bool {
        let opened = || {
            let is_bare = self.events.attribute_count() == 0 && element.value.is_none();
            self.frame()?.element.filter(|_| is_bare)
        };
        self.deferred().or_else(opened).is_some_and(|started| std::ptr::eq(started, element))
    }

    /// The element just started, if it holds a plain value and is not open.
    #[inline(always)]
    pub fn deferred(&self) -> Option<&'a Element> {
        self.deferred.map(|(element, _)| element)
    }

    /// Reads and closes the element just started, which holds a value. Without one, see [`Self::failure`].
    #[inline(always)]
    pub fn checked(&mut self) -> Option<Checked<'_>> {
        let Some((element, datatype)) = self.deferred.take() else {
            return self.checked_in_events().map(|(checked, _)| checked);
        };
        let event = self.events.take_bare_element(element.name.local_length());
        if !matches!(event, Ok(Event::End)) {
            return self.report_value(element, datatype, event).ok().and(None);
        }
        let (events, text) = (&self.events, self.events.text());
        if let Ok(value) = datatype.check(text, Scope::Document(events)) {
            self.validator.tally(element.name_id);
            return Some(Checked::new(value, text, datatype));
        }
        self.validator.report_plain_value(element, text, site(events, events.text_span()));
        None
    }

    /// The same, with the events that the value borrows from.
    #[inline(never)]
    pub fn checked_in_events(&mut self) -> Option<(Checked<'_>, &Events<'a>)> {
        let datatype = self.frame().filter(|frame| frame.holds == Holds::Value)?.body.datatype()?;
        let event = self.events.simple_content();
        self.close_value(event, datatype)
    }

    /// `event` is what followed the element's text.
    #[inline(always)]
    fn close_value(
        &mut self,
        event: Result<Event>,
        datatype: &'a Datatype,
    ) -> Option<(Checked<'_>, &Events<'a>)> {
        if event.map_err(|error| self.fail(error)).ok()? == Event::Start {
            self.start_in_full();
            return None;
        }
        let events = &self.events;
        let site = site(events, events.text_span());
        let value = self.validator.value(events.text(), site);
        self.validator.close(site);
        let (value, text) = value.filter(|_| !self.validator.has_faults())?;
        Some((Checked::new(value, text, datatype), events))
    }

    #[inline]
    pub fn has_failed(&self) -> bool {
        self.failure.is_some()
    }

    /// If the document is at fault, all its faults.
    #[cold]
    pub fn failure(&mut self) -> Option<Error> {
        if self.failure.is_some() || self.validator.has_faults() {
            self.finish().err()
        } else {
            None
        }
    }

    #[inline]
    pub fn frame(&self) -> Option<&Frame<'a>> {
        self.validator.frames().last()
    }

    /// Of the element just opened, by its declared name if that has an alias.
    #[inline]
    pub fn attribute(&self, index: usize) -> xml::Attribute<'_> {
        self.respelt.attribute(&self.events, index)
    }

    /// Stops with a fault of the current event that is not the validator's to find.
    #[cold]
    pub fn refuse(&mut self, mut fault: Diagnostic) -> Error {
        self.open_deferred();
        fault.location = self.events.locate(self.events.span());
        self.fail(fault.into())
    }

    #[cold]
    pub fn fail(&mut self, error: Error) -> Error {
        self.failure.get_or_insert_with(|| self.validator.end_with(error)).clone()
    }

    pub fn step(&mut self) -> Result<Step> {
        self.step_lazily().inspect(|_| self.open_deferred())
    }

    #[inline(always)]
    fn step_lazily(&mut self) -> Result<Step> {
        let tag = if self.validator.is_plain() { self.events.bare_tag() } else { Bare::Other };
        let matched = match tag {
            Bare::Start(known, local) => {
                self.validator.step_plain(|| Sought::Declared(known, local))
            }
            Bare::Leading(known, text) => {
                self.validator.step_plain(|| Sought::Leading(known, text))
            }
            Bare::End => {
                if !self.validator.close_plain() {
                    self.close();
                }
                return Ok(Step::End);
            }
            Bare::Other => None,
        };
        let Some((leaf, element)) = matched else { return self.step_in_full() };
        match &element.plain_datatype {
            Some(datatype) if self.is_only_validating => return self.pass_value(element, datatype),
            Some(datatype) => self.deferred = Some((element, datatype)),
            None => self.open_plain(element),
        }
        Ok(Step::Start(leaf))
    }

    #[inline(never)]
    fn step_in_full(&mut self) -> Result<Step> {
        let event = match self.frame().map(|frame| frame.holds) {
            Some(Holds::Value) => {
                self.checked_in_events();
                return self.failure.clone().map_or(Ok(Step::Value), Err);
            }
            Some(Holds::Elements) => self.events.next_skipping_space(),
            Some(Holds::Mixed | Holds::Unchecked) if self.ignores_text() => {
                self.events.next_skipping_space()
            }
            _ => self.events.next(),
        };
        Ok(match event.map_err(|error| self.fail(error))? {
            Event::Start => Step::Start(self.start_in_full()),
            Event::End => {
                self.close();
                Step::End
            }
            Event::Text => {
                self.validator
                    .text(self.events.text(), site(&self.events, self.events.text_span()));
                Step::Text
            }
            Event::Eof => Step::Eof,
        })
    }

    #[inline(never)]
    fn close(&mut self) {
        self.validator.close(site(&self.events, self.events.span()));
    }

    /// Text in open content matters only to assertions, and to a fixed value, which takes a declaration.
    #[inline]
    fn ignores_text(&self) -> bool {
        self.is_only_validating
            && !self.validator.is_recording()
            && self.frame().is_some_and(|frame| frame.element.is_none())
    }

    /// Opens the child that was matched by its bare tag.
    #[inline(never)]
    fn open_plain(&mut self, element: &'a Element) {
        self.events.take_bare_tag(element.name.local_length());
        self.validator.open_matched(element);
        self.attributes.iter_mut().filter(|kept| !kept.is_empty()).for_each(Vec::clear);
        self.validator.end_attributes(site(&self.events, self.events.span()));
    }

    /// Checks the whole of a matched child. It is opened only if there is a fault to report in it.
    #[inline(always)]
    fn pass_value(&mut self, element: &'a Element, datatype: &'a Datatype) -> Result<Step> {
        let event = self.events.take_bare_element(element.name.local_length());
        if matches!(event, Ok(Event::End))
            && datatype.accepts(self.events.text(), Scope::Document(&self.events))
        {
            self.validator.tally(element.name_id);
            return Ok(Step::Value);
        }
        self.report_value(element, datatype, event)
    }

    #[cold]
    fn report_value(
        &mut self,
        element: &'a Element,
        datatype: &'a Datatype,
        event: Result<Event>,
    ) -> Result<Step> {
        self.validator.open_matched(element);
        self.close_value(event, datatype);
        self.failure.clone().map_or(Ok(Step::Value), Err)
    }

    #[inline(never)]
    fn start_in_full(&mut self) -> u32 {
        let events = &self.events;
        let (schema, site) = (self.validator.schema, site(events, events.span()));
        let (mut name, has_aliases) = (events.name(), schema.aliases.depend_on_place());
        if has_aliases {
            self.respelt.find_element(&self.validator, name);
            name = self.respelt.element.unwrap_or(name);
        }
        let (child, indexes) = (self.validator.child(name, site), 0..events.attribute_count());
        let xsi = Xsi::among(indexes.clone().map(|index| events.attribute(index)));
        if let Some(element) = child.element.filter(|element| !element.alternatives.is_empty()) {
            let given = self.respelt.for_alternatives(schema, element, events);
            self.validator.select(element, name, &given, site);
        }
        self.validator.open(child, name, &xsi, site);
        if has_aliases && let Some(body) = self.validator.checked_body() {
            self.respelt.find_attributes(schema, body, events);
        }
        self.attributes.iter_mut().for_each(Vec::clear);
        for attribute in indexes.map(|index| self.respelt.attribute(events, index)) {
            let site = Site { span: attribute.span, ..site };
            let attributed = self.validator.attribute(attribute.name, attribute.value, site);
            if let Some(kept) = &mut self.attributes {
                kept.push(attributed.into_owned());
            }
        }
        self.validator.end_attributes(site);
        child.leaf
    }
}

#[inline]
fn site<'p>(events: &'p Events<'_>, span: Span) -> Site<'p> {
    Site { source: events, span }
}
