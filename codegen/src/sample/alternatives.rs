//! Finds, for an element with type alternatives, a type and attributes that select it.

use xsdbind_runtime::engine::{Scope, quoted, test_holds};

use super::Obstacle;
use super::grow::Grower;
use super::tree::{Literal, Node};
use crate::model::{Attribute, Element, ElementId, Name, Test, TypeId};
use crate::resolve::derivation::{complex, datatype};
use crate::{Diagnostic, ErrorKind};

const TRIES: usize = 60;

impl Grower<'_, '_> {
    /// The type, and those of its attributes that [`is_tested`] picks and that are to be there.
    pub(super) fn select_alternative(
        &mut self,
        id: ElementId,
        ancestors: &[(usize, TypeId)],
    ) -> Result<(TypeId, Vec<Node>), Obstacle> {
        let (model, costs, element) = (self.model, self.costs, &self.model[id]);
        for attempt in 0..TRIES {
            // The cheapest type may be one that nothing selects.
            let type_id = *self.choose(costs.types(id), None, |it| {
                if attempt < TRIES / 3 { costs.typed(id, *it) } else { 0 }
            })?;
            let attributes = complex(model, type_id).into_iter().flat_map(|it| &it.attributes);
            let tested = attributes.filter(|attribute| is_tested(element, attribute));
            let nodes =
                Vec::from_iter(tested.filter_map(|it| self.tested_attribute(element, type_id, it)));
            let inherited = ancestors.iter().rev().flat_map(|(node, type_id)| {
                let declared = complex(model, *type_id).map_or(&[][..], |it| &it.attributes);
                let children = self.tree.children(*node).map(|child| &self.tree.nodes[child]);
                children.take_while(|it| it.is_attribute).filter(|child| {
                    declared.iter().any(|it| it.is_inheritable && it.name == child.name)
                })
            });
            if selected(element, nodes.iter().chain(inherited)) == Some(type_id) {
                return Ok((type_id, nodes));
            }
        }
        let message = format!(
            "found no attributes of {} that select a type which allows them",
            quoted(&element.name.local)
        );
        Err(Obstacle::Invalid(Box::new(Diagnostic::new(ErrorKind::Type, message))))
    }

    /// Mostly with a value that a test of `wanted` spells.
    fn tested_attribute(
        &mut self,
        element: &Element,
        wanted: TypeId,
        attribute: &Attribute,
    ) -> Option<Node> {
        if !attribute.required && self.values.random.chance(25) {
            return None;
        }
        let datatype = datatype(self.model, attribute.type_id)?;
        let tests = element
            .alternatives
            .iter()
            .filter(|it| it.type_id == wanted)
            .filter_map(|it| it.test.as_deref());
        let spelt = Vec::from_iter(
            tests.flat_map(literals).filter(|it| datatype.parse(it, Scope::Expanded).is_ok()),
        );
        let fixed = attribute.value.as_ref().and_then(|value| value.fixed());
        let known = fixed
            .or_else(|| self.values.random.pick(&spelt).filter(|_| self.values.random.chance(75)));
        let text = known
            .map(str::to_owned)
            .or_else(|| self.values.any(attribute.type_id, &attribute.name.local))?;
        let value = Some(Literal { text, type_id: Some(attribute.type_id), is_fixed: true });
        Some(Node { is_attribute: true, value, ..Node::new(attribute.name.clone()) })
    }
}

/// Whether a test of the element seems to look at this attribute.
pub(super) fn is_tested(element: &Element, attribute: &Attribute) -> bool {
    let mut tests = element.alternatives.iter().filter_map(|it| it.test.as_deref());
    tests.any(|test| test.source.contains(&attribute.name.local))
}

/// Of attributes with one name, the first counts.
fn selected<'n>(element: &Element, attributes: impl Iterator<Item = &'n Node>) -> Option<TypeId> {
    let mut given = Vec::<[&str; 3]>::new();
    for Node { name: Name { namespace, local }, value, .. } in attributes {
        if !given.iter().any(|it| it[..2] == [namespace, local]) {
            given.push([namespace, local, &value.as_ref()?.text]);
        }
    }
    let name = (&*element.name.namespace, &*element.name.local);
    let holds = |test: &Test| test_holds(test.described(&test.pairs()), name, &given);
    element.alternatives.iter().find(|it| it.test.as_deref().is_none_or(holds)).map(|it| it.type_id)
}

/// The strings and numbers in a test.
fn literals(test: &Test) -> impl Iterator<Item = &str> {
    let parts = test.source.split(['\'', '"']).enumerate();
    parts.flat_map(|(index, part)| match index % 2 {
        0 => part
            .split(|c: char| !c.is_ascii_digit() && c != '.')
            .filter(|it| it.len() > it.matches('.').count())
            .collect(),
        _ => vec![part],
    })
}
