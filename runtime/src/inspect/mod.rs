//! Looks at any value or document as a tree of elements that know their schema types.
//!
//! It is for checks that no schema can state. Written against a [`Tree`], such a check works on
//! every generated type, however deep the elements of interest lie.
//!
//! ```
//! use xsdbind_runtime::inspect::Tree;
//!
//! let tree = Tree::from_xml("<order><item qty='2'>bolt</item><item qty='0'>nut</item></order>")?;
//! let empty = tree.elements().find(|element| element.attribute("", "qty") == Some("0")).unwrap();
//! assert_eq!((empty.path().as_str(), empty.text()), ("/order/item[2]", "nut"));
//! # Ok::<(), xsdbind_runtime::Error>(())
//! ```

mod build;
mod declarations;
mod element;
mod reread;

use std::fmt;
use std::ops::Range;

use crate::bind::{Bound, Target};
use crate::schema::{Schema, TypeId};
use crate::validate::Expect;
use crate::values::Binding;
use crate::{Error, Limits, Result, write, xml, xs};

pub use declarations::{Declaration, declarations};
pub use element::{Attribute, Element};

/// The elements of a value or document, in document order.
pub struct Tree {
    schema: &'static Schema,
    /// Never empty.
    nodes: Vec<Node>,
    /// The text that was read, if the tree was not made from a value.
    source: Option<String>,
    faults: Option<Error>,
    limits: Limits,
}

struct Node {
    name: xs::QName,
    attributes: Vec<AttributeNode>,
    bindings: Vec<Binding>,
    text: String,
    /// After `xsi:type`. Absent where a wildcard let the element in unchecked.
    type_id: Option<TypeId>,
    is_declared: bool,
    parent: Option<usize>,
    /// The index after its last descendant.
    end: usize,
    /// How much of the parent's text comes before it.
    text_before: usize,
    /// Its number among siblings of the same name, from 1.
    ordinal: usize,
    position: (u64, u64),
    name_span: Range<usize>,
}

struct AttributeNode {
    name: xs::QName,
    value: String,
    type_id: Option<TypeId>,
    /// Its element's type declares it, so no wildcard let it in.
    is_declared: bool,
}

impl Tree {
    /// The elements that writing the value gives. A type stands under its own name.
    ///
    /// A value that breaks its schema still has a tree, with [`faults`](Self::faults). This fails
    /// only if no XML can hold the value.
    pub fn of<T: Bound>(value: &T) -> Result<Self> {
        // The text is our own, so limits that guard against hostile input have no place.
        let most = usize::MAX / 4;
        let limits =
            Limits { depth: most, value_bytes: most, attributes: most, ..Limits::default() };
        let (text, faults) = write::draft(value, T::TARGET)?;
        let schema = T::TARGET.schema()?;
        match build::nodes(schema, T::TARGET.expect(None)?, &text, limits) {
            Ok(nodes) => Ok(Self { schema, nodes, source: None, faults, limits }),
            Err(error) => Err(faults.unwrap_or(error)),
        }
    }

    /// Reads any well-formed document. Its elements have locations, and no types but `xsi:type`.
    pub fn from_xml(xml: impl AsRef<[u8]>) -> Result<Self> {
        Self::from_xml_with(xml, Limits::default())
    }

    /// The same with other limits.
    pub fn from_xml_with(xml: impl AsRef<[u8]>, limits: Limits) -> Result<Self> {
        let (text, schema) = (xml::decode(xml.as_ref())?, Target::ANYTHING.schema()?);
        let nodes = build::nodes(schema, Expect::Anything, &text, limits)?;
        Ok(Self { schema, nodes, source: Some(text), faults: None, limits })
    }

    /// What validating the value would report.
    pub fn faults(&self) -> Option<&Error> {
        self.faults.as_ref()
    }

    /// The outermost element.
    pub fn root(&self) -> Element<'_> {
        Element::at(self, 0)
    }

    /// Every element, each before its children.
    pub fn elements(&self) -> impl Iterator<Item = Element<'_>> {
        self.root().subtree()
    }
}

impl fmt::Debug for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.elements()).finish()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::AnyElement;

    const ORDER: &str = "<o xmlns='urn:o' xmlns:t='urn:t' xmlns:i='http://www.w3.org/2001/XMLSchema-instance'>\n\
        <a>x<b/>y<b i:type='t:Money'>5</b>z</a>\n<a n='1'/></o>";

    #[test]
    fn elements_know_their_places() {
        let tree = Tree::from_xml(ORDER).unwrap();
        let paths: Vec<_> = tree.elements().map(Element::path).collect();
        assert_eq!(paths, ["/o", "/o/a", "/o/a/b", "/o/a/b[2]", "/o/a[2]"]);
        let last = tree.root().children().last().unwrap();
        let location = last.location().unwrap();
        assert_eq!((location.line, location.column), (3, 2));
        let excerpt = location.excerpt.unwrap();
        assert_eq!((&*excerpt.text, excerpt.span), ("<a n='1'/></o>", 1..2));
        assert_eq!(last.parent(), Some(tree.root()));
    }

    #[test]
    fn an_undeclared_element_has_its_xsi_type() {
        let tree = Tree::from_xml(ORDER).unwrap();
        let money: Vec<_> = tree.elements().filter(|e| e.has_type("urn:t", "Money")).collect();
        assert_eq!(money.iter().map(|element| element.text()).collect::<Vec<_>>(), ["5"]);
    }

    #[test]
    fn a_part_is_read_with_its_text_in_place_and_its_prefixes() {
        let tree = Tree::from_xml(ORDER).unwrap();
        let part: AnyElement = tree.root().children().next().unwrap().read_as().unwrap();
        assert_eq!(&part, AnyElement::from_xml(ORDER).unwrap().content.elements().next().unwrap());
        assert_eq!(part.content.elements().last().unwrap().content.namespace("t"), Some("urn:t"));
    }

    #[test]
    fn a_value_has_no_locations() {
        let tree = Tree::of(&AnyElement::from_xml(ORDER).unwrap()).unwrap();
        assert_eq!(tree.elements().count(), 5);
        assert!(tree.elements().all(|element| element.location().is_none()));
    }
}
