//! A description with its names resolved: what the validator runs.
//!
//! Each `repr(C)` struct starts with the fields that every element needs, so that they share a
//! line of the processor's cache.

mod automaton;
mod index;
mod link;
mod link_simple;
mod name_key;
mod settings;
mod target;
mod xpath;
mod xsd11;

use std::sync::{Arc, OnceLock};

use compact_str::CompactString;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::datatype::{Datatype, Version};
use crate::description::{Derivation, IdentityKind, Process};
use crate::error::quoted;
use crate::sort::sort;
pub(crate) use crate::xml::XML_URI;
use crate::xml::search::{find_colon, same_name};
use crate::xml::{self, KnownNamespaces, UNKNOWN_NAMESPACE};
use index::Index;

pub(crate) use automaton::{ContentModel, Edge, Node, NodeKind, Position, Sought, Stuck};
pub(crate) use link::broken;
pub(crate) use name_key::NameKey;
pub use settings::Settings;
pub(crate) use target::{Expect, split_expanded};
pub use target::{SchemaSet, Target};
pub(crate) use xpath::Path;
pub use xsd11::asserting;
pub(crate) use xsd11::{Alternative, Test};

pub(crate) const XSI_URI: &str = "http://www.w3.org/2001/XMLSchema-instance";

/// Namespaces that every schema has, by index.
pub(crate) const NO_NAMESPACE: u32 = 0;
pub(crate) const XSI: u32 = 2;
pub(crate) const XML: u32 = 3;

/// A linked schema. Automata and regexes are built on first use.
#[derive(Debug, Default)]
pub struct Schema {
    pub(crate) version: Version,
    pub(crate) has_assertions: bool,
    pub(crate) has_alternatives: bool,
    /// Some test needs to know every prefix in scope.
    pub(crate) lists_prefixes: bool,
    pub(crate) namespaces: Vec<Namespace>,
    pub(crate) known: KnownNamespaces,
    prefixes: FxHashMap<CompactString, u32>,
    types: Vec<Type>,
    bodies: Vec<Body>,
    elements: Vec<Element>,
    identities: Vec<Identity>,
    /// Every element and type has a namespace.
    pub(crate) allows_default_namespace: bool,
    /// Some element or attribute holds QNames.
    pub(crate) has_qnames: bool,
    /// An `xsi:type` from a namespace that the set knows nothing of leaves `xs:anyType` as it is.
    pub(crate) takes_strangers: bool,
    pub(crate) aliases: settings::Aliases,
    /// Said of a name that is wrong only in the case of its first letter.
    pub(crate) first_letter_help: Option<&'static str>,
    /// An ending of declared names, and another in its place that gets the same help.
    pub(crate) other_endings: &'static [(&'static str, &'static str)],
}

#[derive(Debug, Default)]
pub(crate) struct Namespace {
    pub prefix: CompactString,
    pub uri: Box<str>,
    pub types: FxHashMap<CompactString, TypeId>,
    pub elements: FxHashMap<CompactString, ElementId>,
    pub attributes: FxHashMap<CompactString, Attribute>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct TypeId(u32);

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct ElementId(u32);

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct IdentityId(u32);

#[derive(Debug, Clone)]
#[repr(C)]
pub(crate) struct Name {
    pub namespace: u32,
    local_start: u32,
    local_length: u32,
    /// `prefix:local`, as the description spells it.
    pub qualified: CompactString,
}

#[derive(Debug)]
pub(crate) struct Type {
    pub name: Name,
    pub base: TypeId,
    derivation: Derivation,
    pub is_simple: bool,
    pub is_abstract: bool,
    blocked: Blocked,
    members: Option<Arc<Members>>,
    body: u32,
}

/// Of a union, or a restriction of one.
#[derive(Debug)]
struct Members {
    direct: Box<[TypeId]>,
    /// These, their members, and so on.
    nested: OnceLock<FxHashSet<TypeId>>,
}

/// What an element of some type holds. Types that change nothing share their base's.
#[derive(Debug)]
#[repr(C)]
pub(crate) struct Body {
    /// Some attribute is required, or has a default, which a key may use.
    pub minds_absent_attributes: bool,
    pub content: Content,
    pub attributes: Box<[Attribute]>,
    pub any_attribute: Option<Wildcard>,
    /// The attributes that matter even when absent: they are required, or default to an identifier.
    pub minded_attributes: Box<[usize]>,
    attribute_names: Index,
    pub assertions: Box<[Test]>,
}

#[derive(Debug)]
#[repr(u8)]
pub(crate) enum Content {
    Empty,
    Simple(Arc<Datatype>),
    Elements { mixed: bool, model: ContentModel },
}

#[derive(Debug)]
#[repr(C)]
pub(crate) struct Element {
    /// The same for all declarations of one name.
    pub name_id: u32,
    pub type_id: TypeId,
    /// That of its type.
    body: u32,
    /// Its type, if it is valid whenever its text is, and nothing else depends on that.
    pub plain_datatype: Option<Arc<Datatype>>,
    /// With no prefix and with the description's, once it is written.
    tags: OnceLock<Box<[Tags; 2]>>,
    pub name: Name,
    pub value: Option<Literal>,
    pub nillable: bool,
    pub is_abstract: bool,
    pub blocked: Blocked,
    pub substitutes: Box<[ElementId]>,
    /// The elements that have it among their substitutes.
    heads: Vec<ElementId>,
    pub identities: Box<[IdentityId]>,
    pub alternatives: Box<[Alternative]>,
    /// Of `identities`, by the names that their selectors end in.
    selected_names: Index,
}

/// Each is written in one piece.
#[derive(Debug)]
pub(crate) struct Tags {
    pub start: Box<str>,
    pub end: Box<str>,
}

#[derive(Debug)]
pub(crate) struct Attribute {
    pub name: Name,
    #[cfg_attr(
        not(feature = "unstable-inspect"),
        allow(dead_code, reason = "only `inspect` asks")
    )]
    pub type_id: TypeId,
    pub datatype: Arc<Datatype>,
    pub required: bool,
    pub is_inheritable: bool,
    pub value: Option<Literal>,
}

