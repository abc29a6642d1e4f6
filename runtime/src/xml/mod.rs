//! XML 1.0 with namespaces: decoding, parsing and escaping.

pub(crate) mod chars;

#[cfg(feature = "unstable-engine")]
pub(crate) mod engine {
    pub use super::chars::is_ncname;
}
