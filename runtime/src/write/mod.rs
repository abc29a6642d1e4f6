//! Writing: a value's parts go through the validator, and from there into text, a tree or nothing.
//!
//! Text is built in memory, so that nothing invalid ever leaves, and so that the root can declare
//! just the namespaces that were used.

mod envelope;
mod foreign;
mod namespaces;
mod pieces;
mod prefixes;
mod sink;
mod tags;
mod writer;
mod xsd11;

use std::collections::HashSet;

use crate::schema::{Expect, Schema, Target};
use crate::tree::Tree;
use crate::{Error, Result, WriteOptions};

pub(crate) use pieces::Pieces;
use sink::Sink;
pub use writer::Writer;

/// Hands a value's parts to a writer. It may be called again.
pub(crate) type Parts<'v> = &'v dyn Fn(&mut Writer<'_>) -> Result<()>;

/// A type stands under `name`, or else under its own and as part of some document.
pub(crate) fn text(
    parts: Parts<'_>,
    target: Target,
    name: Option<&str>,
    options: &WriteOptions,
) -> Result<String> {
    if options.encoding.is_some() && !envelope::encoder(options)?.is_utf8() {
        let message = "a `String` is in UTF-8: for another encoding, use `WriteOptions::write_to`";
        return Err(envelope::refusal(message.to_owned()));
    }
    markup(parts, target, name, options)
}

/// The same in the encoding of the options.
pub(crate) fn bytes(parts: Parts<'_>, target: Target, options: &WriteOptions) -> Result<Vec<u8>> {
    let (mut encoder, text) = (envelope::encoder(options)?, markup(parts, target, None, options)?);
    if encoder.is_utf8() {
        return Ok(text.into_bytes());
    }
    let mut bytes = encoder.byte_order_mark().to_vec();
    encoder.encode(&text, &mut bytes).map(|()| bytes)
}

fn markup(
    parts: Parts<'_>,
    target: Target,
    name: Option<&str>,
    options: &WriteOptions,
) -> Result<String> {
    let sink = |options: &WriteOptions| envelope::prolog(options).map(Sink::text_sink);
    match run(parts, target.schema()?, target.expect(name)?, options, sink)? {
        (_, Some(faults)) => Err(faults),
        (Sink::Text(markup), None) => Ok(markup.out),
        _ => unreachable!("a sink keeps its kind"),
    }
}

/// The tree of a value even if it is invalid, with its faults.
pub(crate) fn tree(
    parts: Parts<'_>,
    target: Target,
    options: &WriteOptions,
) -> Result<(Tree<'static>, Option<Error>)> {
    match run(parts, target.schema()?, target.expect(None)?, options, |_| {
        Ok(Sink::Tree(Box::default()))
    })? {
        (Sink::Tree(tree), faults) => Ok((tree.finish()?, faults)),
        _ => unreachable!("a sink keeps its kind"),
    }
}

pub(crate) fn check(parts: Parts<'_>, target: Target) -> Result<()> {
    let options = WriteOptions::default();
    run(parts, target.schema()?, target.expect(None)?, &options, |_| Ok(Sink::Nothing))?
        .1
        .map_or(Ok(()), Err)
}

fn run<'a>(
    parts: Parts<'_>,
    schema: &'a Schema,
    expect: Expect<'a>,
    options: &WriteOptions,
    sink: fn(&WriteOptions) -> Result<Sink<'a>>,
) -> Result<(Sink<'a>, Option<Error>)> {
    // Foreign values may need a prefix that the schema's own names use, and then those give way.
    let mut avoided = HashSet::new();
    loop {
        let (sink, attributes) = (sink(options)?, envelope::root_attributes(options)?);
        let mut writer = Writer::new(schema, expect, sink, avoided, options, attributes);
        let faults = parts(&mut writer).and_then(|()| writer.finish());
        match writer.names.take_prefixes_to_avoid() {
            Some(prefixes) => avoided = prefixes,
            None => return Ok((writer.sink, faults?)),
        }
    }
}
