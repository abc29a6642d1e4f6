//! Writes the repaired document, and remembers where each part of it came from.

use std::cell::RefCell;
use std::collections::HashMap;

use super::plan::Plan;
use super::tree::{Extent, Text};
use crate::validate::Holds;
use crate::xml::escape::{escape_attribute, escape_text};
use crate::xml::{Input, Origin, Parser, Span};
use crate::{Error, ErrorKind, Location};

pub(super) struct Repaired<'a> {
    plan: &'a Plan<'a>,
    /// It has read the original, and still holds all of it.
    original: &'a Parser<'a>,
    text: String,
    marks: Vec<Mark>,
    /// The element at each line and column that a fault has been given.
    blamed: RefCell<HashMap<(u64, u64), u32>>,
}

/// From `offset` on, the repaired text stands for `source`, which belongs to `element`.
struct Mark {
    offset: usize,
    source: Extent,
    element: u32,
}

enum Task {
    Open(u32),
    Text(u32, Text),
    Close(u32),
}

impl<'a> Repaired<'a> {
    pub fn new(plan: &'a Plan<'a>, original: &'a Parser<'a>) -> Self {
        // The prolog may declare the entities that `xs:ENTITY` values name.
        let prolog_end = (plan.tree.element(0).at.start as usize).saturating_sub(1);
        let text = plan.tree.source.get(..prolog_end).unwrap_or_default().to_owned();
        let mut repaired =
            Self { plan, original, text, marks: Vec::new(), blamed: RefCell::default() };
        let mut tasks = vec![Task::Open(0)];
        while let Some(task) = tasks.pop() {
            match task {
                Task::Open(id) => {
                    repaired.start_tag(id);
                    tasks.push(Task::Close(id));
                    tasks.extend(content(plan, id).into_iter().rev());
                }
                Task::Text(id, text) => {
                    repaired.mark(text.at, id);
                    // The parser has let no character through that cannot be written.
                    let _ = escape_text(plan.tree.text(text), &mut repaired.text);
                }
                Task::Close(id) => repaired.end_tag(id),
            }
        }
        repaired
    }

    pub fn input(&self) -> Input<'_> {
        Input::Derived(&self.text, self)
    }

    /// Gives the faults that remain their paths in the original, where siblings may be more.
    pub fn explain(&self, mut error: Error, strict: &Error) -> Error {
        let tree = self.plan.tree;
        for fault in error.diagnostics_mut() {
            let place = fault.location.as_ref().map(|at| (at.line, at.column));
            if let Some(id) = place.and_then(|place| self.blamed.borrow().get(&place).copied())
                && let Some(path) = &mut fault.path
            {
                // A missing element is located at its successor, but has its parent's path.
                let (elements, attribute) = path.split_at(path.rfind("/@").unwrap_or(path.len()));
                let parent = |id: &u32| (*id != 0).then(|| tree.element(*id).parent);
                let line: Vec<_> = std::iter::successors(Some(id), parent).collect();
                let named = line.iter().rev().take(elements.matches('/').count()).next_back();
                *path = tree.path(*named.unwrap_or(&id)) + attribute;
            }
            let is_new = || strict.diagnostics().iter().all(|old| old.message != fault.message);
            if fault.kind == ErrorKind::Identity && is_new() {
                fault.help =
                    Some("what it needs may be in an invalid item that was dropped".into());
            }
        }
        error
    }

    fn start_tag(&mut self, id: u32) {
        let (plan, name) = (self.plan, self.plan.name(id));
        self.mark(plan.tree.element(id).at, id);
        self.text.push('<');
        self.name(name.prefix, name.local);
        for (prefix, uri) in plan.tree.declared(id) {
            let (prefix, local) = if prefix.is_empty() { ("", "xmlns") } else { ("xmlns", prefix) };
            self.attribute(prefix, local, uri);
        }
        for index in plan.tree.element(id).attributes.range() {
            let attribute = plan.tree.attribute(index);
            if let Some(local) = plan.attribute_names[index] {
                self.mark(attribute.span.into(), id);
                self.attribute(attribute.name.prefix, local, attribute.value);
            }
        }
        self.text.push('>');
    }

    fn end_tag(&mut self, id: u32) {
        let name = self.plan.name(id);
        self.mark(self.plan.tree.element(id).end_at, id);
        self.text.push_str("</");
        self.name(name.prefix, name.local);
        self.text.push('>');
    }

    fn attribute(&mut self, prefix: &str, local: &str, value: &str) {
        self.text.push(' ');
        self.name(prefix, local);
        self.text.push_str("=\"");
        let _ = escape_attribute(value, &mut self.text);
        self.text.push('"');
    }

    fn name(&mut self, prefix: &str, local: &str) {
        self.text.extend([prefix, if prefix.is_empty() { "" } else { ":" }, local]);
    }

    fn mark(&mut self, source: Extent, element: u32) {
        self.marks.push(Mark { offset: self.text.len(), source, element });
    }

    fn mark_at(&self, offset: u64) -> &Mark {
        let after = self.marks.partition_point(|mark| mark.offset as u64 <= offset);
        &self.marks[after.saturating_sub(1)]
    }
}

/// Text keeps its place, and the kept children fill the places of children in their new order.
fn content(plan: &Plan<'_>, id: u32) -> Vec<Task> {
    let tree = plan.tree;
    let keeps_text = !matches!(plan.fate(id).holds, Holds::Elements | Holds::Nothing);
    let text =
        |text: Text| (keeps_text && !tree.text(text).is_empty()).then_some(Task::Text(id, text));
    let mut order = plan.orders.get(&id).into_iter().flatten().copied();
    let mut tasks = Vec::new();
    for child in tree.children(id) {
        tasks.extend(text(tree.element(child).text_before));
        if !plan.fate(child).is_dropped {
            tasks.push(Task::Open(order.next().unwrap_or(child)));
        }
    }
    tasks.extend(text(tree.element(id).last_text));
    tasks
}

impl Origin for Repaired<'_> {
    fn position(&self, offset: u64) -> (u64, u64) {
        self.original.position(self.mark_at(offset).source.start.into())
    }

    fn locate(&self, span: Span) -> Location {
        let mark = self.mark_at(span.start);
        let location = self.original.locate(mark.source.into());
        self.blamed.borrow_mut().insert((location.line, location.column), mark.element);
        location
    }
}
