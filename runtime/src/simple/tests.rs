use super::{Checked, QNameSpeller, Simple, Spelled, TextOut, parse, to_text};
use crate::datatype::{Builtin as B, Datatype, Facet, Scope};
use crate::xs;

fn checked<'a>(datatype: &'a Datatype, text: &'a str) -> Checked<'a> {
    Checked::new(datatype.parse(text, Scope::Expanded).unwrap(), text, datatype)
}

#[test]
fn floats_are_written_in_their_shortest_form() {
    let floats = vec![1.0, -0.0, 0.1, 1e300, f64::INFINITY, f64::NEG_INFINITY, f64::NAN];
    assert_eq!(to_text(&floats).unwrap(), "1 -0 0.1 1e+300 INF -INF NaN");
    assert_eq!(to_text(&0.1f32).unwrap(), "0.1");
}

#[test]
fn lists_are_read_item_by_item() {
    let doubles = Datatype::list(&Datatype::builtin(B::Double));
    let plain: Vec<f64> = parse(&doubles, " 1 2.50\n3 ").unwrap();
    assert_eq!((plain.capacity(), plain), (3, vec![1.0, 2.5, 3.0]));
    let spelled: Vec<Spelled<f64>> = parse(&doubles, " 01 2.50").unwrap();
    assert_eq!((*spelled[1], to_text(&spelled).unwrap().as_str()), (2.5, "01 2.50"));
}

#[test]
fn a_list_that_would_read_back_differently_is_a_fault() {
    for (item, is_sound) in [("a", true), ("", false), ("a\tb", false)] {
        assert_eq!(to_text(&vec![item.to_owned()]).is_ok(), is_sound, "{item:?}");
    }
}

fn is_proved(parts: &[&dyn Simple], datatype: &Datatype) -> bool {
    let mut text = String::new();
    let mut out = TextOut::expanded(&mut text);
    parts.iter().for_each(|part| part.write_text(&mut out));
    out.is_proved(datatype)
}

#[test]
fn a_spelling_is_proved_only_alone_and_for_the_type_that_checked_it() {
    let double = Datatype::builtin(B::Double);
    let padded = Datatype::restriction(&double, &[Facet::Pattern(r"\d\d")]).unwrap();
    let [narrow, wide]: [Spelled<f64>; 2] =
        [parse(&padded, " 01 ").unwrap(), parse(&double, "1").unwrap()];
    assert!(is_proved(&[&narrow], &padded) && is_proved(&[&narrow.clone()], &padded));
    assert!(!is_proved(&[&wide], &padded) && !is_proved(&[&narrow, &narrow], &padded));
    // It may need escaping.
    let uri = Datatype::builtin(B::AnyUri);
    assert!(!is_proved(&[&parse::<Spelled<String>>(&uri, "a&b").unwrap()], &uri));
}

#[test]
fn a_number_is_proved_only_alone_and_for_its_own_type() {
    let [byte, double] = [B::Byte, B::Double].map(Datatype::builtin);
    let (list, word) = (Datatype::list(&double), "<".to_owned());
    assert!(is_proved(&[&1i8], &byte) && is_proved(&[&vec![1.0, f64::NAN]], &list));
    assert!(!is_proved(&[&300i32], &byte) && !is_proved(&[&vec![1.0, 2.0]], &double));
    for parts in [[&word as &dyn Simple, &1i8], [&1i8, &word], [&100i8, &1i8]] {
        assert!(!is_proved(&parts, &byte));
    }
    let small = Datatype::restriction(&double, &[Facet::MaxInclusive("0")]).unwrap();
    let short = Datatype::restriction(&list, &[Facet::MaxLength(0)]).unwrap();
    assert!(!is_proved(&[&1.0], &small) && !is_proved(&[&vec![1.0]], &Datatype::list(&small)));
    assert!(!is_proved(&[&vec![1.0]], &short));
}

#[test]
fn a_union_names_its_member() {
    let union = Datatype::union(&[B::Byte, B::Token].map(Datatype::builtin));
    let (index, value) = checked(&union, "127").member().unwrap();
    assert_eq!((index, value.get()), (0, Some(127i8)));
    let (index, value) = checked(&union, " 128").member().unwrap();
    assert_eq!((index, value.get()), (1, Some("128".to_owned())));
}

#[test]
fn variants_are_found_by_value() {
    let facets = [Facet::Enumeration(&["1.0", "1", "2"])];
    let datatype = Datatype::restriction(&Datatype::builtin(B::Decimal), &facets).unwrap();
    let variant = |text, all| checked(&datatype, text).variant(all, |literal| literal);
    assert_eq!(variant("+2.0", &["1.0", "2"]), Some("2"));
    assert_eq!(variant("01", &["1", "2"]), Some("1"));
    assert_eq!(variant("2", &["1"]), None);
}

#[test]
fn a_wider_value_makes_no_invalid_narrow_one() {
    let string = Datatype::builtin(B::String);
    assert_eq!(checked(&string, "1 a").get::<xs::Id>(), None);
    assert_eq!(checked(&Datatype::builtin(B::Integer), "0").get::<xs::PositiveInteger>(), None);
}

#[test]
fn names_are_spelt_by_the_document() {
    struct Fixed;
    impl QNameSpeller for Fixed {
        fn spell(&mut self, name: &xs::QName, out: &mut String) {
            out.extend(["n:", name.local()]);
        }
    }
    let name: super::Spelled<xs::QName> =
        parse(&Datatype::builtin(B::QName), "{urn:x}p:a").unwrap();
    let mut text = String::new();
    name.write_text(&mut TextOut::new(&mut text, &mut Fixed));
    assert_eq!((text.as_str(), to_text(&name).unwrap().as_str()), ("n:a", "{urn:x}p:a"));
}
