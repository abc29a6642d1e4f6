//! The types that csd04 adds, and the slips that only its text has.

use edxl::ErrorKind::{Malformed, Missing, Unexpected};

use super::each::support::*;

#[test]
fn limited_string() {
    let [longest, too_long] = [1024, 1025].map(|count| "ø".repeat(count));
    let spaces = " ".repeat(1025);
    assert_boundary::<ct::LimitedString>(&["", " a \t b ", &longest], &[&too_long, &spaces]);
}

#[test]
fn a_name_part_is_read_by_either_attribute_and_written_by_one() {
    let name = |attribute| {
        format!("<it><xnl:nameElement xnl:{attribute}='Title'>Dr</xnl:nameElement></it>")
    };
    let stored = read_verbatim::<xnl::PersonNameType>(&name("ElementKind")).unwrap();
    assert_eq!(stored.name_element[0].element_kind, Some(xnl::PersonNameElementList::Title));
    assert_round_trip(&stored, &name("ElementType"));

    #[cfg(feature = "cli")]
    {
        let json = serde_json::to_string(&stored).unwrap();
        assert!(json.contains("ElementType"), "{json}");
        let old = json.replace("ElementType", "ElementKind");
        assert_eq!(serde_json::from_str::<xnl::PersonNameType>(&old).unwrap(), stored);
    }
}

#[test]
fn free_text() {
    let mut text = ct::FreeTextType::new(of("Road closed"));
    let default = "<ct:defaultText>Road closed</ct:defaultText>";
    assert_round_trip(&text, &element("it", default));

    let other = ct::AlternateTextType::new("nb", of("Stengt vei"));
    assert_round_trip(&other, "<it ct:language='nb'>Stengt vei</it>");
    text.alternate_text.push(other);
    let other = "<ct:alternateText ct:language='nb'>Stengt vei</ct:alternateText>";
    assert_round_trip(&text, &format!("<it>{default}{other}</it>"));
    assert_refused(read::<ct::AlternateTextType>("<it>Stengt</it>"), Missing, &["language`"]);
}

#[test]
fn the_examples_of_people_and_organizations_use_the_names_of_csd02() {
    let person = element("ct:personDetails", NAME) + &element("ct:timeValue", TIME);
    let copied = read_verbatim::<ct::PersonTimePairType>(&element("signed", &person));
    assert_refused(copied, Unexpected, &["`PersonName`", "`personName`"]);
    let copied = read_verbatim::<ct::PersonDetailsType>(&element("ct:personDetails", NAME));
    assert_refused(copied, Unexpected, &["`PersonName`", "`personName`"]);

    let name = element("xnl:OrganisationName", &element("xnl:NameElement", "Harbour watch"));
    let copied = read_verbatim::<ct::OrganizationInformationType>(&element("agency", &name));
    assert_refused(copied, Unexpected, &["`OrganisationName`", "`organisationName`"]);
}

#[test]
fn the_example_of_a_value_list_closes_with_the_name_of_csd02() {
    let xml = "<tags><ct:valueListURI>urn:a</ct:ValueListURI><ct:value>b</ct:value></tags>";
    assert_refused(read_verbatim::<ct::ValueListType>(xml), Malformed, &["ct:valueListURI"]);
}
