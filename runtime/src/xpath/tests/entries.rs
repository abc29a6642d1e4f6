use super::*;
use crate::datatype::{Builtin, Scope, Version};

fn compile(source: &str) -> Expression {
    Expression::compile(source, &context()).unwrap()
}

#[test]
fn a_simple_value_is_typed_and_has_no_context_item() {
    let datatype = Datatype::list(Version::V1_1.datatype(Builtin::DateTimeStamp));
    let value =
        datatype.parse("0000-12-31T24:00:00Z 2024-01-01T00:00:00Z", Scope::Expanded).unwrap();
    let holds = |source| compile(source).holds_on_value(&value, &datatype, Budget::default());
    assert_eq!(
        holds("$value instance of xs:dateTimeStamp+ and year-from-dateTime($value[1]) eq 1"),
        Ok(true)
    );
    assert_eq!(holds("$value[1] gt $value[2]"), Ok(false));
    assert!(matches!(holds("position() = 1"), Err(Fault::Dynamic("XPDY0002", _))));
    assert!(matches!(holds("$value"), Err(Fault::Dynamic("FORG0006", _))));
}

#[test]
fn an_element_is_the_root_of_what_its_test_sees() {
    let schema = schema();
    let tree = tree(TYPED, &schema, true);
    for (id, source) in [
        (0, "empty($value)"),
        (1, "$value eq 3 and data(.) instance of xs:untypedAtomic"),
        (2, "$value eq 7"),
        (3, "empty($value)"),
        (5, "empty($value)"),
        (7, "$value eq 1.5 and @of eq xs:QName('p:x') and in-scope-prefixes(.) = 'p'"),
        (
            9,
            "empty((.., following::node(), preceding::node(), size/ancestor::*[2])) and root(size) is .",
        ),
    ] {
        assert_eq!(
            compile(source).holds_on_element(Some(&schema), &tree, id, Budget::default()),
            Ok(true),
            "{source}"
        );
    }
}

#[test]
fn an_alternative_sees_untyped_attributes() {
    let schema = Schema::default();
    let context = Context { default_namespace: "urn:p", has_value: false, ..context() };
    let tag = tree("<q:e xmlns:q='urn:p' kind='q:x' n='02'/>", &schema, false);
    let holds = |source| {
        let test = Expression::compile(source, &context).unwrap();
        test.holds_on_element(None, &tag, 0, Budget::default())
    };
    assert_eq!(holds("self::e and @n = 2 and resolve-QName(@kind, .) eq xs:QName('x')"), Ok(true));
    assert_eq!(holds(". instance of element(*, xs:untyped) and empty(node())"), Ok(true));
    assert_eq!(holds("@n = '2'"), Ok(false));
    assert_eq!(Expression::compile("1 = $value", &context).unwrap_err().offset, 5);
}
