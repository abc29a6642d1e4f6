//! What one evaluation may cost.

use super::fault::{Fault, Result};
use crate::stack::StackBudget;

/// Handling this many bytes of values is one step.
const BYTES_IN_A_STEP: usize = 64;

/// What one evaluation may cost. Past any of these it stops with [`Fault::Limit`].
#[derive(Debug, Clone, Copy)]
pub struct Budget {
    /// Work. A step is one operator, node, comparison or regex instruction, or 64 bytes of values.
    pub steps: u64,
    /// The sequences and strings that are held at one time.
    pub bytes: usize,
    /// The stack below the caller's.
    pub stack_bytes: usize,
}

/// What an evaluation has used of its budget.
pub(super) struct Meter {
    budget: Budget,
    steps: u64,
    /// The size of the values that the operators now running have been given or have gathered.
    pub held: usize,
    stack: StackBudget,
}

impl Default for Budget {
    fn default() -> Self {
        Self { steps: 200_000_000, bytes: 256 << 20, stack_bytes: 384 << 10 }
    }
}

impl Meter {
    pub fn new(budget: Budget) -> Self {
        Self { budget, steps: 0, held: 0, stack: StackBudget::starting_here(budget.stack_bytes) }
    }

    #[inline]
    pub fn step(&mut self, count: usize) -> Result<()> {
        self.steps = self.steps.saturating_add(count as u64);
        within(self.steps, self.budget.steps, "steps")
    }

    /// Counts a pass over so many bytes.
    #[inline]
    pub fn read(&mut self, bytes: usize) -> Result<()> {
        self.step(1 + bytes / BYTES_IN_A_STEP)
    }

    /// Counts making so many bytes, and keeping them until the current operator ends.
    #[inline]
    pub fn hold(&mut self, bytes: usize) -> Result<()> {
        self.held = self.held.saturating_add(bytes);
        within(self.held as u64, self.budget.bytes as u64, "bytes of sequences and strings")?;
        self.read(bytes)
    }

    pub fn descend(&self) -> Result<()> {
        let most = self.budget.stack_bytes as u64;
        if self.stack.is_spent() { Err(past(most, "bytes of stack")) } else { Ok(()) }
    }
}

#[inline]
pub(super) fn within(used: u64, most: u64, what: &str) -> Result<()> {
    if used > most { Err(past(most, what)) } else { Ok(()) }
}

#[cold]
fn past(most: u64, what: &str) -> Fault {
    Fault::Limit(format!("the test needs more than {most} {what}"))
}
