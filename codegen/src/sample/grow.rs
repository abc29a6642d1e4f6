//! Grows a tree that follows the content models. Identity is seen to afterwards.

use std::collections::HashSet;

use super::aim::{Aim, Guide};
use super::alternatives::is_tested;
use super::costs::{Costs, IMPOSSIBLE};
use super::plausible::phrase;
use super::tree::{Literal, Node, Tree};
use super::values::Values;
use super::{LARGEST_OPTION, MOST_ELEMENTS, Obstacle};
use crate::Limits;
use crate::model::{
    Attribute, Compositor, Content, ElementId, Group, IdentityKind, Model, Name, NameTest,
    Particle, Term, TypeId, ValueConstraint,
};
use crate::resolve::derivation::{complex, datatype, text_type};
use crate::resolve::stand_ins::{element_forms, is_abstract};

/// Elements and groups together, which bounds the stack.
const DEEPEST_NESTING: usize = 900;
const MOST_TEXT: usize = 32 << 20;
/// Past this many nodes, a full sample fills each type once only.
const ROOMY: usize = 5000;

/// How much of what is optional goes in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Appetite {
    /// Each part has this chance, in percent, near the root.
    Some(u64),
    All,
    AllOncePerType,
}

pub(super) struct Grower<'a, 'm> {
    pub model: &'m Model,
    pub values: &'a mut Values<'m>,
    pub costs: &'a Costs<'m>,
    pub tree: Tree,
    pub guide: Option<Guide<'a, 'm>>,
    appetite: Appetite,
    /// Optional IDs go in, for references to point at.
    wants_ids: bool,
    pub open: Vec<Open>,
    filled: HashSet<TypeId>,
    /// The steps of the fields of the keys in scope, which must be present.
    key_steps: Vec<&'m NameTest>,
    part: Option<usize>,
    nesting: usize,
    text_bytes: usize,
}

pub(super) struct Open {
    pub node: usize,
    type_id: TypeId,
    /// Of each optional part within it, in percent.
    chance: u64,
}

pub(super) type Grown = Result<(), Obstacle>;

pub(super) fn grow<'m>(
    model: &'m Model,
    root: ElementId,
    costs: &Costs<'m>,
    values: &mut Values<'m>,
    appetite: Appetite,
    wants_ids: bool,
) -> Result<Tree, Obstacle> {
    let mut grower = Grower::new(model, costs, values, appetite, wants_ids);
    grower.element(root).map(|()| grower.tree)
}

impl<'a, 'm> Grower<'a, 'm> {
    pub fn new(
        model: &'m Model,
        costs: &'a Costs<'m>,
        values: &'a mut Values<'m>,
        appetite: Appetite,
        wants_ids: bool,
    ) -> Self {
        Self {
            model,
            values,
            costs,
            tree: Tree::default(),
            guide: None,
            appetite,
            wants_ids,
            open: Vec::new(),
            filled: HashSet::new(),
            key_steps: Vec::new(),
            part: None,
            nesting: 0,
            text_bytes: 0,
        }
    }

