//! Compares two declarations of one element.

use std::rc::Rc;

use xsdbind_runtime::engine::sort::distinct;
use xsdbind_runtime::engine::{Builtin, Scope, quoted};

use super::comparer::Comparer;
use super::finding::{Effect, Finding, Place, first_few};
use super::side::Side;
use crate::model::{
    Block, ElementId, Identity, IdentityKind, NameTest, TypeId, ValueConstraint, XPath,
};
use crate::resolve::derivation::text_type;
use crate::resolve::stand_ins::{Declared, is_abstract, is_named};

pub(super) const COMPARED_OTHERWISE: &str =
    "a key or a fixed value compares this text differently now";
pub(super) const KEYED: &str = "an identity constraint may take its value from here";

/// The types that an element may have. A type that is gone or abstract has a line of its own.
pub(super) struct Forms {
    /// On both sides, through `xsi:type`.
    kept: Vec<TypePair>,
    /// On the old side only.
    lost: Vec<TypePair>,
    effect_of_lost: Effect,
}

impl Comparer<'_, '_> {
    pub(super) fn elements(&mut self, old_id: ElementId, new_id: ElementId, place: &Place) {
        let (old, new) = (&self.old.model[old_id], &self.new.model[new_id]);
        let is_keyed = self.new.is_keyed(&new.name, false);
        let stand_ins = self.forms(old_id, new_id);
        let (lost, by_xsi_type) = (&stand_ins.lost, stand_ins.effect_of_lost.clone());
        let forms =
            || std::iter::once((old.type_id, new.type_id)).chain(stand_ins.kept.iter().copied());
        let is_fixed = new.value.as_ref().is_some_and(|value| value.fixed().is_some());
        let by_reading = Effect::may_break_if(
            (is_keyed || is_fixed) && !forms().all(|(a, b)| self.read_alike(a, b)),
            COMPARED_OTHERWISE,
        );

        if let Some(mut finding) = self.retyped(old.type_id, new.type_id, place) {
            finding.effect = finding.effect.or(by_xsi_type.clone()).or(by_reading);
            self.report(finding);
        } else {
            if !by_reading.is_none() {
                self.report(place.differs("comparison of values", None, None, by_reading));
            }
            if old.block == new.block {
                self.lost_stand_ins(old.type_id, new.type_id, lost, &by_xsi_type);
            }
        }
        if old.block != new.block {
            self.report(blocks(old.block, new.block, place, by_xsi_type));
        }
        if old.nillable != new.nillable {
            let effect = Effect::breaks_if(old.nillable).or(Effect::may_break_if(is_keyed, KEYED));
            self.report(place.changed("nillable", old.nillable, new.nillable, effect));
        }
        let types = (old.type_id, new.type_id);
        if let Some(mut finding) = self.constraints(&old.value, &new.value, types, is_keyed, place)
        {
            finding.effect =
                finding.effect.or(self.effect_on_empty(old_id, new_id, &Vec::from_iter(forms())));
            self.report(finding);
        }
        self.identities(&old.identities, &new.identities, place);
        self.alternatives(old_id, new_id, place);
    }

    /// The change of a default or fixed value, if there is one.
    pub(super) fn constraints(
        &self,
        old: &Option<ValueConstraint>,
        new: &Option<ValueConstraint>,
        (old_type, new_type): (TypeId, TypeId),
        is_keyed: bool,
        place: &Place,
    ) -> Option<Finding> {
        let is_same_value = old.as_ref().zip(new.as_ref()).is_some_and(|(old, new)| {
            let values = self.new.text_of(new_type).map(|datatype| {
                [old, new].map(|it| datatype.parse(it.literal(), Scope::Expanded).ok())
            });
            old.literal() == new.literal()
                || values.is_some_and(|[old, new]| old.is_some() && old == new)
        });
        let [was_fixed, is_fixed] =
            [old, new].map(|it| it.as_ref().is_some_and(|it| it.fixed().is_some()));
        if old.is_none() && new.is_none() || is_same_value && was_fixed == is_fixed {
            return None;
        }
        let identifies =
            |side: &Side<'_>, id| side.text_of(id).is_some_and(|it| it.has_identifiers());
        let is_identifier = identifies(self.old, old_type) || identifies(self.new, new_type);
        let effect = Effect::breaks_if(is_fixed)
            .or(Effect::may_break_if(is_keyed && !is_same_value, KEYED))
            .or(Effect::may_break_if(
                is_identifier && !is_same_value && new.is_some(),
                "the value must refer to something in each document",
            ));
        let (aspect, says_kind) = match (was_fixed || old.is_none(), is_fixed || new.is_none()) {
            (true, true) => ("fixed value", false),
            _ if !was_fixed && !is_fixed => ("default", false),
            _ => ("value", true),
        };
        let words = |constraint: &Option<ValueConstraint>| {
            let constraint = constraint.as_ref()?;
            let kind = if constraint.fixed().is_some() { "fixed " } else { "default " };
            Some(format!("{}{}", if says_kind { kind } else { "" }, quoted(constraint.literal())))
        };
        Some(place.differs(aspect, words(old), words(new), effect))
    }

