//! Ways to reach a person or an organisation.

use xsdbind_runtime::bind::Tag;

use crate::sealed::Sealed;
use crate::{Result, Root};

/// For `PersonDetailsType`, `OrganisationDetailsType`, `PartyType` and their global elements.
pub trait ContactExt: Sealed + Clone {
    /// The edition's `xal::AddressType`.
    type Address;

    /// With one more telephone number, in one piece. It must have a digit.
    fn with_phone(self, number: &str) -> Result<Self>;

    /// With one more e-mail address. It must have an `@` inside it, and no space.
    fn with_email(self, address: &str) -> Result<Self>;

    /// With one more postal address.
    fn with_address(self, address: Self::Address) -> Self;

    /// A vCard 4.0 (RFC 6350) with the names, postal addresses, numbers and electronic addresses.
    ///
    /// It is escaped, and folded at 75 octets. Identifiers, contact hours and `OrganisationInfo`
    /// are left out.
    ///
    /// | CIQ | vCard |
    /// |---|---|
    /// | The first name | `FN`, and `N` from its marked parts |
    /// | Aliases and further names | `NICKNAME` |
    /// | An organisation's name and divisions | `ORG` |
    /// | An address | `ADR`. Its free lines come before the street |
    /// | A contact number | `TEL`, with its medium and a `Usage` such as `Business` as types |
    /// | An electronic address | `EMAIL`, `URL` or `IMPP`, or else a `NOTE` |
    ///
    /// ```
    /// # #[cfg(feature = "csd04")] {
    /// use edxl::prelude::*;
    ///
    /// let desk = edxl::csd04::xpil::OrganisationDetails::organisation("Fire, Rescue")?.with_email("desk@example.org")?;
    /// assert!(desk.to_vcard().contains("ORG:Fire\\, Rescue\r\nEMAIL:desk@example.org\r\n"));
    /// # }
    /// # Ok::<(), edxl::Error>(())
    /// ```
    fn to_vcard(&self) -> String;
}

/// The content is replaced in place, so that the element keeps what it was read with.
impl<T: Tag<Content: ContactExt>> ContactExt for Root<T> {
    type Address = <T::Content as ContactExt>::Address;

    fn with_phone(mut self, number: &str) -> Result<Self> {
        *self = T::Content::clone(&self).with_phone(number)?;
        Ok(self)
    }

    fn with_email(mut self, address: &str) -> Result<Self> {
        *self = T::Content::clone(&self).with_email(address)?;
        Ok(self)
    }

    fn with_address(mut self, address: Self::Address) -> Self {
        *self = T::Content::clone(&self).with_address(address);
        self
    }

    fn to_vcard(&self) -> String {
        T::Content::to_vcard(self)
    }
}

