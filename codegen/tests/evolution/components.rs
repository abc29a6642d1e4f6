//! Changes to declarations, types and wildcards.

use crate::support::*;

fn holding(particles: &str) -> String {
    root(&format!("<sequence>{particles}</sequence>"))
}

#[test]
fn layout_prefixes_order_and_documentation_do_not_count() {
    let directory = tempfile::tempdir().unwrap();
    let (a, b) = ("<element name='a' type='t:B'/>", "<complexType name='B'/>");
    write(directory.path(), "part.xsd", b);
    let note = "<annotation><documentation>Words.</documentation></annotation>";
    let moved = whole(&format!("{note}<include schemaLocation='part.xsd'/>{a}"));
    let moved =
        write(directory.path(), "new.xsd", &moved.replace("t:B", "p:B").replace(":t=", ":p="));
    let changes = load(&format!("{a}{b}")).diff(&xsdbind::Schema::load(&[moved]).unwrap()).unwrap();
    assert_eq!(shown(&changes), "");
    assert_lines(LIBRARY, LIBRARY, &[]);
}

#[test]
fn a_rename_is_one_line() {
    let renamed = |from, to, line| assert_lines(LIBRARY, &LIBRARY.replace(from, to), &[line]);
    renamed("\"library\"", "\"Library\"", ("/t:library", "name", Breaking, Compatible));
    renamed("\"library\"", "\"archive\"", ("/t:library", "name", Breaking, Breaking));
    renamed("\"title\"", "\"heading\"", ("t:Item/title", "name", Breaking, Breaking));
    renamed("\"state\"", "\"condition\"", ("t:Item/@state", "name", Breaking, Breaking));
    renamed("Shelf\"", "Rack\"", ("t:Shelf", "name", PossiblyBreaking, Breaking));
    renamed("Clerk\"", "Warden\"", ("t:Clerk", "name", PossiblyBreaking, Breaking));
    renamed("Person\"", "Human\"", ("t:Person", "name", Compatible, Breaking));
    let nested = |name| {
        holding(&format!(
            "<element name='{name}'><complexType><sequence><element name='x'><complexType/></element></sequence></complexType></element>"
        ))
    };
    assert_lines(&nested("a"), &nested("b"), &[("/t:r/a", "name", Breaking, Breaking)]);
}

