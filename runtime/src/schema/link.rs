//! Resolves the names in a description.

use std::sync::{Arc, OnceLock};

use rustc_hash::{FxHashMap, FxHashSet};

use super::*;
use crate::description::{self as d, Particle, Term, UNBOUNDED};
use crate::{Diagnostic, Error, ErrorKind, Result};

const BUILT_IN_NAMESPACES: [(&str, &str); 4] =
    [("", ""), ("xs", "http://www.w3.org/2001/XMLSchema"), ("xsi", XSI_URI), ("xml", XML_URI)];

const ANYTHING: d::Wildcard<'static> = d::Wildcard::except(&[], Process::Lax);

/// The body of a type that is declared but not yet defined.
pub(super) const UNDEFINED: u32 = u32::MAX;

#[derive(Default)]
pub(super) struct Linker<'d> {
    pub schema: Schema,
    name_ids: FxHashMap<&'d str, u32>,
    identity_ids: FxHashMap<&'d str, IdentityId>,
    identities: Vec<&'d d::Identity<'d>>,
    /// The names of the global elements and of the global attributes, once a wildcard needs them.
    declared: [Option<Arc<xsd11::NameSet>>; 2],
}

impl Schema {
    /// Links the namespaces of one set.
    pub(crate) fn link(namespaces: &[d::Namespace<'_>], settings: Settings<'_>) -> Result<Self> {
        let children = match settings.wildcards {
            Process::Skip => d::Wildcard::except(&[], Process::Skip),
            Process::Lax | Process::Strict => ANYTHING,
        };
        let children = [Particle::any(children).occurs(0, UNBOUNDED)];
        let any_type =
            d::ComplexType::new("xs:anyType").any_attribute(ANYTHING).sequence(&children).mixed();
        let lists = d::Lists::new(namespaces);
        let mut linker = Linker::default();
        linker.schema.allows_default_namespace = true;
        linker.schema.version = settings.version;
        linker.declare_namespaces(namespaces);
        linker.schema.takes_strangers = settings.wildcards != Process::Strict;
        linker.schema.aliases = settings::Aliases::new(settings, &linker.schema);

        let complex_types =
            || std::iter::once(&any_type).chain(namespaces.iter().flat_map(|n| n.complex_types));
        let simple_types = Vec::from_iter(namespaces.iter().flat_map(|n| n.simple_types));
        let types =
            complex_types().count() + simple_types.len() + settings.version.builtins().len();
        linker.schema.types.reserve(types);
        linker.schema.bodies.reserve(types);
        for complex in complex_types() {
            linker.declare_type(complex.name, false)?;
        }
        linker.define_simple_types(simple_types)?;

        let globals = || namespaces.iter().flat_map(|n| n.elements);
        for (index, element) in globals().enumerate() {
            let name = linker.name(element.name)?;
            let declared = &mut linker.schema.namespaces[name.namespace as usize].elements;
            declared.insert(name.local().into(), ElementId(index as u32));
        }
        for element in globals() {
            linker.add_element(element)?;
        }
        for attribute in namespaces.iter().flat_map(|n| n.attributes) {
            let attribute = linker.attribute(attribute)?;
            let declared =
                &mut linker.schema.namespaces[attribute.name.namespace as usize].attributes;
            declared.insert(attribute.name.local().into(), attribute);
        }
        for (index, complex) in complex_types().enumerate() {
            linker.define_complex_type(index, &lists.spelt_out(complex))?;
        }
        linker.share_unchanged_bodies()?;
        linker.note_heads();
        linker.note_bodies();
        linker.define_identities()?;
        Ok(linker.schema)
    }
}

impl<'d> Linker<'d> {
    fn declare_namespaces(&mut self, described: &[d::Namespace<'d>]) {
        let schema = &mut self.schema;
        for (prefix, uri) in
            BUILT_IN_NAMESPACES.into_iter().chain(described.iter().map(|n| (n.prefix, n.uri)))
        {
            let next = schema.namespaces.len() as u32;
            let id = *schema.known.entry(uri.into()).or_insert(next);
            schema.prefixes.insert(prefix.into(), id);
            if id == next {
                schema.namespaces.push(Namespace {
                    prefix: prefix.into(),
                    uri: uri.into(),
                    ..Namespace::default()
                });
            }
        }
    }

    pub fn name(&self, qualified: &str) -> Result<Name> {
        let (namespace, local) = self.schema.split(qualified).ok_or_else(|| broken(qualified))?;
        Ok(Name {
            namespace,
            local_start: (qualified.len() - local.len()) as u32,
            local_length: local.len() as u32,
            qualified: qualified.into(),
        })
    }

    pub fn type_id(&self, name: &str) -> Result<TypeId> {
        self.schema.type_named(name).ok_or_else(|| broken(name))
    }

    pub fn datatype(&self, name: &str) -> Result<Arc<Datatype>> {
        let body = self.schema.bodies.get(self.schema.type_of(self.type_id(name)?).body as usize);
        body.and_then(Body::datatype).cloned().ok_or_else(|| broken(name))
    }

    pub fn declare_type(&mut self, name: &str, is_simple: bool) -> Result<TypeId> {
        let (id, name) = (TypeId(self.schema.types.len() as u32), self.name(name)?);
        self.schema.allows_default_namespace &= name.namespace != NO_NAMESPACE;
        self.schema.namespaces[name.namespace as usize].types.insert(name.local().into(), id);
        self.schema.types.push(Type {
            name,
            base: TypeId::ANY_TYPE,
            derivation: Derivation::Restriction,
            is_simple,
            is_abstract: false,
            blocked: Blocked::default(),
            members: None,
            body: UNDEFINED,
        });
        Ok(id)
    }

    pub fn set_body(&mut self, id: TypeId, body: Body) {
        self.schema.types[id.0 as usize].body = self.schema.bodies.len() as u32;
        self.schema.bodies.push(body);
    }

    fn note_use_of(&mut self, type_name: &str) -> Result<Arc<Datatype>> {
        let datatype = self.datatype(type_name)?;
        self.schema.has_qnames |= datatype.has_qnames();
        Ok(datatype)
    }

    fn add_element(&mut self, element: &d::Element<'d>) -> Result<ElementId> {
        let (name, type_id) = (self.name(element.name)?, self.type_id(element.type_name)?);
        self.schema.allows_default_namespace &= name.namespace != NO_NAMESPACE;
        if self.schema.type_of(type_id).is_simple {
            self.schema.has_qnames |=
                self.schema.body(type_id).datatype().is_some_and(|d| d.has_qnames());
        }
        let next_name_id = self.name_ids.len() as u32;
        let alternative = |described: &d::Alternative<'_>| {
            let (type_id, test) = (self.type_id(described.type_name)?, described.test);
            if self.schema.type_of(type_id).is_simple {
                self.note_use_of(described.type_name)?;
            }
            self.schema.has_alternatives = true;
            Ok(Alternative { test: test.map(|test| self.test(&test)), type_id })
        };
        let linked = Element {
            alternatives: element.alternatives.iter().map(alternative).collect::<Result<_>>()?,
            name,
            name_id: *self.name_ids.entry(element.name).or_insert(next_name_id),
            type_id,
            value: element.value.map(literal),
            body: UNDEFINED,
            plain_datatype: None,
            tags: OnceLock::new(),
            nillable: element.nillable,
            is_abstract: element.is_abstract,
            blocked: Blocked::new(element.blocked),
            substitutes: element
                .substitutes
                .iter()
                .map(|name| self.global(name))
                .collect::<Result<_>>()?,
            heads: Vec::new(),
            selected_names: Index::default(),
            identities: element
                .identities
                .iter()
                .map(|identity| self.declare_identity(identity))
                .collect(),
        };
        self.schema.elements.push(linked);
        Ok(ElementId(self.schema.elements.len() as u32 - 1))
    }

