//! Builds in memory the description that an outline gives, and links it.

use bumpalo::Bump;
use xsdbind_runtime::description as d;
use xsdbind_runtime::engine::{Linked, Settings};

use crate::Result;
use crate::layout::Layout;
use crate::model::{Compositor, Test, ValueConstraint};
use crate::outline::{
    Attribute, ComplexType, Element, ElementPart, Group, Identity, IdentityKind, Namespace,
    Outliner, Particle, SimpleType, Term, TypePart, Use, Wildcard,
};

pub(crate) fn link(layout: &Layout<'_>) -> Result<Linked> {
    let outlines: Vec<_> =
        layout.namespaces.iter().map(|namespace| Outliner(layout).namespace(namespace)).collect();
    let arena = Bump::new();
    let (builder, choices) = (Builder(&arena), &layout.model.choices);
    let settings = Settings {
        version: layout.model.version,
        wildcards: choices.wildcards.map_or(d::Process::Strict, Into::into),
        namespace_aliases: builder.pairs(&choices.namespace_aliases),
        name_aliases: builder.pairs(&choices.name_aliases),
    };
    Linked::new(builder.each(&outlines, Builder::namespace), settings)
}

/// Descriptions borrow their lists, which this holds.
#[derive(Clone, Copy)]
struct Builder<'a>(&'a Bump);

