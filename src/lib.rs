#![cfg_attr(feature = "csd02", doc = include_str!("../docs/edxl.md"))]
#![cfg_attr(
    not(feature = "csd02"),
    doc = "Read, check and write the OASIS EDXL Common Types, GML profile and CIQ profile."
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

#[cfg(feature = "geo-types")]
pub use geometry::GeoShape;
pub use geometry::{Geometry, Position, Radius};
#[cfg(all(feature = "csd02", feature = "csd04"))]
pub use message::{Content, Edition, Message, Part};
pub use rules::{Finding, Findings, Rule};

/// The traits that add constructors, checks and conversions to the generated types.
///
/// ```
/// use edxl::prelude::*;
/// ```
///
/// They are sealed, so that they can gain methods.
pub mod prelude {
    #[cfg(all(feature = "csd02", feature = "csd04"))]
    pub use crate::editions::{ToCsd02, ToCsd04};
    pub use crate::geometry::{
        CircleExt, EnvelopeExt, GeometryExt, LineStringExt, PointExt, PolygonExt,
    };
    #[cfg(feature = "csd04")]
    pub use crate::helpers::FreeTextExt;
    pub use crate::helpers::{
        AddressExt, CurrencyExt, DateTimeExt, PeriodExt, PersonNameExt, PrecipitationExt,
        ValueKeyExt, ValueListExt,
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

#[cfg(all(doctest, feature = "csd02"))]
#[doc = include_str!("../README.md")]
struct Readme;
