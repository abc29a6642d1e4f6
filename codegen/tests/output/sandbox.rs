//! A temporary directory with a small set of schemas in it.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use xsdbind::{Config, Output, Project, Result};

pub struct Sandbox(tempfile::TempDir);

impl Sandbox {
    /// `shop.xsd` includes `codes.xsd` and imports `money.xsd`.
    pub fn new() -> Self {
        let sandbox = Self(tempfile::tempdir().unwrap());
        sandbox.schema(
            "shop",
            "shop",
            r#"<include schemaLocation="codes.xsd"/>
            <import namespace="urn:money" schemaLocation="money.xsd"/>
            <element name="order" type="shop:Order"/>
            <element name="receipt" type="shop:Receipt"/>
            <complexType name="Order"><sequence>
              <element name="code" type="shop:Code"/>
              <element name="price" type="money:Price"/>
            </sequence></complexType>
            <complexType name="Receipt"><attribute name="paid" type="boolean"/></complexType>"#,
        );
        sandbox.schema(
            "codes",
            "shop",
            r#"<simpleType name="Code">
              <restriction base="token"><maxLength value="8"/></restriction>
            </simpleType>"#,
        );
        sandbox.schema(
            "money",
            "money",
            r#"<simpleType name="Price">
              <restriction base="decimal"><minInclusive value="0"/></restriction>
            </simpleType>"#,
        );
        sandbox
    }

    /// Writes `NAME.xsd` for the namespace `urn:PREFIX`.
    pub fn schema(&self, name: &str, prefix: &str, body: &str) {
        let start = format!(
            r#"<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="urn:{prefix}""#
        );
        let prefixes = r#"xmlns:shop="urn:shop" xmlns:money="urn:money""#;
        self.write(&format!("{name}.xsd"), &format!("{start} {prefixes}>\n{body}\n</schema>\n"));
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, text: &str) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), text).unwrap();
    }

    #[track_caller]
    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    #[track_caller]
    pub fn edit(&self, name: &str, old: &str, new: &str) {
        let text = self.read(name);
        assert_has(&text, old);
        self.write(name, &text.replace(old, new));
    }

    /// Every file's text, by its path from the top.
    pub fn snapshot(&self) -> BTreeMap<String, String> {
        let (mut files, mut pending) = (BTreeMap::new(), vec![self.path("")]);
        while let Some(path) = pending.pop() {
            if path.is_dir() {
                pending.extend(fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path()));
            } else {
                files.insert(self.name_of(&path), fs::read_to_string(&path).unwrap());
            }
        }
        files
    }

    pub fn name_of(&self, path: &Path) -> String {
        path.strip_prefix(self.0.path()).unwrap().to_str().unwrap().replace('\\', "/")
    }

    /// The bindings of `shop.xsd`, for `out/`.
    pub fn shop(&self) -> Result<Output> {
        Config::new().schemas(&[self.path("shop.xsd")]).generate(self.path("out"))
    }

    /// Saves this `xsdbind.toml`, and writes all that it describes.
    pub fn project(&self, toml: &str) -> Result<()> {
        self.write("xsdbind.toml", toml);
        Project::load(self.path("xsdbind.toml"))?.generate()?.write().map(drop)
    }
}

#[track_caller]
pub fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "no `{part}` in:\n{text}");
}

#[track_caller]
pub fn assert_lacks(text: &str, part: &str) {
    assert!(!text.contains(part), "`{part}` is in:\n{text}");
}
