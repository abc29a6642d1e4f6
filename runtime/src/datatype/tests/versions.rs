use std::sync::Arc;

use super::assert_splits;
use crate::datatype::ExplicitTimezone::{Optional, Prohibited, Required};
use crate::datatype::Version::{V1_0, V1_1};
use crate::datatype::{Assertion, Builtin as B, Datatype, Facet, Scope, Value};
use crate::{Diagnostic, ErrorKind, Result};

fn narrow(base: &Arc<Datatype>, facet: Facet<'_>) -> Option<Arc<Datatype>> {
    Datatype::checked_restriction(base, &[facet], &[]).ok()
}

#[test]
fn only_1_1_takes_its_new_spellings() {
    for (builtin, new, never) in [
        (B::Date, "0000-02-29|-0000-01-01", "00000-01-01|-0001-02-29"),
        (B::GYear, "0000", "000"),
        (B::Double, "+INF", "+NaN|+inf|+Infinity"),
        (B::Float, "+INF", "+NaN"),
        (B::UnsignedByte, "+1|-0", "-1|+256"),
    ] {
        assert_splits(V1_1.datatype(builtin), new, never);
        assert!(new.split('|').all(|text| !V1_0.datatype(builtin).accepts(text, Scope::Expanded)));
    }
    assert!(V1_1.datatype(B::AnyUri).accepts("100% #a#b", Scope::Expanded));
    assert_splits(&Datatype::list(V1_1.datatype(B::Double)), "1 +INF", "1 +INFx");
    assert_splits(&Datatype::list(V1_0.datatype(B::Double)), "1 INF", "1 +INF");
    let zero = V1_1.datatype(B::GYear).parse("-0000", Scope::Expanded).unwrap();
    assert_eq!(zero.to_string(), "-0000");
}

#[test]
fn the_new_types_are_parts_of_the_old() {
    let splits = |builtin, valid, invalid| assert_splits(V1_1.datatype(builtin), valid, invalid);
    splits(B::DateTimeStamp, "2024-01-01T00:00:00Z", "2024-01-01T00:00:00|2024-01-01Z");
    splits(B::DayTimeDuration, "P1D|-PT1M|PT0.5S", "P1M|P0Y1D|P0MT1M|P");
    splits(B::YearMonthDuration, "P1Y|-P1Y13M", "P1Y0D|PT1M|P");
    assert!(V1_1.datatype(B::AnyAtomicType).accepts(" a ", Scope::Expanded));
    assert!(!V1_1.datatype(B::Error).accepts("", Scope::Expanded));
    assert_eq!(V1_0.builtin_named("error"), None);
    assert_eq!(V1_1.builtin_named("error"), Some(B::Error));
    assert_eq!(V1_1.base_of(B::Date), Some(B::AnyAtomicType));
    assert_eq!(V1_1.base_of(B::IdRefs), Some(B::AnySimpleType));
    assert_eq!(V1_0.base_of(B::Date), Some(B::AnySimpleType));
}

#[test]
fn the_year_0_lies_between_its_neighbours() {
    let at = |version: crate::datatype::Version, text| {
        version.datatype(B::DateTime).parse(text, Scope::Expanded).unwrap()
    };
    assert_eq!(at(V1_1, "-0001-12-31T24:00:00"), at(V1_1, "0000-01-01T00:00:00"));
    assert_eq!(at(V1_1, "0000-12-31T24:00:00"), at(V1_1, "0001-01-01T00:00:00"));
    assert_ne!(at(V1_1, "-0001-12-31T24:00:00"), at(V1_1, "0001-01-01T00:00:00"));
    for text in ["0001-01-01T00:00:00+14:00", "-0001-06-01T00:00:00", "-0044-03-15T12:00:00Z"] {
        assert_eq!(at(V1_0, text), at(V1_1, text));
    }
    let (before, after) = (at(V1_0, "-0001-12-29T23:00:00"), at(V1_0, "-0001-12-30T01:00:00Z"));
    assert_eq!((before.compare(&after), after.compare(&before)), (None, None));
}

