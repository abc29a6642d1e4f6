//! The part of a DOCTYPE that `xs:ENTITY` values depend on.

use std::collections::HashSet;

/// Unparsed entities and their notations, kept so that they can be declared again.
#[derive(Debug, Clone, Default)]
pub(crate) struct UnparsedEntities {
    names: HashSet<Box<str>>,
    declarations: String,
}

impl UnparsedEntities {
    pub fn is_empty(&self) -> bool {
        self.names.is_empty()
    }

    pub fn contains(&self, name: &str) -> bool {
        self.names.contains(name)
    }

    /// The line that declares them all.
    pub fn doctype(&self, root: &str) -> String {
        format!("<!DOCTYPE {root} [{}]>\n", self.declarations)
    }

    pub(super) fn add_entity(&mut self, name: &str, external_id: &str, notation: &str) {
        self.names.insert(name.into());
        self.declarations += &format!("<!ENTITY {name} {external_id} NDATA {notation}>");
    }

    pub(super) fn add_notation(&mut self, name: &str, external_id: &str) {
        self.declarations += &format!("<!NOTATION {name} {external_id}>");
    }
}
