//! Finds the members of a union that may accept a text.

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use super::lexical::normalize;
use super::{Builtin, Datatype, Kind, WhiteSpace};

/// Up to this many members are quicker to try than to look up.
const FEW: usize = 16;

#[derive(Debug)]
pub(super) struct Union {
    pub members: Box<[Arc<Datatype>]>,
    sorted: OnceLock<Sorted>,
}

/// The members' indices. A wide union is nearly always a code list that was put together from parts.
#[derive(Debug, Default)]
struct Sorted {
    /// Enumerations of strings, under each of their values with its whitespace collapsed.
    by_value: FxHashMap<Box<str>, Vec<usize>>,
    others: Vec<usize>,
}

impl Union {
    pub fn new(members: &[Arc<Datatype>]) -> Self {
        Self { members: members.into(), sorted: OnceLock::new() }
    }

    /// What `attempt` gives for the first member that it succeeds with. Members that cannot accept
    /// `text` may be passed over.
    #[inline]
    pub fn first<T>(
        &self,
        text: &str,
        attempt: impl Fn(usize, &Datatype) -> Option<T>,
    ) -> Option<T> {
        let attempt = |index: usize| attempt(index, &self.members[index]);
        if self.members.len() <= FEW {
            return (0..self.members.len()).find_map(attempt);
        }
        let sorted = self.sorted.get_or_init(|| self.sort());
        let listed = sorted.by_value.get(&*normalize(text, WhiteSpace::Collapse));
        let found = listed.into_iter().flatten().find_map(|index| Some((*index, attempt(*index)?)));
        let bound = found.as_ref().map_or(usize::MAX, |(index, _)| *index);
        let mut earlier = sorted.others.iter().copied().take_while(|index| *index < bound);
        earlier.find_map(attempt).or(found.map(|(_, value)| value))
    }

    #[cold]
    fn sort(&self) -> Sorted {
        let mut sorted = Sorted::default();
        for (index, member) in self.members.iter().enumerate() {
            let is_text = matches!(member.kind, Kind::Atomic(builtin)
                if builtin.derives_from(Builtin::String) || builtin == Builtin::AnyUri);
            let Some(enumeration) = member.enumeration().filter(|_| is_text) else {
                sorted.others.push(index);
                continue;
            };
            for literal in enumeration.literals() {
                let value = normalize(literal, WhiteSpace::Collapse).into();
                sorted.by_value.entry(value).or_default().push(index);
            }
        }
        sorted
    }
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use super::*;
    use crate::datatype::{Facet, Scope};

    #[test]
    fn a_wide_union_tries_few_members_and_takes_the_first_that_fits() {
        let only = |base, value: &str| {
            Datatype::restriction(&Datatype::builtin(base), &[Facet::Enumeration(&[value])])
                .unwrap()
        };
        let mut members = vec![only(Builtin::String, "a  b"), only(Builtin::Token, "7")];
        members.extend([Datatype::builtin(Builtin::Int), only(Builtin::Token, "8")]);
        members.push(only(Builtin::Token, " a b"));
        members.extend((5..5000).map(|n| only(Builtin::Token, &format!("v{n}"))));
        let union = Union::new(&members);
        for (text, member) in [
            ("a  b", Some(0)),
            ("7", Some(1)),
            ("8", Some(2)),
            ("a\tb", Some(4)),
            (" v4999\n", Some(4999)),
            ("v5000", None),
        ] {
            let tried = Cell::new(0);
            let attempt = |index, member: &Datatype| {
                tried.set(tried.get() + 1);
                member.accepts(text, Scope::Expanded).then_some(index)
            };
            assert_eq!(union.first(text, attempt), member, "{text}");
            assert!(tried.get() <= 3);
        }
    }
}
