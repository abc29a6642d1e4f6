//! Takes real schemas and documents through generated code.

mod oasis;

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::time::Instant;

use anyhow::{Context, Result, bail, ensure};
use rayon::prelude::*;
use xsdbind::Config;

use crate::scratch::{Scratch, Verdict, stderr, tree};

const CATALOG: &str = "corpus/edxl/catalog.xml";
/// Its schemas share so much that they are generated as one set.
const UBL_DOCUMENTS: &str = "corpus/real/ubl/schemas/maindoc";
const FEED_SCHEMA: &str = "bench/feed.xsd";
const FEED_REPORTS: &str = "300";
const SCHEMAS_WITHOUT_DOCUMENTS: [&str; 2] =
    ["corpus/edxl/de-2.0-cs02/edxl-de-v2.0-wd11.xsd", "corpus/edxl/have-1.0/have.xsd"];

#[derive(clap::Args)]
pub struct Options {
    /// The directory that holds corpus/ and bench/
    shared_dir: PathBuf,
    /// Also run Clippy and rustdoc on the generated code
    #[arg(long)]
    lint: bool,
    /// Take only the schemas whose path holds TEXT
    #[arg(long, value_name = "TEXT", default_value = "", hide_default_value = true)]
    filter: String,
}

struct Row {
    schema: PathBuf,
    document: PathBuf,
    is_valid: bool,
}

pub fn run(options: &Options) -> Result<ExitCode> {
    let shared = &std::path::absolute(&options.shared_dir)?;
    let mut scratch = Scratch::new("corpus")?;
    let is_chosen = |schema: &Path| schema.to_string_lossy().contains(&options.filter);
    let mut rows = read_rows(&shared.join("corpus"))?;
    rows.push(make_feed(shared, &scratch)?);
    rows.retain(|row| is_chosen(&row.schema));

    let mut schemas: Vec<_> = rows.iter().map(|row| row.schema.clone()).collect();
    schemas.extend(SCHEMAS_WITHOUT_DOCUMENTS.map(|path| shared.join(path)));
    for entry in fs::read_dir(shared.join(UBL_DOCUMENTS))? {
        schemas.push(entry?.path());
    }
    schemas.retain(|schema| is_chosen(schema));
    schemas.sort();
    schemas.dedup();
    ensure!(!schemas.is_empty(), "there is no schema to take");
    let mut sets = BTreeMap::<_, Vec<_>>::new();
    for schema in schemas {
        sets.entry(set_name(shared, &schema)).or_default().push(schema);
    }

    let mut failures = Vec::new();
    timed("compared with the OASIS files", || {
        let checks = [oasis::refuses_undefined_types(shared), oasis::same_code(shared, &scratch)];
        failures.extend(checks.into_iter().filter_map(Result::err).map(|e| format!("{e:#}")));
    });
    timed(&format!("generated {} sets", sets.len()), || {
        sets.par_iter().try_for_each(|(set, schemas)| {
            let config = Config::new().schemas(schemas).catalog(shared.join(CATALOG));
            scratch.generate(set, &config).with_context(|| format!("cannot generate {set}"))
        })
    })?;
    // UBL takes as long as all the others, so it compiles beside them.
    let ubl = set_name(shared, &shared.join(UBL_DOCUMENTS));
    let (ubl, others) = sets.into_keys().partition::<Vec<_>, _>(|set| *set == ubl);
    let mut complaints = timed("compiled", || scratch.build(vec![ubl, others]))?;
    if options.lint {
        complaints.extend(timed("ran Clippy and rustdoc", || scratch.lint())?);
    }
    failures.extend(complaints.iter().map(|(set, complaint)| format!("{set}/{complaint}")));
    timed(&format!("checked {} documents", rows.len()), || {
        failures.par_extend(rows.par_iter().filter_map(|row| {
            let verdict = scratch.round_trip(&set_name(shared, &row.schema), &row.document);
            let failure = check(shared, row, verdict).err()?;
            Some(format!("{}: {failure:#}", row.document.display()))
        }));
    });

    for failure in &failures {
        println!("failure: {failure}");
    }
    println!("{} failures", failures.len());
    Ok(ExitCode::from(u8::from(!failures.is_empty())))
}

fn check(shared: &Path, row: &Row, verdict: Verdict) -> Result<()> {
    let written = match (verdict, row.is_valid) {
        (Verdict::Valid(written), true) => written,
        (Verdict::Valid(_), false) => bail!("accepted"),
        (Verdict::Invalid(_), false) => return Ok(()),
        (Verdict::Invalid(message) | Verdict::Broken(message), _) => bail!(message),
    };
    let xmllint = Command::new("xmllint")
        .args(["--noout", "--nonet", "--schema"])
        .args([&row.schema, &written])
        .env("XML_CATALOG_FILES", shared.join(CATALOG))
        .output()
        .context("cannot run xmllint")?;
    ensure!(xmllint.status.success(), "xmllint refuses what was written:\n{}", stderr(&xmllint));
    tree::compare_files(&row.document, &written, tree::Numbers::Exact)
}

fn read_rows(corpus: &Path) -> Result<Vec<Row>> {
    let path = corpus.join("documents.tsv");
    let text =
        fs::read_to_string(&path).with_context(|| format!("cannot read {}", path.display()))?;
    let row = |line: &str| match line.split('\t').collect::<Vec<_>>()[..] {
        [schema, document, verdict @ ("valid" | "invalid")] => Ok(Row {
            schema: corpus.join(schema),
            document: corpus.join(document),
            is_valid: verdict == "valid",
        }),
        _ => bail!("`{line}` in {} is not a schema, a document and a verdict", path.display()),
    };
    text.lines().skip(1).map(row).collect()
}

fn make_feed(shared: &Path, scratch: &Scratch) -> Result<Row> {
    let document = scratch.path("feed.xml");
    let status = Command::new("python3")
        .arg(shared.join("bench/make-feed"))
        .arg(FEED_REPORTS)
        .stdout(File::create(&document)?)
        .status()
        .context("cannot run python3")?;
    ensure!(status.success(), "make-feed ended with {status}");
    Ok(Row { schema: shared.join(FEED_SCHEMA), document, is_valid: true })
}

/// After the schema's directory, which no other set shares.
fn set_name(shared: &Path, schema: &Path) -> String {
    let directory = match schema.strip_prefix(shared).unwrap_or(schema) {
        path if path.starts_with(UBL_DOCUMENTS) => Path::new(UBL_DOCUMENTS),
        path => path.parent().unwrap_or(path),
    };
    directory.to_string_lossy().to_lowercase().replace(|c: char| !c.is_ascii_alphanumeric(), "_")
}

fn timed<T>(done: &str, work: impl FnOnce() -> T) -> T {
    let start = Instant::now();
    let result = work();
    println!("{done:<32} {:>6.1} s", start.elapsed().as_secs_f64());
    result
}
