//! Operators, from the loosest to the tightest.

use super::{Parsed, Parser};
use crate::xpath::ast::{Compared, Expr, Loop, SetOperator};
use crate::xpath::value::arithmetic::Operator;
use crate::xpath::value::compare::Comparison::{self, *};

/// Each sign comes before any that it starts with.
const COMPARISONS: &[(&str, (Compared, Comparison))] = &[
    ("eq", (Compared::Values, Equal)),
    ("ne", (Compared::Values, NotEqual)),
    ("lt", (Compared::Values, Less)),
    ("le", (Compared::Values, LessOrEqual)),
    ("gt", (Compared::Values, Greater)),
    ("ge", (Compared::Values, GreaterOrEqual)),
    ("is", (Compared::Nodes, Equal)),
    ("<<", (Compared::Nodes, Less)),
    (">>", (Compared::Nodes, Greater)),
    ("=", (Compared::Sequences, Equal)),
    ("!=", (Compared::Sequences, NotEqual)),
    ("<=", (Compared::Sequences, LessOrEqual)),
    ("<", (Compared::Sequences, Less)),
    (">=", (Compared::Sequences, GreaterOrEqual)),
    (">", (Compared::Sequences, Greater)),
];

type Rule<'a> = fn(&mut Parser<'a>) -> Parsed<Expr>;

impl<'a> Parser<'a> {
    pub(super) fn sequence(&mut self) -> Parsed<Expr> {
        self.list(",", Self::single, Expr::Sequence)
    }

    pub(super) fn single(&mut self) -> Parsed<Expr> {
        self.nested(|parser| {
            let loops = [("for", Loop::For), ("some", Loop::Some), ("every", Loop::Every)];
            match parser.text.name_before("$").and_then(|_| parser.text.eat_one(&loops)) {
                Some(kind) => parser.bindings(kind),
                None if parser.text.name_before("(") == Some("if") => parser.conditions(),
                None => parser.list("or", Self::conjunction, Expr::Or),
            }
        })
    }

    fn bindings(&mut self, kind: Loop) -> Parsed<Expr> {
        self.text.expect("$")?;
        let name = self.qname("")?;
        self.text.expect("in")?;
        let items = self.single()?;
        self.variables.push(name);
        let body = if self.text.eat(",") {
            self.nested(|parser| parser.bindings(kind))?
        } else {
            self.text.expect(if kind == Loop::For { "return" } else { "satisfies" })?;
            self.single()?
        };
        self.variables.pop();
        Ok(Expr::Loop(kind, Box::new([items, body])))
    }

    fn conditions(&mut self) -> Parsed<Expr> {
        let mut branches = Vec::new();
        while self.text.name_before("(").is_some() && self.text.eat("if") {
            self.text.expect("(")?;
            let condition = self.sequence()?;
            self.text.expect(")")?;
            self.text.expect("then")?;
            branches.push([condition, self.single()?]);
            self.text.expect("else")?;
        }
        Ok(Expr::If(branches, Box::new(self.single()?)))
    }

    fn conjunction(&mut self) -> Parsed<Expr> {
        self.list("and", Self::comparison, Expr::And)
    }

    fn comparison(&mut self) -> Parsed<Expr> {
        let left = self.range()?;
        let Some((compared, comparison)) = self.text.eat_one(COMPARISONS) else { return Ok(left) };
        Ok(Expr::Compare(compared, comparison, Box::new([left, self.range()?])))
    }

    fn range(&mut self) -> Parsed<Expr> {
        let first = self.sum()?;
        Ok(if self.text.eat("to") { Expr::Range(Box::new([first, self.sum()?])) } else { first })
    }

    fn sum(&mut self) -> Parsed<Expr> {
        let signs = [Operator::Add, Operator::Subtract].map(|it| (it.symbol(), it));
        self.chain(&signs, Self::product, Expr::Arithmetic)
    }

    fn product(&mut self) -> Parsed<Expr> {
        use Operator::{Divide, IntegerDivide, Modulo, Multiply};
        let signs = [Multiply, Divide, IntegerDivide, Modulo].map(|it| (it.symbol(), it));
        self.chain(&signs, Self::union, Expr::Arithmetic)
    }

    fn union(&mut self) -> Parsed<Expr> {
        let signs = [("|", SetOperator::Union), ("union", SetOperator::Union)];
        self.chain(&signs, Self::intersection, Expr::Combine)
    }

    fn intersection(&mut self) -> Parsed<Expr> {
        let signs = [("intersect", SetOperator::Intersect), ("except", SetOperator::Except)];
        self.chain(&signs, Self::operand, Expr::Combine)
    }

    fn operand(&mut self) -> Parsed<Expr> {
        let mut sign = None;
        while let Some(is_minus) = self.text.eat_one(&[("-", true), ("+", false)]) {
            sign = Some(is_minus != sign.unwrap_or(false));
        }
        let (at, path) = (self.text.at, self.path()?);
        let signed = match sign {
            Some(is_minus) => Expr::Sign { is_minus, operand: Box::new(path) },
            None => path,
        };
        self.type_operators(signed, at)
    }

    fn list(
        &mut self,
        separator: &str,
        item: Rule<'a>,
        join: fn(Vec<Expr>) -> Expr,
    ) -> Parsed<Expr> {
        let mut items = vec![item(self)?];
        while self.text.eat(separator) {
            items.push(item(self)?);
        }
        Ok(if items.len() == 1 { items.remove(0) } else { join(items) })
    }

    fn chain<T: Copy>(
        &mut self,
        signs: &[(&str, T)],
        operand: Rule<'a>,
        join: impl FnOnce(Box<Expr>, Vec<(T, Expr)>) -> Expr,
    ) -> Parsed<Expr> {
        let (first, mut rest) = (operand(self)?, Vec::new());
        while let Some(operator) = self.text.eat_one(signs) {
            rest.push((operator, operand(self)?));
        }
        Ok(if rest.is_empty() { first } else { join(Box::new(first), rest) })
    }
}
