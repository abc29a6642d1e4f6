//! Whether the two sides were read whole and apart. Nothing is proved of what was not.

use std::path::{Path, PathBuf};

use xsdbind_runtime::engine::quoted;

use super::finding::{SHARED_FILE, first_few};
use super::{Change, Verdict};
use crate::load::Provenance;
use crate::{Diagnostic, Error, Result, Schema, Severity};

/// What a missing file defines would read as added, as removed, or as unchanged. Only a dead link
/// that both sides have, and can do without, hides no change.
pub(super) fn require_whole(sides: [&Schema; 2]) -> Result<()> {
    let [old, new] = sides.map(|side| &side.missing_files);
    let is_harmless = |gap: &Diagnostic| {
        let is_dead_link = |side: &Vec<Diagnostic>| {
            side.iter().any(|other| other.found.is_some() && other.found == gap.found)
        };
        gap.severity == Severity::Warning && is_dead_link(old) && is_dead_link(new)
    };
    let mut gaps: Vec<_> = old.iter().chain(new).filter(|gap| !is_harmless(gap)).cloned().collect();
    gaps.iter_mut().for_each(|gap| gap.severity = Severity::Error);
    Error::from_diagnostics(gaps).map_or(Ok(()), Err)
}

/// The line for the files that belong to one side, and that a catalog or an absolute location made
/// the other side read in place of its own.
pub(super) fn shared_files(old: &Provenance, new: &Provenance) -> Option<Change> {
    if old.catalogs != new.catalogs || old.directory == new.directory {
        return None;
    }
    let trees = [tree(&old.directory, &new.directory), tree(&new.directory, &old.directory)];
    let is_in_a_tree = |path: &PathBuf| trees.iter().any(|tree| path.starts_with(tree));
    let is_one_sides_catalog = new.catalogs.iter().any(is_in_a_tree);
    let shared = new.files.iter().filter(|(path, _)| {
        old.files.contains_key(*path)
            && !(old.relative.contains(*path) && new.relative.contains(*path))
            && (is_one_sides_catalog || is_in_a_tree(path))
    });
    let names = first_few(shared.map(|(_, shown)| quoted(&shown.to_string_lossy())).collect())?;
    let note = "the other side's version was not compared: give the old side its own catalog, \
                with `--old-catalog`";
    Some(shared_line(names, note))
}

/// The line for the files that an earlier revision names by an absolute path.
pub(crate) fn read_from_work_tree(
    old: &Provenance,
    is_current: &dyn Fn(&Path) -> bool,
) -> Option<Change> {
    let shared = old.files.keys().chain(&old.catalogs).filter(|path| is_current(path));
    let names = first_few(shared.map(|path| quoted(&path.to_string_lossy())).collect())?;
    Some(shared_line(names, "the earlier version was not compared: name it by a relative path"))
}

fn shared_line(names: String, note: &str) -> Change {
    Change {
        path: "/".to_owned(),
        aspect: SHARED_FILE,
        old: Some(names.clone()),
        new: Some(names),
        old_location: None,
        new_location: None,
        documents: Verdict::PossiblyBreaking,
        documents_note: Some(note.to_owned()),
        rust: Verdict::PossiblyBreaking,
        rust_note: None,
    }
}

/// The outermost directory around `own` that does not hold `other`, or else `own` itself.
fn tree<'p>(own: &'p Path, other: &Path) -> &'p Path {
    own.ancestors().take_while(|directory| !other.starts_with(directory)).last().unwrap_or(own)
}