    /// Of no longer seeing the IDs in what has this type.
    pub(super) fn loses_ids(&self, id: TypeId) -> Effect {
        let old = self.old;
        let holds_one =
            old.holds(id, Builtin::Id) || old.layout.complex(id).is_some() && old.declares_ids;
        Effect::may_break_if(
            old.declares_idrefs || holds_one && old.has_idrefs,
            "an IDREF may refer to an ID here",
        )
    }

    /// Worked out once for all the elements that are declared alike.
    fn forms(&mut self, old: ElementId, new: ElementId) -> Rc<Forms> {
        let (before, after) = (&self.old.model[old], &self.new.model[new]);
        let key = ((!before.is_abstract).then(|| Declared::of(before)), Declared::of(after));
        Rc::clone(self.forms.entry(key).or_insert_with(|| {
            let (named, allowed) = (self.old.stand_ins.types(old), self.new.stand_ins.types(new));
            let named = named.iter().filter(|_| !before.is_abstract);
            let (kept, lost): (Vec<_>, Vec<_>) = named
                .filter_map(|id| Some((*id, *self.pairing.types.get(id)?)))
                .filter(|(_, id)| !is_abstract(self.new.model, *id))
                .partition(|(_, id)| allowed.binary_search(id).is_ok());
            let names = first_few(lost.iter().map(|(id, _)| self.old.type_in_words(*id)).collect());
            let effect_of_lost = names.map_or(Effect::NONE, |names| {
                Effect::may_break(format!("if `xsi:type` names {names}"))
            });
            Rc::new(Forms { kept, lost, effect_of_lost })
        }))
    }

    /// The cause lies with the types, so the line goes there, once for all their elements.
    fn lost_stand_ins(&mut self, old: TypeId, new: TypeId, lost: &[TypePair], effect: &Effect) {
        let block =
            |side: &Side<'_>, id| side.layout.complex(id).map(|it| it.block).unwrap_or_default();
        let (before, after) = (block(self.old, old), block(self.new, new));
        if before != after && !lost.is_empty() {
            return self.report(blocks(before, after, &self.type_place(old, new), effect.clone()));
        }
        for &(stand_in, other) in lost {
            let base = if is_named(self.old.model, old) {
                self.old.type_in_words(old)
            } else {
                quoted(&self.old.type_path(old))
            };
            let effect = Effect::may_break("if `xsi:type` names it there");
            self.report(self.type_place(stand_in, other).removed("use in place of", base, effect));
        }
    }

