//! Evaluates an expression to a sequence, eagerly, but for `and`, `or`, `some`, `every` and `[1]`.

mod item;
mod matching;
mod operators;
mod paths;

use rustc_hash::FxHashMap;

use super::ast::{Expr, Loop};
use super::budget::Meter;
use super::fault::{Result, dynamic};
use super::functions;
use super::nodes::{Node, Subtree};
use super::value::Atomic;
use super::value::decimal::Decimal;

pub(super) use item::{Focus, Item, Sequence, at_most_one, one, truth};

pub(super) struct Evaluator<'a> {
    pub nodes: Subtree<'a>,
    pub meter: Meter,
    pub base_uri: Option<&'a str>,
    /// Seconds since 1970, once the clock was read.
    pub now: Option<Decimal>,
    /// The first is `$value`.
    pub variables: Vec<Sequence>,
    /// Typed values that took other assertions to find, each of which has a budget of its own.
    pub asserted: FxHashMap<Node, Vec<Atomic>>,
}

impl Evaluator<'_> {
    /// The result counts as held until the caller's own evaluation ends.
    pub fn eval(&mut self, expr: &Expr, focus: Focus<'_>) -> Result<Sequence> {
        self.meter.descend()?;
        let held = self.meter.held;
        let items = self.dispatch(expr, focus)?;
        self.meter.held = held;
        self.meter.hold(items.iter().map(Item::weight).sum())?;
        Ok(items)
    }

    /// The effective boolean value.
    pub fn test(&mut self, expr: &Expr, focus: Focus<'_>) -> Result<bool> {
        self.peek(expr, focus, truth)
    }

    pub fn atomize(&mut self, items: Sequence) -> Result<Vec<Atomic>> {
        let mut atoms = Vec::with_capacity(items.len());
        for item in items {
            match item {
                Item::Atomic(atom) => atoms.push(atom),
                Item::Node(node)
                    if self.nodes.datatype(node).is_some_and(|it| it.has_assertions()) =>
                {
                    self.atomize_once(node, &mut atoms)?;
                }
                Item::Node(node) => self.nodes.atomize(node, &mut self.meter, &mut atoms)?,
            }
        }
        Ok(atoms)
    }

    fn atomize_once(&mut self, node: Node, atoms: &mut Vec<Atomic>) -> Result<()> {
        let start = atoms.len();
        if let Some(known) = self.asserted.get(&node) {
            atoms.extend_from_slice(known);
            return self.meter.hold(known.iter().map(Atomic::weight).sum());
        }
        self.nodes.atomize(node, &mut self.meter, atoms)?;
        self.asserted.insert(node, atoms[start..].to_vec());
        Ok(())
    }

    /// Looks at a result that is dropped at once.
    fn peek<T>(
        &mut self,
        expr: &Expr,
        focus: Focus<'_>,
        look: impl FnOnce(&[Item]) -> Result<T>,
    ) -> Result<T> {
        let held = self.meter.held;
        let items = self.eval(expr, focus)?;
        self.meter.held = held;
        look(&items)
    }

    fn atoms(&mut self, expr: &Expr, focus: Focus<'_>) -> Result<Vec<Atomic>> {
        let items = self.eval(expr, focus)?;
        self.atomize(items)
    }

    fn atom(&mut self, expr: &Expr, focus: Focus<'_>) -> Result<Option<Atomic>> {
        at_most_one(self.atoms(expr, focus)?, "an operand")
    }

    /// Each arm is one call, which keeps the frames of the recursion small.
    fn dispatch(&mut self, expr: &Expr, focus: Focus<'_>) -> Result<Sequence> {
        match expr {
            Expr::Literal(value) => one(Atomic::clone(value)),
            Expr::Variable(index) => Ok(self.variables[*index].clone()),
            Expr::ContextItem => focus.item().cloned().and_then(one),
            Expr::Root => focus.node().and_then(|_| {
                Err(dynamic("XPDY0050", "a test sees no document, so a path cannot start with `/`"))
            }),
            Expr::Sequence(parts) => self.concatenate(parts, focus),
            Expr::Loop(kind, parts) => self.repeat(*kind, parts, focus),
            Expr::If(branches, otherwise) => self.choose(branches, otherwise, focus),
            Expr::Or(operands) => self.seek(true, operands, focus),
            Expr::And(operands) => self.seek(false, operands, focus),
            Expr::Compare(compared, comparison, sides) => {
                self.compare(*compared, *comparison, sides, focus)
            }
            Expr::Range(ends) => self.range(ends, focus),
            Expr::Arithmetic(first, rest) => self.calculate(first, rest, focus),
            Expr::Sign { is_minus, operand } => self.sign(*is_minus, operand, focus),
            Expr::Combine(first, rest) => self.combine(first, rest, focus),
            Expr::InstanceOf(parts) => self.instance_of(&parts.0, &parts.1, focus),
            Expr::Treat(parts) => self.treat(&parts.0, &parts.1, focus),
            Expr::Castable(cast) => self.castable(cast, focus),
            Expr::Cast(cast) => self.cast(cast, focus),
            Expr::Path(first, steps) => self.path(first, steps, focus),
            Expr::Step(axis, test, predicates) => self.step(*axis, test, predicates, focus),
            Expr::Filter(primary, predicates) => {
                self.eval(primary, focus).and_then(|items| self.filter(items, predicates))
            }
            Expr::Call(function, arguments, regex) => {
                functions::call(self, function, arguments, regex.as_deref(), focus)
            }
        }
    }

    fn concatenate(&mut self, parts: &[Expr], focus: Focus<'_>) -> Result<Sequence> {
        let mut items = Vec::new();
        for part in parts {
            items.append(&mut self.eval(part, focus)?);
        }
        Ok(items)
    }

    fn repeat(
        &mut self,
        kind: Loop,
        [source, body]: &[Expr; 2],
        focus: Focus<'_>,
    ) -> Result<Sequence> {
        let (mut gathered, mut is_decided) = (Vec::new(), false);
        for item in self.eval(source, focus)? {
            self.variables.push(vec![item]);
            match kind {
                Loop::For => gathered.append(&mut self.eval(body, focus)?),
                _ => is_decided = self.test(body, focus)? == (kind == Loop::Some),
            }
            self.variables.pop();
            if is_decided {
                break;
            }
        }
        if kind == Loop::For { Ok(gathered) } else { one(is_decided == (kind == Loop::Some)) }
    }

    fn choose(
        &mut self,
        branches: &[[Expr; 2]],
        otherwise: &Expr,
        focus: Focus<'_>,
    ) -> Result<Sequence> {
        for [condition, result] in branches {
            if self.test(condition, focus)? {
                return self.eval(result, focus);
            }
        }
        self.eval(otherwise, focus)
    }

    /// Gives `sought` if an operand has that value, and else its opposite.
    fn seek(&mut self, sought: bool, operands: &[Expr], focus: Focus<'_>) -> Result<Sequence> {
        for operand in operands {
            if self.test(operand, focus)? == sought {
                return one(sought);
            }
        }
        one(!sought)
    }
}
