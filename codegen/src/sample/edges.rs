//! Values that one simple type has, and that lie just outside another.

use xsdbind_runtime::engine::Builtin;
use xsdbind_runtime::engine::sort::sort_by_key;

use super::LONGEST_VALUE;
use super::pattern::{Automaton, Difference, difference};
use super::plausible::{near, spelling};
use super::values::Values;
use crate::model::TypeId;
use crate::resolve::value_space::{Form, Space};

/// Texts that tell built-in types apart.
pub(crate) const TELLING: [&str; 8] = ["a b", "1.5", "-1", "+1", "1e3", "a:b", "INF", ""];

impl Values<'_> {
    /// Guesses at values of `id` that `new` refuses, first by the facet of this name. None is checked.
    pub fn at_edges(&mut self, id: TypeId, new: &Space<'_>, facet: &str) -> Vec<String> {
        let old = self.space(id);
        let (least, most) = new.lengths();
        let lengths = [("maxLength", most.checked_add(1)), ("minLength", least.checked_sub(1))];
        let mut guesses = Vec::new();
        for (name, length) in lengths {
            let length = length.filter(|it| *it <= LONGEST_VALUE);
            guesses.extend(length.and_then(|it| self.of_length(id, it)).map(|it| (name, it)));
        }
        let bounds =
            [("min", new.lower), ("max", new.upper), ("min", old.lower), ("max", old.upper)];
        for (end, bound) in bounds.into_iter().filter_map(|(end, it)| Some((end, it?.value.text))) {
            guesses.push((end, bound.trim_ascii().to_owned()));
            guesses.extend((0..16).filter_map(|_| Some((end, near(bound, &mut self.random)?))));
        }
        for (name, count) in
            [("totalDigits", new.total_digits), ("fractionDigits", new.fraction_digits)]
        {
            let Some(count) = count.filter(|it| it.value < 1000) else { continue };
            let ones = "1".repeat(count.value as usize);
            let whole = (name == "totalDigits").then(|| format!("1{ones}"));
            let numbers = whole.into_iter().chain([format!("1.{ones}1"), format!("0.{ones}1")]);
            guesses.extend(numbers.map(|it| (name, it)));
        }
        sort_by_key(&mut guesses, |(name, _)| !facet.starts_with(name));
        let plain = old.literals().chain(TELLING).chain(["0", "1"]).map(str::to_owned);
        let guesses = guesses.into_iter().map(|(_, text)| text).chain(plain);
        guesses.chain(self.such_that(id, "", &|text| !new.accepts(text))).collect()
    }
}

/// Looks for a value of `old` that none of `patterns` matches.
pub(crate) fn unmatched(old: &Space<'_>, patterns: &[String]) -> Difference {
    let Some(new) = Automaton::new(patterns) else { return Difference::Unknown };
    let builtin = if let Form::Atomic(builtin) = old.form { Some(builtin) } else { None };
    let is_text = builtin.is_some_and(|it| it.primitive() == Builtin::String);
    let lengths = if is_text { old.lengths() } else { (0, u64::MAX) };
    let search = |spelling: Option<String>, lengths| {
        let steps = old.patterns.iter().map(|step| Automaton::new(step.value));
        let steps = steps.chain(spelling.map(|it| Automaton::new(&[it])));
        steps.collect::<Option<Vec<_>>>().map_or(Difference::Unknown, |steps| {
            difference(&steps, &new, lengths, &|text| old.accepts(text))
        })
    };
    // A spelling leaves out some rare texts, so it finds values and proves nothing.
    for is_likely in [true, false] {
        let spelling = builtin.map(|it| spelling(it, is_likely));
        if let found @ Difference::Text(_) = search(spelling, (lengths.0.max(1), lengths.1)) {
            return found;
        }
    }
    search(None, lengths)
}
