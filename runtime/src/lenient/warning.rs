//! Words each repair.

use super::plan::{Cause, Plan};
use super::tree::{Extent, Text};
use crate::error::{printable, quoted};
use crate::schema::{ContentModel, NodeKind};
use crate::validate::{near_miss, times};
use crate::xml::Parser;
use crate::{Diagnostic, ErrorKind, Severity};

pub(super) struct Repair<'a> {
    pub element: u32,
    pub change: Change<'a>,
}

/// Numbers are elements, attributes and causes of the plan.
#[derive(Clone, Copy)]
pub(super) enum Change<'a> {
    Renamed,
    MovedBefore(u32),
    MovedAfter(u32),
    RenamedAttribute(usize),
    DroppedAttribute(usize, u32),
    StrayText(Text),
    /// Dropped, as the parent's content model has no such name.
    Unknown(Option<&'a ContentModel>),
    /// Dropped, as it is past the particle's maximum, or else its group's.
    Surplus(Option<u64>),
    /// Dropped, as a choice has taken another branch.
    Excluded,
    /// Dropped for this cause.
    Invalid(u32),
    /// Dropped with this sibling, which its group requires.
    Accompanies(u32),
}

impl Plan<'_> {
    /// In document order. Nothing is said of the inside of an element that was dropped whole.
    pub(super) fn warnings(&self, parser: &Parser<'_>) -> Vec<Diagnostic> {
        let mut shown: Vec<_> = self.repairs.iter().filter(|repair| self.shows(repair)).collect();
        shown.sort_by_key(|repair| self.place(repair).start);
        let warn = |repair: &Repair<'_>| {
            let mut warning = self.describe(repair);
            let mut path = self.tree.path(repair.element);
            if let Change::RenamedAttribute(index) | Change::DroppedAttribute(index, _) =
                repair.change
            {
                path = format!("{path}/@{}", printable(self.tree.attribute(index).name.local));
            }
            warning.location = Some(parser.locate(self.place(repair).into()));
            (warning.severity, warning.path) = (Severity::Warning, Some(path));
            warning
        };
        shown.into_iter().map(warn).collect()
    }

    fn shows(&self, repair: &Repair<'_>) -> bool {
        let survivor = match repair.change {
            Change::RenamedAttribute(index) if self.attribute_names[index].is_none() => {
                return false;
            }
            Change::Unknown(_)
            | Change::Surplus(_)
            | Change::Excluded
            | Change::Invalid(_)
            | Change::Accompanies(_) => self.tree.element(repair.element).parent,
            _ => repair.element,
        };
        !self.fate(survivor).is_dropped
    }

    fn place(&self, repair: &Repair<'_>) -> Extent {
        match repair.change {
            Change::RenamedAttribute(index) => self.tree.attribute(index).span.into(),
            Change::DroppedAttribute(_, cause) | Change::Invalid(cause) => {
                self.causes[cause as usize].at
            }
            Change::StrayText(text) => text.at,
            _ => self.tree.element(repair.element).at,
        }
    }

    fn describe(&self, &Repair { element, change }: &Repair<'_>) -> Diagnostic {
        let tree = self.tree;
        let named = |id| quoted(tree.name(id).local);
        let (this, local) = (named(element), tree.name(element).local);
        let unexpected = |message| Diagnostic::new(ErrorKind::Unexpected, message);
        let dropped = |message| unexpected(message).found(tree.spelling(element));
        match change {
            Change::Renamed => {
                let meant = quoted(self.name(element).local);
                unexpected(format!("read the element {this} as {meant}"))
                    .found(local)
                    .expected(meant)
            }
            Change::MovedBefore(next) => {
                unexpected(format!("moved {this} to its place before {}", named(next))).found(local)
            }
            Change::MovedAfter(last) => {
                unexpected(format!("moved {this} to its place after {}", named(last))).found(local)
            }
            Change::RenamedAttribute(index) => {
                let found = tree.attribute(index).name.local;
                let meant = quoted(self.attribute_names[index].unwrap_or(found));
                let message = format!("read the attribute {} as {meant}", quoted(found));
                unexpected(message).found(found).expected(meant)
            }
            Change::DroppedAttribute(index, cause) => {
                let (attribute, fault) =
                    (tree.attribute(index), &self.causes[cause as usize].fault);
                let name = quoted(attribute.name.local);
                let message = match fault.kind {
                    ErrorKind::Unexpected => format!("dropped the unknown attribute {name}"),
                    _ => format!("dropped the attribute {name}: {}", fault.message),
                };
                Diagnostic { message, ..fault.clone() }.found(attribute.value)
            }
            Change::StrayText(text) => {
                let text = tree.text(text);
                let shown = Some(text.trim_ascii()).filter(|t| !t.is_empty()).unwrap_or(text);
                unexpected(format!("dropped the stray text {} in {this}", quoted(shown)))
                    .found(shown)
            }
            Change::Unknown(model) => dropped(format!("dropped the unknown element {this}"))
                .help(model.and_then(|model| self.suggestion(element, model))),
            Change::Surplus(Some(most)) => {
                dropped(format!("dropped a surplus {this}, which occurs at most {}", times(most)))
            }
            Change::Surplus(None) => {
                dropped(format!("dropped a surplus {this}, as its group can repeat no further"))
            }
            Change::Excluded => {
                dropped(format!("dropped {this}, as another element takes its place in a choice"))
            }
            Change::Accompanies(culprit) => dropped(format!(
                "dropped {this} along with the invalid {}, which it needs",
                named(culprit)
            )),
            Change::Invalid(cause) => self.describe_invalid(element, &self.causes[cause as usize]),
        }
    }

    fn describe_invalid(&self, dropped: u32, cause: &Cause) -> Diagnostic {
        let tree = self.tree;
        let this = quoted(tree.name(dropped).local);
        let part = match cause.attribute {
            Some(index) => Some(("attribute", tree.attribute(index).name.local)),
            None => (cause.element != dropped).then(|| ("element", tree.name(cause.element).local)),
        };
        let subject = match part {
            Some((kind, name)) => {
                format!("all of {this}, as the required {kind} {} in it is invalid", quoted(name))
            }
            None => format!("the element {this}"),
        };
        let message = format!("dropped {subject}: {}", cause.fault.message);
        Diagnostic { message, ..cause.fault.clone() }
    }

    fn suggestion(&self, unknown: u32, model: &ContentModel) -> Option<String> {
        let declared = model.nodes().iter().filter_map(|node| match node.kind {
            NodeKind::Element(id) => Some(&self.schema.element(id).name),
            _ => None,
        });
        let names: Vec<_> = declared.collect();
        near_miss(self.schema, self.tree.name(unknown), &names).map(|near| near.help)
    }
}
