//! The accessors and `From` of an `xsi:type` enum.

use super::Emitter;
use super::docs::member_doc;
use super::format::{block, method};
use crate::lower::{Accessor, Item, Member, Occurs, Origin};

impl Emitter<'_> {
    /// Each `impl`.
    pub(super) fn shared(&self, item: &Item, variants: &[Member]) -> Vec<String> {
        let Origin::Derived(declared) = item.origin else { return Vec::new() };
        let Some(shared) = self.bindings.shared.get(&declared) else { return Vec::new() };
        let name = &item.ident;
        let methods = Vec::from_iter(shared.accessors.iter().map(|it| self.accessor(it, variants)));
        // The schema names them, whatever Clippy expects of such a name.
        let head = format!("#[allow(clippy::style)]\nimpl {name}");
        let methods = (!methods.is_empty()).then(|| block(&head, [methods.join("\n\n")]));
        let conversions = shared.conversions.iter().map(|variant| {
            let ty = self.ty(&variant.ty);
            let value = if variant.is_boxed { "Box::new(value)" } else { "value" };
            let from = method(
                &format!("fn from(value: {ty}) -> Self"),
                &format!("Self::{}({value})", variant.ident),
            );
            block(&format!("impl From<{ty}> for {name}"), [from])
        });
        methods.into_iter().chain(conversions).collect()
    }

    fn accessor(&self, accessor: &Accessor, variants: &[Member]) -> String {
        let (name, first) = (&accessor.ident, &accessor.fields[0]);
        let (doc, ty) = (member_doc(first), self.ty(&first.ty));
        let result = match accessor.occurs {
            Occurs::Once => format!("&{ty}"),
            Occurs::Optional => format!("Option<&{ty}>"),
            Occurs::ZeroOrMore | Occurs::OneOrMore => format!("&[{ty}]"),
        };
        let arms = variants.iter().zip(&accessor.fields).map(|(variant, field)| {
            format!("Self::{}(value) => {},", variant.ident, borrowed(field, accessor.occurs))
        });
        method(&format!("{doc}pub fn {name}(&self) -> {result}"), &block("match self", arms))
    }
}

/// The field of `value`, as a reference that occurs so often.
fn borrowed(field: &Member, occurs: Occurs) -> String {
    let name = &field.ident;
    let own = match (field.occurs, field.is_boxed) {
        (Occurs::Optional, false) | (Occurs::Once, true) => format!("value.{name}.as_ref()"),
        (Occurs::Optional, true) => format!("value.{name}.as_deref()"),
        _ => format!("&value.{name}"),
    };
    match (field.occurs, occurs) {
        (Occurs::Once, Occurs::Optional) => format!("Some({own})"),
        (Occurs::Once, Occurs::ZeroOrMore) => format!("std::slice::from_ref({own})"),
        (Occurs::Optional, Occurs::ZeroOrMore) if !field.is_boxed => {
            format!("value.{name}.as_slice()")
        }
        (Occurs::Optional, Occurs::ZeroOrMore) => {
            format!("{own}.map_or(&[], std::slice::from_ref)")
        }
        _ => own,
    }
}
