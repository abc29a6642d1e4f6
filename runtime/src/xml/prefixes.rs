//! The prefixes that a document declares. Its strings may use them, as an XPath does.

use compact_str::CompactString;

use super::chars::is_name_char;

/// Bounds the searching of a writer for prefixes in strings.
const MOST_IN_STRINGS: usize = 64;
/// Bounds the memory of a stream.
const MOST_PAIRS: usize = 256;

/// Each prefix with each of its namespaces, in the order of the document. The default's is empty.
#[derive(Debug, Clone, Default)]
pub(crate) struct DeclaredPrefixes {
    pairs: Vec<Pair>,
    /// How many different ones there are, the empty one aside.
    count: usize,
    has_synonyms: bool,
}

#[derive(Debug, Clone)]
struct Pair {
    prefix: CompactString,
    uri: CompactString,
    /// The prefix has had another namespace too.
    is_ambiguous: bool,
    is_preferred: bool,
}

impl DeclaredPrefixes {
    pub fn is_empty(&self) -> bool {
        self.pairs.is_empty()
    }

    /// Whether some namespace has two prefixes, or one and is the default too.
    #[inline]
    pub fn has_synonyms(&self) -> bool {
        self.has_synonyms
    }

    /// Those that a string may use: each means one namespace throughout the document.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        let sure =
            self.pairs().filter(|(prefix, _, is_ambiguous)| !prefix.is_empty() && !is_ambiguous);
        sure.map(|(prefix, uri, _)| (prefix, uri)).take(MOST_IN_STRINGS)
    }

    /// All of them, each with whether its prefix has another namespace too.
    pub fn pairs(&self) -> impl Iterator<Item = (&str, &str, bool)> {
        self.pairs.iter().map(|pair| (pair.prefix.as_str(), pair.uri.as_str(), pair.is_ambiguous))
    }

    /// The prefix that a namespace's elements have, unless a hint says otherwise.
    pub fn usual(&self, uri: &str) -> Option<&str> {
        let pairs = self.pairs.iter().filter(|pair| pair.uri == uri);
        pairs.min_by_key(|pair| !pair.is_preferred).map(|pair| pair.prefix.as_str())
    }

    /// Makes it the usual one, in place of the first.
    pub fn prefer(&mut self, prefix: &str, uri: &str) {
        for pair in &mut self.pairs {
            pair.is_preferred |= pair.prefix == prefix && pair.uri == uri;
        }
    }

    pub fn add(&mut self, prefix: &str, uri: &str) {
        if self.pairs.iter().any(|pair| pair.prefix == prefix && pair.uri == uri) {
            return;
        }
        let mut is_ambiguous = false;
        for pair in &mut self.pairs {
            self.has_synonyms |= pair.uri == uri;
            if pair.prefix == prefix {
                (pair.is_ambiguous, is_ambiguous) = (true, true);
            }
        }
        let is_new = !is_ambiguous && !prefix.is_empty();
        if self.pairs.len() < MOST_PAIRS || is_new && self.count < MOST_IN_STRINGS {
            self.count += usize::from(is_new);
            let (prefix, uri) = (prefix.into(), uri.into());
            self.pairs.push(Pair { prefix, uri, is_ambiguous, is_preferred: false });
        }
    }
}

/// Whether XML that we wrote has `prefix:` in a value, and not only in names.
pub(crate) fn is_prefix_in_values(prefix: &str, xml: &str) -> bool {
    let word = format!("{prefix}:");
    memchr::memmem::find_iter(xml.as_bytes(), &word).any(|at| {
        let (before, after) = (&xml[..at], &xml[at + word.len()..]);
        let names_element = before.ends_with('<') || before.ends_with("</");
        let names_attribute =
            || before.ends_with(' ') && after.trim_start_matches(is_name_char).starts_with("=\"");
        !before.ends_with(is_name_char) && !names_element && !names_attribute()
    })
}
