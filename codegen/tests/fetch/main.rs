//! `xsdbind fetch`, against a server that each test starts.
#![cfg(feature = "cli")]

mod downloads;
mod refusals;
mod server;

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;
use std::process::Command;

use server::Server;

/// A directory whose `main.xsd` uses the type `T` of `urn:b`, from the server's `/b.xsd`.
struct Site {
    server: Server,
    directory: tempfile::TempDir,
    variables: Vec<(&'static str, String)>,
}

impl Site {
    fn new() -> Self {
        let site = Self {
            server: Server::start(),
            directory: tempfile::tempdir().unwrap(),
            variables: Vec::new(),
        };
        site.import_from(&site.server.url("/b.xsd"));
        site.server.serve("/b.xsd", &schema("urn:b", &simple("T", "xs:int")));
        site
    }

    fn import_from(&self, location: &str) {
        let body = format!(
            "<xs:import namespace='urn:b' schemaLocation='{location}'/><xs:element name='a' type='b:T'/>"
        );
        self.write("main.xsd", &schema("urn:a", &body));
    }

    fn path(&self, name: &str) -> PathBuf {
        self.directory.path().join(name)
    }

    fn write(&self, name: &str, text: &str) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), text).unwrap();
    }

    /// Every file's text, by its path from the top.
    fn files(&self) -> BTreeMap<PathBuf, String> {
        let (mut files, mut pending) = (BTreeMap::new(), vec![self.path("")]);
        while let Some(path) = pending.pop() {
            if path.is_dir() {
                pending.extend(fs::read_dir(&path).unwrap().map(|entry| entry.unwrap().path()));
            }
            let name = path.strip_prefix(self.path("")).unwrap().to_owned();
            files.insert(name, fs::read_to_string(&path).unwrap_or_default());
        }
        files
    }

    /// Gives all that it printed.
    #[track_caller]
    fn run(&self, arguments: &str, status: i32) -> String {
        let mut command = Command::new(env!("CARGO_BIN_EXE_xsdbind"));
        for name in ["http_proxy", "https_proxy", "all_proxy", "no_proxy"] {
            command.env_remove(name).env_remove(name.to_uppercase());
        }
        command.args(arguments.split(' ')).current_dir(self.path("")).envs(self.variables.clone());
        let output = command.output().unwrap();
        let printed = String::from_utf8([output.stderr, output.stdout].concat()).unwrap();
        assert_eq!(output.status.code(), Some(status), "{printed}");
        printed
    }

    #[track_caller]
    fn fetch(&self, flags: &str) -> String {
        self.run(format!("fetch main.xsd --into remote {flags}").trim_end(), 0)
    }

    /// Whether `a` may hold this, by what was fetched.
    #[track_caller]
    fn assert_allows(&self, value: &str, is_allowed: bool) {
        self.write("a.xml", &format!("<a xmlns='urn:a'>{value}</a>"));
        self.run(
            "validate --schema main.xsd --catalog remote/catalog.xml a.xml",
            i32::from(!is_allowed),
        );
    }
}

fn schema(namespace: &str, body: &str) -> String {
    let prefixes = "xmlns:xs='http://www.w3.org/2001/XMLSchema' xmlns:b='urn:b'";
    format!("<xs:schema {prefixes} targetNamespace='{namespace}'>\n{body}</xs:schema>")
}

fn simple(name: &str, base: &str) -> String {
    format!("<xs:simpleType name='{name}'><xs:restriction base='{base}'/></xs:simpleType>")
}

fn include(location: &str) -> String {
    format!("<xs:include schemaLocation='{location}'/>")
}

#[track_caller]
fn assert_says(text: &str, part: &str) {
    assert!(text.contains(part), "{part:?} is not in:\n{text}");
}
