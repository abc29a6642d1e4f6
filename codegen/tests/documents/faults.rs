//! The words and places of the mistakes that people make.

use insta::assert_snapshot;
use xsdbind::{Diagnostic, Error, ErrorKind, ReadOptions};

use crate::{Edits, NOTICES, edited};

const SENDER: &str = "<sender>Préfecture</sender>";
const SENT: &str = "<sent>2026-03-01T08:00:00+00:00</sent>";
const STATUS: &str = "<status>Actual</status>";
const SHELTER: &str = "<shelter>Quay</shelter>";

/// Each mistake with its faults, which a slice and a stream must agree on.
fn drawn(mistakes: &[(&str, Edits<'_>)]) -> String {
    let draw = |(name, edits): &(&str, Edits<'_>)| {
        let text = edited(edits);
        let error = NOTICES.validate(&text).unwrap_err();
        let streamed = NOTICES.validate_reader_with(text.as_bytes(), &ReadOptions::default());
        assert_eq!(streamed, Err(error.clone()), "{name}");
        format!("# {name}: {:?}\n{}\n\n", error.kind(), error.render(false))
    };
    mistakes.iter().map(draw).collect()
}

#[test]
fn order() {
    assert_snapshot!(drawn(&[
        ("missing", &[(SENT, "")]),
        ("two missing", &[(SENDER, ""), (SENT, "")]),
        ("missing choice", &[("<radius>2.5</radius>", "")]),
        ("missing at the end", &[("<geocode>Q1</geocode>", "")]),
        ("both branches", &[("<people>300</people>", "<geocode/>")]),
        ("swapped", &[(SENT, ""), ("<scope>", &format!("{SENT}<scope>"))]),
        ("far too early", &[(SENDER, &format!("{SHELTER}{SENDER}"))]),
        ("extra", &[("<scope>", "<extra/><scope>")]),
        ("renamed", &[("sender", "author")]),
        ("repeated", &[(STATUS, &STATUS.repeat(2))]),
        ("independent", &[(SENT, ""), (SHELTER, &format!("{}<note/>", SHELTER.repeat(3)))]),
        ("stray text", &[("<scope>", "oops<scope>")]),
    ]));
}

#[test]
fn names() {
    assert_snapshot!(drawn(&[
        ("case", &[("sender", "Sender")]),
        ("case of an element with keys", &[("area", "Area")]),
        ("case of an ID attribute", &[("id=\"north", "ID=\"north")]),
        ("misspelt", &[("status", "stauts")]),
        ("no namespace", &[(" xmlns=\"urn:notice\"", "")]),
        ("another namespace", &[("urn:notice", "urn:notice:2")]),
        ("forgotten prefixes", &[("<notice xmlns", "<n:notice xmlns:n"), ("/notice", "/n:notice")]),
    ]));
}

#[test]
fn values() {
    assert_snapshot!(drawn(&[
        ("three slips", &[("+00:00", "Z"), ("Actual", "Actaul"), ("2.5", "2,5")]),
        ("long and unprintable", &[("Actual", &format!("&#x9b;2J{}", "x".repeat(300)))]),
    ]));
}

#[test]
fn references() {
    assert_snapshot!(drawn(&[
        ("dangling IDREF", &[("within=\"north", "within=\"nort")]),
        ("dangling keyref", &[("<shelter>Quay", "<shelter>Key")]),
        ("key used twice", &[("North", "Quay")]),
        ("missing key", &[("<name>Quay</name>", "")]),
    ]));
}

#[test]
fn a_long_stream_still_locates_a_dangling_reference() {
    let long = format!("<shelter>{}", " ".repeat(1 << 20));
    let text = edited(&[("within=\"north", "within=\"x"), ("<shelter>", &long)]);
    let error = NOTICES.validate_reader_with(text.as_bytes(), &ReadOptions::default()).unwrap_err();
    let location = error.first().location.as_ref().unwrap();
    assert_eq!((error.kind(), location.line, location.column), (ErrorKind::Identity, 11, 19));
}

#[test]
fn faults_are_capped() {
    let text = edited(&[("<scope>", &format!("{}<scope>", "<x/>".repeat(500)))]);
    let error = NOTICES.validate(text).unwrap_err();
    assert_eq!((error.diagnostics().len(), error.is_truncated()), (100, true));
}

const _: () = {
    const fn crosses_threads<T: Send + Sync + 'static>() {}
    crosses_threads::<Error>();
    crosses_threads::<Diagnostic>();
};
