//! The order of children, which an object does not keep.
//!
//! A group is the slot and the count of children that share a key. Groups go by ascending slot,
//! and an order gives the group of each child in turn.

use super::keys::Keys;
use super::tokens::Json;
use crate::Result;
use crate::error::quoted;
use crate::schema::{ContentModel, Edge, NodeKind, Schema, Sought};

/// Always the earliest particle that may come next and has a child left. Children that fit nowhere
/// come last, for the validator to refuse. `wild` has the namespace of each that a wildcard let in.
///
/// Stored JSON relies on this rule, so it can never change.
pub(super) fn usual(
    schema: &Schema,
    model: &ContentModel,
    keys: &Keys<'_>,
    mut left: Vec<(usize, usize)>,
    wild: &[&str],
) -> Vec<usize> {
    let (mut order, mut rows, mut first) = (Vec::new(), Vec::new(), 0);
    let mut position = model.start(&mut rows);
    while !keys.is_linear && left.len() > 1 {
        first += left[first..].iter().take_while(|(_, count)| *count == 0).count();
        let Some(&(earliest, _)) = left.get(first) else { break };
        let with_group = |edge: &Edge| {
            let slot = keys.slot_of(edge.element.map(|id| schema.element(id)))?;
            let group = left.binary_search_by_key(&slot, |(slot, _)| *slot).ok()?;
            let count = Some(left[group].1).filter(|count| *count > 0)?;
            let fits = match &model.node(edge.leaf).kind {
                NodeKind::Wildcard(wildcard) => wildcard.allows(wild[wild.len() - count]),
                _ => true,
            };
            fits.then_some((edge.leaf, group, edge.element))
        };
        // Mostly the earliest of all may come next, and then the other edges need no look.
        let is_taken = keys.slots[earliest].first_place.is_some_and(|(leaf, id)| {
            model
                .step(schema, &mut position, &mut rows, Sought::Particle(leaf, Some(id)), |_| true)
                .is_ok()
        });
        let group = if is_taken {
            first
        } else {
            let edges = model.open_edges(schema, position, &rows);
            let Some((leaf, group, element)) = edges.iter().filter_map(with_group).min() else {
                break;
            };
            let chosen = Sought::Particle(leaf, element);
            if model.step(schema, &mut position, &mut rows, chosen, |_| true).is_err() {
                break;
            }
            group
        };
        left[group].1 -= 1;
        order.push(group);
    }
    order.extend(
        left.iter().enumerate().flat_map(|(group, (_, count))| std::iter::repeat_n(group, *count)),
    );
    order
}

/// As `$order` lists them.
pub(super) fn stated(
    order: Json<'_>,
    keys: &Keys<'_>,
    mut left: Vec<(usize, usize)>,
) -> Result<Vec<usize>> {
    let place = |item: Json<'_>| {
        let key = item.string()?;
        let group = keys
            .slot_named(key)
            .and_then(|slot| left.binary_search_by_key(&slot, |(slot, _)| *slot).ok())
            .filter(|group| left[*group].1 > 0)
            .ok_or_else(|| item.refuse(format!("no {} is left to place", quoted(key))))?;
        left[group].1 -= 1;
        Ok(group)
    };
    let stated = order.array()?.map(place).collect::<Result<_>>()?;
    let Some((slot, _)) = left.iter().find(|(_, count)| *count > 0) else { return Ok(stated) };
    Err(order
        .refuse(format!("{} is listed fewer times than it occurs", quoted(keys.slots[*slot].key))))
}
