//! What a message has that no schema here describes.

use xsdbind_runtime::inspect::Element;

use crate::Location;
use crate::names::{field, in_full, is_field, quoted};

/// The outermost element of something that was not validated: a wrapper such as SOAP or Atom, an
/// unknown payload, a file or a signature. Whatever is known inside it was still checked.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Unchecked {
    /// Its path in the message.
    pub path: String,
    /// Its place in the text.
    pub location: Option<Location>,
    /// A few words, such as "the signature".
    pub what: String,
}

impl Unchecked {
    /// Bare nesting, in no namespace and with no text or attribute, has nothing that could be wrong.
    pub(super) fn of_element(element: Element<'_>) -> Option<Self> {
        let is_in = |name| element.parent().is_some_and(|parent| is_field(parent, name));
        let what = match (element.namespace(), element.local()) {
            ("http://www.w3.org/2000/09/xmldsig#", "Signature") => "the signature".to_owned(),
            _ if is_in("embeddedXMLContent") => format!("the payload {}", in_full(element)),
            _ if is_in("keyXMLContent") => format!("the excerpt {}", in_full(element)),
            ("", _)
                if element.text().trim_ascii().is_empty()
                    && element.attributes().next().is_none() =>
            {
                return None;
            }
            _ => in_full(element),
        };
        Some(Self::new(element, what))
    }

    /// An envelope's content that is not XML.
    pub(super) fn of_file(element: Element<'_>) -> Option<Self> {
        (is_field(element, "nonXMLContent") || is_field(element, "otherContent")).then(|| {
            let mime_type = field(element, "mimeType").map_or("", |(_, text)| text);
            Self::new(element, format!("the content of type {}", quoted(mime_type)))
        })
    }

    fn new(element: Element<'_>, what: String) -> Self {
        Self { path: element.path(), location: element.location(), what }
    }
}
