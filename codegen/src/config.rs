//! What to generate, and how.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use crate::{Location, Result, Schema, SchemaLimits};

/// One set of schemas, and the choices about its bindings.
///
/// ```no_run
/// xsdbind::Config::new()
///     .schemas(&["schemas/order.xsd"])
///     .module("urn:example:order:2", "order")
///     .root("Order")
///     .compile()?;
/// # Ok::<(), xsdbind::Error>(())
/// ```
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct Config {
    pub(crate) schemas: Vec<PathBuf>,
    pub(crate) catalogs: Vec<PathBuf>,
    pub(crate) limits: SchemaLimits,
    /// `None` is tolerant for generating, and strict elsewhere.
    pub(crate) checks: Option<Checks>,
    /// `None` is 1.0, unless the set cannot be that.
    pub(crate) xsd: Option<XsdVersion>,
    pub(crate) wildcards: Option<Wildcards>,
    pub(crate) aliases: BTreeSet<(String, String)>,
    pub(crate) modules: BTreeMap<String, String>,
    pub(crate) renames: BTreeMap<String, String>,
    pub(crate) derives: Vec<(String, String)>,
    pub(crate) roots: Vec<String>,
    pub(crate) untyped: Vec<Untyped>,
    pub(crate) serde: Serde,
    pub(crate) names: Names,
    pub(crate) floats: Floats,
    pub(crate) accessors: bool,
    pub(crate) externs: Vec<Extern>,
    pub(crate) first_letter_help: Option<String>,
    pub(crate) other_endings: BTreeMap<String, String>,
}

/// What becomes of a schema that breaks a rule, though its meaning is plain.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Checks {
    /// It is refused, as the standard says.
    Strict,
    /// It is used.
    Tolerant,
}

/// A version of XML Schema.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum XsdVersion {
    /// XML Schema 1.0, second edition.
    V1_0,
    /// XML Schema 1.1.
    V1_1,
}

/// The most that any element wildcard may demand.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Wildcards {
    /// What the set declares is checked, and the rest is let through.
    Lax,
    /// Nothing is checked.
    Skip,
}

/// How anonymous types and groups are named.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Names {
    /// By their whole path, so that no new type renames one.
    #[default]
    Full,
    /// By the shortest end of their path that is unique.
    Short,
}

/// The Rust types of `xs:float` and `xs:double`.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Floats {
    /// `f32` and `f64`, which drop the digits that they have no room for.
    #[default]
    Native,
    /// `xs::Float` and `xs::Double`, which are written as they were read.
    Spelled,
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) enum Serde {
    #[default]
    Off,
    Always,
    /// When this Cargo feature of the crate that holds the bindings is on.
    Feature(String),
}

/// Names what is held as `AnyElement`.
#[derive(Debug, Clone)]
pub(crate) struct Untyped {
    pub path: String,
    /// In `xsdbind.toml`.
    pub location: Option<Location>,
}

/// Bindings that exist already.
#[derive(Debug, Clone)]
pub(crate) struct Extern {
    /// Their Rust path, such as `edxl::csd02`.
    pub path: String,
    /// The `xsdbind.toml` that has their set; or else the one that their crate tells Cargo of.
    pub project: Option<PathBuf>,
}

impl Config {
    /// No schemas yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds schema files. What they include or import is found from them.
    pub fn schemas(mut self, paths: &[impl AsRef<Path>]) -> Self {
        self.schemas.extend(paths.iter().map(|path| path.as_ref().to_owned()));
        self
    }

    /// Adds an OASIS XML catalog, which maps remote locations to local files.
    pub fn catalog(mut self, path: impl AsRef<Path>) -> Self {
        self.catalogs.push(path.as_ref().to_owned());
        self
    }

    /// Sets what the schemas may cost.
    pub fn limits(self, limits: SchemaLimits) -> Self {
        Self { limits, ..self }
    }

    /// Sets how strictly the schemas are checked. Without this, generating is tolerant and warns,
    /// and all else is strict.
    pub fn checks(self, checks: Checks) -> Self {
        Self { checks: Some(checks), ..self }
    }

    /// Sets the version that the schemas are read by. Without this it is 1.0, unless a schema is
    /// marked `vc:minVersion="1.1"` or uses an element, attribute or type that only 1.1 has.
    pub fn xsd(self, version: XsdVersion) -> Self {
        Self { xsd: Some(version), ..self }
    }

    /// Lets wildcards take payloads that the set does not declare. Without this, each demands what
    /// its schema says.
    pub fn wildcards(self, most: Wildcards) -> Self {
        Self { wildcards: Some(most), ..self }
    }

