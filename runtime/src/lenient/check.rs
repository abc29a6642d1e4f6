//! Checks one element's type, attributes and text, by asking a validator of its own.

use std::cell::OnceCell;

use super::plan::{ByLetters, Health, Plan, by_letters};
use super::warning::Change;
use crate::datatype::Scope;
use crate::description::Process;
use crate::error::quoted;
use crate::read::{Scanner, Walk};
use crate::schema::{Body, Content, Expect, TypeId, XSI};
use crate::tree::{InScope, Part, Spot};
use crate::validate::{Child, Holds, Site, Validator, Xsi, near_miss, select_in_tree};
use crate::xml::{self, Span};
use crate::{Diagnostic, ErrorKind, Limits};

impl<'a> Plan<'a> {
    pub(super) fn check(&mut self, id: u32) {
        if self.passes_plainly(id) {
            return;
        }
        let site = Site { source: &InScope(self.tree, id), span: Span::default() };
        let Some(mut validator) = self.open(id, site) else { return };
        let Some(frame) = validator.frames().last() else { return };
        let (holds, body) = (frame.holds, frame.body);
        self.bodies.extend(self.schema.has_alternatives.then_some((id, body)));
        let is_fixed = frame.element.and_then(|e| e.value.as_ref()).is_some_and(|v| v.fixed);
        // What `xs:anyType` holds is text only if it has words of its own.
        let is_open = self.schema.same_body(frame.type_id, TypeId::ANY_TYPE) && !is_fixed;
        let has_words = holds == Holds::Mixed && self.written(id).next().is_some();
        let fate = self.fate_mut(id);
        fate.holds = holds;
        fate.model =
            body.model().filter(|_| holds == Holds::Elements || holds == Holds::Mixed && !is_fixed);
        fate.is_in_text |= has_words;
        fate.keeps_inner_text =
            holds == Holds::Value || holds == Holds::Mixed && (fate.is_in_text || !is_open);
        self.check_attributes(id, body, &mut validator, site);
        self.check_text(id, body, &mut validator, site);
    }

    /// Whether all within a checked element is valid, or else the first element at fault. Most of a
    /// document is, and one strict read shows that sooner than a check of each element.
    pub(super) fn read_strictly(&self, id: u32, limits: Limits) -> Option<Result<(), u32>> {
        /// With fewer elements, starting a read costs more than it saves.
        const FEWEST: u32 = 8;
        let (tree, schema, fate) = (self.tree, self.schema, self.fate(id));
        let depends_on_type_alone = fate.model.is_some()
            && !(schema.has_alternatives || schema.has_assertions)
            && tree.attributes_of(id).all(|attribute| attribute.name.known != XSI);
        let element =
            fate.declaration.filter(|_| tree.end(id) - id >= FEWEST && depends_on_type_alone)?;
        let expect = Expect::Type { type_id: element.type_id, name: None };
        let mut scanner = Scanner::of_tree(schema, expect, Walk::new(tree, id, None), limits);
        (scanner.validator.patience, scanner.validator.most_compared) = (0, 0);
        scanner.validator.allow_references_outside_a_type();
        Some(scanner.finish().map_err(|error| Spot::of(error.first()).element))
    }

    /// Whether it is an ordinary element that plainly has no fault of its own.
    fn passes_plainly(&mut self, id: u32) -> bool {
        let (tree, schema) = (self.tree, self.schema);
        let Some(element) = self.fate(id).declaration else { return false };
        let body = schema.body(element.type_id);
        let is_abstract = element.is_abstract || schema.type_of(element.type_id).is_abstract;
        if is_abstract
            || element.value.is_some()
            || !element.alternatives.is_empty()
            || body.minds_absent_attributes
            || !tree.attributes(id).is_empty()
        {
            return false;
        }
        match &body.content {
            Content::Simple(datatype) => {
                tree.end(id) == id + 1
                    && datatype.accepts(tree.text(id, id), Scope::Document(&InScope(tree, id)))
            }
            Content::Elements { model, mixed: false } if self.written(id).next().is_none() => {
                let fate = self.fate_mut(id);
                (fate.holds, fate.model) = (Holds::Elements, Some(model));
                true
            }
            _ => false,
        }
    }

