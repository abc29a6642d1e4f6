//! Writing: a value's parts go through the validator, and from there into text.
//!
//! The text is built in memory, so that nothing invalid ever leaves, and so that the root can
//! declare just the namespaces that were used.

mod foreign;
mod namespaces;
mod origins;
mod tags;
mod writer;

use crate::bind::{Content, Target};
use crate::validate::{Expect, Validator};
use crate::{Error, Result, WriteOptions};

pub(crate) use origins::Origins;
pub use writer::Writer;

#[derive(Clone, Copy)]
pub(crate) enum Purpose<'a> {
    /// A global element; or a type, as part of some document and under the type's own name.
    Document,
    /// A type as a whole document, under this expanded name.
    Named(&'a str),
}

struct Draft {
    text: String,
    origins: Origins,
    faults: Option<Error>,
}

#[inline(never)]
pub(crate) fn document(
    value: &dyn Content,
    target: Target,
    purpose: Purpose<'_>,
    options: &WriteOptions,
) -> Result<String> {
    with_origins(value, target, purpose, options).map(|(text, _)| text)
}

#[inline(never)]
pub(crate) fn named(value: &dyn Content, target: &Target, name: &str) -> Result<String> {
    document(value, *target, Purpose::Named(name), &WriteOptions::default())
}

#[inline(never)]
pub(crate) fn check(value: &dyn Content, target: &Target) -> Result<()> {
    document(value, *target, Purpose::Document, &WriteOptions::default()).map(drop)
}

/// Also says where each foreign element of the text was first read.
pub(crate) fn with_origins(
    value: &dyn Content,
    target: Target,
    purpose: Purpose<'_>,
    options: &WriteOptions,
) -> Result<(String, Origins)> {
    let Draft { text, origins, faults } = write(value, target, purpose, options)?;
    faults.map_or(Ok((text, origins)), Err)
}

/// The text of a value even if it is invalid, with its faults: to inspect, never to send.
#[cfg(feature = "unstable-inspect")]
pub(crate) fn draft(value: &dyn Content, target: Target) -> Result<(String, Option<Error>)> {
    let draft = write(value, target, Purpose::Document, &WriteOptions::default())?;
    Ok((draft.text, draft.faults))
}

fn write(
    value: &dyn Content,
    target: Target,
    purpose: Purpose<'_>,
    options: &WriteOptions,
) -> Result<Draft> {
    let schema = target.schema()?;
    let expect =
        target.expect(if let Purpose::Named(name) = purpose { Some(name) } else { None })?;
    // Foreign values may need a prefix that the schema's own names use, and then those give way.
    let mut avoided = Vec::new();
    loop {
        let mut validator = Validator::new(schema, expect, options.limits.errors);
        if matches!(expect, Expect::Type { name: None, .. }) {
            validator.allow_dangling_references();
        }
        let mut writer = Writer::new(validator, expect, avoided, options);
        let written = writer.document(value);
        match writer.names.take_prefixes_to_avoid() {
            Some(prefixes) => avoided = prefixes,
            None => return written,
        }
    }
}
