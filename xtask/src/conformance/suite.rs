//! The index of the W3C XML Schema test suite, cut down to the cases that count for one version.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use roxmltree::{Document, Node, ParsingOptions};
use xsdbind::XsdVersion;

const XLINK: &str = "http://www.w3.org/1999/xlink";
const XSI: &str = "http://www.w3.org/2001/XMLSchema-instance";

pub struct TestSet {
    /// The index file without its extension, such as `msMeta/Particles_w3c`.
    pub name: String,
    pub groups: Vec<Group>,
}

pub struct Group {
    pub name: String,
    pub version: XsdVersion,
    pub schemas: Vec<PathBuf>,
    pub schema_case: Case,
    /// Empty unless the schema is expected to be valid.
    pub instances: Vec<Instance>,
}

pub struct Case {
    pub name: String,
    pub is_valid: bool,
    /// It does not count for XSD 1.0 with the same verdict.
    pub is_new: bool,
}

pub struct Instance {
    pub case: Case,
    pub document: PathBuf,
}

/// Reads `suite.xml` and the test sets that it lists, but for `common/`.
pub fn read(directory: &Path, version: XsdVersion) -> Result<Vec<TestSet>> {
    let links = with_root(&directory.join("suite.xml"), |suite| {
        children(suite, "testSetRef").filter_map(link).map(str::to_owned).collect::<Vec<_>>()
    })?;
    let mut sets = Vec::new();
    for link in links.iter().filter(|link| !link.starts_with("common/")) {
        let path = directory.join(link);
        let groups: Vec<Group> = with_root(&path, |set| {
            children(set, "testGroup")
                .filter_map(|group| read_group(group, &path, version))
                .collect()
        })?;
        if !groups.is_empty() {
            let name = link.rsplit_once('.').map_or(link.as_str(), |(stem, _)| stem).to_owned();
            sets.push(TestSet { name, groups });
        }
    }
    Ok(sets)
}

impl Group {
    pub fn config(&self, schemas: &[PathBuf]) -> xsdbind::Config {
        xsdbind::Config::new().schemas(schemas).xsd(self.version)
    }

    /// Drops the instances that count for XSD 1.0 alike, and says whether any case is new.
    pub fn keep_new(&mut self) -> bool {
        self.instances.retain(|instance| instance.case.is_new);
        self.schema_case.is_new || !self.instances.is_empty()
    }

    /// The group's schemas, and those that the instance's hints give for other namespaces. The
    /// suite expects hints to be followed, and the validator never does so by itself.
    pub fn schemas_for(&self, instance: &Instance) -> Vec<PathBuf> {
        let mut schemas = self.schemas.clone();
        let mut hinted = with_root(&instance.document, hints).unwrap_or_default();
        hinted.retain(|(_, location)| !schemas.iter().any(|schema| schema.ends_with(location)));
        if hinted.is_empty() {
            return schemas;
        }
        let target =
            |schema: Node| schema.attribute("targetNamespace").unwrap_or_default().to_owned();
        let mut covered: Vec<String> =
            schemas.iter().filter_map(|path| with_root(path, target).ok()).collect();
        for (namespace, location) in hinted {
            let path = instance.document.with_file_name(location);
            if !covered.contains(&namespace)
                && with_root(&path, target).is_ok_and(|own| own == namespace)
            {
                covered.push(namespace);
                schemas.push(path);
            }
        }
        schemas
    }
}

fn read_group(group: Node, index: &Path, version: XsdVersion) -> Option<Group> {
    let path = |document| Some(index.with_file_name(link(document)?));
    let schema_test = children(group, "schemaTest").next()?;
    let schema_case = case(schema_test, version, true)?;
    let was_valid = expectation(schema_test, XsdVersion::V1_0) == Some(true);
    let instances =
        children(group, "instanceTest").filter(|_| schema_case.is_valid).filter_map(|test| {
            Some(Instance {
                case: case(test, version, was_valid)?,
                document: path(children(test, "instanceDocument").next()?)?,
            })
        });
    Some(Group {
        version,
        name: group.attribute("name")?.to_owned(),
        schemas: children(schema_test, "schemaDocument").filter_map(path).collect(),
        instances: instances.collect(),
        schema_case,
    })
}

/// An instance `could_count` for XSD 1.0 only if its schema is valid there.
fn case(test: Node, version: XsdVersion, could_count: bool) -> Option<Case> {
    let is_valid = expectation(test, version)?;
    let is_new = !could_count || expectation(test, XsdVersion::V1_0) != Some(is_valid);
    let status = children(test, "current").next().and_then(|current| current.attribute("status"));
    let name = test.attribute("name")?.to_owned();
    matches!(status, None | Some("accepted" | "stable")).then_some(Case { name, is_valid, is_new })
}

fn expectation(test: Node, version: XsdVersion) -> Option<bool> {
    let counts = |expected: &Node| expected.ancestors().all(|node| is_for(node, version));
    let expected = children(test, "expected").filter(counts);
    match expected
        .max_by_key(|expected| expected.has_attribute("version"))?
        .attribute("validity")?
    {
        "valid" => Some(true),
        "invalid" => Some(false),
        _ => None,
    }
}

fn is_for(node: Node, version: XsdVersion) -> bool {
    let wanted = if version == XsdVersion::V1_0 { "1.0" } else { "1.1" };
    node.attribute("version").is_none_or(|list| list.split_whitespace().any(|it| it == wanted))
}

/// The namespace and location of each hint in a document.
fn hints(root: Node) -> Vec<(String, String)> {
    let mut hints = Vec::new();
    for element in root.descendants() {
        let pairs = element.attribute((XSI, "schemaLocation")).unwrap_or_default();
        let words: Vec<String> = pairs.split_whitespace().map(str::to_owned).collect();
        hints.extend(words.chunks_exact(2).map(|pair| (pair[0].clone(), pair[1].clone())));
        let alone = element.attribute((XSI, "noNamespaceSchemaLocation"));
        hints.extend(alone.map(|location| (String::new(), location.trim().to_owned())));
    }
    hints
}

fn with_root<T>(path: &Path, read: impl FnOnce(Node) -> T) -> Result<T> {
    let context = || format!("cannot read {}", path.display());
    let bytes = std::fs::read(path).with_context(context)?;
    let text = String::from_utf8_lossy(&bytes);
    let options = ParsingOptions { allow_dtd: true, ..Default::default() };
    Ok(read(Document::parse_with_options(&text, options).with_context(context)?.root_element()))
}

fn children<'a, 'i>(parent: Node<'a, 'i>, tag: &'static str) -> impl Iterator<Item = Node<'a, 'i>> {
    parent.children().filter(move |child| child.tag_name().name() == tag)
}

fn link<'a>(node: Node<'a, '_>) -> Option<&'a str> {
    node.attribute((XLINK, "href"))
}