    /// Settles the type, without `xsi:type` or `xsi:nil` if they are at fault.
    fn open(&mut self, id: u32, site: Site<'_>) -> Option<Validator<'a>> {
        let (tree, schema, name, fate) = (self.tree, self.schema, self.name(id), self.fate(id));
        let child = Child { leaf: fate.leaf, element: fate.declaration, process: fate.process };
        // Alone in its validator, every element would pass for a root.
        let is_stranger = id > 0 && schema.is_stranger(name.known) && child.element.is_none();
        let (expect, most_compared) = (
            if id == 0 { self.expect } else { Expect::Anything },
            most_compared(self.causes.len()),
        );
        let selected =
            child.element.filter(|element| !element.alternatives.is_empty()).map(|element| {
                let own = tree.attributes_of(id).map(|attribute| (attribute.name, attribute.value));
                let ancestors =
                    tree.ancestry(id).skip(1).filter_map(|it| Some((it, *self.bodies.get(&it)?)));
                select_in_tree(schema, element, own, InScope(tree, id), ancestors)
            });
        let open_with = |attributes: [Option<u32>; 2], takes_strangers: bool| {
            let (mut validator, mut xsi) = (Validator::new(schema, expect, 1), Xsi::default());
            validator.most_compared = most_compared;
            selected.into_iter().for_each(|type_id| validator.assume(type_id));
            validator.takes_strangers |= takes_strangers;
            attributes.into_iter().flatten().for_each(|index| xsi.note(tree.attribute(id, index)));
            let process = if is_stranger && takes_strangers { Process::Lax } else { child.process };
            validator.open(Child { process, ..child }, name, &xsi, site);
            first_fault(&mut validator).map_or(Ok(validator), |fault| Err(Box::new(fault)))
        };
        let [mut retyping, nil] = ["type", "nil"].map(|local| {
            tree.attributes(id).find(|index| {
                let name = tree.attribute(id, *index).name;
                (name.known, name.local) == (XSI, local)
            })
        });
        let open = |attributes| open_with(attributes, true);
        let validator = match open([retyping, None]) {
            Ok(validator) => validator,
            Err(fault) => {
                let (Some(index), Ok(validator)) = (retyping.take(), open([None, None])) else {
                    self.condemn(id, Part::Start, *fault);
                    return None;
                };
                self.drop_attribute(id, index, *fault);
                validator
            }
        };
        if (retyping.is_some() || child.element.is_none())
            && open_with([retyping, None], false).is_err()
        {
            self.repair(id, Change::KeptStranger);
        }
        let Some(index) = nil else { return Some(validator) };
        let fault = match open([retyping, nil]) {
            Ok(validator) => return Some(validator),
            Err(fault) => *fault,
        };
        // The sender said that there is no value. An empty one, or the default, would be another.
        let is_nil = !matches!(tree.attribute(id, index).value.trim_ascii(), "false" | "0")
            && tree.end(id) == id + 1
            && self.written(id).next().is_none();
        if is_nil && validator.frames().last().is_some_and(|frame| frame.holds != Holds::Nothing) {
            self.condemn(id, Part::Start, fault);
            return None;
        }
        self.drop_attribute(id, index, fault);
        Some(validator)
    }

    fn check_attributes(
        &mut self,
        id: u32,
        body: &'a Body,
        validator: &mut Validator<'a>,
        site: Site<'_>,
    ) {
        let tree = self.tree;
        let mut is_given = vec![false; body.attributes.len()];
        let given =
            tree.attributes_of(id).filter_map(|attribute| body.attribute_named(attribute.name));
        given.for_each(|index| is_given[index] = true);
        let (mut unknown, declared) = (Vec::new(), OnceCell::new());
        for index in tree.attributes(id) {
            let xml::Attribute { mut name, value, .. } = tree.attribute(id, index);
            if body.attribute_named(name).is_none()
                && let Some(meant) = meant_attribute(body, name, &declared)
                && !std::mem::replace(&mut is_given[meant], true)
            {
                name.local = body.attributes[meant].name.local();
                self.edits.attributes.insert(index, Some(name.local));
                self.repair(id, Change::RenamedAttribute(index));
            }
            validator.most_compared = most_compared(self.causes.len());
            validator.attribute(name, value, site);
            let Some(fault) = first_fault(validator) else { continue };
            if body.attribute_named(name).is_some_and(|index| body.attributes[index].required) {
                self.condemn(id, Part::Attribute(index), fault);
            } else {
                unknown.extend((fault.kind == ErrorKind::Unexpected).then_some(index));
                self.drop_attribute(id, index, fault);
            }
        }
        let missing =
            body.attributes.iter().zip(is_given).filter(|(a, is_given)| a.required && !is_given);
        let missing: Vec<_> = missing.map(|(attribute, _)| &attribute.name).collect();
        if !missing.is_empty() {
            self.worsen(id, Health::Incomplete);
            // Kept, a misspelt attribute makes the better error.
            for index in unknown.into_iter().take(FULLY_EXPLAINED) {
                let name = tree.attribute(id, index).name;
                self.edits
                    .attributes
                    .insert(index, near_miss(self.schema, name, &missing).map(|_| name.local));
            }
        }
    }

    fn check_text(&mut self, id: u32, body: &Body, validator: &mut Validator<'a>, site: Site<'_>) {
        let (tree, fate) = (self.tree, self.fate(id));
        match fate.holds {
            Holds::Elements => return self.drop_stray_text(id, self.written(id).collect()),
            Holds::Nothing => {
                return self.drop_stray_text(id, tree.texts(id).map(|(run, _)| run).collect());
            }
            Holds::Unchecked => return,
            Holds::Mixed if fate.model.is_some() => return,
            Holds::Mixed | Holds::Value => {}
        }
        let (text, part) =
            (self.inner_text(id), self.written(id).next().map_or(Part::Start, Part::Text));
        if fate.holds == Holds::Value {
            validator.value(&text, site);
        } else if !text.is_empty() {
            validator.text(&text, site);
        }
        if let Some(fault) = first_fault(validator) {
            self.condemn(id, part, fault);
        } else if tree.end(id) > id + 1 && self.would_invent_value(id, body) {
            let message =
                format!("{} holds elements in place of a value", quoted(tree.name(id).local));
            self.condemn(id, part, Diagnostic::new(ErrorKind::Unexpected, message));
            self.fate_mut(id).holds = Holds::Unchecked;
        }
    }

    fn drop_attribute(&mut self, element: u32, index: u32, fault: Diagnostic) {
        let cause = self.add_cause(element, Part::Attribute(index), fault);
        self.edits.attributes.insert(index, None);
        self.repair(element, Change::DroppedAttribute(index, cause));
    }
}

const FULLY_EXPLAINED: usize = 100;

/// After so many `faults`, a near miss is sought only in a short list, or the work would be the
/// count of faults times the length of the list.
pub(super) fn most_compared(faults: usize) -> usize {
    if faults < FULLY_EXPLAINED { usize::MAX } else { 100 }
}

/// The only declaration that matches but for letter case. A wildcard beats an optional one.
fn meant_attribute(
    body: &Body,
    name: xml::Name<'_>,
    all: &OnceCell<ByLetters<usize>>,
) -> Option<usize> {
    let all = all.get_or_init(|| by_letters(body.attributes.iter().map(|it| &it.name).zip(0..)));
    let is_welcome = body
        .any_attribute
        .as_ref()
        .is_some_and(|wildcard| wildcard.process != Process::Strict && wildcard.admits(name));
    let meant = *all.get(&(name.known, name.local.to_lowercase()))?;
    meant.filter(|index| body.attributes[*index].required || !is_welcome)
}

/// IDs and keys concern the whole document, and are left to the strict read.
fn first_fault(validator: &mut Validator<'_>) -> Option<Diagnostic> {
    let faults = validator.take_faults()?.into_diagnostics();
    faults.into_iter().find(|fault| fault.kind != ErrorKind::Identity)
}