    fn test(&mut self, described: &d::Test<'_>) -> Test {
        let test = Test::new(described);
        self.schema.lists_prefixes |= test.may_list_prefixes();
        test
    }

    fn wildcard(&mut self, described: d::Wildcard<'_>, is_for_attributes: bool) -> Wildcard {
        let listed = Some(described.excluded).filter(|names| !names.is_empty());
        let listed = listed.map(|names| Arc::new(names.iter().copied().collect()));
        let globals = || {
            let names = self.schema.namespaces.iter().flat_map(|it| {
                let elements = it.elements.keys().filter(|_| !is_for_attributes);
                let attributes = it.attributes.keys().filter(|_| is_for_attributes);
                elements.chain(attributes).map(|local| (&*it.uri, local.as_str()))
            });
            Arc::new(names.collect())
        };
        let declared = &mut self.declared[usize::from(is_for_attributes)];
        let declared =
            described.excludes_declared.then(|| Arc::clone(declared.get_or_insert_with(globals)));
        Wildcard {
            namespaces: described.namespaces.iter().map(|uri| Box::from(*uri)).collect(),
            listed: Index::default(),
            except: described.except,
            process: described.process,
            excluded: listed.into_iter().chain(declared).collect(),
        }
    }

    fn global(&self, name: &str) -> Result<ElementId> {
        self.schema.element_named(name).ok_or_else(|| broken(name))
    }

