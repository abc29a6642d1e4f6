//! Finds literals of simple types, by guessing in several ways and checking each guess.

use std::collections::HashMap;
use std::rc::Rc;

use xsdbind_runtime::engine::{Builtin, quoted};

use super::pattern::{Automaton, walk};
use super::plausible::{guess, near, reshaped, spelling};
use super::random::Random;
use super::{FOREIGN, LONGEST_VALUE};
use crate::model::{Model, TypeId};
use crate::resolve::value_space::{Form, Space, Stated};

const ROUNDS: u64 = 240;
/// The guesses for one value, those for its items and members included.
const EFFORT: u64 = 4000;

pub(crate) struct Values<'m> {
    model: &'m Model,
    pub random: Random,
    automata: HashMap<Vec<String>, Option<Rc<Automaton>>>,
    /// A literal of each type, so that a hard type cannot fail once it has succeeded.
    found: HashMap<TypeId, String>,
    effort: u64,
}

impl<'m> Values<'m> {
    pub fn new(model: &'m Model, seed: u64) -> Self {
        let random = Random::new(seed);
        Self { model, random, automata: HashMap::new(), found: HashMap::new(), effort: 0 }
    }

    /// `place` is the name of the element or attribute.
    pub fn any(&mut self, id: TypeId, place: &str) -> Option<String> {
        match self.such_that(id, place, &|_| true) {
            Some(literal) => Some(self.found.entry(id).insert_entry(literal).get().clone()),
            None => self.found.get(&id).cloned(),
        }
    }

    pub fn such_that(
        &mut self,
        id: TypeId,
        place: &str,
        is_wanted: &dyn Fn(&str) -> bool,
    ) -> Option<String> {
        self.effort = EFFORT;
        self.search(id, place, 0, is_wanted)
    }

