//! Captures content that has no Rust type of its own.
//!
//! Any word before a colon might be a prefix, so each element keeps the bindings of all such words
//! in its text. It can then be moved elsewhere, or read as another type, and mean the same.

use std::collections::BTreeSet;
use std::sync::Arc;

use compact_str::CompactString;

use super::{Scanner, Step};
use crate::datatype::{Builtin, Prefixes, Variety};
use crate::schema::{Schema, XSI_URI};
use crate::stack::StackBudget;
use crate::validate::Frame;
use crate::xml::{self, Binding, mentioned_prefixes};
use crate::{AnyAttribute, AnyContent, AnyElement, AnyNode, Result, xs};

/// Reads the whole of the element that the scanner has just opened.
pub(crate) fn element(scanner: &mut Scanner<'_>, stack: StackBudget) -> Result<AnyElement> {
    scanner.open_deferred();
    scanner.events.keep_instructions(true);
    let mut plain = PlainBindings::default();
    let mut current = start_tag(scanner, &mut plain, 0);
    let mut ancestors = Vec::new();
    // The nodes of all open elements, so that each element gets its own in one exact allocation.
    let mut nodes = Vec::new();
    loop {
        let step = scanner.advance()?;
        let instructions = scanner.events.take_instructions();
        let events = &scanner.events;
        let text = if matches!(step, Step::Text | Step::Value) { events.text() } else { "" };
        push_text(&mut nodes, text, instructions);
        if let Step::Start(_) = step {
            let child = start_tag(scanner, &mut plain, nodes.len());
            ancestors.push(std::mem::replace(&mut current, child));
            if !stack.allows_tree(ancestors.len()) {
                return Err(scanner.refuse(stack.fault()));
            }
            continue;
        }
        let content = &mut current.element.content;
        for prefix in mentioned_prefixes(text) {
            if let Some(new) = unbound(events, prefix, content.bindings(), &mut current.bound) {
                content.bindings_mut().push(new);
            }
        }
        if step != Step::Text {
            current.element.content.nodes = nodes.split_off(current.first_node);
            let Some(parent) = ancestors.pop() else {
                scanner.events.keep_instructions(false);
                return Ok(current.element);
            };
            nodes.push(AnyNode::Element(std::mem::replace(&mut current, parent).element));
        }
    }
}

#[inline]
fn push_text(nodes: &mut Vec<AnyNode>, text: &str, instructions: Vec<xml::Instruction>) {
    let (run, mut start) =
        (|run: &str| (!run.is_empty()).then(|| AnyNode::Text(run.to_owned())), 0);
    for xml::Instruction { offset, target, data } in instructions {
        // Blank space between declared children is not kept.
        let end = offset.clamp(start, text.len());
        nodes.extend(run(&text[start..end]));
        nodes.push(AnyNode::Instruction { target: target.into(), data: data.into() });
        start = end;
    }
    nodes.extend(run(&text[start..]));
}

struct Unfinished {
    element: AnyElement,
    first_node: usize,
    bound: BTreeSet<CompactString>,
}

/// The bindings of the last element that had only its default namespace.
type PlainBindings = Option<Arc<Vec<Binding>>>;

/// An attribute of a typed element, where no default namespace can be kept for its value.
pub(crate) fn attribute(
    schema: &Schema,
    attribute: xml::Attribute<'_>,
    scope: &impl Prefixes,
) -> AnyAttribute {
    let mut kept = plain_attribute(attribute, scope);
    let global = schema.global_attribute(attribute.name.known, attribute.name.local);
    if global
        .is_some_and(|global| matches!(global.datatype.variety(), Variety::Atomic(Builtin::QName)))
        && !kept.value.contains(':')
        && let Some(uri) = scope.namespace("").filter(|uri| !uri.is_empty())
    {
        kept.value = format!("default:{}", kept.value.trim_ascii());
        kept.bindings.0.push(Binding::new("default", uri));
    }
    kept
}

fn plain_attribute(attribute: xml::Attribute<'_>, scope: &impl Prefixes) -> AnyAttribute {
    let mut kept = AnyAttribute::new(qname(attribute.name), attribute.value);
    kept.bindings.0 = mentioned(scope, attribute.value);
    kept
}

fn start_tag(scanner: &Scanner<'_>, plain: &mut PlainBindings, first_node: usize) -> Unfinished {
    let (events, mut content) = (&scanner.events, AnyContent::default());
    if events.attribute_count() > 0 {
        let attribute = |index| plain_attribute(scanner.attribute(index), events);
        content.attributes = (0..events.attribute_count()).map(attribute).collect();
        content.attributes.iter_mut().for_each(|it| respell_type(scanner, it));
    }
    let default = events.namespace("").unwrap_or_default();
    if plain.as_ref().is_none_or(|bindings| bindings[0].uri != default) {
        *plain = Some(Arc::new(vec![Binding::new("", default)]));
    }
    content.bindings.0.clone_from(plain);
    content.position.0 = events.survey(|(prefix, uri)| {
        if !prefix.is_empty() {
            content.bindings_mut().push(Binding::new(prefix, uri));
        }
    });
    let mut name = events.name();
    if let Some(element) =
        scanner.frame().and_then(|frame| frame.element).filter(|it| !it.name.is(name))
    {
        name = scanner.validator.schema.xml_name(&element.name);
    }
    let element = AnyElement { name: qname(name), content };
    Unfinished { element, first_node, bound: BTreeSet::new() }
}

/// A writer takes no alias, so `xsi:type` gets the name that its type has.
fn respell_type(scanner: &Scanner<'_>, attribute: &mut AnyAttribute) {
    let (schema, name) = (scanner.validator.schema, &attribute.name);
    let is_type =
        |it: &&Frame<'_>| it.is_retyped && (name.namespace(), name.local()) == (XSI_URI, "type");
    let Some(frame) = scanner.frame().filter(is_type) else { return };
    let (own, text) =
        (schema.xml_name(&schema.type_of(frame.type_id).name), attribute.value.trim_ascii());
    let (prefix, local) = text.split_once(':').unwrap_or(("", text));
    if scanner.events.namespace(prefix).unwrap_or_default() != own.namespace {
        attribute.value = format!("{}:{}", own.prefix, own.local);
        attribute.bindings.0 = vec![Binding::new(own.prefix, own.namespace)];
    } else if local != own.local {
        attribute.value = [&text[..text.len() - local.len()], own.local].concat();
    }
}

fn qname(name: xml::Name<'_>) -> xs::QName {
    xs::QName::from_parts(name.namespace, name.prefix, name.local)
}

pub(super) fn mentioned(scope: &impl Prefixes, text: &str) -> Vec<Binding> {
    let (mut bindings, mut bound) = (Vec::new(), BTreeSet::new());
    for prefix in mentioned_prefixes(text) {
        bindings.extend(unbound(scope, prefix, &bindings, &mut bound));
    }
    bindings
}

/// The binding of a prefix, unless `bindings` has it. `bound` indexes those, once they are many.
fn unbound(
    scope: &impl Prefixes,
    prefix: &str,
    bindings: &[Binding],
    bound: &mut BTreeSet<CompactString>,
) -> Option<Binding> {
    const FEW: usize = 16;
    let uri = scope.namespace(prefix)?;
    let (few, rest) = bindings.split_at(bindings.len().min(FEW));
    bound.extend(rest.iter().skip(bound.len()).map(|binding| binding.prefix.clone()));
    let is_bound = few.iter().any(|binding| binding.prefix == prefix) || bound.contains(prefix);
    (!is_bound).then(|| Binding::new(prefix, uri))
}
