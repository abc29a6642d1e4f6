//! What XSD 1.1 adds to writing: open content, repeats in `xs:all`, and selected types.

use std::cmp::Reverse;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::Writer;
use crate::schema::ContentModel;
use crate::sort::sort_by_key;
use crate::{OpenElement, Result};

/// The open content of the element at hand.
#[derive(Clone)]
pub(super) struct Unwritten {
    leaf: u32,
    /// The next one last.
    elements: Vec<OpenElement>,
    written: usize,
}

impl Writer<'_> {
    /// The children for open content, before any particle.
    pub fn open_content(&mut self, elements: &[OpenElement]) -> Result<()> {
        self.open()?;
        let Some((model, leaf)) =
            self.place.body.model().and_then(|it| Some((it, it.open_leaf()?)))
        else {
            return Err(self.mismatch());
        };
        let mut elements = Vec::from_iter(elements.iter().rev().cloned());
        sort_by_key(&mut elements, |it| Reverse(it.after));
        if !model.is_interleaved() {
            elements.iter_mut().for_each(|it| it.after = usize::MAX);
        }
        if !elements.is_empty() {
            self.place.extras().open_content = Some(Unwritten { leaf, elements, written: 0 });
        }
        Ok(())
    }

    pub(crate) fn claim_type(&mut self, name: &str) -> Result<()> {
        let type_id = self.schema.type_named(name).ok_or_else(|| self.mismatch())?;
        self.validator.claim(type_id);
        Ok(())
    }

    /// Which of the `count` items of a member of an `xs:all` are due.
    pub(crate) fn take_turn(&mut self, count: usize) -> Range<usize> {
        let turn = std::mem::replace(&mut self.turn, 0..usize::MAX);
        turn.start.min(count)..turn.end.min(count)
    }

    /// Writes the open content that is due before the next child, or all that is left `at_end`.
    #[inline(never)]
    pub(super) fn write_open_content(&mut self, at_end: bool) -> Result<()> {
        let open = self.place.extras.as_mut().and_then(|extras| extras.open_content.take());
        let Some(mut open) = open else { return Ok(()) };
        let others = self.place.children - open.written;
        while let Some(OpenElement { element, .. }) =
            open.elements.pop_if(|it| at_end || it.after <= others)
        {
            self.fill(
                open.leaf,
                |_| false,
                |writer| writer.foreign(Some(&element.name), &element.content),
            )?;
            open.written += 1;
        }
        self.place.extras().open_content = Some(open);
        Ok(())
    }
}

/// The members of an `xs:all`, each with some of its items: first in the `order` in which they were
/// read, where a member's last turn takes all that it has left, and then the other members.
pub(super) fn turns(model: &ContentModel, group: u32, order: &[u32]) -> Vec<(u32, Range<usize>)> {
    let (mut turns, mut last_turns) = (Vec::<(u32, Range<usize>)>::new(), FxHashMap::default());
    let within = group + 1..model.node(group).end;
    for &member in
        order.iter().filter(|index| within.contains(index) && model.node(**index).parent == group)
    {
        let before = last_turns.get(&member).map(|turn: &usize| turns[*turn].1.end);
        if before.is_none() || model.node(member).max > 1 {
            last_turns.insert(member, turns.len());
            turns.push((member, before.unwrap_or(0)..before.unwrap_or(0) + 1));
        }
    }
    last_turns.values().for_each(|turn| turns[*turn].1.end = usize::MAX);
    let others = model.members(group).filter(|member| !last_turns.contains_key(member));
    turns.extend(others.map(|member| (member, 0..usize::MAX)));
    turns
}
