use xsdbind_json_tests::constructs::Document;

use crate::{check, read};

#[track_caller]
fn check_each(name: &str, texts: &[&str], json: &str) {
    let elements: String = texts.iter().map(|text| format!("<{name}>{text}</{name}>")).collect();
    check(&format!("<values>{elements}</values>"), &format!(r#"{{"values":{{"{name}":{json}}}}}"#));
}

#[test]
fn text_stays_text() {
    let texts = ["", " a\n\tb&#13; ", "&lt;b>&amp;amp;]]&gt;\"", "12", "é😀"];
    check_each("string", &texts, r#"[""," a\n\tb\r ","<b>&amp;]]>\"","12","é😀"]"#);
    check_each("colour", &[" red "], r#""red""#);
}

#[test]
fn booleans() {
    check_each("boolean", &["true", "0"], "[true,false]");
}

#[test]
fn floats_are_numbers_where_json_has_them() {
    check_each("double", &["1.5", "3", "1e18", "5e-324"], "[1.5,3.0,1e+18,5e-324]");
    check_each("double", &["NaN", "INF", "-INF", "-0"], r#"["NaN","INF","-INF","-0"]"#);
    check_each("float", &["0.1", "3.4028235e38", "1e14"], "[0.1,3.4028235e+38,100000000000000.0]");
}

#[test]
fn no_double_loses_its_last_digit() {
    let doubles = (1..2000).map(|n| (f64::from(n).sqrt() * 10f64.powi(n % 60 - 30)).to_string());
    let list = doubles.collect::<Vec<_>>().join(" ");
    let document = read(&format!("<values><doubles>{list}</doubles></values>"));
    let json = serde_json::to_string(&document).unwrap();
    assert_eq!(serde_json::from_str::<Document>(&json).unwrap(), document);
}

#[test]
fn integers_are_numbers_while_a_double_holds_them() {
    let texts = ["-7", "9007199254740991", "9007199254740993", "-9223372036854775808"];
    check_each(
        "long",
        &texts,
        r#"[-7,9007199254740991,"9007199254740993","-9223372036854775808"]"#,
    );
    let long = "123456789012345678901234567890";
    check_each("integer", &["7", long], &format!(r#"[7,"{long}"]"#));
}

#[test]
fn decimals_are_strings() {
    let texts = ["3", "12.50", "0.1234567890123456789012345"];
    check_each("decimal", &texts, r#"["3","12.50","0.1234567890123456789012345"]"#);
}

#[test]
fn a_spelling_that_a_pattern_may_need_is_kept() {
    check_each("price", &["01.50", "1.0", "1.5"], r#"["01.50","1.0",1.5]"#);
    check_each("code", &["007", "123"], r#"["007",123]"#);
    check_each("bit", &["1"], r#""1""#);
}

/// A stored number must keep standing for one text, since a pattern may allow no other.
#[test]
fn the_plain_spelling_of_a_float_is_fixed() {
    let texts = ["1.5e-6", "0.000015", "1500000000000000.5", "1.5e+16", "1.5e16"];
    check_each("price", &texts, r#"[1.5e-6,0.000015,1500000000000000.5,1.5e+16,"1.5e16"]"#);
}

#[test]
fn lists_are_arrays() {
    check_each("doubles", &["33.4 -112", "", "INF 1"], r#"[[33.4,-112.0],[],["INF",1.0]]"#);
}

#[test]
fn a_union_keeps_its_member() {
    let texts = ["1", "1.0", "1.5", "1e18", "true", "1 2", "", "many"];
    check_each("either", &texts, r#"[1,"1.0",1.5,"1e+18",true,[1.0,2.0],[],"many"]"#);
}

#[test]
fn qnames_carry_their_namespace() {
    check_each("qname", &["x:a", "b"], r#"["{urn:x}x:a","{urn:t}t:b"]"#);
    check_each("names", &["x:a o:b"], r#"["{urn:x}x:a","{urn:o}o:b"]"#);
    check_each("nameOrText", &["x:a", "two words"], r#"["{urn:x}x:a","two words"]"#);
    check(
        r#"<values><t:qname xmlns:t="urn:t" xmlns="">bare</t:qname></values>"#,
        r#"{"values":{"qname":["bare"]}}"#,
    );
}

#[test]
fn text_that_would_come_back_as_a_qname_is_refused() {
    let document = read("<values><nameOrText>{urn:x}a</nameOrText></values>");
    let error = serde_json::to_string(&document).unwrap_err();
    assert_eq!(error.to_string(), "`{urn:x}a` would be read from JSON as another value");
}

#[test]
fn other_spellings_are_accepted() {
    let json = r#"{"values":{"double":["1.5",2],"long":[3.0,9007199254740993],"decimal":[4],
        "doubles":["1 2"],"qname":["{urn:x}a","{urn:x}t:b"],"string":[]}}"#;
    let xml = "<values><double>1.5</double><double>2</double><long>3</long>
        <long>9007199254740993</long><decimal>4</decimal><doubles>1 2</doubles>
        <qname>x:a</qname><qname>x:b</qname></values>";
    assert_eq!(serde_json::from_str::<Document>(json).unwrap(), read(xml));
}

#[test]
fn qnames_without_a_prefix_share_one() {
    let json = r#"{"values":{"qname":["{urn:x}a","{urn:x}b"]}}"#;
    let document: Document = serde_json::from_str(json).unwrap();
    assert_eq!(serde_json::to_string(&document).unwrap(), json.replace("x}", "x}ns1:"));
}
