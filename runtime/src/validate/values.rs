//! Checks text: simple values, and what stands between elements.

use super::attributes::step;
use super::{Holds, Site, Validator, fault};
use crate::datatype::{Datatype, Scope, Value};
use crate::error::quoted;
use crate::xml::chars::is_space;
use crate::{Error, ErrorKind};

impl<'s> Validator<'s> {
    /// Checks the whole text of an element that [holds a value](Holds::Value).
    ///
    /// Gives the value and its text, which for an empty element may be the default's.
    #[inline]
    pub fn value<'t>(&mut self, text: &'t str, site: Site<'_>) -> Option<(Value<'t>, &'t str)>
    where
        's: 't,
    {
        if self.is_recording() {
            self.record_text(text, true, site);
        }
        let frame = self.frames.last()?;
        let datatype = frame.body.datatype()?;
        let (text, scope, fixed) = match frame.element.and_then(|element| element.value.as_ref()) {
            Some(default) if text.is_empty() => (&*default.text, Scope::Expanded, None),
            Some(fixed) if fixed.fixed => (text, site.scope(), Some(&*fixed.text)),
            _ => (text, site.scope(), None),
        };
        let value = self.check_value(datatype, text, scope, fixed, None, site);
        if self.identities.is_active() {
            self.fill_fields(None, value.as_ref(), site);
        }
        Some((value?, text))
    }

    /// Checks text in any other element.
    pub fn text(&mut self, text: &str, site: Site<'_>) {
        if self.is_recording() {
            self.record_text(text, false, site);
        }
        let Some(frame) = self.frames.last() else { return };
        let (reason, expected) = match frame.holds {
            Holds::Unchecked | Holds::Value => return,
            Holds::Elements if text.bytes().all(is_space) => return,
            Holds::Elements => ("holds only elements", "an element"),
            Holds::Nothing if frame.is_nil => ("is nil", "no text, not even whitespace"),
            Holds::Nothing => ("must be empty", "no text, not even whitespace"),
            Holds::Mixed => {
                if let Some(fixed) = frame.fixed_text().filter(|fixed| *fixed != text) {
                    self.report_not_fixed(text, fixed, None, site);
                }
                return;
            }
        };
        let shown = Some(text.trim_ascii()).filter(|trimmed| !trimmed.is_empty()).unwrap_or(text);
        let message = format!("unexpected text {}: {} {reason}", quoted(shown), self.current());
        if frame.holds == Holds::Nothing {
            self.give_up_on_content();
        }
        self.report(
            fault(ErrorKind::Unexpected, message).found(shown).expected(expected),
            None,
            site,
        );
    }

    #[inline]
    pub(super) fn check_value<'t>(
        &mut self,
        datatype: &Datatype,
        text: &'t str,
        scope: Scope<'_>,
        fixed: Option<&str>,
        attribute: Option<&str>,
        site: Site<'_>,
    ) -> Option<Value<'t>> {
        let value = match datatype.parse_within(text, scope, self.most_compared) {
            Ok(value) => value,
            Err(error) => {
                self.report_value(error, attribute, site);
                return None;
            }
        };
        if let Some(fixed) = fixed
            && (fixed != text || datatype.has_qnames())
            && !datatype.parse(fixed, Scope::Expanded).is_ok_and(|fixed| fixed == value)
        {
            self.report_not_fixed(text, fixed, attribute, site);
            return None;
        }
        if self.is_1_1 && datatype.has_unlisted_notation(&value) {
            self.refuse_unlisted_notation(attribute, site);
            return None;
        }
        if datatype.has_identifiers() {
            self.note_identifiers(datatype, &value, attribute, site);
        }
        Some(value)
    }

    #[cold]
    fn report_value(&mut self, error: Error, attribute: Option<&str>, site: Site<'_>) {
        for fault in error.into_diagnostics() {
            self.report(fault, attribute.map(step).as_deref(), site);
        }
    }

    #[cold]
    fn report_not_fixed(
        &mut self,
        text: &str,
        fixed: &str,
        attribute: Option<&str>,
        site: Site<'_>,
    ) {
        let message = format!("{} is not the fixed value", quoted(text));
        self.report_value(
            fault(ErrorKind::Value, message).found(text).expected(quoted(fixed)).into(),
            attribute,
            site,
        );
    }
}