    pub fn element(&mut self, id: ElementId) -> Grown {
        let (model, costs, element) = (self.model, self.costs, &self.model[id]);
        let forms = costs.types(id);
        let keeps_declared = forms.first() == Some(&element.type_id)
            && costs.typed(id, element.type_id) == costs.element(id)
            && !self.is_eager(30);
        let next = self.tree.nodes.len();
        let step = self.guide.as_ref().and_then(|it| it.step_at(self.open.len(), next));
        let aimed = step.map(|it| it.type_id).filter(|it| !is_abstract(model, *it));
        let (type_id, selecting) = match (aimed, keeps_declared) {
            _ if !element.alternatives.is_empty() => {
                let ancestors = Vec::from_iter(self.open.iter().map(|it| (it.node, it.type_id)));
                self.select_alternative(id, &ancestors)?
            }
            (Some(type_id), _) => (type_id, Vec::new()),
            (_, true) => (element.type_id, Vec::new()),
            (_, false) => (*self.choose(forms, None, |form| costs.typed(id, *form))?, Vec::new()),
        };
        let is_nil = costs.may_be_nil(id)
            && match costs.content(type_id) {
                _ if step.is_some() => self.aim_at(next).is_some_and(|aim| aim.is_nil),
                0 => {
                    self.appetite != Appetite::All
                        && !self.key_steps.iter().any(|step| step.matches(&element.name))
                        && self.is_eager(15)
                }
                cost => cost > self.room() || self.is_recursive(type_id) || self.open.len() > 24,
            };
        let xsi_type =
            (type_id != element.type_id && element.alternatives.is_empty()).then_some(type_id);
        let node =
            Node { declaration: Some(id), xsi_type, is_nil, ..Node::new(element.name.clone()) };
        let node = self.add(node)?;
        let (chance, outer_steps) = (self.chance_within(type_id), self.key_steps.len());
        let chance = self.aim_at(node).map_or(chance, |aim| aim.chance);
        self.open.push(Open { node, type_id, chance });
        let keys = element.identities.iter().filter(|it| it.kind == IdentityKind::Key);
        let paths = keys.flat_map(|key| key.fields.iter().flatten());
        self.key_steps.extend(paths.flat_map(|path| path.steps.iter().chain(&path.attribute)));

        let definition = complex(model, type_id);
        if let Some(definition) = definition {
            selecting.into_iter().try_for_each(|node| self.add(node).map(drop))?;
            let mut others = definition.attributes.iter().filter(|it| !is_tested(element, it));
            others.try_for_each(|it| self.attribute(it))?;
            if type_id != TypeId::ANY_TYPE || self.aimed_attribute().is_some() {
                self.wildcard_attribute(definition)?;
            }
        }
        let fixed = element.value.as_ref().and_then(ValueConstraint::fixed);
        match (text_type(model, type_id), definition.map(|it| &it.content)) {
            _ if is_nil => {}
            (Some(text), _) => {
                let value = self.literal(text, &element.name.local, element.value.as_ref())?;
                self.tree.nodes[node].value = Some(value);
            }
            _ if fixed.is_some() => {
                self.tree.nodes[node].value = fixed.map(|text| Literal::unchecked(text.to_owned()));
            }
            (_, Some(Content::Elements { particle, mixed })) => {
                if type_id != TypeId::ANY_TYPE {
                    self.particle(particle)?;
                }
                if *mixed && chance > 0 {
                    self.mix_text(node);
                }
            }
            _ => {}
        }
        self.key_steps.truncate(outer_steps);
        self.open.pop();
        Ok(())
    }

    pub fn attribute(&mut self, attribute: &Attribute) -> Grown {
        let is_id = datatype(self.model, attribute.type_id).is_some_and(|it| it.has_identifiers());
        let is_wanted = attribute.required
            || self.aimed_attribute() == Some(&attribute.name)
            || (attribute.value.is_some() || !self.costs.is_barren(attribute.type_id))
                && (self.wants_ids && is_id
                    || self.key_steps.iter().any(|step| step.matches(&attribute.name))
                    || self.takes_optional());
        let value = match &attribute.value {
            _ if is_wanted => {
                self.literal(attribute.type_id, &attribute.name.local, attribute.value.as_ref())?
            }
            Some(implied) => Literal {
                text: implied.literal().to_owned(),
                type_id: Some(attribute.type_id),
                is_fixed: implied.fixed().is_some(),
            },
            None => return Ok(()),
        };
        let node = Node {
            is_attribute: true,
            is_implied: !is_wanted,
            value: Some(value),
            ..Node::new(attribute.name.clone())
        };
        // Leaving out an attribute that has a default does not take its value away.
        let is_optional = !attribute.required && attribute.value.is_none();
        self.maybe_optional(is_optional, |grower| grower.add(node).map(drop))
    }

    /// Adds a node to the open element.
    pub fn add(&mut self, node: Node) -> Result<usize, Obstacle> {
        let index = self.tree.nodes.len();
        if index as u64 > 4 * MOST_ELEMENTS
            || self.text_bytes > MOST_TEXT
            || self.open.len() >= Limits::default().depth + usize::from(node.is_attribute)
            || self.appetite == Appetite::All && index > ROOMY
        {
            return Err(Obstacle::TooLarge);
        }
        self.tree.nodes.push(Node { part: self.part, ..node });
        if let Some(parent) = self.open.last() {
            self.tree.nodes[parent.node].children.push(index);
        }
        Ok(index)
    }

