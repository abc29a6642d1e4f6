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

/// Makes an `AddressType`, an `EdxlLocationType` that is an address, or the global `Address`.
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

/// The one field used here whose name differs between the editions.
macro_rules! name_part_field {
    ($feature:literal, $edition:ident, $field:ident) => {
        #[cfg(feature = $feature)]
        impl Marked for crate::$edition::xnl::PersonNameNameElement {
            type Mark = crate::$edition::xnl::PersonNameElementList;

            fn marked(self, mark: Self::Mark) -> Self {
                Self { $field: Some(mark), ..self }
            }
        }
    };
}

#[cfg(any(feature = "csd02", feature = "csd04"))]
trait Marked {
    type Mark;

    fn marked(self, mark: Self::Mark) -> Self;
}

name_part_field!("csd02", csd02, element_type);
name_part_field!("csd04", csd04, element_kind);

for_each_edition! {
    use edition::{ciq, ct, xal, xnl, xpil};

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

    fn at_address(address: xal::AddressType) -> ct::EdxlLocationType {
        let place = ct::EdxlGeoPoliticalLocationType::Address(Box::new(address));
        ct::EdxlLocationType::EdxlGeoPoliticalLocation(place)
    }

    impl AddressExt for ct::EdxlLocationType {
        fn postal(street: &str, locality: &str, region: &str, post_code: &str, country: &str) -> Result<Self> {
            xal::AddressType::postal(street, locality, region, post_code, country).map(at_address)
        }

        fn address_lines(lines: impl IntoIterator<Item: AsRef<str>>) -> Result<Self> {
            xal::AddressType::address_lines(lines).map(at_address)
        }
    }
}
