//! People, organisations and vCards, in both editions.

use edxl::Result;
use edxl::prelude::*;

use crate::xml;

/// Each property as the `ical` crate unfolds and splits it. It leaves the escapes in.
fn parsed(card: &str) -> Vec<String> {
    assert!(
        card.split("\r\n").all(|line| line.len() <= 75 && !line.contains(['\r', '\n'])),
        "{card}"
    );
    let mut cards = ical::VcardParser::new(card.as_bytes());
    let properties = cards.next().unwrap().unwrap().properties;
    assert!(cards.next().is_none());
    let each = properties.into_iter().map(|property| {
        let types = property.params.into_iter().flatten().flat_map(|(_, values)| values);
        [property.name].into_iter().chain(types).chain(property.value).collect::<Vec<_>>().join("|")
    });
    each.collect()
}

macro_rules! in_each_edition {
    ($($edition:ident)*) => {$(
        #[test]
        fn $edition() -> Result<()> {
            use edxl::$edition::{ct, xal, xpil};
            let address = xal::AddressType::postal("1 Mill Road", "Phoenix", "AZ", "85004", "US")?;
            assert_eq!(address.to_line(), "1 Mill Road, Phoenix, AZ 85004, US");
            let person = xpil::PersonDetails::first_last("Ada", "King; Noel")?
                .with_phone("+1 602 555 0100")?
                .with_email("ada@example.org")?
                .with_address(address);
            assert_eq!(xpil::PersonDetails::from_xml(person.to_xml()?)?, person);
            assert_eq!(parsed(&person.to_vcard()), [
                "VERSION|4.0", "KIND|individual", r"FN|Ada King\; Noel", r"N|King\; Noel;Ada;;;",
                "ADR|;;1 Mill Road;Phoenix;AZ;85004;US", "TEL|voice|+1 602 555 0100", "EMAIL|ada@example.org",
            ]);

            let long = "Røde Kors, 救援 \\ ".repeat(12) + "END:VCARD";
            let organisation = xpil::OrganisationDetailsType::organisation(&long)?;
            let escaped = long.replace('\\', r"\\").replace(',', r"\,");
            assert_eq!(parsed(&organisation.to_vcard())[1..], ["KIND|org".into(), format!("FN|{escaped}"), format!("ORG|{escaped}")]);
            organisation.clone().with_email("nobody").unwrap_err();
            organisation.with_phone("none").unwrap_err();

            assert!(ct::EdxlLocationType::geocode("urn:example:fips", ["04013"])?.to_xml_as("at")?.contains(">04013<"));
            ct::EdxlLocationType::geocode("urn:example:fips", [""; 0]).unwrap_err();
            Ok(())
        }
    )*};
}

in_each_edition!(csd02 csd04);

#[test]
fn a_card_has_each_kind_of_number_and_account() -> Result<()> {
    let part = |kind, text| {
        format!("<xpil:ContactNumberElement xpil:Type='{kind}'>{text}</xpil:ContactNumberElement>")
    };
    let account = |kind, text| {
        format!(
            "<xpil:ElectronicAddressIdentifier xpil:Type='{kind}'>{text}</xpil:ElectronicAddressIdentifier>"
        )
    };
    let party = edxl::csd02::xpil::Party::from_xml(xml(&format!(
        "<xpil:Party><xpil:PartyName><xnl:NameLine>Duty desk</xnl:NameLine></xpil:PartyName>
        <xpil:ContactNumbers><xpil:ContactNumber xpil:CommunicationMediaType='Fax' xpil:Usage='Business'>{}</xpil:ContactNumber></xpil:ContactNumbers>
        <xpil:ElectronicAddressIdentifiers>{}</xpil:ElectronicAddressIdentifiers></xpil:Party>",
        [part("CountryCode", "47"), part("LocalNumber", "5550"), part("Extension", "2")].concat(),
        [account("URL", "https://example.org/a b,c"), account("SIP", "a@example.org"), account("ICQ", "7")].concat(),
    )))?;
    assert_eq!(
        parsed(&party.to_vcard())[2..],
        [
            "FN|Duty desk",
            "TEL|fax|work|+47 5550 ext. 2",
            "URL|https://example.org/a%20b,c",
            "IMPP|sip:a@example.org",
            "NOTE|ICQ: 7"
        ]
    );
    Ok(())
}
