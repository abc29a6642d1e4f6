//! How much of the source each item is.

use super::serde_impls::has_impls;
use super::{Emitter, docs, parallel};
use crate::config::Serde;
use crate::layout::Layout;
use crate::lower::{Bindings, Item};
use crate::{Config, Result};

/// By item: the lines that the files would lack without it.
pub(crate) fn item_lines(
    layout: &Layout<'_>,
    bindings: &Bindings,
    config: &Config,
) -> Result<Vec<usize>> {
    let owner_docs = &docs::owner_docs(layout);
    let scope = |module| Emitter { layout, bindings, owner_docs, module };
    let mut serde_lines = 0;
    if config.serde != Serde::Off {
        // `Document` has them too.
        let types = bindings.items.iter().filter(|item| has_impls(item)).count() + 1;
        serde_lines = scope(None).serde_impls()?.lines().count() / types;
    }
    let lines = |item: &Item| {
        if item.is_extern {
            return Ok(0);
        }
        let emitter = scope(Some(item.module));
        let text = emitter.file(&[], [emitter.item(item)])?;
        let is_head =
            |line: &&str| line.is_empty() || line.starts_with("// ") || line.starts_with("use ");
        // With the blank line after it.
        Ok(text.lines().skip_while(is_head).count()
            + 1
            + if has_impls(item) { serde_lines } else { 0 })
    };
    parallel::map(&bindings.items, |item| item.shape.members().len(), lines).into_iter().collect()
}
