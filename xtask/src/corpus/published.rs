//! Holds the schemas that we wrote to those that OASIS and the W3C published.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use xsdbind::{Config, Schema};

use super::listed::CATALOG;
use crate::scratch::Scratch;

const MODULES: [(&str, &str); 8] = [
    ("urn:oasis:names:tc:emergency:edxl:ct:1.0", "ct"),
    ("urn:oasis:names:tc:emergency:edxl:gsf:1.0", "gsf"),
    ("urn:oasis:names:tc:emergency:edxl:extension:1.0", "ext"),
    ("urn:oasis:names:tc:emergency:edxl:ciq:1.0:ct", "ciq"),
    ("urn:oasis:names:tc:emergency:edxl:ciq:1.0:xal", "xal"),
    ("urn:oasis:names:tc:emergency:edxl:ciq:1.0:xnl", "xnl"),
    ("urn:oasis:names:tc:emergency:edxl:ciq:1.0:xpil", "xpil"),
    ("http://www.opengis.net/gml/3.2", "gml"),
];

/// Our schema in `schemas/`, OASIS's in `corpus/edxl/`, its namespace, and the modules to compare.
const STANDARDS: [(&str, &str, &str, &[&str]); 5] = [
    ("cap/v1_1.xsd", "cap-1.1/CAP-v1.1.xsd", "cap:1.1", &["cap"]),
    ("cap/v1_2.xsd", "cap-1.2/CAP-v1.2.xsd", "cap:1.2", &["cap"]),
    ("de/v1_0.xsd", "de-1.0/EDXL-DE_Schema_v1.0.xsd", "EDXL:DE:1.0", &["de"]),
    ("de/v2_0.xsd", "de-2.0-cs02/edxl-de-v2.0-wd11.xsd", "EDXL:DE:2.0", &["de"]),
    ("de/v2_0_cs01.xsd", "de-2.0-cs01/schema/edxl-de-v2.0-wd09.xsd", "EDXL:DE:2.0", &["de", "ct"]),
];

/// HAVE 2.0 wd08 uses two types that nothing defines. Each use must be named at its line.
pub fn refuses_undefined_types(shared: &Path) -> Result<()> {
    const UNDEFINED: [&str; 2] = ["OBSOLETE_SecurityStatusType", "ListExtensionType"];
    let schema = shared.join("corpus/edxl/have-2.0-wd08/edxl-have-v2.0-working-draft.xsd");
    let config = Config::new().schemas(&[&schema]).catalog(shared.join(CATALOG));
    let Err(error) = config.generate("never-written") else { bail!("HAVE 2.0 wd08 is accepted") };
    let text = fs::read_to_string(&schema)?;
    let name_in = |text: &str| UNDEFINED.into_iter().find(|name| text.contains(name));
    let uses: BTreeSet<_> =
        (1..).zip(text.lines()).filter_map(|(line, text)| Some((line, name_in(text)?))).collect();
    let reported = error.diagnostics().iter().map(|fault| {
        fault.location.as_ref().map(|location| location.line).zip(name_in(&fault.message))
    });
    ensure!(
        reported.collect::<Option<BTreeSet<_>>>().as_ref() == Some(&uses),
        "HAVE 2.0 wd08 should be refused for {uses:?}, not:\n{error}"
    );
    Ok(())
}

/// `diff` must find nothing between the built-in XLink and the W3C's, either way.
pub fn same_xlink(shared: &Path) -> Result<()> {
    let ours = crate::workspace::root().join("codegen/src/load/built_in/xlink.xsd");
    let theirs = shared.join("corpus/edxl/w3c/xlink.xsd");
    let (ours, theirs) = (Schema::load(&[ours])?, Schema::load(&[theirs])?);
    let changes = [ours.diff(&theirs)?, theirs.diff(&ours)?].concat();
    let changes: Vec<_> = changes.iter().map(ToString::to_string).collect();
    ensure!(changes.is_empty(), "the built-in XLink differs:\n{}", changes.join("\n"));
    Ok(())
}

/// The OASIS files and ours must give the same code, doc comments and order aside.
pub fn same_code(shared: &Path, scratch: &Scratch) -> Result<()> {
    let (root, base) = (crate::workspace::root(), || Config::new().catalog(shared.join(CATALOG)));
    let compare = |ours: &str, theirs: &str, config: &dyn Fn() -> Config, modules: &[&str]| {
        let generate = |name: &str, schema: PathBuf| {
            config()
                .schemas(&[schema])
                .generate(scratch.path(name))?
                .write()
                .map(|_| scratch.path(name))
        };
        let theirs = generate("oasis", shared.join("corpus/edxl").join(theirs))?;
        same_modules(&generate("ours", root.join("schemas").join(ours))?, &theirs, modules)
            .with_context(|| format!("schemas/{ours} differs from the OASIS files"))
    };
    let common = || MODULES.iter().fold(base(), |config, (uri, name)| config.module(*uri, *name));
    let modules = MODULES.map(|(_, module)| module);
    compare("csd02/ext.xsd", "ct-1.0-wd05/edxl-ext-v1.0.xsd", &common, &modules)?;
    for (ours, theirs, namespace, modules) in STANDARDS {
        // Building on csd02 also holds their copies of the Common Types to it.
        let config = || {
            let config =
                base().module(format!("urn:oasis:names:tc:emergency:{namespace}"), modules[0]);
            match namespace {
                "EDXL:DE:2.0" => config.extern_path_from("edxl::csd02", root.join("xsdbind.toml")),
                _ => config,
            }
        };
        compare(ours, theirs, &config, modules)?;
    }
    Ok(())
}

fn same_modules(ours: &Path, theirs: &Path, modules: &[&str]) -> Result<()> {
    for module in modules.iter().chain(&["document"]) {
        let read = |directory: &Path| {
            let path = directory.join(format!("{module}.rs"));
            fs::read_to_string(&path).with_context(|| format!("cannot read {}", path.display()))
        };
        let mut surplus = BTreeMap::<String, i32>::new();
        for (code, count) in [(read(ours)?, 1), (read(theirs)?, -1)] {
            units(&code).into_iter().for_each(|unit| *surplus.entry(unit).or_default() += count);
        }
        if let Some((unit, count)) = surplus.iter().find(|(_, count)| **count != 0) {
            let side = if *count > 0 { "ours give" } else { "the OASIS files give" };
            bail!("in {module}.rs, only {side}:\n{unit}");
        }
    }
    Ok(())
}

/// The parts whose order does not count, without comments: the items, the tags, and the entries of
/// the description's tables. Order within each part does count.
fn units(code: &str) -> Vec<String> {
    let (mut units, mut unit) = (Vec::new(), String::new());
    let mut deepest_end = 0;
    for line in code.lines().filter(|line| !line.trim_start().starts_with("//")) {
        match line {
            "pub mod tags {" => deepest_end = 4,
            "pub(super) mod description {" => deepest_end = 12,
            _ => {}
        }
        unit.push_str(line);
        unit.push('\n');
        let is_shallow = line.len() - line.trim_start().len() <= deepest_end;
        let opens_table = line.starts_with("    const ") && line.ends_with('[');
        if is_shallow && (line.ends_with([';', '}', ',']) || opens_table || deepest_end == 4) {
            units.push(std::mem::take(&mut unit));
        }
    }
    units.push(unit);
    units
}
