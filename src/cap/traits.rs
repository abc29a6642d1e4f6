//! The helpers of both versions' types.

use super::{Reference, v1_1, v1_2};
use crate::areas::{coverage, of_value};
use crate::helpers::languages::in_language;
use crate::sealed::Sealed;
use crate::{Coverage, Position, Result, xs};

/// For `AlertType`, and so for the `Alert` of either version.
pub trait AlertExt: Sealed {
    /// The version's `Info`.
    type Info;

    /// How later alerts name this one.
    fn reference(&self) -> Reference;

    /// The earlier alerts that this one names in its `references`.
    fn referenced(&self) -> Result<Vec<Reference>>;

    /// Adds an earlier alert to its `references`.
    fn refer_to(&mut self, earlier: &Reference) -> Result<()>;

    /// The blocks in the language that fits best, whatever the letter case. Each may have other areas.
    ///
    /// For `fr-CA` that is `fr-CA`, or else `fr`, or else another `fr-…`. There may be none.
    fn infos_in(&self, language: &str) -> Vec<&Self::Info>;

    /// The first of [`infos_in`](Self::infos_in), or else the first block in any language.
    fn info_in(&self, language: &str) -> Option<&Self::Info>;

    /// The blocks that have taken effect and not yet expired. One with no `effective` starts when the
    /// alert was sent, and one with no `expires` does not end.
    ///
    /// A time with no offset counts in the block's favour, within 14 hours.
    fn infos_at(&self, at: &xs::DateTime) -> Vec<&Self::Info>;

    /// Whether it is an `Actual` `Alert` or `Update`, with [a block for that time](Self::infos_at).
    ///
    /// It cannot know of a later alert that cancels it.
    fn is_in_force(&self, at: &xs::DateTime) -> bool;

    /// Whether any of its areas holds the position.
    fn covers(&self, position: impl Into<Position>) -> Coverage;
}

/// For the `Info` of either version. Names are compared without their letter case.
pub trait InfoExt: Sealed {
    /// Its language, which is `en-US` unless it says otherwise.
    fn language_tag(&self) -> &str;

    /// The values of its parameters of this name.
    fn parameters(&self, name: &str) -> Vec<&str>;

    /// Its event codes from the list of this name, such as `SAME`.
    fn event_codes(&self, name: &str) -> Vec<&str>;

    /// Whether any of its areas holds the position.
    fn covers(&self, position: impl Into<Position>) -> Coverage;
}

/// Parameters, event codes and geocodes have the same fields, but are types of their own.
macro_rules! values_named {
    ($pairs:expr, $name:expr) => {{
        let named =
            $pairs.iter().filter(|pair| pair.value_name.trim_ascii().eq_ignore_ascii_case($name));
        named.map(|pair| pair.value.trim_ascii()).collect()
    }};
}
pub(crate) use values_named;

/// CAP 1.1's times are plain, and each of CAP 1.2's is a type that holds one.
fn time(time: &xs::DateTime) -> &xs::DateTime {
    time
}

macro_rules! helpers {
    ($($version:ident)*) => {$(
        impl Sealed for $version::AlertType {}
        impl Sealed for $version::Info {}

        impl AlertExt for $version::AlertType {
            type Info = $version::Info;

            fn reference(&self) -> Reference {
                Reference {
                    sender: self.sender.trim_ascii().to_owned(),
                    identifier: self.identifier.trim_ascii().to_owned(),
                    sent: time(&self.sent).clone(),
                }
            }

            fn referenced(&self) -> Result<Vec<Reference>> {
                self.references.iter().flat_map(|list| list.split_ascii_whitespace()).map(str::parse).collect()
            }

            fn refer_to(&mut self, earlier: &Reference) -> Result<()> {
                let text = earlier.checked_text()?;
                let list = self.references.get_or_insert_default();
                list.extend([if list.is_empty() { "" } else { " " }, &text]);
                Ok(())
            }

            fn infos_in(&self, language: &str) -> Vec<&Self::Info> {
                let fitting = in_language(&self.info, InfoExt::language_tag, language);
                match language.split_once('-') {
                    Some((primary, _)) if fitting.is_empty() => self.infos_in(primary),
                    _ => fitting,
                }
            }

            fn info_in(&self, language: &str) -> Option<&Self::Info> {
                self.infos_in(language).first().copied().or(self.info.first())
            }

            fn infos_at(&self, at: &xs::DateTime) -> Vec<&Self::Info> {
                let holds = |info: &&Self::Info| {
                    let is_early = at < info.effective.as_ref().map_or(time(&self.sent), |it| time(it));
                    let is_late = info.expires.as_ref().is_some_and(|end| at >= time(end));
                    !is_early && !is_late
                };
                self.info.iter().filter(holds).collect()
            }

            fn is_in_force(&self, at: &xs::DateTime) -> bool {
                self.status == $version::Status::Actual
                    && matches!(self.msg_type, $version::MsgType::Alert | $version::MsgType::Update)
                    && !self.infos_at(at).is_empty()
            }

            fn covers(&self, position: impl Into<Position>) -> Coverage {
                of_value(self, |alert| coverage(alert, position.into()))
            }
        }

        impl InfoExt for $version::Info {
            fn language_tag(&self) -> &str {
                self.language.as_deref().unwrap_or("en-US")
            }

            fn parameters(&self, name: &str) -> Vec<&str> {
                values_named!(self.parameter, name)
            }

            fn event_codes(&self, name: &str) -> Vec<&str> {
                values_named!(self.event_code, name)
            }

            fn covers(&self, position: impl Into<Position>) -> Coverage {
                of_value(self, |info| coverage(info, position.into()))
            }
        }
    )*};
}

helpers!(v1_1 v1_2);
