//! Decides the Rust types: their shapes, their names, and where they need a box.

mod alternatives;
mod boxing;
mod builder;
mod complex;
mod customise;
mod derives;
mod existing;
mod graph;
pub(crate) mod markdown;
mod members;
mod naming;
mod shared;
mod short_names;
mod simple;
mod traits;
mod untyped;

use std::collections::HashMap;
use std::ops::Index;

use xsdbind_runtime::engine::Builtin;

pub(crate) use existing::Existing;
#[cfg(feature = "cli")]
pub(crate) use graph::Graph;
pub(crate) use shared::{Accessor, Shared};

use crate::layout::{Component, Layout};
use crate::model::{ElementId, Span, TypeId, ValueConstraint};
use crate::{Config, Floats, Names, Result};

pub(crate) fn lower(layout: &Layout<'_>, config: &Config, existing: &Existing) -> Result<Bindings> {
    let (mut bindings, mut wishes) = builder::build(layout, existing, config.roots.is_empty());
    bindings.floats = config.floats;
    if config.names == Names::Short {
        short_names::shorten(layout, existing, &bindings, &mut wishes);
    }
    naming::name_items(layout, existing, &mut bindings, wishes);
    untyped::apply(layout, &config.untyped, &mut bindings)?;
    boxing::add_boxes(&mut bindings);
    traits::add_traits(&mut bindings);
    customise::apply(layout, config, &mut bindings)?;
    if config.accessors {
        bindings.shared = shared::find(layout, &bindings);
    }
    Ok(bindings)
}

#[derive(Default)]
pub(crate) struct Bindings {
    pub items: Vec<Item>,
    /// The variants of `Document`.
    pub roots: Vec<Member>,
    /// The types that are generated whether or not anything holds them.
    pub unasked: Vec<ItemId>,
    pub document_traits: Vec<&'static str>,
    pub floats: Floats,
    /// By the declared type of an `xsi:type` enum, if they were asked for.
    pub shared: HashMap<TypeId, Shared>,
    pub warnings: Vec<crate::Diagnostic>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct ItemId(pub usize);

/// One Rust type.
pub(crate) struct Item {
    pub origin: Origin,
    /// An index into the layout's namespaces.
    pub module: usize,
    pub ident: String,
    pub shape: Shape,
    /// The standard traits that it has.
    pub traits: Vec<&'static str>,
    /// Other derives, from the configuration.
    pub derives: Vec<String>,
    /// An upper bound on its size in bytes.
    pub size: usize,
    /// Other bindings define it, and the module only re-exports it.
    pub is_extern: bool,
    /// Orders the items of a module.
    pub span: Option<Span>,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) enum Origin {
    /// A global element.
    Root(ElementId),
    Type(TypeId),
    /// A type, and those that `xsi:type` may put in its place.
    Derived(TypeId),
    /// An element, and its substitutes.
    Substitutes(ElementId),
    /// The types that an element's attributes may select.
    Alternatives(ElementId),
    /// A group within some type's content, described in words.
    Group(String),
}

pub(crate) enum Shape {
    /// Extern, or not yet worked out.
    Opaque,
    Root(Ty),
    Alias(Ty),
    Newtype {
        inner: Ty,
        keeps: Keeps,
    },
    List(Ty),
    /// The label of each variant is its value.
    Enumeration(Vec<Member>),
    Union(Vec<Member>),
    Struct {
        fields: Vec<Member>,
        in_any_order: bool,
    },
    Enum {
        by: Selector,
        variants: Vec<Member>,
    },
}

/// What a restricted value is made from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Keeps {
    Text,
    Value,
    /// The value with its spelling, which a pattern constrains.
    Both,
}

/// What picks the variant of an enum.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Selector {
    Alternative,
    ElementName,
    TypeName,
    SelectedType,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Ty {
    Builtin(Builtin),
    Item(ItemId),
    Nillable(Box<Ty>),
    AnyContent,
    AnyElement,
    AnyAttribute,
    MixedText,
    OpenElement,
    /// The payload of a variant that has none.
    Unit,
}

