//! The schemas that need no file. A catalog or a local file wins over each but `xsi:`'s.

use super::locate::Address;
use super::{XML, XSI};

#[derive(Debug)]
pub(crate) struct BuiltIn {
    pub namespace: &'static str,
    pub name: &'static str,
    pub text: &'static str,
    /// Without their scheme. If there are none, it stands for any location.
    addresses: &'static [&'static str],
}

pub(super) static BUILT_IN: [BuiltIn; 3] = [
    // First, since it imports the next.
    BuiltIn {
        namespace: "http://www.w3.org/1999/xlink",
        name: "<built-in>/xlink.xsd",
        text: include_str!("xlink.xsd"),
        // Other publishers' schemas for this namespace have other components.
        addresses: &["www.w3.org/1999/xlink.xsd", "www.w3.org/XML/2008/06/xlink.xsd"],
    },
    BuiltIn {
        namespace: XML,
        name: "<built-in>/xml.xsd",
        text: include_str!("xml.xsd"),
        addresses: &[],
    },
    BuiltIn {
        namespace: XSI,
        name: "<built-in>/xsi.xsd",
        text: include_str!("xsi.xsd"),
        addresses: &[],
    },
];

/// The one that stands for a schema of `namespace` which was not found at `address`.
pub(crate) fn built_in(namespace: &str, address: Option<&Address>) -> Option<&'static BuiltIn> {
    let place = match address {
        Some(Address::Remote(url)) => url.split_once("://").map(|(_, place)| place),
        _ => None,
    };
    BUILT_IN.iter().find(|it| {
        it.namespace == namespace
            && (it.addresses.is_empty() || place.is_some_and(|place| it.addresses.contains(&place)))
    })
}
