//! Finds the modules whose names pass from one namespace to another.
//!
//! The rest of the comparison keeps each namespace's old module, so that prefixes do not count.

use std::collections::{BTreeMap, HashMap};

use xsdbind_runtime::engine::quoted;

use super::finding::{Effect, Finding, Notes, Place};
use super::pairing::Pairing;
use super::side::Side;
use crate::Result;
use crate::layout::module_names;
use crate::load::describe_namespace;

pub(super) fn takeovers(
    old: &Side<'_>,
    new: &Side<'_>,
    named: &[BTreeMap<String, String>; 2],
    pairing: &Pairing<'_>,
) -> Result<Vec<Finding>> {
    let before = module_names(old.model, &named[0])?;
    let after = module_names(new.model, &named[1])?;
    let [old_owners, new_owners] = [&before, &after].map(|modules| {
        modules.iter().map(|(uri, module)| (module, uri)).collect::<HashMap<_, _>>()
    });
    let findings = old.layout.namespaces.iter().filter_map(|namespace| {
        let (module, uri) = (&namespace.module, pairing.moved_uri(&namespace.uri));
        let renamed = after.get(&uri).filter(|now| *now != module);
        let taker = new_owners.get(module).filter(|owner| ***owner != uri);
        let note = match taker {
            Some(taker) => format!(
                "the module `{module}` now stands for {}, not {}",
                describe_namespace(taker),
                describe_namespace(&namespace.uri)
            ),
            None => {
                let now =
                    renamed.filter(|now| old_owners.contains_key(now) && uri == namespace.uri)?;
                format!("the module `{module}` is now `{now}`")
            }
        };
        let place = Place {
            path: "/".to_owned(),
            old: old.schema_span(&namespace.uri),
            new: new.schema_span(taker.unwrap_or(&&uri)),
        };
        let (was, is) = (Some(quoted(module)), renamed.map(|now| quoted(now)));
        Some(Finding {
            rust: Notes::of(vec![note]),
            ..place.differs("module", was, is, Effect::NONE)
        })
    });
    Ok(findings.collect())
}
