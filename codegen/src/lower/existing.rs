//! The Rust types of other bindings, which new ones use instead of copying.

use std::collections::{BTreeMap, HashMap};

use super::{Bindings, Origin, Shape};
use crate::layout::Layout;

#[derive(Default)]
pub(crate) struct Existing {
    /// By namespace.
    pub modules: BTreeMap<String, ExistingModule>,
    /// By the key of their origin.
    items: HashMap<String, ExistingItem>,
}

pub(crate) struct ExistingModule {
    /// The Rust path of its set.
    pub set: String,
    pub name: String,
    idents: Vec<String>,
}

pub(crate) struct ExistingItem {
    pub ident: String,
    pub size: usize,
    pub traits: Vec<&'static str>,
    /// Of an enum whose variants depend on what else the set holds.
    labels: Vec<String>,
}

impl Existing {
    /// Adds the bindings that stand at the Rust path `set`.
    pub fn add(&mut self, set: &str, layout: &Layout<'_>, bindings: &Bindings) {
        for (index, namespace) in layout.namespaces.iter().enumerate() {
            // Root elements are always made anew, since they belong to one set's description.
            let items = bindings
                .items
                .iter()
                .filter(|item| item.module == index && !matches!(item.origin, Origin::Root(_)));
            let idents = items.map(|item| item.ident.clone()).collect();
            self.modules.entry(namespace.uri.clone()).or_insert(ExistingModule {
                set: set.to_owned(),
                name: namespace.module.clone(),
                idents,
            });
        }
        let is_ours =
            |namespace: &str| self.modules.get(namespace).is_some_and(|module| module.set == set);
        for item in
            bindings.items.iter().filter(|item| is_ours(&layout.namespaces[item.module].uri))
        {
            let varies =
                !matches!(item.origin, Origin::Type(_)) && matches!(item.shape, Shape::Enum { .. });
            let labels = item
                .shape
                .members()
                .iter()
                .filter(|_| varies)
                .map(|variant| variant.label.clone())
                .collect();
            if let Some(key) = key(layout, &item.origin) {
                self.items.insert(
                    key,
                    ExistingItem {
                        ident: item.ident.clone(),
                        size: item.size,
                        traits: item.traits.clone(),
                        labels,
                    },
                );
            }
        }
    }

    /// The existing item for this origin, if its variants are these.
    pub fn item(
        &self,
        layout: &Layout<'_>,
        origin: &Origin,
        labels: &[String],
    ) -> Option<&ExistingItem> {
        self.items.get(&key(layout, origin)?).filter(|item| item.labels == labels)
    }

    pub fn idents_in(&self, namespace: &str) -> impl Iterator<Item = &String> {
        self.modules.get(namespace).into_iter().flat_map(|module| &module.idents)
    }

    /// The Rust path of the module that has types for this namespace.
    pub fn module_path(&self, namespace: &str) -> Option<String> {
        let module = self.modules.get(namespace).filter(|module| !module.idents.is_empty())?;
        Some(format!("{}::{}", module.set, module.name))
    }
}

fn key(layout: &Layout<'_>, origin: &Origin) -> Option<String> {
    let (kind, name) = match origin {
        Origin::Type(id) => ("type", &layout.model[*id].name),
        Origin::Derived(id) => ("derived", &layout.model[*id].name),
        Origin::Substitutes(id) => ("substitutes", &layout.model[*id].name),
        Origin::Root(_) | Origin::Alternatives(_) | Origin::Group(_) => return None,
    };
    Some(format!("{kind} {{{}}}{}", name.namespace, name.local))
}
