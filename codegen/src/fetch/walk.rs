//! Follows a set's references as the loader does, and gets each file that is not on this machine.

use std::collections::{HashSet, VecDeque};
use std::path::Path;
use std::sync::Arc;

use xsdbind_runtime::engine::{Version, quoted};

use super::client::Client;
use super::folder::Folder;
use crate::load::locate::{Address, Found, Locator, is_web};
use crate::load::reader::{Reader, identity};
use crate::load::source::{File, Source};
use crate::load::vocabulary::needs_1_1;
use crate::load::{built_in, in_its_version, shell};
use crate::{Config, Diagnostic, Error, ErrorKind, Result};

struct Walk<'a, 'c> {
    reader: Reader,
    folder: &'a mut Folder,
    client: &'a mut Client<'c>,
    seen: HashSet<Address>,
    /// Each with the address that its references count from.
    pending: VecDeque<(Source, Address)>,
    needs_folder: bool,
}

struct Reached {
    schemas: Vec<Arc<File>>,
    needs_folder: bool,
}

/// Says whether the set needs anything in the folder.
pub(super) fn walk(config: &Config, folder: &mut Folder, client: &mut Client) -> Result<bool> {
    let reached = in_its_version(
        config.xsd,
        |version| walk_as(version, config, folder, client),
        |reached| needs_1_1(reached.schemas.iter().map(|file| (file.namespace(), &**file))),
    )?;
    Ok(reached.needs_folder)
}

/// The version decides which references the `vc:` attributes leave in.
fn walk_as(
    version: Version,
    config: &Config,
    folder: &mut Folder,
    client: &mut Client,
) -> Result<Reached> {
    let mut reader = Reader::new(config.limits);
    reader.version = version;
    let mut locator = Locator::new(&config.catalogs, Some(&folder.catalog()), &mut reader)?;
    let (seen, pending) = Default::default();
    let mut schemas = Vec::new();
    let mut walk = Walk { reader, folder, client, seen, pending, needs_folder: false };
    for schema in &config.schemas {
        walk.open(locator.entry(schema), &locator)?;
    }
    while let Some((source, base)) = walk.pending.pop_front() {
        let in_schemas = source.schemas.iter().flat_map(|schema| &schema.references);
        for reference in source.references.iter().chain(in_schemas) {
            let Some(Found { address, .. }) = locator.locate(&base, reference) else { continue };
            let namespace = reference.namespace.as_deref().unwrap_or_default();
            if address.existing_file().is_none() && built_in(namespace, Some(&address)).is_some() {
                continue;
            }
            walk.open(address, &locator).map_err(|error| {
                let mut fault = source.fault(reference, error.kind(), reason(&error));
                fault.help.clone_from(&error.first().help);
                fault
            })?;
        }
        schemas.extend(source.schemas);
    }
    Ok(Reached { schemas, needs_folder: walk.needs_folder })
}

impl Walk<'_, '_> {
    fn open(&mut self, address: Address, locator: &Locator) -> Result<()> {
        let url = match address {
            Address::Remote(url) => url,
            Address::File(path) => match self.folder.url_of(&path) {
                Some(url) => url,
                None => {
                    if self.seen.insert(Address::File(identity(&path))) {
                        let source = Source::read(&path, &mut self.reader)?;
                        self.pending.push_back((source, locator.base_of(&path)));
                    }
                    return Ok(());
                }
            },
        };
        if self.folder.skipped.contains(&url) {
            return Ok(());
        }
        self.needs_folder = true;
        if !self.seen.insert(Address::Remote(url.clone())) {
            return Ok(());
        }
        self.download(&url).map_err(|error| {
            let message = format!("cannot fetch {}: {}", shown(&url), reason(&error));
            let mut fault = Diagnostic::new(error.kind(), message);
            let skip = || {
                format!("if the set can do without it, add `{}`", shell::command(["--skip", &url]))
            };
            fault.help = error.first().help.clone().or_else(|| Some(skip()));
            fault.into()
        })
    }

    fn download(&mut self, url: &str) -> Result<()> {
        if !is_web(url) {
            let message =
                "only `http` and `https` are fetched, and no download leads to a local file";
            let mut fault = Diagnostic::new(ErrorKind::Io, message);
            fault.help =
                Some("list a copy in an XML catalog, and pass that with `--catalog`".into());
            return Err(fault.into());
        }
        let download = self.folder.get(url, || self.client.get(url, self.reader.room()))?;
        let source = Source::parse(Path::new(&download.url), &download.bytes, &mut self.reader);
        let source = source.map_err(|error| {
            let start = &download.bytes[..download.bytes.len().min(1024)];
            let start = String::from_utf8_lossy(start).to_ascii_lowercase();
            if start.contains("<html") || start.contains("<!doctype html") {
                Diagnostic::new(ErrorKind::Schema, "the server sent an HTML page, not a schema")
                    .into()
            } else {
                error
            }
        })?;
        self.pending.push_back((source, Address::Remote(download.url.clone())));
        Ok(())
    }
}

/// The message, after its place if it has one.
fn reason(error: &Error) -> String {
    let Diagnostic { message, location, .. } = error.first();
    location.as_ref().map_or_else(|| message.clone(), |place| format!("{place}: {message}"))
}

/// In full, since the end of a URL is what tells it from others.
fn shown(url: &str) -> String {
    if url.bytes().all(|byte| byte.is_ascii_graphic()) { format!("`{url}`") } else { quoted(url) }
}
