//! Names the types of each module.
//!
//! Each item wishes for names that follow from its own meaning, and wishes are granted in an order
//! that does not depend on the order of the schema, so that an unrelated edit renames nothing.

use xsdbind_runtime::engine::sort::sort_by;

use super::{Bindings, Existing};

use crate::identifiers::{Names, camel, camel_fallbacks};
use crate::layout::Layout;

/// What generated code takes from the prelude, or defines itself.
pub(super) const RESERVED_TYPES: &[&str] = &[
    "AsRef",
    "Box",
    "Default",
    "Err",
    "From",
    "FromIterator",
    "Into",
    "IntoIterator",
    // Clippy objects to `New::new`.
    "New",
    "None",
    "Ok",
    "Option",
    "Result",
    "Some",
    "String",
    "TryFrom",
    "Vec",
    "SCHEMA",
    "NAMESPACE",
];

pub(super) struct Wish {
    /// Lower is granted first.
    pub rank: u8,
    /// What it is called in the schema.
    pub identity: String,
    /// Best first.
    pub candidates: Vec<String>,
}

pub(super) fn name_items(
    layout: &Layout<'_>,
    existing: &Existing,
    bindings: &mut Bindings,
    wishes: Vec<Wish>,
) {
    let mut scopes: Vec<_> =
        layout.namespaces.iter().map(|_| Names::camel(RESERVED_TYPES)).collect();
    for (scope, namespace) in scopes.iter_mut().zip(&layout.namespaces) {
        for ident in existing.idents_in(&namespace.uri) {
            scope.reserve(ident);
        }
    }
    for (index, wish) in in_granting_order(wishes) {
        let item = &mut bindings.items[index];
        if !item.is_extern {
            item.ident = scopes[item.module].claim(wish.candidates, &wish.identity);
        }
    }
}

/// Among equals, a name that the schema spells just as Rust would goes first.
pub(super) fn in_granting_order(wishes: Vec<Wish>) -> Vec<(usize, Wish)> {
    let mut wishes: Vec<_> = wishes.into_iter().enumerate().collect();
    let is_inexact = |wish: &Wish| {
        wish.candidates.first().is_none_or(|best| wish.identity.rsplit(':').next() != Some(best))
    };
    sort_by(&mut wishes, |(_, a), (_, b)| {
        (a.rank, is_inexact(a), &a.identity).cmp(&(b.rank, is_inexact(b), &b.identity))
    });
    wishes
}

/// For a named type, or an anonymous one by its path.
pub(super) fn type_wish(name: &str) -> Wish {
    let Some((owner, path)) = name.split_once('/') else {
        let stem = camel(name);
        let is_reserved = RESERVED_TYPES.contains(&stem.as_str()) || stem == "Self";
        let candidates = std::iter::once(stem.clone())
            .chain(is_reserved.then(|| format!("{stem}Type")))
            .chain(camel_fallbacks(name));
        return Wish {
            rank: 0,
            identity: name.to_owned(),
            candidates: candidates.chain([format!("{stem}Type")]).collect(),
        };
    };
    let mut words = Vec::new();
    if !owner.is_empty() {
        words.push(without_type_suffix(&camel(owner.trim_end_matches("()"))).to_owned());
    }
    words.extend(path.split('/').map(step_word));
    let is_attribute = path.rsplit('/').next().is_some_and(|step| step.starts_with('@'));
    let suffixes: &[&str] = match (owner.is_empty() && !path.contains('/'), is_attribute) {
        (true, false) => &["Type", "Content"],
        (false, false) => &["", "Type", "Content"],
        (_, true) => &["", "Attribute"],
    };
    Wish::with_suffixes(if is_attribute { 4 } else { 3 }, name, &camel(&words.join(" ")), suffixes)
}

impl Wish {
    pub fn for_element(local: &str) -> Self {
        let mut wish = Self::with_suffixes(1, local, &camel(local), &["", "Element"]);
        wish.candidates.extend(camel_fallbacks(local));
        wish
    }

    pub fn for_substitutes(local: &str, is_abstract: bool) -> Self {
        let stem = camel(local);
        let mut wish = Self::with_suffixes(2, local, &format!("Any{stem}"), &["", "Element"]);
        if is_abstract {
            wish.candidates.insert(0, stem);
        }
        wish
    }

    /// Local elements of one name are told apart by their `types`.
    pub fn for_alternatives(local: &str, types: impl Iterator<Item = String>) -> Self {
        let identity = types.fold(local.to_owned(), |identity, name| format!("{identity} {name}"));
        Self::with_suffixes(8, &identity, &format!("{}Alternative", camel(local)), &["", "Type"])
    }

    pub fn for_derived(type_name: &str) -> Self {
        Self::with_suffixes(5, type_name, &format!("Any{type_name}"), &["", "Type"])
    }

    pub fn for_named_group(local: &str) -> Self {
        let stem = camel(local);
        Self::with_suffixes(
            6,
            local,
            &format!("{}Group", stem.strip_suffix("Group").unwrap_or(&stem)),
            &["", "Content"],
        )
    }

    /// For a group within this item, called `name` there.
    pub fn for_part(&self, name: &str) -> Self {
        let stem = without_type_suffix(self.candidates.first().map_or("", String::as_str));
        Self::with_suffixes(
            7,
            &format!("{}/{name}", self.identity),
            &format!("{stem}{}", camel(name)),
            &["", "Content"],
        )
    }

    fn with_suffixes(rank: u8, identity: &str, stem: &str, suffixes: &[&str]) -> Self {
        Self {
            rank,
            identity: identity.to_owned(),
            candidates: suffixes.iter().map(|suffix| format!("{stem}{suffix}")).collect(),
        }
    }
}

/// A step of an anonymous type's path, as a part of its name.
pub(super) fn step_word(step: &str) -> String {
    match step.strip_prefix('#') {
        Some("content") => "Value".to_owned(),
        Some(member) if member.starts_with(|c: char| c.is_ascii_digit()) => {
            format!("Member{member}")
        }
        Some(role) => role.to_owned(),
        None => step.trim_start_matches('@').to_owned(),
    }
}

pub(super) fn without_type_suffix(name: &str) -> &str {
    name.strip_suffix("Type").filter(|stem| !stem.is_empty()).unwrap_or(name)
}
