//! Short ways to build and use the types that are not geometries.

mod parties;
#[cfg(feature = "csd04")]
mod text;
mod time;
mod values;

pub use parties::{AddressExt, PersonNameExt};
#[cfg(feature = "csd04")]
pub use text::FreeTextExt;
pub use time::{DateTimeExt, PeriodExt};
pub use values::{CurrencyExt, PrecipitationExt, ValueKeyExt, ValueListExt};
