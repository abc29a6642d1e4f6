//! Settles an element's type: `xsi:type`, `xsi:nil`, abstract and missing declarations.

use super::near_miss::namespace_help;
use super::{Child, Expect, Holds, Site, Validator, fault, list_of};
use crate::datatype::{Builtin, Datatype};
use crate::description::Process;
use crate::error::quoted;
use crate::schema::{TypeId, XSI};
use crate::suggest::nearest;
use crate::xml::chars::is_ncname;
use crate::xml::{self, Span};
use crate::{Diagnostic, ErrorKind};

const STRANGER_HELP: &str =
    "add its schema to the set, or let unknown payloads through with `--wildcards lax`";

/// The instance attributes that bear on an element's type.
#[derive(Default)]
pub(crate) struct Xsi<'a> {
    type_name: Option<(&'a str, Span)>,
    /// In place of `type_name`, from a writer.
    pub type_id: Option<TypeId>,
    nil: Option<(&'a str, Span)>,
}

impl<'a> Xsi<'a> {
    #[inline]
    pub fn among(attributes: impl Iterator<Item = xml::Attribute<'a>>) -> Self {
        let mut xsi = Self::default();
        attributes.filter(|attribute| attribute.name.known == XSI).for_each(|it| xsi.note(it));
        xsi
    }

    pub fn note(&mut self, attribute: xml::Attribute<'a>) {
        match attribute.name.local {
            "type" => self.type_name = Some((attribute.value, attribute.span)),
            "nil" => self.nil = Some((attribute.value, attribute.span)),
            _ => {}
        }
    }

    #[inline]
    pub(super) fn is_absent(&self) -> bool {
        self.type_name.is_none() && self.type_id.is_none() && self.nil.is_none()
    }
}

impl<'s> Validator<'s> {
    /// The frame is pushed, and stays unchecked unless all is well.
    pub(super) fn open_unusual(
        &mut self,
        child: Child<'s>,
        name: xml::Name<'_>,
        xsi: &Xsi<'_>,
        site: Site<'_>,
    ) {
        if child.element.is_none() && child.process == Process::Skip {
            return;
        }
        let Some(frame) = self.frames.last_mut() else { return };
        let declared = frame.type_id;
        // Most of what a lax wildcard lets in.
        if child.process == Process::Lax
            && child.element.is_none()
            && xsi.is_absent()
            && declared == TypeId::ANY_TYPE
        {
            return frame.begin(&mut self.rows);
        }
        let type_site = Site { span: xsi.type_name.map_or(site.span, |(_, span)| span), ..site };
        let (type_id, is_retyped) = match self.settle_type(child, name, declared, xsi, site) {
            Ok(settled) => settled,
            Err(fault) => {
                self.recovery.may_hide_keys = true;
                return self.report(*fault, None, type_site);
            }
        };
        let is_nil =
            xsi.nil.is_some_and(|(text, span)| self.check_nil(child, text, Site { span, ..site }));
        if let Some(frame) = self.frames.last_mut() {
            (frame.type_id, frame.body) = (type_id, self.schema.body(type_id));
            (frame.is_retyped, frame.is_nil) = (is_retyped, is_nil);
            frame.begin(&mut self.rows);
            if is_nil {
                frame.holds = Holds::Nothing;
            }
        }
    }

    fn settle_type(
        &self,
        child: Child<'s>,
        name: xml::Name<'_>,
        declared: TypeId,
        xsi: &Xsi<'_>,
        site: Site<'_>,
    ) -> Result<(TypeId, bool), Box<Diagnostic>> {
        let schema = self.schema;
        if let Some(element) = child.element.filter(|element| element.is_abstract) {
            let substitutes =
                element.substitutes.iter().map(|id| quoted(schema.element(*id).name.local()));
            let message = format!("the element {} is abstract", self.current());
            let expected =
                list_of(substitutes.collect(), "a substitute, of which the schema has none");
            return Err(fault(ErrorKind::Type, message)
                .found(name.local)
                .expected(expected)
                .into());
        }
        let given = match xsi.type_name {
            Some((text, _)) => {
                // A declared element that is nil has no open content to keep the name in.
                let is_open =
                    declared == TypeId::ANY_TYPE && (child.element.is_none() || xsi.nil.is_none());
                self.resolve_type_name(text.trim_ascii(), declared, is_open, child, site)?
            }
            None => xsi.type_id,
        };
        if given.is_none() && child.element.is_none() && child.process == Process::Strict {
            let is_stranger = self.frames.len() > 1 && schema.is_stranger(name.known);
            if !(is_stranger && self.takes_strangers) {
                let mut fault = self.undeclared(name);
                fault.help = fault.help.or_else(|| is_stranger.then(|| STRANGER_HELP.to_owned()));
                return Err(fault.into());
            }
        }
        let type_id = given.unwrap_or(declared);
        let type_name = schema.type_of(type_id).name.local();
        let blocked = child.element.map(|element| element.blocked).unwrap_or_default();
        let problem = if type_id != declared && !schema.may_replace(declared, type_id, blocked) {
            "cannot stand for the declared type of"
        } else if schema.type_of(type_id).is_abstract {
            "is abstract, so it cannot be the type of"
        } else {
            return Ok((type_id, given.is_some()));
        };
        let message = format!("the type {} {problem} {}", quoted(type_name), self.current());
        Err(fault(ErrorKind::Type, message)
            .found(type_name)
            .expected(self.expected_types(declared, child))
            .into())
    }

    /// `None` for a stranger's type, where the content `is_open`.
    fn resolve_type_name(
        &self,
        text: &str,
        declared: TypeId,
        is_open: bool,
        child: Child<'s>,
        site: Site<'_>,
    ) -> Result<Option<TypeId>, Box<Diagnostic>> {
        let refuse = |problem: &str| {
            fault(ErrorKind::Type, format!("xsi:type {} {problem}", quoted(text))).found(text)
        };
        let (prefix, local) = text.split_once(':').unwrap_or(("", text));
        if !is_ncname(local) || text.contains(':') && !is_ncname(prefix) {
            return Err(refuse("is not a qualified name").into());
        }
        let uri = match site.source.namespace(prefix) {
            None if !prefix.is_empty() => return Err(refuse("has an undeclared prefix").into()),
            uri => uri.unwrap_or_default(),
        };
        let name = self.schema.any_name(uri, prefix, local);
        let mut readings =
            self.schema.readings(name).take(if self.takes_aliases { usize::MAX } else { 1 });
        let found =
            readings.find_map(|it| self.schema.namespace(it.known)?.types.get(it.local).copied());
        let is_stranger = found.is_none() && is_open && self.schema.is_stranger(name.known);
        if is_stranger && self.takes_strangers {
            return Ok(None);
        }
        found.map(Some).ok_or_else(|| {
            let names =
                || self.usable_types(declared, child).map(|id| &self.schema.type_of(id).name);
            let help = match names().find(|name| name.local() == local) {
                Some(name) => Some(namespace_help(self.schema, name, uri)),
                None if is_stranger => Some(STRANGER_HELP.to_owned()),
                None => nearest(local, names().map(|name| name.local()))
                    .map(|near| format!("did you mean {}?", quoted(near))),
            };
            refuse("names no type of the schema")
                .expected(self.expected_types(declared, child))
                .help(help)
                .into()
        })
    }

    fn usable_types(&self, declared: TypeId, child: Child<'s>) -> impl Iterator<Item = TypeId> {
        let blocked = child.element.map(|element| element.blocked).unwrap_or_default();
        self.schema.usable_types(declared, blocked).take(if self.lists_types() {
            usize::MAX
        } else {
            0
        })
    }

    fn lists_types(&self) -> bool {
        self.schema.namespaces.iter().map(|n| n.types.len()).sum::<usize>() <= self.most_compared
    }

    fn expected_types(&self, declared: TypeId, child: Child<'s>) -> String {
        let names: Vec<_> = self
            .usable_types(declared, child)
            .map(|id| quoted(self.schema.type_of(id).name.local()))
            .collect();
        if !self.lists_types() {
            "a type that may stand for the declared one".to_owned()
        } else if names.is_empty() {
            "no xsi:type".to_owned()
        } else {
            format!("an xsi:type of {}", list_of(names, ""))
        }
    }

    fn check_nil(&mut self, child: Child<'s>, text: &str, site: Site<'_>) -> bool {
        if let Err(error) = Datatype::builtin(Builtin::Boolean).parse(text, site.scope()) {
            self.report(error.first().clone(), Some("@nil"), site);
            return false;
        }
        let is_nil = matches!(text.trim_ascii(), "true" | "1");
        let Some(element) = child.element else {
            // A type on its own may be the content of a nillable element.
            let is_alone = matches!(self.expect, Expect::Type { name: None, .. });
            return is_nil && is_alone && self.frames.len() == 1;
        };
        let problem = if !element.nillable {
            "is not nillable"
        } else if is_nil && element.value.as_ref().is_some_and(|value| value.fixed) {
            "has a fixed value, so it cannot be nil"
        } else {
            return is_nil;
        };
        let message = format!("the element {} {problem}", self.current());
        self.report(
            fault(ErrorKind::Type, message).found(text).expected("no xsi:nil"),
            Some("@nil"),
            site,
        );
        is_nil
    }
}
