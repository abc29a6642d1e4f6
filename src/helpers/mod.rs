//! Short ways to build and use the types that are not geometries.

mod contacts;
#[cfg(any(feature = "cap", feature = "csd04"))]
pub(crate) mod languages;
mod lines;
#[cfg(any(feature = "csd02", feature = "csd04"))]
mod marks;
mod parties;
#[cfg(feature = "csd04")]
mod text;
mod time;
mod values;
#[cfg(any(feature = "csd02", feature = "csd04"))]
mod vcard;

pub use contacts::ContactExt;
pub use lines::ToLine;
pub use parties::{AddressExt, GeoCodeExt, OrganisationExt, PersonNameExt};
#[cfg(feature = "csd04")]
pub use text::FreeTextExt;
pub use time::{DateTimeExt, PeriodExt};
pub use values::{CurrencyExt, PrecipitationExt, ValueKeyExt, ValueListExt};
