//! Finds where a reference leads: by its location, by the catalogs, or by its namespace.

mod address;
mod catalogs;
mod entries;

use std::collections::HashMap;
use std::path::{Path, PathBuf};

pub(crate) use self::address::{Address, is_web};
use self::catalogs::Catalogs;
#[cfg(feature = "cli")]
pub(crate) use self::entries::{CATALOG, FETCHED};
use super::XSI;
use super::reader::Reader;
use super::source::Reference;
use crate::{Diagnostic, Result};

pub(crate) struct Locator {
    catalogs: Catalogs,
    /// The URL that a catalog replaced with a file, by the file's path.
    urls: HashMap<PathBuf, Address>,
    absent: Vec<Absent>,
}

/// Where a reference leads. The file need not exist.
pub(crate) struct Found {
    pub address: Address,
    /// It follows from where the referrer is, so another copy of that would find another file.
    pub is_relative: bool,
}

/// A file that was looked for in vain. Adding it would change what is loaded.
#[derive(Debug, Clone)]
pub(crate) enum Absent {
    Wanted(PathBuf),
    /// Something else was used in its place.
    Replaced(PathBuf),
}

impl Locator {
    /// The catalog `left_out` counts as empty.
    pub fn new(catalogs: &[PathBuf], left_out: Option<&Path>, reader: &mut Reader) -> Result<Self> {
        let catalogs = Catalogs::read(catalogs, left_out, reader)?;
        Ok(Self { catalogs, urls: HashMap::new(), absent: Vec::new() })
    }

    /// Where a schema that the user named is.
    pub fn entry(&mut self, argument: &Path) -> Address {
        match Address::of_argument(argument) {
            Address::Remote(url) => {
                let found = self.mapped(&url).unwrap_or_else(|| Address::Remote(url.clone()));
                self.remember(&found, Address::Remote(url));
                found
            }
            file => file,
        }
    }

    /// `None` if nothing says where to look.
    pub fn locate(&mut self, from: &Address, reference: &Reference) -> Option<Found> {
        // No schema may declare the `xsi:` attributes, so a file that does only illustrates them.
        if reference.namespace.as_deref() == Some(XSI) {
            return None;
        }
        let location = reference.location.as_ref();
        let found = location.map(|location| self.by_location(from, &reference.bases, location));
        if found.as_ref().is_some_and(|it| it.address.existing_file().is_some()) {
            return found;
        }
        let namespace = reference.namespace.as_ref().filter(|namespace| !namespace.is_empty());
        let by_namespace = namespace.and_then(|it| self.catalogs.find(it, location.is_some()));
        if let (Some(Found { address: Address::File(path), .. }), Some(_)) = (&found, &by_namespace)
        {
            self.absent.push(Absent::Replaced(path.clone()));
        }
        by_namespace.map(|address| Found { address, is_relative: false }).or(found)
    }

    /// Where a file's references count from: its URL if it was downloaded, so that they cannot lead
    /// to its neighbours on this machine.
    pub fn base_of(&self, path: &Path) -> Address {
        let origin = self.catalogs.origin_of(path);
        origin.map_or_else(|| Address::File(path.to_owned()), |url| Address::Remote(url.clone()))
    }

    /// The catalog that `xsdbind fetch` wrote, if one was given.
    pub fn fetched_catalog(&self) -> Option<&Path> {
        self.catalogs.fetched.as_deref()
    }

    pub fn finish(mut self) -> (Vec<Diagnostic>, Vec<Absent>) {
        let catalogs = self.catalogs.unusable.into_iter().filter_map(|address| match address {
            Address::File(path) if !path.exists() => Some(Absent::Wanted(path)),
            _ => None,
        });
        self.absent.extend(catalogs);
        (self.catalogs.warnings, self.absent)
    }

    fn by_location(&mut self, from: &Address, bases: &[String], location: &str) -> Found {
        let based =
            |start: &Address| bases.iter().fold(start.clone(), |base, next| base.join(next));
        let (direct, absolute) = match from {
            Address::File(path) => {
                // A copy of a schema whose `xml:base` is its home finds the copies beside it.
                let local = Some(based(from)).filter(|base| matches!(base, Address::File(_)));
                let published = based(self.urls.get(path).unwrap_or(from));
                (local.as_ref().unwrap_or(from).join(location), published.join(location))
            }
            // Even a `file:` URL is remote then, and so never opened.
            Address::Remote(_) => {
                let url = Address::Remote(based(from).join(location).uri().unwrap_or_default());
                (url.clone(), url)
            }
        };
        let (address, is_direct) = match self.mapped(location) {
            Some(mapped) => (mapped.clone(), mapped == direct),
            None if direct.existing_file().is_some() => (direct, true),
            None => {
                let mapped = absolute.uri().and_then(|uri| self.mapped(&uri));
                let found = mapped.unwrap_or_else(|| absolute.clone());
                // The neighbours of a download are found by their URLs.
                let is_direct = matches!(from, Address::Remote(_));
                if let (true, Address::File(path)) = (found != direct, direct) {
                    self.absent.push(Absent::Replaced(path));
                }
                (found, is_direct)
            }
        };
        self.remember(&address, absolute);
        let is_relative = is_direct
            && is_relative(location)
            && bases.iter().all(|base| is_relative(base) || is_web(base));
        Found { address, is_relative }
    }

    /// A URL that is mapped to a mirror may have been downloaded from there.
    fn mapped(&mut self, identifier: &str) -> Option<Address> {
        match self.catalogs.find(identifier, false)? {
            Address::Remote(url) => self.catalogs.find(&url, false).or(Some(Address::Remote(url))),
            file => Some(file),
        }
    }

    fn remember(&mut self, found: &Address, url: Address) {
        if let (Address::File(path), Address::Remote(_)) = (found, &url) {
            self.urls.entry(path.clone()).or_insert(url);
        }
    }
}

fn is_relative(reference: &str) -> bool {
    !reference.starts_with(['/', '\\']) && !reference.contains(':')
}
