//! Writes as code the description that an outline gives.
//!
//! Each fact keeps a line of its own, however the lines around it change.

use std::fmt::Write;
use std::sync::Arc;

use xsdbind_runtime::description::{Derivation, Facet};

use super::format::{implement, indent, literal};
use crate::model::{Compositor, Test, ValueConstraint};
use crate::outline::{
    Attribute, ComplexType, Element, ElementPart, Group, Identity, IdentityKind, Namespace,
    Particle, SimpleType, Term, TypePart, Use, Wildcard,
};

pub(super) fn push_module(namespace: &Namespace<'_>, text: &mut String) {
    let tables: [(_, _, Vec<_>); 4] = [
        ("elements", "Element", namespace.elements.iter().map(element).collect()),
        ("attributes", "Attribute", namespace.attributes.iter().map(attribute).collect()),
        ("simple_types", "SimpleType", namespace.simple_types.iter().map(simple_type).collect()),
        (
            "complex_types",
            "ComplexType",
            namespace.complex_types.iter().map(complex_type).collect(),
        ),
    ];
    let mut whole = format!(
        "pub const NAMESPACE: Namespace = Namespace::new({}, super::NAMESPACE)",
        string(namespace.prefix)
    );
    let mut constants = String::new();
    for (method, component, entries) in
        tables.into_iter().filter(|(.., entries)| !entries.is_empty())
    {
        let name = method.to_uppercase();
        let _ = write!(whole, "\n    .{method}({name})");
        let table = match list(entries) {
            list if component == "ComplexType" => {
                implement(&format!("table {component} {}", list.trim_start_matches('&')))
            }
            list => list + ";",
        };
        let _ = write!(constants, "\n\nconst {name}: &[{component}] = {table}");
    }
    let body = indent(&format!("use xsdbind_runtime::description::*;\n\n{whole};{constants}"));
    let _ = write!(
        text,
        "\n/// What the schema says, for the validator. Each type above lists its attributes and\n/// particles in the order that they have here.\npub(super) mod description {{\n{body}\n}}\n"
    );
}

pub(crate) fn simple_type(simple: &SimpleType<'_>) -> String {
    match simple {
        SimpleType::Restriction { name, base, facets, enumeration, assertions: tests } => {
            let listed = (!enumeration.is_empty()).then_some(Facet::Enumeration(enumeration));
            let facets = list(facets.iter().chain(&listed).map(facet));
            chain(
                format!("SimpleType::restriction({}, {}, {facets})", string(name), string(base)),
                (!tests.is_empty()).then(|| assertions(tests)),
            )
        }
        SimpleType::List { name, item } => {
            format!("SimpleType::list({}, {})", string(name), string(item))
        }
        SimpleType::Union { name, members } => {
            format!("SimpleType::union({}, {})", string(name), string_lines(members))
        }
    }
}

pub(crate) fn complex_type(complex: &ComplexType<'_>) -> String {
    let calls = complex.parts.iter().map(|part| match part {
        TypePart::Extends(base) => format!("extends({})", string(base)),
        TypePart::Restricts(base) => format!("restricts({})", string(base)),
        TypePart::Abstract => "is_abstract()".to_owned(),
        TypePart::Block(blocked) => block(blocked),
        TypePart::Unchanged => "unchanged()".to_owned(),
        TypePart::Attributes(uses) => {
            format!("attributes({})", list(uses.iter().map(attribute_use)))
        }
        TypePart::AnyAttribute(any) => format!("any_attribute({})", wildcard(any)),
        TypePart::Value(type_name) => format!("value({})", string(type_name)),
        TypePart::Mixed => "mixed()".to_owned(),
        TypePart::Ambiguous => "is_ambiguous()".to_owned(),
        TypePart::Content(content) => group(content),
        TypePart::OpenInterleaved(any) => format!("open_interleaved(&{})", wildcard(any)),
        TypePart::OpenSuffix(any) => format!("open_suffix(&{})", wildcard(any)),
        TypePart::Assertions(tests) => assertions(tests),
    });
    chain(format!("ComplexType::new({})", string(&complex.name)), calls)
}

pub(crate) fn element(element: &Element<'_>) -> String {
    let calls = element.parts.iter().map(|part| match part {
        ElementPart::Abstract => "is_abstract()".to_owned(),
        ElementPart::Nillable => "nillable()".to_owned(),
        ElementPart::Value(constraint) => value(constraint),
        ElementPart::Block(blocked) => block(blocked),
        ElementPart::Substitutes(names) => format!("substitutes({})", string_lines(names)),
        ElementPart::Identities(all) => format!("identities({})", list(all.iter().map(identity))),
        ElementPart::Alternatives(all) => {
            format!("alternatives({})", list(all.iter().map(alternative)))
        }
    });
    chain(format!("Element::new({}, {})", string(&element.name), string(&element.type_name)), calls)
}

fn group(group: &Group<'_>) -> String {
    let compositor = match group.compositor {
        Compositor::Sequence => "sequence",
        Compositor::Choice => "choice",
        Compositor::All => "all",
    };
    format!("{compositor}({})", list(group.particles.iter().map(particle)))
}

fn particle(particle: &Particle<'_>) -> String {
    let term = match &particle.term {
        Term::Plain { name, type_name } => {
            format!("element({}, {})", string(name), string(type_name))
        }
        Term::Declared(declared) => format!("declared(&{})", element(declared)),
        Term::Reference(name) => format!("reference({})", string(name)),
        Term::Wildcard(any) => format!("any({})", wildcard(any)),
        Term::Inherited(places) => format!("inherited({places:?})"),
        Term::Group(inner) => group(inner),
    };
    let is_named = matches!(particle.term, Term::Plain { .. } | Term::Reference(_));
    let text = match (particle.min, particle.max) {
        (0, Some(1)) if is_named => format!("optional_{term}"),
        (1, Some(1)) => format!("Particle::{term}"),
        (min, Some(max)) => format!("Particle::{term}.occurs({min}, {max})"),
        (min, None) => format!("Particle::{term}.occurs({min}, UNBOUNDED)"),
    };
    text + &particle.label.map(|label| format!(".label({})", string(label))).unwrap_or_default()
}

