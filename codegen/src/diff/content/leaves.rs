//! Pairs the elements and wildcards of two content models, and compares those that meet.

use std::collections::HashSet;

use xsdbind_runtime::engine::sort::inserted;

use crate::diff::comparer::Comparer;
use crate::diff::finding::{Effect, Place};
use crate::diff::partners::Partners;
use crate::model::{ElementId, Model, Name, Particle, Process, Term, TypeId, Wildcard};
use crate::resolve::language::Symbols;
use crate::resolve::stand_ins::element_forms;
use crate::resolve::wildcards::allows;

impl Comparer<'_, '_> {
    /// For each old leaf, the index of the new one that it has become.
    pub(super) fn pair_leaves(&self, old: &[&Particle], new: &[&Particle]) -> Vec<Option<usize>> {
        let (before, after) = (self.old.model, self.new.model);
        let ids = |a: usize, b: usize| element_of(old[a]).zip(element_of(new[b]));
        let names = |a, b| ids(a, b).map(|(a, b)| (&before[a].name, &after[b].name));
        let old_name = |a: usize| element_of(old[a]).map(|id| &before[id].name);
        let new_name = |b: usize| element_of(new[b]).map(|id| &after[id].name);
        let may_have_moved = |a, b| names(a, b).is_some_and(|(a, b)| self.may_have_moved(a, b));
        let is_alike = |a: usize, b: usize| {
            (old[a].min, old[a].max) == (new[b].min, new[b].max)
                && ids(a, b).is_some_and(|(a, b)| {
                    !before[a].is_global
                        && !after[b].is_global
                        && self
                            .pairing
                            .look_alike((self.old, before[a].type_id), (self.new, after[b].type_id))
                })
        };
        let mut partners = Partners::new(old.len(), new.len())
            .by(old_name, new_name)
            .by(
                |a| Some(self.pairing.moved_wildcard(wildcard_of(old[a])?)),
                |b| wildcard_of(new[b]).cloned(),
            )
            .by(
                |a| self.pairing.elements.get(&element_of(old[a])?).copied(),
                |b| element_of(new[b]),
            )
            .by_if(|a| Some(&old_name(a)?.local), |b| Some(&new_name(b)?.local), may_have_moved)
            .by_if(
                |a| Some(old_name(a)?.local.to_lowercase()),
                |b| Some(new_name(b)?.local.to_lowercase()),
                may_have_moved,
            )
            .by(|a| wildcard_of(old[a]).map(drop), |b| wildcard_of(new[b]).map(drop))
            // The same place, counted from either end, and the same definition.
            .by_if(Some, Some, is_alike)
            .by_if(|a| Some(old.len() - a), |b| Some(new.len() - b), is_alike)
            .of_old;
        // A name that the other side still has is not renamed: it may only be written less often.
        let [old_names, new_names] = [(before, old), (after, new)].map(|(model, leaves)| {
            let forms = leaves.iter().filter_map(|leaf| element_of(leaf));
            let forms = forms.flat_map(|head| element_forms(model, head));
            forms.map(|id| &model[id].name).collect::<HashSet<_>>()
        });
        for (a, partner) in partners.iter_mut().enumerate() {
            partner.take_if(|b| {
                names(a, *b).is_some_and(|(a, b)| {
                    a != b && (new_names.contains(a) || old_names.contains(b))
                })
            });
        }
        partners
    }

    /// What an old leaf matches, under the names that `partner` and the global elements have now.
    pub(super) fn old_symbols(&self, leaf: &Particle, partner: Option<&Particle>) -> Symbols {
        let head = match &leaf.term {
            Term::Element(head) => *head,
            _ => return self.moved_symbols(leaf),
        };
        let (old, new, partner) = (self.old.model, self.new.model, partner.and_then(element_of));
        let counterpart = |id: ElementId| self.pairing.elements.get(&id).copied();
        // A substitute that the head has lost is reported once, at the substitute.
        let same_head = partner.filter(|it| counterpart(head) == Some(*it));
        let kept: Option<HashSet<_>> = same_head.map(|head| element_forms(new, head).collect());
        let is_kept = |id: &ElementId| {
            kept.as_ref().is_none_or(|kept| counterpart(*id).is_some_and(|it| kept.contains(&it)))
        };
        let name = |id: ElementId| {
            let now = partner.filter(|_| id == head).or(counterpart(id));
            now.map_or_else(|| old[id].name.clone(), |now| new[now].name.clone())
        };
        Symbols::Names(inserted(element_forms(old, head).filter(is_kept).map(|id| (name(id), id))))
    }

