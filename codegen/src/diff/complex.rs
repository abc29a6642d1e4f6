//! Compares two types of which at least one is complex.

use xsdbind_runtime::engine::Builtin;

use super::comparer::Comparer;
use super::elements::blocks;
use super::finding::{Effect, Place};
use super::side::Side;
use super::simple::accepts_any_text;
use crate::model::{ComplexType, Content, Derivation, Particle, Span, TypeId};
use crate::resolve::derivation::ancestry;
use crate::resolve::value_space::Space;

/// What an element of some type holds.
#[derive(Clone, Copy)]
enum Body<'m> {
    Empty,
    Text(TypeId),
    Elements,
    Mixed(&'m Particle),
}

impl<'m> Comparer<'_, 'm> {
    pub(super) fn complex_types(&mut self, old_id: TypeId, new_id: TypeId) {
        let place = self.type_place(old_id, new_id);
        let (old, new) = (self.old.layout.complex(old_id), self.new.layout.complex(new_id));
        let [was_abstract, is_abstract] = [old, new].map(|it| it.is_some_and(|it| it.is_abstract));
        if was_abstract != is_abstract {
            self.report(place.changed(
                "abstract",
                was_abstract,
                is_abstract,
                Effect::breaks_if(is_abstract),
            ));
        }
        // What these two do to `xsi:type` is judged at the elements.
        if let Some((old, new)) =
            old.zip(new).filter(|_| self.pairing.are_counterparts(old_id, new_id))
        {
            if old.block != new.block {
                self.report(blocks(old.block, new.block, &place, Effect::NONE));
            }
            let bases = (self.old.model[old_id].base, self.new.model[new_id].base);
            if old.derivation != new.derivation || !self.pairing.are_counterparts(bases.0, bases.1)
            {
                let words =
                    (derivation(self.old, old, bases.0), derivation(self.new, new, bases.1));
                let mut finding = place.changed("base", &words.0, &words.1, Effect::NONE);
                finding.is_cosmetic = words.0 == words.1;
                self.report(finding);
            }
        }
        self.attribute_sets(old_id, new_id);
        self.complex_types_in_1_1(old_id, new_id, &place);
        self.bodies(old_id, new_id, &place);
    }

    /// The place of the furthest ancestors that have the same `property`, where it is written.
    pub(super) fn inherited_place<T: PartialEq>(
        &self,
        (old, new): (TypeId, TypeId),
        property: impl Fn(&'m ComplexType) -> T,
    ) -> Place {
        let source = |side: &Side<'m>, id: TypeId| -> Option<Span> {
            let of = |id| side.layout.complex(id).filter(|_| id != TypeId::ANY_TYPE).map(&property);
            let same =
                ancestry(side.model, id).take_while(|it| of(*it).is_some() && of(*it) == of(id));
            side.model[same.last().unwrap_or(id)].span.clone()
        };
        Place {
            path: self.old.type_path(old),
            old: source(self.old, old),
            new: source(self.new, new),
        }
    }

    fn bodies(&mut self, old_id: TypeId, new_id: TypeId, place: &Place) {
        let (old, new) = (body(self.old, old_id), body(self.new, new_id));
        let effect = match (old, new) {
            (Body::Text(old), Body::Text(new)) => {
                let place = self.inherited_place((old_id, new_id), |it| match it.content {
                    Content::Simple(text) => Some(text),
                    _ => None,
                });
                if let Some(finding) = self.retyped(old, new, &place) {
                    self.report(finding.anchored(format!("{}/#value", place.path)));
                }
                return;
            }
            (Body::Text(text), Body::Mixed(particle)) if self.may_be_childless(particle) => {
                if self.old.holds(text, Builtin::Id) { self.loses_ids(text) } else { Effect::NONE }
            }
            (Body::Empty, Body::Text(text)) => {
                Effect::breaks_if(!Space::of(self.new.model, text).accepts(""))
            }
            (Body::Elements | Body::Mixed(_), Body::Text(text)) => {
                let is_childless =
                    self.old.layout.content(old_id).is_some_and(|it| it.members.is_empty());
                Effect::breaks_if(
                    !is_childless || !accepts_any_text(&Space::of(self.new.model, text)),
                )
            }
            (Body::Text(_), _) => Effect::BREAKS,
            _ => {
                self.content_models(old_id, new_id, place);
                match (old, new) {
                    (Body::Mixed(_), Body::Empty | Body::Elements) => Effect::BREAKS,
                    (Body::Elements, Body::Empty) => {
                        Effect::may_break("not even whitespace is allowed now")
                    }
                    (Body::Empty | Body::Elements, Body::Mixed(_)) => Effect::NONE,
                    _ => return,
                }
            }
        };
        let kind = |it: &ComplexType| {
            (
                std::mem::discriminant(&it.content),
                matches!(it.content, Content::Elements { mixed: true, .. }),
            )
        };
        let place = self.inherited_place((old_id, new_id), kind);
        let finding = place.changed("content", old.in_words(), new.in_words(), effect);
        self.report(finding.anchored(format!("{}/#value", place.path)));
    }
}

impl Body<'_> {
    fn in_words(self) -> &'static str {
        match self {
            Self::Empty => "empty",
            Self::Text(_) => "simple",
            Self::Elements => "elements only",
            Self::Mixed(_) => "mixed",
        }
    }
}

fn body<'m>(side: &Side<'m>, id: TypeId) -> Body<'m> {
    match side.layout.complex(id).map(|complex| &complex.content) {
        None => Body::Text(id),
        Some(Content::Empty) => Body::Empty,
        Some(Content::Simple(text)) => Body::Text(*text),
        Some(Content::Elements { particle, mixed: true }) => Body::Mixed(particle),
        Some(Content::Elements { mixed: false, .. }) => Body::Elements,
    }
}

fn derivation(side: &Side<'_>, complex: &ComplexType, base: TypeId) -> String {
    let method = match complex.derivation {
        Derivation::Extension => "extension",
        Derivation::Restriction => "restriction",
    };
    format!("{method} of {}", side.type_in_words(base))
}
