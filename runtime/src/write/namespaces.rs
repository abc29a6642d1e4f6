//! The prefixes of a document being written.
//!
//! Each namespace of the schema has a prefix of its own, declared on the root if it gets used.
//! Foreign content brings its own prefixes, declared where it stands.

use std::cell::Cell;
use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use compact_str::{CompactString, format_compact};

use crate::datatype::Prefixes;
use crate::schema::{NO_NAMESPACE, Name, Schema, XML, XML_URI};
use crate::simple::QNameSpeller;
use crate::validate::Source;
use crate::xml::{self, Bindings, Declarations, check_binding};
use crate::{Diagnostic, ErrorKind, xs};

/// Past so many, a QName's prefix is declared on its own element: a reader limits what one may have.
const MOST_EXTRA: usize = 1024;

pub(super) struct Namespaces<'a> {
    schema: &'a Schema,
    /// By the schema's namespace index.
    own: Vec<Own>,
    /// The schema's namespace that the root makes the default.
    default: u32,
    /// Declared on the root for QName values.
    extra: Bindings,
    /// The first prefix among those for each namespace.
    extra_by_uri: HashMap<CompactString, CompactString>,
    /// What open elements declare or rely on, outermost first.
    pub local: Bindings,
    avoided: HashSet<CompactString>,
    must_restart: bool,
    /// A binding that XML forbids, or a value that would not read back.
    pub fault: Option<Diagnostic>,
    /// Those of the document that the value was read from.
    pub original: Option<Arc<Declarations>>,
}

struct Own {
    prefix: CompactString,
    is_used: Cell<bool>,
}

impl<'a> Namespaces<'a> {
    pub fn new(schema: &'a Schema, avoided: HashSet<CompactString>) -> Self {
        let own = schema.namespaces.iter().map(|namespace| {
            let mut prefix = namespace.prefix.clone();
            while !prefix.is_empty() && avoided.contains(&prefix)
                || prefix != namespace.prefix && schema.prefix_id(&prefix).is_some()
            {
                prefix.push('_');
            }
            Own { prefix, is_used: Cell::new(false) }
        });
        let own = own.collect();
        Self {
            schema,
            own,
            default: NO_NAMESPACE,
            extra: Bindings::default(),
            extra_by_uri: HashMap::new(),
            local: Bindings::default(),
            avoided,
            must_restart: false,
            fault: None,
            original: None,
        }
    }

    /// Makes the root's namespace the default, where that is safe.
    pub fn prefer_default(&mut self, namespace: u32) {
        if self.schema.allows_default_namespace && namespace != XML && !self.avoided.contains("") {
            self.default = namespace;
        }
    }

    pub fn is_default(&self, namespace: u32) -> bool {
        namespace == self.default
    }

    /// A declared name with its prefix here. An attribute takes no default namespace.
    #[inline]
    pub fn spelt<'n>(&'n self, known: u32, local: &'n str, is_attribute: bool) -> xml::Name<'n> {
        let (own, namespace) =
            (&self.own[known as usize], &self.schema.namespaces[known as usize].uri);
        let has_prefix = known != if is_attribute { NO_NAMESPACE } else { self.default };
        own.is_used.set(own.is_used.get() || has_prefix);
        xml::Name { namespace, known, prefix: if has_prefix { &own.prefix } else { "" }, local }
    }

    /// Writes a declared element's name, in one piece where the description's spelling serves.
    #[inline(always)]
    pub fn push_element_name(&self, name: &Name, out: &mut String) {
        if name.namespace == self.default || !self.avoided.is_empty() {
            return self.spelt(name.namespace, name.local(), false).push_to(out);
        }
        self.own[name.namespace as usize].is_used.set(true);
        out.push_str(&name.qualified);
    }

