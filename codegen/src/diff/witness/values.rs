//! The values that show a change of a simple type.

use xsdbind_runtime::engine::quoted;

use super::Search;
use crate::diff::Verdict;
use crate::diff::finding::Finding;
use crate::diff::side::Side;
use crate::model::TypeId;
use crate::resolve::derivation::text_type;
use crate::resolve::value_space::{Form, Space};
use crate::sample::{Difference, unmatched};

/// The values that are tried at one place.
const VALUES: usize = 4;

/// Whether it is about a pattern that matches every text that the old patterns did.
pub(super) fn is_wider_pattern(old: &Side<'_>, new: &Side<'_>, finding: &Finding) -> bool {
    let is_wider = |(a, b): &(TypeId, TypeId)| {
        let (a, b) = (Space::of(old.model, *a), Space::of(new.model, *b));
        matches!((a.form, b.form), (Form::Atomic(_), Form::Atomic(_)))
            && a.datatype.white_space() == b.datatype.white_space()
            && new_patterns(&a, &b).all(|step| matches!(unmatched(&a, step), Difference::None))
    };
    finding.aspect == "pattern"
        && finding.effect.verdict == Verdict::PossiblyBreaking
        && !finding.types.is_empty()
        && finding.types.iter().all(is_wider)
}

impl Search<'_, '_> {
    /// Values that only the old type has, and whether they are due to this change alone.
    pub(super) fn refused_values(
        &mut self,
        finding: &Finding,
        (old, new): (TypeId, TypeId),
    ) -> (Vec<String>, bool) {
        let Some((id, other)) = text_type(self.old.model, old).zip(text_type(self.new.model, new))
        else {
            return (Vec::new(), false);
        };
        let (old, new) = (Space::of(self.old.model, id), Space::of(self.new.model, other));
        let by_patterns = new_patterns(&old, &new).filter_map(|step| match unmatched(&old, step) {
            Difference::Text(text) => Some(text),
            Difference::None | Difference::Unknown => None,
        });
        let (mut texts, is_telling): (Vec<_>, _) = match finding.aspect {
            "enumeration value" => {
                let gone = old.literals().filter(|it| finding.old == Some(quoted(it)));
                (gone.map(str::to_owned).collect(), true)
            }
            "pattern" if old.enumeration.is_none() => (by_patterns.collect(), true),
            "whiteSpace" => {
                let kept = self.aimer.values.such_that(id, "", &|it| new.accepts(it));
                let padding =
                    [1, new.lengths().1.min(1000) as usize].map(|count| " ".repeat(count));
                let padded =
                    kept.iter().flat_map(|it| padding.iter().map(move |pad| format!("{pad}{it}")));
                (padded.chain(padding.clone()).collect(), true)
            }
            aspect => {
                let guesses = self.aimer.values.at_edges(id, &new, aspect).into_iter();
                let is_certain = finding.effect.verdict == Verdict::Breaking;
                (guesses.chain(by_patterns).collect(), is_certain || finding.retyped.is_some())
            }
        };
        texts.retain(|text| old.accepts(text) && !new.accepts(text));
        texts.dedup();
        texts.truncate(VALUES);
        (texts, is_telling)
    }

    /// Two that differ, if there are two, and the empty text.
    pub(super) fn some_values(&mut self, id: Option<TypeId>) -> Vec<String> {
        let first = id.and_then(|id| self.aimer.values.any(id, ""));
        let is_other = |text: &str| Some(text) != first.as_deref();
        let second = id.and_then(|id| self.aimer.values.such_that(id, "", &is_other));
        first.into_iter().chain(second).chain([String::new()]).collect()
    }
}

fn new_patterns<'a>(old: &'a Space<'_>, new: &'a Space<'_>) -> impl Iterator<Item = &'a [String]> {
    let steps = new.patterns.iter().map(|step| step.value);
    steps.filter(|step| old.patterns.iter().all(|had| had.value != *step))
}
