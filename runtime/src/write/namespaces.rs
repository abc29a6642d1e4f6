//! The prefixes of a document being written.
//!
//! Each namespace of the schema has a prefix of its own, declared on the root if it gets used.
//! Foreign content brings its own prefixes, declared where it stands.

use std::cell::Cell;
use std::sync::Arc;

use compact_str::{CompactString, format_compact};

use crate::datatype::Prefixes;
use crate::error::quoted;
use crate::schema::{NO_NAMESPACE, Name, Schema, XML, XML_URI};
use crate::simple::QNameSpeller;
use crate::validate::Source;
use crate::values::Binding;
use crate::xml::chars::{is_char, is_ncname};
use crate::xml::escape::escape_attribute;
use crate::xml::{Declarations, Span, is_prefix_in_values};
use crate::{Diagnostic, ErrorKind, Location, xs};

const XMLNS_URI: &str = "http://www.w3.org/2000/xmlns/";

pub(super) struct Namespaces<'a> {
    schema: &'a Schema,
    /// By the schema's namespace index.
    own: Vec<Own>,
    /// The schema's namespace that the root makes the default.
    default: u32,
    /// Declared on the root for QName values.
    extra: Vec<Binding>,
    /// What open elements declare or rely on, outermost first.
    local: Vec<Local>,
    avoided: Vec<CompactString>,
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

struct Local {
    binding: Binding,
    is_undeclared: bool,
}

/// Where one element's bindings start.
#[derive(Clone, Copy, Default)]
pub(super) struct Mark(usize);

