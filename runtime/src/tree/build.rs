//! Files events into a tree.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use super::{Attribute, Binding, Extent, Node, Part, Spot, Tree, Typing};
use crate::schema::{Element, Schema};
use crate::xml::{self, Event, Input, Parser, Span};
use crate::{Diagnostic, Error, ErrorKind, Limits, Result};

impl<'t> Tree<'t> {
    /// What 32-bit offsets can reach, with room for one more text.
    pub const MOST_BYTES: usize = 3 << 30;

    /// Any well-formed document, unless it and its tree take more than `room` bytes.
    pub fn parse(
        source: Cow<'t, str>,
        schema: &Schema,
        limits: Limits,
        room: usize,
    ) -> Result<Option<Self>> {
        let mut tree = Self::default();
        let mut parser = Parser::new(Input::Text(&source), limits, &schema.known);
        parser.alias_namespaces(&schema.aliases.namespaces);
        parser.keep_instructions(true);
        let extent = |span: Span| Extent::new(span.start as usize, span.end as usize);
        tree.base = source.len();
        // Nearly every element has two tags. Growing would copy the tree, and touch twice the memory.
        let tags = memchr::memchr_iter(b'<', source.as_bytes()).count();
        let expected = (tags * 5 / 8).min(room / size_of::<Node>());
        tree.nodes.reserve(expected);
        tree.texts_before.reserve(expected);
        tree.tags.reserve(expected);
        loop {
            let event = parser.simple_content()?;
            let instructions = parser.take_instructions();
            if !instructions.is_empty() {
                instructions.into_iter().for_each(|it| tree.add_instruction(it));
            }
            if event == Event::Eof {
                tree.original = parser.declarations().map(Arc::new);
                drop(parser);
                return Ok((tree.bytes() <= room).then_some(Self { source, ..tree }));
            }
            let (text, at) = (parser.text(), extent(parser.text_span()));
            match source.as_bytes().get(at.range()).unwrap_or_default() {
                _ if text.is_empty() => {}
                raw if std::ptr::eq(raw, text.as_bytes()) => tree.pending = at,
                // The blank space between tags is then in the source even with CRLF.
                [b'\r', rest @ ..] if rest == text.as_bytes() => {
                    tree.pending = Extent { start: at.start + 1, ..at }
                }
                _ => tree.add_text(text, Some(at)),
            }
            if event == Event::End {
                tree.tags[tree.current as usize][1] = parser.span().start as u32;
                tree.close();
                continue;
            }
            tree.open(parser.name(), Some(parser.span().start as u32));
            parser.declared().for_each(|(prefix, uri)| _ = tree.declare(prefix, uri));
            for index in 0..parser.attribute_count() {
                let xml::Attribute { name, value, span } = parser.attribute(index);
                tree.add_attribute(name, value, extent(span));
            }
            if tree.bytes() > room {
                return Ok(None);
            }
        }
    }

    /// Starts a child of the open element. Its bindings and attributes come before its content.
    #[inline]
    pub fn open(&mut self, name: xml::Name<'_>, at: Option<u32>) -> u32 {
        let label = self.labels.named(name);
        self.push(label, at)
    }

