//! The fewest elements that each part of a schema needs. Following the least ends any recursion.

use std::cell::RefCell;
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::LARGEST_OPTION;
use crate::Limits;
use xsdbind_runtime::engine::Builtin;

use crate::model::{
    Compositor, Content, ElementId, Model, Namespaces, Particle, Process, Term, TypeId,
    ValueConstraint, Wildcard,
};
use crate::resolve::builtins::is_builtin;
use crate::resolve::derivation::{complex, text_type};
use crate::resolve::stand_ins::{Declared, StandIns, element_forms, global_elements, is_abstract};

/// The cost of what has no valid form. Sums of other costs stop just short of it.
pub(super) const IMPOSSIBLE: u64 = u64::MAX;

pub(super) struct Costs<'m> {
    model: &'m Model,
    /// The simple types for which no value was found.
    pub barren: HashSet<TypeId>,
    /// By element: the types that a sample may give it.
    types: Vec<Rc<[TypeId]>>,
    /// By type.
    contents: Vec<u64>,
    /// The cost of the elements that are declared alike, and of each strict wildcard. Either is
    /// the least among what may be thousands, and is worked out once a round.
    cheapest: RefCell<HashMap<Choice, Option<u64>>>,
}

#[derive(PartialEq, Eq, Hash)]
enum Choice {
    /// With whether it has a value, and whether it may be nil.
    OfType(Declared, bool, bool),
    OfElement(Namespaces),
}

impl<'m> Costs<'m> {
    pub fn new(model: &'m Model) -> Self {
        let stand_ins = StandIns::new(model);
        let mut shared = HashMap::new();
        let types = (0..model.elements.len()).map(ElementId).map(|id| {
            if !model[id].alternatives.is_empty() {
                let has_values = |it: &TypeId| {
                    !is_abstract(model, *it) && !is_builtin(model, *it, Builtin::Error)
                };
                return model[id].types().skip(1).filter(has_values).collect();
            }
            let declared = model[id].type_id;
            let is_open = complex(model, declared).is_some()
                && declared != TypeId::ANY_TYPE
                && (model[id].value.is_none() || is_abstract(model, declared));
            Rc::clone(shared.entry((Declared::of(&model[id]), is_open)).or_insert_with(|| {
                let others = if is_open { stand_ins.types(id) } else { Rc::default() };
                let own = (!is_abstract(model, declared)).then_some(declared);
                own.into_iter().chain(others.iter().copied().filter(|it| *it != declared)).collect()
            }))
        });
        let mut costs = Self {
            model,
            barren: HashSet::new(),
            types: types.collect(),
            contents: Vec::new(),
            cheapest: RefCell::default(),
        };
        costs.settle();
        costs
    }

    /// Steers clear of this simple type from now on. False if that was known.
    pub fn avoid(&mut self, id: TypeId) -> bool {
        let is_news = self.barren.insert(id);
        self.settle();
        is_news
    }

    /// The declared type first, unless it is abstract.
    pub fn types(&self, id: ElementId) -> &[TypeId] {
        &self.types[id.0]
    }

    pub fn element(&self, id: ElementId) -> u64 {
        let element = &self.model[id];
        let choice =
            Choice::OfType(Declared::of(element), element.value.is_some(), self.may_be_nil(id));
        let costs = self.types(id).iter().map(|form| self.typed(id, *form));
        let least =
            if element.alternatives.is_empty() { self.least(choice, costs) } else { costs.min() };
        least.unwrap_or(IMPOSSIBLE)
    }

    pub fn typed(&self, id: ElementId, form: TypeId) -> u64 {
        let element = &self.model[id];
        let attributes = complex(self.model, form).map_or(&[][..], |it| &it.attributes);
        if attributes
            .iter()
            .any(|it| it.required && it.value.is_none() && self.is_barren(it.type_id))
        {
            IMPOSSIBLE
        } else if self.may_be_nil(id) || element.value.is_some() {
            1
        } else {
            sum(1, self.content(form))
        }
    }

    pub fn may_be_nil(&self, id: ElementId) -> bool {
        self.model[id].nillable && !matches!(self.model[id].value, Some(ValueConstraint::Fixed(_)))
    }

    pub fn is_barren(&self, id: TypeId) -> bool {
        self.barren.contains(&id)
    }

    pub fn content(&self, id: TypeId) -> u64 {
        self.contents[id.0]
    }

    pub fn particle(&self, particle: &Particle) -> u64 {
        match particle.min {
            0 => 0,
            min => match self.term(&particle.term) {
                IMPOSSIBLE => IMPOSSIBLE,
                once => once.saturating_mul(min).min(IMPOSSIBLE - 1),
            },
        }
    }

    pub fn term(&self, term: &Term) -> u64 {
        let least = match term {
            Term::Element(id) => element_forms(self.model, *id).map(|id| self.element(id)).min(),
            Term::Wildcard(Wildcard { namespaces: Namespaces::Only(none), .. })
                if none.is_empty() =>
            {
                None
            }
            // An undeclared element needs an `xsi:type` there, which some validators refuse, so it
            // costs too much to be anything but a last resort.
            Term::Wildcard(wildcard) if wildcard.process == Process::Strict => {
                let costs = self.declared_for(wildcard).map(|(_, cost)| cost);
                self.least(Choice::OfElement(wildcard.namespaces.clone()), costs)
                    .or(Some(LARGEST_OPTION + 1))
            }
            Term::Wildcard(_) => Some(1),
            Term::Group(group) => {
                let present = group.particles.iter().filter(|member| member.max != Some(0));
                let costs = present.map(|member| self.particle(member));
                match group.compositor {
                    Compositor::Choice => costs.min(),
                    Compositor::Sequence | Compositor::All => Some(costs.fold(0, sum)),
                }
            }
        };
        least.unwrap_or(IMPOSSIBLE)
    }

    /// The global elements that fit a wildcard and are not too large, with their costs.
    pub fn declared_for(&self, wildcard: &Wildcard) -> impl Iterator<Item = (ElementId, u64)> {
        let fitting = global_elements(self.model).filter(|id| {
            let element = &self.model[*id];
            !element.is_abstract && wildcard.admits(&element.name, || true)
        });
        fitting.map(|id| (id, self.element(id))).filter(|(_, cost)| *cost <= LARGEST_OPTION)
    }

    fn least(&self, choice: Choice, costs: impl Iterator<Item = u64>) -> Option<u64> {
        if let Some(known) = self.cheapest.borrow().get(&choice) {
            return *known;
        }
        let least = costs.min();
        self.cheapest.borrow_mut().insert(choice, least);
        least
    }

    /// Each round settles one more level, and no document may nest deeper than the limit.
    fn settle(&mut self) {
        self.contents = vec![IMPOSSIBLE; self.model.types.len()];
        for _ in 0..Limits::default().depth {
            let mut has_changed = false;
            self.cheapest.get_mut().clear();
            for id in (0..self.contents.len()).map(TypeId) {
                let cost = match complex(self.model, id).map(|complex| &complex.content) {
                    Some(Content::Elements { particle, .. }) => self.particle(particle),
                    _ if text_type(self.model, id).is_some_and(|it| self.is_barren(it)) => {
                        IMPOSSIBLE
                    }
                    _ => 0,
                };
                has_changed |= std::mem::replace(&mut self.contents[id.0], cost) != cost;
            }
            if !has_changed {
                break;
            }
        }
    }
}

fn sum(a: u64, b: u64) -> u64 {
    if a.max(b) == IMPOSSIBLE { IMPOSSIBLE } else { a.saturating_add(b).min(IMPOSSIBLE - 1) }
}