    /// An empty element has the default as its text.
    fn effect_on_empty(&self, old: ElementId, new: ElementId, forms: &[TypePair]) -> Effect {
        let may_be_empty = |side: &Side<'_>, element: ElementId, id| {
            let text = side.model[element].value.as_ref().map_or("", ValueConstraint::literal);
            side.text_of(id).is_none_or(|datatype| datatype.parse(text, Scope::Expanded).is_ok())
        };
        let fails = |(a, b): &TypePair| {
            text_type(self.new.model, *b).is_some()
                && may_be_empty(self.old, old, *a)
                && !may_be_empty(self.new, new, *b)
        };
        match forms.iter().position(fails) {
            None => Effect::NONE,
            Some(0) => Effect::breaks("an empty element had the default as its value"),
            Some(index) => Effect::may_break(format!(
                "if the element is empty and `xsi:type` names {}",
                self.old.type_in_words(forms[index].0)
            )),
        }
    }

    /// A constraint's own name does not count.
    fn identities(&mut self, old: &[Identity], new: &[Identity], place: &Place) {
        let before: Vec<_> = old.iter().map(|it| self.meaning(it, old, true)).collect();
        let after: Vec<_> = new.iter().map(|it| self.meaning(it, new, false)).collect();
        let mut gone: Vec<_> =
            old.iter().zip(&before).filter(|(_, it)| !after.contains(it)).collect();
        for (identity, meaning) in new.iter().zip(&after).filter(|(_, it)| !before.contains(it)) {
            // A key is a uniqueness constraint and more.
            let is_implied = identity.kind == IdentityKind::Unique
                && old
                    .iter()
                    .zip(&before)
                    .any(|(it, had)| it.kind == IdentityKind::Key && had.1 == meaning.1);
            let effect = Effect::may_break_if(!is_implied, "old documents were not held to it");
            let earlier = gone.iter().position(|(it, _)| it.name.local == identity.name.local);
            let earlier = earlier.map(|index| identity_in_words(self.old, gone.remove(index).0));
            let words = Some(identity_in_words(self.new, identity));
            self.report(place.differs("identity constraint", earlier, words, effect));
        }
        for (identity, _) in gone {
            self.report(place.removed(
                "identity constraint",
                identity_in_words(self.old, identity),
                Effect::NONE,
            ));
        }
    }

    /// Its kind, and its paths. A keyref's kind includes the place and paths of its key.
    fn meaning(
        &self,
        identity: &Identity,
        siblings: &[Identity],
        is_old: bool,
    ) -> (String, String) {
        let side = if is_old { self.old } else { self.new };
        let uri = |uri: &str| {
            if is_old && !uri.is_empty() { self.pairing.moved_uri(uri) } else { uri.to_owned() }
        };
        let test = |test: &NameTest| match test {
            NameTest::Any => "*".to_owned(),
            NameTest::Namespace(namespace) => format!("{{{}}}*", uri(namespace)),
            NameTest::Name(name) => format!("{{{}}}{}", uri(&name.namespace), name.local),
        };
        let path = |path: &XPath| {
            let steps: Vec<_> = path.steps.iter().map(test).collect();
            (path.descendants, steps, path.attribute.as_ref().map(test))
        };
        let paths = |identity: &Identity| {
            let all = [&identity.selector].into_iter().chain(&identity.fields);
            let all = all.map(|paths| distinct(paths.iter().map(path)));
            format!("{:?}", all.collect::<Vec<_>>())
        };
        let kind = match &identity.kind {
            IdentityKind::KeyRef(name) => {
                let keys = (0..side.model.elements.len()).map(ElementId).filter_map(|id| {
                    let holder = &side.model[id];
                    let key = holder.identities.iter().find(|key| key.name == *name)?;
                    let place = match self.pairing.elements.get(&id).filter(|_| is_old) {
                        _ if siblings.contains(key) => String::new(),
                        Some(now) => self.new.element_path(*now),
                        None if holder.is_global => side.element_path(id),
                        _ => format!("{} {}", holder.name.local, side.type_path(holder.type_id)),
                    };
                    Some((place, paths(key)))
                });
                format!("{:?}", keys.collect::<Vec<_>>())
            }
            kind => format!("{kind:?}"),
        };
        (kind, paths(identity))
    }
}

type TypePair = (TypeId, TypeId);

pub(super) fn blocks(old: Block, new: Block, place: &Place, effect: Effect) -> Finding {
    let words = |block: Block| {
        let kinds = [
            (block.extension, "extension"),
            (block.restriction, "restriction"),
            (block.substitution, "substitution"),
        ];
        let blocked: Vec<_> =
            kinds.into_iter().filter_map(|(is_set, kind)| is_set.then_some(kind)).collect();
        (!blocked.is_empty()).then(|| quoted(&blocked.join(" ")))
    };
    place.differs("block", words(old), words(new), effect)
}

fn identity_in_words(side: &Side<'_>, identity: &Identity) -> String {
    let kind = match &identity.kind {
        IdentityKind::Unique => "unique".to_owned(),
        IdentityKind::Key => "key".to_owned(),
        IdentityKind::KeyRef(key) => format!("keyref to {}", quoted(&key.local)),
    };
    let fields: Vec<_> = identity.fields.iter().map(|field| side.layout.xpath(field)).collect();
    let (selector, fields) =
        (quoted(&side.layout.xpath(&identity.selector)), quoted(&fields.join(", ")));
    format!("{} ({kind}, on {selector} by {fields})", quoted(&identity.name.local))
}
