//! The members of a group, indexed so that a restriction of a wide one is not compared with them all.

use std::cell::OnceCell;
use std::collections::HashMap;

use super::reduced::{Reduced, Shape};
use crate::model::{ElementId, Model, Name};
use crate::resolve::derivation::all_heads;

pub(super) struct Members<'m> {
    pub parts: Vec<Reduced<'m>>,
    index: OnceCell<Box<Index<'m>>>,
}

/// Places among the members, each list in ascending order.
#[derive(Default)]
struct Index<'m> {
    /// Those that hold an element of each name.
    named: HashMap<&'m Name, Vec<usize>>,
    with_wildcards: Vec<usize>,
    required: Vec<usize>,
    /// Those that do not follow another of their substitution group.
    heads: Vec<usize>,
}

impl<'m> From<Vec<Reduced<'m>>> for Members<'m> {
    fn from(parts: Vec<Reduced<'m>>) -> Self {
        Self { parts, index: OnceCell::new() }
    }
}

impl<'m> Members<'m> {
    /// The places from `start` on that `part` might restrict: those that allow its first element.
    pub fn candidates(
        &self,
        model: &'m Model,
        part: &Reduced<'m>,
        start: usize,
    ) -> impl Iterator<Item = usize> {
        let index = self.index(model);
        let lists = match part.first_element().map(|first| &first.shape) {
            Some(&Shape::Element(id)) => {
                let names = std::iter::once(id).chain(heads_of_abstract(model, id));
                let named = names.filter_map(|id| index.named.get(&model[id].name));
                Some(Vec::from_iter(named.chain([&index.with_wildcards])))
            }
            _ => None,
        };
        let first = move |start: usize| match &lists {
            Some(lists) => lists.iter().filter_map(|list| from(list, start).first().copied()).min(),
            None => (start < self.parts.len()).then_some(start),
        };
        std::iter::successors(first(start), move |place| first(place + 1))
    }

    /// The places from `start` on that cannot be left out.
    pub fn required(&self, model: &'m Model, start: usize) -> &[usize] {
        from(&self.index(model).required, start)
    }

    /// Where the substitution group starts that this place belongs to.
    pub fn head_of(&self, model: &'m Model, place: usize) -> usize {
        let heads = &self.index(model).heads;
        heads[..heads.partition_point(|head| *head <= place)].last().copied().unwrap_or(0)
    }

    fn index(&self, model: &'m Model) -> &Index<'m> {
        self.index.get_or_init(|| {
            let mut index = Box::<Index>::default();
            for (place, part) in self.parts.iter().enumerate() {
                index.add_leaves(model, part, place);
                index.required.extend((!part.is_emptiable()).then_some(place));
                index.heads.extend((!part.is_substitute).then_some(place));
            }
            index
        })
    }
}

impl<'m> Index<'m> {
    fn add_leaves(&mut self, model: &'m Model, part: &Reduced<'m>, place: usize) {
        match &part.shape {
            Shape::Element(id) => self.named.entry(&model[*id].name).or_default().push(place),
            Shape::Wildcard(_) => self.with_wildcards.push(place),
            Shape::Group(_, members) => {
                members.parts.iter().for_each(|member| self.add_leaves(model, member, place));
            }
        }
    }
}

/// The elements that an abstract one may stand for, although it is not among their substitutes.
pub(super) fn heads_of_abstract(model: &Model, id: ElementId) -> impl Iterator<Item = ElementId> {
    let heads = if model[id].is_abstract { all_heads(model, id) } else { Vec::new() };
    heads.into_iter().filter(|head| !model[*head].block.substitution)
}

fn from(places: &[usize], start: usize) -> &[usize] {
    &places[places.partition_point(|place| *place < start)..]
}
