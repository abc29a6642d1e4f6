//! Checks and writes content that has no Rust type of its own.

use std::collections::HashSet;

use super::sink::Tag;
use super::tags::{NOWHERE, site};
use super::writer::{State, Writer};
use crate::datatype::{Prefixes, Variety};
use crate::error::quoted;
use crate::schema::{Schema, TypeId, XSI};
use crate::validate::{Child, Holds, Xsi};
use crate::xml::check_instruction;
use crate::{AnyAttribute, AnyContent, AnyNode, Diagnostic, ErrorKind, Result, xml, xs};

impl<'a> Writer<'a> {
    /// Writes the whole of the element at hand, under `name` or else its declared one.
    pub(crate) fn foreign(&mut self, name: Option<&xs::QName>, content: &AnyContent) -> Result<()> {
        if self.place.state != State::Unopened {
            return Err(self.mismatch());
        }
        self.place.state = State::Closed;
        let is_wild = name.is_some() && self.place.element.is_none() && self.place.held.is_none();
        let name = match name {
            Some(name) => {
                self.names.begin(name.namespace(), false);
                name
            }
            None => {
                let (name, _) = self.declared()?;
                self.names.begin(name.namespace, false);
                let index = self.names.index_of(name.namespace);
                let prefix = index.map(|it| self.names.element_prefix(it, self.hinted_prefix()));
                &xs::QName::from_parts(name.namespace, &prefix.unwrap_or_default(), name.local)
            }
        };
        let child = self.match_named(xml_name(self.schema, name));
        self.foreign_element(child, name, content, is_wild)
    }

    /// Writes attributes of a declared element that no field is declared for.
    pub(super) fn write_any_attributes(
        &mut self,
        attributes: &[AnyAttribute],
        are_for_wildcard: bool,
    ) {
        if attributes.is_empty() {
            return;
        }
        let hinted = self.place.hint().cloned().filter(|_| are_for_wildcard);
        self.check_distinct(hinted.iter().flat_map(|hint| &hint.attributes).chain(attributes));
        self.bind_for_values(self.place.mark, attributes, true);
        for attribute in attributes {
            let name = xml_name(self.schema, &attribute.name);
            let has_field = self.place.body.attribute_named(name).is_some();
            if are_for_wildcard
                && (has_field || name.known == XSI && matches!(name.local, "type" | "nil"))
            {
                self.report_attribute(attribute, "is not for a wildcard to hold");
            }
            if self.holds_bare_name(attribute) {
                self.names.require_no_default();
            }
            if !self.is_replaced(attribute, 1) {
                self.push_attribute(self.place.mark, attribute, true);
            }
            self.validator.attribute(name, &attribute.value, site(&self.names));
        }
    }

    /// Adds those that the options give the root.
    pub(super) fn push_root_attributes(&mut self, mark: usize, among_declared: bool) {
        for attribute in self.root_attributes.clone() {
            self.push_attribute(mark, &attribute, among_declared);
        }
    }

    /// Whether the options give the root this attribute. The root's tag is written at `depth`.
    fn is_replaced(&self, attribute: &AnyAttribute, depth: usize) -> bool {
        self.validator.frames().len() == depth
            && self.root_attributes.iter().any(|given| given.name == attribute.name)
    }

    /// Whether it holds a QName in no namespace. Reading gives a lone one a prefix if it has any.
    fn holds_bare_name(&self, attribute: &AnyAttribute) -> bool {
        let name = xml_name(self.schema, &attribute.name);
        self.schema.global_attribute(name.known, name.local).is_some_and(|global| {
            let is_lone = matches!(global.datatype.variety(), Variety::Atomic(_));
            global.datatype.has_qnames()
                && (is_lone || !self.names.is_as_read)
                && attribute.value.split_ascii_whitespace().any(|word| !word.contains(':'))
        })
    }

