//! Reads schema files and all that they include, import and redefine. No other stage reads files,
//! and none opens a URL.

mod built_in;
mod conditional;
mod documentation;
mod gaps;
mod limits;
mod loader;
pub(crate) mod locate;
mod markup;
mod provenance;
pub(crate) mod reader;
pub(crate) mod shell;
pub(crate) mod source;
mod tree;
pub(crate) mod vocabulary;
mod wsdl;

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

#[cfg(feature = "cli")]
pub(crate) use built_in::built_in;

pub(crate) use gaps::DeadEnd;
use gaps::Need;
pub use limits::SchemaLimits;
pub(crate) use limits::limit_help;
use locate::Absent;
pub(crate) use provenance::Provenance;
pub(crate) use reader::{fault_in, locate_in};
use source::File;
pub(crate) use tree::Node;
pub(crate) use vocabulary::FACETS;
use xsdbind_runtime::engine::Version;

use crate::{Diagnostic, ErrorKind, Result, Severity, XsdVersion};

pub(crate) const XSD: &str = "http://www.w3.org/2001/XMLSchema";
pub(crate) const XSI: &str = "http://www.w3.org/2001/XMLSchema-instance";
pub(crate) const XML: &str = "http://www.w3.org/XML/1998/namespace";

/// Well-formed schema documents, each in the namespace that its referrer expects.
#[derive(Debug)]
pub(crate) struct Sources {
    pub version: Version,
    /// In the order first reached.
    pub documents: Vec<Document>,
    /// Locations that led nowhere, which is a fault only once something from them is needed.
    pub dead_ends: Vec<DeadEnd>,
    pub limits: SchemaLimits,
    pub absent: Vec<Absent>,
    files_read: Vec<PathBuf>,
    /// From each file to those that it names by a relative location.
    relative_links: Vec<(PathBuf, PathBuf)>,
    /// Of catalogs and WSDLs.
    warnings: Vec<Diagnostic>,
}

/// A schema in one target namespace. One with none of its own can be included into several.
#[derive(Debug)]
pub(crate) struct Document {
    pub file: Arc<File>,
    pub namespace: String,
    /// The given or imported document whose includes led here.
    pub origin: usize,
    /// It was given or imported.
    pub is_entry: bool,
    /// The document that each `xs:include`, `xs:redefine` and `xs:override` brought in, by [`Node::id`].
    pub inclusions: BTreeMap<u32, usize>,
}

/// Reads `schemas` and every local file that they lead to, directly or through `catalogs`.
pub(crate) fn load(
    schemas: &[PathBuf],
    catalogs: &[PathBuf],
    limits: &SchemaLimits,
    version: Option<XsdVersion>,
) -> Result<Sources> {
    in_its_version(
        version,
        |version| loader::Loader::load(schemas, catalogs, *limits, version),
        |sources| {
            vocabulary::needs_1_1(sources.documents.iter().map(|it| (&*it.namespace, &*it.file)))
        },
    )
}

/// Reads a set in the `chosen` version, or else as 1.0, and again as 1.1 if it turns out to need that.
pub(crate) fn in_its_version<T>(
    chosen: Option<XsdVersion>,
    mut read: impl FnMut(Version) -> Result<T>,
    needs_1_1: impl Fn(&T) -> bool,
) -> Result<T> {
    match chosen {
        Some(XsdVersion::V1_0) => read(Version::V1_0),
        Some(XsdVersion::V1_1) => read(Version::V1_1),
        None => match read(Version::V1_0)? {
            set if needs_1_1(&set) => read(Version::V1_1),
            set => Ok(set),
        },
    }
}

impl Sources {
    /// The schemas and catalogs, for Cargo to watch.
    pub fn files_read(&self) -> &[PathBuf] {
        &self.files_read
    }

    /// A warning for each part that could not be read. If the set `must_be_whole`, it is an error
    /// where the part is the set's own, or where nothing is left without it.
    pub fn gaps(&self, must_be_whole: bool) -> impl Iterator<Item = Diagnostic> {
        self.warnings.iter().cloned().chain(self.missing_files(must_be_whole))
    }

    /// Those of the [`Self::gaps`] that are schemas. Where one has a URL, that is what it has `found`.
    pub fn missing_files(&self, must_be_whole: bool) -> impl Iterator<Item = Diagnostic> {
        let is_hollow = self.defines_nothing();
        let gaps = self.dead_ends.iter().filter(move |end| end.need != Need::None || is_hollow);
        gaps.map(move |end| {
            let File { path, text, .. } = &*self.documents[end.document].file;
            let mut gap = fault_in(path, text, end.bytes.clone(), ErrorKind::Io, end.describe());
            gap.help.clone_from(&end.help);
            if let Some(locate::Address::Remote(url)) = &end.address {
                gap.found = Some(url.clone());
            }
            if !(must_be_whole && (end.need == Need::Own || is_hollow)) {
                gap.severity = Severity::Warning;
            }
            gap
        })
    }

    /// Whether there is no element or type, but for those that are built in.
    pub fn defines_nothing(&self) -> bool {
        let files = self.documents.iter().map(|it| &it.file).filter(|file| !file.is_built_in);
        let mut definitions = files.flat_map(|file| &file.root.children);
        !definitions.any(|node| matches!(&*node.tag, "element" | "simpleType" | "complexType"))
    }
}

/// "the namespace `…`" or "no namespace".
pub(crate) fn describe_namespace(namespace: &str) -> String {
    if namespace.is_empty() {
        return "no namespace".to_owned();
    }
    format!("the namespace {}", xsdbind_runtime::engine::quoted(namespace))
}
