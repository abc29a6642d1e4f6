//! Decides whether one content model accepts every sequence of children that another does.
//!
//! Three ways are tried, cheapest first: fitting one expression into the other; a search with
//! large counts abstracted away; and an exact search, for as long as the budget lasts.

use std::collections::{BTreeSet, HashMap, HashSet};

use xsdbind_runtime::engine::sort::inserted;

use super::expression::{Expression, Kind, Symbols, UNBOUNDED};
use super::search::search;
use crate::model::Compositor;

/// Counts above this are not unrolled if that can be helped.
const LARGE: u64 = 16;
/// The steps that one attempt may take.
const WORK: u64 = 400_000;

/// Which old leaves' children go to which new leaves.
pub(crate) type LeafPairs = BTreeSet<(usize, usize)>;

pub(crate) enum Inclusion {
    Proved(LeafPairs),
    /// Children that only the old model accepts; or, if not `is_whole`, the start of such.
    Refuted {
        children: Vec<String>,
        is_whole: bool,
    },
    Unknown,
}

#[derive(Clone, Copy)]
pub(crate) struct Language<'a> {
    pub expression: &'a Expression,
    pub leaves: &'a [Symbols],
    /// An element may take a child from a wildcard, so that it accepts less than it describes.
    pub is_ambiguous: bool,
}

struct Fitting<'a> {
    old: &'a [Symbols],
    new: &'a [Symbols],
    pairs: Vec<(usize, usize)>,
    work: u64,
}

/// Searches take their steps out of `work`.
pub(crate) fn inclusion(old: Language<'_>, new: Language<'_>, work: &mut u64) -> Inclusion {
    // In proportion to the model, so that one which has not changed always fits.
    let allowed = WORK + 4 * old.leaves.len() as u64;
    let mut fitting =
        Fitting { old: old.leaves, new: new.leaves, pairs: Vec::new(), work: allowed };
    let is_same = |a: usize, b: usize| {
        a == b && old.leaves[a].is_within(&new.leaves[b]) && new.leaves[b].is_within(&old.leaves[a])
    };
    // Fitting knows nothing of one leaf winning over another.
    let may_fit = !new.is_ambiguous || old.expression.mirrors(new.expression, &is_same);
    if may_fit && fitting.fits(old.expression, new.expression) {
        return Inclusion::Proved(inserted(fitting.pairs));
    }
    let mut attempt = |old, new| {
        let granted = WORK.min(*work);
        let mut left = granted;
        let outcome = search(old, new, &mut left);
        *work -= granted - left;
        outcome
    };
    let abstracted =
        without_large_counts(old, new).filter(|_| !old.is_ambiguous && !new.is_ambiguous);
    if let Some((wider, shrunk)) = &abstracted
        && let proved @ Inclusion::Proved(_) =
            attempt(Language { expression: wider, ..old }, Language { expression: shrunk, ..new })
    {
        return proved;
    }
    attempt(old, new)
}

/// Models with small counts whose inclusion implies that of these two, if these have large ones.
///
/// A run of one leaf is one symbol on both sides, where nothing else matches its names and the new
/// bounds hold the old. Any other large count on the old side is widened.
fn without_large_counts(old: Language<'_>, new: Language<'_>) -> Option<(Expression, Expression)> {
    let (mut old_runs, mut new_runs) = (HashSet::new(), HashSet::new());
    old.expression.each_leaf(&mut |a, before| {
        if !is_large(before) {
            return;
        }
        let rivals =
            |leaves: &[Symbols]| leaves.iter().filter(|it| it.overlaps(&old.leaves[a])).count();
        new.expression.each_leaf(&mut |b, after| {
            if old.leaves[a].is_within(&new.leaves[b])
                && after.min <= before.min.max(1)
                && before.max <= after.max
                && (rivals(old.leaves), rivals(new.leaves)) == (1, 1)
                && old.leaves.iter().filter(|it| it.overlaps(&new.leaves[b])).count() == 1
            {
                old_runs.insert(a);
                new_runs.insert(b);
            }
        });
    });
    let (mut wider, mut shrunk) = (old.expression.clone(), new.expression.clone());
    let has_large = shrink(&mut wider, &old_runs, true);
    shrink(&mut shrunk, &new_runs, false);
    has_large.then_some((wider, shrunk))
}

