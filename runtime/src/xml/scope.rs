//! The namespace bindings in scope.

use std::cell::OnceCell;
use std::collections::HashMap;
use std::hash::{BuildHasher, Hash, Hasher};
use std::ops::Range;

use super::search::{equal, find_by_words};
use super::{DeclaredPrefixes, KnownNamespaces, NamespaceAliases, UNKNOWN_NAMESPACE, unaliased};
use crate::error::quoted;

const XML: &str = "http://www.w3.org/XML/1998/namespace";
const XMLNS: &str = "http://www.w3.org/2000/xmlns/";

/// The binding of names in no namespace.
pub(super) const NO_NAMESPACE: usize = 0;
/// How many bindings every document has: that one and `xml`.
const BUILT_IN: usize = 2;
/// So many bindings are chained in buckets. Any more go in a table that withstands collisions.
const CHAINED: usize = 32;
const BUCKETS: usize = 64;

/// A stack of bindings, each known by its index.
pub(super) struct Scope<'i> {
    known: &'i KnownNamespaces,
    pub aliases: &'i NamespaceAliases,
    bindings: Vec<Binding>,
    strings: String,
    /// The binding of the default namespace.
    default: usize,
    /// The innermost binding in each bucket. [`NO_NAMESPACE`] ends a chain.
    buckets: [u8; BUCKETS],
    /// The innermost binding of each prefix, among those past [`CHAINED`].
    overflow: HashMap<Box<[u8]>, usize>,
    /// Those that have gone out of scope too.
    pub ever_declared: DeclaredPrefixes,
}

/// A namespace that is hashed, and told from others, without reading a long URI again.
#[derive(PartialEq, Eq)]
pub(super) struct Identity<'a> {
    hash: u64,
    uri: &'a str,
}

impl Hash for Identity<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.hash.hash(state);
    }
}

struct Binding {
    key: u64,
    prefix: Range<usize>,
    uri: Range<usize>,
    known: u32,
    /// Of the URI, worked out when first needed.
    hash: OnceCell<u64>,
    /// What `default`, its bucket or `overflow` held before.
    shadowed: Option<usize>,
}

impl<'i> Scope<'i> {
    pub fn new(known: &'i KnownNamespaces) -> Self {
        let mut scope = Self {
            known,
            aliases: &[],
            bindings: Vec::with_capacity(12),
            strings: String::with_capacity(1000),
            default: NO_NAMESPACE,
            buckets: [NO_NAMESPACE as u8; BUCKETS],
            overflow: HashMap::new(),
            ever_declared: DeclaredPrefixes::default(),
        };
        scope.push("", "");
        scope.push("xml", XML);
        scope
    }

    /// Binds `prefix`, or says why Namespaces in XML forbids it.
    pub fn declare(&mut self, prefix: &str, uri: &str) -> Result<(), String> {
        match (prefix, uri) {
            ("xml", XML) => {}
            ("xml", _) => return Err(format!("the prefix `xml` can only be bound to `{XML}`")),
            ("xmlns", _) => return Err("the prefix `xmlns` cannot be declared".to_owned()),
            (_, XML | XMLNS) => return Err(format!("the namespace `{uri}` is reserved")),
            (_, "") if !prefix.is_empty() => {
                return Err(format!(
                    "the prefix {} is bound to an empty namespace",
                    quoted(prefix)
                ));
            }
            _ => {}
        }
        let uri = unaliased(uri, self.aliases);
        self.push(prefix, uri);
        self.ever_declared.add(prefix, uri);
        Ok(())
    }

    #[inline]
    pub fn count(&self) -> usize {
        self.bindings.len()
    }

    pub fn truncate(&mut self, count: usize) {
        while self.bindings.len() > count {
            let Some(binding) = self.bindings.pop() else { break };
            let prefix = &self.strings.as_bytes()[binding.prefix.clone()];
            match binding.shadowed {
                Some(outer) if prefix.is_empty() => self.default = outer,
                Some(outer) if self.bindings.len() < CHAINED => {
                    self.buckets[bucket(binding.key)] = outer as u8
                }
                Some(outer) => drop(self.overflow.insert(prefix.into(), outer)),
                None => drop(self.overflow.remove(prefix)),
            }
            self.strings.truncate(binding.prefix.start);
        }
    }

    /// The binding of `prefix`. The empty prefix always has one.
    #[inline]
    pub fn find(&self, prefix: &[u8]) -> Option<usize> {
        if prefix.is_empty() { Some(self.default) } else { self.find_by_key(prefix, key(prefix)) }
    }

