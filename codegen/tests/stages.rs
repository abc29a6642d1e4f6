//! The modules of the generator and of the runtime import each other in the orders that
//! `docs/architecture.md` gives.

use std::collections::BTreeSet;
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

/// A line for each layer.
#[rustfmt::skip]
const RUNTIME: [&str; 25] = [
    "error", "limits", "options", "sort", "stack", "suggest",
    "xml", "datatype", "simple", "xs",
    "description", "schema",
    "tree", "xpath", "validate",
    "values", "read", "write", "lenient", "json",
    "bind", "document", "inspect", "engine", "command",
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
fn the_runtime_imports_only_downwards() {
    let source = Path::new(xsdbind_runtime::engine::SOURCE_DIRECTORY).join("src");
    let root = fs::read_to_string(source.join("lib.rs")).unwrap();
    let declared = root.lines().filter_map(|line| line.split_once("mod ")?.1.strip_suffix(';'));
    assert_eq!(BTreeSet::from_iter(declared), BTreeSet::from(RUNTIME));
    // The module behind a name, which may be one that the crate's root exports.
    let owner = |name: &str| {
        let mut exports =
            root.split("pub use ").skip(1).map(|rest| rest.split(';').next().unwrap());
        let export =
            exports.find(|list| list.split([':', '{', '}', ',', ' ', '\n']).any(|it| it == name));
        // A macro is exported at the root, wherever it is defined.
        let name = if name == "implement" { "bind" } else { name };
        let module = export.map_or(name, |list| list.split(':').next().unwrap());
        RUNTIME.iter().position(|known| *known == module).unwrap_or_else(|| panic!("{name}"))
    };
    let mut upward = Vec::new();
    for (place, module) in RUNTIME.iter().enumerate() {
        let folder = source.join(module);
        let path = if folder.is_dir() { folder } else { folder.with_extension("rs") };
        each_file(&path, &mut |file| {
            let text = fs::read_to_string(file).unwrap();
            let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
            if !file.strip_prefix(&source).unwrap().to_string_lossy().contains("tests") {
                let names =
                    imports(code.parse().unwrap()).into_iter().filter(|name| owner(name) > place);
                upward.extend(names.map(|name| format!("{} imports {name}", file.display())));
            }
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
