//! `xs:redefine`: a component takes over a name, and may refer to what it replaced.

use std::collections::{HashMap, HashSet};

use xsdbind_runtime::engine::quoted;

use super::faults::Faults;
use super::item::{Item, ItemKey, count};
use super::overrides::Overrides;
use super::symbols::{Space, Symbol, Symbols, report_dead_end, report_duplicate, symbol_of};
use crate::load::Sources;

#[derive(Default)]
pub(super) struct Redefinitions<'s> {
    /// The original that each reference of a redefinition to its own name leads to.
    pub self_references: HashMap<ItemKey, Item<'s>>,
    pub replaced: HashSet<ItemKey>,
    /// Groups and attribute groups that must restrict their originals, each with its original.
    pub restrictions: Vec<(Item<'s>, Item<'s>)>,
}

pub(super) fn apply<'s>(
    sources: &'s Sources,
    overrides: &Overrides<'s>,
    symbols: &mut Symbols<'s>,
    faults: &mut Faults,
) {
    let roots: Vec<Item> = Item::roots(sources).collect();
    for file in included_first(sources, 0..roots.len()) {
        let directives = roots[file].children().filter(|child| child.tag() == "redefine");
        for directive in directives.filter(|directive| directive.children().next().is_some()) {
            let Some(&target) = directive.document.inclusions.get(&directive.node.id) else {
                let bytes = directive.node.bytes_of("schemaLocation");
                let mut ends = sources.dead_ends.iter();
                if let Some(end) = ends.find(|end| end.document == file && end.bytes == bytes) {
                    report_dead_end(end, faults);
                }
                continue;
            };
            let reach: HashSet<usize> = included_first(sources, [target]).into_iter().collect();
            for item in directive.children().flat_map(|item| overrides.forms_of(item)) {
                replace(item, &reach, symbols, faults);
            }
        }
    }
}

/// The documents that `starts` include or redefine at any depth, each before its includer.
fn included_first(sources: &Sources, starts: impl IntoIterator<Item = usize>) -> Vec<usize> {
    let inclusions = |file: usize| (file, sources.documents[file].inclusions.values());
    let (mut order, mut seen) = (Vec::new(), HashSet::new());
    for start in starts {
        let mut path = Vec::from_iter(seen.insert(start).then(|| inclusions(start)));
        while let Some((file, included)) = path.last_mut() {
            match included.find(|next| seen.insert(**next)) {
                Some(&next) => path.push(inclusions(next)),
                None => {
                    order.push(*file);
                    path.pop();
                }
            }
        }
    }
    order
}

/// `reach` holds the documents that make up the redefined schema.
fn replace<'s>(
    item: Item<'s>,
    reach: &HashSet<usize>,
    symbols: &mut Symbols<'s>,
    faults: &mut Faults,
) {
    let Some(symbol @ (space, _, local)) = symbol_of(item) else { return };
    let original = match symbols.table.get(&symbol) {
        Some(&other) if other.host.0 == item.host.0 || !reach.contains(&other.host.0) => {
            return report_duplicate(symbol, item, other, faults);
        }
        Some(&original) if original.tag() == item.tag() => original,
        _ => {
            let (tag, name) = (item.tag(), quoted(local));
            faults.add(
                &item.span_of("name"),
                format!("the redefined schema has no `xs:{tag}` named {name}"),
            );
            // Known by name, but with no definition, so that references to it fail quietly.
            symbols.table.entry(symbol).or_insert(item);
            return;
        }
    };
    symbols.table.insert(symbol, item);
    symbols.globals.push(item);
    let redefinitions = &mut symbols.redefinitions;
    redefinitions.replaced.insert(original.key());

    let mut references = Vec::new();
    find_self_references(item, symbol, &mut references);
    redefinitions
        .self_references
        .extend(references.iter().map(|reference| (reference.key(), original)));
    let is_once = |item: Item, bound| item.token(bound).is_none_or(|text| count(text) == Some(1));
    match references[..] {
        [] if space == Space::Type => {
            let message =
                format!("a redefinition of {} must have that type as its base", quoted(local));
            faults.add(&item.span_of("name"), message);
        }
        [] => redefinitions.restrictions.push((item, original)),
        [only] if is_once(only, "minOccurs") && is_once(only, "maxOccurs") => {}
        [only] => {
            _ = faults
                .add(&only.span(), "a redefined group must occur exactly once in its redefinition")
        }
        [_, second, ..] => {
            _ = faults.add(&second.span(), "a redefinition can refer to its original only once")
        }
    }
}

fn find_self_references<'s>(parent: Item<'s>, symbol: Symbol, found: &mut Vec<Item<'s>>) {
    for child in parent.children() {
        let attribute = match (symbol.0, child.tag()) {
            (Space::Type, "restriction" | "extension") => "base",
            (Space::Group, "group") | (Space::AttributeGroup, "attributeGroup") => "ref",
            (Space::Type, "simpleContent" | "complexContent")
            | (Space::Group, "sequence" | "choice" | "all") => {
                find_self_references(child, symbol, found);
                continue;
            }
            _ => continue,
        };
        if child
            .token(attribute)
            .is_some_and(|qname| child.expand(qname) == Ok((symbol.1, symbol.2)))
        {
            found.push(child);
        }
    }
}
