//! The operators on atomic values, as they apply to sequences.

use super::{Evaluator, Focus, Item, Sequence, at_most_one, one};
use crate::datatype::Builtin;
use crate::xpath::ast::{Cast, Compared, Expr};
use crate::xpath::fault::{Fault, Result, mistyped};
use crate::xpath::nodes::Node;
use crate::xpath::value::arithmetic::Operator;
use crate::xpath::value::compare::Comparison;
use crate::xpath::value::decimal::Decimal;
use crate::xpath::value::{Atomic, Scalar};

impl Evaluator<'_> {
    pub(super) fn compare(
        &mut self,
        compared: Compared,
        comparison: Comparison,
        [left, right]: &[Expr; 2],
        focus: Focus<'_>,
    ) -> Result<Sequence> {
        let sides = [self.eval(left, focus)?, self.eval(right, focus)?];
        Ok(Vec::from_iter(self.verdict(compared, comparison, sides)?.map(Item::from)))
    }

    pub(super) fn range(
        &mut self,
        [first, last]: &[Expr; 2],
        focus: Focus<'_>,
    ) -> Result<Sequence> {
        let (Some(first), Some(last)) = (self.integer(first, focus)?, self.integer(last, focus)?)
        else {
            return Ok(Vec::new());
        };
        let count = last.plus(&-&first)?.saturated().saturating_add(1).max(0);
        let count = usize::try_from(count).unwrap_or(usize::MAX);
        self.meter.hold(count.saturating_mul(size_of::<Item>() + first.weight()))?;
        (0..count).map(|index| Ok(Atomic::integer(first.plus(&index.into())?).into())).collect()
    }

    pub(super) fn calculate(
        &mut self,
        first: &Expr,
        rest: &[(Operator, Expr)],
        focus: Focus<'_>,
    ) -> Result<Sequence> {
        let mut result = self.atom(first, focus)?;
        for (operator, operand) in rest {
            let operands = result.zip(self.atom(operand, focus)?);
            result = operands.map(|(a, b)| operator.apply(a, b)).transpose()?;
            self.meter.read(result.as_ref().map_or(0, Atomic::weight))?;
        }
        Ok(Vec::from_iter(result.map(Item::from)))
    }

    pub(super) fn sign(
        &mut self,
        is_minus: bool,
        operand: &Expr,
        focus: Focus<'_>,
    ) -> Result<Sequence> {
        let Some(number) = self.atom(operand, focus)? else { return Ok(Vec::new()) };
        one(number.map_number(
            |it| Ok(if is_minus { -it } else { it.clone() }),
            |it| Ok(if is_minus { -it } else { it }),
        )?)
    }

    pub(super) fn cast(&mut self, cast: &Cast, focus: Focus<'_>) -> Result<Sequence> {
        converted(self.atoms(&cast.operand, focus)?, cast)
    }

    pub(super) fn castable(&mut self, cast: &Cast, focus: Focus<'_>) -> Result<Sequence> {
        match converted(self.atoms(&cast.operand, focus)?, cast) {
            Err(limit @ Fault::Limit(_)) => Err(limit),
            result => one(result.is_ok()),
        }
    }

    fn verdict(
        &mut self,
        compared: Compared,
        comparison: Comparison,
        [left, right]: [Sequence; 2],
    ) -> Result<Option<bool>> {
        let node = |items| -> Result<Option<Node>> {
            at_most_one::<Item>(items, "an operand")?.map(|item| item.node("XPTY0004")).transpose()
        };
        match compared {
            Compared::Nodes => {
                Ok(node(left)?.zip(node(right)?).map(|(a, b)| comparison.admits(a.cmp(&b))))
            }
            Compared::Values => {
                let left = at_most_one(self.atomize(left)?, "an operand")?;
                let right = at_most_one(self.atomize(right)?, "an operand")?;
                left.zip(right).map(|(a, b)| comparison.of_values(&a, &b)).transpose()
            }
            Compared::Sequences => {
                let (left, right) = (self.atomize(left)?, self.atomize(right)?);
                for (a, b) in left.iter().flat_map(|a| right.iter().map(move |b| (a, b))) {
                    self.meter.read(a.weight() + b.weight() - 2 * size_of::<Atomic>())?;
                    if comparison.of_pair(a, b)? {
                        return Ok(Some(true));
                    }
                }
                Ok(Some(false))
            }
        }
    }

    fn integer(&mut self, expr: &Expr, focus: Focus<'_>) -> Result<Option<Decimal>> {
        let Some(atom) = self.atom(expr, focus)? else { return Ok(None) };
        let atom = atom.or_as(Builtin::Integer)?;
        match &atom.value {
            Scalar::Decimal(value) if atom.is(Builtin::Integer) => Ok(Some(value.clone())),
            _ => Err(mistyped(format!("`to` needs integers, not an {}", atom.type_name()))),
        }
    }
}

fn converted(atoms: Vec<Atomic>, cast: &Cast) -> Result<Sequence> {
    match at_most_one(atoms, "what is cast")? {
        Some(atom) => one(atom.cast(cast.target)?),
        None if cast.may_be_empty => Ok(Vec::new()),
        None => Err(mistyped("there is no value to cast")),
    }
}
