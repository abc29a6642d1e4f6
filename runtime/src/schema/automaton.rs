//! Content models as position automata with counters.
//!
//! A state is the particle that matched last; its edges are worked out on first use. Bounds other
//! than `?`, `*` and `+` are counters. Unique particle attribution settles which particle a child
//! matches, but not always which round of a repeat it is in, so a match carries a set of counter
//! rows. Nearly always the set has one row.

use std::sync::OnceLock;

use compact_str::CompactString;

use super::{ElementId, NameKey, Schema, Wildcard};
use crate::description::UNBOUNDED;

/// Nested counted repeats can be ambiguous in more ways than are worth tracking.
const MOST_COUNTER_ROWS: usize = 256;

#[derive(Debug)]
pub(crate) struct ContentModel {
    /// Node 0 is a group that occurs once; it also stands for the state before any child.
    nodes: Vec<Node>,
    /// Counters in one row.
    width: usize,
    /// The `xs:all` group, whose row has a flag for each node instead.
    all: Option<u32>,
}

#[derive(Debug)]
pub(crate) struct Node {
    pub kind: NodeKind,
    pub min: u64,
    pub max: u64,
    /// One past the last node beneath this one.
    pub end: u32,
    pub parent: u32,
    pub label: Option<CompactString>,
    /// It may match nothing.
    pub nullable: bool,
    /// Its place in a row, which holds the rounds finished before the current one.
    counter: Option<u32>,
    state: OnceLock<State>,
}

#[derive(Debug)]
pub(crate) enum NodeKind {
    Element(ElementId),
    Wildcard(Wildcard),
    Sequence,
    Choice,
    All,
}

#[derive(Debug)]
struct State {
    edges: Box<[Edge]>,
    may_end: bool,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Edge {
    pub key: NameKey,
    /// `None` for a wildcard.
    pub element: Option<ElementId>,
    pub leaf: u32,
    /// It leads to an element that is not abstract, nor of an abstract type, and has no constraints.
    pub is_plain: bool,
    /// The lowest node that the edge stays within.
    pivot: u32,
    /// It starts another round of the pivot.
    repeats: bool,
}

/// How far a match has come. Its rows are the tail of a stack that all open elements share.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Position {
    pub node: u32,
    pub rows_start: u32,
}

pub(crate) enum Stuck {
    NoEdge,
    TooAmbiguous,
}

impl Edge {
    /// Whether it leads to the declared element with this key and local name.
    #[inline(always)]
    pub fn is_named(&self, schema: &Schema, key: NameKey, local: &[u8]) -> bool {
        match self.element {
            Some(id) if self.key == key => key.is_whole() || schema.has_local_name(id, local),
            _ => false,
        }
    }
}

impl Node {
    pub(super) fn new(
        kind: NodeKind,
        min: u64,
        max: u64,
        parent: u32,
        label: Option<&str>,
    ) -> Self {
        let label = label.map(CompactString::from);
        Self {
            kind,
            min,
            max,
            end: 0,
            parent,
            label,
            nullable: false,
            counter: None,
            state: OnceLock::new(),
        }
    }

    /// The label given, or else the element's name.
    pub fn label<'s>(&'s self, schema: &'s Schema) -> &'s str {
        match (&self.label, &self.kind) {
            (Some(label), _) => label,
            (None, NodeKind::Element(id)) => &schema.element(*id).name.qualified,
            (None, _) => "",
        }
    }

    /// The fewest rounds that must hold something.
    fn fewest(&self) -> u64 {
        if self.nullable { 0 } else { self.min }
    }
}

impl ContentModel {
    pub(super) fn new(nodes: Vec<Node>) -> Self {
        let mut model = Self { nodes, width: 0, all: None };
        for index in (0..model.nodes.len() as u32).rev() {
            let node = model.node(index);
            let mut members = model.members(index).map(|member| model.node(member).nullable);
            let nullable = node.min == 0
                || match node.kind {
                    NodeKind::Element(_) | NodeKind::Wildcard(_) => false,
                    NodeKind::Sequence | NodeKind::All => members.all(|nullable| nullable),
                    NodeKind::Choice => members.any(|nullable| nullable),
                };
            drop(members);
            model.nodes[index as usize].nullable = nullable;
        }
        for index in 0..model.nodes.len() as u32 {
            let node = model.node(index);
            if matches!(node.kind, NodeKind::All) {
                (model.all, model.width) = (Some(index), model.nodes.len());
            } else if node.fewest() > 1 || !matches!(node.max, 1 | UNBOUNDED) {
                let outer =
                    model.up_from(index).filter(|up| model.node(*up).counter.is_some()).count();
                model.nodes[index as usize].counter = Some(outer as u32);
                model.width = model.width.max(outer + 1);
            }
        }
        model
    }

    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    #[inline]
    pub fn node(&self, index: u32) -> &Node {
        &self.nodes[index as usize]
    }

    /// The direct members of a group.
    pub fn members(&self, group: u32) -> impl Iterator<Item = u32> {
        self.members_from(group, group + 1)
    }

    fn members_from(&self, group: u32, first: u32) -> impl Iterator<Item = u32> {
        let end = self.node(group).end;
        let within = move |index: u32| (index < end).then_some(index);
        std::iter::successors(within(first), move |index| within(self.node(*index).end))
    }

    /// The node and its ancestors, short of the root.
    pub fn up_from(&self, index: u32) -> impl Iterator<Item = u32> {
        std::iter::successors(Some(index), |index| Some(self.node(*index).parent))
            .take_while(|index| *index != 0)
    }

    #[inline]
    pub fn start(&self, rows: &mut Vec<u64>) -> Position {
        let rows_start = rows.len();
        if self.width > 0 {
            rows.resize(rows_start + self.width, 0);
        }
        Position { node: 0, rows_start: rows_start as u32 }
    }

