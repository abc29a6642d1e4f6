//! Floating-point numbers that keep their digits.

use std::cmp::Ordering;

use compact_str::CompactString;

use crate::datatype::number::spell_float;
use crate::simple::{Checked, Numeral, Simple, TextOut};

macro_rules! floats {
    ($($(#[$doc:meta])* $name:ident of $native:ident;)*) => {$(
        $(#[$doc])*
        ///
        #[doc = concat!("It is written as it was read, and dereferences to and compares as its `", stringify!($native), "`.")]
        /// Bindings have it under `floats = "spelled"`.
        #[derive(Clone)]
        pub struct $name {
            value: $native,
            text: CompactString,
        }

        impl $name {
            /// The number as it was spelt.
            #[inline]
            pub fn as_str(&self) -> &str {
                &self.text
            }

            /// The `f64` that is nearest to its digits.
            #[inline]
            pub fn to_f64(&self) -> f64 {
                self.text.parse().unwrap_or(f64::NAN)
            }
        }

        parsed_as_builtin!($name);
        derefs!($name.value as $native);

        impl Simple for $name {
            fn from_checked(value: Checked<'_>) -> Option<Self> {
                Some(Self { text: value.normalized().into(), value: value.get()? })
            }

            fn write_text(&self, out: &mut TextOut<'_>) {
                out.push_str(&self.text);
                // A precision rounds the digits, and not the nearest `f32`.
                out.numeral = Some(Numeral::Double);
            }
        }

        impl From<$native> for $name {
            #[inline]
            fn from(value: $native) -> Self {
                Self { value, text: spell_float(value, &mut zmij::Buffer::new()).into() }
            }
        }

        impl Default for $name {
            #[inline]
            fn default() -> Self {
                $native::default().into()
            }
        }

        impl PartialEq for $name {
            #[inline]
            fn eq(&self, other: &Self) -> bool {
                self.value == other.value
            }
        }

        impl PartialOrd for $name {
            #[inline]
            fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
                self.value.partial_cmp(&other.value)
            }
        }
    )*};
}

floats! {
    /// An `xs:float` with its spelling.
    ///
    /// ```
    /// let latitude: xsdbind_runtime::xs::Float = "52.472345".parse()?;
    /// assert_eq!((latitude.as_str(), latitude.to_f64()), ("52.472345", 52.472345));
    /// assert_eq!((*latitude).to_string(), "52.472343");
    /// # Ok::<(), xsdbind_runtime::Error>(())
    /// ```
    Float of f32;
    /// An `xs:double` with its spelling.
    Double of f64;
}