    /// For a `tag` that starts with `head` and with some name: the binding of its prefix, and where
    /// its local name starts. If it has none that is bound, the default namespace and 0.
    #[inline(always)]
    pub fn find_leading_prefix(&self, head: &[u8; 8], tag: &[u8]) -> (usize, usize) {
        let word = u64::from_le_bytes(*head);
        let marks = equal(word, b':');
        if marks == 0 {
            // A longer prefix has these bytes for its key.
            let may_be_long = self.bindings.len() > CHAINED
                || usize::from(self.buckets[bucket(word)]) != NO_NAMESPACE;
            return if may_be_long { self.find_long_prefix(tag) } else { (self.default, 0) };
        }
        let length = marks.trailing_zeros() as usize / 8;
        let found = self.find_by_key(&head[..length], word & !(u64::MAX << (8 * length)));
        found.map_or((self.default, 0), |binding| (binding, length + 1))
    }

    #[inline(never)]
    fn find_long_prefix(&self, tag: &[u8]) -> (usize, usize) {
        let end = find_by_words(tag, |word| equal(word, b':') | equal(word, b'>'));
        let colon = end.filter(|end| *end > 0 && tag[*end] == b':');
        let found = colon.and_then(|colon| Some((self.find(&tag[..colon])?, colon + 1)));
        found.unwrap_or((self.default, 0))
    }

    #[inline(always)]
    fn find_by_key(&self, prefix: &[u8], key: u64) -> Option<usize> {
        if self.bindings.len() > CHAINED
            && let Some(index) = self.find_overflowed(prefix)
        {
            return Some(index);
        }
        let mut index = usize::from(self.buckets[bucket(key)]);
        while index != NO_NAMESPACE {
            let binding = &self.bindings[index];
            if binding.key == key
                && (prefix.len() < 8 || &self.strings.as_bytes()[binding.prefix.clone()] == prefix)
            {
                return Some(index);
            }
            index = binding.shadowed?;
        }
        None
    }

    /// The URI and the caller's number for it.
    #[inline(always)]
    pub fn namespace(&self, index: usize) -> (&str, u32) {
        let binding = &self.bindings[index];
        (&self.strings[binding.uri.clone()], binding.known)
    }

    #[inline(always)]
    pub fn known(&self, index: usize) -> u32 {
        self.bindings[index].known
    }

    pub fn identity(&self, index: usize) -> Identity<'_> {
        let uri = self.namespace(index).0;
        let hash = *self.bindings[index].hash.get_or_init(|| self.overflow.hasher().hash_one(uri));
        Identity { hash, uri }
    }

    /// The prefixes and URIs bound since there were `count` bindings.
    pub fn since(&self, count: usize) -> impl Iterator<Item = (&str, &str)> {
        self.bindings.iter().skip(count.max(BUILT_IN)).map(|binding| {
            (&self.strings[binding.prefix.clone()], &self.strings[binding.uri.clone()])
        })
    }

    #[inline(never)]
    fn find_overflowed(&self, prefix: &[u8]) -> Option<usize> {
        self.overflow.get(prefix).copied()
    }

    fn push(&mut self, prefix: &str, uri: &str) {
        let index = self.bindings.len();
        let key = key(prefix.as_bytes());
        let shadowed = if prefix.is_empty() {
            Some(std::mem::replace(&mut self.default, index))
        } else if index >= CHAINED {
            self.overflow.insert(prefix.as_bytes().into(), index)
        } else {
            Some(std::mem::replace(&mut self.buckets[bucket(key)], index as u8).into())
        };
        self.bindings.push(Binding {
            key,
            prefix: append(&mut self.strings, prefix),
            uri: append(&mut self.strings, uri),
            known: self.known.get(uri).copied().unwrap_or(UNKNOWN_NAMESPACE),
            hash: OnceCell::new(),
            shadowed,
        });
    }
}

/// Appends `text` and says where it went.
pub(super) fn append(strings: &mut String, text: &str) -> Range<usize> {
    strings.push_str(text);
    strings.len() - text.len()..strings.len()
}

/// The first eight bytes. No name holds a zero byte, so this tells all shorter prefixes apart.
#[inline]
fn key(prefix: &[u8]) -> u64 {
    prefix.iter().take(8).rfold(0, |key, &byte| key << 8 | u64::from(byte))
}

#[inline]
fn bucket(key: u64) -> usize {
    (key.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (u64::BITS - BUCKETS.ilog2())) as usize
}
