//! The folder that downloads are kept in: their files, the list of them, and the catalog.

use std::collections::{BTreeMap, HashMap};
use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use sha2::{Digest, Sha256};
use xsdbind_runtime::engine::escape_attribute;

use super::FetchState;
use super::client::Download;
use super::paths::{is_safe, path_for, second_path_for};
use crate::load::fault_in;
use crate::load::locate::{CATALOG, FETCHED, is_web};
use crate::load::reader::identity;
use crate::output::commit::FileChange;
use crate::output::read_if_present;
use crate::{Diagnostic, Error, ErrorKind, Result};

pub(super) const CATALOG_FILE: &str = "catalog.xml";
const LIST_FILE: &str = "sources.tsv";
const COLUMNS: &str = "url\tsha256\tfile\tfinal_url";
const MARK: &str = "Written by xsdbind fetch.";

pub(super) struct Folder {
    directory: PathBuf,
    update: bool,
    /// By URL, as the folder was found.
    listed: BTreeMap<String, Record>,
    /// The URL of each listed file, by its identity.
    urls: HashMap<PathBuf, String>,
    /// What the sets import, by URL.
    reached: BTreeMap<String, Rc<Download>>,
}

#[derive(Clone)]
struct Record {
    sha256: String,
    file: String,
    final_url: String,
}

impl Folder {
    pub fn open(directory: &Path, update: bool) -> Result<Self> {
        let listed = read_list(&directory.join(LIST_FILE))?;
        let urls =
            listed.iter().map(|(url, it)| (identity(&directory.join(&it.file)), url.clone()));
        let (urls, reached) = (urls.collect(), BTreeMap::new());
        let folder = Self { directory: directory.to_owned(), update, listed, urls, reached };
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
                    Some(bytes) => (
                        Download { url: record.final_url.clone(), bytes },
                        path.display().to_string(),
                    ),
                    None => (download()?, "what the server sent".to_owned()),
                };
                if sha256(&found.bytes) != record.sha256 {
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
            (_, None) => FetchState::Unused,
            (None, _) => FetchState::Added,
            (Some(old), Some(new))
                if old.sha256 == sha256(&new.bytes) && old.final_url == new.url =>
            {
                FetchState::Unchanged
            }
            _ => FetchState::Changed,
        };
        self.listed.keys().chain(self.reached.keys()).map(|url| (url.clone(), state(url))).collect()
    }

    /// What brings the files on disk up to date.
    pub fn changes(&self) -> Result<Vec<FileChange>> {
        let records = self.records();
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
        files.insert(CATALOG_FILE, Some(catalog(&records).into()));
        files.insert(LIST_FILE, Some(list(&records).into()));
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
        records.retain(|url, _| states[url] != FetchState::Changed);
        // In lower case, as some file systems compare them.
        let mut taken: HashMap<_, _> =
            records.values().map(|it| (it.file.to_lowercase(), it.clone())).collect();
        let without_scheme = |url: &str| url.split_once(':').map(|(_, rest)| rest.to_owned());
        for (url, download) in &self.reached {
            if records.contains_key(url) {
                continue;
            }
            let (sha256, final_url) = (sha256(&download.bytes), download.url.clone());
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

pub(super) fn is_our_catalog(path: &Path) -> bool {
    fs::read_to_string(path).is_ok_and(|text| text.starts_with(&format!("<!-- {MARK}")))
}

pub(super) fn sha256(bytes: &[u8]) -> String {
    Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}

fn read_list(path: &Path) -> Result<BTreeMap<String, Record>> {
    let Some(bytes) = read_if_present(path)? else { return Ok(BTreeMap::new()) };
    let text = String::from_utf8_lossy(&bytes);
    let mut lines = text.split_inclusive('\n');
    let header = lines.next().filter(|line| line.trim_end() == COLUMNS);
    let mut offset = header.ok_or_else(|| in_the_way(path))?.len();
    let mut records = BTreeMap::new();
    for line in lines {
        match line.trim_end().split('\t').collect::<Vec<_>>()[..] {
            [""] => {}
            [url, sha256, file, final_url] if is_web(url) && is_safe(file) && is_web(final_url) => {
                let [sha256, file, final_url] = [sha256, file, final_url].map(str::to_owned);
                records.insert(url.to_owned(), Record { sha256, file, final_url });
            }
            _ => {
                let message =
                    "this is not a URL, a hash, a file in the folder and a URL".to_owned();
                return Err(
                    fault_in(path, &text, offset..offset, ErrorKind::Config, message).into()
                );
            }
        }
        offset += line.len();
    }
    Ok(records)
}

fn list(records: &BTreeMap<String, Record>) -> String {
    let line = |(url, it): (&String, &Record)| {
        format!("{url}\t{}\t{}\t{}\n", it.sha256, it.file, it.final_url)
    };
    format!("{COLUMNS}\n{}", records.iter().map(line).collect::<String>())
}

fn catalog(records: &BTreeMap<String, Record>) -> String {
    let mut text = format!(
        "<!-- {MARK} Do not edit. -->\n<catalog xmlns=\"{CATALOG}\" xmlns:fetched=\"{FETCHED}\">\n"
    );
    for (url, record) in records {
        let [url, base] = [url, &record.final_url].map(|value| {
            let mut escaped = String::new();
            // A listed URL is printable ASCII.
            let _ = escape_attribute(value, &mut escaped);
            escaped
        });
        let _ = writeln!(
            text,
            "  <uri name=\"{url}\" uri=\"{}\" fetched:base=\"{base}\"/>",
            record.file
        );
    }
    text + "</catalog>\n"
}

fn in_the_way(path: &Path) -> Error {
    let message = format!("{} is in the way, and `xsdbind fetch` did not write it", path.display());
    let mut fault = Diagnostic::new(ErrorKind::Io, message);
    fault.help = Some("move it, or choose another folder with `--into`".to_owned());
    fault.into()
}
