//! What a set refers to and does not have, and how to get it.

use std::cell::LazyCell;
use std::collections::{HashMap, HashSet};
use std::io::Read;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::{fs, iter};

use xsdbind_runtime::engine::quoted;
use xsdbind_runtime::engine::sort::distinct;

use super::locate::{Absent, Address, is_web};
use super::{Document, describe_namespace, shell};

/// So that a schema in a huge directory does not cause all of it to be read.
const MOST_NEIGHBOURS: usize = 2000;
/// How far into a file its target namespace is looked for.
const HEAD_BYTES: u64 = 16 << 10;

#[derive(Debug)]
pub(crate) struct DeadEnd {
    /// The namespace that the missing document would have added to.
    pub namespace: String,
    pub document: usize,
    pub bytes: Range<usize>,
    pub need: Need,
    pub message: String,
    pub help: Option<String>,
    /// Where it was looked for.
    pub(super) address: Option<Address>,
}

/// How much a set loses by a [`DeadEnd`] that no reference runs into.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Need {
    /// Nothing: an import with no location, or one that another copy of the file met.
    None,
    /// Declarations of another namespace, which a wildcard or `xsi:type` might have used.
    Imported,
    /// A part of the set itself.
    Own,
}

/// The command that downloads what a set lacks, and the catalog that it writes.
pub(super) struct FetchAdvice {
    command: String,
    /// `None` if it is in use already.
    catalog: Option<&'static str>,
}

/// An import needs nothing if the set has another copy of its file.
pub(super) fn settle(dead_ends: &mut [DeadEnd], documents: &[Document]) {
    let mut files = HashMap::<&str, Vec<&Path>>::new();
    for document in documents {
        files.entry(&document.namespace).or_default().push(&document.file.path);
    }
    for end in dead_ends.iter_mut().filter(|end| end.need == Need::Imported) {
        if files.get(&*end.namespace).into_iter().flatten().any(|path| end.is_met_by(path)) {
            end.need = Need::None;
        }
    }
}

/// Leaves those that are worth a word, and gives help to each import with no location.
pub(super) fn drop_harmless(dead_ends: &mut Vec<DeadEnd>, documents: &[Document]) {
    let loaded: HashSet<_> = documents.iter().map(|it| &it.namespace).collect();
    let built_in: Vec<_> =
        documents.iter().filter(|it| it.file.is_built_in).map(|it| &it.namespace).collect();
    let is_bare = |end: &DeadEnd| end.need == Need::None && end.address.is_none();
    dead_ends.retain(|end| !(is_bare(end) && loaded.contains(&end.namespace)));
    dead_ends.retain(|end| !(end.need == Need::None && built_in.contains(&&end.namespace)));
    let neighbours = LazyCell::new(|| Neighbours::of(documents));
    for end in dead_ends.iter_mut().filter(|end| is_bare(end)) {
        end.help = Some(neighbours.help(&end.namespace));
    }
}

impl DeadEnd {
    pub fn describe(&self) -> String {
        format!(
            "definitions in {} are missing: {}",
            describe_namespace(&self.namespace),
            self.message
        )
    }

    /// The file that would change what is loaded, if it were there.
    pub(super) fn absent_file(&self) -> Option<Absent> {
        let Some(Address::File(path)) = self.address.clone() else { return None };
        Some(if self.need == Need::None { Absent::Replaced(path) } else { Absent::Wanted(path) })
    }

    /// Whether this file, which has the namespace, is likely the one that was not found.
    fn is_met_by(&self, path: &Path) -> bool {
        let name = match &self.address {
            Some(Address::File(path)) => path.file_name(),
            Some(Address::Remote(url)) => Path::new(url).file_name(),
            None => return false,
        };
        name == path.file_name()
    }
}

