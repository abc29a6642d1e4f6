//! A list of the inputs with a hash of each, by which a build script can tell that bindings are
//! stale without running the generator.

use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};

use xsdbind_runtime::engine::sort::distinct;

use super::{io_error, relative};
use crate::Result;
use crate::emit::HEADER;
use crate::identifiers::fnv;

/// Each line is the 64-bit FNV-1a of a file's bytes other than carriage returns, then its path from `base`.
pub(crate) fn fingerprint(base: &Path, inputs: &[PathBuf]) -> Result<String> {
    let mut lines = Vec::new();
    for path in inputs {
        let mut bytes = fs::read(path).map_err(io_error("read", path))?;
        bytes.retain(|byte| *byte != b'\r');
        lines.push((relative(base, path)?, fnv(&bytes)));
    }
    Ok(distinct(lines).into_iter().fold(format!("# {HEADER}\n"), |mut text, (path, hash)| {
        let _ = writeln!(text, "{hash:016x} {path}");
        text
    }))
}
