//! Choices about reading and writing.

use crate::Limits;

/// How to read a document.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReadOptions {
    /// What the document may cost.
    pub limits: Limits,
}

/// How to write a document.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct WriteOptions {
    /// Put elements on lines of their own, wherever whitespace means nothing.
    pub indent: bool,
    /// Of these, `errors` and `stack_bytes` apply.
    pub limits: Limits,
}

impl WriteOptions {
    /// Indented, for people to read.
    pub fn pretty() -> Self {
        Self { indent: true, ..Self::default() }
    }
}
