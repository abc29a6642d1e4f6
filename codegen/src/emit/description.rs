//! Writes as code the description that `link` builds in memory.
//!
//! It is laid out here and not by prettyplease, so that each fact keeps a line of its own however
//! the lines around it change.

use std::fmt::Write;

use proc_macro2::Literal;
use xsdbind_runtime::description::Facet;

use crate::layout::{Layout, Namespace, Slot, SlotGroup, SlotKind};
use crate::model::{
    Attribute, Block, ComplexType, Compositor, Content, Derivation, ElementId, Facets, Identity,
    IdentityKind, Namespaces, SimpleDefinition, Span, TypeId, TypeKind, ValueConstraint, Wildcard,
};

/// What decides how one component is read and written.
pub(crate) struct Definition<'m> {
    /// Such as "type `ct:ValueType`".
    pub component: String,
    pub text: String,
    pub span: Option<&'m Span>,
}

pub(super) fn push_module(layout: &Layout<'_>, namespace: &Namespace<'_>, text: &mut String) {
    let describer = Describer { layout };
    let (complex, simple): (Vec<_>, Vec<_>) =
        namespace.types.iter().partition(|id| layout.complex(**id).is_some());
    let types = |ids: Vec<&TypeId>| {
        ids.into_iter().map(|id| describer.type_definition(*id)).collect::<Vec<_>>()
    };
    let tables = [
        (
            "elements",
            "Element",
            namespace.elements.iter().map(|id| describer.element(*id, true)).collect(),
        ),
        (
            "attributes",
            "Attribute",
            namespace.attributes.iter().map(|attribute| describer.attribute(attribute)).collect(),
        ),
        ("simple_types", "SimpleType", types(simple)),
        ("complex_types", "ComplexType", types(complex)),
    ];
    let mut whole = format!(
        "pub const NAMESPACE: Namespace = Namespace::new({}, super::NAMESPACE)",
        string(layout.prefix(&namespace.uri))
    );
    let mut constants = String::new();
    for (method, component, entries) in
        tables.into_iter().filter(|(.., entries)| !entries.is_empty())
    {
        let name = method.to_uppercase();
        let _ = write!(whole, "\n    .{method}({name})");
        let _ = write!(constants, "\n\nconst {name}: &[{component}] = {};", list(entries));
    }
    let body = indent(&format!("use xsdbind_runtime::description::*;\n\n{whole};{constants}"));
    let _ = write!(
        text,
        "\n/// What the schema says, for the validator. Each `read` and `write` above takes its type's\n/// attributes and particles in the order that they have here.\npub(super) mod description {{\n{body}\n}}\n"
    );
}

/// Substitutes are left out: a schema that builds on another may add to them.
pub(crate) fn definitions<'m>(layout: &Layout<'m>) -> Vec<Definition<'m>> {
    let (describer, model) = (Describer { layout }, layout.model);
    let types =
        layout.namespaces.iter().flat_map(|namespace| &namespace.types).map(|id| Definition {
            component: format!("type `{}`", layout.type_name(*id)),
            text: describer.type_definition(*id),
            span: model[*id].span.as_ref(),
        });
    let elements =
        layout.namespaces.iter().flat_map(|namespace| &namespace.elements).map(|id| Definition {
            component: format!("element `{}`", layout.element_name(*id)),
            text: describer.element(*id, false),
            span: model[*id].span.as_ref(),
        });
    types.chain(elements).collect()
}

struct Describer<'a> {
    layout: &'a Layout<'a>,
}

