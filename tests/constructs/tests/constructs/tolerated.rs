use constructs::tolerated::tolerated::*;
use xsdbind_runtime::{AnyElement, ErrorKind};

use crate::{XSI, fault, round_trip, unwritable, verbatim};

fn any(xml: &str) -> AnyElement {
    AnyElement::from_xml(xml).unwrap()
}

#[test]
fn an_element_wins_over_a_wildcard_for_as_long_as_it_may_occur() {
    let lamp: Lamp = verbatim("<lamp><watts>1</watts><watts>2</watts><watts>x</watts></lamp>");
    assert_eq!((&lamp.watts[..], lamp.any.len()), (&[1, 2][..], 1));
    let lamp: Lamp = verbatim("<lamp><glow/><watts>x</watts></lamp>");
    assert_eq!((lamp.watts.len(), lamp.any.len()), (0, 2));
    assert_eq!(fault(Lamp::from_xml("<lamp><watts>x</watts></lamp>")), ErrorKind::Value);
}

#[test]
fn an_element_wins_over_an_earlier_wildcard_and_its_repetition_has_no_variant() {
    let shelf: Shelf = verbatim("<shelf><jar/><cone>6</cone></shelf>");
    let cones = shelf.choice.iter().map(|item| match item {
        ShelfChoice::Any(_) => None,
        ShelfChoice::Cone(cone) => Some(*cone),
    });
    assert_eq!(cones.collect::<Vec<_>>(), [None, Some(6)]);
}

#[test]
fn of_two_elements_the_first_wins() {
    let span: Span = verbatim("<span><at>1</at></span>");
    assert_eq!((span.at, span.at_2), (Some(1), None));
    let pair: Pair = verbatim("<pair><at>1</at><at>2</at></pair>");
    assert_eq!((pair.at, pair.at_2), (1, Some(2)));
}

#[test]
fn what_would_read_back_as_another_value_is_not_written() {
    let lamp = Lamp::new(LampType { watts: vec![1], any: vec![any("<watts>2</watts>")] });
    assert_eq!(unwritable(&lamp), (ErrorKind::Unexpected, "/lamp/watts".to_owned()));
    let shelf = Shelf::new(ShelfType::new(vec![ShelfChoice::Any(any("<cone>6</cone>"))]));
    assert_eq!(unwritable(&shelf).0, ErrorKind::Unexpected);
    let error = Span::new(SpanType { at: None, at_2: Some(2) }).to_xml().unwrap_err();
    assert_eq!(error.diagnostics().len(), 1, "{error}");
    assert!(error.to_string().contains("would read back as another field"), "{error}");
}

#[test]
fn a_loose_restriction_has_its_own_content_and_a_loose_pattern_holds() {
    let felt = |content| format!("<bolt {XSI} xsi:type='Felt'>{content}</bolt>");
    let bolt: Bolt = round_trip(&felt("<pile>a-b.c/1</pile>"));
    assert!(matches!(&*bolt, AnyCloth::Felt(felt) if felt.pile.as_str() == "a-b.c/1"));
    assert_eq!(fault(Bolt::from_xml(felt("<warp>1</warp>"))), ErrorKind::Unexpected);
    assert_eq!(fault(Bolt::from_xml(felt("<pile>a,b/1</pile>"))), ErrorKind::Value);
}
