//! What becomes of documents: their faults, their repairs, and the command that reports both.

mod bare;
mod command;
mod faults;
mod lenient;
mod saved;
mod wide;

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use xsdbind::Schema;

/// A valid document for [`NOTICES`].
const NOTICE: &str = include_str!("notice.xml");

static NOTICES: LazyLock<Schema> = LazyLock::new(|| Schema::load(&[notice_xsd()]).unwrap());

fn notice_xsd() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/documents/notice.xsd")
}

/// Texts to find, each with what replaces it everywhere.
type Edits<'a> = &'a [(&'a str, &'a str)];

fn edited(edits: Edits<'_>) -> String {
    edits.iter().fold(NOTICE.replace("\r\n", "\n"), |text, (old, new)| {
        assert!(text.contains(old), "the notice has no {old}");
        text.replace(old, new)
    })
}
