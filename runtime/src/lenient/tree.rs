//! A whole document, flat and in document order, so that no walk over it recurses.

use std::collections::HashMap;
use std::fmt::Write;
use std::ops::Range;

use compact_str::CompactString;

use crate::datatype::Prefixes;
use crate::error::printable;
use crate::schema::{Schema, XML_URI};
use crate::xml::{self, Event, Parser, Span};
use crate::{Limits, Result};

/// Bindings that no element declares: of no namespace, and of `xml`.
const BUILT_IN: [(&str, &str); 2] = [("", ""), ("xml", XML_URI)];

pub(super) struct Tree<'t> {
    pub source: &'t str,
    /// The root comes first, and each element before its descendants.
    pub elements: Vec<Element>,
    pub attributes: Vec<Attribute>,
    bindings: Vec<Binding>,
    strings: String,
}

pub(super) struct Element {
    name: Name,
    /// Of the name in its start tag.
    pub at: Extent,
    /// Of the name in its last tag.
    pub end_at: Extent,
    /// The root is its own parent.
    pub parent: u32,
    /// One past its last descendant.
    pub end: u32,
    /// Its number among siblings of the same name, from 1.
    ordinal: u32,
    pub attributes: Extent,
    bindings: Extent,
    /// The parent's text that stands just before it.
    pub text_before: Text,
    /// Its own text after its last child.
    pub last_text: Text,
}

pub(super) struct Attribute {
    name: Name,
    value: Extent,
    at: Extent,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Text {
    value: Extent,
    pub at: Extent,
}

/// Half the size of a `Range<usize>`.
#[derive(Clone, Copy, Default)]
pub(super) struct Extent {
    pub start: u32,
    pub end: u32,
}

/// The bindings in force, during a walk in document order.
pub(super) struct Scope {
    by_prefix: HashMap<CompactString, Vec<u32>>,
    /// The open elements that declare any.
    declaring: Vec<u32>,
}

/// A [`Scope`], with the tree that it indexes.
pub(super) struct InScope<'a>(pub &'a Tree<'a>, pub &'a Scope);

#[derive(Clone, Copy)]
struct Name {
    local: Extent,
    binding: u32,
}

struct Binding {
    prefix: Extent,
    uri: Extent,
    known: u32,
}

impl<'t> Tree<'t> {
    pub fn parse(
        parser: &mut Parser<'_>,
        source: &'t str,
        schema: &Schema,
        limits: Limits,
    ) -> Result<Self> {
        let (elements, attributes, bindings, strings) = Default::default();
        let mut tree = Self { source, elements, attributes, bindings, strings };
        BUILT_IN.into_iter().for_each(|binding| tree.bind(binding, schema));
        let (mut scope, mut current, mut text) = (Scope::new(), 0, Text::default());
        loop {
            match parser.next()? {
                Event::Text => {
                    text = Text { value: tree.keep(parser.text()), at: parser.text_span().into() };
                }
                Event::Start => {
                    let before = std::mem::take(&mut text);
                    current = tree.open(parser, current, before, &mut scope, schema);
                }
                Event::End => current = tree.close(parser, current, std::mem::take(&mut text)),
                Event::Eof => return Ok(tree),
            }
            if tree.bytes() > super::room(limits) {
                return Err(super::too_large(limits));
            }
        }
    }

    pub fn element(&self, id: u32) -> &Element {
        &self.elements[id as usize]
    }

