//! What the names in an expression mean.

use std::sync::Arc;

use crate::datatype::{Datatype, Prefixes};

pub(super) const XSD_URI: &str = "http://www.w3.org/2001/XMLSchema";

/// What the names in an expression mean.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    /// The prefixes in force on the schema's element. `xml` is always known, and `""` is never asked for.
    pub prefixes: &'a dyn Prefixes,
    /// The namespace of elements and types without a prefix, from `xpathDefaultNamespace`, or `""`.
    pub default_namespace: &'a str,
    /// What the schema adds to the built-in types. `&()` adds nothing.
    pub components: &'a dyn Components,
    /// Whether `$value` is in scope, as it is in an assertion and not in a type alternative.
    pub has_value: bool,
    /// What `static-base-uri()` gives.
    pub base_uri: Option<&'a str>,
}

/// The global components of a schema.
pub trait Components {
    /// The simple type of this name. It must be the very one that parses the values under test.
    fn simple_type(&self, _namespace: &str, _local: &str) -> Option<Arc<Datatype>> {
        None
    }

    /// Whether there is a component of this kind and name.
    fn has(&self, _: Component, _namespace: &str, _local: &str) -> bool {
        false
    }
}

/// What a kind test may name.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Component {
    /// A simple or complex type.
    Type,
    /// An element declaration.
    Element,
    /// An attribute declaration.
    Attribute,
}

impl Components for () {}

impl Components for crate::schema::Schema {
    fn simple_type(&self, namespace: &str, local: &str) -> Option<Arc<Datatype>> {
        let id = *self.namespace(self.namespace_id(namespace))?.types.get(local)?;
        self.type_of(id).is_simple.then(|| self.body(id).datatype().cloned())?
    }

    fn has(&self, component: Component, namespace: &str, local: &str) -> bool {
        self.namespace(self.namespace_id(namespace)).is_some_and(|known| match component {
            Component::Type => known.types.contains_key(local),
            Component::Element => known.elements.contains_key(local),
            Component::Attribute => known.attributes.contains_key(local),
        })
    }
}
