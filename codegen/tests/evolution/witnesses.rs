//! The documents that show breaks.

use xsdbind::cli::{Reported, Witness, compare_schemas};

use crate::support::*;

fn lines(old: &str, new: &str) -> Vec<Reported> {
    compare_schemas(&load(old), &load(new), true).unwrap().lines
}

/// That of the first line with this aspect.
#[track_caller]
fn witness(old: &str, new: &str, aspect: &str) -> String {
    let line = lines(old, new).into_iter().find(|it| it.change.aspect == aspect).expect(aspect);
    let Some(Witness::Found { document, .. }) = line.witness else { panic!("{}", line.change) };
    assert_eq!(line.change.documents, Breaking);
    load(old).validate(&document).unwrap();
    load(new).validate(&document).unwrap_err();
    document
}

/// The type lies two optional elements down, behind a choice.
fn simple(base: &str, facets: &str) -> String {
    let inner = "<complexType><sequence><element name='v' type='t:V' minOccurs='0'/></sequence></complexType>";
    root(&format!(
        "<choice minOccurs='0'><element name='a' type='int'/><element name='b'>{inner}</element></choice>"
    )) + &format!(
        "<simpleType name='V'><restriction base='{base}'>{facets}</restriction></simpleType>"
    )
}

fn pattern(pattern: &str) -> String {
    simple("string", &format!("<pattern value='{pattern}'/>"))
}

#[test]
fn each_facet_has_a_value_at_its_edge() {
    for (base, facet, old, new) in [
        ("string", "maxLength", "900", "899"),
        ("hexBinary", "minLength", "1", "2"),
        ("NMTOKENS", "maxLength", "30", "29"),
        ("int", "maxInclusive", "1000000", "999999"),
        ("date", "minExclusive", "2020-01-01", "2020-01-02"),
        ("decimal", "totalDigits", "12", "11"),
        ("decimal", "fractionDigits", "9", "8"),
    ] {
        let [old, new] = [old, new].map(|it| simple(base, &format!("<{facet} value='{it}'/>")));
        witness(&old, &new, facet);
    }
}

#[test]
fn patterns_are_decided() {
    let document = witness(&pattern("[a-z]{3}[0-9]|xyzzy"), &pattern("[a-z]+[0-9]"), "pattern");
    assert!(document.contains("<v>xyzzy</v>"), "{document}");
    let wider = lines(&pattern("[a-c]{2,3}"), &pattern(r"\w+"));
    assert!(wider[0].change.documents == Compatible && wider[0].witness.is_none());
    witness(&pattern(r"\d"), &pattern("[0-9]"), "pattern");
}

#[test]
fn structure() {
    let old = "<sequence><element name='a' type='int' nillable='true' maxOccurs='50'/><element name='b' type='int' minOccurs='0'/></sequence><attribute name='x' type='int'/>";
    let unique = "</complexType><unique name='u'><selector xpath='a'/><field xpath='.'/></unique>";
    for (from, to, aspect) in [
        ("'50'", "'49'", "occurrences"),
        (" minOccurs='0'", "", "occurrences"),
        (" nillable='true'", "", "nillable"),
        ("'b'", "'c'", "name"),
        ("</sequence>", "<element name='c'/></sequence>", "element"),
        ("sequence>", "choice>", "content model"),
        ("'x'", "'x' use='required'", "use"),
        ("'x'", "'x' fixed='1'", "fixed value"),
        ("'x' type='int'", "'x' type='byte'", "type"),
        ("<attribute name='x' type='int'/>", "", "attribute"),
        (old, "<attribute name='x' type='int'/>", "element"),
        ("</complexType>", unique, "identity constraint"),
    ] {
        witness(&root(old), &root(old).replace(from, to), aspect);
    }
}

#[test]
fn a_wildcard_reaches_a_global_attribute() {
    let old = root("<anyAttribute/>") + "<attribute name='x' type='int'/>";
    witness(&old, &old.replace("'int'", "'byte'"), "type");
}

#[test]
fn mixed_text() {
    let old = root("<sequence><element name='a'/></sequence>");
    witness(&old.replace("<complexType", "<complexType mixed='true'"), &old, "content");
}

#[test]
fn each_of_several_changes_gets_its_own() {
    let listing = |words: &str| {
        simple(
            "string",
            &String::from_iter(words.chars().map(|it| format!("<enumeration value='{it}'/>"))),
        )
    };
    let moved = whole(&listing("z")).replace("urn:t", "urn:new");
    let found =
        lines(&listing("xyz"), &moved).into_iter().filter_map(|line| match line.witness? {
            Witness::Found { document, .. } => {
                Some(["<v>x<", "<v>y<"].map(|it| document.contains(it)))
            }
            _ => panic!("{}", line.change),
        });
    assert_eq!(Vec::from_iter(found), [[false, false], [true, false], [false, true]]);
}

#[test]
fn another_break_proves_nothing_of_a_possible_one() {
    // No value of the old type fails the new pattern, but every document lacks the new attribute.
    let schema = |facet: &str, attribute: &str| {
        simple("boolean", facet).replace("</choice>", &format!("</choice>{attribute}"))
    };
    let new = schema("<pattern value='true|false|0|1'/>", "<attribute name='x' use='required'/>");
    let lines = lines(&schema("", ""), &new);
    let line = lines.iter().find(|it| it.change.aspect == "pattern").unwrap();
    assert!(
        line.change.documents == PossiblyBreaking
            && matches!(line.witness, Some(Witness::NotFound))
    );
}

#[test]
fn an_unused_type_is_reached_only_by_name() {
    let [old, new] = ["9", "8"]
        .map(|it| simple("string", &format!("<length value='{it}'/>")).replace("t:V", "date"));
    assert!(matches!(lines(&old, &new)[0].witness, Some(Witness::Unreached)));
    let [old, new] = [old, new].map(|it| it.replace("'date'", "'string'"));
    assert!(witness(&old, &new, "length").contains("xsi:type"));
}
