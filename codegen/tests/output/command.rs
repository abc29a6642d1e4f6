//! `xsdbind generate`, help and completions.

use std::fs;
use std::process::{Command, Stdio};

use crate::sandbox::{Sandbox, assert_has, assert_lacks};

const GENERATE: &str = "generate shop.xsd --out out";
const CHECK: &str = "generate shop.xsd --out out --check";

impl Sandbox {
    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_xsdbind"));
        command.args(arguments.split_whitespace()).current_dir(self.path(""));
        command.env_remove("CLICOLOR_FORCE").env_remove("NO_COLOR");
        command
    }

    #[track_caller]
    pub fn run(&self, arguments: &str, status: i32) -> (String, String) {
        finish(&mut self.command(arguments), status)
    }
}

/// Gives standard output and standard error.
#[track_caller]
fn finish(command: &mut Command, status: i32) -> (String, String) {
    let output = command.output().unwrap();
    assert_eq!(output.status.code(), Some(status), "{output:#?}");
    (String::from_utf8(output.stdout).unwrap(), String::from_utf8(output.stderr).unwrap())
}

#[test]
fn generates_a_module_and_then_has_nothing_to_do() {
    let sandbox = Sandbox::new();
    assert_has(&sandbox.run(GENERATE, 0).1, "mod.rs");
    let files = sandbox.snapshot();
    let written: Vec<_> = files.keys().filter_map(|name| name.strip_prefix("out/")).collect();
    assert_eq!(written, ["document.rs", "mod.rs", "money.rs", "shop.rs"]);
    for again in [GENERATE, CHECK] {
        assert_eq!(sandbox.run(again, 0), (String::new(), "the bindings are up to date\n".into()));
    }
    sandbox.run("generate shop.xsd", 0);
    assert_eq!(sandbox.read("bindings/shop.rs"), files["out/shop.rs"]);
}

#[test]
fn check_shows_each_kind_of_drift_and_writes_nothing() {
    type Damage = fn(&Sandbox);
    let cases: [(&str, Damage, &[&str]); 4] = [
        (
            "changed: out/shop.rs",
            |sandbox| sandbox.edit("codes.xsd", "\"8\"", "\"9\""),
            &["--- out/shop.rs\n+++ out/shop.rs\n@@ ", "\n-/// - length at most 8\n+/// - length"],
        ),
        (
            "changed: out/money.rs",
            |sandbox| sandbox.edit("out/money.rs", "pub struct", "struct"),
            &["\n-struct Price", "\n+pub struct Price"],
        ),
        (
            "missing: out/money.rs",
            |sandbox| fs::remove_file(sandbox.path("out/money.rs")).unwrap(),
            &["--- /dev/null\n+++ out/money.rs\n"],
        ),
        (
            "orphaned: out/old.rs",
            |sandbox| sandbox.write("out/old.rs", &sandbox.read("out/money.rs")),
            &["--- out/old.rs\n+++ /dev/null\n"],
        ),
    ];
    for (summary, damage, parts) in cases {
        let sandbox = Sandbox::new();
        sandbox.run(GENERATE, 0);
        damage(&sandbox);
        let before = sandbox.snapshot();
        let (diff, notes) = sandbox.run(CHECK, 1);
        assert_eq!(sandbox.snapshot(), before);
        parts.iter().for_each(|part| assert_has(&diff.replace('\\', "/"), part));
        assert_has(&notes.replace('\\', "/"), summary);

        sandbox.run(notes.split_once("run: xsdbind ").unwrap().1, 0);
        sandbox.run(CHECK, 0);
    }
}

#[test]
fn check_creates_no_directory_and_quotes_the_mending_command() {
    let sandbox = Sandbox::new();
    let (_, notes) = finish(sandbox.command("generate --check shop.xsd --out").arg("my out"), 1);
    assert_has(&notes, "run: xsdbind generate shop.xsd --out 'my out'\n");
    assert!(!sandbox.path("my out").exists());
}

#[test]
fn a_crlf_checkout_is_no_drift() {
    let sandbox = Sandbox::new();
    let toml = "fingerprint = 'inputs.txt'\n[crate]\nname = 'shop'\nout = 'shop'\n\
                [sets.v1]\nschemas = ['shop.xsd']\n";
    sandbox.project(toml).unwrap();
    sandbox.snapshot().keys().for_each(|name| sandbox.edit(name, "\n", "\r\n"));
    let before = sandbox.snapshot();
    sandbox.run("generate --check", 0);
    sandbox.run("generate", 0);
    assert_eq!(sandbox.snapshot(), before);
}

#[test]
fn a_bad_schema_is_located_and_leaves_the_old_output() {
    let sandbox = Sandbox::new();
    sandbox.run(GENERATE, 0);
    sandbox.edit("codes.xsd", "token", "tokn");
    let before = sandbox.snapshot();
    for arguments in [GENERATE, CHECK] {
        assert_has(&sandbox.run(arguments, 2).1, "codes.xsd:3:");
    }
    assert_eq!(sandbox.snapshot(), before);
}

#[test]
fn finds_the_project_from_below_or_where_it_is_told() {
    let sandbox = Sandbox::new();
    sandbox.write("xsdbind.toml", "sets.a = { schemas = 'shop.xsd', out = 'out' }");
    sandbox.write("deep/down/other.toml", "sets.a = { schemas = '../../money.xsd', out = 'm' }");
    finish(sandbox.command("generate").current_dir(sandbox.path("deep/down")), 0);
    sandbox.run(CHECK, 0);
    sandbox.run("generate --config deep/down/other.toml", 0);
    assert_eq!(sandbox.read("deep/down/m/money.rs"), sandbox.read("out/money.rs"));
}

