//! Follows every reference, and finds an order in which each definition comes after those it is
//! made of. So building never recurses from one definition into another.

use std::collections::{HashMap, HashSet};

use xsdbind_runtime::engine::{Version, quoted};

use super::definitions::Definition;
use super::faults::Faults;
use super::item::{Item, ItemKey};
use super::symbols::{Space, Symbols, Target};
use crate::model::TypeId;

pub(super) struct Plan<'s> {
    /// In document order.
    pub definitions: Vec<Definition<'s>>,
    index: HashMap<ItemKey, usize>,
}

/// An attribute that names other components.
struct Reference {
    attribute: &'static str,
    space: Space,
    role: Role,
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    /// The target must be built first.
    Part,
    /// The same, and it must be a simple type.
    SimplePart,
    /// The target need only exist, so it may lead back here.
    Mention,
}

const DEFAULT_ATTRIBUTES: Reference =
    Reference { attribute: "defaultAttributes", space: Space::AttributeGroup, role: Role::Part };

impl<'s> Plan<'s> {
    pub fn new(
        definitions: Vec<Definition<'s>>,
        symbols: &Symbols<'s>,
        faults: &mut Faults,
    ) -> Self {
        let index =
            definitions.iter().enumerate().map(|(index, d)| (d.item.key(), index)).collect();
        let mut plan = Self { definitions, index };
        for owner in 0..plan.definitions.len() {
            if !plan.definitions[owner].is_broken {
                plan.link(owner, plan.definitions[owner].item, "", symbols, faults);
            }
        }
        if symbols.version() == Version::V1_1 {
            plan.untie_attribute_groups(faults);
        }
        plan
    }

    /// Indices of the definitions, each after what it needs. Marks those on a cycle, or at the end
    /// of too long a chain, as broken.
    pub fn order(&mut self, longest_chain: usize, faults: &mut Faults) -> Vec<usize> {
        #[derive(Clone, Copy)]
        enum State {
            Waiting,
            Open,
            Done { chain: usize },
        }
        let mut states = vec![State::Waiting; self.definitions.len()];
        let mut order = Vec::with_capacity(states.len());
        for start in 0..states.len() {
            // Each entry is a definition, how many of its needs are met, and its longest chain.
            let mut path =
                Vec::from_iter(matches!(states[start], State::Waiting).then_some((start, 0, 1)));
            while let Some((index, met, chain)) = path.pop() {
                states[index] = State::Open;
                let definition = &self.definitions[index];
                let Some((need, span)) = definition.needs.get(met) else {
                    if chain == longest_chain.saturating_add(1) {
                        let message = format!(
                            "this ends a chain of more than {longest_chain} definitions, which is the limit"
                        );
                        faults.past_limit::<()>(&definition.item.span(), "depth", message);
                    }
                    self.definitions[index].is_broken |= chain > longest_chain;
                    states[index] = State::Done { chain };
                    order.push(index);
                    continue;
                };
                match states[*need] {
                    State::Waiting => path.extend([(index, met, chain), (*need, 0, 1)]),
                    State::Done { chain: before } => {
                        path.push((index, met + 1, chain.max(before + 1)))
                    }
                    State::Open => {
                        faults.add(span, circularity(&self.definitions[*need]));
                        self.definitions[index].is_broken = true;
                        path.push((index, met + 1, chain));
                    }
                }
            }
        }
        order
    }

    /// In 1.1 an attribute group may lead back to itself. It then needs what all the groups that it
    /// leads to are made of, and not those groups.
    fn untie_attribute_groups(&mut self, faults: &mut Faults) -> Option<()> {
        let is_group = |index: usize| self.definitions[index].item.tag() == "attributeGroup";
        let mut untied = Vec::new();
        for start in (0..self.definitions.len()).filter(|index| is_group(*index)) {
            let (mut reached, mut pending, mut parts) = (HashSet::new(), vec![start], Vec::new());
            while let Some(group) = pending.pop() {
                let Definition { item, needs, is_broken, .. } = &self.definitions[group];
                faults.spend(&item.span(), needs.len())?;
                for need @ (index, _) in needs {
                    if !is_group(*index) {
                        parts.push(need.clone());
                    } else if reached.insert(*index) {
                        pending.push(*index);
                    }
                }
                parts.extend((*is_broken && group != start).then(|| (group, item.span())));
            }
            untied.extend(reached.contains(&start).then_some((start, parts)));
        }
        untied.into_iter().for_each(|(group, parts)| self.definitions[group].needs = parts);
        Some(())
    }

