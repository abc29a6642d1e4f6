//! XSD 1.1 in the loader and the validator. Generated types are tested in `tests/json`.

#![cfg(feature = "xsd11")]

use std::fs;

use xsdbind::{Config, Result, Schema, XsdVersion};

const START: &str = "<schema xmlns='http://www.w3.org/2001/XMLSchema' xmlns:t='urn:t' targetNamespace='urn:t' \
    xmlns:vc='http://www.w3.org/2007/XMLSchema-versioning'";

/// The first file is given. Each is the rest of the start tag, and the body.
fn with_files<T>(files: &[(&str, &str)], run: impl FnOnce(Config) -> T) -> T {
    let directory = tempfile::tempdir().unwrap();
    for (index, (attributes, body)) in files.iter().enumerate() {
        let text = format!("{START} {attributes}>\n{body}</schema>");
        fs::write(directory.path().join(format!("{index}.xsd")), text).unwrap();
    }
    run(Config::new().schemas(&[directory.path().join("0.xsd")]))
}

fn load(body: &str) -> Result<Schema> {
    with_files(&[("", body)], |config| config.xsd(XsdVersion::V1_1).load())
}

fn root(content: &str) -> String {
    format!("<element name='r'><complexType>{content}</complexType></element>")
}

fn accepts(schema: &Schema, attributes: &str, content: &str) -> bool {
    schema.validate(format!("<t:r xmlns:t='urn:t' {attributes}>{content}</t:r>")).is_ok()
}

#[test]
fn the_version_is_1_0_unless_the_set_cannot_be() {
    let double = "<element name='r' type='double'/>";
    let takes_plus_inf = |attributes: &str, more: &str| {
        let schema =
            with_files(&[(attributes, &format!("{double}{more}"))], |it| it.load().unwrap());
        accepts(&schema, "", "+INF")
    };
    assert!(!takes_plus_inf("", ""));
    assert!(takes_plus_inf("vc:minVersion='1.1'", ""));
    assert!(takes_plus_inf("", "<element name='s' type='dateTimeStamp'/>"));
    assert!(takes_plus_inf("", "<attribute name='a' inheritable='true'/>"));
    assert!(!takes_plus_inf("", "<element name='s' type='dateTimeStamp' vc:minVersion='1.1'/>"));
    assert!(accepts(&load(double).unwrap(), "", "+INF"));
}

#[test]
fn a_test_that_cannot_be_evaluated_is_a_located_fault() {
    for (test, complaint) in [("1 +", "at character 4"), ("nothing()", "nothing"), ("p:a", "`p`")] {
        let error = load(&root(&format!("<assert test='{test}'/>"))).unwrap_err().to_string();
        assert!(error.contains("0.xsd:2:40: ") && error.contains(complaint), "{error}");
    }
}

#[test]
fn an_override_reaches_through_includes_and_takes_their_defaults() {
    let replaced = root("<sequence><element name='b'/></sequence>");
    let files = [
        (
            "",
            &*format!(
                "<override schemaLocation='1.xsd'>{replaced}<element name='idle'/></override>"
            ),
        ),
        ("", "<include schemaLocation='2.xsd'/>"),
        ("elementFormDefault='qualified'", &root("<sequence><element name='a'/></sequence>")),
    ];
    let schema = with_files(&files, |config| config.load().unwrap());
    assert_eq!(
        ["<t:b/>", "<b/>", "<t:a/>"].map(|it| accepts(&schema, "", it)),
        [true, false, false]
    );
    assert!(schema.validate("<idle xmlns='urn:t'/>").is_err());
}

#[test]
fn a_restriction_is_judged_by_what_it_accepts() {
    let restricts = |base: &str, own: &str| {
        let own =
            format!("<complexContent><restriction base='t:B'>{own}</restriction></complexContent>");
        load(&format!("<complexType name='B'>{base}</complexType>{}", root(&own))).map(drop)
    };
    let (a, b) = ("<element name='a'/>", "<element name='b' form='qualified'/>");
    restricts(
        &format!("<all>{a}{b}</all>"),
        &format!("<choice><sequence>{a}{b}</sequence><sequence>{b}{a}</sequence></choice>"),
    )
    .unwrap();
    let open = "<openContent><any processContents='lax' notQName='t:b'/></openContent>";
    restricts(
        &format!("{open}<sequence>{a}</sequence>"),
        &format!("<sequence><element name='c'/>{a}</sequence>"),
    )
    .unwrap();
    let error = restricts(
        &format!("{open}<sequence>{a}</sequence>"),
        &format!("<sequence>{a}{b}</sequence>"),
    );
    assert!(error.unwrap_err().to_string().contains("starts `a, b`"));
}