fn attribute_use(entry: &Use<'_>) -> String {
    match entry {
        Use::Own(own) => attribute(own),
        Use::Inherited(places) => format!("Attribute::inherited({places:?})"),
    }
}

fn attribute(attribute: &Attribute<'_>) -> String {
    let usage = if attribute.required { "Attribute::required" } else { "optional_attribute" };
    let (name, type_name) = (string(&attribute.name), string(&attribute.type_name));
    let constraint = attribute.value.map(|constraint| format!(".{}", value(constraint)));
    let inheritable = if attribute.is_inheritable { ".inheritable()" } else { "" };
    format!("{usage}({name}, {type_name}){}{inheritable}", constraint.unwrap_or_default())
}

fn assertions(tests: &[Arc<Test>]) -> String {
    format!("assertions({})", list(tests.iter().map(|it| test(it))))
}

fn alternative((condition, type_name): &(Option<&Test>, String)) -> String {
    match condition {
        Some(condition) => format!("Alternative::when({}, {})", test(condition), string(type_name)),
        None => format!("Alternative::otherwise({})", string(type_name)),
    }
}

fn test(
    Test { source, prefixes, default_namespace, message, place: (file, line), .. }: &Test,
) -> String {
    let calls = [
        (!prefixes.is_empty()).then(|| {
            format!(
                "prefixes(&[{}])",
                Vec::from_iter(prefixes.iter().map(|(a, b)| pair(a, b))).join(", ")
            )
        }),
        (!default_namespace.is_empty())
            .then(|| format!("default_namespace({})", string(default_namespace))),
        message.as_ref().map(|message| format!("message({})", string(message))),
    ];
    chain(
        format!("Test::new({}, {}, {line})", string(source), string(file)),
        calls.into_iter().flatten(),
    )
}

fn pair(first: &str, second: &str) -> String {
    format!("({}, {})", string(first), string(second))
}

fn identity(identity: &Identity) -> String {
    let (kind, key) = match &identity.kind {
        IdentityKind::Unique => ("unique", String::new()),
        IdentityKind::Key => ("key", String::new()),
        IdentityKind::KeyRef(key) => ("keyref", format!("{}, ", string(key))),
    };
    let (name, selector) = (string(&identity.name), string(&identity.selector));
    format!("Identity::{kind}({name}, {key}{selector}, {})", strings(&identity.fields))
}

fn facet(facet: &Facet<'_>) -> String {
    match facet {
        Facet::WhiteSpace(mode) => format!("Facet::WhiteSpace(WhiteSpace::{mode:?})"),
        Facet::ExplicitTimezone(rule) => {
            format!("Facet::ExplicitTimezone(ExplicitTimezone::{rule:?})")
        }
        Facet::Pattern(pattern) => format!("Facet::Pattern({})", string(pattern)),
        Facet::Enumeration(values) => format!("Facet::Enumeration({})", string_lines(values)),
        // The others hold a number or a date, which `Debug` spells as Rust does.
        other => format!("Facet::{other:?}"),
    }
}

fn value(constraint: &ValueConstraint) -> String {
    match constraint {
        ValueConstraint::Default(text) => format!("default_value({})", string(text)),
        ValueConstraint::Fixed(text) => format!("fixed_value({})", string(text)),
    }
}

fn block(blocked: &[Derivation]) -> String {
    let blocked: Vec<_> = blocked.iter().map(|method| format!("Derivation::{method:?}")).collect();
    format!("block(&[{}])", blocked.join(", "))
}

fn wildcard(wildcard: &Wildcard<'_>) -> String {
    let kind = if wildcard.except { "except" } else { "only" };
    let mut text = format!(
        "Wildcard::{kind}({}, Process::{:?})",
        strings(wildcard.namespaces),
        wildcard.process
    );
    let names = &wildcard.exclusions.names;
    if !names.is_empty() {
        let _ = write!(
            text,
            ".not_named({})",
            list(names.iter().map(|it| pair(&it.namespace, &it.local)))
        );
    }
    text + if wildcard.exclusions.declared { ".not_declared()" } else { "" }
}

/// A Rust literal, which is one line whatever the text holds. Patterns read best raw.
fn string(text: &str) -> String {
    let can_be_raw = text.contains('\\')
        && text.bytes().all(|byte| byte != b'"' && (b' '..=b'~').contains(&byte));
    if can_be_raw { format!("r\"{text}\"") } else { literal(text) }
}

fn strings(texts: &[String]) -> String {
    format!("&[{}]", texts.iter().map(|text| string(text)).collect::<Vec<_>>().join(", "))
}

fn string_lines(texts: &[impl AsRef<str>]) -> String {
    list(texts.iter().map(|text| string(text.as_ref())))
}

fn list(entries: impl IntoIterator<Item = String>) -> String {
    let lines: String = entries.into_iter().map(|entry| indent(&entry) + ",\n").collect();
    if lines.is_empty() { "&[]".to_owned() } else { format!("&[\n{lines}]") }
}

fn chain(start: String, calls: impl IntoIterator<Item = String>) -> String {
    calls.into_iter().fold(start, |chain, call| format!("{chain}\n{}", indent(&format!(".{call}"))))
}
