//! What the settings of the two sides, and not their schemas, change.

use std::collections::{BTreeSet, HashSet};

use xsdbind_runtime::engine::quoted;
use xsdbind_runtime::engine::sort::{distinct, inserted};

use super::finding::{Effect, Finding, Notes, Place};
use super::pairing::Pairing;
use super::side::Side;
use crate::Config;
use crate::config::Serde;
use crate::lower::Existing;
use crate::model::Choices;

/// The anchor of a change to `untyped`. It is no component's path.
pub(super) const UNTYPED: &str = "#untyped";

/// What one side's bindings are generated with.
pub(crate) struct Settings {
    pub config: Config,
    pub existing: Existing,
}

pub(super) fn compare(old: &Side<'_>, new: &Side<'_>, pairing: &Pairing<'_>) -> Vec<Finding> {
    let whole = Place { path: "/".to_owned(), old: None, new: None };
    let (before, after) = (aliases(&old.model.choices), aliases(&new.model.choices));
    let refused = || Effect::breaks("documents that use the other spelling are refused");
    let gone = before.difference(&after).map(|it| whole.removed("alias", quoted(it), refused()));
    let added = after.difference(&before).map(|it| whole.added("alias", quoted(it), Effect::NONE));
    let mut findings = Vec::from_iter(gone.chain(added));

    let roots = HashSet::<_>::from_iter(&new.layout.roots);
    for id in &old.layout.roots {
        let other = pairing.elements.get(id).filter(|it| !new.model[**it].is_abstract);
        if let Some(other) = other.filter(|it| !roots.contains(it)) {
            let spans = (&old.model[*id].span, &new.model[*other].span);
            let place = Place::new(old.element_path(*id), spans.0, spans.1);
            findings.push(place.removed(
                "root",
                old.quoted_name(&old.model[*id].name),
                Effect::BREAKS,
            ));
        }
    }

    let [before, after] = [old, new].map(|side| untyped(&side.settings.config));
    if before != after {
        let finding = whole.differs("untyped", before, after, Effect::NONE);
        findings.push(Finding { anchors: [UNTYPED.to_owned()].into(), ..finding });
    }

    let (before, after) = (offers(&old.settings.config), offers(&new.settings.config));
    findings.extend(before.difference(&after).map(|it| Finding {
        rust: Notes::of(vec!["code that relies on it no longer compiles".to_owned()]),
        ..whole.removed("setting", quoted(it), Effect::NONE)
    }));
    findings
}

/// Drops what concerns only components that `roots` leaves out of the bindings.
pub(super) fn keep_reached(old: &Side<'_>, new: &Side<'_>, findings: &mut Vec<Finding>) {
    if old.settings.config.roots.is_empty() {
        return;
    }
    let kept: HashSet<_> = [old, new].into_iter().flat_map(kept_components).collect();
    findings.retain(|finding| {
        let mut paths = finding.anchors.iter().chain([&finding.place.path]);
        !finding.rust.is_empty() || paths.any(|path| path == "/" || kept.contains(component(path)))
    });
}

fn kept_components(side: &Side<'_>) -> Vec<String> {
    let paths = side.layout.namespaces.iter().flat_map(|namespace| {
        let types = namespace.types.iter().map(|id| side.type_path(*id));
        let elements = namespace.elements.iter().map(|id| side.element_path(*id));
        let attributes = namespace.attributes.iter().map(|it| &it.name);
        types.chain(elements).chain(attributes.map(|it| format!("/@{}", side.layout.qualified(it))))
    });
    // A global attribute answers for the types that refer to it, kept or not.
    let uses = side.layout.namespaces.iter().flat_map(|it| &it.types);
    let uses = uses.filter_map(|id| side.layout.complex(*id)).flat_map(|it| &it.attributes);
    let uses = uses.map(|it| format!("/@{}", side.layout.qualified(&it.name)));
    paths.chain(uses).map(|path| component(&path).to_owned()).collect()
}

/// The global component that a path starts at.
fn component(path: &str) -> &str {
    let end = path.match_indices(['/', '=']).map(|(at, _)| at).find(|at| *at > 0);
    &path[..end.unwrap_or(path.len())]
}

fn aliases(choices: &Choices) -> BTreeSet<String> {
    let namespaces = choices.namespace_aliases.iter().map(|(a, b)| format!("{{{a}}}={{{b}}}"));
    inserted(namespaces.chain(choices.name_aliases.iter().map(|(a, b)| format!("{a}={b}"))))
}

fn untyped(config: &Config) -> Option<String> {
    let paths = distinct(config.untyped.iter().map(|it| quoted(&it.path)));
    (!paths.is_empty()).then(|| paths.join(", "))
}

/// The settings that give code more to use than the types' names and members.
fn offers(config: &Config) -> BTreeSet<String> {
    let derives =
        config.derives.iter().map(|(types, derive)| format!("derive {derive} for {types}"));
    let externs = config.externs.iter().map(|it| format!("extern {}", it.path));
    let serde = match &config.serde {
        Serde::Off => vec![],
        Serde::Feature(_) => vec!["serde"],
        Serde::Always => vec!["serde", "serde without a feature"],
    };
    let flags = serde.into_iter().chain(config.accessors.then_some("accessors"));
    inserted(derives.chain(externs).chain(flags.map(str::to_owned)))
}
