//! Words the faults of a content model, and recovers from them without a cascade.

use super::children::{Order, edge_allows};
use super::{Child, Expect, Holds, Site, Validator, fault};
use crate::error::quoted;
use crate::schema::{ContentModel, Edge, Name, NodeKind, Position, Schema, Stuck};
use crate::suggest::nearest;
use crate::{Diagnostic, ErrorKind, xml};

/// A declared name that a found one was probably meant to be.
pub(crate) struct NearMiss<'s> {
    pub name: &'s Name,
    pub help: String,
}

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

    #[cold]
    fn misplaced_child(
        &mut self,
        model: &'s ContentModel,
        name: xml::Name<'_>,
        site: Site<'_>,
    ) -> Child<'s> {
        let schema = self.schema;
        let Some((order, at)) = self.frames.last().map(|frame| (frame.order, frame.position))
        else {
            return Child::UNCHECKED;
        };
        let all = model.all_edges(schema);
        let is_lost = order == Order::Lost;
        let allows = |edge: &&Edge| edge_allows(schema, model, edge, name);
        let known = all
            .iter()
            .filter(allows)
            .min_by_key(|edge| (edge.element.is_none(), edge.leaf < at.node))
            .copied();
        if let Some(edge) = known.filter(|_| is_lost) {
            return self.matched(model, edge, name);
        }

        let open = if is_lost { all.clone() } else { model.open_edges(schema, at, &self.rows) };
        let names = |edges: &[Edge]| {
            edges.iter().filter_map(|e| Some(&schema.element(e.element?).name)).collect::<Vec<_>>()
        };
        let near = match known.and_then(|edge| edge.element) {
            Some(_) => None,
            None => near_miss(self.schema, name, &names(&open))
                .or_else(|| near_miss(self.schema, name, &names(&all))),
        };
        let may_end = !is_lost && model.may_end(schema, at, &self.rows);
        let mut unexpected =
            fault(ErrorKind::Unexpected, format!("unexpected element {}", quoted(name.local)))
                .found(name.local)
                .expected(self.describe_edges(model, &open, may_end));

        if let Some(near) = near {
            self.report(unexpected.help(near.help), Some(name.local), site);
            return self.stand_in(model, &all, near.name, name);
        }
        let Some(edge) = known else {
            self.report(unexpected, Some(name.local), site);
            self.set_order(if is_lost { order } else { Order::Interrupted });
            return Child::UNCHECKED;
        };
        if order == Order::Kept {
            unexpected.help = self.order_help(model, at, edge, &open);
            self.report(unexpected, Some(name.local), site);
        }
        self.set_order(Order::Lost);
        self.matched(model, edge, name)
    }

    /// Goes on as if the child had the name that was probably meant.
    fn stand_in(
        &mut self,
        model: &'s ContentModel,
        all: &[Edge],
        meant: &Name,
        found: xml::Name<'_>,
    ) -> Child<'s> {
        let schema = self.schema;
        let is_meant = |edge: &Edge| edge_allows(schema, model, edge, schema.xml_name(meant));
        let (Some(frame), Some(edge)) =
            (self.frames.last_mut(), all.iter().copied().find(is_meant))
        else {
            return Child::UNCHECKED;
        };
        if frame.order != Order::Lost {
            let stepped = model.step(schema, &mut frame.position, &mut self.rows, is_meant);
            frame.order = if stepped.is_ok() { Order::Kept } else { Order::Lost };
        }
        let child = self.matched(model, edge, found);
        // The descendants of a child in the wrong namespace or case are likely all wrong in the same way.
        if let Some(element) = child.element {
            self.tally(element.name_id);
        }
        Child::UNCHECKED
    }

    fn order_help(
        &self,
        model: &ContentModel,
        at: Position,
        found: Edge,
        open: &[Edge],
    ) -> Option<String> {
        let name = |leaf| match model.node(leaf).kind {
            NodeKind::Element(id) => Some(quoted(self.schema.element(id).name.local())),
            _ => None,
        };
        let (this, node) = (name(found.leaf)?, model.node(found.leaf));
        if found.leaf == at.node || matches!(model.node(node.parent).kind, NodeKind::All) {
            return Some(format!("{this} occurs at most {}", times(node.max)));
        }
        if found.leaf < at.node {
            let shared = model
                .up_from(at.node)
                .map(|index| model.node(index).parent)
                .find(|index| *index <= found.leaf)?;
            return Some(match model.node(shared).kind {
                NodeKind::Choice => format!("{this} and {} exclude each other", name(at.node)?),
                _ => format!("{this} goes before {}", name(at.node)?),
            });
        }
        let missing = open.iter().find(|edge| {
            edge.leaf < found.leaf && edge.leaf != at.node && model.always_needs(edge.leaf)
        });
        match missing {
            Some(missing) => Some(format!("{} is required before {this}", name(missing.leaf)?)),
            None => self.too_few_help(model, at),
        }
    }

    fn too_few_help(&self, model: &ContentModel, at: Position) -> Option<String> {
        let node = model.node(at.node);
        let NodeKind::Element(id) = node.kind else { return None };
        let element = self.schema.element(id);
        (u64::from(self.children_named(element.name_id)) < node.min
            && element.substitutes.is_empty())
        .then(|| format!("{} occurs at least {}", quoted(element.name.local()), times(node.min)))
    }

    #[cold]
    pub(super) fn report_incomplete(&mut self, site: Site<'_>) {
        let Some(frame) = self.frames.last() else { return };
        let (Some(model), order, at) = (frame.body.model(), frame.order, frame.position) else {
            return;
        };
        if model.may_end(self.schema, at, &self.rows) && order != Order::Lost {
            return;
        }
        let open = model.open_edges(self.schema, at, &self.rows);
        let mut absent = self.absent_required(model);
        if order != Order::Kept {
            // The earlier fault named these as expected.
            absent.retain(|(leaf, _)| open.iter().all(|edge| edge.leaf != *leaf));
        } else if absent.is_empty() {
            let message = format!("{} ends too early", self.current());
            let fault = fault(ErrorKind::Missing, message)
                .expected(self.describe_edges(model, &open, false));
            self.report(fault.help(self.too_few_help(model, at)), None, site);
        }
        for (_, name) in absent {
            let message =
                format!("{} lacks the required element {}", self.current(), quoted(name.local()));
            self.report(
                fault(ErrorKind::Missing, message).expected(quoted(name.local())),
                None,
                site,
            );
        }
    }

    /// The elements that all valid content has, and the current element has not.
    fn absent_required(&self, model: &ContentModel) -> Vec<(u32, &'s Name)> {
        let schema = self.schema;
        let absent = |(leaf, node): (u32, &crate::schema::Node)| {
            let NodeKind::Element(id) = node.kind else { return None };
            let head = schema.element(id);
            let mut forms =
                std::iter::once(head).chain(head.substitutes.iter().map(|id| schema.element(*id)));
            (model.always_needs(leaf)
                && !head.is_abstract
                && forms.all(|form| self.children_named(form.name_id) == 0))
            .then_some((leaf, &head.name))
        };
        (0..).zip(model.nodes()).filter_map(absent).collect()
    }

    fn set_order(&mut self, order: Order) {
        if let Some(frame) = self.frames.last_mut() {
            frame.order = order;
        }
    }

    fn describe_edges(&self, model: &ContentModel, edges: &[Edge], may_end: bool) -> String {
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
        let globals = self.schema.global_elements().into_iter().map(|id| self.schema.element(id));
        let names: Vec<_> =
            globals.filter(|element| !element.is_abstract).map(|element| &element.name).collect();
        let message = format!(
            "the schema declares no global element {} in {}",
            quoted(name.local),
            in_words(name.namespace)
        );
        fault(ErrorKind::Unexpected, message)
            .found(name.local)
            .expected(list_of(
                names.iter().map(|name| quoted(name.local())).collect(),
                "a global element",
            ))
            .help(near_miss(self.schema, name, &names).map(|near| near.help))
    }
}