#[test]
fn attribute_groups_may_be_circular_and_a_default_one_applies() {
    let groups = "<attributeGroup name='A'><attribute name='a' use='required'/><attributeGroup ref='t:B'/></attributeGroup>\
        <attributeGroup name='B'><attributeGroup ref='t:A'/><attribute name='b' type='int'/></attributeGroup>";
    let schema =
        with_files(&[("defaultAttributes='t:A'", &(root("") + groups))], |it| it.load().unwrap());
    assert_eq!(
        ["a='' b='1'", "a='' b='x'", "b='1'"].map(|it| accepts(&schema, it, "")),
        [true, false, false]
    );
}

#[test]
fn an_element_may_have_several_ids_and_heads() {
    let heads =
        "<element name='h'/><element name='i'/><element name='m' substitutionGroup='t:h t:i'/>";
    let content = "<sequence><element ref='t:h'/><element ref='t:i'/><element name='id' type='ID' maxOccurs='2'/></sequence>\
        <attribute name='a' type='ID'/><attribute name='b' type='ID'/>";
    let schema = load(&(root(content) + heads)).unwrap();
    assert!(accepts(&schema, "a='x' b='x'", "<t:m/><t:m/><id>x</id><id>y</id>"));
}

#[test]
fn the_owners_choices_hold_for_open_content() {
    let body = root("<openContent><any/></openContent><sequence><element name='a'/></sequence>");
    let is_accepted = |choose: fn(Config) -> Config, content| {
        accepts(&with_files(&[("", &body)], |it| choose(it).load().unwrap()), "", content)
    };
    assert!(!is_accepted(|it| it, "<x/><a/>"));
    assert!(is_accepted(|it| it.wildcards(xsdbind::Wildcards::Lax), "<x/><a/>"));
    assert!(is_accepted(|it| it.alias("x", "a"), "<x/>"));
}

#[test]
fn a_crate_turns_the_feature_on_only_if_it_needs_it() {
    for (content, needs_it) in
        [("<assert test='@a'/>", true), ("<anyAttribute notQName='a'/>", false)]
    {
        let out = tempfile::tempdir().unwrap();
        with_files(&[("", &root(content))], |it| it.generate_crate(out.path(), "c", None)?.write())
            .unwrap();
        for file in ["Cargo.toml", "src/lib.rs"] {
            assert_eq!(
                fs::read_to_string(out.path().join(file)).unwrap().contains("xsd11"),
                needs_it
            );
        }
    }
}

#[test]
fn what_a_wildcard_skips_is_untyped_for_an_assertion() {
    for (process, expected) in [("skip", "untypedAtomic"), ("lax", "int")] {
        let content = format!(
            "<sequence><any processContents='{process}'/></sequence>\
            <assert xmlns:xs='http://www.w3.org/2001/XMLSchema' test='data(*/@t:n) instance of xs:{expected}'/>"
        );
        let schema = load(&(root(&content) + "<attribute name='n' type='int'/>")).unwrap();
        assert!(accepts(&schema, "", "<x t:n='1'/>"), "{process}");
    }
}

#[test]
fn only_an_enumeration_lets_a_notation_in() {
    let restriction = |facet| format!("<restriction base='NOTATION'>{facet}</restriction>");
    for (definition, text, is_valid) in [
        (restriction("<enumeration value='t:png'/>"), "t:png", true),
        (restriction(""), "t:png", false),
        (restriction("<pattern value='.*'/>"), "t:png", false),
        ("<list itemType='NOTATION'/>".to_owned(), "t:png", false),
        ("<union memberTypes='int NOTATION'/>".to_owned(), "t:png", false),
        ("<union memberTypes='int NOTATION'/>".to_owned(), "1", true),
    ] {
        let holder = root(
            "<sequence><element name='e' type='t:N' minOccurs='0'/></sequence>\
            <attribute name='a' type='t:N'/>",
        );
        let types = format!(
            "<notation name='png' public='p'/><simpleType name='N'>{definition}</simpleType>"
        );
        let schema = load(&(types + &holder)).unwrap();
        let verdicts = [
            accepts(&schema, &format!("a='{text}'"), ""),
            accepts(&schema, "", &format!("<e>{text}</e>")),
        ];
        assert_eq!(verdicts, [is_valid; 2], "{definition}");
    }
}
