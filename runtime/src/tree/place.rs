//! Where the parts of a tree came from.

use std::collections::HashMap;
use std::sync::PoisonError;

use super::{Extent, Tree};
use crate::error::printable;
use crate::xml::Span;
use crate::xml::chars::is_name_char;
use crate::{Diagnostic, Error, Location};

/// A part of an element.
///
/// To the validator it passes for a span, and in a fault for a line and a column. Whoever reads
/// from a tree then knows what is at fault, and [says where that came from](Tree::place_faults).
#[derive(Clone, Copy)]
pub(crate) struct Spot {
    pub element: u32,
    pub part: Part,
}

#[derive(Clone, Copy)]
pub(crate) enum Part {
    Start,
    End,
    Attribute(u32),
    /// The run, as [`Tree::text`] numbers it.
    Text(u32),
}

impl Tree<'_> {
    /// Gives each fault the location of its spot, and then lets `amend` see both.
    pub fn place_faults(&self, mut error: Error, amend: impl Fn(&mut Diagnostic, Spot)) -> Error {
        for fault in error.diagnostics_mut() {
            let spot = Spot::of(fault);
            fault.location = self.locate(spot);
            amend(fault, spot);
        }
        error
    }

    /// Its place in what the tree was made from. That of text may be its element's.
    pub fn extent(&self, Spot { element, part }: Spot) -> Option<Extent> {
        let [start, end] = self.tags.get(element as usize)?.map(|start| self.name_at(start));
        Some(match part {
            Part::Start => start,
            Part::End => end,
            Part::Attribute(index) => self.attributes[index as usize].at,
            Part::Text(run) => match self.run(element, run) {
                text if text.range().is_empty() => start,
                text if text.range().start < self.source.len() => text,
                text => {
                    let found = self.copied.binary_search_by_key(&text.start, |(from, _)| *from);
                    found.map_or(start, |index| self.copied[index].1)
                }
            },
        })
    }

    /// What spots sort by, to stand in document order.
    pub fn order(&self, Spot { element, part }: Spot) -> impl Ord + use<> {
        match part {
            Part::Text(run) if run != element => (run, 0, u32::MAX),
            Part::Text(_) | Part::End => (self.end(element), 0, u32::MAX - 1 - element),
            Part::Start => (element, 1, 0),
            Part::Attribute(index) => (element, 2, index),
        }
    }

    pub fn locate(&self, spot: Spot) -> Option<Location> {
        match self.extent(spot).filter(|_| self.is_parsed()) {
            Some(extent) => Some(self.locator.locate(&self.source, extent.range())),
            None => self.position(spot.element).map(Location::at),
        }
    }

    /// The line and column of an element's name.
    pub fn position(&self, id: u32) -> Option<(u64, u64)> {
        if self.is_parsed() {
            return Some(self.locator.position(&self.source, self.tags[id as usize][0] as usize));
        }
        let index = self.positions.binary_search_by_key(&id, |(element, _)| *element).ok()?;
        Some(self.positions[index].1)
    }

    /// How many elements of a text begin before a line and column.
    pub fn count_before(&self, position: (u64, u64)) -> u32 {
        let start = |[start, _]: &[u32; 2]| self.locator.position(&self.source, *start as usize);
        self.tags.partition_point(|tags| start(tags) < position) as u32
    }

    /// An element as the source spells it, unless it came from an entity.
    pub fn spelling(&self, id: u32) -> Option<&str> {
        let [start, end] = *self.tags.get(id as usize)?;
        let start = (start as usize).checked_sub(1)?;
        self.source.get(start..)?.strip_prefix('<').filter(|rest| !rest.starts_with('&'))?;
        let attributes = self.attributes(id).map(|index| self.attributes[index as usize].at.end);
        let last = attributes.fold(end, u32::max) as usize;
        self.source.get(start..=last + self.source.get(last..)?.find('>')?)
    }

    /// An element's path as errors give it, such as `/alert/info[2]`.
    pub fn path(&self, id: u32) -> String {
        self.path_within(id, usize::MAX)
    }

    /// The same, without its start once it is `longest` bytes long.
    pub fn path_within(&self, id: u32, longest: usize) -> String {
        let (mut steps, mut length) = (Vec::new(), 0);
        for id in self.ancestry(id) {
            let local = printable(self.name(id).local);
            steps.push(match self.ordinal(id) {
                _ if length >= longest => "…".to_owned(),
                1 => format!("/{local}"),
                ordinal => format!("/{local}[{ordinal}]"),
            });
            if length >= longest {
                break;
            }
            length += steps.last().map_or(0, String::len);
        }
        steps.into_iter().rev().collect()
    }

    /// The name that starts here in the source, or the reference to the entity that it came from.
    fn name_at(&self, start: u32) -> Extent {
        let rest = self.source.get(start as usize..).unwrap_or_default();
        let length = rest.find(|c| !is_name_char(c));
        let length = if rest.starts_with('&') { rest.find(';').map(|end| end + 1) } else { length };
        Extent { start, end: start + length.unwrap_or(0) as u32 }
    }

    /// Its number among siblings of the same name, from 1. All of them are numbered at once.
    fn ordinal(&self, id: u32) -> u32 {
        let Some(parent) = self.parent(id).filter(|parent| parent + 1 < id) else { return 1 };
        let mut ordinals = self.ordinals.lock().unwrap_or_else(PoisonError::into_inner);
        if !ordinals.contains_key(&id) {
            let mut counts = HashMap::new();
            ordinals.extend(self.children(parent).map(|child| {
                let name = self.name(child);
                let count = counts.entry((name.namespace.as_ptr(), name.local)).or_insert(0);
                *count += 1;
                (child, *count)
            }));
        }
        ordinals[&id]
    }
}

impl Spot {
    /// That of a fault which is not yet placed.
    pub fn of(fault: &Diagnostic) -> Self {
        let (line, column) = fault.location.as_ref().map_or((0, 0), |at| (at.line, at.column));
        let (number, kind) = ((column / 4) as u32, column as usize % 4);
        let part = [Part::Start, Part::End, Part::Attribute(number), Part::Text(number)][kind];
        Self { element: line as u32, part }
    }
}

impl From<Spot> for Span {
    #[inline]
    fn from(Spot { element, part }: Spot) -> Self {
        let end = match part {
            Part::Start => 0,
            Part::End => 1,
            Part::Attribute(index) => u64::from(index) * 4 + 2,
            Part::Text(run) => u64::from(run) * 4 + 3,
        };
        Self { start: element.into(), end }
    }
}

impl From<Spot> for Location {
    fn from(spot: Spot) -> Self {
        let Span { start, end } = spot.into();
        Self::at((start, end))
    }
}
