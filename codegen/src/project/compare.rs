//! Compares each set of a project with the set of that name in an earlier copy of it.

use std::path::Path;

use xsdbind_runtime::engine::quoted;
use xsdbind_runtime::engine::sort::distinct;

use super::Project;
use crate::diff::{Comparison, Reported, read_from_work_tree};
use crate::{Change, Config, Diagnostic, Result, Verdict};

/// A project as it was.
pub struct Earlier<'a> {
    /// `None` if there was no `xsdbind.toml`.
    pub project: Option<&'a Project>,
    /// Tells, of a canonical path, that it is today's version of a file.
    pub is_current: &'a dyn Fn(&Path) -> bool,
}

/// A break that is meant.
#[derive(Debug, Clone)]
pub(super) struct Accepted {
    pub set: String,
    pub path: String,
    /// What to say if there is no such break.
    pub if_unused: Diagnostic,
}

/// The changes of every set, in the order of the sets' names.
pub fn compare_projects(
    old: &Earlier<'_>,
    new: &Project,
    wants_witnesses: bool,
) -> Result<Comparison> {
    let sets = old.project.into_iter().chain([new]).flat_map(Project::sets);
    let mut all = Comparison::default();
    for name in distinct(sets.map(|(name, _)| name)) {
        let lines = match (old.project.and_then(|it| it.set(name).ok()), new.set(name).ok()) {
            (Some(before), Some(after)) => {
                compare_sets(before, after, old, wants_witnesses, &mut all.warnings)?
            }
            (_, Some(added)) => added.as_generated().map(|_| vec![whole_set(name, true).into()])?,
            (_, None) => vec![whole_set(name, false).into()],
        };
        all.lines.extend(lines.into_iter().map(|it| Reported { set: Some(name.to_owned()), ..it }));
    }
    for entry in &new.accepted {
        let mut is_used = false;
        for line in &mut all.lines {
            let Change { path, documents, rust, .. } = &line.change;
            if line.set.as_ref() == Some(&entry.set)
                && *path == entry.path
                && *documents.max(rust) != Verdict::Compatible
            {
                (line.is_accepted, is_used) = (true, true);
            }
        }
        all.warnings.extend((!is_used).then(|| entry.if_unused.clone()));
    }
    Ok(all)
}

fn compare_sets(
    before: &Config,
    after: &Config,
    earlier: &Earlier<'_>,
    wants_witnesses: bool,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Vec<Reported>> {
    let ((old, old_settings), (new, new_settings)) =
        (before.as_generated()?, after.as_generated()?);
    warnings.extend_from_slice(new.warnings());
    let shared = read_from_work_tree(&old.provenance, earlier.is_current);
    let lines = old.compare(&new, Some([&old_settings, &new_settings]), wants_witnesses)?;
    Ok(shared.map(Reported::from).into_iter().chain(lines).collect())
}

fn whole_set(name: &str, is_added: bool) -> Change {
    let verdict = if is_added { Verdict::Compatible } else { Verdict::Breaking };
    Change {
        path: "/".to_owned(),
        aspect: "set",
        old: (!is_added).then(|| quoted(name)),
        new: is_added.then(|| quoted(name)),
        old_location: None,
        new_location: None,
        documents: verdict,
        documents_note: None,
        rust: verdict,
        rust_note: None,
    }
}
