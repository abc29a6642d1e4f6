//! Sorting that is compiled once, for where speed does not count.
//!
//! std compiles its sort anew for each closure, and for each type collected into a `BTreeMap` or
//! `BTreeSet`. Every build script would pay for each of them.

use std::cmp::Ordering;

/// As [`slice::sort`].
pub fn sort<T: Ord>(items: &mut [T]) {
    sort_by(items, T::cmp);
}

/// As [`slice::sort_by_key`].
pub fn sort_by_key<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    sort_by(items, |a, b| key(a).cmp(&key(b)));
}

/// As [`slice::sort_by`].
pub fn sort_by<T>(items: &mut [T], compare: impl Fn(&T, &T) -> Ordering) {
    // A wide content model sorts one edge for each child, which must allocate nothing.
    if items.len() < 2 {
        return;
    }
    for (a, b) in sorting_swaps(items.len(), &|a, b| compare(&items[a], &items[b])) {
        items.swap(a, b);
    }
}

/// In order, and each once.
pub fn distinct<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items = Vec::from_iter(items);
    sort(&mut items);
    items.dedup();
    items
}

/// Collects into a `BTreeMap` or `BTreeSet` without sorting first.
pub fn inserted<C: Default + Extend<T>, T>(items: impl IntoIterator<Item = T>) -> C {
    let mut collection = C::default();
    collection.extend(items);
    collection
}

fn sorting_swaps(length: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<(usize, usize)> {
    // For each place, where its item is now.
    let mut sources = Vec::from_iter(0..length);
    sources.sort_by(|a, b| compare(*a, *b));
    let mut swaps = Vec::new();
    for start in 0..length {
        // The item from `start` is passed along its cycle, to the place that waits for it.
        let mut place = start;
        loop {
            let source = std::mem::replace(&mut sources[place], place);
            if source == start {
                break;
            }
            swaps.push((place, source));
            place = source;
        }
    }
    swaps
}

#[cfg(test)]
mod tests {
    use super::{distinct, sort_by_key};

    #[test]
    fn every_short_list_is_sorted_as_std_sorts_it() {
        for length in 0..=5 {
            for code in 0..5_u32.pow(length) {
                let mut ours = Vec::from_iter((0..length).map(|at| (code / 5_u32.pow(at) % 5, at)));
                let mut expected = ours.clone();
                sort_by_key(&mut ours, |(key, _)| *key);
                expected.sort_by_key(|(key, _)| *key);
                assert_eq!(ours, expected);
            }
        }
    }

    #[test]
    fn distinct_items_are_in_order() {
        assert_eq!(distinct(["b", "a", "c", "a", "b"]), ["a", "b", "c"]);
    }
}