impl<'a> Builder<'a> {
    fn each<T, U: Copy>(self, items: &'a [T], build: impl Fn(Self, &'a T) -> U) -> &'a [U] {
        self.0.alloc_slice_fill_iter(items.iter().map(|item| build(self, item)))
    }

    fn strings(self, texts: &'a [String]) -> &'a [&'a str] {
        self.each(texts, |_, text| text.as_str())
    }

    fn pairs(self, pairs: &'a [(String, String)]) -> &'a [(&'a str, &'a str)] {
        self.each(pairs, |_, (first, second)| (first.as_str(), second.as_str()))
    }

    fn namespace(self, namespace: &'a Namespace<'a>) -> d::Namespace<'a> {
        d::Namespace::new(namespace.prefix, namespace.uri)
            .elements(self.each(&namespace.elements, Self::element))
            .attributes(self.each(&namespace.attributes, Self::attribute))
            .simple_types(self.each(&namespace.simple_types, Self::simple_type))
            .complex_types(self.each(&namespace.complex_types, Self::complex_type))
    }

    fn simple_type(self, simple: &'a SimpleType<'a>) -> d::SimpleType<'a> {
        match simple {
            SimpleType::Restriction { name, base, facets, enumeration, assertions } => {
                let listed =
                    (!enumeration.is_empty()).then_some(d::Facet::Enumeration(enumeration));
                let facets: Vec<_> = facets.iter().copied().chain(listed).collect();
                d::SimpleType::restriction(name, base, self.0.alloc_slice_copy(&facets))
                    .assertions(self.each(assertions, |builder, test| builder.test(test)))
            }
            SimpleType::List { name, item } => d::SimpleType::list(name, item),
            SimpleType::Union { name, members } => {
                d::SimpleType::union(name, self.strings(members))
            }
        }
    }

    fn complex_type(self, complex: &'a ComplexType<'a>) -> d::ComplexType<'a> {
        complex.parts.iter().fold(d::ComplexType::new(&complex.name), |built, part| match part {
            TypePart::Extends(base) => built.extends(base),
            TypePart::Restricts(base) => built.restricts(base),
            TypePart::Abstract => built.is_abstract(),
            TypePart::Block(blocked) => built.block(blocked),
            TypePart::Unchanged => built.unchanged(),
            TypePart::Attributes(uses) => {
                built.attributes(self.each(uses, |builder, it| match it {
                    Use::Own(attribute) => builder.attribute(attribute),
                    Use::Inherited(at) => d::Attribute::inherited(at.start as u32..at.end as u32),
                }))
            }
            TypePart::AnyAttribute(any) => built.any_attribute(self.wildcard(any)),
            TypePart::Value(type_name) => built.value(type_name),
            TypePart::Mixed => built.mixed(),
            TypePart::Ambiguous => built.is_ambiguous(),
            TypePart::OpenInterleaved(any) => {
                built.open_interleaved(self.0.alloc(self.wildcard(any)))
            }
            TypePart::OpenSuffix(any) => built.open_suffix(self.0.alloc(self.wildcard(any))),
            TypePart::Assertions(all) => {
                built.assertions(self.each(all, |builder, test| builder.test(test)))
            }
            TypePart::Content(group) => match group.compositor {
                Compositor::Sequence => built.sequence(self.particles(group)),
                Compositor::Choice => built.choice(self.particles(group)),
                Compositor::All => built.all(self.particles(group)),
            },
        })
    }

    fn particles(self, group: &'a Group<'a>) -> &'a [d::Particle<'a>] {
        self.each(&group.particles, Self::particle)
    }

    fn particle(self, particle: &'a Particle<'a>) -> d::Particle<'a> {
        let once = match &particle.term {
            Term::Plain { name, type_name } => d::Particle::element(name, type_name),
            Term::Declared(element) => d::Particle::declared(self.0.alloc(self.element(element))),
            Term::Reference(name) => d::Particle::reference(name),
            Term::Wildcard(any) => d::Particle::any(self.wildcard(any)),
            Term::Inherited(at) => d::Particle::inherited(at.start as u32..at.end as u32),
            Term::Group(group) => match group.compositor {
                Compositor::Sequence => d::Particle::sequence(self.particles(group)),
                Compositor::Choice => d::Particle::choice(self.particles(group)),
                Compositor::All => d::Particle::all(self.particles(group)),
            },
        };
        let built = once.occurs(particle.min, particle.max.unwrap_or(d::UNBOUNDED));
        particle.label.map_or(built, |label| built.label(label))
    }

    fn element(self, element: &'a Element<'a>) -> d::Element<'a> {
        let plain = d::Element::new(&element.name, &element.type_name);
        element.parts.iter().fold(plain, |built, part| match part {
            ElementPart::Abstract => built.is_abstract(),
            ElementPart::Nillable => built.nillable(),
            ElementPart::Value(ValueConstraint::Default(text)) => built.default_value(text),
            ElementPart::Value(ValueConstraint::Fixed(text)) => built.fixed_value(text),
            ElementPart::Block(blocked) => built.block(blocked),
            ElementPart::Substitutes(names) => built.substitutes(self.strings(names)),
            ElementPart::Identities(all) => built.identities(self.each(all, Self::identity)),
            ElementPart::Alternatives(all) => {
                built.alternatives(self.each(all, |builder, (test, name)| match test {
                    Some(test) => d::Alternative::when(builder.test(test), name),
                    None => d::Alternative::otherwise(name),
                }))
            }
        })
    }

    fn attribute(self, attribute: &'a Attribute<'a>) -> d::Attribute<'a> {
        let new = if attribute.required { d::Attribute::required } else { d::Attribute::optional };
        let built = new(&attribute.name, &attribute.type_name);
        let built = if attribute.is_inheritable { built.inheritable() } else { built };
        match attribute.value {
            Some(ValueConstraint::Default(text)) => built.default_value(text),
            Some(ValueConstraint::Fixed(text)) => built.fixed_value(text),
            None => built,
        }
    }

    fn identity(self, Identity { kind, name, selector, fields }: &'a Identity) -> d::Identity<'a> {
        let fields = self.strings(fields);
        match kind {
            IdentityKind::Unique => d::Identity::unique(name, selector, fields),
            IdentityKind::Key => d::Identity::key(name, selector, fields),
            IdentityKind::KeyRef(key) => d::Identity::keyref(name, key, selector, fields),
        }
    }

    fn wildcard(self, wildcard: &'a Wildcard<'a>) -> d::Wildcard<'a> {
        let new = if wildcard.except { d::Wildcard::except } else { d::Wildcard::only };
        let names = wildcard.exclusions.names.iter().map(|name| (&*name.namespace, &*name.local));
        let built = new(self.strings(wildcard.namespaces), wildcard.process)
            .not_named(self.0.alloc_slice_fill_iter(names));
        if wildcard.exclusions.declared { built.not_declared() } else { built }
    }

    fn test(self, test: &'a Test) -> d::Test<'a> {
        test.described(self.pairs(&test.prefixes))
    }
}
