//! Names fields and variants.

use std::collections::{HashMap, HashSet};

use super::Member;
use super::builder::Builder;
use super::naming::{Wish, in_granting_order};
use crate::identifiers::{Names, camel, camel_fallbacks, snake, snake_fallbacks};
use crate::model::{ElementId, Name};

pub(super) fn name_fields(fields: Vec<(Member, Wish)>) -> Vec<Member> {
    grant(Names::snake(&[]), fields)
}

pub(super) fn name_variants(variants: Vec<(Member, Wish)>) -> Vec<Member> {
    grant(Names::camel(&[]), variants)
}

fn grant(mut names: Names, wishing: Vec<(Member, Wish)>) -> Vec<Member> {
    let (mut members, mut wishes): (Vec<_>, Vec<_>) = wishing.into_iter().unzip();
    drop_idle_prefixes(&mut wishes, names.is_snake());
    let mut previous: Option<(String, usize)> = None;
    for (index, mut wish) in in_granting_order(wishes) {
        // One name at two places is told apart by its place.
        let count = previous
            .filter(|(identity, _)| *identity == wish.identity)
            .map_or(1, |(_, count)| count + 1);
        if let Some(best) = wish.candidates.first().filter(|_| count > 1) {
            wish.candidates.insert(0, names.numbered(best, count));
        }
        members[index].ident = names.claim(wish.candidates, &wish.identity);
        previous = Some((wish.identity, count));
    }
    members
}

/// A prefix tells names apart only where their namespaces differ: `id` and `ID` differ in case.
fn drop_idle_prefixes(wishes: &mut [Wish], is_field: bool) {
    let mut best_of_namespace = HashMap::<_, HashSet<_>>::new();
    let key = |wish: &Wish| {
        let prefix = wish.identity.rsplit_once(':').map(|(prefix, _)| prefix.to_owned());
        (prefix, wish.candidates.first().cloned())
    };
    for wish in wishes.iter() {
        best_of_namespace.entry(key(wish)).or_default().insert(wish.identity.clone());
    }
    for wish in wishes.iter_mut().filter(|wish| wish.identity.contains(':')) {
        if best_of_namespace[&key(wish)].len() > 1 {
            let prefixed = if is_field { snake(&wish.identity) } else { camel(&wish.identity) };
            let rest = wish.candidates.split_off(1);
            wish.candidates.extend(rest.into_iter().filter(|candidate| *candidate != prefixed));
        }
    }
}

impl Wish {
    /// For a field, in snake case, or else for a variant.
    pub(super) fn for_member(rank: u8, text: &str, is_field: bool) -> Self {
        let (best, fallbacks) = if is_field {
            (snake(text), snake_fallbacks(text))
        } else {
            (camel(text), camel_fallbacks(text))
        };
        let if_keyword = (best == "Self").then(|| "SelfValue".to_owned());
        Self {
            rank,
            identity: text.to_owned(),
            candidates: std::iter::once(best).chain(if_keyword).chain(fallbacks).collect(),
        }
    }
}

impl Builder<'_, '_> {
    pub(super) fn element_wish(&self, id: ElementId, is_field: bool) -> Wish {
        self.name_wish(1, &self.layout.model[id].name, is_field)
    }

    pub(super) fn attribute_wish(&self, name: &Name) -> Wish {
        let (rank, place) = if name.namespace.is_empty() { (3, 1) } else { (4, 2) };
        let mut wish = self.name_wish(rank, name, true);
        wish.candidates.insert(place, format!("{}_attribute", snake(&name.local)));
        if !name.namespace.is_empty() {
            wish.candidates.insert(place + 1, format!("{}_attribute", snake(&wish.identity)));
        }
        wish.identity.insert_str(0, "@:");
        wish
    }

    /// The local name if it is free, and otherwise with its prefix.
    pub(super) fn name_wish(&self, rank: u8, name: &Name, is_field: bool) -> Wish {
        let mut wish = Wish::for_member(rank, &name.local, is_field);
        wish.identity = self.layout.qualified(name);
        if !name.namespace.is_empty() {
            wish.candidates
                .insert(1, if is_field { snake(&wish.identity) } else { camel(&wish.identity) });
        }
        wish
    }
}
