use insta::assert_snapshot;

use super::*;
use crate::ErrorKind::{Io, Malformed};

#[test]
fn outside_the_root() {
    let documents = [
        "",
        " <!--c-->",
        "x<a/>",
        "<a/>x",
        "<a/><b/>",
        "<a/></a>",
        "<![CDATA[]]><a/>",
        "<a/><!DOCTYPE a>",
        "\n<?xml version='1.0'?><a/>",
        "<?XML version='1.0'?><a/>",
        "<?xml?><a/>",
        "<?xml version='2.0'?><a/>",
        "<?xml version='1.0'standalone='no'?><a/>",
        "\u{FEFF}\u{FEFF}<a/>",
        "<a/>\0",
    ];
    assert_snapshot!(refusals(Malformed, &documents), @r"
    1:1: the document is empty
    1:10: the document has no root element
    1:1: text stands before the root element
    1:5: text stands after the root element
    1:6: `b` is a second root element (help: a document has one element that holds all others)
    1:5: an end tag stands after the root element
    1:1: a CDATA section stands outside the root element
    1:5: a DOCTYPE may only stand once, before the root element
    2:1: the XML declaration is not at the very start of the document (help: remove what stands before it, even a blank line or a space)
    1:1: a processing instruction may not be named `xml` (help: an XML declaration starts `<?xml`, in lower case)
    1:6: unexpected `?` in the XML declaration; expected `version`
    1:16: `2.0` is not valid as `version` in the XML declaration; expected `1.0`
    1:20: unexpected `s` in the XML declaration; expected `?>`
    1:1: a byte-order mark stands after the start of the document
    1:5: XML does not allow the character U+0000
    ");
}

#[test]
fn in_tags() {
    let documents = [
        "<r><a></b></r>",
        "<r><a></ab></r>",
        "<r><1/></r>",
        "<r><a:b:c/></r>",
        "<r><a b/></r>",
        "<r><a b=1/></r>",
        "<r><a b=''c=''/></r>",
        "<r><a b='<'/></r>",
        "<r><a b='' b=''/></r>",
        "<r><a/ ></r>",
        "<r><a a='' b='' c='' d='' e='' f='' g='' h='' i='' a=''/></r>",
    ];
    assert_snapshot!(refusals(Malformed, &documents), @r"
    1:9: the end tag `</b>` does not match the open element; expected `</a>`
    1:9: the end tag `</ab>` does not match the open element; expected `</a>`
    1:4: `<` is not followed by an element name (help: a name starts with a letter or `_`; in text, write `&lt;`)
    1:5: `a:b:c` is not valid as an element name: a colon is misplaced
    1:8: unexpected `/` in a tag; expected `=`
    1:9: unexpected `1` in a tag; expected a value in quotes
    1:11: unexpected `c` in a tag; expected a space, `>` or `/>`
    1:10: an attribute value holds `<` (help: write `&lt;`, or add the closing quote if it is missing)
    1:12: the attribute `b` is given twice
    1:7: unexpected space in a tag; expected `>`
    1:52: the attribute `a` is given twice
    ");
}

#[test]
fn in_namespaces() {
    let documents = [
        "<r><p:a/></r>",
        "<r><a p:b=''/></r>",
        "<r><a xmlns:p='u'/><p:a/></r>",
        "<xmlns:a/>",
        "<r xmlns:p='u' xmlns:q='u'><a p:b='' q:b=''/></r>",
        "<a xmlns:p='u' xmlns:p='u'/>",
        "<a xmlns:p=''/>",
        "<a xmlns:xml='u'/>",
        "<a xmlns:xmlns='u'/>",
        "<a xmlns='http://www.w3.org/2000/xmlns/'/>",
    ];
    assert_snapshot!(refusals(Malformed, &documents), @r#"
    1:5: the prefix `p` is not declared (help: add `xmlns:p="…"` to this element or one around it)
    1:7: the prefix `p` is not declared (help: add `xmlns:p="…"` to this element or one around it)
    1:21: the prefix `p` is not declared (help: add `xmlns:p="…"` to this element or one around it)
    1:2: an element may not have the prefix `xmlns`
    1:38: the attribute `b` of the namespace `u` is given twice
    1:16: the attribute `xmlns:p` is given twice
    1:4: the prefix `p` is bound to an empty namespace
    1:4: the prefix `xml` can only be bound to `http://www.w3.org/XML/1998/namespace`
    1:4: the prefix `xmlns` cannot be declared
    1:4: the namespace `http://www.w3.org/2000/xmlns/` is reserved
    "#);
}

#[test]
fn in_text() {
    let documents = [
        "<a>]]></a>",
        "<a>\u{1}</a>",
        "<a>\u{FFFF}</a>",
        "<a>&#0;</a>",
        "<a>&#xD800;</a>",
        "<a>&#99999999999;</a>",
        "<a>&#X41;</a>",
        "<a>A & B</a>",
        "<a>&nbsp;</a>",
        "<a>1 < 2</a>",
        "<a><!-- -- --></a>",
        "<a><!x></a>",
        "<a><?p:q?></a>",
    ];
    assert_snapshot!(refusals(Malformed, &documents), @r"
    1:4: a text holds `]]>` (help: write `]]&gt;`)
    1:4: XML does not allow the character U+0001
    1:4: XML does not allow the character U+FFFF
    1:4: XML does not allow the character U+0000, even as a reference
    1:4: XML does not allow the character U+D800, even as a reference
    1:4: the character reference is beyond the end of Unicode
    1:6: unexpected `X` in a text; expected the digits of a character reference
    1:6: `&` does not start a reference of the form `&name;` (help: write `&amp;` for an ampersand)
    1:4: the entity `&nbsp;` is not declared (help: XML predefines only `&amp;`, `&lt;`, `&gt;`, `&quot;` and `&apos;`; write any other character as itself or by number, such as `&#160;`)
    1:6: `<` is not followed by an element name (help: a name starts with a letter or `_`; in text, write `&lt;`)
    1:9: a comment holds `--` (help: write `- -`)
    1:4: `<!` starts no comment, CDATA section or DOCTYPE
    1:6: `p:q` is not valid as the name of a processing instruction: a colon is misplaced
    ");
}

#[test]
fn an_illegal_character_is_found_at_any_distance() {
    for length in 120..260 {
        let error = refusal(format!("<a>\u{FFFD}{}\u{FFFE}</a>", "x".repeat(length)));
        assert_eq!(error.first().location.as_ref().unwrap().column, length as u64 + 5);
    }
}

#[test]
fn in_the_doctype_and_entities() {
    let documents = [
        ("<!ENTITY x '&y;'><!ENTITY y '&x;'>", "<a>&x;</a>"),
        ("<!ENTITY x '&x;'>", "<a b='&x;'/>"),
        ("<!ENTITY % p '&#37;p;'>%p;", "<a/>"),
        ("<!ENTITY x SYSTEM 'x.txt'>", "<a>&x;</a>"),
        ("<!ENTITY % p SYSTEM 'p.dtd'>%p;", "<a/>"),
        ("<!ENTITY x SYSTEM 'x' NDATA n>", "<a>&x;</a>"),
        ("<!ENTITY x '<b>'>", "<a>&x;</b></a>"),
        ("<!ENTITY x '</b><b>'>", "<a><b>&x;</b></a>"),
        ("<!ENTITY x '<b'>", "<a>&x;/></a>"),
        ("<!ENTITY x '<'>", "<a b='&x;'/>"),
        ("<!ENTITY x '%p;'>", "<a/>"),
        ("<!ELEMENT a (b|c,d)>", "<a/>"),
        ("<!ELEMENT a (#PCDATA|b)>", "<a/>"),
        ("<!ATTLIST a b TEXT #IMPLIED>", "<a/>"),
        ("<!NOTATION n PUBLIC '{'>", "<a/>"),
    ];
    let mut documents =
        documents.map(|(subset, root)| format!("<!DOCTYPE a [{subset}]>\n{root}")).to_vec();
    documents.push("<!DOCTYPE a SYSTEM 'a.dtd'><a>&x;</a>".into());
    assert_snapshot!(refusals(Malformed, &documents), @r"
    2:4: the entity `&x;` refers to itself, in the text of `&y;`
    2:7: the entity `&x;` refers to itself, in the text of `&x;`
    1:37: the entity `%p;` refers to itself, in the text of `%p;`
    2:4: the entity `&x;` is external, and external entities are never opened (help: put its text in the document)
    1:42: the entity `%p;` is external, and external entities are never opened (help: put its text in the document)
    2:4: the entity `&x;` is unparsed, so it has no text (help: name it in an attribute of type ENTITY)
    2:4: markup is left unfinished, in the text of `&x;`; expected `</b>`
    2:7: `b` ends inside an entity but starts outside it, in the text of `&x;`
    2:4: markup is left unfinished, in the text of `&x;`; expected a space, `>` or `/>`
    2:7: an attribute value holds `<`, in the text of `&x;` (help: write `&lt;`, or add the closing quote if it is missing)
    1:26: an entity's value holds `%` (help: write `&#37;`; a parameter entity may only stand between declarations)
    1:30: unexpected `,` in the DOCTYPE; expected `)` or the group's separator
    1:36: unexpected `)` in the DOCTYPE; expected `)*`
    1:28: unexpected `TEXT` in the DOCTYPE; expected one of `CDATA`, `ID`, `IDREF`, `IDREFS`, `ENTITY`, `ENTITIES`, `NMTOKEN`, `NMTOKENS`, `NOTATION`
    1:35: a public identifier holds `{`
    1:31: the entity `&x;` is not declared in the document, and an external DTD is never opened (help: declare it inside the DOCTYPE, or write the text itself)
    ");
}

#[test]
fn a_document_cut_anywhere_is_refused() {
    let document = "<?xml version='1.0'?><!DOCTYPE a [<!ENTITY x 'y'><!ATTLIST a b ID #IMPLIED>]>\
        <a b='&x;'>é<!--c--><?p q?><![CDATA[d]]>&#65;<long/></a >";
    assert_eq!(read(document), r#"(a b="y"[édA](long))"#);
    for length in 0..document.len() {
        refusal(&document.as_bytes()[..length]);
    }
    let documents = ["<a><b>x", "<a b='", "<long></lo", "<a><!--", "<a><![CD", "<a><![CDATA["];
    assert_snapshot!(refusals(Malformed, &documents), @r"
    1:8: the document is cut off; expected `</b>`
    1:7: the document is cut off; expected the closing quote
    1:11: the document is cut off; expected `>`
    1:8: the document is cut off; expected `-->` to end the comment
    1:4: the document is cut off
    1:13: the document is cut off; expected `]]>` to end the CDATA section
    ");
}

#[test]
fn a_failing_reader_is_reported_where_it_stopped_and_an_interruption_is_retried() {
    struct Failing(Vec<io::ErrorKind>);
    impl Read for Failing {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(self.0.remove(0).into())
        }
    }
    let failing = Failing(vec![io::ErrorKind::Interrupted, io::ErrorKind::TimedOut]);
    let known = KnownNamespaces::default();
    let input = Input::Reader(Box::new(b"<a>\ntext".chain(failing)));
    let mut parser = Parser::new(input, Limits::default(), &known);
    assert_eq!(parser.next(), Ok(Event::Start));
    let error = parser.next().unwrap_err();
    assert_eq!(
        (error.kind(), error.to_string().as_str()),
        (Io, "2:5: cannot read the input: timed out")
    );
    assert_eq!(error.first().io_kind, Some(io::ErrorKind::TimedOut));
    assert_eq!(parser.next(), Err(error));
}