    pub fn name(&self, id: u32) -> xml::Name<'_> {
        self.resolve(self.element(id).name)
    }

    pub fn attribute(&self, index: usize) -> xml::Attribute<'_> {
        let Attribute { name, value, at } = self.attributes[index];
        xml::Attribute { name: self.resolve(name), value: self.string(value), span: at.into() }
    }

    pub fn text(&self, text: Text) -> &str {
        self.string(text.value)
    }

    pub fn children(&self, id: u32) -> impl Iterator<Item = u32> {
        let end = self.element(id).end;
        let within = move |child: u32| (child < end).then_some(child);
        std::iter::successors(within(id + 1), move |child| within(self.element(*child).end))
    }

    /// The runs of an element's own text that are not empty.
    pub fn texts(&self, id: u32) -> impl Iterator<Item = Text> {
        let between = self.children(id).map(|child| self.element(child).text_before);
        between.chain([self.element(id).last_text]).filter(|text| !text.value.range().is_empty())
    }

    /// The prefixes and namespaces that an element declares.
    pub fn declared(&self, id: u32) -> impl Iterator<Item = (&str, &str)> {
        let bindings = &self.bindings[self.element(id).bindings.range()];
        bindings.iter().map(|binding| (self.string(binding.prefix), self.string(binding.uri)))
    }

    /// An element as the document spells it; or its name, if it came from an entity.
    pub fn spelling(&self, id: u32) -> &str {
        let element = self.element(id);
        let spelling = || {
            let start = (element.at.start as usize).checked_sub(1)?;
            self.source.get(start..)?.strip_prefix('<').filter(|rest| !rest.starts_with('&'))?;
            let attributes = self.attributes[element.attributes.range()].iter();
            let last = attributes.map(|a| a.at.end).fold(element.end_at.end, u32::max) as usize;
            self.source.get(start..=last + self.source.get(last..)?.find('>')?)
        };
        spelling().unwrap_or(self.name(id).local)
    }

    /// An element's path, without its start if it is very long.
    pub fn path(&self, mut id: u32) -> String {
        const LONGEST: usize = 500;
        let mut path = String::new();
        while path.len() < LONGEST {
            let element = self.element(id);
            let mut step = format!("/{}", printable(self.name(id).local));
            if element.ordinal > 1 {
                let _ = write!(step, "[{}]", element.ordinal);
            }
            path.insert_str(0, &step);
            if id == 0 {
                return path;
            }
            id = element.parent;
        }
        format!("…{path}")
    }

    fn open(
        &mut self,
        parser: &Parser<'_>,
        parent: u32,
        text_before: Text,
        scope: &mut Scope,
        schema: &Schema,
    ) -> u32 {
        let (id, first_binding) = (self.elements.len() as u32, self.bindings.len());
        parser.declared().for_each(|binding| self.bind(binding, schema));
        let first_attribute = self.attributes.len();
        let local = self.keep(parser.name().local);
        self.elements.push(Element {
            name: Name { local, binding: 0 },
            at: parser.span().into(),
            end_at: Extent::default(),
            parent,
            end: u32::MAX,
            ordinal: 1,
            attributes: (first_attribute..first_attribute + parser.attribute_count()).into(),
            bindings: (first_binding..self.bindings.len()).into(),
            text_before,
            last_text: Text::default(),
        });
        scope.enter(self, id);
        self.elements[id as usize].name.binding = scope.find(parser.name().prefix).unwrap_or(0);
        for index in 0..parser.attribute_count() {
            let xml::Attribute { name, value, span } = parser.attribute(index);
            let binding = scope.find(name.prefix).filter(|_| !name.prefix.is_empty()).unwrap_or(0);
            let name = Name { local: self.keep(name.local), binding };
            let value = self.keep(value);
            self.attributes.push(Attribute { name, value, at: span.into() });
        }
        id
    }

    /// Gives the parent.
    fn close(&mut self, parser: &Parser<'_>, id: u32, last_text: Text) -> u32 {
        let end = self.elements.len() as u32;
        let element = &mut self.elements[id as usize];
        (element.end, element.end_at, element.last_text) = (end, parser.span().into(), last_text);
        let mut counts = HashMap::new();
        let number = |child| {
            let name = self.name(child);
            (child, *counts.entry((name.known, name.local)).and_modify(|n| *n += 1).or_insert(1))
        };
        for (child, ordinal) in self.children(id).map(number).collect::<Vec<_>>() {
            self.elements[child as usize].ordinal = ordinal;
        }
        self.element(id).parent
    }

    fn bind(&mut self, (prefix, uri): (&str, &str), schema: &Schema) {
        let known = schema.namespace_id(uri);
        let binding = Binding { prefix: self.keep(prefix), uri: self.keep(uri), known };
        self.bindings.push(binding);
    }

    fn keep(&mut self, text: &str) -> Extent {
        self.strings.push_str(text);
        (self.strings.len() - text.len()..self.strings.len()).into()
    }

    fn string(&self, extent: Extent) -> &str {
        &self.strings[extent.range()]
    }

    fn resolve(&self, name: Name) -> xml::Name<'_> {
        let Binding { prefix, uri, known } = self.bindings[name.binding as usize];
        let (prefix, local) = (self.string(prefix), self.string(name.local));
        xml::Name { namespace: self.string(uri), known, prefix, local }
    }

    fn bytes(&self) -> usize {
        self.source.len()
            + self.strings.len()
            + size_of_val(&*self.elements)
            + size_of_val(&*self.attributes)
            + size_of_val(&*self.bindings)
    }
}

impl Scope {
    pub fn new() -> Self {
        let built_in = BUILT_IN.iter().zip(0..).map(|((p, _), index)| ((*p).into(), vec![index]));
        Self { by_prefix: built_in.collect(), declaring: Vec::new() }
    }

    /// Moves on to an element whose ancestors have all been entered.
    pub fn enter(&mut self, tree: &Tree<'_>, id: u32) {
        while let Some(closed) = self.declaring.pop_if(|open| tree.element(*open).end <= id) {
            for (prefix, _) in tree.declared(closed) {
                self.by_prefix.get_mut(prefix).and_then(Vec::pop);
            }
        }
        let bindings = tree.element(id).bindings;
        for ((prefix, _), index) in tree.declared(id).zip(bindings.start..) {
            self.by_prefix.entry(prefix.into()).or_default().push(index);
        }
        if !bindings.range().is_empty() {
            self.declaring.push(id);
        }
    }

    fn find(&self, prefix: &str) -> Option<u32> {
        self.by_prefix.get(prefix)?.last().copied()
    }
}

impl Prefixes for InScope<'_> {
    fn namespace(&self, prefix: &str) -> Option<&str> {
        let Self(tree, scope) = self;
        scope.find(prefix).map(|index| tree.string(tree.bindings[index as usize].uri))
    }
}

impl Extent {
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

impl From<Range<usize>> for Extent {
    fn from(range: Range<usize>) -> Self {
        Self { start: range.start as u32, end: range.end as u32 }
    }
}

impl From<Span> for Extent {
    fn from(span: Span) -> Self {
        Self { start: span.start as u32, end: span.end as u32 }
    }
}

impl From<Extent> for Span {
    fn from(extent: Extent) -> Self {
        Self { start: extent.start.into(), end: extent.end.into() }
    }
}