    /// The same for an element that is just what its declaration says.
    #[inline(always)]
    pub fn open_plain<'n>(
        &mut self,
        element: &'t Element,
        at: Option<u32>,
        name: impl FnOnce() -> xml::Name<'n>,
    ) -> u32 {
        let label = self.labels.plain(element, name);
        self.push(label, at)
    }

    /// Gives the open element a name that depends on its own bindings.
    pub fn rename(&mut self, name: xml::Name<'_>) {
        self.nodes[self.current as usize].label = self.labels.named(name);
    }

    pub fn set_type(&mut self, id: u32, typing: Typing<'t>) {
        let label = &mut self.nodes[id as usize].label;
        *label = self.labels.typed(*label, typing);
    }

    /// Gives an element, or its attribute of this index, another name.
    pub fn respell(&mut self, element: u32, attribute: Option<usize>, name: xml::Name<'_>) {
        let (name, node) = (self.labels.named(name), &mut self.nodes[element as usize]);
        match attribute {
            Some(index) => self.attributes[node.first_attribute as usize + index].name = name,
            None => node.label = name,
        }
    }

    /// Does for a tree that no parser made what [`Parser::alias_namespaces`] does.
    pub fn alias_namespaces(&mut self, schema: &Schema) {
        for (other, own) in &schema.aliases.namespaces {
            let (own, known) = (self.labels.namespace(own), schema.namespace_id(own));
            for name in self.labels.all.iter_mut().filter(|name| *name.namespace == **other) {
                (name.namespace, name.known) = (Arc::clone(&own), known);
            }
            for binding in self.bindings.iter_mut().filter(|binding| *binding.uri == **other) {
                binding.uri = Arc::clone(&own);
            }
        }
    }

    pub fn set_position(&mut self, position: (u64, u64)) {
        self.positions.push((self.current, position));
    }

    /// Binds a prefix on the open element, unless that needs it for another namespace.
    pub fn declare(&mut self, prefix: &str, uri: &str) -> bool {
        let (element, uri) = (self.current, self.labels.namespace(uri));
        let meanings = self.meanings.entry(prefix.into()).or_default();
        let shadowed = meanings.last().and_then(|(_, index)| *index);
        let outer = shadowed.map(|index| &self.bindings[index as usize]);
        if let Some(own) = outer.filter(|binding| binding.element == element) {
            return own.uri == uri;
        }
        meanings.push((element, Some(self.bindings.len() as u32)));
        self.bindings.push(Binding { prefix: prefix.into(), uri, element, shadowed });
        true
    }

    pub fn add_attribute(&mut self, name: xml::Name<'_>, value: &str, at: Extent) {
        let (name, value) = (self.labels.named(name), self.keep(value));
        self.attributes.push(Attribute { name, value, at });
        self.widest = self.widest.max(self.attributes(self.current).len());
    }

    /// Text that follows other text joins it.
    #[inline]
    pub fn add_text(&mut self, text: &str, at: Option<Extent>) {
        if self.pending.start < self.pending.end {
            self.strings.push_str(text);
            self.pending.end = (self.base + self.strings.len()) as u32;
        } else {
            self.pending = self.keep(text);
            self.copied.extend(at.map(|at| (self.pending.start, at)));
        }
    }

    #[inline(always)]
    pub fn close(&mut self) {
        let (id, end) = (self.current, self.nodes.len() as u32);
        let node = &mut self.nodes[id as usize];
        (node.end, node.last_text) = (end, std::mem::take(&mut self.pending));
        (self.current, self.depth) = (node.parent, self.depth.saturating_sub(1));
        if self.bindings.last().is_some_and(|last| last.element >= id) {
            self.unbind(id, end);
        }
    }

    #[inline(never)]
    fn unbind(&mut self, id: u32, end: u32) {
        for Binding { prefix, shadowed, .. } in &self.bindings[self.bindings_of(id..id + 1)] {
            self.meanings.entry(prefix.clone()).or_default().push((end, *shadowed));
        }
    }

    /// Holds a tree that no parser made to the limits that a parser would. The fault is at a [`Spot`].
    pub fn check(&self, limits: Limits) -> Result<()> {
        let is_plainly_within = self.deepest <= limits.depth
            && self.strings.len() <= limits.value_bytes
            && self.widest + self.bindings.len() <= limits.attributes
            && self.bindings.iter().all(|binding| binding.uri.len() <= limits.namespace_bytes);
        if is_plainly_within {
            return Ok(());
        }
        let (mut ends, mut bindings) = (Vec::new(), &self.bindings[..]);
        for (id, node) in (0..).zip(&self.nodes) {
            while ends.pop_if(|end| *end <= id).is_some() {}
            ends.push(node.end);
            let Range { start, end } = self.attributes(id);
            let attributes = &self.attributes[start as usize..end as usize];
            let declared;
            (declared, bindings) =
                bindings.split_at(bindings.iter().take_while(|it| it.element == id).count());
            let is_long = |text: Extent| text.range().len() > limits.value_bytes;
            let (most, field, what) = if ends.len() > limits.depth {
                (limits.depth, "depth", "levels of elements")
            } else if is_long(self.text_before(id))
                || is_long(node.last_text)
                || attributes.iter().any(|attribute| is_long(attribute.value))
            {
                (limits.value_bytes, "value_bytes", "bytes in a value")
            } else if declared.iter().any(|binding| binding.uri.len() > limits.namespace_bytes) {
                (limits.namespace_bytes, "namespace_bytes", "bytes in a namespace")
            } else if attributes.len() + declared.len() > limits.attributes {
                (limits.attributes, "attributes", "attributes on an element")
            } else {
                continue;
            };
            let mut fault =
                Diagnostic::new(ErrorKind::Limit, format!("there are more than {most} {what}"));
            fault.location = Some(Spot { element: id, part: Part::Start }.into());
            fault.path = Some(self.path(id));
            return Err(fault.help(format!("the limit is `Limits::{field}`")).into());
        }
        Ok(())
    }

    /// The tree, unless its offsets have overflowed.
    pub fn finish(self) -> Result<Self> {
        if self.strings.len().max(self.nodes.len()) > Self::MOST_BYTES {
            Err(Self::too_large())
        } else {
            Ok(self)
        }
    }

    pub fn too_large() -> Error {
        Diagnostic::new(ErrorKind::Limit, "a tree cannot hold more than 3 GiB").into()
    }

    #[inline]
    fn bytes(&self) -> usize {
        self.base
            + self.strings.len()
            + self.labels.bytes
            + self.nodes.len() * (size_of::<Node>() + size_of::<Extent>() + size_of::<[u32; 2]>())
            + size_of_val(&*self.attributes)
            + size_of_val(&*self.copied)
            + size_of_val(&*self.instructions)
            + size_of_val(&*self.bindings) * 3
    }

    #[inline]
    fn keep(&mut self, text: &str) -> Extent {
        self.strings.push('\n');
        let start = self.base + self.strings.len();
        self.strings.push_str(text);
        Extent::new(start, start + text.len())
    }

    #[inline(always)]
    fn push(&mut self, label: u32, at: Option<u32>) -> u32 {
        if let Some(at) = at {
            self.tags.push([at, at]);
        }
        let id = self.nodes.len() as u32;
        if self.pending.start < self.pending.end {
            self.texts_before.resize(id as usize, Extent::default());
            self.texts_before.push(std::mem::take(&mut self.pending));
        }
        self.depth += 1;
        self.deepest = self.deepest.max(self.depth);
        self.nodes.push(Node {
            label,
            parent: std::mem::replace(&mut self.current, id),
            end: id + 1,
            first_attribute: self.attributes.len() as u32,
            last_text: Extent::default(),
        });
        id
    }
}
