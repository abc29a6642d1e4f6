//! Finds the items that the bindings need, one leading to the next.

use std::collections::HashMap;

use xsdbind_runtime::engine::sort::sort_by_key;

use super::naming::{Wish, type_wish};
use super::{Bindings, Existing, Item, ItemId, Member, Origin, Role, Shape, Ty, members};

use crate::identifiers::camel;
use crate::layout::{Component, Layout, SlotGroup};
use crate::model::{
    Block, Content, Derivation, ElementId, Name, SimpleDefinition, Span, TypeId, TypeKind,
};

pub(super) struct Builder<'l, 'm> {
    pub layout: &'l Layout<'m>,
    existing: &'l Existing,
    items: Vec<Item>,
    /// By item.
    wishes: Vec<Wish>,
    by_origin: HashMap<Origin, ItemId>,
    named_groups: HashMap<&'l Name, Vec<(&'l SlotGroup, ItemId)>>,
    /// Groups whose shape is yet to be worked out.
    groups: HashMap<ItemId, &'l SlotGroup>,
    /// The named complex types that derive directly from each type.
    children: HashMap<TypeId, Vec<TypeId>>,
    /// Whether an element of this type, that blocks this, needs an enum for `xsi:type`.
    polymorphic: HashMap<(TypeId, Block), bool>,
    /// By namespace.
    modules: HashMap<&'l str, usize>,
}

/// With `keep_all`, types that no element uses get an item too.
pub(super) fn build(
    layout: &Layout<'_>,
    existing: &Existing,
    keep_all: bool,
) -> (Bindings, Vec<Wish>) {
    let mut builder = Builder {
        layout,
        existing,
        items: Vec::new(),
        wishes: Vec::new(),
        by_origin: HashMap::new(),
        named_groups: HashMap::new(),
        groups: HashMap::new(),
        children: HashMap::new(),
        polymorphic: HashMap::new(),
        modules: layout
            .namespaces
            .iter()
            .enumerate()
            .map(|(index, it)| (&*it.uri, index))
            .collect(),
    };
    let named: Vec<_> = layout
        .namespaces
        .iter()
        .flat_map(|n| n.types.iter().copied())
        .filter(|id| !layout.is_anonymous(*id))
        .collect();
    for id in named.iter().filter(|id| layout.complex(**id).is_some()) {
        builder.children.entry(layout.model[*id].base).or_default().push(*id);
    }
    let mut roots = layout.roots.clone();
    roots.sort_by_cached_key(|id| layout.element_name(*id));
    let roots = roots.into_iter().map(|id| {
        let member =
            builder.element_variant(id, |builder| Ty::Item(builder.item(Origin::Root(id))));
        (member, builder.element_wish(id, false))
    });
    let roots = members::name_variants(roots.collect());
    let unasked = named
        .into_iter()
        .filter(|id| keep_all && !layout.complex(*id).is_some_and(|complex| complex.is_abstract))
        .filter_map(|id| builder.type_ty(id).item())
        .collect();
    let mut next = 0;
    while next < builder.items.len() {
        builder.items[next].shape = builder.shape(ItemId(next));
        next += 1;
    }
    let document_traits = vec!["Debug", "Clone", "PartialEq"];
    (
        Bindings { items: builder.items, roots, unasked, document_traits, ..Bindings::default() },
        builder.wishes,
    )
}

