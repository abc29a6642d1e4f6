//! The types that every schema has.

use xsdbind_runtime::engine::{Builtin, Datatype};

use crate::load::XSD;
use crate::model::{
    Block, ComplexType, Compositor, Content, Derivation, Group, Name, Namespaces, Particle,
    Process, SimpleDefinition, SimpleType, Term, Type, TypeId, TypeKind, Wildcard,
};

/// `xs:anyType`, then the built-in simple types.
pub(super) fn builtin_types() -> Vec<Type> {
    let named = |local: &str, base, kind| Type {
        name: Name { namespace: XSD.to_owned(), local: local.to_owned() },
        base,
        kind,
        doc: None,
        span: None,
    };
    let simple = Builtin::ALL.iter().map(|&builtin| {
        let definition = SimpleDefinition::Builtin(builtin);
        let kind = TypeKind::Simple(SimpleType {
            definition,
            datatype: Datatype::builtin(builtin),
            facet_spans: Vec::new(),
        });
        named(builtin.name(), builtin.base().map_or(TypeId::ANY_TYPE, id_of), kind)
    });
    std::iter::once(named("anyType", TypeId::ANY_TYPE, any_type())).chain(simple).collect()
}

/// The built-in type of this local name.
pub(super) fn builtin_type(local: &str) -> Option<TypeId> {
    if local == "anyType" { Some(TypeId::ANY_TYPE) } else { Builtin::from_name(local).map(id_of) }
}

pub(crate) fn id_of(builtin: Builtin) -> TypeId {
    TypeId(1 + Builtin::ALL.iter().take_while(|other| **other != builtin).count())
}

/// A complex type that allows nothing.
pub(super) fn empty_type() -> ComplexType {
    ComplexType {
        derivation: Derivation::Restriction,
        is_abstract: false,
        block: Block::default(),
        attributes: Vec::new(),
        any_attribute: None,
        content: Content::Empty,
        is_ambiguous: false,
    }
}

/// A sequence that no schema spells out.
pub(super) fn implied_sequence(particles: Vec<Particle>) -> Particle {
    let group = Group { compositor: Compositor::Sequence, particles, name: None };
    Particle { min: 1, max: Some(1), term: Term::Group(group), doc: None, span: None }
}

fn any_type() -> TypeKind {
    let anything = Wildcard { namespaces: Namespaces::Except(Vec::new()), process: Process::Lax };
    let term = Term::Wildcard(anything.clone());
    let particle =
        implied_sequence(vec![Particle { min: 0, max: None, term, doc: None, span: None }]);
    let content = Content::Elements { particle, mixed: true };
    TypeKind::Complex(ComplexType { any_attribute: Some(anything), content, ..empty_type() })
}
