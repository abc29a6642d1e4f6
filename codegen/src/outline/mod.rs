//! The description of a schema as plain data, which `link` runs and `emit` writes as code.
//!
//! It mirrors `xsdbind_runtime::description`: a component is the arguments of its constructor,
//! and then a part for each method that is called on it. All that a description says is decided
//! here, so that neither of the two has anything to decide.

mod build;
mod inherited;

use std::ops::Range;
use std::sync::Arc;

use xsdbind_runtime::description::{Derivation, Facet, Process};

pub(crate) use build::Outliner;

use crate::model::{Compositor, Exclusions, Test, ValueConstraint};

/// As descriptions spell it: `prefix:local`.
pub(crate) type Name = String;

pub(crate) struct Namespace<'m> {
    pub prefix: &'m str,
    pub uri: &'m str,
    pub elements: Vec<Element<'m>>,
    pub attributes: Vec<Attribute<'m>>,
    pub simple_types: Vec<SimpleType<'m>>,
    pub complex_types: Vec<ComplexType<'m>>,
}

pub(crate) enum Type<'m> {
    Simple(SimpleType<'m>),
    Complex(ComplexType<'m>),
}

pub(crate) enum SimpleType<'m> {
    Restriction {
        name: Name,
        base: Name,
        facets: Vec<Facet<'m>>,
        enumeration: Vec<&'m str>,
        assertions: &'m [Arc<Test>],
    },
    List {
        name: Name,
        item: Name,
    },
    Union {
        name: Name,
        members: Vec<Name>,
    },
}

pub(crate) struct ComplexType<'m> {
    pub name: Name,
    pub parts: Vec<TypePart<'m>>,
}

pub(crate) enum TypePart<'m> {
    Extends(Name),
    Restricts(Name),
    Abstract,
    Block(Vec<Derivation>),
    Unchanged,
    Attributes(Vec<Use<'m>>),
    AnyAttribute(Wildcard<'m>),
    Value(Name),
    Mixed,
    Ambiguous,
    Content(Group<'m>),
    OpenInterleaved(Wildcard<'m>),
    OpenSuffix(Wildcard<'m>),
    Assertions(&'m [Arc<Test>]),
}

#[derive(PartialEq)]
pub(crate) struct Group<'m> {
    pub compositor: Compositor,
    pub particles: Vec<Particle<'m>>,
}

#[derive(PartialEq)]
pub(crate) struct Particle<'m> {
    pub term: Term<'m>,
    pub min: u64,
    /// `None` is unbounded.
    pub max: Option<u64>,
    pub label: Option<&'m str>,
}

#[derive(PartialEq)]
pub(crate) enum Term<'m> {
    /// A local element that has only a name and a type.
    Plain {
        name: Name,
        type_name: Name,
    },
    Declared(Element<'m>),
    Reference(Name),
    Wildcard(Wildcard<'m>),
    Group(Group<'m>),
    /// The base's particles at these places.
    Inherited(Range<usize>),
}

#[derive(PartialEq)]
pub(crate) enum Use<'m> {
    Own(Attribute<'m>),
    /// The base's attributes at these places.
    Inherited(Range<usize>),
}

#[derive(PartialEq)]
pub(crate) struct Element<'m> {
    pub name: Name,
    pub type_name: Name,
    pub parts: Vec<ElementPart<'m>>,
}

#[derive(PartialEq)]
pub(crate) enum ElementPart<'m> {
    Abstract,
    Nillable,
    Value(&'m ValueConstraint),
    Block(Vec<Derivation>),
    Substitutes(Vec<Name>),
    Identities(Vec<Identity>),
    Alternatives(Vec<(Option<&'m Test>, Name)>),
}

#[derive(PartialEq)]
pub(crate) struct Attribute<'m> {
    pub name: Name,
    pub type_name: Name,
    pub required: bool,
    pub is_inheritable: bool,
    pub value: Option<&'m ValueConstraint>,
}

#[derive(PartialEq)]
pub(crate) struct Wildcard<'m> {
    pub namespaces: &'m [String],
    /// It allows all but `namespaces`.
    pub except: bool,
    pub process: Process,
    pub exclusions: &'m Exclusions,
}

#[derive(PartialEq)]
pub(crate) struct Identity {
    pub kind: IdentityKind,
    pub name: Name,
    pub selector: String,
    pub fields: Vec<String>,
}

#[derive(PartialEq)]
pub(crate) enum IdentityKind {
    Unique,
    Key,
    KeyRef(Name),
}
