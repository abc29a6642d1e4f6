//! The two commands: their output and exit status.
#![cfg(feature = "cli")]

use std::process::Command;

use crate::support::*;

/// Runs among `short.xsd`, `long.xsd` and `bad.xsd`, and gives the status and standard output.
fn run(arguments: &str) -> (i32, String) {
    let directory = tempfile::tempdir().unwrap();
    for (name, most) in [("short.xsd", "4"), ("long.xsd", "8"), ("bad.xsd", "many")] {
        let facet =
            format!("<restriction base='string'>\n<maxLength value='{most}'/></restriction>");
        write(
            directory.path(),
            name,
            &format!("<element name='r'><simpleType>{facet}</simpleType></element>"),
        );
    }
    let mut command = Command::new(env!("CARGO_BIN_EXE_xsdbind"));
    let output = command.current_dir(&directory).args(arguments.split(' ')).output().unwrap();
    (output.status.code().unwrap(), String::from_utf8(output.stdout).unwrap())
}

#[test]
fn diff_exits_1_only_when_documents_may_fail() {
    assert_eq!(run("diff long.xsd long.xsd"), (0, "no changes\n".to_owned()));
    assert_eq!(run("diff short.xsd long.xsd").0, 0);
    let report = "short.xsd:3: /t:r: maxLength 8 -> 4 | documents: breaking | Rust: compatible\n\
        1 change: some old documents fail; Rust code still compiles\n";
    assert_eq!(run("diff long.xsd short.xsd"), (1, report.to_owned()));
    assert_eq!(run("diff long.xsd bad.xsd"), (2, String::new()));
    assert_eq!(run("diff absent.xsd long.xsd"), (2, String::new()));
}

#[test]
fn diff_speaks_json() {
    let json = |files: &str| {
        let (status, text) = run(&format!("diff --format json {files}"));
        (status, serde_json::from_str::<serde_json::Value>(&text).unwrap())
    };
    let (status, report) = json("long.xsd short.xsd");
    assert_eq!(
        (status, &report["documents"], &report["rust"]),
        (1, &"breaking".into(), &"compatible".into())
    );
    let change = &report["changes"][0];
    assert_eq!([&change["path"], &change["old"], &change["new"]], ["/t:r", "8", "4"]);
    assert_eq!(change["old_location"]["file"], "long.xsd");
    let (status, report) = json("long.xsd bad.xsd");
    assert_eq!((status, report["diagnostics"].as_array().unwrap().len()), (2, 1));
    assert!(report["documents"].is_null());
}

#[test]
fn sample_prints_a_document_or_nothing() {
    let (status, document) = run("sample --schema long.xsd --element r --seed 3 --full");
    assert!(status == 0 && document.ends_with("</r>\n"), "{document}");
    assert_eq!(run("sample --schema long.xsd --element x"), (2, String::new()));
    assert_eq!(run("sample --schema long.xsd --element r --full --minimal"), (2, String::new()));
}
