//! Checks and writes the tags, attributes and text of declared elements.

use compact_str::CompactString;

use super::namespaces::Namespaces;
use super::writer::{State, Writer};
use crate::datatype::{Scope, Value, WhiteSpace};
use crate::error::quoted;
use crate::schema::{Element, ElementId, Expect, Sought, TypeId, XSI};
use crate::simple::{QNameSpeller, TextOut};
use crate::validate::{Child, Holds, PathStep, Site, Xsi};
use crate::values::{Hint, Original};
use crate::xml::chars::find_illegal;
use crate::xml::escape::is_plain_text;
use crate::xml::{self, Span};
use crate::{Diagnostic, ErrorKind, Result, xs};

pub(super) const NOWHERE: Span = Span { start: 0, end: 0 };

#[inline]
pub(super) fn site<'s>(names: &'s Namespaces<'_>) -> Site<'s> {
    Site { source: names, span: NOWHERE }
}

impl<'a> Writer<'a> {
    /// Starts the start tag, if that is still to do.
    #[inline]
    pub(super) fn open(&mut self) -> Result<()> {
        if self.place.state == State::Unopened { self.open_now(None) } else { Ok(()) }
    }

    /// The name of the declared element at hand, and its declared type.
    #[inline(always)]
    pub(super) fn declared(&mut self) -> Result<(xml::Name<'a>, TypeId)> {
        let schema = self.schema;
        match (self.place.element.map(|id| schema.element(id)), self.validator.expect) {
            (Some(element), _) => {
                Ok((schema.xml_name(&element.name), self.validator.next_type(element)))
            }
            (None, Expect::Type { type_id, name }) if self.validator.frames().is_empty() => {
                let (namespace, local) = name.unwrap_or(("", schema.name_for_type(type_id)));
                Ok((schema.any_name(namespace, "", local), type_id))
            }
            (None, _) => Err(self.mismatch()),
        }
    }

    /// Whether the element at hand is a child that has no hint, and nothing to declare for its name.
    #[inline(always)]
    pub(super) fn is_plainly_named(&self) -> bool {
        self.place.element.is_some_and(|id| self.names_plainly(self.schema.element(id)))
    }

    #[inline(always)]
    fn names_plainly(&self, element: &Element) -> bool {
        let depth = self.validator.frames().len();
        depth > 0 && !self.hints.reach(depth) && self.names.is_ready(element.name.namespace)
    }

    /// Gives the declared element at hand its prefix. Binds nothing the second time.
    #[inline(never)]
    pub(super) fn bind_name(&mut self) -> Result<CompactString> {
        let (name, _) = self.declared()?;
        self.names.begin(name.namespace, true);
        let known = self.schema.namespace(name.known).map(|_| name.known);
        let Some(index) = known.or_else(|| self.names.index_of(name.namespace)) else {
            let wanted = xs::QName::from_parts(name.namespace, "root", name.local);
            return Ok(self.names.prefix_for(self.place.mark, &wanted, true, true));
        };
        let prefix = self.names.element_prefix(index, self.hinted_prefix());
        self.names.bind_element(self.place.mark, index, &prefix);
        Ok(prefix)
    }

    /// The prefix that the element at hand was read with, if that was not the usual one.
    pub(super) fn hinted_prefix(&self) -> Option<CompactString> {
        let element = self.schema.element(self.place.element?);
        self.hints.prefix(|| self.path_to(element))
    }

    /// The path, as hints have it, of a child that is about to open.
    fn path_to(&self, element: &Element) -> Vec<PathStep> {
        let own = (element.name_id, self.validator.children_named(element.name_id) + 1);
        self.validator.path_steps().chain([own]).skip(1).collect()
    }

