//! How generated code points at its schema.

use std::sync::OnceLock;

use super::{ElementId, Schema, Settings, TypeId, broken};
use crate::datatype::{Datatype, Version};
use crate::description::{Namespace, Process};
use crate::simple::{self, Simple};
use crate::xml::chars::is_ncname;
use crate::{Diagnostic, Error, ErrorKind, Result};

/// The descriptions of one set of bindings, linked on first use.
#[derive(Debug)]
pub struct SchemaSet {
    namespaces: &'static [Namespace<'static>],
    settings: Settings<'static>,
    first_letter_help: Option<&'static str>,
    other_endings: &'static [(&'static str, &'static str)],
    linked: OnceLock<Result<Schema>>,
}

/// A part of a [`SchemaSet`].
#[derive(Debug, Clone, Copy)]
pub struct Target {
    set: &'static SchemaSet,
    part: Part,
}

#[derive(Debug, Clone, Copy)]
enum Part {
    Document,
    Element(&'static str),
    Type(&'static str),
    Anything,
}

/// What the root element must be.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Expect<'a> {
    AnyGlobal,
    Element(ElementId),
    /// An element of this type, whose namespace and local name the schema need not know.
    Type {
        type_id: TypeId,
        name: Option<(&'a str, &'a str)>,
    },
    /// Nothing is checked.
    Anything,
}

impl SchemaSet {
    /// A set of these namespaces.
    pub const fn new(namespaces: &'static [Namespace<'static>]) -> Self {
        Self {
            namespaces,
            settings: Settings::NONE,
            first_letter_help: None,
            other_endings: &[],
            linked: OnceLock::new(),
        }
    }

    /// Follows XSD 1.1.
    pub const fn xsd_1_1(mut self) -> Self {
        self.settings.version = Version::V1_1;
        self
    }

    /// The most that any element wildcard demands, that of `xs:anyType` included.
    pub const fn wildcards(mut self, most: Process) -> Self {
        self.settings.wildcards = most;
        self
    }

    /// Reads the first namespace of each pair, which may be none, as the second.
    pub const fn namespace_aliases(
        mut self,
        pairs: &'static [(&'static str, &'static str)],
    ) -> Self {
        self.settings.namespace_aliases = pairs;
        self
    }

    /// Reads the first local name of each pair as the second.
    pub const fn name_aliases(mut self, pairs: &'static [(&'static str, &'static str)]) -> Self {
        self.settings.name_aliases = pairs;
        self
    }

    /// What to say of a name that is wrong only in the case of its first letter.
    pub const fn first_letter_help(mut self, help: &'static str) -> Self {
        self.first_letter_help = Some(help);
        self
    }

    /// Gives that help also where a name has the second ending of a pair in place of the first.
    pub const fn other_endings(mut self, pairs: &'static [(&'static str, &'static str)]) -> Self {
        self.other_endings = pairs;
        self
    }

    /// Any of the global elements.
    pub const fn document(&'static self) -> Target {
        Target { set: self, part: Part::Document }
    }

    /// The global element of this name.
    pub const fn element(&'static self, name: &'static str) -> Target {
        Target { set: self, part: Part::Element(name) }
    }

    /// The type of this name.
    pub const fn type_named(&'static self, name: &'static str) -> Target {
        Target { set: self, part: Part::Type(name) }
    }

    /// A default or fixed value, which the schema gives as `text` of the named type.
    ///
    /// # Panics
    ///
    /// If the text is not of that type, which the generator rules out.
    pub fn constant<T: Simple>(&'static self, type_name: &'static str, text: &str) -> T {
        match self
            .type_named(type_name)
            .datatype()
            .and_then(|datatype| simple::parse(datatype, text))
        {
            Ok(value) => value,
            Err(error) => panic!("the bindings do not match their schema description: {error}"),
        }
    }

    /// The value given, or else the [constant](Self::constant).
    pub fn or_constant<T: Simple + Clone>(
        &'static self,
        given: Option<&T>,
        type_name: &'static str,
        text: &str,
    ) -> T {
        given.cloned().unwrap_or_else(|| self.constant(type_name, text))
    }
}

impl Target {
    /// Any well-formed element.
    pub(crate) const ANYTHING: Self = {
        static NO_SCHEMA: SchemaSet = SchemaSet::new(&[]);
        Self { set: &NO_SCHEMA, part: Part::Anything }
    };

    pub(crate) fn schema(self) -> Result<&'static Schema> {
        let link = || {
            let mut schema = Schema::link(self.set.namespaces, self.set.settings)?;
            schema.first_letter_help = self.set.first_letter_help;
            schema.other_endings = self.set.other_endings;
            Ok(schema)
        };
        self.set.linked.get_or_init(link).as_ref().map_err(Error::clone)
    }

    /// The part of the same name in the set of `other`, which may build on this one's.
    pub(crate) fn within(self, other: Self) -> Self {
        Self { set: other.set, ..self }
    }

    pub(crate) fn element_name(self) -> Option<&'static str> {
        if let Part::Element(name) = self.part { Some(name) } else { None }
    }

    /// `None` unless this is a type.
    pub(crate) fn type_id(self) -> Result<Option<TypeId>> {
        let Part::Type(name) = self.part else { return Ok(None) };
        self.schema()?.type_named(name).map(Some).ok_or_else(|| broken(name))
    }

    #[inline(never)]
    pub(crate) fn datatype(self) -> Result<&'static Datatype> {
        let schema = self.schema()?;
        let datatype = self.type_id()?.and_then(|id| schema.body(id).datatype());
        datatype.map(|datatype| &**datatype).ok_or_else(|| broken("a simple type"))
    }

    /// What a document's root must be. A type stands under `name`, or else under any name.
    pub(crate) fn expect(self, name: Option<&str>) -> Result<Expect<'_>> {
        if let Some(type_id) = self.type_id()? {
            return Ok(Expect::Type { type_id, name: name.map(split_expanded).transpose()? });
        }
        Ok(match self.part {
            Part::Element(name) => {
                Expect::Element(self.schema()?.element_named(name).ok_or_else(|| broken(name))?)
            }
            Part::Anything => Expect::Anything,
            Part::Document | Part::Type(_) => Expect::AnyGlobal,
        })
    }
}

/// Splits `{namespace}local` or `local`.
pub(crate) fn split_expanded(name: &str) -> Result<(&str, &str)> {
    let (namespace, local) =
        name.strip_prefix('{').and_then(|rest| rest.rsplit_once('}')).unwrap_or(("", name));
    if !is_ncname(local) {
        let message = format!("{} is not an element name", crate::error::quoted(name));
        return Err(Diagnostic::new(ErrorKind::Config, message)
            .found(name)
            .expected("`local` or `{namespace}local`")
            .into());
    }
    Ok((namespace, local))
}
