//! XPath 2.0, as XSD 1.1 uses it in `assert`, `assertion` and `alternative`.
//!
//! [`Expression::compile`] resolves every name, and refuses whatever could never be evaluated. The
//! generator calls it to check a schema, and the linker again on the same text. XSD puts only the
//! built-in types and the `xsi:` attributes in scope.
//!
//! | Test | Call | `has_value` |
//! |---|---|---|
//! | `assert` | [`Expression::holds_on_element`] | true |
//! | `assertion` | [`Expression::holds_on_value`], from an `Assertion` of the datatype | true |
//! | `alternative` | [`Expression::holds_on_element`], on a tree of the start tag alone | false |
//!
//! Each gives the effective boolean value. A [`Fault::Dynamic`] counts as false, and its message says
//! why. A [`Fault::Limit`] is no verdict, and must be reported as `ErrorKind::Limit`.
//!
//! # What a test sees
//!
//! Its element is the root: there is no parent and no document, so `/`, `id()` and `doc()` are dynamic
//! errors. Comments and instructions are left out, as XSD allows. Defaults are filled in here, values
//! have their whitespace normalised, and blank space between elements is dropped. So a tree holds just
//! what the document has, and its builder must see to three things:
//!
//! - Every element that no wildcard skipped has its type, and the linked types are those of `Version::V1_1`.
//! - The element under test is closed. Those around it may be open.
//! - Every prefix in scope is declared on it or above it.
//!
//! The implicit timezone is UTC, and the only collation is by codepoint.
//!
//! # Limits
//!
//! A [`Budget`] bounds work, memory and stack. Besides, expressions and regexes nest 50 deep, a
//! decimal has 2,000 digits on each side of its point, and a regex has 200,000 parts.

mod ast;
mod budget;
mod context;
mod eval;
mod fault;
mod functions;
mod nodes;
mod parse;
mod regex;
#[cfg(test)]
mod tests;
mod value;

use crate::datatype::{Datatype, Value};
use crate::schema::Schema;
use crate::tree::Tree;
use budget::Meter;
use eval::{Evaluator, Focus, Item};
use nodes::{Node, Subtree};
use value::Atomic;

pub use budget::Budget;
pub use context::Context;
pub use fault::{CompileError, Fault};

/// A compiled test.
#[derive(Debug)]
pub struct Expression {
    root: ast::Expr,
    base_uri: Option<Box<str>>,
    uses_value: bool,
}

/// `$value`, and the type that parsed it.
type Typed<'a> = (&'a Value<'a>, &'a Datatype);

impl Expression {
    /// Parses a test and resolves its names.
    pub fn compile(source: &str, context: &Context<'_>) -> Result<Self, CompileError> {
        let (root, uses_value) = parse::parse(source, context)?;
        Ok(Self { root, base_uri: context.base_uri.map(Box::from), uses_value })
    }

    /// Tests a simple value that `datatype` parsed. There is no context item.
    pub fn holds_on_value(
        &self,
        value: &Value<'_>,
        datatype: &Datatype,
        budget: Budget,
    ) -> Result<bool, Fault> {
        let nodes = Subtree { tree: &Tree::default(), root: 0, schema: None };
        self.evaluator(nodes, Some((value, datatype)), budget)?.test(&self.root, Focus(None))
    }

    /// Tests the element `id`, which without a schema is untyped. `$value` is its simple content, if
    /// it has any that is valid.
    pub(crate) fn holds_on_element(
        &self,
        schema: Option<&Schema>,
        tree: &Tree<'_>,
        id: u32,
        budget: Budget,
    ) -> Result<bool, Fault> {
        let focus = Focus(Some((&Node::element(id).into(), 1, 1)));
        self.evaluator(Subtree { tree, root: id, schema }, None, budget)?.test(&self.root, focus)
    }

    fn evaluator<'a>(
        &'a self,
        nodes: Subtree<'a>,
        value: Option<Typed<'_>>,
        budget: Budget,
    ) -> Result<Evaluator<'a>, Fault> {
        let (mut meter, mut atoms) = (Meter::new(budget), Vec::new());
        match value {
            _ if !self.uses_value => {}
            Some((value, datatype)) => {
                Atomic::each_in(value, datatype, &mut |atom| {
                    meter.hold(atom.weight()).map(|()| atoms.push(atom))
                })?;
            }
            None => nodes.root_value(&mut meter, &mut atoms)?,
        }
        let variables = vec![atoms.into_iter().map(Item::from).collect()];
        let base_uri = self.base_uri.as_deref();
        Ok(Evaluator { nodes, meter, base_uri, now: None, variables, asserted: Default::default() })
    }
}
