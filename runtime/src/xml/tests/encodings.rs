use super::*;
use crate::ErrorKind::Encoding;
use crate::xml::window::decode;

fn declared(label: &str, content: &[u8]) -> Vec<u8> {
    [format!("<?xml version='1.0' encoding='{label}'?><a>").as_bytes(), content, b"</a>"].concat()
}

/// Each sample is labels, bytes and their text.
fn assert_reads(samples: &[(&str, &[u8], &str)]) {
    for (labels, bytes, text) in samples {
        for label in labels.split(' ') {
            assert_eq!(read(declared(label, bytes)), format!("(a[{text}])"), "{label}");
        }
    }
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
fn labels_are_known_as_python_java_and_windows_spell_them() {
    let samples: [(&str, &[u8], &str); 12] = [
        ("latin-1 latin_1 Latin1 ISO8859_1 iso_8859_1_1987 IBM-819", b"\xE9\x80", "é\u{80}"),
        ("Cp1252 windows_1252 Windows-1252 x-cp1252 MS1252", b"\xE9\x80", "é€"),
        ("iso8859_15 Latin-9 LATIN0 ISO8859_15_FDIS", b"\xA4", "€"),
        ("iso8859_9 latin-5 iso_8859_9_1989", b"\xF0\x80", "ğ\u{80}"),
        ("tis_620 x-iso-8859-11 iso_8859_11_2001", b"\xA1\x80", "ก\u{80}"),
        ("cp874 x-windows-874 MS874 DOS-874", b"\xA1\x80", "ก€"),
        ("utf_8 UTF8 utf-8-sig cp65001 U8", "é".as_bytes(), "é"),
        ("mac_roman x-MacRoman macintosh", b"\x8E", "é"),
        ("euc_kr cp949 x-windows-949 ks_c_5601-1987 uhc", b"\xC7\xD1", "한"),
        ("cp950 x-windows-950 big5hkscs Big5_HKSCS", b"\xA4\xA4", "中"),
        ("cp936 ms936 x-mswin-936 EUC_CN gb18030_2000", b"\xD6\xD0", "中"),
        ("us_ascii ANSI_X3.4-1986 cp367", b"e", "e"),
    ];
    assert_reads(&samples);
    for (label, unit) in [
        ("utf_16", u16::to_be_bytes as fn(u16) -> [u8; 2]),
        ("utf-16-be", u16::to_be_bytes),
        ("UnicodeBigUnmarked", u16::to_be_bytes),
        ("utf_16_le", u16::to_le_bytes),
        ("x-UTF-16LE-BOM", u16::to_le_bytes),
    ] {
        let text = format!("<?xml version='1.0' encoding='{label}'?><a>é</a>");
        assert_eq!(read(utf16(&text, unit)), "(a[é])", "{label}");
    }
    for label in ["cp367", "iso-ir-6", "x-user-defined", "iso-8859-12", "cp437", "x-IBM874", "x-"] {
        assert!(decode(&declared(label, b"\xE9")).is_err(), "{label}");
    }
}

#[test]
fn where_tables_differ_the_label_decides() {
    let (jis, windows) =
        ("\u{301C}\u{2016}\u{2212}¢£¬", "\u{FF5E}\u{2225}\u{FF0D}\u{FFE0}\u{FFE1}\u{FFE2}");
    let shifted = b"\x81\x60\x81\x61\x81\x7C\x81\x91\x81\x92\x81\xCA";
    let euc = b"\xA1\xC1\xA1\xC2\xA1\xDD\xA1\xF1\xA1\xF2\xA2\xCC";
    let samples: [(&str, &[u8], &str); 11] = [
        ("Shift_JIS sjis x-sjis", shifted, jis),
        ("windows-31j cp932 MS932", shifted, windows),
        ("Shift_JIS", b"\x87\x40", "①"),
        ("EUC-JP euc_jp", euc, jis),
        ("cp51932", euc, windows),
        ("EUC-JP", b"\x8F\xA2\xB7\xA1\xC1\xB7\xB7\x8F\xA2\xB7", "\u{FF5E}\u{301C}祁\u{FF5E}"),
        ("ISO-2022-JP iso2022_jp", b"\x1B$B!A\x1B(B", "\u{301C}"),
        ("GB2312 gb_2312-80", b"\xA1\xA4\xA1\xAA", "\u{30FB}\u{2015}"),
        ("GBK GB18030", b"\xA1\xA4\xA1\xAA", "\u{B7}\u{2014}"),
        ("KOI8-U koi8_u", b"\xAE\xBE\xA4", "╝╬є"),
        ("KOI8-RU", b"\xAE\xBE\xA4", "ўЎє"),
    ];
    assert_reads(&samples);
    assert!(decode(&[&declared("EUC-JP", b"")[..], b"\xB7"].concat()).is_err());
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