    fn attribute(&mut self, attribute: &d::Attribute<'_>) -> Result<Attribute> {
        Ok(Attribute {
            name: self.name(attribute.name)?,
            type_id: self.type_id(attribute.type_name)?,
            datatype: self.note_use_of(attribute.type_name)?,
            required: attribute.required,
            is_inheritable: attribute.is_inheritable,
            value: attribute.value.map(literal),
        })
    }

    fn define_complex_type(&mut self, index: usize, complex: &d::ComplexType<'d>) -> Result<()> {
        let base = self.type_id(complex.base)?;
        let linked = &mut self.schema.types[index];
        (linked.base, linked.derivation) = (base, complex.derivation);
        (linked.is_abstract, linked.blocked) = (complex.is_abstract, Blocked::new(complex.blocked));

        let mut elements = |term| {
            let mut nodes = Vec::new();
            self.add_particle(&Particle::once(term), 0, &mut nodes)?;
            if let Some((_, wildcard)) = complex.open_content {
                self.add_particle(&Particle::any(*wildcard).occurs(0, UNBOUNDED), 0, &mut nodes)?;
            }
            let open = complex.open_content.map(|(mode, _)| mode);
            Ok::<_, Error>(Content::Elements {
                model: ContentModel::new(nodes, complex.is_ambiguous).with_open_content(open),
                mixed: complex.mixed,
            })
        };
        let content = match complex.content {
            d::Content::Unchanged => return Ok(()),
            d::Content::Empty => Content::Empty,
            d::Content::Sequence(members) => elements(Term::Sequence(members))?,
            d::Content::Choice(members) => elements(Term::Choice(members))?,
            d::Content::All(members) => elements(Term::All(members))?,
            d::Content::Simple(type_name) => Content::Simple(self.note_use_of(type_name)?),
        };
        let attributes = complex.attributes.iter().map(|attribute| self.attribute(attribute));
        let attributes: Box<[_]> = attributes.collect::<Result<_>>()?;
        let is_minded = |index: &usize| {
            let Attribute { required, value, datatype, .. } = &attributes[*index];
            *required || value.is_some() && datatype.has_identifiers()
        };
        let body = Body {
            minded_attributes: (0..attributes.len()).filter(is_minded).collect(),
            minds_absent_attributes: attributes.iter().any(|it| it.required || it.value.is_some()),
            attributes,
            any_attribute: complex.any_attribute.map(|described| self.wildcard(described, true)),
            assertions: complex.assertions.iter().map(|test| self.test(test)).collect(),
            attribute_names: Index::default(),
            content,
        };
        self.schema.has_assertions |= !body.assertions.is_empty();
        self.set_body(TypeId(index as u32), body);
        Ok(())
    }

