//! What the description and the Rust types must agree on: prefixes, the shape of each content
//! model, and which components there are.

mod components;
mod content;
mod prefixes;
mod reach;

use std::collections::{BTreeMap, HashMap};

use xsdbind_runtime::engine::Version;
use xsdbind_runtime::engine::sort::{distinct, inserted, sort_by, sort_by_key};

use crate::Result;
use crate::model::{
    Attribute, ComplexType, Content, ElementId, Facets, Model, Name, NameTest, SimpleDefinition,
    SimpleType, Span, TypeId, TypeKind, XPath,
};

pub(crate) use components::{Component, Directory};
pub(crate) use content::{Slot, SlotGroup, SlotKind};
pub(crate) use prefixes::{has_fixed_module, is_module_name, module_names};

pub(crate) struct Layout<'m> {
    pub model: &'m Model,
    /// By module name. A namespace that only a path mentions is here too, and empty.
    pub namespaces: Vec<Namespace<'m>>,
    /// The elements that a document may have as its root.
    pub roots: Vec<ElementId>,
    /// By namespace.
    prefixes: BTreeMap<String, String>,
    /// By type: the group at the top of its content, which occurs once.
    contents: Vec<Option<SlotGroup>>,
}

/// The components of one namespace, in the order of their schema files.
pub(crate) struct Namespace<'m> {
    pub uri: String,
    pub module: String,
    pub types: Vec<TypeId>,
    pub elements: Vec<ElementId>,
    pub attributes: Vec<&'m Attribute>,
}

impl<'m> Layout<'m> {
    /// `modules` names some namespaces. With no `roots`, everything is kept.
    pub fn new(
        model: &'m Model,
        modules: &BTreeMap<String, String>,
        roots: &[String],
    ) -> Result<Self> {
        let names = module_names(model, modules)?;
        let prefixes = inserted(
            names
                .iter()
                .map(|(uri, module)| (uri.clone(), prefixes::prefix_of(uri, module).to_owned())),
        );
        let contents = model.types.iter().map(|_| None).collect();
        let mut layout =
            Self { model, namespaces: Vec::new(), roots: Vec::new(), prefixes, contents };
        for (index, definition) in model.types.iter().enumerate() {
            if let TypeKind::Complex(ComplexType {
                content: Content::Elements { particle, mixed },
                attributes,
                any_attribute,
                open_content,
                ..
            }) = &definition.kind
            {
                let is_bare = !mixed
                    && attributes.is_empty()
                    && any_attribute.is_none()
                    && open_content.is_none();
                layout.contents[index] = Some(content::arrange(&layout, particle, is_bare));
            }
        }
        layout.roots = reach::roots(&layout, roots)?;
        let kept = reach::kept(&layout, !roots.is_empty());

        let place = |span: &Option<Span>| span.as_ref().map(|span| (span.file, span.bytes.start));
        let own_types = distinct(kept.types).into_iter().filter(|id| !layout.is_builtin(*id));
        let mut types = by_namespace(own_types, |id| &model[*id].name);
        let mut elements = by_namespace(distinct(kept.elements).into_iter(), |id| &model[*id].name);
        let attributes = kept.attributes.iter().map(|index| &model.attributes[*index]);
        let mut attributes = by_namespace(attributes, |attribute| &attribute.name);
        for (uri, module) in names {
            let mut types = types.remove(&uri).unwrap_or_default();
            let mut elements = elements.remove(&uri).unwrap_or_default();
            let mut attributes = attributes.remove(&uri).unwrap_or_default();
            sort_by_key(&mut types, |id| (place(&model[*id].span), &model[*id].name));
            sort_by_key(&mut elements, |id| place(&model[*id].span));
            sort_by_key(&mut attributes, |attribute| place(&attribute.span));
            let is_empty = types.is_empty()
                && elements.is_empty()
                && attributes.is_empty()
                && !kept.with_groups.contains(&uri);
            if !is_empty
                || kept.mentioned.contains(uri.as_str())
                    && !uri.is_empty()
                    && !has_fixed_module(&uri)
            {
                layout.namespaces.push(Namespace { uri, module, types, elements, attributes });
            }
        }
        sort_by(&mut layout.namespaces, |a, b| a.module.cmp(&b.module));
        Ok(layout)
    }

    pub fn has_module(&self, name: &str) -> bool {
        self.namespaces.binary_search_by(|it| it.module.as_str().cmp(name)).is_ok()
    }

    pub fn prefix(&self, namespace: &str) -> &str {
        self.prefixes.get(namespace).map_or("", String::as_str)
    }

    /// A name as descriptions spell it.
    pub fn qualified(&self, name: &Name) -> String {
        match self.prefix(&name.namespace) {
            "" => name.local.clone(),
            prefix => format!("{prefix}:{}", name.local),
        }
    }

    pub fn type_name(&self, id: TypeId) -> String {
        self.qualified(&self.model[id].name)
    }

    pub fn element_name(&self, id: ElementId) -> String {
        self.qualified(&self.model[id].name)
    }

    pub fn content(&self, id: TypeId) -> Option<&SlotGroup> {
        self.contents[id.0].as_ref()
    }

