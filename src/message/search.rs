//! Walks a message from its root, and validates the EDXL that it meets.

use std::collections::HashMap;

use xsdbind_runtime::inspect::{Element, Tree};

use super::items::{Found, Guess};
use super::vocabulary::Vocabulary;
use super::{Content, Edition, ItemKind, Part, Unchecked, strays};
use crate::names::{CT, DE_1_0, GML, attribute, is_cap, is_de, is_field, is_named, quoted};
use crate::{Bound, Diagnostic, ErrorKind, Finding, ReadOptions, Result, Rule, csd02, csd04};

const PERIOD_ENDS: [&str; 2] = ["FromDateTime", "ToDateTime"];

#[derive(Default)]
pub(super) struct Outcome {
    pub parts: Vec<Part>,
    pub items: Vec<Found>,
    pub unchecked: Vec<Unchecked>,
    pub faults: Vec<Finding>,
}

struct Search<'t> {
    vocabulary: &'static Vocabulary,
    options: &'t ReadOptions,
    outcome: Outcome,
    /// That of the element being visited.
    scope: Scope<'t>,
    /// That of the last part, for one whose names fit both.
    edition: Edition,
    /// Each `gml:id` so far, with the element that has it and the one that it was validated with.
    ids: HashMap<&'t str, (Element<'t>, Option<Element<'t>>)>,
}

/// What has been done about the elements around one.
#[derive(Clone, Copy, Default)]
struct Scope<'t> {
    /// One was validated whole, so the faults here are already known.
    validated: Option<Element<'t>>,
    is_in_item: bool,
    /// One was reported for its name.
    is_in_stray: bool,
    /// One is listed as not checked.
    is_in_unchecked: bool,
    /// One holds fragments of a payload, which need not be whole.
    is_in_excerpt: bool,
}

pub(super) fn run(tree: &Tree, options: &ReadOptions) -> Result<Outcome> {
    let vocabulary = Vocabulary::shared()?;
    let edition = vocabulary.edition_of(tree.root()).unwrap_or(Edition::Csd02);
    let (outcome, scope, ids) = Default::default();
    let mut search = Search { vocabulary, options, outcome, scope, edition, ids };
    let mut pending = vec![(tree.root(), scope)];
    while let Some((element, scope)) = pending.pop() {
        search.scope = scope;
        if search.visit(element) {
            let start = pending.len();
            pending.extend(element.children().map(|child| (child, search.scope)));
            pending[start..].reverse();
        }
    }
    Ok(search.outcome)
}

impl<'t> Search<'t> {
    /// Whether to visit its children. It leaves their scope.
    fn visit(&mut self, element: Element<'t>) -> bool {
        if self.is_open_content(element) {
            let is_in_excerpt = element.parent().is_some_and(|it| is_field(it, "keyXMLContent"));
            self.scope = Scope { is_in_excerpt, ..Scope::default() };
        }
        if !self.scope.is_in_stray
            && let Some(stray) = strays::fault(self.vocabulary, element)
        {
            self.report([stray]);
            self.scope.is_in_stray = true;
        }
        if self.vocabulary.is_global(element) {
            self.note_ids(element.subtree());
            self.global(element);
            return false;
        }
        self.note_ids([element].into_iter());
        if element.children().any(is_period_end) && ItemKind::of_document(element).is_none() {
            self.period(element);
            return true;
        }
        let guess =
            Guess::of(element).filter(|_| !self.scope.is_in_item && !self.scope.is_in_excerpt);
        let is_declared = self.vocabulary.named(element).next().is_some()
            && !is_period_end(element)
            && !is_named(element, CT, "EDXLGeoLocation");
        // Only a generated type can be read leniently.
        if is_declared && !(self.options.lenient && guess.is_some()) {
            self.local(element);
        }
        if let Some(guess) = guess {
            self.whole(element, guess, is_declared);
        }
        self.note_unchecked(element);
        true
    }

    /// A payload, a signature, or what another standard adds to one of CT's types.
    fn is_open_content(&self, element: Element<'_>) -> bool {
        let (Some(whole), Some(parent)) = (self.scope.validated, element.parent()) else {
            return false;
        };
        let is_holder = ["embeddedXMLContent", "keyXMLContent", "other"]
            .iter()
            .any(|name| is_field(parent, name));
        // DE 1.0 refers to no other schema.
        let is_foreign = !self.vocabulary.has(element.namespace()) || parent.namespace() == DE_1_0;
        let is_own = (is_de(whole) || is_cap(whole)) && element.namespace() == whole.namespace();
        !is_own && (is_holder || is_foreign)
    }

