//! The simple types of XML Schema: lexical spaces, value spaces and facets.
//!
//! Written by hand because `oxsdatatypes` follows only XSD 1.1, rounds decimals to 18 places, keeps
//! integers in 64 bits, and has no facets.

mod assertion;
pub(crate) mod binary;
mod builtin;
mod constraints;
pub(crate) mod duration;
mod expand;
mod explain;
mod facet;
pub(crate) mod lexical;
pub(crate) mod moment;
pub(crate) mod number;
mod parse;
pub(crate) mod pattern;
pub(crate) mod qname;
mod repair;
#[cfg(test)]
mod tests;
mod union;
mod value;
mod version;

use std::sync::Arc;

pub use assertion::Assertion;
pub use builtin::Builtin;
pub use constraints::FacetFault;
pub use facet::{ExplicitTimezone, Facet, WhiteSpace};
pub use pattern::translate::{pattern_lapse, translate_pattern};
pub use value::Value;
pub use version::Version;

use crate::Result;
use facet::{Enumeration, Facets};
use union::Union;

/// A simple type, with the facets of its whole derivation folded in.
#[derive(Debug)]
pub struct Datatype {
    version: Version,
    kind: Kind,
    white_space: WhiteSpace,
    facets: Facets,
    /// Whether any facet needs the parsed value.
    limits_values: bool,
    /// Whether every text is a value.
    is_any_text: bool,
    whole: Option<Whole>,
    has_identifiers: bool,
    has_qnames: bool,
    has_assertions: bool,
}

/// What a simple type is made of.
#[derive(Debug, Clone, Copy)]
pub enum Variety<'a> {
    /// One value, with the nearest built-in ancestor.
    Atomic(Builtin),
    /// Any number of items of one type.
    List(&'a Arc<Datatype>),
    /// A value of the first member that accepts the text.
    Union(&'a [Arc<Datatype>]),
}

/// How the names in a text get their namespaces.
#[derive(Clone, Copy)]
pub enum Scope<'a> {
    /// From the declarations in force in a document.
    Document(&'a dyn Prefixes),
    /// From the text itself: `{uri}local`, `{uri}prefix:local` or `local`.
    Expanded,
}

/// The namespace declarations in force at one place.
pub trait Prefixes {
    /// The namespace of `prefix`. `""` asks for the default namespace, which may be `None`.
    fn namespace(&self, prefix: &str) -> Option<&str>;
}

/// A type that no facet narrows beyond what the standard says.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Whole {
    Builtin(Builtin),
    /// Any number of its values.
    List(Builtin),
}

#[derive(Debug, Clone)]
enum Kind {
    Atomic(Builtin),
    List(Arc<Datatype>),
    Union(Arc<Union>),
}

impl Datatype {
    /// A built-in type of 1.0. [`Version::datatype`] gives those of either version.
    pub fn builtin(builtin: Builtin) -> Arc<Self> {
        Arc::clone(Self::shared(builtin))
    }

    /// Restricts `base` by facets that `checked_restriction` once accepted.
    ///
    /// Patterns and enumerations are compiled when the first value meets them.
    pub fn restriction(base: &Arc<Self>, facets: &[Facet<'_>]) -> Result<Arc<Self>> {
        if facets.is_empty() {
            return Ok(Arc::clone(base));
        }
        Ok(Arc::new(Self::restricted(base, facets)?))
    }

    /// A list of `item`.
    pub fn list(item: &Arc<Self>) -> Arc<Self> {
        let kind = Kind::List(Arc::clone(item));
        let list = Self::new(item.version, kind, WhiteSpace::Collapse, Facets::default());
        let whole = match item.whole {
            Some(Whole::Builtin(builtin)) => Some(Whole::List(builtin)),
            _ => None,
        };
        Arc::new(Self { whole, ..list })
    }

    /// A union of `members`, which are tried in order.
    pub fn union(members: &[Arc<Self>]) -> Arc<Self> {
        let gentlest = members.iter().map(|member| member.white_space).min();
        let white_space = gentlest.unwrap_or(WhiteSpace::Collapse);
        Arc::new(Self::new(
            members.iter().map(|member| member.version).max().unwrap_or_default(),
            Kind::Union(Arc::new(Union::new(members))),
            white_space,
            Facets::default(),
        ))
    }

    /// The version whose rules it follows.
    pub fn version(&self) -> Version {
        self.version
    }

    /// What the type is made of. The built-in lists are lists.
    pub fn variety(&self) -> Variety<'_> {
        match &self.kind {
            Kind::Atomic(builtin) => Variety::Atomic(*builtin),
            Kind::List(item) => Variety::List(item),
            Kind::Union(union) => Variety::Union(&union.members),
        }
    }

