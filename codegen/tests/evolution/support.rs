//! Schemas from their bodies, and checks of what `diff` says of two.

use std::fs;
use std::path::{Path, PathBuf};

use xsdbind::{Change, Result, SampleSize, Schema, Verdict};

pub use xsdbind::Verdict::{Breaking, Compatible, PossiblyBreaking};

pub const SIZES: [SampleSize; 3] = [SampleSize::Minimal, SampleSize::Varied, SampleSize::Full];
/// A schema with most of what XML Schema has. Its root is `library`.
pub const LIBRARY: &str = include_str!("library.xsd");

/// A body's own names have the prefix `t`, and those of XML Schema none. It starts on line 2.
pub fn whole(body: &str) -> String {
    let start = r#"<schema xmlns="http://www.w3.org/2001/XMLSchema" xmlns:t="urn:t" targetNamespace="urn:t">"#;
    if body.starts_with("<schema") || body.starts_with("<xs:schema") {
        body.to_owned()
    } else {
        format!("{start}\n{body}\n</schema>")
    }
}

pub fn write(directory: &Path, name: &str, body: &str) -> PathBuf {
    fs::write(directory.join(name), whole(body)).unwrap();
    directory.join(name)
}

pub fn try_load(body: &str) -> Result<Schema> {
    Schema::load(&[write(tempfile::tempdir().unwrap().path(), "t.xsd", body)])
}

#[track_caller]
pub fn load(body: &str) -> Schema {
    try_load(body).unwrap()
}

/// The global element `r`, with this in its type.
pub fn root(content: &str) -> String {
    format!("<element name='r'><complexType>{content}</complexType></element>")
}

#[track_caller]
pub fn diff(old: &str, new: &str) -> Vec<Change> {
    load(old).diff(&load(new)).unwrap()
}

pub fn worst(changes: &[Change]) -> Verdict {
    changes.iter().map(|change| change.documents).max().unwrap_or(Compatible)
}

pub fn shown(changes: &[Change]) -> String {
    changes.iter().map(|change| format!("{change}\n")).collect()
}

/// The path, the aspect, and the verdicts for documents and for Rust, of every line.
#[track_caller]
pub fn assert_lines(old: &str, new: &str, expected: &[(&str, &str, Verdict, Verdict)]) {
    let changes = diff(old, new);
    let lines: Vec<_> =
        changes.iter().map(|it| (&*it.path, it.aspect, it.documents, it.rust)).collect();
    assert_eq!(lines, expected, "\n{}", shown(&changes));
}

/// `diff` must not pass a change that this document shows to break. In it, `NS` declares the prefixes.
#[track_caller]
pub fn assert_catches(old: &str, new: &str, document: &str) {
    let prefixes = "xmlns:t='urn:t' xmlns:o='urn:o' xmlns:xs='http://www.w3.org/2001/XMLSchema' \
        xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance'";
    let (old, new, document) = (load(old), load(new), document.replace("NS", prefixes));
    old.validate(&document).unwrap();
    assert!(new.validate(&document).is_err(), "the new schema accepts {document}");
    let changes = old.diff(&new).unwrap();
    assert_ne!(worst(&changes), Compatible, "{document}\n{}", shown(&changes));
}
