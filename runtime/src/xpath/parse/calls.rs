//! Calls of functions and constructors.

use super::types::{KIND_TESTS, is_type};
use super::{Parsed, Parser, fail};
use crate::suggest::nearest;
use crate::xpath::ast::{Cast, Expr};
use crate::xpath::functions::{self, FUNCTIONS_URI, Function, Special};
use crate::xpath::regex::Regex;

/// The most that the constant regexes of one expression may come to, by [`Regex::size`].
const MOST_REGEX: usize = 1_000_000;

impl Parser<'_> {
    pub(super) fn is_at_call(&self) -> bool {
        self.text.name_before("(").is_some_and(|name| !KIND_TESTS.contains(&name))
    }

    pub(super) fn call(&mut self) -> Parsed<Expr> {
        let (at, name) = (self.text.at, self.qname(FUNCTIONS_URI)?);
        self.text.expect("(")?;
        let (mut places, mut arguments) = (Vec::new(), Vec::new());
        while !self.text.eat(")") {
            if !arguments.is_empty() && !self.text.eat(",") {
                return self.text.expected("`,` or `)`");
            }
            places.push(self.text.at);
            arguments.push(self.single()?);
        }
        if name.namespace() == FUNCTIONS_URI
            && let Some(function) = functions::all().find(|it| it.name == name.local())
        {
            self.check_count(at, arguments.len(), function.least, function.most)?;
            let regex = self.check_constants(function, &arguments, &places)?;
            return Ok(Expr::Call(function, arguments, regex));
        }
        if !is_type(&name) {
            let near = nearest(name.local(), functions::all().map(|it| it.name));
            let help = near
                .filter(|_| name.namespace() == FUNCTIONS_URI)
                .map(|near| format!("; did you mean `{near}`?"));
            return fail(
                at,
                format!(
                    "XPath 2.0 has no function {}{}",
                    self.spelling(at),
                    help.unwrap_or_default()
                ),
            );
        }
        self.check_count(at, arguments.len(), 1, 1)?;
        let target = self.target(&name, at)?;
        self.cast(Cast { operand: arguments.remove(0), target, may_be_empty: true }, places[0])
    }

    fn check_count(&self, at: usize, count: usize, least: usize, most: usize) -> Parsed<()> {
        let wanted = match (least, most) {
            _ if (least..=most).contains(&count) => return Ok(()),
            (1, 1) => "1 argument".to_owned(),
            (_, usize::MAX) => format!("at least {least} arguments"),
            _ if least == most => format!("{least} arguments"),
            _ => format!("{least} to {most} arguments"),
        };
        fail(at, format!("{} takes {wanted}, not {count}", self.spelling(at)))
    }

    /// A regex or collation that is spelt out and can never work is the schema's fault.
    fn check_constants(
        &mut self,
        function: &Function,
        arguments: &[Expr],
        places: &[usize],
    ) -> Parsed<Option<Box<Regex>>> {
        let constant = |index: usize| arguments.get(index).and_then(Expr::as_string_literal);
        let last = function.most.saturating_sub(1);
        match function.special {
            Special::Collation => match constant(last).map(functions::check_collation) {
                Some(Err(fault)) => fail(places[last], fault.to_string()),
                _ => Ok(None),
            },
            Special::Regex => {
                let flags = if arguments.len() > last { constant(last) } else { Some("") };
                let Some((source, flags)) = constant(1).zip(flags) else { return Ok(None) };
                let regex = Regex::new(source, flags)
                    .or_else(|fault| fail(places[1], fault.to_string()))?;
                self.regex_size += regex.size();
                if self.regex_size > MOST_REGEX {
                    return fail(
                        places[1],
                        format!(
                            "its regexes have more than {MOST_REGEX} parts, which is the limit"
                        ),
                    );
                }
                Ok(Some(Box::new(regex)))
            }
            Special::None => Ok(None),
        }
    }
}
