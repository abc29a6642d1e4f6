//! The structs and enums of element content, with their readers and writers.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use xsdbind_runtime::engine::Builtin;

use super::docs::member_doc;
use super::format::line_breaker;
use super::{Emitter, derives, ident, variant_lints};
use crate::lower::{Item, Member, Occurs, Origin, Role, Selector, Ty};
use crate::model::ValueConstraint;

/// The memory that rustc takes for a struct literal grows with the square of the `?`s in it.
const MOST_READ_IN_A_LITERAL: usize = 100;

impl Emitter<'_> {
    pub(super) fn structure(
        &self,
        item: &Item,
        fields: &[Member],
        in_any_order: bool,
    ) -> TokenStream {
        let name = ident(&item.ident);
        let needs_nothing = !fields.iter().any(Member::is_required);
        let has_constants = fields.iter().any(|field| field.filled_in().is_some());
        let has_own_default = needs_nothing && has_constants;
        let derives = derives(item, has_own_default.then_some("Default"));
        let default = has_own_default
            .then(|| quote!(impl Default for #name { fn default() -> Self { Self::new() } }));

        let declarations = fields.iter().map(|field| {
            let (doc, name, ty) = (member_doc(field), ident(&field.ident), self.member_ty(field));
            quote!(#doc pub #name: #ty)
        });
        let (new, standalone) = (self.constructor(fields), standalone_methods(item));
        let accessors = fields.iter().filter_map(|field| self.effective_value(field));
        let (read, write) = if in_any_order {
            (read_all(fields), write_all(fields))
        } else {
            (read_sequence(fields), write_sequence(fields))
        };
        let content =
            self.content_impl(item, (read, !fields.is_empty()), (write, !fields.is_empty()));
        quote! {
            #derives
            pub struct #name {
                #(#declarations,)*
            }
            impl #name {
                #new
                #(#accessors)*
                #standalone
            }
            #default
            #content
        }
    }

    pub(super) fn choice(&self, item: &Item, by: Selector, variants: &[Member]) -> TokenStream {
        let name = ident(&item.ident);
        let (derives, lints) = (derives(item, None), variant_lints(&item.ident, variants));
        let declarations = variants.iter().map(|variant| {
            let (doc, name, ty) =
                (member_doc(variant), ident(&variant.ident), self.member_ty(variant));
            quote!(#doc #name(#ty))
        });
        let selector = match by {
            Selector::Alternative => quote!(reader.alternative()?),
            Selector::ElementName => quote!(reader.element_name()),
            Selector::TypeName => quote!(reader.type_name()),
            Selector::SelectedType => quote!(reader.selected_type()),
        };
        let read = read_variant(&selector, variants, |variant| match (by, variant.is_boxed) {
            (Selector::Alternative, _) => read_field(variant),
            (_, false) => quote!(reader.content()),
            (_, true) => quote!(reader.content_boxed()),
        });
        let write = write_variant(variants, |variant| {
            let (label, value) = (
                &variant.label,
                if variant.is_boxed { quote!(value.as_ref()) } else { quote!(value) },
            );
            match by {
                Selector::Alternative if variant.occurs.is_vec() => {
                    quote!(writer.alternative(#label)?.many(value))
                }
                Selector::Alternative => quote!(writer.alternative(#label)?.one(#value)),
                Selector::ElementName => quote!(writer.substitute(#label, #value)),
                Selector::TypeName => quote!(writer.typed(#label, #value)),
                Selector::SelectedType => quote!(writer.selected(#label, #value)),
            }
        });
        let standalone = standalone_methods(item).map(|methods| quote!(impl #name { #methods }));
        let shared = self.shared(item, variants);
        let content = self.content_impl(item, (read, true), (write, !variants.is_empty()));
        quote! {
            #derives
            #lints
            pub enum #name {
                #(#declarations,)*
            }
            #standalone
            #shared
            #content
        }
    }

    /// Each body comes with whether it uses its argument.
    fn content_impl(
        &self,
        item: &Item,
        (read, reads): (TokenStream, bool),
        (write, writes): (TokenStream, bool),
    ) -> TokenStream {
        let (name, bound) = (ident(&item.ident), self.bound(item));
        let (reader, writer) =
            (ident(if reads { "reader" } else { "_" }), ident(if writes { "writer" } else { "_" }));
        quote! {
            #bound
            impl bind::Content for #name {
                fn read(#reader: &mut bind::Reader<'_>) -> rt::Result<Self> {
                    #read
                }
                fn write(&self, #writer: &mut bind::Writer<'_>) -> rt::Result<()> {
                    #write
                }
            }
        }
    }

    fn constructor(&self, fields: &[Member]) -> TokenStream {
        let is_string = |field: &Member| {
            field.occurs == Occurs::Once
                && matches!(self.bindings.resolve(&field.ty), Ty::Builtin(Builtin::String))
        };
        let required: Vec<_> = fields.iter().filter(|field| field.is_required()).collect();
        let parameters = required.iter().map(|field| {
            let name = ident(&field.ident);
            let ty = match field.occurs {
                _ if is_string(field) => quote!(impl Into<String>),
                Occurs::Once => self.ty(&field.ty),
                _ => self.member_ty(field),
            };
            quote!(#name: #ty)
        });
        let values = fields.iter().map(|field| {
            let name = ident(&field.ident);
            if let Some((text, type_id)) = field.filled_in() {
                let type_name = self.layout.type_name(type_id);
                return quote!(#name: SCHEMA.constant(#type_name, #text));
            }
            match field.occurs {
                Occurs::Optional => quote!(#name: None),
                Occurs::ZeroOrMore => quote!(#name: Vec::new()),
                _ if field.role == Role::Text => quote!(#name: rt::MixedText::default()),
                _ if field.is_boxed => quote!(#name: Box::new(#name)),
                _ if is_string(field) => quote!(#name: #name.into()),
                _ => quote!(#name),
            }
        });
        let too_many = (required.len() > 7).then(|| quote!(#[allow(clippy::too_many_arguments)]));
        let placeholder =
            required.iter().any(|field| matches!(field.ident.as_str(), "foo" | "baz" | "quux"));
        let placeholder = placeholder.then(|| quote!(#[allow(clippy::disallowed_names)]));
        // Never `Self::default()`: making one field required would then rewrite the whole body.
        let literal = self_literal(values);
        quote! {
            /// A value with only the required fields. It is checked when it is written.
            #too_many
            #placeholder
            pub fn new(#(#parameters),*) -> Self {
                #literal
            }
        }
    }

    fn effective_value(&self, field: &Member) -> Option<TokenStream> {
        let (ValueConstraint::Default(text) | ValueConstraint::Fixed(text), type_id) =
            field.constant.as_ref()?;
        let (name, ty, type_name) =
            (ident(&field.ident), self.ty(&field.ty), self.layout.type_name(*type_id));
        let (method, doc) = (
            format_ident!("effective_{name}"),
            format!(" `{name}`, or else the value that the schema gives it."),
        );
        (field.role == Role::Attribute && field.occurs == Occurs::Optional).then(|| {
            quote! {
                #[doc = #doc]
                pub fn #method(&self) -> #ty {
                    SCHEMA.or_constant(self.#name.as_ref(), #type_name, #text)
                }
            }
        })
    }
}

/// A `match` on the label that `selector` gives.
pub(super) fn read_variant(
    selector: &TokenStream,
    variants: &[Member],
    read: impl Fn(&Member) -> TokenStream,
) -> TokenStream {
    if variants.is_empty() {
        return quote!(Err(reader.mismatch()));
    }
    let arms = variants.iter().map(|variant| {
        let (label, name, read) = (&variant.label, ident(&variant.ident), read(variant));
        quote!(#label => #read.map(Self::#name))
    });
    quote!(match #selector { #(#arms,)* _ => Err(reader.mismatch()) })
}

pub(super) fn write_variant(
    variants: &[Member],
    write: impl Fn(&Member) -> TokenStream,
) -> TokenStream {
    let arms = variants.iter().map(|variant| {
        let (name, write) = (ident(&variant.ident), write(variant));
        quote!(Self::#name(value) => #write)
    });
    if variants.is_empty() { quote!(match *self {}) } else { quote!(match self { #(#arms,)* }) }
}

fn standalone_methods(item: &Item) -> Option<TokenStream> {
    matches!(item.origin, Origin::Type(_) | Origin::Derived(_)).then(|| {
        quote! {
            /// Reads a document whose root is named `name`, as `{namespace}local` or `local`.
            pub fn from_xml_as(name: &str, xml: impl AsRef<[u8]>) -> rt::Result<Self> {
                bind::from_xml_as(name, xml.as_ref())
            }
            /// Writes a document whose root is named `name`, as `{namespace}local` or `local`.
            pub fn to_xml_as(&self, name: &str) -> rt::Result<String> {
                bind::to_xml_as(self, name)
            }
            /// Checks the value against the schema.
            pub fn validate(&self) -> rt::Result<()> {
                bind::validate(self)
            }
        }
    })
}

fn self_literal(values: impl ExactSizeIterator<Item = TokenStream>) -> TokenStream {
    let breaker = (values.len() > 1).then(line_breaker);
    quote!(Self { #(#values,)* #breaker })
}

/// A call that gives a `Result` of the field.
fn read_field(field: &Member) -> TokenStream {
    let method = ident(match (field.role, field.occurs, field.is_boxed) {
        (Role::Attribute, Occurs::Once, _) => "attribute",
        (Role::Attribute, ..) => "optional_attribute",
        (Role::AnyAttributes, ..) => "any_attributes",
        (Role::Value, ..) => "value",
        (Role::Text, ..) => "text",
        (Role::OpenContent, ..) => "open_content",
        (_, Occurs::Once, false) => "one",
        (_, Occurs::Once, true) => "one_boxed",
        (_, Occurs::Optional, false) => "optional",
        (_, Occurs::Optional, true) => "optional_boxed",
        (_, Occurs::ZeroOrMore | Occurs::OneOrMore, _) => "many",
    });
    quote!(reader.#method())
}

fn write_field(field: &Member) -> TokenStream {
    let name = ident(&field.ident);
    match (field.role, field.occurs, field.is_boxed) {
        (Role::Attribute, Occurs::Once, _) => quote!(writer.attribute(&self.#name)),
        (Role::Attribute, ..) => quote!(writer.optional_attribute(self.#name.as_ref())),
        (Role::AnyAttributes, ..) => quote!(writer.any_attributes(&self.#name)),
        (Role::Value, ..) => quote!(writer.value(&self.#name)),
        (Role::Text, ..) => quote!(writer.text(&self.#name)),
        (Role::OpenContent, ..) => quote!(writer.open_content(&self.#name)),
        (_, Occurs::Once, false) => quote!(writer.one(&self.#name)),
        (_, Occurs::Once, true) => quote!(writer.one(self.#name.as_ref())),
        (_, Occurs::Optional, false) => quote!(writer.optional(self.#name.as_ref())),
        (_, Occurs::Optional, true) => quote!(writer.optional(self.#name.as_deref())),
        (_, Occurs::ZeroOrMore | Occurs::OneOrMore, _) => quote!(writer.many(&self.#name)),
    }
}

/// Text and open content are complete only once the last child is read.
fn is_read_last(field: &Member) -> bool {
    matches!(field.role, Role::Text | Role::OpenContent)
}

fn in_reading_order(fields: &[Member]) -> Vec<&Member> {
    let mut fields: Vec<_> = fields.iter().collect();
    fields.sort_by_key(|field| is_read_last(field));
    fields
}

/// The local variable for a field.
fn found(field: &Member) -> Ident {
    format_ident!("found_{}", field.ident)
}

/// The end of `read`. `read` gives a `Result` of each field that is not in its variable yet.
fn finish_reading(fields: &[Member], read: impl Fn(&Member) -> Option<TokenStream>) -> TokenStream {
    let is_wide = fields.len() > MOST_READ_IN_A_LITERAL;
    let mut locals = TokenStream::new();
    let literal = self_literal(in_reading_order(fields).into_iter().map(|field| {
        let (name, found) = (ident(&field.ident), found(field));
        match read(field) {
            Some(read) if !is_wide => quote!(#name: #read?),
            read => {
                locals.extend(read.map(|read| quote!(let #found = #read?;)));
                quote!(#name: #found)
            }
        }
    }));
    quote!(#locals Ok(#literal))
}

fn read_sequence(fields: &[Member]) -> TokenStream {
    finish_reading(fields, |field| Some(read_field(field)))
}

fn write_sequence(fields: &[Member]) -> TokenStream {
    let writes: Vec<_> = fields.iter().map(write_field).collect();
    match writes.split_last() {
        Some((last, others)) => quote!(#(#others?;)* #last),
        None => quote!(Ok(())),
    }
}

fn read_all(fields: &[Member]) -> TokenStream {
    let locals = fields.iter().filter(|field| !is_read_last(field)).map(|field| {
        let (found, read) = (found(field), read_field(field));
        if field.role == Role::Particle && field.occurs.is_vec() {
            quote!(let mut #found = Vec::new();)
        } else if field.role == Role::Particle {
            quote!(let mut #found = None;)
        } else {
            quote!(let #found = #read?;)
        }
    });
    let arms = fields.iter().filter(|field| field.role == Role::Particle).map(|field| {
        let (label, found, read) = (
            &field.label,
            found(field),
            read_field(&Member { occurs: Occurs::Once, ..field.clone() }),
        );
        if field.occurs.is_vec() {
            quote!(#label => #found.push(#read?))
        } else {
            quote!(#label => #found = Some(#read?))
        }
    });
    let end = finish_reading(fields, |field| match (field.role, field.occurs, found(field)) {
        _ if is_read_last(field) => Some(read_field(field)),
        (Role::Particle, Occurs::Once, found) => Some(quote!(reader.required(#found))),
        _ => None,
    });
    quote! {
        #(#locals)*
        while let Some(name) = reader.next_in_all()? {
            match name {
                #(#arms,)*
                _ => return Err(reader.mismatch()),
            }
        }
        #end
    }
}

fn write_all(fields: &[Member]) -> TokenStream {
    let before = fields.iter().filter(|field| field.role != Role::Particle).map(write_field);
    let arms = fields.iter().filter(|field| field.role == Role::Particle).map(|field| {
        let (label, name, write) = (&field.label, ident(&field.ident), write_field(field));
        if field.occurs.is_vec() {
            quote!(#label => writer.many_in_all(&self.#name))
        } else {
            quote!(#label => #write)
        }
    });
    quote! {
        #(#before?;)*
        writer.all(&|writer, name| match name {
            #(#arms,)*
            _ => Err(writer.mismatch()),
        })
    }
}
