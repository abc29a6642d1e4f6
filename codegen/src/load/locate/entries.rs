//! The entries of one OASIS XML catalog file.

use std::collections::HashMap;
use std::path::PathBuf;

use xsdbind_runtime::engine::quoted;

use super::address::{Address, normalized};
use crate::load::XML;
use crate::load::markup::Element;
use crate::load::reader::Xml;
use crate::{Diagnostic, Result};

pub(crate) const CATALOG: &str = "urn:oasis:names:tc:entity:xmlns:xml:catalog";
/// The namespace of `base`, by which an entry says that its file was downloaded, and from where.
pub(crate) const FETCHED: &str = "urn:xsdbind:fetched";

#[derive(Default)]
pub(super) struct Entries {
    /// By their key, since a catalog can have thousands.
    whole: HashMap<String, Vec<Entry>>,
    partial: Vec<Entry>,
    pub next: Vec<Address>,
    /// Files, each with the URL that it came from.
    pub downloads: Vec<(PathBuf, String)>,
    /// About elements that are no entry of the standard.
    pub unknown: Vec<Diagnostic>,
}

pub(super) struct Entry {
    pub kind: Kind,
    pub matching: Matching,
    pub key: String,
    /// In its file.
    pub position: u32,
    /// A public entry under `prefer="system"`, which does not apply where a location is given.
    yields_to_location: bool,
    base: Address,
    target: String,
}

/// The standard looks up each kind of identifier by itself.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Kind {
    Uri,
    System,
    Public,
}

/// From the weakest to the strongest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Matching {
    Delegate,
    Suffix,
    Prefix,
    Whole,
}

/// A location or a namespace, in the form that each kind of entry compares.
pub(super) struct Query {
    uri: Option<String>,
    public: String,
    has_location: bool,
}

impl Entries {
    pub fn parse(xml: &Xml) -> Result<Self> {
        if !xml.root.is(CATALOG, "catalog") {
            let message =
                format!("this is not an XML catalog, whose root is `catalog` in `{CATALOG}`");
            return Err(xml.fault(&xml.root.bytes, message).into());
        }
        let mut entries = Self::default();
        entries.add(xml, &xml.root, &Address::File(xml.path.clone()), false)?;
        Ok(entries)
    }

    pub fn matching<'e>(&'e self, kind: Kind, query: &'e Query) -> impl Iterator<Item = &'e Entry> {
        let whole = query.text(kind).and_then(|text| self.whole.get(text));
        whole.into_iter().flatten().chain(&self.partial).filter(move |entry| {
            entry.kind == kind
                && !(entry.yields_to_location && query.has_location)
                && query.text(kind).is_some_and(|text| match entry.matching {
                    Matching::Whole => true,
                    Matching::Prefix | Matching::Delegate => text.starts_with(&entry.key),
                    Matching::Suffix => text.ends_with(&entry.key),
                })
        })
    }

    /// The catalogs that this one can lead to.
    pub fn further(&self) -> impl Iterator<Item = Address> {
        let delegates = self.partial.iter().filter(|entry| entry.matching == Matching::Delegate);
        delegates.map(Entry::target).chain(self.next.iter().cloned())
    }

