//! Captures content that has no Rust type of its own.
//!
//! Any word before a colon might be a prefix, so each element keeps the bindings of all such words
//! in its text. It can then be moved elsewhere, or read as another type, and mean the same.

use super::{Scanner, Step};
use crate::datatype::{Builtin, Variety};
use crate::schema::Schema;
use crate::stack::StackBudget;
use crate::values::Binding;
use crate::xml::chars::is_name_char;
use crate::xml::{self, Parser};
use crate::{AnyAttribute, AnyContent, AnyElement, AnyNode, Result, xs};

/// Reads the whole of the element that the scanner has just opened.
pub(crate) fn element(scanner: &mut Scanner<'_>, stack: StackBudget) -> Result<AnyElement> {
    let mut ancestors = Vec::new();
    let mut current = start_tag(&scanner.parser);
    loop {
        let step = scanner.advance()?;
        let parser = &scanner.parser;
        if let Step::Start(_) = step {
            ancestors.push(std::mem::replace(&mut current, start_tag(parser)));
            if !stack.allows_tree(ancestors.len()) {
                return Err(scanner.refuse(stack.fault()));
            }
            continue;
        }
        if matches!(step, Step::Text | Step::Value) && !parser.text().is_empty() {
            add_mentioned(parser, parser.text(), &mut current.content.bindings.0);
            current.content.nodes.push(AnyNode::Text(parser.text().to_owned()));
        }
        if step != Step::Text {
            current.content.nodes.shrink_to_fit();
            let Some(parent) = ancestors.pop() else { return Ok(current) };
            let child = std::mem::replace(&mut current, parent);
            current.content.nodes.push(AnyNode::Element(child));
        }
    }
}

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
        kept.bindings.0.push(Binding { prefix: "default".into(), uri: uri.into() });
    }
    kept
}

fn plain_attribute(parser: &Parser<'_>, index: usize) -> AnyAttribute {
    let attribute = parser.attribute(index);
    let mut kept = AnyAttribute::new(qname(attribute.name), attribute.value);
    add_mentioned(parser, attribute.value, &mut kept.bindings.0);
    kept
}

fn start_tag(parser: &Parser<'_>) -> AnyElement {
    let attributes =
        (0..parser.attribute_count()).map(|index| plain_attribute(parser, index)).collect();
    let mut content = AnyContent { attributes, ..AnyContent::default() };
    let default = ("", parser.namespace("").unwrap_or_default());
    let declared = parser.declared().filter(|(prefix, _)| !prefix.is_empty());
    content.bindings.0 = [default]
        .into_iter()
        .chain(declared)
        .map(|(prefix, uri)| Binding { prefix: prefix.into(), uri: uri.into() })
        .collect();
    content.position.0 = Some(parser.position(parser.span().start));
    AnyElement { name: qname(parser.name()), content }
}

fn qname(name: xml::Name<'_>) -> xs::QName {
    xs::QName::from_parts(name.namespace, name.prefix, name.local)
}

pub(super) fn add_mentioned(parser: &Parser<'_>, text: &str, bindings: &mut Vec<Binding>) {
    let Some((before_last_colon, _)) = text.rsplit_once(':') else { return };
    for before_colon in before_last_colon.split(':') {
        let prefix = &before_colon[before_colon.trim_end_matches(is_name_char).len()..];
        if !matches!(prefix, "" | "xml")
            && let Some(uri) = parser.namespace(prefix)
            && bindings.iter().all(|binding| binding.prefix != prefix)
        {
            bindings.push(Binding { prefix: prefix.into(), uri: uri.into() });
        }
    }
}