#[derive(Debug)]
pub(crate) struct Literal {
    pub text: Box<str>,
    pub fixed: bool,
}

#[derive(Debug)]
pub(crate) struct Wildcard {
    namespaces: Box<[Box<str>]>,
    listed: Index,
    except: bool,
    pub process: Process,
    excluded: Box<[Arc<xsd11::NameSet>]>,
}

#[derive(Debug)]
pub(crate) struct Identity {
    pub name: Name,
    pub kind: IdentityKind<IdentityId>,
    pub selector: Vec<Path>,
    pub fields: Vec<Field>,
    /// Some keyref refers to it, so its table outlives its element.
    pub is_referred_to: bool,
}

#[derive(Debug)]
pub(crate) struct Field {
    pub text: Box<str>,
    pub paths: Vec<Path>,
}

#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Blocked {
    extension: bool,
    restriction: bool,
}

impl TypeId {
    pub const ANY_TYPE: Self = Self(0);
}

impl Schema {
    #[inline(always)]
    pub(crate) fn type_of(&self, id: TypeId) -> &Type {
        &self.types[id.0 as usize]
    }

    #[inline(always)]
    pub(crate) fn body(&self, id: TypeId) -> &Body {
        &self.bodies[self.type_of(id).body as usize]
    }

    /// That of its declared type.
    #[inline(always)]
    pub(crate) fn body_of(&self, element: &Element) -> &Body {
        &self.bodies[element.body as usize]
    }

    pub(crate) fn element(&self, id: ElementId) -> &Element {
        &self.elements[id.0 as usize]
    }

    #[inline(never)]
    fn has_local_name(&self, id: ElementId, local: &[u8]) -> bool {
        self.element(id).name.has_local(local)
    }

    pub(crate) fn identity(&self, id: IdentityId) -> &Identity {
        &self.identities[id.0 as usize]
    }

    pub(crate) fn namespace(&self, id: u32) -> Option<&Namespace> {
        self.namespaces.get(id as usize)
    }

    pub(crate) fn namespace_id(&self, uri: &str) -> u32 {
        self.known.get(uri).copied().unwrap_or(UNKNOWN_NAMESPACE)
    }

    pub(crate) fn prefix_id(&self, prefix: &str) -> Option<u32> {
        self.prefixes.get(prefix).copied()
    }

    pub(crate) fn uri(&self, name: &Name) -> &str {
        &self.namespaces[name.namespace as usize].uri
    }

    /// A declared name in the parser's form.
    #[inline]
    pub(crate) fn xml_name<'a>(&'a self, name: &'a Name) -> xml::Name<'a> {
        let namespace = &self.namespaces[name.namespace as usize];
        xml::Name {
            namespace: &namespace.uri,
            known: name.namespace,
            prefix: &namespace.prefix,
            local: name.local(),
        }
    }

