//! Matches children to the particles of a content model, in whatever order they stand.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::plan::Plan;
use super::warning::Change;
use crate::description::Process;
use crate::schema::{ContentModel, Edge, NodeKind, Schema, Sought};
use crate::sort::sort_by_key;
use crate::validate::{Holds, edge_allows};
use crate::xml;

/// The [`Particles`] of each content model that has needed them.
#[derive(Default)]
pub(super) struct Catalogue<'a>(HashMap<*const ContentModel, Rc<Particles<'a>>>);

/// A content model, seen without its order.
pub(super) struct Particles<'a> {
    pub model: &'a ContentModel,
    /// By namespace and local name in lower case.
    elements: HashMap<(u32, String), Vec<Edge>>,
    wildcards: Vec<Edge>,
}

/// The groups that some children stand in, and so the branch that each choice has taken.
pub(super) struct Branches<'a> {
    model: &'a ContentModel,
    entered: HashSet<u32>,
}

impl<'a> Catalogue<'a> {
    pub fn get(&mut self, schema: &Schema, model: &'a ContentModel) -> Rc<Particles<'a>> {
        Rc::clone(self.0.entry(model).or_insert_with(|| Rc::new(Particles::new(schema, model))))
    }
}

impl<'a> Plan<'a> {
    /// Gives each child its particle and declaration, or drops it as unknown.
    pub(super) fn match_children(&mut self, id: u32) {
        let (tree, fate) = (self.tree, self.fate(id));
        let Some(model) = fate.model else {
            if fate.holds != Holds::Unchecked {
                tree.children(id).for_each(|child| self.drop_element(child, Change::Unknown(None)));
            }
            return;
        };
        let children: Vec<_> = tree.children(id).collect();
        if let Some(edges) = self.run(model, &children) {
            return children
                .into_iter()
                .zip(edges)
                .for_each(|(c, edge)| self.take(id, model, c, edge, true));
        }
        self.fate_mut(id).is_in_order = false;
        let particles = self.catalogue.get(self.schema, model);
        let name_of = |child: &u32| (tree.name(*child).known, tree.name(*child).local);
        let present: HashSet<_> = children.iter().map(name_of).collect();
        let mut known = Vec::new();
        for child in children {
            match particles.candidates(self.schema, tree.name(child), &present) {
                edges if edges.is_empty() => self.drop_element(child, Change::Unknown(Some(model))),
                edges => known.push((child, edges)),
            }
        }
        for ((child, edges), edge) in known.iter().zip(particles.choose(&known)) {
            self.take(id, model, *child, edge, edges.len() == 1);
        }
    }

    /// The edges that these children take in this order, if they are valid content.
    pub(super) fn run(&self, model: &ContentModel, children: &[u32]) -> Option<Vec<Edge>> {
        let (schema, mut rows) = (self.schema, Vec::new());
        let mut at = model.start(&mut rows);
        let step = |child: &u32| {
            let name = self.name(*child);
            model.step(schema, &mut at, &mut rows, Sought::Named(name), |_| true).ok()
        };
        children
            .iter()
            .map(step)
            .collect::<Option<_>>()
            .filter(|_| model.may_end(schema, at, &rows))
    }

    /// `is_certain` says that no other edge could have taken the child.
    fn take(&mut self, id: u32, model: &ContentModel, child: u32, edge: Edge, is_certain: bool) {
        let name = self.tree.name(child);
        let process = match &model.node(edge.leaf).kind {
            NodeKind::Wildcard(wildcard) => wildcard.process,
            _ => Process::Skip,
        };
        let declaration = match process {
            Process::Skip => edge.element,
            Process::Lax => self.schema.global_element(name.known, name.local),
            Process::Strict => self.global_like(name),
        };
        self.declare(child, declaration, process);
        let (parent, is_renamed) = (self.fate(id), self.is_renamed(child));
        let fate = self.fate_mut(child);
        (fate.leaf, fate.is_in_text) = (edge.leaf, parent.is_in_text);
        fate.is_as_read = parent.is_as_read && is_certain && !is_renamed;
    }
}

impl<'a> Particles<'a> {
    fn new(schema: &Schema, model: &'a ContentModel) -> Self {
        let mut particles = Self { model, elements: HashMap::new(), wildcards: Vec::new() };
        for edge in model.all_edges(schema) {
            match edge.element.map(|id| &schema.element(id).name) {
                Some(name) => {
                    let key = (name.namespace, name.local().to_lowercase());
                    particles.elements.entry(key).or_default().push(edge);
                }
                None => particles.wildcards.push(edge),
            }
        }
        particles
    }

