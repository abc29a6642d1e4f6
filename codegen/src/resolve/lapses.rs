//! The rules that tolerant checks let a schema break, because its meaning stays plain.

use std::collections::BTreeMap;

use crate::model::{Model, Span};
use crate::{Diagnostic, ErrorKind, Severity};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Lapse {
    Restriction,
    Ambiguity,
    Pattern,
}

/// The places at which each rule was broken, by file and offset. Many types can share one.
#[derive(Debug, Default)]
pub(crate) struct Lapses(BTreeMap<Lapse, BTreeMap<(usize, usize), Span>>);

const HOW: &str = "`--checks tolerant`, or `checks = \"tolerant\"` in xsdbind.toml,";

impl Lapses {
    /// One line for each kind.
    pub fn warnings(&self, model: &Model) -> impl Iterator<Item = Diagnostic> {
        self.0.iter().filter_map(|(lapse, places)| {
            let (count, first) = (places.len(), model.locate(places.values().next()?));
            let (what, which) = match count {
                1 => (lapse.names()[0], "at"),
                _ => (lapse.names()[1], "the first at"),
            };
            let reading = lapse.reading();
            let message = format!(
                "tolerated {count} {what}, {which} {first}: {reading}; {HOW} silences this"
            );
            let mut warning = Diagnostic::new(ErrorKind::Schema, message);
            warning.severity = Severity::Warning;
            Some(warning)
        })
    }

    pub(super) fn add(&mut self, lapse: Lapse, span: &Span) {
        self.0.entry(lapse).or_default().insert((span.file, span.bytes.start), span.clone());
    }
}

impl Lapse {
    /// For a refusal under strict checks.
    pub fn help(self) -> String {
        format!("{HOW} accepts this: {}", self.reading())
    }

    /// Singular and plural.
    fn names(self) -> [&'static str; 2] {
        match self {
            Self::Restriction => ["loose restriction", "loose restrictions"],
            Self::Ambiguity => ["ambiguous content model", "ambiguous content models"],
            Self::Pattern => ["loosely spelt pattern", "loosely spelt patterns"],
        }
    }

    fn reading(self) -> &'static str {
        match self {
            Self::Restriction => "its own content model holds, whatever its base allows",
            Self::Ambiguity => "an element wins over a wildcard, and of two elements the first",
            Self::Pattern => "a needless escape or a loose hyphen stands for the character itself",
        }
    }
}
