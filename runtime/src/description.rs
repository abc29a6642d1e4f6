//! A schema as `const` data, the form in which generated code states it.
//!
//! Components refer to each other by `prefix:local` names, whose prefixes the [`Namespace`]s of
//! one set define; `xs:` is built in. An anonymous type is named by its path, as in
//! `ct:METARType/StationID`. Values are literals, with any QName spelt `{namespace}local`.
//!
//! A generated type lists its fields in the order of its description: attributes first, then
//! particles. [`Reader`](crate::bind::Reader) and [`Writer`](crate::bind::Writer) rely on that.

mod inherited;
mod xsd11;

pub(crate) use self::inherited::Lists;
pub use self::xsd11::{Alternative, Test};
pub use crate::datatype::{ExplicitTimezone, Facet, WhiteSpace};

/// `maxOccurs="unbounded"`.
pub const UNBOUNDED: u64 = u64::MAX;

// Most of a description is these three, which rustc checks in half the time of the methods.

/// A [`Particle::element`] that occurs once at most.
pub const fn optional_element(name: &'static str, type_name: &'static str) -> Particle<'static> {
    Particle { term: Term::Plain { name, type_name }, min: 0, max: 1, label: None }
}

/// A [`Particle::reference`] that occurs once at most.
pub const fn optional_reference(name: &'static str) -> Particle<'static> {
    Particle { term: Term::Reference(name), min: 0, max: 1, label: None }
}

/// [`Attribute::optional`].
pub const fn optional_attribute(name: &'static str, type_name: &'static str) -> Attribute<'static> {
    Attribute {
        name,
        type_name,
        required: false,
        is_inheritable: false,
        inherited: None,
        value: None,
    }
}

/// The components of one target namespace.
#[derive(Debug, Clone, Copy)]
pub struct Namespace<'a> {
    pub(crate) prefix: &'a str,
    pub(crate) uri: &'a str,
    pub(crate) simple_types: &'a [SimpleType<'a>],
    pub(crate) complex_types: &'a [ComplexType<'a>],
    pub(crate) elements: &'a [Element<'a>],
    pub(crate) attributes: &'a [Attribute<'a>],
}

/// A simple type definition.
#[derive(Debug, Clone, Copy)]
pub struct SimpleType<'a> {
    pub(crate) name: &'a str,
    pub(crate) definition: Definition<'a>,
    pub(crate) assertions: &'a [Test<'a>],
}

#[derive(Debug, Clone, Copy)]
pub(crate) enum Definition<'a> {
    Restriction(&'a str, &'a [Facet<'a>]),
    List(&'a str),
    Union(&'a [&'a str]),
}

/// A complex type definition. It lists what it inherits too, if only by [`Particle::inherited`] and
/// [`Attribute::inherited`].
#[derive(Debug, Clone, Copy)]
pub struct ComplexType<'a> {
    pub(crate) name: &'a str,
    pub(crate) base: &'a str,
    pub(crate) derivation: Derivation,
    pub(crate) is_abstract: bool,
    pub(crate) blocked: &'a [Derivation],
    pub(crate) attributes: &'a [Attribute<'a>],
    pub(crate) any_attribute: Option<Wildcard<'a>>,
    pub(crate) content: Content<'a>,
    pub(crate) mixed: bool,
    pub(crate) is_ambiguous: bool,
    pub(crate) open_content: Option<(OpenMode, &'a Wildcard<'a>)>,
    pub(crate) assertions: &'a [Test<'a>],
}

#[derive(Debug, Clone, Copy)]
pub(crate) enum Content<'a> {
    Empty,
    Simple(&'a str),
    Sequence(&'a [Particle<'a>]),
    Choice(&'a [Particle<'a>]),
    All(&'a [Particle<'a>]),
    /// Content and attributes alike are the base's.
    Unchanged,
}

/// Where open content may stand.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum OpenMode {
    Interleave,
    Suffix,
}

/// How one type derives from another.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Derivation {
    /// By `xs:extension`.
    Extension,
    /// By `xs:restriction`.
    Restriction,
}

