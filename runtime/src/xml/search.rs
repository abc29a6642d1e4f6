//! Quick searches for the bytes that matter to the grammar.

/// A set of bytes, tested with one load.
pub(super) struct ByteSet([bool; 256]);

impl ByteSet {
    pub const fn of(mut bytes: &[u8]) -> Self {
        let mut set = [false; 256];
        while let [byte, rest @ ..] = bytes {
            set[*byte as usize] = true;
            bytes = rest;
        }
        Self(set)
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
#[inline(always)]
pub(super) fn find_text_end(bytes: &[u8]) -> Option<usize> {
    find_by_blocks(bytes, |byte| (byte == b'<') | (byte == b'&') | (byte == b']') | (byte == b'\r'))
}

/// The first byte that ends a plain attribute value: `quote`, `<`, `&`, a tab or a line end.
#[inline]
pub(super) fn find_value_end(bytes: &[u8], quote: u8) -> Option<usize> {
    find_by_words(bytes, |word| {
        equal(word, quote) | equal(word, b'<') | equal(word, b'&') | below(word, b' ')
    })
}

#[inline]
pub(crate) fn find_space_or_control(bytes: &[u8]) -> Option<usize> {
    find_by_words(bytes, |word| below(word, b'!'))
}

/// Quicker than memchr on the short texts that most are.
#[inline]
pub(crate) fn find_colon(bytes: &[u8]) -> Option<usize> {
    find_by_words(bytes, |word| equal(word, b':'))
}

/// The first byte from `at` on that is no whitespace, in a text that holds only legal characters.
#[inline(always)]
pub(super) fn skip_space(bytes: &[u8], mut at: usize) -> Option<usize> {
    loop {
        let word = u64::from_le_bytes(*bytes.get(at..)?.first_chunk()?);
        let marks = (((word | each(0x80)) - each(b'!')) | word) & each(0x80);
        if marks != 0 {
            return Some(at + marks.trailing_zeros() as usize / 8);
        }
        at += 8;
    }
}

/// Whether both have the same first `length` bytes.
#[inline(always)]
pub(super) fn same_start(a: &[u8], b: &[u8], length: usize) -> bool {
    match (a.first_chunk(), b.first_chunk()) {
        (Some(&a), Some(&b)) if length <= 16 => {
            (u128::from_le_bytes(a) ^ u128::from_le_bytes(b)).trailing_zeros() as usize / 8
                >= length
        }
        _ => a.get(..length).zip(b.get(..length)).is_some_and(|(a, b)| same_name(a, b)),
    }
}

/// `a == b`, without the call to `memcmp` that costs more than comparing a name does.
#[inline(always)]
pub(crate) fn same_name(a: &[u8], b: &[u8]) -> bool {
    fn same_ends<const N: usize>(a: &[u8], b: &[u8]) -> bool {
        a.first_chunk::<N>() == b.first_chunk() && a.last_chunk::<N>() == b.last_chunk()
    }
    a.len() == b.len()
        && match a.len() {
            4..8 => same_ends::<4>(a, b),
            8..16 => same_ends::<8>(a, b),
            16..=32 => same_ends::<16>(a, b),
            _ => a == b,
        }
}

/// How many of `bytes`, from the first, are ASCII letters.
#[inline(always)]
pub(super) fn leading_letters(bytes: [u8; 8]) -> usize {
    let word = u64::from_le_bytes(bytes);
    let lower = word & each(0x7F) | each(0x20);
    // Each sum carries into a byte's top bit from that letter on.
    let letters = (lower + each(0x80 - b'a')) & !(lower + each(0x7F - b'z')) & !word;
    (!letters & each(0x80)).trailing_zeros() as usize / 8
}

/// Searches eight bytes at a time, because memchr takes at most three needles.
#[inline(always)]
pub(super) fn find_by_words(bytes: &[u8], matches: impl Fn(u64) -> u64) -> Option<usize> {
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
    match bytes.last_chunk() {
        // It overlaps the word before, in which nothing matched.
        Some(&last) => Some(bytes.len() - 8 + first(last)?),
        None => first(short_word(tail).to_le_bytes()),
    }
}

/// Searches sixteen bytes at a time, in a form that the compiler keeps in vector registers.
#[inline(always)]
pub(super) fn find_by_blocks(bytes: &[u8], matches: impl Fn(u8) -> bool) -> Option<usize> {
    let first = |block: &[u8; 16]| {
        let mut marks = [0u8; 16];
        for (mark, byte) in marks.iter_mut().zip(block) {
            *mark = if matches(*byte) { 0xFF } else { 0 };
        }
        let marks = u128::from_le_bytes(marks);
        (marks != 0).then(|| marks.trailing_zeros() as usize / 8)
    };
    let mut rest = bytes;
    while let Some((block, after)) = rest.split_first_chunk() {
        if let Some(at) = first(block) {
            return Some(bytes.len() - rest.len() + at);
        }
        rest = after;
    }
    match bytes.last_chunk() {
        Some(last) => Some(bytes.len() - 16 + first(last)?),
        None => bytes.iter().position(|byte| matches(*byte)),
    }
}

/// Up to seven bytes, filled up with letters.
#[inline(always)]
fn short_word(bytes: &[u8]) -> u64 {
    let known = match (bytes.first_chunk(), bytes.last_chunk()) {
        (Some(&first), Some(&last)) => {
            let (first, last) = (u32::from_le_bytes(first), u32::from_le_bytes(last));
            u64::from(first) | u64::from(last) << (8 * (bytes.len() - 4))
        }
        _ => bytes.iter().rfold(0, |word, &byte| word << 8 | u64::from(byte)),
    };
    known | each(b'a') << (8 * bytes.len())
}

/// Sets the top bit of the lowest byte of `word` that is under `limit`, and of none lower.
#[inline(always)]
pub(super) fn below(word: u64, limit: u8) -> u64 {
    word.wrapping_sub(each(limit)) & !word & each(0x80)
}

#[inline(always)]
pub(super) fn equal(word: u64, byte: u8) -> u64 {
    below(word ^ each(byte), 1)
}

#[inline(always)]
pub(super) fn non_ascii(word: u64) -> u64 {
    word & each(0x80)
}

#[inline(always)]
fn each(byte: u8) -> u64 {
    u64::from_le_bytes([byte; 8])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_byte_is_classed_rightly_at_every_place() {
        let places =
            [3, 7, 11, 35].into_iter().flat_map(|size| (0..size).map(move |at| (size, at)));
        for ((size, at), byte) in places.flat_map(|it| (0..=u8::MAX).map(move |byte| (it, byte))) {
            let mut bytes = [b'Z'; 35];
            bytes[at] = byte;
            assert_eq!(find_text_end(&bytes[..size]), b"<&]\r".contains(&byte).then_some(at));
            let ends_value = byte < b' ' || b"'<&".contains(&byte);
            assert_eq!(find_value_end(&bytes[..size], b'\''), ends_value.then_some(at));
            assert_eq!(same_start(&bytes, &[b'Z'; 35], size), byte == b'Z');
            assert!(same_start(&bytes, &[b'Z'; 35], at));
            let mut spaces = [b'\n'; 40];
            spaces[at] = byte;
            assert_eq!(skip_space(&spaces, 0), (byte > b' ').then_some(at));
            let letters = if byte.is_ascii_alphabetic() { 8 } else { at.min(8) };
            assert_eq!(leading_letters(*bytes.first_chunk().unwrap()), letters);
        }
    }
}
