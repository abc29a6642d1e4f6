//! The folder that downloads are kept in: what it has, and how it must change.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::FetchState;
use super::client::Download;
use super::listing::{CATALOG_FILE, LIST_FILE, Listing, MARK, Record, is_our_catalog};
use super::paths::{path_for, second_path_for};
use crate::load::locate::Address;
use crate::load::reader::identity;
use crate::output::commit::FileChange;
use crate::output::read_if_present;
use crate::{Diagnostic, Error, ErrorKind, Result};

pub(super) struct Folder {
    directory: PathBuf,
    update: bool,
    /// By URL, as the folder was found.
    listed: BTreeMap<String, Record>,
    pub skipped: BTreeSet<String>,
    /// The URL of each listed file, by its identity.
    urls: HashMap<PathBuf, String>,
    /// What the sets import, by URL.
    reached: BTreeMap<String, Rc<Download>>,
}

impl Folder {
    pub fn open(directory: &Path, update: bool, skip: &[String]) -> Result<Self> {
        let Listing { records: listed, mut skipped } = Listing::read(&directory.join(LIST_FILE))?;
        skipped.extend(skip.iter().filter_map(|url| Address::of_argument(Path::new(url)).uri()));
        let urls =
            listed.iter().map(|(url, it)| (identity(&directory.join(&it.file)), url.clone()));
        let (urls, reached) = (urls.collect(), BTreeMap::new());
        let folder =
            Self { directory: directory.to_owned(), update, listed, skipped, urls, reached };
        if folder.catalog().exists() && !is_our_catalog(&folder.catalog()) {
            return Err(in_the_way(&folder.catalog()));
        }
        Ok(folder)
    }

    pub fn catalog(&self) -> PathBuf {
        self.directory.join(CATALOG_FILE)
    }

    pub fn url_of(&self, path: &Path) -> Option<String> {
        self.urls.get(&identity(path)).cloned()
    }

    /// Calls `download` unless the folder has what is listed. Only an update may change that.
    pub fn get(
        &mut self,
        url: &str,
        download: impl FnOnce() -> Result<Download>,
    ) -> Result<Rc<Download>> {
        if let Some(known) = self.reached.get(url) {
            return Ok(Rc::clone(known));
        }
        let found = match self.listed.get(url).filter(|_| !self.update) {
            None => download()?,
            Some(record) => {
                let path = self.directory.join(&record.file);
                let (found, what) = match read_if_present(&path)? {
                    Some(bytes) => {
                        (Download::new(record.final_url.clone(), bytes), path.display().to_string())
                    }
                    None => (download()?, "what the server sent".to_owned()),
                };
                if found.sha256 != record.sha256 {
                    let message = format!("{what} does not have the SHA-256 in {LIST_FILE}");
                    let mut fault = Diagnostic::new(ErrorKind::Io, message);
                    fault.help = Some("to take what the server has now, add `--update`".to_owned());
                    return Err(fault.into());
                }
                found
            }
        };
        Ok(Rc::clone(self.reached.entry(url.to_owned()).or_insert(Rc::new(found))))
    }

    pub fn states(&self) -> BTreeMap<String, FetchState> {
        let state = |url: &String| match (self.listed.get(url), self.reached.get(url)) {
            _ if self.skipped.contains(url) => FetchState::Skipped,
            (_, None) => FetchState::Unused,
            (None, _) => FetchState::Added,
            (Some(old), Some(new)) if old.sha256 == new.sha256 && old.final_url == new.url => {
                FetchState::Unchanged
            }
            _ => FetchState::Changed,
        };
        self.listed
            .keys()
            .chain(self.reached.keys())
            .chain(&self.skipped)
            .map(|url| (url.clone(), state(url)))
            .collect()
    }

    /// What brings the files on disk up to date.
    pub fn changes(&self) -> Result<Vec<FileChange>> {
        let listing = Listing { records: self.records(), skipped: self.skipped.clone() };
        let records = &listing.records;
        // For each file, what it should hold.
        let mut files: BTreeMap<&str, Option<Vec<u8>>> =
            self.listed.values().map(|it| (&*it.file, None)).collect();
        let listed_files: Vec<_> = files.keys().copied().collect();
        for record in records.values() {
            files.remove(&*record.file);
        }
        let downloads =
            self.reached.iter().map(|(url, it)| (&*records[url].file, Some(it.bytes.clone())));
        files.extend(downloads);
        files.insert(CATALOG_FILE, Some(listing.catalog().into()));
        files.insert(LIST_FILE, Some(listing.list().into()));
        // A checkout must not change line endings under the hashes.
        if !self.directory.join(".gitattributes").exists() {
            files.insert(".gitattributes", Some(format!("# {MARK}\n*/** -text\n").into()));
        }

        let mut changes = Vec::new();
        for (file, new) in files {
            let path = self.directory.join(file);
            let old = read_if_present(&path)?;
            let is_ours = !file.contains('/') || listed_files.binary_search(&file).is_ok();
            let mut steps = path.ancestors().take(file.split('/').count());
            if old == new {
                continue;
            } else if let Some(link) = steps.find(|step| step.is_symlink()) {
                return Err(in_the_way(link));
            } else if old.is_some() && !is_ours {
                return Err(in_the_way(&path));
            }
            changes.push(FileChange { path, old, new });
        }
        Ok(changes)
    }

    /// The list as it will be. URLs with one path and the same bytes share a file.
    fn records(&self) -> BTreeMap<String, Record> {
        let states = self.states();
        let mut records = self.listed.clone();
        records.retain(|url, _| !matches!(states[url], FetchState::Changed | FetchState::Skipped));
        // In lower case, as some file systems compare them.
        let mut taken: HashMap<_, _> =
            records.values().map(|it| (it.file.to_lowercase(), it.clone())).collect();
        let without_scheme = |url: &str| url.split_once(':').map(|(_, rest)| rest.to_owned());
        for (url, download) in &self.reached {
            if records.contains_key(url) {
                continue;
            }
            let (sha256, final_url) = (download.sha256.clone(), download.url.clone());
            let mut record = Record { sha256, file: path_for(&final_url), final_url };
            if taken.get(&record.file.to_lowercase()).is_some_and(|other| {
                other.sha256 != record.sha256
                    || without_scheme(&other.final_url) != without_scheme(&record.final_url)
            }) {
                record.file = second_path_for(&record.final_url, &download.bytes);
            }
            taken.insert(record.file.to_lowercase(), record.clone());
            records.insert(url.clone(), record);
        }
        records
    }
}

pub(super) fn in_the_way(path: &Path) -> Error {
    let message = format!("{} is in the way, and `xsdbind fetch` did not write it", path.display());
    let mut fault = Diagnostic::new(ErrorKind::Io, message);
    fault.help = Some("move it, or choose another folder with `--into`".to_owned());
    fault.into()
}
