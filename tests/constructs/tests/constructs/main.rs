//! Each construct of XML Schema, through the typed API.

mod builtins;
mod configured;
mod content;
mod depth;
mod derived;
mod keys;
mod names;
mod open;
mod padded;
mod retyped;
mod roads;
mod shown;
mod stability;
mod streaming;
mod tolerated;
mod untyped;
mod values;
mod web;
mod wide;
mod writing;

use std::fmt::Debug;

use xsdbind_runtime::bind::Tag;
use xsdbind_runtime::{ErrorKind, Result, Root};

const XSI: &str = r#"xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance""#;
const XS: &str = r#"xmlns:xs="http://www.w3.org/2001/XMLSchema""#;

/// Reads a document, and checks that writing gives the very same text.
#[track_caller]
fn verbatim<T: Tag>(xml: &str) -> Root<T> {
    let root = Root::from_xml(xml).unwrap();
    assert_eq!(written(&root), xml);
    root
}

/// Reads a document, and checks that what is written reads as an equal value.
#[track_caller]
fn round_trip<T: Tag<Content: PartialEq + Debug>>(xml: &str) -> Root<T> {
    let root = Root::from_xml(xml).unwrap();
    assert_eq!(Root::from_xml(written(&root)).unwrap(), root);
    root
}

/// The document without its XML declaration.
#[track_caller]
fn written<T: Tag>(root: &Root<T>) -> String {
    root.to_xml().unwrap().split_once('\n').unwrap().1.trim_end().to_owned()
}

#[track_caller]
fn fault<T: Debug>(result: Result<T>) -> ErrorKind {
    result.unwrap_err().kind()
}

/// Checks that every way of writing refuses the value, and gives the fault's kind and path.
#[track_caller]
fn unwritable<T: Tag>(root: &Root<T>) -> (ErrorKind, String) {
    let error = root.to_xml().unwrap_err();
    assert_eq!(root.validate().unwrap_err(), error);
    let mut sink = Vec::new();
    assert_eq!(root.to_writer(&mut sink).unwrap_err(), error);
    assert!(sink.is_empty());
    (error.kind(), error.first().path.clone().unwrap_or_default())
}