    /// In a declared element's place, it must have that name or a substitute's.
    fn match_named(&mut self, name: xml::Name<'_>) -> Child<'a> {
        let schema = self.schema;
        if let Some(own) =
            self.place.element.map(|id| schema.element(id)).filter(|it| !it.name.is(name))
        {
            let global = schema.global_element(name.known, name.local);
            if !global.is_some_and(|id| own.substitutes.contains(&id)) {
                let [found, wanted] = [name, schema.xml_name(&own.name)]
                    .map(|it| quoted(&format!("{{{}}}{}", it.namespace, it.local)));
                let fault =
                    Diagnostic::new(ErrorKind::Unexpected, format!("unexpected element {found}"));
                self.validator.report(
                    fault.found(name.local).expected(wanted),
                    Some(name.local),
                    site(&self.names),
                );
                return Child { element: None, ..self.match_child(schema.xml_name(&own.name)) };
            }
            self.place.element = global;
        }
        self.match_child(name)
    }

    fn foreign_element(
        &mut self,
        child: Child<'a>,
        name: &xs::QName,
        content: &AnyContent,
        is_wild: bool,
    ) -> Result<()> {
        if self.stack.is_spent() {
            return Err(self.fail(self.stack.fault()));
        }
        let mark = self.names.local.mark();
        let tag = self.foreign_start_tag(child, name, content, is_wild);
        let (body, frame) = (self.validator.checked_body(), self.validator.frames().last());
        self.sink.set_type(frame, is_wild);
        if let Some(held) = self
            .place
            .held
            .take()
            .filter(|it| body.is_some() && frame.is_some_and(|frame| frame.type_id != *it))
        {
            let message = format!(
                "this variant needs the xsi:type {}",
                quoted(self.schema.type_of(held).name.local())
            );
            self.validator.report(
                Diagnostic::new(ErrorKind::Type, message),
                None,
                site(&self.names),
            );
        }
        let is_text = |node: &AnyNode| !matches!(node, AnyNode::Element(_));
        if content.nodes.is_empty() {
            self.foreign_text(&[]);
        }
        for nodes in content.nodes.chunk_by(|a, b| is_text(a) && is_text(b)) {
            let [AnyNode::Element(element)] = nodes else {
                self.foreign_text(nodes);
                continue;
            };
            let child =
                self.validator.child(xml_name(self.schema, &element.name), site(&self.names));
            let is_wild = is_wild || body.is_none_or(|body| body.is_wildcard(child.leaf));
            self.foreign_element(child, &element.name, &element.content, is_wild)?;
        }
        self.validator.close(site(&self.names));
        self.sink.end(tag);
        self.names.local.leave(mark);
        Ok(())
    }

    fn foreign_start_tag(
        &mut self,
        child: Child<'a>,
        name: &xs::QName,
        content: &AnyContent,
        is_wild: bool,
    ) -> Tag<'a> {
        let mark = self.names.local.mark();
        if name.namespace().is_empty() {
            self.names.bind(mark, "", "");
        }
        // A declared element that no text spelt, as one from JSON, is spelt as a typed one is.
        let is_unspelt = !is_wild && content.position.0.is_none();
        let keeps_default = !self.names.is_text || self.may_use_default(child, content, is_unspelt);
        for binding in content.bindings().iter().filter(|it| keeps_default || !it.prefix.is_empty())
        {
            self.names.bind(mark, &binding.prefix, &binding.uri);
        }
        self.bind_for_values(mark, &content.attributes, false);
        let is_bare =
            is_unspelt && !keeps_default && self.names.namespace("") == Some(name.namespace());
        let prefix = (!is_bare).then(|| self.names.prefix_for(mark, name, false, false));
        let (schema, prefix) = (self.schema, &prefix.unwrap_or_default());
        let name = xml::Name { prefix, ..xml_name(schema, name) };
        let tag = self.sink.start(name, content.position.0);
        for attribute in &content.attributes {
            if !self.is_replaced(attribute, 0) {
                self.push_attribute(mark, attribute, false);
            }
        }
        if self.validator.frames().is_empty() {
            self.push_root_attributes(mark, false);
        }
        self.declare(mark);
        let attributes = content.attributes.iter();
        let attributes = attributes.map(|a| xml::Attribute {
            name: xml_name(schema, &a.name),
            value: &a.value,
            span: NOWHERE,
        });
        if let Some(element) = child.element.filter(|element| !element.alternatives.is_empty()) {
            let given = Vec::from_iter(attributes.clone().map(|it| (it.name, it.value)));
            self.validator.select(element, name, &given, site(&self.names));
        }
        self.validator.open(child, name, &Xsi::among(attributes.clone()), site(&self.names));
        for xml::Attribute { name, value, .. } in attributes {
            self.validator.attribute(name, value, site(&self.names));
        }
        self.validator.end_attributes(site(&self.names));
        self.check_distinct(content.attributes.iter());
        self.report_spelling_fault();
        tag
    }

