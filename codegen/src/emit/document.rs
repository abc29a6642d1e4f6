//! `Document`, which is any one of a set's global elements.

use super::docs::doc_lines;
use super::format::{block, implement_each, literal};
use super::{Emitter, variant_lints};

impl Emitter<'_> {
    pub(super) fn document(&self) -> String {
        let (roots, traits) = (&self.bindings.roots, &self.bindings.document_traits);
        let head = format!(
            "/// A document whose root is any of the global elements.\n#[derive({})]\n{}pub enum Document",
            traits.join(", "),
            variant_lints("Document", roots)
        );
        let variants = roots.iter().map(|root| {
            format!("{}{}({}),", doc_lines([root.facts.clone()]), root.ident, self.ty(&root.ty))
        });
        let entries = roots.iter().map(|it| format!("{} => {},", literal(&it.label), it.ident));
        let items = [block(&head, variants), implement_each("document Document = SCHEMA", entries)];
        self.file(&["Whole documents.".to_owned()], &items.join("\n\n"))
    }
}
