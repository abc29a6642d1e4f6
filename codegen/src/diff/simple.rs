//! Compares two simple types: whether the new one accepts every text that the old one did.

use xsdbind_runtime::engine::{Builtin, WhiteSpace, quoted};

use super::comparer::Comparer;
use super::facets::{has_value_facets, spelt_out};
use super::finding::{Effect, Finding, Place};
use super::partners::Partners;
use super::side::Side;
use crate::model::TypeId;
use crate::resolve::derivation::text_type;
use crate::resolve::stand_ins::is_named;
use crate::resolve::value_space::{Form, Space};
use crate::sample::{TELLING, Values};

impl Comparer<'_, '_> {
    pub(super) fn simple_types(&mut self, old_id: TypeId, new_id: TypeId) {
        let (old, new) = (Space::of(self.old.model, old_id), Space::of(self.new.model, new_id));
        let ids = (old_id, new_id);
        let place = self.type_place(old_id, new_id);
        match (old.form, new.form) {
            (Form::Atomic(a), Form::Atomic(b)) if a.primitive() == b.primitive() => {
                if a != b {
                    let effect =
                        if is_spelt_within(a, b) { Effect::NONE } else { self.unproved(ids) };
                    let effect = effect.or(self.effect_on_identifiers(ids));
                    self.report(self.rebased(ids).changed(
                        "base type",
                        form_in_words(&old),
                        form_in_words(&new),
                        effect,
                    ));
                }
            }
            (Form::List(a), Form::List(b)) => self.types(a, b, &place),
            (Form::Union(a), Form::Union(b)) => self.members(a, b, &place),
            _ => {
                let effect = self.across_forms(ids, &old, &new).or(self.effect_on_identifiers(ids));
                return self.report(self.rebased(ids).changed(
                    "base type",
                    form_in_words(&old),
                    form_in_words(&new),
                    effect,
                ));
            }
        }
        let is_restricted =
            new.enumeration.is_some() || !new.patterns.is_empty() || !new.assertions.is_empty();
        if !matches!(new.form, Form::Atomic(_))
            && (is_restricted
                || matches!(new.form, Form::Union(_)) && new.datatype.has_identifiers())
            && !self.read_alike(old_id, new_id)
        {
            let effect = Effect::may_break("a text may now be read as another value");
            self.report(place.differs("comparison of values", None, None, effect));
        }
        self.facets(ids, &old, &new);
        self.simple_types_in_1_1(&old, &new, &place);
    }

    /// Whether each old text has the same value as before, so that keys and fixed values compare alike.
    pub(super) fn read_alike(&self, old: TypeId, new: TypeId) -> bool {
        match (text_type(self.old.model, old), text_type(self.new.model, new)) {
            (Some(old), Some(new)) => self.agree(old, new, false),
            (old, new) => old.is_none() && new.is_none(),
        }
    }

    /// A type that is not proved compatible breaks if some value shows it.
    pub(super) fn unproved(&self, (old_id, new_id): (TypeId, TypeId)) -> Effect {
        let (old, new) = (Space::of(self.old.model, old_id), Space::of(self.new.model, new_id));
        if holds_listed_values(&old, &new) {
            return Effect::NONE;
        }
        let is_refused = |text: &str| !new.accepts(text);
        let telling =
            TELLING.into_iter().chain(old.literals()).find(|it| old.accepts(it) && is_refused(it));
        let example = telling
            .map(str::to_owned)
            .or_else(|| Values::new(self.old.model, 0).such_that(old_id, "", &is_refused));
        match example.filter(|_| !old.datatype.has_qnames()) {
            Some(text) => Effect::breaks(format!("{} is now refused", quoted(&text))),
            None => Effect::may_break("not proved to accept every old value"),
        }
    }

