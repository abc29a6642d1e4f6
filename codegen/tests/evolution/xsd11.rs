//! `diff` and `sample` on the constructs of XSD 1.1.

use crate::support::{Compatible, SIZES, assert_catches, diff, load, root, shown, worst};

const DEPOT: &str = include_str!("../../../tests/json/schemas/depot.xsd");

/// So that both sides are XSD 1.1.
fn modern(body: &str) -> String {
    format!("{body}<element name='stamp' type='dateTimeStamp'/>")
}

#[test]
fn a_schema_equals_itself() {
    assert_eq!(shown(&diff(DEPOT, DEPOT)), "");
}

#[test]
fn no_break_passes_for_compatible() {
    let number = |facets: &str| {
        format!(
            "<element name='r'><simpleType><restriction base='int'>{facets}</restriction></simpleType></element>"
        )
    };
    let date = |facets: &str| number(facets).replace("'int'", "'date'");
    let open = |mode: &str, members: &str| {
        root(&format!(
            "<openContent mode='{mode}'><any processContents='skip'/></openContent><sequence><element name='a'/>{members}</sequence>"
        ))
    };
    let any =
        |rest: &str| root(&format!("<sequence><any processContents='skip' {rest}/></sequence>"));
    let asserted =
        |rest: &str| root(&format!("<attribute name='a' {rest}/><assert test='not(@a = 1)'/>"));
    let chosen = |test: &str, name: &str| {
        format!("<element name='r'><alternative test='{test}' type='{name}'/></element>")
    };
    let all = |most: u8| {
        root(&format!("<all><element name='a' maxOccurs='{most}'/><element name='b'/></all>"))
    };
    let ordered = root(
        "<choice><sequence><element name='a' maxOccurs='2'/><element name='b'/></sequence><sequence><element name='b'/><element name='a' maxOccurs='2'/></sequence></choice>",
    );
    for (old, new, content) in [
        (root(""), root("<assert test='@a'/>"), ""),
        (number(""), number("<assertion test='$value gt 1'/>"), "1"),
        (date(""), date("<explicitTimezone value='required'/>"), "2020-01-01"),
        (open("interleave", ""), open("suffix", ""), "<x/><a/>"),
        (
            open("suffix", ""),
            open("suffix", "<element name='x' type='int' minOccurs='0'/>"),
            "<a/><x/>",
        ),
        (any(""), any("notQName='t:x'"), "<t:x/>"),
        (
            any("notQName='##defined'"),
            any("notQName='##defined'") + "<element name='x'/>",
            "<t:x/>",
        ),
        (asserted("type='int'"), asserted("type='int' default='1'"), ""),
        (chosen("@a", "int"), chosen("not(@a)", "int"), "x"),
        (chosen("not(@a)", "int"), chosen("not(@a)", "byte"), "300"),
        (all(3), all(2), "<a/><b/><a/><a/>"),
        (all(2), ordered, "<a/><b/><a/>"),
    ] {
        assert_catches(&modern(&old), &modern(&new), &format!("<t:r NS>{content}</t:r>"));
    }
}

#[test]
fn dropping_an_assertion_or_adding_an_optional_child_is_compatible() {
    let with = |members: &str, asserts: &str| {
        modern(&root(&format!(
            "<sequence><element name='a' type='int'/>{members}</sequence>{asserts}"
        )))
    };
    let (old, optional) =
        (with("", "<assert test='a gt 1'/>"), "<element name='b' type='int' minOccurs='0'/>");
    for new in [with("", ""), with(optional, "<assert test='a gt 1'/>")] {
        let changes = diff(&old, &new);
        assert_eq!((changes.len(), worst(&changes)), (1, Compatible), "{}", shown(&changes));
    }
}

#[test]
fn samples_select_their_alternatives() {
    let schema = load(DEPOT);
    let samples = SIZES.into_iter().flat_map(|size| (0..4).map(move |seed| (size, seed)));
    let all =
        String::from_iter(samples.map(|(size, seed)| schema.sample("depot", seed, size).unwrap()));
    assert!(all.contains(r#"kind="crate""#) && all.contains(r#"kind="tank""#), "{all}");
}

#[test]
fn a_sample_names_the_assertion_that_it_cannot_meet() {
    let schema = load(&root("<attribute name='a'/><assert test=\"@a = 'open sesame'\"/>"));
    let error = schema.sample("r", 1, SIZES[0]).unwrap_err().to_string();
    assert!(error.contains("cannot make a sample") && error.contains("open sesame"), "{error}");
}