impl Describer<'_> {
    fn type_name(&self, id: TypeId) -> String {
        string(&self.layout.type_name(id))
    }

    fn type_definition(&self, id: TypeId) -> String {
        let (name, definition) = (self.type_name(id), &self.layout.model[id]);
        let simple = match &definition.kind {
            TypeKind::Complex(complex) => return self.complex_type(id, complex),
            TypeKind::Simple(simple) => simple,
        };
        let restriction = |facets| {
            format!(
                "SimpleType::restriction({name}, {}, {})",
                self.type_name(definition.base),
                list(facets)
            )
        };
        match &simple.definition {
            SimpleDefinition::Builtin(_) => restriction(Vec::new()),
            SimpleDefinition::Restriction(own) => restriction(facets(own)),
            SimpleDefinition::List(item) => {
                format!("SimpleType::list({name}, {})", self.type_name(*item))
            }
            SimpleDefinition::Union(members) => format!(
                "SimpleType::union({name}, {})",
                list(members.iter().map(|id| self.type_name(*id)))
            ),
        }
    }

    fn complex_type(&self, id: TypeId, complex: &ComplexType) -> String {
        let base = self.layout.model[id].base;
        let mut calls = Vec::new();
        match complex.derivation {
            Derivation::Extension => calls.push(format!("extends({})", self.type_name(base))),
            Derivation::Restriction if base == TypeId::ANY_TYPE => {}
            Derivation::Restriction => calls.push(format!("restricts({})", self.type_name(base))),
        }
        calls.extend(complex.is_abstract.then(|| "is_abstract()".to_owned()));
        calls.extend(block(complex.block));
        if self.layout.is_unchanged(id) {
            calls.push("unchanged()".to_owned());
        } else {
            let attributes = complex.attributes.iter().map(|attribute| self.attribute(attribute));
            calls.extend(list_call("attributes", attributes.collect()));
            calls.extend(
                complex.any_attribute.iter().map(|any| format!("any_attribute({})", wildcard(any))),
            );
            match complex.content {
                Content::Simple(value) => calls.push(format!("value({})", self.type_name(value))),
                Content::Elements { mixed: true, .. } => calls.push("mixed()".to_owned()),
                Content::Elements { .. } | Content::Empty => {}
            }
            calls.extend(self.layout.content(id).map(|group| self.group(group)));
        }
        chain(format!("ComplexType::new({})", self.type_name(id)), calls)
    }

    fn group(&self, group: &SlotGroup) -> String {
        let compositor = match group.compositor {
            Compositor::Sequence => "sequence",
            Compositor::Choice => "choice",
            Compositor::All => "all",
        };
        format!("{compositor}({})", list(group.members.iter().map(|slot| self.particle(slot))))
    }

    fn particle(&self, slot: &Slot) -> String {
        let term = match &slot.kind {
            SlotKind::Element(id) if self.layout.model[*id].is_global => {
                format!("reference({})", string(&self.layout.element_name(*id)))
            }
            SlotKind::Element(id) => match self.element(*id, false) {
                plain if !plain.contains('\n') => plain.replacen("Element::new", "element", 1),
                declared => format!("declared(&{declared})"),
            },
            SlotKind::Wildcard(any) => format!("any({})", wildcard(any)),
            SlotKind::Group(group) => self.group(group),
        };
        let max = slot.max.map_or_else(|| "UNBOUNDED".to_owned(), |max| max.to_string());
        let occurs =
            if slot.is_once() { String::new() } else { format!(".occurs({}, {max})", slot.min) };
        let label = slot.label.as_ref().map(|label| format!(".label({})", string(label)));
        format!("Particle::{term}{occurs}{}", label.unwrap_or_default())
    }

    fn element(&self, id: ElementId, with_substitutes: bool) -> String {
        let element = &self.layout.model[id];
        let substitutes = element
            .substitutes
            .iter()
            .filter(|_| with_substitutes)
            .map(|id| string(&self.layout.element_name(*id)));
        let calls = [
            element.is_abstract.then(|| "is_abstract()".to_owned()),
            element.nillable.then(|| "nillable()".to_owned()),
            element.value.as_ref().map(value),
            block(element.block),
            list_call("substitutes", substitutes.collect()),
            list_call(
                "identities",
                element.identities.iter().map(|identity| self.identity(identity)).collect(),
            ),
        ];
        let start = format!(
            "Element::new({}, {})",
            string(&self.layout.element_name(id)),
            self.type_name(element.type_id)
        );
        chain(start, calls.into_iter().flatten())
    }

    fn attribute(&self, attribute: &Attribute) -> String {
        let usage = if attribute.required { "required" } else { "optional" };
        let (name, type_name) =
            (string(&self.layout.qualified(&attribute.name)), self.type_name(attribute.type_id));
        let constraint =
            attribute.value.as_ref().map(|constraint| format!(".{}", value(constraint)));
        format!("Attribute::{usage}({name}, {type_name}){}", constraint.unwrap_or_default())
    }

    fn identity(&self, identity: &Identity) -> String {
        let (kind, key) = match &identity.kind {
            IdentityKind::Unique => ("unique", String::new()),
            IdentityKind::Key => ("key", String::new()),
            IdentityKind::KeyRef(key) => {
                ("keyref", format!("{}, ", string(&self.layout.qualified(key))))
            }
        };
        let (name, selector) = (
            string(&self.layout.qualified(&identity.name)),
            string(&self.layout.xpath(&identity.selector)),
        );
        format!(
            "Identity::{kind}({name}, {key}{selector}, {})",
            strings(identity.fields.iter().map(|field| self.layout.xpath(field)))
        )
    }
}

