//! Collects what an element says that its Rust type has no field for.

use super::{Extras, Place, Reader};
use crate::Result;
use crate::read::foreign;
use crate::validate::{Attributed, PathStep};
use crate::values::{Hint, Hints};

impl Reader<'_> {
    pub(crate) fn keep_hints(&mut self) {
        self.hints.get_or_insert_default();
    }

    /// Ends the element, and gives the hints of all that is in it.
    pub(crate) fn take_hints(&mut self) -> Result<Hints> {
        self.end_element()?;
        let mut hints = self.hints.take().unwrap_or_default();
        if let Some(declarations) = self.scanner.events.declarations() {
            hints.keep_declarations(declarations);
        }
        Ok(hints)
    }

    #[cold]
    pub(super) fn note_instance_attributes(&mut self) {
        let Place { held, actual, is_retyped, .. } = self.place;
        let adds_attributes = self.schema.type_of(held).is_simple;
        let events = &self.scanner.events;
        let kinds = self.scanner.attributes.as_deref().unwrap_or_default();
        let is_kept = |index: &usize| match kinds.get(*index) {
            Some(Attributed::Instance) => events.attribute(*index).name.local != "type",
            _ => adds_attributes,
        };
        let kept = (0..events.attribute_count()).filter(is_kept);
        let attributes = kept
            .map(|index| foreign::attribute(self.schema, self.scanner.attribute(index), events))
            .collect();
        self.extras().hint =
            Hint { type_id: is_retyped.then_some(actual), attributes, ..Hint::default() };
    }

    #[cold]
    pub(super) fn file_hint(&mut self) -> Result<()> {
        let Place { element, held, actual, ordinal, is_retyped, .. } = self.place;
        let Some(extras) = self.place.extras.take() else { return Ok(()) };
        let changes_fields = is_retyped
            && !self.schema.same_body(held, actual)
            && !self.schema.type_of(held).is_simple;
        if changes_fields
            || !extras.text.is_empty()
            || !extras.open_content.is_empty()
            || self.hints.is_none() && extras.hint.holds_data()
        {
            return Err(self.mismatch());
        }
        if let Some(hints) = self.hints.as_mut().filter(|_| !extras.hint.is_empty()) {
            let own: PathStep = (element.map_or(0, |element| element.name_id), ordinal);
            hints.insert(
                self.scanner.validator.path_steps().chain([own]).skip(1).collect(),
                extras.hint,
            );
        }
        Ok(())
    }

    pub(super) fn extras(&mut self) -> &mut Extras {
        self.place.extras.get_or_insert_default()
    }
}
