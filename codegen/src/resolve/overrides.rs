//! `xs:override`: a component takes the place of its namesake in another document, and in all that
//! this includes or overrides. It then has that document's defaults.

use std::collections::{BTreeMap, HashMap, HashSet};

use xsdbind_runtime::engine::sort::{inserted, sort_by_key};

use super::faults::Faults;
use super::item::{Item, ItemKey};
use super::symbols::{report_duplicate, symbol_of};
use crate::load::Sources;

/// By tag and name.
type Replacements<'s> = BTreeMap<(&'s str, &'s str), Item<'s>>;

/// What counts in the place of each component of a document.
#[derive(Default)]
pub(super) struct Overrides<'s> {
    /// One that is also reached as it stands is among its own forms.
    forms: HashMap<ItemKey, Vec<Item<'s>>>,
}

impl<'s> Overrides<'s> {
    pub fn find(sources: &'s Sources, faults: &mut Faults) -> Self {
        let roots: Vec<Item> = Item::roots(sources).collect();
        let mut overrides = Self::default();
        if roots.iter().all(|root| root.child(&["override"]).is_none()) {
            return overrides;
        }
        // Given a whole directory, a file that another overrides is not meant as it stands too.
        let included: HashSet<_> =
            roots.iter().flat_map(|it| it.document.inclusions.values()).collect();
        let mut entries = Vec::from_iter(roots.iter().filter(|root| root.document.is_entry));
        sort_by_key(&mut entries, |root| included.contains(&root.file));
        let (mut entries, mut pending) = (entries.into_iter(), Vec::new());
        let (mut seen, mut reached) = (HashSet::new(), HashSet::new());
        while let Some((root, replacements)) = pending.pop().or_else(|| {
            Some((*entries.find(|root| !reached.contains(&root.file))?, Replacements::new()))
        }) {
            reached.insert(root.file);
            if !seen.insert((root.file, Vec::from_iter(replacements.values().map(|it| it.key())))) {
                continue;
            }
            for child in root.children() {
                let target = root.document.inclusions.get(&child.node.id);
                let work = 1 + target.map_or(0, |_| replacements.len());
                if faults.spend(&child.span(), work).is_none() {
                    return overrides;
                }
                let passed_on = match child.tag() {
                    "include" => replacements.clone(),
                    "override" => {
                        inserted(stated(child, faults).into_iter().chain(replacements.clone()))
                    }
                    "redefine" => {
                        child.children().for_each(|item| overrides.note(item, &replacements));
                        Replacements::new()
                    }
                    _ => {
                        overrides.note(child, &replacements);
                        continue;
                    }
                };
                pending.extend(target.map(|target| (roots[*target], passed_on)));
            }
        }
        overrides
    }

    /// Mostly the item itself. Several clash with each other.
    pub fn forms_of(&self, item: Item<'s>) -> Vec<Item<'s>> {
        self.forms.get(&item.key()).map_or_else(|| vec![item], Vec::clone)
    }

    fn note(&mut self, item: Item<'s>, replacements: &Replacements<'s>) {
        let replacement = replacements.get(&(item.tag(), item.local_name()));
        let form = replacement.map_or(item, |other| other.placed_beside(item));
        let forms = self.forms.entry(item.key()).or_default();
        if forms.iter().all(|known| known.key() != form.key()) {
            forms.push(form);
        }
    }
}

fn stated<'s>(directive: Item<'s>, faults: &mut Faults) -> Replacements<'s> {
    let mut replacements = Replacements::new();
    for item in directive.children() {
        if let Some(symbol) = symbol_of(item)
            && let Some(first) = replacements.insert((item.tag(), item.local_name()), item)
        {
            report_duplicate(symbol, item, first, faults);
        }
    }
    replacements
}
