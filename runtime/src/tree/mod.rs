//! The one tree: a whole document or value, flat and in document order, so that no walk recurses.
//!
//! The parser, the writer and JSON build one. It knows the schema's types if its builder saw the
//! validator's frames, and places if it came from text. Elements are numbered from 0, the root.

#![cfg_attr(
    not(all(feature = "serde", feature = "unstable-inspect")),
    allow(dead_code, reason = "JSON and `inspect` each ask for some of it")
)]

mod build;
mod instructions;
mod labels;
mod place;

use std::borrow::Cow;
use std::collections::HashMap;
use std::ops::Range;
use std::sync::{Arc, Mutex};

use compact_str::CompactString;

use crate::datatype::Prefixes;
use crate::xml::chars::is_space;
use crate::xml::{self, Bindings, Declarations, Locator, predefined};

pub(crate) use labels::{Label, Typing};
pub(crate) use place::{Part, Spot};

#[derive(Default)]
pub(crate) struct Tree<'t> {
    /// The text that was parsed. An [`Extent`] past its end lies in `strings`.
    source: Cow<'t, str>,
    strings: String,
    nodes: Vec<Node>,
    /// The parent's text just before each element, as far as there is any. A value mostly has none.
    texts_before: Vec<Extent>,
    attributes: Vec<Attribute>,
    labels: labels::Labels<'t>,
    bindings: Vec<Binding>,
    instructions: Vec<instructions::Placed>,
    /// For each prefix, the binding that holds from each element on.
    meanings: HashMap<CompactString, Vec<(u32, Option<u32>)>>,
    /// What a writer finds, at its end, that the root must declare too.
    pub outermost: Bindings,
    /// Those of the document that this is, or that its value was read from.
    pub original: Option<Arc<Declarations>>,
    /// For each element or for none, where the names in its two tags start. JSON counts values.
    tags: Vec<[u32; 2]>,
    /// Where texts that lie in `strings` came from, by their starts.
    copied: Vec<(u32, Extent)>,
    /// The line and column that an element of open content was first read at.
    positions: Vec<(u32, (u64, u64))>,
    locator: Locator,
    /// The numbers among namesakes that paths have needed so far.
    ordinals: Mutex<HashMap<u32, u32>>,
    /// While it is built: the length of the source, the open element, its latest text and its depth.
    base: usize,
    pub current: u32,
    pending: Extent,
    depth: usize,
    /// The greatest depth, and the most attributes on one element.
    deepest: usize,
    widest: usize,
}

/// Half the size of a `Range<usize>`.
#[derive(Clone, Copy, Default)]
pub(crate) struct Extent {
    pub start: u32,
    pub end: u32,
}

/// The namespaces in force at an element.
#[derive(Clone, Copy)]
pub(crate) struct InScope<'a>(pub &'a Tree<'a>, pub u32);

struct Node {
    label: u32,
    parent: u32,
    end: u32,
    first_attribute: u32,
    /// Its own text after its last child.
    last_text: Extent,
}

struct Attribute {
    name: u32,
    value: Extent,
    at: Extent,
}

struct Binding {
    prefix: CompactString,
    uri: Arc<str>,
    element: u32,
    shadowed: Option<u32>,
}

impl<'t> Tree<'t> {
    /// Whether it came from a text, whose prefixes and places it then has.
    #[inline]
    pub fn is_parsed(&self) -> bool {
        !self.source.is_empty()
    }