impl<'l> Builder<'l, '_> {
    /// The Rust type of a schema type, `xsi:type` aside.
    pub fn type_ty(&mut self, id: TypeId) -> Ty {
        let id = if self.layout.is_anonymous(id) { self.shape_owner(id) } else { id };
        match &self.layout.model[id].kind {
            _ if id == TypeId::ANY_TYPE => Ty::AnyContent,
            TypeKind::Simple(simple) => match simple.definition {
                SimpleDefinition::Builtin(builtin) => Ty::Builtin(builtin),
                _ => Ty::Item(self.item(Origin::Type(id))),
            },
            TypeKind::Complex(_) => Ty::Item(self.item(Origin::Type(id))),
        }
    }

    /// The Rust type of a particle that names this element.
    pub fn particle_ty(&mut self, id: ElementId) -> Ty {
        let element = &self.layout.model[id];
        if element.is_abstract || !element.substitutes.is_empty() {
            Ty::Item(self.item(Origin::Substitutes(id)))
        } else {
            self.content_ty(id)
        }
    }

    /// The Rust type of what this very element holds.
    pub fn content_ty(&mut self, id: ElementId) -> Ty {
        let element = &self.layout.model[id];
        let ty = if element.alternatives.is_empty() {
            self.declared_ty(element.type_id, element.block)
        } else {
            Ty::Item(self.item(Origin::Alternatives(id)))
        };
        if element.nillable { Ty::Nillable(Box::new(ty)) } else { ty }
    }

    /// The Rust type of a schema type, and of those that `xsi:type` may put in its place.
    pub fn declared_ty(&mut self, declared: TypeId, block: Block) -> Ty {
        if self.is_polymorphic(declared, block) {
            Ty::Item(self.item(Origin::Derived(declared)))
        } else {
            self.type_ty(declared)
        }
    }

    /// The item for a group within `owner`. All uses of a named group share one.
    pub fn group_ty(&mut self, group: &'l SlotGroup, owner: ItemId, name_in_owner: &str) -> Ty {
        let shared = group.name.as_ref().and_then(|name| self.named_groups.get(name));
        if let Some((_, id)) = shared.into_iter().flatten().find(|(known, _)| *known == group) {
            return Ty::Item(*id);
        }
        let (owner_item, owner_wish) = (&self.items[owner.0], &self.wishes[owner.0]);
        let (about, module, span, wish) = match &group.name {
            Some(name) => (
                format!("The group `{}`.", self.layout.qualified(name)),
                self.module_of(name),
                None,
                Wish::for_named_group(&name.local),
            ),
            None => (
                "A group within one type's content.".to_owned(),
                owner_item.module,
                owner_item.span.clone(),
                owner_wish.for_part(name_in_owner),
            ),
        };
        let id = self.push(Origin::Group(about), module, span, wish);
        self.groups.insert(id, group);
        if let Some(name) = &group.name {
            self.named_groups.entry(name).or_default().push((group, id));
        }
        Ty::Item(id)
    }

    /// The type and its named descendants that are neither abstract nor blocked.
    pub fn concrete_forms(&self, declared: TypeId, by_element: Block) -> Vec<TypeId> {
        let by_type =
            self.layout.complex(declared).map(|complex| complex.block).unwrap_or_default();
        let is_open =
            |id: &&TypeId| match self.layout.complex(**id).map(|complex| complex.derivation) {
                Some(Derivation::Extension) => !by_element.extension && !by_type.extension,
                _ => !by_element.restriction && !by_type.restriction,
            };
        let mut forms = vec![declared];
        let mut next = 0;
        while let Some(id) = forms.get(next) {
            forms.extend(self.children.get(id).into_iter().flatten().filter(is_open));
            next += 1;
        }
        forms.retain(|id| !self.layout.complex(*id).is_some_and(|complex| complex.is_abstract));
        sort_by_key(&mut forms, |id| (*id != declared, &self.layout.model[*id].name));
        forms
    }

    /// The head unless it is abstract, and its substitutes.
    pub fn element_forms(&self, head: ElementId) -> Vec<ElementId> {
        let element = &self.layout.model[head];
        (!element.is_abstract)
            .then_some(head)
            .into_iter()
            .chain(element.substitutes.iter().copied())
            .collect()
    }

    pub fn element_variant(&mut self, id: ElementId, ty: impl FnOnce(&mut Self) -> Ty) -> Member {
        let name = self.layout.element_name(id);
        let facts = format!("The element `{name}`.");
        Member {
            component: Some(Component::Element(id)),
            doc: self.layout.model[id].doc.clone(),
            ..Member::new(Role::Variant, ty(self), name, facts)
        }
    }

    fn is_polymorphic(&mut self, declared: TypeId, block: Block) -> bool {
        let Some(complex) = self.layout.complex(declared).filter(|_| declared != TypeId::ANY_TYPE)
        else {
            return false;
        };
        if let Some(known) = self.polymorphic.get(&(declared, block)) {
            return *known;
        }
        let body = self.body_of(declared);
        let differs = |derived| self.body_of(derived) != body;
        let is_polymorphic =
            complex.is_abstract || self.concrete_forms(declared, block).into_iter().any(differs);
        self.polymorphic.insert((declared, block), is_polymorphic);
        is_polymorphic
    }

    fn item(&mut self, origin: Origin) -> ItemId {
        if let Some(id) = self.by_origin.get(&origin) {
            return *id;
        }
        let model = self.layout.model;
        let (name, span, wish) = match origin {
            Origin::Root(id) => {
                (&model[id].name, &model[id].span, Wish::for_element(&model[id].name.local))
            }
            Origin::Substitutes(id) => (
                &model[id].name,
                &model[id].span,
                Wish::for_substitutes(&model[id].name.local, model[id].is_abstract),
            ),
            Origin::Type(id) => {
                (&model[id].name, &model[id].span, type_wish(&model[id].name.local))
            }
            Origin::Derived(id) => {
                (&model[id].name, &model[id].span, Wish::for_derived(&camel(&model[id].name.local)))
            }
            Origin::Alternatives(id) => {
                let types =
                    model[id].alternatives.iter().map(|it| self.layout.type_name(it.type_id));
                (
                    &model[id].name,
                    &model[id].span,
                    Wish::for_alternatives(&model[id].name.local, types),
                )
            }
            Origin::Group(_) => unreachable!("groups are made by `group_ty`"),
        };
        // A local element may be in no namespace, and then its enum goes where it is declared.
        let home = span.as_ref().filter(|_| matches!(origin, Origin::Alternatives(_)));
        let home = home.and_then(|span| self.modules.get(&*model.files[span.file].namespace));
        let module = home.copied().unwrap_or_else(|| self.module_of(name));
        let id = self.push(origin.clone(), module, span.clone(), wish);
        self.by_origin.insert(origin, id);
        id
    }

    fn push(&mut self, origin: Origin, module: usize, span: Option<Span>, wish: Wish) -> ItemId {
        let labels = match origin {
            Origin::Derived(id) => self
                .concrete_forms(id, Block::default())
                .into_iter()
                .map(|id| self.layout.type_name(id))
                .collect(),
            Origin::Substitutes(id) => {
                self.element_forms(id).into_iter().map(|id| self.layout.element_name(id)).collect()
            }
            _ => Vec::new(),
        };
        let existing = self.existing.item(self.layout, &origin, &labels);
        let (ident, size) =
            existing.map(|item| (item.ident.clone(), item.size)).unwrap_or_default();
        self.items.push(Item {
            origin,
            module,
            ident,
            shape: Shape::Opaque,
            traits: existing.map(|item| item.traits.clone()).unwrap_or_default(),
            derives: Vec::new(),
            size,
            is_extern: existing.is_some(),
            span,
        });
        self.wishes.push(wish);
        ItemId(self.items.len() - 1)
    }

    fn module_of(&self, name: &Name) -> usize {
        self.modules.get(&*name.namespace).copied().unwrap_or_default()
    }

    fn shape(&mut self, id: ItemId) -> Shape {
        let item = &self.items[id.0];
        match item.origin {
            Origin::Type(type_id) if self.shape_owner(type_id) != type_id => {
                Shape::Alias(self.type_ty(self.shape_owner(type_id)))
            }
            _ if item.is_extern => Shape::Opaque,
            Origin::Root(element) => Shape::Root(self.content_ty(element)),
            Origin::Derived(declared) => self.derived_shape(declared),
            Origin::Substitutes(head) => self.substitutes_shape(head),
            Origin::Alternatives(element) => self.alternatives_shape(element),
            Origin::Group(_) => self
                .groups
                .remove(&id)
                .map_or(Shape::Opaque, |group| self.group_shape(id, group, Vec::new())),
            Origin::Type(type_id) => match &self.layout.model[type_id].kind {
                TypeKind::Simple(simple) => self.simple_shape(type_id, simple),
                TypeKind::Complex(complex) => self.complex_shape(id, type_id, complex),
            },
        }
    }

    /// The type whose Rust type serves for this one, which adds nothing to it.
    fn shape_owner(&self, id: TypeId) -> TypeId {
        let layout = self.layout;
        let Some(complex) = layout.complex(id) else { return layout.unrestricted(id) };
        let is_only_a_value = complex.attributes.is_empty()
            && complex.any_attribute.is_none()
            && complex.assertions.is_empty();
        match complex.content {
            Content::Simple(value)
                if is_only_a_value && layout.is_anonymous(id) && !layout.is_unchanged(id) =>
            {
                if layout.is_anonymous(value) {
                    layout.unrestricted(value)
                } else {
                    value
                }
            }
            _ => {
                let can_own = |step: &TypeId| {
                    *step == id
                        || !layout.is_anonymous(*step)
                            && layout.complex(*step).is_some_and(|complex| !complex.is_abstract)
                };
                self.same_bodied(id).filter(can_own).last().unwrap_or(id)
            }
        }
    }

    fn body_of(&self, id: TypeId) -> TypeId {
        self.same_bodied(id).last().unwrap_or(id)
    }

    /// The type, and each base that it is unchanged from.
    fn same_bodied(&self, id: TypeId) -> impl Iterator<Item = TypeId> {
        std::iter::successors(Some(id), |id| {
            self.layout.is_unchanged(*id).then(|| self.layout.model[*id].base)
        })
    }
}
