//! Changes to simple types.

use xsdbind::{SampleSize, Verdict};

use crate::support::*;

/// `int maxInclusive=5`, `list:int maxLength=2` or `union:int,date`, as the type of an attribute.
fn schema(short: &str) -> String {
    let (base, facets) = short.split_once(' ').unwrap_or((short, ""));
    let facets = facets.split_whitespace().filter_map(|facet| facet.split_once('='));
    let facets: String = facets.map(|(tag, value)| format!("<{tag} value='{value}'/>")).collect();
    let base = match base.split_once(':') {
        Some(("list", item)) => format!("<list itemType='{item}'/>"),
        Some((_, members)) => format!("<union memberTypes='{}'/>", members.replace(',', " ")),
        None => format!("<restriction base='{base}'/>"),
    };
    let restriction = format!("<restriction><simpleType>{base}</simpleType>{facets}</restriction>");
    root(&format!(
        "<attribute name='a' use='required'><simpleType>{restriction}</simpleType></attribute>"
    ))
}

#[rustfmt::skip]
const CASES: &[(&str, &str, Verdict)] = &[
    ("string maxLength=5", "string maxLength=6", Compatible),
    ("string maxLength=5", "string maxLength=4", Breaking),
    ("string length=5", "string minLength=1 maxLength=5", Compatible),
    ("string", "string minLength=1", Breaking),
    ("NCName", "NCName minLength=1", Compatible),
    ("token maxLength=5", "string maxLength=5", PossiblyBreaking),
    ("string maxLength=5", "token maxLength=5", Compatible),
    ("string minLength=1", "token minLength=1", PossiblyBreaking),
    ("string enumeration=a enumeration=b", "token enumeration=b enumeration=a", Compatible),
    ("token enumeration=a", "string enumeration=a", PossiblyBreaking),
    ("token enumeration=a enumeration=b", "token enumeration=a", Breaking),
    ("token enumeration=a enumeration=b", "token pattern=[a-c] maxLength=1", Compatible),
    ("token enumeration=1 enumeration=2", "int", Compatible),
    ("int enumeration=1 enumeration=2", "token enumeration=1 enumeration=2", Breaking),
    ("int enumeration=1 enumeration=2", "byte maxInclusive=2", Compatible),
    ("string", "string enumeration=a", Breaking),
    ("string pattern=[a-z]+", "string pattern=[a-z0-9]+", PossiblyBreaking),
    ("string pattern=[a-z]+", "string pattern=[0-9] pattern=[a-z]+", Compatible),
    ("string pattern=[a-z]+", "string", Compatible),
    ("int", "long", Compatible),
    ("long", "int", Breaking),
    ("long minInclusive=0 maxInclusive=9", "byte totalDigits=1", Compatible),
    ("int minInclusive=0", "unsignedInt", Breaking),
    ("unsignedByte", "short", Compatible),
    ("int", "decimal fractionDigits=0", Compatible),
    ("decimal fractionDigits=0", "integer", PossiblyBreaking),
    ("decimal", "double", Compatible),
    ("double", "decimal", Breaking),
    ("decimal maxExclusive=5", "decimal maxInclusive=5", Compatible),
    ("decimal maxInclusive=5", "decimal maxExclusive=5", Breaking),
    ("decimal minInclusive=-5", "decimal minExclusive=-5.01", Compatible),
    ("decimal totalDigits=2", "decimal totalDigits=2 maxExclusive=100", Compatible),
    ("decimal totalDigits=2", "decimal totalDigits=2 maxExclusive=99", Breaking),
    ("decimal fractionDigits=2", "decimal fractionDigits=1", Breaking),
    ("double maxInclusive=9", "double maxInclusive=1e1", Compatible),
    ("date minInclusive=2020-01-01", "date minInclusive=2019-01-01", Compatible),
    ("date minInclusive=2020-01-01", "date minInclusive=2020-01-01Z", Breaking),
    ("date", "dateTime", Breaking),
    ("date", "token", Compatible),
    ("language", "NMTOKEN", Compatible),
    ("Name", "NCName", Breaking),
    ("NCName", "ID", PossiblyBreaking),
    ("NCName", "IDREF", PossiblyBreaking),
    ("int", "list:long", Compatible),
    ("int", "list:int minLength=2", Breaking),
    ("list:int maxLength=2", "list:long maxLength=3", Compatible),
    ("list:long", "list:int", Breaking),
    ("list:int", "int", Breaking),
    ("list:int enumeration=1", "list:token enumeration=1", Breaking),
    ("int", "union:date,long", Compatible),
    ("union:int,date", "union:date,int,boolean", Compatible),
    ("union:int,date", "union:int", PossiblyBreaking),
    ("union:int,short", "long", Compatible),
    ("union:int,token enumeration=1", "union:token,int enumeration=1", Breaking),
];

