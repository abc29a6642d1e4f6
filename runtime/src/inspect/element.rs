//! Handles on the elements and attributes of a tree.

use std::fmt;

use super::Tree;
use crate::schema::{Body, Schema, TypeId, XSI_URI};
use crate::tree::{Label, Part, Spot};
use crate::{Location, xml};

/// An element of a [`Tree`]. Two are equal if they are the same element of the same tree.
#[derive(Clone, Copy)]
pub struct Element<'t> {
    pub(super) tree: &'t Tree,
    pub(super) id: u32,
}

/// An attribute of an [`Element`]. Namespace declarations are not among them.
#[derive(Clone, Copy)]
pub struct Attribute<'t> {
    schema: &'t Schema,
    /// That of its element's type.
    body: &'t Body,
    name: xml::Name<'t>,
    value: &'t str,
}

impl<'t> Element<'t> {
    /// Its namespace, which is empty for none.
    #[inline]
    pub fn namespace(self) -> &'t str {
        self.tree.inner.name(self.id).namespace
    }

    /// Its name, without a prefix.
    #[inline]
    pub fn local(self) -> &'t str {
        self.tree.inner.name(self.id).local
    }

    /// Its own text, joined, without that of its children.
    #[inline]
    pub fn text(self) -> &'t str {
        let tree = &self.tree.inner;
        if tree.end(self.id) == self.id + 1 {
            return tree.text(self.id, self.id);
        }
        let joined = self.tree.joined.get_or_init(|| {
            let parents = (0..tree.end(0)).filter(|id| tree.end(*id) > id + 1);
            let with_text = parents.filter(|id| tree.texts(*id).next().is_some());
            with_text.map(|id| (id, tree.texts(id).map(|(_, text)| text).collect())).collect()
        });
        joined.get(&self.id).map_or("", String::as_str)
    }

    /// The attributes that are written, so without defaults.
    #[inline]
    pub fn attributes(self) -> impl Iterator<Item = Attribute<'t>> {
        let schema = self.tree.schema;
        self.tree.inner.attributes_of(self.id).map(move |xml::Attribute { name, value, .. }| {
            Attribute { schema, body: schema.body(self.type_id()), name, value }
        })
    }

    /// The value of one attribute.
    pub fn attribute(self, namespace: &str, local: &str) -> Option<&'t str> {
        let mut attributes = self.attributes();
        attributes.find(|a| a.local() == local && a.namespace() == namespace).map(Attribute::value)
    }

    /// Whether its type is the one of this name, or derives from it.
    ///
    /// An element that no schema describes has the type that its `xsi:type` names, or none.
    #[inline]
    pub fn has_type(self, namespace: &str, local: &str) -> bool {
        let may_have = self.tree.type_marks[self.tree.inner.label(self.id)] & mark(local) != 0;
        may_have
            && match self.type_id() {
                TypeId::ANY_TYPE => self.xsi_type() == Some((namespace, local)),
                type_id => derives(self.tree.schema, type_id, namespace, local),
            }
    }

    /// A small number that only elements of the same name and type share. There is none where the
    /// type depends on the element's attributes.
    #[inline(always)]
    pub fn class(self) -> Option<usize> {
        let tree = &self.tree.inner;
        let is_fixed = self.type_id() != TypeId::ANY_TYPE || tree.attributes(self.id).is_empty();
        is_fixed.then(|| tree.label(self.id))
    }

    /// The element that holds it.
    #[inline]
    pub fn parent(self) -> Option<Self> {
        self.tree.inner.parent(self.id).map(|id| Self::at(self.tree, id))
    }

    /// The elements that it holds.
    #[inline]
    pub fn children(self) -> impl Iterator<Item = Self> {
        self.tree.inner.children(self.id).map(move |id| Self::at(self.tree, id))
    }

    /// The element and all within it, each before its children.
    pub fn subtree(self) -> impl Iterator<Item = Self> {
        (self.id..self.tree.inner.end(self.id)).map(move |id| Self::at(self.tree, id))
    }

    /// Its number in document order, by which [`Tree::element`] finds it again.
    pub fn index(self) -> usize {
        self.id as usize
    }

    /// Its path as errors give it, such as `/alert/info[2]`.
    pub fn path(self) -> String {
        self.tree.inner.path(self.id)
    }

    /// Where its name stands in its start tag, if the tree was read from text.
    pub fn location(self) -> Option<Location> {
        let tree = &self.tree.inner;
        tree.locate(Spot { element: self.id, part: Part::Start }).filter(|_| tree.is_parsed())
    }

    #[inline]
    pub(super) fn at(tree: &'t Tree, id: u32) -> Self {
        Self { tree, id }
    }

    pub(super) fn xsi_type(self) -> Option<(&'t str, &'t str)> {
        let name = self.attribute(XSI_URI, "type")?.trim_ascii();
        let (prefix, local) = name.split_once(':').unwrap_or(("", name));
        Some((self.tree.inner.namespace(self.id, prefix).unwrap_or_default(), local))
    }

    #[inline]
    fn type_id(self) -> TypeId {
        self.tree.inner.typing(self.id).type_id
    }
}

impl<'t> Attribute<'t> {
    /// Its namespace, which is empty for none.
    #[inline]
    pub fn namespace(self) -> &'t str {
        self.name.namespace
    }

    /// Its name, without a prefix.
    #[inline]
    pub fn local(self) -> &'t str {
        self.name.local
    }

    /// Its value, with references resolved.
    #[inline]
    pub fn value(self) -> &'t str {
        self.value
    }

    /// Whether its type is the one of this name, or derives from it.
    #[inline]
    pub fn has_type(self, namespace: &str, local: &str) -> bool {
        let declared =
            self.body.attribute_named(self.name).map(|index| &self.body.attributes[index]);
        let declared =
            declared.or_else(|| self.schema.global_attribute(self.name.known, self.name.local));
        declared.is_some_and(|declared| derives(self.schema, declared.type_id, namespace, local))
    }
}

/// For each label, the marks of all the names that its type answers to. Rules ask each element
/// for many types, and this rules nearly all of them out at once.
pub(super) fn type_marks(schema: &Schema, labels: &[Label<'_>]) -> Vec<u64> {
    let marks = |label: &Label<'_>| match label.typing.type_id {
        TypeId::ANY_TYPE => u64::MAX,
        id => schema.ancestry(id).fold(0, |all, id| all | mark(schema.type_of(id).name.local())),
    };
    labels.iter().map(marks).collect()
}

#[inline]
fn mark(local: &str) -> u64 {
    1 << ((local.len() * 5 + usize::from(local.bytes().next().unwrap_or(0))) % 64)
}

fn derives(schema: &Schema, type_id: TypeId, namespace: &str, local: &str) -> bool {
    let mut names = schema.ancestry(type_id).map(|id| &schema.type_of(id).name);
    names.any(|name| name.local() == local && schema.uri(name) == namespace)
}

impl PartialEq for Element<'_> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.tree, other.tree) && self.id == other.id
    }
}

impl Eq for Element<'_> {}

impl fmt::Debug for Element<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.path())
    }
}

impl fmt::Debug for Attribute<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}={:?}", self.name.local, self.value)
    }
}
