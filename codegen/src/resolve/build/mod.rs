//! Builds the components, each after those it is made of.
//!
//! A function here that returns `None` has reported why, or depends on something that has.

mod attributes;
mod complex;
mod elements;
mod facets;
mod identity;
mod open_content;
mod particles;
mod simple;
mod xpath;

use std::collections::{HashMap, HashSet};

use xsdbind_runtime::engine::{Version, quoted};

use self::attributes::AttributeSet;
use super::builtins::{builtin_types, empty_type};
use super::definitions::Definition;
use super::derivation::describe;
use super::faults::Faults;
use super::item::{Item, ItemKey};
use super::plan::Plan;
use super::symbols::{Space, Symbols, Target};
use crate::Error;
use crate::load::Sources;
use crate::model::{
    Attribute, Block, Element, ElementId, Model, Particle, SourceFile, Span, Type, TypeId, TypeKind,
};

pub(super) struct Built {
    /// What could not be built is there as an empty type, or an element of `xs:anyType`.
    pub model: Model,
    pub broken_elements: HashSet<ElementId>,
    /// Groups that must restrict what they redefine, each with its original.
    pub redefined_groups: Vec<(Particle, Particle)>,
}

pub(super) fn build<'s>(
    sources: &'s Sources,
    symbols: &Symbols<'s>,
    mut plan: Plan<'s>,
    faults: &mut Faults<'s>,
) -> Built {
    let order = plan.order(sources.limits.depth, faults);
    let mut definitions = plan.definitions;
    let mut builder = Builder::new(sources, symbols, faults);
    definitions.iter().for_each(|definition| builder.reserve(definition));
    for index in order {
        let definition = &definitions[index];
        let is_ready = !definition.is_broken
            && definition.needs.iter().all(|(need, _)| !definitions[*need].is_broken);
        definitions[index].is_broken = !is_ready || builder.define(definition).is_none();
    }
    // Should a fault go unreported, a stand-in must still not pass for what the schema says.
    if let Some(broken) = definitions.iter().find(|definition| definition.is_broken)
        && builder.faults.is_empty()
    {
        builder.faults.add(&broken.item.span(), "this definition cannot be resolved");
    }
    Item::roots(sources).for_each(|root| builder.check_defaults(root));
    builder.finish(&definitions)
}

struct Builder<'a, 's> {
    symbols: &'a Symbols<'s>,
    faults: &'a mut Faults<'s>,
    depth_limit: usize,
    model: Model,
    type_ids: HashMap<ItemKey, TypeId>,
    element_ids: HashMap<ItemKey, ElementId>,
    /// The definitions of the named types, for their `final`.
    named_types: HashMap<TypeId, Item<'s>>,
    /// How many types a value of a union, or of what is made of one, may be tried against.
    breadths: HashMap<TypeId, usize>,
    attributes: HashMap<ItemKey, Attribute>,
    attribute_groups: HashMap<ItemKey, AttributeSet>,
    groups: HashMap<ItemKey, Particle>,
    /// The offsets of the line breaks of each document that has a test.
    line_breaks: HashMap<usize, Vec<usize>>,
    /// A test could not be compiled for want of the feature, which is said once.
    lacks_xpath: bool,
}

impl<'a, 's> Builder<'a, 's> {
    fn new(sources: &'s Sources, symbols: &'a Symbols<'s>, faults: &'a mut Faults<'s>) -> Self {
        let files = Item::roots(sources).map(|root| SourceFile {
            path: root.document.file.path.clone(),
            text: root.document.file.text.clone(),
            namespace: root.document.namespace.clone(),
            prefixes: root.node.bindings.in_scope().cloned().collect(),
            doc: root.doc(),
        });
        Self {
            symbols,
            faults,
            depth_limit: sources.limits.depth,
            model: Model {
                version: sources.version,
                files: files.collect(),
                types: builtin_types(sources.version),
                elements: Vec::new(),
                attributes: Vec::new(),
                choices: Default::default(),
            },
            type_ids: HashMap::new(),
            element_ids: HashMap::new(),
            named_types: HashMap::new(),
            breadths: HashMap::new(),
            attributes: HashMap::new(),
            attribute_groups: HashMap::new(),
            line_breaks: HashMap::new(),
            lacks_xpath: false,
            groups: HashMap::new(),
        }
    }

    /// Gives a type or an element its id, so that others can refer to it before it is built.
    fn reserve(&mut self, definition: &Definition<'s>) {
        let item = definition.item;
        let (name, doc, span) = (definition.name.clone(), item.doc(), Some(item.span()));
        match Space::of(item) {
            Some(Space::Type) => {
                let id = TypeId(self.model.types.len());
                let kind = TypeKind::Complex(empty_type());
                self.model.types.push(Type { name, base: TypeId::ANY_TYPE, kind, doc, span });
                self.type_ids.insert(item.key(), id);
                self.named_types.extend(definition.is_global.then_some((id, item)));
            }
            Some(Space::Element) => {
                self.element_ids.insert(item.key(), ElementId(self.model.elements.len()));
                self.model.elements.push(Element {
                    name,
                    is_global: definition.is_global,
                    type_id: TypeId::ANY_TYPE,
                    value: None,
                    nillable: item.flag("nillable") == Some(true),
                    is_abstract: item.flag("abstract") == Some(true),
                    block: methods(item, "block"),
                    heads: Vec::new(),
                    abstract_substitutes: Vec::new(),
                    alternatives: Vec::new(),
                    substitutes: Vec::new(),
                    identities: Vec::new(),
                    doc,
                    span,
                });
            }
            _ => {}
        }
    }

