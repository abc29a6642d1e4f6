//! Each family of schema faults: what is said, and where. A `»` marks the place of each fault.

use std::fmt::Write;

use xsdbind::{Config, Diagnostic, ErrorKind, Schema, SchemaLimits, XsdVersion};

const START: &str =
    r#"<schema xmlns="http://www.w3.org/2001/XMLSchema" xmlns:t="urn:t" targetNamespace="urn:t">"#;

fn faults(body: &str) -> Vec<Diagnostic> {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("main.xsd");
    std::fs::write(&path, format!("{START}\n{}\n</schema>", body.replace('»', ""))).unwrap();
    let original = r#"<simpleType name="S"><restriction base="int"/></simpleType>
        <group name="G"><sequence><element name="a"/></sequence></group>
        <attributeGroup name="A"><attribute name="a" use="required"/></attributeGroup>"#;
    std::fs::write(directory.path().join("other.xsd"), format!("{START}{original}</schema>"))
        .unwrap();
    Config::new()
        .schemas(&[path])
        .xsd(XsdVersion::V1_0)
        .load()
        .err()
        .map_or_else(Vec::new, |error| error.into_diagnostics())
}

/// The faults are exactly those marked, and each says its part of `messages`.
#[track_caller]
fn refuses(body: &str, messages: &[&str]) {
    let mut places = Vec::new();
    for (line, text) in (2..).zip(body.lines()) {
        let marks = text.chars().zip(1..).filter(|(c, _)| *c == '»');
        places.extend(marks.zip(0..).map(|((_, column), before)| (line, column - before)));
    }
    let faults = faults(body);
    let shown: Vec<String> = faults.iter().map(Diagnostic::to_string).collect();
    let locations = faults.iter().map(|fault| fault.location.as_ref().unwrap());
    assert_eq!(locations.map(|at| (at.line, at.column)).collect::<Vec<_>>(), places, "{shown:#?}");
    assert_eq!(shown.len(), messages.len());
    for (shown, message) in shown.iter().zip(messages) {
        assert!(shown.contains("main.xsd:") && shown.contains(message), "{shown}");
    }
}

#[track_caller]
fn accepts(body: &str) {
    refuses(body, &[]);
}

