//! The parser's events for the generator, so that a schema reads just as a document does.

use std::ops::Range;

use super::{Event, Input, KnownNamespaces, Parser, Span};
use crate::error::Result;
use crate::limits::Limits;

/// Names are a namespace and a local name. Places are byte offsets in the text.
pub trait Visitor {
    /// `declared` has each prefix that the element binds, with its namespace.
    fn start(&mut self, name: (&str, &str), bytes: Range<usize>, declared: &[(&str, &str)]);
    /// Of the element that has just started.
    fn attribute(&mut self, name: (&str, &str), value: &str, bytes: Range<usize>);
    /// All the text between two tags.
    fn text(&mut self, text: &str, bytes: Range<usize>);
    /// Of the innermost element.
    fn end(&mut self);
}

/// Reads `text`, and fails unless it is a well-formed document within `limits`.
pub fn visit(text: &str, limits: Limits, visitor: &mut dyn Visitor) -> Result<()> {
    let known = KnownNamespaces::default();
    let mut parser = Parser::new(Input::Text(text), limits, &known);
    let bytes = |span: Span| span.start as usize..span.end as usize;
    loop {
        match parser.next()? {
            Event::Start => {
                let (name, declared) = (parser.name(), parser.declared().collect::<Vec<_>>());
                visitor.start((name.namespace, name.local), bytes(parser.span()), &declared);
                for it in (0..parser.attribute_count()).map(|index| parser.attribute(index)) {
                    visitor.attribute((it.name.namespace, it.name.local), it.value, bytes(it.span));
                }
            }
            Event::Text => visitor.text(parser.text(), bytes(parser.text_span())),
            Event::End => visitor.end(),
            Event::Eof => return Ok(()),
        }
    }
}
