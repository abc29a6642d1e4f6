//! The structs and enums of element content.

use xsdbind_runtime::engine::Builtin;

use super::docs::member_doc;
use super::format::{block, implement, implement_each, literal, method, signature};
use super::{Emitter, any_order, derives, variant_lints};
use crate::lower::{Item, Member, Occurs, Role, Selector, Ty};
use crate::model::ValueConstraint;

impl Emitter<'_> {
    pub(super) fn structure(&self, item: &Item, fields: &[Member], in_any_order: bool) -> String {
        let (name, target) = (&item.ident, self.target(item));
        let declarations = fields.iter().map(|field| {
            format!("{}pub {}: {},", member_doc(field), field.ident, self.member_ty(field))
        });
        let declaration = block(&format!("pub struct {name}"), declarations);
        let accessors = fields.iter().filter_map(|field| self.effective_value(field));
        let methods = Vec::from_iter(std::iter::once(self.constructor(fields)).chain(accessors));
        let methods = block(&format!("impl {name}"), [methods.join("\n\n")]);
        // Any other `Default` is one that the configuration asks to derive.
        let is_default_new = !fields.iter().any(Member::is_required);
        let implemented = [("Default", is_default_new), ("Debug", !in_any_order)];
        let implemented = implemented.into_iter().filter_map(|(name, is)| is.then_some(name));
        let derives = derives(item, &Vec::from_iter(implemented));
        let default = if is_default_new { ": Default" } else { "" };
        let traits = if in_any_order {
            let traits = implement(&format!("type {name}{default}{target}"));
            format!("{traits}\n\n{}", any_order::content_impl(name, fields))
        } else {
            implement_each(&format!("struct {name}{default}{target}"), fields.iter().map(entry))
        };
        format!("{derives}{declaration}\n\n{methods}\n\n{traits}")
    }

    pub(super) fn choice(&self, item: &Item, by: Selector, variants: &[Member]) -> String {
        let head = derives(item, &["Debug"]) + &self.enum_declaration(&item.ident, variants);
        let traits = variant_impls(&item.ident, by, &self.target(item), variants);
        let parts = [head, traits].into_iter().chain(self.shared(item, variants));
        Vec::from_iter(parts).join("\n\n")
    }

    /// Of an enum whose variants each hold a value.
    pub(super) fn enum_declaration(&self, name: &str, variants: &[Member]) -> String {
        let declarations = variants.iter().map(|variant| {
            format!("{}{}({}),", member_doc(variant), variant.ident, self.member_ty(variant))
        });
        block(&format!("{}pub enum {name}", variant_lints(name, variants)), declarations)
    }

    fn constructor(&self, fields: &[Member]) -> String {
        let is_string = |field: &Member| {
            field.occurs == Occurs::Once
                && matches!(self.bindings.resolve(&field.ty), Ty::Builtin(Builtin::String))
        };
        let required: Vec<_> = fields.iter().filter(|field| field.is_required()).collect();
        let parameters = required.iter().map(|field| {
            let ty = match field.occurs {
                _ if is_string(field) => "impl Into<String>".to_owned(),
                Occurs::Once => self.ty(&field.ty),
                _ => self.member_ty(field),
            };
            format!("{}: {ty}", field.ident)
        });
        let values = fields.iter().map(|field| {
            let name = &field.ident;
            if let Some((text, type_id)) = field.filled_in() {
                let (type_name, text) = (literal(&self.layout.type_name(type_id)), literal(text));
                return format!("{name}: SCHEMA.constant({type_name}, {text}),");
            }
            match field.occurs {
                Occurs::Optional => format!("{name}: None,"),
                Occurs::ZeroOrMore => format!("{name}: Vec::new(),"),
                _ if field.role == Role::Text => format!("{name}: rt::MixedText::default(),"),
                _ if field.is_boxed => format!("{name}: Box::new({name}),"),
                _ if is_string(field) => format!("{name}: {name}.into(),"),
                _ => format!("{name},"),
            }
        });
        let mut head =
            "/// A value with only the required fields. It is checked when it is written.\n"
                .to_owned();
        if required.len() > 7 {
            head.push_str("#[allow(clippy::too_many_arguments)]\n");
        }
        if required.iter().any(|field| matches!(field.ident.as_str(), "foo" | "baz" | "quux")) {
            head.push_str("#[allow(clippy::disallowed_names)]\n");
        }
        let signature = signature("pub fn new", parameters.collect(), "Self");
        method(&format!("{head}#[inline]\n{signature}"), &block("Self", values))
    }

    fn effective_value(&self, field: &Member) -> Option<String> {
        let (ValueConstraint::Default(text) | ValueConstraint::Fixed(text), type_id) =
            field.constant.as_ref()?;
        (field.role == Role::Attribute && field.occurs == Occurs::Optional).then(|| {
            let (name, ty) = (&field.ident, self.ty(&field.ty));
            let (type_name, text) = (literal(&self.layout.type_name(*type_id)), literal(text));
            let doc = format!("/// `{name}`, or else the value that the schema gives it.");
            method(
                &format!("{doc}\n#[inline]\npub fn effective_{name}(&self) -> {ty}"),
                &format!("SCHEMA.or_constant(self.{name}.as_ref(), {type_name}, {text})"),
            )
        })
    }
}

fn variant_impls(name: &str, by: Selector, target: &str, variants: &[Member]) -> String {
    let entries = variants.iter().map(|variant| {
        let read = match (by, variant.is_boxed) {
            (Selector::Alternative, _) => reading_method(variant),
            (_, false) => "content",
            (_, true) => "content_boxed",
        };
        format!("{} => {}: {read},", literal(&variant.label), variant.ident)
    });
    implement_each(&format!("enum {name} by {by:?}{target}"), entries)
}

pub(super) fn reading_method(field: &Member) -> &'static str {
    match (field.role, field.occurs, field.is_boxed) {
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
    }
}

/// Text and open content are complete only once the last child is read.
pub(super) fn is_read_last(field: &Member) -> bool {
    matches!(field.role, Role::Text | Role::OpenContent)
}

/// A field, as `implement!` takes it.
fn entry(field: &Member) -> String {
    let (name, read) = (&field.ident, reading_method(field));
    if is_read_last(field) {
        format!("{name}: ({read}),")
    } else if field.occurs == Occurs::Once || field.role == Role::AnyAttributes {
        format!("{name}: {read},")
    } else {
        format!("{name}: [{read}],")
    }
}
