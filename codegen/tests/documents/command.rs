//! `xsdbind validate`, as a script meets it.

use std::fs::{self, File};
use std::process::{Command, Output};

use insta::assert_snapshot;
use tempfile::TempDir;

use crate::{NOTICE, edited, notice_xsd};

/// A directory of documents.
struct Inbox(TempDir);

impl Inbox {
    fn new() -> Self {
        let inbox = Self(tempfile::tempdir().unwrap());
        inbox.add("valid.xml", NOTICE);
        inbox.add("untidy.xml", &edited(&[("300", "3,5")]));
        inbox.add("invalid.xml", &edited(&[("Actual", "Actaul")]));
        inbox.add("cut.xml", &edited(&[("</notice>", "")]));
        inbox
    }

    fn add(&self, name: &str, text: &str) {
        fs::write(self.0.path().join(name), text).unwrap();
    }

    fn validate(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_xsdbind"));
        command.current_dir(&self.0).env_remove("NO_COLOR").env_remove("CLICOLOR_FORCE");
        command.args(["validate", "--schema"]).arg(notice_xsd()).args(arguments.split_whitespace());
        command
    }
}

/// The exit status, standard output and standard error.
fn run(command: &mut Command) -> (i32, String, String) {
    let Output { status, stdout, stderr } = command.output().unwrap();
    (status.code().unwrap(), String::from_utf8(stdout).unwrap(), String::from_utf8(stderr).unwrap())
}

#[test]
fn the_exit_status_is_the_worst_outcome() {
    let inbox = Inbox::new();
    for (arguments, expected) in [
        ("", 0),
        ("valid.xml", 0),
        ("untidy.xml", 1),
        ("--lenient untidy.xml", 0),
        ("--lenient invalid.xml", 1),
        ("cut.xml valid.xml", 1),
        ("--limit depth=2 valid.xml", 1),
        ("invalid.xml absent.xml valid.xml", 2),
        ("--lenient .", 2),
        ("--schema cut.xml valid.xml", 2),
        ("--limit height=2 valid.xml", 2),
    ] {
        for format in ["text", "json"] {
            let (status, ..) = run(inbox.validate(arguments).args(["--format", format]));
            assert_eq!(status, expected, "{arguments} as {format}");
        }
    }
}

#[test]
fn verdicts_go_to_standard_output_and_findings_to_standard_error() {
    let (_, out, err) = run(&mut Inbox::new().validate("--lenient valid.xml untidy.xml cut.xml"));
    assert_snapshot!(format!("{out}---\n{err}"));
}

#[test]
fn json() {
    let arguments = "--lenient --format json valid.xml untidy.xml invalid.xml";
    let (_, out, err) = run(&mut Inbox::new().validate(arguments));
    assert_eq!(err, "");
    assert_snapshot!(out);
}

#[test]
fn verdicts_come_in_the_order_given() {
    let inbox = Inbox::new();
    inbox.add("slow.xml", &format!("{NOTICE}{}", "<!---->".repeat(100_000)));
    let names = ["slow.xml", "valid.xml", "invalid.xml", "cut.xml"].repeat(3);
    let (_, out, _) = run(inbox.validate("").args(&names));
    assert_eq!(out.lines().map(|line| line.split_once(':').unwrap().0).collect::<Vec<_>>(), names);
}

#[test]
fn a_dash_is_standard_input() {
    let inbox = Inbox::new();
    let input = File::open(inbox.0.path().join("untidy.xml")).unwrap();
    let (status, out, err) = run(inbox.validate("--lenient -").stdin(input));
    assert_eq!((status, &*out), (0, "<stdin>: accepted with 1 warning\n"));
    assert!(err.contains("--> <stdin>:9:13"), "{err}");
}

#[test]
fn a_closed_pipe_changes_no_verdict() {
    let inbox = Inbox::new();
    for (arguments, expected) in [("valid.xml valid.xml", 0), ("valid.xml invalid.xml", 1)] {
        let (_, pipe) = std::io::pipe().unwrap();
        let mut command = inbox.validate(arguments);
        assert_eq!(run(command.stdout(pipe.try_clone().unwrap()).stderr(pipe)).0, expected);
    }
}

#[test]
fn colour_needs_a_terminal_or_a_wish() {
    let inbox = Inbox::new();
    let has_colour = |variables: &[&str]| {
        let variables = variables.iter().map(|name| (name, "1"));
        run(inbox.validate("invalid.xml").envs(variables)).2.contains('\u{1b}')
    };
    assert!(!has_colour(&[]));
    assert!(has_colour(&["CLICOLOR_FORCE"]));
    assert!(!has_colour(&["CLICOLOR_FORCE", "NO_COLOR"]));
}

#[test]
fn a_file_gets_the_same_report_at_any_size() {
    let inbox = Inbox::new();
    let invalid = edited(&[("Actual", "Actaul")]);
    let report = |bytes: usize, text: &str| {
        inbox.add("padded.xml", &format!("{text}{}", " ".repeat(bytes - text.len())));
        run(&mut inbox.validate("padded.xml"))
    };
    for (text, status) in [(NOTICE, 0), (invalid.as_str(), 1)] {
        let small = report(text.len(), text);
        assert_eq!(small.0, status);
        for bytes in [65_535, 65_536, 65_537, 200_000] {
            assert_eq!(report(bytes, text), small, "{bytes} bytes");
        }
    }
    inbox.add("late.xml", &format!("{NOTICE}{}<again/>", " ".repeat(70_000)));
    assert_eq!(run(&mut inbox.validate("late.xml")).0, 1);
}
