//! Applies the configuration's renames and derives, which name things by their default Rust paths.

use std::collections::HashSet;

use xsdbind_runtime::engine::{nearest, quoted};

use super::naming::RESERVED_TYPES;
use super::{Bindings, Item, derives};
use crate::identifiers::is_identifier;
use crate::layout::Layout;
use crate::model::Model;
use crate::{Config, Error, Result, config_error};

/// What the configuration calls things.
pub(super) struct Paths<'m> {
    pub model: &'m Model,
    /// By item.
    pub items: Vec<String>,
    /// Those of the items that are generated here, and of their members.
    own: Vec<String>,
}

pub(super) fn apply(layout: &Layout<'_>, config: &Config, bindings: &mut Bindings) -> Result<()> {
    if config.renames.is_empty() && config.derives.is_empty() {
        return Ok(());
    }
    let module = |item: &Item| &layout.namespaces[item.module].module;
    let items: Vec<_> =
        bindings.items.iter().map(|item| format!("{}::{}", module(item), item.ident)).collect();
    let own = items.iter().zip(&bindings.items).filter(|(_, item)| !item.is_extern);
    let members = own.clone().flat_map(|(path, item)| {
        item.shape.members().iter().map(move |member| format!("{path}::{}", member.ident))
    });
    let own = own.map(|(path, _)| path.clone()).chain(members).collect();
    let paths = Paths { model: layout.model, items, own };

    derives::apply(config, &paths, bindings)?;

    for (path, name) in &config.renames {
        if !paths.own.contains(path) {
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
    for (path, item) in paths.items.iter().zip(&mut bindings.items).filter(|(_, it)| !it.is_extern)
    {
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

pub(super) fn unknown(what: &str, path: &str, paths: &Paths) -> Error {
    config_error(
        format!("the bindings have no {what} {}", quoted(path)),
        nearest(path, paths.own.iter().map(String::as_str)),
    )
}

fn clash(scope: &str, name: &str) -> Error {
    config_error(
        format!("after renaming, two things in {} are named {}", quoted(scope), quoted(name)),
        None,
    )
}
