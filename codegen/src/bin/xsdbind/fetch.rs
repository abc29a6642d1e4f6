//! `xsdbind fetch`.

use std::cell::Cell;
use std::fmt::Write;
use std::path::PathBuf;
use std::time::Duration;

use clap::Args;
use xsdbind::Result;
use xsdbind::cli::{Fetch, FetchState, Fetched, command};

use crate::loading::{self, Loading};
use crate::terminal::{self, Status};
use crate::{help, limits};

/// Download the schemas that a set imports by URL, into a folder to check in
#[derive(Args)]
#[command(after_help = help::FETCH.examples, after_long_help = help::FETCH.long())]
#[command(mut_group("Loading", |group| group.requires("schemas")))]
pub struct Options {
    /// The files or URLs of one set. Without any, the sets in the nearest xsdbind.toml
    #[arg(value_name = "SCHEMA")]
    schemas: Vec<PathBuf>,
    /// The folder [default: that of a listed catalog which fetch wrote, or else `remote`]
    #[arg(long, value_name = "DIR")]
    into: Option<PathBuf>,
    /// Download again what the folder has, and say what changed
    #[arg(long)]
    update: bool,
    /// Leave out a dead link that the set can do without. The folder remembers it
    #[arg(long, value_name = "URL")]
    skip: Vec<String>,
    #[command(flatten)]
    loading: Loading,
    /// Change a limit on the schemas, as in `schema_bytes=200000000`
    #[arg(long, value_name = "NAME=N", value_parser = limits::parse_for_schemas, requires = "schemas")]
    limit: Vec<limits::Setting>,
    /// The most downloads
    #[arg(long, value_name = "N", default_value_t = 2000)]
    max_files: usize,
    /// The longest that all downloads may take together
    #[arg(long, value_name = "SECONDS", default_value_t = 600)]
    timeout: u32,
    /// Use this file for xsdbind.toml
    #[arg(long, value_name = "FILE", conflicts_with = "schemas")]
    config: Option<PathBuf>,
}

pub fn run(options: &Options) -> Result<Status> {
    let downloads = Cell::new(0);
    let fetch = Fetch {
        into: options.into.as_deref(),
        update: options.update,
        skip: &options.skip,
        most_files: options.max_files,
        time: Duration::from_secs(options.timeout.into()),
        progress: &|url| {
            downloads.update(|count| count + 1);
            terminal::note(&format!("[{}] fetching {url}", downloads.get()));
        },
    };
    let folders = match &options.schemas[..] {
        [] => fetch.project(&loading::project(options.config.as_deref())?)?,
        schemas => fetch.set(&options.loading.config(schemas, &options.limit))?,
    };
    if folders.is_empty() {
        return terminal::print("nothing is imported by URL\n").map(|()| Status::Fine);
    }
    terminal::print(folders.iter().map(report).collect::<String>()).map(|()| Status::Fine)
}

fn report(folder: &Fetched) -> String {
    let (mut text, mut counts) = (String::new(), Vec::new());
    for (state, word, is_news) in [
        (FetchState::Added, "added", true),
        (FetchState::Changed, "changed", true),
        (FetchState::Skipped, "skipped", true),
        (FetchState::Unchanged, "unchanged", false),
        (FetchState::Unused, "kept but not imported", false),
    ] {
        let urls: Vec<_> = folder.urls.iter().filter(|(_, own)| **own == state).collect();
        for (url, _) in urls.iter().filter(|_| is_news) {
            let _ = writeln!(text, "{word} {url}");
        }
        counts.extend((!urls.is_empty()).then(|| format!("{} {word}", urls.len())));
    }
    let catalog = command([&folder.catalog]);
    let counts =
        if counts.is_empty() { "nothing is imported by URL".to_owned() } else { counts.join(", ") };
    let _ = writeln!(text, "{catalog}: {counts}");
    for set in &folder.unlisted_in {
        let _ = match &**set {
            "" => writeln!(text, "to use them, pass `--catalog {catalog}`"),
            set => {
                writeln!(text, "to use them, list that file under `catalogs` in the set `{set}`")
            }
        };
    }
    text
}
