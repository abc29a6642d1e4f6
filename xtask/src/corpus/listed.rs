//! The sets of `corpus/documents.tsv`, and a few more that lie beside them.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::File;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use xsdbind::Checks;

use super::set::{Document, Set, is_valid, read_table};
use crate::scratch::{Scratch, tree};
use crate::workspace::files_in;

pub const CATALOG: &str = "corpus/edxl/catalog.xml";
/// Its schemas share so much that they are generated as one set.
const UBL_DOCUMENTS: &str = "corpus/real/ubl/schemas/maindoc";
const FEED_SCHEMA: &str = "bench/feed.xsd";
const FEED_REPORTS: &str = "300";
const SCHEMAS_WITHOUT_DOCUMENTS: [&str; 2] =
    ["corpus/edxl/de-2.0-cs02/edxl-de-v2.0-wd11.xsd", "corpus/edxl/have-1.0/have.xsd"];

pub fn sets(shared: &Path, scratch: &Scratch) -> Result<Vec<Set>> {
    let mut documents = documents(shared)?;
    documents.push(make_feed(shared, scratch)?);
    let set = |(name, schemas): (String, Vec<PathBuf>)| Set {
        name,
        documents: documents.extract_if(.., |it| schemas.contains(&it.schema)).collect(),
        schemas,
        catalog: Some(shared.join(CATALOG)),
        checks: Checks::Strict,
        suits_xmllint: true,
        numbers: tree::Numbers::Exact,
    };
    Ok(schemas_by_set(shared)?.into_iter().map(set).collect())
}

/// The schemas of each set in `corpus/real/`.
pub fn real_sets(shared: &Path) -> Result<Vec<Vec<PathBuf>>> {
    let sets = schemas_by_set(shared)?.into_values();
    Ok(sets.filter(|schemas| schemas[0].starts_with(shared.join("corpus/real"))).collect())
}

fn schemas_by_set(shared: &Path) -> Result<BTreeMap<String, Vec<PathBuf>>> {
    let mut schemas: BTreeSet<_> = documents(shared)?.into_iter().map(|it| it.schema).collect();
    schemas.extend(SCHEMAS_WITHOUT_DOCUMENTS.map(|path| shared.join(path)));
    schemas.insert(shared.join(FEED_SCHEMA));
    schemas.extend(files_in(&shared.join(UBL_DOCUMENTS))?);
    let mut sets = BTreeMap::<_, Vec<_>>::new();
    for schema in schemas {
        sets.entry(set_name(shared, &schema)).or_default().push(schema);
    }
    Ok(sets)
}

fn documents(shared: &Path) -> Result<Vec<Document>> {
    let corpus = shared.join("corpus");
    let document = |[schema, path, verdict]: [String; 3]| {
        let (schema, path) = (corpus.join(schema), corpus.join(path));
        Ok(Document { path, schema, is_valid: is_valid(&verdict)? })
    };
    read_table(&corpus.join("documents.tsv"))?.into_iter().map(document).collect()
}

fn make_feed(shared: &Path, scratch: &Scratch) -> Result<Document> {
    let path = scratch.path("feed.xml");
    let status = Command::new("python3")
        .arg(shared.join("bench/make-feed"))
        .arg(FEED_REPORTS)
        .stdout(File::create(&path)?)
        .status()
        .context("cannot run python3")?;
    ensure!(status.success(), "make-feed ended with {status}");
    Ok(Document { path, schema: shared.join(FEED_SCHEMA), is_valid: true })
}

/// After the schema's directory, which no other set shares.
fn set_name(shared: &Path, schema: &Path) -> String {
    let directory = schema.strip_prefix(shared).unwrap_or(schema).parent().unwrap_or(schema);
    directory.to_string_lossy().to_lowercase().replace(|c: char| !c.is_ascii_alphanumeric(), "_")
}