/// A field or variant.
#[derive(Debug, Clone)]
pub(crate) struct Member {
    pub ident: String,
    pub role: Role,
    pub ty: Ty,
    pub occurs: Occurs,
    pub is_boxed: bool,
    /// What the description calls it.
    pub label: String,
    /// The element that it holds, or the type that selects it.
    pub component: Option<Component>,
    /// With the simple type that reads its text.
    pub constant: Option<(ValueConstraint, TypeId)>,
    /// The schema's own words.
    pub doc: Option<String>,
    /// What it is in XML, as Markdown.
    pub facts: String,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Role {
    Attribute,
    AnyAttributes,
    Value,
    Particle,
    Text,
    OpenContent,
    /// A member of a union whose usual spelling an earlier member might take.
    AmbiguousMember,
    Variant,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Occurs {
    Once,
    Optional,
    ZeroOrMore,
    OneOrMore,
}

impl Bindings {
    /// Whether it is a float that keeps its text.
    pub fn is_spelled(&self, builtin: Builtin) -> bool {
        self.floats == Floats::Spelled && matches!(builtin, Builtin::Float | Builtin::Double)
    }

    /// The type behind any alias.
    pub fn resolve<'a>(&'a self, ty: &'a Ty) -> &'a Ty {
        let Ty::Item(id) = ty else { return ty };
        if let Shape::Alias(target) = &self[*id].shape { target } else { ty }
    }
}

impl Index<ItemId> for Bindings {
    type Output = Item;

    fn index(&self, id: ItemId) -> &Item {
        &self.items[id.0]
    }
}

impl Ty {
    /// The item that it is, or is when not nil.
    pub fn item(&self) -> Option<ItemId> {
        match self {
            Self::Item(id) => Some(*id),
            Self::Nillable(inner) => inner.item(),
            _ => None,
        }
    }
}

impl Shape {
    /// The one type that it holds, if it has no members.
    pub fn wrapped(&self) -> Option<&Ty> {
        match self {
            Self::Root(ty) | Self::Alias(ty) | Self::List(ty) | Self::Newtype { inner: ty, .. } => {
                Some(ty)
            }
            _ => None,
        }
    }

    fn wrapped_mut(&mut self) -> Option<&mut Ty> {
        match self {
            Self::Root(ty) | Self::Alias(ty) | Self::List(ty) | Self::Newtype { inner: ty, .. } => {
                Some(ty)
            }
            _ => None,
        }
    }

    pub fn members(&self) -> &[Member] {
        match self {
            Self::Enumeration(members)
            | Self::Union(members)
            | Self::Struct { fields: members, .. }
            | Self::Enum { variants: members, .. } => members,
            _ => &[],
        }
    }

    fn members_mut(&mut self) -> &mut [Member] {
        match self {
            Self::Enumeration(members)
            | Self::Union(members)
            | Self::Struct { fields: members, .. }
            | Self::Enum { variants: members, .. } => members,
            _ => &mut [],
        }
    }
}

impl Member {
    fn new(role: Role, ty: Ty, label: String, facts: String) -> Self {
        Self {
            ident: String::new(),
            role,
            ty,
            occurs: Occurs::Once,
            is_boxed: false,
            label,
            component: None,
            constant: None,
            doc: None,
            facts,
        }
    }

    /// The value that `new` gives it, so that the caller need not.
    pub fn filled_in(&self) -> Option<(&str, TypeId)> {
        match &self.constant {
            Some((ValueConstraint::Fixed(text), type_id)) if self.occurs == Occurs::Once => {
                Some((text, *type_id))
            }
            _ => None,
        }
    }

    /// Whether `new` takes it.
    pub fn is_required(&self) -> bool {
        matches!(self.occurs, Occurs::Once | Occurs::OneOrMore)
            && self.role != Role::Text
            && self.filled_in().is_none()
    }
}

impl Occurs {
    pub fn is_vec(self) -> bool {
        matches!(self, Self::ZeroOrMore | Self::OneOrMore)
    }
}