fn with_content(content: &str) -> String {
    format!(r#"<complexType name="T">{content}</complexType>"#)
}

fn derived(method: &str, base: &str, own: &str) -> String {
    let step =
        if own.starts_with('!') { format!("<{method} »base") } else { format!("<{method} base") };
    let own = own.trim_start_matches('!');
    format!(
        r#"<complexType name="B">{base}</complexType>
        <complexType name="D"><complexContent>{step}="t:B">{own}</{method}></complexContent></complexType>"#
    )
}

#[test]
fn elements_and_attributes_follow_the_schema_for_schemas() {
    refuses(r#"<»elemnt name="a"/>"#, &["did you mean `xs:element`?"]);
    refuses(r#"<element »Name="a"/>"#, &["did you mean `name`?"]);
    refuses(r#"<element name="a" »minOccurs="0"/>"#, &["a top-level `xs:element` cannot have"]);
    refuses(r#"<element »name="t:a"/>"#, &["`t:a` is not a valid `name`"]);
    refuses(r#"<»simpleType name="S"/>"#, &["needs `xs:restriction`, `xs:list` or `xs:union`"]);
    refuses(r#"<element name="a">»hello</element>"#, &["cannot hold text"]);
    refuses(r#"<element name="a" id="x"/><element name="b" »id="x"/>"#, &["`x` is used twice"]);
    refuses(r#"<element name="a" default="1" »fixed="1"/>"#, &["both `default` and `fixed`"]);
    refuses(
        r#"<element name="a" »type="int"><complexType/></element>"#,
        &["both `type` and an inline"],
    );
    refuses(
        &with_content(r#"<attribute name="a"/><»sequence/>"#),
        &["must come before `xs:attribute`"],
    );
    refuses(&with_content(r#"<sequence »minOccurs="2"/>"#), &["more than `maxOccurs`"]);
}

#[test]
fn xsd_1_1_is_named_unless_it_is_marked_as_such() {
    refuses(&with_content(r#"<»assert test="@a"/>"#), &["`xs:assert` is XSD 1.1"]);
    refuses(&with_content("<»openContent/>"), &["`xs:openContent` is XSD 1.1"]);
    refuses(r#"<»override schemaLocation="other.xsd"/>"#, &["`xs:override` is XSD 1.1"]);
    refuses(r#"<element name="a"><»alternative type="int"/></element>"#, &["is XSD 1.1"]);
    refuses(r#"<element name="a" »type="dateTimeStamp"/>"#, &["is XSD 1.1"]);
    refuses(&with_content(r#"<anyAttribute »notQName="a"/>"#), &["is XSD 1.1"]);
    let vc = r#"xmlns:vc="http://www.w3.org/2007/XMLSchema-versioning""#;
    accepts(&format!(
        r#"<element name="a" type="dateTimeStamp" {vc} vc:minVersion="1.1"/>
        <element name="a" type="dateTimeStamp" {vc} vc:typeAvailable="dateTimeStamp"/>
        <element name="a" type="dateTime" {vc} vc:maxVersion="1.1"/>
        <element name="b" substitutionGroup="t:a"/>"#
    ));
}

#[test]
fn each_undefined_name_is_reported_once_with_its_near_miss() {
    refuses(
        r#"<complexType name="Order"><attribute name="a" »type="strng"/></complexType>
        <element name="a" »type="t:order"/>
        <element name="b" »type="Order"/>
        <element name="c" »type="x:Order"/>
        <element name="d" xmlns:o="urn:o" »type="o:Other"/>
        <attribute name="e" »type="t:Order"/>
        <element name="follows" substitutionGroup="t:a" type="int" default="x"/>"#,
        &[
            "the type `strng` is not defined (help: did you mean `string`?)",
            "did you mean `Order`?",
            "there is one in the namespace `urn:t`",
            "the prefix `x` is not declared",
            "which this file does not import",
            "is a complex type, but a simple one is needed",
        ],
    );
    refuses(r#"<element name="a"/><element »name="a"/>"#, &["the element `a` is defined twice"]);
}

#[test]
fn a_location_that_fails_is_a_fault_once_something_from_it_is_needed() {
    let import = r#"<import namespace="urn:o" »schemaLocation="https://example.org/o.xsd"/>"#;
    let uses = r#"<element name="a" xmlns:o="urn:o" type="o:A"/><element name="b" xmlns:o="urn:o" type="o:B"/>"#;
    accepts(&import.replace('»', ""));
    refuses(&format!("{import}{uses}"), &["xsdbind fetch"]);
    refuses(
        r#"<include »schemaLocation="absent.xsd"/><element name="a" type="t:A"/>"#,
        &["absent.xsd"],
    );
    refuses(
        r#"<import namespace="urn:o" »schemaLocation="other.xsd"/>"#,
        &["needs one for the namespace `urn:o`"],
    );
    refuses(r#"<import »namespace="urn:t"/>"#, &["its own target namespace"]);
}

#[test]
fn circles_are_reported_where_they_close() {
    refuses(
        r#"<simpleType name="A"><restriction base="t:B"/></simpleType>
        <simpleType name="B"><list »itemType="t:A"/></simpleType>
        <group name="G"><sequence><group »ref="t:G" minOccurs="0"/></sequence></group>
        <attributeGroup name="H"><attributeGroup »ref="t:H"/></attributeGroup>
        <element name="e" »substitutionGroup="t:e"/>"#,
        &[
            "`A` is derived from itself",
            "`G` contains itself",
            "`H` contains itself",
            "its own substitution group",
        ],
    );
    accepts(
        r#"<group name="G"><sequence><element name="a"><complexType>
        <group ref="t:G" minOccurs="0"/></complexType></element></sequence></group>"#,
    );
}

#[test]
fn simple_types_and_their_values_must_agree() {
    let restricted = |base, facets| {
        format!(
            r#"<simpleType name="S"><restriction base="{base}">{facets}</restriction></simpleType>"#
        )
    };
    refuses(
        &restricted("int", r#"<enumeration value="1"/><enumeration »value="x"/>"#),
        &["enumeration value"],
    );
    refuses(&restricted("int", r#"<length »value="1"/>"#), &["length"]);
    refuses(&restricted("string", r#"<pattern »value="("/>"#), &["pattern"]);
    refuses(
        &restricted("string", r#"<length value="1"/><»length value="1"/>"#),
        &["only one `xs:length`"],
    );
    refuses(
        &restricted("NOTATION", r#"<enumeration »value="t:png"/>"#),
        &["`t:png` is not declared"],
    );
    refuses(
        r#"<simpleType name="S"><list »itemType="IDREFS"/></simpleType>"#,
        &["cannot be lists"],
    );
    refuses(
        r#"<element name="a" type="int" »default="x"/>"#,
        &["the default value `x` does not fit"],
    );
    refuses(r#"<attribute name="a" type="ID" »fixed="x"/>"#, &["an ID cannot have a fixed value"]);
    refuses(r#"<element name="a" »default="x"><complexType/></element>"#, &["cannot hold text"]);
}

#[test]
fn derivation_respects_final_and_the_kind_of_content() {
    refuses(
        r##"<simpleType name="S" final="#all"><restriction base="int"/></simpleType>
        <simpleType name="L"><list »itemType="t:S"/></simpleType>
        <element name="head" type="int" final="restriction"/>
        <element name="a" type="short" »substitutionGroup="t:head"/>
        <element name="b" type="date" »substitutionGroup="t:head"/>"##,
        &[
            "final for derivation by list",
            "is final for the way",
            "`xs:date` is not derived from `xs:int`",
        ],
    );
    let all = r#"<all><element name="a"/></all>"#;
    refuses(
        &derived("extension", all, r#"!<sequence><element name="b"/></sequence>"#),
        &["is XSD 1.1"],
    );
    refuses(&derived("restriction", all, "!"), &["requires elements"]);
    refuses(
        &with_content(r#"<complexContent><extension »base="int"/></complexContent>"#),
        &["is a simple type"],
    );
    let nested = with_content(r#"<sequence><»group ref="t:G"/></sequence>"#);
    refuses(&format!(r#"<group name="G">{all}</group>{nested}"#), &["must be the whole content"]);
}

#[test]
fn attributes_are_distinct_and_restriction_only_narrows_them() {
    let base = r#"<attribute name="a" type="int" use="required"/><attribute name="f" type="int" fixed="1"/>"#;
    refuses(&derived("extension", base, r#"<»attribute name="a"/>"#), &["declared twice"]);
    for (own, message) in [
        (r#"<»attribute name="a" type="int"/>"#, "cannot make it optional"),
        (r#"<»attribute name="a" type="long" use="required"/>"#, "derived from `xs:int`"),
        (r#"<»attribute name="f" type="int" fixed="2"/>"#, "keep the fixed value"),
        (r#"<»attribute name="new"/>"#, "cannot add it"),
    ] {
        refuses(&derived("restriction", base, own), &[message]);
    }
    accepts(&derived("restriction", base, r#"<attribute name="f" type="byte" fixed="+01"/>"#));
    let ids = r#"<attribute name="a" type="ID"/><»attribute name="b" type="ID"/>"#;
    refuses(&with_content(ids), &["both IDs"]);
    let union = derived(
        "extension",
        r###"<anyAttribute namespace="##other"/>"###,
        r###"<anyAttribute namespace="##local"/>"###,
    );
    refuses(&union.replace("<extension", "<»extension"), &["cannot express the union"]);
}

#[test]
fn content_models_are_unambiguous_and_consistent() {
    let sequence = |particles: &str| with_content(&format!("<sequence>{particles}</sequence>"));
    refuses(
        &sequence(r#"<element name="a" minOccurs="0"/><»element name="a"/>"#),
        &["ambiguous: `a`"],
    );
    refuses(&sequence(r#"<any maxOccurs="4000000000"/><»element name="a"/>"#), &["ambiguous: `a`"]);
    accepts(&sequence(
        r#"<any minOccurs="4000000000" maxOccurs="4000000000"/><element name="a"/>"#,
    ));
    let group = r#"<element name="head"/><element name="member" substitutionGroup="t:head"/>"#;
    let either = sequence(r#"<element ref="t:head" minOccurs="0"/><»element ref="t:member"/>"#);
    refuses(&format!("{group}{either}"), &["ambiguous: `member`"]);
    refuses(
        &sequence(r#"<element name="a" type="int"/><»element name="a" type="long"/>"#),
        &["has another type"],
    );
}

#[test]
fn a_restriction_allows_no_more_than_its_base() {
    let base =
        r#"<sequence><element name="a" type="int"/><element name="b" minOccurs="0"/></sequence>"#;
    for (own, message) in [
        (
            r#"<»element name="a" type="int" maxOccurs="2"/><element name="b"/>"#,
            "`a` occurs 1 to 2 times, but once",
        ),
        (
            r#"<»element name="a" type="long"/><element name="b"/>"#,
            "a type that restricts `xs:int`",
        ),
        (r#"<»element name="a" type="int" nillable="true"/>"#, "is nillable"),
        (r#"<element name="a" type="int"/><»element name="c"/>"#, "allows the element `c`"),
        (r#"<»element name="b"/>"#, "`a` that the base requires is left out"),
    ] {
        refuses(&derived("restriction", base, &format!("<sequence>{own}</sequence>")), &[message]);
    }
    let repeated = |name| {
        format!(r#"<sequence><element ref="t:{name}" minOccurs="0" maxOccurs="9"/></sequence>"#)
    };
    let group = r#"<element name="head"/><element name="member" substitutionGroup="t:head"/>"#;
    accepts(&format!("{group}{}", derived("restriction", &repeated("head"), &repeated("member"))));
}

#[test]
fn identity_constraints_use_the_xpath_subset_and_match_their_keys() {
    refuses(
        r#"<element name="a">
          <key name="k"><selector xpath=".//t:b | child::*"/><field xpath="c/@t:*"/></key>
          <key name="p"><selector »xpath="b[1]"/><field »xpath="@c/d"/></key>
          <key name="q"><selector »xpath="@b"/><field »xpath="x:c"/></key>
          <keyref name="r" »refer="t:k"><selector xpath="."/><field xpath="."/><field xpath="c"/></keyref>
        </element>"#,
        &[
            "`b[1]` is not a name",
            "must be the last step",
            "only a field",
            "prefix `x`",
            "2 here, but 1",
        ],
    );
}

#[test]
fn a_redefinition_builds_on_its_original() {
    refuses(
        r#"<redefine schemaLocation="other.xsd">
          <simpleType »name="S"><restriction base="short"/></simpleType>
          <simpleType »name="New"><restriction base="short"/></simpleType>
          <group name="G"><sequence><»element name="b"/></sequence></group>
          <»attributeGroup name="A"/>
        </redefine>"#,
        &[
            "must have that type as its base",
            "has no `xs:simpleType` named `New`",
            "the group that it redefines",
            "cannot drop it",
        ],
    );
}

/// `first`, then `length` definitions, each made by `link` from its number and the one before.
fn chain(first: &str, length: usize, link: impl Fn(usize, usize) -> String) -> String {
    (1..=length).fold(first.to_owned(), |mut body, n| {
        writeln!(body, "{}", link(n, n - 1)).unwrap();
        body
    })
}

#[test]
fn what_would_explode_meets_a_limit() {
    let group = r#"<group name="G0"><sequence><element name="a"/></sequence></group>"#;
    let simple = r#"<simpleType name="S0"><restriction base="int"/></simpleType>"#;
    let bodies = [
        chain(simple, 5000, |n, m| {
            format!(r#"<simpleType name="S{n}"><restriction base="t:S{m}"/></simpleType>"#)
        }),
        chain(simple, 60, |n, m| {
            format!(r#"<simpleType name="S{n}"><union memberTypes="t:S{m} t:S{m}"/></simpleType>"#)
        }),
        chain(group, 60, |n, m| {
            format!(
                r#"<group name="G{n}"><sequence><group ref="t:G{m}"/><group ref="t:G{m}"/></sequence></group>"#
            )
        }),
        chain(group, 200, |n, m| {
            format!(
                r#"<group name="G{n}"><sequence><choice><group ref="t:G{m}"/></choice></sequence></group>"#
            )
        }),
        with_content(&format!("{}{}", "<sequence>".repeat(100_000), "</sequence>".repeat(100_000))),
    ];
    for body in bodies {
        let [fault] = &faults(&body)[..] else { panic!("not one fault: {}", &body[..300]) };
        assert_eq!(fault.kind, ErrorKind::Limit);
        assert!(fault.to_string().contains("raise `SchemaLimits::"), "{fault}");
    }
}

#[test]
fn the_size_of_the_files_and_the_number_of_faults_are_bounded() {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("main.xsd");
    let text = format!("{START}{}</schema>", "<stray/>".repeat(10));
    std::fs::write(&path, &text).unwrap();
    let faults = |bytes| {
        let mut limits = SchemaLimits::default();
        (limits.bytes, limits.errors) = (bytes, 2);
        let error = Config::new().schemas(&[&path]).limits(limits).load().unwrap_err();
        error.diagnostics().iter().map(|fault| fault.kind).collect::<Vec<_>>()
    };
    assert_eq!(faults(text.len() - 1), [ErrorKind::Limit]);
    assert_eq!(faults(text.len()), [ErrorKind::Schema, ErrorKind::Schema, ErrorKind::Limit]);
}

#[test]
fn the_deepest_nesting_allowed_fits_the_stack_of_a_thread() {
    let start = r#"<sequence minOccurs="0"><element name="a"/><choice>"#.repeat(125);
    let particle = format!(r#"{start}<element name="b"/>{}"#, "</choice></sequence>".repeat(125));
    accepts(&derived("restriction", &particle, &particle));
}

#[test]
fn a_schema_reads_the_same_however_it_was_saved() {
    let body = format!(
        "{START}\n<element name=\"café\" fixed=\"é\n&word;\"/>\n<element name=\"é\" type=\"t:Absent\"/></schema>"
    );
    let text = |encoding| {
        format!(
            "<?xml version=\"1.0\" encoding=\"{encoding}\"?><!DOCTYPE schema [<!ENTITY word \"noir\">]>{body}"
        )
    };
    let utf_16 = |text: String, bytes: fn(u16) -> [u8; 2]| -> Vec<u8> {
        format!("\u{FEFF}{text}").encode_utf16().flat_map(bytes).collect()
    };
    let forms = |text: &dyn Fn(&'static str) -> String| {
        [
            format!("\u{FEFF}{}", text("UTF-8")).into_bytes(),
            text("UTF-8").replace('\n', "\r\n").into_bytes(),
            text("ISO-8859-1").chars().map(|c| u8::try_from(c).unwrap()).collect(),
            utf_16(text("UTF-16"), u16::to_le_bytes),
            utf_16(text("UTF-16"), u16::to_be_bytes),
        ]
    };
    let directory = tempfile::tempdir().unwrap();
    let load = |bytes: Vec<u8>| {
        let path = directory.path().join("café noir.xsd");
        std::fs::write(&path, bytes).unwrap();
        Schema::load(&[path])
    };
    for bytes in forms(&text) {
        let error = load(bytes).unwrap_err().to_string();
        assert!(
            error.ends_with("café noir.xsd:4:19: the type `t:Absent` is not defined"),
            "{error}"
        );
    }
    for bytes in forms(&|encoding| text(encoding).replace("t:Absent", "int")) {
        let schema = load(bytes).unwrap();
        schema.validate(r#"<café xmlns="urn:t">é noir</café>"#).unwrap();
        schema.validate(r#"<café xmlns="urn:t">noir</café>"#).unwrap_err();
    }
}

#[test]
fn an_abstract_member_of_a_substitution_group_restricts_its_head() {
    let elements = r#"<element name="plant"/><element name="rock" abstract="true"/>
        <element name="tree" substitutionGroup="t:plant" abstract="true"/>
        <element name="moss" substitutionGroup="t:plant" abstract="true"/>
        <element name="fir" substitutionGroup="t:tree" abstract="true"/>
        <element name="oak" substitutionGroup="t:tree"/><element name="ash" substitutionGroup="t:fir"/>"#;
    let of =
        |name: &str| format!(r#"<sequence minOccurs="0"><element ref="t:{name}"/></sequence>"#);
    for member in ["tree", "moss", "fir"] {
        accepts(&(derived("restriction", &of("plant"), &of(member)) + elements));
    }
    let both = r#"<sequence minOccurs="0"><choice><element ref="t:oak"/><element ref="t:ash"/></choice></sequence>"#;
    accepts(&(derived("restriction", both, &of("tree")) + elements));
    for (base, own) in [("plant", "rock"), ("fir", "tree")] {
        let own = of(own).replace("<element", "<»element");
        refuses(&(derived("restriction", &of(base), &own) + elements), &["not a restriction"]);
    }
}

#[test]
fn the_work_on_a_restriction_is_in_proportion_to_its_width() {
    const WIDTH: usize = 2000;
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("wide.xsd");
    let group = |tag: &str| {
        let members =
            (0..WIDTH).map(|index| format!(r#"<element name="e{index}" minOccurs="0"/>"#));
        format!("<{tag}>{}</{tag}>", members.collect::<String>())
    };
    let repeated = group("choice").replace("<choice>", r#"<choice maxOccurs="unbounded">"#);
    let mut limits = SchemaLimits::default();
    limits.particles = 4 * WIDTH;
    for (base, own) in
        [(group("sequence"), "sequence"), (group("all"), "all"), (repeated, "sequence")]
    {
        let body = derived("restriction", &base, &group(own));
        std::fs::write(&path, format!("{START}{body}</schema>")).unwrap();
        Config::new().schemas(&[&path]).limits(limits).load().unwrap();
    }
}
