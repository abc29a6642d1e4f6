//! Bytes.

use crate::datatype::{Value, binary};
use crate::simple::{Checked, Simple, TextOut};

macro_rules! bytes {
    ($($(#[$doc:meta])* $name:ident by $decode:ident, $encode:ident;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(Vec<u8>);

        impl $name {
            /// Holds bytes that are not encoded. To decode text, use `parse`.
            pub fn new(bytes: impl Into<Vec<u8>>) -> Self {
                Self(bytes.into())
            }

            /// The decoded bytes.
            #[inline]
            pub fn as_bytes(&self) -> &[u8] {
                &self.0
            }
        }

        parsed_as_builtin!($name);
        derefs!($name.0 as [u8]);

        impl Simple for $name {
            fn from_checked(value: Checked<'_>) -> Option<Self> {
                match value.into_value() {
                    Value::$name(text) => binary::$decode(&text).map(Self),
                    _ => None,
                }
            }

            fn write_text(&self, out: &mut TextOut<'_>) {
                binary::$encode(self, out.buffer());
            }
        }

        impl AsRef<[u8]> for $name {
            #[inline]
            fn as_ref(&self) -> &[u8] {
                self
            }
        }

        impl From<Vec<u8>> for $name {
            #[inline]
            fn from(bytes: Vec<u8>) -> Self {
                Self(bytes)
            }
        }

        impl From<$name> for Vec<u8> {
            #[inline]
            fn from(value: $name) -> Self {
                value.0
            }
        }
    )*};
}

bytes! {
    /// An `xs:hexBinary`: bytes, written as pairs of upper-case hexadecimal digits.
    HexBinary by decode_hex, encode_hex;
    /// An `xs:base64Binary`: bytes, written in Base64 on one line.
    Base64Binary by decode_base64, encode_base64;
}
