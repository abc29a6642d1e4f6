//! The file of each namespace, and the `mod.rs` that ties a set together.

use std::fmt::Write;

use xsdbind_runtime::engine::Version;
use xsdbind_runtime::engine::sort::sort_by_key;

use super::docs::words_then;
use super::format::{block, implement, literal};
use super::{Emitter, HEADER, Mount, description};
use crate::config::Serde;
use crate::identifiers::rust_path;
use crate::layout::{Layout, Namespace};
use crate::lower::markdown::code;
use crate::lower::{Existing, Item, Origin, Shape};
use crate::outline::Outliner;
use crate::{Config, Result, config_error};

/// Rustfmt must find nothing to change in it.
pub(super) fn index(layout: &Layout<'_>, config: &Config, mount: Mount) -> String {
    let allow = |lints: &str| {
        if mount == Mount::Anywhere { format!("#[allow({lints})]\n") } else { String::new() }
    };
    let unused = if config.externs.is_empty() { "dead_code" } else { "dead_code, unused_imports" };
    let mut text = format!("// {HEADER}\n");
    if mount == Mount::Anywhere {
        text.push_str(
            "\n// A program need not use all of a schema, and may mount it under any name.\n",
        );
    }
    for namespace in &layout.namespaces {
        let _ = writeln!(
            text,
            "\n#[rustfmt::skip]\n{}pub mod {};",
            allow(&format!("{unused}, clippy::module_inception")),
            namespace.module
        );
    }
    let _ = writeln!(text, "\n#[rustfmt::skip]\n{}mod document;", allow("dead_code"));
    if let Serde::Feature(feature) = &config.serde {
        let _ = write!(text, "\n#[cfg(feature = {})]", literal(feature));
    }
    if config.serde != Serde::Off {
        text.push_str("\n#[rustfmt::skip]\nmod serde_impls;\n");
    }
    let _ = writeln!(text, "\n{}pub use self::document::Document;", allow("unused_imports"));

    if layout.has_tests() {
        text.push_str("\nxsdbind_runtime::require_xsd11!();\n");
    }

    text.push_str("\n/// What the validator runs. It is linked on first use.\n#[rustfmt::skip]\n");
    text.push_str("static SCHEMA: xsdbind_runtime::bind::SchemaSet =\n");
    text.push_str("    xsdbind_runtime::bind::SchemaSet::new(&[\n");
    for namespace in &layout.namespaces {
        let _ = writeln!(text, "        self::{}::description::NAMESPACE,", namespace.module);
    }
    text.push_str("    ])");
    if layout.model.version == Version::V1_1 {
        text.push_str("\n    .xsd_1_1()");
    }
    if let Some(help) = &config.first_letter_help {
        let _ = write!(text, "\n    .first_letter_help({})", literal(help));
    }
    let choices = &layout.model.choices;
    for (method, pairs) in [
        ("other_endings", &Vec::from_iter(config.other_endings.clone())),
        ("namespace_aliases", &choices.namespace_aliases),
        ("name_aliases", &choices.name_aliases),
    ] {
        let pair = |(a, b): &(String, String)| format!("({}, {})", literal(a), literal(b));
        if !pairs.is_empty() {
            let pairs: Vec<_> = pairs.iter().map(pair).collect();
            let _ = write!(text, "\n    .{method}(&[{}])", pairs.join(", "));
        }
    }
    if let Some(most) = choices.wildcards {
        let _ = write!(text, "\n    .wildcards(xsdbind_runtime::description::Process::{most:?})");
    }
    text.push_str(";\n");
    text
}

impl Emitter<'_> {
    pub(super) fn namespace(
        &self,
        namespace: &Namespace<'_>,
        mut items: Vec<&Item>,
        existing: &Existing,
    ) -> Result<String> {
        sort_by_key(&mut items, |item| {
            let place =
                item.span.as_ref().map_or((usize::MAX, 0), |span| (span.file, span.bytes.start));
            (
                !matches!(item.origin, Origin::Root(_)),
                place,
                !matches!(item.origin, Origin::Type(_)),
                &item.ident,
            )
        });
        let extern_path = existing.module_path(&namespace.uri).map(|path| {
            rust_path(&path)
                .ok_or_else(|| config_error(format!("{} is not a Rust path", code(&path)), None))
        });
        let reexport = extern_path.transpose()?.map(|path| format!("pub use {path}::*;"));
        let uri = literal(&namespace.uri);
        let constant = format!("/// The target namespace.\npub const NAMESPACE: &str = {uri};");
        let definitions = items.iter().filter_map(|item| self.item(item));
        let all = reexport.into_iter().chain([constant]).chain(definitions);
        let all = Vec::from_iter(all.chain(self.tags(&items))).join("\n\n");
        let mut text = self.file(&self.namespace_doc(namespace), &all);
        description::push_module(&Outliner(self.layout).namespace(namespace), &mut text);
        Ok(text)
    }

    fn namespace_doc(&self, namespace: &Namespace<'_>) -> Vec<String> {
        let mut files =
            self.layout.model.files.iter().filter(|file| file.namespace == namespace.uri);
        let fact = match namespace.uri.as_str() {
            "" => "What the schemas declare in no namespace.".to_owned(),
            uri => format!("The namespace {}.", code(uri)),
        };
        words_then(files.find_map(|file| file.doc.as_deref()), vec![fact])
    }

    pub(super) fn item(&self, item: &Item) -> Option<String> {
        let name = &item.ident;
        let definition = match (&item.shape, &item.origin) {
            (Shape::Root(content), Origin::Root(id)) => {
                let (content, element) =
                    (self.ty(content), literal(&self.layout.element_name(*id)));
                let tag = implement(&format!("element {name}({content}) = SCHEMA[{element}]"));
                format!("pub type {name} = rt::Root<tags::{name}>;\n{tag}")
            }
            (Shape::Alias(target), _) => format!("pub type {name} = {};", self.ty(target)),
            (Shape::Newtype { inner, keeps }, _) => self.newtype(item, inner, *keeps),
            (Shape::List(element), _) => self.list(item, element),
            (Shape::Enumeration(variants), _) => self.enumeration(item, variants),
            (Shape::Union(variants), _) => self.union(item, variants),
            (Shape::Struct { fields, in_any_order }, _) => {
                self.structure(item, fields, *in_any_order)
            }
            (Shape::Enum { by, variants }, _) => self.choice(item, *by, variants),
            (Shape::Opaque | Shape::Root(_), _) => return None,
        };
        Some(self.item_doc(item) + &definition)
    }

    fn tags(&self, items: &[&Item]) -> Option<String> {
        let tag = |item: &&Item| {
            let Origin::Root(id) = item.origin else { return None };
            Some(format!("/// `{}`\npub enum {} {{}}", self.layout.element_name(id), item.ident))
        };
        let tags: Vec<_> = items.iter().filter_map(tag).collect();
        let head = "/// The types that tell one global element from another.\npub mod tags";
        (!tags.is_empty()).then(|| block(head, tags))
    }
}