    pub fn maybe_optional(
        &mut self,
        is_optional: bool,
        add: impl FnOnce(&mut Self) -> Grown,
    ) -> Grown {
        if !is_optional {
            return add(self);
        }
        let (part, start) = (self.tree.optional.len(), self.tree.nodes.len());
        self.tree.optional.push(start..start);
        let outer = self.part.replace(part);
        add(self)?;
        (self.tree.optional[part].end, self.part) = (self.tree.nodes.len(), outer);
        Ok(())
    }

    pub fn takes_optional(&mut self) -> bool {
        let chance = self.chance();
        self.values.random.chance(chance)
    }

    /// Whether to do something that is not called for, which has this chance at best.
    pub fn is_eager(&mut self, percent: u64) -> bool {
        self.takes_optional() && self.values.random.chance(percent)
    }

    /// The one that the open element must have.
    pub fn aimed_attribute(&self) -> Option<&'m Name> {
        self.aim_at(self.open.last()?.node)?.attribute
    }

    /// The aim, if this node is its focus.
    fn aim_at(&self, node: usize) -> Option<&'a Aim<'m>> {
        self.guide.as_ref().filter(|it| it.is_focus(node)).map(|it| it.aim)
    }

    /// The most elements that something optional may bring.
    fn room(&self) -> u64 {
        if self.chance() == 0 { 0 } else { LARGEST_OPTION }
    }

    pub fn particle(&mut self, particle: &'m Particle) -> Grown {
        let once = self.costs.term(&particle.term);
        // What may be empty makes up any count by itself.
        let least = if once == 0 { particle.min.min(1) } else { particle.min };
        let is_keyed = matches!(&particle.term, Term::Element(id) if self.open.len() < 24
            && self.key_steps.iter().any(|step| step.matches(&self.model[*id].name)));
        let ways = self.ways(&particle.term);
        let wanted = match (is_keyed, self.appetite) {
            _ if once > LARGEST_OPTION => 0,
            (true, _) => 1,
            _ if !self.takes_optional() => 0,
            (_, Appetite::Some(_)) => self.values.random.pick(&[1, 1, 2, 2, 3]).unwrap_or(1),
            (_, Appetite::All) => ways.max(2),
            (_, Appetite::AllOncePerType) => ways,
        };
        let count = wanted.min(particle.max.unwrap_or(u64::MAX)).max(least);
        let takes_turns = self.chance() == 100 && count >= ways;
        self.nesting += 1;
        if self.nesting > DEEPEST_NESTING {
            return Err(Obstacle::TooLarge);
        }
        if self.step_within(particle).is_some() {
            self.follow(particle, least)?;
        } else {
            for index in 0..count {
                let turn = takes_turns.then_some(index as usize);
                self.maybe_optional(index >= least, |grower| grower.term(&particle.term, turn))?;
            }
        }
        self.nesting -= 1;
        Ok(())
    }

    /// With a `turn`, the alternatives are taken one after another.
    pub fn term(&mut self, term: &'m Term, turn: Option<usize>) -> Grown {
        let costs = self.costs;
        match term {
            Term::Element(head) => {
                let forms = Vec::from_iter(element_forms(self.model, *head));
                let form = *self.choose(&forms, turn, |id| costs.element(*id))?;
                self.element(form)
            }
            Term::Wildcard(wildcard) => self.wildcard_element(wildcard),
            Term::Group(Group { compositor: Compositor::Choice, particles, .. }) => {
                let alternative = self.choose(particles, turn, |it| costs.particle(it))?;
                self.particle(alternative)
            }
            Term::Group(group) => group.particles.iter().try_for_each(|it| self.particle(it)),
        }
    }

    fn ways(&self, term: &Term) -> u64 {
        match term {
            Term::Element(head) => element_forms(self.model, *head).count() as u64,
            Term::Group(group) if group.compositor == Compositor::Choice => {
                group.particles.len() as u64
            }
            _ => 1,
        }
    }

    /// The option whose `turn` it is, or any other that there is room for, or else one of the
    /// cheapest.
    pub fn choose<'o, T>(
        &mut self,
        options: &'o [T],
        turn: Option<usize>,
        cost: impl Fn(&T) -> u64,
    ) -> Result<&'o T, Obstacle> {
        const MANY: usize = 256;
        // Among many, a guess mostly saves pricing them all.
        let guess = turn.or_else(|| {
            (options.len() > MANY)
                .then(|| self.values.random.between(0, options.len() as u64 - 1) as usize)
        });
        if let Some(option) =
            guess.and_then(|it| options.get(it)).filter(|it| cost(it) <= self.room())
        {
            return Ok(option);
        }
        let priced: Vec<_> = options.iter().map(|option| (option, cost(option))).collect();
        let cheapest = priced.iter().map(|(_, cost)| *cost).min().unwrap_or(IMPOSSIBLE);
        let limit = cheapest.max(self.room()).min(MOST_ELEMENTS);
        let fitting: Vec<_> = priced.iter().filter(|(_, cost)| *cost <= limit).collect();
        self.values.random.pick(&fitting).map(|(option, _)| *option).ok_or(Obstacle::TooLarge)
    }

    fn chance(&self) -> u64 {
        match (self.open.last(), self.appetite) {
            (Some(open), Appetite::Some(_))
                if self.open.len() > 1 && self.tree.nodes.len() > 400 =>
            {
                open.chance / 8
            }
            (Some(_), _) if self.tree.nodes.len() > 10 * ROOMY => 0,
            (Some(open), _) => open.chance,
            (None, Appetite::Some(chance)) => chance,
            (None, _) => 100,
        }
    }

    /// Falls with depth, so that every sample ends.
    fn chance_within(&mut self, type_id: TypeId) -> u64 {
        let depth = self.open.len() as u64;
        match self.appetite {
            Appetite::Some(chance) => {
                let width = complex(self.model, type_id).map_or(0, |it| match &it.content {
                    Content::Elements { particle, .. } => leaves(particle),
                    _ => it.attributes.len() as u64,
                });
                let chance = chance * 10_u64.saturating_sub(depth) / 10;
                if depth == 0 { chance } else { chance * 8 / width.max(8) }
            }
            _ if depth > 32 || self.is_recursive(type_id) => 0,
            Appetite::AllOncePerType if !self.filled.insert(type_id) => 0,
            _ => 100,
        }
    }

    fn is_recursive(&self, type_id: TypeId) -> bool {
        self.open.iter().any(|open| open.type_id == type_id)
    }

    fn literal(
        &mut self,
        type_id: TypeId,
        place: &str,
        constraint: Option<&ValueConstraint>,
    ) -> Result<Literal, Obstacle> {
        let fixed = constraint.and_then(ValueConstraint::fixed);
        let text = match fixed {
            Some(text) => Some(text.to_owned()),
            None if self.costs.is_barren(type_id) => None,
            None => self.values.any(type_id, place),
        };
        let text = text.or_else(|| constraint.map(|default| default.literal().to_owned()));
        let text = text.ok_or(Obstacle::NoValue(type_id))?;
        self.text_bytes += text.len();
        Ok(Literal { text, type_id: Some(type_id), is_fixed: fixed.is_some() })
    }

    fn mix_text(&mut self, node: usize) {
        let children = self.tree.children(node).filter(|it| !self.tree.nodes[*it].is_attribute);
        let mut gap = "";
        for child in children.collect::<Vec<_>>() {
            self.tree.nodes[child].lead = format!("{gap}{} ", phrase(&mut self.values.random));
            gap = " ";
        }
        let last = format!("{gap}{}", phrase(&mut self.values.random));
        self.tree.nodes[node].value = Some(Literal::unchecked(last));
    }
}

fn leaves(particle: &Particle) -> u64 {
    match &particle.term {
        Term::Group(group) if group.compositor == Compositor::Choice => {
            group.particles.iter().map(leaves).max().unwrap_or(0)
        }
        Term::Group(group) => group.particles.iter().map(leaves).sum(),
        _ => 1,
    }
}
