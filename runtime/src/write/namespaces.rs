//! The prefixes of a document being written.
//!
//! Each namespace of the schema has a prefix of its own, declared on the root if it gets used.
//! Foreign content brings its own prefixes, declared where it stands.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use compact_str::CompactString;

use super::prefixes::{Chooser, Own, Spelling};
use crate::datatype::Prefixes;
use crate::error::quoted;
use crate::schema::{Element, NO_NAMESPACE, Name, Schema, Tags, XML, XML_URI};
use crate::simple::QNameSpeller;
use crate::validate::Source;
use crate::xml::{self, Bindings, Declarations, check_binding};
use crate::{Diagnostic, ErrorKind, xs};

/// Past so many, a QName's prefix is declared on its own element: a reader limits what one may have.
const MOST_EXTRA: usize = 1024;

pub(super) struct Namespaces<'a> {
    pub schema: &'a Schema,
    /// By the schema's namespace index, and then any others.
    pub own: Vec<Own<'a>>,
    /// The default namespace of the declared element at hand, and of the root, by their indexes.
    pub default: u32,
    pub root_default: u32,
    /// Declared on the root for QName values.
    extra: Bindings,
    /// The first prefix among those for each namespace.
    extra_by_uri: HashMap<CompactString, CompactString>,
    /// What open elements declare or rely on, outermost first.
    pub local: Bindings,
    pub avoided: HashSet<CompactString>,
    pub must_restart: bool,
    /// A binding that XML forbids, or a value that would not read back.
    pub fault: Option<Diagnostic>,
    /// Those of the document that the value was read from.
    pub original: Option<Arc<Declarations>>,
    /// The options' prefixes with their namespaces, until the root begins.
    pub demands: Vec<(String, String)>,
    pub demanded_default: Option<u32>,
    /// Only text follows the original's spelling.
    pub is_text: bool,
    pub is_as_read: bool,
    pub has_begun: bool,
    /// The root's start tag has left, so nothing can be added to it.
    is_sealed: bool,
    /// Even so, the item at hand can be written again, under no default namespace.
    pub may_retry: bool,
}

impl<'a> Namespaces<'a> {
    pub fn new(
        schema: &'a Schema,
        avoided: HashSet<CompactString>,
        demands: Vec<(String, String)>,
        is_text: bool,
    ) -> Self {
        let own = schema.namespaces.iter().map(|namespace| {
            let (mut prefix, mut chosen_by) = (namespace.prefix.clone(), Chooser::Schema);
            while !prefix.is_empty() && avoided.contains(&prefix)
                || chosen_by == Chooser::Writer && schema.prefix_id(&prefix).is_some()
            {
                prefix.push('_');
                chosen_by = Chooser::Writer;
            }
            Own::new((*namespace.uri).into(), prefix, chosen_by)
        });
        let own = own.collect();
        Self {
            schema,
            own,
            default: NO_NAMESPACE,
            root_default: NO_NAMESPACE,
            extra: Bindings::default(),
            extra_by_uri: HashMap::new(),
            local: Bindings::default(),
            avoided,
            must_restart: false,
            fault: None,
            original: None,
            demands,
            demanded_default: None,
            is_text,
            is_as_read: false,
            has_begun: false,
            is_sealed: false,
            may_retry: false,
        }
    }

    /// Whether an element of this namespace can start here and declare nothing.
    #[inline(always)]
    pub fn is_ready(&self, namespace: u32) -> bool {
        match self.own[namespace as usize].elements {
            Spelling::Prefixed => true,
            Spelling::Bare => namespace == self.default,
            Spelling::Shared(_) | Spelling::Undefaulted => false,
        }
    }

    /// A declared name with its prefix here. An element's namespace must be ready.
    #[inline(always)]
    pub fn spelt<'n>(&'n self, known: u32, local: &'n str, is_attribute: bool) -> xml::Name<'n> {
        let own = &self.own[known as usize];
        let prefix = match &own.elements {
            Spelling::Bare if !is_attribute && known == self.default => "",
            Spelling::Shared(prefix) if self.local.since(0, prefix) == Some(&own.uri) => prefix,
            _ => {
                own.is_used.set(true);
                &own.prefix
            }
        };
        xml::Name { namespace: &own.uri, known, prefix, local }
    }

