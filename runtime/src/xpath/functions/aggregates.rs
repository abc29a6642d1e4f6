//! Functions that make one value of many.

use super::{Call, Function, collated, function, many};
use crate::datatype::Builtin;
use crate::xpath::eval::{Sequence, one};
use crate::xpath::fault::{Fault, Result, dynamic};
use crate::xpath::value::Atomic;
use crate::xpath::value::arithmetic::Operator;
use crate::xpath::value::compare::Comparison;

pub(super) const ALL: &[Function] = &[
    function("count", 1, 1, |call| one(Atomic::integer(call.items(0).len()))),
    function("sum", 1, 2, |call| match total(call)? {
        Some((sum, _)) => one(sum),
        None if call.has(1) => many(call.atom(1)?),
        None => one(Atomic::integer(0)),
    }),
    function("avg", 1, 1, |call| {
        many(
            total(call)?
                .map(|(sum, count)| Operator::Divide.apply(sum, Atomic::integer(count)))
                .transpose()?,
        )
    }),
    collated("max", 1, |call| extreme(call, Comparison::Greater)),
    collated("min", 1, |call| extreme(call, Comparison::Less)),
];

fn values(call: &mut Call<'_, '_>) -> Result<Vec<Atomic>> {
    call.atoms(0)?.into_iter().map(|atom| atom.or_as(Builtin::Double)).collect()
}

/// The sum and the number of values, if there are any.
fn total(call: &mut Call<'_, '_>) -> Result<Option<(Atomic, usize)>> {
    let mut values = values(call)?.into_iter();
    let count = values.len();
    let Some(mut sum) = values.next() else { return Ok(None) };
    if !(sum.is_number() || sum.is(Builtin::DayTimeDuration) || sum.is(Builtin::YearMonthDuration))
    {
        return Err(unfit(call, &sum));
    }
    for value in values {
        if !(sum.is_number() && value.is_number() || sum.builtin == value.builtin) {
            return Err(unfit(call, &value));
        }
        call.evaluator.meter.read(sum.weight())?;
        sum = Operator::Add.apply(sum, value)?;
    }
    Ok(Some((sum, count)))
}

fn extreme(call: &mut Call<'_, '_>, beats: Comparison) -> Result<Sequence> {
    let values = values(call)?;
    let Some(mut best) = values.first() else { return Ok(Vec::new()) };
    for value in &values {
        call.evaluator.meter.read(best.weight())?;
        if beats.of_values(value, best).map_err(|_| unfit(call, value))? || value.is_nan() {
            best = value;
        }
    }
    let mut wider = [Builtin::Double, Builtin::Float, Builtin::String].into_iter();
    match wider.find(|it| values.iter().any(|value| value.is(*it))) {
        Some(common) if !best.is(common) => one(best.cast_as(common)?),
        _ => one(best.clone()),
    }
}

fn unfit(call: &Call<'_, '_>, value: &Atomic) -> Fault {
    dynamic("FORG0006", format!("`{}` cannot use an {} here", call.name, value.type_name()))
}