/// Says whether there was a large count.
fn shrink(expression: &mut Expression, runs: &HashSet<usize>, may_widen: bool) -> bool {
    let mut has_large = is_large(expression);
    if matches!(expression.kind, Kind::Leaf(leaf) if runs.contains(&leaf)) {
        (expression.min, expression.max) = (expression.min.min(1), 1);
    } else if has_large && may_widen {
        (expression.min, expression.max) = (expression.min.min(LARGE), UNBOUNDED);
    }
    if let Kind::Group(_, members) = &mut expression.kind {
        members.iter_mut().for_each(|member| has_large |= shrink(member, runs, may_widen));
    }
    has_large
}

fn is_large(expression: &Expression) -> bool {
    expression.min > LARGE || expression.max > LARGE && expression.max != UNBOUNDED
}

impl<'a> Fitting<'a> {
    /// Leaves `pairs` as it was unless it fits.
    fn fits(&mut self, old: &Expression, new: &Expression) -> bool {
        let Some(work) = self.work.checked_sub(1) else { return false };
        self.work = work;
        let known = self.pairs.len();
        let has_room = old.max <= new.max && (new.min <= old.min || new.has_nullable_term());
        if has_room && self.terms_fit(old, new) {
            return true;
        }
        self.pairs.truncate(known);
        match &new.kind {
            Kind::Group(compositor, members) if new.min <= 1 => {
                let fits = self.members_fit(
                    Compositor::Sequence,
                    std::slice::from_ref(old),
                    *compositor,
                    members,
                );
                if !fits {
                    self.pairs.truncate(known);
                }
                fits
            }
            _ => false,
        }
    }

    fn terms_fit(&mut self, old: &Expression, new: &Expression) -> bool {
        match (&old.kind, &new.kind) {
            (Kind::Leaf(a), Kind::Leaf(b)) => {
                self.pairs.push((*a, *b));
                self.old[*a].is_within(&self.new[*b])
            }
            (Kind::Group(a, these), Kind::Group(b, those)) => {
                self.members_fit(*a, these, *b, those)
            }
            _ => false,
        }
    }

    /// Where to start looking for each of `these`: at the member that starts with the same name,
    /// or else at the same index. So a wide group fits at once, in whatever order.
    fn likely_places(&self, these: &[Expression], those: &[Expression]) -> Vec<usize> {
        const FEW: usize = 8;
        let name =
            |leaves: &'a [Symbols], member: &Expression| match &leaves[member.first_leaf()?] {
                Symbols::Names(names) => names.keys().next(),
                Symbols::Any(_) => None,
            };
        let indexed = if these.len() > FEW { those } else { &[] }.iter().enumerate();
        let places: HashMap<_, _> =
            indexed.rev().filter_map(|(place, it)| Some((name(self.new, it)?, place))).collect();
        let place = |member| places.get(name(self.old, member)?).copied();
        these.iter().enumerate().map(|(index, member)| place(member).unwrap_or(index)).collect()
    }

    fn members_fit(
        &mut self,
        old: Compositor,
        these: &[Expression],
        new: Compositor,
        those: &[Expression],
    ) -> bool {
        use Compositor::{All, Choice, Sequence};
        let starts = self.likely_places(these, those);
        let from = |index: usize| {
            let start = starts[index];
            (0..those.len()).map(move |offset| (start + offset) % those.len())
        };
        match (old, new) {
            (_, Choice) if old == Choice || these.len() == 1 => (these.iter().enumerate())
                .all(|(index, member)| from(index).any(|other| self.fits(member, &those[other]))),
            (Sequence, Sequence) => {
                let mut rest = those.iter();
                these.iter().all(|member| {
                    let decide = |other| match self.fits(member, other) {
                        false if other.is_nullable() => None,
                        fits => Some(fits),
                    };
                    rest.find_map(decide) == Some(true)
                }) && rest.all(Expression::is_nullable)
            }
            (Sequence | All, All) => {
                let mut used = vec![false; those.len()];
                these.iter().enumerate().all(|(index, member)| {
                    let found = from(index)
                        .find(|other| !used[*other] && self.fits(member, &those[*other]));
                    found.inspect(|other| used[*other] = true).is_some()
                }) && those.iter().zip(used).all(|(other, is_used)| is_used || other.is_nullable())
            }
            _ => false,
        }
    }
}
