//! A compiled expression, with every name resolved.
//!
//! Chains of one operator are lists, so the tree is only as deep as the text nests.

use super::functions::Function;
use super::nodes::{Axis, Kind};
use super::regex::Regex;
use super::value::Atomic;
use super::value::arithmetic::Operator;
use super::value::cast::AtomicType;
use super::value::compare::Comparison;
use crate::datatype::qname::QName;

#[derive(Debug)]
pub(super) enum Expr {
    Literal(Box<Atomic>),
    /// By its place among those in scope, outermost first. The first is `$value`.
    Variable(usize),
    ContextItem,
    /// The `/` that starts a path.
    Root,
    Sequence(Vec<Expr>),
    /// One variable's sequence, and what is evaluated for each of its items.
    Loop(Loop, Box<[Expr; 2]>),
    /// Conditions with their results, and what is left.
    If(Vec<[Expr; 2]>, Box<Expr>),
    Or(Vec<Expr>),
    And(Vec<Expr>),
    Compare(Compared, Comparison, Box<[Expr; 2]>),
    Range(Box<[Expr; 2]>),
    Arithmetic(Box<Expr>, Vec<(Operator, Expr)>),
    Sign {
        is_minus: bool,
        operand: Box<Expr>,
    },
    Combine(Box<Expr>, Vec<(SetOperator, Expr)>),
    InstanceOf(Box<(Expr, SequenceType)>),
    Treat(Box<(Expr, SequenceType)>),
    Castable(Box<Cast>),
    Cast(Box<Cast>),
    Path(Box<Expr>, Vec<Expr>),
    /// With its predicates.
    Step(Axis, Box<NodeTest>, Vec<Expr>),
    Filter(Box<Expr>, Vec<Expr>),
    /// With its regex, if that is a constant.
    Call(&'static Function, Vec<Expr>, Option<Box<Regex>>),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Loop {
    For,
    Some,
    Every,
}

#[derive(Debug, Clone, Copy)]
pub(super) enum Compared {
    Values,
    Sequences,
    Nodes,
}

#[derive(Debug, Clone, Copy)]
pub(super) enum SetOperator {
    Union,
    Intersect,
    Except,
}

#[derive(Debug)]
pub(super) struct Cast {
    pub operand: Expr,
    pub target: AtomicType,
    pub may_be_empty: bool,
}

#[derive(Debug)]
pub(super) struct SequenceType {
    pub item: ItemType,
    pub least: usize,
    pub most: usize,
}

#[derive(Debug)]
pub(super) enum ItemType {
    Any,
    Atomic(AtomicType),
    Node(NodeTest),
}

#[derive(Debug)]
pub(super) enum NodeTest {
    Any,
    /// A test for a document, a comment or an instruction, of which there are none.
    Nothing,
    /// What is `None` may be anything.
    Named {
        kind: Kind,
        namespace: Option<Box<str>>,
        local: Option<Box<str>>,
        typed: Option<TypeTest>,
    },
    /// `schema-attribute()`, of an `xsi:` attribute.
    Declared(QName),
}

#[derive(Debug)]
pub(super) struct TypeTest {
    pub name: QName,
    pub may_be_nil: bool,
}

impl Expr {
    pub fn literal(value: Atomic) -> Self {
        Self::Literal(Box::new(value))
    }

    pub fn as_string_literal(&self) -> Option<&str> {
        if let Self::Literal(value) = self { value.as_str() } else { None }
    }
}

impl NodeTest {
    pub fn of_kind(kind: Kind) -> Self {
        Self::Named { kind, namespace: None, local: None, typed: None }
    }
}
