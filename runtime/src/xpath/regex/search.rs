//! Finds a regex's matches by backtracking, on the heap and within a budget.
//!
//! Without back-references, a fork that failed at one place fails there again. It is not tried
//! twice, so the work is at most the size of the regex times that of the text.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::{Instruction, Regex};
use crate::xpath::budget::Meter;
use crate::xpath::fault::Result;

const UNSET: usize = usize::MAX;

pub(crate) struct Search<'a> {
    regex: &'a Regex,
    text: &'a str,
    /// Where the next match may start.
    from: usize,
    /// The two ends of each group, and then the start of each loop's round.
    marks: Vec<usize>,
    choices: Vec<Choice>,
    /// For a fork and 64 places in the text, a bit for each at which it was tried.
    tried: FxHashMap<(usize, usize), u64>,
}

enum Choice {
    Resume { next: usize, at: usize },
    Restore { mark: usize, to: usize },
}

impl<'a> Search<'a> {
    pub fn new(regex: &'a Regex, text: &'a str) -> Self {
        Self {
            regex,
            text,
            from: 0,
            marks: Vec::new(),
            choices: Vec::new(),
            tried: FxHashMap::default(),
        }
    }

    /// The next match that does not overlap the last.
    pub fn next(&mut self, meter: &mut Meter) -> Result<Option<Range<usize>>> {
        let held = meter.held;
        self.marks = vec![UNSET; 2 * (self.regex.groups + 1) + self.regex.loops];
        (self.choices, self.tried) = Default::default();
        meter.read(size_of_val(&*self.marks))?;
        let mut found = None;
        while found.is_none() && self.from <= self.text.len() {
            let start = self.from;
            found = self.run(start, meter)?.map(|end| start..end);
            let next = start + self.text[start..].chars().next().map_or(1, char::len_utf8);
            self.from = found.as_ref().map_or(next, |found| found.end.max(next));
        }
        if let Some(found) = &found {
            (self.marks[0], self.marks[1]) = (found.start, found.end);
        }
        meter.held = held;
        Ok(found)
    }

    /// What a group took in the latest match. One that took no part gives the empty string.
    pub fn group(&self, number: usize) -> &'a str {
        let ends = (number <= self.regex.groups)
            .then(|| self.marks[2 * number]..self.marks[2 * number + 1]);
        ends.and_then(|ends| self.text.get(ends)).unwrap_or_default()
    }

    /// The end of a match that starts at `at`.
    fn run(&mut self, mut at: usize, meter: &mut Meter) -> Result<Option<usize>> {
        let (mut next, flags, rounds) = (0, self.regex.flags, 2 * (self.regex.groups + 1));
        while let Some(instruction) = self.regex.program.get(next) {
            meter.step(1)?;
            let (here, rest) = (next, &self.text[at..]);
            next += 1;
            let holds = match *instruction {
                Instruction::Class(index) => rest.chars().next().is_some_and(|c| {
                    at += c.len_utf8();
                    let ranges = self.regex.classes[index].ranges();
                    ranges
                        .get(ranges.partition_point(|range| range.end() < c))
                        .is_some_and(|range| range.start() <= c)
                }),
                Instruction::LineStart => {
                    at == 0
                        || flags.is_multiline && self.text[..at].ends_with('\n') && !rest.is_empty()
                }
                Instruction::LineEnd if flags.is_multiline => {
                    rest.starts_with('\n') || rest.is_empty() && !self.text.ends_with('\n')
                }
                Instruction::LineEnd => rest.is_empty(),
                Instruction::Fork(first, second) => {
                    let is_new =
                        self.regex.has_back_references || self.is_untried(here, at, meter)?;
                    if is_new {
                        self.remember(
                            Choice::Resume { next: here.wrapping_add_signed(second), at },
                            meter,
                        )?;
                        next = here.wrapping_add_signed(first);
                    }
                    is_new
                }
                Instruction::Jump(by) => {
                    next = here.wrapping_add_signed(by);
                    true
                }
                Instruction::Open(number) => self.mark(2 * number, at, meter)?,
                Instruction::Close(number) => self.mark(2 * number + 1, at, meter)?,
                Instruction::BeginRound(number) => self.mark(rounds + number, at, meter)?,
                Instruction::EndRound(number) => self.marks[rounds + number] < at,
                Instruction::BackReference(number) => {
                    meter.step(self.group(number).len())?;
                    repeated(self.group(number), rest, flags.ignores_case)
                        .map(|length| at += length)
                        .is_some()
                }
            };
            if !holds {
                let Some(resumed) = self.backtrack() else { return Ok(None) };
                (next, at) = resumed;
            }
        }
        Ok(Some(at))
    }

    fn backtrack(&mut self) -> Option<(usize, usize)> {
        loop {
            match self.choices.pop()? {
                Choice::Resume { next, at } => return Some((next, at)),
                Choice::Restore { mark, to } => self.marks[mark] = to,
            }
        }
    }

    fn is_untried(&mut self, fork: usize, at: usize, meter: &mut Meter) -> Result<bool> {
        let (places, bit) = (self.tried.entry((fork, at / 64)).or_default(), 1 << (at % 64));
        if *places == 0 {
            meter.hold(2 * size_of::<((usize, usize), u64)>())?;
        }
        Ok(std::mem::replace(places, *places | bit) & bit == 0)
    }

    fn mark(&mut self, mark: usize, at: usize, meter: &mut Meter) -> Result<bool> {
        let to = std::mem::replace(&mut self.marks[mark], at);
        self.remember(Choice::Restore { mark, to }, meter).map(|()| true)
    }

    fn remember(&mut self, choice: Choice, meter: &mut Meter) -> Result<()> {
        if self.choices.len() == self.choices.capacity() {
            meter.hold(size_of_val(&*self.choices))?;
        }
        self.choices.push(choice);
        Ok(())
    }
}

/// The length of `earlier` at the start of `text`.
fn repeated(earlier: &str, text: &str, ignores_case: bool) -> Option<usize> {
    let mut rest = text.chars();
    let is_same = |a: char, b: char| {
        a == b
            || ignores_case
                && (a.to_lowercase().eq(b.to_lowercase()) || a.to_uppercase().eq(b.to_uppercase()))
    };
    earlier
        .chars()
        .all(|a| rest.next().is_some_and(|b| is_same(a, b)))
        .then(|| text.len() - rest.as_str().len())
}
