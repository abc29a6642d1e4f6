use super::restrict;
use crate::datatype::{Builtin as B, Datatype, Facet, Facet::*, FacetFault, WhiteSpace as Space};

#[test]
fn facets_must_apply_agree_and_narrow() {
    // The base, its facets, facets that are accepted, facets that are refused, and the reason.
    type Facets = &'static [Facet<'static>];
    let cases: &[(B, Facets, Facets, Facets, &str)] = &[
        (B::Int, &[], &[TotalDigits(1)], &[Length(1)], "does not apply to int"),
        (B::Boolean, &[], &[Pattern("1")], &[Enumeration(&["1"])], "does not apply"),
        (B::NmTokens, &[], &[MinLength(1)], &[MinLength(0)], "allows what"),
        (B::String, &[], &[Pattern("a"), Pattern("b")], &[Length(1), Length(1)], "twice"),
        (B::String, &[], &[Pattern("[a]")], &[Pattern("[a")], "`]` is missing"),
        (B::String, &[MaxLength(2)], &[MinLength(2)], &[MinLength(3)], "greater than"),
        (B::String, &[MaxLength(2)], &[Length(2)], &[Length(3)], "greater than"),
        (B::String, &[Length(2)], &[Length(2)], &[MaxLength(2)], "has a `length`"),
        (B::Token, &[], &[WhiteSpace(Space::Collapse)], &[WhiteSpace(Space::Replace)], "undo"),
        (B::Int, &[], &[FractionDigits(0)], &[FractionDigits(1)], "fixes"),
        (B::Decimal, &[TotalDigits(2)], &[FractionDigits(2)], &[FractionDigits(3)], "greater than"),
        (B::Decimal, &[], &[TotalDigits(1)], &[TotalDigits(0)], "at least 1"),
        (B::Byte, &[], &[MaxInclusive("127")], &[MaxInclusive("128")], "outside"),
        (B::Int, &[MaxExclusive("5")], &[MaxExclusive("5")], &[MaxInclusive("5")], "outside"),
        (B::Int, &[MinInclusive("5")], &[MaxInclusive("5")], &[MaxExclusive("5")], "not below"),
        (B::Int, &[], &[MinInclusive("1")], &[MinInclusive("1"), MinExclusive("0")], "both"),
    ];
    for (builtin, inherited, accepted, refused, reason) in cases {
        let base = restrict(*builtin, inherited);
        assert!(Datatype::checked_restriction(&base, accepted, &[]).is_ok(), "{accepted:?}");
        let faults = Datatype::checked_restriction(&base, refused, &[]).unwrap_err();
        assert!(matches!(&faults[..], [only] if only.message.contains(reason)), "{faults:?}");
    }
}

#[test]
fn fixed_facets_stay_fixed_down_the_chain() {
    let facets = [MinInclusive("1"), MaxInclusive("9")];
    let base =
        Datatype::checked_restriction(&Datatype::builtin(B::Int), &facets, &[false, true]).unwrap();
    let middle =
        Datatype::checked_restriction(&base, &[MinInclusive("2"), MaxInclusive("09")], &[])
            .unwrap();
    let faults = Datatype::checked_restriction(&middle, &[MaxInclusive("8")], &[]).unwrap_err();
    assert_eq!(faults[0].message, "the base type fixes `maxInclusive` at 09");
}

#[test]
fn each_bad_enumeration_value_is_named() {
    let facets = [Pattern(".*"), Enumeration(&["x", "1", "300"])];
    let faults =
        Datatype::checked_restriction(&Datatype::builtin(B::Byte), &facets, &[]).unwrap_err();
    let place = |fault: &FacetFault| (fault.facet, fault.enumerant);
    assert_eq!(faults.iter().map(place).collect::<Vec<_>>(), [(1, Some(0)), (1, Some(2))]);
}
