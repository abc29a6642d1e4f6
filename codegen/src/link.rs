//! Builds in memory the description that `emit::description` writes as code, and links it.

use bumpalo::Bump;
use xsdbind_runtime::description as d;
use xsdbind_runtime::engine::Linked;

use crate::Result;
use crate::layout::{Layout, Slot, SlotKind};
use crate::model::{
    Attribute, Block, ComplexType, Compositor, Content, Derivation, ElementId, Facets, Identity,
    IdentityKind, Name, Namespaces, Process, SimpleDefinition, TypeId, TypeKind, ValueConstraint,
    Wildcard,
};

pub(crate) fn link(layout: &Layout<'_>) -> Result<Linked> {
    let arena = Bump::new();
    let builder = Builder { layout, arena: &arena };
    let namespaces =
        layout.namespaces.iter().map(|namespace| {
            let complex = namespace
                .types
                .iter()
                .filter_map(|id| Some(builder.complex_type(*id, layout.complex(*id)?)));
            d::Namespace::new(layout.prefix(&namespace.uri), &namespace.uri)
                .simple_types(
                    builder.slice(namespace.types.iter().filter_map(|id| builder.simple_type(*id))),
                )
                .complex_types(builder.slice(complex))
                .elements(builder.slice(namespace.elements.iter().map(|id| builder.element(*id))))
                .attributes(builder.slice(
                    namespace.attributes.iter().map(|attribute| builder.attribute(attribute)),
                ))
        });
    Linked::new(builder.slice(namespaces))
}

struct Builder<'a> {
    layout: &'a Layout<'a>,
    arena: &'a Bump,
}

