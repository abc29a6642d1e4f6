//! The elements and types that a setting names.

use std::collections::HashMap;

use xsdbind_runtime::engine::nearest;
use xsdbind_runtime::engine::sort::{distinct, sort};

use super::{Layout, SlotGroup, SlotKind};
use crate::model::{ElementId, Name, TypeId};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Component {
    Type(TypeId),
    Element(ElementId),
}

/// Every element, and every named type that is not built in.
pub(crate) struct Directory<'l> {
    layout: &'l Layout<'l>,
    by_local: HashMap<&'l str, Vec<Component>>,
}

impl<'l> Directory<'l> {
    pub fn new(layout: &'l Layout<'l>) -> Self {
        let types = (0..layout.model.types.len()).map(TypeId);
        let types = types.filter(|id| !layout.is_builtin(*id) && !layout.is_anonymous(*id));
        let elements = (0..layout.model.elements.len()).map(ElementId);
        let mut by_local = HashMap::<_, Vec<_>>::new();
        for component in types.map(Component::Type).chain(elements.map(Component::Element)) {
            by_local.entry(&*layout.name_of(component).local).or_default().push(component);
        }
        Self { layout, by_local }
    }

    /// What a path names, sorted. `Config::untyped` gives the syntax.
    pub fn find(&self, path: &str) -> Vec<Component> {
        let (layout, mut steps) = (self.layout, steps(path));
        let first = steps.next().unwrap_or_default();
        let mut found: Vec<_> = match local_part(first) {
            "*" => self.by_local.values().flatten().copied().collect(),
            local => self.by_local.get(local).cloned().unwrap_or_default(),
        };
        found.retain(|component| {
            let is_of_its_kind = match *component {
                Component::Type(_) => !path.starts_with('/'),
                Component::Element(id) if path.starts_with('/') => layout.model[id].is_global,
                Component::Element(_) => !path.starts_with('~'),
            };
            is_of_its_kind && self.fits(*component, first)
        });
        for step in steps {
            let children = found.iter().flat_map(|parent| self.children(*parent));
            found = distinct(children.filter(|child| self.fits(*child, step)));
        }
        sort(&mut found);
        found
    }

    /// What may have been meant by a path that names nothing.
    pub fn nearest(&self, path: &str) -> Option<String> {
        let last = steps(path).last()?;
        let (before, local) = (&path[..path.len() - last.len()], local_part(last));
        let mut known = match before.strip_suffix('/').filter(|parent| !parent.is_empty()) {
            Some(parent) => {
                let children = self.find(parent).into_iter().flat_map(|it| self.children(it));
                children.map(|child| &*self.layout.name_of(child).local).collect()
            }
            None if self.by_local.contains_key(local) => return Some(local.to_owned()),
            None => Vec::from_iter(self.by_local.keys().copied()),
        };
        sort(&mut known);
        nearest(local, known).map(|near| format!("{before}{near}"))
    }

    /// For each component, a path that names as little else as can be.
    #[cfg(feature = "cli")]
    pub fn paths(&self) -> HashMap<Component, String> {
        let layout = self.layout;
        let mut starts = Vec::from_iter(self.by_local.values().flatten().copied());
        starts.retain(|it| !matches!(it, Component::Element(id) if !layout.model[*id].is_global));
        // An inherited element goes by the type that declares it.
        starts.sort_by_cached_key(|start| match start {
            Component::Type(id) => (layout.ancestry(*id).count(), *start),
            Component::Element(_) => (usize::MAX, *start),
        });
        let plain_if_alone = |component, precise: String| {
            let name = layout.name_of(component);
            let plain = layout.qualified(name);
            let mut namesakes = self.by_local[&*name.local].iter().filter(|it| **it != component);
            if namesakes.any(|other| self.fits(*other, &plain)) { precise } else { plain }
        };
        let path_of_start = |start: &Component| {
            let mark = if matches!(start, Component::Type(_)) { '~' } else { '/' };
            let precise = format!("{mark}{}", layout.qualified(layout.name_of(*start)));
            (*start, plain_if_alone(*start, precise))
        };
        let mut paths: HashMap<_, _> = starts.iter().map(path_of_start).collect();
        let mut pending = std::collections::VecDeque::from(starts);
        while let Some(parent) = pending.pop_front() {
            for child in self.children(parent) {
                if !paths.contains_key(&child) {
                    let precise = format!("{}/{}", paths[&parent], layout.name_of(child).local);
                    paths.insert(child, plain_if_alone(child, precise));
                    pending.push_back(child);
                }
            }
        }
        paths
    }

    fn fits(&self, component: Component, step: &str) -> bool {
        let name = self.layout.name_of(component);
        match step.strip_suffix('*').filter(|start| start.ends_with([':', '}'])) {
            Some(start) => self.layout.is_spelt(name, &format!("{start}{}", name.local)),
            None => self.layout.is_spelt(name, step),
        }
    }

    /// The elements of its content model, inherited ones included.
    fn children(&self, parent: Component) -> Vec<Component> {
        let types = match parent {
            Component::Type(id) => vec![id],
            Component::Element(id) => self.layout.model[id].types().collect(),
        };
        let contents = types.into_iter().filter_map(|id| self.layout.content(id));
        let child = |kind: &SlotKind| match kind {
            SlotKind::Element(id) => Some(Component::Element(*id)),
            SlotKind::Wildcard(_) | SlotKind::Group(_) => None,
        };
        contents.flat_map(SlotGroup::descendants).filter_map(child).collect()
    }
}

impl<'m> Layout<'m> {
    pub fn name_of(&self, component: Component) -> &'m Name {
        match component {
            Component::Type(id) => &self.model[id].name,
            Component::Element(id) => &self.model[id].name,
        }
    }

    /// Whether `text` is the name as `local`, `prefix:local` or `{namespace}local`.
    pub(super) fn is_spelt(&self, name: &Name, text: &str) -> bool {
        text.strip_suffix(&name.local).is_some_and(|start| {
            let in_braces = start.strip_prefix('{').and_then(|rest| rest.strip_suffix('}'));
            let prefix = start.strip_suffix(':').filter(|prefix| !prefix.is_empty());
            start.is_empty()
                || in_braces == Some(&name.namespace)
                || prefix == Some(self.prefix(&name.namespace))
        })
    }
}

/// Without the mark of the first. A namespace in braces may hold `/`.
fn steps(path: &str) -> impl Iterator<Item = &str> {
    let mut is_in_braces = false;
    path.strip_prefix(['/', '~']).unwrap_or(path).split(move |c| {
        is_in_braces = c == '{' || is_in_braces && c != '}';
        c == '/' && !is_in_braces
    })
}

fn local_part(step: &str) -> &str {
    step.rsplit([':', '}']).next().unwrap_or(step)
}
