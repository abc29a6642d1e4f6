//! Runs one test, and words its failure. Nothing else here depends on the feature `xsd11`.

use std::sync::Arc;

use super::fault;
use crate::datatype::{Assertion, Datatype, Value};
use crate::error::{printable_within, quoted};
use crate::schema::{Schema, Test};
use crate::tree::Tree;
use crate::{Diagnostic, ErrorKind, Limits, Result};

/// What a test is about.
#[cfg_attr(not(feature = "xsd11"), allow(dead_code, reason = "only the evaluator reads it"))]
pub(super) enum Subject<'a> {
    Value(&'a Value<'a>, &'a Arc<Datatype>),
    Element(&'a Schema, &'a Tree<'a>, u32),
    /// An untyped element that has no content.
    StartTag(&'a Tree<'a>),
}

#[cfg_attr(not(feature = "xsd11"), allow(dead_code, reason = "only the evaluator gives one"))]
pub(super) enum Verdict {
    Holds,
    /// With the error of the evaluation, if that is why.
    Fails(Option<String>),
}

/// A test or a schema's message is shown whole up to this many characters.
const LONGEST_SHOWN: usize = 1000;

/// Says why a test could never be evaluated. `has_value` puts `$value` in scope.
pub fn check_test(test: crate::description::Test<'_>, has_value: bool) -> Result<()> {
    Test::new(&test).expression(has_value).map(drop)
}

impl Test {
    /// The test and its place.
    pub(super) fn in_words(&self) -> String {
        let source = Vec::from_iter(self.source.split_ascii_whitespace()).join(" ");
        let [source, file] =
            [&*source, &self.file].map(|text| printable_within(text, LONGEST_SHOWN));
        format!("`{source}` ({file}:{})", self.line)
    }

    /// `subject` is the element or value, quoted.
    pub(super) fn failure(&self, subject: &str, cause: Option<String>) -> Diagnostic {
        let mut message = format!("{subject} fails the assertion {}", self.in_words());
        if !self.message.is_empty() {
            message = format!("{message}: {}", printable_within(&self.message, LONGEST_SHOWN));
        }
        let help = cause
            .map(|cause| format!("the test ended in an error, which counts as false: {cause}"));
        fault(ErrorKind::Assertion, message).help(help)
    }
}

#[cfg(feature = "xsd11")]
impl Test {
    /// An error is no verdict.
    pub(super) fn run(&self, subject: Subject<'_>, limits: &Limits) -> Result<Verdict> {
        use crate::xpath::{Budget, Fault};
        let expression = self.expression(!matches!(subject, Subject::StartTag(..)))?;
        let budget = Budget {
            steps: limits.assertion_steps as u64,
            bytes: limits.assertion_bytes,
            ..Budget::default()
        };
        let outcome = match subject {
            Subject::Value(value, datatype) => expression.holds_on_value(value, datatype, budget),
            Subject::Element(schema, tree, id) => {
                expression.holds_on_element(Some(schema), tree, id, budget)
            }
            Subject::StartTag(tree) => expression.holds_on_element(None, tree, 0, budget),
        };
        match outcome {
            Ok(true) => Ok(Verdict::Holds),
            Ok(false) => Ok(Verdict::Fails(None)),
            Err(error @ Fault::Dynamic(..)) => Ok(Verdict::Fails(Some(error.to_string()))),
            Err(limit @ Fault::Limit(_)) => {
                let message = format!("{} was not decided: {limit}", self.in_words());
                let help =
                    "for an element, see `Limits::assertion_steps` and `Limits::assertion_bytes`";
                Err(fault(ErrorKind::Limit, message).help(help.to_owned()).into())
            }
        }
    }

    fn expression(&self, has_value: bool) -> Result<&crate::xpath::Expression> {
        use crate::xpath::{Context, Expression};
        if let Some(expression) = self.compiled.get().and_then(|it| it.downcast_ref()) {
            return Ok(expression);
        }
        let context = Context {
            prefixes: self,
            default_namespace: &self.default_namespace,
            has_value,
            base_uri: Some(&self.file),
        };
        let expression = Expression::compile(&self.source, &context).map_err(|error| {
            let column =
                1 + self.source.char_indices().take_while(|(at, _)| *at < error.offset).count();
            fault(ErrorKind::Schema, format!("at character {column}, {}", error.message))
        })?;
        let compiled = self.compiled.get_or_init(|| Box::new(expression));
        compiled.downcast_ref().ok_or_else(|| crate::schema::broken(&self.source))
    }
}

#[cfg(not(feature = "xsd11"))]
impl Test {
    pub(super) fn run(&self, _: Subject<'_>, _: &Limits) -> Result<Verdict> {
        match self.expression(true)? {}
    }

    fn expression(&self, _: bool) -> Result<std::convert::Infallible> {
        let message = "XPath is not compiled in: give both xsdbind and xsdbind-runtime `features = [\"xsd11\"]`";
        Err(fault(ErrorKind::Config, message).into())
    }
}

impl Assertion for Test {
    fn check(&self, value: &Value<'_>, base: &Arc<Datatype>) -> Result<()> {
        match self.run(Subject::Value(value, base), &Limits::default())? {
            Verdict::Holds => Ok(()),
            Verdict::Fails(cause) => {
                let text = value.to_string();
                Err(self.failure(&quoted(&text), cause).found(&text).into())
            }
        }
    }
}
