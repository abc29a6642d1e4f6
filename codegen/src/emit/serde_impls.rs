//! `Serialize` and `Deserialize`. The runtime does the work, by the description.

use xsdbind_runtime::engine::sort::sort_by_key;

use super::Emitter;
use super::format::implement;
use crate::lower::{Item, Origin, Shape};

impl Emitter<'_> {
    pub(super) fn serde_impls(&self) -> String {
        let mut items: Vec<_> = self.bindings.items.iter().collect();
        items.retain(|item| has_impls(item));
        sort_by_key(&mut items, |item| (item.module, &item.ident));
        let paths = items.into_iter().map(|item| self.item_path(item));
        let paths = paths.chain(["super::Document".to_owned()]);
        let impls = Vec::from_iter(paths.map(|path| implement(&format!("serde {path}"))));
        let doc = "`Serialize` and `Deserialize`, which validate as writing and reading XML do.";
        self.file(&[doc.to_owned()], &impls.join("\n"))
    }
}

pub(super) fn has_impls(item: &Item) -> bool {
    matches!(item.origin, Origin::Type(_) | Origin::Derived(_))
        && !matches!(item.shape, Shape::Alias(_) | Shape::Opaque)
}
