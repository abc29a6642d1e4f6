//! `Document`, which is any one of a set's global elements.

use quote::quote;

use super::complex::{read_variant, write_variant};
use super::docs::doc_lines;
use super::{Emitter, ident, variant_lints};
use crate::Result;

impl Emitter<'_> {
    pub(super) fn document(&self) -> Result<String> {
        let roots = &self.bindings.roots;
        let traits = self.bindings.document_traits.iter().map(|name| ident(name));
        let lints = variant_lints("Document", roots);
        let variants = roots.iter().map(|root| {
            let (doc, name, ty) =
                (doc_lines([root.facts.clone()]), ident(&root.ident), self.ty(&root.ty));
            quote!(#doc #name(#ty))
        });
        let read =
            read_variant(&quote!(reader.element_name()), roots, |_| quote!(reader.content()));
        let write = write_variant(roots, |_| quote!(value.write(writer)));
        let writer = ident(if roots.is_empty() { "_" } else { "writer" });
        let tokens = quote! {
            /// A document whose root is any of the global elements.
            #[derive(#(#traits),*)]
            #lints
            pub enum Document {
                #(#variants,)*
            }
            impl Document {
                /// Reads and validates a document.
                pub fn from_xml(xml: impl AsRef<[u8]>) -> rt::Result<Self> {
                    Self::from_xml_with(xml, &rt::ReadOptions::default()).map(|(read, _)| read)
                }
                /// Reads and validates a document from a stream, which need not be buffered.
                pub fn from_reader(reader: impl std::io::Read) -> rt::Result<Self> {
                    Self::from_reader_with(reader, &rt::ReadOptions::default()).map(|(read, _)| read)
                }
                /// Reads with other limits, or leniently. Gives the warnings too.
                pub fn from_xml_with(xml: impl AsRef<[u8]>, options: &rt::ReadOptions) -> rt::Result<(Self, Vec<rt::Diagnostic>)> {
                    bind::from_xml(xml.as_ref(), options)
                }
                /// Reads from a stream with other limits, or leniently. Gives the warnings too.
                pub fn from_reader_with(reader: impl std::io::Read, options: &rt::ReadOptions) -> rt::Result<(Self, Vec<rt::Diagnostic>)> {
                    bind::from_reader(reader, options)
                }
                /// Validates and writes the document, in UTF-8.
                pub fn to_xml(&self) -> rt::Result<String> {
                    self.to_xml_with(&rt::WriteOptions::default())
                }
                /// Writes with other options, such as indentation.
                pub fn to_xml_with(&self, options: &rt::WriteOptions) -> rt::Result<String> {
                    bind::to_xml(self, options)
                }
                /// Validates and writes the document. The stream gets nothing unless all of it is valid.
                pub fn to_writer(&self, writer: impl std::io::Write) -> rt::Result<()> {
                    bind::to_writer(self, writer)
                }
                /// Checks everything that writing would.
                pub fn validate(&self) -> rt::Result<()> {
                    bind::validate(self)
                }
            }
            impl bind::Bound for Document {
                const TARGET: bind::Target = SCHEMA.document();
            }
            impl bind::Content for Document {
                fn read(reader: &mut bind::Reader<'_>) -> rt::Result<Self> {
                    #read
                }
                fn write(&self, #writer: &mut bind::Writer<'_>) -> rt::Result<()> {
                    #write
                }
            }
        };
        self.file(&["Whole documents.".to_owned()], [tokens])
    }
}
