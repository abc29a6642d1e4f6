//! Checks an element's attributes.

use super::{Holds, Site, Validator, fault, list_of, near_miss};
use crate::datatype::{Builtin, Datatype, Scope, Value, Variety};
use crate::description::Process;
use crate::error::quoted;
use crate::schema::{Attribute, Body, XSI};
use crate::{ErrorKind, xml};

/// What an attribute turned out to be.
pub(crate) enum Attributed<'t> {
    /// The body's attribute of this index.
    Declared(usize, Value<'t>),
    Wildcard,
    /// One of the four `xsi:` attributes.
    Instance,
    /// At fault, or in content that is not checked.
    Unchecked,
}

impl Attributed<'_> {
    pub fn into_owned(self) -> Attributed<'static> {
        match self {
            Self::Declared(index, value) => Attributed::Declared(index, value.into_owned()),
            Self::Wildcard => Attributed::Wildcard,
            Self::Instance => Attributed::Instance,
            Self::Unchecked => Attributed::Unchecked,
        }
    }
}

impl<'s> Validator<'s> {
    pub fn attribute<'t>(
        &mut self,
        name: xml::Name<'_>,
        text: &'t str,
        site: Site<'_>,
    ) -> Attributed<'t> {
        if self.is_1_1 {
            self.before_attribute(name, text, site);
        }
        let Some(body) = self.checked_body() else { return Attributed::Unchecked };
        if name.known == XSI
            && matches!(name.local, "type" | "nil" | "schemaLocation" | "noNamespaceSchemaLocation")
        {
            match self.is_1_1.then(|| body.attribute_named(name)).flatten() {
                Some(index) => _ = self.check_declared(index, text, site),
                None => self.untyped_field(name, text, site),
            }
            return Attributed::Instance;
        }
        if let Some(index) = body.attribute_named(name) {
            return self
                .check_declared(index, text, site)
                .map_or(Attributed::Unchecked, |value| Attributed::Declared(index, value));
        }
        let Some(wildcard) = body.any_attribute.as_ref().filter(|wildcard| wildcard.admits(name))
        else {
            self.report_unexpected_attribute(body, name, site);
            return Attributed::Unchecked;
        };
        match (wildcard.process, self.schema.global_attribute(name.known, name.local)) {
            (Process::Skip, _) | (Process::Lax, None) => self.untyped_field(name, text, site),
            (_, Some(global)) => {
                self.check_attribute_value(global, text, site.scope(), site);
                if is_id(global) && !self.is_1_1 {
                    self.check_sole_id(body, name, site);
                }
            }
            (Process::Strict, None) => {
                let message =
                    format!("the schema declares no global attribute {}", quoted(name.local));
                let fault = fault(ErrorKind::Unexpected, message)
                    .found(name.local)
                    .expected("a declared attribute");
                self.report(fault, Some(&step(name.local)), site);
            }
        }
        Attributed::Wildcard
    }

    /// Checks the attribute of this index in the current body.
    #[inline]
    pub fn declared_attribute(&mut self, index: usize, text: &str, site: Site<'_>) {
        if self.is_1_1
            && let Some(attribute) = self.checked_body().and_then(|body| body.attributes.get(index))
        {
            self.before_attribute(self.schema.xml_name(&attribute.name), text, site);
        }
        self.check_declared(index, text, site);
    }

    fn check_declared<'t>(
        &mut self,
        index: usize,
        text: &'t str,
        site: Site<'_>,
    ) -> Option<Value<'t>> {
        let body = self.checked_body()?;
        self.mark_given(index);
        self.check_attribute_value(body.attributes.get(index)?, text, site.scope(), site)
    }

    #[inline(always)]
    pub fn end_attributes(&mut self, site: Site<'_>) {
        if self.frames.last().is_some_and(|frame| frame.body.minds_absent_attributes) {
            self.check_absent_attributes(site);
        }
        if self.schema.has_alternatives {
            self.end_selection(site);
        }
    }

    #[inline(never)]
    fn check_absent_attributes(&mut self, site: Site<'_>) {
        let Some(body) = self.checked_body() else { return };
        // Any default may be part of a key.
        let (all, minded) = match self.identities.is_active() {
            true => (0..body.attributes.len(), &[][..]),
            false => (0..0, &*body.minded_attributes),
        };
        for index in all.chain(minded.iter().copied()) {
            let attribute = &body.attributes[index];
            if self.given.get(index) == Some(&true) {
                continue;
            }
            if attribute.required {
                let name = quoted(attribute.name.local());
                let message = format!("{} lacks the required attribute {name}", self.current());
                let expected = match self.schema.uri(&attribute.name) {
                    "" => name,
                    uri => format!("{name} with a prefix for the namespace {}", quoted(uri)),
                };
                let name = &attribute.name.qualified;
                let help = match &attribute.value {
                    Some(fixed) => {
                        Some(format!("add `{name}` with the value {}", quoted(&fixed.text)))
                    }
                    None if is_id(attribute) => {
                        Some(format!("add `{name}=\"a1\"`, or any other name that is unique"))
                    }
                    None => None,
                };
                self.report(
                    fault(ErrorKind::Missing, message).expected(expected).help(help),
                    None,
                    site,
                );
            } else if let Some(default) = &attribute.value
                && (self.identities.is_active() || attribute.datatype.has_identifiers())
            {
                self.check_attribute_value(attribute, &default.text, Scope::Expanded, site);
            }
        }
    }

    pub fn checked_body(&self) -> Option<&'s Body> {
        self.frames.last().filter(|frame| frame.holds != Holds::Unchecked).map(|frame| frame.body)
    }

    /// Says whether it was already marked.
    pub(super) fn mark_given(&mut self, index: usize) -> bool {
        if self.given.len() <= index {
            self.given.resize(index + 1, false);
        }
        std::mem::replace(&mut self.given[index], true)
    }

    fn check_attribute_value<'t>(
        &mut self,
        attribute: &Attribute,
        text: &'t str,
        scope: Scope<'_>,
        site: Site<'_>,
    ) -> Option<Value<'t>> {
        let fixed = attribute.value.as_ref().filter(|value| value.fixed).map(|value| &*value.text);
        let value = self.check_value(
            &attribute.datatype,
            text,
            scope,
            fixed,
            Some(attribute.name.local()),
            site,
        );
        if self.identities.is_active() {
            self.fill_fields(
                Some((attribute.name.namespace, attribute.name.local())),
                value.as_ref(),
                site,
            );
        }
        value
    }

    /// An attribute with no declaration takes part in keys as plain text.
    fn untyped_field(&mut self, name: xml::Name<'_>, text: &str, site: Site<'_>) {
        if self.identities.is_active() {
            let value = Datatype::builtin(Builtin::AnySimpleType).parse(text, site.scope()).ok();
            self.fill_fields(Some((name.known, name.local)), value.as_ref(), site);
        }
    }

    /// The mark just past the declared attributes stands for an ID that a wildcard let in.
    fn check_sole_id(&mut self, body: &Body, name: xml::Name<'_>, site: Site<'_>) {
        if self.mark_given(body.attributes.len()) || body.attributes.iter().any(is_id) {
            let message = format!(
                "{} would be a second ID attribute of {}",
                quoted(name.local),
                self.current()
            );
            let fault = fault(ErrorKind::Identity, message)
                .found(name.local)
                .expected("one ID attribute at most");
            self.report(fault, Some(&step(name.local)), site);
        }
    }

    #[cold]
    fn report_unexpected_attribute(&mut self, body: &'s Body, name: xml::Name<'_>, site: Site<'_>) {
        let unexpected =
            fault(ErrorKind::Unexpected, format!("unexpected attribute {}", quoted(name.local)))
                .found(name.local);
        if body.attributes.len() > self.most_compared {
            return self.report(unexpected, Some(&step(name.local)), site);
        }
        let names: Vec<_> = body.attributes.iter().map(|attribute| &attribute.name).collect();
        let near = near_miss(self.schema, name, &names);
        if let Some(index) = near
            .as_ref()
            .and_then(|near| names.iter().position(|name| std::ptr::eq(*name, near.name)))
        {
            self.mark_given(index);
            self.recovery.may_hide_keys = true;
        }
        let wildcard = body.any_attribute.as_ref().map(|wildcard| wildcard.describe("attribute"));
        let expected = names.iter().map(|name| quoted(name.local())).chain(wildcard).collect();
        let fault =
            unexpected.expected(list_of(expected, "no attribute")).help(near.map(|near| near.help));
        self.report(fault, Some(&step(name.local)), site);
    }
}

fn is_id(attribute: &Attribute) -> bool {
    matches!(attribute.datatype.variety(), Variety::Atomic(Builtin::Id))
}

/// An attribute as the last step of a path.
pub(super) fn step(local: &str) -> String {
    format!("@{local}")
}
