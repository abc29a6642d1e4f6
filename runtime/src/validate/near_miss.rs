//! Finds the declared name that a wrong one was meant to be.

use crate::error::quoted;
use crate::schema::{Name, Schema};
use crate::suggest::nearest;
use crate::xml;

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