    /// Reads `other` as the schemas' `own`, which is what gets written.
    ///
    /// Both are local names, or both are namespaces in braces. `{}` is no namespace.
    pub fn alias(mut self, other: impl Into<String>, own: impl Into<String>) -> Self {
        self.aliases.insert((other.into(), own.into()));
        self
    }

    /// Names the module of a namespace, which is also its prefix where nothing else sets one.
    pub fn module(mut self, namespace: impl Into<String>, name: impl Into<String>) -> Self {
        self.modules.insert(namespace.into(), name.into());
        self
    }

    /// Renames what would be generated as `path`: `module::Type`, `module::Type::field` or
    /// `module::Type::Variant`.
    pub fn rename(mut self, path: impl Into<String>, name: impl Into<String>) -> Self {
        self.renames.insert(path.into(), name.into());
        self
    }

    /// Sets how anonymous types and groups are named.
    pub fn names(self, names: Names) -> Self {
        Self { names, ..self }
    }

    /// Sets the Rust types of `xs:float` and `xs:double`.
    pub fn floats(self, floats: Floats) -> Self {
        Self { floats, ..self }
    }

    /// Gives each `xsi:type` enum a method for each field that all its variants inherit, and `From`
    /// for each variant.
    pub fn accessors(self) -> Self {
        Self { accessors: true, ..self }
    }

    /// Adds a derive to the type `module::Type`, to all of `module::*`, or to all types with `*`.
    pub fn derive(mut self, types: impl Into<String>, derive: impl Into<String>) -> Self {
        self.derives.push((types.into(), derive.into()));
        self
    }

    /// Keeps only what this global element, and any other roots, can reach.
    ///
    /// The name is `local`, `module:local` or `{namespace}local`.
    pub fn root(mut self, element: impl Into<String>) -> Self {
        self.roots.push(element.into());
        self
    }

    /// Holds these elements as `AnyElement`, and generates no type for what only they reach.
    ///
    /// They are validated in full, when read and when written, and their JSON stays as it is.
    /// `xsdbind generate --explain` lists the names that save most.
    ///
    /// | `path` | Names |
    /// |---|---|
    /// | `local`, `module:local`, `{namespace}local` | Every element and type of that name |
    /// | `module:*`, `{namespace}*` | Every element and type of that namespace |
    /// | `/name`, `~name` | Only the global element, or only the type |
    /// | `path/child` | The declaration of that child, wherever it is inherited or referred to |
    ///
    /// | Named | What holds an `AnyElement` |
    /// |---|---|
    /// | An element | Its field, which takes its substitutes and `xsi:nil` too. As a root, its content |
    /// | A type | Each element that is declared with it, or with an alias of its Rust type, whatever its `xsi:type` |
    /// | A substitute, a derived type or the type of an alternative | Its variant, and those that stand in that enum by way of it |
    ///
    /// A path that names nothing is an error. There is a warning for one that changes nothing, and
    /// for a simple type that an attribute or a text still needs. Without [`root`](Self::root),
    /// each other global element is a root, and keeps its types. The types of an
    /// [`extern_path`](Self::extern_path) stay as their own set has them.
    pub fn untyped(mut self, path: impl Into<String>) -> Self {
        self.untyped.push(Untyped { path: path.into(), location: None });
        self
    }

    /// Implements `Serialize` and `Deserialize`. This needs the runtime's `serde` feature.
    pub fn serde(self) -> Self {
        Self { serde: Serde::Always, ..self }
    }

    /// The same, but only when your crate's feature of this name is on.
    pub fn serde_feature(self, feature: impl Into<String>) -> Self {
        Self { serde: Serde::Feature(feature.into()), ..self }
    }

    /// Uses the types at `path`, such as `edxl::csd02`, for every component that they cover.
    ///
    /// For a build script. The crate must be a direct dependency, and publish its `xsdbind.toml`
    /// as the `xsdbind_toml` metadata of its `links` key.
    pub fn extern_path(mut self, path: impl Into<String>) -> Self {
        self.externs.push(Extern { path: path.into(), project: None });
        self
    }

    /// The same, given the `xsdbind.toml` that generated them. The last part of `path` names the set.
    pub fn extern_path_from(
        mut self,
        path: impl Into<String>,
        xsdbind_toml: impl AsRef<Path>,
    ) -> Self {
        self.externs
            .push(Extern { path: path.into(), project: Some(xsdbind_toml.as_ref().to_owned()) });
        self
    }

    /// Loads the schemas to validate with, without generating anything.
    pub fn load(&self) -> Result<Schema> {
        Schema::new(self)
    }
}
