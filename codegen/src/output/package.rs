//! A whole crate around one or more sets of bindings.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::path::{Path, PathBuf};

use xsdbind_runtime::engine::sort::{distinct, inserted};
use xsdbind_runtime::engine::{SOURCE_DIRECTORY, quoted};

use super::{Output, relative};
use crate::config::Serde;
use crate::emit::{File, HEADER, Mount};
use crate::lower::markdown::prose;
use crate::{Config, Diagnostic, ErrorKind, Project, Result, Severity, config_error};

/// The package to write.
#[derive(Debug, Clone, Default)]
pub(crate) struct Package {
    pub name: String,
    pub directory: PathBuf,
    /// The runtime's directory, or the URL of its git repository.
    pub runtime: Option<Runtime>,
    /// Other keys of `[package]`, such as `license`.
    pub metadata: BTreeMap<String, String>,
}

#[derive(Debug, Clone)]
pub(crate) enum Runtime {
    Path(PathBuf),
    Git(String),
}

impl Runtime {
    /// A path counts from `base`.
    pub fn new(base: &Path, source: &str) -> Self {
        if source.contains("://") {
            Self::Git(source.to_owned())
        } else {
            Self::Path(base.join(source))
        }
    }
}

impl Package {
    /// A crate whose root is the one set.
    pub fn with_set(&self, config: &Config) -> Result<Output> {
        let mut output = self.skeleton()?;
        let mut files = config.files(Mount::Exported, &mut output)?;
        for index in files.iter_mut().filter(|file| file.name == "mod.rs") {
            let text = index.text.replacen('\n', &format!("\n\n{}", self.crate_head()), 1);
            *index = File { name: "lib.rs".to_owned(), text };
        }
        self.add_manifest(&[("", config)], &mut output)?;
        output.add_set(&self.directory.join("src"), files)?;
        Ok(output)
    }

    /// A crate with a module, and a default feature, for each set.
    pub fn with_sets(&self, sets: &[(&str, &Config)]) -> Result<Output> {
        let mut output = self.skeleton()?;
        let source = self.directory.join("src");
        let mut root = format!("// {HEADER}\n\n{}", self.crate_head());
        for (name, config) in sets {
            let files = config.files(Mount::Exported, &mut output)?;
            output.add_set(&source.join(name), files)?;
            let _ = write!(
                root,
                "\n/// The bindings of the set `{name}`.\n#[cfg(feature = \"{name}\")]\npub mod {name};\n"
            );
        }
        output.add(source.join("lib.rs"), root)?;
        self.add_manifest(sets, &mut output)?;
        Ok(output)
    }

    fn skeleton(&self) -> Result<Output> {
        let is_name = self.name.starts_with(|c: char| c.is_ascii_alphabetic())
            && self.name.chars().all(|c| c.is_ascii_alphanumeric() || matches!(c, '-' | '_'));
        if !is_name {
            return Err(config_error(format!("{} cannot name a crate", quoted(&self.name)), None));
        }
        let mut output = Output::default();
        output.warnings.extend(self.absent_runtime());
        output.own_tree(self.directory.join("src"));
        Ok(output)
    }

    /// Once the sets are generated, since they decide the runtime's features.
    fn add_manifest(&self, sets: &[(&str, &Config)], output: &mut Output) -> Result<()> {
        output.add(self.directory.join("Cargo.toml"), self.manifest(sets, output.needs_xsd11)?)
    }

    /// No error, since a drift check need not have the runtime checked out.
    fn absent_runtime(&self) -> Option<Diagnostic> {
        let Some(Runtime::Path(path)) = &self.runtime else { return None };
        let message = format!("the runtime {} has no Cargo.toml", quoted(&path.to_string_lossy()));
        let mut warning = Diagnostic::new(ErrorKind::Config, message);
        warning.severity = Severity::Warning;
        warning.help =
            Some("give the directory of xsdbind-runtime, or a git URL with `://`".into());
        (!path.join("Cargo.toml").is_file()).then_some(warning)
    }

