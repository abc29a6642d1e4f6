//! Generates Rust types with validating readers and writers from XML Schema.
//!
//! ```no_run
//! // In build.rs. The crate then says `xsdbind_runtime::include_bindings!();`.
//! xsdbind::compile(&["schemas/order.xsd"])?;
//! # Ok::<(), xsdbind::Error>(())
//! ```
//!
//! [`Config`] has the options, and [`Project`] reads them from an `xsdbind.toml`. A [`Schema`]
//! validates, compares and samples without generating anything.
//!
//! | To look up | See |
//! |---|---|
//! | How Rust names are made | [`Names`] |
//! | Which faults of a schema are tolerated | [`Checks`] |
//! | What an assertion can see | [`XsdVersion`] |
//! | The encodings that are read | [`Schema::validate`] |
//! | The repairs of a lenient read | [`Schema::validate_with`] |
//! | Which changes to a schema break documents or code | [`Verdict`] |
//! | What input may cost | [`Limits`], [`SchemaLimits`] |

// Without it, rustc compiles nothing that only the command reaches.
#![cfg_attr(not(feature = "unstable-command"), allow(dead_code, unused_imports))]

mod config;
mod diff;
mod emit;
#[cfg(feature = "cli")]
mod explain;
mod externs;
#[cfg(feature = "cli")]
mod fetch;
mod generate;
mod identifiers;
mod layout;
mod link;
mod load;
mod lower;
mod model;
mod outline;
mod output;
mod project;
mod resolve;
mod sample;
mod schema;

pub use config::{Checks, Config, Floats, Names, Wildcards, XsdVersion};
pub use diff::{Change, Verdict};
pub use generate::compile;
pub use load::SchemaLimits;
pub use output::{Drift, DriftState, Output};
pub use project::Project;
pub use sample::SampleSize;
pub use schema::Schema;
pub use xsdbind_runtime::{
    Diagnostic, Error, ErrorKind, Excerpt, Limits, Location, ReadOptions, Result, Severity,
};

/// For the `xsdbind` command and this repository's tasks alone. It may change in any release.
#[cfg(feature = "unstable-command")]
#[doc(hidden)]
pub mod cli {
    pub use crate::diff::{Comparison, Reported, Witness, compare_schemas};
    #[cfg(feature = "cli")]
    pub use crate::explain::{Explanation, Saving, explain, explain_project};
    #[cfg(feature = "cli")]
    pub use crate::fetch::{Fetch, FetchState, Fetched};
    #[cfg(feature = "cli")]
    pub use crate::load::shell::command;
    pub use crate::project::{Earlier, compare_projects};
    use crate::{Diagnostic, Result, SampleSize, Schema};

    /// [`Schema::sample`], and why it has less than `size` asks for.
    pub fn sample(
        schema: &Schema,
        element: &str,
        seed: u64,
        size: SampleSize,
    ) -> Result<(String, Option<Diagnostic>)> {
        schema.sample_with_warning(element, seed, size)
    }
}

/// A fault of the configuration, with what may have been meant.
fn config_error(message: String, near: Option<&str>) -> Error {
    let mut fault = Diagnostic::new(ErrorKind::Config, message);
    fault.help =
        near.map(|near| format!("did you mean {}?", xsdbind_runtime::engine::quoted(near)));
    fault.into()
}
