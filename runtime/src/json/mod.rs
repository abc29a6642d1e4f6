//! `Serialize` and `Deserialize`, in the format of `docs/json.md`.
//!
//! Both go by way of XML and the linked schema. So the format does not depend on Rust names, and
//! the one validator checks every value.

mod decode;
mod decode_attributes;
mod encode;
mod foreign;
mod impls;
mod keys;
mod markup;
mod order;
mod path;
mod scalar;
mod scopes;
mod tree;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};

use crate::bind::{self, Bound, Target};
use crate::{Error, Result, WriteOptions, read};
use markup::Markup;
use tree::Json;

/// Validates a value and serializes it.
pub fn serialize<T: Bound, S: Serializer>(value: &T, serializer: S) -> Result<S::Ok, S::Error> {
    let xml = bind::to_xml(value, &WriteOptions::default());
    let json = xml.and_then(|xml| encode::document(&xml, T::TARGET));
    json.map_err(ser::Error::custom)?.serialize(serializer)
}

/// Deserializes a value from a self-describing format, and validates it.
pub fn deserialize<'de, T: Bound, D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error> {
    from_tree(&Json::deserialize(deserializer)?).map_err(de::Error::custom)
}

fn from_tree<T: Bound>(json: &Json) -> Result<T> {
    let xml = decode::document(json, T::TARGET, Markup::default())?.into_text();
    read::part(&xml).map_err(|error| with_json_paths(error, &xml, json, T::TARGET))
}

/// Replaces each place in the XML, which the caller never saw, by the path that it was made from.
///
/// The XML is made a second time for this, so that valid input pays nothing for paths.
#[cold]
fn with_json_paths(mut error: Error, xml: &str, json: &Json, target: Target) -> Error {
    // The XML is all on one line.
    let offsets = error.diagnostics().iter().map(|fault| {
        let column = usize::try_from(fault.location.as_ref()?.column).ok()?;
        Some(xml.char_indices().nth(column.checked_sub(1)?)?.0)
    });
    let markup = Markup::seeking(offsets.map(|offset| offset.unwrap_or(0)));
    let mut paths = decode::document(json, target, markup).into_iter().flat_map(Markup::into_paths);
    for fault in error.diagnostics_mut() {
        (fault.location, fault.path) = (None, paths.next().flatten());
    }
    error
}
