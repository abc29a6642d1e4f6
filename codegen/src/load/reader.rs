//! Reads XML files within the limits, and remembers which.

use std::fs::File;
use std::io::Read;
use std::ops::Range;
use std::path::{Path, PathBuf};

use xsdbind_runtime::Limits;
use xsdbind_runtime::engine::{check_well_formed, decode, locate};

use super::{SchemaLimits, limit_help};
use crate::{Diagnostic, Error, ErrorKind, Result};

pub(super) struct Reader {
    limits: SchemaLimits,
    bytes_spent: usize,
    pub files_read: Vec<PathBuf>,
}

impl Reader {
    pub fn new(limits: SchemaLimits) -> Self {
        Self { limits, bytes_spent: 0, files_read: Vec::new() }
    }

    /// The decoded text of a well-formed file.
    pub fn read(&mut self, path: &Path) -> Result<String> {
        let room = self.limits.bytes.saturating_sub(self.bytes_spent) as u64;
        let mut bytes = Vec::new();
        File::open(path)
            .and_then(|file| file.take(room.saturating_add(1)).read_to_end(&mut bytes))
            .map_err(|cause| {
                Diagnostic::new(ErrorKind::Io, format!("cannot read `{}`: {cause}", path.display()))
            })?;
        self.files_read.push(path.to_owned());
        self.spend(bytes.len(), path)?;

        let mut limits = Limits::default();
        limits.depth = self.limits.depth;
        let checked =
            decode(&bytes).and_then(|text| check_well_formed(&text, limits).map(|()| text));
        checked.map_err(|error| with_own_limits(error).in_file(&path.display().to_string()))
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

    pub fn is_exhausted(&self) -> bool {
        self.bytes_spent > self.limits.bytes
    }
}

pub(super) fn parse<'t>(path: &Path, text: &'t str) -> Result<roxmltree::Document<'t>> {
    let options = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
    roxmltree::Document::parse_with_options(text, options).map_err(|cause| {
        let position = cause.pos();
        let lines = text.split_inclusive('\n').take(position.row.saturating_sub(1) as usize);
        let line_start: usize = lines.map(str::len).sum();
        let before = text[line_start..].chars().take(position.col.saturating_sub(1) as usize);
        let offset = line_start + before.map(char::len_utf8).sum::<usize>();
        let message = cause.to_string().replace(&format!(" at {position}"), "");
        Error::from(fault_in(path, text, offset..offset, ErrorKind::Malformed, message))
    })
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
pub(super) fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}