    pub(super) fn space(&self, id: TypeId) -> Space<'m> {
        Space::of(self.model, id)
    }

    pub(super) fn of_length(&mut self, id: TypeId, length: u64) -> Option<String> {
        let mut space = self.space(id);
        let (least, most) = space.lengths();
        let exact =
            Some(Stated { value: (least..=most).contains(&length).then_some(length)?, by: id });
        (space.min_length, space.max_length, self.effort) = (exact, exact, EFFORT);
        (0..24).find_map(|round| {
            let text = match round % 2 {
                0 => self.by_form(&space, "", round),
                _ => self.by_pattern(&space, round),
            };
            text.filter(|text| space.accepts(text))
        })
    }

    fn search(
        &mut self,
        id: TypeId,
        place: &str,
        first_round: u64,
        is_wanted: &dyn Fn(&str) -> bool,
    ) -> Option<String> {
        let space = Space::of(self.model, id);
        let is_good = |literal: &str| space.accepts(literal) && is_wanted(literal);
        // A long code list is not shuffled for each of its uses.
        if let Some(long) = space.enumeration.map(|it| it.value).filter(|it| it.len() > 256) {
            let guess = &long[self.random.between(0, long.len() as u64 - 1) as usize].value;
            if is_good(guess) {
                return Some(guess.clone());
            }
        }
        let mut listed: Vec<_> = space.literals().collect();
        self.random.shuffle(&mut listed);
        if let Some(literal) = listed.iter().find(|literal| is_good(literal)) {
            return Some((*literal).to_owned());
        }
        // Only a pattern can call for another spelling of a listed value.
        if !listed.is_empty() && space.patterns.is_empty() || space.lengths().0 > LONGEST_VALUE {
            return None;
        }
        // A pattern on a union may rule out all its members but one.
        let patience = if matches!(space.form, Form::Union(_)) { 60 } else { 6 };
        let mut dead_ends = 0;
        for round in first_round..first_round + ROUNDS {
            self.effort = self.effort.checked_sub(1 + space.lengths().0 / 1000)?;
            let literal = if !space.patterns.is_empty() && round % 3 != 0 && dead_ends < patience {
                let walked = self.by_pattern(&space, round);
                dead_ends += u64::from(walked.is_none());
                walked
            } else {
                self.by_form(&space, place, round)
            };
            if let Some(literal) = literal.filter(|literal| is_good(literal)) {
                return Some(literal);
            }
        }
        Some(String::new()).filter(|empty| is_good(empty))
    }

    fn by_form(&mut self, space: &Space<'_>, place: &str, round: u64) -> Option<String> {
        match space.form {
            Form::Atomic(builtin) => {
                let stated = [space.lower, space.upper].into_iter().flatten();
                let bounds: Vec<_> = stated.map(|bound| bound.value.text).collect();
                match self.random.pick(&bounds) {
                    Some(bound) if round % 16 == 15 => Some(bound.trim_ascii().to_owned()),
                    Some(bound) if round > 4 && !round.is_multiple_of(4) => {
                        near(bound, &mut self.random)
                    }
                    _ => guess(builtin, space, place, round, &mut self.random),
                }
            }
            Form::List(item) => {
                let (least, most) = space.lengths();
                let usual = if round == 0 { 2 } else { self.random.between(1, 3 + round / 8) };
                let is_word =
                    |text: &str| !text.is_empty() && !text.contains([' ', '\t', '\n', '\r']);
                let count = usual.min(most).max(least) as usize;
                let items = (0..count.min(16)).map(|_| self.search(item, place, round, &is_word));
                let items = items.collect::<Option<Vec<_>>>()?;
                let longest = items.iter().map(String::len).max().unwrap_or(0);
                let items = items.iter().map(String::as_str).cycle().take(count);
                (longest as u64 * count as u64 <= 16 * LONGEST_VALUE)
                    .then(|| items.collect::<Vec<_>>().join(" "))
            }
            Form::Union(members) => {
                let member = self.random.pick(members)?;
                self.search(member, place, round, &|_| true)
            }
        }
    }

    fn by_pattern(&mut self, space: &Space<'_>, round: u64) -> Option<String> {
        let mut steps: Vec<_> = space.patterns.iter().map(|step| step.value.to_vec()).collect();
        let is_likely = round == 1 || round % 6 == 4 && round < 30;
        let (least, most) = space.lengths();
        let mut lengths = (0, u64::MAX);
        match space.form {
            Form::Atomic(builtin) => {
                steps.push(vec![spelling(builtin, is_likely)]);
                lengths = match builtin.primitive() {
                    Builtin::String | Builtin::AnyUri => (least, most),
                    Builtin::HexBinary => (least * 2, most.saturating_mul(2)),
                    Builtin::Base64Binary => {
                        (least.div_ceil(3) * 4, most.div_ceil(3).saturating_mul(4))
                    }
                    _ => lengths,
                };
            }
            Form::List(item) => {
                let item = Space::of(self.model, item);
                let word = match (item.form, item.patterns.first()) {
                    (_, Some(step)) if round.is_multiple_of(2) => step.value.join("|"),
                    // Low digits keep every item within the range of its type.
                    (Form::Atomic(builtin), _)
                        if builtin.derives_from(Builtin::Integer) && round % 4 == 3 =>
                    {
                        r"[+\-]?(1[01]*)?[0-9]".to_owned()
                    }
                    (Form::Atomic(builtin), _) if !Builtin::Token.derives_from(builtin) => {
                        spelling(builtin, is_likely)
                    }
                    _ => r"\S+".to_owned(),
                };
                let most =
                    if most > 64 { String::new() } else { most.saturating_sub(1).to_string() };
                let least = least.saturating_sub(1);
                steps.push(vec![format!("({word})( ({word})){{{least},{most}}}")]);
            }
            Form::Union(members) => {
                let member = Space::of(self.model, self.random.pick(members)?);
                steps.extend(member.patterns.iter().map(|step| step.value.to_vec()));
                if let (Form::Atomic(builtin), 0) = (member.form, round % 2) {
                    steps.push(vec![spelling(builtin, is_likely)]);
                }
            }
        }
        let automata = steps.into_iter().map(|step| {
            let compile = |step: &Vec<String>| Automaton::new(step).map(Rc::new);
            self.automata.entry(step).or_insert_with_key(compile).clone()
        });
        let automata = automata.collect::<Option<Vec<_>>>()?;
        if round == 1 {
            lengths.0 = lengths.0.max(1);
        }
        let repeats = if round < 8 { 65 } else { self.random.between(10, 90) };
        let text = walk(&automata, lengths, repeats, &mut self.random)?;
        // The pattern gives a number its shape, and the bounds its value.
        if let (Form::Atomic(builtin), 2) = (space.form, round % 3)
            && matches!(builtin.primitive(), Builtin::Decimal | Builtin::Float | Builtin::Double)
        {
            return Some(reshaped(&guess(builtin, space, "", round % 4, &mut self.random)?, &text));
        }
        let needs_namespace = space.datatype.has_qnames() && text.contains(':');
        Some(if needs_namespace { format!("{{{FOREIGN}}}{text}") } else { text })
    }
}

/// The facets of a type, for a message.
pub(super) fn constraints_in_words(space: &Space<'_>) -> String {
    let counts = [
        ("minLength", space.min_length),
        ("maxLength", space.max_length),
        ("totalDigits", space.total_digits),
        ("fractionDigits", space.fraction_digits),
    ];
    let counts = counts.into_iter().filter_map(|(name, it)| Some(format!("{name} {}", it?.value)));
    let bounds =
        [("min", space.lower), ("max", space.upper)].into_iter().filter_map(|(end, it)| {
            let kind = if it?.value.is_inclusive { "Inclusive" } else { "Exclusive" };
            Some(format!("{end}{kind} {}", quoted(it?.value.text)))
        });
    let patterns =
        space.patterns.iter().map(|it| format!("pattern {}", quoted(&it.value.join("|"))));
    let listed = space.enumeration.map(|_| "its enumeration".to_owned());
    let parts = match space.form {
        Form::Atomic(builtin) => format!("xs:{}", builtin.name()),
        Form::List(_) => "its item type".to_owned(),
        Form::Union(_) => "one of its member types".to_owned(),
    };
    let tests = space.assertions.iter().map(|it| format!("assertion {}", quoted(&it.one_line())));
    let all =
        [parts].into_iter().chain(patterns).chain(tests).chain(bounds).chain(counts).chain(listed);
    all.collect::<Vec<_>>().join(", ")
}
