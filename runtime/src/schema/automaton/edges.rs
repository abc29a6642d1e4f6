//! Where a state leads.
//!
//! All edges of all states together can be the square of a model's size. So a state keeps only its
//! first few, and any other is found by looking up the leaves that have the child's name.

use std::ops::Range;

use super::{ContentModel, NodeKind};
use crate::schema::index::hash;
use crate::schema::{ElementId, Name, NameKey, Schema};
use crate::sort::sort_by_key;
use crate::xml;

/// The most edges that a state keeps.
pub(super) const KEPT_EDGES: usize = 64;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Edge {
    pub key: NameKey,
    /// `None` for a wildcard.
    pub element: Option<ElementId>,
    pub leaf: u32,
    /// It leads to an element that is not abstract, nor of an abstract type, and has no constraints or tests.
    pub is_plain: bool,
    /// The lowest node that the edge stays within.
    pub(super) pivot: u32,
    /// It starts another round of the pivot.
    pub(super) repeats: bool,
}

/// What an edge is to lead to.
#[derive(Clone, Copy)]
pub(crate) enum Sought<'a> {
    /// A declared element or a wildcard that fits the name.
    Named(xml::Name<'a>),
    /// A declared element, by its namespace and local name.
    Declared(u32, &'a [u8]),
    /// The same, by text that starts with the local name and the end of its tag.
    Leading(u32, &'a [u8]),
    /// A leaf, with its element or a substitute. A wildcard has none.
    Particle(u32, Option<ElementId>),
}

#[derive(Debug)]
pub(super) struct State {
    pub edges: Box<[Edge]>,
    /// It has more edges than it keeps, or open content.
    pub is_wide: bool,
    pub may_end: bool,
}

/// Neighbouring members of one group, any of which may come next.
pub(super) struct Run {
    nodes: Range<u32>,
    pivot: u32,
    repeats: bool,
}

impl Sought<'_> {
    #[inline(always)]
    pub(super) fn key(self) -> NameKey {
        match self {
            Self::Named(name) => NameKey::new(name.known, name.local.as_bytes()),
            Self::Declared(namespace, local) => NameKey::new(namespace, local),
            Self::Leading(..) | Self::Particle(..) => NameKey::default(),
        }
    }

    /// `key` is its own, worked out once for many edges.
    #[inline(always)]
    pub(super) fn is_met(
        self,
        key: NameKey,
        schema: &Schema,
        model: &ContentModel,
        edge: &Edge,
    ) -> bool {
        let is_named = |key: NameKey, id, local| {
            edge.key == key && (key.is_whole() || schema.has_local_name(id, local))
        };
        match (self, edge.element) {
            (Self::Particle(leaf, element), _) => edge.leaf == leaf && edge.element == element,
            (Self::Declared(_, local), Some(id)) => is_named(key, id, local),
            (Self::Leading(namespace, text), Some(id)) => match edge.key.in_bare_tag(text) {
                Some(local) => is_named(NameKey::new(namespace, local), id, local),
                None => false,
            },
            (Self::Declared(..) | Self::Leading(..), None) => false,
            (Self::Named(name), Some(id)) => is_named(key, id, name.local.as_bytes()),
            (Self::Named(name), None) => matches!(&model.node(edge.leaf).kind,
                NodeKind::Wildcard(wildcard) if wildcard.admits(name)),
        }
    }
}

impl ContentModel {
    /// One edge into each element and wildcard, whatever the order.
    pub fn all_edges(&self, schema: &Schema) -> Vec<Edge> {
        let whole = &self.whole();
        whole.nodes.clone().flat_map(|leaf| self.edges_into(schema, whole, leaf)).collect()
    }

    /// Those of [`Self::all_edges`] that lead to `sought`.
    pub fn all_edges_to(&self, schema: &Schema, sought: Sought<'_>) -> Vec<Edge> {
        let mut edges = Vec::new();
        self.look_up(schema, &self.whole(), sought, &|_| true, &mut edges);
        edges
    }

    #[inline(always)]
    pub(super) fn state(&self, schema: &Schema, index: u32) -> &State {
        // In an `xs:all`, only the row says what may come.
        let index = if self.all.is_some() { 0 } else { index };
        self.node(index).state.get().unwrap_or_else(|| self.new_state(schema, index))
    }

    #[cold]
    fn new_state(&self, schema: &Schema, index: u32) -> &State {
        self.node(index).state.get_or_init(|| self.build_state(schema, index))
    }

    /// Every edge of a state, in the order in which they are tried.
    pub(super) fn edges_from(&self, schema: &Schema, from: u32) -> impl Iterator<Item = Edge> {
        self.runs(from).0.into_iter().flat_map(move |run| {
            let mut next = run.nodes.start;
            let Range { start, end } = run.nodes;
            let openers = std::iter::from_fn(move || {
                while next < end && !self.may_open(next, start) {
                    next = self.node(self.node(next).parent).end;
                }
                next += 1;
                (next <= end).then_some(next - 1)
            });
            openers.flat_map(move |leaf| self.edges_into(schema, &run, leaf))
        })
    }

    /// Those of [`Self::edges_from`] that lead to `sought`, without going through the others.
    pub(super) fn edges_to(&self, schema: &Schema, from: u32, sought: Sought<'_>) -> Vec<Edge> {
        let mut edges = Vec::new();
        for run in self.runs(from).0 {
            let may_open = |leaf| self.may_open(leaf, run.nodes.start);
            self.look_up(schema, &run, sought, &may_open, &mut edges);
        }
        edges
    }

    fn build_state(&self, schema: &Schema, from: u32) -> State {
        let mut edges = self.edges_from(schema, from);
        let kept = edges.by_ref().take(if self.is_ambiguous { 0 } else { KEPT_EDGES }).collect();
        State {
            edges: kept,
            is_wide: self.open.is_some() || edges.next().is_some(),
            may_end: self.runs(from).1,
        }
    }

    /// What may follow a leaf, innermost first, and whether the end may.
    fn runs(&self, from: u32) -> (Vec<Run>, bool) {
        if from == 0 || self.all.is_some() {
            let root = Run { nodes: 0..self.node(0).end, ..self.whole() };
            return (vec![root], self.node(0).nullable);
        }
        let mut runs = Vec::new();
        for index in self.up_from(from) {
            let node = self.node(index);
            if node.max > 1 {
                runs.push(Run { nodes: index..node.end, pivot: index, repeats: true });
            }
            if matches!(self.node(node.parent).kind, NodeKind::Sequence) {
                let end = self.node(node.next_required.unwrap_or(node.parent)).end;
                runs.push(Run { nodes: node.end..end, pivot: node.parent, repeats: false });
                if node.next_required.is_some() {
                    return (runs, false);
                }
            }
        }
        (runs, true)
    }

    pub(super) fn whole(&self) -> Run {
        Run { nodes: 0..self.nodes.len() as u32, pivot: 0, repeats: false }
    }

    /// Whether a node can come first in the member that it lies in, of a run that begins at `start`.
    fn may_open(&self, index: u32, start: u32) -> bool {
        self.node(index).gate.is_none_or(|gate| gate < start)
    }

    /// One edge for a wildcard, one for an element and each of its substitutes, and none for a group.
    fn edges_into<'s>(
        &self,
        schema: &'s Schema,
        run: &Run,
        leaf: u32,
    ) -> impl Iterator<Item = Edge> + use<'s> {
        let (own, substitutes) = match self.node(leaf).kind {
            NodeKind::Wildcard(_) => (Some(None), &[][..]),
            NodeKind::Element(head) => (Some(Some(head)), &*schema.element(head).substitutes),
            _ => (None, &[][..]),
        };
        let (elements, bare) = (substitutes.iter().copied().map(Some), run.edge_into(leaf));
        own.into_iter().chain(elements).map(move |element| bare.with_element(schema, element))
    }

    /// Adds the edges into the leaves of `run` that fit `sought` and that `admits` picks.
    fn look_up(
        &self,
        schema: &Schema,
        run: &Run,
        sought: Sought<'_>,
        admits: &dyn Fn(u32) -> bool,
        edges: &mut Vec<Edge>,
    ) {
        let (start, key) = (edges.len(), sought.key());
        let mut add = |leaf, element| {
            if admits(leaf) {
                let edge = run.edge_into(leaf).with_element(schema, element);
                edges.extend(Some(edge).filter(|edge| sought.is_met(key, schema, self, edge)));
            }
        };
        let leaves =
            |hash| self.leaves.places(hash, run.nodes.clone(), || self.leaf_hashes(schema));
        let head_at = |leaf| match self.node(leaf).kind {
            NodeKind::Element(head) => Some(head),
            _ => None,
        };
        let (namespace, local) = match sought {
            Sought::Particle(leaf, element) => {
                let fits = |leaf| match (&self.node(leaf).kind, element) {
                    (NodeKind::Element(head), Some(id)) => {
                        id == *head || schema.element(id).heads.contains(head)
                    }
                    (kind, None) => matches!(kind, NodeKind::Wildcard(_)),
                    _ => false,
                };
                if run.nodes.contains(&leaf) && fits(leaf) {
                    add(leaf, element);
                }
                return;
            }
            Sought::Declared(namespace, local) => {
                (namespace, str::from_utf8(local).unwrap_or_default())
            }
            Sought::Leading(namespace, text) => {
                let local = text.split(|byte| matches!(byte, b'>' | b'/' | ..=b' ')).next();
                (namespace, str::from_utf8(local.unwrap_or_default()).unwrap_or_default())
            }
            Sought::Named(name) => {
                let wildcards = leaves(hash(Some(name.namespace))).chain(leaves(hash(OPEN)));
                wildcards.filter(|leaf| head_at(*leaf).is_none()).for_each(|leaf| add(leaf, None));
                (name.known, name.local)
            }
        };
        for leaf in leaves(hash((namespace, local))) {
            head_at(leaf).into_iter().for_each(|head| add(leaf, Some(head)));
        }
        if let Some(global) = schema.global_element(namespace, local) {
            for head in &schema.element(global).heads {
                leaves(name_hash(&schema.element(*head).name))
                    .filter(|leaf| head_at(*leaf) == Some(*head))
                    .for_each(|leaf| add(leaf, Some(global)));
            }
        }
        sort_by_key(&mut edges[start..], |edge| edge.leaf);
    }

    /// Elements go under their own names, and wildcards under each namespace that they let in.
    fn leaf_hashes(&self, schema: &Schema) -> Vec<(u64, u32)> {
        let mut hashes = Vec::new();
        for (leaf, node) in (0..).zip(&self.nodes) {
            match &node.kind {
                NodeKind::Element(id) => hashes.push((name_hash(&schema.element(*id).name), leaf)),
                NodeKind::Wildcard(wildcard) if wildcard.except => hashes.push((hash(OPEN), leaf)),
                NodeKind::Wildcard(wildcard) => {
                    hashes.extend(wildcard.namespaces.iter().map(|uri| (hash(Some(&**uri)), leaf)));
                }
                _ => {}
            }
        }
        hashes
    }
}

/// In place of a namespace, for a wildcard that lists only those that it keeps out.
const OPEN: Option<&str> = None;

impl Run {
    pub fn edge_into(&self, leaf: u32) -> Edge {
        let Self { pivot, repeats, .. } = *self;
        Edge { key: NameKey::default(), element: None, leaf, is_plain: false, pivot, repeats }
    }
}

impl Edge {
    fn with_element(self, schema: &Schema, id: Option<ElementId>) -> Self {
        let Some(element) = id.map(|id| schema.element(id)) else { return self };
        let key = NameKey::new(element.name.namespace, element.name.local().as_bytes());
        let is_plain = !element.is_abstract
            && !schema.type_of(element.type_id).is_abstract
            && element.identities.is_empty()
            && element.alternatives.is_empty()
            && schema.body(element.type_id).assertions.is_empty();
        Self { key, element: id, is_plain, ..self }
    }
}

fn name_hash(name: &Name) -> u64 {
    hash((name.namespace, name.local()))
}
