//! Read, check and write the OASIS EDXL Common Types, GML profile and CIQ profile.

#[cfg(feature = "csd02")]
pub use edxl_generated::csd02;
#[cfg(feature = "csd04")]
pub use edxl_generated::csd04;
pub use xsdbind_runtime::{Diagnostic, Error, ErrorKind, Result, Severity, xs};