    /// The tags of a declared element whose namespace is ready, if the schema has them at hand.
    #[inline(always)]
    pub fn tags<'e>(&self, element: &'e Element) -> Option<&'e Tags> {
        let own = &self.own[element.name.namespace as usize];
        let is_prefixed = !matches!(own.elements, Spelling::Bare);
        own.is_used.set(own.is_used.get() | is_prefixed);
        (own.is_described || !is_prefixed).then(|| element.tags(is_prefixed))
    }

    /// The prefix for an element of this namespace, which was read with `hinted`.
    pub fn element_prefix(&self, index: u32, hinted: Option<CompactString>) -> CompactString {
        let own = &self.own[index as usize];
        let is_usable = |prefix: &CompactString| {
            self.is_as_read
                && own.chosen_by != Chooser::Options
                && own.elements != Spelling::Undefaulted
                && self.demanded_default.is_none_or(|it| it != index && !prefix.is_empty())
                && !self.avoided.contains(prefix)
                && !self.is_own_for_another(prefix, &own.uri)
        };
        hinted.filter(is_usable).unwrap_or_else(|| match &own.elements {
            Spelling::Bare => CompactString::default(),
            Spelling::Shared(prefix) if is_usable(prefix) => prefix.clone(),
            _ => own.prefix.clone(),
        })
    }

    /// Binds such a prefix on the declared element of `mark`. Does nothing the second time.
    pub fn bind_element(&mut self, mark: usize, index: u32, prefix: &str) {
        let own = &self.own[index as usize];
        let default = match own.elements {
            _ if prefix.is_empty() => index,
            Spelling::Undefaulted => NO_NAMESPACE,
            _ => self.default,
        };
        if prefix == own.prefix {
            own.is_used.set(true);
        } else if !prefix.is_empty() {
            let uri = own.uri.clone();
            self.bind(mark, prefix, &uri);
        }
        if default != self.default {
            self.local.push("", &self.own[default as usize].uri, true);
            self.default = default;
        }
    }

    /// Drops the bindings of the declared element of `mark`.
    #[inline(always)]
    pub fn leave(&mut self, mark: usize) {
        if self.local.mark() > mark {
            self.leave_bindings(mark);
        }
    }

    #[inline(never)]
    fn leave_bindings(&mut self, mark: usize) {
        self.local.leave(mark);
        let default = self.local.since(0, "").and_then(|uri| self.index_of(uri));
        self.default = default.unwrap_or(self.root_default);
    }

    /// The value of `xsi:type`.
    pub fn type_name(&mut self, name: &Name) -> String {
        if name.namespace == NO_NAMESPACE {
            self.require_no_default();
        }
        let (spelt, mut text) = (self.spelt(name.namespace, name.local(), false), String::new());
        spelt.push_to(&mut text);
        self.note_in_name(spelt.prefix);
        text
    }

    /// For a name in no namespace, in a value of the declared element at hand.
    pub fn require_no_default(&mut self) {
        if self.default != NO_NAMESPACE {
            self.avoid("");
        }
    }

    /// Has the root declare all that items may need, which are not yet known.
    pub fn seal(&mut self) {
        self.own.iter().for_each(|own| own.is_used.set(true));
        let original = self.original.clone();
        for (prefix, uri) in original.iter().flat_map(|original| original.prefixes.iter()) {
            if self.is_free(prefix) {
                self.extra.push(prefix, uri, true);
            }
        }
        self.is_sealed = true;
    }

    /// Puts elements under no default namespace, and gives the spellings that they had.
    pub fn shun_default(&mut self) -> Vec<Spelling> {
        let spellings = self.own.iter_mut().skip(NO_NAMESPACE as usize + 1);
        spellings.map(|own| std::mem::replace(&mut own.elements, Spelling::Undefaulted)).collect()
    }

    /// Undoes that.
    pub fn respell(&mut self, spellings: Vec<Spelling>) {
        let all = self.own.iter_mut().skip(NO_NAMESPACE as usize + 1);
        all.zip(spellings).for_each(|(own, spelling)| own.elements = spelling);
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
        } else if !self.is_sealed && self.extra.since(0, prefix).is_some() {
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
        let index = self.index_of(uri);
        let own = index.map(|index| self.own[index as usize].prefix.clone());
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
        let is_default = !is_attribute && index.is_some() && index == self.demanded_default;
        let demanded =
            is_default.then(CompactString::default).into_iter().chain(self.demanded(uri));
        for prefix in demanded.chain(wanted).chain(own) {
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
                // The options gave it away, and what looks like a use of it is ours.
                Some((_, Some(own)))
                    if own.chosen_by == Chooser::Options && own.is_in_names.get() => {}
                Some(_) => self.avoid(prefix),
                None => self.extra.push(prefix, uri, true),
            }
        }
    }

    /// What the root must declare beside its own bindings.
    pub fn on_root(&self) -> impl Iterator<Item = (&str, &str)> {
        let uri = |index: u32| &*self.own[index as usize].uri;
        let default = (self.root_default != NO_NAMESPACE).then(|| ("", uri(self.root_default)));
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
        let is_demanded = match self.own_index(prefix) {
            Some(index) => self.own[index].chosen_by == Chooser::Options,
            None => prefix.is_empty() && self.demanded_default.is_some(),
        };
        if self.may_retry && prefix.is_empty() {
            self.must_restart = true;
        } else if is_demanded || self.is_sealed {
            let message = match prefix {
                "" => "a name in no namespace cannot stand under the default namespace".to_owned(),
                _ => format!("a value needs the prefix {} for another namespace", quoted(prefix)),
            };
            let help = "choose other prefixes in `WriteOptions`".to_owned();
            self.fault.get_or_insert(Diagnostic::new(ErrorKind::Config, message).help(help));
        } else {
            self.must_restart |= self.avoided.insert(prefix.into());
        }
    }

    /// The prefix that the options give a namespace.
    fn demanded(&self, uri: &str) -> Option<CompactString> {
        let own = &self.own[self.index_of(uri)? as usize];
        (own.chosen_by == Chooser::Options).then(|| own.prefix.clone())
    }

    fn note_in_name(&self, prefix: &str) {
        self.own_index(prefix).inspect(|index| self.own[*index].is_in_names.set(true));
    }

    fn is_allowed(&mut self, prefix: &str, uri: &str) -> bool {
        let Err(refusal) = check_binding(prefix, uri) else { return true };
        self.fault.get_or_insert(
            Diagnostic::new(ErrorKind::Malformed, format!("XML {refusal}")).found(uri),
        );
        false
    }

    fn is_own_for_another(&self, prefix: &str, uri: &str) -> bool {
        self.own_index(prefix).is_some_and(|index| self.own[index].uri != uri)
    }

    pub fn own_index(&self, prefix: &str) -> Option<usize> {
        self.own.iter().position(|own| own.prefix == prefix).filter(|_| !prefix.is_empty())
    }

    /// The namespace of a prefix, and the schema's own binding if that is what gives it.
    fn peek(&self, prefix: &str) -> Option<(&str, Option<&Own<'a>>)> {
        if let Some(uri) = self.local.since(0, prefix).or_else(|| self.extra.since(0, prefix)) {
            return Some((uri, None));
        }
        if prefix.is_empty() {
            return Some((&self.own[self.root_default as usize].uri, None));
        }
        self.own_index(prefix).map(|index| (&*self.own[index].uri, Some(&self.own[index])))
    }

    pub fn is_free(&self, prefix: &str) -> bool {
        prefix != "xmlns" && self.peek(prefix).is_none() && !self.avoided.contains(prefix)
    }

    pub fn unused_prefix(&self) -> CompactString {
        // A few numbers are tried in turn, and then those that no open element can have taken.
        let first = self.extra.mark() + 1;
        let numbers = (first..first + 16).chain(first + self.local.mark() + self.avoided.len()..);
        let mut prefixes = numbers.map(|number| CompactString::from(format!("ns{number}")));
        prefixes.find(|prefix| self.is_free(prefix)).unwrap_or_default()
    }

    fn prefix_for_value(&mut self, name: &xs::QName) -> CompactString {
        let (uri, demanded) = (name.namespace(), self.demanded(name.namespace()));
        let wanted = demanded.as_deref().unwrap_or(name.prefix());
        if self.namespace(wanted) == Some(uri) {
            return wanted.into();
        }
        let prefix = if self.is_free(wanted) && uri != XML_URI {
            wanted.into()
        } else {
            let own = self.index_of(uri).map(|index| &self.own[index as usize].prefix);
            let mut bound = own.into_iter().chain(self.extra_by_uri.get(uri));
            if let Some(prefix) =
                bound.find(|prefix| self.peek(prefix).is_some_and(|(bound, _)| bound == uri))
            {
                self.namespace(prefix);
                return prefix.clone();
            }
            self.unused_prefix()
        };
        if self.is_allowed(&prefix, uri) && !self.is_sealed && self.extra.mark() < MOST_EXTRA {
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
                self.note_in_name(&prefix);
                out.push_str(&prefix);
                out.push(':');
            }
        } else {
            self.require_no_default();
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
