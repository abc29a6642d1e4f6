//! The XPath subset of identity constraints.

use crate::sort::sort;
use compact_str::CompactString;

use super::index::hash;
use super::{Element, Schema};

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

impl Schema {
    /// The places among the constraints of `owner` whose selectors may pick an element of this name.
    pub(crate) fn may_select(&self, owner: &Element, name: (u32, &str), places: &mut Vec<usize>) {
        const FEW: usize = 8;
        places.clear();
        if owner.identities.len() <= FEW {
            return places.extend(0..owner.identities.len());
        }
        let entries = || {
            let selectors = owner.identities.iter().map(|id| &self.identity(*id).selector).zip(0..);
            let paths =
                selectors.flat_map(|(paths, place)| paths.iter().map(move |it| (it, place)));
            paths.map(|(path, place)| (hash(path.last_name()), place)).collect()
        };
        for key in [Some(name), None] {
            let found = owner.selected_names.places(hash(key), 0..u32::MAX, entries);
            places.extend(found.map(|place| place as usize));
        }
        sort(places);
        places.dedup();
    }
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

    fn last_name(&self) -> Option<(u32, &str)> {
        match self.steps.last()? {
            NameTest::Name(namespace, local) => Some((*namespace, local)),
            NameTest::Any | NameTest::Namespace(_) => None,
        }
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

#[cfg(test)]
mod tests {
    use crate::description::{Element, Identity, Namespace};
    use crate::schema::{NO_NAMESPACE, Schema, Settings};

    #[test]
    fn only_the_constraints_that_name_an_element_are_tried_on_it() {
        let names: Vec<_> = (0..5000).map(|n| format!("e{n}")).chain(["*".to_owned()]).collect();
        let constraints: Vec<_> =
            names.iter().map(|name| Identity::key(name, name, &["."])).collect();
        let root = [Element::new("r", "xs:anyType").identities(&constraints)];
        let schema =
            Schema::link(&[Namespace::new("", "").elements(&root)], Settings::NONE).unwrap();
        let (owner, mut places) = (schema.element(schema.element_named("r").unwrap()), Vec::new());
        schema.may_select(owner, (NO_NAMESPACE, "e4321"), &mut places);
        assert_eq!(places, [4321, 5000]);
    }
}
