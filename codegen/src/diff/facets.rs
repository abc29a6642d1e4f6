//! Compares the facets of two simple types of one kind: whether the old ones imply each new one.

use std::cmp::Ordering;
use std::collections::{BTreeSet, HashSet};

use xsdbind_runtime::engine::{Builtin, Datatype, Scope, quoted, translate_pattern};

use super::comparer::Comparer;
use super::finding::{Effect, Finding, Place};
use super::side::Side;
use super::simple::lists_its_texts;
use crate::model::TypeId;
use crate::space::{Bound, Form, Space, Stated};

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
}

/// All the facets, as a text that is equal only for equal facets.
pub(super) fn spelt_out(space: &Space<'_>) -> String {
    let digits = [space.total_digits, space.fraction_digits].map(|it| it.map(|it| it.value));
    let bounds =
        [space.lower, space.upper].map(|it| it.map(|it| (it.value.text, it.value.is_inclusive)));
    let patterns: BTreeSet<_> = space.patterns.iter().map(|step| step.value).collect();
    let literals: BTreeSet<_> = space.literals().collect();
    format!("{:?}", (space.lengths(), digits, bounds, patterns, literals))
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
        let [old, new] = [old, new].map(|it| format!("{it:?}").to_lowercase());
        let mut finding = self.place(None, None).changed("whiteSpace", old, new, effect);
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
        let (is_shorter, is_longer) = (after.1 < before.1, after.0 > before.0);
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
            let place = self.place(old.map(|it| it.by), new.map(|it| it.by));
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
        let place = self.place(old.map(|it| it.by), new.map(|it| it.by));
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
            space.patterns.iter().map(|step| step.value.iter().map(meaning).collect()).collect()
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
            let place = self.place(earlier.map(|it| it.by), Some(step.by));
            self.findings.push(place.differs(
                "pattern",
                earlier.map(words),
                Some(words(step)),
                effect,
            ));
        }
        for step in gone {
            self.findings.push(self.place(Some(step.by), None).removed(
                "pattern",
                words(step),
                Effect::NONE,
            ));
        }
    }

    fn enumeration(&mut self) {
        let (old, new) = (self.old, self.new);
        let place = self.place(old.enumeration.map(|it| it.by), new.enumeration.map(|it| it.by));
        let all = |space: &Space<'_>| quoted(&space.literals().collect::<Vec<_>>().join(", "));
        match (old.enumeration, new.enumeration) {
            (None, None) => return,
            (Some(_), None) => {
                return self.findings.push(place.removed("enumeration", all(old), Effect::NONE));
            }
            (None, Some(_)) => {
                return self.findings.push(place.added(
                    "enumeration",
                    all(new),
                    self.narrowing(true),
                ));
            }
            (Some(_), Some(_)) => {}
        }
        // A literal that the other facets refuse still has a value, and they answer for it.
        let base = |space: &Space<'_>, side: &Side<'_>| {
            space.enumeration.map_or(TypeId::ANY_TYPE, |listed| side.model[listed.by].base)
        };
        let (old_side, new_side) = (self.comparer.old, self.comparer.new);
        let bases = [
            Space::of(old_side.model, base(old, old_side)),
            Space::of(new_side.model, base(new, new_side)),
        ];
        for (is_old, own, other, reader) in
            [(true, old, new, &bases[1]), (false, new, old, &bases[0])]
        {
            let texts: HashSet<_> = other.literals().collect();
            let values: HashSet<_> = other.literals().filter_map(|it| reader.parse(it)).collect();
            let is_missing = |literal: &&str| {
                !texts.contains(literal)
                    && reader.parse(literal).is_none_or(|it| !values.contains(&it))
            };
            for literal in own.literals().filter(is_missing) {
                let effect =
                    Effect::breaks_if(is_old && (old.accepts(literal) || !old.patterns.is_empty()));
                let words = Some(quoted(literal));
                let (before, after) = if is_old { (words, None) } else { (None, words) };
                let mut finding = place.differs("enumeration value", before, after, effect);
                finding.anchors = vec![format!("{}={literal}", place.path)];
                self.findings.push(finding);
            }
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

    /// At the steps that state a facet, so that types which inherit it share one line.
    fn place(&self, old: Option<TypeId>, new: Option<TypeId>) -> Place {
        let comparer = self.comparer;
        let old = old.filter(|id| !comparer.old.layout.is_builtin(*id));
        let new = new.filter(|id| !comparer.new.layout.is_builtin(*id));
        let mut place = comparer.type_place(old.unwrap_or(self.ids.0), new.unwrap_or(self.ids.1));
        place.path = comparer.old.type_path(self.ids.0);
        match (old, new) {
            (Some(_), None) => Place { new: None, ..place },
            (None, Some(_)) => Place { old: None, ..place },
            _ => place,
        }
    }
}

/// The most digits that a value between the bounds has, given those after its point.
fn digits_within_bounds(space: &Space<'_>, fraction: u64) -> Option<u64> {
    let ends = [space.lower?.value.scaled(0, 1)?, space.upper?.value.scaled(0, -1)?];
    // Rounding inwards loses nothing of an integer, and less than one of any other number.
    let largest = ends.into_iter().map(i128::unsigned_abs).max()? + u128::from(fraction > 0);
    fraction.checked_add(largest.checked_ilog10().map_or(1, |power| u64::from(power) + 1))
}
