//! The XPath subset of identity constraints.

use compact_str::CompactString;

use super::Schema;

#[derive(Debug)]
pub(crate) struct Path {
    descendants: bool,
    steps: Vec<NameTest>,
    attribute: Option<NameTest>,
}

#[derive(Debug)]
enum NameTest {
    Any,
    Namespace(u32),
    Name(u32, CompactString),
}

impl Path {
    /// Reads alternatives in the form that descriptions use. `None` for an unknown prefix.
    pub(super) fn parse(schema: &Schema, text: &str) -> Option<Vec<Self>> {
        text.split('|').map(|path| Self::parse_one(schema, path)).collect()
    }

    fn parse_one(schema: &Schema, text: &str) -> Option<Self> {
        let mut path =
            Self { descendants: text.starts_with(".//"), steps: Vec::new(), attribute: None };
        for step in text.split('/').filter(|step| !matches!(*step, "" | ".")) {
            match step.strip_prefix('@') {
                Some(name) => path.attribute = Some(NameTest::parse(schema, name)?),
                None => path.steps.push(NameTest::parse(schema, step)?),
            }
        }
        Some(path)
    }

    /// Whether it leads down through `elements`, and then to `attribute` if there is one.
    pub fn matches(
        &self,
        elements: &[(u32, CompactString)],
        attribute: Option<(u32, &str)>,
    ) -> bool {
        let ends_right = match (&self.attribute, attribute) {
            (None, None) => true,
            (Some(test), Some((namespace, local))) => test.matches(namespace, local),
            _ => false,
        };
        ends_right
            && (elements.len() == self.steps.len()
                || self.descendants && elements.len() > self.steps.len())
            && (self.steps.iter().rev().zip(elements.iter().rev()))
                .all(|(test, (namespace, local))| test.matches(*namespace, local))
    }
}

impl NameTest {
    fn parse(schema: &Schema, text: &str) -> Option<Self> {
        Some(match schema.split(text)? {
            _ if text == "*" => Self::Any,
            (namespace, "*") => Self::Namespace(namespace),
            (namespace, local) => Self::Name(namespace, local.into()),
        })
    }

    fn matches(&self, namespace: u32, local: &str) -> bool {
        match self {
            Self::Any => true,
            Self::Namespace(wanted) => *wanted == namespace,
            Self::Name(wanted, name) => *wanted == namespace && name == local,
        }
    }
}