    fn define(&mut self, definition: &Definition<'s>) -> Option<()> {
        let item = definition.item;
        match item.tag() {
            "simpleType" => self.define_simple_type(item),
            "complexType" => self.define_complex_type(item),
            "element" => self.define_element(item),
            "attribute" => self.define_attribute(item),
            "attributeGroup" => self.define_attribute_group(item),
            _ => self.define_group(item, &definition.name),
        }
    }

    fn finish(mut self, definitions: &[Definition]) -> Built {
        self.gather_substitutes();
        if self.is_1_1() {
            self.exclude_siblings();
        }
        let mut redefined_groups = Vec::new();
        for (item, original) in &self.symbols.redefinitions.restrictions {
            let [own, base] = [item, original].map(|item| self.attribute_groups.get(&item.key()));
            if let (Some(own), Some(base)) = (own, base) {
                let is_declared = |name: &_| self.symbols.has(Space::Attribute, name);
                attributes::check_restriction(
                    &self.model,
                    own,
                    base,
                    &item.span(),
                    is_declared,
                    self.faults,
                );
            }
            let [own, base] = [item, original].map(|item| self.groups.get(&item.key()).cloned());
            redefined_groups.extend(own.zip(base));
        }
        let keys = definitions.iter().map(|definition| definition.item.key());
        self.model.attributes = keys.filter_map(|key| self.attributes.remove(&key)).collect();
        let broken = definitions.iter().filter(|definition| definition.is_broken);
        let broken_elements =
            broken.filter_map(|d| self.element_ids.get(&d.item.key()).copied()).collect();
        Built { model: self.model, broken_elements, redefined_groups }
    }

    /// A schema's defaults must be sound even if no type takes them.
    fn check_defaults(&mut self, root: Item<'s>) {
        let (space, span) = (Space::AttributeGroup, root.span_of("defaultAttributes"));
        if let Some(qname) = root.token("defaultAttributes").filter(|_| self.is_1_1())
            && self.symbols.find(space, root, qname).is_none()
        {
            self.symbols.explain(space, root, qname, &span, self.faults);
        }
        if let Some(any) = root.child(&["defaultOpenContent"]).and_then(|it| it.child(&["any"])) {
            super::wildcards::read(any, self.faults);
        }
    }

    fn is_1_1(&self) -> bool {
        self.model.version == Version::V1_1
    }

    fn named_type(&self, item: Item<'s>, qname: &'s str) -> Option<TypeId> {
        match self.symbols.find(Space::Type, item, qname)? {
            Target::Builtin(id) => Some(id),
            Target::Defined(target) => self.type_ids.get(&target.key()).copied(),
        }
    }

    fn inline_type(&self, item: Item) -> Option<TypeId> {
        self.type_ids.get(&item.child(&["simpleType", "complexType"])?.key()).copied()
    }

    /// The type that `attribute` names, or else the inline one.
    fn type_of(&self, item: Item<'s>, attribute: &str) -> Option<TypeId> {
        match item.token(attribute) {
            Some(qname) => self.named_type(item, qname),
            None => self.inline_type(item),
        }
    }

    fn check_not_final(&mut self, base: TypeId, method: &str, at: &Span) -> Option<()> {
        if self.named_types.get(&base).is_some_and(|base| base.forbids("final", method)) {
            let message =
                format!("{} is final for derivation by {method}", describe(&self.model, base));
            return self.faults.refuse(at, message);
        }
        Some(())
    }

    /// Reports that the datatype refused the value of `attribute`.
    fn refuse_literal<T>(
        &mut self,
        item: Item,
        attribute: &str,
        role: &str,
        error: &Error,
    ) -> Option<T> {
        let (cause, value) = (error.first(), quoted(item.text(attribute).unwrap_or_default()));
        let message = format!("the {role} {value} does not fit its type: {}", cause.message);
        let fault = self.faults.add(&item.span_of(attribute), message);
        (fault.expected, fault.help) = (cause.expected.clone(), cause.help.clone());
        None
    }
}

/// What `block` or `final` names.
fn methods(item: Item, attribute: &str) -> Block {
    Block {
        extension: item.forbids(attribute, "extension"),
        restriction: item.forbids(attribute, "restriction"),
        substitution: item.tag() == "element" && item.forbids(attribute, "substitution"),
    }
}

/// All the results, or `None`. Unlike `collect` it goes on after a failure, to report the others.
fn all<T>(results: impl Iterator<Item = Option<T>>) -> Option<Vec<T>> {
    let (mut values, mut is_whole) = (Vec::new(), true);
    for result in results {
        match result {
            Some(value) => values.push(value),
            None => is_whole = false,
        }
    }
    is_whole.then_some(values)
}
