//! Compares two schemas: what each change does to documents, and to code that uses the bindings.
//!
//! Every global element and named type of the old schema is paired with one of the new, and each
//! pair must prove that the new one accepts what the old one did. A pair may assume as much of the
//! pairs that it refers to, since those answer for themselves. That is why a change is reported
//! once, and why no line that says "compatible" hides a break that no other line shows.

mod attributes;
mod bindings;
mod comparer;
mod complex;
mod content;
mod elements;
mod facets;
mod finding;
mod globals;
mod inputs;
mod lines;
mod modules;
mod pairing;
mod partners;
mod report;
mod settings;
mod side;
mod simple;
mod witness;
mod xsd11;

use std::collections::HashSet;
use std::fmt;

use xsdbind_runtime::engine::sort::{inserted, sort_by};

pub(crate) use self::inputs::read_from_work_tree;
use self::lines::Lines;
use self::pairing::Pairing;
pub use self::report::{Comparison, Reported, compare_schemas};
pub(crate) use self::settings::Settings;
use self::side::Side;
pub use self::witness::Witness;
use crate::layout::has_fixed_module;
use crate::lower::Existing;
use crate::{Config, Location, Result, Schema};

/// One difference between two schemas. It displays as one line.
///
/// A change that many types inherit is one change, and so is a rename. A rename is a change of
/// letter case, or a new name for the same definition in the same place. When a target namespace
/// changes, one change says so, and the components are still paired and compared.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Change {
    /// The component: `p:Type`, `/p:element`, `p:Type/child`, `p:Type/@attribute`, or `/` for all.
    pub path: String,
    /// What of it changed, such as `maxLength`, `element` or `name`.
    pub aspect: &'static str,
    /// What that was, unless it was added.
    pub old: Option<String>,
    /// What that is, unless it was removed.
    pub new: Option<String>,
    /// Its place in the old schema.
    pub old_location: Option<Location>,
    /// Its place in the new schema.
    pub new_location: Option<Location>,
    /// Whether every document that was valid stays valid.
    pub documents: Verdict,
    /// Which documents fail, or whatever else explains the verdict.
    pub documents_note: Option<String>,
    /// Whether all code that was written against the old bindings still compiles.
    pub rust: Verdict,
    /// What differs in the bindings.
    pub rust_note: Option<String>,
}

/// What a change does. The worse verdict is the greater.
///
/// # Documents
///
/// Any global element may be a root, and every named type counts as used, since other schemas may
/// import it.
///
/// | Change | Verdict |
/// |---|---|
/// | A wider bound, length or digit count; one more enumeration value; a removed facet | compatible |
/// | A base type with every old spelling, such as `int` to `long` | compatible |
/// | `int` to `unsignedInt`, whatever the bounds | breaking: `+1` is refused |
/// | `token` to `string` with the same facets | possibly breaking: spaces around the value now count |
/// | A changed or added pattern, without `--witness` | possibly breaking, unless the old patterns remain as alternatives or every enumerated value matches |
/// | A content model that accepts every old sequence of children, however it is grouped | compatible |
/// | Regrouping around very large counts, when the search runs out of steps | possibly breaking |
/// | A named type removed, renamed, made anonymous or blocked; an element's type replaced by one that the old does not derive from | possibly breaking, if `xsi:type` could name the old one |
/// | A new global element or attribute | compatible, unless a wildcard or `xs:anyType` let that name through unchecked |
/// | Under [tolerant checks](crate::Checks), an element that takes children from a wildcard | breaking, unless it accepts all that the wildcard did |
/// | A new `key`, `unique` or `keyref`; a type that becomes or stops being an ID | possibly breaking |
/// | A type or default that changes how a key or fixed value compares | possibly breaking |
///
/// The proof makes one assumption. Where a schema declares no ID and no IDREF, a change to
/// `processContents="skip"` is compatible, although a document could have made both with
/// `xsi:type`.
///
/// # Rust
///
/// The bindings of both sides are worked out and compared: type names, fields, variants, boxes and
/// the parameters of `new`. The verdict is `breaking` if any code could stop compiling, and the
/// note says what code. An added field breaks struct literals, and an added variant breaks
/// exhaustive matches. Code that calls `new` and ends its matches with `_` survives an optional
/// field or a variant, unless the note says that a name "now stands for" other XML: such code
/// compiles, and writes something else.
///
/// `xsdbind diff --against` compares the bindings that each side generates, and reports a derive,
/// an extern, `serde` or `accessors` that is gone.
///
/// A comparison of two files uses the default configuration, and keeps each namespace's old module
/// name. A module is named after its namespace's prefix, so name it in `xsdbind.toml` before you
/// change the prefix. A module name that passes from one namespace to another, as a new import can
/// bring about, has a line with the aspect `module`. Naming the module in `xsdbind.toml` prevents
/// that too.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Verdict {
    /// Proved to break nothing.
    Compatible,
    /// Not proved compatible, or it breaks only unusual documents.
    PossiblyBreaking,
    /// It refuses something that was allowed.
    Breaking,
}

