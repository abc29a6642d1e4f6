//! Reads schema files and all that they include, import and redefine. No other stage reads files,
//! and nothing opens a URL.

mod address;
mod catalog;
mod conditional;
mod documentation;
mod limits;
mod loader;
mod reader;
mod tree;

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

pub(crate) use conditional::FACETS;
pub use limits::SchemaLimits;
pub(crate) use limits::limit_help;
pub(crate) use reader::{fault_in, locate_in};
pub(crate) use tree::Node;

use crate::{Diagnostic, ErrorKind, Result, Severity};

pub(crate) const XSD: &str = "http://www.w3.org/2001/XMLSchema";
pub(crate) const XSI: &str = "http://www.w3.org/2001/XMLSchema-instance";
pub(crate) const XML: &str = "http://www.w3.org/XML/1998/namespace";

/// Well-formed schema documents, each in the namespace that its referrer expects.
#[derive(Debug)]
pub(crate) struct Sources {
    /// In the order first reached.
    pub documents: Vec<Document>,
    /// Locations that led nowhere, which is a fault only once something from them is needed.
    pub dead_ends: Vec<DeadEnd>,
    pub limits: SchemaLimits,
    files_read: Vec<PathBuf>,
}

/// A file in one target namespace. A file with none of its own can be included into several.
#[derive(Debug)]
pub(crate) struct Document {
    pub file: Arc<File>,
    pub namespace: String,
    /// The given or imported document whose includes led here.
    pub origin: usize,
    /// The document that each `xs:include` and `xs:redefine` brought in, by [`Node::id`].
    pub inclusions: BTreeMap<u32, usize>,
}

#[derive(Debug)]
pub(crate) struct File {
    pub path: PathBuf,
    pub text: String,
    pub root: Node,
    pub is_built_in: bool,
}

#[derive(Debug)]
pub(crate) struct DeadEnd {
    /// The namespace that the missing document would have added to.
    pub namespace: String,
    pub document: usize,
    pub bytes: Range<usize>,
    pub has_location: bool,
    pub is_import: bool,
    pub message: String,
    pub help: Option<String>,
}

/// Reads `schemas` and every local file that they lead to, directly or through `catalogs`.
pub(crate) fn load(
    schemas: &[PathBuf],
    catalogs: &[PathBuf],
    limits: &SchemaLimits,
) -> Result<Sources> {
    loader::Loader::new(catalogs, *limits)?.load(schemas)
}

impl Sources {
    /// The schemas and catalogs, for Cargo to watch.
    pub fn files_read(&self) -> &[PathBuf] {
        &self.files_read
    }

    /// A warning for each location that led nowhere, unless its namespace came from elsewhere.
    /// An include that did is an error if `includes_must_exist`.
    pub fn gaps(&self, includes_must_exist: bool) -> impl Iterator<Item = Diagnostic> {
        let is_loaded =
            |namespace: &str| self.documents.iter().any(|document| document.namespace == namespace);
        let gaps = self
            .dead_ends
            .iter()
            .filter(move |end| end.has_location && !(end.is_import && is_loaded(&end.namespace)));
        gaps.map(move |end| {
            let file = &self.documents[end.document].file;
            let mut gap = Diagnostic::new(ErrorKind::Io, end.describe());
            let mut location = xsdbind_runtime::engine::locate(&file.text, end.bytes.clone());
            location.file = Some(file.path.display().to_string());
            (gap.location, gap.help) = (Some(location), end.help.clone());
            if end.is_import || !includes_must_exist {
                gap.severity = Severity::Warning;
            }
            gap
        })
    }
}

impl DeadEnd {
    pub fn describe(&self) -> String {
        format!(
            "definitions in {} are missing: {}",
            describe_namespace(&self.namespace),
            self.message
        )
    }
}

impl File {
    /// The target namespace as declared; empty for none.
    pub fn namespace(&self) -> &str {
        self.root.token("targetNamespace").unwrap_or_default()
    }
}

/// "the namespace `…`" or "no namespace".
pub(crate) fn describe_namespace(namespace: &str) -> String {
    if namespace.is_empty() {
        return "no namespace".to_owned();
    }
    format!("the namespace {}", xsdbind_runtime::engine::quoted(namespace))
}
