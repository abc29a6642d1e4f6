//! Lays tokens out as source text.

use std::collections::BTreeSet;

use proc_macro2::{Ident, Spacing, TokenStream, TokenTree};

use super::{Emitter, HEADER, ident};
use crate::{Diagnostic, ErrorKind, Result};

/// Too long for any line. In a list, it puts each element on a line of its own, so that adding
/// one changes one line. It is removed afterwards.
const LINE_BREAKER: &str =
    "xsdbind_puts_each_element_of_this_list_on_a_line_of_its_own_and_then_removes_this_long_name";

pub(super) fn line_breaker() -> Ident {
    ident(LINE_BREAKER)
}

impl Emitter<'_> {
    /// A file: the header, its doc comment, the imports that the items use, and the items.
    pub(super) fn file(
        &self,
        doc: &[String],
        items: impl IntoIterator<Item = TokenStream>,
    ) -> Result<String> {
        let mut text = format!("// {HEADER}\n\n");
        for line in doc {
            text.push_str(format!("//! {line}").trim_end());
            text.push('\n');
        }
        // One item at a time, so that the next reuses its memory.
        let (mut used, mut source) = (BTreeSet::new(), String::new());
        for item in items {
            collect_path_starts(item.clone(), &mut used);
            source.push_str(&prettyplease::unparse(&parse(item)?));
        }
        let modules = used.iter().map(String::as_str).filter(|name| self.layout.has_module(name));
        let imports = [
            ("xsdbind_runtime", vec!["rt", "bind", "xs"]),
            ("super", std::iter::once("SCHEMA").chain(modules).collect()),
        ];
        for (source, names) in imports {
            let names = names.into_iter().filter(|name| used.contains(*name));
            let names: Vec<_> =
                names.map(|name| if name == "rt" { "self as rt" } else { name }).collect();
            text.push_str(&match names.as_slice() {
                [] => continue,
                ["self as rt"] => format!("\nuse {source} as rt;\n"),
                [only] => format!("\nuse {source}::{only};\n"),
                names => format!("\nuse {source}::{{{}}};\n", names.join(", ")),
            });
        }
        text.push('\n');
        push_spaced(&source, &mut text);
        Ok(text)
    }
}

fn parse(items: TokenStream) -> Result<syn::File> {
    syn::parse2(items).map_err(|error| {
        Diagnostic::new(ErrorKind::Config, format!("the generated code does not parse: {error}"))
            .into()
    })
}

/// Adds the blank lines between items and between functions that prettyplease leaves out.
fn push_spaced(source: &str, text: &mut String) {
    let mut previous = "";
    for line in source.lines().filter(|line| line.trim().strip_suffix(',') != Some(LINE_BREAKER)) {
        let ends_item = !previous.starts_with([' ', '/']) && previous.ends_with([';', '}']);
        let ends_member = matches!(previous, "    }" | "    ];") && !line.starts_with('}');
        if ends_item || ends_member {
            text.push('\n');
        }
        text.push_str(line);
        text.push('\n');
        previous = line;
    }
}

/// The identifiers that start a path or, for `SCHEMA`, a method call.
fn collect_path_starts(tokens: TokenStream, used: &mut BTreeSet<String>) {
    let mut candidate: Option<Ident> = None;
    let mut in_separator = false;
    for token in tokens {
        let (before, follows_separator) = (candidate.take(), in_separator);
        in_separator = matches!(&token, TokenTree::Punct(punct) if punct.as_char() == ':' && (punct.spacing() == Spacing::Joint || in_separator));
        match token {
            TokenTree::Group(group) => collect_path_starts(group.stream(), used),
            TokenTree::Ident(name) if name == "SCHEMA" => used.extend([name.to_string()]),
            TokenTree::Ident(name) if !follows_separator => candidate = Some(name),
            TokenTree::Punct(_) if in_separator => used.extend(before.map(|name| name.to_string())),
            _ => {}
        }
    }
}
