//! Checks and writes content that has no Rust type of its own.

use std::collections::HashSet;

use super::namespaces::Mark;
use super::tags::{NOWHERE, site};
use super::writer::{State, Writer};
use crate::error::quoted;
use crate::schema::{Schema, XSI};
use crate::validate::{Child, Holds};
use crate::xml::escape::escape_attribute;
use crate::{AnyAttribute, AnyContent, AnyNode, Diagnostic, ErrorKind, Result, xml, xs};

impl<'a> Writer<'a> {
    /// Writes the whole of the element at hand, under `name` or else its declared one.
    pub(crate) fn foreign(&mut self, name: Option<&xs::QName>, content: &AnyContent) -> Result<()> {
        if self.place.state != State::Unopened {
            return Err(self.mismatch());
        }
        self.place.state = State::Closed;
        let name = match name {
            Some(name) => name,
            None => {
                let (name, _) = self.declared()?;
                let prefix = if self.names.is_default(name.known) { "" } else { name.prefix };
                &xs::QName::from_parts(name.namespace, prefix, name.local)
            }
        };
        let child = self.match_child(xml_name(self.schema, name));
        self.foreign_element(child, name, content)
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
        let hinted = self.place.hint.clone().filter(|_| are_for_wildcard);
        self.check_distinct(hinted.iter().flat_map(|hint| &hint.attributes).chain(attributes));
        self.bind_for_values(self.place.mark, attributes, true);
        for attribute in attributes {
            let name = xml_name(self.schema, &attribute.name);
            let has_field =
                self.place.body.attributes.iter().any(|declared| declared.name.is(name));
            if are_for_wildcard
                && (has_field || name.known == XSI && matches!(name.local, "type" | "nil"))
            {
                self.report_attribute(attribute, "is not for a wildcard to hold");
            }
            self.push_attribute(self.place.mark, attribute, true);
            self.validator.attribute(name, &attribute.value, site(&self.names));
        }
    }

    fn foreign_element(
        &mut self,
        child: Child<'a>,
        name: &xs::QName,
        content: &AnyContent,
    ) -> Result<()> {
        if self.stack.is_spent() {
            return Err(self.fail(self.stack.fault()));
        }
        let mark = self.names.mark();
        let written_name = self.foreign_start_tag(child, name, content);
        if !content.nodes.is_empty() {
            self.out.push('>');
        }
        let is_text = |node: &AnyNode| matches!(node, AnyNode::Text(_));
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
            self.foreign_element(child, &element.name, &element.content)?;
            self.origins.mark(self.out.len(), content.position.0);
        }
        self.validator.close(site(&self.names));
        self.push_end_tag(written_name, content.nodes.is_empty());
        self.names.leave(mark);
        Ok(())
    }

    /// Says where the name stands in the output.
    fn foreign_start_tag(
        &mut self,
        child: Child<'a>,
        name: &xs::QName,
        content: &AnyContent,
    ) -> (usize, usize) {
        let mark = self.names.mark();
        if name.namespace().is_empty() {
            self.names.bind(mark, "", "");
        }
        for binding in content.bindings() {
            self.names.bind(mark, &binding.prefix, &binding.uri);
        }
        self.bind_for_values(mark, &content.attributes, false);
        let prefix = self.names.prefix_for(mark, name, false, false);

        self.origins.mark(self.out.len(), content.position.0);
        self.out.push('<');
        let name_start = self.out.len();
        push_qualified(&prefix, name.local(), &mut self.out);
        let name_end = self.out.len();
        if self.validator.frames().is_empty() {
            self.after_root_name = name_end;
        }
        for attribute in &content.attributes {
            self.push_attribute(mark, attribute, false);
        }
        self.names.declare_local(mark, &mut self.out);

        let schema = self.schema;
        let attributes = content.attributes.iter();
        let attributes = attributes.map(|a| xml::Attribute {
            name: xml_name(schema, &a.name),
            value: &a.value,
            span: NOWHERE,
        });
        self.validator.open_with(
            child,
            xml_name(schema, name),
            attributes,
            site(&self.names),
            drop,
        );
        self.check_distinct(content.attributes.iter());
        self.report_spelling_fault();
        (name_start, name_end)
    }

    /// Writes adjacent runs of text as the one that a reader would see.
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
        self.push_text(&text);
        self.scratch = text;
    }

    fn bind_for_values(&mut self, mark: Mark, attributes: &[AnyAttribute], among_declared: bool) {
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

    fn push_attribute(&mut self, mark: Mark, attribute: &AnyAttribute, among_declared: bool) {
        let prefix = self.names.prefix_for(mark, &attribute.name, true, among_declared);
        if prefix.is_empty() && attribute.name.local() == "xmlns" {
            self.report_attribute(attribute, "would declare a namespace");
        }
        self.out.push(' ');
        push_qualified(&prefix, attribute.name.local(), &mut self.out);
        self.out.push_str("=\"");
        if let Err(c) = escape_attribute(&attribute.value, &mut self.out) {
            self.report_character(c, Some(attribute.name.local()));
        }
        self.out.push('"');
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

pub(super) fn push_qualified(prefix: &str, local: &str, out: &mut String) {
    if !prefix.is_empty() {
        out.push_str(prefix);
        out.push(':');
    }
    out.push_str(local);
}

fn xml_name<'n>(schema: &Schema, name: &'n xs::QName) -> xml::Name<'n> {
    let namespace = name.namespace();
    xml::Name {
        namespace,
        known: schema.namespace_id(namespace),
        prefix: name.prefix(),
        local: name.local(),
    }
}
