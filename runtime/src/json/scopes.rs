//! The namespace bindings of nested elements.

use std::collections::HashMap;

use compact_str::CompactString;

use crate::schema::XML_URI;

#[derive(Default)]
pub(super) struct Scopes {
    /// For each prefix, the depths that bound it and their namespaces.
    by_prefix: HashMap<CompactString, Vec<(usize, CompactString)>>,
    /// Each prefix bound, and whether that changed its namespace.
    bound: Vec<(CompactString, bool)>,
    /// Where each open element's part of `bound` starts.
    starts: Vec<usize>,
}

impl Scopes {
    pub fn open(&mut self) {
        self.starts.push(self.bound.len());
    }

    pub fn close(&mut self) {
        for (prefix, _) in self.bound.drain(self.starts.pop().unwrap_or(0)..) {
            self.by_prefix.get_mut(&prefix).and_then(Vec::pop);
        }
    }

    /// The empty prefix always has a namespace, which may be empty.
    pub fn namespace(&self, prefix: &str) -> Option<&str> {
        match self.by_prefix.get(prefix).and_then(|bindings| bindings.last()) {
            Some((_, uri)) => Some(uri),
            None => predefined(prefix),
        }
    }

    /// Binds a prefix on the innermost element, unless that needs it for another namespace.
    pub fn bind(&mut self, prefix: &str, uri: &str) -> bool {
        let depth = self.starts.len();
        let bindings = self.by_prefix.entry(prefix.into()).or_default();
        let is_change = match bindings.last() {
            Some((bound_at, bound)) if *bound_at == depth => return bound == uri,
            Some((_, inherited)) => inherited != uri,
            None => predefined(prefix) != Some(uri),
        };
        bindings.push((depth, uri.into()));
        self.bound.push((prefix.into(), is_change));
        true
    }

    /// What the innermost element must declare.
    pub fn changes(&self) -> impl Iterator<Item = (&str, &str)> {
        let own = &self.bound[self.starts.last().copied().unwrap_or(0)..];
        let changed = own.iter().filter(|(_, is_change)| *is_change);
        changed.filter_map(|(prefix, _)| Some((prefix.as_str(), self.namespace(prefix)?)))
    }
}

pub(super) fn predefined(prefix: &str) -> Option<&'static str> {
    match prefix {
        "" => Some(""),
        "xml" => Some(XML_URI),
        _ => None,
    }
}
