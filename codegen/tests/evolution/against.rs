//! `diff --against`, and annotations for GitHub.
#![cfg(feature = "cli")]

use std::fs;
use std::path::Path;
use std::process::Command;

use tempfile::TempDir;

use crate::support::*;

const SET: &str = "[sets.a]\nschemas = ['../schemas/a.xsd']\nout = 'a'\n";

/// The project lies in `app/`, and the schema beside that.
struct Repository(TempDir);

impl Repository {
    fn new(settings: &str) -> Self {
        let it = Self(tempfile::tempdir().unwrap());
        ["app", "schemas"].iter().for_each(|name| fs::create_dir(it.0.path().join(name)).unwrap());
        fs::write(it.0.path().join(".gitattributes"), "schemas export-ignore\n").unwrap();
        it.git("init -q");
        it.schema(8, 8);
        it.commit();
        it.project(&format!("{SET}{settings}"));
        it.commit();
        it
    }

    fn schema(&self, a: u32, b: u32) {
        let element = |name, most| {
            format!(
                "<element name='{name}'><simpleType><restriction base='string'><maxLength value='{most}'/></restriction></simpleType></element>\n"
            )
        };
        let rest = root("<attribute name='x' type='float'/>");
        write(
            &self.0.path().join("schemas"),
            "a.xsd",
            &(element("a", a) + &element("b", b) + &rest),
        );
    }

    fn project(&self, text: &str) {
        fs::write(self.0.path().join("app/xsdbind.toml"), text).unwrap();
    }

    fn commit(&self) {
        self.git("add .");
        self.git("-c user.name=test -c user.email=test@example.org -c commit.gpgsign=false commit -qm edit");
    }

    fn git(&self, arguments: &str) {
        let mut git = Command::new("git");
        assert!(git.current_dir(&self.0).args(arguments.split(' ')).status().unwrap().success());
    }

    #[track_caller]
    fn expect(&self, arguments: &str, status: i32, part: &str) -> String {
        expect(self.0.path(), arguments, status, part)
    }
}

/// Gives both streams.
#[track_caller]
fn expect(top: &Path, arguments: &str, status: i32, part: &str) -> String {
    let mut command = Command::new(env!("CARGO_BIN_EXE_xsdbind"));
    command.current_dir(top.join("app")).env("GITHUB_WORKSPACE", top);
    let output = command.args(arguments.split(' ')).output().unwrap();
    let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    assert!(
        output.status.code() == Some(status) && text.contains(part),
        "{}: {text}",
        output.status
    );
    text
}

#[test]
fn a_break_fails_until_it_is_accepted() {
    let it = Repository::new("");
    it.expect("diff --against HEAD", 0, "no changes");
    it.schema(4, 8);
    let index = || fs::read(it.0.path().join(".git/index")).unwrap();
    let before = index();
    it.expect("diff --against HEAD", 1, "set a:\n../schemas/a.xsd:2: /t:a: maxLength 8 -> 4");
    it.expect("diff --against HEAD --format json", 1, "\"HEAD:schemas/a.xsd\"");
    it.expect(
        "diff --against HEAD --format github",
        1,
        "::error file=schemas/a.xsd,line=2::set a:",
    );
    assert_eq!(index(), before);
    it.project(&format!("{SET}[accept]\na = ['/t:a', '/t:b']"));
    let text = it.expect("diff --against HEAD", 0, "1 change, 1 accepted");
    assert!(text.contains("`/t:b` matches no break") && !text.contains("`/t:a` matches"), "{text}");
}

#[test]
fn untyped_is_one_change_and_hides_later_ones_from_rust() {
    let it = Repository::new("");
    it.project(&format!("{SET}untyped = ['a', 'r']"));
    let text =
        it.expect("diff --against HEAD", 0, "added untyped `a`, `r` | documents: compatible");
    assert!(text.contains("Rust: breaking") && text.contains("1 change"), "{text}");
    it.commit();
    let path = it.0.path().join("schemas/a.xsd");
    fs::write(&path, fs::read_to_string(&path).unwrap().replace("'float'", "'string'")).unwrap();
    it.expect("diff --against HEAD", 0, "Rust: compatible");
    it.schema(4, 8);
    it.expect("diff --against HEAD", 1, "maxLength 8 -> 4 | documents: breaking");
}

