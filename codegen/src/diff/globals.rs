//! The global components that were added, removed or renamed, and substitution groups.

use std::collections::HashSet;

use xsdbind_runtime::engine::sort::distinct;
use xsdbind_runtime::engine::{Builtin, quoted};

use super::comparer::Comparer;
use super::finding::{Effect, Place};
use super::side::Side;
use super::simple::accepts_any_text;
use crate::model::{ElementId, Name};
use crate::resolve::value_space::Space;

const NOW_CHECKED: &str = "a wildcard or `xs:anyType` let this name through unchecked";
const BY_XSI_TYPE: &str = "if `xsi:type` names it";

impl Comparer<'_, '_> {
    pub(super) fn globals(&mut self) {
        for (old, new) in &self.pairing.namespaces {
            let place = Place {
                path: "/".to_owned(),
                old: self.old.schema_span(old),
                new: self.new.schema_span(new),
            };
            let effect = Effect::breaks("every old document that uses this namespace fails");
            self.report(place.changed("target namespace", quoted(old), quoted(new), effect));
        }
        self.global_types();
        self.global_elements();
        self.global_attributes();
    }

    /// Reports a rename, unless the name only went along with its namespace.
    pub(super) fn names(&mut self, old: &Name, new: &Name, place: &Place, effect: Effect) {
        let moved = self.pairing.moved(old);
        if moved == *new || old == new {
            return;
        }
        let is_form =
            old.local == new.local && old.namespace.is_empty() != new.namespace.is_empty();
        let form =
            |name: &Name| if name.namespace.is_empty() { "unqualified" } else { "qualified" };
        let finding = if is_form {
            place.changed("form", form(old), form(new), effect)
        } else if moved.namespace == new.namespace {
            place.changed("name", quoted(&old.local), quoted(&new.local), effect)
        } else {
            place.changed("name", self.old.quoted_name(old), self.new.quoted_name(new), effect)
        };
        let marker = if place.path.contains('@') { "@" } else { "" };
        let new_path = match place.path.rsplit_once('/') {
            Some((parent, _)) => format!("{parent}/{marker}{}", new.local),
            None => self.new.layout.qualified(new),
        };
        self.report(finding.anchored(new_path));
    }

    fn global_types(&mut self) {
        let (old, new) = (self.old, self.new);
        for (name, &id) in &old.types {
            let effect = Effect::may_break_if(old.may_be_named(id), BY_XSI_TYPE);
            match self.pairing.types.get(&id) {
                Some(&other) => {
                    self.names(name, &new.model[other].name, &self.type_place(id, other), effect)
                }
                None => {
                    let place = Place::new(old.type_path(id), &old.model[id].span, &None);
                    self.report(place.removed("type", old.quoted_name(name), effect));
                }
            }
        }
        let paired: HashSet<_> = self.pairing.types.values().copied().collect();
        for (name, &id) in new.types.iter().filter(|(_, id)| !paired.contains(id)) {
            let place = Place::new(new.type_path(id), &None, &new.model[id].span);
            self.report(place.added("type", new.quoted_name(name), Effect::NONE));
        }
    }

    fn global_elements(&mut self) {
        let (old, new) = (self.old, self.new);
        for (name, &id) in &old.elements {
            let effect = Effect::breaks_if(!old.model[id].is_abstract);
            let Some(&other) = self.pairing.elements.get(&id) else {
                let place = Place::new(old.element_path(id), &old.model[id].span, &None);
                self.report(place.removed("element", old.quoted_name(name), effect));
                continue;
            };
            let place = self.global_place(id, other);
            let is_new_name = self.pairing.moved(name) != new.model[other].name;
            let effect = effect.or(Effect::may_break_if(is_new_name && old.is_open, NOW_CHECKED));
            self.names(name, &new.model[other].name, &place, effect);
            let (was, is) = (old.model[id].is_abstract, new.model[other].is_abstract);
            if was != is {
                self.report(place.changed("abstract", was, is, Effect::breaks_if(is)));
            }
            self.elements(id, other, &place);
            self.substitutes(id, other);
        }
        let paired = &self.pairing.former_elements;
        for (name, &id) in new.elements.iter().filter(|(_, id)| !paired.contains_key(id)) {
            let place = Place::new(new.element_path(id), &None, &new.model[id].span);
            let head =
                new.model[id].heads.first().map(|head| new.quoted_name(&new.model[*head].name));
            let words = new.quoted_name(name)
                + &head.map(|head| format!(", a substitute for {head}")).unwrap_or_default();
            self.report(place.added(
                "element",
                words,
                Effect::may_break_if(old.is_open, NOW_CHECKED),
            ));
        }
    }

