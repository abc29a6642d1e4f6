//! Keeps a repair from cutting words out of a text, and turns the plan into edits.
//!
//! "Do <b>not</b> drink" must never become "Do drink". Where an element is dropped from a text, its
//! own text stays. Where that cannot be, the whole value is invalid.

use super::plan::Plan;
use super::warning::Change;
use crate::datatype::{Builtin, Variety};
use crate::error::quoted;
use crate::read::{Item, Walk};
use crate::schema::Body;
use crate::tree::Part;
use crate::validate::Holds;
use crate::{Diagnostic, ErrorKind};

impl Plan<'_> {
    /// All the text in an element, at any depth.
    pub(super) fn inner_text(&self, id: u32) -> String {
        Walk::new(self.tree, id, None).into_text()
    }

    /// The runs of its own text that are not blank.
    pub(super) fn written(&self, id: u32) -> impl Iterator<Item = u32> {
        self.tree.texts(id).filter(|(_, text)| !text.trim_ascii().is_empty()).map(|(run, _)| run)
    }

    /// Whether the text around the children of a simple value cannot stand for it. Without their
    /// tags, `1<x/>2` would be 12, and a namesake that holds something else would be an empty value.
    pub(super) fn would_invent_value(&self, id: u32, body: &Body) -> bool {
        let is_prose = body.datatype().is_none_or(|datatype| {
            use Builtin::{AnyAtomicType, AnySimpleType, NormalizedString, String, Token};
            matches!(
                datatype.variety(),
                Variety::Atomic(AnySimpleType | AnyAtomicType | String | NormalizedString | Token)
            )
        });
        let (runs, has_inner) =
            (self.written(id).count(), self.tree.children(id).any(|child| self.has_words(child)));
        let has_default = self.fate(id).declaration.is_some_and(|element| element.value.is_some());
        runs == 0 && (self.is_renamed(id) || has_default && self.inner_text(id).is_empty())
            || !is_prose && (runs > 1 || has_inner)
    }

    /// Finds an element invalid if its repairs would move words of a text, or lose them.
    pub(super) fn guard_words(&mut self, id: u32) {
        let (tree, fate) = (self.tree, self.fate(id));
        let is_lost = |child: u32| self.fate(child).is_dropped && self.has_words(child);
        let has_words = || self.written(id).next().is_some() || tree.children(id).any(is_lost);
        let problem = match fate.holds {
            _ if !fate.is_edited => return,
            Holds::Mixed
                if self.orders.contains_key(&id)
                    && (fate.is_in_text || fate.keeps_inner_text && has_words()) =>
            {
                "has its elements out of order"
            }
            Holds::Elements | Holds::Nothing if fate.is_in_text && has_words() => {
                "has words that it cannot hold"
            }
            _ => return,
        };
        let message = format!("{} is text that {problem}", quoted(tree.name(id).local));
        self.condemn(id, Part::Start, Diagnostic::new(ErrorKind::Unexpected, message));
        // If it cannot be dropped, it stays as it is, for the second read to refuse.
        self.fate_mut(id).is_edited = false;
    }

    /// Whether the element is dropped from a text, which keeps its words.
    pub(super) fn leaves_words(&self, id: u32) -> bool {
        self.leaves_text(id) && self.has_words(id)
    }

    /// Many a type is mixed and never has words. Elements that hold only elements are data there.
    fn leaves_text(&self, id: u32) -> bool {
        let (fate, parent) = (self.fate(id), self.fate(self.tree.parent(id).unwrap_or(0)));
        fate.is_dropped
            && parent.keeps_inner_text
            && (parent.is_in_text || fate.holds != Holds::Elements)
    }

    /// Text keeps its place, and the kept children fill the places of children in their new order.
    pub(super) fn content(&self, id: u32) -> Vec<Item> {
        let (tree, fate, mut items) = (self.tree, self.fate(id), Vec::new());
        let mut order = self.orders.get(&id).into_iter().flatten().copied();
        for run in tree.children(id).chain([id]) {
            let is_dropped = run != id && self.fate(run).is_dropped;
            let inner = if run != id && self.leaves_text(run) {
                self.inner_text(run)
            } else {
                String::new()
            };
            let text = tree.text(id, run).to_owned() + &inner;
            match items.last_mut() {
                _ if text.is_empty() || matches!(fate.holds, Holds::Elements | Holds::Nothing) => {}
                Some(Item::Text(_, earlier)) => earlier.push_str(&text),
                _ => items.push(Item::Text(run, text)),
            }
            if run != id && !is_dropped {
                items.push(Item::Child(order.next().unwrap_or(run)));
            }
        }
        items
    }

    pub(super) fn drop_stray_text(&mut self, id: u32, runs: Vec<u32>) {
        self.fate_mut(id).is_edited |= !runs.is_empty();
        runs.into_iter().for_each(|run| self.repair(id, Change::StrayText(run)));
    }

    fn has_words(&self, id: u32) -> bool {
        (id..self.tree.end(id)).any(|inner| self.written(inner).next().is_some())
    }
}
