//! A sample before it is written, in which values can still be changed and parts left out.

use std::ops::Range;

use xsdbind_runtime::engine::sort::distinct;

use crate::model::{ElementId, Name, TypeId, XPath};

#[derive(Default)]
pub(super) struct Tree {
    /// In document order, so that any part of the document is a range. Attributes are nodes too.
    pub nodes: Vec<Node>,
    /// The parts that the schema does not require.
    pub optional: Vec<Range<usize>>,
    pub entities: Vec<String>,
}

pub(super) struct Node {
    pub name: Name,
    pub is_attribute: bool,
    pub declaration: Option<ElementId>,
    pub xsi_type: Option<TypeId>,
    pub is_nil: bool,
    pub value: Option<Literal>,
    /// In mixed content, the text before this element.
    pub lead: String,
    /// Attributes, then elements.
    pub children: Vec<usize>,
    /// The innermost optional part that holds it.
    pub part: Option<usize>,
    pub is_removed: bool,
    /// An attribute that is not written, and has its default value.
    pub is_implied: bool,
}

pub(super) struct Literal {
    pub text: String,
    /// `None` for text that nothing checks.
    pub type_id: Option<TypeId>,
    pub is_fixed: bool,
}

impl Node {
    pub fn new(name: Name) -> Self {
        Self {
            name,
            is_attribute: false,
            declaration: None,
            xsi_type: None,
            is_nil: false,
            value: None,
            lead: String::new(),
            children: Vec::new(),
            part: None,
            is_removed: false,
            is_implied: false,
        }
    }
}

impl Literal {
    pub fn unchecked(text: String) -> Self {
        Self { text, type_id: None, is_fixed: true }
    }
}

impl Tree {
    pub fn children(&self, node: usize) -> impl Iterator<Item = usize> {
        self.nodes[node].children.iter().copied().filter(|child| !self.nodes[*child].is_removed)
    }

    /// Leaves out the least that takes this node with it. False if the node is required.
    pub fn remove(&mut self, node: usize) -> bool {
        let Some(part) = self.nodes[node].part else { return false };
        self.nodes[self.optional[part].clone()].iter_mut().for_each(|it| it.is_removed = true);
        true
    }

    /// The node and the elements within it.
    pub fn subtree(&self, node: usize) -> Vec<usize> {
        let (mut found, mut next) = (vec![node], 0);
        while let Some(&parent) = found.get(next) {
            found.extend(self.children(parent).filter(|child| !self.nodes[*child].is_attribute));
            next += 1;
        }
        found
    }

    /// What a selector or field picks, in document order.
    pub fn select(&self, from: usize, paths: &[XPath]) -> Vec<usize> {
        let mut selected = Vec::new();
        for path in paths {
            let mut reached = if path.descendants { self.subtree(from) } else { vec![from] };
            let steps = path.steps.iter().map(|test| (test, false));
            for (test, is_attribute) in steps.chain(path.attribute.iter().map(|test| (test, true)))
            {
                let children = reached.iter().flat_map(|parent| self.children(*parent));
                let passes = |child: &usize| {
                    let child = &self.nodes[*child];
                    child.is_attribute == is_attribute && test.matches(&child.name)
                };
                reached = children.filter(passes).collect();
            }
            selected.append(&mut reached);
        }
        distinct(selected)
    }
}
