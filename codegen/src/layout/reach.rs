//! Finds the components that the root elements can lead to.

use std::collections::{BTreeSet, HashSet};

use xsdbind_runtime::engine::sort::distinct;
use xsdbind_runtime::engine::{nearest, quoted};

use super::{Layout, SlotKind, namespaces_of};
use crate::model::{
    Content, ElementId, Namespaces, Process, SimpleDefinition, TypeId, TypeKind, Wildcard,
};
use crate::{Result, config_error};

#[derive(Default)]
pub(super) struct Kept<'m> {
    pub types: HashSet<TypeId>,
    /// Global ones.
    pub elements: HashSet<ElementId>,
    /// Indices of global ones.
    pub attributes: BTreeSet<usize>,
    /// The namespaces of everything named, which all need a prefix.
    pub mentioned: BTreeSet<&'m str>,
    /// The namespaces of named groups, which all need a module.
    pub with_groups: BTreeSet<String>,
}

struct Search<'l, 'm> {
    layout: &'l Layout<'m>,
    kept: Kept<'m>,
    pending: Vec<TypeId>,
    seen_elements: HashSet<ElementId>,
    seen_wildcards: Vec<(bool, Wildcard)>,
    declared_types: HashSet<TypeId>,
}

/// The elements named `local`, `prefix:local` or `{namespace}local`; or else all that can be roots.
pub(super) fn roots(layout: &Layout<'_>, wanted: &[String]) -> Result<Vec<ElementId>> {
    let model = layout.model;
    let all: Vec<_> = globals(layout).filter(|id| !model[*id].is_abstract).collect();
    if wanted.is_empty() {
        return Ok(all);
    }
    let mut roots = Vec::new();
    for name in wanted {
        let is_named = |id: &&ElementId| layout.is_spelt(&model[**id].name, name);
        let found: Vec<_> = all.iter().filter(is_named).copied().collect();
        if found.is_empty() {
            let near = nearest(name, all.iter().map(|id| model[*id].name.local.as_str()));
            return Err(config_error(
                format!("no global element is named {}, to be a root", quoted(name)),
                near,
            ));
        }
        roots.extend(found);
    }
    Ok(distinct(roots))
}

/// Whatever a wildcard would check is kept too, so that pruning weakens no check.
pub(super) fn kept<'m>(layout: &Layout<'m>, is_pruned: bool) -> Kept<'m> {
    let model = layout.model;
    let named = || {
        (0..model.types.len())
            .map(TypeId)
            .filter(|id| !layout.is_anonymous(*id) && !layout.is_builtin(*id))
    };
    let mut search = Search {
        layout,
        kept: Kept::default(),
        pending: Vec::new(),
        seen_elements: HashSet::new(),
        seen_wildcards: Vec::new(),
        declared_types: HashSet::new(),
    };
    if is_pruned {
        layout.roots.iter().for_each(|id| search.element(*id));
    } else {
        search.pending.extend(named());
        globals(layout).for_each(|id| search.element(id));
        (0..model.attributes.len()).for_each(|index| search.attribute(index));
    }
    while !search.pending.is_empty() {
        while let Some(id) = search.pending.pop() {
            search.type_definition(id);
        }
        let may_be_xsi_type =
            |id: &TypeId| layout.ancestry(*id).any(|base| search.declared_types.contains(&base));
        search.pending =
            named().filter(|id| !search.kept.types.contains(id)).filter(may_be_xsi_type).collect();
    }
    search.kept
}

fn globals(layout: &Layout<'_>) -> impl Iterator<Item = ElementId> {
    (0..layout.model.elements.len()).map(ElementId).filter(|id| layout.model[*id].is_global)
}

impl Search<'_, '_> {
    fn element(&mut self, id: ElementId) {
        let model = self.layout.model;
        for id in std::iter::once(id).chain(model[id].substitutes.iter().copied()) {
            if !self.seen_elements.insert(id) {
                continue;
            }
            let element = &model[id];
            if element.is_global {
                self.kept.elements.insert(id);
            }
            self.declared_types.extend(element.types().filter(|id| !self.layout.is_builtin(*id)));
            self.pending.extend(element.types());
            self.kept.mentioned.insert(&element.name.namespace);
            for identity in &element.identities {
                let paths = identity.selector.iter().chain(identity.fields.iter().flatten());
                self.kept.mentioned.extend(
                    paths.flat_map(namespaces_of).chain([identity.name.namespace.as_str()]),
                );
            }
        }
    }

    fn attribute(&mut self, index: usize) {
        self.kept.attributes.insert(index);
        self.pending.push(self.layout.model.attributes[index].type_id);
    }

    fn type_definition(&mut self, id: TypeId) {
        let definition = &self.layout.model[id];
        if !self.kept.types.insert(id) {
            return;
        }
        // Every type derives from `xs:anyType`, whose wildcards count only where it is declared.
        if definition.base != TypeId::ANY_TYPE {
            self.pending.push(definition.base);
        }
        let complex = match &definition.kind {
            TypeKind::Complex(complex) => complex,
            TypeKind::Simple(simple) => {
                match &simple.definition {
                    SimpleDefinition::List(item) => self.pending.push(*item),
                    SimpleDefinition::Union(members) => self.pending.extend(members),
                    SimpleDefinition::Builtin(_) | SimpleDefinition::Restriction(_) => {}
                }
                return;
            }
        };
        for attribute in &complex.attributes {
            self.pending.push(attribute.type_id);
            self.kept.mentioned.insert(&attribute.name.namespace);
        }
        if let Content::Simple(value) = complex.content {
            self.pending.push(value);
        }
        complex.any_attribute.iter().for_each(|wildcard| self.wildcard(wildcard, true));
        complex.open_content.iter().for_each(|open| self.wildcard(&open.wildcard, false));
        for particle in self.layout.content(id).iter().flat_map(|content| content.descendants()) {
            match particle {
                SlotKind::Element(element) => self.element(*element),
                SlotKind::Wildcard(wildcard) => self.wildcard(wildcard, false),
                SlotKind::Group(group) => self
                    .kept
                    .with_groups
                    .extend(group.name.iter().map(|name| name.namespace.clone())),
            }
        }
    }

    fn wildcard(&mut self, wildcard: &Wildcard, is_for_attributes: bool) {
        let key = (is_for_attributes, wildcard.clone());
        let needs_globals = wildcard.process != Process::Skip || wildcard.exclusions.declared;
        if !needs_globals || self.seen_wildcards.contains(&key) {
            return;
        }
        self.seen_wildcards.push(key);
        let (layout, model) = (self.layout, self.layout.model);
        let allows = |namespace: &String| match &wildcard.namespaces {
            Namespaces::Only(listed) => listed.contains(namespace),
            Namespaces::Except(listed) => !listed.contains(namespace),
        };
        if is_for_attributes {
            (0..model.attributes.len())
                .filter(|index| allows(&model.attributes[*index].name.namespace))
                .for_each(|index| self.attribute(index));
        } else {
            globals(layout)
                .filter(|id| allows(&model[*id].name.namespace))
                .for_each(|id| self.element(id));
            if wildcard.process == Process::Lax {
                self.pending.push(TypeId::ANY_TYPE);
            }
        }
    }
}