    fn whole(&mut self, element: Element<'t>, guess: Guess, is_declared: bool) {
        let edition = self.vocabulary.edition_of(element).unwrap_or(self.edition);
        let is_certain = is_declared || guess.is_certain(element, self.vocabulary);
        // What may be of another type must not be repaired into this one.
        let mut options = self.options.clone();
        options.lenient &= is_certain;
        let outcome = guess.validate(element, edition, &options);
        if outcome.is_err() && !is_certain {
            return;
        }
        self.accept(outcome.map(|warnings| ((), warnings)));
        self.scope.validated.get_or_insert(element);
        if let Guess::Item(kind) = guess {
            self.outcome.items.push(Found { index: element.index(), kind, edition });
            self.scope.is_in_item = true;
        }
    }

    fn note_unchecked(&mut self, element: Element<'_>) {
        let unchecked = if self.scope.validated.is_some() {
            Unchecked::of_file(element)
        } else if self.scope.is_in_unchecked || self.vocabulary.named(element).next().is_some() {
            None
        } else {
            Unchecked::of_element(element)
        };
        self.scope.is_in_unchecked |= unchecked.is_some();
        self.outcome.unchecked.extend(unchecked);
    }

    fn global(&mut self, element: Element<'_>) {
        let read = |edition| match edition {
            Edition::Csd02 => self.read(element).map(|(it, more)| (Content::Csd02(it), more)),
            Edition::Csd04 => self.read(element).map(|(it, more)| (Content::Csd04(it), more)),
        };
        let named = self.vocabulary.edition_of(element);
        let edition = named.unwrap_or(self.edition);
        let other = if edition == Edition::Csd02 { Edition::Csd04 } else { Edition::Csd02 };
        let is_clean =
            |read: &Result<(_, Vec<_>)>| read.as_ref().is_ok_and(|(_, repairs)| repairs.is_empty());
        // Where the elements' names fit both editions, the attributes' may not.
        let (edition, content) = match read(edition) {
            content if named.is_none() && !is_clean(&content) => match read(other) {
                better if is_clean(&better) => (other, better),
                _ => (edition, content),
            },
            content => (edition, content),
        };
        let content = self.accept(content);
        self.add(element, edition, content);
    }

    /// A local element, such as `ct:Address`, is sound if it fits any declaration of its name.
    fn local(&mut self, element: Element<'t>) {
        if self.scope.validated.is_some() {
            return;
        }
        let outcomes =
            self.vocabulary.named(element).map(|(_, declared)| declared.validate(element));
        let fewest_faults = outcomes.min_by_key(|outcome| {
            outcome.as_ref().map_or_else(|error| error.diagnostics().len(), |()| 0)
        });
        self.accept(fewest_faults.unwrap_or(Ok(())).map(|()| ((), Vec::new())));
        self.scope.validated = Some(element);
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
                self.report([Finding::error(Rule::Schema(kind), element, message)]);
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
        self.accept(self.read(ends[0])).zip(self.accept(self.read(ends[1])))
    }

    /// Each part is validated alone, so its validator cannot see the IDs of the others.
    fn note_ids(&mut self, elements: impl Iterator<Item = Element<'t>>) {
        let whole = self.scope.validated;
        for element in elements {
            let Some(id) = attribute(element, GML, "id").map(str::trim_ascii) else { continue };
            let (first, its_whole) = *self.ids.entry(id).or_insert((element, whole));
            if first != element && (whole.is_none() || whole != its_whole) {
                let message = format!("the ID {} is used twice", quoted(id));
                let fault = Finding::error(Rule::Schema(ErrorKind::Identity), element, message);
                self.outcome.faults.push(fault.help(format!("the first is at {}", first.path())));
            }
        }
    }

    fn read<T: Bound>(&self, element: Element<'_>) -> Result<(T, Vec<Diagnostic>)> {
        element.read_as_with(self.options, &|_| true)
    }

    fn accept<T>(&mut self, outcome: Result<(T, Vec<Diagnostic>)>) -> Option<T> {
        match outcome {
            Ok((value, repairs)) => {
                self.report(repairs.into_iter().map(Finding::of_diagnostic));
                Some(value)
            }
            Err(error) => {
                self.report(Finding::of_schema(&error));
                None
            }
        }
    }

    fn report(&mut self, faults: impl IntoIterator<Item = Finding>) {
        if self.scope.validated.is_none() {
            self.outcome.faults.extend(faults);
        }
    }

    fn add(&mut self, element: Element<'_>, edition: Edition, content: Option<Content>) {
        self.edition = edition;
        self.outcome.parts.push(Part {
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
