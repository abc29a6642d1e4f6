//! Whether one content model restricts another by the rule of XSD 1.1: the base accepts all that it
//! does, and checks each child no more strictly.

use std::collections::HashMap;

use xsdbind_runtime::engine::quoted;

use super::{Checker, Exhausted, restriction};
use crate::model::{ElementId, Model, Name, Process};
use crate::resolve::language::{Contents, Subsumption, Taker, subsumption};

/// The most steps in which to compare two models.
const STEPS: usize = 1_000_000;

impl<'a> Checker<'a, '_> {
    /// Why `own` is no restriction of `base`.
    pub(super) fn excess(
        &mut self,
        own: Contents<'a>,
        base: Contents<'a>,
    ) -> Result<Option<String>, Exhausted> {
        let granted = STEPS.min(self.work.0);
        let mut left = granted as u64;
        let outcome = subsumption(&self.built.model, &self.globals, own, base, &mut left);
        self.work.take(granted - left as usize)?;
        Ok(match outcome {
            Subsumption::Holds(pairs) => {
                pairs.into_iter().find_map(|(own, base)| self.weakening(own, base))
            }
            Subsumption::Fails { children, .. } if children.is_empty() => {
                Some("it may be empty, but the base may not".to_owned())
            }
            Subsumption::Fails { children, is_whole } => Some(format!(
                "it allows content that {} {}, but the base does not",
                if is_whole { "is" } else { "starts" },
                quoted(&children.join(", "))
            )),
            Subsumption::Unknown if granted < STEPS => return Err(Exhausted),
            Subsumption::Unknown => Some("the two are too large to show that it is".to_owned()),
        })
    }

    /// Why a child that these two take is checked less than in the base.
    fn weakening(&self, own: Taker, base: Taker) -> Option<String> {
        match (own, base) {
            (Taker::Element(own), Taker::Element(base)) => {
                restriction::find_in_element(self.built, own, base)
            }
            (Taker::Element(_), Taker::Wildcard(_)) => None,
            (Taker::Wildcard(own), Taker::Wildcard(base)) => (own < base)
                .then(|| "a wildcard has a weaker `processContents` than the base's".to_owned()),
            (Taker::Wildcard(process), Taker::Element(base)) => {
                let name = &self.built.model[base].name;
                match self.globals.get(name).filter(|_| process != Process::Skip) {
                    Some(global) => restriction::find_in_element(self.built, *global, base),
                    None => Some(format!(
                        "a wildcard takes {}, which the base declares",
                        quoted(&name.local)
                    )),
                }
            }
        }
    }
}

pub(super) fn globals(model: &Model) -> HashMap<&Name, ElementId> {
    crate::resolve::stand_ins::global_elements(model).map(|id| (&model[id].name, id)).collect()
}
