//! Gives a model the order and spelling of the one that extern types were generated from, wherever
//! the two mean the same.
//!
//! Extern types read and write by position, so it is not enough to overlook such differences.

use std::collections::HashMap;

use xsdbind_runtime::engine::Scope;
use xsdbind_runtime::engine::sort::{sort, sort_by_key};

use crate::model::{
    ComplexType, Compositor, Content, Element, Facets, Model, Name, Particle, SimpleDefinition,
    SimpleType, Term, Type, TypeId, TypeKind, ValueConstraint,
};

pub(super) fn align(own: &mut Model, theirs: &Model) {
    let declared = theirs.types.iter().filter(|definition| definition.span.is_some());
    let types: HashMap<_, _> = declared.map(|definition| (&definition.name, definition)).collect();
    for index in 0..own.types.len() {
        // A type of our own follows its extern base, whose attributes and content it repeats.
        let mut ancestry = std::iter::successors(Some(TypeId(index)), |id| {
            (*id != TypeId::ANY_TYPE).then(|| own[*id].base)
        });
        let Some(pattern) = ancestry.find_map(|id| types.get(&own[id].name)) else { continue };
        let definition = &mut own.types[index];
        match (&mut definition.kind, &pattern.kind) {
            (TypeKind::Complex(complex), TypeKind::Complex(pattern)) => {
                complex_type(complex, &own.elements, pattern, theirs);
            }
            (TypeKind::Simple(simple), _) if definition.name == pattern.name => {
                simple_type(simple, pattern, theirs);
            }
            _ => {}
        }
    }
    elements(own, theirs);
}

fn simple_type(own: &mut SimpleType, pattern: &Type, theirs: &Model) {
    if let SimpleDefinition::Restriction(own) = &mut own.definition
        && let TypeKind::Simple(simple) = &pattern.kind
        && let SimpleDefinition::Restriction(other) = &simple.definition
    {
        facets(own, other, |a, b| is_same_value(theirs, pattern.base, a, b));
    }
}

fn facets(own: &mut Facets, other: &Facets, is_same: impl Fn(&str, &str) -> bool) {
    let bounds = [
        (&mut own.min_inclusive, &other.min_inclusive),
        (&mut own.min_exclusive, &other.min_exclusive),
        (&mut own.max_inclusive, &other.max_inclusive),
        (&mut own.max_exclusive, &other.max_exclusive),
    ];
    for (own, other) in bounds {
        if own.as_ref().zip(other.as_ref()).is_some_and(|(a, b)| is_same(a, b)) {
            own.clone_from(other);
        }
    }
    adopt_set(&mut own.enumeration, &other.enumeration, |a, b| is_same(&a.value, &b.value));
    adopt_set(&mut own.patterns, &other.patterns, String::eq);
}

fn complex_type(own: &mut ComplexType, elements: &[Element], other: &ComplexType, theirs: &Model) {
    let place = |name: &Name| other.attributes.iter().position(|other| other.name == *name);
    sort_by_key(&mut own.attributes, |attribute| place(&attribute.name).unwrap_or(usize::MAX));
    for attribute in &mut own.attributes {
        if let Some(other) = place(&attribute.name).map(|index| &other.attributes[index]) {
            adopt_value(&mut attribute.value, other.value.as_ref(), theirs, other.type_id);
        }
    }
    if let (Content::Elements { particle: own, .. }, Content::Elements { particle: other, .. }) =
        (&mut own.content, &other.content)
    {
        particle(own, elements, other, &theirs.elements);
    }
}

/// Reorders the members of each `xs:choice` and `xs:all`.
fn particle(own: &mut Particle, elements: &[Element], other: &Particle, theirs: &[Element]) {
    let (Term::Group(own), Term::Group(other)) = (&mut own.term, &other.term) else { return };
    let wanted: Vec<_> = other.particles.iter().map(|member| names_in(member, theirs)).collect();
    let place = |member: &Particle| {
        let names = names_in(member, elements);
        wanted.iter().position(|wanted| *wanted == names).unwrap_or(usize::MAX)
    };
    if own.compositor != Compositor::Sequence {
        own.particles.sort_by_cached_key(place);
    }
    for (own, other) in own.particles.iter_mut().zip(&other.particles) {
        particle(own, elements, other, theirs);
    }
}

/// Sorted, to tell a member of a group from the others whatever the order within it.
fn names_in<'m>(particle: &Particle, elements: &'m [Element]) -> Vec<&'m Name> {
    let (mut names, mut pending) = (Vec::new(), vec![particle]);
    while let Some(particle) = pending.pop() {
        match &particle.term {
            Term::Element(id) => names.push(&elements[id.0].name),
            Term::Group(group) => pending.extend(&group.particles),
            Term::Wildcard(_) => {}
        }
    }
    sort(&mut names);
    names
}

fn elements(own: &mut Model, theirs: &Model) {
    let has_details = |element: &Element| element.value.is_some() || element.identities.len() > 1;
    let others: Vec<_> = theirs.elements.iter().filter(|other| has_details(other)).collect();
    for element in own.elements.iter_mut().filter(|element| has_details(element)) {
        let type_name = &own.types[element.type_id.0].name;
        let namesakes: Vec<_> = others
            .iter()
            .filter(|other| other.name == element.name && theirs[other.type_id].name == *type_name)
            .collect();
        let is_spelt_alike = namesakes.iter().any(|other| other.value == element.value);
        for other in namesakes {
            adopt_set(&mut element.identities, &other.identities, PartialEq::eq);
            if !is_spelt_alike {
                adopt_value(&mut element.value, other.value.as_ref(), theirs, other.type_id);
            }
        }
    }
}

fn adopt_set<T: Clone>(own: &mut Vec<T>, other: &[T], is_same: impl Fn(&T, &T) -> bool) {
    let covers = |a: &[T], b: &[T]| a.iter().all(|a| b.iter().any(|b| is_same(a, b)));
    // The usual case first, since a code list can be long.
    let is_in_step = own.len() == other.len() && own.iter().zip(other).all(|(a, b)| is_same(a, b));
    if is_in_step || covers(own, other) && covers(other, own) {
        *own = other.to_vec();
    }
}

fn adopt_value(
    own: &mut Option<ValueConstraint>,
    other: Option<&ValueConstraint>,
    theirs: &Model,
    type_id: TypeId,
) {
    use ValueConstraint::{Default, Fixed};
    if let (Some(Default(a)), Some(Default(b))) | (Some(Fixed(a)), Some(Fixed(b))) = (own, other)
        && is_same_value(theirs, type_id, a, b)
    {
        a.clone_from(b);
    }
}

fn is_same_value(model: &Model, id: TypeId, a: &str, b: &str) -> bool {
    a == b
        || match &model[id].kind {
            TypeKind::Simple(simple) => {
                let parse = |text| simple.datatype.parse(text, Scope::Expanded).ok();
                parse(a).is_some_and(|a| Some(a) == parse(b))
            }
            TypeKind::Complex(ComplexType { content: Content::Simple(value), .. }) => {
                is_same_value(model, *value, a, b)
            }
            TypeKind::Complex(_) => false,
        }
}
