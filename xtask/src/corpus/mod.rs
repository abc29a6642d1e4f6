//! Takes real schemas and documents through the validator and through generated code.

mod industry;
mod listed;
mod published;
mod set;

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Result, ensure};
use rayon::prelude::*;

pub use self::listed::real_sets;
use self::set::Set;
use crate::scratch::Scratch;
use crate::workspace::{self, timed};

/// Sets are compiled together up to this size, so that little time goes on linking.
const LINES_IN_A_BATCH: usize = 50_000;

#[derive(clap::Args)]
pub struct Options {
    /// The directory that holds corpus/ and bench/
    shared_dir: PathBuf,
    /// Also run Clippy and rustdoc on the generated code
    #[arg(long)]
    lint: bool,
    /// Take only the schemas whose path holds TEXT
    #[arg(long, value_name = "TEXT", default_value = "", hide_default_value = true)]
    filter: String,
    /// How many of the industry sets to compile. All are generated, and validate their documents
    #[arg(long, value_name = "N", default_value_t = 6)]
    sample: usize,
    /// Chooses that sample
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// Compile no industry set with more lines than this
    #[arg(long, value_name = "N", default_value_t = 150_000)]
    max_lines: usize,
}

/// A set that generated, and its number of lines.
type Generated<'s> = (&'s Set, usize);

pub fn run(options: &Options) -> Result<ExitCode> {
    let shared = &std::path::absolute(&options.shared_dir)?;
    let mut scratch = Scratch::new("corpus")?;
    let [mut listed, mut industry] =
        [listed::sets(shared, &scratch)?, industry::sets(shared, &scratch)?];
    for sets in [&mut listed, &mut industry] {
        sets.retain_mut(|set| set.keep_only(&options.filter));
    }
    ensure!(listed.len() + industry.len() > 0, "there is no schema to take");

    let mut failures = Vec::new();
    timed("compared with the published files", || {
        let checks = [
            published::refuses_undefined_types(shared),
            published::same_code(shared, &scratch),
            published::same_xlink(shared),
        ];
        failures.extend(checks.into_iter().filter_map(Result::err).map(|e| format!("{e:#}")));
    });
    let mut compiled = generate(&listed, "sets", &scratch, &mut failures);
    let mut sample = generate(&industry, "industry sets", &scratch, &mut failures);
    let count: usize = industry.iter().map(|set| set.documents.len()).sum();
    timed(&format!("validated their {count} documents"), || {
        failures.par_extend(industry.par_iter().flat_map_iter(Set::wrong_verdicts));
    });
    sample.retain(|(_, lines)| *lines <= options.max_lines);
    fastrand::Rng::with_seed(options.seed).shuffle(&mut sample);
    compiled.extend(sample.into_iter().take(options.sample));

    let lines: usize = compiled.iter().map(|(_, lines)| lines).sum();
    let done = format!("compiled {} sets, {lines} lines", compiled.len());
    let mut complaints = timed(&done, || scratch.build(batches(compiled.clone())))?;
    if options.lint {
        complaints.extend(timed("ran Clippy and rustdoc", || scratch.lint())?);
    }
    failures.extend(complaints.iter().map(|(set, complaint)| format!("{set}/{complaint}")));
    let documents =
        compiled.iter().flat_map(|(set, _)| set.documents.iter().map(move |it| (set, it)));
    let documents: Vec<_> = documents.collect();
    timed(&format!("took {} documents through them", documents.len()), || {
        failures.par_extend(documents.par_iter().filter_map(|(set, document)| {
            let failure = set.round_trip(document, &scratch).err()?;
            Some(format!("{}: {failure:#}", document.path.display()))
        }));
    });
    Ok(workspace::verdict(&failures))
}

fn generate<'s>(
    sets: &'s [Set],
    noun: &str,
    scratch: &Scratch,
    failures: &mut Vec<String>,
) -> Vec<Generated<'s>> {
    let outcomes: Vec<_> = timed(&format!("generated {} {noun}", sets.len()), || {
        sets.par_iter().map(|set| set.generate(scratch)).collect()
    });
    let keep = |(set, outcome): (&'s Set, Result<usize>)| match outcome {
        Ok(lines) => Some((set, lines)),
        Err(error) => {
            failures.push(format!("cannot generate {}: {error:#}", set.name));
            None
        }
    };
    sets.iter().zip(outcomes).filter_map(keep).collect()
}

/// The largest first, since it decides when all is done.
fn batches(mut sets: Vec<Generated>) -> Vec<Vec<String>> {
    sets.sort_by_key(|(_, lines)| std::cmp::Reverse(*lines));
    let (mut batches, mut room) = (Vec::<Vec<String>>::new(), 0_usize);
    for (set, lines) in sets {
        match batches.last_mut() {
            Some(batch) if lines <= room => batch.push(set.name.clone()),
            _ => {
                batches.push(vec![set.name.clone()]);
                room = LINES_IN_A_BATCH;
            }
        }
        room = room.saturating_sub(lines);
    }
    batches
}
