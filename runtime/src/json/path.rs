//! Places in a JSON value, and faults of its shape.

use std::fmt;

use super::tree::{Entry, Json};
use crate::error::{printable, quoted};
use crate::suggest::nearest;
use crate::validate::list_of;
use crate::{Diagnostic, Error, ErrorKind, Result};

/// Shown as `$.info[0].@lang`.
#[derive(Clone, Copy)]
pub(super) enum Path<'a> {
    Top,
    Key(&'a Path<'a>, &'a str),
    Index(&'a Path<'a>, usize),
}

impl<'a> Path<'a> {
    pub fn key(&'a self, key: &'a str) -> Self {
        Self::Key(self, key)
    }

    pub fn index(&'a self, index: usize) -> Self {
        Self::Index(self, index)
    }

    /// The string that must stand here.
    pub fn string<'j>(&self, json: &'j Json) -> Result<&'j str> {
        if let Json::String(text) = json { Ok(text) } else { Err(self.misfit(json, "a string")) }
    }

    /// The array that must stand here.
    pub fn array<'j>(&self, json: &'j Json) -> Result<&'j [Json]> {
        if let Json::Array(items) = json { Ok(items) } else { Err(self.misfit(json, "an array")) }
    }

    /// The object that must stand here, with no key twice.
    pub fn object<'j>(&self, json: &'j Json) -> Result<&'j [Entry]> {
        let Json::Object(entries) = json else { return Err(self.misfit(json, "an object")) };
        if entries.len() > 1 {
            let mut keys: Vec<_> = entries.iter().map(|(key, _)| (key.len(), &**key)).collect();
            keys.sort_unstable();
            if let Some(pair) = keys.windows(2).find(|pair| pair[0] == pair[1]) {
                return Err(self.given_twice(pair[0].1));
            }
        }
        Ok(entries)
    }

    /// The object of one key, an element's name, that must stand here.
    pub fn named<'j>(&self, json: &'j Json) -> Result<(&'j str, &'j Json)> {
        const EXPECTED: &str = "an object whose one key is an element's name";
        match json {
            Json::Object(entries) => match entries.as_slice() {
                [(key, value)] => Ok((key, value)),
                _ => {
                    let message = format!("found {} keys", entries.len());
                    Err(self.fault(Diagnostic::new(ErrorKind::Value, message).expected(EXPECTED)))
                }
            },
            _ => Err(self.misfit(json, EXPECTED)),
        }
    }

    #[cold]
    pub fn fault(&self, fault: Diagnostic) -> Error {
        Diagnostic { path: Some(self.to_string()), ..fault }.into()
    }

    #[cold]
    pub fn refuse(&self, message: impl Into<String>) -> Error {
        self.fault(Diagnostic::new(ErrorKind::Value, message))
    }

    #[cold]
    pub fn misfit(&self, found: &Json, expected: &str) -> Error {
        let message = format!("found {}", found.kind());
        self.fault(Diagnostic::new(ErrorKind::Value, message).expected(expected))
    }

    #[cold]
    pub fn given_twice(&self, key: &str) -> Error {
        self.refuse(format!("the key {} is given twice", quoted(key)))
    }

    /// For a `thing` such as "key".
    #[cold]
    pub fn unknown(&self, thing: &str, found: &str, known: &[&str]) -> Error {
        let bare = |key: &str| key.rsplit(['@', '$', ':']).next().map(str::to_lowercase);
        let same_name = known.iter().copied().find(|key| bare(key) == bare(found));
        let near = same_name.or_else(|| nearest(found, known.iter().copied()));
        self.fault(
            Diagnostic::new(ErrorKind::Unexpected, format!("unknown {thing} {}", quoted(found)))
                .expected(list_of(known.iter().map(|key| quoted(key)).collect(), "none"))
                .help(near.map(|near| format!("did you mean {}?", quoted(near)))),
        )
    }
}

impl fmt::Display for Path<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let steps = std::iter::successors(Some(self), |path| match path {
            Self::Top => None,
            Self::Key(parent, _) | Self::Index(parent, _) => Some(*parent),
        });
        steps.collect::<Vec<_>>().into_iter().rev().try_for_each(|step| match step {
            Self::Top => f.write_str("$"),
            Self::Key(_, key) => write!(f, ".{}", printable(key)),
            Self::Index(_, index) => write!(f, "[{index}]"),
        })
    }
}
