use std::collections::HashSet;

use constructs::configured::Document;
use constructs::configured::shop::{Article, Grade, Stock, StockType};

#[test]
fn renames_change_the_rust_and_not_the_xml() {
    let article = Article { number: 1, grade: Some(Grade::Best), ..Article::new(0) };
    let stock = Stock::new(StockType::new(vec![article]));
    assert_eq!(
        crate::written(&stock),
        r#"<stock xmlns="urn:t"><part code="1" grade="A"/></stock>"#
    );
}

#[test]
fn derives_reach_whole_documents() {
    let read =
        |code| Document::from_xml(format!(r#"<stock xmlns="urn:t"><part code="{code}"/></stock>"#));
    let distinct: HashSet<_> = ["1", "01", "2"].map(|code| read(code).unwrap()).into();
    assert_eq!(distinct.len(), 2);
}

#[test]
fn only_the_roots_are_documents() {
    let memo = r#"<memo xmlns="urn:t"/>"#;
    assert!(constructs::keys::Document::from_xml(memo).is_ok());
    assert!(Document::from_xml(memo).is_err());
}

#[test]
fn a_derive_for_all_types_goes_wherever_it_can() {
    use constructs::traits::traits::{Cell, Point, Route, Tree};

    let (cell, point) = (Cell::default(), Point::default());
    let leaf = Tree::Cell(cell);
    let branch = Tree::Branch(Box::new(leaf.clone()));
    assert_eq!(branch.cmp(&leaf), std::cmp::Ordering::Less);
    assert_eq!(HashSet::from([leaf, Tree::Cell(cell), branch]).len(), 2);
    assert!(Route::new(point) < Route::new(Point { x: point.x + 0.5 }));
}
