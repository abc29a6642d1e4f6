use super::*;
use crate::ErrorKind::Limit;
use crate::xml::parser::check_well_formed;

/// Checks that `document(most)` passes and `document(most + 1)` is refused in the name of `field`.
#[track_caller]
fn assert_bound(limits: Limits, field: &str, most: usize, document: impl Fn(usize) -> String) {
    read_within(document(most), limits).unwrap();
    for size in [most + 1, most * 50] {
        let error = read_within(document(size), limits).unwrap_err();
        assert_eq!(error.kind(), Limit, "{error}");
        assert!(error.to_string().contains(&format!("`Limits::{field}`")), "{error}");
    }
}

#[test]
fn depth() {
    let limits = Limits { depth: 5, ..Limits::default() };
    assert_bound(limits, "depth", 5, |n| "<a>".repeat(n) + &"</a>".repeat(n));
}

#[test]
fn attributes() {
    let limits = Limits { attributes: 4, ..Limits::default() };
    for name in ["a", "xmlns:a"] {
        let list = |n| (0..n).map(|at| format!(" {name}{at}='u'")).collect::<String>();
        assert_bound(limits, "attributes", 4, |n| format!("<r><a{}/></r>", list(n)));
    }
}

#[test]
fn namespace_bytes() {
    let document = |n| format!("<r><a xmlns:p='{}'/></r>", "u".repeat(n));
    assert_bound(Limits::default(), "namespace_bytes", 512, document);
}

#[test]
fn value_bytes() {
    let limits = Limits { value_bytes: 40, ..Limits::default() };
    for (pattern, most) in [
        ("<r><a>*</a></r>", 40),
        ("<r><a b='*'/></r>", 31),
        ("<r><![CDATA[*]]></r>", 28),
        ("<!--*--><r/>", 33),
        ("<!DOCTYPE r SYSTEM '*'><r/>", 18),
    ] {
        assert_bound(limits, "value_bytes", most, |n| pattern.replace('*', &"x".repeat(n)));
    }
}

#[test]
fn entity_bytes() {
    let limits = Limits { entity_bytes: 20, ..Limits::default() };
    for (subset, usage) in [("<!ENTITY x '12'>", "&x;"), ("<!ATTLIST b c CDATA '1'>", "<b/>")] {
        let document = |n| format!("<!DOCTYPE a [{subset}]><a>{}</a>", usage.repeat(n));
        assert_bound(limits, "entity_bytes", 10, document);
    }
}

#[test]
fn a_billion_laughs_are_refused_even_when_silent() {
    for laugh in ["ha", ""] {
        let level = |n| format!("<!ENTITY e{} '{}'>", n + 1, format!("&e{n};").repeat(10));
        let levels: String = (0..9).map(level).collect();
        let text = format!("<!DOCTYPE a [<!ENTITY e0 '{laugh}'>{levels}]><a>&e9;</a>");
        assert_eq!(check_well_formed(&text, Limits::default()).unwrap_err().kind(), Limit);
    }
}

#[test]
fn deep_input_needs_no_deep_stack() {
    let count = 30_000;
    let chain: String = (0..count).map(|n| format!("<!ENTITY e{n} '&e{};'>", n + 1)).collect();
    let model = format!("{}b{}", "(".repeat(count), ")".repeat(count));
    let (open, close) = ("<a>".repeat(count), "</a>".repeat(count));
    let text =
        format!("<!DOCTYPE a [{chain}<!ENTITY e{count} ''><!ELEMENT a {model}>]>{open}&e0;{close}");
    assert_eq!(check_well_formed(&text, Limits { depth: count, ..Limits::default() }), Ok(()));
}

#[test]
fn endless_input_is_refused() {
    for start in ["<a>", "<a b='", "<", "<!--", "<a><![CDATA["] {
        let input = Input::Reader(Box::new(start.as_bytes().chain(io::repeat(b'x'))));
        let limits = Limits { value_bytes: 200_000, ..Limits::default() };
        assert_eq!(trace(input, limits, Pull::Everything).unwrap_err().kind(), Limit);
    }
}
