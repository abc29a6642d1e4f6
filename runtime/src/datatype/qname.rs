//! The value of a name in a namespace.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};

use compact_str::CompactString;

/// An `xs:QName`: a local name in a namespace.
///
/// It remembers the prefix that it was read with, which takes no part in comparisons. Outside a
/// document it is spelt `{uri}local`, or `local` if it has no namespace.
#[derive(Clone)]
pub struct QName {
    /// The prefix, the local name and the namespace, end to end.
    text: CompactString,
    local_start: u32,
    namespace_start: u32,
}

impl QName {
    /// The namespace, or `""` for none.
    pub fn namespace(&self) -> &str {
        &self.text[self.namespace_start as usize..]
    }

    /// The name without a prefix.
    pub fn local(&self) -> &str {
        &self.text[self.local_start as usize..self.namespace_start as usize]
    }

    /// The prefix that the name was read with, or `""` for none.
    pub fn prefix(&self) -> &str {
        &self.text[..self.local_start as usize]
    }

    pub(crate) fn from_parts(namespace: &str, prefix: &str, local: &str) -> Self {
        let text = [prefix, local, namespace].concat().into();
        let local_start = prefix.len() as u32;
        Self { text, local_start, namespace_start: (prefix.len() + local.len()) as u32 }
    }

    /// Writes `{uri}prefix:local`, without the parts that are empty.
    pub(crate) fn write_expanded(&self, out: &mut String) {
        if !self.namespace().is_empty() {
            out.extend(["{", self.namespace(), "}"]);
            if !self.prefix().is_empty() {
                out.extend([self.prefix(), ":"]);
            }
        }
        out.push_str(self.local());
    }

    fn key(&self) -> (&str, &str) {
        (self.namespace(), self.local())
    }
}

impl fmt::Display for QName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.key() {
            ("", local) => f.pad(local),
            (namespace, local) => f.pad(&format!("{{{namespace}}}{local}")),
        }
    }
}

impl fmt::Debug for QName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "QName({:?})", self.to_string())
    }
}

impl PartialEq for QName {
    fn eq(&self, other: &Self) -> bool {
        self.key() == other.key()
    }
}

impl Eq for QName {}

impl PartialOrd for QName {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for QName {
    fn cmp(&self, other: &Self) -> Ordering {
        self.key().cmp(&other.key())
    }
}

impl Hash for QName {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.key().hash(state);
    }
}
