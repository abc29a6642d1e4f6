use crate::check;

#[test]
fn a_foreign_element_is_kept_whole() {
    check(
        r#"<open><alert xmlns="urn:x"> <id>7</id><area z="1" a="2"/><b xmlns=""/></alert></open>"#,
        r#"{"open":{"$any":[{"alert":{"$namespaces":{"":"urn:x"},"$content":[" ",{"id":"7"},
            {"area":{"@z":"1","@a":"2","$attributeOrder":["@z","@a"]}},
            {"b":{"$namespaces":{"":""}}}]}}]}}"#,
    );
}

#[test]
fn bindings_that_text_relies_on_are_kept() {
    check(
        r#"<open xmlns:p="urn:p" xmlns:q="urn:q" xmlns:unused="urn:unused">
            <a xmlns="" at="p:one" xml:lang="en">q:two</a></open>"#,
        r#"{"open":{"$any":[{"a":{"$namespaces":{"p":"urn:p","q":"urn:q"},
            "@at":"p:one","@xml:lang":"en","$value":"q:two"}}]}}"#,
    );
}

#[test]
fn two_wildcards_share_one_key() {
    check(
        r#"<open><a xmlns="urn:first"/><middle>1</middle><b xmlns=""/></open>"#,
        r#"{"open":{"$any":[{"a":{"$namespaces":{"":"urn:first"}}},{"b":""}],"middle":1}}"#,
    );
    check(
        r#"<open><middle>1</middle><b xmlns=""/></open>"#,
        r#"{"open":{"middle":1,"$any":[{"b":""}]}}"#,
    );
}

#[test]
fn wildcard_attributes() {
    check(
        r#"<open xmlns:p="urn:p" o:rank="1" x:b="p:v" a="2"/>"#,
        r#"{"open":{"$namespaces":{"p":"urn:p","x":"urn:x"},"@rank":1,"@x:b":"p:v","@a":"2",
            "$attributeOrder":["@rank","@x:b","@a"]}}"#,
    );
}

#[test]
fn a_wildcard_attribute_never_takes_a_declared_key() {
    check(r#"<open o:rank="1" rank="high"/>"#, r#"{"open":{"@rank":1,"@{}rank":"high"}}"#);
}

#[test]
fn a_foreign_prefix_may_be_one_of_the_schema() {
    check(
        r#"<open xmlns:t="urn:elsewhere" t:a="t:b"/>"#,
        r#"{"open":{"$namespaces":{"t":"urn:elsewhere"},"@t:a":"t:b"}}"#,
    );
}

#[test]
fn any_type() {
    check(
        r#"<open><free>1</free><free xsi:nil="true"/><free a="b"><c/></free>
            <free xsi:type="Percent">2</free></open>"#,
        r#"{"open":{"free":["1",null,{"@a":"b","$content":[{"c":""}]},
            {"$namespaces":{"xsi":"http://www.w3.org/2001/XMLSchema-instance"},
            "@xsi:type":"Percent","$value":"2"}]}}"#,
    );
}
