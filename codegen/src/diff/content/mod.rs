//! Compares two content models. Language inclusion gives the verdict; the lines then say which
//! elements came, went or changed their bounds, and what else was rearranged.

mod edits;
mod leaves;

use std::collections::HashSet;

use xsdbind_runtime::engine::quoted;
use xsdbind_runtime::engine::sort::inserted;

use self::leaves::{element_of, symbols};
use super::comparer::Comparer;
use super::finding::{Effect, Finding, Place};
use super::side::{Side, wildcard_in_words};
use crate::model::{Compositor, Particle, Term, TypeId};
use crate::resolve::derivation::particle_of;
use crate::resolve::language::{
    Expression, Inclusion, Kind, Language, LeafPairs, Symbols, UNBOUNDED, inclusion,
};

/// One side's content model.
struct Content<'a, 'm> {
    side: &'a Side<'m>,
    expression: Expression,
    leaves: Vec<&'m Particle>,
    symbols: Vec<Symbols>,
    /// By leaf.
    bounds: Vec<(u64, u64)>,
    is_ambiguous: bool,
}

/// An old leaf and what it has become; one of the two may be missing.
#[derive(Clone, Copy, PartialEq)]
struct Edit {
    old: Option<usize>,
    new: Option<usize>,
}

struct Models<'a, 'm> {
    old: Content<'a, 'm>,
    new: Content<'a, 'm>,
    /// By old leaf.
    partners: Vec<Option<usize>>,
    edits: Vec<Edit>,
    place: &'a Place,
}

impl<'m> Comparer<'_, 'm> {
    pub(super) fn content_models(&mut self, old: TypeId, new: TypeId, place: &Place) {
        let (mut old, new) = (Content::new(self.old, old), Content::new(self.new, new));
        let partners = self.pair_leaves(&old.leaves, &new.leaves);
        let moved = old.leaves.iter().zip(&partners);
        old.symbols =
            moved.map(|(leaf, it)| self.old_symbols(leaf, it.map(|it| new.leaves[it]))).collect();
        let mut models = Models { old, new, partners, edits: Vec::new(), place };
        models.edits = self.edits(&models);
        self.renamed_leaves(&models);

        let whole = models.inclusion(&|_| true, &|_| true, &mut self.work);
        let effect = effect_of(&whole);
        let effects = match effect.is_none() {
            true => vec![Effect::NONE; models.edits.len()],
            false => models.effects_alone(&mut self.work),
        };
        let lines = models.edits.iter().zip(effects).map(|(edit, own)| models.line(*edit, own));
        let mut lines = Vec::from_iter(lines);
        let mut rearranged = models.rearrangement(effect.is_none(), &mut self.work);
        if lines.iter().chain(&rearranged).all(|line| line.effect.is_none()) && !effect.is_none() {
            rearranged =
                Some(models.contrast(&models.old.expression, &models.new.expression, effect));
        }

        let met = match whole {
            Inclusion::Proved(pairs) => pairs,
            _ => LeafPairs::new(),
        };
        let paired = models.partners.iter().enumerate().filter_map(|(a, b)| Some((a, (*b)?)));
        let met = if met.is_empty() { inserted(paired) } else { met };
        for (a, b) in met {
            let effect = self.leaves_meet(models.old.leaf(a), models.new.leaf(b), &place.path);
            if effect.is_none() {
                continue;
            }
            // The line of the element says more than that of the wildcard.
            let is_element = element_of(models.new.leaves[b]).is_some();
            let is_own =
                |edit: &Edit| if is_element { edit.new == Some(b) } else { edit.old == Some(a) };
            match models.edits.iter().position(is_own) {
                Some(index) => lines[index].effect = lines[index].effect.clone().or(effect),
                None => {
                    let place = models.place_of(Edit { old: Some(a), new: Some(b) });
                    lines.push(place.changed(
                        "match",
                        models.old.words(a),
                        models.new.words(b),
                        effect,
                    ));
                }
            }
        }
        lines.into_iter().chain(rearranged).for_each(|line| self.report(line));
    }

    pub(super) fn may_be_childless(&self, particle: &Particle) -> bool {
        Expression::new(Some(particle), &mut Vec::new()).is_nullable()
    }

    fn edits(&self, Models { old, new, partners, .. }: &Models<'_, 'm>) -> Vec<Edit> {
        let is_same = |a: usize, b: usize| {
            old.bounds[a] == new.bounds[b]
                && match (&old.leaves[a].term, &new.leaves[b].term) {
                    (Term::Wildcard(a), Term::Wildcard(b)) => self.pairing.moved_wildcard(a) == *b,
                    _ => true,
                }
        };
        let changed =
            partners.iter().enumerate().filter(|(a, b)| b.is_none_or(|b| !is_same(*a, b)));
        let taken: HashSet<_> = partners.iter().flatten().collect();
        let added = (0..new.leaves.len()).filter(|b| !taken.contains(b));
        let changed = changed.map(|(a, b)| Edit { old: Some(a), new: *b });
        changed.chain(added.map(|b| Edit { old: None, new: Some(b) })).collect()
    }

    /// Reports the renames that the comparison takes for granted, but for those of global elements.
    fn renamed_leaves(&mut self, models: &Models<'_, 'm>) {
        for (a, b) in models.partners.iter().enumerate() {
            let ids = element_of(models.old.leaves[a])
                .zip(b.and_then(|b| element_of(models.new.leaves[b])));
            if let Some((old, new)) =
                ids.filter(|(old, new)| self.pairing.elements.get(old) != Some(new))
            {
                let place = models.place_of(Edit { old: Some(a), new: *b });
                self.names(
                    &self.old.model[old].name,
                    &self.new.model[new].name,
                    &place,
                    Effect::BREAKS,
                );
            }
        }
    }
}

