//! Follows includes, imports and redefinitions from file to file.

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use xsdbind_runtime::engine::quoted;

use super::address::Address;
use super::catalog::Catalogs;
use super::reader::{Reader, fault_in, identity, parse};
use super::{
    DeadEnd, Document, File, Node, SchemaLimits, Sources, XML, XSD, XSI, describe_namespace,
};
use crate::{Diagnostic, Error, ErrorKind, Result};

/// Namespace, name and text of the schemas that need no file.
const BUILT_IN: [(&str, &str, &str); 2] = [
    (XML, "<built-in>/xml.xsd", include_str!("xml.xsd")),
    (XSI, "<built-in>/xsi.xsd", include_str!("xsi.xsd")),
];

pub(super) struct Loader {
    limits: SchemaLimits,
    reader: Reader,
    catalogs: Catalogs,
    /// By identity. `None` for a file whose fault has been reported.
    files: HashMap<PathBuf, Option<Opened>>,
    /// The URL that a catalog replaced with a file, by the file's path.
    urls: HashMap<PathBuf, Address>,
    documents: Vec<Document>,
    dead_ends: Vec<DeadEnd>,
    faults: Vec<Diagnostic>,
}

struct Opened {
    file: Arc<File>,
    /// The document made of this file in each namespace.
    documents: HashMap<String, usize>,
}

impl Loader {
    pub fn new(catalogs: &[PathBuf], limits: SchemaLimits) -> Result<Self> {
        let mut reader = Reader::new(limits);
        Ok(Self {
            limits,
            catalogs: Catalogs::read(catalogs, &mut reader)?,
            reader,
            files: HashMap::new(),
            urls: HashMap::new(),
            documents: Vec::new(),
            dead_ends: Vec::new(),
            faults: Vec::new(),
        })
    }

    pub fn load(mut self, schemas: &[PathBuf]) -> Result<Sources> {
        for path in schemas {
            if let Some((key, file)) = self.open(path) {
                self.document(&key, file.namespace(), None);
            }
        }
        let mut next = 0;
        while next < self.documents.len() {
            let file = Arc::clone(&self.documents[next].file);
            for directive in &file.root.children {
                match &*directive.tag {
                    _ if self.faults.len() >= self.limits.errors.max(1) => break,
                    "import" => self.import(next, directive),
                    "include" | "redefine" => self.include(next, directive),
                    _ => {}
                }
            }
            next += 1;
        }
        self.add_built_in()?;
        if let Some(error) = Error::from_diagnostics(self.faults) {
            return Err(error);
        }
        let Self { documents, dead_ends, limits, reader, .. } = self;
        Ok(Sources { documents, dead_ends, limits, files_read: reader.files_read })
    }

    fn import(&mut self, from: usize, directive: &Node) {
        let namespace = directive.token("namespace").unwrap_or_default();
        if namespace == self.documents[from].file.namespace() {
            let message = if namespace.is_empty() {
                "a schema with no target namespace must name the namespace that it imports"
            } else {
                "a schema cannot import its own target namespace; use `xs:include`"
            };
            return self.fault(from, directive, "namespace", message.to_owned());
        }
        let Some((key, file)) = self.follow(from, directive, namespace) else { return };
        if file.namespace() == namespace {
            self.document(&key, namespace, None);
        } else {
            self.wrong_namespace(from, directive, &file, namespace);
        }
    }

    fn include(&mut self, from: usize, directive: &Node) {
        let namespace = self.documents[from].namespace.clone();
        let Some((key, file)) = self.follow(from, directive, &namespace) else { return };
        if !file.namespace().is_empty() && file.namespace() != namespace {
            return self.wrong_namespace(from, directive, &file, &namespace);
        }
        if let Some(target) = self.document(&key, &namespace, Some(self.documents[from].origin)) {
            self.documents[from].inclusions.insert(directive.id, target);
        }
    }

    /// Opens the file that a directive leads to, or else notes the dead end.
    fn follow(
        &mut self,
        from: usize,
        directive: &Node,
        namespace: &str,
    ) -> Option<(PathBuf, Arc<File>)> {
        let location = directive.token("schemaLocation");
        let address = location.map(|location| self.address(from, location));
        let by_namespace = || self.catalogs.find(namespace).filter(|_| directive.tag == "import");
        let address = match address {
            // No schema may declare the `xsi:` attributes, so a file that does only illustrates them.
            _ if namespace == XSI && directive.tag == "import" => None,
            Some(Address::File(path)) if path.is_file() => Some(Address::File(path)),
            other => by_namespace().or(other),
        };
        let (message, help) = match address {
            Some(Address::File(path)) if path.is_file() => return self.open(&path),
            Some(Address::File(path)) => {
                (format!("there is no file {}", quoted(&path.to_string_lossy())), None)
            }
            Some(Address::Remote(url)) => (
                format!("{} is not a local file, and the network is never used", quoted(&url)),
                Some(catalog_help(&url)),
            ),
            None => (
                format!("the import of {} has no `schemaLocation`", describe_namespace(namespace)),
                Some("add one, give that schema as well, or map the namespace in a catalog".into()),
            ),
        };
        self.dead_ends.push(DeadEnd {
            namespace: namespace.to_owned(),
            document: from,
            bytes: directive.bytes_of("schemaLocation"),
            has_location: location.is_some(),
            is_import: directive.tag == "import",
            message,
            help,
        });
        None
    }

