//! Functions on numbers and booleans.

use super::{Call, Function, function, many};
use crate::datatype::Builtin;
use crate::xpath::eval::{Sequence, at_most_one, one, truth};
use crate::xpath::fault::{Fault, Result};
use crate::xpath::value::Atomic;
use crate::xpath::value::decimal::{Decimal, Rounding};

pub(super) const ALL: &[Function] = &[
    function("true", 0, 0, |_| one(true)),
    function("false", 0, 0, |_| one(false)),
    function("boolean", 1, 1, |call| one(truth(&call.items(0))?)),
    function("not", 1, 1, |call| one(!truth(&call.items(0))?)),
    function("number", 0, 1, number),
    function("abs", 1, 1, |call| {
        many(
            call.atom(0)?
                .map(|it| it.map_number(|it| Ok(it.abs()), |it| Ok(it.abs())))
                .transpose()?,
        )
    }),
    function("ceiling", 1, 1, |call| whole(call, Rounding::Ceiling, f64::ceil)),
    function("floor", 1, 1, |call| whole(call, Rounding::Floor, f64::floor)),
    function("round", 1, 1, |call| whole(call, Rounding::HalfUp, round_half_up)),
    function("round-half-to-even", 1, 2, round_half_to_even),
];

pub(super) fn round_half_up(value: f64) -> f64 {
    if value.fract() == -0.5 { value.ceil() } else { value.round() }
}

fn number(call: &mut Call<'_, '_>) -> Result<Sequence> {
    let item = call.item_or_context(0)?;
    let atom =
        at_most_one(call.evaluator.atomize(Vec::from_iter(item))?, "the argument of `number`")?;
    match atom.map(|atom| atom.cast_as(Builtin::Double)) {
        Some(Ok(number)) => one(number),
        Some(Err(limit @ Fault::Limit(_))) => Err(limit),
        _ => one(Atomic::floating(Builtin::Double, f64::NAN)),
    }
}

fn whole(
    call: &mut Call<'_, '_>,
    rounding: Rounding,
    floating: fn(f64) -> f64,
) -> Result<Sequence> {
    let round = |it: Atomic| it.map_number(|it| it.rounded(0, rounding), |it| Ok(floating(it)));
    many(call.atom(0)?.map(round).transpose()?)
}

fn round_half_to_even(call: &mut Call<'_, '_>) -> Result<Sequence> {
    let places = if call.has(1) { call.integer(1)? } else { 0 };
    // The power of ten and the exact value of a double may each be long.
    call.evaluator.meter.step(100 + places.clamp(-4000, 0).unsigned_abs() as usize)?;
    let exact = |value: &Decimal| value.rounded(places, Rounding::HalfEven);
    let floating = |value: f64| {
        if !value.is_finite() {
            return Ok(value);
        }
        let rounded = Atomic::decimal(exact(&Decimal::of_double(value)?)?);
        Ok(rounded.to_floating(Builtin::Double).unwrap_or(value).copysign(value))
    };
    many(call.atom(0)?.map(|number| number.map_number(exact, floating)).transpose()?)
}
