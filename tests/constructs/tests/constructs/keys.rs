use constructs::keys::t::*;
use xsdbind_runtime::ErrorKind;

use crate::{fault, unwritable, verbatim};

const STOCK: &str = r#"<stock xmlns="urn:t"><part code="1" id="a"/><part code="2" replaces="a"/><order>2</order></stock>"#;

#[test]
fn keys_and_ids_are_checked_on_writing() {
    let edits: [fn(&mut StockType); 4] = [
        |stock| stock.part[0].code = 2,
        |stock| stock.order.push(3),
        |stock| stock.part[1].id = "a".parse().ok(),
        |stock| stock.part[0].id = None,
    ];
    for edit in edits {
        let mut stock: Stock = verbatim(STOCK);
        edit(&mut stock);
        assert_eq!(unwritable(&stock).0, ErrorKind::Identity);
    }
}

#[test]
fn keys_compare_by_value() {
    let same_code = STOCK.replace(r#"code="1""#, r#"code="+02""#);
    assert_eq!(fault(Stock::from_xml(same_code)), ErrorKind::Identity);
}

#[test]
fn a_part_may_refer_outside_itself_but_a_document_may_not() {
    let part = Part { replaces: "elsewhere".parse().ok(), ..Part::new(1) };
    part.validate().unwrap();
    assert_eq!(fault(part.to_xml_as("part")), ErrorKind::Identity);
}

#[test]
fn a_stream_gives_items_and_then_any_fault() {
    let codes = |xml: &str| -> Vec<_> {
        let parts = Stock::stream::<Part>(xml.as_bytes(), "part");
        parts.map(|part| part.map(|part| part.code).map_err(|error| error.kind())).collect()
    };
    assert_eq!(codes(STOCK), [Ok(1), Ok(2)]);
    assert_eq!(codes(&STOCK.replace(">2<", ">3<")), [Ok(1), Ok(2), Err(ErrorKind::Identity)]);
}

#[test]
fn a_stream_keeps_to_the_limits_given() {
    let mut limits = xsdbind_runtime::Limits::default();
    limits.depth = 1;
    let items: Vec<_> =
        Stock::stream_with::<Part>(STOCK.as_bytes(), "part", limits).map(fault).collect();
    assert_eq!(items, [ErrorKind::Limit]);
}
