//! The keys of `xsdbind.toml`.

use std::collections::BTreeMap;
use std::path::Path;

use toml::de::DeTable;
use xsdbind_runtime::engine::{decode, quoted};

use super::compare::Accepted;
use super::table::{Entry, Table, fault};
use super::{Project, Set};
use crate::config::Untyped;
use crate::layout::is_module_name;
use crate::load::locate::Address;
use crate::output::package::{Package, Runtime};
use crate::{Checks, Config, Floats, Names, Result, SchemaLimits, Severity, Wildcards, XsdVersion};

/// The newest format that this release reads.
const FORMAT: usize = 1;

const PACKAGE_METADATA: [&str; 6] =
    ["version", "description", "license", "repository", "homepage", "rust-version"];

pub(super) fn project(path: &Path, bytes: &[u8]) -> Result<Project> {
    let text = decode(bytes)?;
    let parsed = DeTable::parse(&text).map_err(|error| {
        fault(&text, error.span().unwrap_or_default(), error.message().to_owned())
    })?;
    let (root, base) = (Table::root(&text, parsed.get_ref()), directory_of(path));
    if let Some(format) = root.get("format")
        && format.number()? != FORMAT
    {
        return Err(format.fault(format!("this xsdbind reads format {FORMAT} only")));
    }
    root.allow_only(&["format", "fingerprint", "crate", "sets", "accept"])?;
    let package = root.get("crate").map(|entry| package(base, &entry.table()?)).transpose()?;
    let sets = root.require("sets")?.table()?;
    let sets =
        sets.entries().map(|entry| set(path, entry, package.is_some())).collect::<Result<_>>()?;
    Ok(Project {
        path: path.to_owned(),
        sets,
        package,
        accepted: accepted(path, &root)?,
        fingerprint: root.string("fingerprint")?.map(|file| base.join(file)),
    })
}

/// Where the paths in a file count from.
pub(super) fn directory_of(file: &Path) -> &Path {
    file.parent().unwrap_or(Path::new(""))
}

/// Of a `Cargo.toml`.
pub(super) fn package_name(manifest: &str) -> Option<String> {
    let parsed = DeTable::parse(manifest).ok()?;
    let package = Table::root(manifest, parsed.get_ref()).get("package")?.table().ok()?;
    package.string("name").ok()?.map(str::to_owned)
}

/// It stands apart from the sets, since the removal of one can be accepted too.
fn accepted(file: &Path, root: &Table<'_>) -> Result<Vec<Accepted>> {
    let mut accepted = Vec::new();
    for entry in root.entries_of("accept")? {
        for path in entry.strings()? {
            let set = entry.key();
            let message = format!("{} matches no break in the set {}", quoted(path), quoted(set));
            let mut if_unused =
                entry.fault(message).in_file(&file.display().to_string()).first().clone();
            if_unused.severity = Severity::Warning;
            if_unused.help = Some("remove it, or it will hide the next break there".to_owned());
            accepted.push(Accepted { set: set.to_owned(), path: path.to_owned(), if_unused });
        }
    }
    Ok(accepted)
}

fn package(base: &Path, table: &Table<'_>) -> Result<Package> {
    table.allow_only(&[["name", "out", "runtime"].as_slice(), &PACKAGE_METADATA].concat())?;
    let mut package = Package {
        name: table.require("name")?.string()?.to_owned(),
        directory: base.join(table.require("out")?.string()?),
        runtime: table.string("runtime")?.map(|source| Runtime::new(base, source)),
        metadata: BTreeMap::new(),
    };
    for entry in table.entries().filter(|entry| PACKAGE_METADATA.contains(&entry.key())) {
        package.metadata.insert(entry.key().to_owned(), entry.string()?.to_owned());
    }
    Ok(package)
}

fn set(file: &Path, entry: Entry<'_>, has_package: bool) -> Result<Set> {
    let (table, base) = (entry.table()?, directory_of(file));
    table.allow_only(&[
        "schemas",
        "catalogs",
        "xsd",
        "checks",
        "wildcards",
        "alias",
        "out",
        "roots",
        "untyped",
        "serde",
        "names",
        "floats",
        "accessors",
        "first-letter-help",
        "other-endings",
        "modules",
        "rename",
        "derive",
        "extern",
        "limits",
    ])?;
    let out =
        if has_package { table.string("out")? } else { Some(table.require("out")?.string()?) };
    if out.is_none()
        && (!is_module_name(entry.key()) || matches!(entry.key(), "default" | "lib" | "main"))
    {
        return Err(entry.fault(format!(
            "{} cannot name a module and a feature of the crate",
            quoted(entry.key())
        )));
    }
    Ok(Set {
        name: entry.key().to_owned(),
        out: out.map(|out| base.join(out)),
        config: config(file, &table)?,
    })
}

