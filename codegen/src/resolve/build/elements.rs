//! Element declarations, substitution groups, and default and fixed values.

use xsdbind_runtime::engine::Builtin;
use xsdbind_runtime::engine::sort::sort_by_key;

use super::{Builder, all, methods};
use crate::model::{Content, ElementId, Model, TypeId, ValueConstraint};
use crate::resolve::builtins::id_of;
use crate::resolve::derivation::{
    all_heads, ancestry, complex, datatype, derives, describe, is_derived_from, is_emptiable,
    text_type,
};
use crate::resolve::item::Item;
use crate::resolve::symbols::{Space, Target};

impl<'s> Builder<'_, 's> {
    pub(super) fn define_element(&mut self, item: Item<'s>) -> Option<()> {
        let id = *self.element_ids.get(&item.key())?;
        let constraints =
            item.children().filter(|child| Space::of(*child) == Some(Space::Identity));
        let identities = all(constraints.map(|constraint| self.identity(constraint)));

        let names = item.token("substitutionGroup").unwrap_or_default().split_ascii_whitespace();
        let head = |qname| match self.symbols.find(Space::Element, item, qname)? {
            Target::Defined(head) => Some((head, *self.element_ids.get(&head.key())?)),
            Target::Builtin(_) => None,
        };
        let heads: Vec<_> = names.map(head).collect::<Option<_>>()?;
        let first_type = heads.first().map_or(TypeId::ANY_TYPE, |(_, id)| self.model[*id].type_id);
        let type_id = self.type_of(item, "type").unwrap_or(first_type);
        for (head, id) in &heads {
            self.check_membership(item, type_id, *head, self.model[*id].type_id)?;
        }
        let alternatives = self.alternatives(item, type_id, self.model[id].block)?;
        self.check_notation_is_listed(item, type_id)?;
        let value = self.value_constraint(item, type_id)?;

        let identities = identities?;
        let element = &mut self.model.elements[id.0];
        (element.type_id, element.value, element.identities) = (type_id, value, identities);
        element.heads = heads.into_iter().map(|(_, id)| id).collect();
        element.alternatives = alternatives;
        Some(())
    }

    /// Fills in what may stand for each head.
    pub(super) fn gather_substitutes(&mut self) -> Option<()> {
        let mut members: Vec<ElementId> = (0..self.model.elements.len()).map(ElementId).collect();
        members.retain(|&id| self.is_1_1() || !self.model[id].is_abstract);
        members.retain(|&id| !self.model[id].heads.is_empty());
        sort_by_key(&mut members, |&id| &self.model[id].name);
        for member in members {
            for head in all_heads(&self.model, member) {
                self.faults.spend(
                    self.model[member].span.as_ref()?,
                    self.model[head].heads.len().max(1),
                )?;
                if !may_stand_for(&self.model, member, head) {
                    continue;
                }
                match self.model[member].is_abstract {
                    true => self.model.elements[head.0].abstract_substitutes.push(member),
                    false => self.model.elements[head.0].substitutes.push(member),
                }
            }
        }
        Some(())
    }

    /// The `default` or `fixed` of an element or attribute, if it has one.
    pub(super) fn value_constraint(
        &mut self,
        item: Item<'s>,
        type_id: TypeId,
    ) -> Option<Option<ValueConstraint>> {
        let (attribute, constraint): (_, fn(String) -> ValueConstraint) = if item.has("fixed") {
            ("fixed", ValueConstraint::Fixed)
        } else {
            ("default", ValueConstraint::Default)
        };
        let Some(text) = item.text(attribute) else { return Some(None) };
        let span = item.span_of(attribute);
        let Some(simple) = text_type(&self.model, type_id) else {
            return match &complex(&self.model, type_id)?.content {
                Content::Elements { particle, mixed: true } if is_emptiable(particle) => {
                    Some(Some(constraint(text.to_owned())))
                }
                _ => self.faults.refuse(
                    &span,
                    format!(
                        "an element that cannot hold text alone cannot have a {attribute} value"
                    ),
                ),
            };
        };
        if !self.is_1_1() && is_derived_from(&self.model, simple, Builtin::Id) {
            return self.faults.refuse(&span, format!("an ID cannot have a {attribute} value"));
        }
        let datatype = datatype(&self.model, simple)?;
        let literal =
            datatype.parse(text, item.scope()).and_then(|_| datatype.expand(text, item.scope()));
        match literal {
            Ok(literal) => Some(Some(constraint(literal))),
            Err(error) => {
                self.refuse_literal(item, attribute, &format!("{attribute} value"), &error)
            }
        }
    }

    pub(super) fn check_notation_is_listed(&mut self, item: Item, type_id: TypeId) -> Option<()> {
        if type_id == id_of(Builtin::Notation) && !self.is_1_1() {
            let message =
                "`xs:NOTATION` can be used only through a restriction that enumerates notations";
            return self.faults.refuse(&item.span_of("type"), message);
        }
        Some(())
    }

    fn check_membership(
        &mut self,
        item: Item,
        own: TypeId,
        head: Item,
        head_type: TypeId,
    ) -> Option<()> {
        if derives(&self.model, own, head_type, methods(head, "final")) {
            return Some(());
        }
        let [own_name, head_name] = [own, head_type].map(|id| describe(&self.model, id));
        let message = if derives(&self.model, own, head_type, Default::default()) {
            format!(
                "the head of the substitution group is final for the way {own_name} is derived from {head_name}"
            )
        } else {
            format!(
                "{own_name} is not derived from {head_name}, which the head of the substitution group has"
            )
        };
        self.faults.refuse(&item.span_of("substitutionGroup"), message)
    }
}

/// Whether neither the head, its type nor a type between the two blocks `member`.
fn may_stand_for(model: &Model, member: ElementId, head: ElementId) -> bool {
    let (own, target) = (model[member].type_id, model[head].type_id);
    let mut barred = model[head].block;
    let bases =
        ancestry(model, own).take_while(|&step| step != target).map(|step| model[step].base);
    for base in bases.filter_map(|base| complex(model, base)) {
        barred.extension |= base.block.extension;
        barred.restriction |= base.block.restriction;
    }
    !barred.substitution && derives(model, own, target, barred)
}
