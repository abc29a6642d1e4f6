//! A field of an identity constraint must have a simple type, even when its element is nil.

use xsdbind::{ErrorKind, Schema};

fn validate_two_nil_items(item_type: &str) -> xsdbind::Result<()> {
    let directory = tempfile::tempdir()?;
    let path = directory.path().join("list.xsd");
    let schema = format!(
        r#"<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="list">
          <complexType><sequence>
            <element name="item" type="{item_type}" nillable="true" maxOccurs="2"/>
          </sequence></complexType>
          <unique name="u"><selector xpath="item"/><field xpath="."/></unique>
        </element></schema>"#
    );
    std::fs::write(&path, schema)?;
    Schema::load(&[path])?.validate(
        r#"<list xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
          <item xsi:nil="true"/><item xsi:nil="true"/>
        </list>"#,
    )
}

#[test]
fn a_nil_field_needs_a_simple_type() {
    validate_two_nil_items("string").unwrap();
    assert_eq!(validate_two_nil_items("anyType").unwrap_err().kind(), ErrorKind::Identity);
}
