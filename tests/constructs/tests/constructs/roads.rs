//! Short names, spelled floats and accessors.

use constructs::roads::roads::*;
use xsdbind::{Config, Names, Verdict};

use crate::{XSI, verbatim};

#[test]
fn floats_come_back_as_they_were_read() {
    let event = r#"<event xsi:type="Accident"><lat>52.472345</lat><cars>2</cars></event>"#;
    let rest = "<line>1.10 0.12345678901234567890 -INF</line><grade>1.0E-1</grade>";
    let road: Road = verbatim(&format!(r#"<road xmlns="urn:roads" {XSI}>{event}{rest}</road>"#));
    assert_eq!(road.event[0].lat().to_f64(), 52.472345);
    assert_eq!(road.line.as_ref().unwrap()[2].to_f64(), f64::NEG_INFINITY);
    assert_eq!(road.grade, Some(Grade::new(0.1.into()).unwrap()));
    assert!(Grade::new(1.5.into()).is_err());
}

#[test]
fn inherited_fields_take_the_loosest_form() {
    let accident = AnyEvent::from(Accident::new(1.5.into(), 2));
    assert!(matches!(accident, AnyEvent::Accident(_)));
    assert_eq!((accident.note().len(), accident.validate_field()), (0, None));
    let (note, cause) = (Some("n".to_owned()), Some(Box::new(accident.clone())));
    let works = AnyEvent::from(Works { note, cause, ..Works::new(true, 2.5.into()) });
    assert_eq!((works.note(), works.validate_field()), (&["n".to_owned()][..], Some(&true)));
    assert_eq!((**works.lat(), works.cause()), (2.5, Some(&accident)));
    works.validate().unwrap();
}

#[test]
fn a_name_is_as_long_as_it_must_be() {
    let layer = Layer::new(vec![LayerChoice::Tar(1)]);
    let road_surface = Some(RoadSurface::new(RoadSurfaceState::new(), layer));
    Road::new(RoadType { road_surface, ..RoadType::new() }).validate().unwrap();
}

#[test]
fn diff_reports_a_name_that_grows() {
    let (directory, old) = (tempfile::tempdir().unwrap(), include_str!("../../schemas/roads.xsd"));
    let added = r#"<xs:complexType name="Layer"/></xs:schema>"#;
    let load = |text: &str, names| {
        let path = directory.path().join("roads.xsd");
        std::fs::write(&path, text).unwrap();
        Config::new().schemas(&[path]).names(names).load().unwrap()
    };
    let breaks = |names| {
        let changes = load(old, names).diff(&load(&old.replace("</xs:schema>", added), names));
        let changes = changes.unwrap().into_iter().filter(|it| it.rust != Verdict::Compatible);
        changes.filter_map(|change| change.rust_note).collect::<String>()
    };
    assert!(breaks(Names::Short).contains("`roads::Layer` is now `roads::RoadSurfaceLayer`"));
    assert_eq!(breaks(Names::Full), "");
}
