//! Words the faults of a content model.

use super::near_miss::{in_words, near_miss, told_from};
use super::{Child, Expect, Holds, Site, Validator, fault};
use crate::error::quoted;
use crate::schema::{ContentModel, Edge, ElementId, NodeKind, Position, Stuck};
use crate::{Diagnostic, ErrorKind, xml};

/// "`a`, `b` or `c`", cut if long.
pub(crate) fn list_of(mut items: Vec<String>, if_empty: &str) -> String {
    const MOST_LISTED: usize = 12;
    let mut seen = std::collections::HashSet::new();
    items.retain(|item| seen.insert(item.clone()));
    if items.len() > MOST_LISTED {
        let more = items.len() - (MOST_LISTED - 1);
        items.truncate(MOST_LISTED - 1);
        items.push(format!("one of {more} more"));
    }
    match items.split_last() {
        None => if_empty.to_owned(),
        Some((only, [])) => only.clone(),
        Some((last, rest)) => format!("{} or {last}", rest.join(", ")),
    }
}

impl<'s> Validator<'s> {
    #[inline(never)]
    pub(super) fn child_out_of_order(
        &mut self,
        name: xml::Name<'_>,
        stuck: Stuck,
        site: Site<'_>,
    ) -> Child<'s> {
        let Some(frame) = self.frames.last() else { return Child::UNCHECKED };
        let (kind, reason) = match (frame.holds, stuck, frame.body.model()) {
            (Holds::Unchecked, ..) => return Child::UNCHECKED,
            (_, Stuck::TooAmbiguous, _) => (
                ErrorKind::Limit,
                "nests counted repeats too ambiguously to check this many children",
            ),
            (Holds::Nothing, ..) if frame.is_nil => (ErrorKind::Unexpected, "is nil"),
            (Holds::Value, ..) => (ErrorKind::Unexpected, "holds only text"),
            (Holds::Mixed, ..) if frame.fixed_text().is_some() => {
                (ErrorKind::Unexpected, "has a fixed text")
            }
            (Holds::Elements | Holds::Mixed, _, Some(model)) => {
                return self.misplaced_child(model, name, site);
            }
            _ => (ErrorKind::Unexpected, "must be empty"),
        };
        let message =
            format!("unexpected element {}: {} {reason}", quoted(name.local), self.current());
        self.report(
            fault(kind, message).found(name.local).expected("no element"),
            Some(name.local),
            site,
        );
        self.give_up_on_content();
        Child::UNCHECKED
    }

    /// A writer holds the child in a particle that no reader would give it to.
    #[cold]
    pub(super) fn outranked_child(
        &mut self,
        element: Option<ElementId>,
        name: xml::Name<'_>,
        site: Site<'_>,
    ) -> Child<'s> {
        let message = format!(
            "{} would read back as another field or variant, since the content of {} is ambiguous",
            quoted(name.local),
            self.current()
        );
        let help = "hold it in the first field or variant that declares it".to_owned();
        self.report(
            fault(ErrorKind::Unexpected, message).found(name.local).help(help),
            Some(name.local),
            site,
        );
        let leaf = self.child(name, site).leaf;
        Child { leaf, element: element.map(|id| self.schema.element(id)), ..Child::UNCHECKED }
    }

    /// Why a child that the model knows cannot come after the particle `at`.
    pub(super) fn order_help(
        &self,
        model: &ContentModel,
        at: Position,
        found: u32,
    ) -> Option<String> {
        let name = |leaf| self.leaf_name(model, leaf);
        let (this, node) = (name(found)?, model.node(found));
        if found == at.node || matches!(model.node(node.parent).kind, NodeKind::All) {
            return Some(format!("{this} occurs at most {}", times(node.max)));
        }
        match model.node(shared_group(model, at.node, found)).kind {
            NodeKind::Choice => Some(format!("{this} and {} exclude each other", name(at.node)?)),
            _ if found < at.node => Some(format!("{this} goes before {}", name(at.node)?)),
            _ => self.too_few_help(model, at),
        }
    }

    pub(super) fn leaf_name(&self, model: &ContentModel, leaf: u32) -> Option<String> {
        let NodeKind::Element(id) = model.node(leaf).kind else { return None };
        Some(quoted(self.schema.element(id).name.local()))
    }

    pub(super) fn too_few_help(&self, model: &ContentModel, at: Position) -> Option<String> {
        let node = model.node(at.node);
        let NodeKind::Element(id) = node.kind else { return None };
        let element = self.schema.element(id);
        (u64::from(self.children_named(element.name_id)) < node.min
            && element.substitutes.is_empty())
        .then(|| format!("{} occurs at least {}", quoted(element.name.local()), times(node.min)))
    }

    pub(super) fn describe_edges(
        &self,
        model: &ContentModel,
        edges: &[Edge],
        may_end: bool,
    ) -> String {
        let describe = |edge: &Edge| match (
            edge.element.map(|id| self.schema.element(id)),
            &model.node(edge.leaf).kind,
        ) {
            (Some(element), _) => (!element.is_abstract).then(|| quoted(element.name.local())),
            (None, NodeKind::Wildcard(wildcard)) => Some(wildcard.describe("element")),
            (None, _) => None,
        };
        let end = may_end.then(|| format!("the end of {}", self.current()));
        list_of(
            edges.iter().filter_map(describe).chain(end).collect(),
            "content that the schema makes impossible",
        )
    }

    #[cold]
    pub(super) fn report_wrong_root(&mut self, name: xml::Name<'_>, site: Site<'_>) {
        let (expected, help) = match self.expect {
            Expect::Element(id) => {
                let wanted = &self.schema.element(id).name;
                (
                    quoted(wanted.local()),
                    near_miss(self.schema, name, &[wanted]).map(|near| near.help),
                )
            }
            Expect::Type { name: Some((namespace, local)), .. } => {
                (format!("{} in {}", quoted(local), in_words(namespace)), None)
            }
            Expect::AnyGlobal | Expect::Type { .. } | Expect::Anything => return,
        };
        let message = format!("unexpected root element {}", quoted(name.local));
        let fault =
            fault(ErrorKind::Unexpected, message).found(name.local).expected(expected).help(help);
        self.report(fault, Some(name.local), site);
    }

    /// An element that must have a global declaration, and has none.
    pub(super) fn undeclared(&self, name: xml::Name<'_>) -> Diagnostic {
        let message = format!(
            "the schema declares no global element {} in {}",
            quoted(name.local),
            in_words(name.namespace)
        );
        let fault = fault(ErrorKind::Unexpected, message).found(name.local);
        if self.schema.namespaces.iter().map(|n| n.elements.len()).sum::<usize>()
            > self.most_compared
        {
            return fault;
        }
        let globals = self.schema.global_elements().into_iter().map(|id| self.schema.element(id));
        let names: Vec<_> =
            globals.filter(|element| !element.is_abstract).map(|element| &element.name).collect();
        fault
            .expected(list_of(
                names.iter().map(|global| told_from(self.schema, global, name)).collect(),
                "a global element",
            ))
            .help(near_miss(self.schema, name, &names).map(|near| near.help))
    }
}

/// The innermost group that holds both particles.
pub(super) fn shared_group(model: &ContentModel, a: u32, b: u32) -> u32 {
    model.up_from(a).find(|group| (*group..model.node(*group).end).contains(&b)).unwrap_or(0)
}

pub(crate) fn times(count: u64) -> String {
    if count == 1 { "once".to_owned() } else { format!("{count} times") }
}
