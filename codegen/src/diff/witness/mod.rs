//! Finds, for each break, a small document that shows it.
//!
//! Documents are aimed at the changed component. One counts only if the old schema accepts it, and
//! the new one refuses it at that very place.

mod trials;
mod values;

use std::collections::HashMap;

use xsdbind_runtime::engine::escape_attribute;

use self::trials::{Sign, Trial};
use super::Verdict;
use super::finding::{Effect, Finding};
use super::pairing::Pairing;
use super::side::Side;
use crate::sample::Aimer;
use crate::{Diagnostic, ErrorKind, Schema};

/// The documents that are tried for one change.
const MOST_TRIALS: usize = 300;

/// What came of looking for a document that a change breaks.
pub enum Witness {
    /// The validator accepted it on the old side, and refused it on the new.
    Found {
        /// Its text.
        document: String,
        /// The fault that this change gives it.
        refusal: Box<Diagnostic>,
    },
    /// No root leads to what changed.
    Unreached,
    /// The search gave up.
    NotFound,
}

struct Search<'a, 'm> {
    schemas: [&'a Schema; 2],
    old: &'a Side<'m>,
    new: &'a Side<'m>,
    pairing: &'a Pairing<'m>,
    aimer: Aimer<'a, 'm>,
}

/// By finding: `None` for one that is compatible. Settles the verdicts that it can.
pub(super) fn find<'m>(
    schemas: [&Schema; 2],
    old: &Side<'m>,
    new: &Side<'m>,
    pairing: &Pairing<'m>,
    findings: &mut [Finding],
) -> Vec<Option<Witness>> {
    let mut breaks = HashMap::<_, usize>::new();
    for finding in findings.iter_mut() {
        if values::is_wider_pattern(old, new, finding) {
            finding.effect = Effect::NONE;
        }
        *breaks.entry(finding.types.first().copied()).or_default() +=
            usize::from(!finding.effect.is_none());
    }
    let mut search = None;
    let witnesses = findings.iter_mut().map(|finding| {
        if finding.effect.is_none() {
            return None;
        }
        let search = search.get_or_insert_with(|| Search {
            schemas,
            old,
            new,
            pairing,
            aimer: Aimer::new(&old.layout),
        });
        let witness = search.witness(finding, breaks[&finding.types.first().copied()] == 1);
        if matches!(witness, Witness::Found { .. }) && finding.effect.verdict != Verdict::Breaking {
            finding.effect = Effect::BREAKS;
        }
        Some(witness)
    });
    witnesses.collect()
}

impl<'m> Search<'_, 'm> {
    /// `is_alone` says that its type has no other break, which a fault could be due to.
    fn witness(&mut self, finding: &Finding, is_alone: bool) -> Witness {
        let Some(trials) = self.trials(finding) else { return Witness::Unreached };
        let name = finding.place.path.rsplit(['/', '@', ':']).next().unwrap_or_default();
        for trial in trials.iter().take(MOST_TRIALS) {
            let Some(document) = self.valid_document(trial) else { continue };
            let Err(refused) = self.schemas[1].validate(&document) else { continue };
            // A new namespace refuses every document at its root, which would hide all else.
            let moves = self.pairing.namespaces.iter().filter(|_| finding.place.path != "/");
            let moved = moves.fold(document.clone(), |text, (old, new)| rebound(&text, old, new));
            let faults =
                if moved == document { Err(refused) } else { self.schemas[1].validate(moved) };
            let is_due = |fault: &&Diagnostic| {
                self.is_at_focus(trial, fault)
                    && (is_alone || trial.is_telling || names(fault, name))
            };
            if let Some(fault) =
                faults.as_ref().err().and_then(|it| it.diagnostics().iter().find(is_due))
            {
                return Witness::Found { document, refusal: Box::new(fault.clone()) };
            }
        }
        Witness::NotFound
    }

    fn valid_document(&mut self, trial: &Trial<'m>) -> Option<String> {
        [false, true, true].into_iter().find_map(|wants_ids| {
            let document = self.aimer.document(&trial.aim, wants_ids)?;
            let document =
                trial.alias.iter().fold(document, |text, (other, own)| rebound(&text, own, other));
            self.schemas[0].validate(&document).is_ok().then_some(document)
        })
    }

    fn is_at_focus(&self, Trial { aim, sign, .. }: &Trial<'m>, fault: &Diagnostic) -> bool {
        let path = fault.path.as_deref().unwrap_or_default();
        let steps = steps(path);
        let (elements, attribute) = match steps.split_last() {
            Some((last, elements)) if path.contains("/@") => (elements, Some(*last)),
            _ => (&steps[..], None),
        };
        let is_step = |(step, name): (&crate::sample::Step<'_>, &&str)| {
            step.element.is_none_or(|id| self.old.model[id].name.local == *name)
                || aim.spelling == Some(name)
        };
        let shared = aim.route.iter().zip(elements).take_while(|it| is_step(*it)).count();
        // At the element of this depth, or at a child that it has no place for.
        let is_structural = |depth: usize| {
            shared >= depth
                && match fault.kind {
                    ErrorKind::Unexpected | ErrorKind::Missing | ErrorKind::Type
                        if elements.len() == depth =>
                    {
                        true
                    }
                    ErrorKind::Unexpected => elements.len() == depth + 1 && attribute.is_none(),
                    _ => false,
                }
        };
        let depth = aim.route.len();
        let is_focus = shared == depth && elements.len() == depth;
        match sign {
            Sign::Value => is_focus && attribute == aim.attribute.map(|it| it.local.as_str()),
            Sign::Parts => is_structural(depth),
            Sign::Standing => is_structural(depth - 1) || is_focus && fault.kind == ErrorKind::Type,
            Sign::Unwelcome => {
                shared + 1 >= depth && shared == elements.len() && attribute.is_none()
            }
            Sign::Nil => is_focus && fault.message.contains("nil"),
            Sign::Kind(kind) => fault.kind == *kind && shared + 1 >= depth,
            Sign::Within => shared == depth,
        }
    }
}

/// The local names in a fault's path.
fn steps(path: &str) -> Vec<&str> {
    // A namespace in braces may hold slashes.
    let parts = path.split('{').map(|part| part.split_once('}').map_or(part, |(_, rest)| rest));
    let names = parts
        .flat_map(|part| part.split('/'))
        .filter_map(|step| step.split('[').next()?.rsplit([':', '@']).next());
    names.filter(|name| !name.is_empty()).collect()
}

fn names(fault: &Diagnostic, name: &str) -> bool {
    let [found, expected] =
        [&fault.found, &fault.expected].map(|it| it.as_deref().unwrap_or_default());
    let words = format!("{} {found} {expected}", fault.message);
    words.split(|c: char| !c.is_alphanumeric() && !"_-.".contains(c)).any(|word| word == name)
}

/// Declares another namespace in place of one. A sample declares them all on its root.
fn rebound(document: &str, from: &str, to: &str) -> String {
    let [from, to] = [from, to].map(|uri| {
        let mut text = String::new();
        let _ = escape_attribute(uri, &mut text);
        format!("=\"{text}\"")
    });
    let mut parts = document.split(" xmlns");
    let start = parts.next().unwrap_or_default().to_owned();
    parts.fold(start, |text, part| {
        let (prefix, rest) = part.split_at(part.find('=').unwrap_or(0));
        match rest.strip_prefix(&from) {
            Some(rest) => format!("{text} xmlns{prefix}{to}{rest}"),
            None => format!("{text} xmlns{part}"),
        }
    })
}
