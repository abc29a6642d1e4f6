//! Which item holds which, and what `untyped` must name to end that.

use super::{Bindings, ItemId, Origin, Ty};
use crate::layout::{Component, Layout};
use crate::model::{ElementId, Model};

pub(crate) struct Graph {
    pub links: Vec<Link>,
    /// The links that have no holder, by their indexes.
    starts: Vec<usize>,
    /// By item, those that it holds.
    held_by: Vec<Vec<usize>>,
}

/// A place that has a Rust type.
pub(crate) struct Link {
    /// `None` for a root, and for a type that is generated though nothing holds it.
    pub holder: Option<ItemId>,
    /// The holder's field or variant, unless the holder only wraps a type.
    pub member: Option<usize>,
    pub held: Option<ItemId>,
    /// Naming any of these makes the place an `AnyElement`.
    pub cut_by: Vec<Component>,
}

impl Graph {
    pub fn new(layout: &Layout<'_>, bindings: &Bindings) -> Self {
        let mut graph = Self { links: Vec::new(), starts: Vec::new(), held_by: Vec::new() };
        let link = |holder: Option<ItemId>, member, ty: &Ty, component: Option<Component>| {
            let origin = holder.map(|id| &bindings[id].origin);
            let mut cut_by = component.map_or_else(Vec::new, |it| names(layout, origin, it));
            // Types that share a Rust type go together.
            let owner = ty.item().and_then(|id| bindings.resolve(&Ty::Item(id)).item());
            if let (Some(_), Some(Origin::Type(id))) =
                (component, owner.map(|id| &bindings[id].origin))
            {
                cut_by.push(Component::Type(*id));
            }
            Link { holder, member, held: ty.item(), cut_by }
        };
        for (index, item) in bindings.items.iter().enumerate() {
            let (holder, first) = (Some(ItemId(index)), graph.links.len());
            let root = match item.origin {
                Origin::Root(id) => Some(Component::Element(id)),
                _ => None,
            };
            graph.links.extend(item.shape.wrapped().map(|ty| link(holder, None, ty, root)));
            let members = item.shape.members().iter().enumerate();
            let members =
                members.filter(|(_, it)| it.component.is_some() || it.ty.item().is_some());
            graph
                .links
                .extend(members.map(|(at, it)| link(holder, Some(at), &it.ty, it.component)));
            graph.held_by.push((first..graph.links.len()).collect());
        }
        let roots = Vec::from_iter(bindings.roots.iter().filter_map(|root| root.ty.item()));
        for id in graph.outermost(&roots, &bindings.unasked) {
            let component = match bindings[id].origin {
                Origin::Type(id) => Some(Component::Type(id)),
                _ => None,
            };
            graph.starts.push(graph.links.len());
            graph.links.push(link(None, None, &Ty::Item(id), component));
        }
        graph
    }

    /// The items that are left without the links that are cut, each with a link that holds it,
    /// and after the holder of that.
    pub fn reach(&self, is_cut: &[bool]) -> Vec<(ItemId, usize)> {
        let (mut found, mut is_found) = (Vec::new(), vec![false; self.held_by.len()]);
        let (mut links, mut next) = (&self.starts, 0);
        loop {
            for &link in links {
                if let Some(held) = self.links[link].held
                    && !is_found[held.0]
                    && !is_cut[link]
                {
                    is_found[held.0] = true;
                    found.push((held, link));
                }
            }
            let Some((ItemId(holder), _)) = found.get(next) else { return found };
            (links, next) = (&self.held_by[*holder], next + 1);
        }
    }

    /// The roots, and as few of the `others` as it takes to reach them all.
    fn outermost(&self, roots: &[ItemId], others: &[ItemId]) -> Vec<ItemId> {
        let not_yet_reached = |candidates: &mut dyn Iterator<Item = &ItemId>| {
            let mut is_reached = vec![false; self.held_by.len()];
            let is_new = |start: &ItemId| {
                let (is_new, mut pending) = (!is_reached[start.0], vec![*start]);
                while let Some(ItemId(item)) = pending.pop() {
                    if !std::mem::replace(&mut is_reached[item], true) {
                        pending
                            .extend(self.held_by[item].iter().flat_map(|it| self.links[*it].held));
                    }
                }
                is_new
            };
            Vec::from_iter(candidates.copied().filter(is_new))
        };
        // Only a later one can reach one that is left.
        not_yet_reached(&mut not_yet_reached(&mut roots.iter().chain(others)).iter().rev())
    }
}

/// What names a place: its own component, and in an enum, those by way of which it stands there.
fn names(layout: &Layout<'_>, holder: Option<&Origin>, component: Component) -> Vec<Component> {
    let model = layout.model;
    let with_type = |id: ElementId| [Component::Element(id), Component::Type(model[id].type_id)];
    match (holder, component) {
        (Some(Origin::Substitutes(head)), Component::Element(id)) => {
            let between =
                heads(model, id).into_iter().filter(|it| heads(model, *it).contains(head));
            between.chain([id]).flat_map(with_type).collect()
        }
        (Some(Origin::Derived(declared)), Component::Type(id)) => {
            let between = layout.ancestry(id).take_while(|step| step != declared);
            between.map(Component::Type).collect()
        }
        (_, Component::Element(id)) => with_type(id).into(),
        (_, Component::Type(_)) => vec![component],
    }
}

/// Its heads, theirs, and so on.
fn heads(model: &Model, id: ElementId) -> Vec<ElementId> {
    let (mut found, mut pending) = (Vec::new(), model[id].heads.clone());
    while let Some(head) = pending.pop() {
        if !found.contains(&head) {
            found.push(head);
            pending.extend(&model[head].heads);
        }
    }
    found
}
