//! Content models as position automata with counters.
//!
//! A state is the particle that matched last. Its edges are worked out on first use.

mod counters;
mod edges;
mod open;
mod precedence;
#[cfg(test)]
mod tests;

use std::sync::OnceLock;

use compact_str::CompactString;

use super::index::Index;
use super::{ElementId, Schema, Wildcard};
use crate::description::OpenMode;
use edges::State;
pub(crate) use edges::{Edge, Sought};

#[derive(Debug)]
#[repr(C)]
pub(crate) struct ContentModel {
    /// Node 0 is a group that occurs once; it also stands for the state before any child.
    nodes: Vec<Node>,
    /// Counters in one row.
    width: usize,
    /// For an `xs:all`, how many members it requires.
    all: Option<u64>,
    /// The leaves by name, for states that have too many edges to keep.
    leaves: Index,
    /// A child may fit two leaves. Its states then keep no edges.
    is_ambiguous: bool,
    labels: Index,
    open: Option<OpenMode>,
}

#[derive(Debug)]
#[repr(C)]
pub(crate) struct Node {
    pub kind: NodeKind,
    state: OnceLock<State>,
    /// One past the last node beneath this one.
    pub end: u32,
    pub parent: u32,
    pub min: u64,
    pub max: u64,
    pub label: Option<CompactString>,
    /// It may match nothing.
    pub nullable: bool,
    /// Its place in a row, which holds the rounds finished before the current one. In an `xs:all`,
    /// it holds how often the member has come.
    counter: Option<u32>,
    /// The nearest sequence around it in which something else must come first.
    gate: Option<u32>,
    /// The first later member of its group that cannot be left out.
    next_required: Option<u32>,
}

#[derive(Debug)]
#[repr(u8)]
pub(crate) enum NodeKind {
    Element(ElementId),
    Wildcard(Box<Wildcard>),
    Sequence,
    Choice,
    All,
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
            gate: None,
            next_required: None,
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
}

impl ContentModel {
    pub(super) fn new(nodes: Vec<Node>, is_ambiguous: bool) -> Self {
        let mut model = Self {
            nodes,
            width: 0,
            all: None,
            leaves: Index::default(),
            labels: Index::default(),
            open: None,
            is_ambiguous,
        };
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
        model.mark_required_neighbours();
        model.place_counters();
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
        let end = self.node(group).end;
        let within = move |index: u32| (index < end).then_some(index);
        std::iter::successors(within(group + 1), move |index| within(self.node(*index).end))
    }

    /// The direct member of a group that has this label.
    pub fn member_labelled(&self, schema: &Schema, group: u32, label: &str) -> Option<u32> {
        let is_it = |node: &Node| node.parent == group && node.label(schema) == label;
        let index = self.labels.position(
            &self.nodes[1..],
            (group, label),
            |node| (node.parent, node.label(schema)),
            is_it,
        );
        index.map(|index| index as u32 + 1)
    }

    /// The node and its ancestors, short of the root.
    pub fn up_from(&self, index: u32) -> impl Iterator<Item = u32> {
        std::iter::successors(Some(index), |index| Some(self.node(*index).parent))
            .take_while(|index| *index != 0)
    }

    #[inline(always)]
    pub fn start(&self, rows: &mut Vec<u64>) -> Position {
        let rows_start = rows.len();
        if self.width > 0 {
            rows.resize(rows_start + self.width, 0);
        }
        Position { node: 0, rows_start: rows_start as u32 }
    }

