//! Nothing is proved of files that were missing, or that both sides read.
#![cfg(feature = "cli")]

use std::fs;
use std::process::Command;

use tempfile::TempDir;

use crate::support::*;

const URL: &str = "http://example.org/common.xsd";

fn schema(namespace: &str, body: &str) -> String {
    format!(
        "<schema xmlns='http://www.w3.org/2001/XMLSchema' targetNamespace='{namespace}'>{body}</schema>"
    )
}

fn catalog(target: &str) -> String {
    let start = "<catalog xmlns='urn:oasis:names:tc:entity:xmlns:xml:catalog'>";
    format!("{start}<uri name='{URL}' uri='{target}'/></catalog>")
}

fn import(namespace: &str, location: &str) -> String {
    format!("<import namespace='{namespace}' schemaLocation='{location}'/>")
}

fn put(directory: &TempDir, name: &str, text: &str) {
    let path = directory.path().join(name);
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(path, text).unwrap();
}

/// The status, and all that was printed.
fn run(directory: &TempDir, arguments: &str) -> (i32, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_xsdbind"));
    let output = command.current_dir(directory).args(arguments.split(' ')).output().unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8([output.stdout, output.stderr].concat()).unwrap(),
    )
}

/// `old/` and `new/`, each with a catalog and a `common.xsd`, which has become narrower.
fn two_trees(location: impl Fn(&TempDir) -> String) -> TempDir {
    let directory = tempfile::tempdir().unwrap();
    for (side, number) in [("old", "long"), ("new", "int"), ("vendor", "int")] {
        let common = schema("urn:c", &format!("<element name='c' type='{number}'/>"));
        put(&directory, &format!("{side}/common.xsd"), &common);
        put(&directory, &format!("{side}/catalog.xml"), &catalog("common.xsd"));
        put(&directory, &format!("{side}/s.xsd"), &whole(&import("urn:c", &location(&directory))));
    }
    directory
}

#[test]
fn one_sides_file_proves_nothing_of_the_other_side() {
    let trees = two_trees(|_| URL.to_owned());
    put(&trees, "into-new.xml", &catalog("new/common.xsd"));
    put(&trees, "new/outward.xml", &catalog("../vendor/common.xsd"));
    let diff =
        |options: &str| run(&trees, &format!("diff old/s.xsd new/s.xsd --catalog {options}"));
    for catalog in ["new/catalog.xml", "old/catalog.xml", "into-new.xml", "new/outward.xml"] {
        let (status, text) = diff(catalog);
        assert!(
            status == 1 && text.contains("both sides read") && text.contains("--old-catalog"),
            "{text}"
        );
    }
    let (status, text) = diff("new/catalog.xml --old-catalog old/catalog.xml");
    assert!(status == 1 && text.contains("`xs:long` -> `xs:int` | documents: breaking"), "{text}");
    for meant_for_both in ["vendor/catalog.xml", "new/catalog.xml --old-catalog new/catalog.xml"] {
        assert_eq!(diff(meant_for_both), (0, "no changes\n".to_owned()));
    }
}

#[test]
fn an_absolute_location_is_shared_by_accident_and_a_relative_one_on_purpose() {
    let absolute = two_trees(|it| it.path().join("new/common.xsd").display().to_string());
    assert_eq!(run(&absolute, "diff old/s.xsd new/s.xsd").0, 1);
    let relative = two_trees(|_| "../old/common.xsd".to_owned());
    assert_eq!(run(&relative, "diff old/s.xsd new/s.xsd").0, 0);
}

#[test]
fn a_missing_file_stops_a_comparison_and_is_never_passed_over_by_a_sample() {
    let directory = tempfile::tempdir().unwrap();
    let with = |directive: &str| whole(&format!("{directive}<element name='r' type='int'/>"));
    put(&directory, "whole.xsd", &with(""));
    let directives = [
        ("<include schemaLocation='part.xsd'/>".to_owned(), 2),
        ("<redefine schemaLocation='part.xsd'/>".to_owned(), 2),
        (import("urn:c", "part.xsd"), 0),
        (import("urn:c", "http://example.org/part.xsd"), 0),
    ];
    for (directive, sample_status) in directives {
        put(&directory, "holed.xsd", &with(&directive));
        for sides in ["holed.xsd whole.xsd", "whole.xsd holed.xsd", "holed.xsd holed.xsd"] {
            let (status, text) = run(&directory, &format!("diff {sides}"));
            let is_same_link = directive.contains("http:") && !sides.contains("whole");
            assert!(
                status == if is_same_link { 0 } else { 2 } && text.contains("part.xsd"),
                "{text}"
            );
        }
        let (status, text) = run(&directory, "sample --schema holed.xsd --element r");
        assert!(status == sample_status && text.contains("part.xsd"), "{text}");
    }
}

#[test]
fn a_module_that_passes_to_another_namespace_is_reported() {
    let directory = tempfile::tempdir().unwrap();
    let imports = ["2013", "2019"].map(|year| {
        let namespace = format!("urn:{year}:bundle");
        put(&directory, year, &schema(&namespace, "<element name='bundle' type='int'/>"));
        import(&namespace, year)
    });
    put(&directory, "2013.xsd", &whole(&imports[0]));
    put(&directory, "2019.xsd", &whole(&imports[1]));
    put(&directory, "both.xsd", &whole(&imports.concat()));
    let (status, text) = run(&directory, "diff 2019.xsd both.xsd");
    let note = "the module `bundle` now stands for the namespace `urn:2013:bundle`, not the namespace `urn:2019:bundle`";
    assert!(status == 0 && text.contains(note), "{text}");
    assert!(run(&directory, "diff both.xsd 2019.xsd").1.contains("` is now `bundle`"));
    for unharmed in ["2013.xsd both.xsd", "2013.xsd 2019.xsd"] {
        assert!(!run(&directory, &format!("diff {unharmed}")).1.contains("module"), "{unharmed}");
    }
}

#[test]
fn a_sample_that_an_assertion_keeps_small_says_so() {
    let directory = tempfile::tempdir().unwrap();
    for (test, is_smaller) in [("not(*)", true), ("*", false)] {
        let content = format!(
            "<sequence><element name='a' minOccurs='0'/></sequence><assert test='{test}'/>"
        );
        put(
            &directory,
            "s.xsd",
            &whole(&format!("<element name='r'><complexType>{content}</complexType></element>")),
        );
        let (status, text) = run(&directory, "sample --schema s.xsd --element r --full");
        assert_eq!((status, text.contains("less than was asked for")), (0, is_smaller), "{text}");
    }
}
