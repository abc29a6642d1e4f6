//! Functions on nodes.

use super::strings::text;
use super::{Call, Function, collated, function, many, uris};
use crate::datatype::Builtin;
use crate::datatype::qname::QName;
use crate::xml::Name;
use crate::xpath::eval::{Evaluator, Item, Sequence, one};
use crate::xpath::fault::{Result, dynamic};
use crate::xpath::nodes::{Axis, Kind, NO_NAME, Node};
use crate::xpath::value::Atomic;

pub(super) const ALL: &[Function] = &[
    function("node-name", 1, 1, |call| many(qname(call)?)),
    function("name", 0, 1, |call| text(qname(call)?.map_or(String::new(), |it| it.to_string()))),
    function("local-name", 0, 1, |call| text(name(call)?.local)),
    function("namespace-uri", 0, 1, |call| one(Atomic::uri(name(call)?.namespace))),
    function("nilled", 1, 1, |call| {
        let element = call.node_or_context(0)?.filter(|node| node.kind() == Kind::Element);
        many(element.map(|element| call.evaluator.nodes.is_nil(element)))
    }),
    function("root", 0, 1, |call| {
        many(call.node_or_context(0)?.map(|_| Node::element(call.evaluator.nodes.root)))
    }),
    function("document-uri", 1, 1, |call| call.node_or_context(0).map(|_| Vec::new())),
    function("base-uri", 0, 1, base_uri),
    function("lang", 1, 2, lang),
    function("id", 1, 2, needs_a_document),
    function("idref", 1, 2, needs_a_document),
    function("element-with-id", 1, 2, needs_a_document),
    collated("deep-equal", 2, deep_equal),
];

fn name<'a>(call: &mut Call<'_, 'a>) -> Result<Name<'a>> {
    Ok(call.node_or_context(0)?.map_or(NO_NAME, |node| call.evaluator.nodes.name(node)))
}

fn qname(call: &mut Call<'_, '_>) -> Result<Option<Atomic>> {
    let Name { namespace, prefix, local, .. } = name(call)?;
    Ok((!local.is_empty()).then(|| Atomic::name(QName::from_parts(namespace, prefix, local))))
}

fn needs_a_document(call: &mut Call<'_, '_>) -> Result<Sequence> {
    call.all_of(0, Builtin::String)?;
    call.required_node(1)?;
    Err(dynamic("FODC0001", format!("a test sees no document, which `{}` needs", call.name)))
}

/// The values of an `xml:` attribute on a node and its ancestors, nearest first.
fn inherited(evaluator: &mut Evaluator<'_>, node: Node, local: &str) -> Result<Vec<String>> {
    let (nodes, meter, mut values) = (evaluator.nodes, &mut evaluator.meter, Vec::new());
    for ancestor in nodes.along(Axis::AncestorOrSelf, node, meter)? {
        meter.step(1)?;
        values.extend(nodes.xml_attribute(ancestor, local, meter)?.map(String::from));
    }
    Ok(values)
}

/// A validator does not know where its document came from, so only `xml:base` counts.
fn base_uri(call: &mut Call<'_, '_>) -> Result<Sequence> {
    let Some(node) = call.node_or_context(0)? else { return Ok(Vec::new()) };
    let bases = inherited(call.evaluator, node, "base")?;
    call.evaluator
        .meter
        .read(bases.iter().map(String::len).sum::<usize>().saturating_mul(bases.len()))?;
    many(
        bases
            .into_iter()
            .rev()
            .reduce(|base, reference| uris::resolve(&reference, &base))
            .map(Atomic::uri),
    )
}

fn lang(call: &mut Call<'_, '_>) -> Result<Sequence> {
    let (sought, node) = (call.string(0)?.to_lowercase(), call.required_node(1)?);
    let own = inherited(call.evaluator, node, "lang")?.first().map(|it| it.to_lowercase());
    let rest = own.as_deref().and_then(|own| own.strip_prefix(&*sought));
    one(rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('-')))
}

fn deep_equal(call: &mut Call<'_, '_>) -> Result<Sequence> {
    let mut pending = vec![[call.items(0), call.items(1)]];
    while let Some([left, right]) = pending.pop() {
        if left.len() != right.len() {
            return one(false);
        }
        for pair in left.into_iter().zip(right) {
            match pair {
                (Item::Atomic(a), Item::Atomic(b)) if a.is_same_as(&b) => {}
                (Item::Node(a), Item::Node(b)) if are_alike(call.evaluator, a, b) => {
                    let (a, b) = (parts(call.evaluator, a)?, parts(call.evaluator, b)?);
                    pending.extend(a.into_iter().zip(b).map(<[Sequence; 2]>::from));
                }
                _ => return one(false),
            }
        }
    }
    one(true)
}

fn are_alike(evaluator: &Evaluator<'_>, a: Node, b: Node) -> bool {
    let (nodes, name) = (evaluator.nodes, evaluator.nodes.name(b));
    a.kind() == b.kind()
        && nodes.has_name(a, name.namespace, name.local)
        && (a.kind() != Kind::Element || nodes.datatype(a).is_some() == nodes.datatype(b).is_some())
}

/// A node's attributes in the order of their names, and its children or else its value.
fn parts(evaluator: &mut Evaluator<'_>, node: Node) -> Result<[Sequence; 2]> {
    let nodes = evaluator.nodes;
    let mut attributes =
        Vec::from_iter(nodes.along(Axis::Attribute, node, &mut evaluator.meter)?);
    attributes.sort_by_key(|it| (nodes.name(*it).local, nodes.name(*it).namespace));
    let mut content = Vec::new();
    if node.kind() == Kind::Element && nodes.datatype(node).is_none() {
        for child in nodes.along(Axis::Child, node, &mut evaluator.meter)? {
            content.extend(nodes.exists(child, &mut evaluator.meter)?.then_some(Item::Node(child)));
        }
    } else {
        content = many(evaluator.atomize(vec![node.into()])?)?;
    }
    evaluator.meter.hold((attributes.len() + content.len()) * size_of::<Item>())?;
    Ok([many(attributes)?, content])
}
