//! `Serialize` and `Deserialize`, in the format of `docs/json.md`.
//!
//! Both go by way of the tree and the linked schema. So the format does not depend on Rust names,
//! and the one validator checks every value.

mod alternatives;
mod decode;
mod encode;
mod foreign;
mod keys;
mod order;
pub(crate) mod scalar;
mod tokens;

use crate::read::{Scanner, Strict, Walk};
use crate::schema::Target;
use crate::{Limits, Result};

pub(crate) use encode::serialize;
pub(crate) use tokens::Tokens;

/// Has `strict` read the document that the JSON stands for. Faults have their paths in the JSON.
pub(crate) fn read(tokens: &Tokens, target: Target, strict: Strict<'_>) -> Result<()> {
    let (schema, expect, limits) = (target.schema()?, target.expect(None)?, Limits::default());
    let tree = decode::tree(tokens.at(0), schema, expect)?;
    let mut scanner = Scanner::of_tree(schema, expect, Walk::new(&tree, 0, None), limits);
    scanner.validator.allow_references_outside_a_type();
    tree.check(limits).and_then(|()| strict(scanner)).map_err(|error| {
        tree.place_faults(error, |fault, spot| {
            fault.path = tree.extent(spot).map(|at| tokens.at(at.start).path());
        })
    })
}
