//! Collects the faults of a set of schemas, and keeps the work on it within the limits.

use std::collections::{BTreeMap, HashMap};

use super::lapses::{Lapse, Lapses};
use crate::load::{Sources, fault_in, limit_help, locate_in};
use crate::model::Span;
use crate::{Checks, Diagnostic, Error, ErrorKind, Result};

pub(super) struct Faults<'s> {
    sources: &'s Sources,
    checks: Checks,
    lapses: Lapses,
    /// By file, offset and message: a group's fault is found again in each type that uses it.
    found: BTreeMap<(usize, usize, String), Diagnostic>,
    /// What [`Self::place`] has worked out, since that reads the file up to the place.
    places: HashMap<(usize, usize), String>,
    /// Stands in for the faults past the limit.
    overflow: Option<Diagnostic>,
    /// How many more particles may be made. `None` once the limit has been reported.
    room: Option<usize>,
}

/// How many bytes of text cost as much memory as a particle.
pub(super) const PARTICLE_BYTES: usize = 160;

impl<'s> Faults<'s> {
    pub fn new(sources: &'s Sources, checks: Checks) -> Self {
        Self {
            sources,
            checks,
            lapses: Lapses::default(),
            found: BTreeMap::new(),
            places: HashMap::new(),
            overflow: None,
            room: Some(sources.limits.particles),
        }
    }

    /// Records a fault, and returns it for `help` or `expected` to be added.
    pub fn add(&mut self, span: &Span, message: impl Into<String>) -> &mut Diagnostic {
        if self.is_full() {
            let message = format!("stopped after {} faults", self.found.len());
            return self.overflow.insert(Diagnostic::new(ErrorKind::Limit, message));
        }
        let file = &self.sources.documents[span.file].file;
        let key = (span.file, span.bytes.start, message.into());
        self.found.entry(key).or_insert_with_key(|(.., message)| {
            fault_in(&file.path, &file.text, span.bytes.clone(), ErrorKind::Schema, message.clone())
        })
    }

    /// Records a fault and gives up on the component at hand.
    pub fn refuse<T>(&mut self, span: &Span, message: impl Into<String>) -> Option<T> {
        self.add(span, message);
        None
    }

    /// Records what is a fault only under strict checks. The component stands either way.
    pub fn lapse(&mut self, lapse: Lapse, span: &Span, message: impl FnOnce(&mut Self) -> String) {
        match self.checks {
            Checks::Tolerant => self.lapses.add(lapse, span),
            Checks::Strict => {
                let message = message(self);
                self.add(span, message).help = Some(lapse.help());
            }
        }
    }

    /// `limit` is the field of `SchemaLimits` that was passed.
    pub fn past_limit<T>(&mut self, span: &Span, limit: &str, message: String) -> Option<T> {
        let fault = self.add(span, message);
        (fault.kind, fault.help) = (ErrorKind::Limit, Some(limit_help(limit)));
        None
    }

    /// Accounts for the particles, or their like, that the component at `span` is about to copy.
    pub fn spend(&mut self, span: &Span, particles: usize) -> Option<()> {
        self.room = self.room?.checked_sub(particles);
        if self.room.is_none() {
            let limit = self.sources.limits.particles;
            let message = format!("the schemas expand past the limit of {limit} particles");
            return self.past_limit(span, "particles", message);
        }
        Some(())
    }

    pub fn is_empty(&self) -> bool {
        self.found.is_empty()
    }

    pub fn is_full(&self) -> bool {
        self.found.len() >= self.sources.limits.errors.max(1)
    }

    /// `file:line:column`, to point at a second place from a message.
    pub fn place(&mut self, span: &Span) -> String {
        if self.is_full() {
            return String::new();
        }
        let file = &self.sources.documents[span.file].file;
        let find = || locate_in(&file.path, &file.text, span.bytes.clone()).to_string();
        self.places.entry((span.file, span.bytes.start)).or_insert_with(find).clone()
    }

    /// Whether there are still so few faults that a search for a near miss is worth its time.
    pub fn are_few(&self) -> bool {
        self.found.len() < 50
    }

    /// What was tolerated, unless there are faults.
    pub fn finish(self) -> Result<Lapses> {
        // Made anew, since callers add their help to the stand-in.
        let overflow = self.overflow.map(|last| Diagnostic::new(ErrorKind::Limit, last.message));
        Error::from_diagnostics(self.found.into_values().chain(overflow).collect())
            .map_or(Ok(self.lapses), Err)
    }
}
