//! Files events into a tree.

use std::borrow::Cow;
use std::hash::BuildHasher;
use std::sync::Arc;

use compact_str::CompactString;
use rustc_hash::FxBuildHasher;

use super::{Attribute, Binding, Extent, Node, Part, Spot, Tree};
use crate::schema::{NameKey, Schema};
use crate::xml::search::same_name;
use crate::xml::{self, Event, Input, Parser, Span, UNKNOWN_NAMESPACE};
use crate::{Diagnostic, Error, ErrorKind, Limits, Result};

const SLOTS: usize = 1024;
const PROBES: usize = 4;

/// A name is looked for in only a few slots. One that is not found is stored again, so no choice
/// of names can make this slow.
#[derive(Default)]
pub(super) struct Names {
    all: Vec<Name>,
    slots: Vec<u32>,
    bytes: usize,
}

struct Name {
    namespace: Arc<str>,
    known: u32,
    prefix: Box<str>,
    local: Box<str>,
}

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
        while tree.bytes() <= room {
            let event = parser.next()?;
            parser.take_instructions().into_iter().for_each(|it| tree.add_instruction(it));
            match event {
                Event::Start => {
                    tree.open(parser.name(), Some(extent(parser.span())));
                    parser.declared().for_each(|(prefix, uri)| _ = tree.declare(prefix, uri));
                    for index in 0..parser.attribute_count() {
                        let xml::Attribute { name, value, span } = parser.attribute(index);
                        tree.add_attribute(name, value, extent(span));
                    }
                }
                Event::Text => {
                    let (text, at) = (parser.text(), extent(parser.text_span()));
                    // The blank space between tags is then in the source even with CRLF.
                    match source.get(at.range()).and_then(|raw| raw.strip_suffix(text)) {
                        Some("") => tree.pending = at,
                        Some("\r") => tree.pending = Extent { start: at.start + 1, ..at },
                        _ => tree.add_text(text, Some(at)),
                    }
                }
                Event::End => {
                    tree.tags[tree.current as usize][1] = extent(parser.span());
                    tree.close();
                }
                Event::Eof => {
                    tree.original = parser.declarations().map(Arc::new);
                    drop(parser);
                    return Ok(Some(Self { source, ..tree }));
                }
            }
        }
        Ok(None)
    }

    /// Starts a child of the open element. Its bindings and attributes come before its content.
    #[inline]
    pub fn open(&mut self, name: xml::Name<'_>, at: Option<Extent>) -> u32 {
        let (id, name) = (self.nodes.len() as u32, self.intern(name));
        self.nodes.push(Node {
            name,
            parent: std::mem::replace(&mut self.current, id),
            end: id + 1,
            first_attribute: self.attributes.len() as u32,
            first_binding: self.bindings.len() as u32,
            text_before: std::mem::take(&mut self.pending),
            last_text: Extent::default(),
        });
        self.tags.extend(at.map(|at| [at, at]));
        id
    }

    /// Gives the open element a name that depends on its own bindings.
    pub fn rename(&mut self, name: xml::Name<'_>) {
        self.nodes[self.current as usize].name = self.intern(name);
    }

    /// Gives an element, or its attribute of this index, another name.
    pub fn respell(&mut self, element: u32, attribute: Option<usize>, name: xml::Name<'_>) {
        let (name, node) = (self.intern(name), &mut self.nodes[element as usize]);
        match attribute {
            Some(index) => self.attributes[node.first_attribute as usize + index].name = name,
            None => node.name = name,
        }
    }

    /// Does for a tree that no parser made what [`Parser::alias_namespaces`] does.
    pub fn alias_namespaces(&mut self, schema: &Schema) {
        for (other, own) in &schema.aliases.namespaces {
            let (own, known) = (self.shared(own), schema.namespace_id(own));
            for name in self.names.all.iter_mut().filter(|name| *name.namespace == **other) {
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
        let (element, uri) = (self.current, self.shared(uri));
        let meanings = self.meanings.entry(prefix.into()).or_default();
        let shadowed = meanings.last().and_then(|(_, index)| *index);
        let outer = shadowed.map(|index| &self.bindings[index as usize]);
        if let Some(own) = outer.filter(|binding| binding.element == element) {
            return own.uri == uri;
        }
        meanings.push((element, Some(self.bindings.len() as u32)));
        self.bindings.push(Binding { prefix: CompactString::new(prefix), uri, element, shadowed });
        true
    }

    pub fn add_attribute(&mut self, name: xml::Name<'_>, value: &str, at: Extent) {
        let (name, value) = (self.intern(name), self.keep(value));
        self.attributes.push(Attribute { name, value, at });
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

    #[inline]
    pub fn close(&mut self) {
        let (id, end) = (self.current, self.nodes.len() as u32);
        let node = &mut self.nodes[id as usize];
        (node.end, node.last_text) = (end, std::mem::take(&mut self.pending));
        self.current = node.parent;
        let own = self.bindings[node.first_binding as usize..].iter();
        for binding in own.take_while(|binding| binding.element == id) {
            self.meanings.entry(binding.prefix.clone()).or_default().push((end, binding.shadowed));
        }
    }

    /// Holds a tree that no parser made to the limits that a parser would. The fault is at a [`Spot`].
    pub fn check(&self, limits: Limits) -> Result<()> {
        let mut ends = Vec::new();
        for (id, node) in (0..).zip(&self.nodes) {
            while ends.pop_if(|end| *end <= id).is_some() {}
            ends.push(node.end);
            let text = node.text_before.range().len().max(node.last_text.range().len());
            let (mut count, mut value, mut namespace) = (0, text, 0);
            self.attributes_of(id)
                .for_each(|a| (count, value) = (count + 1, value.max(a.value.len())));
            self.declared(id)
                .for_each(|(_, uri)| (count, namespace) = (count + 1, namespace.max(uri.len())));
            for (size, most, field, what) in [
                (ends.len(), limits.depth, "depth", "levels of elements"),
                (count, limits.attributes, "attributes", "attributes on an element"),
                (value, limits.value_bytes, "value_bytes", "bytes in a value"),
                (namespace, limits.namespace_bytes, "namespace_bytes", "bytes in a namespace name"),
            ] {
                if size > most {
                    let message = format!("there are more than {most} {what}");
                    let mut fault = Diagnostic::new(ErrorKind::Limit, message);
                    fault.location = Some(Spot { element: id, part: Part::Start }.into());
                    fault.path = Some(self.path(id));
                    return Err(fault.help(format!("the limit is `Limits::{field}`")).into());
                }
            }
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
            + self.names.bytes
            + self.nodes.len() * (size_of::<Node>() + size_of::<[Extent; 2]>())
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

    #[inline]
    fn intern(&mut self, name: xml::Name<'_>) -> u32 {
        let names = &mut self.names;
        names.slots.resize(SLOTS + PROBES, u32::MAX);
        let key = (NameKey::new(name.known, name.local.as_bytes()), name.prefix.len());
        let first = FxBuildHasher.hash_one(key) as usize % SLOTS;
        for slot in first..first + PROBES {
            let Some(old) = names.all.get(names.slots[slot] as usize) else {
                return self.add_name(name, slot);
            };
            if old.known == name.known
                && same_name(old.local.as_bytes(), name.local.as_bytes())
                && same_name(old.prefix.as_bytes(), name.prefix.as_bytes())
                && (name.known != UNKNOWN_NAMESPACE || *old.namespace == *name.namespace)
            {
                return names.slots[slot];
            }
        }
        self.add_name(name, first + self.names.all.len() % PROBES)
    }

    #[cold]
    fn add_name(
        &mut self,
        xml::Name { namespace, known, prefix, local }: xml::Name<'_>,
        slot: usize,
    ) -> u32 {
        let name = Name {
            namespace: self.shared(namespace),
            known,
            prefix: prefix.into(),
            local: local.into(),
        };
        self.names.bytes += 2 * size_of::<Name>() + prefix.len() + local.len();
        self.names.slots[slot] = self.names.all.len() as u32;
        self.names.all.push(name);
        self.names.slots[slot]
    }

    fn shared(&mut self, namespace: &str) -> Arc<str> {
        self.namespaces.get(namespace).cloned().unwrap_or_else(|| {
            let shared = Arc::<str>::from(namespace);
            self.names.bytes += namespace.len();
            self.namespaces.insert(Arc::clone(&shared));
            shared
        })
    }
}

impl Names {
    #[inline]
    pub fn get(&self, index: u32) -> xml::Name<'_> {
        let Name { namespace, known, prefix, local } = &self.all[index as usize];
        xml::Name { namespace, known: *known, prefix, local }
    }
}
