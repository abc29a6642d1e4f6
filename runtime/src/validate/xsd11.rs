//! What XSD 1.1 adds to each event. Under 1.0, none of this is called.

use std::collections::HashSet;

use compact_str::CompactString;

use super::alternatives::Selection;
use super::attributes::step;
use super::{Child, Holds, Site, Validator, Xsi, fault};
use crate::error::quoted;
use crate::schema::{Blocked, XSI, XSI_URI};
use crate::{ErrorKind, xml};

#[derive(Default)]
pub(super) struct State {
    pub selection: Selection,
    /// A limit on tests has been reported, so no more are run.
    pub is_past_limit: bool,
    /// By depth, the IDs of each open element: those in its attributes, and its children's values.
    own_ids: Vec<HashSet<CompactString>>,
}

impl State {
    /// Forgets all below `depth`, and the IDs that were defined there.
    pub fn roll_back(&mut self, depth: usize, ids: &[CompactString]) {
        self.selection.roll_back(depth);
        self.is_past_limit = false;
        self.own_ids.truncate(depth + 1);
        for own in &mut self.own_ids {
            ids.iter().for_each(|id| _ = own.remove(id));
        }
    }
}

impl<'s> Validator<'s> {
    #[inline(never)]
    pub(super) fn after_open(
        &mut self,
        child: Child<'s>,
        name: xml::Name<'_>,
        xsi: &Xsi<'_>,
        site: Site<'_>,
    ) {
        let parent = self.frames.iter().rev().nth(1);
        let is_wild = parent.is_some_and(|parent| parent.body.is_wildcard(child.leaf));
        if is_wild {
            self.check_against_namesake(name, site);
        }
        self.begin_selected(name, site);
        self.record_start(name, is_wild, site);
        // A writer gives the type, and spells the attribute by itself.
        if let Some(type_id) = xsi.type_id {
            let name = xml::Name { namespace: XSI_URI, known: XSI, prefix: "xsi", local: "type" };
            let (declared, schema) =
                (self.checked_body().and_then(|it| it.attribute_named(name)), self.schema);
            declared.inspect(|index| _ = self.mark_given(*index));
            self.before_attribute(name, &schema.type_of(type_id).name.qualified, site);
        }
    }

    #[inline(never)]
    pub(super) fn before_attribute(&mut self, name: xml::Name<'_>, text: &str, site: Site<'_>) {
        if self.schema.has_alternatives {
            let body = self.checked_body();
            let declaration = body.and_then(|body| self.schema.attribute_in(body, name));
            self.note_for_selection((name, text), declaration.is_some_and(|it| it.is_inheritable));
        }
        self.record_attribute(name, text, site);
    }

    #[inline(never)]
    pub(super) fn before_close(&mut self, site: Site<'_>) {
        self.record_end(site);
        self.forget_inherited();
        self.xsd11.own_ids.truncate(self.frames.len());
    }

    /// Notes whom an ID identifies, and says whether that element had it already.
    pub(super) fn repeats_own_id(&mut self, id: &str, is_attribute: bool) -> bool {
        let (depth, own_ids) =
            (self.frames.len().saturating_sub(usize::from(!is_attribute)), &mut self.xsd11.own_ids);
        own_ids.resize_with(own_ids.len().max(depth + 1), HashSet::new);
        !own_ids[depth].insert(id.into())
    }

    /// A schema of 1.1 may name `xs:NOTATION`, but only an enumeration may let a value in.
    #[cold]
    pub(super) fn refuse_unlisted_notation(&mut self, attribute: Option<&str>, site: Site<'_>) {
        let message =
            "`xs:NOTATION` can be used only through a restriction that enumerates notations";
        self.report(fault(ErrorKind::Type, message), attribute.map(step).as_deref(), site);
    }

    /// What a wildcard lets in must fit the type that its parent declares for that name.
    fn check_against_namesake(&mut self, name: xml::Name<'_>, site: Site<'_>) {
        let ([.., parent, frame], schema) = (&self.frames[..], self.schema) else { return };
        if frame.holds == Holds::Unchecked || frame.element.is_none() && !frame.is_retyped {
            return;
        }
        let Some(namesake) =
            schema.local_declaration(parent.type_id, name).map(|id| schema.element(id))
        else {
            return;
        };
        if !schema.may_replace(namesake.type_id, frame.type_id, Blocked::default()) {
            let [own, wanted] =
                [frame.type_id, namesake.type_id].map(|id| quoted(schema.type_of(id).name.local()));
            let message = format!(
                "a wildcard lets {} in with the type {own}, but its parent declares it with {wanted}",
                self.current()
            );
            self.report(fault(ErrorKind::Type, message).found(name.local), None, site);
        }
    }
}
