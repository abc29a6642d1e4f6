//! The text of mixed content.

use std::fmt;

/// The text between the children of a mixed element.
///
/// The children are in other fields, so adding, removing or moving one there puts words in the wrong
/// place. Change both at once with [`edit`](Self::edit):
///
/// ```
/// use xsdbind_runtime::{MixedPart, MixedText};
///
/// // <em>Note</em>: pay <who>Ann</who>.
/// let (mut text, mut children) = (MixedText::default(), vec!["Note", "Ann"]);
/// text.set(1, ": pay ");
/// text.set(2, ".");
///
/// assert_eq!(text.parts(&children).nth(1), Some(MixedPart::Text(": pay ")));
///
/// text.edit(&mut children, |parts| {
///     parts.drain(..2);
///     parts.insert(0, MixedPart::Text("Pay ".into()));
/// });
/// assert_eq!((text.at(0), &children[..], text.at(1)), ("Pay ", &["Ann"][..], "."));
/// ```
///
/// Each run is placed by how many child elements come before it: in `a<b/>c`, `a` is at 0 and
/// `c` at 1. Writing refuses a run that is past the last child, but cannot notice any other shift.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub struct MixedText {
    /// By place, and never empty.
    runs: Vec<(usize, String)>,
}

/// A run of text or a child, as [`MixedText::parts`] and [`MixedText::edit`] show them.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum MixedPart<T, S = String> {
    /// A run of text.
    Text(S),
    /// A child element.
    Child(T),
}

impl MixedText {
    /// The text and the children in the order of the document, under the terms of [`edit`](Self::edit).
    pub fn parts<'a, T>(
        &'a self,
        children: &'a [T],
    ) -> impl Iterator<Item = MixedPart<&'a T, &'a str>> {
        (0..=children.len()).flat_map(move |index| {
            let text = Some(self.at(index)).filter(|text| !text.is_empty()).map(MixedPart::Text);
            text.into_iter().chain(children.get(index).map(MixedPart::Child))
        })
    }

    /// Lets `change` build or edit the text and the children as one list, in the order of the document.
    ///
    /// Each item of `children` must be one element, and no other field may hold an element before
    /// them. That is so of a repeated choice of elements. Any other content is one list as an
    /// [`AnyContent`](crate::AnyContent::from_typed).
    pub fn edit<T, R>(
        &mut self,
        children: &mut Vec<T>,
        change: impl FnOnce(&mut Vec<MixedPart<T>>) -> R,
    ) -> R {
        let count = children.len();
        let mut runs = std::mem::take(&mut self.runs).into_iter().peekable();
        let mut parts = Vec::with_capacity(count + runs.len());
        for (index, child) in children.drain(..).map(Some).chain([None]).enumerate() {
            let before = runs.next_if(|(place, _)| *place == index);
            parts.extend(before.map(|(_, text)| MixedPart::Text(text)));
            parts.extend(child.map(MixedPart::Child));
        }
        let result = change(&mut parts);
        for part in parts {
            match part {
                MixedPart::Text(text) => self.append(children.len(), text),
                MixedPart::Child(child) => children.push(child),
            }
        }
        // These follow the elements of later fields.
        runs.for_each(|(place, text)| {
            self.append((place - count).saturating_add(children.len()), text)
        });
        result
    }

    /// Keeps the text in place after a child was inserted, as the element of this `index` among all.
    ///
    /// The new child comes right before the one that had its index, or last of all.
    pub fn child_inserted(&mut self, index: usize) {
        for (place, _) in self.runs.iter_mut().filter(|(place, _)| *place > index) {
            *place = place.saturating_add(1);
        }
    }

    /// Keeps the text in place after the child element of this `index` among all was removed.
    pub fn child_removed(&mut self, index: usize) {
        for (place, text) in std::mem::take(&mut self.runs) {
            self.append(place - usize::from(place > index), text);
        }
    }

    /// The run that has `children` elements before it.
    pub fn at(&self, children: usize) -> &str {
        self.find(children).map_or("", |index| &self.runs[index].1)
    }

    /// Replaces the run that has `children` elements before it.
    pub fn set(&mut self, children: usize, text: impl Into<String>) {
        match (self.find(children), text.into()) {
            (Ok(index), text) if text.is_empty() => drop(self.runs.remove(index)),
            (Ok(index), text) => self.runs[index].1 = text,
            (Err(_), text) if text.is_empty() => {}
            (Err(index), text) => self.runs.insert(index, (children, text)),
        }
    }

    /// Each run with its place, in order.
    pub fn iter(&self) -> impl Iterator<Item = (usize, &str)> {
        self.runs.iter().map(|(place, text)| (*place, text.as_str()))
    }

    /// Whether there is no text.
    pub fn is_empty(&self) -> bool {
        self.runs.is_empty()
    }

    /// No run may be placed later.
    fn append(&mut self, place: usize, text: String) {
        match self.runs.last_mut() {
            Some((last, run)) if *last == place => run.push_str(&text),
            _ if text.is_empty() => {}
            _ => self.runs.push((place, text)),
        }
    }

    fn find(&self, children: usize) -> Result<usize, usize> {
        self.runs.binary_search_by_key(&children, |(place, _)| *place)
    }
}

/// One run, before any child.
impl From<String> for MixedText {
    fn from(text: String) -> Self {
        let mut mixed = Self::default();
        mixed.set(0, text);
        mixed
    }
}

/// One run, before any child.
impl From<&str> for MixedText {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

/// All runs, joined.
impl fmt::Display for MixedText {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        crate::simple::display(&self.iter().map(|(_, text)| text).collect::<String>(), f)
    }
}
