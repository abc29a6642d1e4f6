//! From text to an [`Expr`], by recursive descent. This file has the tokens and the names.
//!
//! No word is reserved in XPath, so the grammar asks for each token as it needs it.

mod calls;
mod operators;
mod paths;
mod types;

use super::ast::Expr;
use super::context::Context;
use super::fault::CompileError;
use crate::datatype::qname::QName;
use crate::error::quoted;
use crate::xml::XML_URI;
use crate::xml::chars::{is_name_char, is_name_start};

/// How deep brackets, branches and variables may nest.
const DEEPEST: usize = 50;

type Parsed<T> = Result<T, CompileError>;

#[derive(Clone, Copy)]
struct Cursor<'a> {
    source: &'a str,
    /// Always at a token, or at the end.
    at: usize,
}

struct Parser<'a> {
    text: Cursor<'a>,
    context: &'a Context<'a>,
    /// Those in scope after `$value`.
    variables: Vec<QName>,
    uses_value: bool,
    depth: usize,
    /// The size of the regexes that were compiled.
    regex_size: usize,
}

/// The expression, and whether it uses `$value`.
pub(super) fn parse(source: &str, context: &Context<'_>) -> Parsed<(Expr, bool)> {
    let text = Cursor { source, at: 0 }.after(0);
    let mut parser =
        Parser { text, context, variables: Vec::new(), uses_value: false, depth: 0, regex_size: 0 };
    let expr = parser.sequence()?;
    if parser.text.rest().is_empty() {
        Ok((expr, parser.uses_value))
    } else {
        parser.text.expected("an operator or the end")
    }
}

fn fail<T>(offset: usize, message: impl Into<String>) -> Parsed<T> {
    Err(CompileError { offset, message: message.into() })
}

/// The name without a colon that `text` starts with, which may be empty.
fn ncname(text: &str) -> &str {
    let end = text.find(|c| c == ':' || !is_name_char(c)).unwrap_or(text.len());
    if text.starts_with(is_name_start) { &text[..end] } else { "" }
}

/// The length of the comment that `text` starts with, if it starts with one that ends.
fn comment_length(text: &str) -> Option<usize> {
    let (mut rest, mut depth) = (text.as_bytes().strip_prefix(b"(:")?, 1);
    while depth > 0 {
        (rest, depth) = match rest {
            [b'(', b':', rest @ ..] => (rest, depth + 1),
            [b':', b')', rest @ ..] => (rest, depth - 1),
            _ => (rest.get(1..)?, depth),
        };
    }
    Some(text.len() - rest.len())
}

impl<'a> Cursor<'a> {
    fn rest(self) -> &'a str {
        &self.source[self.at..]
    }

    /// At the token after one of this length.
    fn after(self, length: usize) -> Self {
        let mut rest = &self.rest()[length..];
        loop {
            rest = rest.trim_start_matches([' ', '\t', '\r', '\n']);
            match comment_length(rest) {
                Some(length) => rest = &rest[length..],
                None => return Self { at: self.source.len() - rest.len(), ..self },
            }
        }
    }

    /// The name here, with any prefix.
    fn name(self) -> &'a str {
        let (rest, first) = (self.rest(), ncname(self.rest()));
        match rest[first.len()..].strip_prefix(':').map(ncname) {
            Some(local) if !first.is_empty() && !local.is_empty() => {
                &rest[..first.len() + 1 + local.len()]
            }
            _ => first,
        }
    }

    /// The name here, if `sign` follows it.
    fn name_before(self, sign: &str) -> Option<&'a str> {
        Some(self.name())
            .filter(|name| !name.is_empty() && self.after(name.len()).rest().starts_with(sign))
    }

    /// Takes a sign, or a whole word.
    fn eat(&mut self, token: &str) -> bool {
        let is_here =
            self.rest().starts_with(token) && (ncname(token).is_empty() || self.name() == token);
        if is_here {
            *self = self.after(token.len());
        }
        is_here
    }

    fn eat_one<T: Copy>(&mut self, choices: &[(&str, T)]) -> Option<T> {
        choices.iter().find(|(token, _)| self.eat(token)).map(|(_, meaning)| *meaning)
    }

    fn expect(&mut self, token: &str) -> Parsed<()> {
        if self.eat(token) { Ok(()) } else { self.expected(&format!("`{token}`")) }
    }

    fn expected<T>(self, what: &str) -> Parsed<T> {
        let found = match (self.name(), self.rest().chars().next()) {
            (_, None) => "the end".to_owned(),
            _ if self.rest().starts_with(':') && self.source[..self.at].ends_with('(') => {
                return fail(self.at - 1, "the comment does not end");
            }
            ("", Some(sign)) => quoted(&sign.to_string()),
            (name, _) => quoted(name),
        };
        fail(self.at, format!("expected {what}, found {found}"))
    }
}

impl<'a> Parser<'a> {
    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth == DEEPEST {
            return fail(
                self.text.at,
                format!("it nests more than {DEEPEST} deep, which is the limit"),
            );
        }
        self.depth += 1;
        let parsed = parse(self);
        self.depth -= 1;
        parsed
    }

    /// Takes a name, which without a prefix is in the namespace `default`.
    fn qname(&mut self, default: &str) -> Parsed<QName> {
        let name = self.text.name();
        if name.is_empty() {
            return self.text.expected("a name");
        }
        let resolved = match name.split_once(':') {
            Some((prefix, local)) => {
                QName::from_parts(self.namespace(prefix, self.text.at)?, prefix, local)
            }
            None => QName::from_parts(default, "", name),
        };
        self.text = self.text.after(name.len());
        Ok(resolved)
    }

    fn namespace(&self, prefix: &str, at: usize) -> Parsed<&'a str> {
        match self.context.prefixes.namespace(prefix) {
            _ if prefix == "xml" => Ok(XML_URI),
            Some(uri) if !uri.is_empty() => Ok(uri),
            _ => fail(at, format!("the prefix {} is not declared", quoted(prefix))),
        }
    }

    /// The name at an earlier place as it is spelt, for a message.
    fn spelling(&self, at: usize) -> String {
        quoted(Cursor { at, ..self.text }.name())
    }
}
