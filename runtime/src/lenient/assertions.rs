//! Finds the elements that fail an assertion, which only a read of the repaired document can tell.

use std::collections::HashMap;

use super::plan::Plan;
use crate::read::{Scanner, Walk};
use crate::tree::Spot;
use crate::{Diagnostic, Error, ErrorKind, Limits, Result};

/// By element, the first assertion that it fails.
pub(super) type Refuted = HashMap<u32, Diagnostic>;

/// Dropping an element can make the one around it fail, and so on outwards.
const MOST_ROUNDS: usize = 8;

impl Plan<'_> {
    /// The plan in which each element that fails an assertion is invalid, as one with a bad value is.
    pub(super) fn heeding_assertions(mut self, limits: Limits) -> Result<Self> {
        let mut refuted = Refuted::new();
        for _ in 0..if self.schema.has_assertions { MOST_ROUNDS } else { 0 } {
            let known = refuted.len();
            self.add_failures(&mut refuted, limits);
            if refuted.len() == known {
                break;
            }
            self = Self::new(self.tree, self.schema, self.expect, limits, 0, &refuted)?;
        }
        Ok(self)
    }

    fn add_failures(&self, refuted: &mut Refuted, limits: Limits) {
        let (walk, limits) = (
            Walk::new(self.tree, 0, Some(&self.edits)),
            Limits { errors: limits.repairs, ..limits },
        );
        let mut scanner = Scanner::of_tree(self.schema, self.expect, walk, limits);
        (scanner.validator.takes_strangers, scanner.validator.most_compared) = (true, 0);
        for fault in scanner.finish().err().into_iter().flat_map(Error::into_diagnostics) {
            if fault.kind == ErrorKind::Assertion {
                refuted.entry(Spot::of(&fault).element).or_insert(fault);
            }
        }
    }
}
