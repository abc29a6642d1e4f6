//! Measures xsdbind beside xmllint and quick-xml, and prints Markdown tables.

mod builds;
mod generator;
mod make_feed;
mod measure;
mod memory;
mod routes;
mod speed;

mod feed {
    xsdbind_runtime::include_bindings!("feed");
}
#[cfg(feature = "outside")]
mod cap {
    xsdbind_runtime::include_bindings!("cap");
}
#[cfg(feature = "outside")]
mod de {
    xsdbind_runtime::include_bindings!("de");
}
#[cfg(feature = "ubl")]
mod ubl {
    xsdbind_runtime::include_bindings!("ubl");
}

use std::fs::{self, File};
use std::io::BufWriter;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, bail};

const FEED_SCHEMA: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/feed.xsd");

/// Where things are.
struct Places {
    xsdbind: PathBuf,
    scratch: PathBuf,
}

fn main() -> Result<()> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>().as_slice() {
        ["first-read", set, file] => speed::first_read(set, Path::new(file)),
        ["pinned-speed", xsdbind, scratch] => {
            speed::report_here(&Places { xsdbind: xsdbind.into(), scratch: scratch.into() })
        }
        ["route", row, file] => routes::once(row, Path::new(file)),
        ["validate-memory", file] => memory::typed_validate(Path::new(file)),
        ["typed-memory", file] => memory::typed_read(Path::new(file)),
        ["stream-memory", file] => memory::typed_stream(Path::new(file)),
        [xsdbind, scratch, parts @ ..] => {
            let places = Places { xsdbind: xsdbind.into(), scratch: scratch.into() };
            fs::create_dir_all(&places.scratch)?;
            parts.iter().try_for_each(|part| match *part {
                "speed" => speed::report(&places),
                "routes" => routes::report(&places),
                "memory" => memory::report(&places),
                "generator" => generator::report(&places),
                "builds" | "ubl" | "netex" | "niem" => builds::report(&places, part),
                other => bail!("there is no part named {other}"),
            })
        }
        _ => bail!("run this through `cargo xtask bench`"),
    }
}

/// An outside file, if there are any.
fn shared(path: &str) -> Option<PathBuf> {
    option_env!("BENCH_SHARED").map(|shared| Path::new(shared).join(path))
}

impl Places {
    /// A feed of this many reports, made once.
    fn feed(&self, reports: usize) -> Result<PathBuf> {
        let path = self.scratch.join(format!("feed-{reports}.xml"));
        if !path.exists() {
            let partial = path.with_extension("partial");
            make_feed::write(reports, BufWriter::new(File::create(&partial)?))?;
            fs::rename(partial, &path)?;
        }
        Ok(path)
    }

    fn validate(&self, schema: &str) -> Command {
        let mut command = Command::new(&self.xsdbind);
        command.args(["validate", "--schema", schema]);
        if let Some(catalog) = shared("corpus/edxl/catalog.xml") {
            command.arg("--catalog").arg(catalog);
        }
        command
    }
}
