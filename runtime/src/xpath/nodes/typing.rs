//! What validation adds to nodes: types, typed values, defaults and normalised whitespace.
//!
//! The root's own type is not yet settled when its assertions run, so it is an `xs:anyType`. Its
//! attributes and all below it have their types. A value that is invalid is untyped.

use std::borrow::Cow;
use std::sync::Arc;

use super::{Kind, Node, Slot, Subtree};
use crate::ErrorKind;
use crate::datatype::lexical::normalize;
use crate::datatype::{Datatype, Scope};
use crate::error::quoted;
use crate::schema::{Attribute, Body, Content, TypeId, XSI};
use crate::tree::{InScope, Typing};
use crate::xml::chars::is_space;
use crate::xpath::budget::Meter;
use crate::xpath::fault::{Fault, Result, dynamic};
use crate::xpath::value::Atomic;

impl<'a> Subtree<'a> {
    /// The type of an element or attribute, unless it is untyped.
    pub fn type_id(self, node: Node) -> Option<TypeId> {
        match node.slot {
            Slot::Element => self
                .typing(node.at)
                .map(|it| if node.at == self.root { TypeId::ANY_TYPE } else { it.type_id }),
            Slot::Attribute(index) if self.tree.attribute(node.at, index).name.known == XSI => {
                self.typing(node.at)?;
                self.schema?.type_named(match self.name(node).local {
                    "type" => "xs:QName",
                    "nil" => "xs:boolean",
                    _ => return None,
                })
            }
            _ => self.declaration(node).map(|it| it.type_id),
        }
    }

    pub fn is_nil(self, node: Node) -> bool {
        node.slot == Slot::Element
            && node.at != self.root
            && self.typing(node.at).is_some_and(|it| it.is_nil)
    }

    /// The simple type of a node's value.
    pub fn datatype(self, node: Node) -> Option<&'a Arc<Datatype>> {
        self.schema?.body(self.type_id(node)?).datatype()
    }

    /// Appends the typed value.
    pub fn atomize(self, node: Node, meter: &mut Meter, atoms: &mut Vec<Atomic>) -> Result<()> {
        let content =
            self.schema.zip(self.type_id(node)).map(|(schema, id)| &schema.body(id).content);
        match content {
            _ if self.is_nil(node) => return Ok(()),
            Some(Content::Empty) => return Ok(()),
            Some(Content::Elements { mixed: false, .. }) => {
                let name = quoted(self.name(node).local);
                return Err(dynamic(
                    "FOTY0012",
                    format!("{name} holds only elements, so it has no value"),
                ));
            }
            Some(Content::Simple(datatype)) if self.parse(node, datatype, meter, atoms)? => {
                return Ok(());
            }
            _ => {}
        }
        let text = self.string(node, meter)?;
        let atom = if node.kind() == Kind::Namespace {
            Atomic::string(text)
        } else {
            Atomic::untyped(text)
        };
        meter.hold(atom.weight()).map(|()| atoms.push(atom))
    }

    /// Appends `$value`: the root's simple content, if it has any that is valid.
    pub fn root_value(self, meter: &mut Meter, atoms: &mut Vec<Atomic>) -> Result<()> {
        let is_nil = self.typing(self.root).is_some_and(|it| it.is_nil);
        match self.body(self.root).and_then(Body::datatype) {
            Some(datatype) if !is_nil => {
                self.parse(Node::element(self.root), datatype, meter, atoms).map(drop)
            }
            _ => Ok(()),
        }
    }

    /// Appends the value of an element or attribute, and says whether it is valid.
    fn parse(
        self,
        node: Node,
        datatype: &Arc<Datatype>,
        meter: &mut Meter,
        atoms: &mut Vec<Atomic>,
    ) -> Result<bool> {
        let prefixes = InScope(self.tree, node.at);
        let part = if node.slot == Slot::Element { self.last_text(node.at) } else { node };
        let (text, scope) = match self.default(part) {
            Some(text) => (text, Scope::Expanded),
            None => (self.raw_text(part), Scope::Document(&prefixes)),
        };
        meter.step(text.len() / 4)?;
        let Ok(value) = datatype.check(text, scope) else {
            let is_undecided = datatype.has_assertions()
                && datatype
                    .parse_within(text, scope, 0)
                    .is_err_and(|it| it.kind() == ErrorKind::Limit);
            let refusal =
                || Fault::Limit("a value's own assertion needs more than its budget".to_owned());
            return if is_undecided { Err(refusal()) } else { Ok(false) };
        };
        let mut keep = |atom: Atomic| meter.hold(atom.weight()).map(|()| atoms.push(atom));
        Atomic::each_in(&value, datatype, &mut keep).map(|()| true)
    }

    /// The string value of any node but an element. Blank space between elements is no text.
    pub(super) fn own_text(self, node: Node) -> Cow<'a, str> {
        let text = self.default(node).unwrap_or_else(|| self.raw_text(node));
        let datatype = match (node.kind(), self.body(self.owner(node)).map(|body| &body.content)) {
            (Kind::Attribute, _) => self.datatype(node),
            (Kind::Text, Some(Content::Simple(datatype))) => Some(datatype),
            (Kind::Text, Some(Content::Elements { mixed: false, .. }))
                if text.bytes().all(is_space) =>
            {
                return Cow::Borrowed("");
            }
            _ => None,
        };
        datatype.map_or(Cow::Borrowed(text), |datatype| normalize(text, datatype.white_space()))
    }

    /// The places, in an element's type, of the attributes that it lacks and that have defaults.
    pub(super) fn defaults(self, id: u32, meter: &mut Meter) -> Result<Vec<u32>> {
        let Some(body) = self.body(id) else { return Ok(Vec::new()) };
        meter.step((body.attributes.len() + self.tree.attributes(id).len()) / 4)?;
        let valued = (0..).zip(&body.attributes).filter(|(_, it)| it.value.is_some());
        let mut absent = Vec::from_iter(valued.map(|(index, _)| index));
        if !absent.is_empty() {
            let given = self.tree.attributes_of(id).filter_map(|it| body.attribute_named(it.name));
            let mut given = Vec::from_iter(given);
            given.sort_unstable();
            absent.retain(|index| given.binary_search(&(*index as usize)).is_err());
        }
        Ok(absent)
    }

    pub(super) fn declaration(self, attribute: Node) -> Option<&'a Attribute> {
        let body = || self.body(attribute.at);
        let name = match attribute.slot {
            Slot::Attribute(index) => self.tree.attribute(attribute.at, index).name,
            Slot::Default(index) => return body()?.attributes.get(index as usize),
            _ => return None,
        };
        self.schema?.attribute_in(body()?, name)
    }

    /// What stands for an absent attribute, or for the text of an empty element.
    fn default(self, node: Node) -> Option<&'a str> {
        let literal = match node.slot {
            Slot::Default(_) => &self.declaration(node)?.value,
            Slot::LastText(id) if node.at == id.0 + 1 && self.raw_text(node).is_empty() => {
                &self.typing(id.0).filter(|it| !it.is_nil)?.element?.value
            }
            _ => return None,
        };
        literal.as_ref().map(|literal| &*literal.text)
    }

    fn typing(self, id: u32) -> Option<Typing<'a>> {
        self.schema.filter(|_| self.tree.is_typed(id)).map(|_| self.tree.typing(id))
    }

    fn body(self, id: u32) -> Option<&'a Body> {
        Some(self.schema?.body(self.typing(id)?.type_id))
    }
}
