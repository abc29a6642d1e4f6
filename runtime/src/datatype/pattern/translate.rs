//! Patterns for tools other than the matcher.

use std::fmt::Write;

use regex_syntax::hir::{Class, Hir};

use super::parse;
use super::syntax::{self, Node};
use crate::datatype::Version;

/// Rewrites an XSD pattern in the dialect of `regex-syntax`, without anchors.
pub fn translate_pattern(xsd: &str) -> Result<String, String> {
    let mut translated = String::new();
    parse(xsd, Version::V1_1)?.print(&mut translated);
    Ok(translated)
}

/// The first needless escape or loose hyphen of a pattern that has no other fault.
pub fn pattern_lapse(xsd: &str, version: Version) -> Option<String> {
    syntax::parse(xsd, version).ok()?.1
}

impl Node {
    fn print(&self, out: &mut String) {
        // Writing to a string cannot fail.
        match self {
            Self::Class(class) => {
                _ = write!(out, "{}", Hir::class(Class::Unicode((**class).clone())))
            }
            Self::Sequence(nodes) => nodes.iter().for_each(|node| node.print(out)),
            Self::Choice(nodes) => {
                for (index, node) in nodes.iter().enumerate() {
                    out.push_str(if index == 0 { "(?:" } else { "|" });
                    node.print(out);
                }
                out.push(')');
            }
            Self::Repeat { node, min, max } => {
                out.push_str("(?:");
                node.print(out);
                _ = write!(
                    out,
                    "){{{min},{}}}",
                    max.map(|max| max.to_string()).unwrap_or_default()
                );
            }
        }
    }
}
