//! Which leaf of an ambiguous model takes a child: an element before a wildcard, and then the first.

use super::{ContentModel, Edge, Position, Sought};
use crate::schema::Schema;

impl ContentModel {
    /// Whether another leaf takes the child that `edge` fits. For a wildcard, that is known only
    /// if `sought` has the child's name.
    #[inline]
    pub(super) fn yields(
        &self,
        schema: &Schema,
        at: Position,
        rows: &[u64],
        edge: &Edge,
        sought: Sought<'_>,
    ) -> bool {
        self.is_ambiguous && {
            let name = edge.element.map(|id| schema.xml_name(&schema.element(id).name));
            let rivals = self.edges_to(schema, at.node, name.map_or(sought, Sought::Named));
            let rank = |edge: &Edge| (edge.element.is_none(), edge.leaf);
            rivals.iter().any(|rival| rank(rival) < rank(edge) && self.is_open(at, rival, rows))
        }
    }

    /// Whether a child that `leaf` could take now would be read as another leaf's.
    #[inline]
    pub fn is_outranked(
        &self,
        schema: &Schema,
        at: Position,
        rows: &[u64],
        leaf: u32,
        child: Sought<'_>,
    ) -> bool {
        if self.open_leaf() == Some(leaf) {
            return !self.is_in_suffix(at)
                && self
                    .edges_to(schema, at.node, child)
                    .iter()
                    .any(|edge| self.is_open(at, edge, rows));
        }
        self.is_ambiguous
            && self.edges_to(schema, at.node, child).iter().any(|edge| {
                edge.leaf == leaf
                    && self.is_open(at, edge, rows)
                    && self.yields(schema, at, rows, edge, child)
            })
    }
}
