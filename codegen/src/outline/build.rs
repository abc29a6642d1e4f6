//! Outlines the components of a layout.

use xsdbind_runtime::description::{Derivation, Process};

use super::{
    Attribute, ComplexType, Element, ElementPart, Group, Identity, IdentityKind, Namespace,
    Particle, SimpleType, Term, Type, TypePart, Use, Wildcard, inherited,
};
use crate::layout::{self, Layout, Slot, SlotGroup, SlotKind};
use crate::model::{self, Content, ElementId, Namespaces, SimpleDefinition, TypeId, TypeKind};

#[derive(Clone, Copy)]
pub(crate) struct Outliner<'m>(pub &'m Layout<'m>);

impl<'m> Outliner<'m> {
    pub fn namespace(self, namespace: &'m layout::Namespace<'m>) -> Namespace<'m> {
        let mut outline = Namespace {
            prefix: self.0.prefix(&namespace.uri),
            uri: &namespace.uri,
            elements: namespace.elements.iter().map(|id| self.element(*id)).collect(),
            attributes: namespace.attributes.iter().map(|it| self.attribute(it)).collect(),
            simple_types: Vec::new(),
            complex_types: Vec::new(),
        };
        for id in &namespace.types {
            match self.type_definition(*id) {
                Type::Simple(simple) => outline.simple_types.push(simple),
                Type::Complex(mut complex) => {
                    if let Some(base) = self.written_base(*id) {
                        inherited::share(&mut complex, &base);
                    }
                    outline.complex_types.push(complex);
                }
            }
        }
        outline
    }

    /// With all that it inherits written out. `id` is not built in.
    pub fn type_definition(self, id: TypeId) -> Type<'m> {
        match &self.0.model[id].kind {
            TypeKind::Simple(simple) => Type::Simple(self.simple_type(id, &simple.definition)),
            TypeKind::Complex(complex) => Type::Complex(self.complex_type(id, complex)),
        }
    }

    pub fn element(self, id: ElementId) -> Element<'m> {
        let (layout, element) = (self.0, &self.0.model[id]);
        let substitutes = element.substitutes.iter().map(|id| layout.element_name(*id));
        let identities = element.identities.iter().map(|identity| self.identity(identity));
        let alternatives = element
            .alternatives
            .iter()
            .map(|it| (it.test.as_deref(), layout.type_name(it.type_id)));
        let parts = [
            element.is_abstract.then_some(ElementPart::Abstract),
            element.nillable.then_some(ElementPart::Nillable),
            element.value.as_ref().map(ElementPart::Value),
            blocked(element.block).map(ElementPart::Block),
            some_of(substitutes).map(ElementPart::Substitutes),
            some_of(identities).map(ElementPart::Identities),
            some_of(alternatives).map(ElementPart::Alternatives),
        ];
        Element {
            name: layout.element_name(id),
            type_name: layout.type_name(element.type_id),
            parts: parts.into_iter().flatten().collect(),
        }
    }

    /// The nearest base that has attributes and content of its own, if the type has too.
    fn written_base(self, id: TypeId) -> Option<ComplexType<'m>> {
        let mut written = self.0.ancestry(id).filter(|step| !self.0.is_unchanged(*step));
        written.next().filter(|first| *first == id)?;
        let base = written.next().filter(|base| *base != TypeId::ANY_TYPE)?;
        Some(self.complex_type(base, self.0.complex(base)?))
    }

    fn simple_type(self, id: TypeId, definition: &'m SimpleDefinition) -> SimpleType<'m> {
        let (layout, name) = (self.0, self.0.type_name(id));
        match definition {
            SimpleDefinition::Restriction(facets) => SimpleType::Restriction {
                name,
                base: layout.type_name(layout.model[id].base),
                facets: facets.single_valued().collect(),
                enumeration: facets.enumeration.iter().map(|it| it.value.as_str()).collect(),
                assertions: &facets.assertions,
            },
            SimpleDefinition::List(item) => {
                SimpleType::List { name, item: layout.type_name(*item) }
            }
            SimpleDefinition::Union(members) => SimpleType::Union {
                name,
                members: members.iter().map(|id| layout.type_name(*id)).collect(),
            },
            SimpleDefinition::Builtin(_) => unreachable!("no namespace lists a built-in type"),
        }
    }

    fn complex_type(self, id: TypeId, complex: &'m model::ComplexType) -> ComplexType<'m> {
        let (layout, base) = (self.0, self.0.model[id].base);
        let mut parts = Vec::from_iter(match complex.derivation {
            model::Derivation::Extension => Some(TypePart::Extends(layout.type_name(base))),
            model::Derivation::Restriction if base == TypeId::ANY_TYPE => None,
            model::Derivation::Restriction => Some(TypePart::Restricts(layout.type_name(base))),
        });
        parts.extend(complex.is_abstract.then_some(TypePart::Abstract));
        parts.extend(blocked(complex.block).map(TypePart::Block));
        if layout.is_unchanged(id) {
            parts.push(TypePart::Unchanged);
        } else {
            let attributes = complex.attributes.iter().map(|it| Use::Own(self.attribute(it)));
            parts.extend(some_of(attributes).map(TypePart::Attributes));
            parts.extend(complex.any_attribute.as_ref().map(wildcard).map(TypePart::AnyAttribute));
            parts.extend(match complex.content {
                Content::Simple(value) => Some(TypePart::Value(layout.type_name(value))),
                Content::Elements { mixed, .. } => mixed.then_some(TypePart::Mixed),
                Content::Empty => None,
            });
            parts.extend(complex.is_ambiguous.then_some(TypePart::Ambiguous));
            parts.extend(layout.content(id).map(|group| TypePart::Content(self.group(group))));
            parts.extend(complex.open_content.as_ref().map(|open| match open.is_interleaved {
                true => TypePart::OpenInterleaved(wildcard(&open.wildcard)),
                false => TypePart::OpenSuffix(wildcard(&open.wildcard)),
            }));
            parts.extend(
                Some(&*complex.assertions).filter(|it| !it.is_empty()).map(TypePart::Assertions),
            );
        }
        ComplexType { name: layout.type_name(id), parts }
    }

    fn group(self, group: &'m SlotGroup) -> Group<'m> {
        let particles = group.members.iter().map(|slot| self.particle(slot));
        Group { compositor: group.compositor, particles: particles.collect() }
    }

    fn particle(self, slot: &'m Slot) -> Particle<'m> {
        let term = match &slot.kind {
            SlotKind::Element(id) if self.0.model[*id].is_global => {
                Term::Reference(self.0.element_name(*id))
            }
            SlotKind::Element(id) => match self.element(*id) {
                Element { name, type_name, parts } if parts.is_empty() => {
                    Term::Plain { name, type_name }
                }
                declared => Term::Declared(declared),
            },
            SlotKind::Wildcard(any) => Term::Wildcard(wildcard(any)),
            SlotKind::Group(group) => Term::Group(self.group(group)),
        };
        Particle { term, min: slot.min, max: slot.max, label: slot.label.as_deref() }
    }

    fn attribute(self, attribute: &'m model::Attribute) -> Attribute<'m> {
        Attribute {
            name: self.0.qualified(&attribute.name),
            type_name: self.0.type_name(attribute.type_id),
            required: attribute.required,
            is_inheritable: attribute.is_inheritable,
            value: attribute.value.as_ref(),
        }
    }

    fn identity(self, identity: &model::Identity) -> Identity {
        Identity {
            kind: match &identity.kind {
                model::IdentityKind::Unique => IdentityKind::Unique,
                model::IdentityKind::Key => IdentityKind::Key,
                model::IdentityKind::KeyRef(key) => IdentityKind::KeyRef(self.0.qualified(key)),
            },
            name: self.0.qualified(&identity.name),
            selector: self.0.xpath(&identity.selector),
            fields: identity.fields.iter().map(|field| self.0.xpath(field)).collect(),
        }
    }
}

fn wildcard(wildcard: &model::Wildcard) -> Wildcard<'_> {
    let (Namespaces::Only(namespaces) | Namespaces::Except(namespaces)) = &wildcard.namespaces;
    Wildcard {
        namespaces,
        except: matches!(wildcard.namespaces, Namespaces::Except(_)),
        process: wildcard.process.into(),
        exclusions: &wildcard.exclusions,
    }
}

impl From<model::Process> for Process {
    fn from(process: model::Process) -> Self {
        match process {
            model::Process::Skip => Self::Skip,
            model::Process::Lax => Self::Lax,
            model::Process::Strict => Self::Strict,
        }
    }
}

fn blocked(block: model::Block) -> Option<Vec<Derivation>> {
    let extension = block.extension.then_some(Derivation::Extension);
    some_of(extension.into_iter().chain(block.restriction.then_some(Derivation::Restriction)))
}

/// An empty list goes without saying.
fn some_of<T>(items: impl Iterator<Item = T>) -> Option<Vec<T>> {
    Some(Vec::from_iter(items)).filter(|items| !items.is_empty())
}
