use constructs::values::t::*;
use xsdbind_runtime::{AnyAttribute, ErrorKind, Nil, Nillable, xs};

use crate::{XSI, fault, round_trip, unwritable, written};

fn xml(body: &str) -> String {
    format!(r#"<record xmlns="urn:t" {XSI} scheme="iso"><version>1.0</version>{body}</record>"#)
}

#[track_caller]
fn read(body: &str) -> Record {
    round_trip(&xml(body))
}

fn built(change: impl FnOnce(&mut RecordType)) -> Record {
    let mut record = Record::default();
    change(&mut record);
    record
}

/// What a value built in code reads back as.
#[track_caller]
fn reread(record: &Record) -> Record {
    Record::from_xml(written(record)).unwrap()
}

#[test]
fn absent_nil_and_empty_differ() {
    assert_eq!(read("").remark, None);
    assert_eq!(read(r#"<remark xsi:nil="1"/>"#).remark, Some(Nillable::nil()));
    assert_eq!(read("<remark/>").remark, Some(String::new().into()));
    assert_eq!(read(r#"<remark xsi:nil="false">a</remark>"#).remark, Some("a".to_owned().into()));
    assert!(Record::from_xml(xml(r#"<remark xsi:nil="true">a</remark>"#)).is_err());
    assert_eq!(fault(Record::from_xml(xml(r#"<count xsi:nil="true"/>"#))), ErrorKind::Type);
}

#[test]
fn nil_keeps_and_needs_its_attributes() {
    let unit = AnyAttribute::new(xs::QName::new("", "unit").unwrap(), "kg");
    let nil = Nillable::Nil(Nil::with_attributes(vec![unit]));
    assert_eq!(read(r#"<weight xsi:nil="true" unit="kg"/>"#).weight, Some(nil));
    let bare = built(|record| record.weight = Some(Nillable::nil()));
    assert_eq!(unwritable(&bare).0, ErrorKind::Missing);
}

#[test]
fn fixed_values_are_filled_in_and_enforced() {
    assert_eq!(Record::default(), read(""));
    let other_scheme = built(|record| record.scheme = "ansi".parse().unwrap());
    assert_eq!(unwritable(&other_scheme), (ErrorKind::Value, "/record/@scheme".into()));
    let other_version = built(|record| record.version = "2".parse().unwrap());
    assert_eq!(unwritable(&other_version), (ErrorKind::Value, "/record/version".into()));
}

#[test]
fn an_absent_attribute_stays_absent_and_has_its_default() {
    let mut record = read("");
    assert_eq!((record.level, *record.effective_level()), (None, 50));
    let int = xs::QName::new("http://www.w3.org/2001/XMLSchema", "int").unwrap();
    assert_eq!(record.effective_base(), int);
    assert!(!written(&record).contains("level"));
    record.level = Some(Percent::new(3).unwrap());
    assert_eq!(*record.effective_level(), 3);
}

#[test]
fn an_empty_element_takes_its_default_and_stays_empty() {
    let mut record = read("<count/><greeting></greeting>");
    assert_eq!((record.count, record.greeting.as_deref()), (Some(7), Some("hello")));
    assert!(written(&record).contains("count/>"));
    record.count = Some(8);
    assert_eq!(reread(&record).count, Some(8));
}

#[test]
fn an_empty_string_is_not_turned_into_the_default() {
    let record = built(|record| record.greeting = Some(String::new()));
    assert_eq!(unwritable(&record), (ErrorKind::Value, "/record/greeting".into()));
}

#[test]
fn qualified_names_keep_their_namespaces() {
    let record = read(
        r#"<kind xmlns:p="urn:a">p:x</kind><kind xmlns:p="urn:b">p:x</kind><kind>x</kind>
           <p:kind xmlns:p="urn:t" xmlns="">x</p:kind><kind xmlns:t="urn:c">t:x</kind>"#,
    );
    let namespaces: Vec<_> = record.kind.iter().map(xs::QName::namespace).collect();
    assert_eq!(namespaces, ["urn:a", "urn:b", "urn:t", "", "urn:c"]);
    let record = built(|record| record.base = xs::QName::new("urn:new", "x").ok());
    assert_eq!(reread(&record), record);
}

#[test]
fn a_union_is_spelt_so_that_its_member_reads_it() {
    use Amount::{Boolean, Double, Int};
    let read = read("<amount>1</amount><amount>2</amount><amount>2.0</amount><amount>x</amount>");
    assert_eq!(read.amount, [Boolean(true), Int(2), Double(2.0), Amount::String("x".into())]);
    let record = built(|record| record.amount = vec![Int(0), Int(1), Double(1.0), Double(-0.0)]);
    assert_eq!(reread(&record), record);
}

#[test]
fn lists_hold_items_and_keep_them_apart() {
    let record = read("<words> a\n b </words><pair>0 100</pair>");
    assert_eq!(record.words.as_ref().unwrap().0, ["a", "b"]);
    assert_eq!(record.pair.as_ref().unwrap().to_string(), "0 100");
    for text in ["1", "1 2 3", "1 101"] {
        assert_eq!(fault(text.parse::<Pair>()), ErrorKind::Value);
    }
    for item in ["a b", ""] {
        let record = built(|record| record.words = Some(Words(vec![item.to_owned()])));
        assert_eq!(unwritable(&record), (ErrorKind::Value, "/record/words".into()));
    }
}

#[test]
fn a_number_with_a_pattern_keeps_its_spelling() {
    let code = read("<code>007</code>").into_inner().code.unwrap();
    assert_eq!((*code, code.as_str()), (7, "007"));
    assert_eq!(fault(Code::new("7")), ErrorKind::Value);
}

#[test]
fn newtypes_of_numbers_are_formatted_as_numbers() {
    let all = |n: &dyn std::fmt::Display| format!("{n}|{n:.1}|{n:7}|{n:+08.2}");
    assert_eq!(all(&"1.275".parse::<Price>().unwrap()), "1.275|1.3|  1.275|+0001.28");
    assert_eq!(all(&Rate::new("01.275").unwrap()), "01.275|1.3| 01.275|+0001.28");
    assert_eq!(all(&Depth::new("01.50").unwrap()), "01.50|1.5|  01.50|+0001.50");
    assert_eq!(all(&Code::new("007").unwrap()), "007|007|    007|+0000007");
    assert_eq!(all(&Amount::Double(1.26)), "1.26|1.3|   1.26|+0001.26");
    assert_eq!(all(&"1 2".parse::<Pair>().unwrap()), "1 2|1 2|1 2    |1 2     ");
}