#[test]
fn each_change_gets_its_verdict() {
    let wrong = CASES.iter().filter_map(|(old, new, expected)| {
        let changes = diff(&schema(old), &schema(new));
        (changes.is_empty() || worst(&changes) != *expected)
            .then(|| format!("{old} -> {new} is {expected}\n{}", shown(&changes)))
    });
    assert_eq!(wrong.collect::<String>(), "");
}

#[test]
fn no_pair_called_compatible_refuses_an_old_value() {
    const AWKWARD: &str = "|1|+1|01|1.|1.0| 1 |-5|5|99|100|1e3|a| a |  |a  b|a:b|b|1 2|abcde| abcde|2020-01-01|3000000000";
    let mut shorts: Vec<_> = CASES.iter().flat_map(|(old, new, _)| [*old, *new]).collect();
    shorts.sort_unstable();
    shorts.dedup();
    let schemas: Vec<_> = shorts.iter().map(|short| (short, load(&schema(short)))).collect();
    let mut proved = 0;
    for (index, (from, old)) in schemas.iter().enumerate() {
        let awkward = AWKWARD.split('|').map(|text| format!("<r xmlns='urn:t' a='{text}'/>"));
        let samples = (0..3).filter_map(|seed| old.sample("r", seed, SampleSize::Varied).ok());
        let valid: Vec<_> = awkward.chain(samples).filter(|it| old.validate(it).is_ok()).collect();
        for (to, new) in schemas.iter().skip(index % 4).step_by(4).filter(|(to, _)| to != from) {
            match valid.iter().find(|document| new.validate(document).is_err()) {
                Some(document) => {
                    assert_ne!(
                        worst(&old.diff(new).unwrap()),
                        Compatible,
                        "{from} -> {to}: {document}"
                    );
                }
                None => proved += usize::from(worst(&old.diff(new).unwrap()) == Compatible),
            }
        }
    }
    assert!(proved > 50, "only {proved} pairs were proved compatible");
}

#[test]
fn the_spelling_of_a_number_or_a_pattern_does_not_count() {
    for (old, new) in [
        ("decimal maxInclusive=5 totalDigits=3", "decimal maxInclusive=+05.00 totalDigits=03"),
        ("double minInclusive=100", "double minInclusive=1e2"),
        ("int minExclusive=0", "int minInclusive=1"),
        ("string pattern=[abc]+", "string pattern=[a-c]{1,}"),
        ("token enumeration=a enumeration=b", "token enumeration=b enumeration=a"),
    ] {
        assert_lines(&schema(old), &schema(new), &[]);
    }
}

#[test]
fn an_inherited_facet_is_reported_once_at_its_line() {
    let schema = |most: u8| {
        format!(
            "<simpleType name='A'><restriction base='t:Z'><minLength value='1'/></restriction></simpleType>
             <simpleType name='Z'><restriction base='string'>
               <maxLength value='{most}'/></restriction></simpleType>
             <simpleType name='List'><list itemType='t:A'/></simpleType>
             <element name='r' type='t:A'/>"
        )
    };
    assert_lines(&schema(9), &schema(8), &[("t:Z", "maxLength", Breaking, Compatible)]);
    let change = diff(&schema(9), &schema(8)).remove(0);
    assert_eq!((change.old.as_deref(), change.new.as_deref()), (Some("9"), Some("8")));
    assert_eq!(change.new_location.unwrap().line, 4);
}

#[test]
fn the_rust_verdict_follows_the_bindings() {
    let line = |aspect, documents, rust| [("/t:r/@a", aspect, documents, rust)];
    let (one, two) = (schema("token enumeration=a"), schema("token enumeration=a enumeration=b"));
    assert_lines(&one, &two, &line("enumeration value", Compatible, Breaking));
    let (narrow, wide) = (schema("int maxInclusive=5"), schema("int maxInclusive=6"));
    assert_lines(&wide, &narrow, &line("maxInclusive", Breaking, Compatible));
    assert_lines(&narrow, &schema("long maxInclusive=5"), &line("base type", Compatible, Breaking));
}

#[test]
fn a_rust_name_that_comes_to_mean_other_xml_is_reported() {
    let changes =
        diff(&schema("token enumeration=foo"), &schema("token enumeration=foo enumeration=Foo"));
    assert!(
        shown(&changes).contains("::Foo` now stands for `Foo`, not `foo`"),
        "{}",
        shown(&changes)
    );

    let attribute = "<attribute name='grade' type='string'/>";
    let element = "<sequence><element name='grade' type='string' minOccurs='0'/></sequence>";
    let changes = diff(&root(attribute), &root(&format!("{element}{attribute}")));
    assert!(
        shown(&changes).contains("::grade` now stands for `grade`, not `@grade`"),
        "{}",
        shown(&changes)
    );
}