    /// Binds a prefix on the element of `mark`, unless that already needs it for another namespace.
    pub fn bind(&mut self, mark: usize, prefix: &str, uri: &str) -> bool {
        if let Some(bound) = self.local.since(mark, prefix) {
            return bound == uri;
        }
        if !self.is_allowed(prefix, uri) {
            return false;
        }
        let is_undeclared = self.peek(prefix).map(|(uri, _)| uri) != Some(uri);
        if !is_undeclared {
            self.namespace(prefix);
        } else if self.extra.since(0, prefix).is_some() {
            self.avoid(prefix);
        }
        self.local.push(prefix, uri, is_undeclared);
        true
    }

    /// The same on an element that may hold declared names, whose prefixes must stay as they are.
    pub fn bind_among_declared(&mut self, mark: usize, prefix: &str, uri: &str) -> bool {
        // The element's own QNames may have taken it.
        if self.is_own_for_another(prefix, uri)
            || self.local.since(mark, prefix).is_some_and(|bound| bound != uri)
        {
            self.avoid(prefix);
        }
        self.bind(mark, prefix, uri)
    }

    /// A prefix for a foreign name, bound on the element of `mark`.
    pub fn prefix_for(
        &mut self,
        mark: usize,
        name: &xs::QName,
        is_attribute: bool,
        among_declared: bool,
    ) -> CompactString {
        let (uri, wanted) = (name.namespace(), name.prefix());
        let own =
            self.own.get(self.schema.namespace_id(uri) as usize).map(|own| own.prefix.clone());
        if uri.is_empty() {
            if !is_attribute {
                self.bind(mark, "", "");
            }
            return CompactString::default();
        }
        let may_keep = uri != XML_URI
            && !matches!(wanted, "xml" | "xmlns")
            && !(is_attribute && wanted.is_empty());
        let wanted = (may_keep && !(among_declared && self.is_own_for_another(wanted, uri)))
            .then(|| wanted.into());
        for prefix in wanted.into_iter().chain(own) {
            if self.bind(mark, &prefix, uri) {
                return prefix;
            }
        }
        let prefix = self.unused_prefix();
        self.bind(mark, &prefix, uri);
        prefix
    }

    /// Gives the original's prefixes their meaning again, where a value seems to use them.
    pub fn restore_prefixes(
        &mut self,
        is_on_root: impl Fn(&str) -> bool,
        is_in_values: impl Fn(&str) -> bool,
    ) {
        let Some(original) = self.original.clone() else { return };
        for (prefix, uri) in original.prefixes.iter().filter(|(prefix, _)| !is_on_root(prefix)) {
            match self.peek(prefix) {
                Some((bound, own)) if bound == uri && own.is_none_or(|own| own.is_used.get()) => {}
                _ if !is_in_values(prefix) => {}
                Some((bound, Some(own))) if bound == uri => own.is_used.set(true),
                Some(_) => self.avoid(prefix),
                None => self.extra.push(prefix, uri, true),
            }
        }
    }

    /// What the root must declare beside its own bindings.
    pub fn on_root(&self) -> impl Iterator<Item = (&str, &str)> {
        let uri = |index: u32| &*self.schema.namespaces[index as usize].uri;
        let default = (self.default != NO_NAMESPACE).then(|| ("", uri(self.default)));
        let used = (0..)
            .zip(&self.own)
            .filter(|(index, own)| own.is_used.get() && !matches!(*index, NO_NAMESPACE | XML));
        let used = used.map(move |(index, own)| (own.prefix.as_str(), uri(index)));
        default.into_iter().chain(used).chain(self.extra.undeclared(0))
    }

    /// If the document must be written again, the prefixes to leave to foreign content.
    pub fn take_prefixes_to_avoid(&mut self) -> Option<HashSet<CompactString>> {
        self.must_restart.then(|| std::mem::take(&mut self.avoided))
    }

    fn avoid(&mut self, prefix: &str) {
        self.must_restart |= self.avoided.insert(prefix.into());
    }

    fn is_allowed(&mut self, prefix: &str, uri: &str) -> bool {
        let Err(refusal) = check_binding(prefix, uri) else { return true };
        self.fault.get_or_insert(
            Diagnostic::new(ErrorKind::Malformed, format!("XML {refusal}")).found(uri),
        );
        false
    }

