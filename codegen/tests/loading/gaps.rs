//! A part that cannot be read is never passed over in silence.

use xsdbind::Severity;

use crate::{Files, assert_says, schema};

const OWN: &str = "<xs:element name='a'/>";
const FOR_LATER: &str =
    "xmlns:vc='http://www.w3.org/2007/XMLSchema-versioning' vc:minVersion='1.2'";

fn with(body: &str) -> Files {
    Files::new(&[("a.xsd", &schema("xmlns:b='urn:b'", body))])
}

#[test]
fn an_unused_import_is_a_warning() {
    let files = with(&format!("<xs:import namespace='urn:b' schemaLocation='b.xsd'/>{OWN}"));
    let (schema, output) =
        (files.config("a.xsd").load().unwrap(), files.generate("a.xsd").unwrap());
    for warnings in [schema.warnings(), output.warnings()] {
        let [warning] = warnings else { panic!("{warnings:?}") };
        assert_eq!(
            (warning.severity, warning.location.as_ref().unwrap().line),
            (Severity::Warning, 2)
        );
        assert_says(warning, "b.xsd");
    }
}

#[test]
fn so_is_one_whose_namespace_came_from_another_file_unless_that_is_a_copy() {
    for (location, warnings) in [("more.xsd", 1), ("https://example.org/b.xsd", 0)] {
        let imports = ["b.xsd", location]
            .map(|it| format!("<xs:import namespace='urn:b' schemaLocation='{it}'/>"));
        let files = with(&imports.concat());
        files.write("b.xsd", &schema("targetNamespace='urn:b'", OWN));
        assert_eq!(files.generate("a.xsd").unwrap().warnings().len(), warnings, "{location}");
    }
}

#[test]
fn an_include_is_a_warning_that_stops_generation() {
    let files = with(&format!("<xs:include schemaLocation='b.xsd'/>{OWN}"));
    assert_eq!(files.config("a.xsd").load().unwrap().warnings().len(), 1);
    assert_says(files.generate("a.xsd").unwrap_err(), "b.xsd");
}

#[test]
fn so_is_an_import_without_which_nothing_is_left() {
    for location in ["schemaLocation='https://example.org/b.xsd'", "schemaLocation='b.xsd'", ""] {
        let xml = "<xs:import namespace='http://www.w3.org/XML/1998/namespace'/>";
        let files = with(&format!("<xs:import namespace='urn:b' {location}/>{xml}"));
        assert_eq!(files.config("a.xsd").load().unwrap().warnings().len(), 1);
        assert_says(files.generate("a.xsd").unwrap_err(), "`urn:b` are missing");
    }
    assert_says(&with("").generate("a.xsd").unwrap().warnings()[0], "no element or type");
}

#[test]
fn a_file_for_another_version_is_named() {
    let files = with(&format!("<xs:include schemaLocation='later.xsd'/>{OWN}"));
    files.write("later.xsd", &schema(FOR_LATER, "<xs:element name='b'/>"));
    assert_says(&files.generate("a.xsd").unwrap().warnings()[0], "later.xsd:1:");
    assert_says(&files.config("later.xsd").load().unwrap().warnings()[0], "is not meant for");
    let both = files.config("a.xsd").schemas(&[files.path("later.xsd")]);
    assert_says(both.generate(files.path("out")).unwrap_err(), "is not meant for");
}

#[test]
fn a_remote_import_names_the_command_that_fetches_it() {
    let import = "<xs:import namespace='urn:b' schemaLocation='https://example.org/b.xsd'/>";
    let files = Files::new(&[("my a.xsd", &schema("", import))]);
    let command = format!("`xsdbind fetch '{}' --into remote`", files.path("my a.xsd").display());
    assert_says(files.generate("my a.xsd").unwrap_err(), &command);
}

#[test]
fn an_import_with_no_location_names_the_files_nearby_that_have_the_namespace() {
    let files = with("<xs:import namespace='urn:b'/><xs:element name='a' type='b:B'/>");
    files.write("common/types.xsd", &schema("targetNamespace = \"urn:b\"", ""));
    files.write("other.xsd", &schema("targetNamespace='urn:bb'", ""));
    let error = files.config("a.xsd").load().unwrap_err().to_string();
    assert_says(&error, "types.xsd` has that namespace");
    assert!(!error.contains("other.xsd"), "{error}");
}
