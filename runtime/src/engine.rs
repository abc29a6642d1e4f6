//! What the generator shares with the runtime. It may change in any release.

use std::io;

use crate::description::Namespace;
use crate::schema::{Expect, Schema};
use crate::xml::Input;
use crate::{Diagnostic, ReadOptions, Result, lenient};

pub use crate::datatype::*;
pub use crate::error::quoted;
pub use crate::schema::{Settings, asserting, namespaces_in_words};
pub use crate::suggest::nearest;
pub use crate::validate::{check_test, test_holds};
pub use crate::xml::engine::*;

/// Sorting that is compiled once.
pub mod sort {
    pub use crate::sort::*;
}

/// The tests of XSD 1.1, which the generator compiles to check them.
#[cfg(feature = "xsd11")]
pub mod xpath {
    pub use crate::xpath::{Budget, CompileError, Context, Expression, Fault};
    use crate::{Limits, Result, schema::Schema, tree::Tree};

    /// Tests the root of a document that has no schema, for the fuzzer.
    pub fn holds_on_document(
        test: &Expression,
        xml: &str,
        budget: Budget,
    ) -> Result<Result<bool, Fault>> {
        let schema = Schema::default();
        let tree = Tree::parse(xml.into(), &schema, Limits::default(), Tree::MOST_BYTES)?;
        Ok(test.holds_on_element(Some(&schema), &tree.ok_or_else(Tree::too_large)?, 0, budget))
    }
}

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
        self.run(Input::local(reader), options)
    }

    fn run(&self, input: Input<'_>, options: &ReadOptions) -> Result<Vec<Diagnostic>> {
        lenient::read(&self.0, Expect::AnyGlobal, input, options, &mut |mut scanner| {
            scanner.finish()
        })
    }
}
