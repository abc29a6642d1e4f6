//! XPath's regexes: those of XSD, with anchors, reluctant repeats, groups, back-references and flags.
//!
//! regex-automata has no back-references and cannot count its work, so these run on a backtracker.

mod search;
mod syntax;

use regex_syntax::hir::ClassUnicode;

use super::fault::{Result, dynamic};
use crate::error::quoted;

pub(super) use search::Search;

#[derive(Debug, Clone)]
pub(super) struct Regex {
    program: Vec<Instruction>,
    classes: Vec<ClassUnicode>,
    groups: usize,
    /// Unbounded repeats, each of which remembers where its latest round began.
    loops: usize,
    has_back_references: bool,
    flags: Flags,
}

#[derive(Debug, Clone, Copy, Default)]
struct Flags {
    dot_takes_all: bool,
    is_multiline: bool,
    ignores_case: bool,
    ignores_space: bool,
}

/// Jumps are relative, so a repeat is written out by copying.
#[derive(Debug, Clone, Copy)]
enum Instruction {
    Class(usize),
    LineStart,
    LineEnd,
    /// Tries the first jump, and then the second.
    Fork(isize, isize),
    Jump(isize),
    Open(usize),
    Close(usize),
    BackReference(usize),
    BeginRound(usize),
    /// Fails if the round took nothing.
    EndRound(usize),
}

impl Regex {
    pub fn new(source: &str, letters: &str) -> Result<Self> {
        let mut flags = Flags::default();
        for letter in letters.chars() {
            *match letter {
                's' => &mut flags.dot_takes_all,
                'm' => &mut flags.is_multiline,
                'i' => &mut flags.ignores_case,
                'x' => &mut flags.ignores_space,
                _ => {
                    return Err(dynamic(
                        "FORX0001",
                        format!("the flags {} are not among `smix`", quoted(letters)),
                    ));
                }
            } = true;
        }
        syntax::compile(source, flags)
    }

    pub fn groups(&self) -> usize {
        self.groups
    }

    /// Its instructions, and the ranges of its classes.
    pub fn size(&self) -> usize {
        self.program.len() + self.classes.iter().map(|class| class.ranges().len()).sum::<usize>()
    }

    /// The number that `text` starts with, and its length. Digits that would take it past `most` are text.
    pub fn group_number(text: &str, most: usize) -> (usize, usize) {
        let (mut number, mut length) = (0, 0);
        for digit in text.bytes().take_while(u8::is_ascii_digit) {
            let longer = number * 10 + usize::from(digit - b'0');
            if length > 0 && longer > most {
                break;
            }
            (number, length) = (longer, length + 1);
        }
        (number, length)
    }
}