/// An element declaration.
#[derive(Debug, Clone, Copy)]
pub struct Element<'a> {
    pub(crate) name: &'a str,
    pub(crate) type_name: &'a str,
    pub(crate) value: Option<Literal<'a>>,
    pub(crate) nillable: bool,
    pub(crate) is_abstract: bool,
    pub(crate) blocked: &'a [Derivation],
    pub(crate) substitutes: &'a [&'a str],
    pub(crate) identities: &'a [Identity<'a>],
    pub(crate) alternatives: &'a [Alternative<'a>],
}

/// An attribute declaration or use.
#[derive(Debug, Clone, Copy)]
pub struct Attribute<'a> {
    pub(crate) name: &'a str,
    pub(crate) type_name: &'a str,
    pub(crate) required: bool,
    pub(crate) is_inheritable: bool,
    pub(crate) inherited: Option<(u32, u32)>,
    pub(crate) value: Option<Literal<'a>>,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Literal<'a> {
    pub text: &'a str,
    pub fixed: bool,
}

/// An element, wildcard or group, and how often it occurs: once, unless told otherwise.
#[derive(Debug, Clone, Copy)]
pub struct Particle<'a> {
    pub(crate) term: Term<'a>,
    pub(crate) min: u64,
    pub(crate) max: u64,
    pub(crate) label: Option<&'a str>,
}

#[derive(Debug, Clone, Copy)]
pub(crate) enum Term<'a> {
    Plain { name: &'a str, type_name: &'a str },
    Declared(&'a Element<'a>),
    Reference(&'a str),
    Wildcard(Wildcard<'a>),
    Inherited(u32, u32),
    Sequence(&'a [Particle<'a>]),
    Choice(&'a [Particle<'a>]),
    All(&'a [Particle<'a>]),
}

/// `xs:any` or `xs:anyAttribute`. Among its namespaces, `""` is no namespace.
#[derive(Debug, Clone, Copy)]
pub struct Wildcard<'a> {
    pub(crate) namespaces: &'a [&'a str],
    pub(crate) except: bool,
    pub(crate) process: Process,
    pub(crate) excluded: &'a [(&'a str, &'a str)],
    pub(crate) excludes_declared: bool,
}

/// `processContents`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Process {
    /// Nothing is checked.
    Skip,
    /// What is declared is checked.
    Lax,
    /// It must be declared, and is checked.
    Strict,
}

/// `xs:unique`, `xs:key` or `xs:keyref`. Its paths use the set's prefixes and hold no spaces.
#[derive(Debug, Clone, Copy)]
pub struct Identity<'a> {
    pub(crate) name: &'a str,
    pub(crate) kind: IdentityKind<&'a str>,
    pub(crate) selector: &'a str,
    pub(crate) fields: &'a [&'a str],
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum IdentityKind<Key> {
    Unique,
    Key,
    KeyRef(Key),
}

impl<'a> Namespace<'a> {
    /// A namespace with no components yet. Both parts are empty for no namespace.
    pub const fn new(prefix: &'a str, uri: &'a str) -> Self {
        Self { prefix, uri, simple_types: &[], complex_types: &[], elements: &[], attributes: &[] }
    }

    /// Sets the simple types.
    pub const fn simple_types(self, simple_types: &'a [SimpleType<'a>]) -> Self {
        Self { simple_types, ..self }
    }

    /// Sets the complex types.
    pub const fn complex_types(self, complex_types: &'a [ComplexType<'a>]) -> Self {
        Self { complex_types, ..self }
    }

    /// Sets the global elements.
    pub const fn elements(self, elements: &'a [Element<'a>]) -> Self {
        Self { elements, ..self }
    }

    /// Sets the global attributes.
    pub const fn attributes(self, attributes: &'a [Attribute<'a>]) -> Self {
        Self { attributes, ..self }
    }
}

