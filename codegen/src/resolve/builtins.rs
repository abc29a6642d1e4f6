//! The types that every schema has.

use xsdbind_runtime::engine::{Builtin, Version};

use crate::load::XSD;
use crate::model::{
    Block, ComplexType, Compositor, Content, Derivation, Group, Model, Name, Namespaces, Particle,
    Process, SimpleDefinition, SimpleType, Term, Type, TypeId, TypeKind, Wildcard,
};

/// `xs:anyType`, then the built-in simple types.
pub(super) fn builtin_types(version: Version) -> Vec<Type> {
    let named = |local: &str, base, kind| Type {
        name: Name { namespace: XSD.to_owned(), local: local.to_owned() },
        base,
        kind,
        doc: None,
        span: None,
    };
    let simple = version.builtins().iter().map(|&builtin| {
        let definition = SimpleDefinition::Builtin(builtin);
        let kind = TypeKind::Simple(SimpleType {
            definition,
            datatype: version.datatype(builtin).clone(),
            facet_spans: Vec::new(),
        });
        named(builtin.name(), version.base_of(builtin).map_or(TypeId::ANY_TYPE, id_of), kind)
    });
    std::iter::once(named("anyType", TypeId::ANY_TYPE, any_type())).chain(simple).collect()
}

/// The built-in type of this local name.
pub(super) fn builtin_type(local: &str, version: Version) -> Option<TypeId> {
    if local == "anyType" {
        Some(TypeId::ANY_TYPE)
    } else {
        version.builtin_named(local).map(id_of)
    }
}

/// A model of 1.0 has other types in the places of those that 1.1 adds.
pub(crate) fn id_of(builtin: Builtin) -> TypeId {
    TypeId(1 + builtin as usize)
}

/// Whether a type is this built-in one.
pub(crate) fn is_builtin(model: &Model, id: TypeId, builtin: Builtin) -> bool {
    id == id_of(builtin) && model[id].span.is_none()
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
        open_content: None,
        assertions: Vec::new(),
    }
}

/// A sequence that no schema spells out.
pub(super) fn implied_sequence(particles: Vec<Particle>) -> Particle {
    let group = Group { compositor: Compositor::Sequence, particles, name: None };
    Particle { min: 1, max: Some(1), term: Term::Group(group), doc: None, span: None }
}

fn any_type() -> TypeKind {
    let anything = Wildcard {
        namespaces: Namespaces::Except(Vec::new()),
        process: Process::Lax,
        exclusions: Default::default(),
    };
    let term = Term::Wildcard(anything.clone());
    let particle =
        implied_sequence(vec![Particle { min: 0, max: None, term, doc: None, span: None }]);
    let content = Content::Elements { particle, mixed: true };
    TypeKind::Complex(ComplexType { any_attribute: Some(anything), content, ..empty_type() })
}
