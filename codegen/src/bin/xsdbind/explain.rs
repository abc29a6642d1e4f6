//! The report of `xsdbind generate --explain`.

use std::fmt::Write;

use xsdbind::Result;
use xsdbind::cli::{Explanation, Saving};

use crate::terminal::{self, Status};

pub fn print(sets: &[Explanation]) -> Result<Status> {
    sets.iter().for_each(|set| terminal::warn(&set.warnings));
    terminal::print(Vec::from_iter(sets.iter().map(report)).join("\n")).map(|()| Status::Fine)
}

fn report(set: &Explanation) -> String {
    let name = if set.set.is_empty() { "The set" } else { &format!("`{}`", set.set) };
    let mut text = format!(
        "{name} has {} lines. Types take {}; the rest is mostly what the validator runs, and stays.\n",
        set.lines, set.type_lines
    );
    if !set.has_roots {
        text.push_str("Each global element keeps its types: set `roots` in xsdbind.toml first.\n");
    }
    if set.alone.is_empty() {
        text.push_str("No one name in `untyped` would save much.\n");
    }
    let tables = [
        ("Each of these in `untyped` would save about this much. They overlap:", &set.alone),
        ("These save more together, since they lead to the same types:", &set.together),
    ];
    for (title, savings) in tables.into_iter().filter(|(_, savings)| !savings.is_empty()) {
        let _ = writeln!(text, "\n{title}\n    lines share  types");
        for Saving { names, lines, types } in savings {
            let (share, names) = (lines * 100 / set.lines, names.join("\", \""));
            let _ = writeln!(text, "{lines:9} {share:4}% {types:6}  \"{names}\"");
        }
    }
    text
}
