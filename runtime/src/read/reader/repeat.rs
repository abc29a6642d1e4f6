//! Follows a repeated particle, and salvages its items from a read that fails.
//!
//! A lenient read starts again after its first fault. Dropping all that came before, to build it
//! anew, would cost more than the repair. So the second read takes over the longest run of items.

use std::any::Any;

use send_wrapper::SendWrapper;

use super::{Next, Reader};
use crate::read::Events;

/// A repeated particle that is being read.
pub(crate) struct Repeat {
    particle: u32,
    /// Where its first item began, the last one that is whole, and the one at hand.
    first: Mark,
    last: Mark,
    current: Mark,
}

/// The items of a [`Repeat`], but for its last.
pub(crate) struct Salvage {
    /// A `Vec`. Both reads are on one thread.
    items: SendWrapper<Box<dyn Any>>,
    start: Mark,
    end: Mark,
}

#[derive(Clone, Copy)]
struct Mark {
    /// How many items of any particle have begun. The same events give the same count.
    items: usize,
    children: usize,
}

impl Reader<'_> {
    /// Passes the next particle, unless an item of it comes next.
    #[inline(never)]
    pub(crate) fn begin_repeat(&mut self) -> Option<Repeat> {
        let particle = self.place.cursor;
        if self.skip_if_absent() {
            return None;
        }
        let first = self.begin_item();
        Some(Repeat { particle, first, last: first, current: first })
    }

    /// Goes back to the particle just read, if the next child lies within it too.
    #[inline(never)]
    pub(crate) fn repeats(&mut self, repeat: &mut Repeat) -> bool {
        repeat.last = repeat.current;
        if repeat.last.children == self.place.children {
            self.defer_mismatch();
        }
        let next = self.next_leaf();
        let repeats = next.is_some_and(|leaf| repeat.particle <= leaf && leaf < self.place.cursor);
        if repeats {
            self.place.cursor = repeat.particle;
            repeat.current = self.begin_item();
        }
        repeats
    }

    /// `items` lack the last, which may be at fault, or go on once the fault is repaired.
    #[cold]
    pub(crate) fn keep_salvage(&mut self, repeat: &Repeat, items: Box<dyn Any>) {
        let Repeat { first: start, last: end, .. } = *repeat;
        let best = self.salvage.as_ref().map_or(0, |old| old.end.items - old.start.items);
        // The second read would not see what gave a hint.
        let has_hints = self.hints.as_ref().is_some_and(|hints| hints.reach(self.parents.len()));
        if self.scanner.will_repair && end.items - start.items > best && !has_hints {
            self.salvage = Some(Salvage { items: SendWrapper::new(items), start, end });
        }
    }

    /// The first items of this repeat, if an earlier read made them. They are validated and passed.
    #[cold]
    pub(crate) fn take_salvage(&mut self, repeat: &Repeat) -> Option<Box<dyn Any>> {
        let salvage = self.salvage.take_if(|salvage| salvage.start.items == repeat.first.items);
        let (Salvage { items, start, end }, Events::Tree(walk)) = (salvage?, &self.scanner.events)
        else {
            return None;
        };
        if self.has_synonyms() || !walk.is_unedited_until(end.children - start.children) {
            return None;
        }
        while self.next_leaf().is_some() && self.place.children < end.children {
            self.scanner.pass_element().map_err(|error| self.defer(error)).ok()?;
            self.place.children += 1;
            self.next = Next::Unread;
        }
        Some(items.take())
    }

    #[inline]
    fn begin_item(&mut self) -> Mark {
        self.items_begun += 1;
        Mark { items: self.items_begun, children: self.place.children }
    }
}