fn facets(facets: &Facets) -> Vec<String> {
    let single = facets.single_valued().map(|facet| match facet {
        Facet::WhiteSpace(mode) => format!("Facet::WhiteSpace(WhiteSpace::{mode:?})"),
        Facet::Pattern(pattern) => format!("Facet::Pattern({})", string(pattern)),
        // The others hold a number or a date, which `Debug` spells as Rust does.
        other => format!("Facet::{other:?}"),
    });
    let values = facets.enumeration.iter().map(|enumerant| string(&enumerant.value));
    single.chain(list_call("Facet::Enumeration", values.collect())).collect()
}

fn value(constraint: &ValueConstraint) -> String {
    match constraint {
        ValueConstraint::Default(text) => format!("default_value({})", string(text)),
        ValueConstraint::Fixed(text) => format!("fixed_value({})", string(text)),
    }
}

fn block(block: Block) -> Option<String> {
    let blocked = [
        block.extension.then_some("Derivation::Extension"),
        block.restriction.then_some("Derivation::Restriction"),
    ];
    let blocked: Vec<_> = blocked.into_iter().flatten().collect();
    (!blocked.is_empty()).then(|| format!("block(&[{}])", blocked.join(", ")))
}

fn wildcard(wildcard: &Wildcard) -> String {
    let (kind, namespaces) = match &wildcard.namespaces {
        Namespaces::Only(namespaces) => ("only", namespaces),
        Namespaces::Except(namespaces) => ("except", namespaces),
    };
    format!(
        "Wildcard::{kind}({}, Process::{:?})",
        strings(namespaces.iter().cloned()),
        wildcard.process
    )
}

/// A Rust literal, which is one line whatever the text holds. Patterns read best raw.
fn string(text: &str) -> String {
    let can_be_raw = text.contains('\\')
        && text.bytes().all(|byte| byte != b'"' && (b' '..=b'~').contains(&byte));
    if can_be_raw { format!("r\"{text}\"") } else { Literal::string(text).to_string() }
}

fn strings(texts: impl Iterator<Item = String>) -> String {
    format!("&[{}]", texts.map(|text| string(&text)).collect::<Vec<_>>().join(", "))
}

fn list(entries: impl IntoIterator<Item = String>) -> String {
    let lines: String = entries.into_iter().map(|entry| indent(&entry) + ",\n").collect();
    if lines.is_empty() { "&[]".to_owned() } else { format!("&[\n{lines}]") }
}

fn list_call(function: &str, entries: Vec<String>) -> Option<String> {
    (!entries.is_empty()).then(|| format!("{function}({})", list(entries)))
}

fn chain(start: String, calls: impl IntoIterator<Item = String>) -> String {
    calls.into_iter().fold(start, |chain, call| format!("{chain}\n{}", indent(&format!(".{call}"))))
}

fn indent(text: &str) -> String {
    let mut indented = String::with_capacity(text.len() * 5 / 4);
    for line in text.split_inclusive('\n') {
        indented.extend([if line == "\n" { "" } else { "    " }, line]);
    }
    indented
}
