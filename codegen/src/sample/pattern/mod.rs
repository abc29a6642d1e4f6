//! Finds a text that matches several patterns and has an allowed length, all at once.
//!
//! This is a random walk through the product of the patterns' automata. The crates that generate
//! text from a regex take one pattern and no length.

mod difference;

use std::collections::{HashSet, VecDeque};
use std::rc::Rc;

use regex_syntax::ParserBuilder;
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};
use xsdbind_runtime::engine::translate_pattern;

pub(crate) use self::difference::Difference;
pub(super) use self::difference::difference;
use super::random::Random;

const MOST_STATES: usize = 500_000;
const ACCEPT: usize = 0;

pub(super) struct Automaton {
    states: Vec<State>,
    start: usize,
    /// By state: the fewest characters that lead from it to acceptance.
    distances: Vec<u64>,
}

enum State {
    Accept,
    Step(Rc<Characters>, usize),
    Either(Vec<usize>),
    Repeat { again: usize, leave: usize },
}

struct Characters {
    /// One bit each.
    ascii: u128,
    all: ClassUnicode,
}

/// A place in the search.
struct Point {
    states: Vec<usize>,
    length: usize,
    /// The character that led here.
    last: Option<char>,
}

impl Automaton {
    /// Matches what any of these XSD patterns does.
    pub fn new(patterns: &[impl AsRef<str>]) -> Option<Self> {
        let mut automaton = Self { states: vec![State::Accept], start: 0, distances: Vec::new() };
        let mut starts = Vec::new();
        for pattern in patterns {
            // The XSD parser has already limited the nesting.
            let mut parser = ParserBuilder::new().nest_limit(u32::MAX).build();
            let hir = parser.parse(&translate_pattern(pattern.as_ref()).ok()?).ok()?;
            starts.push(automaton.compile(&hir, ACCEPT, &mut Vec::new())?);
        }
        automaton.start = automaton.add(State::Either(starts))?;
        automaton.measure();
        Some(automaton)
    }

    /// Gives the state that matches `hir` and goes on to `next`. Repeats share their `classes`.
    fn compile(
        &mut self,
        hir: &Hir,
        next: usize,
        classes: &mut Vec<Rc<Characters>>,
    ) -> Option<usize> {
        let mut step = |automaton: &mut Self, class: &ClassUnicode, next| {
            let known = classes.iter().position(|known| known.all == *class).unwrap_or_else(|| {
                classes.push(Rc::new(Characters::new(class.clone())));
                classes.len() - 1
            });
            automaton.add(State::Step(Rc::clone(&classes[known]), next))
        };
        match hir.kind() {
            HirKind::Empty | HirKind::Look(_) => self.add(State::Either(vec![next])),
            HirKind::Literal(literal) => (str::from_utf8(&literal.0).ok()?.chars().rev())
                .try_fold(next, |next, c| step(self, &class_of(&[(c, c)]), next)),
            HirKind::Class(Class::Unicode(class)) => step(self, class, next),
            HirKind::Class(Class::Bytes(class)) => step(self, &class.to_unicode_class()?, next),
            HirKind::Capture(capture) => self.compile(&capture.sub, next, classes),
            HirKind::Concat(parts) => {
                parts.iter().rev().try_fold(next, |next, part| self.compile(part, next, classes))
            }
            HirKind::Alternation(parts) => {
                let starts = parts.iter().map(|part| self.compile(part, next, classes));
                let starts = starts.collect::<Option<_>>()?;
                self.add(State::Either(starts))
            }
            HirKind::Repetition(repeat) => {
                let mut start = next;
                for _ in repeat.min..repeat.max.unwrap_or(repeat.min.saturating_add(1)) {
                    let fork = self.add(State::Accept)?;
                    let after = if repeat.max.is_some() { start } else { fork };
                    let again = self.compile(&repeat.sub, after, classes)?;
                    (self.states[fork], start) = (State::Repeat { again, leave: next }, fork);
                }
                (0..repeat.min).try_fold(start, |next, _| self.compile(&repeat.sub, next, classes))
            }
        }
    }

    fn add(&mut self, state: State) -> Option<usize> {
        self.states.push(state);
        Some(self.states.len() - 1).filter(|index| *index < MOST_STATES)
    }

    fn measure(&mut self) {
        let mut sources = vec![Vec::new(); self.states.len()];
        for (index, state) in self.states.iter().enumerate() {
            match state {
                State::Accept => {}
                State::Step(_, next) => sources[*next].push((index, 1)),
                State::Either(starts) => starts.iter().for_each(|to| sources[*to].push((index, 0))),
                State::Repeat { again, leave } => {
                    [again, leave].into_iter().for_each(|to| sources[*to].push((index, 0)));
                }
            }
        }
        self.distances = vec![u64::MAX; self.states.len()];
        let mut pending = VecDeque::from([(ACCEPT, 0)]);
        while let Some((state, distance)) = pending.pop_front() {
            if distance < self.distances[state] {
                self.distances[state] = distance;
                pending.extend(sources[state].iter().map(|(from, cost)| (*from, distance + cost)));
            }
        }
    }
}