impl<'a> Builder<'a> {
    fn slice<T: Copy>(&self, items: impl Iterator<Item = T>) -> &'a [T] {
        self.arena.alloc_slice_copy(&items.collect::<Vec<_>>())
    }

    fn name(&self, name: &Name) -> &'a str {
        self.arena.alloc_str(&self.layout.qualified(name))
    }

    fn type_name(&self, id: TypeId) -> &'a str {
        self.name(&self.layout.model[id].name)
    }

    fn simple_type(&self, id: TypeId) -> Option<d::SimpleType<'a>> {
        let (name, definition) = (self.type_name(id), &self.layout.model[id]);
        let TypeKind::Simple(simple) = &definition.kind else { return None };
        Some(match &simple.definition {
            SimpleDefinition::Builtin(_) => return None,
            SimpleDefinition::Restriction(facets) => d::SimpleType::restriction(
                name,
                self.type_name(definition.base),
                self.facets(facets),
            ),
            SimpleDefinition::List(item) => d::SimpleType::list(name, self.type_name(*item)),
            SimpleDefinition::Union(members) => {
                d::SimpleType::union(name, self.slice(members.iter().map(|id| self.type_name(*id))))
            }
        })
    }

    fn facets(&self, facets: &'a Facets) -> &'a [d::Facet<'a>] {
        let values =
            self.slice(facets.enumeration.iter().map(|enumerant| enumerant.value.as_str()));
        let enumeration = (!values.is_empty()).then_some(d::Facet::Enumeration(values));
        self.slice(facets.single_valued().chain(enumeration))
    }

    fn complex_type(&self, id: TypeId, complex: &'a ComplexType) -> d::ComplexType<'a> {
        let (plain, base) =
            (d::ComplexType::new(self.type_name(id)), self.type_name(self.layout.model[id].base));
        let mut described = match complex.derivation {
            Derivation::Extension => plain.extends(base),
            Derivation::Restriction => plain.restricts(base),
        };
        described = described.block(self.blocked(complex.block));
        if complex.is_abstract {
            described = described.is_abstract();
        }
        if self.layout.is_unchanged(id) {
            return described.unchanged();
        }
        described = described.attributes(
            self.slice(complex.attributes.iter().map(|attribute| self.attribute(attribute))),
        );
        if let Some(wildcard) = &complex.any_attribute {
            described = described.any_attribute(self.wildcard(wildcard));
        }
        match complex.content {
            Content::Simple(value) => described = described.value(self.type_name(value)),
            Content::Elements { mixed: true, .. } => described = described.mixed(),
            Content::Elements { .. } | Content::Empty => {}
        }
        let Some(group) = self.layout.content(id) else { return described };
        let members = self.particles(&group.members);
        match group.compositor {
            Compositor::Sequence => described.sequence(members),
            Compositor::Choice => described.choice(members),
            Compositor::All => described.all(members),
        }
    }

    fn particles(&self, slots: &'a [Slot]) -> &'a [d::Particle<'a>] {
        self.slice(slots.iter().map(|slot| {
            let particle = match &slot.kind {
                SlotKind::Element(id) if self.layout.model[*id].is_global => {
                    d::Particle::reference(self.name(&self.layout.model[*id].name))
                }
                SlotKind::Element(id) => d::Particle::declared(self.arena.alloc(self.element(*id))),
                SlotKind::Wildcard(wildcard) => d::Particle::any(self.wildcard(wildcard)),
                SlotKind::Group(group) => match group.compositor {
                    Compositor::Sequence => d::Particle::sequence(self.particles(&group.members)),
                    Compositor::Choice => d::Particle::choice(self.particles(&group.members)),
                    Compositor::All => d::Particle::all(self.particles(&group.members)),
                },
            };
            let particle = particle.occurs(slot.min, slot.max.unwrap_or(d::UNBOUNDED));
            slot.label.as_ref().map_or(particle, |label| particle.label(label))
        }))
    }

    fn element(&self, id: ElementId) -> d::Element<'a> {
        let (model, element) = (self.layout.model, &self.layout.model[id]);
        let mut described =
            d::Element::new(self.name(&element.name), self.type_name(element.type_id))
                .block(self.blocked(element.block))
                .substitutes(
                    self.slice(element.substitutes.iter().map(|id| self.name(&model[*id].name))),
                )
                .identities(
                    self.slice(element.identities.iter().map(|identity| self.identity(identity))),
                );
        if element.nillable {
            described = described.nillable();
        }
        if element.is_abstract {
            described = described.is_abstract();
        }
        match &element.value {
            Some(ValueConstraint::Default(text)) => described.default_value(text),
            Some(ValueConstraint::Fixed(text)) => described.fixed_value(text),
            None => described,
        }
    }

    fn attribute(&self, attribute: &'a Attribute) -> d::Attribute<'a> {
        let new = if attribute.required { d::Attribute::required } else { d::Attribute::optional };
        let described = new(self.name(&attribute.name), self.type_name(attribute.type_id));
        match &attribute.value {
            Some(ValueConstraint::Default(text)) => described.default_value(text),
            Some(ValueConstraint::Fixed(text)) => described.fixed_value(text),
            None => described,
        }
    }

    fn identity(&self, identity: &Identity) -> d::Identity<'a> {
        let path = |paths| &*self.arena.alloc_str(&self.layout.xpath(paths));
        let (name, selector) = (self.name(&identity.name), path(&identity.selector));
        let fields = self.slice(identity.fields.iter().map(|field| path(field)));
        match &identity.kind {
            IdentityKind::Unique => d::Identity::unique(name, selector, fields),
            IdentityKind::Key => d::Identity::key(name, selector, fields),
            IdentityKind::KeyRef(key) => {
                d::Identity::keyref(name, self.name(key), selector, fields)
            }
        }
    }

    fn wildcard(&self, wildcard: &'a Wildcard) -> d::Wildcard<'a> {
        let process = match wildcard.process {
            Process::Skip => d::Process::Skip,
            Process::Lax => d::Process::Lax,
            Process::Strict => d::Process::Strict,
        };
        match &wildcard.namespaces {
            Namespaces::Only(listed) => {
                d::Wildcard::only(self.slice(listed.iter().map(String::as_str)), process)
            }
            Namespaces::Except(listed) => {
                d::Wildcard::except(self.slice(listed.iter().map(String::as_str)), process)
            }
        }
    }

    fn blocked(&self, block: Block) -> &'a [d::Derivation] {
        let extension = block.extension.then_some(d::Derivation::Extension);
        self.slice(
            extension.into_iter().chain(block.restriction.then_some(d::Derivation::Restriction)),
        )
    }
}

impl Facets {
    /// Every facet but the enumeration.
    pub(crate) fn single_valued(&self) -> impl Iterator<Item = d::Facet<'_>> {
        let facets = [
            self.white_space.map(d::Facet::WhiteSpace),
            self.length.map(d::Facet::Length),
            self.min_length.map(d::Facet::MinLength),
            self.max_length.map(d::Facet::MaxLength),
            self.min_inclusive.as_deref().map(d::Facet::MinInclusive),
            self.min_exclusive.as_deref().map(d::Facet::MinExclusive),
            self.max_inclusive.as_deref().map(d::Facet::MaxInclusive),
            self.max_exclusive.as_deref().map(d::Facet::MaxExclusive),
            self.total_digits.map(d::Facet::TotalDigits),
            self.fraction_digits.map(d::Facet::FractionDigits),
        ];
        facets
            .into_iter()
            .flatten()
            .chain(self.patterns.iter().map(|pattern| d::Facet::Pattern(pattern)))
    }
}
