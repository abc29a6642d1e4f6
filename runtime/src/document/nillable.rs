//! `xsi:nil`.

use crate::bind::{Bound, Content, Reader, Target, Writer};
use crate::schema::XSI_URI;
use crate::{AnyAttribute, AnyContent, Result, xs};

/// The content of a nillable element. Nil is neither absent nor empty.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Nillable<T> {
    /// `xsi:nil="true"`.
    Nil(Nil),
    /// Ordinary content.
    Value(T),
}

/// A nil element, which may still have attributes.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub struct Nil(Box<AnyContent>);

impl<T> Nillable<T> {
    /// Nil, with no attributes.
    pub fn nil() -> Self {
        Self::Nil(Nil::default())
    }

    /// The content, unless nil.
    pub fn value(&self) -> Option<&T> {
        match self {
            Self::Nil(_) => None,
            Self::Value(value) => Some(value),
        }
    }
}

impl Nil {
    /// A nil element with these attributes, which are checked when it is written.
    pub fn with_attributes(attributes: Vec<AnyAttribute>) -> Self {
        let mut nil = Self::default();
        nil.0.attributes = attributes;
        nil
    }

    /// Its attributes, `xsi:nil` aside.
    pub fn attributes(&self) -> &[AnyAttribute] {
        &self.0.attributes
    }
}

impl<T> From<T> for Nillable<T> {
    fn from(value: T) -> Self {
        Self::Value(value)
    }
}

impl<T: Content> Content for Nillable<T> {
    fn read(reader: &mut Reader<'_>) -> Result<Self> {
        if !reader.is_nil() {
            return T::read(reader).map(Self::Value);
        }
        let mut content = AnyContent::read(reader)?;
        content.attributes.retain(|attribute| {
            (attribute.name.namespace(), attribute.name.local()) != (XSI_URI, "nil")
        });
        Ok(Self::Nil(Nil(Box::new(content))))
    }

    fn write(&self, writer: &mut Writer<'_>) -> Result<()> {
        match self {
            Self::Value(value) => value.write(writer),
            Self::Nil(nil) => {
                let mut content = nil.0.clone();
                content
                    .attributes
                    .push(AnyAttribute::new(xs::QName::from_parts(XSI_URI, "", "nil"), "true"));
                content.write(writer)
            }
        }
    }
}

impl<T: Bound> Bound for Nillable<T> {
    const TARGET: Target = T::TARGET;
}
