#![cfg_attr(all(feature = "cap", feature = "csd04", feature = "de"), doc = include_str!("../docs/edxl.md"))]
#![cfg_attr(
    not(all(feature = "cap", feature = "csd04", feature = "de")),
    doc = "Read, check and write CAP alerts, EDXL envelopes and the OASIS EDXL Common Types."
)]

/// Repeats items for each edition that is enabled, with `edition` naming its module.
macro_rules! for_each_edition {
    ($($item:item)*) => {
        #[cfg(feature = "csd02")]
        const _: () = {
            use crate::csd02 as edition;
            $($item)*
        };
        #[cfg(feature = "csd04")]
        const _: () = {
            use crate::csd04 as edition;
            $($item)*
        };
    };
}

#[cfg(any(feature = "cap", feature = "de", all(feature = "csd02", feature = "csd04")))]
mod areas;
#[cfg(feature = "cap")]
pub mod cap;
#[cfg(feature = "de")]
pub mod de;
#[cfg(all(feature = "csd02", feature = "csd04"))]
mod editions;
mod geometry;
mod helpers;
#[cfg(all(feature = "csd02", feature = "csd04"))]
mod message;
mod names;
mod rules;
mod sealed;

#[cfg(feature = "csd02")]
pub use edxl_generated::csd02;
#[cfg(feature = "csd04")]
pub use edxl_generated::csd04;
#[cfg(feature = "geo-types")]
pub use geo_types;
#[cfg(feature = "geojson")]
pub use geojson;
pub use xsdbind_runtime::bind::Bound;
pub use xsdbind_runtime::{
    AnyAttribute, AnyContent, AnyElement, AnyNode, Diagnostic, Error, ErrorKind, Excerpt, Limits,
    Location, ReadOptions, Result, Root, Severity, Stream, WriteOptions, xs,
};

#[cfg(any(feature = "cap", feature = "de", all(feature = "csd02", feature = "csd04")))]
pub use areas::Coverage;
#[cfg(feature = "geo-types")]
pub use geometry::GeoShape;
pub use geometry::{Geometry, Position, Radius};
#[cfg(all(feature = "csd02", feature = "csd04"))]
pub use message::{Content, Edition, Item, ItemKind, Message, Part, Unchecked};
pub use rules::{Finding, Findings, Rule};

/// The traits that add constructors, checks and conversions to the generated types.
///
/// ```
/// use edxl::prelude::*;
/// ```
///
/// | Types | Make | Use |
/// |---|---|---|
/// | An alert of either version | `refer_to` | `reference`, `referenced`, `info_in`, `infos_in`, `infos_at`, `is_in_force`, `covers` |
/// | `Info` | | `parameters`, `event_codes`, `language_tag`, `covers` |
/// | `Area`, and DE 1.0's `TargetAreaType` | `with_geometry` | `geometries`, `geocodes`, `covers` |
/// | Each GML geometry, `EdxlGeoLocationType`, `EdxlLocationType` | `point`, `circle`, `line_string`, `polygon`, `envelope`, `from_geometry`, `from_geo`, `from_geojson` | `to_geometry`, `to_geo`, `to_geojson` |
/// | `PersonNameType`, `PersonDetailsType` | `first_last`, `named` | `to_line` |
/// | `OrganisationNameType`, `OrganisationDetailsType` | `organisation` | `to_line` |
/// | `PersonDetailsType`, `OrganisationDetailsType`, `PartyType` | `with_phone`, `with_email`, `with_address` | `to_vcard`, `to_line` |
/// | `AddressType` | `postal`, `address_lines` | `to_line` |
/// | `EdxlLocationType`, `EdxlGeoPoliticalLocationType` | `postal`, `address_lines`, `geocode` | |
/// | `ValueListType`, `ValueKeyType` | `of` | |
/// | `EdxlDateTimeType`, and the times of CAP 1.2 | `now`, `from_timestamp`, `from_jiff`, `from_chrono` | `timestamp`, `offset_seconds`, `to_jiff`, `to_chrono`; `==` and `<` compare instants |
/// | `TimePeriodType` | `between` | `seconds`, `contains` |
/// | `CurrencyType` | `of` | `amount`, `code`. `<` compares the text, so order by `amount` |
/// | `MetarPrecip1HrIn` and its like | `from_inches` | |
/// | `FreeTextType` (csd04) | `of`, `with_text` | `text_in`, `alternate` |
///
/// The global elements of the geometries, names and addresses have the same constructors. The
/// traits are sealed, so that they can gain methods.
pub mod prelude {
    #[cfg(any(feature = "cap", feature = "de"))]
    pub use crate::areas::AreaExt;
    #[cfg(feature = "cap")]
    pub use crate::cap::traits::{AlertExt, InfoExt};
    #[cfg(all(feature = "csd02", feature = "csd04"))]
    pub use crate::editions::{ToCsd02, ToCsd04};
    pub use crate::geometry::{
        CircleExt, EnvelopeExt, GeometryExt, LineStringExt, PointExt, PolygonExt,
    };
    #[cfg(feature = "csd04")]
    pub use crate::helpers::FreeTextExt;
    pub use crate::helpers::{
        AddressExt, ContactExt, CurrencyExt, DateTimeExt, GeoCodeExt, OrganisationExt, PeriodExt,
        PersonNameExt, PrecipitationExt, ToLine, ValueKeyExt, ValueListExt,
    };
    pub use crate::rules::Check;
}

/// An argument or value that cannot be what was asked for.
fn refusal(message: impl Into<String>) -> Error {
    Diagnostic::new(ErrorKind::Value, message).into()
}

#[cfg(doctest)]
#[cfg(all(feature = "cli", feature = "geo-types", feature = "jiff", feature = "chrono"))]
#[doc = include_str!("../docs/edxl-reference.md")]
struct Reference;

#[cfg(all(doctest, feature = "cap", feature = "csd02", feature = "csd04"))]
#[doc = include_str!("../README.md")]
struct Readme;
