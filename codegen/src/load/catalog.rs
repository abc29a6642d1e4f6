//! OASIS XML catalogs, which map remote schemas to local files.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::address::{Address, normalized};
use super::reader::{Reader, fault_in, identity, parse};
use super::{XML, tree};
use crate::{ErrorKind, Result};

const CATALOG: &str = "urn:oasis:names:tc:entity:xmlns:xml:catalog";

/// The catalog files, in the order in which they are consulted.
pub(super) struct Catalogs(Vec<Catalog>);

struct Catalog {
    /// What an identifier must start with, in a catalog that was delegated to.
    scope: String,
    entries: Vec<Entry>,
}

struct Entry {
    matching: Matching,
    key: String,
    base: Address,
    target: String,
}

/// From the weakest to the strongest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Matching {
    Public,
    Suffix,
    Prefix,
    Whole,
}

/// A catalog still to be read, and its scope.
type Pending = (PathBuf, String);

impl Catalogs {
    pub fn read(paths: &[PathBuf], reader: &mut Reader) -> Result<Self> {
        let mut pending: Vec<Pending> =
            paths.iter().rev().map(|p| (p.clone(), String::new())).collect();
        let mut seen = HashSet::new();
        let mut catalogs = Vec::new();
        while let Some((path, scope)) = pending.pop() {
            if seen.insert((identity(&path), scope.clone())) {
                let (catalog, further) = Catalog::parse(&path, &reader.read(&path)?, scope)?;
                catalogs.push(catalog);
                pending.extend(further.into_iter().rev());
            }
        }
        Ok(Self(catalogs))
    }

    /// Looks up a location or a namespace. Tools differ on whether those are system identifiers,
    /// URIs or public identifiers, so every kind of entry applies.
    pub fn find(&self, identifier: &str) -> Option<Address> {
        let identifier = normalized(identifier);
        self.0.iter().filter(|catalog| identifier.starts_with(&catalog.scope)).find_map(|catalog| {
            // Of equal entries `max_by_key` takes the last, and the first must win.
            let matches = catalog.entries.iter().rev().filter(|entry| entry.matches(&identifier));
            let entry = matches.max_by_key(|entry| (entry.matching, entry.key.len()))?;
            let rest = match entry.matching {
                Matching::Prefix => &identifier[entry.key.len()..],
                _ => "",
            };
            Some(entry.base.join(&format!("{}{rest}", entry.target)))
        })
    }
}

impl Catalog {
    fn parse(path: &Path, text: &str, scope: String) -> Result<(Self, Vec<Pending>)> {
        let document = parse(path, text)?;
        let root = document.root_element();
        let fault = |element, message| {
            fault_in(path, text, tree::name_bytes(element), ErrorKind::Schema, message)
        };
        if !root.has_tag_name((CATALOG, "catalog")) {
            let message =
                format!("this is not an XML catalog, whose root is `catalog` in `{CATALOG}`");
            return Err(fault(root, message).into());
        }
        let (mut entries, mut delegates, mut next) = (Vec::new(), Vec::new(), Vec::new());
        for element in
            root.descendants().filter(|node| node.tag_name().namespace() == Some(CATALOG))
        {
            let tag = element.tag_name().name();
            let required = |name: &str| {
                let missing = || fault(element, format!("`{tag}` needs the attribute `{name}`"));
                element.attribute(name).ok_or_else(|| crate::Error::from(missing()))
            };
            let base = base_of(element, path);
            if let Some((matching, key, target)) = entry_form(tag) {
                let (key, target) = (normalized(required(key)?), required(target)?.to_owned());
                entries.push(Entry { matching, key, base, target });
                continue;
            }
            let (list, scope) = match tag {
                "nextCatalog" => (&mut next, scope.clone()),
                "delegateSystem" => (&mut delegates, normalized(required("systemIdStartString")?)),
                "delegateURI" => (&mut delegates, normalized(required("uriStartString")?)),
                "delegatePublic" => (&mut delegates, normalized(required("publicIdStartString")?)),
                _ => continue,
            };
            // The standard has a further catalog that cannot be reached ignored.
            if let Address::File(further) = base.join(required("catalog")?)
                && further.is_file()
            {
                list.push((further, scope));
            }
        }
        delegates.sort_by_key(|(_, scope)| std::cmp::Reverse(scope.len()));
        delegates.append(&mut next);
        Ok((Self { scope, entries }, delegates))
    }
}

impl Entry {
    fn matches(&self, identifier: &str) -> bool {
        match self.matching {
            Matching::Whole | Matching::Public => identifier == self.key,
            Matching::Prefix => identifier.starts_with(&self.key),
            Matching::Suffix => identifier.ends_with(&self.key),
        }
    }
}

/// How an entry matches, and the attributes that hold its key and its target.
fn entry_form(tag: &str) -> Option<(Matching, &'static str, &'static str)> {
    Some(match tag {
        "system" => (Matching::Whole, "systemId", "uri"),
        "uri" => (Matching::Whole, "name", "uri"),
        "public" => (Matching::Public, "publicId", "uri"),
        "rewriteSystem" => (Matching::Prefix, "systemIdStartString", "rewritePrefix"),
        "rewriteURI" => (Matching::Prefix, "uriStartString", "rewritePrefix"),
        "systemSuffix" => (Matching::Suffix, "systemIdSuffix", "uri"),
        "uriSuffix" => (Matching::Suffix, "uriSuffix", "uri"),
        _ => return None,
    })
}

fn base_of(element: roxmltree::Node, file: &Path) -> Address {
    let bases: Vec<_> =
        element.ancestors().filter_map(|node| node.attribute((XML, "base"))).collect();
    bases.iter().rev().fold(Address::File(file.to_owned()), |outer, base| outer.join(base))
}
