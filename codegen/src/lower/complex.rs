//! The shapes of complex types, of their groups, and of what may stand in for a type or element.

use xsdbind_runtime::engine::{Version, namespaces_in_words};

use super::builder::Builder;
use super::markdown::code;
use super::members::{name_fields, name_variants};
use super::naming::Wish;
use super::{ItemId, Member, Occurs, Role, Selector, Shape, Ty};
use crate::layout::{Component, Slot, SlotGroup, SlotKind};
use crate::load::XSI;
use crate::model::{
    Attribute, Block, ComplexType, Compositor, Content, ElementId, Namespaces, TypeId,
    ValueConstraint, Wildcard,
};

impl<'l> Builder<'l, '_> {
    pub(super) fn complex_shape(
        &mut self,
        item: ItemId,
        id: TypeId,
        complex: &ComplexType,
    ) -> Shape {
        // A document keeps the `xsi:` attributes of any element, whether or not its type names them.
        let has_field = |attribute: &&Attribute| {
            self.layout.model.version == Version::V1_0 || attribute.name.namespace != XSI
        };
        let attributes = Vec::from_iter(complex.attributes.iter().filter(has_field));
        let mut fields: Vec<_> =
            attributes.into_iter().map(|attribute| self.attribute_field(attribute)).collect();
        let mut add = |name: &str, role, ty, occurs, facts: String| {
            fields.push((
                Member { occurs, ..Member::new(role, ty, String::new(), facts) },
                Wish::for_member(0, name, true),
            ));
        };
        if let Some(wildcard) = &complex.any_attribute {
            let facts = format!("Other attributes, {}.", wildcard_in_words(wildcard));
            add("any_attributes", Role::AnyAttributes, Ty::AnyAttribute, Occurs::ZeroOrMore, facts);
        }
        match complex.content {
            Content::Simple(value) => add(
                "value",
                Role::Value,
                self.type_ty(value),
                Occurs::Once,
                "The element's text.".to_owned(),
            ),
            Content::Elements { mixed: true, .. } => add(
                "text",
                Role::Text,
                Ty::MixedText,
                Occurs::Once,
                "The text between the children.".to_owned(),
            ),
            Content::Elements { .. } | Content::Empty => {}
        }
        if let Some(open) = &complex.open_content {
            let place = if open.is_interleaved { "among" } else { "after" };
            let facts = format!(
                "Other elements {place} the children, {}.",
                wildcard_in_words(&open.wildcard)
            );
            add("open_content", Role::OpenContent, Ty::OpenElement, Occurs::ZeroOrMore, facts);
        }
        match self.layout.content(id) {
            Some(group) => self.group_shape(item, group, fields),
            None => Shape::Struct { fields: name_fields(fields), in_any_order: false },
        }
    }

    /// `members` are the fields that come before the group's own.
    pub(super) fn group_shape(
        &mut self,
        item: ItemId,
        group: &'l SlotGroup,
        mut members: Vec<(Member, Wish)>,
    ) -> Shape {
        members.extend(group.members.iter().map(|slot| self.particle_member(item, group, slot)));
        match group.compositor {
            Compositor::Choice => {
                Shape::Enum { by: Selector::Alternative, variants: name_variants(members) }
            }
            compositor => Shape::Struct {
                fields: name_fields(members),
                in_any_order: compositor == Compositor::All,
            },
        }
    }

    pub(super) fn derived_shape(&mut self, declared: TypeId) -> Shape {
        let variants = self.concrete_forms(declared, Block::default()).into_iter().map(|id| {
            let name = self.layout.type_name(id);
            let facts = if id == declared {
                format!("The declared type, `{name}`.")
            } else {
                format!("`xsi:type=\"{name}\"`")
            };
            (
                Member {
                    component: Some(Component::Type(id)),
                    ..Member::new(Role::Variant, self.type_ty(id), name, facts)
                },
                self.name_wish(0, &self.layout.model[id].name, false),
            )
        });
        Shape::Enum { by: Selector::TypeName, variants: name_variants(variants.collect()) }
    }

    pub(super) fn substitutes_shape(&mut self, head: ElementId) -> Shape {
        let variants = self.element_forms(head).into_iter();
        let variants = variants.map(|id| {
            (
                self.element_variant(id, |builder| builder.content_ty(id)),
                self.element_wish(id, false),
            )
        });
        Shape::Enum { by: Selector::ElementName, variants: name_variants(variants.collect()) }
    }

    fn attribute_field(&mut self, attribute: &Attribute) -> (Member, Wish) {
        let name = self.layout.qualified(&attribute.name);
        let facts =
            format!("The attribute `{name}`{}.", constraint_in_words(attribute.value.as_ref()));
        let member = Member {
            occurs: if attribute.required { Occurs::Once } else { Occurs::Optional },
            constant: attribute.value.clone().map(|value| (value, attribute.type_id)),
            doc: attribute.doc.clone(),
            ..Member::new(Role::Attribute, self.type_ty(attribute.type_id), name, facts)
        };
        (member, self.attribute_wish(&attribute.name))
    }

    fn particle_member(
        &mut self,
        owner: ItemId,
        parent: &SlotGroup,
        slot: &'l Slot,
    ) -> (Member, Wish) {
        let is_field = parent.compositor != Compositor::Choice;
        let times = bounds_in_words(slot);
        let (mut member, wish) = match &slot.kind {
            SlotKind::Element(id) => {
                (self.element_member(*id, &times), self.element_wish(*id, is_field))
            }
            SlotKind::Wildcard(wildcard) => {
                let facts = format!("An element {}{times}.", wildcard_in_words(wildcard));
                (
                    Member::new(Role::Particle, Ty::AnyElement, String::new(), facts),
                    Wish::for_member(2, "any", is_field),
                )
            }
            SlotKind::Group(group) => {
                let name = self.group_name(parent, slot, group);
                let kind = if group.compositor == Compositor::Choice {
                    "A choice"
                } else {
                    "A group of elements"
                };
                let ty = self.group_ty(group, owner, &name);
                (
                    Member::new(Role::Particle, ty, String::new(), format!("{kind}{times}.")),
                    Wish::for_member(2, &name, is_field),
                )
            }
        };
        // An enum has no variant for nothing, so a choice that may match nothing is optional.
        let is_choice =
            matches!(&slot.kind, SlotKind::Group(group) if group.compositor == Compositor::Choice);
        member.occurs = match (slot.repeats(), slot.is_nullable()) {
            (true, true) => Occurs::ZeroOrMore,
            (true, false) => Occurs::OneOrMore,
            (false, true) if is_field && (slot.min == 0 || is_choice) => Occurs::Optional,
            (false, _) => Occurs::Once,
        };
        member.label = slot.label.clone().unwrap_or(member.label);
        member.doc = slot.doc.clone().or(member.doc);
        (member, wish)
    }

    fn element_member(&mut self, id: ElementId, times: &str) -> Member {
        let (name, element) = (self.layout.element_name(id), &self.layout.model[id]);
        let is_plain_value = self.layout.complex(element.type_id).is_none()
            && element.alternatives.is_empty()
            && !element.nillable
            && !element.is_abstract
            && element.substitutes.is_empty();
        let fixed = element
            .value
            .clone()
            .filter(|value| is_plain_value && matches!(value, ValueConstraint::Fixed(_)));
        let facts =
            format!("The element `{name}`{times}{}.", constraint_in_words(element.value.as_ref()));
        Member {
            component: Some(Component::Element(id)),
            constant: fixed.map(|value| (value, element.type_id)),
            doc: element.doc.clone(),
            ..Member::new(Role::Particle, self.particle_ty(id), name, facts)
        }
    }

    /// Its own name; `choice` for a type's only choice; or else after its first element.
    fn group_name(&self, parent: &SlotGroup, slot: &Slot, group: &SlotGroup) -> String {
        if let Some(name) = &group.name {
            return name.local.clone();
        }
        let is_anonymous_choice = |slot: &&Slot| matches!(&slot.kind, SlotKind::Group(g) if g.compositor == Compositor::Choice && g.name.is_none());
        let first = slot.first_element().map_or("any", |id| &self.layout.model[id].name.local);
        match group.compositor {
            Compositor::Choice
                if parent.members.iter().filter(is_anonymous_choice).nth(1).is_none() =>
            {
                "choice".to_owned()
            }
            Compositor::Choice => format!("{first}_choice"),
            Compositor::Sequence | Compositor::All => format!("{first}_group"),
        }
    }
}

