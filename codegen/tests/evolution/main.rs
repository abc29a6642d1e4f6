//! `xsdbind diff` and `xsdbind sample`.

mod against;
mod command;
mod components;
mod content_models;
mod edits;
mod inputs;
mod samples;
mod simple_types;
mod support;
mod wide;
mod witnesses;
#[cfg(feature = "xsd11")]
mod xsd11;
