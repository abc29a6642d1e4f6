//! The same document, as different editors and programs save it.

use xsdbind::{ErrorKind, ReadOptions};

use crate::{NOTICES, edited};

fn declared(encoding: &str, text: &str) -> String {
    format!("<?xml version='1.0' encoding='{encoding}'?>{text}")
}

fn latin1(text: &str) -> Vec<u8> {
    text.chars().map(|c| u8::try_from(c).unwrap()).collect()
}

fn variants(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        format!("\u{FEFF}{text}").encode_utf16().flat_map(bytes).collect()
    };
    let prefixed = text.replace('<', "<n:").replace("<n:/", "</n:").replace("xmlns=", "xmlns:n=");
    let entity = format!("<!DOCTYPE notice [<!ENTITY t 'tua'>]>{}", text.replace("tual", "&t;l"));
    vec![
        ("byte-order mark", format!("\u{FEFF}{text}").into()),
        ("UTF-16LE", utf16(text, u16::to_le_bytes)),
        ("UTF-16BE", utf16(&declared("UTF-16", text), u16::to_be_bytes)),
        ("ISO-8859-1", latin1(&declared("ISO-8859-1", text))),
        ("windows-1252", latin1(&declared("windows-1252", text))),
        ("CRLF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
        ("prefixes", prefixed.into()),
        ("markup in a value", text.replace("Actual", "A<!-- -->c<![CDATA[tu]]>&#97;l").into()),
        ("entity", entity.into()),
    ]
}

#[test]
fn every_variant_is_valid() {
    for (name, bytes) in variants(&edited(&[])) {
        assert_eq!(NOTICES.validate(&bytes), Ok(()), "{name}");
    }
}

#[test]
fn every_variant_has_the_same_fault_and_the_same_repair() {
    for (name, bytes) in variants(&edited(&[("300", "é")])) {
        let faults = NOTICES.validate(&bytes).unwrap_err().into_diagnostics();
        let warnings = NOTICES.validate_reader_with(&bytes[..], &ReadOptions::lenient()).unwrap();
        for findings in [faults, warnings] {
            let [finding] = &findings[..] else { panic!("{name}: {findings:?}") };
            assert_eq!(finding.found.as_deref(), Some("é"), "{name}");
            assert_eq!(finding.location.as_ref().unwrap().line, 9, "{name}");
        }
    }
}

#[test]
fn a_file_that_is_saved_wrongly_is_told_why() {
    let text = edited(&[]);
    let cases = [
        (latin1(&declared("UTF-8", &text)), ErrorKind::Encoding, "the declared encoding"),
        (latin1(&text), ErrorKind::Encoding, "declares none"),
        (declared("UTF-16", &text).into(), ErrorKind::Encoding, "UTF-16"),
        (format!("\n{}", declared("UTF-8", &text)).into(), ErrorKind::Malformed, "declaration"),
    ];
    for (bytes, kind, cause) in cases {
        let error = NOTICES.validate(bytes).unwrap_err();
        assert!(error.kind() == kind && error.to_string().contains(cause), "{error}");
    }
}