    /// Takes the edge that `accepts` picks. When stuck, nothing changes.
    #[inline(always)]
    pub fn step(
        &self,
        schema: &Schema,
        at: &mut Position,
        rows: &mut Vec<u64>,
        accepts: impl Fn(&Edge) -> bool,
    ) -> Result<&Edge, Stuck> {
        let edges = &self.state(schema, at.node).edges;
        let mut edges = edges.iter();
        let edge = edges.find(|edge| accepts(edge)).ok_or(Stuck::NoEdge)?;
        if self.width > 0 {
            let mut accepted = std::iter::once(edge).chain(edges.filter(move |edge| accepts(edge)));
            return self.step_counted(&mut accepted, at, rows);
        }
        at.node = edge.leaf;
        Ok(edge)
    }

    fn step_counted<'m>(
        &self,
        accepted: &mut dyn Iterator<Item = &'m Edge>,
        at: &mut Position,
        rows: &mut Vec<u64>,
    ) -> Result<&'m Edge, Stuck> {
        let (start, old_end) = (at.rows_start as usize, rows.len());
        let mut taken: Option<&Edge> = None;
        for edge in accepted {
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

    /// Updates one row for an edge, or says that its counts forbid the edge.
    fn follow(&self, from: u32, edge: &Edge, row: &mut [u64]) -> bool {
        if self.all.is_some() {
            return std::mem::replace(&mut row[edge.leaf as usize], 1) == 0;
        }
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

    #[inline]
    pub fn may_end(&self, schema: &Schema, at: Position, rows: &[u64]) -> bool {
        if self.width == 0 {
            return self.state(schema, at.node).may_end;
        }
        let rows = &rows[at.rows_start as usize..];
        if let Some(all) = self.all.filter(|_| at.node != 0) {
            return self
                .members(all)
                .all(|member| self.node(member).nullable || rows[member as usize] == 1);
        }
        let has_enough = |row: &[u64], node: &Node| {
            node.counter.is_none_or(|c| row[c as usize] + 1 >= node.fewest())
        };
        self.state(schema, at.node).may_end
            && rows
                .chunks(self.width)
                .any(|row| self.up_from(at.node).all(|node| has_enough(row, self.node(node))))
    }

    /// The edges that could be taken now.
    pub fn open_edges(&self, schema: &Schema, at: Position, rows: &[u64]) -> Vec<Edge> {
        let rows = &rows[at.rows_start as usize..];
        let is_open = |edge: &&Edge| {
            self.width == 0
                || rows.chunks(self.width).any(|row| self.follow(at.node, edge, &mut row.to_vec()))
        };
        self.state(schema, at.node).edges.iter().filter(is_open).copied().collect()
    }

    /// One edge into each element and wildcard, whatever the order.
    pub fn all_edges(&self, schema: &Schema) -> Vec<Edge> {
        let mut edges = Vec::new();
        for leaf in 0..self.nodes.len() as u32 {
            if matches!(self.node(leaf).kind, NodeKind::Element(_) | NodeKind::Wildcard(_)) {
                self.edges_into(schema, leaf, 0, false, &mut edges);
            }
        }
        edges
    }

    /// Whether every valid content has this node.
    pub fn always_needs(&self, index: u32) -> bool {
        self.up_from(index)
            .map(|node| self.node(node))
            .all(|node| !node.nullable && !matches!(self.node(node.parent).kind, NodeKind::Choice))
    }

    #[inline]
    fn state(&self, schema: &Schema, index: u32) -> &State {
        self.node(index).state.get_or_init(|| self.build_state(schema, index))
    }

    fn build_state(&self, schema: &Schema, from: u32) -> State {
        let mut edges = Vec::new();
        let mut may_end = true;
        if from == 0 || self.all.is_some() {
            self.edges_into(schema, 0, 0, false, &mut edges);
            return State { edges: edges.into(), may_end: self.node(0).nullable };
        }
        'ascent: for index in self.up_from(from) {
            let node = self.node(index);
            if node.max > 1 {
                self.edges_into(schema, index, index, true, &mut edges);
            }
            if matches!(self.node(node.parent).kind, NodeKind::Sequence) {
                for next in self.members_from(node.parent, node.end) {
                    self.edges_into(schema, next, node.parent, false, &mut edges);
                    if !self.node(next).nullable {
                        may_end = false;
                        break 'ascent;
                    }
                }
            }
        }
        State { edges: edges.into(), may_end }
    }

    /// Adds an edge to each leaf that `target` can start with.
    fn edges_into(
        &self,
        schema: &Schema,
        target: u32,
        pivot: u32,
        repeats: bool,
        edges: &mut Vec<Edge>,
    ) {
        let wildcard = Edge {
            key: NameKey::default(),
            element: None,
            leaf: target,
            is_plain: false,
            pivot,
            repeats,
        };
        match &self.node(target).kind {
            NodeKind::Wildcard(_) => edges.push(wildcard),
            NodeKind::Element(head) => {
                for id in std::iter::once(head).chain(&schema.element(*head).substitutes) {
                    let element = schema.element(*id);
                    let key = NameKey::new(element.name.namespace, element.name.local().as_bytes());
                    let is_plain = !element.is_abstract
                        && !schema.type_of(element.type_id).is_abstract
                        && element.identities.is_empty();
                    edges.push(Edge { key, element: Some(*id), is_plain, ..wildcard });
                }
            }
            group => {
                for member in self.members(target) {
                    self.edges_into(schema, member, pivot, repeats, edges);
                    if matches!(group, NodeKind::Sequence) && !self.node(member).nullable {
                        break;
                    }
                }
            }
        }
    }
}
