//! `xsdbind fetch`: downloads what sets import by URL into a folder with a catalog. Nothing else
//! uses the network, and no stage of the generator calls this.

mod client;
mod folder;
mod listing;
mod paths;
mod walk;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::Duration;

use self::client::Client;
use self::folder::Folder;
use self::listing::{CATALOG_FILE, is_our_catalog};
use crate::load::reader::identity;
use crate::output::commit::commit;
use crate::{Config, Project, Result};

const DEFAULT_FOLDER: &str = "remote";

/// How to fetch.
pub struct Fetch<'a> {
    /// The folder. Without it, each set's is that of the catalog which an earlier run wrote.
    pub into: Option<&'a Path>,
    /// Download again what is there.
    pub update: bool,
    /// URLs to leave out, from now on.
    pub skip: &'a [String],
    /// How many downloads there may be.
    pub most_files: usize,
    /// How long they may take together.
    pub time: Duration,
    /// Is told of each URL before it is downloaded.
    pub progress: &'a dyn Fn(&str),
}

/// What became of one folder.
pub struct Fetched {
    /// The catalog in it.
    pub catalog: PathBuf,
    /// Each URL that the folder lists.
    pub urls: BTreeMap<String, FetchState>,
    /// The sets that need the catalog and do not list it yet.
    pub unlisted_in: Vec<String>,
}

/// What became of one URL.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum FetchState {
    /// The folder did not have it.
    Added,
    /// It now has other bytes.
    Changed,
    /// It is as it was.
    Unchanged,
    /// These sets do not import it. It stays, since another set may.
    Unused,
    /// It is left out on request.
    Skipped,
}

impl Fetch<'_> {
    /// For one set, whose name is empty.
    pub fn set(&self, config: &Config) -> Result<Vec<Fetched>> {
        self.sets(Path::new(""), [("", config)])
    }

    /// For each set of an `xsdbind.toml`.
    pub fn project(&self, project: &Project) -> Result<Vec<Fetched>> {
        self.sets(project.directory(), project.sets())
    }

    /// Nothing is written until all has been downloaded.
    fn sets<'s>(
        &self,
        base: &Path,
        sets: impl IntoIterator<Item = (&'s str, &'s Config)>,
    ) -> Result<Vec<Fetched>> {
        let mut client = Client::new(self.most_files, self.time, self.progress);
        let mut folders = BTreeMap::<PathBuf, (Folder, Vec<String>)>::new();
        for (name, config) in sets {
            let chosen = self.folder_of(config);
            let directory = chosen.clone().unwrap_or_else(|| base.join(DEFAULT_FOLDER));
            let catalog = identity(&directory.join(CATALOG_FILE));
            let (mut folder, mut unlisted_in) = match folders.remove(&catalog) {
                Some(known) => known,
                None => (Folder::open(&directory, self.update, self.skip)?, Vec::new()),
            };
            let needs_folder = walk::walk(config, &mut folder, &mut client)?;
            if needs_folder && !config.catalogs.iter().any(|listed| identity(listed) == catalog) {
                unlisted_in.push(name.to_owned());
            }
            if chosen.is_some() || !folder.states().is_empty() {
                folders.insert(catalog, (folder, unlisted_in));
            }
        }
        let (mut changes, mut reports) = (Vec::new(), Vec::new());
        for (folder, unlisted_in) in folders.into_values() {
            changes.extend(folder.changes()?);
            reports.push(Fetched { catalog: folder.catalog(), urls: folder.states(), unlisted_in });
        }
        commit(&changes).map(|()| reports)
    }

    /// A set may list the catalog before it has been written.
    fn folder_of(&self, config: &Config) -> Option<PathBuf> {
        let is_ours = |catalog: &&PathBuf| {
            catalog.ends_with(CATALOG_FILE) && (!catalog.exists() || is_our_catalog(catalog))
        };
        let listed = || config.catalogs.iter().find(is_ours)?.parent();
        self.into.or_else(listed).map(Path::to_owned)
    }
}