fn config(file: &Path, table: &Table<'_>) -> Result<Config> {
    let base = directory_of(file);
    let schema = |name: &str| match Address::of_argument(Path::new(name)) {
        Address::File(path) => base.join(path),
        Address::Remote(url) => url.into(),
    };
    let schemas: Vec<_> = table.require("schemas")?.strings()?.into_iter().map(schema).collect();
    if schemas.is_empty() {
        return Err(table.fault("the set has no schemas".to_owned()));
    }
    let mut config = Config::new().schemas(&schemas);
    config = table
        .strings("catalogs")?
        .into_iter()
        .fold(config, |config, path| config.catalog(base.join(path)));
    config = table.strings("roots")?.into_iter().fold(config, Config::root);
    for item in table.get("untyped").map_or(Ok(Vec::new()), Entry::items)? {
        let mut location = item.location();
        location.file = Some(file.display().to_string());
        config.untyped.push(Untyped { path: item.string()?.to_owned(), location: Some(location) });
    }
    config.xsd = table.choice("xsd", &[("1.0", XsdVersion::V1_0), ("1.1", XsdVersion::V1_1)])?;
    config.checks =
        table.choice("checks", &[("strict", Checks::Strict), ("tolerant", Checks::Tolerant)])?;
    config.wildcards =
        table.choice("wildcards", &[("lax", Wildcards::Lax), ("skip", Wildcards::Skip)])?;
    let names = table.choice("names", &[("full", Names::Full), ("short", Names::Short)])?;
    let floats = [("native", Floats::Native), ("spelled", Floats::Spelled)];
    config.names = names.unwrap_or_default();
    config.floats = table.choice("floats", &floats)?.unwrap_or_default();
    if let Some(entry) = table.get("accessors") {
        let refusal = || entry.fault("`accessors` must be `true` or `false`".to_owned());
        config.accessors = entry.boolean().ok_or_else(refusal)?;
    }
    for entry in table.entries_of("alias")? {
        config =
            entry.strings()?.into_iter().fold(config, |config, own| config.alias(entry.key(), own));
    }
    config.first_letter_help = table.string("first-letter-help")?.map(str::to_owned);
    for entry in table.entries_of("other-endings")? {
        if config.first_letter_help.is_none() {
            return Err(
                entry.fault("`other-endings` needs a `first-letter-help` to give".to_owned())
            );
        }
        config.other_endings.insert(entry.key().to_owned(), entry.string()?.to_owned());
    }
    config = match table.get("serde").map(|serde| (serde, serde.boolean())) {
        None | Some((_, Some(false))) => config,
        Some((_, Some(true))) => config.serde(),
        Some((feature, None)) => config.serde_feature(feature.string()?),
    };
    for entry in table.entries_of("modules")? {
        config = config.module(entry.key(), entry.string()?);
    }
    for entry in table.entries_of("rename")? {
        config = config.rename(entry.key(), entry.string()?);
    }
    for entry in table.entries_of("derive")? {
        config = entry
            .strings()?
            .into_iter()
            .fold(config, |config, derive| config.derive(entry.key(), derive));
    }
    for entry in table.entries_of("extern")? {
        config = config.extern_path_from(entry.key(), base.join(entry.string()?));
    }
    match table.get("limits") {
        Some(entry) => Ok(config.limits(limits(&entry.table()?)?)),
        None => Ok(config),
    }
}

fn limits(table: &Table<'_>) -> Result<SchemaLimits> {
    let mut limits = SchemaLimits::default();
    let fields = [
        ("bytes", &mut limits.bytes),
        ("depth", &mut limits.depth),
        ("particles", &mut limits.particles),
        ("errors", &mut limits.errors),
    ];
    table.allow_only(&fields.each_ref().map(|(key, _)| *key))?;
    for (key, field) in fields {
        *field = table.get(key).map_or(Ok(*field), Entry::number)?;
    }
    Ok(limits)
}
