//! Collects what an element says that its Rust type has no field for.

use compact_str::CompactString;

use super::{Extras, Place, Reader};
use crate::Result;
use crate::read::foreign;
use crate::validate::{Attributed, PathStep};
use crate::values::{Hint, Hints};

/// In a document that spells a namespace in two ways, the way that needs no hint.
#[derive(Default)]
pub(super) struct UsualPrefixes {
    by_namespace: Vec<(u32, CompactString)>,
    /// No element has gone by unseen, so the first of each namespace can set the way.
    is_from_root: bool,
}

impl Reader<'_> {
    pub(crate) fn keep_hints(&mut self) {
        self.hints.get_or_insert_default();
        if self.has_synonyms() {
            self.usual_prefixes.is_from_root = true;
            self.note_prefix();
        }
    }

    /// Ends the element, and gives the hints of all that is in it.
    pub(crate) fn take_hints(&mut self) -> Result<Hints> {
        self.end_element()?;
        let mut hints = self.hints.take().unwrap_or_default();
        if let Some(mut declarations) = self.scanner.events.declarations() {
            for (known, prefix) in std::mem::take(&mut self.usual_prefixes).by_namespace {
                declarations.prefixes.prefer(&prefix, &self.schema.namespaces[known as usize].uri);
            }
            hints.keep_declarations(declarations);
        }
        Ok(hints)
    }

    #[inline(always)]
    pub(super) fn has_synonyms(&self) -> bool {
        self.scanner.events.prefixes().is_some_and(|prefixes| prefixes.has_synonyms())
    }

    /// Files the prefix of the element just opened, unless it is the usual one.
    #[inline(never)]
    pub(super) fn note_prefix(&mut self) {
        let (events, usual) = (&self.scanner.events, &mut self.usual_prefixes);
        let Some(hints) = &mut self.hints else { return };
        let name = events.name();
        if self.schema.namespace(name.known).is_none() {
            return;
        }
        let found = usual.by_namespace.iter().position(|(known, _)| *known == name.known);
        let index = found.unwrap_or_else(|| {
            let declared = events.prefixes().filter(|_| !usual.is_from_root);
            let first = declared.and_then(|prefixes| prefixes.usual(name.namespace));
            usual.by_namespace.push((name.known, first.unwrap_or(name.prefix).into()));
            usual.by_namespace.len() - 1
        });
        if usual.by_namespace[index].1 != name.prefix {
            let prefix = name.prefix.into();
            self.scanner.open_deferred();
            hints.insert_prefix(self.scanner.validator.path_steps().skip(1).collect(), prefix);
        }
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
