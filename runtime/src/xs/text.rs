//! Strings with a rule, and the built-in lists of them.

use std::borrow::Borrow;

use compact_str::CompactString;

use crate::Result;
use crate::datatype::Value;
use crate::simple::{self, Checked, Simple, TextOut};

macro_rules! strings {
    ($($(#[$doc:meta])* $name:ident from $variant:ident;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(CompactString);

        impl $name {
            /// Normalises the whitespace of `text`, and checks it.
            pub fn new(text: impl AsRef<str>) -> Result<Self> {
                text.as_ref().parse()
            }

            /// The text.
            #[inline]
            pub fn as_str(&self) -> &str {
                &self.0
            }
        }

        parsed_as_builtin!($name);
        derefs!($name.0 as str);

        impl Simple for $name {
            fn from_checked(value: Checked<'_>) -> Option<Self> {
                match value.into_builtin(crate::datatype::Builtin::$name)? {
                    Value::$variant(text) => Some(Self(text.into())),
                    _ => None,
                }
            }

            fn write_text(&self, out: &mut TextOut<'_>) {
                out.push_str(self);
            }
        }

        impl AsRef<str> for $name {
            #[inline]
            fn as_ref(&self) -> &str {
                self
            }
        }

        impl Borrow<str> for $name {
            #[inline]
            fn borrow(&self) -> &str {
                self
            }
        }

        impl From<$name> for String {
            #[inline]
            fn from(value: $name) -> Self {
                value.0.into()
            }
        }

        impl PartialEq<str> for $name {
            #[inline]
            fn eq(&self, other: &str) -> bool {
                self.as_str() == other
            }
        }

        impl PartialEq<&str> for $name {
            #[inline]
            fn eq(&self, other: &&str) -> bool {
                self.as_str() == *other
            }
        }
    )*};
}

strings! {
    /// An `xs:normalizedString`: text without tabs or line breaks.
    NormalizedString from String;
    /// An `xs:token`: words with one space between them.
    Token from String;
    /// An `xs:language`: a tag such as `en-US`.
    Language from String;
    /// An `xs:Name`: an XML name, which may hold colons.
    Name from String;
    /// An `xs:NCName`: an XML name without a colon.
    NcName from String;
    /// An `xs:ID`: a name that is unique in its document.
    Id from String;
    /// An `xs:IDREF`: the [`Id`] of an element in the same document.
    IdRef from String;
    /// An `xs:ENTITY`: the name of an unparsed entity.
    Entity from String;
    /// An `xs:NMTOKEN`: one word of the characters that names may hold.
    NmToken from String;
    /// An `xs:anyURI`: an absolute or relative URI, kept as it is spelt.
    AnyUri from AnyUri;
}

wider_in_1_1!("where any text is a URI": AnyUri);

macro_rules! lists {
    ($($(#[$doc:meta])* $name:ident of $item:ident;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(Vec<$item>);

        impl $name {
            /// Gathers the items. There must be at least one.
            pub fn new(items: impl IntoIterator<Item = $item>) -> Result<Self> {
                simple::to_text(&Vec::from_iter(items))?.parse()
            }

            /// The items.
            #[inline]
            pub fn as_slice(&self) -> &[$item] {
                &self.0
            }
        }

        parsed_as_builtin!($name);
        derefs!($name.0 as [$item]);

        impl Simple for $name {
            fn from_checked(value: Checked<'_>) -> Option<Self> {
                value.get().filter(|items: &Vec<_>| !items.is_empty()).map(Self)
            }

            fn write_text(&self, out: &mut TextOut<'_>) {
                self.0.write_text(out);
            }
        }

        impl<'a> IntoIterator for &'a $name {
            type Item = &'a $item;
            type IntoIter = std::slice::Iter<'a, $item>;

            #[inline]
            fn into_iter(self) -> Self::IntoIter {
                self.0.iter()
            }
        }

        impl From<$name> for Vec<$item> {
            #[inline]
            fn from(list: $name) -> Self {
                list.0
            }
        }
    )*};
}

lists! {
    /// An `xs:IDREFS`: one or more [`IdRef`].
    IdRefs of IdRef;
    /// An `xs:ENTITIES`: one or more [`Entity`].
    Entities of Entity;
    /// An `xs:NMTOKENS`: one or more [`NmToken`].
    NmTokens of NmToken;
}
