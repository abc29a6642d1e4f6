//! The character classes of XML 1.0, fifth edition.

/// Whether XML can hold `c` at all.
pub(crate) fn is_char(c: char) -> bool {
    matches!(c, '\t' | '\n' | '\r' | ' '..='\u{FFFD}' | '\u{10000}'..)
}

pub(crate) fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\n' | b'\r')
}

pub(crate) fn is_name_start(c: char) -> bool {
    matches!(c,
        'a'..='z' | 'A'..='Z' | '_' | ':' | '\u{C0}'..='\u{D6}' | '\u{D8}'..='\u{F6}'
        | '\u{F8}'..='\u{2FF}' | '\u{370}'..='\u{37D}' | '\u{37F}'..='\u{1FFF}'
        | '\u{200C}'..='\u{200D}' | '\u{2070}'..='\u{218F}' | '\u{2C00}'..='\u{2FEF}'
        | '\u{3001}'..='\u{D7FF}' | '\u{F900}'..='\u{FDCF}' | '\u{FDF0}'..='\u{FFFD}'
        | '\u{10000}'..='\u{EFFFF}')
}

pub(crate) fn is_name_char(c: char) -> bool {
    is_name_start(c)
        || matches!(c, '0'..='9' | '-' | '.' | '\u{B7}' | '\u{300}'..='\u{36F}' | '\u{203F}'..='\u{2040}')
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
        (byte < b' ') & (byte != b'\t') & (byte != b'\n') & (byte != b'\r') | (byte == 0xEF)
    };
    let (blocks, tail) = text.as_bytes().as_chunks::<BLOCK>();
    let search = |start: usize, bytes: &[u8]| {
        let suspects = (start..).zip(bytes).filter(|&(_, &byte)| is_suspect(byte));
        suspects
            .filter_map(|(at, _)| Some((at, text[at..].chars().next()?)))
            .find(|&(_, c)| !is_char(c))
    };
    (blocks.iter().enumerate())
        .filter(|(_, block)| {
            block.iter().fold(0, |any, &byte| any | u8::from(is_suspect(byte))) != 0
        })
        .find_map(|(index, block)| search(index * BLOCK, block))
        .or_else(|| search(blocks.len() * BLOCK, tail))
}

/// A set of bytes, tested with one load.
pub(super) struct ByteSet([bool; 256]);

impl ByteSet {
    pub const fn of(bytes: &[u8]) -> Self {
        Self([false; 256]).with(bytes)
    }

    pub const fn with(mut self, mut bytes: &[u8]) -> Self {
        while let [byte, rest @ ..] = bytes {
            self.0[*byte as usize] = true;
            bytes = rest;
        }
        self
    }

    pub const fn with_range(mut self, mut first: u8, last: u8) -> Self {
        while first <= last {
            self.0[first as usize] = true;
            first += 1;
        }
        self
    }

    #[inline]
    pub fn contains(&self, byte: u8) -> bool {
        self.0[usize::from(byte)]
    }

    /// The index of the first of `bytes` that is in the set.
    #[inline]
    pub fn find(&self, bytes: &[u8]) -> Option<usize> {
        bytes.iter().position(|&byte| self.contains(byte))
    }
}

/// The first byte that ends plain character data: `<`, `&`, `]` or CR.
#[inline]
pub(super) fn find_text_end(bytes: &[u8]) -> Option<usize> {
    find_by_words(bytes, |word| {
        equal(word, b'<') | equal(word, b'&') | equal(word, b']') | equal(word, b'\r')
    })
}

/// The first byte that ends a plain attribute value: `quote`, `<`, `&`, a tab or a line end.
#[inline]
pub(super) fn find_value_end(bytes: &[u8], quote: u8) -> Option<usize> {
    find_by_words(bytes, |word| {
        equal(word, quote) | equal(word, b'<') | equal(word, b'&') | below(word, b' ')
    })
}

/// Searches eight bytes at a time, because memchr takes at most three needles.
#[inline(always)]
fn find_by_words(bytes: &[u8], matches: impl Fn(u64) -> u64) -> Option<usize> {
    let first = |word: [u8; 8]| {
        let marks = matches(u64::from_le_bytes(word));
        (marks != 0).then(|| marks.trailing_zeros() as usize / 8)
    };
    let (words, tail) = bytes.as_chunks::<8>();
    for (index, &word) in words.iter().enumerate() {
        if let Some(at) = first(word) {
            return Some(index * 8 + at);
        }
    }
    let mut padded = [b'a'; 8];
    padded[..tail.len()].copy_from_slice(tail);
    Some(words.len() * 8 + first(padded)?)
}

/// Sets the top bit of the lowest byte of `word` that is under `limit`, and of none lower.
#[inline(always)]
fn below(word: u64, limit: u8) -> u64 {
    word.wrapping_sub(u64::from_le_bytes([limit; 8])) & !word & u64::from_le_bytes([0x80; 8])
}

#[inline(always)]
fn equal(word: u64, byte: u8) -> u64 {
    below(word ^ u64::from_le_bytes([byte; 8]), 1)
}
