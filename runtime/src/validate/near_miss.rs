//! Finds the declared name that a wrong one was meant to be.

use super::{Holds, Validator};
use crate::error::quoted;
use crate::schema::{Name, Schema};
use crate::suggest::nearest;
use crate::{Diagnostic, xml};

/// A declared name that a found one was probably meant to be.
pub(crate) struct NearMiss<'s> {
    pub name: &'s Name,
    pub help: String,
}

/// The candidate that `found` is in another namespace, in another case, or misspelt.
pub(crate) fn near_miss<'n>(
    schema: &Schema,
    found: xml::Name<'_>,
    candidates: &[&'n Name],
) -> Option<NearMiss<'n>> {
    if let Some(name) =
        candidates.iter().find(|name| name.local() == found.local && name.namespace != found.known)
    {
        return Some(NearMiss { name, help: namespace_help(schema, name, found.namespace) });
    }
    if let Some(help) = schema.first_letter_help
        && let Some(name) = candidates.iter().find(|name| has_other_ending(schema, found, name))
    {
        let help = format!("did you mean {}? {help}", quoted(name.local()));
        return Some(NearMiss { name, help });
    }
    let local = nearest(found.local, candidates.iter().map(|name| name.local()))?;
    let name = candidates
        .iter()
        .filter(|name| name.local() == local)
        .max_by_key(|name| name.namespace == found.known)?;
    let mut help = format!("did you mean {}?", quoted(local));
    if local.eq_ignore_ascii_case(found.local) {
        let only_first_letter = local.get(1..) == found.local.get(1..);
        help.push(' ');
        help.push_str(
            schema.first_letter_help.filter(|_| only_first_letter).unwrap_or("Letter case matters"),
        );
    }
    Some(NearMiss { name, help })
}

impl Validator<'_> {
    /// `first_letter_help` sends the reader to another schema. That one would refuse the names that
    /// this one has accepted so far, and send them back.
    pub(super) fn reword_for_mixed_spellings(&self, fault: &mut Diagnostic) {
        let Some(advice) = self.schema.first_letter_help else { return };
        let gives_advice = |help: &&String| help.ends_with(advice);
        let Some(help) = fault.help.as_ref().filter(gives_advice) else { return };
        // After that advice, a frame may stand in for a misspelt name.
        if self.faults.iter().filter_map(|fault| fault.help.as_ref()).any(|it| gives_advice(&it)) {
            return;
        }
        // An element that holds only a value says too little, and an acronym has one spelling.
        let depth = self.frames.iter().filter(|frame| frame.holds != Holds::Value).count();
        let open = self.frames[..depth].iter().filter_map(|frame| frame.element);
        let is_sibling = |name_id| self.children_named(name_id) > 0;
        let mut accepted =
            open.chain(self.schema.all_elements().filter(|it| is_sibling(it.name_id)));
        if accepted
            .any(|element| element.name.local().chars().nth(1).is_some_and(char::is_lowercase))
        {
            let question = &help[..help.len() - advice.len()];
            fault.help =
                Some(format!("{question}The document mixes two spellings: change this name"));
        }
    }
}

fn has_other_ending(schema: &Schema, found: xml::Name<'_>, declared: &Name) -> bool {
    schema.other_endings.iter().any(|(own, other)| {
        let stem = declared.local().strip_suffix(own);
        stem.is_some() && stem == found.local.strip_suffix(other)
    })
}

pub(super) fn namespace_help(schema: &Schema, name: &Name, found: &str) -> String {
    format!(
        "{} belongs in {}, but is in {}",
        quoted(name.local()),
        in_words(schema.uri(name)),
        in_words(found)
    )
}

pub(super) fn in_words(namespace: &str) -> String {
    if namespace.is_empty() {
        "no namespace".to_owned()
    } else {
        format!("the namespace {}", quoted(namespace))
    }
}

/// A name for a message, with its namespace if that is all that tells it from `found`.
pub(super) fn told_from(schema: &Schema, name: &Name, found: xml::Name<'_>) -> String {
    if name.local() == found.local {
        format!("{} in {}", quoted(name.local()), in_words(schema.uri(name)))
    } else {
        quoted(name.local())
    }
}