    pub fn complex(&self, id: TypeId) -> Option<&'m ComplexType> {
        match &self.model[id].kind {
            TypeKind::Complex(complex) => Some(complex),
            TypeKind::Simple(_) => None,
        }
    }

    pub fn simple(&self, id: TypeId) -> Option<&'m SimpleType> {
        match &self.model[id].kind {
            TypeKind::Simple(simple) => Some(simple),
            TypeKind::Complex(_) => None,
        }
    }

    /// Of a simple type that is a restriction.
    pub fn facets(&self, id: TypeId) -> Option<&'m Facets> {
        match &self.simple(id)?.definition {
            SimpleDefinition::Restriction(facets) => Some(facets),
            _ => None,
        }
    }

    pub fn is_builtin(&self, id: TypeId) -> bool {
        id == TypeId::ANY_TYPE
            || matches!(&self.model[id].kind, TypeKind::Simple(simple) if matches!(simple.definition, SimpleDefinition::Builtin(_)))
    }

    /// Whether the description has an assertion or a type alternative.
    pub fn has_tests(&self) -> bool {
        let has_alternatives =
            |id: &ElementId| self.model[*id].alternatives.iter().any(|it| it.test.is_some());
        let in_type = |id: &TypeId| {
            let mut particles = self.content(*id).into_iter().flat_map(SlotGroup::descendants);
            self.complex(*id).is_some_and(|complex| !complex.assertions.is_empty())
                || self.facets(*id).is_some_and(|facets| !facets.assertions.is_empty())
                || particles.any(|it| matches!(it, SlotKind::Element(id) if has_alternatives(id)))
        };
        self.model.version == Version::V1_1
            && self
                .namespaces
                .iter()
                .any(|it| it.types.iter().any(in_type) || it.elements.iter().any(has_alternatives))
    }

    pub fn is_anonymous(&self, id: TypeId) -> bool {
        self.model[id].name.local.contains('/')
    }

    /// Whether a complex type has just the attributes and content of its complex base.
    pub fn is_unchanged(&self, id: TypeId) -> bool {
        let base_id = self.model[id].base;
        let Some((own, base)) =
            self.complex(id).zip(self.complex(base_id)).filter(|_| base_id != TypeId::ANY_TYPE)
        else {
            return false;
        };
        let same_use = |(a, b): (&Attribute, &Attribute)| {
            (&a.name, a.type_id, a.required, &a.value) == (&b.name, b.type_id, b.required, &b.value)
                && a.is_inheritable == b.is_inheritable
        };
        own.attributes.len() == base.attributes.len()
            && own.attributes.iter().zip(&base.attributes).all(same_use)
            && own.any_attribute == base.any_attribute
            && own.is_ambiguous == base.is_ambiguous
            && own.open_content == base.open_content
            && own.assertions.len() == base.assertions.len()
            && match (&own.content, &base.content) {
                (Content::Empty, Content::Empty) => true,
                (Content::Simple(a), Content::Simple(b)) => {
                    self.unrestricted(*a) == self.unrestricted(*b)
                }
                (Content::Elements { mixed: a, .. }, Content::Elements { mixed: b, .. }) => {
                    a == b && self.content(id) == self.content(base_id)
                }
                _ => false,
            }
    }

    /// The nearest simple type that says something: restrictions with no facets are passed over.
    pub fn unrestricted(&self, mut id: TypeId) -> TypeId {
        while self.facets(id).is_some_and(|facets| *facets == Facets::default()) {
            id = self.model[id].base;
        }
        id
    }

    /// The type, its base, and so on up to `xs:anyType`.
    pub fn ancestry(&self, id: TypeId) -> impl Iterator<Item = TypeId> {
        std::iter::successors(Some(id), |id| {
            (*id != TypeId::ANY_TYPE).then(|| self.model[*id].base)
        })
    }

    /// A selector or field as descriptions spell it.
    pub fn xpath(&self, alternatives: &[XPath]) -> String {
        let test = |test: &NameTest| match test {
            NameTest::Any => "*".to_owned(),
            NameTest::Namespace(namespace) => format!("{}:*", self.prefix(namespace)),
            NameTest::Name(name) => self.qualified(name),
        };
        let path = |path: &XPath| {
            let attribute = path.attribute.iter().map(|attribute| format!("@{}", test(attribute)));
            let steps = path.steps.iter().map(test).chain(attribute).collect::<Vec<_>>().join("/");
            format!(
                "{}{}",
                if path.descendants { ".//" } else { "" },
                if steps.is_empty() { "." } else { &steps }
            )
        };
        alternatives.iter().map(path).collect::<Vec<_>>().join("|")
    }
}

fn by_namespace<'m, T>(
    components: impl Iterator<Item = T>,
    name: impl Fn(&T) -> &'m Name,
) -> HashMap<&'m String, Vec<T>> {
    let mut groups = HashMap::<_, Vec<_>>::new();
    components.for_each(|it| groups.entry(&name(&it).namespace).or_default().push(it));
    groups
}

/// The namespaces that a path names.
fn namespaces_of(path: &XPath) -> impl Iterator<Item = &str> {
    path.steps.iter().chain(&path.attribute).filter_map(|test| match test {
        NameTest::Any => None,
        NameTest::Namespace(namespace) => Some(namespace.as_str()),
        NameTest::Name(name) => Some(name.namespace.as_str()),
    })
}
