//! Runs the W3C XML Schema test suite, and compares the failures with the list of known ones.

mod generated;
mod suite;
mod validator;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, Result, ensure};
use rayon::prelude::*;

const KNOWN_FAILURES: &str = "conformance-failures.tsv";
/// Those that only generated code fails.
const KNOWN_IN_GENERATED_CODE: &str = "conformance-failures-generated.tsv";

#[derive(clap::Args)]
pub struct Options {
    /// A copy of github.com/w3c/xsdtests
    suite_dir: PathBuf,
    /// Run only the groups whose `set/group` name holds TEXT, and show each failure. Repeatable
    #[arg(long, value_name = "TEXT")]
    filter: Vec<String>,
    /// Take the groups that have a valid schema through generated code
    #[arg(long)]
    generated: bool,
    /// Take only N of those groups, from each test set in turn
    #[arg(long, value_name = "N", requires = "generated")]
    sample: Option<usize>,
    /// Picks the sample
    #[arg(long, value_name = "S", default_value_t = 1, requires = "sample")]
    seed: u64,
    /// Also run Clippy and rustdoc on the generated code
    #[arg(long, requires = "generated")]
    lint: bool,
}

/// What became of one case.
struct Outcome {
    /// `set/group/case`.
    id: String,
    /// What we said, if that is not what the suite expects.
    failure: Option<String>,
}

pub fn run(options: &Options) -> Result<ExitCode> {
    let mut known = known_failures(KNOWN_FAILURES)?;
    let is_chosen = |name: String| {
        options.filter.is_empty() || options.filter.iter().any(|text| name.contains(text))
    };
    let mut sets = suite::read(&options.suite_dir)?;
    for set in &mut sets {
        set.groups.retain(|group| is_chosen(format!("{}/{}", set.name, group.name)));
    }
    let mut bindings = None;
    if options.generated {
        known.extend(known_failures(KNOWN_IN_GENERATED_CODE)?);
        generated::sample(&mut sets, options.sample, options.seed);
        bindings = Some(generated::Bindings::build(&sets, options.lint)?);
    }
    let mut outcomes = Vec::new();
    for set in &sets {
        let run = |group| match &bindings {
            Some(bindings) => bindings.run(&set.name, group),
            None => validator::run(&set.name, group),
        };
        let of_set: Vec<Outcome> = set.groups.par_iter().flat_map_iter(run).collect();
        if !of_set.is_empty() {
            print_rate(&set.name, &of_set);
        }
        outcomes.extend(of_set);
    }
    ensure!(!outcomes.is_empty(), "there is no case to run");
    print_rate("all", &outcomes);

    let changes = report(&outcomes, &known, !options.filter.is_empty());
    if changes > 0 {
        println!("{changes} cases differ from the lists in xtask/");
        return Ok(ExitCode::FAILURE);
    }
    Ok(ExitCode::SUCCESS)
}

fn print_rate(name: &str, outcomes: &[Outcome]) {
    let passed = outcomes.iter().filter(|outcome| outcome.failure.is_none()).count();
    let rate = 100.0 * passed as f64 / outcomes.len() as f64;
    println!("{name:<44} {passed:>6} of {:>6} {rate:>7.2}%", outcomes.len());
}

/// Prints the cases that differ from the list, and returns how many do.
fn report(outcomes: &[Outcome], known: &BTreeMap<String, String>, shows_known: bool) -> usize {
    let mut changes = 0;
    for Outcome { id, failure } in outcomes {
        match (failure, known.get(id)) {
            (Some(said), Some(reason)) if shows_known => {
                println!("known failure  {id}: {said} ({reason})")
            }
            (Some(said), None) => {
                changes += 1;
                println!("new failure    {id}: {said}");
            }
            (None, Some(_)) => {
                changes += 1;
                println!("now passes     {id}");
            }
            _ => {}
        }
    }
    changes
}

/// The reason for each case that is known to fail.
fn known_failures(file: &str) -> Result<BTreeMap<String, String>> {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(file);
    let text = std::fs::read_to_string(&path)
        .with_context(|| format!("cannot read {}", path.display()))?;
    let rows = text.lines().skip(1).map(|row| {
        let (id, reason) =
            row.split_once('\t').with_context(|| format!("`{row}` in {file} has no reason"))?;
        Ok((id.to_owned(), reason.to_owned()))
    });
    rows.collect()
}
