//! Reads and writes open content.

use crate::bind::{self, Bound, Content, Reader, Target, Writer};
use crate::schema::Expect;
use crate::tree::Tree;
use crate::{
    AnyContent, AnyElement, Diagnostic, ErrorKind, Limits, ReadOptions, Result, WriteOptions,
    lenient, xs,
};

impl AnyElement {
    /// Reads any well-formed document.
    pub fn from_xml(xml: impl AsRef<[u8]>) -> Result<Self> {
        Ok(bind::from_xml(xml.as_ref(), &ReadOptions::default())?.0)
    }

    /// Writes the element as a document of its own.
    pub fn to_xml(&self) -> Result<String> {
        bind::to_xml(self, &WriteOptions::default())
    }

    /// The XML of a global element or `Document` of any bindings, to put in a wildcard.
    ///
    /// A type has no element name, and is refused. Pass its `to_xml_as` to [`Self::from_xml`].
    pub fn from_typed<T: Bound>(value: &T) -> Result<Self> {
        if T::TARGET.type_id()?.is_some() {
            let fault = Diagnostic::new(ErrorKind::Config, "a type has no element name of its own");
            return Err(fault
                .help("use `AnyElement::from_xml(value.to_xml_as(name)?)`".to_owned())
                .into());
        }
        let tree = bind::valid_tree(value, T::TARGET, Limits::default())?;
        Ok(Self::from_tree(tree, &ReadOptions::default())?.0)
    }

    /// Validates and reads the element as a global element, `Document` or type of any bindings.
    ///
    /// Faults are located at their element in the document that this one was read from.
    pub fn read_as<T: Bound>(&self) -> Result<T> {
        Ok(self.read_as_with(&ReadOptions::default())?.0)
    }

    /// The same with other limits, or leniently. Gives the warnings too.
    pub fn read_as_with<T: Bound>(&self, options: &ReadOptions) -> Result<(T, Vec<Diagnostic>)> {
        Self::from_tree(
            bind::valid_tree(self, Target::ANYTHING.within(T::TARGET), options.limits)?,
            options,
        )
    }

    fn from_tree<T: Bound>(tree: Tree<'_>, options: &ReadOptions) -> Result<(T, Vec<Diagnostic>)> {
        let (schema, expect) = (T::TARGET.schema()?, T::TARGET.expect(None)?);
        bind::read_with(|strict| lenient::read_tree(schema, expect, tree, options, strict))
    }
}

impl AnyContent {
    /// The attributes of a generated type or global element, and its text and children as one list.
    ///
    /// With [`read_as`](Self::read_as), it edits mixed content whose children are in several fields.
    pub fn from_typed<T: Bound>(value: &T) -> Result<Self> {
        let tree = bind::valid_tree(value, T::TARGET, Limits::default())?;
        Ok(AnyElement::from_tree::<AnyElement>(tree, &ReadOptions::default())?.0.content)
    }

    /// Validates and reads it as a generated type, or as what a global element holds.
    pub fn read_as<T: Bound>(self) -> Result<T> {
        let schema = T::TARGET.schema()?;
        let name = match T::TARGET.expect(None)? {
            Expect::Element(id) => schema.xml_name(&schema.element(id).name),
            Expect::Type { type_id, .. } => schema.any_name("", "", schema.name_for_type(type_id)),
            Expect::AnyGlobal | Expect::Anything => {
                let message = "content has no name, so it needs one type or global element";
                return Err(Diagnostic::new(ErrorKind::Config, message).into());
            }
        };
        let name = xs::QName::from_parts(name.namespace, name.prefix, name.local);
        AnyElement { name, content: self }.read_as()
    }
}

impl Content for AnyElement {
    fn read(reader: &mut Reader<'_>) -> Result<Self> {
        // It keeps its name, so it can hold a substitute.
        reader.element_name();
        reader.foreign_element()
    }

    fn write(&self, writer: &mut Writer<'_>) -> Result<()> {
        writer.foreign(Some(&self.name), &self.content)
    }
}

impl Bound for AnyElement {
    const TARGET: Target = Target::ANYTHING;
}

impl Content for AnyContent {
    fn read(reader: &mut Reader<'_>) -> Result<Self> {
        reader.foreign_element().map(|element| element.content)
    }

    fn write(&self, writer: &mut Writer<'_>) -> Result<()> {
        writer.foreign(None, self)
    }
}
