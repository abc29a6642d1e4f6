//! Shares out the blame when a content model no longer accepts all that it did.

use std::collections::{HashMap, HashSet};

use super::{Content, Edit, Models, effect_of};
use crate::diff::finding::Effect;
use crate::model::Name;
use crate::resolve::language::{Standing, Symbols};

/// The most leaves that the comparisons of one model's edits, each alone, may have together.
const MOST_LEAVES: usize = 50_000;

/// One side's leaves, ready for questions about any of them.
struct Leaves<'c> {
    symbols: &'c [Symbols],
    standings: Vec<Standing>,
    named: HashMap<&'c Name, Vec<usize>>,
    wildcards: Vec<usize>,
}

impl Models<'_, '_> {
    /// The effect that each edit has without the others.
    pub(super) fn effects_alone(&self, work: &mut u64) -> Vec<Effect> {
        let (old, new) = (Leaves::of(&self.old), Leaves::of(&self.new));
        let old_edited: HashSet<_> = self.edits.iter().filter_map(|edit| edit.old).collect();
        let new_edited: HashSet<_> = self.edits.iter().filter_map(|edit| edit.new).collect();
        let mut leaves_compared = 0;
        let effects = self.edits.iter().map(|edit| {
            self.evident_effect(*edit, &old, &new).unwrap_or_else(|| {
                if leaves_compared > MOST_LEAVES {
                    return Effect::may_break("there are too many changes to judge each alone");
                }
                leaves_compared += old.symbols.len() + new.symbols.len();
                effect_of(&self.inclusion(
                    &|a| edit.old == Some(a) || !old_edited.contains(&a),
                    &|b| edit.new == Some(b) || !new_edited.contains(&b),
                    work,
                ))
            })
        });
        effects.collect()
    }

    /// `None` if only a comparison of the models can tell.
    fn evident_effect(&self, edit: Edit, old: &Leaves<'_>, new: &Leaves<'_>) -> Option<Effect> {
        let is_narrower = |before: Option<(u64, u64)>, after: Option<(u64, u64)>| {
            let (before, after) = (before.unwrap_or_default(), after.unwrap_or_default());
            after.0 > before.0 || after.1 < before.1
        };
        let is_harmless = match (edit.old, edit.new) {
            (None, Some(b)) if new.standings[b].is_alternative => true,
            (Some(a), Some(b)) if !old.symbols[a].is_within(&new.symbols[b]) => false,
            (a, b) => !is_narrower(a.map(|a| self.old.bounds[a]), b.map(|b| self.new.bounds[b])),
        };
        if is_harmless {
            return Some(Effect::NONE);
        }
        let own = edit.old.map(|a| &old.symbols[a]).or(edit.new.map(|b| &new.symbols[b]))?;
        let (before, after) =
            (edit.old.map(|a| old.standings[a].total), edit.new.map(|b| new.standings[b].total));
        let breaks = is_narrower(before, after)
            && !old.has_rival(own, edit.old)
            && !new.has_rival(own, edit.new);
        breaks.then_some(Effect::BREAKS)
    }
}

impl<'c> Leaves<'c> {
    fn of(content: &'c Content<'_, '_>) -> Self {
        let (mut named, mut wildcards) = (HashMap::<_, Vec<_>>::new(), Vec::new());
        for (leaf, symbols) in content.symbols.iter().enumerate() {
            match symbols {
                Symbols::Names(names) => {
                    names.keys().for_each(|name| named.entry(name).or_default().push(leaf))
                }
                Symbols::Any(_) => wildcards.push(leaf),
            }
        }
        Self {
            symbols: &content.symbols,
            standings: content.expression.standings(),
            named,
            wildcards,
        }
    }

    /// Whether any leaf but `leaf` matches one of these names.
    fn has_rival(&self, own: &Symbols, leaf: Option<usize>) -> bool {
        let is_rival = |other: usize| Some(other) != leaf && own.overlaps(&self.symbols[other]);
        match own {
            Symbols::Names(names) => {
                let namesakes = names.keys().filter_map(|name| self.named.get(name)).flatten();
                namesakes.chain(&self.wildcards).copied().any(is_rival)
            }
            Symbols::Any(_) => (0..self.symbols.len()).any(is_rival),
        }
    }
}