/// Empty where the Rust type says it all.
fn bounds_in_words(slot: &Slot) -> String {
    match (slot.min, slot.max) {
        (_, Some(1)) | (0, None) => String::new(),
        (1, None) => ", at least once".to_owned(),
        (min, None) => format!(", at least {min} times"),
        (0, Some(max)) => format!(", at most {max} times"),
        (min, Some(max)) if min == max => format!(", {min} times"),
        (min, Some(max)) => format!(", {min} to {max} times"),
    }
}

fn constraint_in_words(value: Option<&ValueConstraint>) -> String {
    match value {
        Some(ValueConstraint::Default(text)) => format!(", by default {}", code(text)),
        Some(ValueConstraint::Fixed(text)) => format!(", always {}", code(text)),
        None => String::new(),
    }
}

fn wildcard_in_words(wildcard: &Wildcard) -> String {
    let (Namespaces::Except(uris) | Namespaces::Only(uris)) = &wildcard.namespaces;
    let words =
        namespaces_in_words(uris, matches!(wildcard.namespaces, Namespaces::Except(_)), code);
    let names = wildcard.exclusions.names.iter().map(|name| code(&name.local));
    let declared = wildcard.exclusions.declared.then(|| "what is declared globally".to_owned());
    match Vec::from_iter(names.chain(declared)).join(", ") {
        none if none.is_empty() => words,
        excluded => format!("{words}, but not {excluded}"),
    }
}
