//! Generates Rust types with validating readers and writers from XML Schema.

pub use xsdbind_runtime::{Diagnostic, Error, ErrorKind, Result};
