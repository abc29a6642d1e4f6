//! Compares the facets of two simple types of one kind: whether the old ones imply each new one.

use std::cmp::Ordering;
use std::collections::{BTreeSet, HashSet};

use xsdbind_runtime::engine::sort::{distinct, inserted};
use xsdbind_runtime::engine::{Builtin, Datatype, Scope, Value, quoted, translate_pattern};

use super::comparer::Comparer;
use super::finding::{Effect, Finding, Place};
use super::side::Side;
use super::simple::lists_its_texts;
use crate::model::{Enumerant, Span, TypeId};
use crate::resolve::value_space::{Bound, Form, Space, Stated};

struct Facets<'c, 'm> {
    comparer: &'c Comparer<'c, 'm>,
    ids: (TypeId, TypeId),
    old: &'c Space<'m>,
    new: &'c Space<'m>,
    findings: Vec<Finding>,
}

impl<'m> Comparer<'_, 'm> {
    pub(super) fn facets(&mut self, ids: (TypeId, TypeId), old: &Space<'m>, new: &Space<'m>) {
        let mut facets = Facets { comparer: self, ids, old, new, findings: Vec::new() };
        facets.white_space();
        facets.counts();
        facets.bound(old.lower, new.lower, Ordering::Greater);
        facets.bound(old.upper, new.upper, Ordering::Less);
        facets.patterns();
        facets.enumeration();
        facets.findings.into_iter().for_each(|finding| self.report(finding));
    }
}

/// Whether any facet other than a pattern limits it.
pub(super) fn has_value_facets(space: &Space<'_>) -> bool {
    space.min_length.or(space.max_length).or(space.total_digits).or(space.fraction_digits).is_some()
        || space.lower.or(space.upper).is_some()
        || space.enumeration.is_some()
        || space.timezone.is_some()
        || !space.assertions.is_empty()
}

/// All the facets, as a text that is equal only for equal facets.
pub(super) fn spelt_out(space: &Space<'_>) -> String {
    let digits = [space.total_digits, space.fraction_digits].map(|it| it.map(|it| it.value));
    let bounds =
        [space.lower, space.upper].map(|it| it.map(|it| (it.value.text, it.value.is_inclusive)));
    let patterns = distinct(space.patterns.iter().map(|step| step.value));
    let literals = distinct(space.literals());
    let tests = distinct(space.assertions.iter().map(|it| (&it.source, &it.prefixes)));
    let timezone = space.timezone.map(|it| it.value);
    format!("{:?}", (space.lengths(), digits, bounds, patterns, literals, tests, timezone))
}

impl Facets<'_, '_> {
    fn white_space(&mut self) {
        let (old, new) = (self.old.datatype.white_space(), self.new.datatype.white_space());
        if old == new || !matches!(self.new.form, Form::Atomic(_)) {
            return;
        }
        let (least, most) = self.new.lengths();
        let is_matched = !self.new.patterns.is_empty() || self.new.enumeration.is_some();
        let effect = if new < old {
            let note = "a value with spaces around it is refused";
            Effect::may_break_if(is_matched || most != u64::MAX, note)
        } else if lists_its_texts(self.old, self.new) {
            self.comparer.unproved(self.ids)
        } else {
            Effect::may_break_if(
                is_matched || least > 0,
                "the other facets now see less whitespace",
            )
        };
        let by =
            [(self.comparer.old, self.ids.0), (self.comparer.new, self.ids.1)].map(|(side, id)| {
                let states_it = |id: &TypeId| {
                    side.layout.facets(*id).is_some_and(|it| it.white_space.is_some())
                };
                side.layout.ancestry(id).find(states_it)
            });
        let [old, new] = [old, new].map(|it| format!("{it:?}").to_lowercase());
        let mut finding = self.place("whiteSpace", by).changed("whiteSpace", old, new, effect);
        // It comes with a change of the base type, which has a line.
        finding.is_cosmetic = finding.effect.is_none()
            && !matches!((self.old.form, self.new.form), (Form::Atomic(a), Form::Atomic(b)) if a == b);
        finding.anchors.clear();
        self.findings.push(finding);
    }

