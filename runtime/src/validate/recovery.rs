//! Goes on after a child that does not fit, so that each mistake is reported once.

use super::children::Order;
use super::near_miss::{NearMiss, near_miss, told_from};
use super::unexpected::{shared_group, times};
use super::{Child, Site, Validator, fault};
use crate::error::quoted;
use crate::schema::{ContentModel, Edge, Name, Node, NodeKind, Position, Sought};
use crate::{Diagnostic, ErrorKind, xml};

#[derive(Default)]
pub(super) struct Recovery {
    /// One for each open element whose children have lost their order.
    detours: Vec<Detour>,
    /// The last fault of a namespace, with the namespace found and the one wanted.
    wrong_namespace: Option<(usize, u32, u32)>,
    /// An ID or key may have gone unseen, so a reference that dangles proves nothing.
    pub may_hide_keys: bool,
}

struct Detour {
    depth: usize,
    /// The particles that an unknown child may have been meant as.
    excused: Vec<u32>,
    leap: Option<Leap>,
}

/// A child that came early. Only the rest will tell whether what it passed over is late or missing.
struct Leap {
    from: u32,
    to: u32,
    /// The index of its fault, while nothing that it passed over has come.
    fault: Option<usize>,
}

impl<'s> Validator<'s> {
    #[cold]
    pub(super) fn misplaced_child(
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
        let is_lost = order == Order::Lost;
        let fitting = model.all_edges_to(schema, Sought::Named(name));
        let known = fitting.iter().min_by_key(|e| (e.element.is_none(), e.leaf < at.node));
        let known = known.copied();
        if let Some(edge) = known.filter(|_| is_lost) {
            if fitting.len() == 1 {
                self.check_among_lost(model, at, edge.leaf, name, site);
            }
            self.lose_order(edge.leaf, None);
            return self.matched(model, edge, name);
        }

        let all = model.all_edges(schema);
        let open = if is_lost { all.clone() } else { model.open_edges(schema, at, &self.rows) };
        let near_among = |edges: &[Edge]| {
            let names = edges.iter().filter_map(|e| Some(&schema.element(e.element?).name));
            near_miss(schema, name, &names.collect::<Vec<_>>())
        };
        let may_end = !is_lost && model.may_end(schema, at, &self.rows);
        let unexpected = unexpected(name).expected(self.describe_edges(model, &open, may_end));
        if known.is_none_or(|edge| edge.element.is_none())
            && let Some(near) = near_among(&open).or_else(|| near_among(&all))
        {
            self.report_near_miss(unexpected, &near, name, site);
            return self.stand_in(model, near.name, name);
        }
        let Some(edge) = known else {
            self.report(unexpected, Some(name.local), site);
            if let Some(frame) = self.frames.last_mut().filter(|_| !is_lost) {
                frame.order = Order::Interrupted;
            }
            return Child::UNCHECKED;
        };

        let is_early = at.node == 0
            || at.node < edge.leaf
                && matches!(
                    model.node(shared_group(model, at.node, edge.leaf)).kind,
                    NodeKind::Sequence
                );
        let index = self.faults.len();
        if order == Order::Kept || !is_early {
            let help = self.order_help(model, at, edge.leaf);
            self.report(unexpected.help(help), Some(name.local), site);
        }
        let fault = (index < self.faults.len()).then_some(index);
        self.lose_order(
            edge.leaf,
            is_early.then_some(Leap { from: at.node, to: edge.leaf, fault }),
        );
        if let Some(detour) = self.detour().filter(|_| order == Order::Interrupted) {
            detour.excused = open.iter().map(|edge| edge.leaf).collect();
        }
        self.matched(model, edge, name)
    }

    #[cold]
    pub(super) fn report_incomplete(&mut self, site: Site<'_>) {
        let depth = self.frames.len();
        let detour = self.recovery.detours.pop_if(|detour| detour.depth == depth);
        let Some(frame) = self.frames.last() else { return };
        let (Some(model), order, at) = (frame.body.model(), frame.order, frame.position) else {
            return;
        };
        if order != Order::Lost && model.may_end(self.schema, at, &self.rows) {
            return;
        }
        let mut absent = self.absent_required(model);
        if let Some(Detour { excused, leap, .. }) = detour {
            absent.retain(|(leaf, _)| !excused.contains(leaf));
            if let Some(leap) = leap {
                self.blame_gap(model, &leap, &mut absent);
            }
        } else {
            let open = model.open_edges(self.schema, at, &self.rows);
            if order == Order::Interrupted {
                // The earlier fault named these as expected.
                absent.retain(|(leaf, _)| open.iter().all(|edge| edge.leaf != *leaf));
            } else if absent.is_empty() {
                let message = format!("{} ends too early", self.current());
                let fault = fault(ErrorKind::Missing, message)
                    .expected(self.describe_edges(model, &open, false));
                self.report(fault.help(self.too_few_help(model, at)), None, site);
            }
        }
        for (_, name) in absent {
            self.report(self.lacks(name), None, site);
        }
    }

