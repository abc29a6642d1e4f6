use serde::Deserialize;
use xsdbind_json_tests::constructs::Document;

#[track_caller]
fn refused(cases: &[(&str, &str)]) {
    let wrong = cases.iter().filter_map(|(json, expected)| {
        let outcome = serde_json::from_str::<Document>(json).map_err(|error| error.to_string());
        (!outcome.as_ref().is_err_and(|error| error.starts_with(expected)))
            .then(|| format!("{json}\n  gave {outcome:?}\n  not {expected}\n"))
    });
    let wrong: String = wrong.collect();
    assert!(wrong.is_empty(), "{wrong}");
}

#[test]
fn unknown_keys_get_suggestions() {
    refused(&[
        (
            r#"{"all":{"A":1}}"#,
            "$.all: unknown key `A`; expected `a` or `b` (help: did you mean `a`?)",
        ),
        (
            r#"{"gaps":{"length":[{"unit":"m"}]}}"#,
            "$.gaps.length[0]: unknown key `unit`; expected `@unit`, `@error` or `$value` \
             (help: did you mean `@unit`?)",
        ),
        (
            r#"{"shape":{"@xsi:type":"Circel"}}"#,
            "$.shape.@xsi:type: unknown type `Circel`; expected ",
        ),
        (r#"{"name":"a"}"#, "$: unknown element `name`; expected "),
        (r#"{"prose":{"$content":[{"m":1}]}}"#, "$.prose.$content[0]: unknown key `m`"),
        (r#"{"prose":{"n":1}}"#, "$.prose: unknown key `n`; expected `$content`"),
        (r#"{"open":{"$any":[{"a":{"b":""}}]}}"#, "$.open.$any[0].a: unknown key `b`"),
    ]);
}

#[test]
fn nothing_is_given_twice() {
    refused(&[
        (r#"{"all":{"a":1,"b":2,"a":3}}"#, "$.all: the key `a` is given twice"),
        (r#"{"t:name":"a","t:name":"b"}"#, "$: found 2 keys"),
        (r#"{"open":{"@a":"1","@{}a":"2"}}"#, "$.open.@{}a: "),
        (
            r#"{"open":{"@{urn:o}rank":"1"}}"#,
            "$.open.@{urn:o}rank: this attribute's key is `@rank`",
        ),
    ]);
}

#[test]
fn shapes_must_fit() {
    refused(&[
        (r#"{"choices":{"a":1}}"#, "$.choices.a: found a number; expected an array"),
        (r#"{"all":{"a":[1],"b":2}}"#, "$.all.a: found an array; expected a number"),
        (r#"{"all":"a"}"#, "$.all: found a string; expected an object"),
        (r#"{"t:name":1}"#, "$.t:name: found a number; expected a string"),
        (r#"{"values":{"long":[1.5]}}"#, "$.values.long[0]: found a number; expected a whole"),
        (
            r#"{"values":{"decimal":[1.5]}}"#,
            "$.values.decimal[0]: found a number; expected a string",
        ),
        (r#"{"values":{"doubles":[["1 2"]]}}"#, "$.values.doubles[0][0]: a list item cannot"),
        (r#"{"gaps":{"length":[{}]}}"#, "$.gaps.length[0]: the key `$value` is missing"),
        (
            r#"{"gaps":{"text":[{"@xsi:nil":true,"$value":"a"}]}}"#,
            "$.gaps.text[0]: a nil element cannot have `$value`",
        ),
    ]);
}

#[test]
fn an_order_must_list_each_child_once() {
    refused(&[
        (
            r#"{"choices":{"a":[1,2],"$order":["a"]}}"#,
            "$.choices.$order: `a` is listed fewer times than it occurs",
        ),
        (r#"{"choices":{"a":[1],"$order":["a","a"]}}"#, "$.choices.$order[1]: no `a` is left"),
        (r#"{"branches":{"a":1,"c":2,"$order":["c","a"]}}"#, "$.branches.c: "),
    ]);
}

#[test]
fn the_validator_names_json_paths() {
    refused(&[
        (r#"{"values":{"string":["é\né"],"code":[123,4]}}"#, "$.values.code[1]: `4`"),
        (r#"{"values":{"colour":"gren"}}"#, "$.values.colour: `gren`"),
        (r#"{"gaps":{"length":[{"@error":"x","$value":1}]}}"#, "$.gaps.length[0].@error: `x`"),
        (r#"{"gaps":{"length":[{"$value":"x"}]}}"#, "$.gaps.length[0].$value: `x`"),
        (r#"{"all":{"a":1}}"#, "$.all: "),
        (r#"{"all":{"a":null,"b":1}}"#, "$.all.a: the element `a` is not nillable"),
        (r#"{"drawing":{"shape":[{"@id":"a"},{"@id":"a"}]}}"#, "$.drawing.shape[1].@id: "),
        (r#"{"drawing":{"shape":[{},{"@near":"a"}]}}"#, "$.drawing.shape[1].@near: "),
        (
            r#"{"open":{"$any":[{"name":{"$namespaces":{"":"urn:o"},"$value":"x"}}]}}"#,
            "$.open.$any[0].name.$value: `x`",
        ),
    ]);
}

#[test]
fn every_invalid_value_is_reported() {
    let error = serde_json::from_str::<Document>(r#"{"all":{"a":"x","b":"y"}}"#).unwrap_err();
    let text = error.to_string();
    let paths: Vec<_> = text.lines().map(|line| line.split(':').next().unwrap()).collect();
    assert_eq!(paths, ["$.all.a", "$.all.b"]);
}

#[test]
fn names_never_become_markup() {
    refused(&[
        (r#"{"open":{"$any":[{"a/><b":""}]}}"#, "$.open.$any[0].a/><b: `a/><b` is not an XML name"),
        (r#"{"open":{"@a='1' b":""}}"#, "$.open.@a='1' b: `a='1' b` is not an XML name"),
        (r#"{"open":{"$namespaces":{"a='1' b":"u"}}}"#, "$.open.$namespaces: cannot bind"),
        (r#"{"open":{"@xmlns":"u"}}"#, "$.open.@xmlns: namespaces are declared in"),
        (r#"{"open":{"@xmlns:a":"u"}}"#, "$.open.@xmlns:a: `$namespaces` lacks the prefix"),
        (r#"{"open":{"$any":[{"t:a":""}]}}"#, "$.open.$any[0].t:a: `$namespaces` lacks the prefix"),
        (r#"{"t:name":"\u0001"}"#, "$.t:name: XML cannot hold the character U+0001"),
    ]);
}

#[test]
fn nesting_is_bounded() {
    let nested = |depth: usize| {
        let json = format!("{}{{}}{}", r#"{"nest":"#.repeat(depth), "}".repeat(depth));
        let mut deserializer = serde_json::Deserializer::from_str(&json);
        deserializer.disable_recursion_limit();
        let document =
            Document::deserialize(&mut deserializer).map_err(|error| error.to_string())?;
        assert_eq!(serde_json::to_string(&document).unwrap(), json);
        Ok::<_, String>(())
    };
    assert_eq!(nested(256), Ok(()));
    assert!(nested(257).unwrap_err().contains("256"));
    assert!(nested(700).is_err());
    assert!(nested(1_000_000).unwrap_err().starts_with("arrays and objects nest too deeply"));
}
