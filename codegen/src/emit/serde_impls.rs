//! `Serialize` and `Deserialize`. The runtime does the work, by the description.

use quote::quote;

use super::Emitter;
use crate::Result;
use crate::lower::{Item, Origin, Shape};

impl Emitter<'_> {
    pub(super) fn serde_impls(&self) -> Result<String> {
        let mut items: Vec<_> = self.bindings.items.iter().collect();
        items.retain(|item| has_impls(item));
        items.sort_by_key(|item| (item.module, &item.ident));
        let paths =
            items.into_iter().map(|item| self.item_path(item)).chain([quote!(super::Document)]);
        let impls = paths.map(|path| quote! {
            impl Serialize for #path {
                fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                    bind::serialize(self, serializer)
                }
            }
            impl<'de> Deserialize<'de> for #path {
                fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                    bind::deserialize(deserializer)
                }
            }
        });
        let import =
            quote! { use bind::serde::{Deserialize, Deserializer, Serialize, Serializer}; };
        self.file(
            &["`Serialize` and `Deserialize`, which validate as writing and reading XML do."
                .to_owned()],
            std::iter::once(import).chain(impls),
        )
    }
}

pub(super) fn has_impls(item: &Item) -> bool {
    matches!(item.origin, Origin::Type(_) | Origin::Derived(_))
        && !matches!(item.shape, Shape::Alias(_) | Shape::Opaque)
}