    #[inline]
    pub fn name(&self, id: u32) -> xml::Name<'_> {
        self.labels()[self.label(id)].name()
    }

    #[inline]
    pub fn typing(&self, id: u32) -> Typing<'t> {
        self.labels()[self.label(id)].typing
    }

    /// Whether a validator assessed the element.
    #[cfg(feature = "xsd11")]
    pub fn is_typed(&self, id: u32) -> bool {
        self.labels()[self.label(id)].is_typed
    }

    /// The index of an element's name and type, which it shares with those like it.
    #[inline]
    pub fn label(&self, id: u32) -> usize {
        self.node(id).label as usize
    }

    #[inline]
    pub fn labels(&self) -> &[Label<'t>] {
        &self.labels.all
    }

    /// One past its last descendant.
    #[inline]
    pub fn end(&self, id: u32) -> u32 {
        self.node(id).end
    }

    #[inline]
    pub fn parent(&self, id: u32) -> Option<u32> {
        (id != 0).then(|| self.node(id).parent)
    }

    /// The element, its parent, and so on.
    pub fn ancestry(&self, id: u32) -> impl Iterator<Item = u32> {
        std::iter::successors(Some(id), |id| self.parent(*id))
    }

    #[inline]
    pub fn children(&self, id: u32) -> impl Iterator<Item = u32> + Clone {
        let end = self.end(id);
        let within = move |child: u32| (child < end).then_some(child);
        std::iter::successors(within(id + 1), move |child| within(self.end(*child)))
    }

    /// The numbers of its attributes.
    #[inline]
    pub fn attributes(&self, id: u32) -> Range<u32> {
        let next = self.nodes.get(id as usize + 1);
        self.node(id).first_attribute
            ..next.map_or(self.attributes.len() as u32, |n| n.first_attribute)
    }

    /// Its span is a [`Spot`] of `element`.
    #[inline]
    pub fn attribute(&self, element: u32, index: u32) -> xml::Attribute<'_> {
        let Attribute { name, value, .. } = self.attributes[index as usize];
        let span = Spot { element, part: Part::Attribute(index) }.into();
        xml::Attribute {
            name: self.labels()[name as usize].name(),
            value: self.string(value),
            span,
        }
    }

    #[inline]
    pub fn attributes_of(&self, id: u32) -> impl Iterator<Item = xml::Attribute<'_>> {
        self.attributes(id).map(move |index| self.attribute(id, index))
    }

    /// A run of an element's own text: that before the child `run`, or the last if `run` is `id`.
    #[inline(always)]
    pub fn text(&self, id: u32, run: u32) -> &str {
        self.string(self.run(id, run))
    }

    /// Whether that run is empty or all whitespace.
    #[inline(always)]
    pub fn is_blank(&self, id: u32, run: u32) -> bool {
        let text = self.run(id, run);
        text.start == text.end || self.string(text).bytes().all(is_space)
    }

    /// The runs of an element's own text that are not empty.
    #[inline]
    pub fn texts(&self, id: u32) -> impl Iterator<Item = (u32, &str)> {
        let runs = self.children(id).chain([id]).map(move |run| (run, self.text(id, run)));
        runs.filter(|(_, text)| !text.is_empty())
    }

    /// Every text and attribute value that is not in the source, each on a line of its own.
    pub fn strings(&self) -> &str {
        &self.strings
    }

    /// The prefixes and namespaces that an element declares.
    pub fn declared(&self, id: u32) -> impl Iterator<Item = (&str, &str)> {
        let outermost = self.outermost.undeclared(if id == 0 { 0 } else { self.outermost.mark() });
        outermost.chain(self.declared_within(id..id + 1))
    }

    /// The same for a run of elements, without [`Self::outermost`].
    pub fn declared_within(&self, elements: Range<u32>) -> impl Iterator<Item = (&str, &str)> {
        let bindings = self.bindings[self.bindings_of(elements)].iter();
        bindings.map(|binding| (binding.prefix.as_str(), &*binding.uri))
    }

    /// The namespace of a prefix at an element. The empty prefix always has one.
    pub fn namespace(&self, id: u32, prefix: &str) -> Option<&str> {
        let inner = self.binding(id, prefix).map(|(_, uri)| &**uri);
        inner.or_else(|| self.outermost.since(0, prefix)).or(predefined(prefix))
    }

    /// The element that gives a prefix its namespace at `id`, and that namespace.
    pub fn binding(&self, id: u32, prefix: &str) -> Option<(u32, &Arc<str>)> {
        let meanings = self.meanings.get(prefix)?;
        let (_, index) = meanings[..meanings.partition_point(|(from, _)| *from <= id)].last()?;
        let binding = &self.bindings[(*index)? as usize];
        Some((binding.element, &binding.uri))
    }

    fn bindings_of(&self, elements: Range<u32>) -> Range<usize> {
        let first = |id| self.bindings.partition_point(|binding| binding.element < id);
        first(elements.start)..first(elements.end)
    }

    #[inline]
    fn node(&self, id: u32) -> &Node {
        &self.nodes[id as usize]
    }

    #[inline(always)]
    fn run(&self, id: u32, run: u32) -> Extent {
        if run == id { self.node(id).last_text } else { self.text_before(run) }
    }

    #[inline(always)]
    fn text_before(&self, id: u32) -> Extent {
        self.texts_before.get(id as usize).copied().unwrap_or_default()
    }

    #[inline(always)]
    fn string(&self, extent: Extent) -> &str {
        let Range { start, end } = extent.range();
        match start.checked_sub(self.source.len()) {
            Some(own) => &self.strings[own..end - self.source.len()],
            None => &self.source[start..end],
        }
    }
}

impl Prefixes for InScope<'_> {
    fn namespace(&self, prefix: &str) -> Option<&str> {
        self.0.namespace(self.1, prefix)
    }
}

impl Extent {
    #[inline]
    pub fn new(start: usize, end: usize) -> Self {
        Self { start: start as u32, end: end as u32 }
    }

    #[inline]
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}
