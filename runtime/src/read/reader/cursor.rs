//! Walks a type's particles in step with its fields.
//!
//! The validator has already said which particle the next child matches, so a field only asks
//! whether that is its own.

use super::{Next, Place, Reader};
use crate::read::{Step, foreign};
use crate::schema::{Element, NodeKind};
use crate::validate::Attributed;
use crate::{OpenElement, Result};

/// What was entered to read an item, with all that it takes to come out again.
#[derive(Clone, Copy)]
pub(crate) enum Entered {
    Group { outer_group: u32, outer_cursor: u32 },
    Element,
    BareValue,
}

impl<'a> Reader<'a> {
    /// Passes the next particle, and enters the group or the child that it matches.
    #[inline(never)]
    pub(crate) fn enter(&mut self, is_simple: bool) -> Result<Entered> {
        let index = self.place.cursor;
        let Some(node) = self.place.nodes.get(index as usize) else { return Err(self.mismatch()) };
        let head = match node.kind {
            NodeKind::Element(id) => Some(self.schema.element(id)),
            NodeKind::Wildcard(_) => None,
            NodeKind::Sequence | NodeKind::Choice | NodeKind::All => {
                let outer_group = std::mem::replace(&mut self.place.group, index);
                self.place.cursor = index + 1;
                return Ok(Entered::Group { outer_group, outer_cursor: node.end });
            }
        };
        if self.peek()? != Some(index) {
            return Err(self.mismatch());
        }
        self.place.cursor = node.end;
        self.place.children += 1;
        if self.has_synonyms() && head.is_some() {
            self.note_prefix();
        }
        if is_simple && head.is_some_and(|head| self.scanner.is_bare(head)) {
            self.next = Next::BareValue;
            return Ok(Entered::BareValue);
        }
        self.begin_element(head).map(|()| Entered::Element)
    }

    /// A fault waits for the next call, so that the value just read need not be moved or dropped.
    #[inline]
    pub(crate) fn leave(&mut self, entered: Entered) {
        match entered {
            Entered::Group { outer_group, outer_cursor } => {
                (self.place.group, self.place.cursor) = (outer_group, outer_cursor);
            }
            Entered::Element => self.leave_element(),
            Entered::BareValue => {}
        }
    }

    #[inline(never)]
    fn leave_element(&mut self) {
        let is_sound = !self.scanner.has_failed() && self.end_element().is_ok();
        self.next = if is_sound { Next::Unread } else { Next::Failed };
        if let Some(parent) = self.parents.pop() {
            self.place = parent;
        }
    }

    /// Passes the next particle, unless the next child lies within it.
    #[inline(never)]
    pub(crate) fn skip_if_absent(&mut self) -> bool {
        let index = self.place.cursor;
        let Some(node) = self.place.nodes.get(index as usize) else {
            self.defer_mismatch();
            return true;
        };
        let is_absent = self.next_leaf().is_none_or(|leaf| leaf < index || node.end <= leaf);
        if is_absent {
            self.place.cursor = node.end;
        }
        is_absent
    }

    /// The same as `peek`, with any fault deferred.
    #[inline(always)]
    pub(super) fn next_leaf(&mut self) -> Option<u32> {
        self.peek().map_err(|error| self.defer(error)).ok()?
    }

    /// Moves the cursor to the member of the current group that the next child lies within.
    pub(super) fn next_member(&mut self) -> Result<Option<&'a str>> {
        let (nodes, group) = (self.place.nodes, self.place.group);
        let Some(mut index) = self.peek()? else { return Ok(None) };
        while let Some(node) = nodes.get(index as usize).filter(|_| index > group) {
            if node.parent == group {
                self.place.cursor = index;
                return Ok(Some(node.label(self.schema)));
            }
            index = node.parent;
        }
        Ok(None)
    }

    /// The particle of the next child, or `None` at the end of the element.
    #[inline(always)]
    pub(super) fn peek(&mut self) -> Result<Option<u32>> {
        if !matches!(self.next, Next::Child(_) | Next::End) {
            self.read_next()?;
        }
        Ok(if let Next::Child(leaf) = self.next { Some(leaf) } else { None })
    }

    #[inline(never)]
    fn read_next(&mut self) -> Result<()> {
        if self.next != Next::Unread {
            return Err(self.mismatch());
        }
        self.scanner.open_deferred();
        self.next = loop {
            match self.scanner.advance_lazily()? {
                Step::Start(leaf) if self.is_open_content(leaf) => self.keep_open_element()?,
                Step::Start(leaf) => break Next::Child(leaf),
                Step::End | Step::Eof => break Next::End,
                Step::Value => return Err(self.mismatch()),
                Step::Text => self.keep_text(),
            }
        };
        Ok(())
    }

    /// Its node lies past the root group.
    #[inline(always)]
    fn is_open_content(&self, leaf: u32) -> bool {
        self.place.nodes.first().is_some_and(|root| root.end == leaf)
    }

    #[inline(never)]
    fn keep_open_element(&mut self) -> Result<()> {
        let element = foreign::element(&mut self.scanner, self.stack)?;
        let children = self.place.children;
        self.place.children += 1;
        let kept = &mut self.extras().open_content;
        kept.push(OpenElement { after: children - kept.len(), element });
        Ok(())
    }

    #[inline(never)]
    fn keep_text(&mut self) {
        let (children, text) = (self.place.children, self.scanner.events.text().to_owned());
        self.extras().text.set(children, text);
    }

    /// `head` is the element that the particle names.
    #[inline(never)]
    pub(super) fn begin_element(&mut self, head: Option<&Element>) -> Result<()> {
        if self.stack.is_spent() {
            return Err(self.scanner.refuse(self.stack.fault()));
        }
        let is_substitute =
            |element: &Element| head.is_some_and(|head| !std::ptr::eq(head, element));
        self.next = Next::Unread;
        if let Some(element) = self.scanner.deferred() {
            let place = Place::new(Some(element), element.type_id, self.schema.body_of(element));
            self.push_place(Place { is_substitute: is_substitute(element), ..place });
            return Ok(());
        }
        let Some(frame) = self.scanner.frame() else { return Err(self.mismatch()) };
        let body = if frame.is_retyped { self.schema.body(frame.declared) } else { frame.body };
        let place = Place {
            actual: frame.type_id,
            ordinal: frame.ordinal,
            is_substitute: frame.element.is_some_and(is_substitute),
            is_retyped: frame.is_retyped,
            is_nil: frame.is_nil,
            ..Place::new(frame.element, frame.declared, body)
        };
        self.push_place(place);
        if self.scanner.attributes.iter().flatten().any(|kind| matches!(kind, Attributed::Instance))
        {
            self.note_instance_attributes();
        }
        Ok(())
    }

    #[inline(always)]
    fn push_place(&mut self, place: Place<'a>) {
        self.parents.push(std::mem::replace(&mut self.place, place));
    }

    /// May be called twice.
    #[inline(always)]
    pub(super) fn end_element(&mut self) -> Result<()> {
        if self.peek()?.is_some() || self.place.is_substitute || self.place.is_nil {
            return Err(self.mismatch());
        }
        if self.place.extras.is_some() { self.file_hint() } else { Ok(()) }
    }
}