impl Models<'_, '_> {
    /// Of the two models with only some of their leaves.
    fn inclusion(
        &self,
        old: &dyn Fn(usize) -> bool,
        new: &dyn Fn(usize) -> bool,
        work: &mut u64,
    ) -> Inclusion {
        let (old, new) = (self.old.keeping(old), self.new.keeping(new));
        inclusion(self.old.language(&old), self.new.language(&new), work)
    }

    fn line(&self, edit: Edit, effect: Effect) -> Finding {
        let place = self.place_of(edit);
        let leaf = edit.old.map(|a| self.old.leaves[a]).or(edit.new.map(|b| self.new.leaves[b]));
        let is_element = leaf.and_then(element_of).is_some();
        match (edit.old, edit.new) {
            (Some(a), Some(b)) if is_element => place.changed(
                "occurrences",
                bounds_in_words(self.old.bounds[a]),
                bounds_in_words(self.new.bounds[b]),
                effect,
            ),
            (a, b) => place.differs(
                if is_element { "element" } else { "wildcard" },
                a.map(|a| self.old.words(a)),
                b.map(|b| self.new.words(b)),
                effect,
            ),
        }
    }

    /// The line for whatever differs once the edited leaves are left out.
    fn rearrangement(&self, is_proved: bool, work: &mut u64) -> Option<Finding> {
        let old_edited: HashSet<_> = self.edits.iter().filter_map(|edit| edit.old).collect();
        let new_edited: HashSet<_> = self.edits.iter().filter_map(|edit| edit.new).collect();
        let old = self.old.keeping(&|a| !old_edited.contains(&a));
        let new = self.new.keeping(&|b| !new_edited.contains(&b));
        if old.mirrors(&new, &|a, b| self.partners[a] == Some(b)) {
            return None;
        }
        let (before, after) = (self.old.language(&old), self.new.language(&new));
        let effect =
            if is_proved { Effect::NONE } else { effect_of(&inclusion(before, after, work)) };
        let is_same =
            effect.is_none() && matches!(inclusion(after, before, work), Inclusion::Proved(_));
        let note =
            Some("it accepts the same documents".to_owned()).filter(|_| is_same).or(effect.note);
        let line = self.contrast(&old, &new, Effect { note, ..effect });
        Some(Finding { is_cosmetic: is_same, ..line })
    }

