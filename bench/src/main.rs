//! Measures xsdbind beside xmllint and quick-xml, and prints Markdown tables.

mod generator;
mod measure;
mod memory;
mod speed;

mod feed {
    xsdbind_runtime::include_bindings!("feed");
}
mod cap {
    xsdbind_runtime::include_bindings!("cap");
}
mod de {
    xsdbind_runtime::include_bindings!("de");
}
#[cfg(feature = "ubl")]
mod ubl {
    xsdbind_runtime::include_bindings!("ubl");
}

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, bail, ensure};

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
        ["typed-memory", file] => memory::typed_read(Path::new(file)),
        ["stream-memory", file] => memory::typed_stream(Path::new(file)),
        [xsdbind, scratch, parts @ ..] => {
            let places = Places { xsdbind: xsdbind.into(), scratch: scratch.into() };
            fs::create_dir_all(&places.scratch)?;
            parts.iter().try_for_each(|part| match *part {
                "speed" => speed::report(&places),
                "memory" => memory::report(&places),
                "generator" => generator::report(&places),
                other => bail!("there is no part named {other}"),
            })
        }
        _ => bail!("run this through `cargo xtask bench`"),
    }
}

fn shared(path: &str) -> PathBuf {
    Path::new(env!("BENCH_SHARED")).join(path)
}

impl Places {
    /// A feed of this many reports, made once.
    fn feed(&self, reports: usize) -> Result<PathBuf> {
        let path = self.scratch.join(format!("feed-{reports}.xml"));
        if !path.exists() {
            let partial = path.with_extension("partial");
            let mut make = Command::new("python3");
            make.arg(shared("bench/make-feed"))
                .arg(reports.to_string())
                .stdout(File::create(&partial)?);
            ensure!(make.status()?.success(), "make-feed failed");
            fs::rename(partial, &path)?;
        }
        Ok(path)
    }

    fn validate(&self, schema: &str) -> Command {
        let mut command = Command::new(&self.xsdbind);
        command
            .args(["validate", "--schema", schema, "--catalog"])
            .arg(shared("corpus/edxl/catalog.xml"));
        command
    }
}
