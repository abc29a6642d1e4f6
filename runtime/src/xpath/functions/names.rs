//! Functions on QNames and namespaces.

use super::{Call, Function, function, many};
use crate::datatype::Builtin;
use crate::datatype::lexical::{is_ncname, trim};
use crate::datatype::qname::QName;
use crate::error::quoted;
use crate::xpath::eval::{Sequence, one};
use crate::xpath::fault::{Result, dynamic};
use crate::xpath::nodes::{Axis, Kind, Node};
use crate::xpath::value::{Atomic, Scalar};

pub(super) const ALL: &[Function] = &[
    function("QName", 2, 2, |call| {
        let (namespace, name) = (call.string(0)?, call.required_string(1)?);
        match split(&name)? {
            (prefix, _) if namespace.is_empty() && !prefix.is_empty() => {
                Err(dynamic("FOCA0002", format!("{} has a prefix and no namespace", quoted(&name))))
            }
            (prefix, local) => one(Atomic::name(QName::from_parts(&namespace, prefix, local))),
        }
    }),
    function("resolve-QName", 2, 2, resolve),
    function("prefix-from-QName", 1, 1, |call| {
        many(qname(call)?.and_then(|it| ncname(it.prefix())))
    }),
    function("local-name-from-QName", 1, 1, |call| {
        many(qname(call)?.and_then(|it| ncname(it.local())))
    }),
    function("namespace-uri-from-QName", 1, 1, |call| {
        many(qname(call)?.map(|it| Atomic::uri(it.namespace())))
    }),
    function("namespace-uri-for-prefix", 2, 2, |call| {
        let (prefix, element) = (call.string(0)?, element(call, 1)?);
        many(call.evaluator.nodes.namespace(element, &prefix).map(Atomic::uri))
    }),
    function("in-scope-prefixes", 1, 1, |call| {
        let (element, nodes) = (element(call, 0)?, call.evaluator.nodes);
        let bindings = nodes.along(Axis::Namespace, element, &mut call.evaluator.meter)?;
        many(bindings.map(|binding| Atomic::string(nodes.name(binding).local)))
    }),
];

fn qname(call: &mut Call<'_, '_>) -> Result<Option<QName>> {
    let Some(Scalar::Name(name)) = call.optional(0, Builtin::QName)? else { return Ok(None) };
    Ok(Some(name))
}

fn element(call: &mut Call<'_, '_>, index: usize) -> Result<Node> {
    let node = Some(call.required_node(index)?).filter(|node| node.kind() == Kind::Element);
    node.ok_or_else(|| call.misfit(index, "an element"))
}

fn ncname(text: &str) -> Option<Atomic> {
    (!text.is_empty()).then(|| Atomic::new(Builtin::NcName, Scalar::String(text.into())))
}

/// The prefix, which may be empty, and the local name.
fn split(name: &str) -> Result<(&str, &str)> {
    match trim(name).split_once(':') {
        Some((prefix, local)) if is_ncname(prefix) && is_ncname(local) => Ok((prefix, local)),
        None if is_ncname(trim(name)) => Ok(("", trim(name))),
        _ => Err(dynamic("FOCA0002", format!("{} is not a QName", quoted(name)))),
    }
}

fn resolve(call: &mut Call<'_, '_>) -> Result<Sequence> {
    let (Some(name), element) = (call.optional_string(0)?, element(call, 1)?) else {
        return Ok(Vec::new());
    };
    let (prefix, local) = split(&name)?;
    let namespace =
        call.evaluator.nodes.namespace(element, prefix).or(prefix.is_empty().then_some(""));
    let undeclared =
        || dynamic("FONS0004", format!("the prefix {} is not declared", quoted(prefix)));
    one(Atomic::name(QName::from_parts(namespace.ok_or_else(undeclared)?, prefix, local)))
}
