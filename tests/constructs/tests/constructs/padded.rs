use constructs::padded::padded::{Basket, BasketType, Fruit, Kept, Size};

use crate::{verbatim, written};

#[test]
fn a_value_is_as_its_type_sees_it_and_its_name_as_the_schema_spells_it() {
    let fruits = [Fruit::Plum, Fruit::SourCherry, Fruit::Space];
    assert_eq!(fruits.map(Fruit::as_str), ["plum", "sour cherry", ""]);
    assert_eq!((Size::V1.as_str(), Kept::Plum.as_str()), ("1", "plum "));
}

#[test]
fn lists_unions_and_constants_are_written_without_the_padding() {
    let xml = r#"<basket best="plum"><items>plum 1</items></basket>"#;
    let read: Basket = verbatim(xml);
    assert_eq!(read.effective_note().as_str(), "ripe now");
    let defaulted = Basket::from_xml(r#"<basket best=" plum"><items/></basket>"#).unwrap();
    assert_eq!(written(&Basket::new(BasketType::new(defaulted.items.clone()))), xml);
}