for_each_edition! {
    use edition::xpil::{
        CommunicationMediaTypeList as Medium, ContactNumberElementList as NumberPart,
        ContactNumbersContactNumber as Number, ElectronicAddressIdentifierTypeList as Service,
        ElectronicAddressIdentifiersElectronicAddressIdentifier as Account,
    };
    use edition::{xal, xnl, xpil};

    use super::ToLine;
    use super::lines::{Postal, joined};
    use super::marks::Marked;
    use super::vcard::Card;
    use crate::names::quoted;
    use crate::refusal;

    fn phone(number: &str) -> Result<Number> {
        if !number.contains(char::is_numeric) {
            return Err(refusal(format!("{} is not a telephone number", quoted(number))));
        }
        let whole = xpil::ContactNumbersContactNumberContactNumberElement::new(number.parse()?);
        let whole = if number.starts_with('+') { whole.marked(NumberPart::InternationalNumber) } else { whole };
        Ok(Number { contact_number_element: vec![whole], ..Number::new() }.marked(Medium::Telephone))
    }

    fn email(address: &str) -> Result<Account> {
        let has_both_sides = address.rsplit_once('@').is_some_and(|(user, host)| !user.is_empty() && !host.is_empty());
        if !has_both_sides || address.contains(char::is_whitespace) {
            return Err(refusal(format!("{} is not an e-mail address", quoted(address))));
        }
        Ok(Account::new(address.parse()?).marked(Service::Email))
    }

    fn add_person(card: &mut Card, names: &[xnl::PersonNameType]) {
        use xnl::PersonNameElementList::*;
        let Some((name, others)) = names.split_first() else { return };
        let parts = |marks: &[xnl::PersonNameElementList]| {
            let parts = name.name_element.iter().filter(|part| part.mark().is_some_and(|it| marks.contains(&it)));
            parts.map(|part| part.value.to_string()).collect::<Vec<_>>()
        };
        let components = [
            parts(&[LastName]),
            parts(&[FirstName]),
            parts(&[MiddleName, OtherName]),
            parts(&[PrecedingTitle, Title]),
            parts(&[GenerationIdentifier, Degree]),
        ];
        card.structured("N", &components);
        let aliases = parts(&[Alias]).into_iter().chain(others.iter().map(ToLine::to_line));
        aliases.for_each(|alias| card.text("NICKNAME", &[], &alias));
    }

    fn add_organisations(card: &mut Card, names: &[xnl::OrganisationNameType]) {
        for name in names {
            let whole = joined(name.name_element.iter().map(|part| part.as_str()), " ");
            let units = name.sub_division_name.iter().map(ToString::to_string);
            card.structured("ORG", &[whole].into_iter().chain(units).map(|it| vec![it]).collect::<Vec<_>>());
        }
    }

    fn add_address(card: &mut Card, address: &xal::AddressType) {
        let Postal { lines, locality, region, post_code, country } = address.into();
        // RFC 6350 would have the post office box and the extended address empty.
        card.structured("ADR", &[vec![], vec![], lines, vec![locality], vec![region], vec![post_code], vec![country]]);
    }

    fn add_number(card: &mut Card, number: &Number) {
        let parts = number.contact_number_element.iter().map(|part| match (part.mark(), part.value.trim()) {
            (Some(NumberPart::CountryCode), code) if !code.starts_with(['+', '0']) => format!("+{code}"),
            (Some(NumberPart::Extension), extension) => format!("ext. {extension}"),
            (Some(NumberPart::Pin), pin) => format!("PIN {pin}"),
            (_, text) => text.to_owned(),
        });
        let medium = number.mark().map(|medium| match medium {
            Medium::Cellphone => "cell",
            Medium::Fax => "fax",
            Medium::Pager => "pager",
            Medium::Telephone | Medium::Voip => "voice",
        });
        card.text("TEL", &[medium, setting(number.usage.as_deref())], &joined(parts, " "));
    }

    fn add_account(card: &mut Card, account: &Account) {
        let (address, types) = (account.value.trim(), [setting(account.usage.as_deref())]);
        match account.mark() {
            Some(Service::Email) => card.text("EMAIL", &types, address),
            Some(Service::Url) if address.contains(':') => card.uri("URL", address),
            Some(Service::Sip | Service::Jabber | Service::Skype) if address.contains(':') => card.uri("IMPP", address),
            Some(Service::Sip) => card.uri("IMPP", &format!("sip:{address}")),
            Some(Service::Jabber) => card.uri("IMPP", &format!("xmpp:{address}")),
            Some(service) => card.text("NOTE", &[], &format!("{service}: {address}")),
            None if email(address).is_ok() && !address.contains(':') => card.text("EMAIL", &types, address),
            None => card.text("NOTE", &[], address),
        }
    }

    /// CIQ leaves `Usage` open.
    fn setting(usage: Option<&str>) -> Option<&'static str> {
        match usage?.trim().to_ascii_lowercase().as_str() {
            "work" | "business" | "office" => Some("work"),
            "home" | "personal" | "residential" => Some("home"),
            _ => None,
        }
    }

    macro_rules! contacts {
        ($type:ty, |$party:ident| $names:expr) => {
            impl ContactExt for $type {
                type Address = xal::AddressType;

                fn with_phone(mut self, number: &str) -> Result<Self> {
                    let all = self.contact_numbers.get_or_insert_with(|| xpil::ContactNumbersType::new(Vec::new()));
                    all.contact_number.push(phone(number)?);
                    Ok(self)
                }

                fn with_email(mut self, address: &str) -> Result<Self> {
                    let none = || xpil::ElectronicAddressIdentifiersType::new(Vec::new());
                    let all = self.electronic_address_identifiers.get_or_insert_with(none);
                    all.electronic_address_identifier.push(email(address)?);
                    Ok(self)
                }

                fn with_address(mut self, address: xal::AddressType) -> Self {
                    self.addresses.get_or_insert_with(|| xpil::AddressesType::new(Vec::new())).address.push(address);
                    self
                }

                fn to_vcard(&self) -> String {
                    let $party = self;
                    let (people, organisations): (&[_], &[_]) = $names;
                    let is_organisation = people.is_empty() && !organisations.is_empty();
                    let mut card = Card::new(if is_organisation { "org" } else { "individual" }, &self.to_line());
                    add_person(&mut card, people);
                    add_organisations(&mut card, organisations);
                    self.addresses.iter().flat_map(|all| &all.address).for_each(|it| add_address(&mut card, it));
                    self.contact_numbers.iter().flat_map(|all| &all.contact_number).for_each(|it| add_number(&mut card, it));
                    let accounts = self.electronic_address_identifiers.iter().flat_map(|all| &all.electronic_address_identifier);
                    accounts.for_each(|it| add_account(&mut card, it));
                    card.finish()
                }
            }
        };
    }

    contacts!(xpil::PersonDetailsType, |person| (&person.person_name, &[]));
    contacts!(xpil::OrganisationDetailsType, |organisation| (&[], &organisation.organisation_name));
    contacts!(xpil::PartyType, |party| match &party.party_name {
        Some(name) => (&name.person_name, &name.organisation_name),
        None => (&[], &[]),
    });
}
