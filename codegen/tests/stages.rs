//! The generator's modules import each other in the order that `docs/architecture.md` gives.

use std::fs;
use std::path::Path;

use proc_macro2::{TokenStream, TokenTree};

const ORDER: [&str; 14] = [
    "model",
    "identifiers",
    "load",
    "resolve",
    "layout",
    "outline",
    "link",
    "lower",
    "emit",
    "externs",
    "output",
    "schema",
    "sample",
    "diff",
];

#[test]
fn a_stage_imports_only_those_before_it() {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut upward = Vec::new();
    for (place, stage) in ORDER.iter().enumerate() {
        let folder = source.join(stage);
        let path = if folder.is_dir() { folder } else { folder.with_extension("rs") };
        each_file(&path, &mut |file| {
            // Any stage may read the settings. The other modules drive the stages.
            let is_allowed = |name: &String| {
                ORDER[..=place].contains(&name.as_str())
                    || name == "config"
                    || !source.join(name).is_dir() && !source.join(format!("{name}.rs")).is_file()
            };
            let mut names = imports(fs::read_to_string(file).unwrap().parse().unwrap());
            names.retain(|name| name.starts_with(char::is_lowercase) && !is_allowed(name));
            upward.extend(names.iter().map(|name| format!("{} imports {name}", file.display())));
        });
    }
    assert_eq!(upward, [""; 0]);
}

#[test]
fn every_way_of_importing_is_seen() {
    let code = "use crate::a::B; use crate::{c::{D, e}, f}; fn g() { crate::h::i() } // crate::j";
    assert_eq!(imports(code.parse().unwrap()), ["a", "c", "f", "h"]);
}

fn each_file(path: &Path, visit: &mut dyn FnMut(&Path)) {
    if path.is_dir() {
        fs::read_dir(path).unwrap().for_each(|entry| each_file(&entry.unwrap().path(), visit));
    } else if path.extension().is_some_and(|extension| extension == "rs") {
        visit(path);
    }
}

/// The first step of each path from `crate::`.
fn imports(code: TokenStream) -> Vec<String> {
    use TokenTree::{Group, Ident, Punct};
    let tokens = Vec::from_iter(code);
    let mut found = Vec::new();
    for start in 0..tokens.len() {
        match &tokens[start..] {
            [Ident(root), Punct(_), Punct(_), Ident(name), ..] if root == "crate" => {
                found.push(name.to_string());
            }
            [Ident(root), Punct(_), Punct(_), Group(list), ..] if root == "crate" => {
                let list = Vec::from_iter(list.stream());
                let paths = list.split(|token| matches!(token, Punct(it) if it.as_char() == ','));
                found.extend(paths.filter_map(<[_]>::first).map(TokenTree::to_string));
            }
            [Group(group), ..] => found.extend(imports(group.stream())),
            _ => {}
        }
    }
    found
}
