//! Walks a message from its root, and validates the EDXL that it meets.

use std::collections::HashMap;

use xsdbind_runtime::inspect::{Element, Tree};

use super::vocabulary::Vocabulary;
use super::{Content, Edition, Part, strays};
use crate::names::{CT, GML, attribute, is_named, quoted};
use crate::{Bound, ErrorKind, Finding, Result, Rule, csd02, csd04};

const PERIOD_ENDS: [&str; 2] = ["FromDateTime", "ToDateTime"];

struct Search {
    vocabulary: &'static Vocabulary,
    parts: Vec<Part>,
    faults: Vec<Finding>,
    /// That of the last part, for one whose names fit both.
    edition: Edition,
    /// Each `gml:id` so far, with the path that has it.
    ids: HashMap<String, String>,
}

pub(super) fn run(tree: &Tree) -> Result<(Vec<Part>, Vec<Finding>)> {
    let vocabulary = Vocabulary::shared()?;
    let edition = vocabulary.edition_of(tree.root()).unwrap_or(Edition::Csd02);
    let mut search =
        Search { vocabulary, parts: Vec::new(), faults: Vec::new(), edition, ids: HashMap::new() };
    // With each element goes whether one around it was already reported for its name.
    let mut pending = vec![(tree.root(), false)];
    while let Some((element, is_in_stray)) = pending.pop() {
        if let Some(is_in_stray) = search.visit(element, is_in_stray) {
            let start = pending.len();
            pending.extend(element.children().map(|child| (child, is_in_stray)));
            pending[start..].reverse();
        }
    }
    Ok((search.parts, search.faults))
}

impl Search {
    /// `None` if the element's children are dealt with, or else whether they lie in a stray.
    fn visit(&mut self, element: Element<'_>, is_in_stray: bool) -> Option<bool> {
        let stray = (!is_in_stray).then(|| strays::fault(self.vocabulary, element)).flatten();
        let is_in_stray = is_in_stray || stray.is_some();
        self.faults.extend(stray);
        if self.vocabulary.is_global(element) {
            self.note_ids(element.subtree());
            self.global(element);
            return None;
        }
        self.note_ids([element].into_iter());
        if element.children().any(is_period_end) {
            self.period(element);
        } else if self.vocabulary.named(element).next().is_some()
            && !is_period_end(element)
            && !is_named(element, CT, "EDXLGeoLocation")
            && !element.subtree().any(|inner| self.vocabulary.is_global(inner))
        {
            self.local(element);
            return None;
        }
        Some(is_in_stray)
    }

    fn global(&mut self, element: Element<'_>) {
        let read = |edition| match edition {
            Edition::Csd02 => element.read_as().map(Content::Csd02),
            Edition::Csd04 => element.read_as().map(Content::Csd04),
        };
        let named = self.vocabulary.edition_of(element);
        let edition = named.unwrap_or(self.edition);
        let other = if edition == Edition::Csd02 { Edition::Csd04 } else { Edition::Csd02 };
        // Where the elements' names fit both editions, the attributes' may not.
        let (edition, content) = match read(edition) {
            Err(error) if named.is_none() => {
                read(other).map_or((edition, Err(error)), |content| (other, Ok(content)))
            }
            content => (edition, content),
        };
        let content = self.accept(content);
        self.add(element, edition, content);
    }

    /// A local element, such as `ct:Address`, is sound if it fits any declaration of its name.
    fn local(&mut self, element: Element<'_>) {
        let outcomes =
            self.vocabulary.named(element).map(|(_, declared)| declared.validate(element));
        let fewest_faults = outcomes.min_by_key(|outcome| {
            outcome.as_ref().map_or_else(|error| error.diagnostics().len(), |()| 0)
        });
        self.accept(fewest_faults.unwrap_or(Ok(())));
    }

    /// The element may be of a type that extends the period, so its other content is let be.
    fn period(&mut self, element: Element<'_>) {
        let ends: Vec<_> = element.children().filter(|child| is_period_end(*child)).collect();
        let edition = self.vocabulary.edition_of(ends[0]).unwrap_or(self.edition);
        let wanted =
            if edition == Edition::Csd02 { PERIOD_ENDS } else { ["fromDateTime", "toDateTime"] };
        let content = match (&ends[..], edition) {
            _ if !ends.iter().map(|end| end.local()).eq(wanted) => {
                let found: Vec<_> = ends.iter().take(4).map(|end| quoted(end.local())).collect();
                let message = format!(
                    "a period holds `{}` and then `{}`, but this has {}",
                    wanted[0],
                    wanted[1],
                    found.join(", ")
                );
                let kind = if ends.len() < 2 { ErrorKind::Missing } else { ErrorKind::Unexpected };
                self.faults.push(Finding::error(Rule::Schema(kind), element, message));
                None
            }
            (ends, Edition::Csd02) => self
                .times(ends)
                .map(|(from, to)| Content::Csd02Period(csd02::ct::TimePeriodType::new(from, to))),
            (ends, Edition::Csd04) => self
                .times(ends)
                .map(|(from, to)| Content::Csd04Period(csd04::ct::TimePeriodType::new(from, to))),
        };
        self.add(element, edition, content);
    }

    fn times<T: Bound>(&mut self, ends: &[Element<'_>]) -> Option<(T, T)> {
        self.accept(ends[0].read_as()).zip(self.accept(ends[1].read_as()))
    }

    /// Each part is validated alone, so its validator cannot see the IDs of the others.
    fn note_ids<'t>(&mut self, elements: impl Iterator<Item = Element<'t>>) {
        for element in elements {
            let Some(id) = attribute(element, GML, "id").map(str::trim_ascii) else { continue };
            if let Some(first) = self.ids.get(id) {
                let message = format!("the ID {} is used twice", quoted(id));
                let fault = Finding::error(Rule::Schema(ErrorKind::Identity), element, message);
                self.faults.push(fault.help(format!("the first is at {first}")));
            } else {
                self.ids.insert(id.to_owned(), element.path());
            }
        }
    }

    fn accept<T>(&mut self, outcome: Result<T>) -> Option<T> {
        outcome.inspect_err(|error| self.faults.extend(Finding::of_schema(error))).ok()
    }

    fn add(&mut self, element: Element<'_>, edition: Edition, content: Option<Content>) {
        self.edition = edition;
        self.parts.push(Part {
            path: element.path(),
            location: element.location(),
            edition,
            content,
        });
    }
}

fn is_period_end(element: Element<'_>) -> bool {
    PERIOD_ENDS.iter().any(|name| is_named(element, CT, name))
}
