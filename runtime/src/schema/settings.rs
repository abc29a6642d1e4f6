//! What a set's owner has chosen, beyond what the schemas say.

use super::{NO_NAMESPACE, Schema};
use crate::datatype::Version;
use crate::description::Process;
use crate::xml::{self, NamespaceAliases};

/// How a set treats what its schemas do not describe. Each alias is a pair of what a sender writes
/// and what the schemas have.
#[derive(Debug, Clone, Copy)]
pub struct Settings<'a> {
    /// The one that the schemas were read by.
    pub version: Version,
    /// The most that an element wildcard demands. The description has it too, but for `xs:anyType`.
    pub wildcards: Process,
    /// The first of a pair may be empty, for no namespace.
    pub namespace_aliases: &'a [(&'a str, &'a str)],
    /// Local names.
    pub name_aliases: &'a [(&'a str, &'a str)],
}

#[derive(Debug, Default)]
pub(crate) struct Aliases {
    /// These hold wherever they are declared, so no source of events ever shows the other one.
    pub namespaces: Box<NamespaceAliases>,
    /// What no namespace may stand for. Like `names`, it is tried where a name as written is unknown.
    for_no_namespace: Vec<u32>,
    pub names: Vec<(Box<str>, Box<str>)>,
}

impl Settings<'_> {
    /// Just what the schemas say.
    pub const NONE: Self = Self {
        version: Version::V1_0,
        wildcards: Process::Strict,
        namespace_aliases: &[],
        name_aliases: &[],
    };
}

impl Aliases {
    pub(super) fn new(settings: Settings<'_>, schema: &Schema) -> Self {
        let owned = |&(other, own): &(&str, &str)| (other.into(), own.into());
        let (none, some): (Vec<_>, Vec<_>) =
            settings.namespace_aliases.iter().partition(|(other, _)| other.is_empty());
        Self {
            namespaces: some.into_iter().map(owned).collect(),
            for_no_namespace: none.into_iter().map(|(_, own)| schema.namespace_id(own)).collect(),
            names: settings.name_aliases.iter().map(owned).collect(),
        }
    }

    /// Whether some name's meaning depends on where it stands.
    #[inline]
    pub fn depend_on_place(&self) -> bool {
        !(self.for_no_namespace.is_empty() && self.names.is_empty())
    }

    /// The local name, and then those that it may stand for.
    pub fn spellings<'a>(&'a self, local: &'a str) -> impl Iterator<Item = &'a str> {
        let aliases = self.names.iter().filter(move |(other, _)| **other == *local);
        std::iter::once(local).chain(aliases.map(|(_, own)| &**own))
    }
}

impl Schema {
    /// The name, and then those that it may stand for.
    pub(crate) fn readings<'a>(
        &'a self,
        name: xml::Name<'a>,
    ) -> impl Iterator<Item = xml::Name<'a>> {
        let others =
            self.aliases.for_no_namespace.iter().filter(move |_| name.known == NO_NAMESPACE);
        let others = others.filter_map(move |&known| {
            Some(xml::Name { namespace: &self.namespace(known)?.uri, known, ..name })
        });
        let spelt = |name: xml::Name<'a>| {
            self.aliases.spellings(name.local).map(move |local| xml::Name { local, ..name })
        };
        std::iter::once(name).chain(others).flat_map(spelt)
    }

    /// Whether the set declares nothing in this namespace.
    pub(crate) fn is_stranger(&self, namespace: u32) -> bool {
        self.namespace(namespace).is_none_or(|it| it.types.is_empty() && it.elements.is_empty())
    }
}
