use super::*;
use crate::xml::escape::{escape_attribute, escape_text};
use crate::xml::{UNKNOWN_NAMESPACE, locate};

#[test]
fn tags_and_text() {
    assert_eq!(read("<a/>"), "(a)");
    assert_eq!(
        read("<a>x<b c='1' d = \"'>\" /> <é ü=''></é\n></a>"),
        r#"(a[x](b c="1" d="'>")[ ](é ü=""))"#
    );
    assert_eq!(
        read("<?xml version='1.1' standalone='no' ?><!----><?xml-x?>\n<a/><?p ? >?> "),
        "(a)"
    );
    assert_eq!(read("<a><ab></ab><a-1.é>]] ]>></a-1.é></a>"), "(a(ab)(a-1.é[]] ]>>]))");
}

#[test]
fn adjacent_text_is_one_event() {
    assert_eq!(read("<a>1<!--x-->2<?p?><![CDATA[<&]]]>&lt;&#65;&#x1F600;</a>"), "(a[12<&]<A😀])");
    assert_eq!(read("<a><![CDATA[]]><!-- - --></a>"), "(a)");
    assert_eq!(read("<a>]]<!---->></a>"), "(a[]]>])");
}

#[test]
fn line_ends_and_attribute_values_are_normalised() {
    assert_eq!(read("<a>1\r\n2\r3&#13;<![CDATA[\r\n]]></a>"), "(a[1\n2\n3\r\n])");
    assert_eq!(read("<r><a b='1\r\n2\t3\n&#10;&quot;'/></r>"), r#"(r(a b="1 2 3 \n\""))"#);
}

#[test]
fn blank_text_can_be_skipped() {
    let text = "<a> <b/>\r\n<!--c--> &#32;<b> x </b>\u{a0}</a>";
    let (events, _) = trace(Input::Text(text), Limits::default(), Pull::SkippingSpace).unwrap();
    assert_eq!(events, "(a(b)(b[ x ])[\u{a0}])");
}

#[test]
fn namespaces_nest() {
    assert_eq!(
        read(
            "<a xmlns='u' xmlns:p='v'><p:b p:c='' c='' xml:lang=''/><b xmlns='' xmlns:p='w'><p:b/></b><p:b/><b/></a>"
        ),
        r#"({u}a({v}b {v}c="" c="" {http://www.w3.org/XML/1998/namespace}lang="")(b({w}b))({v}b)({u}b))"#
    );
    assert_eq!(
        read("<a xmlns:a12345678='u' xmlns:b12345678='v' xmlnsx=''><a12345678:b/></a>"),
        r#"(a xmlnsx=""({u}b))"#
    );
}

#[test]
fn many_bindings_shadow_and_return() {
    let bind = |uri: &str| (0..60).map(|n| format!(" xmlns:p{n}='{uri}{n}'")).collect::<String>();
    let document =
        format!("<a{}><b{}><p0:c/><p59:c/></b><p0:c/><p59:c/></a>", bind("u"), bind("v"));
    assert_eq!(read(document), "(a(b({v0}c)({v59}c))({u0}c)({u59}c))");
    assert!(
        refusal(format!("<a><b{}/><p59:c/></a>", bind("u"))).to_string().contains("not declared")
    );
}

#[test]
fn declarations_outlive_the_end_tag_by_one_call() {
    let known = KnownNamespaces::from_iter([("".into(), 3), ("u".into(), 5)]);
    let text = "<a xmlns:p='u' xmlns:q='x'><p:b xmlns:q='v'>q:n</p:b><q:c/></a>";
    let mut parser = Parser::new(Input::Text(text), Limits::default(), &known);
    parser.next().unwrap();
    assert_eq!((parser.name().known, parser.attribute_count()), (3, 0));
    parser.next().unwrap();
    assert_eq!((parser.name().known, parser.name().prefix), (5, "p"));
    assert_eq!(parser.simple_content(), Ok(Event::End));
    assert_eq!((parser.text(), parser.namespace("q")), ("q:n", Some("v")));
    assert_eq!(parser.declared().collect::<Vec<_>>(), [("q", "v")]);
    parser.next().unwrap();
    assert_eq!((parser.name().known, parser.namespace("q")), (UNKNOWN_NAMESPACE, Some("x")));
    assert_eq!((parser.namespace(""), parser.namespace("z")), (Some(""), None));
    assert_eq!(parser.declared().count(), 0);
    let rest = [(); 4].map(|()| parser.next().unwrap());
    assert_eq!(rest, [Event::End, Event::End, Event::Eof, Event::Eof]);
}

#[test]
fn entities_expand() {
    let with = |subset: &str, root: &str| read(format!("<!DOCTYPE a [{subset}]>{root}"));
    assert_eq!(
        with("<!ENTITY x '1&y;'><!ENTITY y \"'\"><!ENTITY y '3'>", "<a b='&x;'>0&x;&x;</a>"),
        r#"(a b="1'"[01'1'])"#
    );
    assert_eq!(
        with("<!ENTITY x '1<b c=\"&y;\">&y;</b>3'><!ENTITY y '2'>", "<a>0&x;4</a>"),
        r#"(a[01](b c="2"[2])[34])"#
    );
    assert_eq!(with("<!ENTITY x '<b/>'><!ENTITY e ''>", "<a>&e;&x;&x;<c/></a>"), "(a(b)(b)(c))");
    assert_eq!(
        with("<!ENTITY x '&#38;#60;&#13;&#10;\r\n'>", "<a b='&x;'>&x;</a>"),
        "(a b=\"<   \"[<\r\n\n])"
    );
    assert_eq!(with("<!ENTITY % p '<!ENTITY x \"1\">'> %p; <!--c--><?p?>", "<a>&x;</a>"), "(a[1])");
}

#[test]
fn attribute_lists_add_defaults_and_collapse_tokens() {
    let document = "<!DOCTYPE a [<!ATTLIST b xmlns CDATA #FIXED 'u' t NMTOKENS ' 1  2 ' c CDATA #IMPLIED>\
        <!ATTLIST b t CDATA 'late' e (x|1) #REQUIRED n NOTATION (m) #IMPLIED >]>\
        <a><b/><b t=' 3  4&#9;' c=' 5 '/></a>";
    assert_eq!(read(document), r#"(a({u}b t="1 2")({u}b t="3 4\t" c=" 5 "))"#);
}

#[test]
fn other_declarations_are_checked_and_passed_over() {
    let text = "<!DOCTYPE a PUBLIC '-//x' 'a.dtd' [<!ELEMENT a ((b|c)*,d?)+><!ELEMENT b (#PCDATA|c)*>\
        <!ELEMENT c EMPTY><!ELEMENT d (#PCDATA)><!NOTATION n PUBLIC 'n'><!ENTITY u SYSTEM 'u' NDATA n>\
        <!ENTITY x SYSTEM 'x'>]><a/>";
    assert_eq!(read(text), "(a)");
    let known = KnownNamespaces::default();
    let mut parser = Parser::new(Input::Text(text), Limits::default(), &known);
    parser.next().unwrap();
    assert_eq!(["u", "x", "n"].map(|name| parser.is_unparsed_entity(name)), [true, false, false]);
}

#[test]
fn places_count_characters_and_every_kind_of_line_end() {
    let text = "<!DOCTYPE é [<!ENTITY x '<c/>'>]>\r<é>\r\n<b ü='1' c='2'/>\n é&x;</é>";
    let (_, places) = trace(Input::Text(text), Limits::default(), Pull::SkippingSpace).unwrap();
    let shown = places.into_iter().map(|(_, place)| {
        let excerpt = place.excerpt.as_ref().unwrap();
        format!("{place} {}\n", &excerpt.text[excerpt.span.clone()])
    });
    insta::assert_snapshot!(shown.collect::<String>(), @r"
    2:2 é
    3:4 ü='1'
    3:10 c='2'
    3:2 b
    3:2 b
    4:2 é&x;
    4:3 &x;
    4:3 &x;
    4:8 é
    ");
}

#[test]
fn positions_do_not_depend_on_the_order_of_asking() {
    let text = "<a>é\r\n\r\rx\n\néé</a>";
    let known = KnownNamespaces::default();
    let mut parser = Parser::new(Input::Text(text), Limits::default(), &known);
    parser.next().unwrap();
    for (first, _) in text.char_indices() {
        for (second, _) in text.char_indices() {
            parser.position(first as u64);
            let fresh = locate(text, second..second);
            assert_eq!(parser.position(second as u64), (fresh.line, fresh.column));
        }
    }
}

#[test]
fn the_window_slides_without_changing_anything() {
    for end in ["", "\r\n"] {
        let item = format!(
            "<item n='é'><p:b xmlns:p='u'>x &amp; y</p:b><c>{}</c></item>{end}",
            "z".repeat(90)
        );
        let document = format!("<root><list>{}</list></root>", item.repeat(40));
        assert_eq!(read(&document).matches("({u}b[x & y])").count(), 40);
        let place =
            refusal(document.replace("</list>", "</lost>")).first().location.clone().unwrap();
        let at = document.find("/list").unwrap() + 1;
        assert_eq!(place, locate(&document.replace("</list>", "</lost>"), at..at + 4));
    }
}

#[test]
fn escaped_text_reads_back() {
    let text = "a<&>\"' ]]>\t\r\n\r\u{FFFD}é";
    let (mut content, mut value) = (String::new(), String::new());
    escape_text(text, &mut content).unwrap();
    escape_attribute(text, &mut value).unwrap();
    assert_eq!(read(format!("<a b=\"{value}\">{content}</a>")), format!("(a b={text:?}[{text}])"));
    for c in ['\0', '\u{B}', '\u{1F}', '\u{FFFE}', '\u{FFFF}'] {
        assert_eq!(escape_text(&format!("a{c}"), &mut content), Err(c));
        assert_eq!(escape_attribute(&format!("a{c}"), &mut value), Err(c));
    }
}

#[test]
fn prefixes_that_start_alike_are_told_apart() {
    let prefixes: Vec<_> = (1..12)
        .flat_map(|length| ["a", "b"].map(|last| format!("{}{last}", "p".repeat(length))))
        .collect();
    let (mut root, mut children, mut expected) = ("<r".to_owned(), String::new(), "(r".to_owned());
    for prefix in &prefixes {
        root += &format!(" xmlns:{prefix}='urn:{prefix}'");
        children += &format!("<{prefix}:e {prefix}:a='1'/>");
        expected += &format!("({{urn:{prefix}}}e {{urn:{prefix}}}a=\"1\")");
    }
    assert_eq!(read(format!("{root}>{children}</r>")), expected + ")");
}
