//! A location that leads nowhere is never passed over in silence.

use xsdbind::{Config, Severity};

fn config(directory: &tempfile::TempDir, directive: &str) -> Config {
    let path = directory.path().join("a.xsd");
    let text = format!(
        "<schema xmlns='http://www.w3.org/2001/XMLSchema'>\n{directive}\n<element name='a'/></schema>"
    );
    std::fs::write(&path, text).unwrap();
    Config::new().schemas(&[path])
}

#[test]
fn an_unused_import_is_a_warning() {
    let directory = tempfile::tempdir().unwrap();
    let config = config(&directory, "<import namespace='urn:b' schemaLocation='b.xsd'/>");
    let (schema, output) =
        (config.load().unwrap(), config.generate(directory.path().join("out")).unwrap());
    for warnings in [schema.warnings(), output.warnings()] {
        let [warning] = warnings else { panic!("{warnings:?}") };
        assert_eq!(
            (warning.severity, warning.location.as_ref().unwrap().line),
            (Severity::Warning, 2)
        );
        assert!(warning.message.contains("b.xsd"), "{warning}");
    }
}

#[test]
fn an_include_is_a_warning_that_stops_generation() {
    let directory = tempfile::tempdir().unwrap();
    let config = config(&directory, "<include schemaLocation='b.xsd'/>");
    assert_eq!(config.load().unwrap().warnings().len(), 1);
    let error = config.generate(directory.path().join("out")).unwrap_err();
    assert!(error.first().message.contains("b.xsd"), "{error}");
}
