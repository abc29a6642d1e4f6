//! Names and addresses as one line for people.

use xsdbind_runtime::bind::Tag;

use crate::Root;
use crate::sealed::Sealed;

/// For the names of people, organisations and parties, their details, and addresses.
pub trait ToLine: Sealed {
    /// A name's parts in the order given, as in `Dr Ada Lovelace`. Of several names, the first.
    ///
    /// An address runs from the street to the country, as in `1 Mill Road, Phoenix, AZ 85004, US`.
    fn to_line(&self) -> String;
}

impl<T: Tag<Content: ToLine>> ToLine for Root<T> {
    fn to_line(&self) -> String {
        T::Content::to_line(self)
    }
}

/// Without the parts that are blank.
#[cfg(any(feature = "csd02", feature = "csd04"))]
pub(super) fn joined(parts: impl IntoIterator<Item: AsRef<str>>, separator: &str) -> String {
    let parts = parts.into_iter().map(|part| part.as_ref().trim().to_owned());
    parts.filter(|part| !part.is_empty()).collect::<Vec<_>>().join(separator)
}

/// The parts of an address that a letter or a vCard has.
#[cfg(any(feature = "csd02", feature = "csd04"))]
pub(super) struct Postal {
    /// The free lines, then the street.
    pub lines: Vec<String>,
    pub locality: String,
    pub region: String,
    pub post_code: String,
    pub country: String,
}

for_each_edition! {
    use edition::{ciq, xal, xnl, xpil};

    fn words(parts: &[ciq::StringType]) -> String {
        joined(parts.iter().map(|part| part.as_str()), " ")
    }

    impl From<&xal::AddressType> for Postal {
        fn from(address: &xal::AddressType) -> Self {
            let free = address.free_text_address.iter().flat_map(|free| &free.address_line);
            let street = address.thoroughfare.iter().flat_map(|it| &it.choice).map(|part| match part {
                xal::ThoroughfareChoice::NameElement(name) => name.value.as_str(),
                xal::ThoroughfareChoice::Number(number) => number.value.as_str(),
            });
            let mut lines: Vec<_> = free.map(|line| line.trim().to_owned()).chain([joined(street, " ")]).collect();
            lines.retain(|line| !line.is_empty());
            let locality = address.locality.iter().flat_map(|place| {
                place.sub_locality.iter().map(|part| words(&part.name_element)).chain([words(&place.name_element)])
            });
            let region = address.administrative_area.iter().flat_map(|area| {
                area.sub_administrative_area.iter().map(|part| words(&part.name_element)).chain([words(&area.name_element)])
            });
            let codes = address.post_code.iter().flat_map(|code| &code.identifier);
            Self {
                lines,
                locality: joined(locality, ", "),
                region: joined(region, ", "),
                post_code: joined(codes.map(|code| code.value.as_str()), " "),
                country: joined(address.country.iter().map(|country| country.name_element.as_str()), " "),
            }
        }
    }

    impl ToLine for xal::AddressType {
        fn to_line(&self) -> String {
            let Postal { lines, locality, region, post_code, country } = self.into();
            joined(lines.into_iter().chain([locality, joined([region, post_code], " "), country]), ", ")
        }
    }

    impl ToLine for xnl::PersonNameType {
        fn to_line(&self) -> String {
            joined(self.name_element.iter().map(|part| part.value.as_str()), " ")
        }
    }

    impl ToLine for xnl::OrganisationNameType {
        fn to_line(&self) -> String {
            let divisions = self.sub_division_name.iter().map(|name| name.to_string());
            joined([words(&self.name_element)].into_iter().chain(divisions), ", ")
        }
    }

    impl ToLine for xnl::PartyNameType {
        fn to_line(&self) -> String {
            let person = self.person_name.first().map(ToLine::to_line);
            let organisation = self.organisation_name.first().map(ToLine::to_line);
            let parts = joined(person.into_iter().chain(organisation), ", ");
            if parts.is_empty() { words(&self.name_line) } else { parts }
        }
    }

    impl ToLine for xpil::PersonDetailsType {
        fn to_line(&self) -> String {
            self.person_name.first().map(ToLine::to_line).unwrap_or_default()
        }
    }

    impl ToLine for xpil::OrganisationDetailsType {
        fn to_line(&self) -> String {
            self.organisation_name.first().map(ToLine::to_line).unwrap_or_default()
        }
    }

    impl ToLine for xpil::PartyType {
        fn to_line(&self) -> String {
            self.party_name.as_ref().map(ToLine::to_line).unwrap_or_default()
        }
    }
}
