//! Names each namespace. The name is its Rust module, and its prefix in written documents.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use xsdbind_runtime::engine::sort::{inserted, sort_by_key};
use xsdbind_runtime::engine::{nearest, quoted};

use super::namespaces_of;
use crate::identifiers::{self, Names};
use crate::model::{Model, SourceFile, TypeKind};
use crate::{Result, config_error};

/// Namespace, prefix, module.
const BUILT_IN: [(&str, &str, &str); 3] = [
    ("http://www.w3.org/2001/XMLSchema", "xs", "xsd"),
    ("http://www.w3.org/2001/XMLSchema-instance", "xsi", "xsi"),
    ("http://www.w3.org/XML/1998/namespace", "xml", "xml"),
];

/// The prefixes, files and names that generated code uses, and what Windows refuses as a file name.
const RESERVED: &[&str] = &[
    "xs",
    "xsd",
    "xsi",
    "xml",
    "xmlns",
    "document",
    "serde_impls",
    "lib",
    "main",
    "bind",
    "rt",
    "tags",
    "description",
    "std",
    "xsdbind_runtime",
    "str",
    "bool",
    "f32",
    "f64",
    "i8",
    "i16",
    "i32",
    "i64",
    "u8",
    "u16",
    "u32",
    "u64",
    "aux",
    "con",
    "nul",
    "prn",
];

/// The module of each namespace.
pub(crate) fn module_names(
    model: &Model,
    configured: &BTreeMap<String, String>,
) -> Result<BTreeMap<String, String>> {
    let identities = model.elements.iter().flat_map(|element| &element.identities);
    let paths = identities
        .flat_map(|identity| identity.selector.iter().chain(identity.fields.iter().flatten()));
    let targets = model.files.iter().map(|file| file.namespace.as_str());
    // A local declaration can name a namespace that no file has.
    let attributes = model.types.iter().flat_map(|definition| match &definition.kind {
        TypeKind::Complex(complex) => &complex.attributes[..],
        TypeKind::Simple(_) => &[],
    });
    let names = model.elements.iter().map(|it| &it.name).chain(attributes.map(|it| &it.name));
    let targets = targets.chain(names.map(|name| name.namespace.as_str()));
    let uris: BTreeSet<_> = inserted(targets.chain(paths.flat_map(namespaces_of)).chain([""]));

    let mut modules: BTreeMap<_, _> =
        inserted(BUILT_IN.iter().map(|(uri, _, module)| (uri.to_string(), module.to_string())));
    let mut names = Names::snake(RESERVED);
    for (uri, module) in configured {
        if !uris.contains(uri.as_str()) || has_fixed_module(uri) {
            let near = nearest(uri, uris.iter().copied());
            return Err(config_error(
                format!(
                    "no schema has the target namespace {}, to name {}",
                    quoted(uri),
                    quoted(module)
                ),
                near,
            ));
        }
        if !is_module_name(module) || !names.reserve(module) {
            return Err(config_error(
                format!(
                    "{} cannot name a module: it is taken, or not a snake_case identifier",
                    quoted(module)
                ),
                None,
            ));
        }
        modules.insert(uri.clone(), module.clone());
    }

    let mut unnamed: Vec<_> = uris.into_iter().filter(|uri| !modules.contains_key(*uri)).collect();
    // A namespace has the first claim to the prefix that it gives itself.
    let clues = clues(model);
    let clues = |uri| clues.get(uri).copied().unwrap_or_default();
    sort_by_key(&mut unnamed, |uri| (uri.is_empty(), clues(*uri).own_prefix.is_none()));
    for uri in unnamed {
        modules.insert(uri.to_owned(), names.claim(candidates(clues(uri), uri), uri));
    }
    Ok(modules)
}

pub(crate) fn has_fixed_module(uri: &str) -> bool {
    BUILT_IN.iter().any(|(built_in, ..)| *built_in == uri)
}

pub(super) fn prefix_of<'a>(uri: &str, module: &'a str) -> &'a str {
    match BUILT_IN.iter().find(|(built_in, ..)| *built_in == uri) {
        Some((_, prefix, _)) => prefix,
        None if uri.is_empty() => "",
        None => module,
    }
}

pub(crate) fn is_module_name(name: &str) -> bool {
    identifiers::is_identifier(name)
        && name.starts_with(|c: char| c.is_ascii_lowercase())
        && !name.contains(char::is_uppercase)
}

fn candidates(clues: Clues<'_>, uri: &str) -> Vec<String> {
    if uri.is_empty() {
        let stem = clues
            .first_file
            .and_then(|file| file.path.file_stem())
            .map(|stem| identifiers::snake(&stem.to_string_lossy()));
        return stem.into_iter().chain(["unqualified".to_owned()]).collect();
    }
    let is_word = |part: &&str| {
        let is_version = part.trim_start_matches(['v', 'V']).chars().all(|c| !c.is_alphabetic());
        !is_version
            && !matches!(
                part.to_ascii_lowercase().as_str(),
                "http" | "https" | "urn" | "xsd" | "ns" | "schema" | "schemas"
            )
    };
    let words: Vec<_> =
        uri.trim_end_matches(".xsd").split([':', '/', '#']).filter(is_word).collect();
    let tail = |count: usize| {
        words.len().checked_sub(count).map(|start| identifiers::snake(&words[start..].join("_")))
    };
    let borrowed = clues.any_prefix.filter(|prefix| prefix.len() > 1);
    let whole = identifiers::snake(uri);
    let mut candidates: Vec<_> = clues
        .own_prefix
        .or(borrowed)
        .map(identifiers::snake)
        .into_iter()
        .chain(tail(1))
        .chain(tail(2))
        .collect();
    candidates.push(whole);
    candidates
}

/// What the files have to say about a namespace's name. In each, the first counts.
#[derive(Clone, Copy, Default)]
struct Clues<'m> {
    first_file: Option<&'m SourceFile>,
    /// As one of its own files declares it.
    own_prefix: Option<&'m str>,
    any_prefix: Option<&'m str>,
}

fn clues(model: &Model) -> HashMap<&str, Clues<'_>> {
    let mut all = HashMap::<&str, Clues<'_>>::new();
    for file in &model.files {
        all.entry(&file.namespace).or_default().first_file.get_or_insert(file);
        for (prefix, uri) in file.prefixes.iter().filter(|(prefix, _)| is_telling(prefix)) {
            let clues = all.entry(uri).or_default();
            clues.any_prefix.get_or_insert(prefix);
            if *uri == file.namespace {
                clues.own_prefix.get_or_insert(prefix);
            }
        }
    }
    all
}

/// `tns` and `ns1` say nothing.
fn is_telling(prefix: &str) -> bool {
    !matches!(
        prefix.trim_end_matches(|c: char| c.is_ascii_digit()),
        "" | "tns" | "ns" | "this" | "target"
    )
}
