use std::cmp::Ordering::{self, Equal, Greater, Less};
use std::hash::{BuildHasher, RandomState};

use crate::datatype::{Builtin, Builtin as B, Datatype, Scope, Value};

fn value(builtin: Builtin, text: &str) -> Value<'_> {
    Datatype::builtin(builtin).parse(text, Scope::Expanded).unwrap()
}

#[track_caller]
fn assert_order(a: &Value<'_>, order: Option<Ordering>, b: &Value<'_>) {
    assert_eq!((a.compare(b), b.compare(a)), (order, order.map(Ordering::reverse)), "{a} and {b}");
    assert_eq!(*a == b.clone().into_owned(), order == Some(Equal), "{a} and {b}");
    let hasher = RandomState::new();
    assert!(a != b || hasher.hash_one(a) == hasher.hash_one(b), "{a} and {b}");
}

#[test]
fn order_equality_and_hash_agree() {
    for (builtin, a, order, b) in [
        (B::Decimal, "+01.50", Some(Equal), "1.5"),
        (B::Decimal, "-0.0", Some(Equal), "0"),
        (B::Decimal, "9.99", Some(Less), "10"),
        (B::Decimal, "-0.05", Some(Greater), "-.5"),
        (B::Decimal, "1.00000000000000000000000001", Some(Greater), "1"),
        (B::Double, "-0", Some(Equal), "0"),
        (B::Double, "NaN", Some(Equal), "NaN"),
        (B::Double, "NaN", None, "INF"),
        (B::Float, "16777217", Some(Equal), "16777216"),
        (B::DateTime, "2024-02-29T24:00:00Z", Some(Equal), "2024-03-01T01:00:00.0+01:00"),
        (B::DateTime, "-0001-12-31T24:00:00", Some(Equal), "0001-01-01T00:00:00"),
        (B::DateTime, "2024-01-01T00:00:00", None, "2024-01-01T14:00:00Z"),
        (B::DateTime, "2024-01-01T00:00:00", Some(Less), "2024-01-01T14:00:00.1Z"),
        (B::Time, "24:00:00", Some(Equal), "00:00:00"),
        (B::Time, "00:00:00.09", Some(Less), "00:00:00.1"),
        (B::Duration, "P1Y1D", Some(Equal), "P12MT24H"),
        (B::Duration, "-P0D", Some(Equal), "PT0.0S"),
        (B::Duration, "P1M", Some(Greater), "P27D"),
        (B::Duration, "P1M", None, "P28D"),
        (B::Duration, "P1M", None, "P31D"),
        (B::Duration, "P1M", Some(Less), "P32D"),
        (B::Duration, "-PT1.5S", Some(Less), "-PT1.25S"),
        (B::HexBinary, "0a", Some(Equal), "0A"),
        (B::Base64Binary, "AA ==", Some(Equal), "AA=="),
        (B::QName, "{urn:x}p:a", Some(Equal), "{urn:x}q:a"),
        (B::QName, "{urn:x}a", None, "a"),
    ] {
        assert_order(&value(builtin, a), order, &value(builtin, b));
    }
}

#[test]
fn primitives_are_disjoint() {
    assert_order(&value(B::Byte, "1"), Some(Equal), &value(B::Decimal, "1.0"));
    assert_order(&value(B::Float, "1"), None, &value(B::Double, "1"));
    assert_order(&value(B::String, "a"), None, &value(B::AnyUri, "a"));
    assert_order(&value(B::GYear, "1972"), None, &value(B::Date, "1972-01-01"));
}

#[test]
fn union_wrappers_do_not_count() {
    let double = Datatype::builtin(B::Double);
    let union = Datatype::union(&[Datatype::builtin(B::Date), double.clone()]);
    let list = |item| Datatype::list(item).parse("1 NaN", Scope::Expanded).unwrap();
    assert!(matches!(list(&double), Value::Doubles(_)));
    assert_order(&list(&double), Some(Equal), &list(&union));
}

#[test]
fn identifiers_are_found_through_lists_and_unions() {
    let list = Datatype::list(&Datatype::union(&[B::Int, B::IdRef].map(Datatype::builtin)));
    let mut found = Vec::new();
    let value = list.parse("a 1 b", Scope::Expanded).unwrap();
    list.identifiers(&value, &mut |kind, name| found.push(format!("{} {name}", kind.name())));
    assert_eq!(found, ["IDREF a", "IDREF b"]);
    assert!(list.has_identifiers() && !list.has_qnames());
}