    fn address(&mut self, from: usize, location: &str) -> Address {
        let base = &self.documents[from].file.path;
        let direct = Address::File(base.clone()).join(location);
        let url = match &direct {
            Address::Remote(_) => Some(direct.clone()),
            Address::File(_) => self.urls.get(base).map(|url| url.join(location)),
        };
        let mapped = self.catalogs.find(location).or_else(|| match (&direct, &url) {
            (Address::File(path), _) if path.is_file() => None,
            (_, Some(Address::Remote(url))) => self.catalogs.find(url),
            _ => None,
        });
        let address = mapped.unwrap_or(direct);
        if let (Address::File(path), Some(url)) = (&address, url) {
            self.urls.entry(path.clone()).or_insert(url);
        }
        address
    }

    fn open(&mut self, path: &Path) -> Option<(PathBuf, Arc<File>)> {
        let key = identity(path);
        if !self.files.contains_key(&key) && !self.reader.is_exhausted() {
            let file = self.reader.read(path).and_then(|text| schema_file(path, text, false));
            let file = file.map_err(|error| self.faults.extend(error.into_diagnostics())).ok();
            self.files
                .insert(key.clone(), file.map(|file| Opened { file, documents: HashMap::new() }));
        }
        let file = Arc::clone(&self.files.get(&key)?.as_ref()?.file);
        Some((key, file))
    }

    fn document(&mut self, key: &Path, namespace: &str, origin: Option<usize>) -> Option<usize> {
        let Opened { file, documents } = self.files.get_mut(key)?.as_mut()?;
        if let Some(&known) = documents.get(namespace) {
            return Some(known);
        }
        if !documents.is_empty() {
            if self.reader.is_exhausted() {
                return None;
            }
            let spent = self.reader.spend(file.text.len(), &file.path);
            spent.map_err(|error| self.faults.extend(error.into_diagnostics())).ok()?;
        }
        documents.insert(namespace.to_owned(), self.documents.len());
        let file = Arc::clone(file);
        Some(self.push_document(file, namespace, origin))
    }

    fn push_document(&mut self, file: Arc<File>, namespace: &str, origin: Option<usize>) -> usize {
        let index = self.documents.len();
        let (namespace, origin) = (namespace.to_owned(), origin.unwrap_or(index));
        self.documents.push(Document { file, namespace, origin, inclusions: BTreeMap::new() });
        index
    }

    fn add_built_in(&mut self) -> Result<()> {
        for (namespace, name, text) in BUILT_IN {
            let is_imported = self.dead_ends.iter().any(|end| end.namespace == namespace);
            if is_imported && !self.documents.iter().any(|other| other.namespace == namespace) {
                let file = schema_file(Path::new(name), text.to_owned(), true)?;
                self.push_document(file, namespace, None);
                self.dead_ends.retain(|end| end.namespace != namespace);
            }
        }
        Ok(())
    }

    fn wrong_namespace(&mut self, from: usize, directive: &Node, file: &File, expected: &str) {
        let message = format!(
            "{} is a schema for {}, but this `xs:{}` needs one for {}",
            quoted(&file.path.to_string_lossy()),
            describe_namespace(file.namespace()),
            directive.tag,
            describe_namespace(expected),
        );
        self.fault(from, directive, "schemaLocation", message);
    }

    fn fault(&mut self, document: usize, directive: &Node, attribute: &str, message: String) {
        let File { path, text, .. } = &*self.documents[document].file;
        let bytes = directive.bytes_of(attribute);
        self.faults.push(fault_in(path, text, bytes, ErrorKind::Schema, message));
    }
}

fn schema_file(path: &Path, text: String, is_built_in: bool) -> Result<Arc<File>> {
    let root = Node::from_root(parse(path, &text)?.root_element());
    if root.tag != "schema" {
        let message = "this is not an XML Schema document".to_owned();
        let mut fault = fault_in(path, &text, root.bytes, ErrorKind::Schema, message);
        fault.expected = Some(format!("the root element `schema` in the namespace `{XSD}`"));
        return Err(fault.into());
    }
    Ok(Arc::new(File { path: path.to_owned(), text, root, is_built_in }))
}

fn catalog_help(url: &str) -> String {
    let entry = quoted(&format!(r#"<uri name="{url}" uri="copy.xsd"/>"#));
    format!("save a copy, list it in an XML catalog as {entry}, and pass that with `--catalog`")
}
