//! `generate --explain`: what naming each element or type in `untyped` would save.

mod search;

use std::collections::{BTreeSet, HashMap};

use self::search::{Candidate, Search};
use crate::emit::{Mount, emit, item_lines};
use crate::layout::{Component, Directory, Layout};
use crate::lower::{Bindings, Graph, Origin};
use crate::{Config, Diagnostic, Output, Project, Result};

/// Where the lines of one set come from.
pub struct Explanation {
    /// Empty for a set that has no `xsdbind.toml`.
    pub set: String,
    /// Whether `roots` is given.
    pub has_roots: bool,
    /// Of all its files.
    pub lines: usize,
    /// Those of Rust types, which is the most that can be saved.
    pub type_lines: usize,
    /// The names that save most, the greatest first.
    pub alone: Vec<Saving>,
    /// Names that save much more together than each alone.
    pub together: Vec<Saving>,
    /// Those that generating gives.
    pub warnings: Vec<Diagnostic>,
}

/// What goes if some names are added to `untyped`.
pub struct Saving {
    /// As `untyped` takes them.
    pub names: Vec<String>,
    /// How many lines the types that go have.
    pub lines: usize,
    /// How many types go.
    pub types: usize,
}

/// For each set of an `xsdbind.toml`.
pub fn explain_project(project: &Project) -> Result<Vec<Explanation>> {
    let named = |(name, set): (&str, _)| Ok(Explanation { set: name.to_owned(), ..explain(set)? });
    project.sets().map(named).collect()
}

/// For one set.
pub fn explain(config: &Config) -> Result<Explanation> {
    let mut output = Output::default();
    let explanation = config.lowered(&mut output, |layout, bindings, existing| {
        let files = emit(layout, bindings, config, existing, Mount::Anywhere)?;
        let (graph, weights) = (Graph::new(layout, bindings), item_lines(layout, bindings, config));
        let has_roots = !config.roots.is_empty();
        let candidates = candidates(layout, bindings, &graph, has_roots);
        let mut search = Search::new(&graph, &weights, &candidates);
        Ok(Explanation {
            set: String::new(),
            has_roots,
            lines: files.iter().map(|file| file.text.lines().count()).sum(),
            type_lines: weights.iter().sum(),
            alone: search.alone(),
            together: search.together(),
            warnings: Vec::new(),
        })
    })?;
    Ok(Explanation { warnings: output.warnings, ..explanation })
}

/// Every name that would cut a link. Of two that save the same, the earlier is the better advice.
fn candidates(
    layout: &Layout<'_>,
    bindings: &Bindings,
    graph: &Graph,
    has_roots: bool,
) -> Vec<Candidate> {
    let mut cuts = HashMap::<Component, Vec<usize>>::new();
    for (index, link) in graph.links.iter().enumerate() {
        link.cut_by.iter().for_each(|component| cuts.entry(*component).or_default().push(index));
    }
    let directory = Directory::new(layout);
    let mut names = BTreeSet::new();
    for (component, path) in directory.paths().into_iter().filter(|(it, _)| cuts.contains_key(it)) {
        let name = layout.name_of(component);
        let prefix = Some(layout.prefix(&name.namespace)).filter(|prefix| !prefix.is_empty());
        names.extend([path, layout.qualified(name)]);
        names.extend(prefix.map(|prefix| format!("{prefix}:*")));
    }
    let is_of_root = |link: &usize| {
        graph.links[*link].holder.is_some_and(|id| matches!(bindings[id].origin, Origin::Root(_)))
    };
    let mut ranked = Vec::new();
    for name in names {
        let found = directory.find(&name);
        let links: BTreeSet<_> = found.iter().filter_map(|it| cuts.get(it)).flatten().collect();
        let links = Vec::from_iter(links.into_iter().copied());
        // Nobody wants to lose the very roots that they asked for, or a whole namespace of them.
        if !((has_roots || name.ends_with('*')) && links.iter().any(is_of_root)) {
            let is_element = matches!(found.first(), Some(Component::Element(_)));
            ranked.push((
                (found.len(), name.ends_with('*'), is_element, name.len()),
                Candidate { name, links },
            ));
        }
    }
    ranked.sort_by_key(|(rank, _)| *rank);
    ranked.into_iter().map(|(_, candidate)| candidate).collect()
}
