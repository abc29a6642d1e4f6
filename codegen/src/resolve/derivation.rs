//! How types relate to each other.

use std::collections::HashSet;

use xsdbind_runtime::engine::{Builtin, Datatype, Scope, Version, quoted};

use super::builtins::id_of;
use crate::load::XSD;
use crate::model::{
    Block, ComplexType, Compositor, Content, Derivation, ElementId, Model, Particle,
    SimpleDefinition, Term, TypeId, TypeKind, ValueConstraint,
};

/// Whether `derived` is `base`, or comes from it by no method in `barred`.
pub(crate) fn derives(model: &Model, derived: TypeId, base: TypeId, barred: Block) -> bool {
    for step in ancestry(model, derived) {
        if step == base {
            return true;
        }
        if bars(barred, method(model, step)) {
            return false;
        }
    }
    members(model, base).iter().any(|&member| derives(model, derived, member, barred))
}

/// The heads of an element, their heads, and so on, each once.
pub(super) fn all_heads(model: &Model, id: ElementId) -> Vec<ElementId> {
    let (mut heads, mut seen, mut pending) = (Vec::new(), HashSet::new(), vec![id]);
    while let Some(member) = pending.pop() {
        for &head in model[member].heads.iter().filter(|head| seen.insert(**head)) {
            heads.push(head);
            pending.push(head);
        }
    }
    heads
}

/// A type, its base, and so on up to `xs:anyType`.
pub(crate) fn ancestry(model: &Model, id: TypeId) -> impl Iterator<Item = TypeId> {
    std::iter::successors(Some(id), |&id| (id != TypeId::ANY_TYPE).then(|| model[id].base))
}

pub(super) fn is_derived_from(model: &Model, id: TypeId, builtin: Builtin) -> bool {
    let builtin = id_of(builtin);
    ancestry(model, id).any(|ancestor| ancestor == builtin)
}

/// The types that may stand for a union. In 1.1, none may once it is restricted by a facet.
pub(crate) fn members(model: &Model, id: TypeId) -> &[TypeId] {
    for step in ancestry(model, id) {
        let TypeKind::Simple(simple) = &model[step].kind else { break };
        match &simple.definition {
            SimpleDefinition::Union(members) => return members,
            SimpleDefinition::Restriction(_)
                if model.version == Version::V1_1 && !simple.facet_spans.is_empty() =>
            {
                break;
            }
            _ => {}
        }
    }
    &[]
}

pub(crate) fn complex(model: &Model, id: TypeId) -> Option<&ComplexType> {
    match &model[id].kind {
        TypeKind::Complex(complex) => Some(complex),
        TypeKind::Simple(_) => None,
    }
}

pub(crate) fn particle_of(model: &Model, id: TypeId) -> Option<&Particle> {
    match &complex(model, id)?.content {
        Content::Elements { particle, .. } => Some(particle),
        _ => None,
    }
}

/// The type of an element's text: the simple type itself, or a complex type's simple content.
pub(crate) fn text_type(model: &Model, id: TypeId) -> Option<TypeId> {
    match complex(model, id).map(|complex| &complex.content) {
        None => Some(id),
        Some(Content::Simple(content)) => Some(*content),
        Some(_) => None,
    }
}

pub(crate) fn datatype(model: &Model, id: TypeId) -> Option<&std::sync::Arc<Datatype>> {
    match &model[id].kind {
        TypeKind::Simple(simple) => Some(&simple.datatype),
        TypeKind::Complex(_) => None,
    }
}

/// Whether `value` keeps what `base` fixes, if it fixes anything. Both belong to the type `id`.
pub(super) fn keeps_fixed_value(
    model: &Model,
    id: TypeId,
    value: Option<&ValueConstraint>,
    base: Option<&ValueConstraint>,
) -> bool {
    let Some(ValueConstraint::Fixed(fixed)) = base else { return true };
    let Some(ValueConstraint::Fixed(own)) = value else { return false };
    let datatype = text_type(model, id).and_then(|id| datatype(model, id));
    own == fixed
        || datatype.is_some_and(|datatype| {
            let [own, fixed] = [own, fixed].map(|literal| datatype.parse(literal, Scope::Expanded));
            matches!((own, fixed), (Ok(own), Ok(fixed)) if own == fixed)
        })
}

/// Whether a particle can match nothing at all.
pub(super) fn is_emptiable(particle: &Particle) -> bool {
    particle.min == 0
        || match &particle.term {
            Term::Group(group) if group.compositor == Compositor::Choice => {
                group.particles.is_empty() || group.particles.iter().any(is_emptiable)
            }
            Term::Group(group) => group.particles.iter().all(is_emptiable),
            _ => false,
        }
}

/// A type as a message names it.
pub(crate) fn describe(model: &Model, id: TypeId) -> String {
    let name = &model[id].name;
    match name.namespace.as_str() {
        _ if name.local.contains('/') => format!("the type of {}", quoted(&name.local)),
        XSD => quoted(&format!("xs:{}", name.local)),
        _ => quoted(&name.local),
    }
}

fn method(model: &Model, id: TypeId) -> Derivation {
    complex(model, id).map_or(Derivation::Restriction, |complex| complex.derivation)
}

fn bars(block: Block, method: Derivation) -> bool {
    match method {
        Derivation::Extension => block.extension,
        Derivation::Restriction => block.restriction,
    }
}
