//! Choices about reading and writing.

use crate::Limits;

/// How to read a document.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReadOptions {
    /// Repair what can be repaired, with a warning for each repair. See [`Self::lenient`].
    pub lenient: bool,
    /// What the document may cost.
    pub limits: Limits,
}

/// How to write a document.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct WriteOptions {
    /// Put elements on lines of their own, wherever whitespace means nothing.
    pub indent: bool,
    /// Of these, `errors`, `stack_bytes` and the two for assertions apply.
    pub limits: Limits,
}

impl ReadOptions {
    /// Accepts a document that is nearly valid, and gives a valid value.
    ///
    /// Unknown elements, attributes and text are dropped, and so are optional items that are
    /// invalid. Children are put in order, and names are corrected in letter case. Each repair is a
    /// located warning. Something required that is missing is still an error.
    ///
    /// The whole document is held in memory, even when it comes from a stream.
    pub fn lenient() -> Self {
        Self { lenient: true, ..Self::default() }
    }
}

impl WriteOptions {
    /// Indented, for people to read.
    pub fn pretty() -> Self {
        Self { indent: true, ..Self::default() }
    }
}
