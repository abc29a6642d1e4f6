use super::*;
use crate::ErrorKind::Encoding;
use crate::xml::window::decode;

fn declared(label: &str, content: &[u8]) -> Vec<u8> {
    [format!("<?xml version='1.0' encoding='{label}'?><a>").as_bytes(), content, b"</a>"].concat()
}

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

#[test]
fn unicode_with_and_without_a_mark() {
    assert_eq!(read("\u{FEFF}<a>é</a>"), "(a[é])");
    for unit in [u16::to_le_bytes, u16::to_be_bytes] {
        for mark in ["", "\u{FEFF}"] {
            for start in ["", "\n", "<?xml version='1.0' encoding='utf-16'?>"] {
                let text = format!("{start}<a>é😀</a>");
                let bytes = utf16(&format!("{mark}{text}"), unit);
                assert_eq!(read(&bytes), "(a[é😀])");
                assert_eq!(decode(&bytes), Ok(text));
            }
        }
    }
}

#[test]
fn legacy_encodings_mean_what_their_standards_say() {
    assert_eq!(read(declared("ISO-8859-1", b"\xE9\x80")), "(a[é\u{80}])");
    assert_eq!(read(declared("windows-1252", b"\xE9\x80")), "(a[é€])");
    assert_eq!(read(declared("ISO-8859-9", b"\xF0\x80")), "(a[ğ\u{80}])");
    assert_eq!(read(declared("ISO-8859-15", b"\xA4")), "(a[€])");
    assert_eq!(read(declared("Shift_JIS", b"\x93\xFA\x96\x7B")), "(a[日本])");
    let long = decode(&declared("windows-1252", &[0x80; 100_000])).unwrap();
    assert_eq!(long.matches('€').count(), 100_000);
}

#[test]
fn decoded_text_ignores_its_declaration() {
    let text = "\u{FEFF}<?xml version='1.0' encoding='UTF-16'?><a>é</a>";
    assert_eq!(trace(Input::Text(text), Limits::default(), Pull::Everything).unwrap().0, "(a[é])");
}

#[test]
fn contradictions_name_their_cause() {
    let utf8 = "<?xml version='1.0' encoding='UTF-8'?><a/>";
    let documents = [
        declared("UTF-8", b"caf\xE9"),
        b"<a>\ncaf\xE9</a>".to_vec(),
        b"<a>caf\xC3".to_vec(),
        declared("US-ASCII", "é".as_bytes()),
        declared("Shift_JIS", b"\x93 "),
        declared("UTF-16", b""),
        declared("ISO-2022-KR", b""),
        declared("klingon", b""),
        [b"\xEF\xBB\xBF".to_vec(), declared("ISO-8859-1", b"")].concat(),
        utf16(&format!("\u{FEFF}{utf8}"), u16::to_le_bytes),
        utf16(utf8, u16::to_be_bytes),
        b"\xFF\xFE<\0a\0>\0\0\xD8<\0".to_vec(),
        b"\xFF\xFE\0\0<\0\0\0".to_vec(),
        b"\0\0\0<\0\0\0a".to_vec(),
    ];
    for document in &documents {
        assert_eq!(decode(document).unwrap_err(), refusal(document));
    }
    insta::assert_snapshot!(refusals(Encoding, &documents), @r#"
    1:45: byte 0xE9 is not valid in UTF-8, the declared encoding (help: save the file as UTF-8, or declare the encoding that it is in, such as `<?xml version="1.0" encoding="windows-1252"?>`)
    2:4: byte 0xE9 is not valid in UTF-8, the encoding of a document that declares none (help: save the file as UTF-8, or declare the encoding that it is in, such as `<?xml version="1.0" encoding="windows-1252"?>`)
    1:7: the text is cut off in the middle of a UTF-8 character
    1:45: byte 0xC3 is not valid in US-ASCII, the declared encoding (help: save the file as UTF-8, or declare the encoding that it is in, such as `<?xml version="1.0" encoding="windows-1252"?>`)
    1:46: the bytes here are not valid in Shift_JIS, the declared encoding (help: save the file as UTF-8, or declare the encoding that it is in, such as `<?xml version="1.0" encoding="windows-1252"?>`)
    1:21: the declared encoding is `UTF-16`, but the text is in an 8-bit encoding (help: save the file as UTF-8 and declare `encoding="UTF-8"`)
    1:21: the declared encoding `ISO-2022-KR` is not supported (help: save the file as UTF-8 and declare `encoding="UTF-8"`)
    1:21: the declared encoding `klingon` is not supported (help: save the file as UTF-8 and declare `encoding="UTF-8"`)
    1:21: the declared encoding is `ISO-8859-1`, but the byte-order mark says UTF-8 (help: save the file as UTF-8 and declare `encoding="UTF-8"`)
    1:21: the declared encoding is `UTF-8`, but the byte-order mark says UTF-16LE (help: save the file as UTF-8 and declare `encoding="UTF-8"`)
    1:21: the declared encoding is `UTF-8`, but the text is in UTF-16BE (help: save the file as UTF-8 and declare `encoding="UTF-8"`)
    1:4: the bytes here are not valid in UTF-16LE, the encoding that the text starts in (help: save the file as UTF-8, or declare the encoding that it is in, such as `<?xml version="1.0" encoding="windows-1252"?>`)
    1:1: the text is in UTF-32, which is not supported (help: save the file as UTF-8 and declare `encoding="UTF-8"`)
    1:1: the text is in UTF-32, which is not supported (help: save the file as UTF-8 and declare `encoding="UTF-8"`)
    "#);
}

/// Version 1.1 means the same, but always takes the long way.
#[test]
fn a_usual_declaration_is_judged_like_any_other() {
    let verdict = |tail: &str, minor: char| {
        read_within(format!("<?xml\tversion = '1.{minor}{tail}<a>é</a>"), Limits::default())
            .map_err(|error| error.to_string())
    };
    let tail = "' encoding=\"utf-8\"\r\nstandalone ='yes' ?>";
    assert_eq!(verdict(tail, '0').unwrap(), "(a[é])");
    for at in 1..tail.len() {
        for (removed, put) in [0, 1].into_iter().flat_map(|removed| {
            ["", " ", "\u{C}", "'", "\"", "=", "x", "?>"].map(|put| (removed, put))
        }) {
            let edited = [&tail[..at], put, &tail[at + removed..]].concat();
            assert_eq!(verdict(&edited, '0'), verdict(&edited, '1'), "{edited:?}");
        }
    }
}