    /// With the order lost, only what is wrong in any order of the earlier children is reported.
    fn check_among_lost(
        &mut self,
        model: &ContentModel,
        at: Position,
        leaf: u32,
        name: xml::Name<'_>,
        site: Site<'_>,
    ) {
        let NodeKind::Element(id) = model.node(leaf).kind else { return };
        let count = u64::from(self.children_named(self.schema.element(id).name_id));
        let most = model.up_from(leaf).map(|up| model.node(up).max).fold(1, u64::saturating_mul);
        let leap = self.detour().and_then(|detour| detour.leap.as_mut());
        let group = shared_group(model, at.node, leaf);
        let help = if count == most {
            Some(format!("{} occurs at most {}", quoted(name.local), times(most)))
        } else if let Some(leap) = leap.filter(|leap| (leap.from..leap.to).contains(&leaf)) {
            let (index, early) = (leap.fault.take(), leap.to);
            if let (Some(index), Some(early)) = (index, self.leaf_name(model, early)) {
                let help = format!("{} comes later, but goes before {early}", quoted(name.local));
                self.faults.get_mut(index).into_iter().for_each(|f| f.help = Some(help.clone()));
            }
            None
        } else if leaf < at.node
            && matches!(model.node(group).kind, NodeKind::Sequence)
            && model.up_from(group).all(|up| model.node(up).max == 1)
        {
            self.order_help(model, at, leaf)
        } else {
            None
        };
        if help.is_some() {
            self.report(unexpected(name).help(help), Some(name.local), site);
        }
    }

    /// What an early child passed over never came, so that is the fault.
    fn blame_gap(&mut self, model: &ContentModel, leap: &Leap, absent: &mut Vec<(u32, &Name)>) {
        let Some(index) = leap.fault.filter(|index| *index < self.faults.len()) else { return };
        let next = self.leaf_name(model, leap.to).unwrap_or_else(|| "this one".to_owned());
        let early = &self.faults[index];
        let passed = absent.extract_if(.., |(leaf, _)| (leap.from..leap.to).contains(leaf));
        let mut gaps: Vec<_> = passed
            .map(|(_, name)| self.lacks(name).help(format!("it goes before {next}")))
            .collect();
        if gaps.is_empty() {
            let message = format!("{} lacks a required element before {next}", self.current());
            gaps.push(Diagnostic {
                kind: ErrorKind::Missing,
                message,
                found: None,
                ..early.clone()
            });
        }
        for gap in &mut gaps {
            (gap.location, gap.path) = (early.location.clone(), Some(self.path(None)));
        }
        let others = gaps.split_off(1);
        self.faults[index] = gaps.remove(0);
        self.faults.extend(others);
    }

    /// One wrong declaration puts many elements in the wrong namespace, and is reported once.
    fn report_near_miss(
        &mut self,
        mut unexpected: Diagnostic,
        near: &NearMiss<'_>,
        name: xml::Name<'_>,
        site: Site<'_>,
    ) {
        const AND_MORE: &str = "; later elements have the same fault";
        self.recovery.may_hide_keys = true;
        if near.name.local() == name.local {
            if let Some((index, found, wanted)) = self.recovery.wrong_namespace
                && (found, wanted) == (name.known, near.name.namespace)
                && let Some(help) = self.faults.get_mut(index).and_then(|fault| fault.help.as_mut())
            {
                if !help.ends_with(AND_MORE) {
                    help.push_str(AND_MORE);
                }
                return;
            }
            self.recovery.wrong_namespace =
                Some((self.faults.len(), name.known, near.name.namespace));
            unexpected.expected = Some(told_from(self.schema, near.name, name));
        }
        self.report(unexpected.help(near.help.clone()), Some(name.local), site);
    }

    /// Goes on as if the child had the name that was probably meant.
    fn stand_in(
        &mut self,
        model: &'s ContentModel,
        meant: &Name,
        found: xml::Name<'_>,
    ) -> Child<'s> {
        let schema = self.schema;
        let meant = Sought::Named(schema.xml_name(meant));
        let (Some(frame), Some(edge)) =
            (self.frames.last_mut(), model.all_edges_to(schema, meant).first().copied())
        else {
            return Child::UNCHECKED;
        };
        if frame.order != Order::Lost {
            let stepped = model.step(schema, &mut frame.position, &mut self.rows, meant, |_| true);
            // The guess may be wrong, so it must not cost the order.
            frame.order = if stepped.is_ok() { Order::Kept } else { Order::Interrupted };
        }
        if let Some(element) = self.matched(model, edge, found).element {
            self.tally(element.name_id);
        }
        // The descendants of a child in the wrong namespace or case are likely all wrong in the same way.
        Child::UNCHECKED
    }

    /// From now on children match by name alone. The last one stands at `leaf`.
    fn lose_order(&mut self, leaf: u32, leap: Option<Leap>) {
        let depth = self.frames.len();
        let Some(frame) = self.frames.last_mut() else { return };
        frame.position.node = leaf;
        if std::mem::replace(&mut frame.order, Order::Lost) != Order::Lost {
            self.recovery.detours.push(Detour { depth, excused: Vec::new(), leap });
        }
    }

    fn detour(&mut self) -> Option<&mut Detour> {
        self.recovery.detours.last_mut().filter(|detour| detour.depth == self.frames.len())
    }

    /// The elements that all valid content has, and the current element has not.
    fn absent_required(&self, model: &ContentModel) -> Vec<(u32, &'s Name)> {
        let schema = self.schema;
        let absent = |(leaf, node): (u32, &Node)| {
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

    fn lacks(&self, name: &Name) -> Diagnostic {
        let name = quoted(name.local());
        let message = format!("{} lacks the required element {name}", self.current());
        fault(ErrorKind::Missing, message).expected(name)
    }
}

fn unexpected(name: xml::Name<'_>) -> Diagnostic {
    let message = format!("unexpected element {}", quoted(name.local));
    fault(ErrorKind::Unexpected, message).found(name.local)
}
