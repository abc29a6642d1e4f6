//! Compares names without following a pointer to their text.

/// The namespace of a name, its length, and the bytes at both of its ends.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct NameKey {
    ends: (u64, u64),
    namespace: u32,
    length: u32,
}

impl NameKey {
    #[inline(always)]
    pub fn new(namespace: u32, local: &[u8]) -> Self {
        let ends = if let (Some(first), Some(last)) = (local.first_chunk(), local.last_chunk()) {
            (u64::from_le_bytes(*first), u64::from_le_bytes(*last))
        } else if let (Some(first), Some(last)) = (local.first_chunk(), local.last_chunk()) {
            (u32::from_le_bytes(*first).into(), u32::from_le_bytes(*last).into())
        } else if let (Some(first), Some(last)) = (local.first_chunk(), local.last_chunk()) {
            (u16::from_le_bytes(*first).into(), u16::from_le_bytes(*last).into())
        } else {
            (local.first().copied().unwrap_or_default().into(), 0)
        };
        Self { ends, namespace, length: u32::try_from(local.len()).unwrap_or(u32::MAX) }
    }

    /// The local name that it may be the key of, if `text` starts with that and ends a tag there.
    #[inline(always)]
    pub fn in_bare_tag(self, text: &[u8]) -> Option<&[u8]> {
        let (local, after) = text.split_at_checked(self.length as usize)?;
        matches!(after, [b'>', ..] | [b'/', b'>', ..]).then_some(local)
    }

    /// Whether the key holds every byte, so that no other name has it.
    #[inline(always)]
    pub fn is_whole(self) -> bool {
        self.length <= 16
    }
}

#[cfg(test)]
mod tests {
    use super::NameKey;

    #[test]
    fn a_whole_key_changes_with_every_byte() {
        for length in 1..=40 {
            let name = vec![b'a'; length];
            let key = NameKey::new(0, &name);
            let notices = |at: usize| {
                let mut other = name.clone();
                other[at] = b'b';
                NameKey::new(0, &other) != key
            };
            assert_eq!((0..length).all(notices), key.is_whole(), "{length} bytes");
            assert_ne!(key, NameKey::new(1, &name));
            assert_ne!(key, NameKey::new(0, &name[1..]));
        }
    }
}
