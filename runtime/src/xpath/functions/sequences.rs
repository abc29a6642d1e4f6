//! Functions on sequences of any items.

use std::collections::HashMap;
use std::hash::{BuildHasher, RandomState};
use std::ops::RangeInclusive;

use super::{Call, Function, collated, function, many};
use crate::datatype::Builtin;
use crate::error::quoted;
use crate::xpath::eval::{Sequence, one};
use crate::xpath::fault::{Result, dynamic};
use crate::xpath::value::{Atomic, Scalar};

pub(super) const ALL: &[Function] = &[
    function("position", 0, 0, |call| one(Atomic::integer(call.focus.parts()?.1))),
    function("last", 0, 0, |call| one(Atomic::integer(call.focus.parts()?.2))),
    function("data", 1, 1, |call| many(call.atoms(0)?)),
    function("empty", 1, 1, |call| one(call.items(0).is_empty())),
    function("exists", 1, 1, |call| one(!call.items(0).is_empty())),
    function("unordered", 1, 1, |call| Ok(call.items(0))),
    function("trace", 2, 2, |call| call.required_string(1).map(|_| call.items(0))),
    function("reverse", 1, 1, |call| many(call.items(0).into_iter().rev())),
    function("zero-or-one", 1, 1, |call| counted(call, 0..=1, "FORG0003")),
    function("one-or-more", 1, 1, |call| counted(call, 1..=usize::MAX, "FORG0004")),
    function("exactly-one", 1, 1, |call| counted(call, 1..=1, "FORG0005")),
    function("insert-before", 3, 3, |call| {
        let mut items = call.items(0);
        let at = call.integer(1)?.clamp(1, items.len() as i64 + 1) as usize - 1;
        items.splice(at..at, call.items(2));
        Ok(items)
    }),
    function("remove", 2, 2, |call| {
        let position = call.integer(1)?;
        many((1..).zip(call.items(0)).filter(|(at, _)| *at != position).map(|(_, item)| item))
    }),
    function("subsequence", 2, 3, |call| {
        let is_inside = call.window(1)?;
        many((1..).zip(call.items(0)).filter(|(at, _)| is_inside(*at)).map(|(_, item)| item))
    }),
    collated("index-of", 2, index_of),
    collated("distinct-values", 1, distinct_values),
    function("error", 0, 3, error),
];

fn counted(
    call: &mut Call<'_, '_>,
    allowed: RangeInclusive<usize>,
    code: &'static str,
) -> Result<Sequence> {
    match call.items(0) {
        items if allowed.contains(&items.len()) => Ok(items),
        items => Err(dynamic(code, format!("`{}` was given {} items", call.name, items.len()))),
    }
}

fn index_of(call: &mut Call<'_, '_>) -> Result<Sequence> {
    let (atoms, sought) = (call.atoms(0)?, call.atom(1)?.ok_or_else(|| call.misfit(1, "a value"))?);
    call.evaluator.meter.read(atoms.len().saturating_mul(sought.weight()))?;
    many(
        (1usize..)
            .zip(atoms)
            .filter(|(_, atom)| atom.equals(&sought))
            .map(|(at, _)| Atomic::integer(at)),
    )
}

fn distinct_values(call: &mut Call<'_, '_>) -> Result<Sequence> {
    let (atoms, hasher) = (call.atoms(0)?, RandomState::new());
    // Numbers of different types are compared as floats, so they hash as the coarsest that is there.
    let coarsest = [Builtin::Float, Builtin::Double]
        .into_iter()
        .find(|it| atoms.iter().any(|atom| atom.is(*it)));
    let (mut distinct, mut by_hash) = (Vec::<Atomic>::new(), HashMap::<u64, Vec<usize>>::new());
    for atom in atoms {
        let hash = match (&atom.value, coarsest.zip(coarsest.and_then(|it| atom.to_floating(it)))) {
            _ if atom.is_nan() => 0,
            (_, Some((Builtin::Float, number))) => (number as f32 + 0.0).to_bits().into(),
            (_, Some((_, number))) => (number + 0.0).to_bits(),
            (Scalar::Decimal(value), _) => hasher.hash_one(value),
            (Scalar::Duration(value), _) => hasher.hash_one(value),
            (Scalar::Moment(moment), _) => {
                hasher.hash_one((moment.fields.seconds(), &moment.fraction))
            }
            (Scalar::Name(name), _) => hasher.hash_one(name),
            _ => hasher.hash_one(atom.to_string()),
        };
        let alike = by_hash.entry(hash).or_default();
        call.evaluator.meter.read(alike.len().saturating_mul(atom.weight()))?;
        if !alike.iter().any(|index| distinct[*index].is_same_as(&atom)) {
            alike.push(distinct.len());
            distinct.push(atom);
        }
    }
    many(distinct)
}

fn error(call: &mut Call<'_, '_>) -> Result<Sequence> {
    let mut message = "the test called `error`".to_owned();
    if let Some(Scalar::Name(name)) = call.optional(0, Builtin::QName)? {
        message += &format!(" with {}", quoted(name.local()));
    }
    if let Some(description) = call.optional_string(1)? {
        message += &format!(": {}", quoted(&description));
    }
    Err(dynamic("FOER0000", message))
}
