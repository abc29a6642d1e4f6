//! Words each repair.

use std::borrow::Cow;

use super::check::most_compared;
use super::plan::{Cause, Plan};
use crate::error::{printable, quoted};
use crate::schema::{ContentModel, NodeKind};
use crate::sort::sort_by_key;
use crate::tree::{Part, Spot, Tree};
use crate::validate::{near_miss, times};
use crate::{Diagnostic, ErrorKind, Severity};

pub(super) struct Repair<'a> {
    pub element: u32,
    pub change: Change<'a>,
}

/// Numbers are elements, attributes and runs of text in the tree, and causes of the plan.
#[derive(Clone, Copy)]
pub(super) enum Change<'a> {
    Renamed,
    MovedBefore(u32),
    MovedAfter(u32),
    RenamedAttribute(u32),
    DroppedAttribute(u32, u32),
    StrayText(u32),
    /// It, or its `xsi:type`, is from a namespace that the set knows nothing of.
    KeptStranger,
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

/// A path, without its start if it is very long.
pub(super) fn path(tree: &Tree<'_>, id: u32) -> String {
    tree.path_within(id, 500)
}

impl Plan<'_> {
    /// In document order. Nothing is said of the inside of an element that was dropped whole.
    pub(super) fn warnings(&self) -> Vec<Diagnostic> {
        let mut shown: Vec<_> = self.repairs.iter().filter(|repair| self.shows(repair)).collect();
        sort_by_key(&mut shown, |repair| self.tree.order(self.place(repair)));
        let warn = |(number, repair): (usize, &Repair<'_>)| {
            let mut warning = self.describe(repair, most_compared(number));
            if self.leaves_words(repair.element) {
                warning.message.push_str("; its text is kept");
            }
            let mut path = path(self.tree, repair.element);
            if let Change::RenamedAttribute(index) | Change::DroppedAttribute(index, _) =
                repair.change
            {
                path = format!("{path}/@{}", printable(self.tree.attribute(0, index).name.local));
            }
            warning.location = self.tree.locate(self.place(repair));
            (warning.severity, warning.path) = (Severity::Warning, Some(path));
            warning
        };
        shown.into_iter().enumerate().map(warn).collect()
    }

    fn shows(&self, repair: &Repair<'_>) -> bool {
        let survivor = match repair.change {
            Change::RenamedAttribute(index) if self.edits.attributes[&index].is_none() => {
                return false;
            }
            Change::Unknown(_)
            | Change::Surplus(_)
            | Change::Excluded
            | Change::Invalid(_)
            | Change::Accompanies(_) => self.tree.parent(repair.element).unwrap_or(0),
            _ => repair.element,
        };
        !self.tree.ancestry(survivor).any(|id| self.fate(id).is_dropped)
    }

    fn place(&self, &Repair { element, change }: &Repair<'_>) -> Spot {
        let part = match change {
            Change::DroppedAttribute(_, cause) | Change::Invalid(cause) => {
                return self.causes[cause as usize].spot;
            }
            Change::RenamedAttribute(index) => Part::Attribute(index),
            Change::StrayText(run) => Part::Text(run),
            _ => Part::Start,
        };
        Spot { element, part }
    }

    fn describe(
        &self,
        &Repair { element, change }: &Repair<'_>,
        most_compared: usize,
    ) -> Diagnostic {
        let tree = self.tree;
        let named = |id| quoted(tree.name(id).local);
        let (this, local) = (named(element), tree.name(element).local);
        let unexpected = |message| Diagnostic::new(ErrorKind::Unexpected, message);
        let respelt = || {
            let attributes = tree
                .attributes_of(element)
                .map(|it| format!(" {}=\"{}\"", it.name.local, it.value));
            let (attributes, text) = (attributes.collect::<String>(), self.inner_text(element));
            let is_empty = text.is_empty() && tree.end(element) == element + 1;
            format!(
                "<{local}{attributes}{}",
                if is_empty { "/>".to_owned() } else { format!(">{text}</{local}>") }
            )
        };
        let dropped = |message| {
            unexpected(message)
                .found(&tree.spelling(element).map_or_else(|| respelt().into(), Cow::Borrowed))
        };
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
                let found = tree.attribute(element, index).name.local;
                let meant = quoted(self.edits.attributes[&index].unwrap_or(found));
                let message = format!("read the attribute {} as {meant}", quoted(found));
                unexpected(message).found(found).expected(meant)
            }
            Change::DroppedAttribute(index, cause) => {
                let (attribute, fault) =
                    (tree.attribute(element, index), &self.causes[cause as usize].fault);
                let name = quoted(attribute.name.local);
                let message = match fault.kind {
                    ErrorKind::Unexpected => format!("dropped the unknown attribute {name}"),
                    _ => format!("dropped the attribute {name}: {}", fault.message),
                };
                Diagnostic { message, ..fault.clone() }.found(attribute.value)
            }
            Change::KeptStranger => {
                let message = format!(
                    "kept {this} unchecked, as the schemas do not have its declaration or type"
                );
                let help = "bindings generated with `--wildcards lax` can write it too";
                unexpected(message).found(local).help(help.to_owned())
            }
            Change::StrayText(run) => {
                let text = tree.text(element, run);
                let shown = Some(text.trim_ascii()).filter(|t| !t.is_empty()).unwrap_or(text);
                unexpected(format!("dropped the stray text {} in {this}", quoted(shown)))
                    .found(shown)
            }
            Change::Unknown(model) => dropped(format!("dropped the unknown element {this}")).help(
                model
                    .filter(|model| model.nodes().len() <= most_compared)
                    .and_then(|model| self.suggestion(element, model)),
            ),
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
        let part = match cause.spot {
            Spot { element, part: Part::Attribute(index) } => {
                Some(("attribute", tree.attribute(element, index).name.local))
            }
            Spot { element, .. } => {
                (element != dropped).then(|| ("element", tree.name(element).local))
            }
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
