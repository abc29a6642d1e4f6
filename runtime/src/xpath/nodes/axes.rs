//! The thirteen axes. Each is walked only as far as it is needed, and none leaves the subtree.

use std::cmp::Reverse;
use std::iter::successors;

use super::{Kind, Node, Slot, Subtree};
use crate::xpath::budget::Meter;
use crate::xpath::fault::Result;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Axis {
    Child,
    Descendant,
    Attribute,
    Itself,
    DescendantOrSelf,
    FollowingSibling,
    Following,
    Namespace,
    Parent,
    Ancestor,
    PrecedingSibling,
    Preceding,
    AncestorOrSelf,
}

impl Axis {
    pub fn named(name: &str) -> Option<Self> {
        Some(match name {
            "child" => Self::Child,
            "descendant" => Self::Descendant,
            "attribute" => Self::Attribute,
            "self" => Self::Itself,
            "descendant-or-self" => Self::DescendantOrSelf,
            "following-sibling" => Self::FollowingSibling,
            "following" => Self::Following,
            "namespace" => Self::Namespace,
            "parent" => Self::Parent,
            "ancestor" => Self::Ancestor,
            "preceding-sibling" => Self::PrecedingSibling,
            "preceding" => Self::Preceding,
            "ancestor-or-self" => Self::AncestorOrSelf,
            _ => return None,
        })
    }

    pub fn is_reverse(self) -> bool {
        matches!(
            self,
            Self::Ancestor | Self::AncestorOrSelf | Self::Preceding | Self::PrecedingSibling
        )
    }

    /// What a name test on this axis selects.
    pub fn principal_kind(self) -> Kind {
        match self {
            Self::Attribute => Kind::Attribute,
            Self::Namespace => Kind::Namespace,
            _ => Kind::Element,
        }
    }
}

impl<'a> Subtree<'a> {
    /// The nodes on an axis, nearest first, with places for text that may [not exist](Self::exists).
    pub fn along(
        self,
        axis: Axis,
        from: Node,
        meter: &mut Meter,
    ) -> Result<Box<dyn Iterator<Item = Node> + 'a>> {
        type Move<'a> = fn(Subtree<'a>, Node) -> Option<Node>;
        let walk = |first, next: Move<'a>| successors(first, move |node| next(self, *node));
        let element = (from.kind() == Kind::Element).then_some(from.at);
        let end = element.map_or(from, |id| self.last_text(id));
        let inside = move |node: &Node| *node <= end;
        Ok(match (axis, element) {
            (Axis::Child, Some(_)) => Box::new(walk(self.next(from), Self::next_sibling)),
            (Axis::Descendant, Some(_)) => {
                Box::new(walk(self.next(from), Self::next).take_while(inside))
            }
            (Axis::DescendantOrSelf, _) => {
                Box::new(walk(Some(from), Self::next).take_while(inside))
            }
            (Axis::Attribute, Some(id)) => {
                let given = self.tree.attributes(id).map(Slot::Attribute);
                let defaults = self.defaults(id, meter)?.into_iter().map(Slot::Default);
                Box::new(given.chain(defaults).map(move |slot| Node { at: id, slot }))
            }
            (Axis::Namespace, Some(id)) => Box::new(self.namespace_nodes(id, meter)?.into_iter()),
            (Axis::Child | Axis::Descendant | Axis::Attribute | Axis::Namespace, None) => {
                Box::new(None.into_iter())
            }
            (Axis::Itself, _) => Box::new(Some(from).into_iter()),
            (Axis::Parent, _) => Box::new(self.parent(from).into_iter()),
            (Axis::Ancestor, _) => Box::new(walk(self.parent(from), Self::parent)),
            (Axis::AncestorOrSelf, _) => Box::new(walk(Some(from), Self::parent)),
            (Axis::FollowingSibling, _) => {
                Box::new(walk(self.next_sibling(from), Self::next_sibling))
            }
            (Axis::PrecedingSibling, _) => {
                Box::new(walk(self.previous_sibling(from), Self::previous_sibling))
            }
            (Axis::Following, _) => Box::new(walk(self.next(end), Self::next)),
            (Axis::Preceding, _) => {
                let is_past =
                    move |node: &Node| node.slot != Slot::Element || self.last_text(node.at) < from;
                Box::new(walk(self.previous(from), Self::previous).filter(is_past))
            }
        })
    }

    pub fn parent(self, node: Node) -> Option<Node> {
        match node.slot {
            Slot::Element if node.at == self.root => None,
            Slot::Element => self.tree.parent(node.at).map(Node::element),
            _ => Some(Node::element(self.owner(node))),
        }
    }

    /// In document order, passing over attributes and namespaces.
    fn next(self, node: Node) -> Option<Node> {
        match node.slot {
            Slot::TextBefore => Some(Node::element(node.at)),
            Slot::LastText(Reverse(id)) => self.next_sibling(Node::element(id)),
            _ => Some(self.text_at(node.at + 1, node.at)),
        }
    }

    fn previous(self, node: Node) -> Option<Node> {
        match self.previous_sibling(node) {
            Some(Node { at, slot: Slot::Element }) => Some(self.last_text(at)),
            text => text.or_else(|| self.parent(node)),
        }
    }

    fn next_sibling(self, node: Node) -> Option<Node> {
        match node.slot {
            Slot::TextBefore => Some(Node::element(node.at)),
            Slot::Element => Some(self.text_at(self.tree.end(node.at), self.parent(node)?.at)),
            _ => None,
        }
    }

    fn previous_sibling(self, node: Node) -> Option<Node> {
        let parent = self.parent(node)?.at;
        match node.slot {
            Slot::Element => Some(Node { slot: Slot::TextBefore, ..node }),
            Slot::TextBefore | Slot::LastText(_) => self
                .tree
                .ancestry(node.at - 1)
                .take_while(|id| *id != parent)
                .last()
                .map(Node::element),
            _ => None,
        }
    }

    /// The text of `parent` that stands before the element `at`, which may lie beyond it.
    fn text_at(self, at: u32, parent: u32) -> Node {
        if at < self.tree.end(parent) {
            Node { at, slot: Slot::TextBefore }
        } else {
            self.last_text(parent)
        }
    }

    pub(super) fn last_text(self, id: u32) -> Node {
        Node { at: self.tree.end(id), slot: Slot::LastText(Reverse(id)) }
    }
}
