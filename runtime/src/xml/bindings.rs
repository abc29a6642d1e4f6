//! The namespace bindings of nested elements, for whoever makes a document.

use std::collections::HashMap;

use compact_str::CompactString;

use super::chars::{find_illegal, is_name_char, is_ncname};
use super::search::find_colon;
use crate::error::quoted;

pub(crate) const XML_URI: &str = "http://www.w3.org/XML/1998/namespace";
/// So many bindings are searched in turn. Any more go in a table.
const FEW: usize = 16;

/// A prefix, empty for the default, and its namespace.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Binding {
    pub prefix: CompactString,
    pub uri: CompactString,
}

/// A stack. An element's own bindings start at its mark, which is the count before them.
#[derive(Default)]
pub(crate) struct Bindings {
    all: Vec<Bound>,
    innermost: HashMap<CompactString, usize>,
}

struct Bound {
    binding: Binding,
    shadowed: Option<usize>,
    is_undeclared: bool,
}

impl Binding {
    pub fn new(prefix: &str, uri: &str) -> Self {
        Self { prefix: prefix.into(), uri: uri.into() }
    }
}

impl Bindings {
    #[inline]
    pub fn mark(&self) -> usize {
        self.all.len()
    }

    #[inline(always)]
    pub fn leave(&mut self, mark: usize) {
        while self.all.len() > mark {
            self.pop();
        }
    }

    fn pop(&mut self) {
        match self.all.pop() {
            Some(Bound { binding, shadowed: Some(outer), .. }) => {
                _ = self.innermost.insert(binding.prefix, outer)
            }
            Some(bound) if self.all.len() >= FEW => {
                _ = self.innermost.remove(&bound.binding.prefix)
            }
            _ => {}
        }
    }

    /// The namespace of a prefix that was bound at `mark` or later.
    pub fn since(&self, mark: usize, prefix: &str) -> Option<&str> {
        let few = || self.all.iter().take(FEW).rposition(|bound| bound.binding.prefix == prefix);
        let index = self.innermost.get(prefix).copied().or_else(few)?;
        (index >= mark).then(|| self.all[index].binding.uri.as_str())
    }

    /// `is_undeclared` says that the prefix did not have this meaning already.
    pub fn push(&mut self, prefix: &str, uri: &str, is_undeclared: bool) {
        let index = self.all.len();
        let shadowed =
            (index >= FEW).then(|| self.innermost.insert(prefix.into(), index)).flatten();
        self.all.push(Bound { binding: Binding::new(prefix, uri), shadowed, is_undeclared });
    }

    /// What the element of `mark` has to declare.
    #[inline]
    pub fn undeclared(&self, mark: usize) -> impl Iterator<Item = (&str, &str)> {
        let own = self.all[mark..].iter().filter(|bound| bound.is_undeclared);
        own.map(|Bound { binding, .. }| (binding.prefix.as_str(), binding.uri.as_str()))
    }
}

/// The namespace of a prefix that nothing binds.
pub(crate) fn predefined(prefix: &str) -> Option<&'static str> {
    match prefix {
        "" => Some(""),
        "xml" => Some(XML_URI),
        _ => None,
    }
}

/// Says so if Namespaces in XML forbids this binding.
pub(crate) fn check_binding(prefix: &str, uri: &str) -> Result<(), String> {
    let is_allowed = (prefix.is_empty() || is_ncname(prefix) && !uri.is_empty())
        && (prefix == "xml") == (uri == XML_URI)
        && prefix != "xmlns"
        && uri != "http://www.w3.org/2000/xmlns/"
        && find_illegal(uri).is_none();
    let refusal = || format!("cannot bind the prefix {} to {}", quoted(prefix), quoted(uri));
    if is_allowed { Ok(()) } else { Err(refusal()) }
}

/// Each word before a colon. Any of them might be a prefix, as in an XPath.
#[inline]
pub(crate) fn mentioned_prefixes(mut text: &str) -> impl Iterator<Item = &str> {
    let words = std::iter::from_fn(move || {
        let (before, after) = text.split_at(find_colon(text.as_bytes())?);
        text = &after[1..];
        Some(&before[before.trim_end_matches(is_name_char).len()..])
    });
    words.filter(|word| !matches!(*word, "" | "xml"))
}
