//! `xs:assert`. An element that has one is kept as a tree until it ends, and then tested.

use super::evaluate::{Subject, Verdict};
use super::{Frame, Holds, Remembered, Site, Validator, fault};
use crate::tree::{Extent, Tree, Typing};
use crate::xml::{self, mentioned_prefixes};
use crate::{Diagnostic, ErrorKind};

/// About what a tree takes for an element, an attribute or a binding, besides its text.
const NODE_BYTES: usize = 64;

/// The outermost open element that has assertions, with all that has come in it.
#[derive(Default)]
pub(super) struct Recording<'s> {
    tree: Tree<'s>,
    bytes: usize,
    /// The open elements that have assertions.
    asserted: Vec<Asserted>,
}

struct Asserted {
    id: u32,
    depth: usize,
    place: Remembered,
    /// How many faults there were before it.
    earlier_faults: usize,
}

impl<'s> Validator<'s> {
    /// Whether an open element has assertions, so that every event counts.
    #[inline]
    pub fn is_recording(&self) -> bool {
        self.recording.is_some()
    }

    pub(super) fn record_start(&mut self, name: xml::Name<'_>, is_wild: bool, site: Site<'_>) {
        let has_assertions = self.checked_body().is_some_and(|body| !body.assertions.is_empty());
        if has_assertions && !self.xsd11.is_past_limit {
            self.recording.get_or_insert_default();
        }
        let (Some(recording), Some(frame), schema) =
            (&mut self.recording, self.frames.last(), self.schema)
        else {
            return;
        };
        let id = recording.tree.open(name, None);
        let &Frame { element, type_id, is_nil, holds, .. } = frame;
        if holds != Holds::Unchecked {
            recording.tree.set_type(id, Typing { element, type_id, is_nil, is_wild });
        }
        if has_assertions {
            let (depth, earlier_faults) = (self.frames.len(), self.faults.len());
            recording.asserted.push(Asserted { id, depth, place: site.remember(), earlier_faults });
        }
        recording.bind(name.prefix, name.namespace);
        recording.bind("", site.source.namespace("").unwrap_or_default());
        if schema.lists_prefixes {
            site.source.each_prefix(&mut |prefix| recording.look_up(prefix, site));
        }
        self.count_recorded(NODE_BYTES + name.local.len(), site);
    }

    pub(super) fn record_attribute(&mut self, name: xml::Name<'_>, text: &str, site: Site<'_>) {
        let Some(recording) = &mut self.recording else { return };
        if !name.prefix.is_empty() {
            recording.bind(name.prefix, name.namespace);
        }
        mentioned_prefixes(text).for_each(|prefix| recording.look_up(prefix, site));
        recording.tree.add_attribute(name, text, Extent::default());
        self.count_recorded(NODE_BYTES + name.local.len() + text.len(), site);
    }

    /// `is_value` says that the text is all that its element holds.
    #[inline(never)]
    pub(super) fn record_text(&mut self, text: &str, is_value: bool, site: Site<'_>) {
        let Some(recording) = &mut self.recording else { return };
        if is_value {
            mentioned_prefixes(text).for_each(|prefix| recording.look_up(prefix, site));
        }
        recording.tree.add_text(text, None);
        self.count_recorded(text.len(), site);
    }

    pub(super) fn record_end(&mut self, site: Site<'_>) {
        let Some(mut recording) = self.recording.take() else { return };
        recording.tree.close();
        if let Some(asserted) = recording.asserted.pop_if(|it| it.depth == self.frames.len()) {
            self.test(&recording.tree, asserted, site);
        }
        if !recording.asserted.is_empty() && !self.xsd11.is_past_limit {
            self.recording = Some(recording);
        }
    }

    fn test(&mut self, tree: &Tree<'_>, asserted: Asserted, site: Site<'_>) {
        // Any other fault within the element is the likely cause of a failure, and is reported.
        let within = self.faults.get(asserted.earlier_faults..).unwrap_or_default();
        let is_sound =
            within.iter().all(|it| matches!(it.kind, ErrorKind::Assertion) && it.found.is_none());
        let Some(body) = self.checked_body().filter(|_| is_sound) else { return };
        for test in &body.assertions {
            let fault =
                match test.run(Subject::Element(self.schema, tree, asserted.id), &self.limits) {
                    Ok(Verdict::Holds) => continue,
                    Ok(Verdict::Fails(cause)) => test.failure(&self.current(), cause),
                    Err(error) => {
                        self.xsd11.is_past_limit = true;
                        return self.report_at(
                            error.first().clone(),
                            self.path(None),
                            asserted.place,
                            site,
                        );
                    }
                };
            self.report_at(fault, self.path(None), asserted.place, site);
        }
    }

    fn count_recorded(&mut self, bytes: usize, site: Site<'_>) {
        let most = self.limits.assertion_bytes.min(1 << 30);
        let Some(recording) = &mut self.recording else { return };
        recording.bytes += bytes;
        if recording.bytes > most {
            (self.recording, self.xsd11.is_past_limit) = (None, true);
            self.report(too_large(most), None, site);
        }
    }
}

impl Recording<'_> {
    fn look_up(&mut self, prefix: &str, site: Site<'_>) {
        site.source.namespace(prefix).inspect(|uri| self.bind(prefix, uri));
    }

    /// On the open element, unless the prefix has that meaning already.
    fn bind(&mut self, prefix: &str, uri: &str) {
        if self.tree.namespace(self.tree.current, prefix) != Some(uri) {
            self.tree.declare(prefix, uri);
            self.bytes += 2 * NODE_BYTES + prefix.len() + uri.len();
        }
    }
}

fn too_large(most: usize) -> Diagnostic {
    let message = format!("an element with an assertion takes more than {most} bytes to hold");
    fault(ErrorKind::Limit, message).help("the limit is `Limits::assertion_bytes`".to_owned())
}