#[test]
fn each_side_has_its_own_settings() {
    let it = Repository::new("alias.old = 'a'");
    it.project(SET);
    it.expect("diff --against HEAD", 1, "removed alias `old=a` | documents: breaking");
    it.commit();
    for (setting, note) in [
        ("rename.'t::R' = 'Q'", "is now `t::Q`"),
        ("floats = 'spelled'", "another type"),
        ("modules.'urn:t' = 'u'", "is now `u`"),
    ] {
        it.project(&format!("{SET}{setting}"));
        it.expect("diff --against HEAD", 0, note);
        it.expect("diff --against HEAD --fail-on rust", 1, note);
    }
    it.project(&format!("{SET}roots = ['a']"));
    it.expect("diff --against HEAD", 1, "removed root `t:b`");
    it.commit();
    it.schema(8, 4);
    it.expect("diff --against HEAD", 0, "no changes");
    it.schema(4, 8);
    it.expect("diff --against HEAD", 1, "maxLength");
}

#[test]
fn witnesses_are_written_and_quoted() {
    let it = Repository::new("alias.old = 'a'\nalias.'{urn:old}' = '{urn:t}'");
    it.project(SET);
    it.schema(8, 4);
    let text = it.expect("diff --against HEAD --witness w", 1, "witness: w/3-t-b-maxLength.xml:2:");
    assert!(
        text.contains("2 | <old xmlns=\"urn:t\"") && text.contains("xmlns=\"urn:old\""),
        "{text}"
    );
    it.expect("validate --schema ../schemas/a.xsd w/3-t-b-maxLength.xml", 1, "invalid");
    it.expect("diff --against HEAD --witness w --format json", 1, "\"outcome\": \"found\"");
    it.expect("diff --against HEAD --witness xsdbind.toml", 2, "cannot write");
}

#[test]
fn sets_come_and_go() {
    let it = Repository::new("");
    it.expect("diff --against HEAD~", 0, "added set `a`");
    it.project(&SET.replace("sets.a", "sets.b"));
    it.expect("diff --against HEAD", 1, "removed set `a`");
    it.project(&(SET.replace("sets.a", "sets.b") + "[accept]\na = '/'"));
    it.expect("diff --against HEAD", 0, "1 accepted");
}

#[test]
fn files_outside_the_revision() {
    let it = Repository::new("");
    let outside = tempfile::tempdir().unwrap();
    write(outside.path(), "a.xsd", &root(""));
    let name = outside.path().file_name().unwrap().to_str().unwrap();
    it.project(&SET.replace("schemas/", &format!("../{name}/")));
    it.commit();
    if cfg!(unix) {
        it.expect("diff --against HEAD", 0, "no changes");
    }
    it.project(&SET.replace("..", it.0.path().to_str().unwrap()));
    it.commit();
    it.expect("diff --against HEAD", 1, "both sides read");
}

#[test]
fn other_checkouts_work_or_say_what_to_do() {
    let it = Repository::new("");
    it.expect("diff --against absent", 2, "git fetch");
    it.expect("diff --against=--all", 2, "no revision `--all`");
    it.git("worktree add -q --detach second");
    expect(&it.0.path().join("second"), "diff --against HEAD", 0, "no changes");
    it.git("clone -q --no-local --depth 1 . shallow");
    expect(&it.0.path().join("shallow"), "diff --against HEAD~", 2, "fetch-depth: 0");
    fs::remove_dir_all(it.0.path().join(".git")).unwrap();
    it.expect("diff --against HEAD", 2, "git checkout");
}

#[test]
fn no_input_becomes_a_workflow_command() {
    let it = Repository::new("");
    let document = "\n<a xmlns='urn:t'>100%\n::error::made up</a>";
    fs::write(it.0.path().join("app/a,b.xml"), document).unwrap();
    let validate = "validate --format github --schema ../schemas/a.xsd a,b.xml";
    let text = it.expect(validate, 1, "::error file=app/a%2Cb.xml,line=2,");
    assert!(text.lines().count() == 1 && text.contains("100%25"), "{text}");

    it.expect("generate", 0, "wrote");
    it.expect("generate --check --format github", 0, "");
    it.schema(4, 8);
    let text = it.expect("generate --check --format github", 1, "run: xsdbind generate%0A");
    assert!(text.lines().all(|line| line.starts_with("::error file=app/a/")), "{text}");
    write(&it.0.path().join("schemas"), "a.xsd", "<element name='a' type='t:absent'/>");
    it.expect("generate --check --format github", 2, "::error file=schemas/a.xsd,line=2,");
}
