//! A subtree of the one tree, as XPath's nodes. It has no document node, comments or instructions.

mod axes;
mod typing;

use std::borrow::Cow;
use std::collections::BTreeMap;

use super::budget::Meter;
use super::fault::Result;
use crate::schema::Schema;
use crate::tree::Tree;
use crate::xml::{Name, XML_URI};

pub(super) use axes::Axis;

/// The element that a test is about, and all that is in it.
#[derive(Clone, Copy)]
pub(super) struct Subtree<'a> {
    pub tree: &'a Tree<'a>,
    pub root: u32,
    /// Without one, every node is untyped.
    pub schema: Option<&'a Schema>,
}

/// Nodes compare in document order.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Node {
    /// The element that it is, belongs to or stands before.
    at: u32,
    slot: Slot,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Slot {
    /// The text at the end of this element. Of several that end together, the deepest comes first.
    LastText(std::cmp::Reverse<u32>),
    TextBefore,
    Element,
    /// With the element that declares it, and its place among that one's declarations.
    Namespace(Option<(u32, u32)>),
    Attribute(u32),
    /// An absent attribute that has a default, by its place in the element's type.
    Default(u32),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Element,
    Attribute,
    Text,
    Namespace,
}

/// The name of a node that has none.
pub(super) const NO_NAME: Name<'_> = Name { namespace: "", known: 0, prefix: "", local: "" };

impl Node {
    pub fn element(id: u32) -> Self {
        Self { at: id, slot: Slot::Element }
    }

    pub fn kind(self) -> Kind {
        match self.slot {
            Slot::LastText(_) | Slot::TextBefore => Kind::Text,
            Slot::Element => Kind::Element,
            Slot::Namespace(_) => Kind::Namespace,
            Slot::Attribute(_) | Slot::Default(_) => Kind::Attribute,
        }
    }
}

impl<'a> Subtree<'a> {
    pub fn name(self, node: Node) -> Name<'a> {
        match node.slot {
            Slot::Element => self.tree.name(node.at),
            Slot::Attribute(index) => self.tree.attribute(node.at, index).name,
            Slot::Default(_) => {
                let declared = self.schema.zip(self.declaration(node));
                declared.map_or(NO_NAME, |(schema, it)| schema.xml_name(&it.name))
            }
            Slot::Namespace(place) => Name { local: self.binding(place).0, ..NO_NAME },
            Slot::LastText(_) | Slot::TextBefore => NO_NAME,
        }
    }

    pub fn has_name(self, node: Node, namespace: &str, local: &str) -> bool {
        let name = self.name(node);
        name.local == local && name.namespace == namespace
    }

    pub fn string(self, node: Node, meter: &mut Meter) -> Result<Cow<'a, str>> {
        let mut whole = Cow::Borrowed("");
        let parts = if node.kind() == Kind::Element { Axis::Descendant } else { Axis::Itself };
        for part in self.along(parts, node, meter)? {
            let text = self.own_text(part);
            meter.read(text.len().max(self.raw_text(part).len()))?;
            if whole.is_empty() {
                whole = text;
            } else if !text.is_empty() {
                whole.to_mut().push_str(&text);
            }
        }
        Ok(whole)
    }

    /// An axis gives every place where text could stand. Only those that hold some are nodes.
    pub fn exists(self, node: Node, meter: &mut Meter) -> Result<bool> {
        if node.kind() != Kind::Text {
            return Ok(true);
        }
        meter.read(self.raw_text(node).len())?;
        Ok(!self.own_text(node).is_empty())
    }

    /// The namespace of a prefix at an element.
    pub fn namespace(self, element: Node, prefix: &str) -> Option<&'a str> {
        self.tree.namespace(element.at, prefix).filter(|uri| !uri.is_empty())
    }

    /// The value of an element's attribute in the namespace `xml`.
    pub fn xml_attribute(
        self,
        node: Node,
        local: &str,
        meter: &mut Meter,
    ) -> Result<Option<Cow<'a, str>>> {
        let mut attributes = self.along(Axis::Attribute, node, meter)?;
        let found = attributes.find(|it| self.has_name(*it, XML_URI, local));
        found.map(|attribute| self.string(attribute, meter)).transpose()
    }

    fn namespace_nodes(self, id: u32, meter: &mut Meter) -> Result<Vec<Node>> {
        let mut nearest = BTreeMap::from([("xml", Some(None))]);
        for element in self.tree.ancestry(id) {
            meter.step(1)?;
            for (index, (prefix, uri)) in (0..).zip(self.tree.declared(element)) {
                // Each later look at the node finds its declaration by counting.
                meter.step(1 + index as usize)?;
                nearest
                    .entry(prefix)
                    .or_insert((!uri.is_empty()).then_some(Some((element, index))));
            }
        }
        let node = |place| Node { at: id, slot: Slot::Namespace(place) };
        let mut nodes = Vec::from_iter(nearest.into_values().flatten().map(node));
        nodes.sort_unstable();
        Ok(nodes)
    }

    fn binding(self, place: Option<(u32, u32)>) -> (&'a str, &'a str) {
        let declared = place.and_then(|(id, index)| self.tree.declared(id).nth(index as usize));
        declared.unwrap_or(("xml", XML_URI))
    }

    /// The text as the document has it. An element has none of its own.
    fn raw_text(self, node: Node) -> &'a str {
        match node.slot {
            Slot::LastText(id) => self.tree.text(id.0, id.0),
            Slot::TextBefore => self.tree.text(self.owner(node), node.at),
            Slot::Attribute(index) => self.tree.attribute(node.at, index).value,
            Slot::Namespace(place) => self.binding(place).1,
            Slot::Element | Slot::Default(_) => "",
        }
    }

    /// The element that a node is, or else its parent.
    fn owner(self, node: Node) -> u32 {
        match node.slot {
            Slot::LastText(id) => id.0,
            Slot::TextBefore => self.tree.parent(node.at).unwrap_or(self.root),
            _ => node.at,
        }
    }
}
