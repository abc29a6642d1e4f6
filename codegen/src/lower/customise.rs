//! Applies the configuration's renames and derives, which name things by their default Rust paths.

use std::collections::HashSet;

use xsdbind_runtime::engine::{nearest, quoted};

use super::naming::RESERVED_TYPES;
use super::{Bindings, Item, Shape};
use crate::identifiers::is_identifier;
use crate::layout::Layout;
use crate::{Config, Error, Result, config_error};

pub(super) fn apply(layout: &Layout<'_>, config: &Config, bindings: &mut Bindings) -> Result<()> {
    if config.renames.is_empty() && config.derives.is_empty() {
        return Ok(());
    }
    let module = |item: &Item| &layout.namespaces[item.module].module;
    let mut items: Vec<_> = bindings
        .items
        .iter_mut()
        .filter(|item| !item.is_extern)
        .map(|item| (format!("{}::{}", module(item), item.ident), item))
        .collect();
    let member_paths = items.iter().flat_map(|(path, item)| {
        item.shape.members().iter().map(move |member| format!("{path}::{}", member.ident))
    });
    let paths: Vec<_> = items.iter().map(|(path, _)| path.clone()).chain(member_paths).collect();

    for (types, derive) in &config.derives {
        if syn::parse_str::<syn::Path>(derive).is_err() {
            return Err(config_error(
                format!("{} is not the path of a derive", quoted(derive)),
                None,
            ));
        }
        let matches = |path: &str| {
            types.strip_suffix('*').map_or(path == types, |start| path.starts_with(start))
        };
        let mut chosen = items
            .iter_mut()
            .filter(|(path, item)| {
                matches(path) && !matches!(item.shape, Shape::Alias(_) | Shape::Root(_))
            })
            .peekable();
        if chosen.peek().is_none() && types != "*" {
            return Err(unknown("struct or enum", types, &paths));
        }
        chosen.for_each(|(_, item)| item.derives.push(derive.clone()));
    }

    for (path, name) in &config.renames {
        if !paths.contains(path) {
            return Err(unknown("type, field or variant", path, &paths));
        }
        if !is_identifier(name)
            || path.matches("::").count() == 1 && RESERVED_TYPES.contains(&name.as_str())
        {
            return Err(config_error(
                format!("{} cannot be the name of {}", quoted(name), quoted(path)),
                None,
            ));
        }
    }
    for (path, item) in &mut items {
        rename(config, path, &mut item.ident);
        let mut taken = HashSet::new();
        for member in item.shape.members_mut() {
            rename(config, &format!("{path}::{}", member.ident), &mut member.ident);
            if !taken.insert(&member.ident) {
                return Err(clash(path, &member.ident));
            }
        }
    }
    let mut taken = HashSet::new();
    match bindings.items.iter().find(|item| !taken.insert((item.module, &item.ident))) {
        Some(item) => Err(clash(module(item), &item.ident)),
        None => Ok(()),
    }
}

fn rename(config: &Config, path: &str, ident: &mut String) {
    if let Some(name) = config.renames.get(path) {
        ident.clone_from(name);
    }
}

fn unknown(what: &str, path: &str, paths: &[String]) -> Error {
    config_error(
        format!("the bindings have no {what} {}", quoted(path)),
        nearest(path, paths.iter().map(String::as_str)),
    )
}

fn clash(scope: &str, name: &str) -> Error {
    config_error(
        format!("after renaming, two things in {} are named {}", quoted(scope), quoted(name)),
        None,
    )
}
