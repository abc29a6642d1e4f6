//! Lays out source text.
//!
//! Each entry of a list has a line of its own, so that adding one changes one line.

use std::collections::BTreeSet;

use super::{Emitter, HEADER};

/// The parameters of a longer signature get a line each.
const LONGEST_SIGNATURE: usize = 90;

/// A Rust literal, which is one line whatever the text holds.
pub(super) fn literal(text: &str) -> String {
    format!("{text:?}")
}

/// `head`, and these in braces.
pub(super) fn block(head: &str, entries: impl IntoIterator<Item = String>) -> String {
    let lines: String = entries.into_iter().map(|entry| indent(&entry) + "\n").collect();
    if lines.is_empty() { format!("{head} {{}}") } else { format!("{head} {{\n{lines}}}") }
}

pub(super) fn method(signature: &str, body: &str) -> String {
    format!("{signature} {{\n{}\n}}", indent(body))
}

pub(super) fn signature(head: &str, parameters: Vec<String>, result: &str) -> String {
    let line = format!("{head}({}) -> {result}", parameters.join(", "));
    if line.len() <= LONGEST_SIGNATURE {
        return line;
    }
    format!("{head}(\n{},\n) -> {result}", indent(&parameters.join(",\n")))
}

/// A call of the runtime's macro. By way of an import, rustc would put off every call, and then take
/// time for them that grows with the square of their number.
pub(super) fn implement(arguments: &str) -> String {
    format!("xsdbind_runtime::implement!({arguments});")
}

/// The same, with a list of fields or variants.
pub(super) fn implement_each(head: &str, entries: impl IntoIterator<Item = String>) -> String {
    implement(&block(head, entries))
}

pub(super) fn indent(text: &str) -> String {
    let mut indented = String::with_capacity(text.len() * 5 / 4);
    for line in text.split_inclusive('\n') {
        indented.extend([if line == "\n" { "" } else { "    " }, line]);
    }
    indented
}

impl Emitter<'_> {
    /// A file: the header, its doc comment, the imports that the items use, and the items.
    pub(super) fn file(&self, doc: &[String], items: &str) -> String {
        let mut text = format!("// {HEADER}\n\n");
        for line in doc {
            text.push_str(format!("//! {line}").trim_end());
            text.push('\n');
        }
        let used = path_starts(items);
        let modules = used.iter().copied().filter(|name| self.layout.has_module(name));
        let imports = [
            ("xsdbind_runtime", vec!["rt", "bind", "xs"]),
            ("super", std::iter::once("SCHEMA").chain(modules).collect()),
        ];
        for (source, names) in imports {
            let names = names.into_iter().filter(|name| used.contains(name));
            let names: Vec<_> =
                names.map(|name| if name == "rt" { "self as rt" } else { name }).collect();
            text.push_str(&match names.as_slice() {
                [] => continue,
                ["self as rt"] => format!("\nuse {source} as rt;\n"),
                [only] => format!("\nuse {source}::{only};\n"),
                names => format!("\nuse {source}::{{{}}};\n", names.join(", ")),
            });
        }
        text.extend(["\n", items, "\n"]);
        text
    }
}

/// The identifiers that start a path, and `SCHEMA`, outside comments and [`literal`]s.
fn path_starts(source: &str) -> BTreeSet<&str> {
    let mut found = BTreeSet::new();
    for line in source.lines().map(str::trim_start).filter(|line| !line.starts_with("//")) {
        let (mut start, mut in_literal, mut is_escaped) = (0, false, false);
        for (at, byte) in line.bytes().enumerate() {
            if !in_literal {
                if byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii() {
                    continue;
                }
                let (before, word, after) = (&line[..start], &line[start..at], &line[at..]);
                if word == "SCHEMA" || after.starts_with("::") && !before.ends_with("::") {
                    found.insert(word);
                }
            }
            in_literal ^= byte == b'"' && !is_escaped;
            is_escaped = byte == b'\\' && !is_escaped;
            start = at + 1;
        }
    }
    found
}

#[cfg(test)]
mod tests {
    use super::{literal, path_starts};

    #[test]
    fn a_schema_s_text_imports_nothing() {
        let text = literal("é \" xs::Id \\");
        let source =
            format!("/// gml::Point\n{text} => a::b::C(SCHEMA.get({text}), rt::Root<d::E>),");
        assert_eq!(Vec::from_iter(path_starts(&source)), ["SCHEMA", "a", "d", "rt"]);
    }
}
