//! Simplifies a content model, without changing what it accepts, until each particle is one field.

use std::collections::HashSet;

use super::Layout;
use crate::model::{Compositor, ElementId, Name, Particle, Term, Wildcard};

/// A particle of a simplified content model.
#[derive(Debug, Clone)]
pub(crate) struct Slot {
    pub min: u64,
    /// `None` is unbounded.
    pub max: Option<u64>,
    pub kind: SlotKind,
    /// Tells a member of a choice or `xs:all` from the others, where an element's name does not.
    pub label: Option<String>,
    pub doc: Option<String>,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum SlotKind {
    Element(ElementId),
    Wildcard(Wildcard),
    Group(SlotGroup),
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct SlotGroup {
    pub compositor: Compositor,
    pub members: Vec<Slot>,
    /// The `xs:group` that this is all of.
    pub name: Option<Name>,
}

/// The group at the top of a type's content. Only a type that `is_bare` of attributes and text can
/// be a choice itself, as only then can it be an enum.
pub(super) fn arrange(layout: &Layout<'_>, particle: &Particle, is_bare: bool) -> SlotGroup {
    let mut top = match simplify(particle) {
        Some(slot)
            if slot.is_once()
                && matches!(&slot.kind, SlotKind::Group(group) if match group.compositor {
                    Compositor::Sequence | Compositor::All => true,
                    Compositor::Choice => is_bare && !slot.is_nullable(),
                }) =>
        {
            slot.into_members_group()
        }
        slot => SlotGroup {
            compositor: Compositor::Sequence,
            members: slot.into_iter().collect(),
            name: None,
        },
    };
    top.name = None;
    label(layout, &mut top);
    top
}

impl Slot {
    pub fn is_once(&self) -> bool {
        (self.min, self.max) == (1, Some(1))
    }

    pub fn repeats(&self) -> bool {
        self.max != Some(1)
    }

    /// Whether it may match nothing.
    pub fn is_nullable(&self) -> bool {
        self.min == 0
            || matches!(&self.kind, SlotKind::Group(group) if match group.compositor {
                Compositor::Choice => group.members.iter().any(Self::is_nullable),
                Compositor::Sequence | Compositor::All => group.members.iter().all(Self::is_nullable),
            })
    }

    pub fn first_element(&self) -> Option<ElementId> {
        match &self.kind {
            SlotKind::Element(id) => Some(*id),
            SlotKind::Wildcard(_) => None,
            SlotKind::Group(group) => group.members.iter().find_map(Self::first_element),
        }
    }

    fn into_members_group(self) -> SlotGroup {
        match self.kind {
            SlotKind::Group(group) => group,
            _ => SlotGroup { compositor: Compositor::Sequence, members: vec![self], name: None },
        }
    }

    fn is_group_of(&self, compositor: Compositor) -> bool {
        matches!(&self.kind, SlotKind::Group(group) if group.compositor == compositor)
    }
}

impl SlotGroup {
    /// Every particle within it, however deep.
    pub fn descendants(&self) -> Vec<&SlotKind> {
        let mut found = Vec::new();
        for member in &self.members {
            found.push(&member.kind);
            if let SlotKind::Group(group) = &member.kind {
                found.extend(group.descendants());
            }
        }
        found
    }
}

impl PartialEq for Slot {
    fn eq(&self, other: &Self) -> bool {
        (self.min, self.max, &self.kind) == (other.min, other.max, &other.kind)
    }
}

/// `None` for what matches only nothing.
fn simplify(particle: &Particle) -> Option<Slot> {
    if particle.max == Some(0) {
        return None;
    }
    let slot = |kind| Slot {
        min: particle.min,
        max: particle.max,
        kind,
        label: None,
        doc: particle.doc.clone(),
    };
    let group = match &particle.term {
        Term::Element(id) => return Some(slot(SlotKind::Element(*id))),
        Term::Wildcard(wildcard) => return Some(slot(SlotKind::Wildcard(wildcard.clone()))),
        Term::Group(group) => group,
    };
    let compositor = group.compositor;
    let (mut members, mut has_empty_member) = (Vec::new(), false);
    for member in group.particles.iter().filter(|member| member.max != Some(0)) {
        match simplify(member) {
            None => has_empty_member = true,
            Some(member) if member.is_once() && member.is_group_of(compositor) => {
                members.extend(member.into_members_group().members)
            }
            Some(member) => members.push(member),
        }
    }
    let is_choice = compositor == Compositor::Choice;
    let mut simplified =
        slot(SlotKind::Group(SlotGroup { compositor, members, name: group.name.clone() }));
    if is_choice && has_empty_member {
        simplified.min = 0;
    }
    if is_choice && simplified.max.is_none() && simplified.min <= 1 {
        hoist_repeats(&mut simplified);
    }
    let SlotKind::Group(group) = &mut simplified.kind else { return Some(simplified) };
    match group.members.as_slice() {
        [] if !is_choice || simplified.min == 0 => None,
        [only] if only.min <= 1 || (simplified.min, simplified.max) == (1, Some(1)) => {
            let only = group.members.pop()?;
            Some(merge(simplified, only))
        }
        _ => Some(simplified),
    }
}

/// `(a* | (b | c)+)+` is `(a | b | c)*`.
fn hoist_repeats(choice: &mut Slot) {
    let SlotKind::Group(group) = &mut choice.kind else { return };
    if group.members.iter().all(|member| member.is_once() || member.min > 1) {
        return;
    }
    group.name = None;
    let mut pending: Vec<_> = group.members.drain(..).rev().collect();
    while let Some(mut member) = pending.pop() {
        if member.min <= 1 {
            choice.min = choice.min.min(member.min);
            (member.min, member.max) = (1, Some(1));
        }
        if member.is_once() && member.is_group_of(Compositor::Choice) {
            pending.extend(member.into_members_group().members.into_iter().rev());
        } else {
            group.members.push(member);
        }
    }
}

/// A group of one member is that member, with the bounds multiplied.
fn merge(group: Slot, mut only: Slot) -> Slot {
    only.min = only.min.saturating_mul(group.min);
    only.max = only.max.zip(group.max).map(|(a, b)| a.saturating_mul(b));
    only.doc = only.doc.or(group.doc);
    if let (SlotKind::Group(inner), SlotKind::Group(outer)) = (&mut only.kind, group.kind) {
        inner.name = inner.name.take().or(outer.name);
    }
    if only.is_group_of(Compositor::Choice) && only.max.is_none() && only.min <= 1 {
        hoist_repeats(&mut only);
    }
    only
}

fn label(layout: &Layout<'_>, group: &mut SlotGroup) {
    if group.compositor == Compositor::Choice {
        // An alternative that repeats an earlier one is never taken, so it needs no variant.
        let mut seen = HashSet::new();
        group.members.retain(|member| match member.kind {
            SlotKind::Element(id) => seen.insert((id, member.min, member.max)),
            _ => true,
        });
    }
    let mut taken = HashSet::new();
    for member in &mut group.members {
        if group.compositor != Compositor::Sequence {
            let first = member.first_element().map(|id| layout.element_name(id));
            let natural = match (&member.kind, first) {
                (SlotKind::Element(_), Some(name)) => name,
                (SlotKind::Wildcard(_), _) => "*".to_owned(),
                (_, first) => format!("({}, ..)", first.as_deref().unwrap_or("*")),
            };
            let mut label = natural.clone();
            while !taken.insert(label.clone()) {
                label.push('\'');
            }
            member.label =
                (label != natural || !matches!(member.kind, SlotKind::Element(_))).then_some(label);
        }
        if let SlotKind::Group(inner) = &mut member.kind {
            label(layout, inner);
        }
    }
}