    /// With `exactly`, they must also accept the same texts, as the earlier members of a union must.
    fn agree(&self, old: TypeId, new: TypeId, exactly: bool) -> bool {
        let (old, new) = (Space::of(self.old.model, old), Space::of(self.new.model, new));
        let same_spacing = old.datatype.white_space() == new.datatype.white_space();
        (!exactly || spelt_out(&old) == spelt_out(&new))
            && match (old.form, new.form) {
                (Form::Atomic(a), Form::Atomic(b)) => {
                    same_spacing && if exactly { a == b } else { a.primitive() == b.primitive() }
                }
                (Form::List(a), Form::List(b)) => self.agree(a, b, exactly),
                (Form::Union(a), Form::Union(b)) => {
                    (a.len() == b.len() || !exactly && a.len() < b.len())
                        && (a.iter().zip(b).enumerate()).all(|(index, (x, y))| {
                            self.agree(*x, *y, exactly || index + 1 < a.len())
                        })
                }
                _ => false,
            }
    }

    /// The place of the types that derive straight from what is built in, where a base is written.
    fn rebased(&self, (old, new): (TypeId, TypeId)) -> Place {
        let [old_root, new_root] = [(self.old, old), (self.new, new)].map(|(side, id)| {
            side.layout
                .ancestry(id)
                .take_while(|it| !side.layout.is_builtin(*it))
                .last()
                .unwrap_or(id)
        });
        Place { path: self.old.type_path(old), ..self.type_place(old_root, new_root) }
    }

    fn effect_on_identifiers(&self, (old, new): (TypeId, TypeId)) -> Effect {
        let is_same_form =
            self.old.text_of(old).zip(self.new.text_of(new)).is_some_and(|(a, b)| {
                std::mem::discriminant(&a.variety()) == std::mem::discriminant(&b.variety())
            });
        let gains =
            |kind| self.new.holds(new, kind) && !(is_same_form && self.old.holds(old, kind));
        if gains(Builtin::Id) {
            Effect::may_break("its values must now be unique")
        } else if gains(Builtin::IdRef) || gains(Builtin::Entity) {
            Effect::may_break("its values must now refer to something")
        } else if self.old.holds(old, Builtin::Id) && !self.new.holds(new, Builtin::Id) {
            self.loses_ids(old)
        } else {
            Effect::NONE
        }
    }

    fn members(&mut self, old: &[TypeId], new: &[TypeId], place: &Place) {
        let facets = |side: &Side<'_>, id| Some(spelt_out(&Space::of(side.model, id)));
        let anonymous = |side: &Side<'_>, id| (!is_named(side.model, id)).then_some(());
        let partners = Partners::new(old.len(), new.len())
            .by(|a| self.pairing.types.get(&old[a]), |b| Some(&new[b]))
            .by_if(
                |a| facets(self.old, old[a]),
                |b| facets(self.new, new[b]),
                |a, b| self.agree(old[a], new[b], true),
            )
            .by_if(
                |a| anonymous(self.old, old[a]),
                |b| anonymous(self.new, new[b]),
                |a, b| self.agree(old[a], new[b], false),
            )
            .by(Some, Some);
        for (&member, partner) in old.iter().zip(&partners.of_old) {
            let Some(index) = partner else {
                let effect = self.best_of(member, new);
                self.report(place.removed("member type", self.old.type_in_words(member), effect));
                continue;
            };
            if let Some(mut finding) = self.retyped(member, new[*index], place) {
                let is_identifier = self.old.text_of(member).is_some_and(|it| it.has_identifiers());
                if !is_identifier
                    && !finding.effect.is_none()
                    && self.best_of(member, new).is_none()
                {
                    finding.effect = Effect::NONE;
                }
                self.report(Finding { aspect: "member type", ..finding });
            }
        }
        for member in partners.added().map(|index| &new[index]) {
            self.report(place.added("member type", self.new.type_in_words(*member), Effect::NONE));
        }
        if !partners.of_old.iter().flatten().is_sorted() {
            self.report(place.differs("order of member types", None, None, Effect::NONE));
        }
        let identifies = |member: &TypeId| self.old.holds(*member, Builtin::Id);
        if let Some(member) = old.iter().find(|it| identifies(it))
            && !new.iter().any(|it| self.new.holds(*it, Builtin::Id))
        {
            self.report(place.removed(
                "member type",
                self.old.type_in_words(*member),
                self.loses_ids(*member),
            ));
        }
    }

