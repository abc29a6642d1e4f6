//! The standard traits that each type has whatever the configuration.

use xsdbind_runtime::engine::Builtin;

use super::{Bindings, Item, Keeps, Member, Shape, Ty};

pub(super) fn add_traits(bindings: &mut Bindings) {
    for index in 0..bindings.items.len() {
        if !bindings.items[index].is_extern {
            bindings.items[index].traits = of_item(bindings, &bindings.items[index]);
        }
    }
}

fn of_item(bindings: &Bindings, item: &Item) -> Vec<&'static str> {
    match &item.shape {
        Shape::Newtype { inner, keeps } => {
            let mut traits = of_wrapper(bindings, inner);
            traits.retain(|name| *name != "Copy" || *keeps != Keeps::Both);
            traits
        }
        Shape::List(element) => {
            let mut traits = of_wrapper(bindings, element);
            traits.retain(|name| !matches!(*name, "Copy" | "PartialOrd" | "Ord"));
            traits.insert(2, "Default");
            traits
        }
        Shape::Enumeration(_) => {
            vec!["Debug", "Clone", "Copy", "PartialEq", "Eq", "PartialOrd", "Ord", "Hash"]
        }
        Shape::Union(variants) => {
            let all_have =
                |name: &&str| variants.iter().all(|it| of_wrapper(bindings, &it.ty).contains(name));
            ["Debug", "Clone", "PartialEq", "Eq", "Hash"].into_iter().filter(all_have).collect()
        }
        Shape::Struct { fields, .. } if !fields.iter().any(Member::is_required) => {
            vec!["Debug", "Clone", "Default", "PartialEq"]
        }
        Shape::Struct { .. } | Shape::Enum { .. } => vec!["Debug", "Clone", "PartialEq"],
        Shape::Opaque | Shape::Root(_) | Shape::Alias(_) => Vec::new(),
    }
}

/// What a wrapper of this type can derive.
fn of_wrapper(bindings: &Bindings, ty: &Ty) -> Vec<&'static str> {
    let (copy, eq, partial_ord, ord) = match bindings.resolve(ty) {
        Ty::Builtin(builtin) => match builtin.primitive() {
            Builtin::Float | Builtin::Double => {
                (!bindings.is_spelled(*builtin), false, true, false)
            }
            Builtin::Boolean => (true, true, true, true),
            Builtin::Decimal => (
                builtin.derives_from(Builtin::Long) || builtin.derives_from(Builtin::UnsignedLong),
                true,
                true,
                true,
            ),
            Builtin::String | Builtin::AnyUri => (false, true, true, true),
            _ => (false, true, true, false),
        },
        Ty::Item(id) if matches!(bindings[*id].shape, Shape::Enumeration(_)) => {
            (true, true, true, true)
        }
        _ => (false, false, false, false),
    };
    let traits = [
        ("Debug", true),
        ("Clone", true),
        ("Copy", copy),
        ("PartialEq", true),
        ("Eq", eq),
        ("PartialOrd", partial_ord),
        ("Ord", ord),
        ("Hash", eq),
    ];
    traits.into_iter().filter(|(_, has)| *has).map(|(name, _)| name).collect()
}
