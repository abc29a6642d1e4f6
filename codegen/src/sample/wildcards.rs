//! What a sample puts where the schema has a wildcard.

use xsdbind_runtime::engine::Builtin;

use super::grow::Grower;
use super::plausible::phrase;
use super::tree::{Literal, Node};
use super::{FOREIGN, Obstacle};
use crate::load::{XML, XSI};
use crate::model::{Attribute, ComplexType, Name, Namespaces, Process, Wildcard};
use crate::resolve::builtins::id_of;
use crate::resolve::derivation::datatype;
use crate::resolve::wildcards::allows;

impl Grower<'_, '_> {
    pub(super) fn wildcard_element(&mut self, wildcard: &Wildcard) -> Result<(), Obstacle> {
        let is_strict = wildcard.process == Process::Strict;
        let declared: Vec<_> = self.costs.declared_for(wildcard).filter(|_| is_strict).collect();
        if !declared.is_empty() {
            let (id, _) = *self.choose(&declared, None, |(_, cost)| *cost)?;
            return self.element(id);
        }
        let model = self.model;
        let is_taken = |name: &Name| model.elements.iter().any(|element| element.name == *name);
        let Some(name) = unused_name(wildcard, is_taken) else { return Ok(()) };
        let value = Some(Literal::unchecked(phrase(&mut self.values.random)));
        // A strict wildcard takes an undeclared element that names its type.
        let xsi_type = is_strict.then(|| id_of(Builtin::String));
        self.add(Node { value, xsi_type, ..Node::new(name) }).map(drop)
    }

    pub(super) fn wildcard_attribute(&mut self, owner: &ComplexType) -> Result<(), Obstacle> {
        let is_own = |name: &Name| owner.attributes.iter().any(|it| it.name == *name);
        if let Some(name) = self.aimed_attribute().filter(|name| !is_own(name)) {
            let global = self.model.attributes.iter().find(|it| it.name == *name);
            return global.map_or(Ok(()), |it| self.attribute(it));
        }
        let Some(wildcard) = owner.any_attribute.as_ref().filter(|_| self.is_eager(20)) else {
            return Ok(());
        };
        let model = self.model;
        if wildcard.process == Process::Strict {
            let fits = |global: &&Attribute| {
                wildcard.admits(&global.name, || true)
                    && ![XSI, XML].contains(&global.name.namespace.as_str())
                    && !is_own(&global.name)
                    && global.value.is_none()
                    && datatype(model, global.type_id).is_some_and(|it| !it.has_identifiers())
            };
            let fitting: Vec<_> = model.attributes.iter().filter(fits).collect();
            return self.values.random.pick(&fitting).map_or(Ok(()), |it| self.attribute(it));
        }
        let is_taken =
            |name: &Name| is_own(name) || model.attributes.iter().any(|it| it.name == *name);
        let Some(name) = unused_name(wildcard, is_taken) else { return Ok(()) };
        let value = Some(Literal::unchecked(phrase(&mut self.values.random)));
        let node = Node { value, is_attribute: true, ..Node::new(name) };
        self.maybe_optional(true, |grower| grower.add(node).map(drop))
    }
}

fn unused_name(wildcard: &Wildcard, is_taken: impl Fn(&Name) -> bool) -> Option<Name> {
    let namespace = match &wildcard.namespaces {
        Namespaces::Only(listed) => {
            listed.iter().min_by_key(|it| [XSI, XML].contains(&it.as_str()))?.clone()
        }
        others => (1..).map(|count| numbered(FOREIGN, count)).find(|it| allows(others, it))?,
    };
    let names =
        (1..).map(|count| Name { namespace: namespace.clone(), local: numbered("extra", count) });
    names.into_iter().find(|name| !is_taken(name) && wildcard.admits(name, || false))
}

fn numbered(text: &str, count: usize) -> String {
    if count == 1 { text.to_owned() } else { format!("{text}{count}") }
}
