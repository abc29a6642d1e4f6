//! What the variants of an `xsi:type` enum have in common.

use std::collections::{HashMap, HashSet};

use super::{Bindings, Member, Occurs, Origin, Role, Selector, Shape, Ty};
use crate::identifiers::Names;
use crate::layout::{Layout, SlotKind};
use crate::model::TypeId;

/// The enum's own methods, and those of standard traits that it would hide.
const RESERVED_METHODS: &[&str] = &[
    "clone",
    "clone_from",
    "cmp",
    "eq",
    "fmt",
    "from",
    "from_xml_as",
    "hash",
    "into",
    "max",
    "min",
    "ne",
    "partial_cmp",
    "read",
    "serialize",
    "to_owned",
    "to_xml_as",
    "try_from",
    "try_into",
    "validate",
    "write",
];

/// The conveniences of one enum.
pub(crate) struct Shared {
    pub accessors: Vec<Accessor>,
    /// The variants that are the one way to hold their Rust type.
    pub conversions: Vec<Member>,
}

/// A method for a field that every variant inherits.
pub(crate) struct Accessor {
    pub ident: String,
    /// The loosest of the fields', since a restriction may narrow it.
    pub occurs: Occurs,
    /// By variant.
    pub fields: Vec<Member>,
}

/// What a field is in XML, and its number among those that are the same.
type Key<'b> = (Role, &'b str, usize);

/// By the declared type of each enum.
pub(super) fn find(layout: &Layout<'_>, bindings: &Bindings) -> HashMap<TypeId, Shared> {
    let enums = bindings.items.iter().filter_map(|item| match (&item.origin, &item.shape) {
        (Origin::Derived(declared), Shape::Enum { by: Selector::TypeName, variants }) => {
            let accessors = accessors(layout, bindings, *declared, variants);
            Some((*declared, Shared { accessors, conversions: conversions(bindings, variants) }))
        }
        _ => None,
    });
    enums.collect()
}

fn accessors(
    layout: &Layout<'_>,
    bindings: &Bindings,
    declared: TypeId,
    variants: &[Member],
) -> Vec<Accessor> {
    let Some(first) = variants.first() else { return Vec::new() };
    let tables: Vec<HashMap<_, _>> =
        variants.iter().map(|variant| keyed_fields(bindings, variant).collect()).collect();
    let is_inherited = inherited_from(layout, declared);
    let mut names = Names::snake(RESERVED_METHODS);
    let accessor = |(key, field): (Key<'_>, &Member)| {
        let is_alike =
            |other: &&&Member| bindings.resolve(&other.ty) == bindings.resolve(&field.ty);
        let twins = tables.iter().map(|table| table.get(&key).filter(is_alike).copied().cloned());
        let fields = twins.collect::<Option<Vec<Member>>>().filter(|_| is_inherited(field))?;
        let occurs = match fields.iter().map(|field| field.occurs) {
            all if all.clone().any(Occurs::is_vec) => Occurs::ZeroOrMore,
            all if all.clone().any(|occurs| occurs == Occurs::Optional) => Occurs::Optional,
            _ => Occurs::Once,
        };
        let candidates = [field.ident.clone(), format!("{}_field", field.ident)];
        Some(Accessor { ident: names.claim(candidates, &field.ident), occurs, fields })
    };
    keyed_fields(bindings, first).filter_map(accessor).collect()
}

/// Empty unless the variant holds a struct of these bindings.
fn keyed_fields<'b>(
    bindings: &'b Bindings,
    variant: &'b Member,
) -> impl Iterator<Item = (Key<'b>, &'b Member)> {
    let fields = match bindings.resolve(&variant.ty) {
        Ty::Item(id) if matches!(bindings[*id].shape, Shape::Struct { .. }) => {
            bindings[*id].shape.members()
        }
        _ => &[],
    };
    let mut counts = HashMap::<_, usize>::new();
    fields.iter().map(move |field| {
        let count = counts.entry((field.role, &field.label)).or_default();
        *count += 1;
        ((field.role, field.label.as_str(), *count), field)
    })
}

/// A field that the variants merely happen to share would go with the next type that is added.
fn inherited_from(layout: &Layout<'_>, declared: TypeId) -> impl Fn(&Member) -> bool + use<> {
    let attributes = layout.complex(declared).into_iter().flat_map(|complex| &complex.attributes);
    let attributes: HashSet<_> = attributes.map(|it| layout.qualified(&it.name)).collect();
    let kinds = layout.content(declared).into_iter().flat_map(|group| group.descendants());
    // The fields of groups and wildcards have no label.
    let label = |kind: &SlotKind| match kind {
        SlotKind::Element(id) => layout.element_name(*id),
        _ => String::new(),
    };
    let particles: HashSet<_> = kinds.map(label).collect();
    move |field| match field.role {
        Role::Attribute => attributes.contains(&field.label),
        Role::Particle => particles.contains(&field.label),
        _ => true,
    }
}

/// Where aliases share a Rust type, it goes to the variant of the type that owns it.
fn conversions(bindings: &Bindings, variants: &[Member]) -> Vec<Member> {
    let item = |variant: &Member| match bindings.resolve(&variant.ty) {
        Ty::Item(id) => Some(*id),
        _ => None,
    };
    let mut counts = HashMap::<_, usize>::new();
    variants.iter().for_each(|variant| *counts.entry(item(variant)).or_default() += 1);
    let is_the_way = |variant: &&Member| {
        item(variant).is_some_and(|id| counts[&Some(id)] == 1 || variant.ty == Ty::Item(id))
    };
    variants.iter().filter(is_the_way).cloned().collect()
}