    /// The leaf and the element of the plain edge to `sought`, which is taken if there is one.
    ///
    /// `sought` is made anew for each use, or it would be kept in memory for the rare one.
    #[inline(always)]
    pub fn step_plain<'n>(
        &self,
        schema: &Schema,
        at: &mut Position,
        rows: &mut Vec<u64>,
        sought: impl Fn() -> Sought<'n>,
    ) -> Option<(u32, ElementId)> {
        if self.width == 0 {
            let (state, key) = (self.state(schema, at.node), sought().key());
            for edge in &state.edges {
                if sought().is_met(key, schema, self, edge) && edge.is_plain {
                    at.node = edge.leaf;
                    return Some((edge.leaf, edge.element?));
                }
            }
            if !state.is_wide {
                return None;
            }
        }
        let edge = self.step(schema, at, rows, sought(), |edge| edge.is_plain).ok()?;
        Some((edge.leaf, edge.element?))
    }

    /// Takes the edge to `sought`, if `accepts` agrees. When stuck, nothing changes.
    #[inline(never)]
    pub fn step(
        &self,
        schema: &Schema,
        at: &mut Position,
        rows: &mut Vec<u64>,
        sought: Sought<'_>,
        accepts: impl Fn(&Edge) -> bool,
    ) -> Result<Edge, Stuck> {
        let (state, key) = (self.state(schema, at.node), sought.key());
        let mut accepted = state
            .edges
            .iter()
            .filter(|edge| sought.is_met(key, schema, self, edge) && accepts(edge));
        if self.width == 0
            && let Some(edge) = accepted.next()
        {
            at.node = edge.leaf;
            return Ok(*edge);
        }
        if !state.is_wide {
            return self.step_counted(&mut accepted, at, rows).copied();
        }
        if !self.is_in_suffix(*at) {
            match self.step_by_lookup(schema, at, rows, sought, &accepts) {
                Err(Stuck::NoEdge) => {}
                outcome => return outcome,
            }
        }
        self.step_open(schema, at, rows, sought, &accepts)
    }

    fn step_by_lookup(
        &self,
        schema: &Schema,
        at: &mut Position,
        rows: &mut Vec<u64>,
        sought: Sought<'_>,
        accepts: &dyn Fn(&Edge) -> bool,
    ) -> Result<Edge, Stuck> {
        let mut edges = self.edges_to(schema, at.node, sought);
        edges.retain(|edge| !self.yields(schema, *at, rows, edge, sought));
        let mut accepted = edges.iter().filter(|edge| accepts(edge));
        if self.width > 0 {
            return self.step_counted(&mut accepted, at, rows).copied();
        }
        let edge = accepted.next().ok_or(Stuck::NoEdge)?;
        at.node = edge.leaf;
        Ok(*edge)
    }

    #[inline(always)]
    pub fn may_end(&self, schema: &Schema, at: Position, rows: &[u64]) -> bool {
        match self.all {
            _ if self.width == 0 => self.state(schema, at.node).may_end,
            Some(required) if at.node != 0 => {
                rows[at.rows_start as usize] == required || self.is_in_suffix(at)
            }
            _ => self.state(schema, at.node).may_end && self.has_enough(at, rows),
        }
    }

    /// The edges that could be taken now.
    pub fn open_edges(&self, schema: &Schema, at: Position, rows: &[u64]) -> Vec<Edge> {
        let state = self.state(schema, at.node);
        let is_open = |edge: &Edge| {
            self.is_open(at, edge, rows)
                && !self.yields(schema, at, rows, edge, Sought::Particle(edge.leaf, edge.element))
        };
        if state.is_wide {
            let declared =
                self.edges_from(schema, at.node).filter(|it| !self.is_in_suffix(at) && is_open(it));
            return declared.chain(self.open_edge(schema, at, rows)).collect();
        }
        state.edges.iter().copied().filter(is_open).collect()
    }

    /// Whether every valid content has this node.
    pub fn always_needs(&self, index: u32) -> bool {
        self.up_from(index)
            .map(|node| self.node(node))
            .all(|node| !node.nullable && !matches!(self.node(node.parent).kind, NodeKind::Choice))
    }

    fn mark_required_neighbours(&mut self) {
        for group in 0..self.nodes.len() as u32 {
            let members: Vec<_> = self.members(group).collect();
            let is_sequence = matches!(self.node(group).kind, NodeKind::Sequence);
            let (mut gate, mut next_required) = (self.node(group).gate, None);
            for member in &members {
                let node = &mut self.nodes[*member as usize];
                node.gate = gate;
                if is_sequence && !node.nullable {
                    gate = Some(group);
                }
            }
            for member in members.iter().rev() {
                let node = &mut self.nodes[*member as usize];
                node.next_required = next_required;
                if !node.nullable {
                    next_required = Some(*member);
                }
            }
        }
    }
}
