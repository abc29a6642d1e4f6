//! Where the files of a set lie, and how they were found.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::path::{Path, PathBuf};

use xsdbind_runtime::engine::sort::inserted;

use super::Sources;

use super::reader::identity;

/// All paths are canonical.
#[derive(Debug)]
pub(crate) struct Provenance {
    /// That of the first schema given.
    pub directory: PathBuf,
    pub catalogs: Vec<PathBuf>,
    /// Each with the path that messages show.
    pub files: BTreeMap<PathBuf, PathBuf>,
    /// The files that were given, and those that relative locations alone lead to from them.
    /// A catalog or an absolute location leads to the same file from every copy of a schema.
    pub relative: HashSet<PathBuf>,
}

impl Provenance {
    pub fn new(sources: &Sources, schemas: &[PathBuf], catalogs: &[PathBuf]) -> Self {
        let files = sources.documents.iter().map(|it| &it.file).filter(|file| !file.is_built_in);
        let mut links = HashMap::<_, Vec<_>>::new();
        for (from, to) in &sources.relative_links {
            links.entry(identity(from)).or_default().push(identity(to));
        }
        let mut pending: Vec<_> = schemas.iter().map(|path| identity(path)).collect();
        let directory = pending.first().and_then(|it| it.parent()).unwrap_or(Path::new("")).into();
        let mut relative = HashSet::new();
        while let Some(path) = pending.pop() {
            pending.extend(links.remove(&path).unwrap_or_default());
            relative.insert(path);
        }
        Self {
            directory,
            catalogs: catalogs.iter().map(|path| identity(path)).collect(),
            files: inserted(files.map(|file| (identity(&file.path), file.path.clone()))),
            relative,
        }
    }
}