impl Schema {
    /// What changed from this schema to `new`, by path.
    ///
    /// File layout, prefixes, the order of declarations, documentation and the spelling of numbers
    /// do not count. It is an error if an include or import of either side led nowhere.
    ///
    /// ```no_run
    /// use xsdbind::{Schema, Verdict};
    ///
    /// let changes = Schema::load(&["old/order.xsd"])?.diff(&Schema::load(&["order.xsd"])?)?;
    /// assert!(changes.iter().all(|change| change.documents == Verdict::Compatible));
    /// # Ok::<(), xsdbind::Error>(())
    /// ```
    pub fn diff(&self, new: &Schema) -> Result<Vec<Change>> {
        Ok(self.compare(new, None, false)?.into_iter().map(|line| line.change).collect())
    }

    /// Without `settings`, the bindings are those of the default configuration.
    pub(crate) fn compare(
        &self,
        new: &Schema,
        settings: Option<[&Settings; 2]>,
        wants_witnesses: bool,
    ) -> Result<Vec<Reported>> {
        let schemas = [self, new];
        inputs::require_whole(schemas)?;
        let shared =
            inputs::shared_files(&self.provenance, &new.provenance).filter(|_| settings.is_none());
        let [old_default, mut new_default] = [self, new].map(|it| Settings {
            config: Config::new().names(it.names),
            existing: Existing::default(),
        });
        let old = Side::new(&self.model, settings.map_or(&old_default, |it| it[0]))?;
        // Modules are named after prefixes and files, which do not count.
        let kept: HashSet<_> = new.model.files.iter().map(|file| &file.namespace).collect();
        let modules = (old.layout.namespaces.iter())
            .filter(|namespace| kept.contains(&namespace.uri) && !has_fixed_module(&namespace.uri))
            .map(|namespace| (namespace.uri.clone(), namespace.module.clone()));
        new_default.config.modules = inserted(modules);
        let new = Side::new(&new.model, settings.map_or(&new_default, |it| it[1]))?;

        let pairing = Pairing::new(&old, &new);
        let (findings, type_pairs) = comparer::compare(&old, &new, &pairing);
        let mut findings = finding::merged(findings);
        xsd11::qualify(&old, &new, &mut findings);
        findings.extend(settings::compare(&old, &new, &pairing));
        bindings::judge(&old, &new, &pairing, &type_pairs, &mut findings)?;
        let named = settings.map(|it| it.map(|it| it.config.modules.clone())).unwrap_or_default();
        findings.extend(modules::takeovers(&old, &new, &named, &pairing)?);
        settings::keep_reached(&old, &new, &mut findings);
        findings.retain(|it| !it.is_cosmetic || !it.rust.is_empty());
        sort_by(&mut findings, |a, b| a.place.path.cmp(&b.place.path));
        let mut witnesses = Vec::new().into_iter();
        // Only the command wants them, so a build script need not compile the search.
        if cfg!(feature = "unstable-command") && wants_witnesses {
            witnesses = witness::find(schemas, &old, &new, &pairing, &mut findings).into_iter();
        }
        let (mut old, mut new) = (Lines::new(old.model), Lines::new(new.model));
        let changes = findings.into_iter().map(|it| it.into_change(&mut old, &mut new));
        let lines = changes.map(|it| Reported { witness: witnesses.next().flatten(), ..it.into() });
        Ok(shared.map(Reported::from).into_iter().chain(lines).collect())
    }
}

impl fmt::Display for Change {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (old, new) = (self.old_location.as_ref(), self.new_location.as_ref());
        if let Some(place) = if self.new.is_some() { new.or(old) } else { old.or(new) } {
            write!(f, "{}:{}: ", place.file.as_deref().unwrap_or_default(), place.line)?;
        }
        let what = finding::in_words(self.aspect, self.old.as_deref(), self.new.as_deref());
        let note =
            |note: &Option<String>| note.as_ref().map(|it| format!(" ({it})")).unwrap_or_default();
        write!(
            f,
            "{}: {what} | documents: {}{}",
            self.path,
            self.documents,
            note(&self.documents_note)
        )?;
        write!(f, " | Rust: {}{}", self.rust, note(&self.rust_note))
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Compatible => "compatible",
            Self::PossiblyBreaking => "possibly breaking",
            Self::Breaking => "breaking",
        })
    }
}
