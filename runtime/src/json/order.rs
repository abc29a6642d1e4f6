//! The order that children have when no `$order` is given.
//!
//! Stored JSON relies on this rule, so it can never change.

use super::foreign;
use super::keys::Keys;
use super::tree::Json;
use crate::schema::{ContentModel, Edge, NodeKind, Schema, Sought};

/// The children of each slot that has any, by ascending slot.
pub(super) type Groups<'j> = [(usize, &'j [Json])];

/// The group of each child in turn: always the earliest particle that may come next and has a child
/// left. Children that fit nowhere come last, for the validator to refuse.
pub(super) fn usual(
    schema: &Schema,
    model: &ContentModel,
    keys: &Keys<'_>,
    groups: &Groups<'_>,
) -> Vec<usize> {
    let mut left: Vec<_> = groups.iter().map(|(_, children)| *children).collect();
    let mut order = Vec::with_capacity(left.iter().map(|children| children.len()).sum());
    if !keys.is_linear && groups.len() > 1 {
        let mut rows = Vec::new();
        let mut position = model.start(&mut rows);
        loop {
            let with_group = |edge: Edge| {
                let slot = keys.slot_of(edge.element.map(|id| schema.element(id)))?;
                let group = groups.binary_search_by_key(&slot, |(slot, _)| *slot).ok()?;
                let child = left[group].first()?;
                let fits = match &model.node(edge.leaf).kind {
                    NodeKind::Wildcard(wildcard) => wildcard.allows(foreign::namespace_of(child)),
                    _ => true,
                };
                fits.then_some((edge.leaf, group, edge.element))
            };
            let edges = model.open_edges(schema, position, &rows);
            let Some((leaf, group, element)) = edges.into_iter().filter_map(with_group).min()
            else {
                break;
            };
            let chosen = Sought::Particle(leaf, element);
            if model.step(schema, &mut position, &mut rows, chosen, |_| true).is_err() {
                break;
            }
            left[group] = &left[group][1..];
            order.push(group);
        }
    }
    for (group, children) in left.iter().enumerate() {
        order.extend(std::iter::repeat_n(group, children.len()));
    }
    order
}
