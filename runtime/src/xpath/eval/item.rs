//! Items, sequences and the focus.

use crate::xpath::fault::{Result, dynamic, mistyped};
use crate::xpath::nodes::Node;
use crate::xpath::value::Atomic;

pub(crate) type Sequence = Vec<Item>;

#[derive(Debug, Clone)]
pub(crate) enum Item {
    Node(Node),
    Atomic(Atomic),
}

/// The context item, its position from 1, and the size of its sequence. A simple value has none.
#[derive(Clone, Copy)]
pub(crate) struct Focus<'a>(pub Option<(&'a Item, usize, usize)>);

impl Item {
    pub fn weight(&self) -> usize {
        match self {
            Self::Node(_) => size_of::<Self>(),
            Self::Atomic(atom) => atom.weight(),
        }
    }

    pub fn as_node(&self) -> Option<Node> {
        if let Self::Node(node) = self { Some(*node) } else { None }
    }

    /// The node, or an error with this code.
    pub fn node(&self, code: &'static str) -> Result<Node> {
        match self {
            Self::Node(node) => Ok(*node),
            Self::Atomic(atom) => {
                Err(dynamic(code, format!("a node is needed, not an {}", atom.type_name())))
            }
        }
    }
}

impl<'a> Focus<'a> {
    pub fn parts(self) -> Result<(&'a Item, usize, usize)> {
        self.0.ok_or_else(|| {
            dynamic("XPDY0002", "a simple type's test has no context item: use `$value`")
        })
    }

    pub fn item(self) -> Result<&'a Item> {
        Ok(self.parts()?.0)
    }

    pub fn node(self) -> Result<Node> {
        self.item()?.node("XPTY0020")
    }
}

pub(crate) fn one(item: impl Into<Item>) -> Result<Sequence> {
    Ok(vec![item.into()])
}

pub(crate) fn at_most_one<T>(mut items: Vec<T>, what: &str) -> Result<Option<T>> {
    match items.len() {
        0 | 1 => Ok(items.pop()),
        count => Err(mistyped(format!("{what} has {count} items, where at most one is allowed"))),
    }
}

/// The effective boolean value.
pub(crate) fn truth(items: &[Item]) -> Result<bool> {
    let refusal = |what: String| dynamic("FORG0006", format!("{what} is neither true nor false"));
    match items {
        [] => Ok(false),
        [Item::Node(_), ..] => Ok(true),
        [Item::Atomic(atom)] => {
            atom.truth().ok_or_else(|| refusal(format!("an {}", atom.type_name())))
        }
        _ => Err(refusal(format!("a sequence of {} values", items.len()))),
    }
}

impl From<Node> for Item {
    fn from(node: Node) -> Self {
        Self::Node(node)
    }
}

impl From<Atomic> for Item {
    fn from(atom: Atomic) -> Self {
        Self::Atomic(atom)
    }
}

impl From<bool> for Item {
    fn from(value: bool) -> Self {
        Self::Atomic(Atomic::boolean(value))
    }
}
