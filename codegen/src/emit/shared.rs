//! The accessors and `From` of an `xsi:type` enum.

use proc_macro2::TokenStream;
use quote::quote;

use super::docs::member_doc;
use super::{Emitter, ident};
use crate::lower::{Accessor, Item, Member, Occurs, Origin};

impl Emitter<'_> {
    pub(super) fn shared(&self, item: &Item, variants: &[Member]) -> Option<TokenStream> {
        let Origin::Derived(declared) = item.origin else { return None };
        let (name, shared) = (ident(&item.ident), self.bindings.shared.get(&declared)?);
        let methods = shared.accessors.iter().map(|accessor| self.accessor(accessor, variants));
        // The schema names them, whatever Clippy expects of such a name.
        let methods = (!shared.accessors.is_empty()).then(|| {
            quote! {
                #[allow(clippy::style)]
                impl #name { #(#methods)* }
            }
        });
        let conversions = shared.conversions.iter().map(|variant| {
            let (variant_name, ty) = (ident(&variant.ident), self.ty(&variant.ty));
            let value = if variant.is_boxed { quote!(Box::new(value)) } else { quote!(value) };
            quote! {
                impl From<#ty> for #name {
                    fn from(value: #ty) -> Self {
                        Self::#variant_name(#value)
                    }
                }
            }
        });
        Some(quote!(#methods #(#conversions)*))
    }

    fn accessor(&self, accessor: &Accessor, variants: &[Member]) -> TokenStream {
        let (name, first) = (ident(&accessor.ident), &accessor.fields[0]);
        let (doc, ty) = (member_doc(first), self.ty(&first.ty));
        let result = match accessor.occurs {
            Occurs::Once => quote!(&#ty),
            Occurs::Optional => quote!(Option<&#ty>),
            Occurs::ZeroOrMore | Occurs::OneOrMore => quote!(&[#ty]),
        };
        let arms = variants.iter().zip(&accessor.fields).map(|(variant, field)| {
            let (variant, value) = (ident(&variant.ident), borrowed(field, accessor.occurs));
            quote!(Self::#variant(value) => #value)
        });
        quote! {
            #doc
            pub fn #name(&self) -> #result {
                match self { #(#arms,)* }
            }
        }
    }
}

/// The field of `value`, as a reference that occurs so often.
fn borrowed(field: &Member, occurs: Occurs) -> TokenStream {
    let name = ident(&field.ident);
    let own = match (field.occurs, field.is_boxed) {
        (Occurs::Optional, false) => quote!(value.#name.as_ref()),
        (Occurs::Optional, true) => quote!(value.#name.as_deref()),
        (Occurs::Once, true) => quote!(value.#name.as_ref()),
        _ => quote!(&value.#name),
    };
    match (field.occurs, occurs) {
        (Occurs::Once, Occurs::Optional) => quote!(Some(#own)),
        (Occurs::Once, Occurs::ZeroOrMore) => quote!(std::slice::from_ref(#own)),
        (Occurs::Optional, Occurs::ZeroOrMore) if !field.is_boxed => quote!(value.#name.as_slice()),
        (Occurs::Optional, Occurs::ZeroOrMore) => quote!(#own.map_or(&[], std::slice::from_ref)),
        _ => own,
    }
}