    /// Whether a value may rely on the default namespace, as those of most nil elements cannot.
    fn may_use_default(&self, child: Child<'a>, content: &AnyContent, is_unspelt: bool) -> bool {
        let Some(element) = child.element.filter(|it| it.alternatives.is_empty()) else {
            return true;
        };
        let body = self.schema.body(element.type_id);
        let is_free_of_names = |attribute: &AnyAttribute| {
            let name = xml_name(self.schema, &attribute.name);
            let declared = body.attribute_named(name).map(|index| &body.attributes[index]);
            (name.known, name.local) == (XSI, "nil")
                || declared.is_some_and(|declared| !declared.datatype.has_qnames())
        };
        let is_open = self.schema.same_body(element.type_id, TypeId::ANY_TYPE);
        let may_hold_names = !is_unspelt || body.datatype().map_or(is_open, |it| it.has_qnames());
        may_hold_names && !content.nodes.is_empty()
            || !content.attributes.iter().all(is_free_of_names)
    }

    /// Checks the text between two tags as the one that a reader would see, and writes it.
    fn foreign_text(&mut self, runs: &[AnyNode]) {
        let mut text = std::mem::take(&mut self.scratch);
        text.clear();
        text.extend(runs.iter().filter_map(|node| {
            if let AnyNode::Text(run) = node { Some(run.as_str()) } else { None }
        }));
        if self.holds() == Some(Holds::Value) {
            self.validator.value(&text, site(&self.names));
        } else if !text.is_empty() {
            self.validator.text(&text, site(&self.names));
        }
        self.scratch = text;
        for node in runs {
            match node {
                AnyNode::Text(text) => self.push_text(text),
                AnyNode::Instruction { target, data } => match check_instruction(target, data) {
                    Ok(()) => self.sink.instruction(target, data),
                    Err(fault) => self.validator.report(*fault, None, site(&self.names)),
                },
                AnyNode::Element(_) => {}
            }
        }
    }

    fn bind_for_values(&mut self, mark: usize, attributes: &[AnyAttribute], among_declared: bool) {
        for attribute in attributes {
            for binding in &attribute.bindings.0 {
                let is_bound = if among_declared {
                    self.names.bind_among_declared(mark, &binding.prefix, &binding.uri)
                } else {
                    self.names.bind(mark, &binding.prefix, &binding.uri)
                };
                if !is_bound {
                    self.report_attribute(
                        attribute,
                        "needs a prefix that its element binds to another namespace",
                    );
                }
            }
        }
    }

    fn push_attribute(&mut self, mark: usize, attribute: &AnyAttribute, among_declared: bool) {
        let prefix = self.names.prefix_for(mark, &attribute.name, true, among_declared);
        if prefix.is_empty() && attribute.name.local() == "xmlns" {
            self.report_attribute(attribute, "would declare a namespace");
        }
        let name = xml::Name { prefix: &prefix, ..xml_name(self.schema, &attribute.name) };
        if let Err(c) = self.sink.attribute(name, &attribute.value) {
            self.report_character(c, Some(name.local));
        }
    }

    fn check_distinct<'v>(&mut self, attributes: impl Iterator<Item = &'v AnyAttribute>) {
        if attributes.size_hint().1.is_some_and(|most| most < 2) {
            return;
        }
        let mut seen = HashSet::new();
        for attribute in attributes.filter(|attribute| !seen.insert(&attribute.name)) {
            self.report_attribute(attribute, "is given twice");
        }
    }

    #[cold]
    fn report_attribute(&mut self, attribute: &AnyAttribute, problem: &str) {
        let local = attribute.name.local();
        let fault = Diagnostic::new(
            ErrorKind::Unexpected,
            format!("the attribute {} {problem}", quoted(local)),
        )
        .found(local);
        self.validator.report(fault, Some(&format!("@{local}")), site(&self.names));
    }
}

fn xml_name<'n>(schema: &Schema, name: &'n xs::QName) -> xml::Name<'n> {
    schema.any_name(name.namespace(), name.prefix(), name.local())
}
