//! Wildcards, and their namespace constraints as sets.

use super::item::Item;
use crate::model::{Namespaces, Process, Wildcard};

/// Reads `xs:any` or `xs:anyAttribute`.
pub(super) fn read(item: Item) -> Wildcard {
    let target = item.document.namespace.as_str();
    let namespaces = match item.token("namespace").unwrap_or("##any") {
        "##any" => Namespaces::Except(Vec::new()),
        "##other" => Namespaces::Except(sorted(["", target])),
        list => Namespaces::Only(sorted(list.split_ascii_whitespace().map(|word| match word {
            "##targetNamespace" => target,
            "##local" => "",
            uri => uri,
        }))),
    };
    let process = match item.token("processContents") {
        Some("skip") => Process::Skip,
        Some("lax") => Process::Lax,
        _ => Process::Strict,
    };
    Wildcard { namespaces, process }
}

pub(crate) fn allows(set: &Namespaces, namespace: &str) -> bool {
    let has =
        |list: &[String]| list.binary_search_by(|entry| entry.as_str().cmp(namespace)).is_ok();
    match set {
        Namespaces::Only(list) => has(list),
        Namespaces::Except(list) => !has(list),
    }
}

pub(crate) fn overlap(a: &Namespaces, b: &Namespaces) -> bool {
    match (a, b) {
        (Namespaces::Only(list), other) | (other, Namespaces::Only(list)) => {
            list.iter().any(|namespace| allows(other, namespace))
        }
        _ => true,
    }
}

pub(crate) fn is_subset(part: &Namespaces, whole: &Namespaces) -> bool {
    !overlap(part, &complement(whole.clone()))
}

/// `None` when XSD 1.0 cannot express the result.
pub(super) fn intersection(a: &Namespaces, b: &Namespaces) -> Option<Namespaces> {
    expressible(common(a, b))
}

/// `None` when XSD 1.0 cannot express the result.
pub(super) fn union(a: &Namespaces, b: &Namespaces) -> Option<Namespaces> {
    expressible(complement(common(&complement(a.clone()), &complement(b.clone()))))
}

/// The memory that a copy takes.
pub(super) fn bytes(wildcard: &Wildcard) -> usize {
    let (Namespaces::Only(list) | Namespaces::Except(list)) = &wildcard.namespaces;
    list.iter().map(|namespace| size_of::<String>() + namespace.len()).sum()
}

fn common(a: &Namespaces, b: &Namespaces) -> Namespaces {
    match (a, b) {
        (Namespaces::Only(list), other) | (other, Namespaces::Only(list)) => Namespaces::Only(
            list.iter().filter(|namespace| allows(other, namespace)).cloned().collect(),
        ),
        (Namespaces::Except(a), Namespaces::Except(b)) => {
            Namespaces::Except(sorted(a.iter().chain(b).map(String::as_str)))
        }
    }
}

fn complement(set: Namespaces) -> Namespaces {
    match set {
        Namespaces::Only(list) => Namespaces::Except(list),
        Namespaces::Except(list) => Namespaces::Only(list),
    }
}

/// A negation excepts no namespace, and at most one more.
fn expressible(set: Namespaces) -> Option<Namespaces> {
    match &set {
        Namespaces::Except(list)
            if list.len() > 2 || list.first().is_some_and(|n| !n.is_empty()) =>
        {
            None
        }
        _ => Some(set),
    }
}

fn sorted<'a>(namespaces: impl IntoIterator<Item = &'a str>) -> Vec<String> {
    let mut list: Vec<String> = namespaces.into_iter().map(str::to_owned).collect();
    list.sort_unstable();
    list.dedup();
    list
}
