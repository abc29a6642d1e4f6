//! Builds the XML that the typed reader is given: one line, with every name checked and all text
//! escaped.

use std::collections::HashMap;
use std::ops::Range;

use compact_str::{CompactString, format_compact};

use super::path::Path;
use super::scopes::Scopes;
use crate::schema::XML_URI;
use crate::xml::escape::escape_attribute;
use crate::{Result, xs};

#[derive(Default)]
pub(super) struct Markup {
    text: String,
    pub scopes: Scopes,
    /// Offsets in the text, each with the innermost path that has covered it.
    sought: Vec<(usize, Option<String>)>,
    /// The number of each namespace that needed a prefix made up.
    invented: HashMap<CompactString, usize>,
}

/// A name as it would like to be written. Its prefix and local part are known to be names.
#[derive(Clone, Copy)]
pub(super) struct Wanted<'a> {
    pub namespace: &'a str,
    pub prefix: &'a str,
    pub local: &'a str,
}

/// Where an open element's name stands.
pub(super) struct Tag(Range<usize>);

impl Markup {
    pub fn seeking(offsets: impl Iterator<Item = usize>) -> Self {
        Self { sought: offsets.map(|offset| (offset, None)).collect(), ..Self::default() }
    }

    pub fn into_text(self) -> String {
        self.text
    }

    pub fn into_paths(self) -> impl Iterator<Item = Option<String>> {
        self.sought.into_iter().map(|(_, path)| path)
    }

    /// Begins a start tag, once its scope is open.
    pub fn start(&mut self, name: Wanted<'_>) -> Tag {
        self.text.push('<');
        let start = self.text.len();
        self.push_name(name, true);
        Tag(start..self.text.len())
    }

    pub fn attribute(&mut self, name: Wanted<'_>, value: &str, path: &Path<'_>) -> Result<()> {
        if name.namespace.is_empty() && name.local == "xmlns" {
            return Err(path.refuse("namespaces are declared in `$namespaces`"));
        }
        let start = self.text.len();
        self.text.push(' ');
        self.push_name(name, false);
        self.text.push_str("=\"");
        self.text(value, path)?;
        self.text.push('"');
        self.cover(start, path);
        Ok(())
    }

    pub fn end_start_tag(&mut self, path: &Path<'_>) -> Result<()> {
        for (prefix, uri) in self.scopes.changes() {
            self.text.extend([if prefix.is_empty() { " xmlns" } else { " xmlns:" }, prefix, "=\""]);
            escape(uri, &mut self.text, path)?;
            self.text.push('"');
        }
        self.text.push('>');
        Ok(())
    }

    pub fn text(&mut self, text: &str, path: &Path<'_>) -> Result<()> {
        let start = self.text.len();
        escape(text, &mut self.text, path)?;
        self.cover(start, path);
        Ok(())
    }

    /// Ends an element and its scope.
    pub fn end(&mut self, Tag(name): Tag, path: &Path<'_>) {
        self.text.push_str("</");
        self.text.extend_from_within(name.clone());
        self.text.push('>');
        self.cover(name.start - 1, path);
        self.scopes.close();
    }

    /// Spells a name for use in a value of the element whose start tag is being written.
    pub fn spell(&mut self, name: Wanted<'_>, out: &mut String) {
        let prefix = self.prefix(name, false);
        out.extend([prefix.as_str(), if prefix.is_empty() { "" } else { ":" }, name.local]);
    }

    fn push_name(&mut self, name: Wanted<'_>, may_use_default: bool) {
        let prefix = self.prefix(name, may_use_default);
        self.text.extend([prefix.as_str(), if prefix.is_empty() { "" } else { ":" }, name.local]);
    }

    fn prefix(&mut self, name: Wanted<'_>, may_use_default: bool) -> CompactString {
        let is_usable = match (name.namespace, name.prefix) {
            ("", _) => return CompactString::default(),
            (XML_URI, _) => return "xml".into(),
            (_, "") => may_use_default,
            (_, prefix) => !matches!(prefix, "xml" | "xmlns"),
        };
        if is_usable && self.scopes.bind(name.prefix, name.namespace) {
            return name.prefix.into();
        }
        // A QName remembers its prefix, so a new one each time would flood the XML written later.
        let next = self.invented.len() + 1;
        let number = *self.invented.entry(name.namespace.into()).or_insert(next);
        let mut prefix = format_compact!("ns{number}");
        while !self.scopes.bind(&prefix, name.namespace) {
            prefix.push('_');
        }
        prefix
    }

    /// Notes that the text from `start` on came from `path`.
    fn cover(&mut self, start: usize, path: &Path<'_>) {
        for (offset, found) in &mut self.sought {
            if found.is_none() && (start..self.text.len()).contains(offset) {
                *found = Some(path.to_string());
            }
        }
    }
}

impl<'a> From<&'a xs::QName> for Wanted<'a> {
    fn from(name: &'a xs::QName) -> Self {
        Self { namespace: name.namespace(), prefix: name.prefix(), local: name.local() }
    }
}

impl<'a> From<crate::xml::Name<'a>> for Wanted<'a> {
    fn from(name: crate::xml::Name<'a>) -> Self {
        Self { namespace: name.namespace, prefix: name.prefix, local: name.local }
    }
}

/// Escapes newlines too, as for an attribute.
fn escape(text: &str, out: &mut String, path: &Path<'_>) -> Result<()> {
    escape_attribute(text, out)
        .map_err(|c| path.refuse(format!("XML cannot hold the character U+{:04X}", u32::from(c))))
}
