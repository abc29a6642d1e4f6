//! Reads TOML tables, with a place for every fault and a suggestion for a mistyped key.

use std::ops::Range;

use toml::Spanned;
use toml::de::{DeTable, DeValue};
use xsdbind_runtime::engine::{locate, nearest, quoted};

use crate::{Diagnostic, Error, ErrorKind, Location, Result};

#[derive(Clone)]
pub(super) struct Table<'a> {
    text: &'a str,
    entries: &'a DeTable<'a>,
    span: Range<usize>,
}

#[derive(Clone, Copy)]
pub(super) struct Entry<'a> {
    text: &'a str,
    key: &'a Spanned<toml::de::DeString<'a>>,
    value: &'a Spanned<DeValue<'a>>,
}

pub(super) fn fault(text: &str, span: Range<usize>, message: String) -> Diagnostic {
    let mut fault = Diagnostic::new(ErrorKind::Config, message);
    fault.location = Some(locate(text, span));
    fault
}

impl<'a> Table<'a> {
    pub fn root(text: &'a str, entries: &'a DeTable<'a>) -> Self {
        Self { text, entries, span: 0..0 }
    }

    pub fn entries(&self) -> impl Iterator<Item = Entry<'a>> {
        self.entries.iter().map(|(key, value)| Entry { text: self.text, key, value })
    }

    pub fn get(&self, key: &str) -> Option<Entry<'a>> {
        self.entries().find(|entry| entry.key() == key)
    }

    pub fn require(&self, key: &str) -> Result<Entry<'a>> {
        self.get(key).ok_or_else(|| self.fault(format!("the key `{key}` is missing")))
    }

    /// Refuses every other key.
    pub fn allow_only(&self, keys: &[&str]) -> Result<()> {
        let unknown = self.entries().filter(|entry| !keys.contains(&entry.key())).map(|entry| {
            let mut fault =
                fault(self.text, entry.key.span(), format!("unknown key {}", quoted(entry.key())));
            fault.expected = Some(format!("one of `{}`", keys.join("`, `")));
            fault.help = nearest(entry.key(), keys.iter().copied())
                .map(|near| format!("did you mean `{near}`?"));
            fault
        });
        Error::from_diagnostics(unknown.collect()).map_or(Ok(()), Err)
    }

    /// The entries of the table under this key, if there is one.
    pub fn entries_of(&self, key: &str) -> Result<Vec<Entry<'a>>> {
        self.get(key).map_or(Ok(Vec::new()), |entry| Ok(entry.table()?.entries().collect()))
    }

    pub fn string(&self, key: &str) -> Result<Option<&'a str>> {
        self.get(key).map(Entry::string).transpose()
    }

    pub fn strings(&self, key: &str) -> Result<Vec<&'a str>> {
        self.get(key).map_or(Ok(Vec::new()), Entry::strings)
    }

    /// The meaning of the word under this key, if there is one.
    pub fn choice<T: Copy>(&self, key: &str, meanings: &[(&str, T)]) -> Result<Option<T>> {
        let Some(entry) = self.get(key) else { return Ok(None) };
        let word = entry.string()?;
        if let Some((_, meaning)) = meanings.iter().find(|(known, _)| *known == word) {
            return Ok(Some(*meaning));
        }
        let words: Vec<_> = meanings.iter().map(|(known, _)| *known).collect();
        let message = format!("`{key}` cannot be {}", quoted(word));
        let mut fault = fault(self.text, entry.value.span(), message);
        fault.expected = Some(format!("one of `{}`", words.join("`, `")));
        Err(fault.into())
    }

    pub fn fault(&self, message: String) -> Error {
        fault(self.text, self.span.clone(), message).into()
    }
}

impl<'a> Entry<'a> {
    pub fn key(self) -> &'a str {
        self.key.get_ref()
    }

    pub fn table(self) -> Result<Table<'a>> {
        let entries = self.value.get_ref().as_table().ok_or_else(|| self.mistyped("a table"))?;
        Ok(Table { text: self.text, entries, span: self.key.span() })
    }

    pub fn string(self) -> Result<&'a str> {
        self.value.get_ref().as_str().ok_or_else(|| self.mistyped("a string"))
    }

    pub fn strings(self) -> Result<Vec<&'a str>> {
        self.items()?.into_iter().map(Self::string).collect()
    }

    /// Of a list of strings. One string counts as a list of it.
    pub fn items(self) -> Result<Vec<Self>> {
        match self.value.get_ref() {
            DeValue::String(_) => Ok(vec![self]),
            DeValue::Array(items) => Ok(items.iter().map(|value| Self { value, ..self }).collect()),
            _ => Err(self.mistyped("a list of strings")),
        }
    }

    /// Of the value.
    pub fn location(self) -> Location {
        locate(self.text, self.value.span())
    }

    pub fn boolean(self) -> Option<bool> {
        self.value.get_ref().as_bool()
    }

    pub fn number(self) -> Result<usize> {
        let integer = self.value.get_ref().as_integer();
        integer
            .and_then(|integer| usize::from_str_radix(integer.as_str(), integer.radix()).ok())
            .ok_or_else(|| self.mistyped("a whole number"))
    }

    pub fn fault(self, message: String) -> Error {
        fault(self.text, self.key.span(), message).into()
    }

    fn mistyped(self, expected: &str) -> Error {
        let mut fault = fault(
            self.text,
            self.value.span(),
            format!("{} has the wrong type", quoted(self.key())),
        );
        fault.expected = Some(expected.to_owned());
        fault.into()
    }
}
