//! Applies to a resolved model what its owner has chosen: the most that wildcards demand, and aliases.

use std::collections::BTreeSet;

use xsdbind_runtime::engine::sort::inserted;
use xsdbind_runtime::engine::{is_ncname, nearest, quoted};

use crate::model::{Choices, Model, Process, TypeKind};
use crate::{Config, Result, Wildcards, config_error};

pub(crate) fn apply_choices(model: &mut Model, config: &Config) -> Result<()> {
    model.choices = with_aliases(model, &config.aliases)?;
    let most = match config.wildcards {
        Some(Wildcards::Lax) => Process::Lax,
        Some(Wildcards::Skip) => Process::Skip,
        None => return Ok(()),
    };
    model.choices.wildcards = Some(most);
    for definition in &mut model.types {
        if let TypeKind::Complex(complex) = &mut definition.kind {
            for wildcard in complex.element_wildcards_mut() {
                wildcard.process = wildcard.process.min(most);
            }
        }
    }
    Ok(())
}

/// Each pair is what a sender writes and what the schemas have: two local names, or two `{namespace}`.
fn with_aliases(model: &Model, pairs: &BTreeSet<(String, String)>) -> Result<Choices> {
    let mut choices = Choices::default();
    if pairs.is_empty() {
        return Ok(choices);
    }
    let namespaces: BTreeSet<_> = inserted(model.files.iter().map(|file| &*file.namespace));
    let names = local_names(model);
    for (other, own) in pairs {
        let refuse = |problem: &str, near| {
            Err(config_error(
                format!("{} cannot be an alias of {}: {problem}", quoted(other), quoted(own)),
                near,
            ))
        };
        let uris = [other, own].map(|it| it.strip_prefix('{')?.strip_suffix('}'));
        match uris {
            [Some(_), Some(own)] if !namespaces.contains(own) => {
                return refuse(
                    "no schema has that target namespace",
                    nearest(own, namespaces.iter().copied()),
                );
            }
            [Some(other), Some(own)]
                if other == own
                    || !other.is_empty() && (namespaces.contains(other) || is_reserved(other)) =>
            {
                return refuse("the set has both namespaces", None);
            }
            [Some(other), _]
                if !other.is_empty()
                    && choices.namespace_aliases.iter().any(|(known, _)| known == other) =>
            {
                return refuse("it is an alias of another namespace too", None);
            }
            [Some(other), Some(own)] => {
                choices.namespace_aliases.push((other.to_owned(), own.to_owned()))
            }
            _ if !is_ncname(other) || !is_ncname(own) => {
                return refuse("give two local names, or two namespaces in braces", None);
            }
            _ if !names.contains(&**own) => {
                return refuse(
                    "no element, attribute or type has that name",
                    nearest(own, names.iter().copied()),
                );
            }
            _ => choices.name_aliases.push((other.clone(), own.clone())),
        }
    }
    Ok(choices)
}

fn is_reserved(namespace: &str) -> bool {
    [crate::load::XML, crate::load::XSD, crate::load::XSI].contains(&namespace)
}

fn local_names(model: &Model) -> BTreeSet<&str> {
    let attributes = model.types.iter().flat_map(|definition| match &definition.kind {
        TypeKind::Complex(complex) => &complex.attributes[..],
        TypeKind::Simple(_) => &[],
    });
    let names = model.elements.iter().map(|it| &it.name).chain(attributes.map(|it| &it.name));
    inserted(names.chain(model.types.iter().map(|it| &it.name)).map(|name| &*name.local))
}
