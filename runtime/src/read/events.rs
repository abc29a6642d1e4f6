//! The two sources that a scanner pulls events from.

use super::Walk;
use crate::datatype::Prefixes;
use crate::tree::InScope;
use crate::validate::Source;
use crate::xml::{self, Bare, Declarations, Event, Parser, Span};
use crate::{Location, Result};

#[expect(
    clippy::large_enum_variant,
    reason = "there is one for a document, and a box would slow the parser"
)]
#[repr(u8)]
pub(crate) enum Events<'a> {
    Text(Parser<'a>),
    Tree(Walk<'a>),
}

/// Methods that both have. [`Parser`] documents them.
macro_rules! of_either {
    ($(fn $name:ident(&$([$mutable:tt])? self $(, $argument:ident: $type:ty)?) -> $result:ty;)*) => {$(
        #[inline(always)]
        pub fn $name(&$($mutable)? self $(, $argument: $type)?) -> $result {
            match self {
                Self::Text(parser) => parser.$name($($argument)?),
                Self::Tree(walk) => walk.$name($($argument)?),
            }
        }
    )*};
}

impl Events<'_> {
    of_either! {
        fn next(&[mut] self) -> Result<Event>;
        fn next_skipping_space(&[mut] self) -> Result<Event>;
        fn simple_content(&[mut] self) -> Result<Event>;
        fn bare_tag(&[mut] self) -> Bare<'_>;
        fn take_bare_tag(&[mut] self, length: usize) -> ();
        fn take_bare_element(&[mut] self, length: usize) -> Result<Event>;
        fn keep_instructions(&[mut] self, keeps: bool) -> ();
        fn take_instructions(&[mut] self) -> Vec<xml::Instruction>;
        fn name(&self) -> xml::Name<'_>;
        fn attribute_count(&self) -> usize;
        fn attribute(&self, index: usize) -> xml::Attribute<'_>;
        fn text(&self) -> &str;
        fn text_span(&self) -> Span;
        fn span(&self) -> Span;
        fn namespace(&self, prefix: &str) -> Option<&str>;
        fn is_unparsed_entity(&self, name: &str) -> bool;
        fn declarations(&self) -> Option<Declarations>;
        fn prefixes(&self) -> Option<&xml::DeclaredPrefixes>;
    }

    /// Visits what the element just started declares, and gives its line and column.
    pub fn survey(&self, visit: impl FnMut((&str, &str))) -> Option<(u64, u64)> {
        match self {
            Self::Text(parser) => {
                parser.declared().for_each(visit);
                Some(parser.position(parser.span().start))
            }
            Self::Tree(walk) => {
                walk.tree.declared(walk.element).for_each(visit);
                walk.tree.position(walk.element)
            }
        }
    }
}

impl Prefixes for Events<'_> {
    fn namespace(&self, prefix: &str) -> Option<&str> {
        Events::namespace(self, prefix)
    }
}

impl Source for Events<'_> {
    fn locate(&self, span: Span) -> Option<Location> {
        if let Self::Text(parser) = self {
            Some(parser.locate(span))
        } else {
            self.position(span).map(Location::at)
        }
    }

    fn position(&self, span: Span) -> Option<(u64, u64)> {
        Some(if let Self::Text(parser) = self {
            parser.position(span.start)
        } else {
            (span.start, span.end)
        })
    }

    fn recall(&self, span: Span) -> Option<Location> {
        if let Self::Text(parser) = self { parser.recall(span) } else { None }
    }

    fn is_unparsed_entity(&self, name: &str) -> bool {
        Events::is_unparsed_entity(self, name)
    }

    fn each_prefix(&self, visit: &mut dyn FnMut(&str)) {
        match self {
            Self::Text(parser) => parser.bindings().for_each(|(prefix, _)| visit(prefix)),
            Self::Tree(walk) => InScope(walk.tree, walk.element).each_prefix(visit),
        }
    }
}
