use constructs::names::t::{Locals, Odd, ResultElement};
use constructs::prose::t::{Mark, Quote, Source};

use crate::{round_trip, written};

#[test]
fn clashing_names_each_get_a_field() {
    let names =
        ["type", "self", "Self", "_", "itemId", "ItemID", "item-id", "item_id", "Größe", "東京"];
    let children: String =
        (1..).zip(names).map(|(n, name)| format!("<{name}>{n}</{name}>")).collect();
    let read: ResultElement = round_trip(&format!(
        r#"<Result xmlns="urn:t" xmlns:s="urn:std" type="12" s:type="13">{children}<s:type>11</s:type></Result>"#
    ));
    let fields = [
        read.type_,
        read.self_,
        read.self_capitalized,
        read.underscore,
        read.item_id_lower,
        read.item_id_capitalized,
        read.item_minus_id,
        read.item_id,
        read.grosse,
        read.dong_jing,
        read.urn_std_type,
        read.type_attribute,
        read.urn_std_type_attribute,
    ];
    assert!(fields.into_iter().eq((1..=13).map(Some)), "{fields:?}");
    assert!(written(&read).contains(&children));
}

#[test]
fn fields_do_not_hide_the_readers_own_names() {
    let names = ["self", "_1", "foo", "type", "found_name", "name", "writer", "reader"];
    let children: String =
        (1..).zip(names).map(|(n, name)| format!("<{name}>{n}</{name}>")).collect();
    let read: Locals = crate::verbatim(&format!(r#"<locals xmlns="urn:t">{children}</locals>"#));
    assert_eq!([read.found_name, read.name, read.writer, read.reader], [5, 6, 7, 8]);
}

#[test]
fn odd_values_each_get_a_variant() {
    let variants = [Odd::APlus, Odd::AMinus, Odd::A, Odd::ALower, Odd::Empty, Odd::LessEqual];
    assert_eq!(variants.map(Odd::as_str), ["A+", "A-", "A", "a", "", "<="]);
    let mut all = ResultElement::default();
    all.odd = Odd::ALL.to_vec();
    assert_eq!(ResultElement::from_xml(written(&all)).unwrap().odd, Odd::ALL);
    assert_eq!(Odd::ALL.len(), 20);
    assert!("a+".parse::<Odd>().is_err());
}

#[test]
fn schema_text_stays_text() {
    assert_eq!(Quote::new().effective_by().as_str(), "\"); compile_error!(\"default\"); //\n```");
    let marks: Vec<_> = Mark::ALL.iter().map(|mark| mark.as_str()).collect();
    assert_eq!(marks, ["```", "\r\n    panic!()", "\u{202E}", "\\\", {}", " "]);
    assert!(Source::new("\"#```\n\u{202E}").is_ok());
    assert!(Source::new("#").is_err());
}
