//! `xs:ID`, `xs:IDREF` and `xs:ENTITY`.

use std::collections::{HashMap, HashSet};

use compact_str::CompactString;

use super::attributes::step;
use super::{Remembered, Site, Validator, fault};
use crate::ErrorKind;
use crate::datatype::{Builtin, Datatype, Value};
use crate::error::quoted;
use crate::sort::{sort, sort_by_key};
use crate::suggest::nearest;

/// The keys come from outside, so these use the standard, collision-resistant hasher.
#[derive(Default)]
pub(super) struct Ids {
    defined: HashSet<CompactString>,
    /// The first reference to each ID that is not yet defined.
    awaited: HashMap<CompactString, Reference>,
    references: u64,
    pub allow_dangling: bool,
    /// What has changed since a checkpoint.
    pub journal: Option<Vec<Change>>,
}

pub(super) struct Change {
    name: CompactString,
    /// It was defined, or else it came to be awaited.
    is_definition: bool,
    /// The reference that its definition met.
    met: Option<Reference>,
}

struct Reference {
    serial: u64,
    path: String,
    place: Remembered,
}

impl Ids {
    /// Undoes the journal, and gives the IDs that are no longer defined.
    pub fn roll_back(&mut self) -> Vec<CompactString> {
        let mut undefined = Vec::new();
        for Change { name, is_definition, met } in self.journal.take().into_iter().flatten().rev() {
            if is_definition {
                self.defined.remove(&name);
                self.awaited.extend(met.map(|reference| (name.clone(), reference)));
                undefined.push(name);
            } else {
                self.awaited.remove(&name);
            }
        }
        undefined
    }

    fn note(&mut self, name: &str, is_definition: bool, met: Option<Reference>) {
        if let Some(journal) = &mut self.journal {
            journal.push(Change { name: name.into(), is_definition, met });
        }
    }
}

impl Validator<'_> {
    pub(super) fn note_identifiers(
        &mut self,
        datatype: &Datatype,
        value: &Value<'_>,
        attribute: Option<&str>,
        site: Site<'_>,
    ) {
        let last_step = || attribute.map(step);
        datatype.identifiers(value, &mut |kind, name| {
            let (message, expected) = match kind {
                // In 1.1, an ID as an element's value identifies its parent.
                Builtin::Id if self.is_1_1 && attribute.is_none() && self.is_at_document_root() => {
                    (
                        format!(
                            "the ID {} identifies no element, since the root has no parent",
                            quoted(name)
                        ),
                        "an ID in an attribute or a child",
                    )
                }
                Builtin::Id if self.is_1_1 && self.repeats_own_id(name, attribute.is_some()) => {
                    return;
                }
                Builtin::Id if self.ids.defined.insert(name.into()) => {
                    let awaited = &mut self.ids.awaited;
                    let met = if awaited.is_empty() { None } else { awaited.remove(name) };
                    return self.ids.note(name, true, met);
                }
                Builtin::Id => (
                    format!("the ID {} is used twice", quoted(name)),
                    "an ID that is unique in the document",
                ),
                Builtin::Entity if site.source.is_unparsed_entity(name) => return,
                Builtin::Entity => (
                    format!("no unparsed entity is named {}", quoted(name)),
                    "one that the DOCTYPE declares",
                ),
                _ => {
                    if !self.ids.defined.contains(name) && !self.ids.awaited.contains_key(name) {
                        self.ids.references += 1;
                        self.ids.note(name, false, None);
                        let (path, place) = (self.path(last_step().as_deref()), site.remember());
                        self.ids.awaited.insert(
                            name.into(),
                            Reference { serial: self.ids.references, path, place },
                        );
                    }
                    return;
                }
            };
            self.report(
                fault(ErrorKind::Identity, message).found(name).expected(expected),
                last_step().as_deref(),
                site,
            );
        });
    }

    fn is_at_document_root(&self) -> bool {
        self.frames.len() == 1 && !self.ids.allow_dangling
    }

    pub(super) fn check_references(&mut self, site: Site<'_>) {
        /// Beyond this, the search for a near miss would cost more than the validation.
        const MOST_IDS_COMPARED: usize = 2000;
        if self.ids.allow_dangling || self.recovery.may_hide_keys || self.ids.awaited.is_empty() {
            return;
        }
        let mut dangling: Vec<_> = self.ids.awaited.drain().collect();
        sort_by_key(&mut dangling, |(_, reference)| reference.serial);
        let mut defined = Vec::new();
        if self.ids.defined.len() <= MOST_IDS_COMPARED {
            defined.extend(self.ids.defined.iter().map(CompactString::as_str));
            sort(&mut defined);
        }
        for (name, reference) in dangling.into_iter().take(self.most_faults.saturating_add(1)) {
            let mut fault =
                fault(ErrorKind::Identity, format!("no element has the ID {}", quoted(&name)))
                    .found(&name)
                    .expected("the ID of an element in the document")
                    .help(
                        nearest(&name, defined.iter().copied())
                            .map(|near| format!("did you mean {}?", quoted(near))),
                    );
            (fault.path, fault.location) = (Some(reference.path), site.recall(reference.place));
            self.faults.push(fault);
        }
    }
}
