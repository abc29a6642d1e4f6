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
///
/// Tolerant checks accept a restriction or redefined group that breaks the rules for particles,
/// ambiguous content, and a needless escape or loose hyphen in a pattern. These stay errors:
///
/// - Two elements, where taking the first would refuse a document that the model describes. In
///   `(a, b) | (a, c)` that is `a, c`, and the error says so. The same goes where the first is
///   declared more narrowly, or the model is too large to tell.
/// - Two wildcards that compete, and one name with two types in a model.
/// - A restriction that adds an attribute or mixed content, or widens a facet.
/// - An escaped letter or digit that XSD lacks, such as `\b`, and other syntax from other dialects,
///   such as `(?:`.
///
/// Where content is ambiguous, a value must still read back as it was written. So writing refuses
/// an `AnyElement` that a declared element would take, and the second of two fields where a reader
/// would fill the first. An alternative that repeats an earlier reference to the same element has
/// no variant.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Checks {
    /// It is refused, as the standard says.
    Strict,
    /// It is used.
    Tolerant,
}

/// A version of XML Schema.
///
/// One version holds for a whole set. Under 1.1:
///
/// - A test that can never be evaluated is an error when the schema loads. One that raises an error
///   on a document fails, and the message says why.
/// - A test sees its element and what lies below, with typed values. `doc()` and its like open
///   nothing. The implicit timezone is UTC, and `base-uri()` knows only `xml:base`.
/// - `assertion_bytes` and `assertion_steps` of [`Limits`](crate::Limits) bound each test, not a
///   whole document. A simple type's tests always have the default limits.
/// - A lenient read drops an optional element that fails an assertion, with a warning. It refuses
///   the document if the element is required.
/// - [`Schema::diff`] proves nothing about a test. Removing an assertion is compatible. A new or
///   changed assertion or alternative may break, and so may a change that an assertion could see,
///   or a changed content model beside open content or `notQName`.
/// - [`Schema::sample`] picks attributes that select an alternative, and makes no open content. It
///   meets assertions only by trying again with other content, so a sample can be smaller than was
///   asked for, and the command then warns. If no try passes, it names the assertion.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum XsdVersion {
    /// XML Schema 1.0, second edition.
    V1_0,
    /// XML Schema 1.1.
    V1_1,
}

/// The most that any element wildcard may demand, that of `xs:anyType` and open content included.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Wildcards {
    /// What the set declares is checked, and the rest is let through. So is an `xsi:type` from a
    /// namespace that the set lacks.
    Lax,
    /// Nothing is checked.
    Skip,
}

