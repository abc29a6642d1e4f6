//! Captures content that has no Rust type of its own.
//!
//! Any word before a colon might be a prefix, so each element keeps the bindings of all such words
//! in its text. It can then be moved elsewhere, or read as another type, and mean the same.

use std::sync::Arc;

use super::{Scanner, Step};
use crate::datatype::{Builtin, Variety};
use crate::schema::Schema;
use crate::stack::StackBudget;
use crate::values::Binding;
use crate::xml::chars::is_name_char;
use crate::xml::search::find_colon;
use crate::xml::{self, Parser};
use crate::{AnyAttribute, AnyContent, AnyElement, AnyNode, Result, xs};

/// Reads the whole of the element that the scanner has just opened.
pub(crate) fn element(scanner: &mut Scanner<'_>, stack: StackBudget) -> Result<AnyElement> {
    let mut plain = PlainBindings::default();
    let mut current = Unfinished { element: start_tag(&scanner.parser, &mut plain), first_node: 0 };
    let mut ancestors = Vec::new();
    // The nodes of all open elements, so that each element gets its own in one exact allocation.
    let mut nodes = Vec::new();
    loop {
        let step = scanner.advance()?;
        let parser = &scanner.parser;
        if let Step::Start(_) = step {
            let child =
                Unfinished { element: start_tag(parser, &mut plain), first_node: nodes.len() };
            ancestors.push(std::mem::replace(&mut current, child));
            if !stack.allows_tree(ancestors.len()) {
                return Err(scanner.refuse(stack.fault()));
            }
            continue;
        }
        let text = if matches!(step, Step::Text | Step::Value) { parser.text() } else { "" };
        if !text.is_empty() {
            let content = &mut current.element.content;
            for_each_mentioned(parser, text, |prefix, uri| {
                if is_unbound(content.bindings(), prefix) {
                    content.bindings_mut().push(Binding::new(prefix, uri));
                }
            });
            nodes.push(AnyNode::Text(text.to_owned()));
        }
        if step != Step::Text {
            current.element.content.nodes = nodes.split_off(current.first_node);
            let Some(parent) = ancestors.pop() else { return Ok(current.element) };
            nodes.push(AnyNode::Element(std::mem::replace(&mut current, parent).element));
        }
    }
}

struct Unfinished {
    element: AnyElement,
    first_node: usize,
}

/// The bindings of the last element that had only its default namespace.
type PlainBindings = Option<Arc<Vec<Binding>>>;

/// An attribute of a typed element, where no default namespace can be kept for its value.
pub(crate) fn attribute(schema: &Schema, parser: &Parser<'_>, index: usize) -> AnyAttribute {
    let mut kept = plain_attribute(parser, index);
    let name = parser.attribute(index).name;
    let declared =
        schema.global_attribute(name.known, name.local).map(|global| global.datatype.variety());
    if matches!(declared, Some(Variety::Atomic(Builtin::QName)))
        && !kept.value.contains(':')
        && let Some(uri) = parser.namespace("").filter(|uri| !uri.is_empty())
    {
        kept.value = format!("default:{}", kept.value.trim_ascii());
        kept.bindings.0.push(Binding::new("default", uri));
    }
    kept
}

fn plain_attribute(parser: &Parser<'_>, index: usize) -> AnyAttribute {
    let attribute = parser.attribute(index);
    let mut kept = AnyAttribute::new(qname(attribute.name), attribute.value);
    kept.bindings.0 = mentioned(parser, attribute.value);
    kept
}

fn start_tag(parser: &Parser<'_>, plain: &mut PlainBindings) -> AnyElement {
    let mut content = AnyContent::default();
    if parser.attribute_count() > 0 {
        content.attributes =
            (0..parser.attribute_count()).map(|index| plain_attribute(parser, index)).collect();
    }
    let default = parser.namespace("").unwrap_or_default();
    if plain.as_ref().is_none_or(|bindings| bindings[0].uri != default) {
        *plain = Some(Arc::new(vec![Binding::new("", default)]));
    }
    content.bindings.0.clone_from(plain);
    for (prefix, uri) in parser.declared().filter(|(prefix, _)| !prefix.is_empty()) {
        content.bindings_mut().push(Binding::new(prefix, uri));
    }
    content.position.0 = Some(parser.position(parser.span().start));
    AnyElement { name: qname(parser.name()), content }
}

fn qname(name: xml::Name<'_>) -> xs::QName {
    xs::QName::from_parts(name.namespace, name.prefix, name.local)
}

pub(super) fn mentioned(parser: &Parser<'_>, text: &str) -> Vec<Binding> {
    let mut bindings = Vec::new();
    for_each_mentioned(parser, text, |prefix, uri| {
        if is_unbound(&bindings, prefix) {
            bindings.push(Binding::new(prefix, uri));
        }
    });
    bindings
}

#[inline]
fn for_each_mentioned(parser: &Parser<'_>, mut text: &str, mut visit: impl FnMut(&str, &str)) {
    while let Some(colon) = find_colon(text.as_bytes()) {
        let prefix = &text[text[..colon].trim_end_matches(is_name_char).len()..colon];
        if !matches!(prefix, "" | "xml")
            && let Some(uri) = parser.namespace(prefix)
        {
            visit(prefix, uri);
        }
        text = &text[colon + 1..];
    }
}

fn is_unbound(bindings: &[Binding], prefix: &str) -> bool {
    bindings.iter().all(|binding| binding.prefix != prefix)
}
