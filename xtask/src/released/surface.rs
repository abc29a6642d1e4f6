//! What generated code makes public, as lines that a later release must still have.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use quote::ToTokens;
use syn::{Attribute, Fields, ImplItem, Item, ItemImpl, Visibility};

use crate::workspace::{self, root, stderr};

/// Has rustc expand generated code, so that what the runtime's macro implements is seen too.
pub struct Expander {
    /// Where the runtime and its dependencies are built.
    libraries: PathBuf,
}

#[derive(Default)]
pub struct Surface(BTreeSet<String>);

impl Expander {
    pub fn new() -> Result<Self> {
        let mut cargo = workspace::cargo(root())?;
        cargo.args(["build", "--quiet", "--package=xsdbind-runtime", "--features=serde,xsd11"]);
        ensure!(cargo.status()?.success(), "the runtime does not build");
        Ok(Self { libraries: workspace::target()?.join("debug") })
    }

    /// Of the set or crate whose first file this is, with every feature that the file names.
    pub fn surface(&self, file: &Path) -> Result<Surface> {
        let mut rustc = Command::new(std::env::var_os("RUSTC").unwrap_or_else(|| "rustc".into()));
        // The stable compiler has no other way to print an expansion.
        rustc.env("RUSTC_BOOTSTRAP", "1").args(["-Zunpretty=expanded", "--edition=2021"]);
        rustc.args(["--crate-type=lib", "--crate-name=set", "--extern=xsdbind_runtime"]).arg(file);
        rustc.arg("-L").arg(&self.libraries);
        rustc.arg(format!("-Ldependency={}", self.libraries.join("deps").display()));
        let source = fs::read_to_string(file)?;
        let features = source.split("feature = \"").skip(1).filter_map(|it| it.split('"').next());
        rustc.args(features.chain(["serde"]).map(|name| format!("--cfg=feature=\"{name}\"")));
        let run = rustc.output().context("cannot run rustc")?;
        ensure!(run.status.success(), "cannot expand {}:\n{}", file.display(), stderr(&run));
        let expanded = syn::parse_file(&String::from_utf8(run.stdout)?);
        let mut surface = Surface::default();
        surface.add_items("crate", &expanded.with_context(|| file.display().to_string())?.items);
        Ok(surface)
    }
}

impl Surface {
    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn lost_in(&self, later: &Self) -> Vec<String> {
        self.0.difference(&later.0).cloned().collect()
    }

    /// A struct or enum is one line, since one more field or variant breaks literals and matches.
    fn add_items(&mut self, module: &str, items: &[Item]) {
        for item in items {
            let line = match item {
                Item::Struct(it) if is_public(&it.vis) => {
                    format!(
                        "{}struct {} {}",
                        openness(&it.attrs),
                        it.ident,
                        fields(&it.fields, false)
                    )
                }
                Item::Enum(it) if is_public(&it.vis) => {
                    let variants = it.variants.iter();
                    let variants =
                        variants.map(|it| format!("{}{}", it.ident, fields(&it.fields, true)));
                    let variants = variants.collect::<Vec<_>>().join(", ");
                    format!("{}enum {} {{ {variants} }}", openness(&it.attrs), it.ident)
                }
                // A private one has impls, or what is exported under another path.
                Item::Mod(it) if !matches!(it.vis, Visibility::Restricted(_)) => {
                    let inner = it.content.as_ref().map_or(&[][..], |(_, items)| items);
                    self.add_items(&format!("{module}::{}", it.ident), inner);
                    format!("{} mod {}", text(&it.vis), it.ident)
                }
                Item::Type(it) if is_public(&it.vis) => {
                    format!("type {} = {}", it.ident, text(&it.ty))
                }
                Item::Const(it) if is_public(&it.vis) => {
                    format!("const {}: {} = {}", it.ident, text(&it.ty), text(&it.expr))
                }
                Item::Fn(it) if is_public(&it.vis) => text(&it.sig),
                Item::Use(it) if is_public(&it.vis) => format!("use {}", text(&it.tree)),
                Item::Impl(it) => {
                    self.add_impl(module, it);
                    continue;
                }
                _ => continue,
            };
            self.add(module, &line);
        }
    }

    fn add_impl(&mut self, module: &str, block: &ItemImpl) {
        let owner = text(&block.self_ty);
        let head = match &block.trait_ {
            Some((path, _)) => format!("impl {} for {owner}", last_segment(path)),
            None => format!("impl {owner}"),
        };
        for item in &block.items {
            let member = match item {
                ImplItem::Fn(it) if is_public(&it.vis) => text(&it.sig),
                ImplItem::Const(it) if is_public(&it.vis) => {
                    format!("const {}: {}", it.ident, text(&it.ty))
                }
                ImplItem::Type(it) => format!("type {} = {}", it.ident, text(&it.ty)),
                _ => continue,
            };
            self.add(module, &format!("{head} {{ {member} }}"));
        }
        if block.trait_.is_some() {
            self.add(module, &head);
        }
    }

