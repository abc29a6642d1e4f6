//! Sample documents.

use std::collections::BTreeSet;

use xsdbind::SampleSize::{Full, Minimal, Varied};

use crate::support::*;

/// Checks that every size can be made from several seeds, and gives them all, end to end.
#[track_caller]
fn samples(body: &str) -> String {
    let schema = load(body);
    let samples = (0..9).map(|seed| schema.sample("r", seed, SIZES[seed as usize % 3]).unwrap());
    samples.inspect(|sample| schema.validate(sample).unwrap()).collect()
}

#[track_caller]
fn assert_refused(body: &str, words: &str, line: u64) {
    let error = load(body).sample("r", 0, Varied).unwrap_err();
    assert!(error.first().message.contains(words), "{error}");
    assert_eq!(error.first().location.as_ref().unwrap().line, line, "{error}");
}

fn restricted(base: &str, facets: &str) -> String {
    let facets = facets.split(' ').filter_map(|facet| facet.split_once('='));
    let facets: String = facets.map(|(tag, value)| format!("<{tag} value='{value}'/>")).collect();
    format!(
        "<element name='r' type='t:T'/>\n<simpleType name='T'><restriction base='{base}'>{facets}</restriction></simpleType>"
    )
}

fn names(document: &str) -> BTreeSet<String> {
    let document = roxmltree::Document::parse(document).unwrap();
    let elements = document.descendants().filter(|node| node.is_element());
    elements.map(|node| node.tag_name().name().to_owned()).collect()
}

#[test]
fn a_seed_gives_one_document_everywhere() {
    let sample = |seed, size| load(LIBRARY).sample("library", seed, size).unwrap();
    assert_eq!(sample(0, Minimal), include_str!("library-minimal.xml").replace("\r\n", "\n"));
    assert_eq!(sample(7, Varied), sample(7, Varied));
    assert_ne!(sample(7, Varied), sample(8, Varied));
}

