use super::{assert_splits, restrict};
use crate::datatype::{Builtin as B, Datatype, Facet::*, WhiteSpace as Space};

#[test]
fn lengths_count_characters_bytes_or_items() {
    assert_splits(&restrict(B::String, &[MinLength(2), MaxLength(3)]), "ab|é𝄞é", "𝄞|abcd");
    assert_splits(&restrict(B::String, &[WhiteSpace(Space::Collapse), Length(3)]), " a  b ", " a ");
    assert_splits(&restrict(B::HexBinary, &[Length(2)]), "0000", "00|000000");
    assert_splits(&restrict(B::Base64Binary, &[Length(2)]), "AA A=", "AA==|AAAA");
    assert_splits(&restrict(B::NmTokens, &[MaxLength(2)]), "abc|a b", "|a b c");
    assert_splits(&restrict(B::QName, &[Length(1)]), "unmeasured", "1");
}

#[test]
fn bounds_refuse_what_they_cannot_order() {
    assert_splits(
        &restrict(B::Decimal, &[MinExclusive("0"), MaxInclusive("1.5")]),
        ".001|1.50",
        "-0|1.501",
    );
    assert_splits(
        &restrict(B::Float, &[MinInclusive("0"), MaxExclusive("INF")]),
        "-0|3e38",
        "-1e-9|INF|NaN",
    );
    assert_splits(
        &restrict(B::Date, &[MaxInclusive("2024-01-02Z")]),
        "2024-01-02Z|2024-01-01",
        "2024-01-02|2024-01-02-00:01",
    );
}

#[test]
fn digits_are_those_of_the_value() {
    assert_splits(
        &restrict(B::Decimal, &[TotalDigits(3), FractionDigits(2)]),
        "00999.00|-9.99|0.01",
        "1000|10.01|.001",
    );
    assert_splits(&restrict(B::Decimal, &[TotalDigits(2)]), "0.01", "0.001");
}

#[test]
fn enumerations_match_by_value() {
    assert_splits(&restrict(B::Decimal, &[Enumeration(&["1.0", "2"])]), "+01|2.00", "3");
    assert_splits(&restrict(B::Token, &[Enumeration(&[" a  b", ""])]), "a\tb ||  ", "ab");
    assert_splits(&restrict(B::NmTokens, &[Enumeration(&["a b"])]), " a  b", "b a|a");
}

#[test]
fn patterns_are_alternatives_within_a_step_only() {
    let base = restrict(B::Token, &[Pattern("a+"), Pattern("b+")]);
    assert_splits(&base, " a |bbb", "ab");
    assert_splits(&Datatype::restriction(&base, &[Pattern("..")]).unwrap(), "aa|bb", "a|cc");
    assert_splits(&restrict(B::QName, &[Pattern("p:.")]), "{urn:x}p:a", "{urn:x}q:a");
}

#[test]
fn lists_and_unions_keep_the_facets_of_their_parts() {
    let small = restrict(B::Double, &[MaxInclusive("9")]);
    assert_splits(&Datatype::list(&small), "|1 9", "1 10|1 x");
    let union = Datatype::union(&[small, Datatype::builtin(B::String)]);
    assert_splits(&Datatype::restriction(&union, &[Pattern(r"\d+")]).unwrap(), " 9 |10", " 10 ");
}
