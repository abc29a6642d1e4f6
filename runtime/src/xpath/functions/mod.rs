//! Functions and Operators 1.0. Each file has a table of its functions.

mod aggregates;
mod arguments;
mod dates;
mod names;
mod nodes;
mod numbers;
mod patterns;
mod sequences;
mod strings;
mod uris;

use super::ast::Expr;
use super::eval::{Evaluator, Focus, Item, Sequence};
use super::fault::{Result, dynamic};
use super::regex::Regex;
use crate::error::quoted;
use arguments::Call;

pub(super) const FUNCTIONS_URI: &str = "http://www.w3.org/2005/xpath-functions";
const CODEPOINT_COLLATION: &str = "http://www.w3.org/2005/xpath-functions/collation/codepoint";

type Body = fn(&mut Call<'_, '_>) -> Result<Sequence>;

#[derive(Debug)]
pub(super) struct Function {
    pub name: &'static str,
    /// How many arguments it takes.
    pub least: usize,
    pub most: usize,
    pub special: Special,
    body: Body,
}

/// Arguments that are checked when the expression is compiled, if they are constants.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Special {
    None,
    /// The last is a collation.
    Collation,
    /// The second is a regex, and the last its flags.
    Regex,
}

pub(super) fn all() -> impl Iterator<Item = &'static Function> {
    [
        aggregates::ALL,
        dates::ALL,
        names::ALL,
        nodes::ALL,
        numbers::ALL,
        patterns::ALL,
        sequences::ALL,
        strings::ALL,
        uris::ALL,
    ]
    .into_iter()
    .flatten()
}

pub(super) fn call(
    evaluator: &mut Evaluator<'_>,
    function: &'static Function,
    arguments: &[Expr],
    regex: Option<&Regex>,
    focus: Focus<'_>,
) -> Result<Sequence> {
    let mut values = Vec::with_capacity(arguments.len());
    for argument in arguments {
        values.push(evaluator.eval(argument, focus)?);
    }
    let mut call = Call { evaluator, name: function.name, arguments: values, regex, focus };
    if function.special == Special::Collation && arguments.len() == function.most {
        check_collation(&call.required_string(function.most - 1)?)?;
    }
    (function.body)(&mut call)
}

pub(super) fn check_collation(uri: &str) -> Result<()> {
    if uri == CODEPOINT_COLLATION {
        return Ok(());
    }
    Err(dynamic(
        "FOCH0002",
        format!("{} is not the codepoint collation, and there is no other", quoted(uri)),
    ))
}

const fn function(name: &'static str, least: usize, most: usize, body: Body) -> Function {
    Function { name, least, most, special: Special::None, body }
}

/// A function that may be given a collation after its `count` arguments.
const fn collated(name: &'static str, count: usize, body: Body) -> Function {
    Function { special: Special::Collation, ..function(name, count, count + 1, body) }
}

fn many<T: Into<Item>>(items: impl IntoIterator<Item = T>) -> Result<Sequence> {
    Ok(items.into_iter().map(T::into).collect())
}