/// How anonymous types and groups are named.
///
/// Under either choice, names follow the schema through heck, and clashes are settled as below. An
/// addition that clashes can take a name over, as the value `Foo` does from `foo`, and
/// [`Schema::diff`] says so.
///
/// | Case | Result |
/// |---|---|
/// | anonymous type | Its path: `alert/info` is `AlertInfo`. That of the global element `alert` is `AlertType` |
/// | element named as a type | `OrderElement` |
/// | attribute named as an element | `grade_attribute` |
/// | one name in two namespaces | With its prefix: `tagging_grade` |
/// | one name twice in a sequence | `slice`, `slice_2` |
/// | keyword, or a name from the prelude | `type_`, `SelfValue`, `OptionType` |
/// | symbols and digits | `A+` is `APlus`, `-7` is `Minus7`, `7.0` is `V7_0`, and the empty string is `Empty` |
/// | differs only in punctuation or case | `AUnderscoreB`, `FooLower` |
/// | not ASCII | Transliterated: `Größe` is `Grosse` |
/// | anything else | A digest of the XML name is added |
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Names {
    /// By their whole path, so that no new type renames one.
    #[default]
    Full,
    /// By the shortest end of their path that is unique in their module. Words that end one step
    /// and start the next are said once.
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

    /// Adds schema or WSDL files, or URLs that a catalog maps. What they include or import is found
    /// from them.
    ///
    /// A missing file is an error as soon as a reference needs something from it. Otherwise:
    ///
    /// | Missing | `diff` | `generate` and `sample` | `validate`, which follows the standard |
    /// |---|---|---|---|
    /// | An include | Error | Error | Warning |
    /// | An import | Error; a warning if both sides lack the same URL | Warning; an error if nothing is left to generate | Warning |
    /// | An import of a namespace that the set has from a file of the same name | Nothing | Nothing | Nothing |
    /// | What a WSDL itself imports | Error | Error | Error |
    ///
    /// A file that its `vc:` condition rules out counts as a missing import, or as a missing
    /// include if you named it.
    pub fn schemas(mut self, paths: &[impl AsRef<Path>]) -> Self {
        self.schemas.extend(paths.iter().map(|path| path.as_ref().to_owned()));
        self
    }

    /// Adds an OASIS XML catalog, which maps remote locations to local files.
    ///
    /// Tools differ on whether a location is a URI, a system identifier or a public one, so it is
    /// looked up as all three. An import's file is the first of these that exists:
    ///
    /// 1. What the catalogs give for the location as written.
    /// 2. The location, counted from the importing file and any `xml:base`.
    /// 3. What the catalogs give for the location as an absolute URL.
    /// 4. What they give for the namespace.
    ///
    /// A `nextCatalog` or delegate that cannot be read is passed over, with a warning if a lookup
    /// needed it.
    ///
    /// The schema of `xsi:` is always built in. Unless a catalog or the location leads to a file,
    /// so is that of `xml:`, and that of XLink 1.1 for `www.w3.org/1999/xlink.xsd` and
    /// `www.w3.org/XML/2008/06/xlink.xsd`, over `http` or `https`.
    pub fn catalog(mut self, path: impl AsRef<Path>) -> Self {
        self.catalogs.push(path.as_ref().to_owned());
        self
    }

    /// Sets what the schemas may cost.
    pub fn limits(self, limits: SchemaLimits) -> Self {
        Self { limits, ..self }
    }

    /// Sets how strictly the schemas are checked.
    ///
    /// Without this, generating and `xsdbind diff --against` are tolerant, with one warning for
    /// each kind of fault, and all else is strict. Strict checks say which of the faults tolerant
    /// ones would accept.
    pub fn checks(self, checks: Checks) -> Self {
        Self { checks: Some(checks), ..self }
    }

    /// Sets the version that the schemas are read by. Without this it is 1.0, unless a schema is
    /// marked `vc:minVersion="1.1"` or uses an element, attribute or type that only 1.1 has.
    ///
    /// Elements that the `vc:` attributes exclude for 1.0 do not count.
    pub fn xsd(self, version: XsdVersion) -> Self {
        Self { xsd: Some(version), ..self }
    }

    /// Lets wildcards take payloads that the set does not declare. Without this, each demands what
    /// its schema says.
    ///
    /// A lenient read keeps a payload from a namespace that the set lacks even without this, with a
    /// warning. Those bindings still refuse to write it.
    pub fn wildcards(self, most: Wildcards) -> Self {
        Self { wildcards: Some(most), ..self }
    }

    /// Reads `other` as the schemas' `own`, which is what gets written.
    ///
    /// Both are local names, or both are namespaces in braces. `{}` is no namespace.
    ///
    /// - Another namespace is replaced wherever it is declared, so also in `QName` values and
    ///   inside payloads. It may not be one of the set's own.
    /// - No namespace, or another spelling, is tried only where the name as written is not
    ///   declared: for the root, among the parent's children, among the element's attributes, and
    ///   in `xsi:type`. Either may stand for several: repeat the call, or give a list in
    ///   `xsdbind.toml`. An element that a wildcard takes keeps its name.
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
    ///
    /// A method gives `&T`, `Option<&T>` or `&[T]`, whichever fits every variant. One that would
    /// hide another method ends in `_field`, as `validate_field` does. There is none for a field
    /// whose Rust type differs between variants, as that of an anonymous group does, or where a
    /// variant is from other bindings.
    ///
    /// It is off by default, because it would clash with a `From` or a method that you have written
    /// for the same enum.
    pub fn accessors(self) -> Self {
        Self { accessors: true, ..self }
    }

    /// Adds a derive to the type `module::Type`, to all of `module::*`, or to all types with `*`.
    ///
    /// `Eq`, `Hash`, `PartialOrd`, `Ord`, `Copy` and `Default` depend on what a type holds: a
    /// double has no `Eq`, a date no `Ord`, and an enum no `Default`. Under a `*` they go on every
    /// type that can have them. For a type that is named, it is an error if a field lacks the
    /// trait, and the error names the field. If the field is of a generated type that is not asked
    /// for the trait, that is a warning, since you may implement it by hand. `Ord` brings `Eq` and
    /// `PartialOrd` with it. Any other derive goes on every type that the path matches.
    ///
    /// Of the derives for `*`, `Document` takes only `Eq` and `Hash`, where every global element
    /// has them.
    pub fn derive(mut self, types: impl Into<String>, derive: impl Into<String>) -> Self {
        self.derives.push((types.into(), derive.into()));
        self
    }

    /// Keeps only what this global element, and any other roots, can reach.
    ///
    /// The name is `local`, `module:local` or `{namespace}local`.
    ///
    /// That includes substitutes, types that `xsi:type` can name, and whatever a wildcard would
    /// check. A type is left out if `xsi:type` could name it only in place of a built-in type,
    /// `xs:anyType` included, or of a union, or in open content. A document that names it is
    /// refused.
    pub fn root(mut self, element: impl Into<String>) -> Self {
        self.roots.push(element.into());
        self
    }

    /// Holds these elements as `AnyElement`, and generates no type for what only they reach.
    ///
    /// They are validated in full, when read and when written. Their JSON has the same keys, but
    /// keeps what an `AnyElement` does: each value's spelling, so that the integer `05` is the string
    /// `"05"`, the order of attributes, and instructions in mixed content. Typed bindings read it too.
    ///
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

    /// Uses the types at `path`, such as `edxl::csd02`, for every component that they cover. It is
    /// for a build script, and the crate must be a direct dependency.
    ///
    /// Your schemas' copies of the files are compared with those behind the other bindings:
    ///
    /// | In your copy | Result |
    /// |---|---|
    /// | Other file layout, prefixes or documentation | The other bindings' type |
    /// | Another spelling of a value, or another order of declarations, attributes, enumerations or alternatives | The other bindings' type |
    /// | A component that they lack | It is generated, in your module for that namespace, beside re-exports of theirs |
    /// | Any other difference in a type or global element | An error that names it, with its file and line and what differs |
    ///
    /// - Global elements, such as `ct::WeatherInfo`, are generated again so that they validate
    ///   against your whole set. Their content is the other bindings' type.
    /// - If you derive a type from one of theirs, or add to a substitution group, your own fields
    ///   get an enum with room for it. Their structs have no such room: a document that puts your
    ///   addition inside one is refused, with "this Rust type cannot hold".
    /// - The other bindings' aliases for spellings hold in yours too.
    /// - With `serde`, turn on the other crate's `serde` feature too.
    ///
    /// To let this find your own crate's bindings, package its `xsdbind.toml` and schemas, set
    /// `links` in its `Cargo.toml` to the crate's name, and print
    /// `cargo::metadata=xsdbind_toml=ABSOLUTE_PATH` from its build script.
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
