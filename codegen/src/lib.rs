//! Generates Rust types with validating readers and writers from XML Schema.

mod load;
mod model;
mod resolve;

pub use load::SchemaLimits;
pub use xsdbind_runtime::{Diagnostic, Error, ErrorKind, Result};
