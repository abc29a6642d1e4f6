//! Changes a set of files all together, or not at all.

use std::fs;
use std::path::{Path, PathBuf};

use xsdbind_runtime::engine::sort::sort_by;

use super::io_error;
use crate::Result;

pub(crate) struct FileChange {
    pub path: PathBuf,
    /// `None` if the file is not there.
    pub old: Option<Vec<u8>>,
    /// `None` to remove it.
    pub new: Option<Vec<u8>>,
}

/// Everything is written beside its place first, so that a full disk or a missing permission shows
/// before any old file is touched.
pub(crate) fn commit(changes: &[FileChange]) -> Result<()> {
    let mut new_directories = Vec::new();
    let mut applied = 0;
    let outcome = stage(changes, &mut new_directories)
        .and_then(|()| changes.iter().try_for_each(|change| apply(change).map(|()| applied += 1)));
    if outcome.is_err() {
        undo(changes, applied, &new_directories);
    }
    outcome
}

fn stage(changes: &[FileChange], new_directories: &mut Vec<PathBuf>) -> Result<()> {
    for change in changes {
        let (Some(bytes), Some(directory)) = (&change.new, change.path.parent()) else {
            continue;
        };
        new_directories.extend(
            directory.ancestors().take_while(|ancestor| !ancestor.exists()).map(Path::to_owned),
        );
        fs::create_dir_all(directory).map_err(io_error("create", directory))?;
        fs::write(staged(&change.path), bytes).map_err(io_error("write", &change.path))?;
    }
    Ok(())
}

fn apply(change: &FileChange) -> Result<()> {
    match change.new {
        Some(_) => fs::rename(staged(&change.path), &change.path)
            .map_err(io_error("replace", &change.path)),
        None => fs::remove_file(&change.path).map_err(io_error("remove", &change.path)),
    }
}

/// As far as it can: the error worth reporting is the one that led here.
fn undo(changes: &[FileChange], applied: usize, new_directories: &[PathBuf]) {
    for change in &changes[..applied] {
        let _ = match &change.old {
            Some(old) => fs::write(&change.path, old),
            None => fs::remove_file(&change.path),
        };
    }
    for change in &changes[applied..] {
        let _ = fs::remove_file(staged(&change.path));
    }
    let mut deepest_first = new_directories.to_vec();
    sort_by(&mut deepest_first, |a, b| b.cmp(a));
    for directory in deepest_first {
        let _ = fs::remove_dir(directory);
    }
}

fn staged(path: &Path) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(format!(".xsdbind-{}", std::process::id()));
    name.into()
}
