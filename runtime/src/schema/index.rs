//! Finds the items of a long list by name.

use std::hash::{BuildHasher, Hash};
use std::ops::Range;
use std::sync::OnceLock;

use rustc_hash::FxBuildHasher;

/// Up to this many items are quicker to compare than to hash.
const FEW: usize = 32;

/// Places in a list, sorted by the hashes of their keys. It is built on first use.
#[derive(Debug, Default)]
pub(super) struct Index(OnceLock<Box<[(u64, u32)]>>);

impl Index {
    /// The first of `items` that `is_it` picks. Any such item has `key`.
    #[inline]
    pub fn position<'a, T, K: Hash>(
        &self,
        items: &'a [T],
        key: K,
        key_of: impl Fn(&'a T) -> K,
        is_it: impl Fn(&T) -> bool,
    ) -> Option<usize> {
        if items.len() <= FEW {
            return items.iter().position(is_it);
        }
        let entries = || items.iter().map(|item| hash(key_of(item))).zip(0..).collect();
        let places = self.places(hash(key), 0..u32::MAX, entries);
        places.map(|place| place as usize).find(|place| is_it(&items[*place]))
    }

    /// The places `within` a range that have this hash, in order.
    pub fn places(
        &self,
        hash: u64,
        within: Range<u32>,
        entries: impl FnOnce() -> Vec<(u64, u32)>,
    ) -> impl Iterator<Item = u32> {
        let sorted = self.0.get_or_init(|| {
            let mut entries = entries();
            entries.sort_unstable();
            entries.dedup();
            entries.into()
        });
        let first = sorted.partition_point(|entry| *entry < (hash, within.start));
        let found = sorted[first..].iter().take_while(move |entry| **entry < (hash, within.end));
        found.map(|(_, place)| *place)
    }
}

pub(super) fn hash(key: impl Hash) -> u64 {
    FxBuildHasher.hash_one(key)
}
