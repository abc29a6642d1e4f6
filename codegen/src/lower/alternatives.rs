//! The enum of an element whose attributes select its type.

use xsdbind_runtime::engine::Builtin;

use super::builder::Builder;
use super::markdown::code;
use super::members::name_variants;
use super::naming::Wish;
use super::{Member, Role, Selector, Shape};
use crate::layout::Component;
use crate::model::{ElementId, TypeId};
use crate::resolve::builtins::is_builtin;

impl Builder<'_, '_> {
    /// A variant for each type but `xs:error`, which has no values.
    pub(super) fn alternatives_shape(&mut self, id: ElementId) -> Shape {
        let (layout, element) = (self.layout, &self.layout.model[id]);
        let mut conditions = Vec::<(TypeId, Vec<String>)>::new();
        for alternative in &element.alternatives {
            let condition = alternative
                .test
                .as_deref()
                .map_or("no other test holds".to_owned(), |it| code(&it.one_line()));
            match conditions.iter_mut().find(|(known, _)| *known == alternative.type_id) {
                Some((_, all)) => all.push(condition),
                None => conditions.push((alternative.type_id, vec![condition])),
            }
        }
        conditions.retain(|(id, _)| !is_builtin(layout.model, *id, Builtin::Error));
        let variants = conditions.into_iter().map(|(id, conditions)| {
            let name = &layout.model[id].name;
            let wish = match name.local.rsplit_once("/#") {
                _ if !layout.is_anonymous(id) => self.name_wish(0, name, false),
                Some((_, step)) if id != element.type_id => Wish::for_member(1, step, false),
                _ => Wish::for_member(1, "Otherwise", false),
            };
            let facts = format!("The type when {}.", conditions.join(", or "));
            let ty = self.declared_ty(id, element.block);
            let member = Member::new(Role::Variant, ty, layout.type_name(id), facts);
            (Member { component: Some(Component::Type(id)), ..member }, wish)
        });
        Shape::Enum { by: Selector::SelectedType, variants: name_variants(variants.collect()) }
    }
}
