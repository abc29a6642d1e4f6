//! Matches child elements to their parent's content model.

use super::{Child, Expect, Frame, Holds, Site, Validator};
use crate::description::Process;
use crate::schema::{
    Body, ContentModel, Edge, Element, ElementId, NodeKind, Schema, Sought, Stuck,
};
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
    /// Whether the current element holds only children, which nothing but its content model minds.
    #[inline(always)]
    pub fn is_plain(&self) -> bool {
        let is_ordinary = |it: &Frame<'s>| it.holds == Holds::Elements && it.order == Order::Kept;
        self.frames.last().is_some_and(is_ordinary)
            && !self.identities.is_active()
            && self.recording.is_none()
    }

    /// Matches the next child of a plain element, if it is an ordinary declared element that is
    /// `sought` and has no `xsi:` attributes. It must then be opened, or else tallied.
    #[inline(always)]
    pub fn step_plain<'n>(
        &mut self,
        sought: impl Fn() -> Sought<'n>,
    ) -> Option<(u32, &'s Element)> {
        let (Frame { body, position, .. }, schema) = (self.frames.last_mut()?, self.schema);
        let (leaf, id) = body.model()?.step_plain(schema, position, &mut self.rows, sought)?;
        Some((leaf, schema.element(id)))
    }

    /// Opens the child that [`Self::step_plain`] matched.
    #[inline(always)]
    pub fn open_matched(&mut self, element: &'s Element) -> &'s Body {
        let mut frame =
            self.new_frame(Some(element), element.type_id, self.schema.body_of(element));
        frame.begin(&mut self.rows);
        self.frames.push(frame);
        frame.body
    }

    /// Checks the whole of such a child, whose text is at fault.
    #[cold]
    pub fn report_plain_value(&mut self, element: &'s Element, text: &str, site: Site<'_>) {
        self.open_matched(element);
        self.value(text, site);
        self.close(site);
    }

    /// Closes a plain element, if it is complete and there is no more to it. Otherwise nothing changes.
    #[inline(never)]
    pub fn close_plain(&mut self) -> bool {
        let [_, .., Frame { body, position, .. }] = *self.frames else { return false };
        let Some(model) = body.model().filter(|_| !self.is_1_1) else { return false };
        let is_complete = model.may_end(self.schema, position, &self.rows);
        if is_complete {
            self.pop_frame();
        }
        is_complete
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
        let accepts = |edge: &Edge| accepts(model, edge);
        match model.step(self.schema, &mut frame.position, &mut self.rows, sought, accepts) {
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
