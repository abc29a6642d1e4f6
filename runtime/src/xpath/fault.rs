//! Why an expression was not compiled, or gave no value.

use std::fmt;

pub(super) type Result<T> = std::result::Result<T, Fault>;

/// Why an expression cannot be evaluated on any input.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct CompileError {
    /// Where in the expression, in bytes.
    pub offset: usize,
    /// One line that says what is wrong.
    pub message: String,
}

/// Why an evaluation gave neither true nor false.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Fault {
    /// A dynamic or type error, with its code in the specification. XSD counts it as false.
    Dynamic(&'static str, String),
    /// The evaluation went past a limit. Nothing is known of its result.
    Limit(String),
}

#[cold]
pub(super) fn dynamic(code: &'static str, message: impl Into<String>) -> Fault {
    Fault::Dynamic(code, message.into())
}

#[cold]
pub(super) fn mistyped(message: impl Into<String>) -> Fault {
    dynamic("XPTY0004", message)
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Dynamic(code, message) => write!(f, "{message} ({code})"),
            Self::Limit(message) => write!(f, "{message}, which is the limit"),
        }
    }
}
