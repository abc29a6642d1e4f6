//! Occurrence bounds other than `?`, `*` and `+`, and the members of an `xs:all`.
//!
//! Unique particle attribution settles which particle a child matches, but not always which round
//! of a repeat it is in, so a match carries a set of counter rows. Nearly always the set has one row.
//! An `xs:all` has just one: how many required members have come, then a bit for each node,
//! and then a count for each member that repeats.

use super::{ContentModel, Edge, Node, NodeKind, Position, Stuck};
use crate::description::UNBOUNDED;

/// Nested counted repeats can be ambiguous in more ways than are worth tracking.
const MOST_COUNTER_ROWS: usize = 256;

impl ContentModel {
    /// Gives each counted node its place in a row.
    pub(super) fn place_counters(&mut self) {
        for index in 0..self.nodes.len() as u32 {
            let node = self.node(index);
            if matches!(node.kind, NodeKind::All) {
                let required = self.members(index).filter(|member| !self.node(*member).nullable);
                self.all = Some(required.count() as u64);
                self.width = 1 + self.nodes.len().div_ceil(64);
            } else if self.all.is_some() {
                if node.max > 1 && index < self.node(0).end {
                    self.nodes[index as usize].counter = Some(self.width as u32);
                    self.width += 1;
                }
            } else if node.fewest() > 1 || !matches!(node.max, 1 | UNBOUNDED) {
                let outer =
                    self.up_from(index).filter(|up| self.node(*up).counter.is_some()).count();
                self.nodes[index as usize].counter = Some(outer as u32);
                self.width = self.width.max(outer + 1);
            }
        }
    }

    /// Takes the first of `accepted` that the counts allow.
    pub(super) fn step_counted<'m>(
        &self,
        mut accepted: &mut dyn Iterator<Item = &'m Edge>,
        at: &mut Position,
        rows: &mut Vec<u64>,
    ) -> Result<&'m Edge, Stuck> {
        let (start, old_end) = (at.rows_start as usize, rows.len());
        if self.all.is_some() {
            let row = &mut rows[start..];
            let edge = (&mut accepted).find(|edge| self.has_room(row, edge.leaf));
            let edge = edge.ok_or(Stuck::NoEdge)?;
            let node = self.node(edge.leaf);
            let count = node.counter.map_or(1, |counter| {
                row[counter as usize] += 1;
                row[counter as usize]
            });
            row[0] += u64::from(count == node.min);
            row[1 + edge.leaf as usize / 64] |= 1 << (edge.leaf % 64);
            at.node = edge.leaf;
            return Ok(edge);
        }
        let (Some(first), second) = (accepted.next(), accepted.next()) else {
            return Err(Stuck::NoEdge);
        };
        if let ([count], None) = (&mut rows[start..], second) {
            let mut row = [*count];
            self.follow(at.node, first, &mut row).then_some(()).ok_or(Stuck::NoEdge)?;
            ([*count], at.node) = (row, first.leaf);
            return Ok(first);
        }
        let mut taken: Option<&Edge> = None;
        for edge in [first].into_iter().chain(second).chain(accepted) {
            if taken.is_some_and(|taken| taken.leaf != edge.leaf) {
                continue;
            }
            for row in (start..old_end).step_by(self.width) {
                let new_row = rows.len();
                rows.extend_from_within(row..row + self.width);
                if self.follow(at.node, edge, &mut rows[new_row..]) {
                    taken = Some(edge);
                    self.drop_dominated(edge.leaf, rows, old_end);
                } else {
                    rows.truncate(new_row);
                }
            }
        }
        let edge = taken.ok_or(Stuck::NoEdge)?;
        if rows.len() - old_end > MOST_COUNTER_ROWS * self.width {
            rows.truncate(old_end);
            return Err(Stuck::TooAmbiguous);
        }
        rows.drain(start..old_end);
        at.node = edge.leaf;
        Ok(edge)
    }

    /// Whether the counts let the content end at `at`.
    pub(super) fn has_enough(&self, at: Position, rows: &[u64]) -> bool {
        let is_enough = |row: &[u64], node: &Node| {
            node.counter.is_none_or(|c| row[c as usize] + 1 >= node.fewest())
        };
        rows[at.rows_start as usize..]
            .chunks(self.width)
            .any(|row| self.up_from(at.node).all(|node| is_enough(row, self.node(node))))
    }

    /// Whether the counts allow an edge that leaves `at`.
    pub(super) fn is_open(&self, at: Position, edge: &Edge, rows: &[u64]) -> bool {
        let rows = &rows[at.rows_start as usize..];
        match self.all {
            _ if self.width == 0 => true,
            Some(_) => self.has_room(rows, edge.leaf),
            None => {
                rows.chunks(self.width).any(|row| self.follow(at.node, edge, &mut row.to_vec()))
            }
        }
    }

    /// Whether a member of an `xs:all` may come again.
    fn has_room(&self, row: &[u64], leaf: u32) -> bool {
        let node = self.node(leaf);
        node.counter
            .map_or_else(|| !has_flag(row, leaf), |counter| row[counter as usize] < node.max)
    }

    /// Updates one row for an edge, or says that its counts forbid the edge.
    fn follow(&self, from: u32, edge: &Edge, row: &mut [u64]) -> bool {
        for left in
            self.up_from(from).take_while(|node| *node != edge.pivot).map(|node| self.node(node))
        {
            if let Some(counter) = left.counter
                && std::mem::take(&mut row[counter as usize]) + 1 < left.fewest()
            {
                return false;
            }
        }
        let pivot = self.node(edge.pivot);
        if let Some(counter) = pivot.counter.filter(|_| edge.repeats) {
            let finished = &mut row[counter as usize];
            if *finished + 1 >= pivot.max {
                return false;
            }
            // Past the minimum of an unbounded repeat, all counts are alike.
            if pivot.max != UNBOUNDED || *finished + 1 < pivot.fewest() {
                *finished += 1;
            }
        }
        true
    }

    /// Compares the last row with those from `start` on, and keeps the ones that allow the most.
    fn drop_dominated(&self, leaf: u32, rows: &mut Vec<u64>, start: usize) {
        let covers = |rows: &[u64], a: usize, b: usize| {
            self.up_from(leaf).map(|node| self.node(node)).all(|node| {
                let Some(counter) = node.counter else { return true };
                let (a, b) = (rows[a + counter as usize], rows[b + counter as usize]);
                a == b
                    || if node.max == UNBOUNDED { a > b } else { a < b && a + 1 >= node.fewest() }
            })
        };
        let mut row = start;
        while row + self.width < rows.len() {
            let last = rows.len() - self.width;
            if covers(rows, row, last) {
                return rows.truncate(last);
            } else if covers(rows, last, row) {
                rows.drain(row..row + self.width);
            } else {
                row += self.width;
            }
        }
    }
}

impl Node {
    /// The fewest rounds that must hold something.
    fn fewest(&self) -> u64 {
        if self.nullable { 0 } else { self.min }
    }
}

fn has_flag(row: &[u64], leaf: u32) -> bool {
    row[1 + leaf as usize / 64] >> (leaf % 64) & 1 == 1
}