    fn add(&mut self, module: &str, line: &str) {
        // A macro spells out the paths that plain code imports.
        let spellings = [
            (" ,)", ")"),
            (" , >", " >"),
            (":: xsdbind_runtime ::", "rt ::"),
            ("rt :: bind ::", "bind ::"),
            (":: std ::", "std ::"),
        ];
        let line = spellings.iter().fold(line.to_owned(), |line, (a, b)| line.replace(a, b));
        self.0.insert(format!("{module}: {line}"));
    }
}

fn fields(fields: &Fields, are_all_public: bool) -> String {
    let field = |it: &syn::Field| match &it.ident {
        _ if !are_all_public && !is_public(&it.vis) => "_".to_owned(),
        Some(name) => format!("{name}: {}", text(&it.ty)),
        None => text(&it.ty),
    };
    let list = fields.iter().map(field).collect::<Vec<_>>().join(", ");
    match fields {
        Fields::Named(_) => format!("{{ {list} }}"),
        Fields::Unnamed(_) => format!("({list})"),
        Fields::Unit => String::new(),
    }
}

fn openness(attributes: &[Attribute]) -> &'static str {
    if attributes.iter().any(|it| it.path().is_ident("non_exhaustive")) {
        "non-exhaustive "
    } else {
        ""
    }
}

fn is_public(visibility: &Visibility) -> bool {
    matches!(visibility, Visibility::Public(_))
}

fn last_segment(path: &syn::Path) -> String {
    path.segments.last().map(text).unwrap_or_default()
}

fn text(syntax: &impl ToTokens) -> String {
    syntax.to_token_stream().to_string()
}

#[cfg(test)]
mod tests {
    use super::Surface;

    const RELEASED: &str = "
        pub struct Order { pub id: Code, pub next: Option<Box<Order>> }
        impl ::core::fmt::Debug for Order {}
        pub struct Code(String);
        pub enum Status { Open, Held(Box<Order>) }
        pub type Root = rt::Root<tags::Root>;
        impl Code { pub fn new(value: &str) -> rt::Result<Self> { check(value) } fn inner() {} }
        impl Deref for Code { type Target = str; }
        pub mod tags { pub enum Root {} }
        pub(super) mod description { pub const TYPES: u8 = 1; }";

    fn losses(old: &str, new: &str) -> usize {
        assert!(RELEASED.contains(old), "{old}");
        let [released, later] = [RELEASED.to_owned(), RELEASED.replacen(old, new, 1)].map(|code| {
            let mut surface = Surface::default();
            surface.add_items("po", &syn::parse_file(&code).unwrap().items);
            surface
        });
        released.lost_in(&later).len()
    }

    #[test]
    fn whatever_can_break_a_program_is_a_loss() {
        for (old, new) in [
            ("struct Code", "struct Sku"),
            ("pub id", "pub key"),
            ("pub id", "id"),
            ("pub id", "pub more: u8, pub id"),
            ("Option<Box<Order>>", "Option<Order>"),
            ("Held(Box<Order>)", "Held(Order)"),
            ("Open,", "Open, Shut,"),
            ("pub enum Status", "#[non_exhaustive] pub enum Status"),
            ("impl ::core::fmt::Debug for Order {}", ""),
            ("pub mod tags", "mod tags"),
            ("value: &str", "value: String"),
            ("pub fn new", "fn new"),
            ("Target = str", "Target = String"),
            ("tags::Root>", "tags::Other>"),
            ("pub enum Root", "pub enum Other"),
        ] {
            assert_eq!(losses(old, new), 1, "{old} became {new}");
        }
    }

    #[test]
    fn additions_and_what_is_private_are_not() {
        for (old, new) in [
            ("fn inner() {}", "pub fn more() {}"),
            ("check(value)", "check_faster(value)"),
            ("Code(String)", "Code(Box<str>)"),
            ("TYPES: u8 = 1", "KINDS: u8 = 2"),
            ("value: &str", "value: &str,"),
            ("::core::fmt::Debug", "::std::fmt::Debug"),
            ("rt::Result", "::xsdbind_runtime::Result"),
        ] {
            assert_eq!(losses(old, new), 0, "{old} became {new}");
        }
    }
}