    /// How whitespace is treated. For a union, this is the gentlest of its members' ways.
    pub fn white_space(&self) -> WhiteSpace {
        self.white_space
    }

    /// Whether a value may hold an ID, IDREF or ENTITY.
    pub fn has_identifiers(&self) -> bool {
        self.has_identifiers
    }

    /// Whether a value may hold a QName or NOTATION.
    pub fn has_qnames(&self) -> bool {
        self.has_qnames
    }

    /// Whether the type, its item or one of its members has an assertion.
    pub fn has_assertions(&self) -> bool {
        self.has_assertions
    }

    /// Visits each ID, IDREF and ENTITY in a value that this type parsed.
    pub fn identifiers(&self, value: &Value<'_>, visit: &mut dyn FnMut(Builtin, &str)) {
        match (&self.kind, value) {
            _ if !self.has_identifiers => {}
            (Kind::Atomic(builtin), Value::String(name)) => visit(*builtin, name),
            (Kind::List(item), Value::List(values)) => {
                values.iter().for_each(|value| item.identifiers(value, visit));
            }
            (Kind::Union(union), Value::Union(index, value)) => {
                if let Some(member) = union.members.get(*index) {
                    member.identifiers(value, visit);
                }
            }
            _ => {}
        }
    }

    /// Whether a value that this type parsed holds a NOTATION that no enumeration let in.
    pub(crate) fn has_unlisted_notation(&self, value: &Value<'_>) -> bool {
        match (&self.kind, value) {
            _ if !self.has_qnames || self.facets.enumeration.is_some() => false,
            (Kind::List(item), Value::List(values)) => {
                values.iter().any(|value| item.has_unlisted_notation(value))
            }
            (Kind::Union(union), Value::Union(index, value)) => {
                union.members.get(*index).is_some_and(|member| member.has_unlisted_notation(value))
            }
            _ => matches!(value, Value::Notation(_)),
        }
    }

    /// A built-in type of 1.0, without touching its reference count.
    pub(crate) fn shared(builtin: Builtin) -> &'static Arc<Self> {
        Version::V1_0.datatype(builtin)
    }

    #[inline]
    pub(crate) fn whole(&self) -> Option<Whole> {
        self.whole
    }

    pub(crate) fn enumeration(&self) -> Option<&Enumeration> {
        self.facets.enumeration.as_deref()
    }

    /// How whitespace was treated in the text that gave `value`.
    pub(crate) fn white_space_of(&self, value: &Value<'_>) -> WhiteSpace {
        match (&self.kind, value) {
            (Kind::Union(union), Value::Union(index, value)) => union
                .members
                .get(*index)
                .map_or(self.white_space, |member| member.white_space_of(value)),
            _ => self.white_space,
        }
    }

    fn restricted(base: &Arc<Self>, facets: &[Facet<'_>]) -> Result<Self> {
        let white_space = facets.iter().find_map(|facet| match facet {
            Facet::WhiteSpace(white_space) => Some(*white_space),
            _ => None,
        });
        let white_space = white_space.unwrap_or(base.white_space);
        let facets = Facets::narrowed(base, facets)?;
        Ok(Self::new(base.version, base.kind.clone(), white_space, facets))
    }

    fn new(version: Version, kind: Kind, white_space: WhiteSpace, facets: Facets) -> Self {
        let (has_identifiers, has_qnames) = match &kind {
            Kind::Atomic(builtin) => (
                matches!(builtin, Builtin::Id | Builtin::IdRef | Builtin::Entity),
                matches!(builtin, Builtin::QName | Builtin::Notation),
            ),
            Kind::List(item) => (item.has_identifiers, item.has_qnames),
            Kind::Union(union) => (
                union.members.iter().any(|member| member.has_identifiers),
                union.members.iter().any(|member| member.has_qnames),
            ),
        };
        let has_assertions = !facets.assertions.is_empty()
            || match &kind {
                Kind::Atomic(_) => false,
                Kind::List(item) => item.has_assertions,
                Kind::Union(union) => union.members.iter().any(|member| member.has_assertions),
            };
        let limits_values = facets.limits_values();
        let is_any_text = !limits_values
            && facets.patterns.is_empty()
            && facets.assertions.is_empty()
            && matches!(
                kind,
                Kind::Atomic(
                    Builtin::AnySimpleType
                        | Builtin::AnyAtomicType
                        | Builtin::String
                        | Builtin::NormalizedString
                        | Builtin::Token
                )
            );
        Self {
            version,
            kind,
            white_space,
            facets,
            limits_values,
            is_any_text,
            whole: None,
            has_identifiers,
            has_qnames,
            has_assertions,
        }
    }
}
