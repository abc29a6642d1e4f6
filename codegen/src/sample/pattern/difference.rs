//! Searches for a text that some patterns match and another does not.

use std::collections::{BTreeSet, HashSet, VecDeque};

use regex_syntax::hir::ClassUnicode;

use super::{ACCEPT, Automaton, State};

/// The automaton states that one search may visit.
const MOST_WORK: usize = 2_000_000;

pub(crate) enum Difference {
    /// Proved: there is no such text.
    None,
    /// A shortest one.
    Text(String),
    Unknown,
}

/// Among the texts of an allowed length that all of `old` match, and that are wanted.
pub(in crate::sample) fn difference(
    old: &[Automaton],
    new: &Automaton,
    (least, most): (u64, u64),
    is_wanted: &dyn Fn(&str) -> bool,
) -> Difference {
    let automata = Vec::from_iter(old.iter().chain([new]));
    let alphabet = alphabet(&automata);
    let start = Vec::from_iter(automata.iter().map(|it| it.closure(vec![it.start])));
    let mut pending = VecDeque::from([(start, String::new(), 0)]);
    let (mut seen, mut work, mut outcome) = (HashSet::new(), 0, Difference::None);
    while let Some((sets, text, length)) = pending.pop_front() {
        let (before, after) = sets.split_at(old.len());
        if length > most
            || before.iter().any(BTreeSet::is_empty)
            || !seen.insert((sets.clone(), length.min(least)))
        {
            continue;
        }
        let accepts = |set: &BTreeSet<usize>| set.contains(&ACCEPT);
        if length >= least && before.iter().all(accepts) && !after.iter().all(accepts) {
            if is_wanted(&text) {
                return Difference::Text(text);
            }
            outcome = Difference::Unknown;
        }
        work +=
            alphabet.len() * (sets.iter().map(BTreeSet::len).sum::<usize>() + text.len() / 64 + 1);
        if work > MOST_WORK {
            return Difference::Unknown;
        }
        for &c in &alphabet {
            let next = automata.iter().zip(&sets).map(|(it, set)| it.after(set, c));
            pending.push_back((next.collect(), format!("{text}{c}"), length + 1));
        }
    }
    outcome
}

impl Automaton {
    fn after(&self, states: &BTreeSet<usize>, c: char) -> BTreeSet<usize> {
        let next = states.iter().filter_map(|state| match &self.states[*state] {
            State::Step(characters, next) if holds(&characters.all, c) => Some(*next),
            _ => None,
        });
        self.closure(next.collect())
    }

    /// All that these states lead to without a character.
    fn closure(&self, mut pending: Vec<usize>) -> BTreeSet<usize> {
        let mut reached = BTreeSet::new();
        while let Some(state) = pending.pop() {
            match &self.states[state] {
                _ if !reached.insert(state) => {}
                State::Either(starts) => pending.extend(starts),
                State::Repeat { again, leave } => pending.extend([again, leave]),
                State::Accept | State::Step(..) => {}
            }
        }
        reached
    }
}

/// One character for each group that no class tells apart, a readable one if there is any.
fn alphabet(automata: &[&Automaton]) -> Vec<char> {
    let mut classes = Vec::new();
    for state in automata.iter().flat_map(|it| &it.states) {
        if let State::Step(characters, _) = state
            && !classes.contains(&&characters.all)
        {
            classes.push(&characters.all);
        }
    }
    let ranges = classes.iter().flat_map(|class| class.iter());
    let edges = ranges.flat_map(|range| [u32::from(range.start()), u32::from(range.end()) + 1]);
    let edges = edges.chain([0x7F, 0xE000, 0x10000]).filter_map(char::from_u32);
    let others = edges.filter(|c| *c > '~' && !matches!(c, '\u{FFFE}' | '\u{FFFF}'));
    let readable = ('a'..='z').chain('1'..='9').chain('A'..='Z').chain('!'..='~');
    let mut groups = HashSet::new();
    let all = readable.chain([' ']).chain(others).chain(['\t', '\n', '\r']);
    all.filter(|c| groups.insert(Vec::from_iter(classes.iter().map(|it| holds(it, *c))))).collect()
}

fn holds(class: &ClassUnicode, c: char) -> bool {
    let ranges = class.ranges();
    ranges.get(ranges.partition_point(|range| range.end() < c)).is_some_and(|it| it.start() <= c)
}