    /// Compares what became of the children that an old leaf matched and a new one does. Gives the
    /// effect that has no line of its own.
    pub(super) fn leaves_meet(
        &mut self,
        (old, old_symbols): (&Particle, &Symbols),
        (new, new_symbols): (&Particle, &Symbols),
        owner: &str,
    ) -> Effect {
        let place =
            |name: &Name| Place::new(format!("{owner}/{}", name.local), &old.span, &new.span);
        let mut effect = Effect::NONE;
        match (old_symbols, new_symbols, &old.term, &new.term) {
            (Symbols::Names(before), Symbols::Names(after), ..) => {
                for (&a, &b) in before.iter().filter_map(|(name, a)| Some((a, after.get(name)?))) {
                    self.unless_global(a, b, &place(&self.old.model[a].name));
                }
            }
            (Symbols::Names(before), _, _, Term::Wildcard(wildcard)) => {
                for (name, id) in before.iter().filter(|(name, _)| new_symbols.contains(name)) {
                    effect = effect.or(self.now_by_wildcard(*id, name, wildcard, &place(name)));
                }
            }
            (_, Symbols::Names(after), Term::Wildcard(wildcard), _) => {
                for (name, id) in after.iter().filter(|(name, _)| old_symbols.contains(name)) {
                    effect = effect.or(self.once_by_wildcard(wildcard, *id, &place(name)));
                }
            }
            (.., Term::Wildcard(before), Term::Wildcard(after)) => {
                effect = self.effect_of_processing(before.process, after.process);
            }
            _ => {}
        }
        effect
    }

    fn unless_global(&mut self, old: ElementId, new: ElementId, place: &Place) {
        if self.pairing.elements.get(&old) != Some(&new) {
            self.elements(old, new, place);
        }
    }

    fn now_by_wildcard(
        &mut self,
        old: ElementId,
        name: &Name,
        wildcard: &Wildcard,
        place: &Place,
    ) -> Effect {
        let type_id = self.old.model[old].type_id;
        let is_seen =
            || Effect::may_break_if(self.new.has_identities(), "a key within it is no longer seen");
        match (wildcard.process, self.new.elements.get(name)) {
            (Process::Skip, _) => self.loses_ids(type_id).or(is_seen()),
            (Process::Strict, None) => {
                Effect::breaks("the strict wildcard finds no declaration of it")
            }
            (Process::Lax, None) => {
                let named = self.old.stand_ins.types(old);
                let mut forms = named.iter().copied().chain([type_id]);
                Effect::may_break_if(
                    forms.any(|id| self.old.layout.complex(id).is_some())
                        || self.old.model[old].value.is_some()
                        || self.old.model[old].nillable,
                    "the wildcard checks what it holds against the global declarations",
                )
                .or(self.loses_ids(type_id))
                .or(is_seen())
            }
            (_, Some(&global)) => Effect::breaks_if(self.new.model[global].is_abstract)
                .or(self.summed_up(place, |it| it.unless_global(old, global, place))),
        }
    }

    fn once_by_wildcard(&mut self, wildcard: &Wildcard, new: ElementId, place: &Place) -> Effect {
        let element = &self.new.model[new];
        let is_allowed = allows(&wildcard.namespaces, &element.name.namespace);
        match self
            .old
            .elements
            .get(&element.name)
            .filter(|_| is_allowed && wildcard.process != Process::Skip)
        {
            Some(&global) => self.summed_up(place, |it| it.unless_global(global, new, place)),
            None if element.type_id == TypeId::ANY_TYPE || wildcard.process == Process::Strict => {
                Effect::may_break("the wildcard let it through undeclared")
            }
            None => Effect::breaks("the wildcard let it through with any content"),
        }
    }

    fn moved_symbols(&self, leaf: &Particle) -> Symbols {
        match &leaf.term {
            Term::Wildcard(wildcard) => {
                Symbols::Any(self.pairing.moved_wildcard(wildcard).namespaces)
            }
            _ => symbols(self.old.model, leaf),
        }
    }

    /// Whether two names differ in namespace at most by a changed target namespace or `form`.
    fn may_have_moved(&self, old: &Name, new: &Name) -> bool {
        self.pairing.moved_uri(&old.namespace) == new.namespace
            || old.namespace.is_empty()
            || new.namespace.is_empty()
    }
}

pub(super) fn symbols(model: &Model, leaf: &Particle) -> Symbols {
    match &leaf.term {
        Term::Wildcard(wildcard) => Symbols::Any(wildcard.namespaces.clone()),
        _ => {
            let forms = element_of(leaf).into_iter().flat_map(|head| element_forms(model, head));
            Symbols::Names(inserted(forms.map(|id| (model[id].name.clone(), id))))
        }
    }
}

pub(super) fn element_of(leaf: &Particle) -> Option<ElementId> {
    match leaf.term {
        Term::Element(id) => Some(id),
        _ => None,
    }
}

fn wildcard_of(leaf: &Particle) -> Option<&Wildcard> {
    match &leaf.term {
        Term::Wildcard(wildcard) => Some(wildcard),
        _ => None,
    }
}
