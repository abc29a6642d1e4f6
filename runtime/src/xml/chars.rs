//! The character classes of XML 1.0, fifth edition.

/// Whether XML can hold `c` at all.
pub(crate) fn is_char(c: char) -> bool {
    matches!(c, '\t' | '\n' | '\r' | ' '..='\u{FFFD}' | '\u{10000}'..)
}

pub(crate) fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\n' | b'\r')
}

#[inline]
pub(crate) fn after_space(mut text: &[u8]) -> &[u8] {
    while let [first, rest @ ..] = text
        && is_space(*first)
    {
        text = rest;
    }
    text
}

pub(crate) fn is_name_start(c: char) -> bool {
    matches!(c,
        'a'..='z' | 'A'..='Z' | '_' | ':' | '\u{C0}'..='\u{D6}' | '\u{D8}'..='\u{F6}'
        | '\u{F8}'..='\u{2FF}' | '\u{370}'..='\u{37D}' | '\u{37F}'..='\u{1FFF}'
        | '\u{200C}'..='\u{200D}' | '\u{2070}'..='\u{218F}' | '\u{2C00}'..='\u{2FEF}'
        | '\u{3001}'..='\u{D7FF}' | '\u{F900}'..='\u{FDCF}' | '\u{FDF0}'..='\u{FFFD}'
        | '\u{10000}'..='\u{EFFFF}')
}

#[inline]
pub(crate) fn is_name_char(c: char) -> bool {
    is_name_start(c)
        || matches!(c, '0'..='9' | '-' | '.' | '\u{B7}' | '\u{300}'..='\u{36F}' | '\u{203F}'..='\u{2040}')
}

/// The index of the first character that no name may hold.
pub(super) fn find_name_end(text: &str) -> Option<usize> {
    static IS_IN_NAMES: [bool; 256] = alphanumerics_and(b"-._:");
    let ascii = text.bytes().position(|byte| !IS_IN_NAMES[usize::from(byte)])?;
    Some(ascii + text[ascii..].find(|c| !is_name_char(c))?)
}

/// A table of the ASCII letters, the digits and `others`.
pub(crate) const fn alphanumerics_and(mut others: &[u8]) -> [bool; 256] {
    let mut table = [false; 256];
    let mut byte = 0u8;
    while byte.is_ascii() {
        table[byte as usize] = byte.is_ascii_alphanumeric();
        byte += 1;
    }
    while let [other, rest @ ..] = others {
        table[*other as usize] = true;
        others = rest;
    }
    table
}

/// Whether `text` is an XML name without a colon.
pub fn is_ncname(text: &str) -> bool {
    text.starts_with(is_name_start) && text.chars().all(|c| c != ':' && is_name_char(c))
}

/// The first character that XML cannot hold, and its index.
pub(crate) fn find_illegal(text: &str) -> Option<(usize, char)> {
    const BLOCK: usize = 128;
    // U+FFFE and U+FFFF start with 0xEF. Without branches, a block is checked in vector registers.
    let is_suspect = |byte: u8| {
        // A tab and a CR differ in one bit.
        (byte < b' ') & (byte != b'\n') & (byte | 4 != b'\r') | (byte == 0xEF)
    };
    let (blocks, tail) = text.as_bytes().as_chunks::<BLOCK>();
    let search = |start: usize, bytes: &[u8]| {
        let suspects = (start..).zip(bytes).filter(|&(_, &byte)| is_suspect(byte));
        suspects
            .filter_map(|(at, _)| Some((at, text[at..].chars().next()?)))
            .find(|&(_, c)| !is_char(c))
    };
    let has_suspect =
        |bytes: &[u8]| bytes.iter().fold(0, |any, &byte| any | u8::from(is_suspect(byte))) != 0;
    (blocks.iter().enumerate())
        .filter(|(_, block)| has_suspect(*block))
        .find_map(|(index, block)| search(index * BLOCK, block))
        .or_else(|| has_suspect(tail).then(|| search(blocks.len() * BLOCK, tail))?)
}