    fn counts(&mut self) {
        let (old, new) = (self.old, self.new);
        let (before, after) = (old.lengths(), new.lengths());
        let is_exact = |space: &Space<'_>| {
            space.max_length.is_none_or(|_| space.lengths().0 == space.lengths().1)
                && space.min_length.is_some() == space.max_length.is_some()
        };
        let is_a_name = matches!(old.form, Form::Atomic(it) if it != Builtin::Token && it.derives_from(Builtin::Token));
        let (is_shorter, is_longer) =
            (after.1 < before.1, after.0 > before.0.max(is_a_name.into()));
        if is_exact(old) && is_exact(new) {
            self.count("length", old.max_length, new.max_length, is_shorter || is_longer);
        } else {
            let [least_before, least_after] =
                [old, new].map(|it| it.min_length.filter(|it| it.value > 0));
            self.count("minLength", least_before, least_after, is_longer);
            self.count("maxLength", old.max_length, new.max_length, is_shorter);
        }
        let is_integer = |space: &Space<'_>| matches!(space.form, Form::Atomic(it) if it.derives_from(Builtin::Integer));
        let most = |facet: Option<Stated<u64>>| facet.map_or(u64::MAX, |it| it.value);
        let fraction =
            if is_integer(old) { 0 } else { most(old.fraction_digits).min(most(old.total_digits)) };
        let total =
            most(old.total_digits).min(digits_within_bounds(old, fraction).unwrap_or(u64::MAX));
        self.count(
            "totalDigits",
            old.total_digits,
            new.total_digits,
            most(new.total_digits) < total,
        );
        if !(is_integer(old) && is_integer(new)) {
            let is_narrower = most(new.fraction_digits) < fraction;
            self.count("fractionDigits", old.fraction_digits, new.fraction_digits, is_narrower);
        }
    }

    fn count(
        &mut self,
        aspect: &'static str,
        old: Option<Stated<u64>>,
        new: Option<Stated<u64>>,
        is_narrower: bool,
    ) {
        let [before, after] = [old, new].map(|it| it.map(|it| it.value.to_string()));
        if before != after {
            let place = self.place(aspect, [old, new].map(|it| it.map(|it| it.by)));
            self.findings.push(place.differs(aspect, before, after, self.narrowing(is_narrower)));
        }
    }

    /// `inside` is how an allowed value compares with the bound.
    fn bound(
        &mut self,
        old: Option<Stated<Bound<'_>>>,
        new: Option<Stated<Bound<'_>>>,
        inside: Ordering,
    ) {
        let Form::Atomic(builtin) = self.old.form else { return };
        let is_integer = builtin.derives_from(Builtin::Integer);
        let inward = if inside == Ordering::Greater { 1 } else { -1 };
        let primitive = Datatype::builtin(builtin.primitive());
        // How the old bound lies to the new one, in the values that the old type has.
        let order = old.zip(new).and_then(|(old, new)| {
            let (old, new) = (old.value, new.value);
            if is_integer && let Some((a, b)) = old.scaled(0, inward).zip(new.scaled(0, inward)) {
                return Some(a.cmp(&b));
            }
            let [a, b] = [old, new].map(|it| primitive.parse(it.text, Scope::Expanded).ok());
            let by_kind = new.is_inclusive.cmp(&old.is_inclusive);
            Some(a?.compare(&b?)?.then(if inward > 0 { by_kind } else { by_kind.reverse() }))
        });
        let is_narrower = new.is_some_and(|new| {
            order.is_none_or(|order| order == inside.reverse())
                && !self.digits_imply(new.value, inward)
        });
        let comparer = self.comparer;
        let is_stated = old.is_some_and(|it| !comparer.old.layout.is_builtin(it.by))
            || new.is_some_and(|it| !comparer.new.layout.is_builtin(it.by));
        if order == Some(Ordering::Equal) || !is_stated && !is_narrower {
            return;
        }
        let name = |bound: Bound<'_>| match (inward > 0, bound.is_inclusive) {
            (true, true) => "minInclusive",
            (true, false) => "minExclusive",
            (false, true) => "maxInclusive",
            (false, false) => "maxExclusive",
        };
        let Some(aspect) = old.or(new).map(|it| name(it.value)) else { return };
        let words = |bound: Option<Stated<Bound<'_>>>| {
            let (name, text) = (name(bound?.value), bound?.value.text.trim_ascii());
            Some(if name == aspect { text.to_owned() } else { format!("{name} {text}") })
        };
        let place = self.place(aspect, [old, new].map(|it| it.map(|it| it.by)));
        self.findings.push(place.differs(
            aspect,
            words(old),
            words(new),
            self.narrowing(is_narrower),
        ));
    }

    /// Whether the old type's `totalDigits` keeps its values within this bound.
    fn digits_imply(&self, bound: Bound<'_>, inward: i128) -> bool {
        let digits = self.old.total_digits.and_then(|it| u32::try_from(it.value).ok());
        let largest = digits.and_then(|digits| 10_i128.checked_pow(digits));
        largest
            .zip(bound.scaled(0, inward))
            .is_some_and(|(largest, bound)| -inward * bound >= largest - 1)
    }

    fn patterns(&mut self) {
        let meanings = |space: &Space<'_>| -> Vec<BTreeSet<String>> {
            let meaning =
                |pattern: &String| translate_pattern(pattern).unwrap_or_else(|_| pattern.clone());
            space.patterns.iter().map(|step| inserted(step.value.iter().map(meaning))).collect()
        };
        let (before, after) = (meanings(self.old), meanings(self.new));
        let words = |step: &Stated<&[String]>| {
            step.value.iter().map(|pattern| quoted(pattern)).collect::<Vec<_>>().join(" or ")
        };
        let gone = self.old.patterns.iter().zip(&before).filter(|(_, it)| !after.contains(it));
        let mut gone = gone.map(|(step, _)| step);
        for (step, meaning) in
            self.new.patterns.iter().zip(&after).filter(|(_, it)| !before.contains(it))
        {
            let earlier = gone.next();
            let effect = match earlier {
                _ if before.iter().any(|had| had.is_subset(meaning)) => Effect::NONE,
                _ if lists_its_texts(self.old, self.new) => self.effect_on_listed(),
                Some(_) => Effect::may_break("patterns are not compared"),
                None => Effect::may_break("old values may not match it"),
            };
            let place = self.place("pattern", [earlier.map(|it| it.by), Some(step.by)]);
            self.findings.push(place.differs(
                "pattern",
                earlier.map(words),
                Some(words(step)),
                effect,
            ));
        }
        for step in gone {
            self.findings.push(self.place("pattern", [Some(step.by), None]).removed(
                "pattern",
                words(step),
                Effect::NONE,
            ));
        }
    }

    fn enumeration(&mut self) {
        let (old, new) = (self.old, self.new);
        let (Some(before), Some(after)) = (old.enumeration, new.enumeration) else {
            let [before, after] = [old, new].map(|space| {
                let all = space.literals().collect::<Vec<_>>().join(", ");
                space.enumeration.map(|_| quoted(&all))
            });
            if before != after {
                let by = [old, new].map(|space| space.enumeration.map(|it| it.by));
                let effect = self.narrowing(after.is_some());
                self.findings.push(self.place("enumeration", by).differs(
                    "enumeration",
                    before,
                    after,
                    effect,
                ));
            }
            return;
        };
        let (old_side, new_side) = (self.comparer.old, self.comparer.new);
        let path = old_side.type_path(self.ids.0);
        let mut report = |literal: &str, finding: Finding| {
            self.findings.push(Finding { anchors: vec![format!("{path}={literal}")], ..finding });
        };
        let (before, after) = (listed(old_side, before), listed(new_side, after));
        let values: HashSet<_> = after.iter().map(|(_, value, _)| value).collect();
        for (literal, _, span) in before.iter().filter(|(_, value, _)| !values.contains(value)) {
            // With a pattern, some other spelling of it may have been valid.
            let fails = match lists_its_texts(old, new) {
                true => old.accepts(literal) && !new.accepts(literal),
                false => old.accepts(literal) || !old.patterns.is_empty(),
            };
            let place = Place::new(path.clone(), span, &None);
            report(
                literal,
                place.removed("enumeration value", quoted(literal), Effect::breaks_if(fails)),
            );
        }
        let values: HashSet<_> = before.iter().map(|(_, value, _)| value).collect();
        for (literal, _, span) in after.iter().filter(|(_, value, _)| !values.contains(value)) {
            let place = Place::new(path.clone(), &None, span);
            report(literal, place.added("enumeration value", quoted(literal), Effect::NONE));
        }
    }

    /// Of a facet on values that the old facets do not imply.
    fn narrowing(&self, is_narrower: bool) -> Effect {
        match self.old.form {
            _ if !is_narrower => Effect::NONE,
            Form::Atomic(_) if self.old.enumeration.is_some() => self.effect_on_listed(),
            _ if self.old.patterns.is_empty() && self.old.enumeration.is_none() => Effect::BREAKS,
            _ => self.comparer.unproved(self.ids),
        }
    }

    /// Tries the listed values. Other spellings of them meet the same facets on values.
    fn effect_on_listed(&self) -> Effect {
        let is_possible = |literal: &&str| {
            !self.old.patterns.is_empty() && !lists_its_texts(self.old, self.new)
                || self.old.accepts(literal)
        };
        match self.old.literals().filter(is_possible).find(|literal| !self.new.accepts(literal)) {
            Some(literal) => Effect::breaks(format!("{} is now refused", quoted(literal))),
            None => Effect::NONE,
        }
    }

    /// Where the old and the new type state a facet, so that those which inherit it share one line.
    fn place(&self, tag: &str, [old, new]: [Option<TypeId>; 2]) -> Place {
        let span = |side: &Side<'_>, by: Option<TypeId>| {
            facet_spans(side, by?, tag).next().or_else(|| side.model[by?].span.clone())
        };
        let (old, new) = (span(self.comparer.old, old), span(self.comparer.new, new));
        let own = self.comparer.type_place(self.ids.0, self.ids.1);
        if old.is_none() && new.is_none() { own } else { Place { old, new, ..own } }
    }
}

