//! Checks one element's type, attributes and text, by asking a validator of its own.

use super::plan::{Cause, Health, Plan, only, same_letters};
use super::tree::{Extent, InScope};
use super::warning::{Change, Repair};
use crate::datatype::{Builtin, Variety};
use crate::description::Process;
use crate::error::quoted;
use crate::schema::{Attribute, Body, XSI};
use crate::validate::{Expect, Holds, Site, Source, Validator, Xsi, near_miss};
use crate::xml::{self, Span};
use crate::{Diagnostic, ErrorKind, Location};

impl<'a> Plan<'a> {
    pub(super) fn check(&mut self, id: u32, scope: &InScope<'_>) {
        let fate = self.fate(id);
        if fate.declaration.is_none() && fate.process == Process::Skip {
            return;
        }
        let site = Site { source: scope, span: Span::default() };
        let Some(mut validator) = self.open(id, site) else { return };
        let Some((holds, body)) = validator.frames().last().map(|frame| (frame.holds, frame.body))
        else {
            return;
        };
        let is_fixed = fate.declaration.and_then(|e| e.value.as_ref()).is_some_and(|v| v.fixed);
        let takes_children = holds == Holds::Elements || holds == Holds::Mixed && !is_fixed;
        let fate = self.fate_mut(id);
        (fate.holds, fate.model) = (holds, body.model().filter(|_| takes_children));
        self.check_attributes(id, body, &mut validator, site);
        self.check_text(id, body, &mut validator, site);
    }