    /// Any name in that form.
    pub(crate) fn any_name<'a>(
        &self,
        namespace: &'a str,
        prefix: &'a str,
        local: &'a str,
    ) -> xml::Name<'a> {
        xml::Name { namespace, known: self.namespace_id(namespace), prefix, local }
    }

    /// The name that a value of this type stands under when it has no element.
    pub(crate) fn name_for_type(&self, id: TypeId) -> &str {
        let mut steps = self.type_of(id).name.local().rsplit('/');
        steps.find(|step| xml::chars::is_ncname(step)).unwrap_or("value")
    }

    pub(crate) fn global_element(&self, namespace: u32, local: &str) -> Option<ElementId> {
        self.namespace(namespace)?.elements.get(local).copied()
    }

    pub(crate) fn global_attribute(&self, namespace: u32, local: &str) -> Option<&Attribute> {
        self.namespace(namespace)?.attributes.get(local)
    }

    /// In the order of the description.
    pub(crate) fn global_elements(&self) -> Vec<ElementId> {
        let mut all: Vec<_> =
            self.namespaces.iter().flat_map(|n| n.elements.values().copied()).collect();
        sort(&mut all);
        all
    }

    /// The types that `xsi:type` could name in place of `declared`.
    pub(crate) fn usable_types(
        &self,
        declared: TypeId,
        blocked: Blocked,
    ) -> impl Iterator<Item = TypeId> {
        (0..self.types.len() as u32).map(TypeId).filter(move |id| {
            let Type { name, is_abstract, .. } = self.type_of(*id);
            !is_abstract
                && !name.qualified.contains('/')
                && self.may_replace(declared, *id, blocked)
        })
    }

    pub(crate) fn element_named(&self, qualified: &str) -> Option<ElementId> {
        let (namespace, local) = self.split(qualified)?;
        self.global_element(namespace, local)
    }

    pub(crate) fn type_named(&self, qualified: &str) -> Option<TypeId> {
        let (namespace, local) = self.split(qualified)?;
        self.namespace(namespace)?.types.get(local).copied()
    }

    fn split<'a>(&self, qualified: &'a str) -> Option<(u32, &'a str)> {
        match find_colon(qualified.as_bytes()) {
            Some(colon) => Some((self.prefix_id(&qualified[..colon])?, &qualified[colon + 1..])),
            None => Some((NO_NAMESPACE, qualified)),
        }
    }

    /// Whether one Rust type serves both.
    pub(crate) fn same_body(&self, a: TypeId, b: TypeId) -> bool {
        self.type_of(a).body == self.type_of(b).body
    }

    /// The same, counting a type that only narrows a simple value as that value's.
    pub(crate) fn same_shape(&self, held: TypeId, declared: TypeId) -> bool {
        let is_plain =
            |id| self.body(id).attributes.is_empty() && self.body(id).any_attribute.is_none();
        self.same_body(held, declared)
            || self.type_of(held).is_simple
                && is_plain(declared)
                && self.ancestry(declared).any(|id| id == held)
    }

    pub(crate) fn all_elements(&self) -> impl Iterator<Item = &Element> {
        self.elements.iter()
    }

    /// The type, its base, and so on up to `xs:anyType`.
    pub(crate) fn ancestry(&self, id: TypeId) -> impl Iterator<Item = TypeId> {
        std::iter::successors(Some(id), |id| {
            (*id != TypeId::ANY_TYPE).then(|| self.type_of(*id).base)
        })
    }

    /// Whether `xsi:type` may put `derived` in place of `declared`.
    pub(crate) fn may_replace(
        &self,
        declared: TypeId,
        derived: TypeId,
        by_element: Blocked,
    ) -> bool {
        let by_type = self.type_of(declared).blocked;
        let blocks = |derivation| by_element.has(derivation) || by_type.has(derivation);
        let members = self
            .type_of(declared)
            .members
            .as_ref()
            .filter(|_| !blocks(Derivation::Restriction))
            .map(|members| members.nested.get_or_init(|| self.nested_members(members)));
        for step in self.ancestry(derived) {
            if step == declared || members.is_some_and(|members| members.contains(&step)) {
                return true;
            }
            if blocks(self.type_of(step).derivation) {
                break;
            }
        }
        false
    }

    fn nested_members(&self, members: &Members) -> FxHashSet<TypeId> {
        let (mut nested, mut pending) = (FxHashSet::default(), members.direct.to_vec());
        while let Some(member) = pending.pop() {
            if nested.insert(member) {
                pending.extend(self.type_of(member).members.iter().flat_map(|inner| &inner.direct));
            }
        }
        nested
    }
}

