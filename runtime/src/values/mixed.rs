//! The text of mixed content.

use std::fmt;

/// The text between the children of a mixed element.
///
/// Each run is placed by how many child elements come before it: in `a<b/>c`, `a` is at 0 and
/// `c` at 1. A run placed past the last child is written at the end.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub struct MixedText {
    /// By place, and never empty.
    runs: Vec<(usize, String)>,
}

impl MixedText {
    /// The run that has `children` elements before it.
    pub fn at(&self, children: usize) -> &str {
        self.find(children).map_or("", |index| &self.runs[index].1)
    }

    /// Replaces the run that has `children` elements before it.
    pub fn set(&mut self, children: usize, text: impl Into<String>) {
        match (self.find(children), text.into()) {
            (Ok(index), text) if text.is_empty() => drop(self.runs.remove(index)),
            (Ok(index), text) => self.runs[index].1 = text,
            (Err(_), text) if text.is_empty() => {}
            (Err(index), text) => self.runs.insert(index, (children, text)),
        }
    }

    /// Each run with its place, in order.
    pub fn iter(&self) -> impl Iterator<Item = (usize, &str)> {
        self.runs.iter().map(|(place, text)| (*place, text.as_str()))
    }

    /// Whether there is no text.
    pub fn is_empty(&self) -> bool {
        self.runs.is_empty()
    }

    fn find(&self, children: usize) -> Result<usize, usize> {
        self.runs.binary_search_by_key(&children, |(place, _)| *place)
    }
}

/// One run, before any child.
impl From<String> for MixedText {
    fn from(text: String) -> Self {
        let mut mixed = Self::default();
        mixed.set(0, text);
        mixed
    }
}

/// One run, before any child.
impl From<&str> for MixedText {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

/// All runs, joined.
impl fmt::Display for MixedText {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.iter().try_for_each(|(_, text)| f.write_str(text))
    }
}
