//! The shapes of simple types.

use std::collections::HashSet;

use xsdbind_runtime::engine::{Builtin, Scope, Variety};

use super::builder::Builder;
use super::markdown::code;
use super::members::name_variants;
use super::naming::Wish;
use super::{Keeps, Member, Role, Shape, Ty};
use crate::model::{Enumerant, SimpleDefinition, SimpleType, TypeId};

impl<'m> Builder<'_, 'm> {
    pub(super) fn simple_shape(&mut self, id: TypeId, simple: &SimpleType) -> Shape {
        match &simple.definition {
            SimpleDefinition::Builtin(builtin) => Shape::Alias(Ty::Builtin(*builtin)),
            SimpleDefinition::List(item) => Shape::List(self.type_ty(*item)),
            SimpleDefinition::Union(members) => {
                let variants = members
                    .iter()
                    .enumerate()
                    .map(|(index, member)| self.union_variant(index, *member));
                Shape::Union(name_variants(variants.collect()))
            }
            SimpleDefinition::Restriction(_) => match self.enumerants(id).as_slice() {
                [] => self.newtype_shape(id, simple),
                enumerants => Shape::Enumeration(name_variants(
                    enumerants.iter().map(|e| enumeration_variant(e)).collect(),
                )),
            },
        }
    }

    fn newtype_shape(&mut self, id: TypeId, simple: &SimpleType) -> Shape {
        let is_newtype =
            |id: &TypeId| self.layout.facets(*id).is_some() && self.enumerants(*id).is_empty();
        let steps: Vec<_> = self.layout.ancestry(id).take_while(is_newtype).collect();
        let wrapped = steps.last().map_or(id, |last| self.layout.model[*last].base);
        let keeps = if self.layout.is_builtin(wrapped) && is_text(simple) {
            Keeps::Text
        } else if !is_text(simple) && steps.iter().any(|step| self.has_pattern(*step)) {
            Keeps::Both
        } else {
            Keeps::Value
        };
        Shape::Newtype { inner: self.type_ty(wrapped), keeps }
    }

    /// The variants, if the type can be an enum: each value must be writable as its literal.
    fn enumerants(&self, id: TypeId) -> Vec<&'m Enumerant> {
        let (Some(simple), Some(facets)) = (self.layout.simple(id), self.layout.facets(id)) else {
            return Vec::new();
        };
        if facets.enumeration.is_empty()
            || !matches!(simple.datatype.variety(), Variety::Atomic(_))
            || simple.datatype.has_qnames()
            || !is_text(simple) && self.layout.ancestry(id).any(|step| self.has_pattern(step))
        {
            return Vec::new();
        }
        let mut seen = HashSet::new();
        let is_new_and_valid = |enumerant: &&'m Enumerant| {
            simple
                .datatype
                .parse(&enumerant.value, Scope::Expanded)
                .is_ok_and(|value| seen.insert(value))
        };
        facets.enumeration.iter().filter(is_new_and_valid).collect()
    }

    fn union_variant(&mut self, index: usize, id: TypeId) -> (Member, Wish) {
        let layout = self.layout;
        let named = layout.ancestry(id).find(|step| !layout.is_anonymous(*step)).unwrap_or(id);
        let name = match layout.simple(id).map(|simple| simple.datatype.variety()) {
            _ if named == id => layout.model[id].name.local.as_str(),
            _ if !self.enumerants(id).is_empty() => "Listed",
            Some(Variety::List(_)) => "List",
            Some(Variety::Union(_)) => "Union",
            _ => layout.model[named].name.local.as_str(),
        };
        let may_be_respelt = index > 0 && layout.simple(id).is_some_and(|simple| !is_text(simple));
        let role = if may_be_respelt { Role::AmbiguousMember } else { Role::Variant };
        let facts = format!(
            "A value of {}.",
            if named == id { code(&layout.type_name(id)) } else { "an anonymous type".to_owned() }
        );
        (
            Member::new(role, self.type_ty(id), layout.type_name(id), facts),
            Wish::for_member(0, name, false),
        )
    }

    fn has_pattern(&self, id: TypeId) -> bool {
        self.layout.facets(id).is_some_and(|facets| !facets.patterns.is_empty())
    }
}

fn enumeration_variant(enumerant: &Enumerant) -> (Member, Wish) {
    let facts = if enumerant.value.is_empty() {
        "The empty string.".to_owned()
    } else {
        format!("The value {}.", code(&enumerant.value))
    };
    let member = Member {
        doc: enumerant.doc.clone(),
        ..Member::new(Role::Variant, Ty::Unit, enumerant.value.clone(), facts)
    };
    (member, Wish::for_member(0, &enumerant.spelling, false))
}

/// Whether a value is its text.
fn is_text(simple: &SimpleType) -> bool {
    matches!(simple.datatype.variety(), Variety::Atomic(builtin)
        if matches!(builtin.primitive(), Builtin::String | Builtin::AnyUri | Builtin::AnySimpleType))
}