    fn is_own_for_another(&self, prefix: &str, uri: &str) -> bool {
        self.own_index(prefix).is_some_and(|index| *self.schema.namespaces[index].uri != *uri)
    }

    fn own_index(&self, prefix: &str) -> Option<usize> {
        self.own.iter().position(|own| own.prefix == prefix).filter(|_| !prefix.is_empty())
    }

    /// The namespace of a prefix, and the schema's own binding if that is what gives it.
    fn peek(&self, prefix: &str) -> Option<(&str, Option<&Own>)> {
        if let Some(uri) = self.local.since(0, prefix).or_else(|| self.extra.since(0, prefix)) {
            return Some((uri, None));
        }
        if prefix.is_empty() {
            return Some((&self.schema.namespaces[self.default as usize].uri, None));
        }
        self.own_index(prefix)
            .map(|index| (&*self.schema.namespaces[index].uri, Some(&self.own[index])))
    }

    fn is_free(&self, prefix: &str) -> bool {
        prefix != "xmlns" && self.peek(prefix).is_none() && !self.avoided.contains(prefix)
    }

    fn unused_prefix(&self) -> CompactString {
        // A few numbers are tried in turn, and then those that no open element can have taken.
        let first = self.extra.mark() + 1;
        let numbers = (first..first + 16).chain(first + self.local.mark() + self.avoided.len()..);
        let mut prefixes = numbers.map(|number| format_compact!("ns{number}"));
        prefixes.find(|prefix| self.is_free(prefix)).unwrap_or_default()
    }

    fn prefix_for_value(&mut self, name: &xs::QName) -> CompactString {
        let (uri, wanted) = (name.namespace(), name.prefix());
        if self.namespace(wanted) == Some(uri) {
            return wanted.into();
        }
        let prefix = if self.is_free(wanted) && uri != XML_URI {
            wanted.into()
        } else {
            let own = self.own.get(self.schema.namespace_id(uri) as usize).map(|own| &own.prefix);
            let mut bound = own.into_iter().chain(self.extra_by_uri.get(uri));
            if let Some(prefix) =
                bound.find(|prefix| self.peek(prefix).is_some_and(|(bound, _)| bound == uri))
            {
                self.namespace(prefix);
                return prefix.clone();
            }
            self.unused_prefix()
        };
        if self.is_allowed(&prefix, uri) && self.extra.mark() < MOST_EXTRA {
            self.extra.push(&prefix, uri, true);
            self.extra_by_uri.entry(uri.into()).or_insert_with(|| prefix.clone());
        } else if self.fault.is_none() {
            self.local.push(&prefix, uri, true);
        }
        prefix
    }
}

impl QNameSpeller for Namespaces<'_> {
    fn spell(&mut self, name: &xs::QName, out: &mut String) {
        if !name.namespace().is_empty() {
            let prefix = self.prefix_for_value(name);
            if !prefix.is_empty() {
                out.push_str(&prefix);
                out.push(':');
            }
        } else if self.default != NO_NAMESPACE {
            self.avoid("");
        }
        out.push_str(name.local());
    }
}

/// Whatever is looked up gets declared.
impl Prefixes for Namespaces<'_> {
    fn namespace(&self, prefix: &str) -> Option<&str> {
        let (uri, own) = self.peek(prefix)?;
        own.inspect(|own| own.is_used.set(true));
        Some(uri).filter(|uri| !uri.is_empty())
    }
}

impl Source for Namespaces<'_> {
    fn is_unparsed_entity(&self, name: &str) -> bool {
        self.original.as_ref().is_some_and(|original| original.entities.contains(name))
    }

    fn each_prefix(&self, visit: &mut dyn FnMut(&str)) {
        self.on_root().chain(self.local.undeclared(0)).for_each(|(prefix, _)| visit(prefix));
    }
}
