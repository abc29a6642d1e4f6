//! The published sets in `corpus/industry.tar.xz`.

use std::path::Path;

use anyhow::{Result, bail};
use xsdbind::Checks;

use super::set::{Document, Set, is_valid, read_table};
use crate::scratch::{Scratch, tree};
use crate::workspace;

/// Those that must generate.
pub fn sets(shared: &Path, scratch: &Scratch) -> Result<Vec<Set>> {
    let top = scratch.path("industry");
    workspace::make_empty(&top)?;
    workspace::unpack(&shared.join("corpus/industry.tar.xz"), &scratch.path(""))?;
    let documents = read_table::<3>(&top.join("documents.tsv"))?;
    let mut sets = Vec::new();
    for [name, entry, catalog, kind] in read_table(&top.join("sets.tsv"))? {
        let checks = match &*kind {
            "1.0" | "1.1" => Checks::Strict,
            "tolerant" => Checks::Tolerant,
            "refused" => continue,
            _ => bail!("the set {name} is of the unknown kind `{kind}`"),
        };
        let directory = top.join(&name);
        let schema = directory.join(entry);
        let document = |[_, path, verdict]: &[String; 3]| {
            let (path, schema) = (directory.join(path), schema.clone());
            Ok(Document { path, schema, is_valid: is_valid(verdict)? })
        };
        let documents = documents.iter().filter(|[set, ..]| *set == name).map(document);
        sets.push(Set {
            documents: documents.collect::<Result<_>>()?,
            name,
            schemas: vec![schema],
            catalog: (catalog != "-").then(|| directory.join(catalog)),
            checks,
            suits_xmllint: kind != "1.1",
            numbers: tree::Numbers::AsFloats,
        });
    }
    Ok(sets)
}
