//! Lenient reading: a document that fails a strict read is parsed into a tree, and that is read
//! strictly again, with the edits of a plan.
//!
//! So a value is valid, but for unknown payloads, which are kept. Only an invalid document pays for the repair. What cannot be
//! repaired is left in place, for the second read to report.

mod assertions;
mod check;
mod particles;
mod plan;
mod rounds;
mod settle;
mod warning;
mod words;

use std::io::{self, Read};

use crate::read::{Scanner, Strict, Walk, respell};
use crate::schema::{Expect, Schema};
use crate::tree::{Spot, Tree};
use crate::xml::{self, Input};
use crate::{Diagnostic, Error, ErrorKind, Limits, ReadOptions, Result};

use plan::Plan;

/// Has `strict` read a text as `options` ask, and gives the warnings.
pub(crate) fn read(
    schema: &Schema,
    expect: Expect<'_>,
    input: Input<'_>,
    options: &ReadOptions,
    strict: Strict<'_>,
) -> Result<Vec<Diagnostic>> {
    let limits = options.limits;
    if !options.lenient {
        return strict(Scanner::new(schema, expect, input, limits)).map(|()| Vec::new());
    }
    let (bytes, reader): (_, Box<dyn Read + Send>) = match input {
        Input::Slice(bytes) => (Some(bytes), Box::new(io::empty())),
        Input::Text(text) => (Some(text.as_bytes()), Box::new(io::empty())),
        Input::Reader(reader) => (None, reader),
    };
    let mut recorder = Recorder { reader, bytes: Some(Vec::new()), limits };
    let input = bytes.map_or_else(|| Input::Reader(Box::new(&mut recorder)), Input::Slice);
    let mut scanner = Scanner::new(schema, expect, input, limits);
    (scanner.validator.patience, scanner.will_repair) = (0, true);
    let refusal = match strict(scanner) {
        Err(error) if is_repairable(error.kind()) => error,
        outcome => return outcome.map(|()| Vec::new()),
    };
    io::copy(&mut recorder.by_ref().take(room(limits) as u64 + 1), &mut io::sink())?;
    let bytes = bytes.or(recorder.bytes.as_deref()).filter(|bytes| bytes.len() <= room(limits));
    let text = xml::decoded(bytes.ok_or_else(|| too_large(limits))?)?;
    let tree = Tree::parse(text, schema, limits, room(limits))?.ok_or_else(|| too_large(limits))?;
    repair(schema, expect, tree, limits, refusal, strict)
}

/// The same for a tree that was built for this schema.
pub(crate) fn read_tree(
    schema: &Schema,
    expect: Expect<'_>,
    mut tree: Tree<'_>,
    options: &ReadOptions,
    strict: Strict<'_>,
) -> Result<Vec<Diagnostic>> {
    tree.alias_namespaces(schema);
    let outcome =
        strict(Scanner::of_tree(schema, expect, Walk::new(&tree, 0, None), options.limits));
    match outcome.map_err(|error| tree.place_faults(error, |_, _| ())) {
        Err(error) if options.lenient && is_repairable(error.kind()) => {
            repair(schema, expect, tree, options.limits, error, strict)
        }
        outcome => outcome.map(|()| Vec::new()),
    }
}

fn repair(
    schema: &Schema,
    expect: Expect<'_>,
    mut tree: Tree<'_>,
    limits: Limits,
    refusal: Error,
    strict: Strict<'_>,
) -> Result<Vec<Diagnostic>> {
    respell(&mut tree, schema, expect, limits);
    let tree = &tree;
    let first_fault =
        refusal.first().location.as_ref().map_or(0, |at| tree.count_before((at.line, at.column)));
    let plan = Plan::new(tree, schema, expect, limits, first_fault, &Default::default())?
        .heeding_assertions(limits)?;
    let scanner = |edits| {
        let mut scanner = Scanner::of_tree(schema, expect, Walk::new(tree, 0, edits), limits);
        // The plan has a warning for each.
        scanner.validator.takes_strangers = true;
        scanner
    };
    let Err(error) = strict(scanner(Some(&plan.edits))) else {
        return Some(plan.warnings()).filter(|warnings| !warnings.is_empty()).ok_or(refusal);
    };
    let has_references = error.diagnostics().iter().any(|fault| fault.kind == ErrorKind::Identity);
    let old = has_references.then(|| scanner(None).finish().err()).flatten();
    Err(tree.place_faults(error, |fault, Spot { element, .. }| {
        // Paths are those of the original, where siblings may be more.
        if let Some(path) = &mut fault.path {
            // A missing element is located at its successor, but has its parent's path.
            let (elements, attribute) = path.split_at(path.rfind("/@").unwrap_or(path.len()));
            let surplus =
                tree.ancestry(element).count().saturating_sub(elements.matches('/').count());
            *path = warning::path(tree, tree.ancestry(element).nth(surplus).unwrap_or(element))
                + attribute;
        }
        let is_old =
            old.iter().flat_map(Error::diagnostics).any(|old| old.message == fault.message);
        if fault.kind == ErrorKind::Identity && !is_old {
            fault.help = Some("what it needs may be in an invalid item that was dropped".into());
        }
    }))
}

fn is_repairable(kind: ErrorKind) -> bool {
    use ErrorKind::{Assertion, Identity, Missing, Type, Unexpected, Value};
    matches!(kind, Unexpected | Missing | Value | Type | Identity | Assertion)
}

/// Keeps what is read, until that is too much: a valid stream may be of any size.
struct Recorder<'i> {
    reader: Box<dyn Read + Send + 'i>,
    bytes: Option<Vec<u8>>,
    limits: Limits,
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
