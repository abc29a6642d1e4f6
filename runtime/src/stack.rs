//! Keeps recursion over nested values within a budget.
//!
//! A depth limit alone cannot: one level of a type with a hundred fields takes many times the
//! stack of another, most of all in a debug build.

use crate::{Diagnostic, ErrorKind};

#[derive(Clone, Copy)]
pub(crate) struct StackBudget {
    base: usize,
    bytes: usize,
}

impl StackBudget {
    pub fn starting_here(bytes: usize) -> Self {
        Self { base: here(), bytes }
    }

    #[inline]
    pub fn is_spent(self) -> bool {
        self.base.abs_diff(here()) > self.bytes
    }

    /// Whether a tree of foreign elements this deep could be cloned, compared and dropped.
    pub fn allows_tree(self, depth: usize) -> bool {
        const BYTES_FOR_A_LEVEL: usize = 2048;
        self.base.abs_diff(here()).saturating_add(depth.saturating_mul(BYTES_FOR_A_LEVEL))
            <= self.bytes
    }

    #[cold]
    pub fn fault(self) -> Diagnostic {
        Diagnostic::new(
            ErrorKind::Limit,
            format!("values nest too deeply for {} bytes of stack", self.bytes),
        )
        .help("raise `Limits::stack_bytes`, on a thread with a larger stack".to_owned())
    }
}

#[inline]
fn here() -> usize {
    let marker = 0u8;
    std::ptr::from_ref(&marker).addr()
}