    /// Content models that name the head on both sides leave this to be reported here.
    fn substitutes(&mut self, old_head: ElementId, new_head: ElementId) {
        let (old, new) = (self.old, self.new);
        let (before, after) = (&old.model[old_head].substitutes, &new.model[new_head].substitutes);
        if before.is_empty() && after.is_empty() {
            return;
        }
        let (before, after): (HashSet<_>, HashSet<_>) =
            (before.iter().collect(), after.iter().collect());
        let is_used = old.referenced.contains(&old_head) && new.referenced.contains(&new_head);
        let lost = before.iter().filter_map(|it| Some((**it, *self.pairing.elements.get(it)?)));
        let gained =
            after.iter().filter_map(|it| Some((*self.pairing.former_elements.get(it)?, **it)));
        for (member, other) in distinct(lost.chain(gained)) {
            let (was, is) = (before.contains(&member), after.contains(&other));
            if was == is || old.model[member].is_abstract || new.model[other].is_abstract {
                continue;
            }
            let head = old.quoted_name(&old.model[old_head].name);
            let finding = self.global_place(member, other).differs(
                "membership of the substitution group",
                was.then(|| head.clone()),
                is.then_some(head),
                Effect::breaks_if(was && is_used),
            );
            self.report(finding);
        }
    }

    fn global_attributes(&mut self) {
        let (old, new) = (self.old, self.new);
        let path = |side: &Side<'_>, name| format!("/@{}", side.layout.qualified(name));
        for (name, attribute) in &old.attributes {
            let by_wildcard = Effect::may_break_if(
                old.checks_attribute(name)
                    && (new.requires_declaration(name)
                        || new.is_keyed(name, true)
                        || old.holds(attribute.type_id, Builtin::Id)),
                "a wildcard depends on its declaration",
            );
            let Some(other) = self.pairing.attributes.get(name).map(|it| new.attributes[it]) else {
                let place = Place::new(path(old, name), &attribute.span, &None);
                self.report(place.removed("attribute", old.quoted_name(name), by_wildcard));
                continue;
            };
            let place = Place::new(path(old, name), &attribute.span, &other.span);
            let effect = Effect::breaks_if(old.attribute_uses().any(|it| it.name == **name))
                .or(by_wildcard)
                .or(Effect::may_break_if(old.checks_attribute(&other.name), NOW_CHECKED));
            self.names(name, &other.name, &place, effect);
            self.attribute_values(attribute, other, &place);
        }
        let paired: HashSet<_> = self.pairing.attributes.values().copied().collect();
        for (name, attribute) in new.attributes.iter().filter(|(name, _)| !paired.contains(*name)) {
            let is_harmless = accepts_any_text(&Space::of(new.model, attribute.type_id))
                && attribute.value.as_ref().is_none_or(|value| value.fixed().is_none())
                && !new.is_keyed(name, true);
            let effect =
                Effect::may_break_if(!is_harmless && old.overlooks_attribute(name), NOW_CHECKED);
            let place = Place::new(path(new, name), &None, &attribute.span);
            self.report(place.added("attribute", new.quoted_name(name), effect));
        }
    }

    fn global_place(&self, old: ElementId, new: ElementId) -> Place {
        Place::new(self.old.element_path(old), &self.old.model[old].span, &self.new.model[new].span)
    }
}
