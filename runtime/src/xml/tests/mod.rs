//! Every document here is read from a slice and in pieces, and all must agree.

mod encodings;
mod events;
mod faults;
mod limits;

use std::fmt::Write;
use std::io::{self, Read};

use super::{Event, Input, KnownNamespaces, Name, Parser, Span};
use crate::{Error, Limits, Location, Result};

/// Yields at most `size` bytes a read.
struct Pieces<'a> {
    bytes: &'a [u8],
    size: usize,
}

impl Read for Pieces<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let size = self.size.min(buffer.len());
        self.bytes.read(&mut buffer[..size])
    }
}

#[derive(Clone, Copy)]
enum Pull {
    Everything,
    SkippingSpace,
    SimpleContent,
}

/// The events in a short notation, and every place that they gave.
type Trace = (String, Vec<(Span, Location)>);

fn trace(input: Input, limits: Limits, pull: Pull) -> Result<Trace> {
    let known = KnownNamespaces::default();
    let mut parser = Parser::new(input, limits, &known);
    let (mut out, mut places) = Trace::default();
    let mut event = Event::End;
    let shown = |name: Name| match name.namespace {
        "" => name.local.to_owned(),
        namespace => format!("{{{namespace}}}{}", name.local),
    };
    loop {
        let mut spans = Vec::new();
        event = match pull {
            Pull::SkippingSpace => parser.next_skipping_space()?,
            Pull::SimpleContent if event == Event::Start => {
                let event = parser.simple_content()?;
                if !parser.text().is_empty() {
                    write!(out, "[{}]", parser.text()).unwrap();
                }
                spans.push(parser.text_span());
                event
            }
            _ => parser.next()?,
        };
        match event {
            Event::Start => {
                write!(out, "({}", shown(parser.name())).unwrap();
                for attribute in (0..parser.attribute_count()).map(|at| parser.attribute(at)) {
                    write!(out, " {}={:?}", shown(attribute.name), attribute.value).unwrap();
                    spans.push(attribute.span);
                }
            }
            Event::Text => write!(out, "[{}]", parser.text()).unwrap(),
            Event::End => out.push(')'),
            Event::Eof => return Ok((out, places)),
        }
        spans.push(parser.span());
        places.extend(spans.into_iter().map(|span| (span, parser.locate(span))));
    }
}

fn read_within(document: impl AsRef<[u8]>, limits: Limits) -> Result<String> {
    let bytes = document.as_ref();
    let shown = String::from_utf8_lossy(&bytes[..bytes.len().min(300)]);
    let [all, skipping, simple] =
        [Pull::Everything, Pull::SkippingSpace, Pull::SimpleContent].map(|pull| {
            let whole = trace(Input::Slice(bytes), limits, pull);
            for size in [1, 7, 1000] {
                let pieces = trace(Input::Reader(Box::new(Pieces { bytes, size })), limits, pull);
                assert_eq!(pieces, whole, "{size} bytes a read of {shown}");
            }
            whole.map(|(events, _)| events)
        });
    if bytes.starts_with(b"<") && !bytes.contains(&0) {
        // The fast path needs room after a name, which a short document would not give it.
        let padded =
            trace(Input::Slice(&[bytes, &[b' '; 8]].concat()), limits, Pull::SimpleContent);
        assert_eq!(padded.ok().map(|(events, _)| events), all.clone().ok(), "{shown}");
    }
    assert_eq!(simple, all, "{shown}");
    assert_eq!(skipping.err(), all.clone().err(), "{shown}");
    all
}

#[track_caller]
fn read(document: impl AsRef<[u8]>) -> String {
    read_within(document, Limits::default()).unwrap()
}

#[track_caller]
fn refusal(document: impl AsRef<[u8]>) -> Error {
    read_within(document, Limits::default()).unwrap_err()
}

/// One line for each document, which must be refused as `kind`.
#[track_caller]
fn refusals(kind: crate::ErrorKind, documents: &[impl AsRef<[u8]>]) -> String {
    let line = |document| {
        let error = refusal(document);
        assert_eq!(error.kind(), kind, "{error}");
        format!("{error}\n")
    };
    documents.iter().map(line).collect()
}
