//! What the generator shares with the runtime. It may change in any release.

use std::io;

use crate::description::Namespace;
use crate::schema::{Expect, Schema};
use crate::xml::Input;
use crate::{Diagnostic, ReadOptions, Result, lenient};

pub use crate::datatype::*;
pub use crate::error::quoted;
pub use crate::schema::{Settings, namespaces_in_words};
pub use crate::suggest::nearest;
pub use crate::xml::engine::*;

/// Where this crate's source lay when it was built, for a generated crate to depend on.
pub const SOURCE_DIRECTORY: &str = env!("CARGO_MANIFEST_DIR");

/// A description built in memory, ready to validate documents.
#[derive(Debug)]
pub struct Linked(Schema);

impl Linked {
    /// Links the namespaces of one set.
    pub fn new(namespaces: &[Namespace<'_>], settings: Settings<'_>) -> Result<Self> {
        Schema::link(namespaces, settings).map(Self)
    }

    /// Validates a document in memory, and gives the warnings.
    pub fn validate(&self, xml: &[u8], options: &ReadOptions) -> Result<Vec<Diagnostic>> {
        self.run(Input::Slice(xml), options)
    }

    /// Validates a document from a stream, and gives the warnings.
    pub fn validate_reader(
        &self,
        reader: impl io::Read,
        options: &ReadOptions,
    ) -> Result<Vec<Diagnostic>> {
        self.run(Input::Reader(Box::new(reader)), options)
    }

    fn run(&self, input: Input<'_>, options: &ReadOptions) -> Result<Vec<Diagnostic>> {
        lenient::read(&self.0, Expect::AnyGlobal, input, options, &mut |mut scanner| {
            scanner.finish()
        })
    }
}