    fn crate_head(&self) -> String {
        let description =
            self.metadata.get("description").map_or("XML Schema bindings.", String::as_str);
        let doc: String = prose(description)
            .iter()
            .map(|line| format!("//! {line}").trim_end().to_owned() + "\n")
            .collect();
        doc + "\n// Proving `Send` of types that hold each other can go past the usual limit.\n\
               #![recursion_limit = \"1024\"]\n"
    }

    fn manifest(&self, sets: &[(&str, &Config)], needs_xsd11: bool) -> Result<String> {
        let version = self.metadata.get("version").map_or("0.1.0", String::as_str);
        let mut text = format!(
            "# {HEADER}\n\n[package]\nname = \"{}\"\nversion = {}\nedition = \"2021\"\n",
            self.name,
            string(version)
        );
        for (key, value) in self.metadata.iter().filter(|(key, _)| *key != "version") {
            let _ = writeln!(text, "{key} = {}", string(value));
        }

        let names: Vec<_> =
            sets.iter().map(|(name, _)| *name).filter(|name| !name.is_empty()).collect();
        let feature = |(name, config): &(&str, &Config)| {
            let bases =
                config.externs.iter().filter_map(|other| other.path.strip_prefix("crate::"));
            let bases: Vec<_> = bases.filter(|base| names.contains(base)).map(string).collect();
            format!("{name} = [{}]\n", bases.join(", "))
        };
        let mut features: Vec<_> =
            sets.iter().filter(|(name, _)| !name.is_empty()).map(feature).collect();
        if !names.is_empty() {
            features.insert(
                0,
                format!(
                    "default = [{}]\n",
                    names.iter().map(|name| string(name)).collect::<Vec<_>>().join(", ")
                ),
            );
        }
        let serde_features = sets.iter().filter_map(|(_, config)| {
            if let Serde::Feature(name) = &config.serde { Some(name) } else { None }
        });
        for name in distinct(serde_features) {
            features.push(format!("{} = [\"xsdbind-runtime/serde\"]\n", key(name)));
        }
        if !features.is_empty() {
            let _ = write!(text, "\n[features]\n{}", features.concat());
        }

        let needs_serde = sets.iter().any(|(_, config)| config.serde == Serde::Always);
        let needed = [needs_serde.then_some("serde"), needs_xsd11.then_some("xsd11")];
        let needed = match Vec::from_iter(needed.into_iter().flatten().map(string)).join(", ") {
            none if none.is_empty() => none,
            list => format!(", features = [{list}]"),
        };
        let _ = writeln!(
            text,
            "\n[dependencies]\nxsdbind-runtime = {{ version = \"{}\"{}{needed} }}",
            env!("CARGO_PKG_VERSION"),
            self.runtime_source()?
        );
        let externs = sets.iter().flat_map(|(_, config)| &config.externs);
        let crates =
            externs.filter_map(|other| Some((other.crate_name()?, other.project.as_deref()?)));
        let crates: BTreeMap<_, _> = inserted(crates);
        for (name, project) in crates {
            let (name, directory) = Project::load(project)?.package_of(name);
            let _ = writeln!(
                text,
                "{} = {{ path = {} }}",
                key(&name),
                string(&relative(&self.directory, &directory)?)
            );
        }
        Ok(text)
    }

    /// Unless told otherwise, the very runtime that this generator was built with.
    fn runtime_source(&self) -> Result<String> {
        let built_with = Path::new(SOURCE_DIRECTORY);
        let is_from_registry =
            built_with.ancestors().any(|ancestor| ancestor.ends_with("registry/src"));
        Ok(match &self.runtime {
            Some(Runtime::Git(url)) => format!(", git = {}", string(url)),
            Some(Runtime::Path(path)) => {
                format!(", path = {}", string(&relative(&self.directory, path)?))
            }
            None if !is_from_registry && built_with.join("Cargo.toml").is_file() => {
                format!(", path = {}", string(SOURCE_DIRECTORY))
            }
            None => String::new(),
        })
    }
}

fn string(text: &str) -> String {
    toml_writer::ToTomlValue::to_toml_value(text)
}

fn key(text: &str) -> String {
    toml_writer::ToTomlKey::to_toml_key(text)
}
