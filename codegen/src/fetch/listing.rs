//! The two files that list a folder's downloads: `sources.tsv`, and the catalog made from it.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;
use std::fs;
use std::path::Path;

use xsdbind_runtime::engine::escape_attribute;

use super::folder::in_the_way;
use super::paths::is_safe;
use crate::load::fault_in;
use crate::load::locate::{CATALOG, FETCHED, is_web};
use crate::output::read_if_present;
use crate::{ErrorKind, Result};

pub(super) const CATALOG_FILE: &str = "catalog.xml";
pub(super) const LIST_FILE: &str = "sources.tsv";
pub(super) const MARK: &str = "Written by xsdbind fetch.";
const COLUMNS: &str = "url\tsha256\tfile\tfinal_url";
const SKIPPED: &str = "skipped";

#[derive(Default)]
pub(super) struct Listing {
    /// By URL.
    pub records: BTreeMap<String, Record>,
    pub skipped: BTreeSet<String>,
}

#[derive(Clone)]
pub(super) struct Record {
    pub sha256: String,
    pub file: String,
    pub final_url: String,
}

impl Listing {
    /// Empty if there is no such file.
    pub fn read(path: &Path) -> Result<Self> {
        let mut listing = Self::default();
        let Some(bytes) = read_if_present(path)? else { return Ok(listing) };
        let text = String::from_utf8_lossy(&bytes);
        let mut lines = text.split_inclusive('\n');
        let header = lines.next().filter(|line| line.trim_end() == COLUMNS);
        let mut offset = header.ok_or_else(|| in_the_way(path))?.len();
        for line in lines {
            match line.trim_end().split('\t').collect::<Vec<_>>()[..] {
                [""] => {}
                [url, SKIPPED] => _ = listing.skipped.insert(url.to_owned()),
                [url, sha256, file, final_url]
                    if is_web(url) && is_safe(file) && is_web(final_url) =>
                {
                    let [sha256, file, final_url] = [sha256, file, final_url].map(str::to_owned);
                    listing.records.insert(url.to_owned(), Record { sha256, file, final_url });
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
        Ok(listing)
    }

    pub fn list(&self) -> String {
        let line = |(url, it): (&String, &Record)| {
            format!("{url}\t{}\t{}\t{}\n", it.sha256, it.file, it.final_url)
        };
        let skipped = self.skipped.iter().map(|url| format!("{url}\t{SKIPPED}\n"));
        format!("{COLUMNS}\n{}", self.records.iter().map(line).chain(skipped).collect::<String>())
    }

    pub fn catalog(&self) -> String {
        let mut text = format!(
            "<!-- {MARK} Do not edit. -->\n<catalog xmlns=\"{CATALOG}\" xmlns:fetched=\"{FETCHED}\">\n"
        );
        for (url, record) in &self.records {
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
}

pub(super) fn is_our_catalog(path: &Path) -> bool {
    fs::read_to_string(path).is_ok_and(|text| text.starts_with(&format!("<!-- {MARK}")))
}
