//! How much of the source each item is.

use super::serde_impls::has_impls;
use super::{Emitter, docs};
use crate::Config;
use crate::config::Serde;
use crate::layout::Layout;
use crate::lower::{Bindings, Item};

/// By item: the lines that the files would lack without it.
pub(crate) fn item_lines(layout: &Layout<'_>, bindings: &Bindings, config: &Config) -> Vec<usize> {
    let owner_docs = &docs::owner_docs(layout);
    let lines = |item: &Item| {
        let emitter = Emitter { layout, bindings, owner_docs, module: Some(item.module) };
        let serde_lines = usize::from(config.serde != Serde::Off && has_impls(item));
        // With the blank line after it.
        emitter.item(item).map_or(0, |text| text.lines().count() + 1 + serde_lines)
    };
    bindings.items.iter().map(|item| if item.is_extern { 0 } else { lines(item) }).collect()
}
