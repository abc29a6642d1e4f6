//! Simple types.

use xsdbind_runtime::engine::{Builtin, Datatype, Variety};

use super::{Builder, all};
use crate::model::{SimpleDefinition, SimpleType, TypeId, TypeKind};
use crate::resolve::builtins::{id_of, is_builtin};
use crate::resolve::derivation::{datatype, describe};
use crate::resolve::item::Item;

impl<'s> Builder<'_, 's> {
    pub(super) fn define_simple_type(&mut self, item: Item<'s>) -> Option<()> {
        let id = *self.type_ids.get(&item.key())?;
        let body = item.children().next()?;
        let (base, simple) = match body.tag() {
            "list" => (id_of(Builtin::AnySimpleType), self.list(body)?),
            "union" => (id_of(Builtin::AnySimpleType), self.union(body)?),
            _ => {
                let base = self.part(body, self.type_of(body, "base")?, "base", "restriction")?;
                (base, self.restriction(body, base)?)
            }
        };
        let breadth = match &simple.definition {
            SimpleDefinition::Union(members) => {
                members.iter().map(|member| self.breadth(*member)).sum()
            }
            SimpleDefinition::List(item) => self.breadth(*item),
            _ => self.breadth(base),
        };
        if breadth > 1 {
            self.faults.spend(&item.span(), breadth)?;
            self.breadths.insert(id, breadth);
        }
        let slot = &mut self.model.types[id.0];
        (slot.base, slot.kind) = (base, TypeKind::Simple(simple));
        Some(())
    }

    fn list(&mut self, body: Item<'s>) -> Option<SimpleType> {
        let item = self.part(body, self.type_of(body, "itemType")?, "itemType", "list")?;
        let item_datatype = datatype(&self.model, item)?;
        if holds_list(item_datatype) {
            let item = describe(&self.model, item);
            let message = format!("the items of a list cannot be lists, as values of {item} can");
            return self.faults.refuse(&body.span_of("itemType"), message);
        }
        Some(SimpleType {
            facet_spans: Vec::new(),
            definition: SimpleDefinition::List(item),
            datatype: Datatype::list(item_datatype),
        })
    }

    fn union(&mut self, body: Item<'s>) -> Option<SimpleType> {
        let named = body.token("memberTypes").unwrap_or_default().split_ascii_whitespace();
        let members: Vec<TypeId> = named
            .map(|qname| self.named_type(body, qname))
            .chain(body.children().map(|inline| self.type_ids.get(&inline.key()).copied()))
            .collect::<Option<_>>()?;
        all(members.iter().map(|&member| self.part(body, member, "memberTypes", "union")))?;
        let datatypes = all(members.iter().map(|&member| datatype(&self.model, member).cloned()))?;
        Some(SimpleType {
            facet_spans: Vec::new(),
            definition: SimpleDefinition::Union(members),
            datatype: Datatype::union(&datatypes),
        })
    }

    /// Checks that a simple type can be derived from `id` by `method`.
    fn part(&mut self, body: Item, id: TypeId, attribute: &str, method: &str) -> Option<TypeId> {
        let span = body.span_of(attribute);
        let is_special = id == id_of(Builtin::AnySimpleType)
            || is_builtin(&self.model, id, Builtin::AnyAtomicType);
        if is_special && (method != "union" || self.is_1_1()) {
            let base = describe(&self.model, id);
            let message = format!("no simple type can be derived from {base} by {method}");
            self.faults.add(&span, message).help = Some("`xs:string` allows any text".to_owned());
            return None;
        }
        self.check_not_final(id, method, &span).map(|()| id)
    }

    fn breadth(&self, id: TypeId) -> usize {
        self.breadths.get(&id).copied().unwrap_or(1)
    }
}

fn holds_list(datatype: &Datatype) -> bool {
    match datatype.variety() {
        Variety::Atomic(_) => false,
        Variety::List(_) => true,
        Variety::Union(members) => members.iter().any(|member| holds_list(member)),
    }
}
