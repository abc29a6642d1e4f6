//! The regular expressions of XML Schema, matched in linear time.

mod alphabet;
mod automaton;
mod classes;
mod syntax;
#[cfg(test)]
mod tests;
pub(super) mod translate;

use std::sync::OnceLock;

use regex_syntax::hir::{Class, ClassUnicode, Hir, Repetition};

use super::Version;
use alphabet::Alphabet;
use automaton::Automaton;
use syntax::Node;
#[cfg(feature = "xsd11")]
pub(crate) use syntax::{leading_class, leading_quantifier};

/// The most parts that a pattern may have once its counted repeats are written out.
const LARGEST: u64 = 200_000;

/// The positions of a fixed pattern that one word holds, with a bit to spare.
const RUN: usize = 63;

/// The patterns of one restriction. A text must match one of them.
#[derive(Debug)]
pub(super) struct Patterns {
    sources: Vec<Box<str>>,
    ascii: OnceLock<Result<Matcher, String>>,
    unicode: OnceLock<Result<(Alphabet, Box<Automaton>), String>>,
}

#[derive(Debug)]
enum Matcher {
    /// In each run of positions, those that allow each ASCII character; and how many there are.
    Fixed(Vec<[u64; 128]>, usize),
    Automaton(Box<Automaton>),
}

impl Patterns {
    pub fn new(sources: Vec<Box<str>>) -> Self {
        Self { sources, ascii: OnceLock::new(), unicode: OnceLock::new() }
    }

    pub fn sources(&self) -> &[Box<str>] {
        &self.sources
    }

    /// Nothing matches a pattern that did not compile: see [`Self::failure`].
    #[inline(never)]
    pub fn is_match(&self, text: &str) -> bool {
        if !text.is_ascii() {
            let compiled = self.unicode.get_or_init(|| self.compile_unicode());
            return compiled
                .as_ref()
                .is_ok_and(|(alphabet, automaton)| automaton.is_match(&alphabet.reduce(text)));
        }
        match self.ascii.get_or_init(|| self.compile_ascii()) {
            Ok(Matcher::Fixed(runs, length)) => {
                let matches = |(allowed, run): (&[u64; 128], &[u8])| {
                    run.iter().fold(1, |bit, byte| (bit & allowed[usize::from(byte % 128)]) << 1)
                        != 0
                };
                match runs.as_slice() {
                    _ if *length != text.len() => false,
                    [only] => matches((only, text.as_bytes())),
                    _ => runs.iter().zip(text.as_bytes().chunks(RUN)).all(matches),
                }
            }
            Ok(Matcher::Automaton(automaton)) => automaton.is_match(text),
            Err(_) => false,
        }
    }

    /// For a text that failed, if the schema's author may have taken `^` or `$` for an anchor.
    pub fn anchor_help(&self) -> Option<String> {
        let is_anchored = |source: &str| {
            let source = source.trim_start_matches('(').trim_end_matches(')');
            source.starts_with('^') || source.ends_with('$') && !source.ends_with(r"\$")
        };
        let help = "`^` and `$` are plain characters in XSD, where a pattern always covers the \
                    whole value: if they are meant as anchors, the schema is at fault";
        self.sources.iter().any(|source| is_anchored(source)).then(|| help.to_owned())
    }

    /// Why the patterns could not be compiled, if they could not.
    pub fn failure(&self) -> Option<&String> {
        let ascii = self.ascii.get().and_then(|compiled| compiled.as_ref().err());
        ascii.or_else(|| self.unicode.get()?.as_ref().err())
    }

    fn tree(&self) -> Result<Node, String> {
        // What 1.0 accepts means the same in 1.1.
        self.sources
            .iter()
            .map(|source| parse(source, Version::V1_1))
            .collect::<Result<_, _>>()
            .map(Node::choice)
    }

    #[cold]
    fn compile_ascii(&self) -> Result<Matcher, String> {
        let tree = self.tree()?;
        let (mut runs, mut length) = (Vec::new(), 0);
        match tree.fixed_positions(&mut runs, &mut length) {
            Some(()) => Ok(Matcher::Fixed(runs, length)),
            None => {
                let ascii = classes::from_ranges(&[('\0', '\x7F')]);
                Automaton::new(tree.to_hir(&ascii)).map(Matcher::Automaton)
            }
        }
    }

    #[cold]
    fn compile_unicode(&self) -> Result<(Alphabet, Box<Automaton>), String> {
        let tree = self.tree()?;
        let alphabet = Alphabet::of(&tree);
        let automaton = Automaton::new(tree.to_hir(&alphabet.letters()))?;
        Ok((alphabet, automaton))
    }
}

/// Checks the syntax and size of one pattern.
pub(super) fn parse(source: &str, version: Version) -> Result<Node, String> {
    let (tree, _) = syntax::parse(source, version)?;
    if tree.size() > LARGEST {
        return Err(format!(
            "with its repeats written out it has more than {LARGEST} parts, which is the limit"
        ));
    }
    Ok(tree)
}

impl Node {
    fn size(&self) -> u64 {
        match self {
            Self::Class(_) => 1,
            Self::Sequence(nodes) | Self::Choice(nodes) => {
                nodes.iter().map(Self::size).fold(0, u64::saturating_add).max(1)
            }
            Self::Repeat { node, min, max } => {
                node.size().saturating_mul(max.unwrap_or(*min).max(1).into())
            }
        }
    }

    /// Gives `None` unless the pattern is a plain run of classes.
    fn fixed_positions(&self, runs: &mut Vec<[u64; 128]>, length: &mut usize) -> Option<()> {
        match self {
            Self::Class(class) => {
                runs.resize(*length / RUN + 1, [0; 128]);
                let characters = class.iter().flat_map(|range| range.start()..=range.end());
                for c in characters.take_while(char::is_ascii) {
                    runs[*length / RUN][c as usize] |= 1 << (*length % RUN);
                }
                *length += 1;
                Some(())
            }
            Self::Sequence(nodes) => {
                nodes.iter().try_for_each(|node| node.fixed_positions(runs, length))
            }
            Self::Repeat { node, min, max } if Some(*min) == *max => {
                (0..*min).try_for_each(|_| node.fixed_positions(runs, length))
            }
            _ => None,
        }
    }

    /// For text that holds only `letters`.
    fn to_hir(&self, letters: &ClassUnicode) -> Hir {
        let all = |nodes: &[Self]| nodes.iter().map(|node| node.to_hir(letters)).collect();
        match self {
            Self::Class(class) => {
                let mut reduced = letters.clone();
                reduced.intersect(class);
                Hir::class(Class::Unicode(reduced))
            }
            Self::Sequence(nodes) => Hir::concat(all(nodes)),
            Self::Choice(nodes) => Hir::alternation(all(nodes)),
            Self::Repeat { node, min, max } => {
                let sub = Box::new(node.to_hir(letters));
                Hir::repetition(Repetition { min: *min, max: *max, greedy: true, sub })
            }
        }
    }
}
