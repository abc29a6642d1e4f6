//! The keys of a type's object.

use std::rc::Rc;

use compact_str::{CompactString, format_compact};
use rustc_hash::FxHashMap;

use crate::schema::{Body, ContentModel, Element, ElementId, Name, NodeKind, Schema, TypeId};

pub(super) const VALUE: &str = "$value";
pub(super) const CONTENT: &str = "$content";
pub(super) const ANY: &str = "$any";
pub(super) const ORDER: &str = "$order";
pub(super) const ATTRIBUTE_ORDER: &str = "$attributeOrder";
pub(super) const NAMESPACES: &str = "$namespaces";
pub(super) const TYPE: &str = "@xsi:type";
pub(super) const NIL: &str = "@xsi:nil";

/// The attributes that any element may have, in their usual order.
pub(super) const INSTANCE: [&str; 4] =
    [TYPE, NIL, "@xsi:schemaLocation", "@xsi:noNamespaceSchemaLocation"];

pub(super) struct Keys<'s> {
    /// By the body's index.
    pub attributes: Vec<CompactString>,
    /// In the order of their first places in the content model.
    pub slots: Vec<Slot<'s>>,
    /// Valid children can only come slot by slot, except within a substitution group or `xs:all`.
    pub is_linear: bool,
    by_attribute_key: FxHashMap<CompactString, usize>,
    by_key: FxHashMap<&'s str, usize>,
    by_name: FxHashMap<Option<u32>, usize>,
}

/// All children of one name, or all that wildcards let in.
pub(super) struct Slot<'s> {
    pub key: &'s str,
    pub element: Option<&'s Element>,
    pub is_array: bool,
    /// The earliest particle of a declared child, and its declaration there.
    pub first_place: Option<(u32, ElementId)>,
    last_leaf: u32,
}

/// The keys of the types met so far.
#[derive(Default)]
pub(super) struct KeyCache<'s>(FxHashMap<*const Body, Rc<Keys<'s>>>);

impl<'s> KeyCache<'s> {
    pub fn of(&mut self, schema: &'s Schema, body: &'s Body) -> Rc<Keys<'s>> {
        Rc::clone(self.0.entry(body).or_insert_with(|| Rc::new(Keys::new(schema, body))))
    }
}

impl<'s> Keys<'s> {
    pub fn slot_named(&self, key: &str) -> Option<usize> {
        self.by_key.get(key).copied()
    }

    /// `None` asks for the slot of wildcards.
    #[inline]
    pub fn slot_of(&self, element: Option<&Element>) -> Option<usize> {
        self.by_name.get(&element.map(|element| element.name_id)).copied()
    }

    /// Where an attribute stands unless [`ATTRIBUTE_ORDER`] says otherwise.
    pub fn attribute_rank<'k>(&self, key: &'k str) -> (usize, &'k str) {
        let declared = || Some(INSTANCE.len() + self.attribute_named(key)?);
        (
            INSTANCE.iter().position(|known| *known == key).or_else(declared).unwrap_or(usize::MAX),
            key,
        )
    }

    pub fn attribute_named(&self, key: &str) -> Option<usize> {
        self.by_attribute_key.get(key).copied()
    }

    fn new(schema: &'s Schema, body: &'s Body) -> Self {
        let names: Vec<_> = body.attributes.iter().map(|attribute| &attribute.name).collect();
        let attributes: Vec<_> = shortest(&names).map(|key| format_compact!("@{key}")).collect();
        let mut keys = Self {
            by_attribute_key: attributes.iter().cloned().zip(0..).collect(),
            attributes,
            slots: Vec::new(),
            is_linear: true,
            by_key: FxHashMap::default(),
            by_name: FxHashMap::default(),
        };
        if let Some(model) = body.model() {
            keys.add_particles(schema, model);
        }
        let names: Vec<_> =
            keys.slots.iter().filter_map(|slot| Some(&slot.element?.name)).collect();
        let declared = keys.slots.iter_mut().filter(|slot| slot.element.is_some());
        declared.zip(shortest(&names)).for_each(|(slot, key)| slot.key = key);
        keys.by_key =
            keys.slots.iter().enumerate().map(|(index, slot)| (slot.key, index)).collect();
        for (other, own) in &schema.aliases.names {
            if let Some(slot) = keys.slot_named(own) {
                keys.by_key.entry(other).or_insert(slot);
            }
            if let Some(index) = keys.attribute_named(&format!("@{own}")) {
                keys.by_attribute_key.entry(format_compact!("@{other}")).or_insert(index);
            }
        }
        keys
    }

    fn add_particles(&mut self, schema: &'s Schema, model: &ContentModel) {
        for (leaf, node) in (0..).zip(model.nodes()) {
            match node.kind {
                NodeKind::Element(id) => {
                    let mut members = [&schema.element(id).substitutes[..], &[id]].concat();
                    members.retain(|id| !schema.element(*id).is_abstract);
                    members.sort_by_key(|id| {
                        let name = &schema.element(*id).name;
                        (name.local(), schema.uri(name))
                    });
                    members.into_iter().for_each(|id| self.add(schema, model, leaf, Some(id)));
                }
                NodeKind::Wildcard(_) => self.add(schema, model, leaf, None),
                _ => self.is_linear &= node.max <= 1,
            }
        }
    }

    fn add(&mut self, schema: &'s Schema, model: &ContentModel, leaf: u32, id: Option<ElementId>) {
        let (element, first_place) = (id.map(|id| schema.element(id)), id.map(|id| (leaf, id)));
        let is_array = element.is_none() || model.up_from(leaf).any(|up| model.node(up).max > 1);
        let Some(index) = self.slot_of(element) else {
            self.by_name.insert(element.map(|element| element.name_id), self.slots.len());
            return self.slots.push(Slot {
                key: ANY,
                element,
                is_array,
                first_place,
                last_leaf: leaf,
            });
        };
        let slot = &mut self.slots[index];
        let shared_group = model.up_from(leaf).find(|up| *up <= slot.last_leaf).unwrap_or(0);
        slot.is_array |= is_array || !matches!(model.node(shared_group).kind, NodeKind::Choice);
        slot.last_leaf = leaf;
        self.is_linear = false;
    }
}

/// The key of a global element among all others.
pub(super) fn document_key<'s>(schema: &Schema, name: &'s Name) -> &'s str {
    let namesakes = schema.namespaces.iter().filter(|n| n.elements.contains_key(name.local()));
    if namesakes.count() > 1 { &name.qualified } else { name.local() }
}

/// The types of this local name that derive from `declared`.
pub(super) fn derived_types(
    schema: &Schema,
    declared: TypeId,
    local: &str,
) -> impl Iterator<Item = TypeId> {
    let named = schema.namespaces.iter().filter_map(move |n| n.types.get(local).copied());
    named.filter(move |id| schema.may_replace(declared, *id, Default::default()))
}

/// The value of [`TYPE`] that puts `actual` in place of `declared`.
pub(super) fn type_key(schema: &Schema, declared: TypeId, actual: TypeId) -> &str {
    let name = &schema.type_of(actual).name;
    let clashes = derived_types(schema, declared, name.local()).count() > 1;
    if clashes { &name.qualified } else { name.local() }
}

/// Each local name, with its prefix if another of `names` shares it.
fn shortest<'s>(names: &[&'s Name]) -> impl Iterator<Item = &'s str> {
    let mut counts = FxHashMap::<&str, usize>::default();
    names.iter().for_each(|name| *counts.entry(name.local()).or_default() += 1);
    names.iter().map(move |name| match counts[name.local()] {
        1 => name.local(),
        _ => name.qualified.as_str(),
    })
}
