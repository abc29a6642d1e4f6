//! Chooses how each namespace is spelt: as the options demand, else as it was read, else as the
//! schema has it.

use std::borrow::Cow;
use std::cell::Cell;

use compact_str::CompactString;

use super::namespaces::Namespaces;
use crate::schema::{NO_NAMESPACE, XML};
use crate::xml::DeclaredPrefixes;

/// A namespace of the schema, or another that the options or the root name.
pub(super) struct Own<'a> {
    pub uri: Cow<'a, str>,
    /// The root declares it if it gets used.
    pub prefix: CompactString,
    pub chosen_by: Chooser,
    /// The prefix is just as the description spells it, whoever chose it.
    pub is_described: bool,
    pub elements: Spelling,
    pub is_used: Cell<bool>,
    /// The writer itself has put the prefix into a value.
    pub is_in_names: Cell<bool>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Chooser {
    Schema,
    /// It had to differ from the schema's.
    Writer,
    Original,
    Options,
}

/// How the elements of a namespace are named.
#[derive(Clone, PartialEq, Eq)]
#[repr(u8)]
pub(super) enum Spelling {
    Prefixed,
    /// Under a default namespace, declared wherever it changes.
    Bare,
    /// With a prefix that another namespace has too, declared wherever it changes.
    Shared(CompactString),
    /// Prefixed, and under no default namespace.
    Undefaulted,
}

impl<'a> Own<'a> {
    pub fn new(uri: Cow<'a, str>, prefix: CompactString, chosen_by: Chooser) -> Self {
        let elements = if uri.is_empty() { Spelling::Bare } else { Spelling::Prefixed };
        let (is_used, is_in_names) = Default::default();
        let is_described = chosen_by == Chooser::Schema;
        Self { uri, prefix, chosen_by, is_described, elements, is_used, is_in_names }
    }
}

impl Namespaces<'_> {
    /// Chooses for a document whose root is in `root`. Does nothing the second time.
    ///
    /// A root that is not `is_typed` brings its own default namespace.
    pub fn begin(&mut self, root: &str, is_typed: bool) {
        if std::mem::replace(&mut self.has_begun, true) {
            return;
        }
        let demanded_default = self.follow_options();
        // A document that was read through an alias or a repair says nothing of the real namespace.
        let original = self.original.clone().filter(|original| {
            self.is_text
                && original.default.is_some()
                && (root.is_empty() || original.prefixes.usual(root).is_some())
        });
        let may_default = demanded_default.is_none() && !self.avoided.contains("");
        original.iter().for_each(|original| self.follow(&original.prefixes, may_default));
        self.is_as_read = original.is_some();
        if !is_typed {
            return;
        }
        let root = self.index_of(root);
        let default = match (demanded_default, &original) {
            _ if root == Some(NO_NAMESPACE) => None,
            (Some(index), _) => Some(index),
            _ if root.is_some_and(|it| self.own[it as usize].elements == Spelling::Bare) => root,
            _ if !may_default => None,
            (None, Some(original)) => original.default.as_ref().map(|uri| self.index_or_add(uri)),
            // JSON is made from the tree, and has always given QNames a prefix.
            (None, None) => root.filter(|root| {
                self.schema.allows_default_namespace
                    && (self.is_text || !self.schema.has_qnames)
                    && *root != XML
            }),
        };
        let is_wanted = |index: &u32| {
            demanded_default.is_some() || self.own[*index as usize].chosen_by != Chooser::Options
        };
        self.default = default.filter(is_wanted).unwrap_or(NO_NAMESPACE);
        self.root_default = self.default;
        if original.is_none() {
            self.own[self.default as usize].elements = Spelling::Bare;
        }
    }

    /// The place of a namespace in `own`.
    pub fn index_of(&self, uri: &str) -> Option<u32> {
        let known = self.schema.namespace_id(uri);
        let mut added = self.schema.namespaces.len()..self.own.len();
        (self.schema.namespace(known).map(|_| known))
            .or_else(|| added.find(|index| self.own[*index].uri == uri).map(|index| index as u32))
    }

    /// Gives the default namespace, if they set one.
    fn follow_options(&mut self) -> Option<u32> {
        let mut default = None;
        for (prefix, uri) in std::mem::take(&mut self.demands) {
            let index = self.index_or_add(&uri);
            if prefix.is_empty() {
                self.own[index as usize].elements = Spelling::Bare;
                default = Some(index);
            } else {
                self.give(index as usize, &prefix, Chooser::Options);
            }
        }
        self.demanded_default = default;
        default
    }

    fn follow(&mut self, original: &DeclaredPrefixes, may_default: bool) {
        let schema = self.schema;
        let index_of = |uri: &str| {
            Some(schema.namespace_id(uri) as usize).filter(|index| {
                *index < schema.namespaces.len() && !matches!(*index as u32, NO_NAMESPACE | XML)
            })
        };
        for (prefix, uri, is_ambiguous) in original.pairs() {
            let Some(index) = index_of(uri) else { continue };
            let is_demanded = |index: usize| self.own[index].chosen_by == Chooser::Options;
            let is_usual = !original.has_synonyms() || original.usual(uri) == Some(prefix);
            if is_demanded(index) || self.avoided.contains(prefix) {
                continue;
            }
            if prefix.is_empty() {
                if is_usual && may_default {
                    self.own[index].elements = Spelling::Bare;
                }
                continue;
            }
            if self.demanded_default.is_some() && self.own[index].elements == Spelling::Bare
                || self.own_index(prefix).is_some_and(is_demanded)
            {
                continue;
            }
            let is_rival = |(other, its_uri, _): (&str, &str, bool)| {
                other == prefix && its_uri != uri && index_of(its_uri).is_some()
            };
            if is_ambiguous && original.pairs().any(is_rival) {
                self.vacate(prefix);
                if is_usual {
                    self.own[index].elements = Spelling::Shared(prefix.into());
                }
            } else if is_usual || self.own[index].chosen_by != Chooser::Original {
                self.give(index, prefix, Chooser::Original);
            } else {
                self.vacate(prefix);
            }
        }
    }

    fn give(&mut self, index: usize, prefix: &str, chooser: Chooser) {
        if self.own[index].prefix != prefix {
            self.vacate(prefix);
            (self.own[index].prefix, self.own[index].is_described) = (prefix.into(), false);
        }
        self.own[index].chosen_by = chooser;
    }

    /// Gives another prefix to the namespace that has this one.
    fn vacate(&mut self, prefix: &str) {
        let Some(holder) = self.own_index(prefix) else { return };
        let mut other = CompactString::from(prefix);
        while !self.is_free(&other) {
            other.push('_');
        }
        let own = &mut self.own[holder];
        (own.prefix, own.chosen_by, own.is_described) = (other, Chooser::Writer, false);
    }

    fn index_or_add(&mut self, uri: &str) -> u32 {
        self.index_of(uri).unwrap_or_else(|| {
            self.own.push(Own::new(uri.to_owned().into(), self.unused_prefix(), Chooser::Writer));
            self.own.len() as u32 - 1
        })
    }
}
