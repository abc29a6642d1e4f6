//! Checks `sample` against xmllint, and `diff` on published schemas.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use anyhow::{Context, Result, ensure};
use rayon::prelude::*;
use xsdbind::{Change, Config, SampleSize, Schema, Verdict};

const SIZES: [SampleSize; 3] = [SampleSize::Minimal, SampleSize::Varied, SampleSize::Full];

#[derive(clap::Args)]
pub struct Options {
    /// The directory that holds corpus/
    shared_dir: PathBuf,
    /// The most global elements to try in one schema
    #[arg(long, default_value_t = 8)]
    roots: usize,
    /// The first seed
    #[arg(long, default_value_t = 0)]
    seed: u64,
}

pub fn run(options: &Options) -> Result<ExitCode> {
    let repository = crate::workspace::root();
    let corpus =
        options.shared_dir.join("corpus").canonicalize().context("cannot find the corpus")?;
    comparisons(repository, &corpus)?;

    let index = fs::read_to_string(corpus.join("documents.tsv"))?;
    let listed = index.lines().skip(1).filter_map(|row| row.split('\t').next());
    // UBL's documents share nearly all their components.
    let listed = listed.filter(|path| !path.contains("maindoc") || path.contains("UBL-Invoice-"));
    let others = ["edxl/have-1.0/have.xsd", "edxl/de-2.0-cs02/edxl-de-v2.0-wd11.xsd"];
    let own =
        ["schemas/csd02/ext.xsd", "schemas/csd04/ext.xsd", "codegen/tests/evolution/library.xsd"];
    let schemas: BTreeSet<_> = (listed.chain(others).map(|path| corpus.join(path)))
        .chain(own.map(|path| repository.join(path)))
        .collect();
    let outcomes: Vec<_> = schemas
        .par_iter()
        .map(|path| samples(path, &corpus, options).with_context(|| path.display().to_string()))
        .collect();
    let mut passed = 0;
    for outcome in &outcomes {
        match outcome {
            Ok(count) => passed += count,
            Err(error) => eprintln!("error: {error:#}"),
        }
    }
    println!("{passed} samples of {} schemas pass xmllint", outcomes.iter().flatten().count());
    Ok(ExitCode::from(u8::from(outcomes.iter().any(Result::is_err))))
}

fn comparisons(repository: &Path, corpus: &Path) -> Result<()> {
    let edxl = |path: &str| load(&corpus.join("edxl").join(path), corpus);
    let shown = |changes: &[Change]| changes.iter().map(|it| format!("\n{it}")).collect::<String>();

    let changes = edxl("cap-1.1/CAP-v1.1.xsd")?.diff(&edxl("cap-1.2/CAP-v1.2.xsd")?)?;
    let lines = changes
        .iter()
        .map(|it| (it.path.trim_start_matches("/cap:alert"), it.aspect, it.documents));
    let expected = [
        ("/", "target namespace", Verdict::Breaking),
        ("/*", "wildcard", Verdict::Compatible),
        ("/info/area/altitude", "type", Verdict::Breaking),
        ("/info/area/ceiling", "type", Verdict::Breaking),
        ("/info/effective", "type", Verdict::PossiblyBreaking),
        ("/info/expires", "type", Verdict::PossiblyBreaking),
        ("/info/onset", "type", Verdict::PossiblyBreaking),
        ("/info/resource/mimeType", "occurrences", Verdict::Breaking),
        ("/info/responseType", "enumeration value", Verdict::Compatible),
        ("/info/responseType", "enumeration value", Verdict::Compatible),
        ("/sent", "type", Verdict::PossiblyBreaking),
    ];
    ensure!(lines.eq(expected), "CAP 1.1 against 1.2 gives:{}", shown(&changes));

    let ours = load(&repository.join("schemas/csd02/ext.xsd"), corpus)?;
    let theirs = edxl("ct-1.0-wd05/edxl-ext-v1.0.xsd")?;
    for changes in [ours.diff(&theirs)?, theirs.diff(&ours)?] {
        let is_xlink = |change: &Change| change.path.starts_with("/@xlink:");
        ensure!(
            changes.len() == 10 && changes.iter().all(is_xlink),
            "schemas/csd02 against the OASIS files gives:{}",
            shown(&changes)
        );
    }
    println!("CAP 1.1 against 1.2, and schemas/csd02 against the OASIS files, differ as expected");
    Ok(())
}

/// Gives how many samples xmllint accepted, if that is all of them.
fn samples(path: &Path, corpus: &Path, options: &Options) -> Result<usize> {
    let (schema, directory) = (load(path, corpus)?, tempfile::tempdir()?);
    let roots = global_elements(&schema, directory.path())?;
    let stride = roots.len().div_ceil(options.roots.max(1)).max(1);
    let mut files = Vec::new();
    for root in roots.iter().step_by(stride) {
        for size in SIZES {
            let seed = options.seed.wrapping_add(files.len() as u64);
            let sample = match schema.sample(root, seed, size) {
                // No document has such a root.
                Err(error) if error.first().message.contains("is abstract, and no") => continue,
                sample => sample?,
            };
            let file =
                directory.path().join(format!("{}-{size:?}-{seed}.xml", root.replace(':', "-")));
            fs::write(&file, sample)?;
            files.push(file);
        }
    }
    ensure!(!files.is_empty(), "there is no sample");
    let xmllint = Command::new("xmllint")
        .env("XML_CATALOG_FILES", catalog(corpus))
        .args(["--noout", "--nonet", "--schema"])
        .arg(path)
        .args(&files)
        .output()
        .context("cannot run xmllint")?;
    let complaints = String::from_utf8_lossy(&xmllint.stderr);
    let complaints: Vec<_> =
        complaints.lines().filter(|line| line.contains(" error ")).take(5).collect();
    ensure!(xmllint.status.success(), "xmllint refuses a sample:\n{}", complaints.join("\n"));
    Ok(files.len())
}

/// Those that the schema adds to an empty one.
fn global_elements(schema: &Schema, scratch: &Path) -> Result<Vec<String>> {
    let empty = scratch.join("empty.xsd");
    fs::write(&empty, r#"<schema xmlns="http://www.w3.org/2001/XMLSchema"/>"#)?;
    let added = Schema::load(&[empty])?.diff(schema)?.into_iter();
    Ok(added.filter(|it| it.aspect == "element").map(|it| it.path[1..].to_owned()).collect())
}

fn load(schema: &Path, corpus: &Path) -> Result<Schema> {
    Ok(Config::new().schemas(&[schema]).catalog(catalog(corpus)).load()?)
}

fn catalog(corpus: &Path) -> PathBuf {
    corpus.join("edxl/catalog.xml")
}
