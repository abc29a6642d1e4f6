//! Reads a name as the one that it is an alias of, where it is not declared as it stands.

use super::{Events, Scanner, Step, Walk};
use crate::Limits;
use crate::schema::{Body, Element, Expect, Name, Schema, Sought};
use crate::tree::Tree;
use crate::validate::{Holds, Validator};
use crate::xml;

/// The declared names that stand in for those of the current start tag.
#[derive(Default)]
pub(super) struct Respelt<'s> {
    pub element: Option<xml::Name<'s>>,
    /// By the attribute's index, in order.
    pub attributes: Vec<(usize, xml::Name<'s>)>,
}

/// Puts the declared names into a tree, for a repair to work on.
pub(crate) fn respell(tree: &mut Tree<'_>, schema: &Schema, expect: Expect<'_>, limits: Limits) {
    if !schema.aliases.depend_on_place() {
        return;
    }
    let mut scanner = Scanner::of_tree(schema, expect, Walk::new(tree, 0, None), limits);
    let (mut id, mut changes) = (0, Vec::new());
    // It goes past faults, and has no use for their help.
    scanner.validator.most_compared = 0;
    while let Some(step) = scanner.step().ok().filter(|step| *step != Step::Eof) {
        let Events::Tree(walk) = &scanner.events else { return };
        if walk.element >= id && step != Step::Text {
            let Respelt { element, attributes } = std::mem::take(&mut scanner.respelt);
            let own = |name: xml::Name<'_>| (name.known, name.local.to_owned());
            changes.extend(element.map(|name| (walk.element, None, own(name))));
            changes.extend(
                attributes.into_iter().map(|(index, name)| (walk.element, Some(index), own(name))),
            );
            id = walk.element + 1;
        }
    }
    drop(scanner);
    for (element, attribute, (known, local)) in changes {
        let Some(namespace) = schema.namespace(known) else { continue };
        let name = xml::Name {
            namespace: &namespace.uri,
            known,
            prefix: &namespace.prefix,
            local: &local,
        };
        tree.respell(element, attribute, name);
    }
}

impl<'s> Respelt<'s> {
    /// For the child that has just started. What a wildcard takes keeps its name.
    #[cold]
    pub fn find_element(&mut self, validator: &Validator<'s>, written: xml::Name<'_>) {
        let schema = validator.schema;
        let declaration = |name: xml::Name<'_>| match validator.frames().last() {
            None if matches!(validator.expect, Expect::AnyGlobal | Expect::Element(_)) => {
                schema.global_element(name.known, name.local)
            }
            Some(parent) if parent.holds != Holds::Unchecked => {
                let edges = parent.body.model()?.all_edges_to(schema, Sought::Named(name));
                edges.iter().find_map(|edge| edge.element)
            }
            _ => None,
        };
        let declared = schema.readings(written).find_map(declaration);
        self.element = declared.and_then(|id| if_other(schema, &schema.element(id).name, written));
        self.attributes.clear();
    }

    /// An attribute that is also given by its own name stays unknown.
    #[cold]
    pub fn find_attributes(&mut self, schema: &'s Schema, body: &'s Body, events: &Events<'_>) {
        let names = (0..events.attribute_count()).map(|index| events.attribute(index).name);
        let mut given: rustc_hash::FxHashSet<_> =
            names.clone().filter_map(|name| body.attribute_named(name)).collect();
        for (index, written) in names.enumerate() {
            let declared = schema.readings(written).find_map(|name| body.attribute_named(name));
            let declared = declared.filter(|declared| given.insert(*declared));
            let own = declared.map(|declared| schema.xml_name(&body.attributes[declared].name));
            self.attributes.extend(own.map(|own| (index, own)));
        }
    }

    /// The attributes of the start tag, each by the name that one of the element's types declares.
    pub fn for_alternatives<'e>(
        &self,
        schema: &'e Schema,
        element: &Element,
        events: &'e Events<'_>,
    ) -> Vec<(xml::Name<'e>, &'e str)> {
        let is_declared = |name: &xml::Name<'_>| {
            element
                .alternatives
                .iter()
                .any(|it| schema.body(it.type_id).attribute_named(*name).is_some())
        };
        let given = |xml::Attribute { name, value, .. }| match schema.aliases.depend_on_place() {
            true => (schema.readings(name).find(is_declared).unwrap_or(name), value),
            false => (name, value),
        };
        (0..events.attribute_count()).map(|index| events.attribute(index)).map(given).collect()
    }

    #[inline]
    pub fn attribute<'e>(&self, events: &'e Events<'_>, index: usize) -> xml::Attribute<'e>
    where
        's: 'e,
    {
        let mut attribute = events.attribute(index);
        if let Ok(place) = self.attributes.binary_search_by_key(&index, |(index, _)| *index) {
            attribute.name = self.attributes[place].1;
        }
        attribute
    }
}

fn if_other<'s>(
    schema: &'s Schema,
    declared: &'s Name,
    written: xml::Name<'_>,
) -> Option<xml::Name<'s>> {
    (!declared.is(written)).then(|| schema.xml_name(declared))
}
