//! Reads XML files within the limits, and remembers which.

use std::fs::File;
use std::io::Read;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use xsdbind_runtime::Limits;
use xsdbind_runtime::engine::{Version, decode, locate};

use super::markup::Element;
use super::{SchemaLimits, limit_help};
use crate::{Diagnostic, Error, ErrorKind, Result};

pub(crate) struct Reader {
    limits: SchemaLimits,
    /// The one that `vc:` conditions are read by.
    pub version: Version,
    bytes_spent: usize,
    pub files_read: Vec<PathBuf>,
}

/// A well-formed file.
pub(super) struct Xml {
    pub path: PathBuf,
    /// Decoded, as places count it.
    pub text: Arc<str>,
    pub root: Element,
    pub version: Version,
}

impl Reader {
    pub fn new(limits: SchemaLimits) -> Self {
        Self { limits, version: Version::V1_0, bytes_spent: 0, files_read: Vec::new() }
    }

    /// At most one byte more than there is room for.
    pub fn bytes(&mut self, path: &Path) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        File::open(path)
            .and_then(|file| file.take(self.room().saturating_add(1)).read_to_end(&mut bytes))
            .map_err(|cause| {
                Diagnostic::new(ErrorKind::Io, format!("cannot read `{}`: {cause}", path.display()))
            })?;
        self.files_read.push(path.to_owned());
        Ok(bytes)
    }

    pub(super) fn parse(&mut self, path: &Path, bytes: &[u8]) -> Result<Xml> {
        self.spend(bytes.len(), path)?;
        let mut limits = Limits::default();
        limits.depth = self.limits.depth;
        let xml = decode(bytes).and_then(|text| {
            let root = Element::parse(&text, limits)?;
            Ok(Xml { path: path.to_owned(), text: text.into(), root, version: self.version })
        });
        xml.map_err(|error| with_own_limits(error).in_file(&path.display().to_string()))
    }

    pub fn spend(&mut self, bytes: usize, path: &Path) -> Result<()> {
        self.bytes_spent = self.bytes_spent.saturating_add(bytes);
        if self.is_exhausted() {
            let (path, limit) = (path.display(), self.limits.bytes);
            let message = format!("with `{path}`, the schemas are past the limit of {limit} bytes");
            let mut fault = Diagnostic::new(ErrorKind::Limit, message);
            fault.help = Some(limit_help("bytes"));
            return Err(fault.into());
        }
        Ok(())
    }

    /// How many more bytes may be read.
    pub fn room(&self) -> u64 {
        self.limits.bytes.saturating_sub(self.bytes_spent) as u64
    }

    pub fn is_exhausted(&self) -> bool {
        self.bytes_spent > self.limits.bytes
    }
}

impl Xml {
    pub fn fault(&self, bytes: &Range<usize>, message: String) -> Diagnostic {
        fault_in(&self.path, &self.text, bytes.clone(), ErrorKind::Schema, message)
    }
}

/// The parser's help names the limits for documents, which have no bearing on schemas.
fn with_own_limits(error: Error) -> Error {
    if error.kind() != ErrorKind::Limit {
        return error;
    }
    let mut fault = error.first().clone();
    fault.help =
        fault.help.filter(|help| help.contains("Limits::depth")).map(|_| limit_help("depth"));
    fault.into()
}

/// A fault at a place in a file.
pub(crate) fn fault_in(
    path: &Path,
    text: &str,
    bytes: Range<usize>,
    kind: ErrorKind,
    message: String,
) -> Diagnostic {
    let mut fault = Diagnostic::new(kind, message);
    fault.location = Some(locate_in(path, text, bytes));
    fault
}

pub(crate) fn locate_in(path: &Path, text: &str, bytes: Range<usize>) -> xsdbind_runtime::Location {
    let mut location = locate(text, bytes);
    location.file = Some(path.display().to_string());
    location
}

/// What two paths to one file have in common.
pub(crate) fn identity(path: &Path) -> PathBuf {
    path.canonicalize().or_else(|_| std::path::absolute(path)).unwrap_or_else(|_| path.to_owned())
}