    /// The least effect of reading the texts of `old` as one of these members.
    fn best_of(&mut self, old: TypeId, members: &[TypeId]) -> Effect {
        let mut is_held = false;
        for member in members {
            let Some(left) = self.member_tries.checked_sub(1) else {
                return Effect::may_break("the unions are too large to compare");
            };
            self.member_tries = left;
            is_held = self.effect_of_retyping(old, *member).is_none();
            if is_held {
                break;
            }
        }
        Effect::may_break_if(!is_held, "no one member type accepts all its values")
    }

    fn across_forms(&mut self, ids: (TypeId, TypeId), old: &Space<'_>, new: &Space<'_>) -> Effect {
        let is_bare = !has_value_facets(new) && new.patterns.is_empty();
        let is_proved = accepts_any_text(new)
            || match (old.form, new.form) {
                (Form::Union(members), _) => {
                    members.iter().all(|member| self.effect_of_retyping(*member, ids.1).is_none())
                }
                (_, Form::Union(members)) => is_bare && self.best_of(ids.0, members).is_none(),
                (Form::Atomic(builtin), Form::List(item)) => {
                    let (least, most) = new.lengths();
                    is_one_word(builtin)
                        && least <= 1
                        && most >= 1
                        && new.enumeration.is_none()
                        && new.patterns.is_empty()
                        && self.effect_of_retyping(ids.0, item).is_none()
                }
                (Form::Atomic(a), Form::Atomic(Builtin::Double)) => {
                    is_bare && matches!(a.primitive(), Builtin::Decimal | Builtin::Float)
                }
                (Form::Atomic(a), Form::Atomic(Builtin::Float)) => {
                    is_bare && a.derives_from(Builtin::Long)
                }
                _ => false,
            };
        if is_proved { Effect::NONE } else { self.unproved(ids) }
    }
}

pub(super) fn accepts_any_text(space: &Space<'_>) -> bool {
    matches!(space.form, Form::Atomic(builtin) if Builtin::Token.derives_from(builtin))
        && space.lengths() == (0, u64::MAX)
        && space.enumeration.is_none()
        && space.patterns.is_empty()
        && space.assertions.is_empty()
}

/// Whether the old type lists its texts, in a way that the new one can be tried on.
pub(super) fn lists_its_texts(old: &Space<'_>, new: &Space<'_>) -> bool {
    let is_text = matches!(old.form, Form::Atomic(builtin)
        if matches!(builtin.primitive(), Builtin::String | Builtin::AnyUri));
    let spacing = match new.form {
        Form::List(_) => WhiteSpace::Collapse,
        _ => new.datatype.white_space(),
    };
    is_text
        && old.enumeration.is_some()
        && old.datatype.white_space() <= spacing
        && !new.datatype.has_qnames()
}

fn holds_listed_values(old: &Space<'_>, new: &Space<'_>) -> bool {
    lists_its_texts(old, new)
        && old.literals().all(|literal| !old.accepts(literal) || new.accepts(literal))
}

/// Whether `new` has every spelling that `old` has, range and whitespace aside.
fn is_spelt_within(old: Builtin, new: Builtin) -> bool {
    use Builtin as B;
    let is_unsigned = |builtin: Builtin| builtin.derives_from(B::UnsignedLong);
    let is_ncname = old.derives_from(B::NcName) || old == B::Language;
    old.derives_from(new)
        || match new {
            B::NormalizedString | B::Token => true,
            B::NmToken => is_ncname || old == B::Name,
            _ if new.derives_from(B::Name) => is_ncname,
            _ if new.derives_from(B::Integer) => {
                old.derives_from(B::Integer) && (is_unsigned(old) || !is_unsigned(new))
            }
            _ => false,
        }
}

fn is_one_word(builtin: Builtin) -> bool {
    !Builtin::Token.derives_from(builtin)
        && !matches!(builtin, Builtin::AnyUri | Builtin::Base64Binary | Builtin::HexBinary)
}

fn form_in_words(space: &Space<'_>) -> String {
    match space.form {
        Form::Atomic(builtin) => format!("`xs:{}`", builtin.name()),
        Form::List(_) => "a list".to_owned(),
        Form::Union(_) => "a union".to_owned(),
    }
}
