//! `Document`, which is any one of a set's global elements.

use super::complex::variant_impls;
use super::docs::doc_lines;
use super::format::{block, implement};
use super::{Emitter, variant_lints};
use crate::lower::Selector;

impl Emitter<'_> {
    pub(super) fn document(&self) -> String {
        let (roots, mut traits) = (&self.bindings.roots, self.bindings.document_traits.clone());
        traits.retain(|name| *name != "Debug");
        let head = format!(
            "/// A document whose root is any of the global elements.\n#[derive({})]\n{}pub enum Document",
            traits.join(", "),
            variant_lints("Document", roots)
        );
        let variants = roots.iter().map(|root| {
            format!("{}{}({}),", doc_lines([root.facts.clone()]), root.ident, self.ty(&root.ty))
        });
        let items = [
            block(&head, variants),
            implement("document Document = SCHEMA"),
            variant_impls("Document", Selector::ElementName, "", roots),
        ];
        self.file(&["Whole documents.".to_owned()], &items.join("\n\n"))
    }
}
