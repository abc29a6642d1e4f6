//! Newtypes, lists, enumerations and unions.

use proc_macro2::{Literal, TokenStream};
use quote::quote;
use xsdbind_runtime::engine::Builtin;

use super::docs::member_doc;
use super::format::line_breaker;
use super::{Emitter, derives, ident, variant_lints};
use crate::lower::{Item, Keeps, Member, Role, Shape, Ty};

/// The memory that rustc takes for a derived `Debug` grows with the square of the variants.
const MOST_FOR_DERIVED_DEBUG: usize = 500;

impl Emitter<'_> {
    pub(super) fn newtype(&self, item: &Item, inner: &Ty, keeps: Keeps) -> TokenStream {
        let (name, ty) = (ident(&item.ident), self.ty(inner));
        let derives = derives(item, None);
        let field = if keeps == Keeps::Both { quote!(bind::Spelled<#ty>) } else { ty.clone() };
        let target = if keeps == Keeps::Text { quote!(str) } else { ty.clone() };
        let (methods, source) = match keeps {
            Keeps::Value => {
                let methods = quote! {
                    /// Checks the value against the type's facets.
                    pub fn new(value: #ty) -> rt::Result<Self> {
                        bind::restrict(&value)
                    }
                    /// The value.
                    pub fn into_inner(self) -> #ty {
                        self.0
                    }
                };
                (methods, ty)
            }
            Keeps::Text | Keeps::Both => {
                let methods = quote! {
                    /// Checks the text against the type's facets.
                    pub fn new(text: impl AsRef<str>) -> rt::Result<Self> {
                        bind::parse(text.as_ref())
                    }
                    /// The text.
                    pub fn as_str(&self) -> &str {
                        self.0.as_str()
                    }
                };
                (methods, quote!(&str))
            }
        };
        let shared =
            self.simple_impls(item, quote!(value.get().map(Self)), quote!(self.0.write_text(out);));
        quote! {
            #derives
            pub struct #name(#field);
            impl #name {
                #methods
            }
            impl TryFrom<#source> for #name {
                type Error = rt::Error;
                fn try_from(value: #source) -> rt::Result<Self> {
                    Self::new(value)
                }
            }
            impl std::ops::Deref for #name {
                type Target = #target;
                fn deref(&self) -> &#target {
                    &self.0
                }
            }
            #shared
        }
    }

    pub(super) fn list(&self, item: &Item, element: &Ty) -> TokenStream {
        let (name, ty) = (ident(&item.ident), self.ty(element));
        let derives = derives(item, None);
        let shared =
            self.simple_impls(item, quote!(value.get().map(Self)), quote!(self.0.write_text(out);));
        // No type of ours is named in capitals alone, so `ITER` hides none.
        quote! {
            #derives
            pub struct #name(pub Vec<#ty>);
            impl From<Vec<#ty>> for #name {
                fn from(items: Vec<#ty>) -> Self {
                    Self(items)
                }
            }
            impl FromIterator<#ty> for #name {
                fn from_iter<ITER: IntoIterator<Item = #ty>>(items: ITER) -> Self {
                    Self(Vec::from_iter(items))
                }
            }
            impl std::ops::Deref for #name {
                type Target = Vec<#ty>;
                fn deref(&self) -> &Vec<#ty> {
                    &self.0
                }
            }
            impl std::ops::DerefMut for #name {
                fn deref_mut(&mut self) -> &mut Vec<#ty> {
                    &mut self.0
                }
            }
            #shared
        }
    }

    pub(super) fn enumeration(&self, item: &Item, variants: &[Member]) -> TokenStream {
        let name = ident(&item.ident);
        let debug =
            (variants.len() > MOST_FOR_DERIVED_DEBUG).then(|| debug_by_table(item, variants));
        let derives = derives(item, debug.as_ref().map(|_| "Debug"));
        let lints = variant_lints(&item.ident, variants);
        let docs = variants.iter().map(member_doc);
        let names: Vec<_> = variants.iter().map(|variant| ident(&variant.ident)).collect();
        let values = variants.iter().map(|variant| &variant.label);
        let breaker = line_breaker();
        let shared = self.simple_impls(
            item,
            quote!(value.variant(Self::ALL, Self::as_str)),
            quote!(out.push_str(self.as_str());),
        );
        quote! {
            #derives
            #lints
            pub enum #name {
                #(#docs #names,)*
            }
            impl #name {
                /// Every value, in the order of the schema.
                pub const ALL: &[Self] = &[#(Self::#names,)* #breaker];
                /// The value as the schema spells it.
                pub const fn as_str(self) -> &'static str {
                    match self {
                        #(Self::#names => #values,)*
                    }
                }
            }

            #debug
            #shared
        }
    }

    pub(super) fn union(&self, item: &Item, variants: &[Member]) -> TokenStream {
        let name = ident(&item.ident);
        let derives = derives(item, None);
        let lints = variant_lints(&item.ident, variants);
        let docs = variants.iter().map(member_doc);
        let names: Vec<_> = variants.iter().map(|variant| ident(&variant.ident)).collect();
        let types = variants.iter().map(|variant| self.ty(&variant.ty));
        let indices: Vec<_> = (0..variants.len()).map(Literal::usize_unsuffixed).collect();
        let writes = variants.iter().zip(&indices).map(|(variant, index)| match variant.role {
            Role::AmbiguousMember => quote!(out.push_member::<Self>(#index, value)),
            _ => quote!(value.write_text(out)),
        });
        let read = quote! {
            match value.member()? {
                #((#indices, member) => member.get().map(Self::#names),)*
                _ => None,
            }
        };
        let shared = self.simple_impls(
            item,
            read,
            quote!(match self { #(Self::#names(value) => #writes,)* }),
        );
        quote! {
            #derives
            #lints
            pub enum #name {
                #(#docs #names(#types),)*
            }
            #shared
        }
    }

    fn simple_impls(&self, item: &Item, read: TokenStream, write: TokenStream) -> TokenStream {
        let (name, bound) = (ident(&item.ident), self.bound(item));
        let display = match &item.shape {
            Shape::Newtype { inner, keeps: Keeps::Value } if self.is_number(inner) => {
                quote!(bind::display_number(&self.0, f))
            }
            _ => quote!(bind::display(self, f)),
        };
        quote! {
            impl std::str::FromStr for #name {
                type Err = rt::Error;
                fn from_str(text: &str) -> rt::Result<Self> {
                    bind::parse(text)
                }
            }
            impl std::fmt::Display for #name {
                fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                    #display
                }
            }
            #bound
            impl bind::Simple for #name {
                fn from_checked(value: bind::Checked<'_>) -> Option<Self> {
                    #read
                }
                fn write_text(&self, out: &mut bind::TextOut<'_>) {
                    #write
                }
            }
        }
    }

    fn is_number(&self, ty: &Ty) -> bool {
        matches!(self.bindings.resolve(ty), Ty::Builtin(builtin)
            if matches!(builtin.primitive(), Builtin::Decimal | Builtin::Float | Builtin::Double))
    }
}

/// Prints what the derive would.
fn debug_by_table(item: &Item, variants: &[Member]) -> TokenStream {
    let (name, breaker) = (ident(&item.ident), line_breaker());
    let names = variants.iter().map(|variant| &variant.ident);
    quote! {
        impl std::fmt::Debug for #name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                const NAMES: &[&str] = &[#(#names,)* #breaker];
                f.write_str(NAMES[*self as usize])
            }
        }
    }
}
