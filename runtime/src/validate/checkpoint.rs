//! Takes back some children of the current element, at a cost in proportion to those alone.

use super::identity::Outer;
use super::recovery::Recovery;
use super::{Frame, Tally, Validator};

/// The state between two children of a document that is valid so far, under no assertion.
pub(crate) struct Checkpoint<'s> {
    depth: usize,
    frame: Option<Frame<'s>>,
    rows: Vec<u64>,
    tallies: Vec<Tally>,
    undeclared_names: usize,
    most_compared: usize,
    identities: Outer,
}

impl<'s> Validator<'s> {
    /// [`Self::commit`] or [`Self::roll_back`] must follow.
    pub fn checkpoint(&mut self) -> Checkpoint<'s> {
        self.ids.journal = Some(Vec::new());
        Checkpoint {
            depth: self.frames.len(),
            frame: self.frames.last().copied(),
            rows: self.rows.clone(),
            tallies: self.tallies.clone(),
            undeclared_names: self.undeclared_names.len(),
            most_compared: self.most_compared,
            identities: self.identities.checkpoint(),
        }
    }

    pub fn commit(&mut self, checkpoint: Checkpoint<'s>) {
        self.ids.journal = None;
        self.identities.commit(checkpoint.identities);
    }

    pub fn roll_back(&mut self, checkpoint: Checkpoint<'s>) {
        self.frames.truncate(checkpoint.depth.saturating_sub(1));
        self.frames.extend(checkpoint.frame);
        (self.rows, self.tallies) = (checkpoint.rows, checkpoint.tallies);
        self.undeclared_names.truncate(checkpoint.undeclared_names);
        (self.most_compared, self.recovery) = (checkpoint.most_compared, Recovery::default());
        self.faults.clear();
        self.identities.roll_back(checkpoint.identities);
        let undefined = self.ids.roll_back();
        self.recording = None;
        self.xsd11.roll_back(checkpoint.depth, &undefined);
    }
}
