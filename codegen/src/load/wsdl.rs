//! The schemas in a WSDL 1.1 or 2.0, and the files that it leads to. Messages and services are not read.

use xsdbind_runtime::engine::quoted;

use super::XSD;
use super::markup::Element;
use super::reader::Xml;
use super::source::{File, Reference};
use crate::Result;

const WSDL_1_1: &str = "http://schemas.xmlsoap.org/wsdl/";
const WSDL_2_0: &str = "http://www.w3.org/ns/wsdl";

pub(super) fn is_root(element: &Element) -> bool {
    element.is(WSDL_1_1, "definitions") || element.is(WSDL_2_0, "description")
}

pub(super) fn contents(xml: &Xml) -> Result<(Vec<File>, Vec<Reference>)> {
    let (wsdl, bases) = (&*xml.root.namespace, xml.root.bases(&[]));
    let (mut schemas, mut references) = (Vec::new(), Vec::new());
    for child in xml.root.children().filter(|child| child.namespace == wsdl) {
        if matches!(&*child.local, "import" | "include") {
            references.push(Reference::new(child, "location", &bases));
        } else if child.local == "types" {
            let bases = child.bases(&bases);
            for item in child.children().filter(|item| !item.is(wsdl, "documentation")) {
                match (&*item.namespace, &*item.local) {
                    (XSD, "schema") => schemas.push(File::new(xml, item, &bases)),
                    (XSD, "import") => {
                        references.push(Reference::new(item, "schemaLocation", &bases))
                    }
                    (namespace, local) => {
                        let name = quoted(&format!("{{{namespace}}}{local}"));
                        let message = format!("the types in {name} cannot be read");
                        let mut fault = xml.fault(&item.bytes, message);
                        fault.expected = Some(format!("`schema` or `import` in `{XSD}`"));
                        return Err(fault.into());
                    }
                }
            }
        }
    }
    Ok((schemas, references))
}