    /// Settles the type, without `xsi:type` or `xsi:nil` if they are at fault.
    fn open(&mut self, id: u32, site: Site<'_>) -> Option<Validator<'a>> {
        let (tree, schema, name) = (self.tree, self.schema, self.name(id));
        let (child, expect) =
            (self.fate(id).as_child(), if id == 0 { self.expect } else { Expect::Anything });
        let open = |attributes: [Option<usize>; 2]| {
            let (mut validator, mut xsi) = (Validator::new(schema, expect, 1), Xsi::default());
            attributes.into_iter().flatten().for_each(|index| xsi.note(tree.attribute(index)));
            validator.open(child, name, &xsi, site);
            first_fault(&mut validator).map_or(Ok(validator), |fault| Err(Box::new(fault)))
        };
        let [mut retyping, nil] = ["type", "nil"].map(|local| {
            tree.element(id).attributes.range().find(|index| {
                let name = tree.attribute(*index).name;
                (name.known, name.local) == (XSI, local)
            })
        });
        let validator = match open([retyping, None]) {
            Ok(validator) => validator,
            Err(fault) => {
                let (Some(index), Ok(validator)) = (retyping.take(), open([None, None])) else {
                    self.condemn(id, None, tree.element(id).at, *fault);
                    return None;
                };
                self.drop_invalid_attribute(id, index, *fault);
                validator
            }
        };
        let Some(index) = nil else { return Some(validator) };
        Some(open([retyping, nil]).unwrap_or_else(|fault| {
            self.drop_invalid_attribute(id, index, *fault);
            validator
        }))
    }

    fn check_attributes(
        &mut self,
        id: u32,
        body: &'a Body,
        validator: &mut Validator<'a>,
        site: Site<'_>,
    ) {
        let (tree, indexes) = (self.tree, self.tree.element(id).attributes.range());
        let is_given = |declared: &Attribute| {
            indexes.clone().any(|index| declared.name.is(tree.attribute(index).name))
        };
        let mut absent: Vec<_> = body.attributes.iter().filter(|a| !is_given(a)).collect();
        let mut unknown = Vec::new();
        for index in indexes {
            let xml::Attribute { mut name, value, span } = tree.attribute(index);
            if let Some(meant) = meant_attribute(body, name)
                && let Some(position) = absent.iter().position(|a| std::ptr::eq(*a, meant))
            {
                name.local = absent.swap_remove(position).name.local();
                self.attribute_names[index] = Some(name.local);
                self.repairs.push(Repair { element: id, change: Change::RenamedAttribute(index) });
            }
            validator.attribute(name, value, site);
            let Some(fault) = first_fault(validator) else { continue };
            if body.attributes.iter().any(|declared| declared.required && declared.name.is(name)) {
                self.condemn(id, Some(index), span.into(), fault);
            } else {
                unknown.extend((fault.kind == ErrorKind::Unexpected).then_some(index));
                self.drop_invalid_attribute(id, index, fault);
            }
        }
        let missing: Vec<_> = absent.iter().filter(|a| a.required).map(|a| &a.name).collect();
        if !missing.is_empty() {
            self.worsen(id, Health::Incomplete);
            // Kept, a misspelt attribute makes the better error.
            for index in unknown {
                let name = tree.attribute(index).name;
                self.attribute_names[index] =
                    near_miss(self.schema, name, &missing).map(|_| name.local);
            }
        }
    }

    fn check_text(&mut self, id: u32, body: &Body, validator: &mut Validator<'a>, site: Site<'_>) {
        let (tree, fate) = (self.tree, self.fate(id));
        let written = || tree.texts(id).filter(|text| !tree.text(*text).trim_ascii().is_empty());
        let stray: Vec<_> = match fate.holds {
            Holds::Elements => written().collect(),
            Holds::Nothing => tree.texts(id).collect(),
            Holds::Unchecked => return,
            Holds::Mixed if fate.model.is_some() => return,
            Holds::Mixed | Holds::Value => {
                let text: String = tree.texts(id).map(|text| tree.text(text)).collect();
                if fate.holds == Holds::Value {
                    validator.value(&text, site);
                } else if !text.is_empty() {
                    validator.text(&text, site);
                }
                let at = written().next().map_or(tree.element(id).at, |text| text.at);
                if let Some(fault) = first_fault(validator) {
                    self.condemn(id, None, at, fault);
                } else if self.would_invent_value(id, body, written().count()) {
                    let message = format!(
                        "{} holds elements in place of a value",
                        quoted(tree.name(id).local)
                    );
                    self.condemn(id, None, at, Diagnostic::new(ErrorKind::Unexpected, message));
                    self.fate_mut(id).holds = Holds::Unchecked;
                }
                return;
            }
        };
        let repair = |text| Repair { element: id, change: Change::StrayText(text) };
        self.repairs.extend(stray.into_iter().map(repair));
    }

    /// Dropping its children would make `12` of `1<x/>2`, or an empty value of a namesake that
    /// holds something else.
    fn would_invent_value(&self, id: u32, body: &Body, runs_of_text: usize) -> bool {
        match runs_of_text {
            0 => self.is_renamed(id) && self.tree.children(id).next().is_some(),
            1 => false,
            _ => !is_prose(body),
        }
    }

    fn condemn(&mut self, element: u32, attribute: Option<usize>, at: Extent, fault: Diagnostic) {
        let cause = self.add_cause(Cause { element, attribute, at, fault });
        self.worsen(element, Health::Invalid(cause));
    }

    fn drop_invalid_attribute(&mut self, element: u32, index: usize, fault: Diagnostic) {
        let at = self.tree.attribute(index).span.into();
        let cause = self.add_cause(Cause { element, attribute: Some(index), at, fault });
        self.attribute_names[index] = None;
        self.repairs.push(Repair { element, change: Change::DroppedAttribute(index, cause) });
    }
}

/// The only declaration that matches but for letter case. A wildcard beats an optional one.
fn meant_attribute<'a>(body: &'a Body, name: xml::Name<'_>) -> Option<&'a Attribute> {
    let is_like = |declared: &&Attribute| {
        declared.name.namespace == name.known && same_letters(declared.name.local(), name.local)
    };
    let is_welcome = body.any_attribute.as_ref().is_some_and(|wildcard| {
        wildcard.process != Process::Strict && wildcard.allows(name.namespace)
    });
    only(body.attributes.iter().filter(is_like)).filter(|meant| meant.required || !is_welcome)
}

fn is_prose(body: &Body) -> bool {
    body.datatype().is_none_or(|datatype| {
        matches!(
            datatype.variety(),
            Variety::Atomic(Builtin::String | Builtin::NormalizedString | Builtin::Token)
        )
    })
}

/// IDs and keys concern the whole document, and are left to the strict read.
fn first_fault(validator: &mut Validator<'_>) -> Option<Diagnostic> {
    let faults = validator.take_faults()?.into_diagnostics();
    faults.into_iter().find(|fault| fault.kind != ErrorKind::Identity)
}

/// Faults are located later, and only those that are shown.
impl Source for InScope<'_> {
    fn locate(&self, _: Span) -> Option<Location> {
        None
    }

    fn position(&self, _: Span) -> Option<Location> {
        None
    }

    fn is_unparsed_entity(&self, _: &str) -> bool {
        true
    }
}
