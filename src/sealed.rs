//! Keeps the traits of the prelude ours to extend: only the types here can implement them.

use xsdbind_runtime::bind::Tag;

pub trait Sealed: Sized {}

impl<T: Tag> Sealed for crate::Root<T> {}

for_each_edition! {
    use edition::{ct, gml, gsf, xal, xnl, xpil};

    impl Sealed for ct::CurrencyType {}
    impl Sealed for ct::EdxlGeoPoliticalLocationType {}
    impl Sealed for ct::EdxlLocationType {}
    impl Sealed for ct::TimePeriodType {}
    impl Sealed for ct::MetarPrecip1HrIn {}
    impl Sealed for ct::MetarPrecip3HrIn {}
    impl Sealed for ct::MetarPrecip6HrIn {}
    impl Sealed for ct::MetarPrecip24HrIn {}
    impl Sealed for ct::ValueKeyType {}
    impl Sealed for ct::ValueListType {}
    impl Sealed for gml::CircleByCenterPointType {}
    impl Sealed for gml::EnvelopeType {}
    impl Sealed for gml::LineStringType {}
    impl Sealed for gml::PointType {}
    impl Sealed for gml::PolygonType {}
    impl Sealed for gsf::EdxlGeoLocationType {}
    impl Sealed for xal::AddressType {}
    impl Sealed for xnl::OrganisationNameType {}
    impl Sealed for xnl::PartyNameType {}
    impl Sealed for xnl::PersonNameType {}
    impl Sealed for xpil::OrganisationDetailsType {}
    impl Sealed for xpil::PartyType {}
    impl Sealed for xpil::PersonDetailsType {}
}

#[cfg(feature = "csd04")]
impl Sealed for crate::csd04::ct::FreeTextType {}
