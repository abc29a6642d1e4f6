//! The W3C's XLink schema needs no file.

use crate::{Files, assert_says, catalog, schema};

const XLINK: &str = "http://www.w3.org/1999/xlink";
const USUAL: &str = "http://www.w3.org/1999/xlink.xsd";

fn importing(location: &str) -> Files {
    let body = format!(
        "<xs:import namespace='{XLINK}' schemaLocation='{location}'/>
        <xs:element name='a'><xs:complexType><xs:attributeGroup ref='l:simpleAttrs'/></xs:complexType></xs:element>"
    );
    let own =
        schema(&format!("targetNamespace='{XLINK}'"), "<xs:attributeGroup name='simpleAttrs'/>");
    Files::new(&[("a.xsd", &schema(&format!("xmlns:l='{XLINK}'"), &body)), ("own.xsd", &own)])
}

fn link(show: &str) -> String {
    format!("<a xmlns:l='{XLINK}' l:href='#b' l:show='{show}'/>")
}

#[test]
fn at_either_of_its_addresses() {
    for location in
        [USUAL, "https://www.w3.org/1999/xlink.xsd", "http://www.w3.org/XML/2008/06/xlink.xsd"]
    {
        let files = importing(location);
        assert_eq!(files.generate("a.xsd").unwrap().warnings().len(), 0);
        let schema = files.config("a.xsd").load().unwrap();
        schema.validate(link("embed")).unwrap();
        schema.validate(link("hide")).unwrap_err();
    }
}

#[test]
fn but_not_for_another_publisher_s() {
    assert_says(
        importing("http://example.org/xlink.xsd").generate("a.xsd").unwrap_err(),
        "xsdbind fetch",
    );
}

#[test]
fn a_catalog_or_a_local_file_wins() {
    let files = importing(USUAL);
    files.write("catalog.xml", &catalog(&format!("<uri name='{USUAL}' uri='own.xsd'/>")));
    let config = files.config("a.xsd");
    for config in [
        config.clone().catalog(files.path("catalog.xml")),
        config.schemas(&[files.path("own.xsd")]),
    ] {
        config.load().unwrap().validate(link("embed")).unwrap_err();
    }
}
