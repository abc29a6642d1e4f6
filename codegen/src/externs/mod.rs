//! Holds a schema to those that existing bindings were generated from, so that it can use them.

mod align;

use std::collections::{BTreeMap, HashMap};

use xsdbind_runtime::engine::quoted;

use crate::emit::description;
use crate::layout::Layout;
use crate::lower::{Bindings, Existing};
use crate::model::{Model, Span};
use crate::outline::{ElementPart, Outliner, Type};
use crate::{Diagnostic, Error, ErrorKind, Result, config_error};

#[derive(Default)]
pub(crate) struct Externs {
    pub existing: Existing,
    /// The description of each component, and the path of the bindings that have it.
    definitions: HashMap<String, (String, String)>,
    /// What each set was generated from.
    models: Vec<Model>,
}

/// What decides how one component is read and written.
struct Definition<'m> {
    /// Such as "type `ct:ValueType`".
    component: String,
    text: String,
    span: Option<&'m Span>,
}

impl Externs {
    /// Adds the bindings that stand at the Rust path `set`.
    pub fn add(&mut self, set: &str, layout: &Layout<'_>, bindings: &Bindings) {
        self.existing.add(set, layout, bindings);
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
    ///
    /// It takes their other spellings too, so that their types read the same wherever they stand.
    pub fn align(&self, mut model: Model) -> Model {
        self.models.iter().for_each(|theirs| align::align(&mut model, theirs));
        for alias in self.models.iter().flat_map(|theirs| &theirs.choices.name_aliases) {
            if !model.choices.name_aliases.contains(alias) {
                model.choices.name_aliases.push(alias.clone());
            }
        }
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
        for (uri, module) in self.existing.modules.iter().filter(|(uri, _)| is_used(uri)) {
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
        let differences = definitions(layout).filter_map(|own| {
            let (theirs, set) = self.definitions.get(&own.component)?;
            (*theirs != own.text).then(|| difference(layout, &own, theirs, set))
        });
        Error::from_diagnostics(differences.collect()).map_or(Ok(()), Err)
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

/// Substitutes are left out: a schema that builds on another may add to them.
fn definitions<'m>(layout: &'m Layout<'m>) -> impl Iterator<Item = Definition<'m>> {
    let (outliner, model) = (Outliner(layout), layout.model);
    let types = layout.namespaces.iter().flat_map(|namespace| &namespace.types);
    let types = types.map(move |id| Definition {
        component: format!("type `{}`", layout.type_name(*id)),
        text: match outliner.type_definition(*id) {
            Type::Simple(simple) => description::simple_type(&simple),
            Type::Complex(complex) => description::complex_type(&complex),
        },
        span: model[*id].span.as_ref(),
    });
    let elements = layout.namespaces.iter().flat_map(|namespace| &namespace.elements);
    types.chain(elements.map(move |id| {
        let mut element = outliner.element(*id);
        element.parts.retain(|part| !matches!(part, ElementPart::Substitutes(_)));
        Definition {
            component: format!("element `{}`", element.name),
            text: description::element(&element),
            span: model[*id].span.as_ref(),
        }
    }))
}
