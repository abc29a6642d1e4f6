//! Has a release's generator and today's generate the same sets, and compares what they make public.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use rayon::prelude::*;
use xsdbind::Project;

use super::checkout::Checkout;
use super::surface::Expander;
use crate::workspace::{self, files_in, in_toml, root};

/// In a release. Each file in them starts a set.
const OWN_SCHEMAS: [&str; 6] = [
    "codegen/tests/documents",
    "codegen/tests/evolution",
    "examples/build-script/schemas",
    "examples/sitrep/schemas",
    "tests/constructs/schemas",
    "tests/json/schemas",
];

/// Gives a line for each thing that is lost or changed.
pub fn compare(release: &Checkout, shared: Option<&Path>) -> Result<Vec<String>> {
    let sets = sets(release, shared)?;
    let [old, new] = ["old", "new"].map(|side| release.directory.join(side));
    for side in [&old, &new] {
        fs::create_dir_all(side)?;
        fs::write(side.join("xsdbind.toml"), project(&sets)?)?;
    }
    let mut cargo = workspace::cargo(&release.directory)?;
    cargo.args(["run", "--quiet", "--bin=released-generator"]).arg(old.join("xsdbind.toml"));
    ensure!(cargo.status()?.success(), "the release's generator failed");
    Project::load(new.join("xsdbind.toml"))?.generate()?.write()?;

    let index = |side: &Path, set| side.join(set).join("mod.rs");
    let mut pairs: Vec<_> = sets.keys().map(|set| (index(&old, set), index(&new, set))).collect();
    // Users of edxl see the checked-in code, whatever became of its schemas.
    let checked_in = "generated/src/lib.rs";
    pairs.push((release.directory.join(checked_in), root().join(checked_in)));
    let expander = Expander::new()?;
    let compared = pairs.par_iter().map(|(old, new)| {
        let promised = expander.surface(old)?;
        ensure!(promised.len() > 0, "{} makes nothing public", old.display());
        let lost = promised.lost_in(&expander.surface(new)?);
        let lost = lost.into_iter().map(|item| format!("{} lacks {item}", new.display()));
        Ok((promised.len(), Vec::from_iter(lost)))
    });
    let (counts, losses): (Vec<_>, Vec<_>) =
        compared.collect::<Result<Vec<_>>>()?.into_iter().unzip();
    let (count, losses) = (counts.iter().sum::<usize>(), losses.concat());
    println!("{count} public items in {} sets", pairs.len());
    Ok(losses)
}

/// The schemas of each set, by its name.
fn sets(release: &Checkout, shared: Option<&Path>) -> Result<BTreeMap<String, Vec<PathBuf>>> {
    let mut schemas = Vec::new();
    for directory in OWN_SCHEMAS {
        schemas.extend(files_in(&release.directory.join(directory))?);
    }
    schemas.extend(
        ["csd02", "csd04"].map(|it| release.directory.join(format!("schemas/{it}/ext.xsd"))),
    );
    schemas.retain(|path| path.extension().is_some_and(|extension| extension == "xsd"));
    let mut sets: Vec<_> = schemas.into_iter().map(|schema| vec![schema]).collect();
    if let Some(shared) = shared {
        sets.extend(crate::corpus::real_sets(&std::path::absolute(shared)?)?);
    }
    let name = |index: usize, schemas: &[PathBuf]| {
        format!("{index}-{}", schemas[0].file_stem().unwrap_or_default().display())
    };
    Ok(sets.into_iter().enumerate().map(|(index, set)| (name(index, &set), set)).collect())
}

fn project(sets: &BTreeMap<String, Vec<PathBuf>>) -> Result<String> {
    let mut text = String::new();
    for (name, schemas) in sets {
        let schemas: Vec<_> = schemas.iter().map(|path| format!("\"{}\"", in_toml(path))).collect();
        let schemas = schemas.join(", ");
        writeln!(text, "[sets.{name:?}]\nschemas = [{schemas}]\nout = {name:?}\nserde = true")?;
    }
    Ok(text)
}
