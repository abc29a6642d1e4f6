//! Pairs the members of two lists by one rule after another, the surest first.

use std::collections::{HashMap, VecDeque};
use std::hash::Hash;

pub(super) struct Partners {
    /// For each old member, the index of the new one that it has become.
    pub of_old: Vec<Option<usize>>,
    /// By new member.
    is_taken: Vec<bool>,
}

impl Partners {
    pub fn new(old: usize, new: usize) -> Self {
        Self { of_old: vec![None; old], is_taken: vec![false; new] }
    }

    /// Pairs what is still free and has the same key, in order.
    pub fn by<K: Hash + Eq>(
        self,
        old_key: impl Fn(usize) -> Option<K>,
        new_key: impl Fn(usize) -> Option<K>,
    ) -> Self {
        self.by_if(old_key, new_key, |_, _| true)
    }

    /// The same where the two also pass a test. The keys keep that from being tried on every pair.
    pub fn by_if<K: Hash + Eq>(
        self,
        old_key: impl Fn(usize) -> Option<K>,
        new_key: impl Fn(usize) -> Option<K>,
        holds: impl Fn(usize, usize) -> bool,
    ) -> Self {
        self.pair(&old_key, &new_key, &holds)
    }

    /// The new members that have no partner.
    pub fn added(&self) -> impl Iterator<Item = usize> {
        (0..self.is_taken.len()).filter(|new| !self.is_taken[*new])
    }

    fn pair<K: Hash + Eq>(
        mut self,
        old_key: &dyn Fn(usize) -> Option<K>,
        new_key: &dyn Fn(usize) -> Option<K>,
        holds: &dyn Fn(usize, usize) -> bool,
    ) -> Self {
        let mut free = HashMap::<K, VecDeque<usize>>::new();
        for new in self.added() {
            let Some(key) = new_key(new) else { continue };
            free.entry(key).or_default().push_back(new);
        }
        for (old, partner) in self.of_old.iter_mut().enumerate().filter(|(_, it)| it.is_none()) {
            let Some(alike) = old_key(old).and_then(|key| free.get_mut(&key)) else { continue };
            *partner =
                alike.iter().position(|new| holds(old, *new)).and_then(|at| alike.remove(at));
            if let Some(new) = *partner {
                self.is_taken[new] = true;
            }
        }
        self
    }
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use super::*;

    #[test]
    fn only_members_with_one_key_are_tried() {
        let tries = Cell::new(0);
        let count = |_, _| tries.replace(tries.get() + 1) < usize::MAX;
        let partners = Partners::new(5000, 5000).by_if(Some, |new| Some(7499 - new), count);
        assert_eq!((partners.of_old[2499], partners.of_old[2500]), (None, Some(4999)));
        assert_eq!((tries.get(), partners.added().count()), (2500, 2500));
    }
}
