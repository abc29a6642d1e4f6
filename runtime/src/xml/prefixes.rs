//! The prefixes that a document declares. Its strings may use them, as an XPath does.

use compact_str::CompactString;

use super::chars::is_name_char;

/// Bounds the memory of a stream, and the searching of a writer.
const MOST: usize = 64;

/// Each prefix with its namespace, which is `None` once it has had two.
#[derive(Debug, Clone, Default)]
pub(crate) struct DeclaredPrefixes(Vec<(CompactString, Option<CompactString>)>);

impl DeclaredPrefixes {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Those that mean one namespace throughout the document.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().filter_map(|(prefix, uri)| Some((prefix.as_str(), uri.as_deref()?)))
    }

    pub fn add(&mut self, prefix: &str, uri: &str) {
        let has_room = self.0.len() < MOST;
        match self.0.iter_mut().find(|(known, _)| known == prefix) {
            Some((_, known)) if known.as_deref() != Some(uri) => *known = None,
            None if has_room && !prefix.is_empty() => {
                self.0.push((prefix.into(), Some(uri.into())))
            }
            _ => {}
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
