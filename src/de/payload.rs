//! One thing that an envelope carries.

use std::borrow::Cow;

use crate::names::quoted;
use crate::{AnyElement, Bound, Diagnostic, ReadOptions, Result, refusal};

/// One thing that an envelope carries.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Payload<'a> {
    /// An XML element, kept whole.
    Xml(Cow<'a, AnyElement>),
    /// A file of any other kind: enclosed, linked, or both.
    File {
        /// Its media type, such as `image/jpeg`.
        mime_type: &'a str,
        /// Where to get it.
        uri: Option<&'a str>,
        /// The file itself.
        data: Option<&'a [u8]>,
    },
}

impl Payload<'_> {
    /// From a global element or `Document` of any bindings, such as a `v1_2::Alert`, or from an
    /// [`AnyElement`].
    pub fn of<T: Bound>(value: &T) -> Result<Self> {
        AnyElement::from_typed(value).map(|element| Self::Xml(Cow::Owned(element)))
    }

    /// Validates and reads it as a global element, `Document` or type of any bindings. An enclosed
    /// file is read as XML.
    pub fn read_as<T: Bound>(&self) -> Result<T> {
        Ok(self.read_as_with(&ReadOptions::default())?.0)
    }

    /// The same with other limits, or leniently. Gives the warnings too.
    pub fn read_as_with<T: Bound>(&self, options: &ReadOptions) -> Result<(T, Vec<Diagnostic>)> {
        match self {
            Self::Xml(element) => element.read_as_with(options),
            Self::File { data: Some(data), .. } => {
                AnyElement::from_xml(data)?.read_as_with(options)
            }
            Self::File { mime_type, .. } => {
                Err(refusal(format!("the payload of type {} is not enclosed", quoted(mime_type))))
            }
        }
    }

    /// The alert, validated, if it is one: as XML, or as an enclosed file of type `application/cap+xml`.
    #[cfg(feature = "cap")]
    pub fn alert(&self) -> Option<Result<crate::cap::Alert>> {
        use crate::cap::Alert;
        use crate::names::{CAP_1_1, CAP_1_2};
        match self {
            Self::Xml(element) => match element.name.namespace() {
                CAP_1_1 => Some(element.read_as().map(Alert::V1_1)),
                CAP_1_2 => Some(element.read_as().map(Alert::V1_2)),
                _ => None,
            },
            Self::File { mime_type, data, .. } => {
                let essence = mime_type.split(';').next()?.trim_ascii();
                data.filter(|_| essence.eq_ignore_ascii_case("application/cap+xml"))
                    .map(Alert::from_xml)
            }
        }
    }

    pub(super) fn fits_an_envelope(&self) -> Result<()> {
        match self {
            Self::Xml(element) if element.name.namespace().is_empty() => {
                Err(refusal("DE takes only XML that is in a namespace"))
            }
            Self::File { uri: None, data: None, .. } => {
                Err(refusal("a file needs a `uri` or its `data`"))
            }
            _ => Ok(()),
        }
    }
}

/// For passing on an alert of either version.
#[cfg(feature = "cap")]
impl TryFrom<&crate::cap::Alert> for Payload<'_> {
    type Error = crate::Error;

    fn try_from(alert: &crate::cap::Alert) -> Result<Self> {
        match alert {
            crate::cap::Alert::V1_1(alert) => Self::of(alert),
            crate::cap::Alert::V1_2(alert) => Self::of(alert),
        }
    }
}