    /// What a particle sorts by. Within a repeated group or an `xs:all`, order is the author's.
    pub fn rank(&self, leaf: u32) -> u32 {
        let is_unordered = |node: &u32| {
            let node = self.model.node(*node);
            node.max > 1 || matches!(node.kind, NodeKind::All)
        };
        self.model.up_from(leaf).chain([0]).filter(is_unordered).last().unwrap_or(leaf)
    }

    /// The particles that could take a child: those of its name first, then wildcards.
    fn candidates(
        &self,
        schema: &Schema,
        name: xml::Name<'_>,
        present: &HashSet<(u32, &str)>,
    ) -> Vec<Edge> {
        let allows = |edge: &&Edge| edge_allows(schema, self.model, edge, name);
        let alike = self.elements.get(&(name.known, name.local.to_lowercase()));
        let alike = alike.map_or(&[][..], Vec::as_slice);
        let exact: Vec<_> = alike.iter().chain(&self.wildcards).filter(allows).copied().collect();
        let spellings = alike.iter().filter_map(|edge| Some(schema.element(edge.element?)));
        let spellings: HashSet<_> = spellings.map(|element| element.name.local()).collect();
        match Vec::from_iter(spellings)[..] {
            [meant] if exact.is_empty() || !present.contains(&(name.known, meant)) => {
                alike.to_vec()
            }
            _ => exact,
        }
    }

    /// Picks one candidate for each child. Only a name that the model has twice has several.
    fn choose(&self, children: &[(u32, Vec<Edge>)]) -> Vec<Edge> {
        let model = self.model;
        let mut branches = Branches::new(model);
        for (_, edges) in children.iter().filter(|(_, edges)| edges.len() == 1) {
            branches.enter(edges[0].leaf);
        }
        let capacity =
            |leaf| model.up_from(leaf).map(|up| model.node(up).max).fold(1, u64::saturating_mul);
        let (mut counts, mut last) = (HashMap::<u32, u64>::new(), 0);
        let mut alike = HashMap::<_, Vec<usize>>::new();
        let mut chosen = Vec::with_capacity(children.len());
        for (index, (_, edges)) in children.iter().enumerate() {
            let drawbacks = |edge: &&Edge| {
                let count = counts.get(&edge.leaf).copied().unwrap_or(0);
                (
                    branches.excludes(edge.leaf) || count >= capacity(edge.leaf),
                    edge.element.is_none(),
                    count >= model.node(edge.leaf).min || !branches.needs(edge.leaf),
                    self.rank(edge.leaf) < last,
                )
            };
            let edge = *edges.iter().min_by_key(drawbacks).unwrap_or(&edges[0]);
            *counts.entry(edge.leaf).or_default() += 1;
            last = self.rank(edge.leaf);
            chosen.push(edge);
            if edges.len() > 1 {
                let key: Vec<_> = edges.iter().map(|edge| edge.leaf).collect();
                alike.entry((key, edges[0].key)).or_default().push(index);
            }
        }
        // Children of one name keep their order.
        for indexes in alike.into_values() {
            let mut edges: Vec<_> = indexes.iter().map(|index| chosen[*index]).collect();
            sort_by_key(&mut edges, |edge| self.rank(edge.leaf));
            indexes.into_iter().zip(edges).for_each(|(index, edge)| chosen[index] = edge);
        }
        chosen
    }
}

impl<'a> Branches<'a> {
    pub fn new(model: &'a ContentModel) -> Self {
        Self { model, entered: HashSet::new() }
    }

    /// Adds a child at this particle, unless it is excluded.
    pub fn enter(&mut self, leaf: u32) -> bool {
        let is_allowed = !self.excludes(leaf);
        if is_allowed {
            self.entered.extend(self.model.up_from(leaf).chain([0]));
        }
        is_allowed
    }

    /// Whether a choice that is made only once has taken another branch.
    fn excludes(&self, leaf: u32) -> bool {
        let model = self.model;
        model.up_from(leaf).any(|branch| {
            let group = model.node(branch).parent;
            matches!(model.node(group).kind, NodeKind::Choice)
                && self.entered.contains(&group)
                && !self.entered.contains(&branch)
                && model.up_from(group).all(|up| model.node(up).max == 1)
        })
    }

    /// Whether the particle must occur, given the groups that have been entered.
    fn needs(&self, leaf: u32) -> bool {
        let model = self.model;
        model.up_from(leaf).take_while(|node| !self.entered.contains(node)).all(|node| {
            let node = model.node(node);
            node.min > 0 && !matches!(model.node(node.parent).kind, NodeKind::Choice)
        })
    }
}
