//! Looks an identifier up in a list of catalogs, as OASIS XML Catalogs 1.1 says.
//!
//! Tools differ on whether a location or a namespace is a URI, a system identifier or a public one,
//! so it is looked up as all three at once.

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use xsdbind_runtime::engine::quoted;
use xsdbind_runtime::engine::sort::sort_by_key;

use super::address::Address;
use super::entries::{Entries, Kind, Matching, Query};
use crate::load::reader::{Reader, identity};
use crate::{Diagnostic, ErrorKind, Result, Severity};

const KINDS: [Kind; 3] = [Kind::Uri, Kind::System, Kind::Public];

#[derive(Default)]
pub(super) struct Catalogs {
    given: Vec<Address>,
    /// By [`key`], with those that the given ones lead to.
    files: HashMap<Address, Result<Entries>>,
    /// By the file's identity.
    downloads: HashMap<PathBuf, String>,
    /// The first given catalog that `xsdbind fetch` wrote.
    pub fetched: Option<PathBuf>,
    /// Catalogs that a lookup needed and that could not be read. The standard has them ignored.
    pub unusable: Vec<Address>,
    pub warnings: Vec<Diagnostic>,
}

/// One lookup under way.
#[derive(Default)]
struct Search {
    seen: HashSet<(Address, Vec<Kind>)>,
    unusable: Vec<Address>,
}

impl Catalogs {
    /// `left_out` counts as empty, wherever it is named.
    pub fn read(paths: &[PathBuf], left_out: Option<&Path>, reader: &mut Reader) -> Result<Self> {
        let given: Vec<_> = paths.iter().map(|path| Address::of_argument(path)).collect();
        let mut catalogs = Self { given: given.clone(), ..Self::default() };
        let empty =
            left_out.map(|path| (key(&Address::File(path.to_owned())), Ok(Entries::default())));
        catalogs.files.extend(empty);
        let mut pending: Vec<_> = given.iter().rev().cloned().collect();
        while let Some(address) = pending.pop() {
            if catalogs.files.contains_key(&key(&address)) {
                continue;
            }
            let entries = read_entries(&address, reader);
            match &entries {
                Err(error) if error.kind() == ErrorKind::Limit => return Err(error.clone()),
                Err(_) => {}
                Ok(entries) => {
                    pending.extend(entries.further());
                    catalogs.take_notes(entries, given.contains(&address).then_some(&address));
                }
            }
            catalogs.files.insert(key(&address), entries);
        }
        let failure =
            given.iter().find_map(|it| catalogs.files.get(&key(it))?.as_ref().err().cloned());
        failure.map_or(Ok(catalogs), Err)
    }

    /// `has_location` says that `identifier` is a namespace, for which a location was given too.
    pub fn find(&mut self, identifier: &str, has_location: bool) -> Option<Address> {
        let query = Query::new(identifier, has_location);
        let mut search = Search::default();
        let found = self.search(self.given.clone(), &query, &mut search);
        for address in search.unusable {
            if let (Some(Err(error)), false) =
                (self.files.get(&key(&address)), self.unusable.contains(&address))
            {
                let mut warning = error.first().clone();
                warning.message = format!("a catalog is ignored: {}", warning.message);
                self.warn(warning);
                self.unusable.push(address);
            }
        }
        found
    }

    /// The URL that `xsdbind fetch` got this file from.
    pub fn origin_of(&self, path: &Path) -> Option<&String> {
        if self.downloads.is_empty() { None } else { self.downloads.get(&identity(path)) }
    }

    fn search(
        &self,
        mut pending: Vec<Address>,
        query: &Query,
        search: &mut Search,
    ) -> Option<Address> {
        let mut kinds = KINDS.to_vec();
        pending.reverse();
        while let Some(address) = pending.pop() {
            let key = key(&address);
            let Some(Ok(entries)) = self.files.get(&key) else {
                search.unusable.push(address);
                continue;
            };
            if !search.seen.insert((key, kinds.clone())) {
                continue;
            }
            for rank in [&[Kind::Uri, Kind::System][..], &[Kind::Public]] {
                let open = rank.iter().filter(|kind| kinds.contains(kind));
                let mut matches: Vec<_> =
                    open.flat_map(|kind| entries.matching(*kind, query)).collect();
                sort_by_key(&mut matches, |it| (Reverse((it.matching, it.key.len())), it.position));
                if let Some(entry) = matches.first().filter(|it| it.matching != Matching::Delegate)
                {
                    return Some(entry.result(query));
                }
                // Once delegated, a lookup of that kind never comes back.
                kinds.retain(|kind| matches.iter().all(|entry| entry.kind != *kind));
                let delegates = matches.iter().map(|entry| entry.target()).collect();
                if let Some(found) = self.search(delegates, query, search) {
                    return Some(found);
                }
            }
            pending.extend(entries.next.iter().rev().cloned());
        }
        None
    }

    fn take_notes(&mut self, entries: &Entries, given: Option<&Address>) {
        let downloads = entries.downloads.iter().map(|(path, url)| (identity(path), url.clone()));
        for (path, url) in downloads {
            self.downloads.entry(path).or_insert(url);
        }
        if let (Some(Address::File(path)), false) = (given, entries.downloads.is_empty()) {
            self.fetched.get_or_insert_with(|| path.clone());
        }
        entries.unknown.iter().for_each(|fault| self.warn(fault.clone()));
    }

    fn warn(&mut self, mut warning: Diagnostic) {
        warning.severity = Severity::Warning;
        self.warnings.push(warning);
    }
}

fn read_entries(address: &Address, reader: &mut Reader) -> Result<Entries> {
    match address {
        Address::File(path) => {
            let bytes = reader.bytes(path)?;
            Entries::parse(&reader.parse(path, &bytes)?)
        }
        Address::Remote(url) => {
            let message = format!("{} is not a local file", quoted(url));
            Err(Diagnostic::new(ErrorKind::Io, message).into())
        }
    }
}

/// What two addresses of one catalog have in common.
fn key(address: &Address) -> Address {
    match address {
        Address::File(path) => Address::File(identity(path)),
        remote => remote.clone(),
    }
}
