//! What one file holds: a schema or, in a WSDL, any number of them, and references to other files.

use std::collections::HashSet;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use xsdbind_runtime::engine::Version;

use super::markup::Element;
use super::reader::{Reader, Xml, fault_in};
use super::{Node, XSD, conditional, wsdl};
use crate::{Diagnostic, ErrorKind, Result};

#[derive(Debug)]
pub(crate) struct Source {
    pub path: PathBuf,
    text: Arc<str>,
    pub is_wsdl: bool,
    pub schemas: Vec<Arc<File>>,
    /// Those that the schemas have.
    pub namespaces: HashSet<String>,
    /// Those of a WSDL itself.
    pub references: Vec<Reference>,
}

/// One `xs:schema`.
#[derive(Debug)]
pub(crate) struct File {
    pub path: PathBuf,
    pub text: Arc<str>,
    pub root: Node,
    pub references: Vec<Reference>,
    /// The `vc:` attribute by which none of it is meant for us.
    pub unmet_condition: Option<Range<usize>>,
    pub is_only_for_1_1: bool,
    pub is_built_in: bool,
}

/// An element that leads to another file.
#[derive(Debug)]
pub(crate) struct Reference {
    /// The element's [`Node::id`].
    pub node: u32,
    pub tag: String,
    /// What an import asks for; empty for no namespace. `None` for an inclusion.
    pub namespace: Option<String>,
    pub location: Option<String>,
    /// The `xml:base` values in force, the outermost first.
    pub bases: Vec<String>,
    /// The place of the location, or else of the element.
    pub bytes: Range<usize>,
    pub namespace_bytes: Range<usize>,
}

impl Source {
    pub fn read(path: &Path, reader: &mut Reader) -> Result<Self> {
        let bytes = reader.bytes(path)?;
        Self::parse(path, &bytes, reader)
    }

    /// `path` only names the file in faults.
    pub fn parse(path: &Path, bytes: &[u8], reader: &mut Reader) -> Result<Self> {
        let xml = reader.parse(path, bytes)?;
        let is_wsdl = wsdl::is_root(&xml.root);
        let (schemas, references) = if is_wsdl {
            wsdl::contents(&xml)?
        } else if xml.root.is(XSD, "schema") {
            (vec![File::new(&xml, &xml.root, &[])], Vec::new())
        } else {
            let message = "this is not an XML Schema document".to_owned();
            let mut fault = xml.fault(&xml.root.bytes, message);
            fault.expected =
                Some(format!("the root element `schema` in the namespace `{XSD}`, or a WSDL"));
            return Err(fault.into());
        };
        let namespaces = schemas.iter().map(|file| file.namespace().to_owned()).collect();
        let schemas = schemas.into_iter().map(Arc::new).collect();
        Ok(Self { path: xml.path, text: xml.text, is_wsdl, schemas, namespaces, references })
    }

    pub fn fault(&self, reference: &Reference, kind: ErrorKind, message: String) -> Diagnostic {
        fault_in(&self.path, &self.text, reference.bytes.clone(), kind, message)
    }
}

impl File {
    /// `bases` are those in force around `schema`.
    pub(super) fn new(xml: &Xml, schema: &Element, bases: &[String]) -> Self {
        let unmet = |version| conditional::unmet_condition(schema, version);
        let unmet_condition = unmet(xml.version).map(|it| it.bytes.clone());
        let bases = schema.bases(bases);
        let directives = schema.children().filter(|child| {
            child.namespace == XSD
                && matches!(&*child.local, "import" | "include" | "redefine" | "override")
                && unmet_condition.is_none()
                && conditional::is_included(child, xml.version)
        });
        Self {
            path: xml.path.clone(),
            text: Arc::clone(&xml.text),
            root: Node::from_root(schema, &xml.text, xml.version),
            references: directives.map(|it| Reference::new(it, "schemaLocation", &bases)).collect(),
            unmet_condition,
            is_only_for_1_1: unmet(Version::V1_0).is_some() && unmet(Version::V1_1).is_none(),
            is_built_in: false,
        }
    }

    /// The target namespace as declared; empty for none.
    pub fn namespace(&self) -> &str {
        self.root.token("targetNamespace").unwrap_or_default()
    }
}

impl Reference {
    /// `attribute` is the one that holds the location.
    pub(super) fn new(element: &Element, attribute: &str, bases: &[String]) -> Self {
        let namespace = element.token("namespace").unwrap_or_default();
        Self {
            node: element.id,
            tag: element.local.clone(),
            namespace: (element.local == "import").then(|| namespace.to_owned()),
            location: element.token(attribute).map(str::to_owned),
            bases: element.bases(bases),
            bytes: element.bytes_of(attribute),
            namespace_bytes: element.bytes_of("namespace"),
        }
    }
}