    /// Elements of other namespaces are passed over with all that they hold.
    fn add(
        &mut self,
        xml: &Xml,
        element: &Element,
        outer: &Address,
        prefers_system: bool,
    ) -> Result<()> {
        let base = element.attribute(XML, "base").map_or(outer.clone(), |it| outer.join(&it.value));
        let tag = &*element.local;
        let required = |name: &str| {
            let missing =
                || xml.fault(&element.bytes, format!("`{tag}` needs the attribute `{name}`"));
            element.token(name).ok_or_else(|| crate::Error::from(missing()))
        };
        if matches!(tag, "catalog" | "group") {
            let prefers_system =
                element.token("prefer").map_or(prefers_system, |it| it == "system");
            let mut children = element.children().filter(|child| child.namespace == CATALOG);
            return children.try_for_each(|child| self.add(xml, child, &base, prefers_system));
        } else if tag == "nextCatalog" {
            self.next.push(base.join(required("catalog")?));
            return Ok(());
        }
        let Some((kind, matching, key, target)) = entry_form(tag) else {
            let message =
                format!("a catalog has no {} entries, so this one is ignored", quoted(tag));
            self.unknown.push(xml.fault(&element.bytes, message));
            return Ok(());
        };
        let key = required(key)?;
        let entry = Entry {
            kind,
            matching,
            position: element.id,
            key: if kind == Kind::Public { public_form(key) } else { normalized(key) },
            yields_to_location: kind == Kind::Public && prefers_system,
            base,
            target: required(target)?.to_owned(),
        };
        if let Some(url) = element.attribute(FETCHED, "base")
            && let Address::File(path) = entry.target()
        {
            self.downloads.push((path, normalized(&url.value)));
        }
        match matching {
            Matching::Whole => self.whole.entry(entry.key.clone()).or_default().push(entry),
            _ => self.partial.push(entry),
        }
        Ok(())
    }
}

impl Entry {
    pub fn target(&self) -> Address {
        self.base.join(&self.target)
    }

    /// Where a query that matches leads.
    pub fn result(&self, query: &Query) -> Address {
        let rest = query.text(self.kind).and_then(|text| text.strip_prefix(&self.key));
        let Some(rest) = rest.filter(|_| self.matching == Matching::Prefix) else {
            return self.target();
        };
        // The prefix is resolved first, which makes a directory of one that ends in dots.
        let prefix = match (&*self.target, self.target.rsplit(['/', '\\']).next()) {
            ("", _) => "./".to_owned(),
            (target, Some("." | "..")) => format!("{target}/"),
            (target, _) => target.to_owned(),
        };
        self.base.join(&format!("{prefix}{rest}"))
    }
}

impl Query {
    pub fn new(identifier: &str, has_location: bool) -> Self {
        let uri = unwrapped(identifier).is_none().then(|| normalized(identifier));
        Self { uri, public: public_form(identifier), has_location }
    }

    fn text(&self, kind: Kind) -> Option<&str> {
        if kind == Kind::Public { Some(&self.public) } else { self.uri.as_deref() }
    }
}

/// What an entry looks up, how it matches, and the attributes that hold its key and its target.
fn entry_form(tag: &str) -> Option<(Kind, Matching, &'static str, &'static str)> {
    use Kind::{Public, System, Uri};
    use Matching::{Delegate, Prefix, Suffix, Whole};
    Some(match tag {
        "uri" => (Uri, Whole, "name", "uri"),
        "rewriteURI" => (Uri, Prefix, "uriStartString", "rewritePrefix"),
        "uriSuffix" => (Uri, Suffix, "uriSuffix", "uri"),
        "delegateURI" => (Uri, Delegate, "uriStartString", "catalog"),
        "system" => (System, Whole, "systemId", "uri"),
        "rewriteSystem" => (System, Prefix, "systemIdStartString", "rewritePrefix"),
        "systemSuffix" => (System, Suffix, "systemIdSuffix", "uri"),
        "delegateSystem" => (System, Delegate, "systemIdStartString", "catalog"),
        "public" => (Public, Whole, "publicId", "uri"),
        "delegatePublic" => (Public, Delegate, "publicIdStartString", "catalog"),
        _ => return None,
    })
}

fn public_form(identifier: &str) -> String {
    let text = unwrapped(identifier).unwrap_or_else(|| identifier.to_owned());
    text.split_ascii_whitespace().collect::<Vec<_>>().join(" ")
}

/// The public identifier that a `urn:publicid:` stands for.
fn unwrapped(identifier: &str) -> Option<String> {
    let (start, rest) = identifier.split_at_checked("urn:publicid:".len())?;
    let plain = || rest.replace('+', " ").replace(':', "//").replace(';', "::");
    let decoded =
        || percent_encoding::percent_decode_str(&plain()).decode_utf8_lossy().into_owned();
    start.eq_ignore_ascii_case("urn:publicid:").then(decoded)
}
