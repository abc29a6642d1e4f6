//! Compares the attributes of two types, and their attribute wildcards.

use xsdbind_runtime::engine::Builtin;

use super::comparer::Comparer;
use super::elements::{COMPARED_OTHERWISE, KEYED};
use super::finding::{Effect, Place};
use super::partners::Partners;
use super::side::{Side, wildcard_in_words};
use super::simple::accepts_any_text;
use crate::model::{Attribute, Process, TypeId, Wildcard};
use crate::resolve::value_space::Space;
use crate::resolve::wildcards::{allows, is_subset};

impl<'m> Comparer<'_, 'm> {
    pub(super) fn attribute_sets(&mut self, old_id: TypeId, new_id: TypeId) {
        let ((old, old_wildcard), (new, new_wildcard)) =
            (set_of(self.old, old_id), set_of(self.new, new_id));
        let owner = self.old.type_path(old_id);
        let path = |attribute: &Attribute| format!("{owner}/@{}", attribute.name.local);
        let partners = self.pair_attributes(old, new);
        for (before, partner) in old.iter().zip(&partners.of_old) {
            let Some(after) = partner.map(|index| &new[index]) else {
                let place = Place::new(path(before), &before.span, &None);
                let effect = self.effect_of_removing(before, new_wildcard, &place);
                self.report(place.removed("attribute", in_words(self.old, before), effect));
                continue;
            };
            let place = Place::new(path(before), &before.span, &after.span);
            let is_global = self.pairing.attributes.get(&before.name) == Some(&&after.name);
            if !is_global {
                self.names(&before.name, &after.name, &place, Effect::BREAKS);
            }
            if before.required != after.required {
                self.report(place.changed(
                    "use",
                    use_of(before),
                    use_of(after),
                    Effect::breaks_if(after.required),
                ));
            }
            if !(is_global
                && is_plain_reference(self.old, before)
                && is_plain_reference(self.new, after))
            {
                self.attribute_values(before, after, &place);
            }
        }
        for after in partners.added().map(|index| &new[index]) {
            let place = Place::new(path(after), &None, &after.span);
            let effect = self.effect_of_adding(after, old_wildcard, &place);
            self.report(place.added("attribute", in_words(self.new, after), effect));
        }
        let moved = old_wildcard.map(|wildcard| self.pairing.moved_wildcard(wildcard));
        if moved.as_ref() != new_wildcard {
            let effect = match (&moved, new_wildcard) {
                (None, _) => Effect::NONE,
                (Some(old), Some(new)) if is_subset(&old.namespaces, &new.namespaces) => {
                    self.effect_of_processing(old.process, new.process)
                }
                _ => Effect::BREAKS,
            };
            let place = self.inherited_place((old_id, new_id), |it| &it.any_attribute);
            let [old, new] = [old_wildcard, new_wildcard].map(|it| it.map(wildcard_in_words));
            let finding = place.differs("attribute wildcard", old, new, effect);
            self.report(finding.anchored(format!("{owner}/@*")));
        }
    }

    pub(super) fn attribute_values(&mut self, old: &Attribute, new: &Attribute, place: &Place) {
        let is_keyed = self.new.is_keyed(&new.name, true);
        let is_fixed = new.value.as_ref().is_some_and(|value| value.fixed().is_some());
        let by_reading = Effect::may_break_if(
            (is_keyed || is_fixed) && !self.read_alike(old.type_id, new.type_id),
            COMPARED_OTHERWISE,
        );
        match self.retyped(old.type_id, new.type_id, place) {
            Some(mut finding) => {
                finding.effect = finding.effect.or(by_reading);
                self.report(finding);
            }
            None if by_reading.is_none() => {}
            None => self.report(place.differs("comparison of values", None, None, by_reading)),
        }
        let types = (old.type_id, new.type_id);
        if let Some(finding) = self.constraints(&old.value, &new.value, types, is_keyed, place) {
            self.report(finding);
        }
    }

    /// Of a change in a wildcard's `processContents`.
    pub(super) fn effect_of_processing(&self, old: Process, new: Process) -> Effect {
        let hides_ids = self.old.declares_idrefs || self.old.declares_ids && self.old.has_idrefs;
        Effect::breaks_if(new > old).or(Effect::may_break_if(
            new == Process::Skip
                && old != Process::Skip
                && (hides_ids || self.new.has_identities()),
            "an ID or key within it is no longer seen",
        ))
    }

    fn pair_attributes(&self, old: &[Attribute], new: &[Attribute]) -> Partners {
        let is_alike = |a: usize, b: usize| {
            old.len() == new.len()
                && (old[a].required, &old[a].value) == (new[b].required, &new[b].value)
                && self.pairing.look_alike((self.old, old[a].type_id), (self.new, new[b].type_id))
        };
        Partners::new(old.len(), new.len())
            .by(|a| Some(&old[a].name), |b| Some(&new[b].name))
            .by(|a| self.pairing.attributes.get(&old[a].name).copied(), |b| Some(&new[b].name))
            .by(|a| Some(&old[a].name.local), |b| Some(&new[b].name.local))
            .by(
                |a| Some(old[a].name.local.to_lowercase()),
                |b| Some(new[b].name.local.to_lowercase()),
            )
            .by_if(Some, Some, is_alike)
    }

    fn effect_of_removing(
        &mut self,
        old: &Attribute,
        wildcard: Option<&Wildcard>,
        place: &Place,
    ) -> Effect {
        let Some(wildcard) = wildcard.filter(|it| allows(&it.namespaces, &old.name.namespace))
        else {
            return Effect::BREAKS;
        };
        let is_id = self.old.holds(old.type_id, Builtin::Id);
        let effect = match (wildcard.process, self.new.attributes.get(&old.name)) {
            (Process::Strict, None) => Effect::BREAKS,
            (Process::Skip, _) | (Process::Lax, None) if is_id => self.loses_ids(old.type_id),
            (Process::Skip, _) | (Process::Lax, None) => Effect::NONE,
            (_, Some(global)) => self
                .summed_up(place, |it| it.attribute_values(old, global, place))
                .or(Effect::may_break_if(is_id, "a wildcard allows one ID at most")),
        };
        effect.or(Effect::may_break_if(self.new.is_keyed(&old.name, true), KEYED))
    }

    fn effect_of_adding(
        &mut self,
        new: &Attribute,
        wildcard: Option<&Wildcard>,
        place: &Place,
    ) -> Effect {
        let is_keyed = self.new.is_keyed(&new.name, true);
        let identifies = self.new.text_of(new.type_id).is_some_and(|it| it.has_identifiers());
        let by_default = Effect::may_break_if(
            new.value.is_some() && (is_keyed || identifies),
            "old documents get its default, which must be unique or refer to something",
        );
        let is_second_id = self.new.holds(new.type_id, Builtin::Id)
            && wildcard.is_some_and(|it| {
                let mut globals = self.old.model.attributes.iter();
                it.process != Process::Skip
                    && globals.any(|global| {
                        global.name != new.name
                            && allows(&it.namespaces, &global.name.namespace)
                            && self.old.holds(global.type_id, Builtin::Id)
                    })
            });
        let process =
            wildcard.filter(|it| allows(&it.namespaces, &new.name.namespace)).map(|it| it.process);
        let by_wildcard = match (process, self.old.attributes.get(&new.name)) {
            (None, _) | (Some(Process::Strict), None) => Effect::NONE,
            (Some(Process::Skip), _) | (Some(Process::Lax), None) => Effect::may_break_if(
                is_keyed
                    || new.value.as_ref().is_some_and(|value| value.fixed().is_some())
                    || !accepts_any_text(&Space::of(self.new.model, new.type_id)),
                "a wildcard let it through with any value",
            ),
            (_, Some(global)) => {
                self.summed_up(place, |it| it.attribute_values(global, new, place))
            }
        };
        let by_id =
            Effect::may_break_if(is_second_id, "the wildcard may have let another ID through");
        Effect::breaks_if(new.required).or(by_wildcard).or(by_default).or(by_id)
    }
}

fn set_of<'m>(side: &Side<'m>, id: TypeId) -> (&'m [Attribute], Option<&'m Wildcard>) {
    side.layout.complex(id).map_or((&[], None), |it| (&it.attributes, it.any_attribute.as_ref()))
}

/// Whether the global declaration says all there is to say of the value.
fn is_plain_reference(side: &Side<'_>, attribute: &Attribute) -> bool {
    let global = side.attributes.get(&attribute.name);
    global.is_some_and(|it| (it.type_id, &it.value) == (attribute.type_id, &attribute.value))
}

fn use_of(attribute: &Attribute) -> &'static str {
    if attribute.required { "required" } else { "optional" }
}

fn in_words(side: &Side<'_>, attribute: &Attribute) -> String {
    format!("{} ({})", side.quoted_name(&attribute.name), use_of(attribute))
}
