//! Names and addresses.

use xsdbind_runtime::bind::Tag;

use crate::sealed::Sealed;
use crate::{Result, Root};

/// Makes a `PersonNameType`, a `PersonDetailsType` with that one name, or their global elements.
pub trait PersonNameExt: Sealed {
    /// A name in two parts, marked `FirstName` and `LastName`.
    fn first_last(first: &str, last: &str) -> Result<Self>;

    /// A name in one unmarked piece, for one that does not divide so.
    fn named(name: &str) -> Result<Self>;
}

/// Makes an `OrganisationNameType`, an `OrganisationDetailsType` with that one name, or their
/// global elements.
pub trait OrganisationExt: Sealed {
    /// An organisation of this name.
    fn organisation(name: &str) -> Result<Self>;
}

/// Makes an `EdxlLocationType` or `EdxlGeoPoliticalLocationType` that is given by codes.
pub trait GeoCodeExt: Sealed {
    /// One or more codes from the list at `uri`.
    fn geocode(uri: &str, codes: impl IntoIterator<Item: Into<String>>) -> Result<Self>;
}

/// Makes an `AddressType`, a location that is an address, or the global `Address`.
pub trait AddressExt: Sealed {
    /// An address in parts. An empty part is left out.
    fn postal(
        street: &str,
        locality: &str,
        region: &str,
        post_code: &str,
        country: &str,
    ) -> Result<Self>;

    /// An address as one or more lines of free text.
    fn address_lines(lines: impl IntoIterator<Item: AsRef<str>>) -> Result<Self>;
}

impl<T: Tag<Content: PersonNameExt>> PersonNameExt for Root<T> {
    fn first_last(first: &str, last: &str) -> Result<Self> {
        T::Content::first_last(first, last).map(Self::new)
    }

    fn named(name: &str) -> Result<Self> {
        T::Content::named(name).map(Self::new)
    }
}

impl<T: Tag<Content: OrganisationExt>> OrganisationExt for Root<T> {
    fn organisation(name: &str) -> Result<Self> {
        T::Content::organisation(name).map(Self::new)
    }
}

impl<T: Tag<Content: AddressExt>> AddressExt for Root<T> {
    fn postal(
        street: &str,
        locality: &str,
        region: &str,
        post_code: &str,
        country: &str,
    ) -> Result<Self> {
        T::Content::postal(street, locality, region, post_code, country).map(Self::new)
    }

    fn address_lines(lines: impl IntoIterator<Item: AsRef<str>>) -> Result<Self> {
        T::Content::address_lines(lines).map(Self::new)
    }
}

for_each_edition! {
    use edition::{ciq, ct, xal, xnl, xpil};

    use super::ValueListExt;
    use super::marks::Marked;

    fn name_part(text: &str) -> Result<xnl::PersonNameNameElement> {
        text.parse().map(xnl::PersonNameNameElement::new)
    }

    impl PersonNameExt for xnl::PersonNameType {
        fn first_last(first: &str, last: &str) -> Result<Self> {
            let first = name_part(first)?.marked(xnl::PersonNameElementList::FirstName);
            let last = name_part(last)?.marked(xnl::PersonNameElementList::LastName);
            Ok(Self { name_element: vec![first, last] })
        }

        fn named(name: &str) -> Result<Self> {
            Ok(Self { name_element: vec![name_part(name)?] })
        }
    }

    impl PersonNameExt for xpil::PersonDetailsType {
        fn first_last(first: &str, last: &str) -> Result<Self> {
            Ok(Self::new(vec![xnl::PersonNameType::first_last(first, last)?]))
        }

        fn named(name: &str) -> Result<Self> {
            Ok(Self::new(vec![xnl::PersonNameType::named(name)?]))
        }
    }

    impl AddressExt for xal::AddressType {
        fn postal(street: &str, locality: &str, region: &str, post_code: &str, country: &str) -> Result<Self> {
            let given = |text: &str| (!text.is_empty()).then(|| ciq::StringType::new(text)).transpose();
            let street = given(street)?.map(xal::ThoroughfareNameElement::new).map(xal::ThoroughfareChoice::NameElement);
            let post_code = given(post_code)?.map(xal::IdentifierType::new);
            Ok(Self {
                free_text_address: None,
                country: given(country)?.map(xal::CountryType::new),
                administrative_area: given(region)?.map(|name| xal::AddressAdministrativeArea::new(vec![name])),
                locality: given(locality)?.map(|name| xal::AddressLocality::new(vec![name])),
                thoroughfare: street.map(|name| xal::ThoroughfareType::new(vec![name])),
                post_code: post_code.map(|code| xal::AddressPostCode::new(vec![code])),
            })
        }

        fn address_lines(lines: impl IntoIterator<Item: AsRef<str>>) -> Result<Self> {
            let lines = lines.into_iter().map(ciq::StringType::new).collect::<Result<_>>()?;
            let free_text_address = Some(xal::AddressFreeTextAddress::new(lines));
            let address = Self { free_text_address, ..Self::new() };
            address.validate().map(|()| address)
        }
    }

    impl OrganisationExt for xnl::OrganisationNameType {
        fn organisation(name: &str) -> Result<Self> {
            Ok(Self { name_element: vec![name.parse()?], ..Self::new() })
        }
    }

    impl OrganisationExt for xpil::OrganisationDetailsType {
        fn organisation(name: &str) -> Result<Self> {
            Ok(Self::new(vec![xnl::OrganisationNameType::organisation(name)?]))
        }
    }

    impl GeoCodeExt for ct::EdxlGeoPoliticalLocationType {
        fn geocode(uri: &str, codes: impl IntoIterator<Item: Into<String>>) -> Result<Self> {
            ct::ValueListType::of(uri, codes).map(Self::GeoCode)
        }
    }

    impl GeoCodeExt for ct::EdxlLocationType {
        fn geocode(uri: &str, codes: impl IntoIterator<Item: Into<String>>) -> Result<Self> {
            GeoCodeExt::geocode(uri, codes).map(Self::EdxlGeoPoliticalLocation)
        }
    }

    macro_rules! holds_address {
        ($type:ty, $variant:expr) => {
            impl AddressExt for $type {
                fn postal(street: &str, locality: &str, region: &str, post_code: &str, country: &str) -> Result<Self> {
                    AddressExt::postal(street, locality, region, post_code, country).map($variant)
                }

                fn address_lines(lines: impl IntoIterator<Item: AsRef<str>>) -> Result<Self> {
                    AddressExt::address_lines(lines).map($variant)
                }
            }
        };
    }

    holds_address!(ct::EdxlGeoPoliticalLocationType, |address| Self::Address(Box::new(address)));
    holds_address!(ct::EdxlLocationType, Self::EdxlGeoPoliticalLocation);
}
