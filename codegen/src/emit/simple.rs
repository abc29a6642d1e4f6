//! Newtypes, lists, enumerations and unions.

use xsdbind_runtime::engine::Builtin;

use super::docs::member_doc;
use super::format::{block, implement, implement_each, literal};
use super::{Emitter, derives, variant_lints};
use crate::lower::{Item, Keeps, Member, Role, Ty};

impl Emitter<'_> {
    pub(super) fn newtype(&self, item: &Item, inner: &Ty, keeps: Keeps) -> String {
        let ty = self.ty(inner);
        match keeps {
            Keeps::Text => self.wrapper(item, &ty, "text", "str"),
            Keeps::Both => self.wrapper(item, &format!("bind::Spelled<{ty}>"), "text", &ty),
            Keeps::Value if self.is_number(inner) => self.wrapper(item, &ty, "number", &ty),
            Keeps::Value => self.wrapper(item, &ty, "value", &ty),
        }
    }

    pub(super) fn list(&self, item: &Item, element: &Ty) -> String {
        let ty = self.ty(element);
        self.wrapper(item, &format!("pub Vec<{ty}>"), "list", &ty)
    }

    pub(super) fn enumeration(&self, item: &Item, variants: &[Member]) -> String {
        let name = &item.ident;
        let head = derives(item, &["Debug"]) + variant_lints(name, variants);
        let declarations = variants.iter().map(|it| format!("{}{},", member_doc(it), it.ident));
        let entries = variants.iter().map(|it| format!("{} => {},", literal(&it.label), it.ident));
        format!(
            "{}\n\n{}",
            block(&format!("{head}pub enum {name}"), declarations),
            implement_each(&format!("enumeration {name}{}", self.target(item)), entries)
        )
    }

    pub(super) fn union(&self, item: &Item, variants: &[Member]) -> String {
        let entries = variants.iter().enumerate().map(|(index, variant)| {
            let push = if variant.role == Role::AmbiguousMember { ": push_member" } else { "" };
            format!("{index} => {}{push},", variant.ident)
        });
        format!(
            "{}{}\n\n{}",
            derives(item, &[]),
            self.enum_declaration(&item.ident, variants),
            implement_each(&format!("union {}{}", item.ident, self.target(item)), entries)
        )
    }

    /// `kind` and `held` are for `implement!`.
    fn wrapper(&self, item: &Item, field: &str, kind: &str, held: &str) -> String {
        let (name, derives) = (&item.ident, derives(item, &[]));
        let traits = implement(&format!("{kind} {name}({held}){}", self.target(item)));
        format!("{derives}pub struct {name}({field});\n{traits}")
    }

    fn is_number(&self, ty: &Ty) -> bool {
        matches!(self.bindings.resolve(ty), Ty::Builtin(builtin)
            if matches!(builtin.primitive(), Builtin::Decimal | Builtin::Float | Builtin::Double))
    }
}
