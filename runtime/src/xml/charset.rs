//! What the label of an encoding means.
//!
//! encoding_rs follows browsers, which know fewer labels than programs write, and read many standard
//! encodings by their Windows tables. In XML a label means its own table.

use encoding_rs::{self as web, Encoding};

/// An encoding of encoding_rs, and how the one that a label names departs from it.
#[derive(Clone, Copy)]
pub(super) struct Charset {
    pub encoding: &'static Encoding,
    pub dialect: Dialect,
}

#[derive(Clone, Copy)]
pub(super) enum Dialect {
    /// Each first character is read as the second.
    Changes(&'static [(char, char)]),
    /// No byte is above 0x7F.
    Ascii,
    /// The bytes from 0x80 to 0x9F are control characters.
    Iso,
    /// UTF-16 in either order.
    AnyOrder,
}

const SAME: Dialect = Dialect::Changes(&[]);

/// JIS X 0208's wave dash, double line, minus, cent, pound and not signs.
const JIS: Dialect = Dialect::Changes(&[
    ('\u{FF5E}', '\u{301C}'),
    ('\u{2225}', '\u{2016}'),
    ('\u{FF0D}', '\u{2212}'),
    ('\u{FFE0}', '\u{A2}'),
    ('\u{FFE1}', '\u{A3}'),
    ('\u{FFE2}', '\u{AC}'),
]);
const GB_2312: Dialect = Dialect::Changes(&[('\u{B7}', '\u{30FB}'), ('\u{2014}', '\u{2015}')]);
/// Browsers read KOI8-RU, which has two letters in place of these lines.
const KOI8_U: Dialect = Dialect::Changes(&[('\u{45E}', '\u{255D}'), ('\u{40E}', '\u{256C}')]);

/// Labels in the form that [`simplified`] gives. Browsers' labels are here only if they need a dialect.
static LABELS: &[(&Encoding, Dialect, &str)] = &[
    (web::UTF_8, SAME, "cp65001 u8 utf utf8sig utf8ucs2 utf8ucs4"),
    (web::UTF_16LE, Dialect::AnyOrder, "csunicode iso10646ucs2 u16 ucs2 unicode utf16"),
    (web::UTF_16LE, SAME, "cp1200 unicodelittle unicodelittleunmarked utf16le utf16lebom"),
    (web::UTF_16BE, SAME, "cp1201 unicodebig unicodebigunmarked utf16be"),
    (
        web::WINDOWS_1252,
        Dialect::Ascii,
        "ansix341968 ansix341986 ascii ascii7 cp20127 cp367 csascii default ibm367 iso646irv1991 \
         iso646us isoir6 us usascii",
    ),
    (
        web::WINDOWS_1252,
        Dialect::Iso,
        "cp819 csisolatin1 ibm819 iso8859 iso88591 isoir100 l1 latin latin1",
    ),
    (web::ISO_8859_2, SAME, "cp912 ibm912 isoir101"),
    (web::ISO_8859_3, SAME, "cp913 ibm913 isoir109"),
    (web::ISO_8859_4, SAME, "cp914 ibm914 isoir110"),
    (web::ISO_8859_5, SAME, "cp915 ibm915 isoir144"),
    (web::ISO_8859_6, SAME, "asmo708 cp1089 ecma114 ibm1089 isoir127"),
    (web::ISO_8859_7, SAME, "cp813 ecma118 elot928 ibm813 isoir126"),
    (web::ISO_8859_8, SAME, "cp916 ibm916 isoir138"),
    (web::WINDOWS_1254, Dialect::Iso, "cp920 csisolatin5 ibm920 iso88599 isoir148 l5 latin5"),
    (web::ISO_8859_10, SAME, "isoir157"),
    (
        web::WINDOWS_874,
        Dialect::Iso,
        "iso885911 isoir166 thai tis620 tis6200 tis62025290 tis62025291 tis6202533",
    ),
    (web::ISO_8859_13, SAME, "l7 latin7"),
    (web::ISO_8859_14, SAME, "isoceltic isoir199 l8 latin8"),
    (web::ISO_8859_15, SAME, "cp923 csiso885915 csisolatin0 ibm923 iso885915fdis latin0 latin9"),
    (web::ISO_8859_16, SAME, "csiso885916 iso885916 isoir226 l10 latin10"),
    (web::WINDOWS_874, SAME, "cp874"),
    (web::WINDOWS_1250, SAME, "cp5346"),
    (web::WINDOWS_1251, SAME, "ansi1251 cp5347"),
    (web::WINDOWS_1252, SAME, "cp5348 ibm1252"),
    (web::WINDOWS_1253, SAME, "cp5349"),
    (web::WINDOWS_1254, SAME, "cp5350"),
    (web::WINDOWS_1257, SAME, "cp5353"),
    (web::KOI8_R, SAME, "koi8r"),
    (web::KOI8_U, KOI8_U, "koi8u"),
    (web::MACINTOSH, SAME, "macroman"),
    (web::X_MAC_CYRILLIC, SAME, "maccyrillic macukraine macukrainian"),
    (web::SHIFT_JIS, JIS, "csshiftjis mskanji shiftjis sjis"),
    (web::SHIFT_JIS, SAME, "cp31j cp932 cswindows31j"),
    (
        web::EUC_JP,
        JIS,
        "cseucpkdfmtjapanese eucjis eucjp eucjplinux extendedunixcodepackedformatforjapanese ujis",
    ),
    (web::EUC_JP, SAME, "cp51932"),
    (web::ISO_2022_JP, JIS, "csiso2022jp csjisencoding iso2022jp jis jisencoding"),
    (web::ISO_2022_JP, SAME, "cp50220 cp50221 windowsiso2022jp"),
    (
        web::GBK,
        GB_2312,
        "chinese csgb2312 csiso58gb231280 euccn eucgb2312cn gb2312 gb23121980 gb231280 isoir58",
    ),
    (web::GBK, SAME, "cp20936 cp936 mswin936"),
    (web::GB18030, SAME, "gb180302000 gb180302022"),
    (web::BIG5, SAME, "big5hk big5hkscs big5tw cp950 hkscs cp950hkscs"),
    (web::EUC_KR, SAME, "cp20949 cp949 euckr ksc56011987 ksx1001 uhc"),
];

impl Charset {
    /// Letter case and punctuation do not count.
    pub fn labelled(label: &str) -> Option<Self> {
        let simple = simplified(label);
        let is_listed = |labels: &str| labels.split(' ').any(|listed| listed == simple);
        if let Some(&(encoding, dialect, _)) = LABELS.iter().find(|row| is_listed(row.2)) {
            return Some(Self { encoding, dialect });
        }
        let by_browsers = |label: &str| Encoding::for_label_no_replacement(label.as_bytes());
        let encoding = by_browsers(label).or_else(|| by_browsers(&simple))?;
        (encoding != web::X_USER_DEFINED).then(|| Self::plain(encoding))
    }

    pub fn plain(encoding: &'static Encoding) -> Self {
        Self { encoding, dialect: SAME }
    }
}

/// In lower case, without punctuation, an `x-` or ISO 8859's year, and with `cp` for a code page.
fn simplified(label: &str) -> String {
    let lower = label.to_ascii_lowercase();
    let mut simple = lower.strip_prefix("x-").unwrap_or(&lower).replace(['-', '_', '.', ' '], "");
    let number_after = |prefix: &str| {
        simple.strip_prefix(prefix).filter(|rest| rest.starts_with(|c: char| c.is_ascii_digit()))
    };
    if let Some(page) = number_after("windows").or(number_after("ms")) {
        return format!("cp{page}");
    }
    if number_after("iso8859").is_some_and(|rest| rest.len() > 4 && rest.parse::<u32>().is_ok()) {
        simple.truncate(simple.len() - 4);
    }
    simple
}
