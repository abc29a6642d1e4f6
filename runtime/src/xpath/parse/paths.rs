//! Paths, their steps, and the primary expressions that may stand for one.

use super::{Parsed, Parser, fail, ncname};
use crate::datatype::Builtin;
use crate::datatype::qname::QName;
use crate::error::quoted;
use crate::xpath::ast::{Expr, NodeTest};
use crate::xpath::nodes::{Axis, Kind};
use crate::xpath::value::Atomic;

impl Parser<'_> {
    pub(super) fn path(&mut self) -> Parsed<Expr> {
        let first = if self.text.rest().starts_with('/') { Expr::Root } else { self.step()? };
        let mut steps = Vec::new();
        while let Some(descends) = self.text.eat_one(&[("//", true), ("/", false)]) {
            let rest = self.text.rest();
            let has_step =
                !ncname(rest).is_empty() || rest.starts_with(|c| "*@.($'\"0123456789".contains(c));
            if matches!(first, Expr::Root) && steps.is_empty() && !descends && !has_step {
                break;
            }
            match self.step()? {
                Expr::Step(Axis::Child, test, predicates) if descends && predicates.is_empty() => {
                    steps.push(Expr::Step(Axis::Descendant, test, predicates));
                }
                step if descends => {
                    steps.extend([
                        Expr::Step(Axis::DescendantOrSelf, Box::new(NodeTest::Any), Vec::new()),
                        step,
                    ]);
                }
                step => steps.push(step),
            }
        }
        Ok(if steps.is_empty() { first } else { Expr::Path(Box::new(first), steps) })
    }

    pub(super) fn string(&mut self) -> Parsed<Option<String>> {
        let rest = self.text.rest();
        let Some(quote) = rest.get(..1).filter(|first| matches!(*first, "'" | "\"")) else {
            return Ok(None);
        };
        let mut length = 0;
        while rest[length..].starts_with(quote) {
            match rest[length + 1..].find(quote) {
                Some(inside) => length += inside + 2,
                None => return fail(self.text.at, "the string does not end"),
            }
        }
        self.text = self.text.after(length);
        Ok(Some(rest[1..length - 1].replace(&quote.repeat(2), quote)))
    }

    fn step(&mut self) -> Parsed<Expr> {
        if let Some(primary) = self.primary()? {
            let predicates = self.predicates()?;
            return Ok(if predicates.is_empty() {
                primary
            } else {
                Expr::Filter(Box::new(primary), predicates)
            });
        }
        let (axis, test) = self.axis_and_test()?;
        Ok(Expr::Step(axis, test, self.predicates()?))
    }

    fn predicates(&mut self) -> Parsed<Vec<Expr>> {
        let mut predicates = Vec::new();
        while self.text.eat("[") {
            predicates.push(self.sequence()?);
            self.text.expect("]")?;
        }
        Ok(predicates)
    }

    fn axis_and_test(&mut self) -> Parsed<(Axis, Box<NodeTest>)> {
        if self.text.eat("..") {
            return Ok((Axis::Parent, Box::new(NodeTest::Any)));
        }
        let axis = if let Some(name) = self.text.name_before("::") {
            let Some(axis) = Axis::named(name) else {
                return fail(self.text.at, format!("there is no axis {}", quoted(name)));
            };
            self.text = self.text.after(name.len()).after("::".len());
            axis
        } else if self.text.eat("@")
            || matches!(self.text.name_before("("), Some("attribute" | "schema-attribute"))
        {
            Axis::Attribute
        } else {
            Axis::Child
        };
        let test = match self.kind_test()? {
            Some(test) => test,
            None => self.name_test(axis.principal_kind())?,
        };
        Ok((axis, Box::new(test)))
    }

    fn name_test(&mut self, kind: Kind) -> Parsed<NodeTest> {
        let (rest, prefix) = (self.text.rest(), ncname(self.text.rest()));
        let (namespace, local, length) = match rest.strip_prefix("*:").map(ncname) {
            Some(local) if !local.is_empty() => (None, Some(local), local.len() + 2),
            _ if rest.starts_with('*') => (None, None, 1),
            _ if prefix.is_empty() => return self.text.expected("an expression"),
            _ if rest[prefix.len()..].starts_with(":*") => {
                (Some(self.namespace(prefix, self.text.at)?), None, prefix.len() + 2)
            }
            _ => {
                let name = self.node_name(kind)?;
                let (namespace, local) = (Some(name.namespace().into()), Some(name.local().into()));
                return Ok(NodeTest::Named { kind, namespace, local, typed: None });
            }
        };
        self.text = self.text.after(length);
        Ok(NodeTest::Named {
            kind,
            namespace: namespace.map(Box::from),
            local: local.map(Box::from),
            typed: None,
        })
    }

    pub(super) fn node_name(&mut self, kind: Kind) -> Parsed<QName> {
        self.qname(if kind == Kind::Element { self.context.default_namespace } else { "" })
    }

    fn primary(&mut self) -> Parsed<Option<Expr>> {
        Ok(Some(match self.text.rest().as_bytes() {
            [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => self.number()?,
            [b'.', b'.', ..] => return Ok(None),
            _ if self.text.eat(".") => Expr::ContextItem,
            _ if self.text.eat("$") => self.variable()?,
            _ if self.text.eat("(") => {
                let is_empty = self.text.rest().starts_with(')');
                let inner = if is_empty { Expr::Sequence(Vec::new()) } else { self.sequence()? };
                self.text.expect(")")?;
                inner
            }
            _ if self.is_at_call() => self.call()?,
            _ => return Ok(self.string()?.map(|text| Expr::literal(Atomic::string(text)))),
        }))
    }

    fn variable(&mut self) -> Parsed<Expr> {
        let (at, name) = (self.text.at, self.qname("")?);
        match self.variables.iter().rposition(|known| *known == name) {
            Some(index) => Ok(Expr::Variable(index + 1)),
            None if self.context.has_value && name == QName::from_parts("", "", "value") => {
                self.uses_value = true;
                Ok(Expr::Variable(0))
            }
            None => fail(at, format!("there is no variable {} here", self.spelling(at))),
        }
    }

    fn number(&mut self) -> Parsed<Expr> {
        let after_digits = |text| str::trim_start_matches(text, |c: char| c.is_ascii_digit());
        let (whole, mut builtin) = (self.text.rest(), Builtin::Integer);
        let mut rest = after_digits(whole);
        if let Some(fraction) = rest.strip_prefix('.') {
            (rest, builtin) = (after_digits(fraction), Builtin::Decimal);
        }
        if let Some(power) = rest.strip_prefix(['e', 'E']) {
            (rest, builtin) =
                (after_digits(power.strip_prefix(['+', '-']).unwrap_or(power)), Builtin::Double);
        }
        let (at, text) = (self.text.at, &whole[..whole.len() - rest.len()]);
        if !ncname(rest).is_empty() || text.ends_with(['e', 'E', '+', '-']) {
            return fail(at, "a space must stand between a number and a name");
        }
        self.text = self.text.after(text.len());
        Atomic::untyped(text)
            .cast_as(builtin)
            .map(Expr::literal)
            .or_else(|fault| fail(at, fault.to_string()))
    }
}