impl<'a> SimpleType<'a> {
    /// `xs:restriction`.
    pub const fn restriction(name: &'a str, base: &'a str, facets: &'a [Facet<'a>]) -> Self {
        Self { name, definition: Definition::Restriction(base, facets), assertions: &[] }
    }

    /// `xs:list`.
    pub const fn list(name: &'a str, item: &'a str) -> Self {
        Self { name, definition: Definition::List(item), assertions: &[] }
    }

    /// `xs:union`.
    pub const fn union(name: &'a str, members: &'a [&'a str]) -> Self {
        Self { name, definition: Definition::Union(members), assertions: &[] }
    }
}

impl<'a> ComplexType<'a> {
    /// An empty type that restricts `xs:anyType`.
    pub const fn new(name: &'a str) -> Self {
        Self {
            name,
            base: "xs:anyType",
            derivation: Derivation::Restriction,
            is_abstract: false,
            blocked: &[],
            attributes: &[],
            any_attribute: None,
            content: Content::Empty,
            mixed: false,
            is_ambiguous: false,
            open_content: None,
            assertions: &[],
        }
    }

    /// Derives by extension.
    pub const fn extends(self, base: &'a str) -> Self {
        Self { base, derivation: Derivation::Extension, ..self }
    }

    /// Derives by restriction.
    pub const fn restricts(self, base: &'a str) -> Self {
        Self { base, derivation: Derivation::Restriction, ..self }
    }

    /// Has just the attributes and content of its base.
    pub const fn unchanged(self) -> Self {
        Self { content: Content::Unchanged, ..self }
    }

    /// `abstract="true"`.
    pub const fn is_abstract(self) -> Self {
        Self { is_abstract: true, ..self }
    }

    /// `block`.
    pub const fn block(self, blocked: &'a [Derivation]) -> Self {
        Self { blocked, ..self }
    }

    /// Sets the attribute uses.
    pub const fn attributes(self, attributes: &'a [Attribute<'a>]) -> Self {
        Self { attributes, ..self }
    }

    /// `xs:anyAttribute`.
    pub const fn any_attribute(self, wildcard: Wildcard<'a>) -> Self {
        Self { any_attribute: Some(wildcard), ..self }
    }

    /// Holds a value of a simple type.
    pub const fn value(self, type_name: &'a str) -> Self {
        Self { content: Content::Simple(type_name), ..self }
    }

    /// Holds these in order.
    pub const fn sequence(self, particles: &'a [Particle<'a>]) -> Self {
        Self { content: Content::Sequence(particles), ..self }
    }

    /// Holds one of these.
    pub const fn choice(self, particles: &'a [Particle<'a>]) -> Self {
        Self { content: Content::Choice(particles), ..self }
    }

    /// Holds these in any order.
    pub const fn all(self, particles: &'a [Particle<'a>]) -> Self {
        Self { content: Content::All(particles), ..self }
    }

    /// `mixed="true"`.
    pub const fn mixed(self) -> Self {
        Self { mixed: true, ..self }
    }

    /// A child may fit two particles. An element then wins over a wildcard, and of two elements
    /// the first.
    pub const fn is_ambiguous(self) -> Self {
        Self { is_ambiguous: true, ..self }
    }
}

impl<'a> Element<'a> {
    /// An element of the named type.
    pub const fn new(name: &'a str, type_name: &'a str) -> Self {
        Self {
            name,
            type_name,
            value: None,
            nillable: false,
            is_abstract: false,
            blocked: &[],
            substitutes: &[],
            identities: &[],
            alternatives: &[],
        }
    }

    /// `default`.
    pub const fn default_value(self, text: &'a str) -> Self {
        Self { value: Some(Literal { text, fixed: false }), ..self }
    }

    /// `fixed`.
    pub const fn fixed_value(self, text: &'a str) -> Self {
        Self { value: Some(Literal { text, fixed: true }), ..self }
    }

    /// `nillable="true"`.
    pub const fn nillable(self) -> Self {
        Self { nillable: true, ..self }
    }

    /// `abstract="true"`.
    pub const fn is_abstract(self) -> Self {
        Self { is_abstract: true, ..self }
    }