/// The candidate that `found` is in another namespace, in another case, or misspelt.
pub(crate) fn near_miss<'n>(
    schema: &Schema,
    found: xml::Name<'_>,
    candidates: &[&'n Name],
) -> Option<NearMiss<'n>> {
    if let Some(name) =
        candidates.iter().find(|name| name.local() == found.local && name.namespace != found.known)
    {
        return Some(NearMiss { name, help: namespace_help(schema, name, found.namespace) });
    }
    if let Some(help) = schema.first_letter_help
        && let Some(name) = candidates.iter().find(|name| has_other_ending(schema, found, name))
    {
        let help = format!("did you mean {}? {help}", quoted(name.local()));
        return Some(NearMiss { name, help });
    }
    let local = nearest(found.local, candidates.iter().map(|name| name.local()))?;
    let name = candidates
        .iter()
        .filter(|name| name.local() == local)
        .max_by_key(|name| name.namespace == found.known)?;
    let mut help = format!("did you mean {}?", quoted(local));
    if local.eq_ignore_ascii_case(found.local) {
        let only_first_letter = local.get(1..) == found.local.get(1..);
        help.push(' ');
        help.push_str(
            schema.first_letter_help.filter(|_| only_first_letter).unwrap_or("Letter case matters"),
        );
    }
    Some(NearMiss { name, help })
}

fn has_other_ending(schema: &Schema, found: xml::Name<'_>, declared: &Name) -> bool {
    schema.other_endings.iter().any(|(own, other)| {
        let stem = declared.local().strip_suffix(own);
        stem.is_some() && stem == found.local.strip_suffix(other)
    })
}

pub(super) fn namespace_help(schema: &Schema, name: &Name, found: &str) -> String {
    format!(
        "{} belongs in {}, but is in {}",
        quoted(name.local()),
        in_words(schema.uri(name)),
        in_words(found)
    )
}

fn in_words(namespace: &str) -> String {
    if namespace.is_empty() {
        "no namespace".to_owned()
    } else {
        format!("the namespace {}", quoted(namespace))
    }
}

pub(crate) fn times(count: u64) -> String {
    if count == 1 { "once".to_owned() } else { format!("{count} times") }
}
