//! Lenient reading: a document that fails a strict read is repaired, and read strictly again.
//!
//! So a value is always valid, and only an invalid document pays for the repair. What cannot be
//! repaired is left in place, for the second read to report.

mod check;
mod particles;
mod plan;
mod rewrite;
mod rounds;
mod settle;
mod tree;
mod warning;

use std::borrow::Cow;
use std::io::{self, Read};

use crate::schema::Schema;
use crate::validate::Expect;
use crate::xml::{self, Input, Parser};
use crate::{Diagnostic, Error, ErrorKind, Limits, ReadOptions, Result};

use plan::Plan;
use rewrite::Repaired;
use tree::Tree;

/// Runs the `strict` read as `options` ask, and gives the warnings too.
pub(crate) fn read<T>(
    schema: &Schema,
    expect: Expect<'_>,
    input: Input<'_>,
    options: &ReadOptions,
    strict: &dyn Fn(Input<'_>) -> Result<T>,
) -> Result<(T, Vec<Diagnostic>)> {
    if !options.lenient {
        return Ok((strict(input)?, Vec::new()));
    }
    let limits = options.limits;
    let mut source = Source::new(input, limits);
    let refusal = match strict(source.input()) {
        Ok(value) => return Ok((value, Vec::new())),
        Err(error) if is_repairable(error.kind()) => error,
        Err(error) => return Err(error),
    };
    let text = source.into_text()?;
    let mut parser = Parser::new(Input::Text(&text), limits, &schema.known);
    let tree = Tree::parse(&mut parser, &text, schema, limits)?;
    let plan = Plan::new(&tree, &parser, schema, expect, limits)?;
    let repaired = Repaired::new(&plan, &parser);
    let value = strict(repaired.input()).map_err(|error| repaired.explain(error, &refusal))?;
    let warnings = plan.warnings(&parser);
    if warnings.is_empty() { Err(refusal) } else { Ok((value, warnings)) }
}

fn is_repairable(kind: ErrorKind) -> bool {
    use ErrorKind::{Identity, Missing, Type, Unexpected, Value};
    matches!(kind, Unexpected | Missing | Value | Type | Identity)
}

/// An input that can be read twice.
enum Source<'i> {
    Slice(&'i [u8], Limits),
    Text(&'i str),
    Reader(Recorder<'i>),
}

/// Keeps what is read, until that is too much: a valid stream may be of any size.
struct Recorder<'i> {
    reader: Box<dyn Read + 'i>,
    bytes: Option<Vec<u8>>,
    limits: Limits,
}

impl<'i> Source<'i> {
    fn new(input: Input<'i>, limits: Limits) -> Self {
        match input {
            Input::Slice(bytes) => Self::Slice(bytes, limits),
            Input::Text(text) | Input::Derived(text, _) => Self::Text(text),
            Input::Reader(reader) => {
                Self::Reader(Recorder { reader, bytes: Some(Vec::new()), limits })
            }
        }
    }

    fn input(&mut self) -> Input<'_> {
        match self {
            Self::Slice(bytes, _) => Input::Slice(bytes),
            Self::Text(text) => Input::Text(text),
            Self::Reader(recorder) => Input::Reader(Box::new(recorder)),
        }
    }

    fn into_text(self) -> Result<Cow<'i, str>> {
        match self {
            Self::Text(text) => Ok(text.trim_start_matches('\u{FEFF}').into()),
            Self::Slice(bytes, limits) if bytes.len() > room(limits) => Err(too_large(limits)),
            Self::Slice(bytes, _) => xml::decode(bytes).map(Cow::Owned),
            Self::Reader(mut recorder) => {
                let rest = room(recorder.limits) as u64 + 1;
                io::copy(&mut recorder.by_ref().take(rest), &mut io::sink())?;
                let bytes = recorder.bytes.ok_or_else(|| too_large(recorder.limits))?;
                xml::decode(&bytes).map(Cow::Owned)
            }
        }
    }
}

impl Read for Recorder<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.reader.read(buffer)?;
        match &mut self.bytes {
            Some(bytes) if bytes.len() + count <= room(self.limits) => {
                bytes.extend_from_slice(&buffer[..count]);
            }
            _ => self.bytes = None,
        }
        Ok(count)
    }
}

/// The limit, kept low enough for a tree's 32-bit offsets.
fn room(limits: Limits) -> usize {
    limits.lenient_bytes.min(1 << 30)
}

fn too_large(limits: Limits) -> Error {
    let message =
        format!("the document is invalid, and repairing it takes more than {} bytes", room(limits));
    Diagnostic::new(ErrorKind::Limit, message)
        .help("a strict read lists its faults; or raise `Limits::lenient_bytes`".to_owned())
        .into()
}
