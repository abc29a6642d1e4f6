//! Open content: a wildcard that takes the children which the particles have no place for.
//!
//! It is the last node, and lies outside the root group. An interleaved child leaves the position as
//! it is. After a child of a suffix, the position is that node.

use super::{ContentModel, Edge, Position, Sought, Stuck};
use crate::description::OpenMode;
use crate::schema::Schema;

impl ContentModel {
    pub(in crate::schema) fn with_open_content(self, open: Option<OpenMode>) -> Self {
        Self { open, ..self }
    }

    /// The node of the open content.
    #[inline]
    pub fn open_leaf(&self) -> Option<u32> {
        self.open.map(|_| self.node(0).end)
    }

    pub fn is_interleaved(&self) -> bool {
        self.open == Some(OpenMode::Interleave)
    }

    pub(super) fn is_in_suffix(&self, at: Position) -> bool {
        self.open_leaf() == Some(at.node)
    }

    /// The edge into the open content, if that may come now.
    pub(super) fn open_edge(&self, schema: &Schema, at: Position, rows: &[u64]) -> Option<Edge> {
        let leaf =
            self.open_leaf().filter(|_| self.is_interleaved() || self.may_end(schema, at, rows))?;
        Some(self.whole().edge_into(leaf))
    }

    /// For a child that no particle takes.
    pub(super) fn step_open(
        &self,
        schema: &Schema,
        at: &mut Position,
        rows: &[u64],
        sought: Sought<'_>,
        accepts: &dyn Fn(&Edge) -> bool,
    ) -> Result<Edge, Stuck> {
        let fits = |edge: &Edge| sought.is_met(sought.key(), schema, self, edge) && accepts(edge);
        let edge = self.open_edge(schema, *at, rows).filter(fits).ok_or(Stuck::NoEdge)?;
        if !self.is_interleaved() {
            at.node = edge.leaf;
        }
        Ok(edge)
    }
}
