//! Rust types for the built-in datatypes of XML Schema.
