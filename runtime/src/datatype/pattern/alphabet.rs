//! Shrinks Unicode to the few characters that a pattern can tell apart.
//!
//! An automaton for `\w{1,1000}` over all of UTF-8 takes megabytes. Over ASCII and one stand-in
//! each for the other letters and non-letters, it takes kilobytes.

use regex_syntax::hir::ClassUnicode;
use rustc_hash::{FxHashMap, FxHashSet};

use super::classes::from_ranges;
use super::syntax::Node;
use crate::sort::distinct;

#[derive(Debug)]
pub(super) struct Alphabet {
    /// The first character of each run beyond ASCII, in order.
    starts: Vec<char>,
    /// For each run, a character that is in exactly the same classes.
    stand_ins: Vec<char>,
}

impl Alphabet {
    pub fn of(tree: &Node) -> Self {
        let mut classes = FxHashSet::default();
        gather(tree, &mut classes);
        let edges = classes
            .iter()
            .flatten()
            .flat_map(|(start, end)| [Some(*start), (*end..=char::MAX).nth(1)]);
        let starts = distinct(edges.flatten().filter(|c| !c.is_ascii()).chain(['\u{80}']));

        // Each class splits the groups of runs that it partly covers.
        let mut groups = vec![0; starts.len()];
        let mut group_count = 0usize;
        for class in &classes {
            let mut split = FxHashMap::default();
            for (start, end) in class {
                let covered =
                    starts.partition_point(|c| c < start)..starts.partition_point(|c| c <= end);
                for group in &mut groups[covered] {
                    *group = *split.entry(*group).or_insert_with(|| {
                        group_count += 1;
                        group_count
                    });
                }
            }
        }
        let mut firsts = FxHashMap::default();
        let stand_ins =
            groups.iter().zip(&starts).map(|(group, start)| *firsts.entry(group).or_insert(*start));
        Self { stand_ins: stand_ins.collect(), starts }
    }

    /// Every character that [`Self::reduce`] can give.
    pub fn letters(&self) -> ClassUnicode {
        let ranges: Vec<_> =
            self.stand_ins.iter().map(|c| (*c, *c)).chain([('\0', '\x7F')]).collect();
        from_ranges(&ranges)
    }

    pub fn reduce(&self, text: &str) -> String {
        let stand_in = |c| self.stand_ins[self.starts.partition_point(|start| *start <= c) - 1];
        text.chars().map(|c| if c.is_ascii() { c } else { stand_in(c) }).collect()
    }
}

fn gather(node: &Node, classes: &mut FxHashSet<Vec<(char, char)>>) {
    match node {
        Node::Class(class) => {
            _ = classes.insert(class.iter().map(|range| (range.start(), range.end())).collect())
        }
        Node::Sequence(nodes) | Node::Choice(nodes) => {
            nodes.iter().for_each(|node| gather(node, classes))
        }
        Node::Repeat { node, .. } => gather(node, classes),
    }
}
