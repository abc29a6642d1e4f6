//! Tags that are matched without being scanned give what the full grammar gives.

use xsdbind::{ErrorKind, ReadOptions, Schema};

const SCHEMA: &str = "\
<xs:schema xmlns:xs='http://www.w3.org/2001/XMLSchema' xmlns='urn:t' targetNamespace='urn:t' \
elementFormDefault='qualified'><xs:element name='r' type='R'/><xs:complexType name='R'><xs:sequence>\
<xs:element name='a' type='xs:int' minOccurs='0' maxOccurs='unbounded'/>\
<xs:element name='a-1.b' type='xs:string' minOccurs='0'/>\
<xs:element name='longNameAtTheStartXlongNameAtTheEnd' type='xs:token' minOccurs='0'/>\
<xs:element name='pair' minOccurs='0'><xs:complexType><xs:sequence>\
<xs:element name='é' minOccurs='2' maxOccurs='3'>\
<xs:simpleType><xs:list itemType='xs:double'/></xs:simpleType></xs:element>\
</xs:sequence></xs:complexType></xs:element>\
<xs:element ref='r' minOccurs='0' maxOccurs='unbounded'/></xs:sequence></xs:complexType></xs:schema>";

const CHILDREN: &str = "<a>1</a>\r\n\t<P:a>2</P:a><a-1.b>x:y ] z</a-1.b>\
<P:longNameAtTheStartXlongNameAtTheEnd>one  two</P:longNameAtTheStartXlongNameAtTheEnd>\
<pair><é>1.5 -2</é><P:é/></pair><r/><P:r><r><a-1.b></a-1.b></r></P:r>";

fn schema() -> Schema {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, SCHEMA).unwrap();
    Schema::load(&[file.path()]).unwrap()
}

/// An attribute list, even for another element, turns the parser's short ways off.
fn both_ways(prefix: &str, children: &str) -> [String; 2] {
    ["", "<!ATTLIST other a CDATA #IMPLIED>"].map(|list| {
        format!(
            "<!DOCTYPE r [{list}]>\n<r xmlns='urn:t' xmlns:{prefix}='urn:t' xmlns:q='urn:q'>\
             {children}</r><!-- so that no tag lies among the last bytes -->"
        )
    })
}

#[test]
fn every_change_of_one_character_gets_the_same_faults() {
    let (schema, mut invalid) = (schema(), 0);
    for prefix in ["p", "seven-7", "eight-88"] {
        let children = CHILDREN.replace("P:", &format!("{prefix}:"));
        both_ways(prefix, &children).iter().for_each(|text| schema.validate(text).unwrap());
        for (at, old) in children.char_indices() {
            for new in ["", "<", ">", "/", ":", " ", "q", "&"] {
                let changed = [&children[..at], new, &children[at + old.len_utf8()..]].concat();
                let [short, full] = both_ways(prefix, &changed).map(|text| schema.validate(text));
                assert_eq!(short, full, "{changed}");
                invalid += usize::from(full.is_err());
            }
        }
    }
    assert!(invalid > 4000, "{invalid}");
}

#[test]
fn limits_hold_for_an_element_that_is_never_opened() {
    let schema = schema();
    let kinds = |children: &str, options: &ReadOptions| {
        let outcome = |text| schema.validate_with(text, options).err().map(|error| error.kind());
        both_ways("p", children).map(outcome)
    };
    let mut options = ReadOptions::default();
    (options.limits.depth, options.limits.value_bytes) = (2, 100);
    let text = |length| format!("<a>1</a><a-1.b>{}</a-1.b>", "x".repeat(length));
    assert_eq!(kinds(&text(100), &options), [None; 2]);
    assert_eq!(kinds(&text(101), &options), [Some(ErrorKind::Limit); 2]);
    assert_eq!(kinds("<r><a>1</a></r>", &options), [Some(ErrorKind::Limit); 2]);
}
