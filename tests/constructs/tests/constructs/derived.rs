use constructs::composed::t::{Age, Person};
use constructs::derived::t::*;
use xsdbind_runtime::ErrorKind;

use crate::{XS, XSI, fault, round_trip, unwritable, verbatim, written};

fn drawing(body: &str) -> String {
    format!(r#"<drawing xmlns="urn:t" {XS} {XSI}>{body}</drawing>"#)
}

#[test]
fn xsi_type_picks_the_variant() {
    let drawing: Drawing = round_trip(&drawing(
        r#"<shape xmlns:p="urn:t" xsi:type="p:Ring" name="o"><radius>2</radius><hole>1</hole></shape>
           <shape xsi:type="Dot"><radius>3</radius></shape>"#,
    ));
    let ring = Ring { name: Some("o".into()), ..Ring::new(vec![2], 1) };
    assert_eq!(drawing.shape, [AnyShape::Ring(ring), AnyShape::Dot(Dot::new(3))]);
    assert!(written(&drawing).contains(r#"<shape xsi:type="Dot"><radius>3</radius></shape>"#));
}

#[test]
fn abstract_blocked_and_unrelated_types_are_refused() {
    let bodies = [
        "<shape/>",
        r#"<shape xsi:type="Measure" unit="m">1</shape>"#,
        r#"<plain xsi:type="Ring"><radius>2</radius><hole>1</hole></plain>"#,
    ];
    for body in bodies {
        assert_eq!(fault(Drawing::from_xml(drawing(body))), ErrorKind::Type, "{body}");
    }
    let plain = Some(AnyCircle::Ring(Ring::new(vec![2], 1)));
    let blocked = Drawing::new(DrawingType { plain, ..DrawingType::new() });
    assert_eq!(unwritable(&blocked).0, ErrorKind::Type);
}

#[test]
fn an_xsi_type_that_changes_no_field_is_written_back() {
    let bodies = [
        r#"<plain xsi:type="Circle"><radius>1</radius></plain>"#,
        "<plain><radius>1</radius></plain>",
        r#"<scale>1.50</scale><scale xsi:type="xs:int">2</scale>"#,
        r#"<scale xsi:type="Measure" unit="m">2</scale>"#,
        r#"<extra xsi:type="xs:int">2</extra>"#,
    ];
    for body in bodies {
        let xml = written::<tags::Drawing>(&round_trip(&drawing(body)));
        assert!(xml.contains(body), "{xml}");
    }
}

#[test]
fn a_remembered_xsi_type_gives_way_to_an_edit() {
    let mut drawing = Drawing::from_xml(drawing(r#"<scale xsi:type="xs:int">2</scale>"#)).unwrap();
    drawing.scale[0] = "2.5".parse().unwrap();
    assert_eq!(written(&drawing), r#"<drawing xmlns="urn:t"><scale>2.5</scale></drawing>"#);
}

#[test]
fn substitutes_are_variants() {
    let marks = "<tag>a</tag><halo><radius>1</radius></halo><note>b</note>";
    let read: Drawing = verbatim(&format!(r#"<drawing xmlns="urn:t">{marks}</drawing>"#));
    let halo = Mark::Halo(AnyCircle::Circle(Circle::new(vec![1])));
    assert_eq!(read.mark, [Mark::Tag("a".parse().unwrap()), halo, Mark::Note("b".into())]);
    assert_eq!(fault(Drawing::from_xml(drawing("<mark/>"))), ErrorKind::Type);
}

#[test]
fn redefined_and_chameleon_types_join_the_namespace() {
    let xml = r#"<person xmlns="urn:t"><age>120</age><home><town>Ely</town></home></person>"#;
    let person: Person = verbatim(xml);
    assert_eq!((*person.age, person.home.town.as_str()), (120, "Ely"));
    assert_eq!([-1, 0, 120, 121].map(|age| Age::new(age).is_ok()), [false, true, true, false]);
    assert!(Person::from_xml(r#"<person xmlns="urn:t"><age>1</age></person>"#).is_err());
}
