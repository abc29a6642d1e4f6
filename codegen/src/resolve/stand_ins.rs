//! What a document may put in the place of a declared element or type.

use std::cell::RefCell;
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use xsdbind_runtime::engine::sort::distinct;

use super::derivation::{ancestry, complex, derives, members};
use crate::model::{Block, Element, ElementId, Model, TypeId};

pub(crate) struct StandIns<'m> {
    model: &'m Model,
    /// The named types that are, or derive from, each type.
    descendants: HashMap<TypeId, Vec<TypeId>>,
    known: RefCell<HashMap<Declared, Rc<[TypeId]>>>,
}

/// All of an element that decides which types it may have.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Declared(TypeId, Block);

impl Declared {
    pub fn of(element: &Element) -> Self {
        Self(element.type_id, element.block)
    }
}

impl<'m> StandIns<'m> {
    pub fn new(model: &'m Model) -> Self {
        let mut descendants: HashMap<_, Vec<_>> = HashMap::new();
        for id in (0..model.types.len()).map(TypeId).filter(|id| is_named(model, *id)) {
            ancestry(model, id).for_each(|base| descendants.entry(base).or_default().push(id));
        }
        Self { model, descendants, known: RefCell::default() }
    }

    /// The types that `xsi:type` may name on this element, in ascending order.
    pub fn types(&self, element: ElementId) -> Rc<[TypeId]> {
        let mut known = self.known.borrow_mut();
        let entry = known.entry(Declared::of(&self.model[element]));
        Rc::clone(entry.or_insert_with(|| self.find_types(element)))
    }

    fn find_types(&self, element: ElementId) -> Rc<[TypeId]> {
        let mut bases = HashSet::new();
        let mut pending = vec![self.model[element].type_id];
        while let Some(base) = pending.pop() {
            if bases.insert(base) {
                pending.extend(members(self.model, base));
            }
        }
        let related =
            distinct(bases.iter().filter_map(|base| self.descendants.get(base)).flatten());
        related.into_iter().copied().filter(|id| self.allows(element, *id)).collect()
    }

    /// `id` derives from the element's type, or from a member of it.
    fn allows(&self, element: ElementId, id: TypeId) -> bool {
        let (model, element) = (self.model, &self.model[element]);
        let by_type = complex(model, element.type_id).map(|it| it.block).unwrap_or_default();
        let barred = Block {
            extension: element.block.extension || by_type.extension,
            restriction: element.block.restriction || by_type.restriction,
            substitution: false,
        };
        let is_blocked_member = barred.restriction
            && id != element.type_id
            && complex(model, element.type_id).is_none()
            && !ancestry(model, id).any(|base| base == element.type_id);
        !is_abstract(model, id)
            && !is_blocked_member
            && (barred == Block::default() || derives(model, id, element.type_id, barred))
    }
}

/// The elements that a particle which names `head` matches.
pub(crate) fn element_forms(model: &Model, head: ElementId) -> impl Iterator<Item = ElementId> {
    let own = (!model[head].is_abstract).then_some(head);
    own.into_iter().chain(model[head].substitutes.iter().copied())
}

pub(crate) fn global_elements(model: &Model) -> impl Iterator<Item = ElementId> {
    (0..model.elements.len()).map(ElementId).filter(|id| model[*id].is_global)
}

pub(crate) fn is_named(model: &Model, id: TypeId) -> bool {
    !model[id].name.local.contains('/')
}

pub(crate) fn is_abstract(model: &Model, id: TypeId) -> bool {
    complex(model, id).is_some_and(|complex| complex.is_abstract)
}
