//! Gives the checked values of attributes and of simple content.

use super::{Next, Reader};
use crate::datatype::Scope;
use crate::read::foreign;
use crate::simple::Checked;
use crate::validate::Attributed;
use crate::values::Original;

/// Up to this many are quicker to search than to index.
const FEW_ATTRIBUTES: usize = 32;

impl Reader<'_> {
    #[inline]
    pub(crate) fn next_attribute(&mut self) -> Option<Checked<'_>> {
        self.place.next_attribute += 1;
        if self.scanner.events.attribute_count() == 0 { None } else { self.take_attribute() }
    }

    #[inline(never)]
    fn take_attribute(&mut self) -> Option<Checked<'_>> {
        let wanted = self.place.next_attribute as usize - 1;
        let datatype = &self.place.body.attributes.get(wanted)?.datatype;
        let kinds = self.scanner.attributes.as_mut().filter(|_| self.next == Next::Unread)?;
        let declared = |kind: &Attributed<'_>| {
            if let Attributed::Declared(index, _) = kind { Some(*index) } else { None }
        };
        let index = if kinds.len() <= FEW_ATTRIBUTES {
            kinds.iter().position(|kind| declared(kind) == Some(wanted))?
        } else {
            if wanted == 0 {
                self.attribute_places = kinds.iter().map(declared).zip(0..).collect();
            }
            *self.attribute_places.get(&Some(wanted))?
        };
        let Attributed::Declared(_, value) =
            std::mem::replace(&mut kinds[index], Attributed::Unchecked)
        else {
            return None;
        };
        Some(Checked::new(value, self.scanner.events.attribute(index).value, datatype))
    }

    /// Reads and closes the element, and gives its value as the type that the Rust value stands for.
    #[inline(never)]
    pub(super) fn checked_value(&mut self) -> Option<Checked<'_>> {
        let is_bare = self.next == Next::BareValue;
        self.next = if is_bare { Next::Unread } else { Next::End };
        if is_bare
            || self.place.actual == self.place.held
                && self.place.element.is_none_or(|element| element.value.is_none())
        {
            return self.scanner.checked();
        }
        self.retyped_or_defaulted_value()
    }

    #[inline(never)]
    fn retyped_or_defaulted_value(&mut self) -> Option<Checked<'_>> {
        let held = self.place.body.datatype().filter(|_| self.place.actual != self.place.held);
        let (checked, events) = self.scanner.checked_in_events()?;
        let (actual, text, _) = checked.parts();
        let was_empty = !text.is_empty() && events.text().is_empty();
        if was_empty {
            self.place.extras.get_or_insert_default().hint.was_empty = true;
        }
        let Some(held) = held else { return Some(checked) };
        let scope = if was_empty { Scope::Expanded } else { Scope::Document(events) };
        let value = held.parse(text, scope).ok()?;
        if self.hints.is_some() && !was_empty {
            self.place.extras.get_or_insert_default().hint.original = Some(Box::new(Original {
                text: text.to_owned(),
                bindings: foreign::mentioned(events, text),
                held: value.clone().into_owned(),
                actual: actual.clone().into_owned(),
            }));
        }
        Some(Checked::new(value, text, held))
    }
}
