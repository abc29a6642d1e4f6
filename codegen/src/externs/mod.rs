//! Bindings that exist already, and that new ones use instead of copying.

mod align;

use std::collections::{BTreeMap, HashMap};

use xsdbind_runtime::engine::quoted;

use crate::emit::description::{Definition, definitions};
use crate::layout::Layout;
use crate::lower::{Bindings, Origin, Shape};
use crate::model::Model;
use crate::{Diagnostic, Error, ErrorKind, Result, config_error};

#[derive(Default)]
pub(crate) struct Externs {
    /// By namespace.
    modules: BTreeMap<String, ExternModule>,
    /// By the key of their origin.
    items: HashMap<String, ExternItem>,
    /// The description of each component, and the path of the bindings that have it.
    definitions: HashMap<String, (String, String)>,
    /// What each set was generated from.
    models: Vec<Model>,
}

struct ExternModule {
    /// The Rust path of its set.
    set: String,
    name: String,
    idents: Vec<String>,
}

pub(crate) struct ExternItem {
    pub ident: String,
    pub size: usize,
    /// Of an enum whose variants depend on what else the set holds.
    labels: Vec<String>,
}

impl Externs {
    /// Adds the bindings that stand at the Rust path `set`.
    pub fn add(&mut self, set: &str, layout: &Layout<'_>, bindings: &Bindings) {
        for (index, namespace) in layout.namespaces.iter().enumerate() {
            // Root elements are always made anew, since they belong to one set's description.
            let items = bindings
                .items
                .iter()
                .filter(|item| item.module == index && !matches!(item.origin, Origin::Root(_)));
            let idents = items.map(|item| item.ident.clone()).collect();
            self.modules.entry(namespace.uri.clone()).or_insert(ExternModule {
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
                self.items
                    .insert(key, ExternItem { ident: item.ident.clone(), size: item.size, labels });
            }
        }
        for definition in definitions(layout) {
            self.definitions
                .entry(definition.component)
                .or_insert((definition.text, set.to_owned()));
        }
    }

    /// Keeps the model of the bindings just added.
    pub fn keep(&mut self, model: Model) {
        self.models.push(model);
    }

    /// Removes from `model` the differences from the extern schemas that change no meaning.
    pub fn align(&self, mut model: Model) -> Model {
        self.models.iter().for_each(|theirs| align::align(&mut model, theirs));
        model
    }

    /// The configured module names, and those that extern types rely on as prefixes.
    pub fn module_names(
        &self,
        model: &Model,
        configured: &BTreeMap<String, String>,
    ) -> Result<BTreeMap<String, String>> {
        let mut names = configured.clone();
        let is_used = |uri: &&String| {
            model.files.iter().any(|file| file.namespace == **uri)
                && !crate::layout::has_fixed_module(uri)
        };
        for (uri, module) in self.modules.iter().filter(|(uri, _)| is_used(uri)) {
            if *names.entry(uri.clone()).or_insert_with(|| module.name.clone()) != module.name {
                let message = format!(
                    "{} is the module {} of {}, and cannot be renamed",
                    quoted(uri),
                    quoted(&module.name),
                    quoted(&module.set)
                );
                return Err(config_error(message, None));
            }
        }
        Ok(names)
    }

    /// Refuses each component that the extern types were generated from in another form.
    pub fn check(&self, layout: &Layout<'_>) -> Result<()> {
        if self.definitions.is_empty() {
            return Ok(());
        }
        let differences = definitions(layout).into_iter().filter_map(|own| {
            let (theirs, set) = self.definitions.get(&own.component)?;
            (*theirs != own.text).then(|| difference(layout, &own, theirs, set))
        });
        Error::from_diagnostics(differences.collect()).map_or(Ok(()), Err)
    }

    /// The existing item for this origin, if its variants are these.
    pub fn item(
        &self,
        layout: &Layout<'_>,
        origin: &Origin,
        labels: &[String],
    ) -> Option<&ExternItem> {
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

fn difference(layout: &Layout<'_>, own: &Definition<'_>, theirs: &str, set: &str) -> Diagnostic {
    let [ours, theirs] = [&own.text, theirs].map(|text| {
        text.lines().map(|line| line.trim().trim_matches([',', '.'])).collect::<Vec<_>>()
    });
    let only_in =
        |a: &[&str], b: &[&str]| a.iter().find(|line| !b.contains(line)).map(|line| quoted(line));
    let how = match (only_in(&ours, &theirs), only_in(&theirs, &ours)) {
        (Some(found), Some(wanted)) => format!("has {found} in place of {wanted}"),
        (Some(found), None) => format!("adds {found}"),
        (None, Some(wanted)) => format!("lacks {wanted}"),
        (None, None) => "has its parts in another order".to_owned(),
    };
    let message = format!(
        "the {} differs from the one that {} was generated from: it {how}",
        own.component,
        quoted(set.trim_start_matches("::"))
    );
    let mut fault = Diagnostic::new(ErrorKind::Schema, message);
    fault.location = own.span.map(|span| layout.model.locate(span));
    let help = "use the schema files of those bindings, or leave out the extern path to get copies";
    fault.help = Some(help.to_owned());
    fault
}

fn key(layout: &Layout<'_>, origin: &Origin) -> Option<String> {
    let (kind, name) = match origin {
        Origin::Type(id) => ("type", &layout.model[*id].name),
        Origin::Derived(id) => ("derived", &layout.model[*id].name),
        Origin::Substitutes(id) => ("substitutes", &layout.model[*id].name),
        Origin::Root(_) | Origin::Group(_) => return None,
    };
    Some(format!("{kind} {{{}}}{}", name.namespace, name.local))
}
