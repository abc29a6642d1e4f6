//! Takes the cases of a sample of groups through generated code.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;

use anyhow::Result;
use rayon::prelude::*;

use super::Outcome;
use super::suite::{Case, Group, TestSet};
use crate::scratch::{Complaints, Scratch, Verdict, tree};

/// Small enough that a culprit costs little to leave out, large enough that linking costs little.
const SETS_IN_A_BATCH: usize = 60;

/// Keeps `size` groups whose schema is valid, since no other has code, taking from each test set in
/// turn so that the largest do not swamp the rest.
pub fn sample(sets: &mut [TestSet], size: Option<usize>, seed: u64) {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut turns = Vec::new();
    for (index, set) in sets.iter_mut().enumerate() {
        set.groups.retain(|group| group.schema_case.is_valid);
        random.shuffle(&mut set.groups);
        turns.extend((0..set.groups.len()).map(|turn| (turn, random.u32(..), index)));
    }
    turns.sort_unstable();
    turns.truncate(size.unwrap_or(usize::MAX));
    for (index, set) in sets.iter_mut().enumerate() {
        set.groups.truncate(turns.iter().filter(|(.., taken)| *taken == index).count());
    }
}

/// The bindings of every group, compiled.
pub struct Bindings {
    scratch: Scratch,
    /// Sorted. The place of a list of schemas names its set.
    schemas: Vec<Vec<PathBuf>>,
    complaints: Complaints,
}

impl Bindings {
    pub fn build(sets: &[TestSet], version: xsdbind::XsdVersion, lints: bool) -> Result<Self> {
        let mut schemas = Vec::new();
        for group in sets.iter().flat_map(|set| &set.groups) {
            schemas.push(group.schemas.clone());
            schemas.extend(group.instances.iter().map(|instance| group.schemas_for(instance)));
        }
        schemas.sort();
        schemas.dedup();

        let mut scratch = Scratch::new("conformance")?;
        let refusal = |(index, schemas): (usize, &Vec<PathBuf>)| {
            let (set, config) =
                (set_name(index), xsdbind::Config::new().schemas(schemas).xsd(version));
            match catch_unwind(AssertUnwindSafe(|| scratch.generate(&set, &config))) {
                Ok(Ok(())) => None,
                Ok(Err(error)) => Some((set, format!("schema refused: {}", error.first()))),
                Err(_) => Some((set, "the generator panicked".to_owned())),
            }
        };
        let mut complaints: Complaints =
            schemas.par_iter().enumerate().filter_map(refusal).collect();
        let generated = (0..schemas.len()).map(set_name);
        let generated: Vec<_> = generated.filter(|set| !complaints.contains_key(set)).collect();
        eprintln!("compiling {} sets of bindings", generated.len());
        let batches = generated.chunks(SETS_IN_A_BATCH).map(<[_]>::to_vec);
        complaints.extend(scratch.build(batches.collect())?);
        if lints {
            complaints.extend(scratch.lint()?);
        }
        Ok(Self { scratch, schemas, complaints })
    }

    pub fn run(&self, test_set: &str, group: &Group) -> Vec<Outcome> {
        let outcome = |case: &Case, failure| Outcome {
            id: format!("{test_set}/{}/{}", group.name, case.name),
            is_new: case.is_new,
            failure,
        };
        let mut outcomes = vec![outcome(&group.schema_case, self.set(&group.schemas).err())];
        for instance in &group.instances {
            let verdict = match self.set(&group.schemas_for(instance)) {
                Ok(set) => self.scratch.round_trip(&set, &instance.document),
                Err(complaint) => Verdict::Broken(complaint),
            };
            let failure = match (verdict, instance.case.is_valid) {
                (Verdict::Valid(written), true) => {
                    let difference =
                        tree::compare_files(&instance.document, &written, tree::Numbers::AsFloats)
                            .err();
                    difference.map(|difference| format!("{difference:#}"))
                }
                (Verdict::Valid(_), false) => Some("accepted".to_owned()),
                (Verdict::Invalid(_), false) => None,
                (Verdict::Invalid(message) | Verdict::Broken(message), _) => Some(message),
            };
            outcomes.push(outcome(&instance.case, failure));
        }
        outcomes
    }

    /// The name of the set, or what is wrong with it.
    fn set(&self, schemas: &[PathBuf]) -> Result<String, String> {
        let set = set_name(self.schemas.partition_point(|known| known.as_slice() < schemas));
        match self.complaints.get(&set) {
            Some(complaint) => Err(format!("{set}: {complaint}")),
            None => Ok(set),
        }
    }
}

fn set_name(index: usize) -> String {
    format!("set{index}")
}
