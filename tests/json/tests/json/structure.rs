use crate::check;

#[test]
fn a_value_beside_attributes() {
    check(
        r#"<gaps><length error="2" unit="m">1</length><length>3</length></gaps>"#,
        r#"{"gaps":{"length":[{"@unit":"m","@error":2,"$value":1},{"$value":3}]}}"#,
    );
}

#[test]
fn absent_empty_and_nil_differ() {
    check("<gaps/>", r#"{"gaps":{}}"#);
    check(
        r#"<gaps><text/><text xsi:nil="true"/><text xsi:nil="false">a</text><flag/></gaps>"#,
        r#"{"gaps":{"text":["",null,{"@xsi:nil":false,"$value":"a"}],"flag":{}}}"#,
    );
}

#[test]
fn nil_keeps_its_attributes() {
    check(
        r#"<gaps><length unit="m" xsi:nil="1"/><length xsi:nil="1" error="02" unit="m"/></gaps>"#,
        r#"{"gaps":{"length":[{"@xsi:nil":true,"@unit":"m"},
            {"@xsi:nil":true,"@error":"02","@unit":"m","$attributeOrder":["@error","@unit"]}]}}"#,
    );
}

#[test]
fn an_element_that_took_its_default_stays_empty() {
    check(
        "<gaps><count/><count>5</count><list/><list> </list></gaps>",
        r#"{"gaps":{"count":["",5],"list":["",[]]}}"#,
    );
}

#[test]
fn order_in_a_repeated_choice() {
    check("<choices><a>1</a><a>2</a><b>3</b></choices>", r#"{"choices":{"a":[1,2],"b":[3]}}"#);
    check(
        "<choices><a>1</a><b>2</b><a>3</a></choices>",
        r#"{"choices":{"a":[1,3],"b":[2],"$order":["a","b","a"]}}"#,
    );
}

#[test]
fn order_in_a_repeated_sequence() {
    check(
        "<pairs><a>1</a><b>2</b><c>3</c><a>4</a><c>5</c></pairs>",
        r#"{"pairs":{"a":[1,4],"b":[2],"c":[3,5]}}"#,
    );
    check(
        "<pairs><a>1</a><c>2</c><a>3</a><b>4</b><c>5</c></pairs>",
        r#"{"pairs":{"a":[1,3],"c":[2,5],"b":[4],"$order":["a","c","a","b","c"]}}"#,
    );
}

#[test]
fn order_in_all() {
    check("<all><a>1</a><b>2</b></all>", r#"{"all":{"a":1,"b":2}}"#);
    check("<all><b>2</b><a>1</a></all>", r#"{"all":{"b":2,"a":1,"$order":["b","a"]}}"#);
}

#[test]
fn one_name_at_two_places() {
    check("<twice><a>1</a><b>2</b><a>3</a></twice>", r#"{"twice":{"a":[1,3],"b":2}}"#);
    check("<twice><b>2</b><a>3</a></twice>", r#"{"twice":{"b":2,"a":[3],"$order":["b","a"]}}"#);
    check("<branches><b>1</b><c>2</c></branches>", r#"{"branches":{"b":1,"c":2}}"#);
}

#[test]
fn only_names_that_clash_have_prefixes() {
    check(
        r#"<clash id="1" o:id="2"><name>a</name><o:name>3</o:name><id>4</id></clash>"#,
        r#"{"clash":{"@id":1,"@o:id":2,"t:name":"a","o:name":3,"id":4}}"#,
    );
    check("<o:name>3</o:name>", r#"{"o:name":3}"#);
}

#[test]
fn a_substitute_has_its_own_key() {
    check(
        "<drawing><circle><radius>1</radius></circle><shape/></drawing>",
        r#"{"drawing":{"circle":[{"radius":1}],"shape":[{}]}}"#,
    );
    check(
        "<drawing><shape/><circle><radius>1</radius></circle></drawing>",
        r#"{"drawing":{"shape":[{}],"circle":[{"radius":1}],"$order":["shape","circle"]}}"#,
    );
}

#[test]
fn derived_types() {
    check(
        r#"<drawing><shape xsi:type="Circle"><radius>1</radius></shape><shape xsi:type="o:Square"/>
            <shape xsi:type="Shape"/><size xsi:type="Percent">2</size>
            <size xsi:type="Length" unit="m">3</size></drawing>"#,
        r#"{"drawing":{"shape":[{"@xsi:type":"Circle","radius":1},{"@xsi:type":"o:Square"},
            {"@xsi:type":"Shape"}],"size":[{"@xsi:type":"Percent","$value":2},
            {"@xsi:type":"Length","@unit":"m","$value":3}]}}"#,
    );
}

#[test]
fn schema_locations() {
    check(
        r#"<name xsi:schemaLocation="urn:t t.xsd">a</name>"#,
        r#"{"t:name":{"@xsi:schemaLocation":"urn:t t.xsd","$value":"a"}}"#,
    );
}

#[test]
fn mixed_text_keeps_its_place() {
    check("<prose/>", r#"{"prose":{}}"#);
    check(
        "<prose>Send <n>3</n> <prose>big</prose><x:b>vans</x:b>.</prose>",
        r#"{"prose":{"$content":["Send ",{"n":3}," ",{"prose":{"$content":["big"]}},
            {"$any":{"x:b":{"$namespaces":{"":"urn:t","x":"urn:x"},"$value":"vans"}}},"."]}}"#,
    );
}
