//! Text in several languages, which only csd04 has.

use super::languages::in_language;
use crate::csd04::ct;
use crate::rules::language_fault;
use crate::sealed::Sealed;
use crate::{Diagnostic, ErrorKind, Result};

/// Makes a `FreeTextType`, and looks it up by language.
pub trait FreeTextExt: Sealed {
    /// With this default text and no other.
    fn of(default_text: &str) -> Result<Self>;

    /// With the text in one more language, such as `es` or `fr-CA`. It replaces one of the same tag.
    fn with_text(self, language: &str, text: &str) -> Result<Self>;

    /// The alternate text that best fits a language, whatever the letter case.
    ///
    /// For `fr-CA` that is `fr-CA`, or else `fr`. For `fr` it is `fr`, or else the first `fr-…`.
    fn alternate(&self, language: &str) -> Option<&str>;

    /// The [`alternate`](Self::alternate) text, or else the default one.
    fn text_in(&self, language: &str) -> &str;
}

impl FreeTextExt for ct::FreeTextType {
    fn of(default_text: &str) -> Result<Self> {
        default_text.parse().map(Self::new)
    }

    fn with_text(mut self, language: &str, text: &str) -> Result<Self> {
        if let Some((message, help)) = language_fault(language) {
            let mut fault = Diagnostic::new(ErrorKind::Value, message);
            fault.help = Some(help);
            return Err(fault.into());
        }
        self.alternate_text.retain(|other| !other.language.eq_ignore_ascii_case(language));
        self.alternate_text.push(ct::AlternateTextType::new(language, text.parse()?));
        Ok(self)
    }

    fn alternate(&self, language: &str) -> Option<&str> {
        let texts = in_language(&self.alternate_text, |text| &text.language, language);
        texts.first().map(|text| &*text.value)
    }

    fn text_in(&self, language: &str) -> &str {
        self.alternate(language).unwrap_or(&self.default_text)
    }
}
