//! The linked forms of what XSD 1.1 adds: tests, and the names that wildcards keep out.

use std::any::Any;
use std::sync::{Arc, OnceLock};

use compact_str::CompactString;
use rustc_hash::FxHashMap;

use super::{Attribute, Body, ElementId, NodeKind, Schema, Sought, TypeId};
use crate::datatype::{Assertion, Datatype, Prefixes};
use crate::description::{self as d, Process};
use crate::xml;

/// The validator evaluates it.
#[derive(Debug)]
#[cfg_attr(not(feature = "xsd11"), allow(dead_code, reason = "only the evaluator reads all of it"))]
pub(crate) struct Test {
    pub source: Box<str>,
    pub file: Box<str>,
    pub line: u64,
    prefixes: Box<[(Box<str>, Box<str>)]>,
    pub default_namespace: Box<str>,
    /// Empty if the schema has none.
    pub message: Box<str>,
    /// What the evaluator, which is a later layer, makes of it on first use.
    pub compiled: OnceLock<Box<dyn Any + Send + Sync>>,
}

#[derive(Debug)]
pub(crate) struct Alternative {
    pub test: Option<Test>,
    pub type_id: TypeId,
}

/// The namespaces that go with each local name.
#[derive(Debug, Default)]
pub(super) struct NameSet(FxHashMap<CompactString, Vec<Box<str>>>);

/// `base`, restricted by these assertions.
pub fn asserting(base: Arc<Datatype>, tests: &[d::Test<'_>]) -> Arc<Datatype> {
    let assertion = |test| Arc::new(Test::new(test)) as Arc<dyn Assertion>;
    if tests.is_empty() {
        base
    } else {
        Datatype::asserting(&base, tests.iter().map(assertion).collect())
    }
}

impl Test {
    pub fn new(test: &d::Test<'_>) -> Self {
        Self {
            source: test.source.into(),
            file: test.file.into(),
            line: test.line,
            prefixes: test
                .prefixes
                .iter()
                .map(|&(prefix, uri)| (prefix.into(), uri.into()))
                .collect(),
            default_namespace: test.default_namespace.into(),
            message: test.message.into(),
            compiled: OnceLock::new(),
        }
    }

    /// Whether it may ask for a prefix that no name or value of the document spells.
    pub(super) fn may_list_prefixes(&self) -> bool {
        ["prefix", "resolve-QName", "namespace"].iter().any(|word| self.source.contains(word))
    }
}

impl Prefixes for Test {
    fn namespace(&self, prefix: &str) -> Option<&str> {
        self.prefixes.iter().find(|(own, _)| **own == *prefix).map(|(_, uri)| &**uri)
    }
}

impl NameSet {
    pub fn contains(&self, name: xml::Name<'_>) -> bool {
        self.0.get(name.local).is_some_and(|uris| uris.iter().any(|uri| **uri == *name.namespace))
    }
}

/// From namespaces and local names.
impl<'a> FromIterator<(&'a str, &'a str)> for NameSet {
    fn from_iter<I: IntoIterator<Item = (&'a str, &'a str)>>(names: I) -> Self {
        let mut set = Self::default();
        names
            .into_iter()
            .for_each(|(uri, local)| set.0.entry(local.into()).or_default().push(uri.into()));
        set
    }
}

impl Schema {
    /// The declaration that an attribute of this name is checked by.
    pub(crate) fn attribute_in<'s>(
        &'s self,
        body: &'s Body,
        name: xml::Name<'_>,
    ) -> Option<&'s Attribute> {
        if let Some(index) = body.attribute_named(name) {
            return body.attributes.get(index);
        }
        body.any_attribute.as_ref().filter(|it| it.process != Process::Skip && it.admits(name))?;
        self.global_attribute(name.known, name.local)
    }

    /// The declaration of this name in the content of a type, or else of its nearest base that has one.
    pub(crate) fn local_declaration(&self, id: TypeId, name: xml::Name<'_>) -> Option<ElementId> {
        let sought = Sought::Declared(name.known, name.local.as_bytes());
        let mut models = self.ancestry(id).filter_map(|step| self.body(step).model());
        models.find_map(|model| model.all_edges_to(self, sought).first()?.element)
    }
}

impl Body {
    pub fn is_wildcard(&self, leaf: u32) -> bool {
        self.nodes()
            .get(leaf as usize)
            .is_some_and(|node| matches!(node.kind, NodeKind::Wildcard(_)))
    }
}