#[test]
fn a_crate_depends_on_the_runtime_that_it_is_told_to() {
    let sandbox = Sandbox::new();
    let dependency = |options: &str| {
        sandbox.run(&format!("generate shop.xsd --crate shop-xml {options}"), 0);
        let manifest = sandbox.read("shop-xml/Cargo.toml");
        assert_has(&manifest, "[package]\nname = \"shop-xml\"\n");
        manifest.split_once("[dependencies]\nxsdbind-runtime = ").unwrap().1.to_owned()
    };
    let warnings = || sandbox.run("generate shop.xsd --crate x --runtime vendor/runtime", 0).1;
    assert_has(&warnings(), "warning: the runtime `vendor/runtime` has no Cargo.toml");
    sandbox.write("vendor/runtime/Cargo.toml", "");
    assert_lacks(&warnings(), "warning");
    assert_has(&dependency("--runtime vendor/runtime"), "path = \"../vendor/runtime\"");
    assert_has(&dependency("--runtime file:///git/xsdbind"), "git = \"file:///git/xsdbind\"");
    assert_has(&dependency("--serde"), "features = [\"serde\"]");
    let default = dependency("");
    let directory =
        default.split_once("path = ").unwrap().1.trim_matches(['"', '\'', ' ', '}', '\n']);
    let runtime = fs::read_to_string(format!("{directory}/Cargo.toml")).unwrap();
    assert_has(&runtime, "name = \"xsdbind-runtime\"");

    assert_has(&sandbox.read("shop-xml/src/lib.rs"), "pub mod shop;");
    assert!(!sandbox.path("shop-xml/src/serde_impls.rs").exists());
}

#[test]
fn every_subcommand_takes_limits_on_schemas() {
    let sandbox = Sandbox::new();
    for command in [
        GENERATE,
        "validate --schema shop.xsd",
        "diff shop.xsd shop.xsd",
        "sample --schema shop.xsd --element order",
    ] {
        let (_, errors) = sandbox.run(&format!("{command} --limit schema_depth=2"), 2);
        assert_has(&errors, "`--limit schema_depth=N`");
        sandbox.run(&format!("{command} --limit schema_depth=9"), 0);
    }
}

#[test]
fn a_crate_never_replaces_a_manifest_of_the_users() {
    let sandbox = Sandbox::new();
    sandbox.write("Cargo.toml", "[package]\nname = \"mine\"\n");
    let before = sandbox.snapshot();
    assert_has(
        &sandbox.run("generate shop.xsd --crate x --out .", 2).1,
        "Cargo.toml is in the way",
    );
    assert_eq!(sandbox.snapshot(), before);
}

#[test]
fn bad_usage_exits_with_2_and_writes_nothing() {
    let sandbox = Sandbox::new();
    let before = sandbox.snapshot();
    for (arguments, part) in [
        ("generate", "xsdbind.toml"),
        ("generate absent.xsd", "absent.xsd"),
        ("generate --config absent.toml", "absent.toml"),
        ("generate --out out", "SCHEMA"),
        ("generate shop.xsd --runtime here", "--crate"),
        ("generate shop.xsd --limit depth=1", "the limits are schema_bytes"),
        ("generate shop.xsd --crate 1st", "`1st` cannot name a crate"),
        ("generate shop.xsd --out money.xsd", "money.xsd"),
        ("generate shop.xsd --chek", "'--check'"),
        ("generat", "'generate'"),
    ] {
        assert_has(&sandbox.run(arguments, 2).1, part);
    }
    assert_eq!(sandbox.snapshot(), before);
}

#[test]
fn colour_is_for_terminals() {
    let sandbox = Sandbox::new();
    let diff = |variables: &[&str]| {
        finish(sandbox.command(CHECK).envs(variables.iter().map(|name| (name, "1"))), 1).0
    };
    assert_lacks(&diff(&[]), "\u{1b}");
    assert_has(&diff(&["CLICOLOR_FORCE"]), "\u{1b}[32m+");
    assert_lacks(&diff(&["CLICOLOR_FORCE", "NO_COLOR"]), "\u{1b}");
}

#[test]
fn a_closed_pipe_is_quiet_and_hides_no_drift() {
    let sandbox = Sandbox::new();
    for (arguments, status) in [(CHECK, 1), ("completions bash", 0)] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let (_, notes) = finish(sandbox.command(arguments).stdout(Stdio::from(writer)), status);
        assert_lacks(&notes.to_lowercase(), "pipe");
    }
}

#[test]
fn every_subcommand_has_examples_and_completes() {
    let sandbox = Sandbox::new();
    let (help, _) = sandbox.run("--help", 0);
    assert_has(&help, "Exit status:");
    let listed = help.split_once("Commands:\n").unwrap().1.lines().take_while(|l| !l.is_empty());
    let names: Vec<_> = listed.filter_map(|line| line.split_whitespace().next()).collect();
    assert!(names.contains(&"generate"), "{help}");
    let scripts = ["bash", "zsh", "fish", "powershell"]
        .map(|shell| sandbox.run(&format!("completions {shell}"), 0).0);
    for name in names.into_iter().filter(|name| *name != "help") {
        let (help, _) = sandbox.run(&format!("{name} --help"), 0);
        assert_has(help.split_once("Example").unwrap_or_default().1, &format!("xsdbind {name}"));
        scripts.iter().for_each(|script| assert_has(script, name));
    }
}