#[test]
fn nan_is_listed_but_within_no_bound() {
    let double = V1_1.datatype(B::Double);
    assert_splits(&narrow(double, Facet::Enumeration(&["NaN", "0"])).unwrap(), "NaN|-0", "1");
    assert_splits(&narrow(double, Facet::MinInclusive("0")).unwrap(), "-0", "NaN");
    for (version, is_valid) in [(V1_0, true), (V1_1, false)] {
        let bounded = narrow(version.datatype(B::Double), Facet::MaxInclusive("NaN")).unwrap();
        assert_eq!(bounded.accepts("NaN", Scope::Expanded), is_valid);
    }
}

#[test]
fn a_list_of_one_is_its_item_in_1_1() {
    for (version, is_valid) in [(V1_0, false), (V1_1, true)] {
        let int = version.datatype(B::Int);
        let members = [narrow(int, Facet::Pattern("1")).unwrap(), Datatype::list(int)];
        let listed = narrow(&Datatype::union(&members), Facet::Enumeration(&["1"])).unwrap();
        assert_eq!(listed.accepts("01", Scope::Expanded), is_valid);
    }
}

#[test]
fn an_offset_can_be_required_or_prohibited_once() {
    let zone = |base: &Arc<Datatype>, rule| narrow(base, Facet::ExplicitTimezone(rule));
    let optional = zone(V1_1.datatype(B::GDay), Optional).unwrap();
    let (required, prohibited) = (zone(&optional, Required), zone(&optional, Prohibited));
    let (required, prohibited) = (required.unwrap(), prohibited.unwrap());
    assert_splits(&required, "---01Z", "---01");
    assert_splits(&prohibited, "---01", "---01-00:00");
    assert!(zone(&required, Required).is_some());
    let stamp = V1_1.datatype(B::DateTimeStamp);
    for base in [&required, &prohibited, stamp, V1_1.datatype(B::Duration), V1_0.datatype(B::Date)]
    {
        assert!(zone(base, Optional).is_none());
    }
}

#[derive(Debug)]
struct IsEven;

impl Assertion for IsEven {
    fn check(&self, value: &Value<'_>, _: &Arc<Datatype>) -> Result<()> {
        match value.to_string().as_str() {
            "9" => Err(Diagnostic::new(ErrorKind::Limit, "too hard").into()),
            "1" | "3" => Err(Diagnostic::new(ErrorKind::Value, "odd").into()),
            _ => Ok(()),
        }
    }
}

#[test]
fn assertions_hold_in_restrictions_lists_and_unions() {
    let even = Datatype::asserting(V1_1.datatype(B::Double), vec![Arc::new(IsEven)]);
    let error = |datatype: &Datatype, text| datatype.parse(text, Scope::Expanded).unwrap_err();
    assert_eq!(
        error(&narrow(&even, Facet::MaxInclusive("4")).unwrap(), "3").first().message,
        "odd"
    );
    assert_eq!(error(&Datatype::list(&even), "2 3").first().message, "list item 2: odd");
    let union = Datatype::union(&[even, Arc::clone(V1_1.datatype(B::String))]);
    assert!(matches!(union.parse("2", Scope::Expanded), Ok(Value::Union(0, _))));
    assert!(matches!(union.parse("3", Scope::Expanded), Ok(Value::Union(1, _))));
    assert_eq!(error(&Datatype::list(&union), "3 9").kind(), ErrorKind::Limit);
}

#[test]
fn a_long_chain_of_restrictions_is_dropped() {
    let first = Datatype::restriction(V1_1.datatype(B::Int), &[]).unwrap();
    let last = (0..50_000).fold(first, |base, _| Datatype::restriction(&base, &[]).unwrap());
    assert!(last.accepts("1", Scope::Expanded) && !last.accepts("x", Scope::Expanded));
}
