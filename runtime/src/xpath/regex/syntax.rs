//! Compiles a regex. Classes, escapes and repeats are parsed by the code that parses those of patterns.

use super::Instruction::{self, *};
use super::{Flags, Regex};
use crate::datatype::pattern::{leading_class, leading_quantifier};
use crate::error::quoted;
use crate::xpath::budget::within;
use crate::xpath::fault::{Result, dynamic};

/// How deep groups may nest.
const DEEPEST: u64 = 50;
/// The most instructions and ranges, once counted repeats are written out.
const LARGEST: u64 = 200_000;

type Code = Vec<Instruction>;

struct Compiler<'a> {
    source: &'a str,
    rest: &'a str,
    regex: Regex,
    open_groups: Vec<usize>,
    size: u64,
}

pub(super) fn compile(source: &str, flags: Flags) -> Result<Regex> {
    let stripped = flags.ignores_space.then(|| without_space(source));
    let regex = Regex {
        program: Vec::new(),
        classes: Vec::new(),
        groups: 0,
        loops: 0,
        has_back_references: false,
        flags,
    };
    let rest = stripped.as_deref().unwrap_or(source);
    let mut compiler = Compiler { source, rest, regex, open_groups: Vec::new(), size: 0 };
    let program = compiler.choice()?;
    if !compiler.rest.is_empty() {
        return compiler.fail("`)` closes no group");
    }
    Ok(Regex { program, ..compiler.regex })
}

/// Drops whitespace outside classes.
fn without_space(source: &str) -> String {
    let (mut depth, mut is_escaped) = (0usize, false);
    let keeps = |c: &char| {
        match c {
            ' ' | '\t' | '\r' | '\n' if depth == 0 => return false,
            '[' if !is_escaped => depth += 1,
            ']' if !is_escaped => depth = depth.saturating_sub(1),
            _ => {}
        }
        is_escaped = *c == '\\' && !is_escaped;
        true
    };
    source.chars().filter(keeps).collect()
}

impl Compiler<'_> {
    fn fail<T>(&self, fault: &str) -> Result<T> {
        Err(dynamic("FORX0002", format!("the regex {} is invalid: {fault}", quoted(self.source))))
    }

    fn eat(&mut self, sign: char) -> bool {
        self.rest.strip_prefix(sign).map(|rest| self.rest = rest).is_some()
    }

    fn grow(&mut self, parts: u64) -> Result<()> {
        self.size = self.size.saturating_add(parts);
        within(self.size, LARGEST, "parts in a regex with its repeats written out")
    }

    fn choice(&mut self) -> Result<Code> {
        let (mut code, mut exits) = (Vec::new(), Vec::new());
        let mut branch = self.branch()?;
        while self.eat('|') {
            self.grow(2)?;
            code.push(Fork(1, branch.len() as isize + 2));
            code.append(&mut branch);
            exits.push(code.len());
            code.push(Jump(0));
            branch = self.branch()?;
        }
        code.append(&mut branch);
        for exit in exits {
            code[exit] = Jump((code.len() - exit) as isize);
        }
        Ok(code)
    }

    fn branch(&mut self) -> Result<Code> {
        let mut code = Vec::new();
        while !self.rest.is_empty() && !self.rest.starts_with(['|', ')']) {
            let atom = self.atom()?;
            let bounds;
            (bounds, self.rest) =
                leading_quantifier(self.rest).or_else(|fault| self.fail(&fault))?;
            code.extend(match bounds {
                Some((least, most)) => self.repeat(&atom, least.into(), most.map(u64::from))?,
                None => atom,
            });
        }
        Ok(code)
    }

    fn atom(&mut self) -> Result<Code> {
        self.grow(1)?;
        let flags = self.regex.flags;
        Ok(vec![match self.rest.as_bytes() {
            _ if self.eat('(') => return self.group(),
            _ if self.eat('^') => LineStart,
            _ if self.eat('$') => LineEnd,
            [b'\\', b'1'..=b'9', ..] => {
                let (number, digits) = Regex::group_number(&self.rest[1..], self.regex.groups);
                if number > self.regex.groups || self.open_groups.contains(&number) {
                    return self.fail(&format!("no group {number} ends before `\\{number}`"));
                }
                (self.rest, self.regex.has_back_references) = (&self.rest[1 + digits..], true);
                BackReference(number)
            }
            _ => {
                let dot =
                    self.eat('.').then_some(if flags.dot_takes_all { r"[\s\S]" } else { "." });
                let (class, rest) = leading_class(dot.unwrap_or(self.rest), flags.ignores_case)
                    .or_else(|fault| self.fail(&fault))?;
                self.rest = if dot.is_some() { self.rest } else { rest };
                self.grow(class.ranges().len() as u64)?;
                self.regex.classes.push(class);
                Class(self.regex.classes.len() - 1)
            }
        }])
    }

    /// What follows `(`.
    fn group(&mut self) -> Result<Code> {
        self.regex.groups += 1;
        let number = self.regex.groups;
        self.open_groups.push(number);
        within(self.open_groups.len() as u64, DEEPEST, "levels of groups in a regex")?;
        let inner = self.choice()?;
        self.open_groups.pop();
        if !self.eat(')') {
            return self.fail("`)` is missing");
        }
        Ok([&[Open(number)], &*inner, &[Close(number)]].concat())
    }

    fn repeat(&mut self, atom: &[Instruction], least: u64, most: Option<u64>) -> Result<Code> {
        let is_reluctant = self.eat('?');
        let fork = |past: isize| if is_reluctant { Fork(past, 1) } else { Fork(1, past) };
        let (length, copies) = (atom.len() as isize, most.unwrap_or(least.saturating_add(1)));
        self.grow(
            copies.saturating_sub(1).saturating_mul(atom.len() as u64 + 1).saturating_add(4),
        )?;
        let mut code = atom.repeat(least as usize);
        match most {
            Some(most) => {
                for left in (1..=(most - least) as isize).rev() {
                    code.push(fork(left * (length + 1)));
                    code.extend(atom);
                }
            }
            None => {
                let number = self.regex.loops;
                self.regex.loops += 1;
                code.extend([fork(length + 4), BeginRound(number)].iter().chain(atom));
                code.extend([EndRound(number), Jump(-length - 3)]);
            }
        }
        Ok(code)
    }
}