    fn add_particle(
        &mut self,
        particle: &Particle<'d>,
        parent: u32,
        nodes: &mut Vec<Node>,
    ) -> Result<()> {
        let (kind, members): (_, &[Particle<'d>]) = match particle.term {
            Term::Plain { name, type_name } => {
                (NodeKind::Element(self.add_element(&d::Element::new(name, type_name))?), &[])
            }
            Term::Declared(element) => (NodeKind::Element(self.add_element(element)?), &[]),
            Term::Reference(name) => (NodeKind::Element(self.global(name)?), &[]),
            Term::Wildcard(described) => {
                (NodeKind::Wildcard(Box::new(self.wildcard(described, false))), &[])
            }
            Term::Inherited(..) => return Err(broken("inherited particles")),
            Term::Sequence(members) => (NodeKind::Sequence, members),
            Term::Choice(members) => (NodeKind::Choice, members),
            Term::All(members) => (NodeKind::All, members),
        };
        let index = nodes.len();
        nodes.push(Node::new(kind, particle.min, particle.max, parent, particle.label));
        for member in members {
            self.add_particle(member, index as u32, nodes)?;
        }
        nodes[index].end = nodes.len() as u32;
        Ok(())
    }

    fn share_unchanged_bodies(&mut self) -> Result<()> {
        for index in 0..self.schema.types.len() {
            let schema = &self.schema;
            let ancestors = schema.ancestry(TypeId(index as u32)).take(schema.types.len());
            let body = ancestors.map(|id| schema.type_of(id).body).find(|body| *body != UNDEFINED);
            let body = body.ok_or_else(|| broken(&schema.types[index].name.qualified))?;
            if !schema.types[index].is_simple {
                let has_qnames =
                    schema.bodies[body as usize].datatype().is_some_and(|d| d.has_qnames());
                self.schema.has_qnames |= has_qnames;
            }
            self.schema.types[index].body = body;
        }
        Ok(())
    }

    fn note_heads(&mut self) {
        let elements = &mut self.schema.elements;
        for head in 0..elements.len() {
            for substitute in elements[head].substitutes.clone() {
                elements[substitute.0 as usize].heads.push(ElementId(head as u32));
            }
        }
    }

    /// Gives each element the shortest way to what it holds.
    fn note_bodies(&mut self) {
        let Schema { elements, types, bodies, version, .. } = &mut self.schema;
        // The validator has more to say of an ID, and in 1.1 of a NOTATION.
        let is_plain = |datatype: &&Arc<Datatype>| {
            !(datatype.has_identifiers() || *version == Version::V1_1 && datatype.has_qnames())
        };
        for element in elements {
            element.body = types[element.type_id.0 as usize].body;
            let body = &bodies[element.body as usize];
            let datatype = body.datatype().filter(|_| element.value.is_none()).filter(is_plain);
            element.plain_datatype = datatype.filter(|_| !body.minds_absent_attributes).cloned();
        }
    }

    /// An element of a named group is described once for each use, and its constraints with it.
    fn declare_identity(&mut self, identity: &'d d::Identity<'d>) -> IdentityId {
        *self.identity_ids.entry(identity.name).or_insert_with(|| {
            self.identities.push(identity);
            IdentityId(self.identities.len() as u32 - 1)
        })
    }

    fn define_identities(&mut self) -> Result<()> {
        let referred_to: FxHashSet<_> = (self.identities.iter())
            .filter_map(|identity| match identity.kind {
                IdentityKind::KeyRef(key) => Some(key),
                _ => None,
            })
            .collect();
        for identity in &self.identities {
            let paths = |text| Path::parse(&self.schema, text).ok_or_else(|| broken(text));
            let field = |text: &&'d str| Ok(Field { text: (*text).into(), paths: paths(text)? });
            let linked = Identity {
                name: self.name(identity.name)?,
                kind: match identity.kind {
                    IdentityKind::Unique => IdentityKind::Unique,
                    IdentityKind::Key => IdentityKind::Key,
                    // A key whose element nothing uses is not described, and holds no values.
                    IdentityKind::KeyRef(key) => IdentityKind::KeyRef(
                        self.identity_ids.get(key).copied().unwrap_or(IdentityId(u32::MAX)),
                    ),
                },
                selector: paths(identity.selector)?,
                fields: identity.fields.iter().map(field).collect::<Result<_>>()?,
                is_referred_to: referred_to.contains(identity.name),
            };
            self.schema.identities.push(linked);
        }
        Ok(())
    }
}

fn literal(described: d::Literal<'_>) -> Literal {
    Literal { text: described.text.into(), fixed: described.fixed }
}

#[cold]
pub(crate) fn broken(name: &str) -> Error {
    let message = format!("the schema description has no usable definition of {}", quoted(name));
    Diagnostic::new(ErrorKind::Schema, message).help("regenerate the bindings".to_owned()).into()
}