impl<'a> Namespaces<'a> {
    pub fn new(schema: &'a Schema, avoided: Vec<CompactString>) -> Self {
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
            extra: Vec::new(),
            local: Vec::new(),
            avoided,
            must_restart: false,
            fault: None,
            original: None,
        }
    }

    /// Makes the root's namespace the default, where that is safe.
    pub fn prefer_default(&mut self, namespace: u32) {
        let is_avoided = self.avoided.iter().any(|prefix| prefix.is_empty());
        if self.schema.allows_default_namespace && namespace != XML && !is_avoided {
            self.default = namespace;
        }
    }

    pub fn is_default(&self, namespace: u32) -> bool {
        namespace == self.default
    }

    /// Writes a declared name. An attribute takes no default namespace.
    #[inline]
    pub fn push_name(&self, namespace: u32, local: &str, is_attribute: bool, out: &mut String) {
        if namespace != if is_attribute { NO_NAMESPACE } else { self.default } {
            let own = &self.own[namespace as usize];
            own.is_used.set(true);
            out.push_str(&own.prefix);
            out.push(':');
        }
        out.push_str(local);
    }

    /// The same for an element, in one piece where the description's spelling serves.
    #[inline]
    pub fn push_element_name(&self, name: &Name, out: &mut String) {
        if name.namespace == self.default || !self.avoided.is_empty() {
            return self.push_name(name.namespace, name.local(), false, out);
        }
        self.own[name.namespace as usize].is_used.set(true);
        out.push_str(&name.qualified);
    }

    #[inline]
    pub fn mark(&self) -> Mark {
        Mark(self.local.len())
    }

    #[inline]
    pub fn leave(&mut self, mark: Mark) {
        self.local.truncate(mark.0);
    }

    /// Binds a prefix on the element of `mark`, unless that already needs it for another namespace.
    pub fn bind(&mut self, mark: Mark, prefix: &str, uri: &str) -> bool {
        if let Some(local) =
            self.local[mark.0..].iter().find(|local| local.binding.prefix == prefix)
        {
            return local.binding.uri == uri;
        }
        if !self.is_allowed(prefix, uri) {
            return false;
        }
        let is_undeclared = self.peek(prefix).map(|(uri, _)| uri) != Some(uri);
        if !is_undeclared {
            self.namespace(prefix);
        } else if self.extra.iter().any(|binding| binding.prefix == prefix) {
            self.avoid(prefix);
        }
        self.local.push(Local {
            binding: Binding { prefix: prefix.into(), uri: uri.into() },
            is_undeclared,
        });
        true
    }

    /// The same on an element that may hold declared names, whose prefixes must stay as they are.
    pub fn bind_among_declared(&mut self, mark: Mark, prefix: &str, uri: &str) -> bool {
        if self.own_index(prefix).is_some_and(|index| *self.schema.namespaces[index].uri != *uri) {
            self.avoid(prefix);
        }
        self.bind(mark, prefix, uri)
    }

    /// A prefix for a foreign name, bound on the element of `mark`.
    pub fn prefix_for(
        &mut self,
        mark: Mark,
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
        let takes_own_prefix = |prefix: &str| {
            self.own_index(prefix).is_some_and(|index| *self.schema.namespaces[index].uri != *uri)
        };
        let may_keep = uri != XML_URI
            && !matches!(wanted, "xml" | "xmlns")
            && !(is_attribute && wanted.is_empty());
        let wanted =
            (may_keep && !(among_declared && takes_own_prefix(wanted))).then(|| wanted.into());
        for prefix in wanted.into_iter().chain(own) {
            if self.bind(mark, &prefix, uri) {
                return prefix;
            }
        }
        let prefix = self.unused_prefix();
        self.bind(mark, &prefix, uri);
        prefix
    }

    /// Writes what the element of `mark` has yet to declare.
    pub fn declare_local(&mut self, mark: Mark, out: &mut String) {
        for local in &mut self.local[mark.0..] {
            if std::mem::take(&mut local.is_undeclared) {
                declare(&local.binding.prefix, &local.binding.uri, out);
            }
        }
    }

    /// Gives the original's prefixes their meaning again, where a value of `xml` seems to use them.
    pub fn restore_prefixes(&mut self, xml: &str) {
        let Some(original) = self.original.clone() else { return };
        let root_tag = xml.split('<').nth(1).unwrap_or_default();
        let is_open = |(prefix, _): &(&str, _)| !root_tag.contains(&format!(" xmlns:{prefix}=\""));
        for (prefix, uri) in original.prefixes.iter().filter(is_open) {
            match self.peek(prefix) {
                Some((bound, own)) if bound == uri && own.is_none_or(|own| own.is_used.get()) => {}
                _ if !is_prefix_in_values(prefix, xml) => {}
                Some((bound, Some(own))) if bound == uri => own.is_used.set(true),
                Some(_) => self.avoid(prefix),
                None => self.extra.push(Binding { prefix: prefix.into(), uri: uri.into() }),
            }
        }
    }

    pub fn root_declarations(&self) -> String {
        let mut out = String::new();
        if self.default != NO_NAMESPACE {
            declare("", &self.schema.namespaces[self.default as usize].uri, &mut out);
        }
        for (index, (own, namespace)) in (0..).zip(self.own.iter().zip(&self.schema.namespaces)) {
            if own.is_used.get() && !matches!(index, NO_NAMESPACE | XML) {
                declare(&own.prefix, &namespace.uri, &mut out);
            }
        }
        for binding in &self.extra {
            declare(&binding.prefix, &binding.uri, &mut out);
        }
        out
    }

    /// If the document must be written again, the prefixes to leave to foreign content.
    pub fn take_prefixes_to_avoid(&mut self) -> Option<Vec<CompactString>> {
        self.must_restart.then(|| std::mem::take(&mut self.avoided))
    }

    fn avoid(&mut self, prefix: &str) {
        if !self.avoided.iter().any(|avoided| avoided == prefix) {
            self.avoided.push(prefix.into());
            self.must_restart = true;
        }
    }

    fn is_allowed(&mut self, prefix: &str, uri: &str) -> bool {
        let is_allowed = (prefix.is_empty() || is_ncname(prefix) && !uri.is_empty())
            && (prefix == "xml") == (uri == XML_URI)
            && prefix != "xmlns"
            && uri != XMLNS_URI
            && uri.chars().all(is_char);
        if !is_allowed {
            let message =
                format!("XML cannot bind the prefix {} to {}", quoted(prefix), quoted(uri));
            self.fault.get_or_insert(Diagnostic::new(ErrorKind::Malformed, message).found(uri));
        }
        is_allowed
    }

    fn own_index(&self, prefix: &str) -> Option<usize> {
        self.own.iter().position(|own| own.prefix == prefix).filter(|_| !prefix.is_empty())
    }

    /// The namespace of a prefix, and the schema's own binding if that is what gives it.
    fn peek(&self, prefix: &str) -> Option<(&str, Option<&Own>)> {
        let mut bindings = self.local.iter().rev().map(|local| &local.binding).chain(&self.extra);
        if let Some(binding) = bindings.find(|binding| binding.prefix == prefix) {
            return Some((&binding.uri, None));
        }
        if prefix.is_empty() {
            return Some((&self.schema.namespaces[self.default as usize].uri, None));
        }
        self.own_index(prefix)
            .map(|index| (&*self.schema.namespaces[index].uri, Some(&self.own[index])))
    }

    fn is_free(&self, prefix: &str) -> bool {
        prefix != "xmlns"
            && self.peek(prefix).is_none()
            && !self.avoided.iter().any(|avoided| avoided == prefix)
    }

    fn unused_prefix(&self) -> CompactString {
        let mut prefixes = (self.extra.len() + 1..).map(|number| format_compact!("ns{number}"));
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
            let bound = self
                .own
                .iter()
                .map(|own| &own.prefix)
                .chain(self.extra.iter().map(|binding| &binding.prefix));
            if let Some(prefix) = bound
                .into_iter()
                .find(|prefix| self.peek(prefix).is_some_and(|(bound, _)| bound == uri))
            {
                self.namespace(prefix);
                return prefix.clone();
            }
            self.unused_prefix()
        };
        if self.is_allowed(&prefix, uri) {
            self.extra.push(Binding { prefix: prefix.clone(), uri: uri.into() });
        }
        prefix
    }
}

fn declare(prefix: &str, uri: &str, out: &mut String) {
    out.push_str(if prefix.is_empty() { " xmlns" } else { " xmlns:" });
    out.push_str(prefix);
    out.push_str("=\"");
    // `is_allowed` has ruled out the characters that could make this fail.
    let _ = escape_attribute(uri, out);
    out.push('"');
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
    fn locate(&self, _: Span) -> Option<Location> {
        None
    }

    fn position(&self, _: Span) -> Option<Location> {
        None
    }

    fn is_unparsed_entity(&self, name: &str) -> bool {
        self.original.as_ref().is_some_and(|original| original.entities.contains(name))
    }
}