    /// Shows only the part that differs, which is also the same in each type that inherits it.
    fn contrast(&self, old: &Expression, new: &Expression, effect: Effect) -> Finding {
        let mirror =
            |(a, b): &(&Expression, &Expression)| a.mirrors(b, &|a, b| self.partners[a] == Some(b));
        let members = |expression: &Expression| match &expression.kind {
            Kind::Group(Compositor::Sequence, members)
                if (expression.min, expression.max) == (1, 1) =>
            {
                members.clone()
            }
            _ => vec![expression.clone()],
        };
        let (mut these, mut those) = (members(old), members(new));
        let same_start = these.iter().zip(&those).take_while(mirror).count();
        let shortest = these.len().min(those.len());
        let same_start = same_start.min(shortest.saturating_sub(1));
        let same_end = these.iter().rev().zip(those.iter().rev()).take_while(mirror).count();
        let same_end = same_end.min((shortest - same_start).saturating_sub(1));
        let [(old, old_span), (new, new_span)] = [(&self.old, &mut these), (&self.new, &mut those)]
            .map(|(content, members)| {
                let part = members.drain(same_start..members.len() - same_end).collect();
                let part = Expression::group(1, 1, Compositor::Sequence, part);
                let mut span = None;
                part.each_leaf(&mut |leaf, _| {
                    span = span.take().or_else(|| content.leaves[leaf].span.clone())
                });
                (quoted(&part.spell(&|leaf| content.name(leaf))), span)
            });
        let place = Place {
            path: self.place.path.clone(),
            old: old_span.or(self.place.old.clone()),
            new: new_span.or(self.place.new.clone()),
        };
        place.changed("content model", old, new, effect)
    }

    fn place_of(&self, edit: Edit) -> Place {
        let name = edit.old.map(|a| self.old.name(a)).or(edit.new.map(|b| self.new.name(b)));
        Place {
            path: format!("{}/{}", self.place.path, name.unwrap_or_default()),
            old: edit.old.and_then(|a| self.old.leaves[a].span.clone()),
            new: edit.new.and_then(|b| self.new.leaves[b].span.clone()),
        }
    }
}

impl<'a, 'm> Content<'a, 'm> {
    fn new(side: &'a Side<'m>, id: TypeId) -> Self {
        let particle = particle_of(side.model, id);
        let is_ambiguous = side.layout.complex(id).is_some_and(|complex| complex.is_ambiguous);
        let mut leaves = Vec::new();
        let expression = Expression::new(particle, &mut leaves);
        let bounds = leaves.iter().map(|leaf| (leaf.min, leaf.max.unwrap_or(UNBOUNDED))).collect();
        let symbols = leaves.iter().map(|leaf| symbols(side.model, leaf)).collect();
        Self { side, expression, leaves, symbols, bounds, is_ambiguous }
    }

    fn keeping(&self, keeps: &dyn Fn(usize) -> bool) -> Expression {
        self.expression.keeping(keeps).unwrap_or_else(Expression::empty)
    }

    fn language<'l>(&'l self, expression: &'l Expression) -> Language<'l> {
        Language { expression, leaves: &self.symbols, is_ambiguous: self.is_ambiguous }
    }

    fn leaf(&self, index: usize) -> (&Particle, &Symbols) {
        (self.leaves[index], &self.symbols[index])
    }

    fn name(&self, leaf: usize) -> String {
        element_of(self.leaves[leaf]).map_or("*", |id| &self.side.model[id].name.local).to_owned()
    }

    fn words(&self, leaf: usize) -> String {
        let what = match &self.leaves[leaf].term {
            Term::Wildcard(wildcard) => wildcard_in_words(wildcard),
            _ => quoted(&self.name(leaf)),
        };
        format!("{what} ({})", bounds_in_words(self.bounds[leaf]))
    }
}

fn effect_of(inclusion: &Inclusion) -> Effect {
    const SHOWN: usize = 6;
    let (children, is_whole) = match inclusion {
        Inclusion::Proved(_) => return Effect::NONE,
        Inclusion::Unknown => {
            return Effect::may_break("the content models are too large to compare");
        }
        Inclusion::Refuted { children, is_whole } => (children, *is_whole),
    };
    let cut = if children.len() > SHOWN { ".., " } else { "" };
    let last = children[children.len().saturating_sub(SHOWN)..].join(", ");
    let shown = quoted(&format!("{cut}{last}"));
    let note = match (children.is_empty(), is_whole) {
        (true, _) => "an element with no children is now refused".to_owned(),
        (false, true) => format!("the children {shown} are now too few"),
        (false, false) => format!("children that start {shown} are now refused"),
    };
    Effect::breaks(note)
}

fn bounds_in_words((min, max): (u64, u64)) -> String {
    if max == UNBOUNDED { format!("{min}..unbounded") } else { format!("{min}..{max}") }
}