/// A text that every automaton accepts. `repeats` is the chance, in percent, to go round again.
pub(super) fn walk(
    automata: &[Rc<Automaton>],
    (least, most): (u64, u64),
    repeats: u64,
    random: &mut Random,
) -> Option<String> {
    let still_needed = |states: &[usize]| {
        automata.iter().zip(states).map(|(it, state)| it.distances[*state]).max().unwrap_or(0)
    };
    let states: Vec<_> = automata.iter().map(|automaton| automaton.start).collect();
    let shortest = still_needed(&states).max(least).min(1 << 20);
    let most = most.min(shortest * 2 + 64);
    let mut pending = vec![Point { states, length: 0, last: None }];
    let (mut text, mut seen) = (Vec::new(), HashSet::new());
    for _ in 0..50_000 + shortest * 20 {
        let Point { states, length, last } = pending.pop()?;
        text.truncate(length - usize::from(last.is_some()));
        text.extend(last);
        if still_needed(&states).saturating_add(length as u64) > most
            || !seen.insert((states.clone(), length))
        {
            continue;
        }
        let current = || automata.iter().zip(&states).map(|(it, state)| &it.states[*state]);
        let is_short = (length as u64) < least;
        if let Some((index, ways)) = current().enumerate().find_map(|(index, state)| {
            Some((index, ways_on(state, if is_short { 100 } else { repeats }, random)?))
        }) {
            for way in ways {
                let mut states = states.clone();
                states[index] = way;
                pending.push(Point { states, length, last: None });
            }
            continue;
        }
        let steps = current().filter_map(|state| match state {
            State::Step(characters, next) => Some((&**characters, *next)),
            _ => None,
        });
        let (classes, states): (Vec<_>, Vec<_>) = steps.unzip();
        if classes.is_empty() && !is_short {
            return Some(text.into_iter().collect());
        }
        if classes.len() == automata.len()
            && let Some(c) = common_character(&classes, text.last().copied(), random)
        {
            pending.push(Point { states, length: length + 1, last: Some(c) });
        }
    }
    None
}

/// Where a fork leads, the way to try first at the end.
fn ways_on(state: &State, repeats: u64, random: &mut Random) -> Option<Vec<usize>> {
    match *state {
        State::Accept | State::Step(..) => None,
        State::Repeat { again, leave } if random.chance(repeats) => Some(vec![leave, again]),
        State::Repeat { again, leave } => Some(vec![again, leave]),
        State::Either(ref starts) => {
            let mut starts = starts.clone();
            random.shuffle(&mut starts);
            Some(starts)
        }
    }
}

/// Prefers what is easy to read: more of the same kind, then letters and digits, then ASCII.
fn common_character(
    classes: &[&Characters],
    previous: Option<char>,
    random: &mut Random,
) -> Option<char> {
    const KINDS: [u128; 3] = [bits(b'a', b'z'), bits(b'A', b'Z'), bits(b'0', b'9')];
    let ascii = classes.iter().fold(u128::MAX, |common, class| common & class.ascii);
    let has = |set: u128, c: char| c.is_ascii() && set >> u32::from(c) & 1 == 1;
    let same_kind = KINDS.into_iter().find(|kind| previous.is_some_and(|c| has(*kind, c)));
    let plainest = [KINDS[0] | KINDS[1] | KINDS[2], bits(b'!', b'~'), bits(b' ', b' ')];
    let mut tiers = same_kind.into_iter().chain(plainest).chain([bits(9, 10) | bits(13, 13)]);
    if let Some(tier) = tiers.find(|tier| ascii & tier != 0) {
        return random.pick(&('\0'..='~').filter(|c| has(ascii & tier, *c)).collect::<Vec<_>>());
    }
    let mut common =
        class_of(&[('\x7F', '\u{D7FF}'), ('\u{E000}', '\u{FFFD}'), ('\u{10000}', char::MAX)]);
    classes.iter().for_each(|class| common.intersect(&class.all));
    let first: Vec<_> = common.iter().flat_map(|it| it.start()..=it.end()).take(96).collect();
    let letters: Vec<_> = first.iter().copied().filter(|c| *c >= '\u{C0}').collect();
    random.pick(if letters.is_empty() { &first } else { &letters })
}

impl Characters {
    fn new(all: ClassUnicode) -> Self {
        let ranges = all.iter().filter(|range| range.start().is_ascii());
        let ascii = ranges.map(|range| bits(range.start() as u8, range.end().min('\x7F') as u8));
        Self { ascii: ascii.fold(0, |all, range| all | range), all }
    }
}

const fn bits(first: u8, last: u8) -> u128 {
    u128::MAX << first & u128::MAX >> (127 - last)
}

fn class_of(ranges: &[(char, char)]) -> ClassUnicode {
    ClassUnicode::new(ranges.iter().map(|(first, last)| ClassUnicodeRange::new(*first, *last)))
}
