//! Matches child elements to their parent's content model.

use super::{Child, Expect, Frame, Holds, Site, Validator};
use crate::datatype::{Datatype, Scope};
use crate::description::Process;
use crate::schema::{ContentModel, Edge, Element, ElementId, NodeKind, Schema, Sought, Stuck};
use crate::xml;

/// Whether an element's children have kept to its content model.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Order {
    Kept,
    /// The last child was unknown, and may have been meant as the one that is now missing.
    Interrupted,
    /// A fault of order was reported. Children now match by name alone.
    Lost,
}

impl<'s> Validator<'s> {
    /// Matches and opens the next child in one go, if it is an ordinary declared element that
    /// is `sought` and has no `xsi:` attributes. Otherwise nothing changes.
    #[inline(always)]
    pub fn open_plain(&mut self, sought: Sought<'_>) -> Option<(u32, &'s Element)> {
        let (leaf, element) = self.step_plain(sought)?;
        self.open_matched(element);
        Some((leaf, element))
    }

    /// Opens the child that [`Self::step_plain`] matched.
    #[inline(always)]
    pub fn open_matched(&mut self, element: &'s Element) {
        let mut frame = self.new_frame(Some(element), element.type_id);
        frame.begin(&mut self.rows);
        self.frames.push(frame);
    }

    /// The type of an element that is valid whenever its text is, and that nothing else depends on.
    #[inline(always)]
    pub fn plain_datatype(&self, element: &Element) -> Option<&'s Datatype> {
        let body = self.schema.body(element.type_id);
        let datatype = body.datatype()?;
        (element.value.is_none() && !body.minds_absent_attributes() && !datatype.has_identifiers())
            .then_some(datatype)
    }

    /// Checks a whole child that is only this text, if it is ordinary and valid. Otherwise nothing changes.
    #[inline(always)]
    pub fn pass_plain_value(
        &mut self,
        leaf: u32,
        id: ElementId,
        text: &str,
        scope: Scope<'_>,
    ) -> bool {
        let element = self.schema.element(id);
        let passes =
            self.plain_datatype(element).is_some_and(|datatype| datatype.accepts(text, scope))
                && self.step_plain(Sought::Particle(leaf, Some(id))).is_some();
        if passes {
            self.tally(element.name_id);
        }
        passes
    }

    /// The matching half of [`Self::open_plain`]. The child must then be opened, or else tallied.
    #[inline(always)]
    pub fn step_plain(&mut self, sought: Sought<'_>) -> Option<(u32, &'s Element)> {
        let is_ordinary = |parent: &&mut Frame<'s>| {
            parent.holds == Holds::Elements && parent.order == Order::Kept
        };
        let parent = self
            .frames
            .last_mut()
            .filter(is_ordinary)
            .filter(|_| !self.identities.is_active() && self.recording.is_none())?;
        let edge = parent
            .body
            .model()?
            .step(self.schema, &mut parent.position, &mut self.rows, sought, |edge| edge.is_plain)
            .ok()?;
        Some((edge.leaf, self.schema.element(edge.element?)))
    }

    /// Matches the next child by its name.
    #[inline]
    pub fn child(&mut self, name: xml::Name<'_>, site: Site<'_>) -> Child<'s> {
        self.step(name, site, Sought::Named(name), |_, _| true)
    }

    /// Matches the next child to the particle that a writer holds it in.
    #[inline]
    pub fn child_at(
        &mut self,
        leaf: u32,
        element: Option<ElementId>,
        name: xml::Name<'_>,
        site: Site<'_>,
    ) -> Child<'s> {
        let schema = self.schema;
        if let Some(frame) = self.frames.last()
            && let Some(model) = frame.ordered_model()
            && model.is_outranked(schema, frame.position, &self.rows, leaf, Sought::Named(name))
        {
            return self.outranked_child(element, name, site);
        }
        self.step(name, site, Sought::Particle(leaf, element), |model, edge| {
            element.is_some() || edge_allows(schema, model, edge, name)
        })
    }

    #[inline(always)]
    fn step(
        &mut self,
        name: xml::Name<'_>,
        site: Site<'_>,
        sought: Sought<'_>,
        accepts: impl Fn(&ContentModel, &Edge) -> bool,
    ) -> Child<'s> {
        let Some(frame) = self.frames.last_mut() else { return self.root(name, site) };
        let Some(model) = frame.ordered_model() else {
            return self.child_out_of_order(name, Stuck::NoEdge, site);
        };
        match model.step(self.schema, &mut frame.position, &mut self.rows, sought, |edge| {
            accepts(model, edge)
        }) {
            Ok(edge) => {
                frame.order = Order::Kept;
                self.matched(model, edge, name)
            }
            Err(stuck) => self.child_out_of_order(name, stuck, site),
        }
    }

    #[inline]
    pub(super) fn matched(
        &self,
        model: &ContentModel,
        edge: Edge,
        name: xml::Name<'_>,
    ) -> Child<'s> {
        let (element, process) = match (edge.element, &model.node(edge.leaf).kind) {
            (None, NodeKind::Wildcard(wildcard)) if wildcard.process != Process::Skip => {
                (self.schema.global_element(name.known, name.local), wildcard.process)
            }
            (element, _) => (element, Process::Skip),
        };
        Child { leaf: edge.leaf, element: element.map(|id| self.schema.element(id)), process }
    }

    fn root(&mut self, name: xml::Name<'_>, site: Site<'_>) -> Child<'s> {
        let global = self.schema.global_element(name.known, name.local);
        let (element, process) = match self.expect {
            Expect::AnyGlobal => (global, Process::Strict),
            Expect::Element(wanted) if global == Some(wanted) => (global, Process::Strict),
            Expect::Type { name: wanted, .. }
                if wanted.is_none_or(|wanted| wanted == (name.namespace, name.local)) =>
            {
                (None, Process::Lax)
            }
            Expect::Anything => return Child::UNCHECKED,
            Expect::Element(_) | Expect::Type { .. } => {
                self.report_wrong_root(name, site);
                return Child::UNCHECKED;
            }
        };
        Child { leaf: 0, element: element.map(|id| self.schema.element(id)), process }
    }

    #[inline]
    pub(super) fn check_complete(&mut self, site: Site<'_>) {
        let Some(frame) = self.frames.last() else { return };
        if !frame
            .ordered_model()
            .is_some_and(|model| model.may_end(self.schema, frame.position, &self.rows))
        {
            self.report_incomplete(site);
        }
    }
}

impl Child<'_> {
    pub(super) const UNCHECKED: Self = Self { leaf: 0, element: None, process: Process::Skip };
}

impl<'s> Frame<'s> {
    /// The content model, while children are still matched against it in order.
    #[inline]
    fn ordered_model(&self) -> Option<&'s ContentModel> {
        let takes_children = match self.holds {
            Holds::Elements => true,
            Holds::Mixed => self.fixed_text().is_none(),
            _ => false,
        };
        self.body.model().filter(|_| takes_children && self.order != Order::Lost)
    }

    pub(super) fn fixed_text(&self) -> Option<&'s str> {
        self.element?.value.as_ref().filter(|value| value.fixed).map(|value| &*value.text)
    }
}

pub(crate) fn edge_allows(
    schema: &Schema,
    model: &ContentModel,
    edge: &Edge,
    name: xml::Name<'_>,
) -> bool {
    match (edge.element, &model.node(edge.leaf).kind) {
        (Some(id), _) => schema.element(id).name.is(name),
        (None, NodeKind::Wildcard(wildcard)) => wildcard.admits(name),
        (None, _) => false,
    }
}
