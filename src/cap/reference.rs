//! How one alert names another.

use std::fmt;
use std::str::FromStr;

use crate::rules::{name_fault, split_reference};
use crate::{Error, Result, refusal, xs};

/// What tells an alert from all others. Its text is `sender,identifier,sent`.
///
/// Times compare as instants, so it serves as the key of a map of the alerts received.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Reference {
    /// Who issued the alert.
    pub sender: String,
    /// The sender's name for it.
    pub identifier: String,
    /// When it was issued.
    pub sent: xs::DateTime,
}

impl Reference {
    /// Its text, if that reads back as one reference.
    pub(super) fn checked_text(&self) -> Result<String> {
        let fault = name_fault(&self.sender).or_else(|| name_fault(&self.identifier));
        fault.map_or(Ok(()), |message| Err(refusal(message)))?;
        let text = self.to_string();
        text.parse::<Self>().map(|_| text)
    }
}

impl FromStr for Reference {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let (sender, identifier, sent) = split_reference(text).map_err(refusal)?;
        Ok(Self { sender: sender.to_owned(), identifier: identifier.to_owned(), sent })
    }
}

impl fmt::Display for Reference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{},{},{}", self.sender, self.identifier, self.sent)
    }
}