    /// Notes what the definition `owner` needs on account of `item` and what is inside it.
    fn link(
        &mut self,
        owner: usize,
        item: Item<'s>,
        parent: &str,
        symbols: &Symbols<'s>,
        faults: &mut Faults,
    ) {
        for reference in references(item.tag(), parent) {
            match (reference.attribute, item.token(reference.attribute)) {
                (_, None) => {}
                ("memberTypes" | "substitutionGroup", Some(list)) => {
                    for qname in list.split_ascii_whitespace() {
                        self.follow(owner, item, reference, qname, symbols, faults);
                    }
                }
                (_, Some(qname)) => self.follow(owner, item, reference, qname, symbols, faults),
            }
        }
        if item.tag() == "complexType"
            && item.flag("defaultAttributesApply") != Some(false)
            && let Some(qname) = item.root().token(DEFAULT_ATTRIBUTES.attribute)
        {
            self.follow(owner, item.root(), &DEFAULT_ATTRIBUTES, qname, symbols, faults);
        }
        for child in item.children() {
            match self.index.get(&child.key()) {
                Some(_) if child.tag() == "element" => {}
                Some(&inline) => self.definitions[owner].needs.push((inline, child.span())),
                None => self.link(owner, child, item.tag(), symbols, faults),
            }
        }
    }

    fn follow(
        &mut self,
        owner: usize,
        item: Item<'s>,
        reference: &Reference,
        qname: &'s str,
        symbols: &Symbols<'s>,
        faults: &mut Faults,
    ) {
        let span = item.span_of(reference.attribute);
        let target = symbols.find(reference.space, item, qname);
        let is_complex = match target {
            Some(Target::Builtin(id)) => id == TypeId::ANY_TYPE,
            Some(Target::Defined(target)) => target.tag() == "complexType",
            None => false,
        };
        let definition = &mut self.definitions[owner];
        match target {
            None => {
                symbols.explain(reference.space, item, qname, &span, faults);
                definition.is_broken = true;
            }
            Some(_) if is_complex && reference.role == Role::SimplePart => {
                faults.add(
                    &span,
                    format!("{} is a complex type, but a simple one is needed here", quoted(qname)),
                );
                definition.is_broken = true;
            }
            Some(Target::Defined(target)) if reference.role != Role::Mention => {
                match self.index.get(&target.key()) {
                    Some(&need) => definition.needs.push((need, span)),
                    None => definition.is_broken = true,
                }
            }
            Some(_) => {}
        }
    }
}

fn references(tag: &str, parent: &str) -> &'static [Reference] {
    const fn to(attribute: &'static str, space: Space, role: Role) -> Reference {
        Reference { attribute, space, role }
    }
    match tag {
        "element" => {
            const {
                &[
                    to("type", Space::Type, Role::Part),
                    to("substitutionGroup", Space::Element, Role::Part),
                    to("ref", Space::Element, Role::Mention),
                ]
            }
        }
        "attribute" => {
            const {
                &[
                    to("type", Space::Type, Role::SimplePart),
                    to("ref", Space::Attribute, Role::Part),
                ]
            }
        }
        "restriction" if parent == "simpleType" => {
            const { &[to("base", Space::Type, Role::SimplePart)] }
        }
        "restriction" | "extension" => const { &[to("base", Space::Type, Role::Part)] },
        "list" => const { &[to("itemType", Space::Type, Role::SimplePart)] },
        "union" => const { &[to("memberTypes", Space::Type, Role::SimplePart)] },
        "group" => const { &[to("ref", Space::Group, Role::Part)] },
        "attributeGroup" => const { &[to("ref", Space::AttributeGroup, Role::Part)] },
        "keyref" => {
            const {
                &[
                    to("refer", Space::Identity, Role::Mention),
                    to("ref", Space::Identity, Role::Mention),
                ]
            }
        }
        "unique" | "key" => const { &[to("ref", Space::Identity, Role::Mention)] },
        "alternative" => const { &[to("type", Space::Type, Role::Part)] },
        _ => &[],
    }
}

fn circularity(definition: &Definition) -> String {
    let name = quoted(&definition.name.local);
    match Space::of(definition.item) {
        Some(Space::Element) => format!("the element {name} is in its own substitution group"),
        Some(space @ (Space::Group | Space::AttributeGroup)) => {
            format!("the {} {name} contains itself", space.noun())
        }
        _ => format!("the type {name} is derived from itself"),
    }
}