#[test]
fn sizes_leave_out_or_put_in_what_is_optional() {
    let schema = load(LIBRARY);
    for seed in 0..5 {
        let minimal = names(&schema.sample("library", seed, Minimal).unwrap());
        assert_eq!(minimal.len(), 5, "{minimal:?}");
        let full = names(&schema.sample("library", seed, Full).unwrap());
        let all = "motto book disc price pages sizes shelf holds loan until notice em extra";
        assert!(all.split(' ').all(|name| full.contains(name)), "{full:?}");
    }
    let varied: String =
        (0..30).map(|seed| schema.sample("library", seed, Varied).unwrap()).collect();
    assert!(varied.contains("xsi:nil") && varied.contains(r#"xsi:type="t:Book""#));
}

#[test]
fn every_built_in_type_has_values() {
    let types = "anyType anySimpleType string normalizedString token language Name NCName ID IDREF IDREFS \
        ENTITY ENTITIES NMTOKEN NMTOKENS boolean decimal integer nonPositiveInteger negativeInteger long \
        int short byte nonNegativeInteger unsignedLong unsignedInt unsignedShort unsignedByte \
        positiveInteger float double duration dateTime time date gYearMonth gYear gMonthDay gDay gMonth \
        hexBinary base64Binary anyURI QName";
    let elements: String =
        types.split(' ').map(|it| format!("<element name='{it}' type='{it}'/>")).collect();
    assert!(samples(&root(&format!("<sequence>{elements}</sequence>"))).contains("<gDay>---"));
}

#[test]
fn facets_are_met_together() {
    for (base, facets) in [
        ("string", "pattern=(ab|c)+d length=37"),
        ("string", r"pattern=\p{IsGreek}{3}[\p{Lu}-[A-Z]]"),
        ("string", r"pattern=[&lt;&amp;]\t\r\n"),
        ("token", "minLength=5000 maxLength=5001"),
        ("anyURI", "pattern=urn:[a-z]{2}:.+ maxLength=9"),
        ("hexBinary", "length=3 pattern=FF.*"),
        ("base64Binary", "length=4"),
        ("decimal", "minExclusive=0.001 maxExclusive=0.002"),
        ("decimal", "maxExclusive=-1000 totalDigits=5 fractionDigits=1"),
        ("decimal", "pattern=[0-9][0-9].[0-9][0-9] maxInclusive=20"),
        ("integer", "minExclusive=100000000000000000000000000000000000000000000"),
        ("int", r"pattern=\d{6} minInclusive=7 maxInclusive=9"),
        ("double", "minExclusive=1e300"),
        ("float", "minExclusive=-0.0002 maxExclusive=-0.0001"),
        ("dateTime", r"pattern=\d\d\d\d-\d\d-\d\dT\d\d:\d\d:\d\d[-,+]\d\d:\d\d"),
        ("date", "minExclusive=1066-10-13 maxExclusive=1066-10-15"),
        ("duration", "minExclusive=P100Y"),
        ("QName", "enumeration=t:a enumeration=int"),
        ("QName", "pattern=p:[a-c]"),
        ("NMTOKENS", r"length=4 pattern=a(\s[b-d])*"),
        ("token", "enumeration=a enumeration=bb enumeration=ccc length=2"),
    ] {
        samples(&restricted(base, facets));
    }
    let second = "<simpleType name='U'><restriction base='string'><pattern value='.*7.*x'/></restriction></simpleType>";
    samples(&(restricted("t:U", "pattern=[a-z]{9}[0-9][a-z]") + second));
}

#[test]
fn references_get_something_to_refer_to() {
    let optional_id = "<sequence><element name='e' minOccurs='0'><complexType><attribute name='id' type='ID'/></complexType></element></sequence>";
    samples(&root(&format!("{optional_id}<attribute name='to' type='IDREF' use='required'/>")));
    samples(&root(&format!(
        "{optional_id}<attribute name='to' type='IDREF' fixed='x' use='required'/>"
    )));
    assert!(!samples(&root("<attribute name='to' type='IDREF'/>")).contains("to="));
    let keyed = |kind: &str, least: u32| {
        format!(
            "<element name='r'><complexType><sequence>
               <element name='k' type='{kind}' minOccurs='{least}' maxOccurs='unbounded'/><element name='to' type='{kind}'/>
             </sequence></complexType>
             <key name='key'><selector xpath='k'/><field xpath='.'/></key>
             <keyref name='ref' refer='t:key'><selector xpath='to'/><field xpath='.'/></keyref></element>"
        )
    };
    for (kind, least) in [("int", 0), ("int", 300), ("boolean", 2), ("date", 40)] {
        samples(&keyed(kind, least));
    }
    assert_refused(&keyed("boolean", 3), "used twice under the constraint `key`", 2);
}

#[test]
fn recursion_ends_and_dead_ends_are_avoided() {
    samples(&root(
        "<choice><sequence><element ref='t:r' minOccurs='3' maxOccurs='3'/></sequence><element name='leaf'/></choice>",
    ));
    samples(&root("<sequence><any minOccurs='0' maxOccurs='unbounded'/></sequence>"));
    samples(&root(
        "<sequence minOccurs='4000000000' maxOccurs='unbounded'><element name='a' minOccurs='0'/></sequence>",
    ));
    assert!(
        samples(
            &root("<sequence><element ref='t:r'/></sequence>")
                .replace("name='r'", "name='r' nillable='true'")
        )
        .contains("nil")
    );
    samples(&root("<sequence><any minOccurs='9' maxOccurs='9'/></sequence>"));
    let undeclared = "<sequence><any namespace='urn:o'/></sequence>";
    assert!(samples(&root(undeclared)).contains("xsi:type"));
    let optional = format!(
        "<sequence><element name='a' minOccurs='0'><complexType>{undeclared}</complexType></element></sequence>"
    );
    assert!(!samples(&root(&optional)).contains("xsi:type"));
    let barren = restricted("int", "pattern=x").replace("name='r'", "name='no'");
    let choice = root(
        "<choice><element ref='t:no'/><element name='yes'/></choice><attribute name='a' type='t:T'/>",
    );
    assert!(samples(&(barren + &choice)).contains("<yes"));
}

#[test]
fn what_cannot_be_met_is_named_at_its_place() {
    assert_refused(
        &restricted("string", "pattern=a{3} maxLength=2"),
        "pattern `a{3}`, maxLength 2",
        3,
    );
    assert_refused(&restricted("string", "minLength=4000000000"), "minLength 4000000000", 3);
    assert_refused(
        &root("<sequence><element ref='t:r'/></sequence>"),
        "`r` must contain itself",
        2,
    );
    let many =
        "<sequence>\n<element name='a' minOccurs='4000000000' maxOccurs='unbounded'/></sequence>";
    assert_refused(&root(many), "more than 100000 elements", 3);
    let head =
        root("<sequence>\n<element ref='t:h'/></sequence>") + "<element name='h' abstract='true'/>";
    assert_refused(&head, "`h` is abstract", 3);
    assert_refused(
        "<element name='r' type='t:T'/><complexType name='T' abstract='true'/>",
        "type of `r` is abstract",
        2,
    );
    assert_refused(
        &root("<attribute name='to' type='IDREF' use='required'/>"),
        "no element has the ID",
        2,
    );
}

#[test]
fn the_root_has_three_spellings() {
    let schema = load(LIBRARY);
    for name in ["disc", "t:disc", "{urn:t}disc"] {
        assert!(schema.sample(name, 0, Minimal).unwrap().contains("<t:disc "));
    }
    assert!(schema.sample("item", 0, Minimal).is_ok());
    let error = schema.sample("libary", 0, Minimal).unwrap_err();
    assert_eq!(error.first().help.as_deref(), Some("did you mean `library`?"));
}