impl FetchAdvice {
    pub fn new(schemas: &[PathBuf], catalogs: &[PathBuf], fetched: Option<&Path>) -> Self {
        let folder = fetched.and_then(Path::parent).map(|it| it.join("."));
        let folder = folder.as_ref().map_or(Path::new("remote"), |it| it.components().as_path());
        let mut words = vec![Path::new("xsdbind"), Path::new("fetch")];
        words.extend(schemas.iter().map(PathBuf::as_path));
        for catalog in catalogs.iter().filter(|catalog| Some(catalog.as_path()) != fetched) {
            words.extend([Path::new("--catalog"), catalog]);
        }
        words.extend([Path::new("--into"), folder]);
        Self {
            command: shell::command(words),
            catalog: fetched.is_none().then_some("remote/catalog.xml"),
        }
    }

    /// The message and the help for a location that leads to no file.
    pub fn explain(&self, address: &Address) -> (String, Option<String>) {
        let url = match address {
            Address::File(path) => {
                return (format!("there is no file {}", quoted(&path.to_string_lossy())), None);
            }
            Address::Remote(url) => url,
        };
        let help = match self.catalog {
            _ if !is_web(url) => {
                let entry = quoted(&format!(r#"<uri name="{url}" uri="copy.xsd"/>"#));
                format!("list a copy in an XML catalog as {entry}, and pass that with `--catalog`")
            }
            Some(catalog) => format!(
                "run `{}`, then pass `--catalog {catalog}` or list that file under `catalogs`",
                self.command
            ),
            None => format!("run `{}`", self.command),
        };
        let reason = if url.starts_with("file:///") {
            "is not opened, since a downloaded schema names it"
        } else {
            "is not a local file"
        };
        (format!("{} {reason}", quoted(url)), Some(help))
    }
}

/// The schema files that lie by those of a set, in their directories or one down, and are not in it.
struct Neighbours(Vec<(PathBuf, String)>);

impl Neighbours {
    fn of(documents: &[Document]) -> Self {
        let files = documents.iter().filter(|it| !it.file.is_built_in).map(|it| &*it.file.path);
        let loaded = distinct(files);
        let directories = distinct(loaded.iter().filter_map(|path| path.parent()));
        let near = directories.into_iter().flat_map(entries).take(MOST_NEIGHBOURS);
        let all = near.flat_map(|path| entries(&path).into_iter().chain(iter::once(path)));
        let schemas = all.take(MOST_NEIGHBOURS).filter(|path| {
            path.extension().is_some_and(|it| it.eq_ignore_ascii_case("xsd"))
                && loaded.binary_search(&&**path).is_err()
        });
        let schemas = distinct(schemas);
        Self(
            schemas
                .into_iter()
                .filter_map(|path| Some((path.clone(), target_namespace(&path)?)))
                .collect(),
        )
    }

    /// For an import with no location.
    fn help(&self, namespace: &str) -> String {
        let files = self.0.iter().filter(|(_, target)| target == namespace).take(5);
        let files: Vec<_> =
            files.map(|(path, _)| format!("`{}`", shell::command([path]))).collect();
        match &files[..] {
            [] => "give a schema for that namespace as well, or map the namespace in a catalog"
                .to_owned(),
            [file] => format!("{file} has that namespace: give it as a schema as well"),
            _ => format!("{} have that namespace: give one as a schema as well", files.join(", ")),
        }
    }
}

fn entries(directory: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(Path::new(".").join(directory)).into_iter().flatten().flatten();
    entries.take(MOST_NEIGHBOURS).map(|entry| directory.join(entry.file_name())).collect()
}

/// A guess that is good enough for help, and far quicker than parsing.
fn target_namespace(path: &Path) -> Option<String> {
    let mut head = Vec::new();
    fs::File::open(path.is_file().then_some(path)?)
        .ok()?
        .take(HEAD_BYTES)
        .read_to_end(&mut head)
        .ok()?;
    // Without its zeros, UTF-16 reads as ASCII.
    head.retain(|byte| *byte != 0);
    let head = String::from_utf8_lossy(&head);
    let mut values = head
        .split("targetNamespace")
        .skip(1)
        .filter_map(|rest| rest.trim_start().strip_prefix('='));
    values.next().map_or(Some(""), |value| value.split(['"', '\'']).nth(1)).map(str::to_owned)
}
