//! Paths, predicates, and the operators on sets of nodes.

use super::{Evaluator, Focus, Item, Sequence, truth};
use crate::xpath::ast::{Expr, NodeTest, SetOperator};
use crate::xpath::fault::{Result, dynamic};
use crate::xpath::nodes::{Axis, Node};
use crate::xpath::value::{Atomic, Scalar};

impl Evaluator<'_> {
    pub(super) fn path(
        &mut self,
        first: &Expr,
        steps: &[Expr],
        focus: Focus<'_>,
    ) -> Result<Sequence> {
        let held = self.meter.held;
        let mut items = self.eval(first, focus)?;
        for step in steps {
            let (mut found, mut tidy_at) = (Vec::new(), 1024);
            for (position, item) in (1..).zip(&items) {
                item.node("XPTY0019")?;
                found.append(&mut self.eval(step, Focus(Some((item, position, items.len()))))?);
                // Steps from many nodes may reach the same ones again and again.
                if found.len() > tidy_at {
                    self.meter.held -= put_in_order(&mut found)? * size_of::<Item>();
                    tidy_at = tidy_at.max(2 * found.len());
                }
            }
            put_in_order(&mut found)?;
            items = found;
            self.meter.held = held + items.iter().map(Item::weight).sum::<usize>();
        }
        Ok(items)
    }

    pub(super) fn step(
        &mut self,
        axis: Axis,
        test: &NodeTest,
        predicates: &[Expr],
        focus: Focus<'_>,
    ) -> Result<Sequence> {
        let needed = predicates.first().and_then(constant_position).unwrap_or(usize::MAX);
        let mut items = Vec::new();
        for node in self.nodes.along(axis, focus.node()?, &mut self.meter)? {
            self.meter.step(1)?;
            if self.passes(node, test) && self.nodes.exists(node, &mut self.meter)? {
                self.meter.hold(size_of::<Item>())?;
                items.push(Item::Node(node));
                if items.len() >= needed {
                    break;
                }
            }
        }
        let mut items = self.filter(items, predicates)?;
        if axis.is_reverse() {
            items.reverse();
        }
        Ok(items)
    }

    pub(super) fn filter(&mut self, mut items: Sequence, predicates: &[Expr]) -> Result<Sequence> {
        for predicate in predicates {
            let (size, mut kept) = (items.len(), Vec::new());
            self.meter.step(1)?;
            for (position, item) in (1..).zip(items) {
                let keeps = |result: &[Item]| match result {
                    [Item::Atomic(number)] if number.is_number() => {
                        Ok(number.equals(&Atomic::integer(position)))
                    }
                    _ => truth(result),
                };
                if self.peek(predicate, Focus(Some((&item, position, size))), keeps)? {
                    kept.push(item);
                }
            }
            items = kept;
        }
        Ok(items)
    }

    pub(super) fn combine(
        &mut self,
        first: &Expr,
        rest: &[(SetOperator, Expr)],
        focus: Focus<'_>,
    ) -> Result<Sequence> {
        let mut nodes = self.peek(first, focus, node_set)?;
        for (operator, operand) in rest {
            self.meter.step(nodes.len())?;
            let others = self.peek(operand, focus, node_set)?;
            match operator {
                SetOperator::Union => {
                    nodes.extend(others);
                    nodes.sort();
                    nodes.dedup();
                }
                SetOperator::Intersect => nodes.retain(|node| others.binary_search(node).is_ok()),
                SetOperator::Except => nodes.retain(|node| others.binary_search(node).is_err()),
            }
        }
        Ok(nodes.into_iter().map(Item::Node).collect())
    }
}

fn constant_position(predicate: &Expr) -> Option<usize> {
    let Expr::Literal(literal) = predicate else { return None };
    let Scalar::Decimal(number) = &literal.value else { return None };
    number.to_i128()?.try_into().ok()
}

fn node_set(items: &[Item]) -> Result<Vec<Node>> {
    let mut nodes = items.iter().map(|item| item.node("XPTY0004")).collect::<Result<Vec<_>>>()?;
    nodes.sort();
    nodes.dedup();
    Ok(nodes)
}

/// Sorts nodes and says how many repeats it dropped. Values are left as they are.
fn put_in_order(items: &mut Sequence) -> Result<usize> {
    let nodes = items.iter().filter_map(Item::as_node).count();
    if nodes == 0 {
        return Ok(0);
    }
    if nodes < items.len() {
        return Err(dynamic("XPTY0018", "the last step of a path gives both nodes and values"));
    }
    items.sort_by_key(Item::as_node);
    items.dedup_by_key(|item| item.as_node());
    Ok(nodes - items.len())
}