#[test]
fn an_inherited_change_is_reported_at_the_base() {
    let edited = |from, to, line| assert_lines(LIBRARY, &LIBRARY.replace(from, to), &[line]);
    let price = r#""t:Price" minOccurs="0""#;
    edited(price, r#""t:Price""#, ("t:Item/price", "occurrences", Breaking, Breaking));
    let age = r#"<attribute name="age" type="unsignedByte" use="optional"/>"#;
    edited(age, "", ("t:Person/@age", "attribute", Breaking, Breaking));
    edited("unsignedByte", "int", ("t:Person/@age", "type", Compatible, Breaking));
    edited(
        r#"default="new""#,
        r#"default="worn""#,
        ("t:Item/@state", "default", Compatible, Compatible),
    );
}

#[test]
fn a_new_namespace_breaks_everything_and_hides_nothing() {
    let moved = LIBRARY.replace("urn:t", "urn:u").replace(r#"value="20""#, r#"value="30""#);
    assert_lines(
        LIBRARY,
        &moved,
        &[
            ("/", "target namespace", Breaking, Compatible),
            ("t:Title", "maxLength", Compatible, Compatible),
        ],
    );
}

#[test]
fn a_new_global_breaks_only_what_a_wildcard_let_through() {
    let (element, attribute) =
        ("<element name='n' type='int'/>", "<attribute name='n' type='int'/>");
    let closed = holding("<any processContents='skip'/>");
    assert_lines(
        &closed,
        &format!("{closed}{element}{attribute}"),
        &[
            ("/@t:n", "attribute", Compatible, Compatible),
            ("/t:n", "element", Compatible, Breaking),
        ],
    );
    let other = holding("<any namespace='##other' processContents='lax'/>");
    assert_catches(&other, &(other.clone() + element), "<t:r NS><o:x><t:n/></o:x></t:r>");
    let untyped = "<element name='r'/>";
    assert_catches(untyped, &format!("{untyped}{attribute}"), "<t:r NS t:n='x'/>");
    let lax = root("<anyAttribute processContents='lax'/>");
    assert_catches(&lax, &(lax.clone() + attribute), "<t:r NS t:n='x'/>");
    assert_catches(
        &lax,
        &root("<attribute name='n' type='int'/><anyAttribute processContents='lax'/>"),
        "<t:r NS n='x'/>",
    );
    let strict = root("<anyAttribute/>");
    assert_catches(&(strict.clone() + attribute), &strict, "<t:r NS t:n='1'/>");
}

#[test]
fn wildcards_may_widen_and_relax() {
    let any = |attributes| holding(&format!("<any {attributes}/>"));
    let (narrow, wide) =
        (any("namespace='urn:o' processContents='lax'"), any("processContents='skip'"));
    assert_lines(&narrow, &wide, &[("/t:r/*", "wildcard", Compatible, Compatible)]);
    assert_lines(&wide, &narrow, &[("/t:r/*", "wildcard", Breaking, Compatible)]);
    assert_catches(&narrow, &any("namespace='urn:o'"), "<t:r NS><o:x/></t:r>");
    let (all, some) = (
        root("<anyAttribute processContents='skip'/>"),
        root("<anyAttribute namespace='##local' processContents='skip'/>"),
    );
    assert_lines(&some, &all, &[("/t:r", "attribute wildcard", Compatible, Compatible)]);
    assert_catches(&all, &some, "<t:r NS o:x=''/>");
    let declared = root("<attribute name='n' type='int'/><anyAttribute processContents='skip'/>");
    assert_lines(&declared, &all, &[("/t:r/@n", "attribute", Compatible, Breaking)]);
}

#[test]
fn substitution_groups() {
    let base = holding("<element ref='t:h'/>") + "<element name='h' type='int'/>";
    let member = base.clone() + "<element name='m' type='int' substitutionGroup='t:h'/>";
    let apart = base.clone() + "<element name='m' type='int'/>";
    let aspect = "membership of the substitution group";
    assert_lines(&base, &member, &[("/t:m", "element", Compatible, Breaking)]);
    assert_lines(&apart, &member, &[("/t:m", aspect, Compatible, Breaking)]);
    assert_lines(&member, &apart, &[("/t:m", aspect, Breaking, Breaking)]);
    let document = "<t:r NS><t:m>1</t:m></t:r>";
    assert_catches(&member, &member.replace("name='h'", "name='h' block='substitution'"), document);
    assert_catches(&member, &member.replace("name='m'", "name='m' abstract='true'"), document);
    let spelt_out = apart.replace(
        "<element ref='t:h'/>",
        "<choice><element ref='t:h'/><element ref='t:m'/></choice>",
    );
    assert_eq!(worst(&diff(&spelt_out, &member)), Compatible);
}

#[test]
fn what_xsi_type_named_must_still_stand() {
    let named = "<element name='r' type='t:B'/><complexType name='B'/>";
    let derived = format!(
        "{named}<complexType name='D'><complexContent><extension base='t:B'/></complexContent></complexType>"
    );
    let document = "<t:r NS xsi:type='t:D'/>";
    assert_catches(named, &root(""), "<t:r NS xsi:type='t:B'/>");
    assert_catches(&derived, named, document);
    assert_catches(&derived, &format!("{named}<complexType name='D'/>"), document);
    for edit in ["name='r' block='extension'", "name='B' block='#all'", "name='D' abstract='true'"]
    {
        assert_catches(&derived, &derived.replace(&edit[..8], edit), document);
    }
    let typed = |name| format!("<element name='r' type='{name}'/>");
    assert_catches(&typed("int"), &typed("string"), "<t:r NS xsi:type='xs:int'>1</t:r>");
    assert_lines(&typed("int"), &typed("long"), &[("/t:r", "type", Compatible, Breaking)]);
    assert_lines(
        &format!("{named}<complexType name='Unused'/>"),
        named,
        &[("t:Unused", "type", Compatible, Breaking)],
    );
}

#[test]
fn nil_defaults_fixed_values_text_and_form() {
    let element = |attributes| format!("<element name='r' type='decimal' {attributes}/>");
    assert_catches(&element("nillable='true'"), &element(""), "<t:r NS xsi:nil='true'/>");
    assert_lines(
        &element(""),
        &element("nillable='true'"),
        &[("/t:r", "nillable", Compatible, Breaking)],
    );
    assert_catches(&element("default='1'"), &element(""), "<t:r NS/>");
    assert_catches(
        &element("default='1'"),
        &element("default='1.5'"),
        "<t:r NS xsi:type='xs:int'/>",
    );
    assert_catches(&element("default='1'"), &element("fixed='1'"), "<t:r NS>2</t:r>");
    assert_lines(&element("fixed='1'"), &element("fixed='1.0'"), &[]);
    assert_lines(
        &element("fixed='1'"),
        &element("default='1'"),
        &[("/t:r", "value", Compatible, Compatible)],
    );
    let fixed = |name| root(&format!("<attribute name='a' type='{name}' fixed='1'/>"));
    assert_catches(&fixed("int"), &fixed("string"), "<t:r NS a='01'/>");
    let plain = holding("<element name='a' minOccurs='0' type='int'/>");
    let mixed = plain.replace("<complexType", "<complexType mixed='true'");
    assert_lines(&plain, &mixed, &[("/t:r", "content", Compatible, Breaking)]);
    assert_catches(&mixed, &plain, "<t:r NS>text</t:r>");
    let qualified = plain.replace("name='a'", "name='a' form='qualified'");
    assert_lines(&plain, &qualified, &[("/t:r/a", "form", Breaking, Compatible)]);
}

#[test]
fn identity() {
    let schema = |attribute: &str, constraint: &str| {
        let child = format!(
            "<element name='e' maxOccurs='9'><complexType><attribute name='k' {attribute}/><attribute name='to' type='IDREF'/></complexType></element>"
        );
        let constraint = match constraint {
            "" => String::new(),
            tag => format!("<{tag} name='{tag}'><selector xpath='e'/><field xpath='@k'/></{tag}>"),
        };
        format!(
            "<element name='r'><complexType><sequence>{child}</sequence></complexType>{constraint}</element>"
        )
    };
    let (text, twice) = ("type='string'", "<t:r NS><e k='a'/><e k=' a'/></t:r>");
    assert_catches(&schema("type='token'", ""), &schema("type='token'", "unique"), twice);
    assert_catches(&schema(text, "unique"), &schema("type='token'", "unique"), twice);
    assert_catches(&schema("type='NCName'", ""), &schema("type='ID'", ""), twice);
    assert_catches(
        &schema("type='ID'", ""),
        &schema("type='NCName'", ""),
        "<t:r NS><e k='a' to='a'/></t:r>",
    );
    let bare = "<t:r NS><e/><e/></t:r>";
    assert_catches(&schema(text, "unique"), &schema(text, "key"), bare);
    assert_catches(&schema(text, "unique"), &schema("type='string' default='a'", "unique"), bare);
    assert_eq!(worst(&diff(&schema(text, "key"), &schema(text, "unique"))), Compatible);
    assert_lines(
        &schema(text, "key"),
        &schema(text, ""),
        &[("/t:r", "identity constraint", Compatible, Compatible)],
    );
}

#[test]
fn recursive_types_may_replace_each_other() {
    let tree = |name: &str, most: u8| {
        format!(
            "<complexType name='{name}'><sequence><element name='e' type='t:{name}' minOccurs='0' maxOccurs='{most}' block='#all'/></sequence></complexType>"
        )
    };
    let schema =
        |name| format!("<element name='r' type='t:{name}'/>{}{}", tree("Two", 2), tree("Three", 3));
    assert_lines(&schema("Three"), &schema("Two"), &[("/t:r", "type", Breaking, Breaking)]);
    assert_lines(&schema("Two"), &schema("Three"), &[("/t:r", "type", PossiblyBreaking, Breaking)]);
}
