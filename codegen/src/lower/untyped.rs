//! Puts `AnyElement` in the places that the configuration names, and drops what only they held.
//!
//! The items have their names by now, so this renames none. The description stays whole.

use std::collections::HashSet;

use xsdbind_runtime::engine::quoted;

use super::graph::{Graph, Link};
use super::{Bindings, ItemId, Origin, Ty};
use crate::config::Untyped;
use crate::layout::{Component, Directory, Layout};
use crate::{Diagnostic, Error, ErrorKind, Result, Severity};

pub(super) fn apply(layout: &Layout<'_>, names: &[Untyped], bindings: &mut Bindings) -> Result<()> {
    if names.is_empty() {
        return Ok(());
    }
    let (found, graph) = (look_up(layout, names)?, Graph::new(layout, bindings));
    let named: HashSet<_> = found.iter().flatten().collect();
    let is_cut = |link: &Link| link.cut_by.iter().any(|component| named.contains(component));
    graph.links.iter().filter(|link| is_cut(link)).for_each(|link| cut(link, bindings));
    let kept = graph.reach(&Vec::from_iter(graph.links.iter().map(is_cut)));
    let unasked = kept.iter().filter(|(_, link)| graph.links[*link].holder.is_none());
    bindings.unasked = unasked.map(|(id, _)| *id).collect();
    keep_only(&Vec::from_iter(kept.into_iter().map(|(id, _)| id)), bindings);

    let in_places: HashSet<_> = graph.links.iter().flat_map(|link| &link.cut_by).collect();
    for (name, found) in names.iter().zip(&found) {
        let warning = if found.iter().any(|component| in_places.contains(component)) {
            still_typed(name, found, bindings)
        } else {
            let help = "no element that is generated here has that name or type";
            Some(name.fault("changes nothing", Some(help.to_owned())))
        };
        bindings.warnings.extend(warning.map(|mut it| {
            it.severity = Severity::Warning;
            it
        }));
    }
    Ok(())
}

/// What each name stands for.
fn look_up(layout: &Layout<'_>, names: &[Untyped]) -> Result<Vec<Vec<Component>>> {
    let directory = Directory::new(layout);
    let found = Vec::from_iter(names.iter().map(|name| directory.find(&name.path)));
    let unknown =
        names.iter().zip(&found).filter(|(_, found)| found.is_empty()).map(|(name, _)| {
            let near = directory.nearest(&name.path);
            let help = near.map(|near| format!("did you mean {}?", quoted(&near)));
            name.fault("names no element or type of the schemas", help)
        });
    Error::from_diagnostics(unknown.collect()).map_or(Ok(found), Err)
}

fn cut(link: &Link, bindings: &mut Bindings) {
    let Some(ItemId(holder)) = link.holder else { return };
    let shape = &mut bindings.items[holder].shape;
    if let Some(index) = link.member {
        let member = &mut shape.members_mut()[index];
        (member.ty, member.constant) = (Ty::AnyElement, None);
        member.facts.push_str(if member.facts.ends_with('.') { " " } else { ". " });
        member.facts.push_str("It is untyped, and validated in full.");
    } else if let Some(content) = shape.wrapped_mut() {
        *content = Ty::AnyElement;
    }
}

/// Numbers the items anew, in this order.
fn keep_only(kept: &[ItemId], bindings: &mut Bindings) {
    let mut items = Vec::from_iter(bindings.items.drain(..).map(Some));
    let mut new_ids = vec![ItemId(usize::MAX); items.len()];
    for ItemId(old) in kept {
        new_ids[*old] = ItemId(bindings.items.len());
        bindings.items.extend(items[*old].take());
    }
    for shape in bindings.items.iter_mut().map(|item| &mut item.shape) {
        shape.wrapped_mut().into_iter().for_each(|ty| renumber(ty, &new_ids));
        shape.members_mut().iter_mut().for_each(|member| renumber(&mut member.ty, &new_ids));
    }
    bindings.roots.iter_mut().for_each(|root| renumber(&mut root.ty, &new_ids));
    bindings.unasked.iter_mut().for_each(|id| *id = new_ids[id.0]);
}

fn renumber(ty: &mut Ty, new_ids: &[ItemId]) {
    match ty {
        Ty::Item(id) => *id = new_ids[id.0],
        Ty::Nillable(inner) => renumber(inner, new_ids),
        _ => {}
    }
}

/// For a simple type that is named by itself, and that more than elements have.
fn still_typed(name: &Untyped, found: &[Component], bindings: &Bindings) -> Option<Diagnostic> {
    let ([Component::Type(id)], false) = (found, name.path.ends_with('*')) else { return None };
    let help =
        "an attribute, a text or another simple type has it, and only an element can be untyped";
    let is_kept = bindings.items.iter().any(|item| item.origin == Origin::Type(*id));
    is_kept.then(|| name.fault("keeps its Rust type", Some(help.to_owned())))
}

impl Untyped {
    fn fault(&self, problem: &str, help: Option<String>) -> Diagnostic {
        let message = format!("{} in `untyped` {problem}", quoted(&self.path));
        let mut fault = Diagnostic::new(ErrorKind::Config, message);
        (fault.location, fault.help) = (self.location.clone(), help);
        fault
    }
}