fn facet_spans(side: &Side<'_>, id: TypeId, tag: &str) -> impl Iterator<Item = Span> {
    let stated = side.layout.simple(id).into_iter().flat_map(|simple| &simple.facet_spans);
    stated.filter(move |(own, _)| own == tag).map(|(_, span)| span.clone())
}

/// Each literal of an enumeration, with its value and its place.
fn listed<'m>(
    side: &Side<'m>,
    enumeration: Stated<&'m [Enumerant]>,
) -> Vec<(&'m str, Option<Value<'m>>, Option<Span>)> {
    let base = Space::of(side.model, side.model[enumeration.by].base);
    let mut spans = facet_spans(side, enumeration.by, "enumeration");
    let literals = enumeration.value.iter().map(|enumerant| enumerant.value.as_str());
    literals.map(|literal| (literal, base.parse(literal), spans.next())).collect()
}

/// The most digits that a value between the bounds has, given those after its point.
fn digits_within_bounds(space: &Space<'_>, fraction: u64) -> Option<u64> {
    let ends = [space.lower?.value.scaled(0, 1)?, space.upper?.value.scaled(0, -1)?];
    // Rounding inwards loses nothing of an integer, and less than one of any other number.
    let largest = ends.into_iter().map(i128::unsigned_abs).max()? + u128::from(fraction > 0);
    fraction.checked_add(largest.checked_ilog10().map_or(1, |power| u64::from(power) + 1))
}
