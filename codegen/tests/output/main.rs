//! What the generator does to files: through the command, `xsdbind.toml` and a build script.

mod build_script;
#[cfg(feature = "cli")]
mod command;
mod externs;
mod project;
mod safety;
mod sandbox;
mod untyped;
