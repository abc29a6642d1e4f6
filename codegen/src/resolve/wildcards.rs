//! Wildcards, and what they allow as sets.

use xsdbind_runtime::engine::sort::{distinct, inserted};
use xsdbind_runtime::engine::{Version, quoted};

use super::faults::Faults;
use super::item::Item;
use crate::model::{Exclusions, Name, Namespaces, Process, Wildcard};

/// Reads `xs:any` or `xs:anyAttribute`.
pub(super) fn read(item: Item, faults: &mut Faults) -> Option<Wildcard> {
    let target = item.document.namespace.as_str();
    let listed = |list: &str| {
        sorted(list.split_ascii_whitespace().map(|word| match word {
            "##targetNamespace" => target,
            "##local" => "",
            uri => uri,
        }))
    };
    let namespaces = match item.token("namespace").unwrap_or("##any") {
        "##any" => Namespaces::Except(listed(item.token("notNamespace").unwrap_or_default())),
        "##other" => Namespaces::Except(sorted(["", target])),
        list => Namespaces::Only(listed(list)),
    };
    let process = match item.token("processContents") {
        Some("skip") => Process::Skip,
        Some("lax") => Process::Lax,
        _ => Process::Strict,
    };
    match exclusions(item, &namespaces) {
        Ok(exclusions) => Some(Wildcard { namespaces, process, exclusions }),
        Err(message) => faults.refuse(&item.span_of("notQName"), message),
    }
}

impl Wildcard {
    /// `is_declared` says whether the name has a global declaration.
    pub(crate) fn admits(&self, name: &Name, is_declared: impl FnOnce() -> bool) -> bool {
        allows(&self.namespaces, &name.namespace)
            && !self.exclusions.names.contains(name)
            && !(self.exclusions.declared && is_declared())
    }

    /// Whether `whole` allows every name that this does.
    pub(crate) fn is_within(&self, whole: &Self) -> bool {
        is_subset(&self.namespaces, &whole.namespaces)
            && self.exclusions.declared >= whole.exclusions.declared
            && !whole.exclusions.names.iter().any(|name| self.admits(name, || false))
    }

    /// With this one's `processContents`. `None` when the version cannot express the result.
    pub(super) fn intersection(&self, other: &Self, version: Version) -> Option<Self> {
        let namespaces = expressible(common(&self.namespaces, &other.namespaces), version)?;
        let (a, b) = (&self.exclusions, &other.exclusions);
        let names = a.names.union(&b.names).filter(|name| allows(&namespaces, &name.namespace));
        let exclusions = Exclusions {
            names: inserted(names.cloned()),
            declared: a.declared || b.declared,
            siblings: a.siblings || b.siblings,
        };
        Some(Self { namespaces, process: self.process, exclusions })
    }

    /// With this one's `processContents`. `None` when the version cannot express the result.
    pub(super) fn union(&self, other: &Self, version: Version) -> Option<Self> {
        let [a, b] = [self, other].map(|it| complement(it.namespaces.clone()));
        let namespaces = expressible(complement(common(&a, &b)), version)?;
        let (a, b) = (&self.exclusions, &other.exclusions);
        let is_barred = |name: &&Name| ![self, other].iter().any(|it| it.admits(name, || false));
        let exclusions = Exclusions {
            names: inserted(a.names.iter().chain(&b.names).filter(is_barred).cloned()),
            declared: a.declared && b.declared,
            siblings: a.siblings && b.siblings,
        };
        Some(Self { namespaces, process: self.process, exclusions })
    }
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

/// The memory that a copy takes.
pub(super) fn bytes(wildcard: &Wildcard) -> usize {
    let (Namespaces::Only(list) | Namespaces::Except(list)) = &wildcard.namespaces;
    let names = wildcard.exclusions.names.iter().flat_map(|name| [&name.namespace, &name.local]);
    list.iter().chain(names).map(|text| size_of::<String>() + text.len()).sum()
}

fn exclusions(item: Item, namespaces: &Namespaces) -> Result<Exclusions, String> {
    let mut exclusions = Exclusions::default();
    for word in item.token("notQName").unwrap_or_default().split_ascii_whitespace() {
        match word {
            "##defined" => exclusions.declared = true,
            "##definedSibling" if item.tag() == "any" => exclusions.siblings = true,
            _ => {
                let (namespace, local) = item.expand(word)?;
                if !allows(namespaces, namespace) {
                    let name = quoted(word);
                    return Err(format!(
                        "{name} is in a namespace that the wildcard does not allow"
                    ));
                }
                exclusions
                    .names
                    .insert(Name { namespace: namespace.to_owned(), local: local.to_owned() });
            }
        }
    }
    Ok(exclusions)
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

/// In 1.0 a negation excepts no namespace, and at most one more.
fn expressible(set: Namespaces, version: Version) -> Option<Namespaces> {
    match &set {
        _ if version == Version::V1_1 => Some(set),
        Namespaces::Except(list)
            if list.len() > 2 || list.first().is_some_and(|n| !n.is_empty()) =>
        {
            None
        }
        _ => Some(set),
    }
}

fn sorted<'a>(namespaces: impl IntoIterator<Item = &'a str>) -> Vec<String> {
    distinct(namespaces.into_iter().map(str::to_owned))
}