impl Name {
    #[inline(always)]
    pub fn local(&self) -> &str {
        &self.qualified[self.local_start as usize..]
    }

    #[inline(always)]
    pub fn local_length(&self) -> usize {
        self.local_length as usize
    }

    #[inline]
    pub fn is(&self, name: xml::Name<'_>) -> bool {
        self.namespace == name.known && self.has_local(name.local.as_bytes())
    }

    #[inline]
    fn has_local(&self, local: &[u8]) -> bool {
        let own = self.qualified.as_bytes().get(self.local_start as usize..);
        own.is_some_and(|own| same_name(own, local))
    }
}

impl Element {
    #[inline(always)]
    pub fn tags(&self, is_prefixed: bool) -> &Tags {
        let spell =
            |name| Tags { start: format!("<{name}>").into(), end: format!("</{name}>").into() };
        let both = || Box::new([self.name.local(), &self.name.qualified].map(spell));
        &self.tags.get_or_init(both)[usize::from(is_prefixed)]
    }
}

impl Body {
    fn holding(content: Content) -> Self {
        Self {
            attributes: Box::default(),
            any_attribute: None,
            minded_attributes: Box::default(),
            minds_absent_attributes: false,
            attribute_names: Index::default(),
            assertions: Box::default(),
            content,
        }
    }

    /// The index of the attribute that is declared with this name.
    #[inline]
    pub fn attribute_named(&self, name: xml::Name<'_>) -> Option<usize> {
        self.attribute_names.position(
            &self.attributes,
            (name.known, name.local),
            |attribute| (attribute.name.namespace, attribute.name.local()),
            |attribute| attribute.name.is(name),
        )
    }

    pub fn datatype(&self) -> Option<&Arc<Datatype>> {
        match &self.content {
            Content::Simple(datatype) => Some(datatype),
            _ => None,
        }
    }

    pub fn model(&self) -> Option<&ContentModel> {
        match &self.content {
            Content::Elements { model, .. } => Some(model),
            _ => None,
        }
    }

    /// The particles in document order, each group before its members.
    pub fn nodes(&self) -> &[Node] {
        self.model().map_or(&[], ContentModel::nodes)
    }
}

impl Wildcard {
    pub fn admits(&self, name: xml::Name<'_>) -> bool {
        self.allows(name.namespace) && !self.excluded.iter().any(|names| names.contains(name))
    }

    pub fn allows(&self, namespace: &str) -> bool {
        let found =
            self.listed.position(&self.namespaces, namespace, |uri| uri, |uri| **uri == *namespace);
        found.is_some() != self.except
    }

    /// In words, for a `thing` such as "element".
    pub fn describe(&self, thing: &str) -> String {
        let names = match (self.namespaces.is_empty(), self.except) {
            (true, true) => format!("any {thing}"),
            (true, false) => format!("no {thing}"),
            _ => {
                format!("an {thing} {}", namespaces_in_words(&self.namespaces, self.except, quoted))
            }
        };
        if self.excluded.is_empty() { names } else { names + " that `notQName` does not keep out" }
    }
}

/// Which names a wildcard allows, as in "an element in no namespace".
pub fn namespaces_in_words(
    namespaces: &[impl AsRef<str>],
    except: bool,
    quote: fn(&str) -> String,
) -> String {
    let uris = namespaces.iter().map(AsRef::as_ref);
    let named =
        uris.clone().filter(|uri| !uri.is_empty()).map(quote).collect::<Vec<_>>().join(" or ");
    match (except, named.is_empty(), uris.clone().any(str::is_empty)) {
        (true, true, false) => "of any name".to_owned(),
        (true, true, true) => "in any namespace".to_owned(),
        (true, false, _) => format!("in a namespace other than {named}"),
        (false, true, false) => "of which none is allowed".to_owned(),
        (false, true, true) => "in no namespace".to_owned(),
        (false, false, false) => format!("in {named}"),
        (false, false, true) => format!("in {named} or in no namespace"),
    }
}

impl Blocked {
    fn new(listed: &[Derivation]) -> Self {
        Self {
            extension: listed.contains(&Derivation::Extension),
            restriction: listed.contains(&Derivation::Restriction),
        }
    }

    fn has(self, derivation: Derivation) -> bool {
        match derivation {
            Derivation::Extension => self.extension,
            Derivation::Restriction => self.restriction,
        }
    }
}
