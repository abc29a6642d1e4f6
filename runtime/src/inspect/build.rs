//! Files the scanner's events into nodes, going on past any fault but malformed text.

use rustc_hash::FxHashMap;

use super::{AttributeNode, Node};
use crate::read::{Scanner, Step};
use crate::schema::{Schema, TypeId};
use crate::validate::Expect;
use crate::values::Binding;
use crate::xml::{self, Input};
use crate::{Limits, Result, xs};

struct Open {
    index: usize,
    children_by_name: FxHashMap<xs::QName, usize>,
}

pub(super) fn nodes(
    schema: &Schema,
    expect: Expect<'_>,
    text: &str,
    limits: Limits,
) -> Result<Vec<Node>> {
    let mut scanner = Scanner::new(schema, expect, Input::Text(text), limits);
    let (mut nodes, mut open) = (Vec::<Node>::new(), Vec::<Open>::new());
    loop {
        let step = scanner.step()?;
        if step == Step::Eof {
            return Ok(nodes);
        }
        // The depth, not the step, tells of a child where a value was expected.
        if scanner.validator.frames().len() > open.len() {
            let mut node = start_tag(schema, &scanner);
            if let Some(parent) = open.last_mut() {
                let count = parent.children_by_name.entry(node.name.clone()).or_default();
                *count += 1;
                node.ordinal = *count;
                node.parent = Some(parent.index);
                node.text_before = nodes[parent.index].text.len();
            }
            open.push(Open { index: nodes.len(), children_by_name: FxHashMap::default() });
            nodes.push(node);
            continue;
        }
        let Some(&Open { index, .. }) = open.last() else { continue };
        if matches!(step, Step::Text | Step::Value) {
            nodes[index].text.push_str(scanner.parser.text());
        }
        if step != Step::Text {
            nodes[index].end = nodes.len();
            open.pop();
        }
    }
}

fn start_tag(schema: &Schema, scanner: &Scanner<'_>) -> Node {
    let (parser, frame) = (&scanner.parser, scanner.frame());
    let attribute = |index| {
        let xml::Attribute { name, value, .. } = parser.attribute(index);
        let declared =
            frame.and_then(|frame| frame.body.attributes.iter().find(|a| a.name.is(name)));
        let declaration = declared.or_else(|| schema.global_attribute(name.known, name.local));
        AttributeNode {
            name: qname(name),
            value: value.to_owned(),
            type_id: declaration.map(|declaration| declaration.type_id),
            is_declared: declared.is_some(),
        }
    };
    let binding = |(prefix, uri): (&str, &str)| Binding { prefix: prefix.into(), uri: uri.into() };
    let span = parser.span();
    Node {
        name: qname(parser.name()),
        attributes: (0..parser.attribute_count()).map(attribute).collect(),
        bindings: parser.declared().map(binding).collect(),
        text: String::new(),
        type_id: frame.map(|frame| frame.type_id).filter(|id| *id != TypeId::ANY_TYPE),
        is_declared: frame.is_some_and(|frame| frame.element.is_some()),
        parent: None,
        end: 0,
        text_before: 0,
        ordinal: 1,
        position: parser.position(span.start),
        name_span: span.start as usize..span.end as usize,
    }
}

fn qname(name: xml::Name<'_>) -> xs::QName {
    xs::QName::from_parts(name.namespace, name.prefix, name.local)
}