    /// `block`, as it bears on `xsi:type`.
    pub const fn block(self, blocked: &'a [Derivation]) -> Self {
        Self { blocked, ..self }
    }

    /// Every other element that may stand for this one.
    pub const fn substitutes(self, substitutes: &'a [&'a str]) -> Self {
        Self { substitutes, ..self }
    }

    /// Sets the identity constraints.
    pub const fn identities(self, identities: &'a [Identity<'a>]) -> Self {
        Self { identities, ..self }
    }
}

impl<'a> Attribute<'a> {
    /// An attribute that may be absent.
    pub const fn optional(name: &'a str, type_name: &'a str) -> Self {
        Self {
            name,
            type_name,
            required: false,
            is_inheritable: false,
            inherited: None,
            value: None,
        }
    }

    /// `use="required"`.
    pub const fn required(name: &'a str, type_name: &'a str) -> Self {
        Self {
            name,
            type_name,
            required: true,
            is_inheritable: false,
            inherited: None,
            value: None,
        }
    }

    /// `default`.
    pub const fn default_value(self, text: &'a str) -> Self {
        Self { value: Some(Literal { text, fixed: false }), ..self }
    }

    /// `fixed`.
    pub const fn fixed_value(self, text: &'a str) -> Self {
        Self { value: Some(Literal { text, fixed: true }), ..self }
    }
}

impl<'a> Particle<'a> {
    /// A local element that has only a name and a type.
    pub const fn element(name: &'a str, type_name: &'a str) -> Self {
        Self::once(Term::Plain { name, type_name })
    }

    /// Any other local element.
    pub const fn declared(element: &'a Element<'a>) -> Self {
        Self::once(Term::Declared(element))
    }

    /// A global element, or any of its substitutes.
    pub const fn reference(name: &'a str) -> Self {
        Self::once(Term::Reference(name))
    }

    /// `xs:any`.
    pub const fn any(wildcard: Wildcard<'a>) -> Self {
        Self::once(Term::Wildcard(wildcard))
    }

    /// `xs:sequence`.
    pub const fn sequence(particles: &'a [Self]) -> Self {
        Self::once(Term::Sequence(particles))
    }

    /// `xs:choice`.
    pub const fn choice(particles: &'a [Self]) -> Self {
        Self::once(Term::Choice(particles))
    }

    /// `xs:all`.
    pub const fn all(particles: &'a [Self]) -> Self {
        Self::once(Term::All(particles))
    }

    /// `minOccurs` and `maxOccurs`.
    pub const fn occurs(self, min: u64, max: u64) -> Self {
        Self { min, max, ..self }
    }

    /// Tells an alternative of a choice from the others. An element's name serves by default.
    pub const fn label(self, label: &'a str) -> Self {
        Self { label: Some(label), ..self }
    }

    pub(crate) const fn once(term: Term<'a>) -> Self {
        Self { term, min: 1, max: 1, label: None }
    }
}

impl<'a> Wildcard<'a> {
    /// Allows these namespaces.
    pub const fn only(namespaces: &'a [&'a str], process: Process) -> Self {
        Self { namespaces, except: false, process, excluded: &[], excludes_declared: false }
    }

    /// Allows all namespaces but these.
    pub const fn except(namespaces: &'a [&'a str], process: Process) -> Self {
        Self { except: true, ..Self::only(namespaces, process) }
    }
}

impl<'a> Identity<'a> {
    /// `xs:unique`.
    pub const fn unique(name: &'a str, selector: &'a str, fields: &'a [&'a str]) -> Self {
        Self { name, kind: IdentityKind::Unique, selector, fields }
    }

    /// `xs:key`.
    pub const fn key(name: &'a str, selector: &'a str, fields: &'a [&'a str]) -> Self {
        Self { name, kind: IdentityKind::Key, selector, fields }
    }

    /// `xs:keyref`.
    pub const fn keyref(
        name: &'a str,
        refer: &'a str,
        selector: &'a str,
        fields: &'a [&'a str],
    ) -> Self {
        Self { name, kind: IdentityKind::KeyRef(refer), selector, fields }
    }
}
