//! Adds a box on each cycle, and where a value would make its holder much too large.
//!
//! The sizes here are upper bounds that decide what is boxed in users' code. They must not change.

use xsdbind_runtime::engine::Builtin;

use super::{Bindings, ItemId, Keeps, Member, Occurs, Shape, Ty};

/// Clippy objects to variants that differ by more than 200 bytes.
const LARGEST_VARIANT: usize = 200;
/// Unboxed, optional parts that have optional parts make a type grow exponentially.
const LARGEST_OPTIONAL: usize = 512;
const WORD: usize = 8;
const VEC: usize = 3 * WORD;

pub(super) fn add_boxes(bindings: &mut Bindings) {
    // A cycle that has a finite value passes through an option or an enum, so those are cut first.
    box_cycles(bindings, |shape, member| {
        member.occurs == Occurs::Optional || matches!(shape, Shape::Enum { .. })
    });
    box_cycles(bindings, |_, _| true);
    for index in finishing_order(&inline_edges(bindings)) {
        if !bindings.items[index].is_extern {
            bindings.items[index].size = box_large_members(bindings, index);
        }
    }
}

fn box_cycles(bindings: &mut Bindings, may_box: impl Fn(&Shape, &Member) -> bool) {
    let components = strong_components(&inline_edges(bindings));
    for index in 0..bindings.items.len() {
        for position in 0..bindings.items[index].shape.members().len() {
            let shape = &bindings.items[index].shape;
            let member = &shape.members()[position];
            if may_box(shape, member)
                && inline_item(bindings, member)
                    .is_some_and(|held| components[held.0] == components[index])
            {
                bindings.items[index].shape.members_mut()[position].is_boxed = true;
            }
        }
    }
}

/// Gives the item's size.
fn box_large_members(bindings: &mut Bindings, index: usize) -> usize {
    let sizes: Vec<_> = bindings.items[index]
        .shape
        .members()
        .iter()
        .map(|member| size_of(bindings, &member.ty))
        .collect();
    let shape = &mut bindings.items[index].shape;
    let is_enum = matches!(shape, Shape::Enum { .. });
    let sizes = shape.members_mut().iter_mut().zip(sizes).map(|(member, size)| {
        let largest = match member.occurs {
            Occurs::ZeroOrMore | Occurs::OneOrMore => return VEC,
            Occurs::Optional => LARGEST_OPTIONAL,
            Occurs::Once if is_enum => LARGEST_VARIANT,
            Occurs::Once => usize::MAX,
        };
        member.is_boxed |= size > largest;
        match member.occurs {
            _ if member.is_boxed => WORD,
            // Strings and vectors have room for `None`.
            Occurs::Optional if size != VEC => size + WORD,
            _ => size,
        }
    });
    let sizes: Vec<_> = sizes.collect();
    match &bindings.items[index].shape {
        Shape::Struct { .. } => sizes.into_iter().fold(0, usize::saturating_add),
        Shape::Enum { .. } | Shape::Union(_) | Shape::Enumeration(_) => {
            sizes.into_iter().max().unwrap_or(0) + WORD
        }
        Shape::Newtype { inner, keeps: Keeps::Both } => size_of(bindings, inner) + VEC + WORD,
        Shape::Newtype { inner, .. } | Shape::Alias(inner) => size_of(bindings, inner),
        Shape::List(_) | Shape::Root(_) | Shape::Opaque => VEC,
    }
}

fn size_of(bindings: &Bindings, ty: &Ty) -> usize {
    match bindings.resolve(ty) {
        Ty::Item(id) => bindings[*id].size,
        Ty::Nillable(inner) => size_of(bindings, inner).max(WORD).saturating_add(WORD),
        Ty::AnyContent => 12 * WORD,
        Ty::AnyElement | Ty::AnyAttribute => 16 * WORD,
        Ty::OpenElement => 17 * WORD,
        Ty::MixedText => VEC,
        Ty::Unit => 0,
        Ty::Builtin(builtin) if bindings.is_spelled(*builtin) => VEC + WORD,
        Ty::Builtin(builtin) => match builtin.primitive() {
            Builtin::Boolean | Builtin::Float | Builtin::Double => WORD,
            _ if builtin.derives_from(Builtin::Long)
                || builtin.derives_from(Builtin::UnsignedLong) =>
            {
                WORD
            }
            Builtin::AnySimpleType
            | Builtin::String
            | Builtin::AnyUri
            | Builtin::Decimal
            | Builtin::Duration => VEC,
            _ => 4 * WORD,
        },
    }
}

/// The item that a member holds in its own bytes.
fn inline_item(bindings: &Bindings, member: &Member) -> Option<ItemId> {
    item_within(bindings, &member.ty).filter(|_| !member.is_boxed && !member.occurs.is_vec())
}

fn item_within(bindings: &Bindings, ty: &Ty) -> Option<ItemId> {
    match bindings.resolve(ty) {
        Ty::Item(id) => Some(*id),
        Ty::Nillable(inner) => item_within(bindings, inner),
        _ => None,
    }
}

fn inline_edges(bindings: &Bindings) -> Vec<Vec<usize>> {
    let edges_of = |shape: &Shape| {
        let wrapped = match shape {
            Shape::Newtype { inner, .. } | Shape::Alias(inner) => item_within(bindings, inner),
            _ => None,
        };
        shape
            .members()
            .iter()
            .filter_map(|member| inline_item(bindings, member))
            .chain(wrapped)
            .map(|id| id.0)
            .collect()
    };
    bindings.items.iter().map(|item| edges_of(&item.shape)).collect()
}

/// Depth-first, each node after those that it leads to.
fn finishing_order(edges: &[Vec<usize>]) -> Vec<usize> {
    let (mut order, mut seen) = (Vec::new(), vec![false; edges.len()]);
    for start in 0..edges.len() {
        visit(edges, start, &mut seen, |node| order.push(node));
    }
    order
}

/// For each node, one node of its strongly connected component, by Kosaraju's algorithm.
fn strong_components(edges: &[Vec<usize>]) -> Vec<usize> {
    let mut reversed = vec![Vec::new(); edges.len()];
    for (from, targets) in edges.iter().enumerate() {
        targets.iter().for_each(|to| reversed[*to].push(from));
    }
    let (mut components, mut seen) = (vec![0; edges.len()], vec![false; edges.len()]);
    for start in finishing_order(edges).into_iter().rev() {
        visit(&reversed, start, &mut seen, |node| components[node] = start);
    }
    components
}

fn visit(edges: &[Vec<usize>], start: usize, seen: &mut [bool], mut finish: impl FnMut(usize)) {
    if std::mem::replace(&mut seen[start], true) {
        return;
    }
    let mut path = vec![(start, edges[start].iter())];
    while let Some((node, targets)) = path.last_mut() {
        match targets.find(|target| !std::mem::replace(&mut seen[**target], true)) {
            Some(&target) => path.push((target, edges[target].iter())),
            None => {
                finish(*node);
                path.pop();
            }
        }
    }
}
