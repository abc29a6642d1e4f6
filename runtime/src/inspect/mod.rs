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

mod declarations;
mod element;
mod reread;

use std::borrow::Cow;
use std::collections::HashMap;
use std::fmt;
use std::sync::OnceLock;

use crate::bind::{Bound, Target};
use crate::schema::Schema;
use crate::{Error, Limits, Result, WriteOptions, tree, write, xml};

pub use declarations::{Declaration, declarations};
pub use element::{Attribute, Element};

/// The namespace and local name of a document's root. All after its start tag is left unparsed.
pub fn root_name(xml: &[u8], limits: Limits) -> Result<(String, String)> {
    let mut parser =
        xml::Parser::new(xml::Input::Slice(xml), limits, &Target::ANYTHING.schema()?.known);
    parser.next_skipping_space()?;
    Ok((parser.name().namespace.to_owned(), parser.name().local.to_owned()))
}

/// The elements of a value or document, in document order.
pub struct Tree {
    schema: &'static Schema,
    inner: tree::Tree<'static>,
    /// The own text of each element that has both children and text.
    joined: OnceLock<HashMap<u32, String>>,
    type_marks: Vec<u64>,
    faults: Option<Error>,
    limits: Limits,
}

impl Tree {
    /// The elements that writing the value gives. A type stands under its own name.
    ///
    /// A value that breaks its schema still has a tree, with [`faults`](Self::faults), unless they
    /// are too many to go on.
    pub fn of<T: Bound>(value: &T) -> Result<Self> {
        let (inner, faults) =
            write::tree(&|writer| value.write(writer), T::TARGET, &WriteOptions::default())?;
        Ok(Self::new(T::TARGET.schema()?, inner, faults, Limits::default()))
    }

    /// Reads any well-formed document. Its elements have locations, and no types but `xsi:type`.
    pub fn from_xml(xml: impl AsRef<[u8]>) -> Result<Self> {
        Self::from_xml_with(xml, Limits::default())
    }

    /// The same with other limits.
    pub fn from_xml_with(xml: impl AsRef<[u8]>, limits: Limits) -> Result<Self> {
        let (text, schema) = (xml::decoded(xml.as_ref())?.into_owned(), Target::ANYTHING.schema()?);
        let inner = tree::Tree::parse(Cow::Owned(text), schema, limits, tree::Tree::MOST_BYTES)?;
        Ok(Self::new(schema, inner.ok_or_else(tree::Tree::too_large)?, None, limits))
    }

    /// What validating the value would report.
    pub fn faults(&self) -> Option<&Error> {
        self.faults.as_ref()
    }

    /// The outermost element.
    pub fn root(&self) -> Element<'_> {
        Element::at(self, 0)
    }

    /// The element with this [`index`](Element::index).
    pub fn element(&self, index: usize) -> Option<Element<'_>> {
        let id = u32::try_from(index).ok().filter(|id| *id < self.inner.end(0))?;
        Some(Element::at(self, id))
    }

    /// Every element, each before its children.
    pub fn elements(&self) -> impl Iterator<Item = Element<'_>> {
        self.root().subtree()
    }

    fn new(
        schema: &'static Schema,
        inner: tree::Tree<'static>,
        faults: Option<Error>,
        limits: Limits,
    ) -> Self {
        let type_marks = element::type_marks(schema, inner.labels());
        Self { schema, inner, joined: OnceLock::new(), type_marks, faults, limits }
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