    #[inline]
    pub(super) fn match_child(&mut self, name: xml::Name<'_>) -> Child<'a> {
        self.validator.child_at(self.place.leaf, self.place.element, name, site(&self.names))
    }

    /// `value` is the text of a simple value that is all the element has.
    #[inline(never)]
    fn open_now(&mut self, value: Option<&str>) -> Result<()> {
        let (leaf, declared) = (self.place.leaf, self.place.element);
        if self.place.held.is_none()
            && self.validator.is_plain()
            && self.is_plainly_named()
            && let Some((_, element)) =
                self.validator.step_plain(|| Sought::Particle(leaf, declared))
        {
            (self.place.state, self.place.body) =
                (State::InStartTag, self.validator.open_matched(element));
            self.place.tag = self.sink.start_declared(&self.names, element);
            return Ok(());
        }
        self.open_in_full(value)
    }

    #[inline(never)]
    fn open_in_full(&mut self, value: Option<&str>) -> Result<()> {
        let (name, declared) = self.declared()?;
        let held = self.place.held.unwrap_or(declared);
        let is_ready = !self.hints.has_prefixes()
            && !self.validator.frames().is_empty()
            && self.names.is_ready(name.known);
        let bound = if is_ready { None } else { Some(self.bind_name()?) };
        let child = self.match_child(name);
        let depth = self.validator.frames().len();
        let mut xsi = Xsi::default();
        xsi.type_id = (held != declared).then_some(held);
        if self.hints.reach(depth) {
            self.recall_hint(child.element, held, value, &mut xsi);
        }
        (self.place.state, self.place.body) = (State::InStartTag, self.schema.body(held));
        let name = match &bound {
            Some(prefix) => xml::Name { prefix, ..name },
            None => self.names.spelt(name.known, name.local, false),
        };
        self.place.tag = self.sink.start(name, None);
        self.validator.open(child, name, &xsi, site(&self.names));
        self.sink.set_type(self.validator.frames().last(), false);
        if let Some(type_id) = xsi.type_id {
            let text = self.names.type_name(&self.schema.type_of(type_id).name);
            // The name of a type holds no character that could make this fail.
            let _ = self.sink.attribute(self.names.spelt(XSI, "type", true), &text);
        }
        if let Some(hint) = self.place.hint().cloned() {
            self.write_any_attributes(&hint.attributes, false);
        }
        if depth == 0 {
            self.push_root_attributes(self.place.mark, true);
        }
        Ok(())
    }

    fn recall_hint(
        &mut self,
        element: Option<&Element>,
        held: TypeId,
        value: Option<&str>,
        xsi: &mut Xsi<'_>,
    ) {
        let Some(element) = element else { return };
        let (schema, path) = (self.schema, self.path_to(element));
        let takes_value = |hint: &Hint, type_id| {
            let parses = |(datatype, text): (&std::sync::Arc<crate::datatype::Datatype>, _)| {
                datatype.parse(text, Scope::Document(&self.names)).is_ok()
            };
            schema.type_of(held).is_simple
                && (hint.holds_data()
                    || value.is_some_and(|text| self.unchanged(hint, held, text).is_some())
                    || schema.body(type_id).datatype().zip(value).is_some_and(parses))
        };
        let fits = |hint: &Hint, type_id| {
            xsi.type_id.is_none()
                && schema.may_replace(held, type_id, element.blocked)
                && (schema.same_body(type_id, held) || takes_value(hint, type_id))
        };
        let Some(hint) = self.hints.get(&path) else { return };
        match hint.type_id {
            Some(type_id) if fits(&hint, type_id) => xsi.type_id = Some(type_id),
            Some(_) if hint.holds_data() => return,
            _ => {}
        }
        self.place.extras().hint = Some(hint);
    }

    /// The hint's original, if `text` is still that value of the type `held`.
    fn unchanged<'h>(&self, hint: &'h Hint, held: TypeId, text: &str) -> Option<&'h Original> {
        hint.original.as_deref().filter(|original| self.means(text, held, &original.held))
    }

    fn means(&self, text: &str, type_id: TypeId, value: &Value<'_>) -> bool {
        self.schema.body(type_id).datatype().is_some_and(|datatype| {
            datatype.parse(text, Scope::Document(&self.names)).is_ok_and(|found| found == *value)
        })
    }

    /// Goes back to the text that was read, where `text` means something else under its `xsi:type`.
    #[cold]
    fn account_for_xsi_type(&mut self, text: &mut String) {
        let (Some(hint), Some(frame)) =
            (self.place.hint().cloned(), self.validator.frames().last())
        else {
            return;
        };
        let original = self
            .unchanged(&hint, self.place.held.unwrap_or(frame.declared), text)
            .filter(|original| !self.means(text, frame.type_id, &original.actual));
        let Some(original) = original else { return };
        text.clear();
        match &original.actual {
            Value::QName(name) if name.prefix().is_empty() => self.names.spell(name, text),
            _ => text.push_str(&original.text),
        }
        for binding in &original.bindings {
            self.names.bind_among_declared(self.place.mark, &binding.prefix, &binding.uri);
        }
    }

    /// Writes a whole child that is an ordinary, valid simple value. Otherwise nothing changes.
    #[inline(always)]
    pub(super) fn write_plain_value(
        &mut self,
        leaf: u32,
        id: ElementId,
        mark: usize,
        spell: impl FnOnce(&mut TextOut<'_>) -> bool,
    ) -> bool {
        let element = self.schema.element(id);
        let Some(datatype) = &element.plain_datatype else { return false };
        if !(self.validator.is_plain() && self.names_plainly(element)) {
            return false;
        }
        self.scratch.clear();
        let mut text = TextOut::new(&mut self.scratch, &mut self.names);
        if !spell(&mut text) {
            return false;
        }
        let (is_proved, has_fault) = (text.is_proved(datatype), text.fault().is_some());
        let is_plain = text.is_plain() || is_plain_text(&self.scratch);
        let is_valid = is_proved
            || !has_fault
                && self.names.fault.is_none()
                && self.names.local.mark() == mark
                && (is_plain || find_illegal(&self.scratch).is_none())
                && datatype.accepts(&self.scratch, Scope::Document(&self.names));
        if !is_valid || self.validator.step_plain(|| Sought::Particle(leaf, Some(id))).is_none() {
            self.names.local.leave(mark);
            return false;
        }
        self.validator.tally(element.name_id);
        self.sink.simple_element(&self.names, element, &self.scratch, is_plain);
        true
    }

    /// Writes `scratch` as the body's attribute of this index.
    pub(super) fn write_attribute(&mut self, index: usize) -> Result<()> {
        let Some(attribute) =
            self.place.body.attributes.get(index).filter(|_| self.place.state == State::InStartTag)
        else {
            return Err(self.mismatch());
        };
        self.report_spelling_fault();
        self.validator.declared_attribute(index, &self.scratch, site(&self.names));
        let name = self.names.spelt(attribute.name.namespace, attribute.name.local(), true);
        if let Err(c) = self.sink.attribute(name, &self.scratch) {
            self.report_character(c, Some(attribute.name.local()));
        }
        Ok(())
    }

    /// Writes `scratch` as the element's value, and closes the element.
    pub(super) fn write_value(&mut self) -> Result<()> {
        let mut text = std::mem::take(&mut self.scratch);
        if self.place.state == State::Unopened {
            self.open_now(Some(&text))?;
        }
        if self.place.hint().is_some() {
            self.account_for_xsi_type(&mut text);
        }
        if self.place.element.is_some_and(|id| self.schema.element(id).value.is_some()) {
            self.account_for_default(&mut text);
        }
        self.report_spelling_fault();
        self.end_attributes();
        if self.holds() == Some(Holds::Value) {
            self.validator.value(&text, site(&self.names));
        }
        if !text.is_empty() {
            self.push_text(&text);
        }
        self.end_tag();
        self.scratch = text;
        Ok(())
    }

    /// An empty element takes its default, so it is empty only when that is meant.
    #[cold]
    fn account_for_default(&mut self, text: &mut String) {
        let default = self.place.element.and_then(|id| self.schema.element(id).value.as_ref());
        let Some((default, datatype)) = default.zip(self.place.body.datatype()) else { return };
        let value = datatype.parse(text, Scope::Document(&self.names)).ok();
        let is_default =
            value.is_some() && value == datatype.parse(&default.text, Scope::Expanded).ok();
        if is_default && self.place.hint().is_some_and(|hint| hint.was_empty) {
            text.clear();
        } else if text.is_empty() && !is_default && datatype.white_space() == WhiteSpace::Collapse {
            text.push(' ');
        } else if text.is_empty() && !is_default {
            let message = format!("an empty value would read back as {}", quoted(&default.text));
            self.names.fault.get_or_insert(Diagnostic::new(ErrorKind::Value, message));
        }
    }

    /// Readies the current element for a child.
    #[inline(always)]
    pub(super) fn before_child(&mut self) -> Result<()> {
        self.end_attributes();
        if self.stack.is_spent() || self.has_more_than_children() {
            self.write_before_child()?;
        }
        self.place.children += 1;
        Ok(())
    }

    #[inline(always)]
    fn has_more_than_children(&self) -> bool {
        self.indent || self.place.extras.is_some()
    }

    #[inline(never)]
    fn write_before_child(&mut self) -> Result<()> {
        if self.stack.is_spent() {
            return Err(self.fail(self.stack.fault()));
        }
        self.write_open_content(false)?;
        if let Some(text) = self.place.take_text() {
            self.write_text(text.at(self.place.children));
            self.place.extras().text = Some(text);
        }
        if self.indent {
            self.new_line(0);
        }
        Ok(())
    }

    /// Writes whatever the current element still lacks.
    #[inline(always)]
    pub(super) fn close(&mut self) -> Result<()> {
        if self.place.state != State::Closed {
            self.close_now()?;
        }
        match self.validator.is_over_cap().then(|| self.validator.take_faults()).flatten() {
            Some(faults) => Err(faults),
            None => Ok(()),
        }
    }

    #[inline(never)]
    fn close_now(&mut self) -> Result<()> {
        self.open()?;
        self.end_attributes();
        if self.holds() == Some(Holds::Value) {
            return Err(self.mismatch());
        }
        if self.has_more_than_children() {
            self.write_after_children()?;
        }
        self.end_tag();
        Ok(())
    }

    #[inline(never)]
    fn write_after_children(&mut self) -> Result<()> {
        self.write_open_content(true)?;
        if let Some(text) = self.place.take_text() {
            let children = self.place.children;
            self.write_text(text.at(children));
            // Children were removed, so no text can be trusted to stand by the right one.
            if let Some((place, run)) = text.iter().find(|(place, _)| *place > children) {
                let message = format!(
                    "the text {} is placed after child {place}, but the element has {children}",
                    quoted(run)
                );
                let help = "when you remove a child, move the text after it too".to_owned();
                let fault = Diagnostic::new(ErrorKind::Unexpected, message).found(run).help(help);
                self.validator.report(fault, None, site(&self.names));
            }
        }
        if self.indent && self.place.children > 0 {
            self.new_line(1);
        }
        Ok(())
    }

    fn write_text(&mut self, text: &str) {
        if !text.is_empty() {
            self.validator.text(text, site(&self.names));
            self.push_text(text);
        }
    }

    /// Does nothing the second time.
    #[inline(always)]
    pub(super) fn end_attributes(&mut self) {
        if self.place.state == State::InStartTag {
            self.place.state = State::InContent;
            if self.names.local.mark() > self.place.mark {
                self.declare(self.place.mark);
            }
            self.validator.end_attributes(site(&self.names));
        }
    }

    /// Declares what the element of `mark` has bound.
    #[inline(never)]
    pub(super) fn declare(&mut self, mark: usize) {
        self.names.local.undeclared(mark).for_each(|(prefix, uri)| self.sink.declare(prefix, uri));
    }

    #[inline(always)]
    fn end_tag(&mut self) {
        if !(self.validator.is_plain() && self.validator.close_plain()) {
            self.validator.close(site(&self.names));
        }
        self.sink.end(self.place.tag);
        self.names.leave(self.place.mark);
        self.place.state = State::Closed;
    }

    #[inline]
    pub(super) fn push_text(&mut self, text: &str) {
        if let Err(c) = self.sink.text(text) {
            self.report_character(c, None);
        }
    }

    #[inline]
    pub(super) fn holds(&self) -> Option<Holds> {
        self.validator.frames().last().map(|frame| frame.holds)
    }

    fn new_line(&mut self, outdent: usize) {
        if self.holds() == Some(Holds::Elements) {
            self.sink.plain_text("\n");
            (outdent..self.validator.frames().len()).for_each(|_| self.sink.plain_text("  "));
        }
    }

    #[inline]
    pub(super) fn report_spelling_fault(&mut self) {
        if self.names.fault.is_some()
            && let Some(fault) = self.names.fault.take()
        {
            self.validator.report(fault, None, site(&self.names));
        }
    }

    #[cold]
    pub(super) fn report_character(&mut self, c: char, attribute: Option<&str>) {
        let step = attribute.map(|name| format!("@{name}"));
        self.validator.report(xml::escape::unwritable(c), step.as_deref(), site(&self.names));
    }
}
